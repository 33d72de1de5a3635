"""Instructions for one frame, in oledd with its client and in luma.oled, counted by valgrind.

Each side runs twice, once with FRAMES more frames, so the difference leaves out start and exit.
"""

import fcntl
import functools
import itertools
import json
import os
import shutil
import subprocess
import tempfile
import termios
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import frames
import scenes
import screen_content
import screens
from product import GRAY_SPI, MONO_I2C, OLEDCTL, Daemon, Panel
from report import require, table, target

WARM_UP_FRAMES, FRAMES = 10, 108
BARS_RATE = 25
MEAN_TARGET, LEAST_TARGET, BARS_TARGET = 28, 14, 15


class Command(NamedTuple):
    words: list[str]
    stdin: bytes = b""
    rate: int = 0  # lines a second; 0 for all at once


class Show(NamedTuple):
    """The same frames for both sides."""

    oledctl: Command
    luma: Command
    last_picture: bytes


def status_screen(font: str, panel: Panel, count: int) -> Show:
    with Daemon(Panel(panel.model, "virtual"), "shift=off") as daemon, daemon.connect() as client:
        daemon.oledctl("batch", stdin=screens.write_batch(daemon, range(count - 1, count), font))
        batch = screens.write_batch(daemon, range(count), font).read_bytes()
        return Show(Command(["batch"], batch),
                    Command([*screens.LUMA, *panel, "status", font, str(count)]),
                    client.screenshot())


def finished_frames(panel: Panel, count: int) -> Show:
    """The start of each scene in turn, so that any FRAMES in a row hold them all."""
    films = scenes.render(panel.model).values()
    starts = [frame for film in films for frame in film[:FRAMES // len(films)]]
    shown = list(itertools.islice(itertools.cycle(starts), count))
    return Show(Command(["--layer", "film", "stream", "--sync"], b"".join(shown)),
                Command([*frames.LUMA, *panel, os.devnull], b"".join(shown)), shown[-1])


def spectrum(panel: Panel, count: int) -> Show:
    """A line at a time, as from cava. oledctl draws peaks as well, and luma.oled does not."""
    lines = [" ".join(map(str, screen_content.spectrum(frame).levels)) + "\n"
             for frame in range(count)]
    words = ["bars", "--box", "0,0,100%,100%"]
    with Daemon(Panel(panel.model, "virtual"), "shift=off") as daemon, daemon.connect() as client:
        daemon.oledctl(*words, *lines[-1].split())
        return Show(Command(words, "".join(lines).encode(), BARS_RATE),
                    Command([*screens.LUMA, *panel, "bars", "built-in", str(count)]),
                    client.screenshot())


class Scene(NamedTuple):
    name: str
    make_show: Callable[[Panel, int], Show]
    has_target: bool  # that of the mean; the bars have their own


SCENES = (
    Scene("status, built-in font", functools.partial(status_screen, "built-in"), True),
    Scene("status, TrueType", functools.partial(status_screen, "TrueType"), True),
    Scene("finished frames", finished_frames, True),
    Scene("32 bars", spectrum, False),
)


def counter(log: Path) -> list[str]:
    return ["valgrind", "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={log}",
            f"--log-file={os.devnull}"]


def read_count(log: Path) -> int:
    return int(log.read_text().rsplit("\nsummary:", 1)[1])


def count_command(command: Command, env: dict[str, str]) -> int:
    # From a file, since the reads of a pipe would vary in number.
    with tempfile.NamedTemporaryFile() as log, tempfile.TemporaryFile() as stdin:
        stdin.write(command.stdin)
        stdin.seek(0)
        run = subprocess.run([*counter(Path(log.name)), *command.words], stdin=stdin, env=env,
                             capture_output=True, text=True, check=False)
        require(run.returncode == 0,
                f"{' '.join(command.words)} ends with {run.returncode}: {run.stderr}")
        return read_count(Path(log.name))


def count_paced_command(command: Command, env: dict[str, str]) -> int:
    with tempfile.NamedTemporaryFile() as log:
        with subprocess.Popen([*counter(Path(log.name)), *command.words], stdin=subprocess.PIPE,
                              env=env, bufsize=0) as process:
            assert process.stdin
            for line in command.stdin.splitlines(keepends=True):
                process.stdin.write(line)
                time.sleep(1 / command.rate)
                # While valgrind starts, lines would pile up and be dropped.
                while any(fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4))):
                    require(process.poll() is None, f"{' '.join(command.words)} ends early")
                    time.sleep(1 / command.rate)
        require(process.returncode == 0,
                f"{' '.join(command.words)} ends with {process.returncode}")
        return read_count(Path(log.name))


