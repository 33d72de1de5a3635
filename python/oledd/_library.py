"""Finds liboled, and declares the functions of oled.h."""

from __future__ import annotations

import atexit
import ctypes
import errno
import functools
import operator
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint, c_void_p
from typing import Any, Callable

SONAME = "liboled.so.0"


class Error(OSError):
    """A failure that liboled reports. Its text gives the cause and the remedy."""

    __module__ = "oledd"

    step: int = 0
    """The frame's step that failed, to compare with Panel.step_count; 0 for other failures."""

    def __str__(self) -> str:
        return self.strerror or super().__str__()


class CBox(ctypes.Structure):
    _fields_ = [("x", c_int), ("y", c_int), ("width", c_int), ("height", c_int)]


class CPoint(ctypes.Structure):
    _fields_ = [("x", c_int), ("y", c_int)]


class CLength(ctypes.Structure):
    _fields_ = [("amount", c_double), ("is_percent", c_int)]


class CPlace(ctypes.Structure):
    _fields_ = [("x", CLength), ("y", CLength), ("width", CLength), ("height", CLength)]


class Owned:
    """A pointer or descriptor that is released with its last reference.

    A call holds references to its arguments, so nothing is released while liboled uses it.
    """

    def __init__(self, value: int | None, release: Callable[[int], object]) -> None:
        if value is None:
            raise MemoryError
        self.value = self._as_parameter_ = value
        self._release = functools.partial(release, value)

    # Python swallows a Ctrl-C that strikes a destructor written in Python. This one is all C.
    __del__ = property(operator.attrgetter("_release"))


# At exit, another thread or a destructor may still use liboled.
atexit.register(delattr, Owned, "__del__")

OLED = STYLE = IMAGE = LIST = BYTES = c_void_p
BOX = POINTER(CBox)
PLACE = POINTER(CPlace)
RESULT = POINTER(c_void_p)
WARNING_HANDLER = ctypes.CFUNCTYPE(None, c_char_p, c_char_p)  # needs no data

