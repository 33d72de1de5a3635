"""The methods of Panel that draw pictures of numbers."""

from __future__ import annotations

import ctypes
import math
import time
import warnings
from typing import Iterable

from ._arguments import Align, BoxLike, Duration, to_bool, to_float, to_milliseconds, to_text
from ._drawing import Drawing
from ._library import Owned, liboled
from ._style import make_style

MISSING, NEEDLE, SCALE, HEADING, REPORT = 1, 2, 4, 8, 16  # enum oled_meter_flag
PARTS = {1: "label", 2: "unit", 4: "graph", 8: "dial", 16: "scale"}  # enum oled_meter_part
MOST_PEAK_ROWS = 64


def to_reading(value: float | None, name: str) -> float:
    return math.nan if value is None else to_float(value, name)


def to_readings(values: Iterable[float | None]) -> ctypes.Array[ctypes.c_double]:
    numbers = [to_reading(value, "each value") for value in values]
    return (ctypes.c_double * len(numbers))(*numbers)


def to_value_text(value: float | str | None) -> bytes | None:
    if isinstance(value, str):
        return to_text(value, "value")
    number = to_reading(value, "value")
    return f"{number:.15g}".encode() if math.isfinite(number) else None


def warn_of_left_out(parts: int) -> None:
    for part, name in PARTS.items():
        if parts & part:
            warnings.warn(f"the {name} is left out for lack of room; give a larger box, or ask "
                          "for less", stacklevel=3)


class Meters(Drawing):
    """A value of None is a missing one: a dash, or a gap in a graph.

    A value, gauge or graph warns of each part that it leaves out for lack of room.
    """

    _peak_rows: dict[object, Owned] | None = None  # the longest unused comes first

    def value(self, value: float | str | None, *, box: BoxLike | None = None,
              label: str | None = None, unit: str | None = None, decimals: int | None = None,
              history: Iterable[float | None] | None = None, length: int | None = None,
              min: float | None = None, max: float | None = None, min_range: float = 0,
              fill: bool = False, size: int | None = None, align: Align = "left",
              gray: int = 255) -> None:
        """Shows a large number, or text such as "open". A history gets a small graph."""
        style = make_style(label=label, unit=unit, decimals=decimals, length=length, min=min,
                           max=max, min_range=min_range, fill=fill, size=size, align=align,
                           gray=gray, meter_flags=REPORT)
        past = None if history is None else to_readings(history)
        warn_of_left_out(self._widget(liboled().oled_draw_value, style, box, to_value_text(value),
                                      past, 0 if past is None else len(past)))

    def bar(self, value: float | None, *, box: BoxLike | None = None, min: float = 0,
            max: float = 100, label: str | None = None, gray: int = 255,
            origin: float | None = None, segments: int = 0) -> None:
        """Shows a number as a bar: from the left, from the bottom in a tall box, or from origin."""
        style = make_style(min=min, max=max, label=label, gray=gray, origin=origin,
                           segments=segments, meter_flags=MISSING if value is None else 0)
        self._widget(liboled().oled_draw_bar, style, box, to_reading(value, "value"))

    def bars(self, values: Iterable[float | None], *, box: BoxLike | None = None, min: float = 0,
             max: float = 100, peak: Duration = 0.5, segments: int = 0,
             gray: int = 255) -> float | None:
        """Shows a spectrum, or with one or two values a level meter.

        From call to call with the same layer and box, peaks hold for that long and then fall; 0
        turns them off. Returns the seconds until they next move, or None if they rest.
        """
        style = make_style(min=min, max=max, segments=segments, gray=gray, meter_flags=MISSING)
        readings, hold_ms = to_readings(values), to_milliseconds(peak, "peak")
        levels, wait_ms = None, -1
        if hold_ms:
            peaks = self._find_peaks(box, hold_ms)
            levels = liboled().oled_peaks_update(peaks, style, readings, len(readings),
                                                 round(time.monotonic() * 1000))
            wait_ms = liboled().oled_peaks_get_wait(peaks)
        self._widget(liboled().oled_draw_bars, style, box, readings, levels, len(readings))
        return None if wait_ms < 0 else wait_ms / 1000

    def _find_peaks(self, box: BoxLike | None, hold_ms: int) -> Owned:
        rows = self._peak_rows = self._peak_rows or {}
        key = (self._layer_name, repr(box), hold_ms)
        if key in rows:
            rows[key] = rows.pop(key)
        else:
            rows[key] = Owned(liboled().oled_peaks_new(hold_ms), liboled().oled_peaks_free)
        if len(rows) > MOST_PEAK_ROWS:
            del rows[next(iter(rows))]
        return rows[key]

    def gauge(self, value: float | None, *, box: BoxLike | None = None, min: float = 0,
              max: float = 100, label: str | None = None, unit: str | None = None, gray: int = 255,
              origin: float | None = None, needle: bool = False,
              decimals: int | None = None) -> None:
        """Shows a number on a dial, or with a needle over ticks and numbers."""
        flags = (MISSING if value is None else 0) | (NEEDLE if to_bool(needle, "needle") else 0)
        style = make_style(min=min, max=max, label=label, unit=unit, gray=gray, origin=origin,
                           decimals=decimals, meter_flags=flags | REPORT)
        warn_of_left_out(
            self._widget(liboled().oled_draw_gauge, style, box, to_reading(value, "value")))

    def graph(self, values: Iterable[float | None], *, box: BoxLike | None = None,
              min: float | None = None, max: float | None = None, fill: bool = False,
              gray: int = 255, length: int | None = None, label: str | None = None,
              unit: str | None = None, decimals: int | None = None, min_range: float = 0) -> None:
        """Plots numbers, oldest first. If length of them span the box, fewer start at its right.

        With a label, a unit or decimals, it shows the newest number and the ends of its scale.
        """
        values = list(values)
        flags = REPORT | (MISSING if any(value is None for value in values) else 0)
        if (label, unit, decimals) != (None, None, None):
            flags |= HEADING | SCALE
        style = make_style(min=min, max=max, fill=fill, gray=gray, length=length, label=label,
                           unit=unit, decimals=decimals, min_range=min_range, meter_flags=flags)
        warn_of_left_out(
            self._widget(liboled().oled_draw_graph, style, box, to_readings(values), len(values)))
