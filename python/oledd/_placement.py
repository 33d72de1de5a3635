"""Reads at=, box= and percentages, which liboled turns into pixels."""

from __future__ import annotations

import functools
import re
from typing import Callable

from ._arguments import (Align, Box, BoxLike, Length, PointLike, Valign, check_parts, from_c_box,
                         to_enum, to_int)
from ._library import CBox, CLength, CPlace, CPoint, liboled


def to_length(value: Length, name: str) -> CLength:
    if not isinstance(value, str):
        return CLength(to_int(value, name), False)
    match = re.fullmatch(r" *([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)) *% *", value)
    if not match:
        raise TypeError(f"{name} must be a whole number or a percentage such as '50%', "
                        f"not {value!r:.60}")
    return CLength(float(match[1]), True)


class Area:
    """What percentages are of. Its size may cost a round trip, so it is fetched only for one."""

    def __init__(self, fetch_box: Callable[[], Box]) -> None:
        self._fetch_box = fetch_box

    @functools.cached_property
    def _size(self) -> tuple[int, int]:
        box = self._fetch_box()
        return box.width, box.height

    def _resolve(self, values: BoxLike, name: str, parts: tuple[str, ...],
                 convert: Callable[..., int], result: CBox | CPoint) -> list[int]:
        check_parts(values, name, parts)
        lengths = [to_length(value, f"the {part} of {name}") for part, value in zip(parts, values)]
        if not any(length.is_percent for length in lengths):
            return [int(length.amount) for length in lengths]
        if convert(CPlace(*lengths), *self._size, result) < 0:
            raise ValueError(f"{name} is out of range: percentages go from -1000% to 1000%, sides "
                             "must be above 0%, and pixels go to 32767, or 65535 in a side")
        return [getattr(result, part) for part in parts]

    def pixel(self, point: PointLike, name: str = "a point") -> tuple[int, int]:
        """For a point that names a pixel rather than a corner: 100% is the last pixel."""
        x, y = self._resolve(point, name, ("x", "y"), liboled().oled_place_to_pixel, CPoint())
        return x, y

    def box(self, box: BoxLike) -> Box:
        return Box(*self._resolve(box, "box", Box._fields, liboled().oled_place_to_box, CBox()))

    def choose_box(self, at: PointLike | None, box: BoxLike | None) -> Box | None:
        """A point becomes a box without a size, which liboled takes for the content's own."""
        if at is None:
            return None if box is None else self.box(box)
        if box is not None:
            raise ValueError("give at or box, not both")
        x, y = self._resolve(at, "at", ("x", "y"), liboled().oled_place_to_box, CBox())
        return Box(x, y, 0, 0)


def room_around(point: Box, layer: Box, align: Align, valign: Valign) -> Box:
    room = CBox(*point)
    liboled().oled_box_grow(room, layer.width, layer.height, to_enum(align, "align", Align),
                            to_enum(valign, "valign", Valign))
    return from_c_box(room)


def align_in(room: Box, width: int, height: int, align: Align, valign: Valign) -> Box:
    box = CBox(0, 0, width, height)
    liboled().oled_box_align(box, CBox(*room), to_enum(align, "align", Align),
                             to_enum(valign, "valign", Valign))
    return from_c_box(box)
