"""Makes a struct oled_style from the keywords of a drawing method."""

from __future__ import annotations

import math

from ._arguments import Align, Dither, Valign, to_bool, to_enum, to_float, to_int, to_text
from ._library import Owned, liboled

# enum oled_text_flag
TEXT_FLAGS = {"over": 1, "no_wrap": 2, "ellipsis": 4, "invert": 8, "fit": 16, "scroll": 32,
              "no_smooth": 64}
# enum oled_notice_flag
NOTICE_CURRENT_LAYER, NOTICE_WAKE = 1, 2


def to_text_flags(**choices: bool) -> int:
    return sum(TEXT_FLAGS[name] for name, choice in choices.items() if to_bool(choice, name))


def make_style(*, gray: int | None = None, fill: bool = False, stroke: int | None = None,
               font: str | None = None, size: int | None = None, align: Align = "left",
               valign: Valign = "top", line_spacing: int | None = None, text_flags: int = 0,
               speed: int | None = None, dither: Dither = "diffusion", min: float | None = None,
               max: float | None = None, label: str | None = None, unit: str | None = None,
               length: int | None = None, notice_flags: int = 0, meter_flags: int = 0,
               origin: float | None = None, segments: int | None = None,
               decimals: int | None = None, min_range: float = 0) -> Owned:
    """What is None keeps liboled's default. liboled checks the ranges when the style is used."""
    library = liboled()
    style = Owned(library.oled_style_new(), library.oled_style_free)

    for name, number, set_number in [
        ("gray", gray, library.oled_style_set_gray),
        ("stroke", stroke, library.oled_style_set_stroke),
        ("size", size, library.oled_style_set_size),
        ("line_spacing", line_spacing, library.oled_style_set_line_spacing),
        ("speed", speed, library.oled_style_set_scroll_speed),
        ("length", length, library.oled_style_set_graph_length),
        ("segments", segments, library.oled_style_set_segments),
        ("decimals", decimals, library.oled_style_set_decimals),
    ]:
        if number is not None:
            set_number(style, to_int(number, name))

    for name, text, set_text in [
        ("font", font, library.oled_style_set_font),
        ("label", label, library.oled_style_set_label),
        ("unit", unit, library.oled_style_set_unit),
    ]:
        if text is not None and set_text(style, to_text(text, name)) < 0:
            raise MemoryError

    library.oled_style_set_filled(style, to_bool(fill, "fill"))
    library.oled_style_set_align(style, to_enum(align, "align", Align),
                                 to_enum(valign, "valign", Valign))
    library.oled_style_set_text_flags(style, text_flags)
    library.oled_style_set_notice_flags(style, notice_flags)
    library.oled_style_set_meter_flags(style, meter_flags)
    library.oled_style_set_origin(style, math.nan if origin is None else to_float(origin, "origin"))
    library.oled_style_set_min_range(style, to_float(min_range, "min_range"))
    library.oled_style_set_dither(style, to_enum(dither, "dither", Dither))
    library.oled_style_set_scale(style, -math.inf if min is None else to_float(min, "min"),
                                 math.inf if max is None else to_float(max, "max"))
    return style
