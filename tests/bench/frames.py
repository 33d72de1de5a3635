"""The same frames through oledd and luma.oled: bus time, latency, CPU time and memory."""

import importlib.util
import itertools
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean, geometric_mean, median

import record
import scenes
from product import PANELS, Daemon, Panel, measure
from report import medians, megabytes, microseconds, milliseconds, require, table, target

HAS_LUMA = all(importlib.util.find_spec(name) for name in ("luma", "smbus2"))
LUMA = [sys.executable, "-B", str(Path(__file__).with_name("luma_player.py"))]
# Long enough for both of the daemon's threads to fall asleep.
IDLE_SECONDS = 0.002
CAPACITY_SECONDS, COMMIT_PAUSE_SECONDS = 1.5, 0.0004
CPU_ROUNDS, CPU_REPEATS = 3, 5


def all_frames(panel: Panel) -> list[bytes]:
    return [frame for scene in scenes.render(panel.model).values() for frame in scene]


def replay(panel: Panel, path: Path) -> bytes:
    """What an emulated module shows at each mark of a record and at its end, as PGM files."""
    with path.open("rb") as file:
        return subprocess.run(["tests/system/kernel/replay", "glass", *panel, "0"], stdin=file,
                              stdout=subprocess.PIPE, check=True).stdout


def check_record(who: str, panel: Panel, path: Path, frames: list[bytes]) -> list[record.Frame]:
    film = replay(panel, path)
    size = len(film) // (len(frames) + 2)  # also before the first frame, and at the end
    for index, frame in enumerate(frames):
        require(film.endswith(frame, 0, (index + 2) * size),
                f"{who} shows frame {index} wrongly on {panel}")
    return list(record.read_frames(path))


def play_oledd(panel: Panel) -> list[record.Frame]:
    frames = all_frames(panel)
    with (Daemon(panel, "shift=off", "refresh=off", records=True) as daemon,
          daemon.connect() as client, daemon.record.open("ab", buffering=0) as marks):
        for frame in frames:
            time.sleep(IDLE_SECONDS)
            marks.write(record.pack(record.MARK))
            client.draw("pixels", client.box, frame, None)
            client.sync()
        marks.write(record.pack(record.MARK))
        return check_record("oledd", panel, daemon.record, frames)


def play_luma(panel: Panel) -> list[record.Frame]:
    frames = all_frames(panel)
    with tempfile.NamedTemporaryFile() as file:
        subprocess.run([*LUMA, *panel, file.name], input=b"".join(frames),
                       stdout=subprocess.DEVNULL, check=True)
        return check_record("luma.oled", panel, Path(file.name), frames)


def by_scene(frames: list[record.Frame]) -> list[float]:
    """Mean bus time, without the frame that changes the scene."""
    return [fmean(frame.bus_seconds for frame in frames[start + 1:start + scenes.FRAMES])
            for start in range(0, len(frames), scenes.FRAMES)]


def median_latency(frames: list[record.Frame]) -> float:
    return median(frame.latency for frame in frames if frame.latency is not None)


def run_bus() -> None:
    ours = [play_oledd(panel) for panel in PANELS]
    lumas = [play_luma(panel) for panel in PANELS if HAS_LUMA]
    columns = [[f"{seconds * 1e3:.2f}" for seconds in by_scene(frames)] for frames in ours]
    for column, our, luma in zip(columns, map(by_scene, ours), map(by_scene, lumas)):
        column[:] = [f"{cell} ({seconds * 1e3:.2f})" for cell, seconds in zip(column, luma)]
        column.append(f"{geometric_mean(luma) / geometric_mean(our):.1f}")
    names = [*scenes.render(PANELS[0].model), "luma / oledd, geometric mean"]
    table("Modelled bus time per frame, in ms: oledd (luma.oled)", ["Scene", *map(str, PANELS)],
          zip(names, *columns))
    table("From handing over a whole frame to the first byte on an idle bus, median",
          ["Latency", *map(str, PANELS)],
          [[name, *(milliseconds(median_latency(frames)) for frames in runs)]
           for name, runs in (("oledd", ours), ("luma.oled", lumas)) if runs])
    target("under 0.5 ms", max(map(median_latency, ours)) < 0.5e-3)


