"""Instructions for one frame, in oledd with its client and in luma.oled, counted by valgrind.

Each side runs twice, once with FRAMES more frames, so the difference leaves out start and exit.
"""

import functools
import itertools
import os
import shutil
import subprocess
import tempfile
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
MEAN_TARGET, LEAST_TARGET, BARS_TARGET = 28, 14, 15


class Command(NamedTuple):
    words: list[str]
    stdin: bytes = b""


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
    """In a batch, since `bars` would drop the lines of a file as too fast."""
    lines = [f"bars --box 0,0,100%,100% {';'.join(map(str, screen_content.spectrum(frame).levels))}"
             "\nsync\n" for frame in range(count)]
    with Daemon(Panel(panel.model, "virtual"), "shift=off") as daemon, daemon.connect() as client:
        daemon.oledctl(*lines[-1].split()[:-1])
        return Show(Command(["batch"], "".join(lines).encode()),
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


def count_oledd(panel: Panel, show: Show) -> int:
    """In the daemon and oledctl together, from start to exit."""
    oledctl = Command([OLEDCTL, "--timeout", "off", *show.oledctl.words], show.oledctl.stdin)
    with tempfile.NamedTemporaryFile() as log:
        with Daemon(panel, "shift=off", "refresh=off", "health-check=off",
                    wrapper=counter(Path(log.name))) as daemon:
            in_client = count_command(oledctl, daemon.env)
            with daemon.connect() as client:
                picture = client.screenshot()
            require(any(picture) and picture == show.last_picture,
                    f"the last frame is wrong on {panel}")
        return in_client + read_count(Path(log.name))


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
        ours = (count_oledd(panel, long) - count_oledd(panel, short)) / FRAMES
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
