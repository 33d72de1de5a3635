"""Whole screens, from the words to the bus, through oledd and through luma.oled with Pillow."""

import itertools
import json
import select
import shlex
import socket
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean, median

import messages
import screen_content as content
from frames import HAS_LUMA
from product import GRAY_SPI, MONO_I2C, OLEDCTL, Daemon, Panel
from report import microseconds, require, table, target

LUMA = [sys.executable, "-B", str(Path(__file__).with_name("luma_screens.py"))]
FONT_OPTIONS: dict[str, list[str]] = {
    "built-in": [],
    "TrueType": ["--font", content.TRUETYPE_FILE, "--size", str(content.TRUETYPE_SIZE)],
}
ROUNDS = 3
MARQUEE_SPEED, MARQUEE_SECONDS = 100, 1.0
# For the daemon to save the kept layer, which is no part of a frame's cost.
SETTLE_SECONDS = 1.5


def batch_line(item: content.Text | content.Bar, font: str) -> str:
    if isinstance(item, content.Bar):
        return f"bar --box {item.x},{item.y},{item.width},{item.height} {item.percent}"
    return shlex.join(["text", "--at", f"{item.x},{item.y}", *FONT_OPTIONS[font], item.words])


def write_batch(daemon: Daemon, frames: range, font: str) -> Path:
    """Each frame ends with sync, so that the daemon skips none."""
    lines = []
    for frame in frames:
        lines += ["clear", *(batch_line(item, font) for item in content.status(frame)), "sync"]
    path = daemon.folder / "batch"
    path.write_text("\n".join(lines) + "\n")
    return path


def frames_sent(daemon: Daemon) -> int:
    status = subprocess.run([OLEDCTL, "status", "--json"], env=daemon.env, stdout=subprocess.PIPE,
                            check=True).stdout
    return int(json.loads(status)["panels"][0]["frames"])


def cost_status(panel: Panel, font: str) -> float:
    """CPU seconds of a frame, in oledctl and oledd together. oledctl's start is included."""
    with Daemon(panel, "shift=off") as daemon, daemon.connect() as client:
        # The last frame alone opens the font, and is the picture that each round must end in.
        last_frame = range(content.FRAMES - 1, content.FRAMES)
        daemon.oledctl("batch", stdin=write_batch(daemon, last_frame, font))
        expected = client.screenshot()
        require(any(expected), f"the status screen is blank on {panel}")
        batch = write_batch(daemon, range(content.FRAMES), font)
        costs = []
        for _ in range(ROUNDS):
            first, before = frames_sent(daemon), daemon.cpu_seconds()
            seconds = daemon.oledctl("batch", stdin=batch).cpu_seconds
            seconds += daemon.cpu_seconds() - before
            costs.append(seconds / content.FRAMES)
            require(frames_sent(daemon) - first >= content.FRAMES, f"frames are lost on {panel}")
            require(client.screenshot() == expected, f"the status screen is wrong on {panel}")
        return median(costs)


def cost_marquee(panel: Panel, font: str) -> float:
    """CPU seconds of a step of one pixel. The daemon scrolls by itself, with no client."""
    with Daemon(panel, "shift=off") as daemon, daemon.connect() as client:
        box = f"0,{content.MARQUEE_TOP},{client.width},{content.MARQUEE_HEIGHT}"
        daemon.oledctl("text", "--box", box, "--scroll", "--speed", str(MARQUEE_SPEED),
                       *FONT_OPTIONS[font], content.MARQUEE_TEXT)
        time.sleep(SETTLE_SECONDS)
        costs = []
        for _ in range(ROUNDS):
            first, before = frames_sent(daemon), daemon.cpu_seconds()
            time.sleep(MARQUEE_SECONDS)
            seconds, steps = daemon.cpu_seconds() - before, frames_sent(daemon) - first
            require(steps > 0, f"the marquee stands still on {panel}")
            costs.append(seconds / steps)
        return median(costs)


def cost_luma(panel: Panel, screen: str, font: str) -> float:
    command = [*LUMA, *panel, screen, font, str(content.FRAMES)]
    return median(float(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
                  for _ in range(ROUNDS))


def relay(client: socket.socket, server: socket.socket) -> int:
    """Pass bytes both ways until one side closes. Returns how often the server answered."""
    answers, is_asked = 0, False
    while True:
        source = select.select([client, server], [], [])[0][0]
        data = source.recv(1 << 16)
        if not data:
            return answers
        if source is client:
            server.sendall(data)
            is_asked = True
        else:
            client.sendall(data)
            if is_asked:
                answers += 1
            is_asked = False


def count_round_trips(daemon: Daemon, frames: range) -> int:
    path = daemon.folder / f"relay-{len(frames)}"
    with (socket.create_server(str(path), family=socket.AF_UNIX) as listener,
          write_batch(daemon, frames, "built-in").open("rb") as batch,
          subprocess.Popen([OLEDCTL, "batch"], stdin=batch,
                           env=dict(daemon.env, OLED_SOCKET=str(path))) as process):
        listener.settimeout(10)
        with listener.accept()[0] as client, messages.connect(daemon.socket) as server:
            count = relay(client, server)
    require(process.returncode == 0, "oledctl batch fails through the relay")
    return count


def round_trips_per_frame() -> float:
    """The difference of two batches leaves out connecting and closing."""
    with Daemon(MONO_I2C, "shift=off") as daemon:
        return (count_round_trips(daemon, range(101)) - count_round_trips(daemon, range(1))) / 100


def run() -> None:
    screens = {"status": cost_status, "marquee": cost_marquee}
    rows, ratios = [], []
    for panel, screen, font in itertools.product((GRAY_SPI, MONO_I2C), screens, FONT_OPTIONS):
        seconds = screens[screen](panel, font)
        luma_cells = ["-", "-"]
        if HAS_LUMA:
            luma_seconds = cost_luma(panel, screen, font)
            ratios.append(luma_seconds / seconds)
            luma_cells = [microseconds(luma_seconds), f"{ratios[-1]:.1f}"]
        rows.append([panel, screen, font, microseconds(seconds), *luma_cells])
    if ratios:
        rows.append(["geometric mean", "", "", "", "", f"{geometric_mean(ratios):.1f}"])
    table("CPU time to draw and send one frame of a whole screen",
          ["Panel", "Screen", "Font", "oledd + oledctl", "luma.oled + Pillow", "CPU ratio"], rows)
    round_trips = round_trips_per_frame()
    target(f"one round trip for a frame of the status screen ({round_trips:.1f})", round_trips <= 1)