def shows_last_picture(picture: bytes, show: Show) -> bool:
    """Where the peaks of paced bars are depends on the clock, so they may add to it."""
    if show.oledctl.rate:
        return all(shown for shown, wanted in zip(picture, show.last_picture) if wanted)
    return any(picture) and picture == show.last_picture


class Count(NamedTuple):
    instructions: int
    frames: int  # that reached the panel


def count_oledd(panel: Panel, show: Show) -> Count:
    """In the daemon and oledctl together, from start to exit."""
    oledctl = show.oledctl._replace(words=[OLEDCTL, "--timeout", "off", *show.oledctl.words])
    with tempfile.NamedTemporaryFile() as log:
        with Daemon(panel, "shift=off", "refresh=off", "health-check=off",
                    wrapper=counter(Path(log.name))) as daemon:
            in_client = (count_paced_command if oledctl.rate else count_command)(oledctl,
                                                                                 daemon.env)
            with daemon.connect() as client:
                client.sync()
                picture = client.screenshot()
            require(shows_last_picture(picture, show), f"the last frame is wrong on {panel}")
            status = subprocess.check_output([OLEDCTL, "status", "--json"], env=daemon.env)
        return Count(in_client + read_count(Path(log.name)),
                     json.loads(status)["panels"][0]["frames"])


def count_frame(panel: Panel, short: Show, long: Show) -> float:
    """A paced line that was dropped does not count as a frame."""
    few, many = count_oledd(panel, short), count_oledd(panel, long)
    shown = min(many.frames - few.frames, FRAMES) if long.oledctl.rate else FRAMES
    return (many.instructions - few.instructions) / shown


def count_luma(show: Show) -> int:
    return count_command(show.luma, dict(os.environ, PYTHONHASHSEED="0"))


def thousands(count: float) -> str:
    return f"{count / 1000:.0f}"


def run() -> None:
    require(shutil.which("valgrind"),
            "counting instructions needs valgrind; run scripts/lib/install-packages bench")
    rows, ratios, bars_ratios = [], [], []
    for panel, scene in itertools.product((GRAY_SPI, MONO_I2C), SCENES):
        short = scene.make_show(panel, WARM_UP_FRAMES)
        long = scene.make_show(panel, WARM_UP_FRAMES + FRAMES)
        ours = count_frame(panel, short, long)
        luma_cells = ["-", "-"]
        if frames.HAS_LUMA:
            luma = (count_luma(long) - count_luma(short)) / FRAMES
            luma_cells = [thousands(luma), f"{luma / ours:.1f}"]
            if scene.has_target:
                ratios.append(luma / ours)
            if scene.make_show is spectrum:
                bars_ratios.append(luma / ours)
        rows.append([str(panel), scene.name, thousands(ours), *luma_cells])
    if ratios:
        rows.append(["geometric mean", "", "", "", f"{geometric_mean(ratios):.1f}"])
    table("Thousands of instructions for one frame",
          ["Panel", "Scene", "oledd + oledctl", "luma.oled", "Ratio"], rows)
    if ratios:
        least, mean = min(ratios), geometric_mean(ratios)
        target(f"a ratio of {LEAST_TARGET} at worst ({least:.1f}), and {MEAN_TARGET} as the "
               f"geometric mean ({mean:.1f})", least >= LEAST_TARGET and mean >= MEAN_TARGET)
        target(f"a ratio of {BARS_TARGET} for 32 bars ({min(bars_ratios):.1f} at worst)",
               min(bars_ratios) >= BARS_TARGET)
