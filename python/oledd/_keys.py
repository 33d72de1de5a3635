"""The methods of Panel that turn pages and press keys."""

from __future__ import annotations

import ctypes
import warnings
from typing import Literal, NamedTuple, cast

from ._arguments import Duration, from_text, to_bool, to_enum, to_milliseconds, to_text
from ._handle import Handle
from ._library import liboled

# In the order of enum oled_key.
Key = Literal["up", "down", "left", "right", "select", "back"]

STEPS = {None: 0, "next": 1, "previous": -1}
USUAL_TURN, FOR_EVER = 0, -1


class Press(NamedTuple):
    """One press of a key, which was either held down or short."""

    key: Key
    hold: bool


def take_press(handle: Handle) -> Press | None:
    key, hold = ctypes.c_int(), ctypes.c_int()
    if not handle.call(liboled().oled_read_key, 0, ctypes.byref(key), ctypes.byref(hold)):
        return None
    return Press(cast(Key, from_text(liboled().oled_get_key_name(key))), bool(hold.value))


class Keys:
    """These act at once and for every client, and need no commit."""

    _handle: Handle

    def page(self, name: str | None = None, *, duration: Duration | None = None) -> str:
        """Turns to "next", "previous" or a page's name, and returns the page on show, or "".

        A duration holds the page for that long, and one of 0 until it is turned.
        """
        hold_ms = USUAL_TURN if duration is None else to_milliseconds(duration) or FOR_EVER
        if name is not None and name not in STEPS:
            self._handle.call(liboled().oled_show_page, to_text(name, "name"), hold_ms)
        elif name is not None or duration is not None:
            self._handle.call(liboled().oled_turn_page, STEPS[name], hold_ms)
        shown = ctypes.c_void_p()
        with self._handle.lock:
            self._handle.call(liboled().oled_get_page, shown)
            return from_text(ctypes.string_at(shown))

    def press(self, key: Key, *, hold: bool = False) -> None:
        """Does what the real key does. Only root's press reaches another user's program."""
        number = to_enum(key, "key", Key)
        if self._handle.call(liboled().oled_press_key, number, to_bool(hold, "hold")):
            warnings.warn("another user's program has the keys, and did not get this one; "
                          "press as that user or as root", stacklevel=2)
