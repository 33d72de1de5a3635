"""The methods of Panel that turn pages and press keys."""

from __future__ import annotations

import ctypes
import math
import warnings
from typing import Literal, NamedTuple, cast

from ._arguments import (Duration, from_text, to_bool, to_enum, to_float, to_int, to_milliseconds,
                         to_text)
from ._handle import Handle
from ._library import liboled

# In the order of enum oled_key.
Key = Literal["up", "down", "left", "right", "select", "back"]

STEPS = {None: 0, "next": 1, "previous": -1}
USUAL_TURN, FOR_EVER = 0, -1
SHORT, HOLD, REPEAT, KNOB = range(4)  # enum oled_press


class Press(NamedTuple):
    """One press of a key, which was either held down or short."""

    key: Key
    hold: bool

    @property
    def repeat(self) -> bool:
        """Whether it follows a hold of the same key. Needs Event.KEY_REPEAT."""
        return isinstance(self, Repeat)

    @property
    def knob(self) -> bool:
        """Whether it is a step of a knob, whose clockwise is "down". Needs Event.KEY_REPEAT."""
        return isinstance(self, KnobStep)

    def step_menu(self, chosen: int, count: int) -> int:
        """The index that is chosen after this press. Only a repeat stops at the ends."""
        return int(liboled().oled_step_menu(to_int(chosen, "chosen", 0), to_int(count, "count", 1),
                                            *to_c_press(self)))

    def step_number(self, value: float, *, min: float = -math.inf, max: float = math.inf,
                    step: float = 1) -> float:
        """The number after this press. Right, up and a clockwise knob raise it."""
        return float(liboled().oled_step_number(to_float(value, "value"), to_float(min, "min"),
                                                to_float(max, "max"), to_float(step, "step"),
                                                *to_c_press(self)))


# Types rather than fields, since programs unpack a Press into two names.
class Repeat(Press):
    __slots__ = ()


class KnobStep(Press):
    __slots__ = ()


def to_c_press(press: Press) -> tuple[int, int]:
    kind = REPEAT if press.repeat else KNOB if press.knob else HOLD if press.hold else SHORT
    return to_enum(press.key, "key", Key), kind


def take_press(handle: Handle) -> Press | None:
    key, hold = ctypes.c_int(), ctypes.c_int()
    if not handle.call(liboled().oled_read_key, 0, ctypes.byref(key), ctypes.byref(hold)):
        return None
    name = cast(Key, from_text(liboled().oled_get_key_name(key)))
    press_type = {REPEAT: Repeat, KNOB: KnobStep}.get(hold.value, Press)
    return press_type(name, hold.value in (HOLD, REPEAT))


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

    def press(self, key: Key, *, hold: bool = False, repeat: bool = False,
              knob: bool = False) -> None:
        """Does what the real key does. Only root's press reaches another user's program.

        A repeat counts only after a hold of its key. A knob's clockwise step is "down".
        """
        number = to_enum(key, "key", Key)
        if to_bool(repeat, "repeat") or to_bool(knob, "knob"):
            call = liboled().oled_press_key_as, number, REPEAT if repeat else KNOB
        else:
            call = liboled().oled_press_key, number, to_bool(hold, "hold")
        if self._handle.call(*call):
            warnings.warn("another user's program has the keys, and did not get this one; "
                          "press as that user or as root", stacklevel=2)