# The type of each function's result, and then those of its parameters.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "oled_new": (OLED,),
    "oled_free": (None, OLED),
    "oled_connect": (c_int, OLED, c_char_p, c_char_p),
    "oled_reconnect": (c_int, OLED, c_int),
    "oled_set_timeout": (c_int, OLED, c_int),
    "oled_set_nonblocking": (c_int, OLED, c_int),
    "oled_set_interruptible": (None, OLED, c_int),
    "oled_get_version": (c_char_p,),
    "oled_error": (c_char_p, OLED),
    "oled_get_error_code": (c_int, OLED),
    "oled_get_protocol_version": (c_int, OLED),
    "oled_get_panel_name": (c_char_p, OLED),
    "oled_get_width": (c_int, OLED),
    "oled_get_height": (c_int, OLED),
    "oled_get_levels": (c_int, OLED),

    "oled_commit": (c_int, OLED),
    "oled_sync": (c_int, OLED),
    "oled_check": (c_int, OLED),
    "oled_discard": (c_int, OLED),
    "oled_get_step_count": (c_uint, OLED),
    "oled_get_failed_step": (c_uint, OLED),

    "oled_select_layer": (c_int, OLED, c_char_p),
    "oled_layer_get_box": (c_int, OLED, BOX),
    "oled_set_box_caching": (None, OLED, c_int),
    "oled_set_layer_restoring": (None, OLED, c_int),
    "oled_layer_set_box": (c_int, OLED, BOX),
    "oled_layer_set_z": (c_int, OLED, c_int),
    "oled_layer_set_alpha": (c_int, OLED, c_int),
    "oled_layer_set_opaque": (c_int, OLED, c_int),
    "oled_layer_set_visible": (c_int, OLED, c_int),
    "oled_layer_set_kept": (c_int, OLED, c_int),
    "oled_layer_set_expiry": (c_int, OLED, c_int),
    "oled_layer_set_transition": (c_int, OLED, c_int),
    "oled_layer_set_page": (c_int, OLED, c_char_p),
    "oled_layer_remove": (c_int, OLED),
    "oled_clear_all": (c_int, OLED, c_void_p, WARNING_HANDLER, c_void_p),

    "oled_place_to_box": (c_int, PLACE, c_int, c_int, BOX),
    "oled_place_to_pixel": (c_int, PLACE, c_int, c_int, POINTER(CPoint)),
    "oled_box_grow": (None, BOX, c_int, c_int, c_int, c_int),
    "oled_box_align": (None, BOX, BOX, c_int, c_int),

    "oled_style_new": (STYLE,),
    "oled_style_free": (None, STYLE),
    "oled_style_set_gray": (None, STYLE, c_int),
    "oled_style_set_filled": (None, STYLE, c_int),
    "oled_style_set_stroke": (None, STYLE, c_int),
    "oled_style_set_font": (c_int, STYLE, c_char_p),
    "oled_style_set_size": (None, STYLE, c_int),
    "oled_style_set_align": (None, STYLE, c_int, c_int),
    "oled_style_set_line_spacing": (None, STYLE, c_int),
    "oled_style_set_text_flags": (None, STYLE, c_uint),
    "oled_style_set_scroll_mode": (None, STYLE, c_int),
    "oled_style_set_scroll_pause": (None, STYLE, c_int),
    "oled_style_set_scroll_speed": (None, STYLE, c_int),
    "oled_style_set_dither": (None, STYLE, c_int),
    "oled_style_set_scale": (None, STYLE, c_double, c_double),
    "oled_style_set_label": (c_int, STYLE, c_char_p),
    "oled_style_set_unit": (c_int, STYLE, c_char_p),
    "oled_style_set_graph_length": (None, STYLE, c_int),
    "oled_style_set_meter_flags": (None, STYLE, c_uint),
    "oled_style_set_origin": (None, STYLE, c_double),
    "oled_style_set_segments": (None, STYLE, c_int),
    "oled_style_set_decimals": (None, STYLE, c_int),
    "oled_style_set_min_range": (None, STYLE, c_double),
    "oled_style_set_notice_flags": (None, STYLE, c_uint),

    "oled_clear": (c_int, OLED, BOX),
    "oled_draw_text": (c_int, OLED, STYLE, BOX, c_char_p),
    "oled_measure_text": (c_int, OLED, STYLE, BOX, c_char_p, BOX),
    "oled_draw_pixel": (c_int, OLED, STYLE, c_int, c_int),
    "oled_draw_line": (c_int, OLED, STYLE, c_int, c_int, c_int, c_int),
    "oled_draw_rect": (c_int, OLED, STYLE, BOX, c_int),
    "oled_draw_circle": (c_int, OLED, STYLE, c_int, c_int, c_int),
    "oled_draw_ellipse": (c_int, OLED, STYLE, BOX),
    "oled_draw_arc": (c_int, OLED, STYLE, c_int, c_int, c_int, c_int, c_int),
    "oled_draw_polygon": (c_int, OLED, STYLE, POINTER(CPoint), c_size_t),
    "oled_draw_gradient": (c_int, OLED, STYLE, BOX, c_int, c_int),
    "oled_draw_pixels": (c_int, OLED, STYLE, BOX, BYTES, BYTES),
    "oled_draw_buffer": (c_int, OLED, STYLE, BOX, BYTES, c_int, c_int),
    "oled_judge_pixels": (c_int, OLED, STYLE, BYTES, BYTES, c_size_t),

    "oled_draw_bar": (c_int, OLED, STYLE, BOX, c_double),
    "oled_draw_gauge": (c_int, OLED, STYLE, BOX, c_double),
    "oled_draw_graph": (c_int, OLED, STYLE, BOX, POINTER(c_double), c_size_t),
    "oled_draw_bars": (c_int, OLED, STYLE, BOX, POINTER(c_double), POINTER(c_double), c_size_t),
    "oled_peaks_new": (c_void_p, c_int),
    "oled_peaks_free": (None, c_void_p),
    "oled_peaks_update": (POINTER(c_double), c_void_p, STYLE, POINTER(c_double), c_size_t, c_int64),
    "oled_peaks_get_wait": (c_int, c_void_p),
    "oled_draw_value": (c_int, OLED, STYLE, BOX, c_char_p, POINTER(c_double), c_size_t),
    "oled_draw_icon": (c_int, OLED, STYLE, BOX, c_char_p),
    "oled_get_icon_name": (c_char_p, c_size_t),
    "oled_draw_qr": (c_int, OLED, STYLE, BOX, c_char_p),
    "oled_draw_menu": (c_int, OLED, STYLE, BOX, c_void_p, c_size_t, c_size_t),
    "oled_draw_menu_with_values": (c_int, OLED, STYLE, BOX, c_void_p, c_size_t, c_size_t),
    "oled_draw_adjust": (c_int, OLED, STYLE, BOX, c_double, c_double),
    "oled_notify": (c_int, OLED, STYLE, c_char_p, c_char_p, c_int),
    "oled_get_band": (c_int, OLED, BOX),
    "oled_layer_get_safe_area": (c_int, OLED, BOX, BOX, BOX),

    "oled_image_load": (c_int, OLED, c_int, c_int, c_int, c_int, RESULT),
    "oled_image_free": (None, IMAGE),
    "oled_image_stretch_contrast": (None, IMAGE),
    "oled_image_get_width": (c_int, IMAGE),
    "oled_image_get_height": (c_int, IMAGE),
    "oled_image_get_gray": (BYTES, IMAGE),
    "oled_image_get_alpha": (BYTES, IMAGE),
    "oled_image_get_delay": (c_int, IMAGE),
    "oled_image_get_plays": (c_int, IMAGE),
    "oled_image_next_frame": (c_int, OLED, IMAGE),
    "oled_image_save_png": (c_int, OLED, IMAGE, c_int),

    "oled_set_brightness": (c_int, OLED, c_int),
    "oled_set_inverted": (c_int, OLED, c_int),
    "oled_set_gamma": (c_int, OLED, c_double),
    "oled_set_gamma_table": (c_int, OLED, BYTES),
    "oled_sleep": (c_int, OLED),
    "oled_wake": (c_int, OLED),
    "oled_reset": (c_int, OLED),
    "oled_set_all_on": (c_int, OLED, c_int),
    "oled_set_partial": (c_int, OLED, c_int, c_int),
    "oled_set_scroll": (c_int, OLED, c_int, c_int, c_int),
    "oled_set_scroll_2d": (c_int, OLED, c_int, c_int, c_int, c_int, c_int),
    "oled_heal": (c_int, OLED, c_int),

    "oled_get_page": (c_int, OLED, RESULT),
    "oled_show_page": (c_int, OLED, c_char_p, c_int),
    "oled_turn_page": (c_int, OLED, c_int, c_int),

    "oled_screenshot": (c_int, OLED, RESULT),
    "oled_screenshot_unshifted": (c_int, OLED, RESULT),
    "oled_get_wear_map": (c_int, OLED, RESULT),
    "oled_list_fetch": (c_int, OLED, c_int, RESULT),
    "oled_list_free": (None, LIST),
    "oled_list_get_count": (c_size_t, LIST),
    "oled_list_get_key": (c_char_p, LIST, c_size_t, c_size_t),
    "oled_list_get_type": (c_int, LIST, c_size_t, c_char_p),
    "oled_list_get_number": (c_int64, LIST, c_size_t, c_char_p),
    "oled_list_get_text": (c_char_p, LIST, c_size_t, c_char_p),

    "oled_subscribe": (c_int, OLED, c_uint),
    "oled_get_fd": (c_int, OLED),
    "oled_dispatch": (c_int, OLED),
    "oled_get_state": (c_int, OLED),

    "oled_read_key": (c_int, OLED, c_int, c_void_p, c_void_p),
    "oled_press_key": (c_int, OLED, c_int, c_int),
    "oled_press_key_as": (c_int, OLED, c_int, c_int),
    "oled_step_menu": (c_size_t, c_size_t, c_size_t, c_int, c_int),
    "oled_step_number": (c_double, c_double, c_double, c_double, c_double, c_int, c_int),
    "oled_get_key_name": (c_char_p, c_int),
}


def open_library() -> ctypes.CDLL:
    places = [
        os.path.join(os.path.dirname(__file__), SONAME),  # make install links its own here
        SONAME,
        f"/usr/local/lib/{SONAME}",  # the loader finds this one only after ldconfig
    ]
    reasons = {}
    for place in places:
        try:
            return ctypes.CDLL(place)
        except OSError as error:
            reasons[place] = error
    raise Error(errno.ELIBACC,
                f"{reasons[SONAME]}; install oledd, or add liboled's folder to LD_LIBRARY_PATH")


@functools.lru_cache(maxsize=None)
def liboled() -> ctypes.CDLL:
    """The library, loaded on first use so that importing the package cannot fail."""
    library = open_library()
    for name, (result, *parameters) in PROTOTYPES.items():
        if not hasattr(library, name):
            raise Error(errno.ELIBBAD,
                        f"liboled is older than this package and lacks {name}(); upgrade oledd")
        function = getattr(library, name)
        function.restype = result
        function.argtypes = parameters
    return library
