"""Turns a struct oled_list into dicts."""

from __future__ import annotations

import ctypes
import itertools
from typing import Any, Dict

from ._arguments import from_text
from ._handle import Handle
from ._library import Owned, liboled

Row = Dict[str, Any]

PANELS, LAYERS, FONTS, WEAR = range(4)  # enum oled_list_kind
TYPE_BOOLEAN, TYPE_TEXT = 2, 3  # enum oled_type


def read_value(rows: Owned, row: int, key: bytes) -> object:
    value_type = liboled().oled_list_get_type(rows, row, key)
    if value_type == TYPE_TEXT:
        return from_text(liboled().oled_list_get_text(rows, row, key))
    number = liboled().oled_list_get_number(rows, row, key)
    return bool(number) if value_type == TYPE_BOOLEAN else number


def read_row(rows: Owned, row: int) -> Row:
    keys = (liboled().oled_list_get_key(rows, row, index) for index in itertools.count())
    return {from_text(key): read_value(rows, row, key) for key in itertools.takewhile(bool, keys)}


def fetch(handle: Handle, kind: int) -> list[Row]:
    pointer = ctypes.c_void_p()
    handle.call(liboled().oled_list_fetch, kind, ctypes.byref(pointer))
    rows = Owned(pointer.value, liboled().oled_list_free)
    return [read_row(rows, row) for row in range(liboled().oled_list_get_count(rows))]
