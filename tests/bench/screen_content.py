"""What the whole screens show. oledd's side and luma.oled's side both draw from this."""

import random
from typing import NamedTuple

FRAMES = 600
TRUETYPE_FILE, TRUETYPE_SIZE = "DejaVuSans.ttf", 11
MARQUEE_TEXT = "Next departures from platform 4: 14:05 to the airport, 14:20 to the old harbour"
MARQUEE_TOP, MARQUEE_HEIGHT = 24, 16
STATS_FRAMES, STATS_RATE = 50, 10


class Text(NamedTuple):
    x: int
    y: int
    words: str


class Bar(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    percent: int


class Spectrum(NamedTuple):
    levels: list[int]


def spectrum(frame: int) -> Spectrum:
    """The levels of 32 bars, in percent. All change each frame."""
    chance = random.Random(frame)
    return Spectrum([chance.randrange(100 - 2 * band) for band in range(32)])


def status(frame: int) -> list[Text | Bar]:
    """A heading, and three rows of a label, a bar and a figure. The figures change each frame."""
    chance = random.Random(frame)
    items: list[Text | Bar] = [Text(0, 0, "pi 192.168.1.20")]
    for row, label in enumerate(("Load", "Mem", "Disk"), start=1):
        top, percent = 16 * row, chance.randrange(100)
        items += [Text(0, top, label), Bar(34, top + 2, 58, 9, percent),
                  Text(98, top, f"{percent}%")]
    return items
