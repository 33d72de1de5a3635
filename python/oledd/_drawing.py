"""The methods of Panel that draw on the current layer."""

from __future__ import annotations

import ctypes
import os
import warnings
from typing import Callable, Iterable, NamedTuple

from ._arguments import (Align, Box, BoxLike, Dither, Duration, Fit, Format, PointLike, ScrollMode,
                         Valign, from_c_box, from_text, to_bool, to_buffer, to_c_box, to_enum,
                         to_float, to_int, to_milliseconds, to_optional_text, to_pixels, to_text)
from ._handle import Handle
from ._image import LARGEST_SIZE, Image, Source
from ._library import WARNING_HANDLER, CBox, CPoint, Owned, liboled
from ._placement import Area, align_in, room_around
from ._style import NOTICE_CURRENT_LAYER, NOTICE_WAKE, make_style, to_text_flags

MAIN_LAYER = "main"
INVERSE = bytes(range(255, -1, -1))
LIGHT_TRANSPARENT, LIGHT_DARK = 0, 1  # enum oled_light


class Extent(NamedTuple):
    """Where text would go, before clipping, and the size in pixels that it would have."""

    x: int
    y: int
    width: int
    height: int
    size: int


class SafeArea(NamedTuple):
    """Where to lay out a screen. The heading is the band of two-colour glass, or None."""

    body: Box
    heading: Box | None