def cost_oledd(panel: Panel, frames: bytes) -> tuple[float, float]:
    """CPU seconds and peak bytes. The last frame must arrive."""
    with Daemon(panel, "shift=off") as daemon, daemon.connect() as client:
        path = daemon.folder / "frames"
        path.write_bytes(frames * CPU_REPEATS)
        before = daemon.cpu_seconds()
        seconds = daemon.oledctl("--layer", "film", "stream", "--sync", stdin=path).cpu_seconds
        seconds += daemon.cpu_seconds() - before
        require(frames.endswith(client.screenshot()), f"the stream ends wrongly on {panel}")
        return seconds / CPU_REPEATS, daemon.peak_memory()


def cost_luma(panel: Panel, frames: bytes) -> tuple[float, float]:
    command = [*LUMA, *panel, os.devnull]
    run = subprocess.run(command, input=frames, stdout=subprocess.PIPE, check=True)
    return float(run.stdout), measure(command).peak_bytes


def run_cpu() -> None:
    rows, ratios, peaks = [], [], []
    for panel in PANELS:
        count, frames = len(all_frames(panel)), b"".join(all_frames(panel))
        seconds, peak = medians(cost_oledd(panel, frames) for _ in range(CPU_ROUNDS))
        peaks.append(peak)
        row = [str(panel), microseconds(seconds / count), megabytes(peak), "-", "-", "-"]
        if HAS_LUMA:
            luma_seconds, luma_peak = cost_luma(panel, frames)
            ratios.append(luma_seconds / seconds)
            row[3:] = microseconds(luma_seconds / count), megabytes(luma_peak), f"{ratios[-1]:.1f}"
        rows.append(row)
    if ratios:
        rows.append(["geometric mean", "", "", "", "", f"{geometric_mean(ratios):.1f}"])
    table("CPU time per frame over all scenes, and peak resident memory",
          ["Panel", "oledd + oledctl", "oledd's memory", "luma.oled", "luma's memory",
           "CPU ratio"], rows)
    target("6 MB or less", max(peaks) <= 6 << 20)


def saturate(panel: Panel, ending: str) -> tuple[float, float]:
    """Frames a second, and the share of the time in which the bus was busy."""
    noise = scenes.render(panel.model)["noise"]
    with (Daemon(panel, "shift=off", records=True, real_time=True) as daemon,
          daemon.connect() as client):
        start = time.monotonic()
        for frame in itertools.cycle(noise):
            client.draw("pixels", client.box, frame, None)
            client.call(ending)
            if time.monotonic() > start + CAPACITY_SECONDS:
                break
            if ending == "commit":
                time.sleep(COMMIT_PAUSE_SECONDS)
        client.sync()
        require(replay(panel, daemon.record).endswith(frame), f"the last frame is wrong on {panel}")
        events = [event for event in record.read_events(daemon.record)
                  if event.microseconds >= start * 1e6]
        whole = len(frame) // (8 if client.call("get_levels") == 2 else 2)
    seconds = (events[-1].microseconds - events[0].microseconds) / 1e6
    return (sum(event.size for event in events[:-1]) / whole / seconds,
            sum(event.bus_seconds() for event in events[:-1]) / seconds)


def run_capacity() -> None:
    results = [(saturate(panel, "commit"), saturate(panel, "sync")) for panel in PANELS]
    table("Whole changing frames on a bus that takes real time: share of its capacity",
          ["Panel", "Client commits", "Client waits for each frame"],
          [[panel, *(f"{share:.1%}, {rate:.0f} frames/s" for rate, share in pair)]
           for panel, pair in zip(PANELS, results)])
    target("95% when the client commits", min(share for (_, share), _ in results) >= 0.95)
