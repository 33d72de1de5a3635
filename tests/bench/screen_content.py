"""What the whole screens show. oledd's side and luma.oled's side both draw from this."""

import random
from typing import NamedTuple

FRAMES = 600
TRUETYPE_FILE, TRUETYPE_SIZE = "DejaVuSans.ttf", 11
MARQUEE_TEXT = "Next departures from platform 4: 14:05 to the airport, 14:20 to the old harbour"
MARQUEE_TOP, MARQUEE_HEIGHT = 24, 16
STATS_FRAMES, STATS_RATE = 50, 10
FIRST_FIGURE = (2, 3)  # its bar and its text, among the items of status()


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


def changing_percent(frame: int) -> int:
    """Differs from that of the frame before."""
    return frame * 37 % 100


def one_value(frame: int) -> list[Text | Bar]:
    """The first status screen, in which only the first row's bar and figure change."""
    items, percent = status(0), changing_percent(frame)
    for row in FIRST_FIGURE:
        item = items[row]
        items[row] = (item._replace(percent=percent) if isinstance(item, Bar)
                      else item._replace(words=f"{percent}%"))
    return items