class Drawing:
    """Nothing shows before commit(). Without a box, a method draws on the whole layer."""

    _handle: Handle
    _layer_name: str
    _has_uncommitted: bool
    _frame_layers: frozenset[str] = frozenset()  # touched since the last commit
    _private_layers: frozenset[str] = frozenset()  # ever touched

    def _step(self, function: Callable[..., int], *arguments: object) -> int:
        result = self._handle.call(function, *arguments)
        if not self._has_uncommitted:
            self._frame_layers = frozenset()
        self._frame_layers |= {self._layer_name}
        if self._layer_name.startswith("."):
            self._private_layers |= {self._layer_name}
        self._has_uncommitted = True
        return result

    def select_layer(self, name: str) -> None:
        """Chooses the layer to draw on. A new one is made by the first commit that touches it."""
        self._handle.call(liboled().oled_select_layer, to_text(name, "layer"))
        self._layer_name = name

    # Room

    def layer_box(self) -> Box:
        """The current layer's place on the panel, counting changes that are not yet committed."""
        box = CBox()
        self._handle.call(liboled().oled_layer_get_box, box)
        return from_c_box(box)

    def safe_area(self, box: BoxLike | None = None) -> SafeArea:
        """The part of the box that the pixel shift does not cut, beside any band of colour."""
        body, heading = CBox(), CBox()
        self._handle.call(liboled().oled_layer_get_safe_area, self._c_box(box), body, heading)
        return SafeArea(from_c_box(body), from_c_box(heading) if heading.width else None)

    def _area(self) -> Area:
        return Area(self.layer_box)

    def _c_box(self, box: BoxLike | None) -> CBox | None:
        return None if box is None else to_c_box(self._area().box(box))

    def _points(self, points: Iterable[PointLike]) -> list[tuple[int, int]]:
        area = self._area()
        return [area.pixel(point) for point in points]

    def _whole_layer(self) -> Box:
        return self.layer_box()._replace(x=0, y=0)

    # Text

    def text(self, text: str, *, at: PointLike | None = None, box: BoxLike | None = None,
             font: str | None = None, size: int | None = None, align: Align = "left",
             valign: Valign = "top", line_spacing: int = 0, no_wrap: bool = False,
             ellipsis: bool = False, fit: bool = False, gray: int = 255, invert: bool = False,
             over: bool = False, scroll: bool = False, speed: int | None = None,
             no_smooth: bool = False, scroll_mode: ScrollMode | None = None,
             pause: Duration | None = None) -> None:
        """Clears the box and draws text in it, wrapped at words.

        With at, the box is as large as the text, and the alignment says which part is there.
        A scroll_mode implies scroll, and pause is the rest before each move.
        """
        scroll = to_bool(scroll, "scroll") or scroll_mode is not None
        if speed is not None and not scroll:
            raise ValueError("speed needs scroll=True")
        if pause is not None and not scroll:
            raise ValueError("pause needs scroll=True")
        flags = to_text_flags(no_wrap=no_wrap or (at is not None and not fit), ellipsis=ellipsis,
                              fit=fit, invert=invert, over=over, scroll=scroll, no_smooth=no_smooth)
        style = make_style(font=font, size=size, align=align, valign=valign, gray=gray,
                           line_spacing=line_spacing, text_flags=flags, speed=speed)
        if scroll_mode is not None:
            liboled().oled_style_set_scroll_mode(style,
                                                 to_enum(scroll_mode, "scroll_mode", ScrollMode))
        if pause is not None:
            liboled().oled_style_set_scroll_pause(style, to_milliseconds(pause, "pause"))
        place = self._place_text(at, box, align, valign, fit, needs_width=ellipsis or scroll)
        self._step(liboled().oled_draw_text, style, place, to_text(text, "text"))

    def measure(self, text: str, *, at: PointLike | None = None, box: BoxLike | None = None,
                font: str | None = None, size: int | None = None, align: Align = "left",
                valign: Valign = "top", line_spacing: int = 0, no_wrap: bool = False,
                ellipsis: bool = False, fit: bool = False, no_smooth: bool = False) -> Extent:
        """Lays text out as text() would, and draws nothing."""
        flags = to_text_flags(no_wrap=no_wrap or (at is not None and not fit), ellipsis=ellipsis,
                              fit=fit, no_smooth=no_smooth)
        style = make_style(font=font, size=size, align=align, valign=valign,
                           line_spacing=line_spacing, text_flags=flags)
        place = self._place_text(at, box, align, valign, fit, needs_width=ellipsis)
        extent = CBox()
        chosen_size = self._handle.call(liboled().oled_measure_text, style, place,
                                        to_text(text, "text"), extent)
        return Extent(*from_c_box(extent), chosen_size)

    def _place_text(self, at: PointLike | None, box: BoxLike | None, align: Align, valign: Valign,
                    fit: bool, needs_width: bool) -> CBox | None:
        """Text at a point is as large as it likes, unless it needs an edge: then the layer's."""
        place = self._area().choose_box(at, box)
        if place is None or at is None or not (fit or needs_width):
            return to_c_box(place)
        room = room_around(place, self.layer_box(), align, valign)
        return to_c_box(room if fit else room._replace(y=place.y, height=0))

    # Shapes

    def clear(self, box: BoxLike | None = None, *, all: bool = False) -> None:
        """Makes the box transparent, so that lower layers show.

        With all, clears main and removes every other layer that this user may remove. A warning
        names each layer that has to stay.
        """
        if not to_bool(all, "all"):
            self._step(liboled().oled_clear, self._c_box(box))
            return
        if box is not None:
            raise ValueError("give all or a box, not both")

        used = self._private_layers | (self._frame_layers if self._has_uncommitted else set())
        names = [to_text(name, "layer") for name in used - {MAIN_LAYER}]
        left: dict[bytes, bytes] = {}
        # A callback that is written in Python would swallow Ctrl-C.
        self._step(liboled().oled_clear_all, (ctypes.c_char_p * (len(names) + 1))(*names),
                   WARNING_HANDLER(left.__setitem__), None)
        for warning in left.values():
            warnings.warn(from_text(warning), stacklevel=2)

    def pixel(self, point: PointLike, *more: PointLike, gray: int = 255) -> None:
        """Sets single pixels."""
        style = make_style(gray=gray)
        for x, y in self._points((point, *more)):
            self._step(liboled().oled_draw_pixel, style, x, y)

    def line(self, start: PointLike, end: PointLike, *more: PointLike, gray: int = 255,
             stroke: int = 1) -> None:
        """Draws a line through two or more points."""
        style = make_style(gray=gray, stroke=stroke)
        points = self._points((start, end, *more))
        for first, second in zip(points, points[1:]):
            self._step(liboled().oled_draw_line, style, *first, *second)

    def rect(self, box: BoxLike | None = None, *, radius: int = 0, gray: int = 255,
             fill: bool = False, stroke: int = 1) -> None:
        """Draws a rectangle, square or rounded. The outline stays inside the box."""
        style = make_style(gray=gray, fill=fill, stroke=stroke)
        self._step(liboled().oled_draw_rect, style, self._c_box(box), to_int(radius, "radius"))

    def circle(self, center: PointLike, radius: int, *, gray: int = 255, fill: bool = False,
               stroke: int = 1) -> None:
        """Draws a circle that is 2 * radius + 1 pixels across."""
        style = make_style(gray=gray, fill=fill, stroke=stroke)
        self._step(liboled().oled_draw_circle, style, *self._area().pixel(center, "center"),
                   to_int(radius, "radius"))

    def ellipse(self, box: BoxLike | None = None, *, gray: int = 255, fill: bool = False,
                stroke: int = 1) -> None:
        """Draws an ellipse in a box."""
        style = make_style(gray=gray, fill=fill, stroke=stroke)
        self._step(liboled().oled_draw_ellipse, style, self._c_box(box))

    def arc(self, center: PointLike, radius: int, start: int, end: int, *, gray: int = 255,
            fill: bool = False, stroke: int = 1) -> None:
        """Draws part of a circle or a pie slice, clockwise, in degrees from 12 o'clock."""
        style = make_style(gray=gray, fill=fill, stroke=stroke)
        self._step(liboled().oled_draw_arc, style, *self._area().pixel(center, "center"),
                   to_int(radius, "radius"), to_int(start, "start"), to_int(end, "end"))

    def polygon(self, *points: PointLike, gray: int = 255, fill: bool = False,
                stroke: int = 1) -> None:
        """Draws a closed shape through 3 to 1024 points."""
        style = make_style(gray=gray, fill=fill, stroke=stroke)
        array = (CPoint * len(points))(*(CPoint(*point) for point in self._points(points)))
        self._step(liboled().oled_draw_polygon, style, array, len(array))

    def gradient(self, box: BoxLike | None = None, *, from_: int = 0, to: int = 255,
                 vertical: bool = False) -> None:
        """Fills the box with a ramp from one gray to another."""
        style = make_style(gray=to_int(from_, "from_"))
        self._step(liboled().oled_draw_gradient, style, self._c_box(box), to_int(to, "to"),
                   to_bool(vertical, "vertical"))

    # Images

    def pixels(self, gray: bytes | bytearray | memoryview, box: BoxLike | None = None, *,
               alpha: bytes | bytearray | memoryview | None = None,
               dither: Dither = "diffusion") -> None:
        """Fills the box with one byte a pixel, row after row. An array of uint8 will do."""
        place = self._whole_layer() if box is None else self._area().box(box)
        opacity = None if alpha is None else to_pixels(alpha, "alpha", place)
        self._step(liboled().oled_draw_pixels, make_style(dither=dither), to_c_box(place),
                   to_pixels(gray, "gray", place), opacity)

    def buffer(self, data: bytes | bytearray | memoryview, format: Format,
               box: BoxLike | None = None, *, stride: int | None = None,
               dither: Dither = "diffusion") -> None:
        """Fills the box from another library's pixels, such as a cairo surface's get_data().

        The stride is the bytes from one row's start to the next; by default rows have no padding.
        """
        place = self._whole_layer() if box is None else self._area().box(box)
        format_number = to_enum(format, "format", Format)
        pixels, stride = to_buffer(data, format, stride, place)
        self._step(liboled().oled_draw_buffer, make_style(dither=dither), to_c_box(place), pixels,
                   format_number, stride)

    def image(self, source: Source, *, at: PointLike | None = None, box: BoxLike | None = None,
              fit: Fit = "shrink", align: Align | None = None, valign: Valign | None = None,
              dither: Dither = "diffusion", invert: bool = False, clear: bool = False,
              stretch_contrast: bool = False) -> None:
        """Draws a path, a binary file or its bytes, a Pillow image or an Image.

        By default it is shrunk to fit and centred. Transparent pixels keep what is below.
        """
        if clear and at is not None:
            raise ValueError("give at or clear, not both")
        style = make_style(dither=dither)
        image, place = self._place_image(source, at, box, fit, align, valign)
        if to_bool(stretch_contrast, "stretch_contrast"):
            image.stretch_contrast()
        gray = image.gray.translate(INVERSE) if to_bool(invert, "invert") else image.gray
        # A program that makes its own pictures may well mean them to be dark.
        if isinstance(source, (str, os.PathLike, bytes)) or hasattr(source, "read"):
            light = self._handle.access(liboled().oled_judge_pixels, style, gray, image.alpha,
                                        len(gray))
            if light == LIGHT_TRANSPARENT:
                warnings.warn("the image is transparent all over, so nothing shows", stacklevel=2)
            elif light == LIGHT_DARK:
                warnings.warn(f"little or nothing of the image shows; try invert={not invert}",
                              stacklevel=2)
        if to_bool(clear, "clear"):
            self.clear(box)
        self._step(liboled().oled_draw_pixels, style, to_c_box(place), gray, image.alpha)

    def _place_image(self, source: Source, at: PointLike | None, box: BoxLike | None, fit: Fit,
                     align: Align | None, valign: Valign | None) -> tuple[Image, Box]:
        place = self._area().choose_box(at, box) or self._whole_layer()
        if at is None:
            align, valign = align or "center", valign or "middle"
            size = (place.width, place.height)
        else:
            align, valign = align or "left", valign or "top"
            room = room_around(place, self.layer_box(), align, valign)
            # At a point it is the image's corner that belongs there, not that of its middle part.
            size = LARGEST_SIZE if fit == "none" else (room.width, room.height)
        image = Image.load(source, size, fit=fit)
        return image, align_in(place, image.width, image.height, align, valign)

    # Widgets

    def icon(self, name: str, *, at: PointLike | None = None, box: BoxLike | None = None,
             size: int | None = None, align: Align | None = None, valign: Valign | None = None,
             gray: int = 255) -> None:
        """Draws one of oledd.icons(). In a box it is as large as fits, and in the middle.

        With at, align and valign say which part of it is at that point; by default its top left.
        """
        place = self._area().choose_box(at, box)
        across: Align = "left" if place and place.width == 0 else "center"
        down: Valign = "top" if place and place.height == 0 else "middle"
        style = make_style(size=size, gray=gray, align=align or across, valign=valign or down)
        self._widget(liboled().oled_draw_icon, style, place, to_text(name, "name"))

    def qr(self, text: str, *, box: BoxLike | None = None, align: Align = "center",
           valign: Valign = "middle") -> None:
        """Clears the box and draws a QR code, as large as fits."""
        style = make_style(align=align, valign=valign)
        self._widget(liboled().oled_draw_qr, style, box, to_text(text, "text"))

    def menu(self, items: Iterable[str], chosen: int = 0, *, box: BoxLike | None = None,
             title: str | None = None, font: str | None = None, size: int | None = None,
             gray: int = 255, values: bool = False) -> None:
        """Draws a list with the item at this index chosen. To move the choice, draw it again.

        With values, what follows a tab in an item stands at the right, and stays whole.
        """
        if isinstance(items, str):
            raise TypeError("items must be a list of str, not one str")
        style = make_style(label=title, font=font, size=size, gray=gray)
        texts = [to_text(item, "each item") for item in items]
        array = (ctypes.c_char_p * len(texts))(*texts)
        with_values = to_bool(values, "values")
        draw = liboled().oled_draw_menu_with_values if with_values else liboled().oled_draw_menu
        self._widget(draw, style, box, array, len(array), to_int(chosen, "chosen", 0))

    def adjust(self, value: float, *, min: float | None = None, max: float | None = None,
               step: float = 1, box: BoxLike | None = None, title: str | None = None,
               unit: str | None = None, gray: int = 255) -> None:
        """Draws a number that is being set. Change it with Press.step_number(), and draw again."""
        style = make_style(label=title, unit=unit, min=min, max=max, gray=gray)
        self._widget(liboled().oled_draw_adjust, style, box, to_float(value, "value"),
                     to_float(step, "step"))

    def notify(self, text: str, *, duration: Duration = 3, icon: str | None = None,
               font: str | None = None, size: int | None = None, wake: bool = False,
               current_layer: bool = False) -> None:
        """From the commit on, covers the panel with a message that outlives the connection.

        With a duration of 0 it stays until it is replaced. With current_layer, that layer becomes
        the notice, and goes with it. With wake, the panel stays bright meanwhile.
        """
        flags = NOTICE_CURRENT_LAYER if to_bool(current_layer, "current_layer") else 0
        flags |= NOTICE_WAKE if to_bool(wake, "wake") else 0
        style = make_style(font=font, size=size, notice_flags=flags)
        self._step(liboled().oled_notify, style, to_text(text, "text"),
                   to_optional_text(icon, "icon"), to_milliseconds(duration))

    def _widget(self, function: Callable[..., int], style: Owned, box: BoxLike | None,
                *arguments: object) -> int:
        """Without a box, a widget takes the safe area of main, or all of any other layer."""
        if box is None and self._layer_name != MAIN_LAYER:
            box = self._whole_layer()
        return self._step(function, style, self._c_box(box), *arguments)
