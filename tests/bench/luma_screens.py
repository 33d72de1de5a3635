"""luma_screens.py MODEL BUS status|one-value|marquee|bars built-in|TrueType FRAMES

Pillow draws each frame on a luma canvas, as in luma's manual. Prints the CPU seconds of one frame.
"""

import os
import sys
import time
from collections.abc import Sequence
from typing import Any

from luma.core.render import canvas
from PIL import ImageFont

import screen_content as content
from luma_player import Board, open_device


def draw_bar(draw: Any, bar: content.Bar) -> None:
    right, bottom = bar.x + bar.width - 1, bar.y + bar.height - 1
    filled = (bar.width - 4) * bar.percent // 100
    draw.rectangle((bar.x, bar.y, right, bottom), outline="white")
    if filled:
        draw.rectangle((bar.x + 2, bar.y + 2, bar.x + 1 + filled, bottom - 2), fill="white")


def draw_spectrum(draw: Any, size: tuple[int, int], spectrum: content.Spectrum) -> None:
    width, height = size
    pitch = width // len(spectrum.levels)
    for band, level in enumerate(spectrum.levels):
        left, top = band * pitch, height - 1 - level * (height - 1) // 100
        draw.rectangle((left, top, left + pitch - 2, height - 1), fill="white")


def make_frames(screen: str) -> Sequence[Sequence[content.Text | content.Bar | content.Spectrum]]:
    if screen == "bars":
        return [[content.spectrum(frame)] for frame in range(content.FRAMES)]
    if screen == "status":
        return [content.status(frame) for frame in range(content.FRAMES)]
    if screen == "one-value":
        return [content.one_value(frame) for frame in range(content.FRAMES)]
    # The text goes back before its end comes into view, so the panel is never part empty.
    return [[content.Text(-(frame % 150), content.MARQUEE_TOP, content.MARQUEE_TEXT)]
            for frame in range(content.FRAMES)]


def main(model: str, bus: str, screen: str, font_kind: str, count: str) -> None:
    device = open_device(model, bus, Board(os.devnull))
    font: Any = ImageFont.load_default()
    if font_kind == "TrueType":
        font = ImageFont.truetype(content.TRUETYPE_FILE, content.TRUETYPE_SIZE)
    # All are made, so that the work before the first frame is the same for any count.
    frames = make_frames(screen)[:int(count)]
    start = time.process_time()
    for items in frames:
        with canvas(device) as draw:
            for item in items:
                if isinstance(item, content.Bar):
                    draw_bar(draw, item)
                elif isinstance(item, content.Spectrum):
                    draw_spectrum(draw, device.size, item)
                else:
                    draw.text((item.x, item.y), item.words, font=font, fill="white")
    print((time.process_time() - start) / len(frames))


if __name__ == "__main__":
    main(*sys.argv[1:])
