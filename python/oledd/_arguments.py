"""Turns arguments into C values, and refuses those that ctypes would change without a word."""

from __future__ import annotations

import datetime
import math
import numbers
import operator
from typing import Any, Literal, NamedTuple, Sequence, Union, get_args

from ._library import CBox

INT_MIN = -2**31
INT_MAX = 2**31 - 1

# The words are in the order of oled.h's enums.
Align = Literal["left", "center", "right"]
Valign = Literal["top", "middle", "bottom"]
Dither = Literal["none", "diffusion", "ordered"]
ScrollMode = Literal["loop", "bounce", "once", "up"]
Fit = Literal["shrink", "contain", "cover", "none"]
Format = Literal["gray8", "mono-msb", "mono-lsb", "rgb565", "xrgb8888"]

BITS_PER_PIXEL = dict(zip(get_args(Format), (8, 1, 1, 16, 32)))

Pair = Sequence[int]
Length = Union[int, str]  # whole pixels, or a percentage such as "50%"
PointLike = Sequence[Length]
BoxLike = Sequence[Length]
Duration = Union[float, datetime.timedelta]


class Box(NamedTuple):
    """A rectangle of pixels. Wherever one is taken, any four numbers or percentages will do."""

    x: int
    y: int
    width: int
    height: int


def to_int(value: Any, name: str, low: int = INT_MIN, high: int = INT_MAX) -> int:
    """Also takes a float without a fraction, such as 128 / 2."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r:.60}") from None
    if not low <= number <= high:
        raise ValueError(f"{name} must be from {low} to {high}")
    return number


def check_parts(values: Any, name: str, parts: Sequence[str]) -> None:
    is_sequence = hasattr(values, "__len__") and not isinstance(values, (str, set, dict))
    if not is_sequence or len(values) != len(parts):
        raise TypeError(f"{name} must be ({', '.join(parts)}), not {values!r:.60}")


def to_ints(values: Any, name: str, parts: Sequence[str]) -> list[int]:
    check_parts(values, name, parts)
    return [to_int(value, f"the {part} of {name}") for part, value in zip(parts, values)]


def to_c_box(box: Sequence[int] | None) -> CBox | None:
    return None if box is None else CBox(*to_ints(box, "box", Box._fields))


def from_c_box(box: CBox) -> Box:
    return Box(box.x, box.y, box.width, box.height)


def to_float(value: Any, name: str) -> float:
    if not isinstance(value, numbers.Number) or isinstance(value, complex):
        raise TypeError(f"{name} must be a number, not {value!r:.60}")
    try:
        return float(value)  # type: ignore[arg-type]
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None


def to_bool(value: Any, name: str) -> bool:
    """Refuses text, since "off" would count as true."""
    if isinstance(value, (str, bytes)):
        raise TypeError(f"{name} must be True or False, not {value!r:.60}")
    return bool(value)


def to_seconds(duration: Duration, name: str) -> float:
    if isinstance(duration, datetime.timedelta):
        duration = duration.total_seconds()
    seconds = to_float(duration, name)
    if not 0 <= seconds <= INT_MAX // 1000:
        raise ValueError(f"{name} must be from 0 to {INT_MAX // 1000} seconds, not {seconds:g}")
    return seconds


def to_milliseconds(duration: Duration, name: str = "duration") -> int:
    """A short time does not round to 0, which has a meaning of its own."""
    seconds = to_seconds(duration, name)
    return max(round(seconds * 1000), 1) if seconds else 0


def to_deadline(timeout: Duration | None, now: float) -> float:
    return math.inf if timeout is None else now + to_seconds(timeout, "timeout")


def to_text(text: str, name: str) -> bytes:
    """Bytes that Python could not decode, as in a file's name, reach liboled as they were."""
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")
    if "\0" in text:
        raise ValueError(f"{name} has a NUL character at index {text.index(chr(0))}; remove it")
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError as error:
        raise ValueError(f"{name} has a surrogate at index {error.start}, which is no character; "
                         "remove it") from None


def to_optional_text(text: str | None, name: str) -> bytes | None:
    return None if text is None else to_text(text, name)


def from_text(text: bytes) -> str:
    return text.decode("utf-8", "replace")


def to_enum(word: str, name: str, literal: object) -> int:
    """The place of the word among those of a Literal type."""
    words = get_args(literal)
    if word not in words:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, words))}, not {word!r:.60}")
    return words.index(word)


def to_pixels(data: Any, name: str, box: Box) -> bytes:
    """One byte for each pixel of the box, from anything with the buffer protocol."""
    try:
        view = memoryview(data)
    except TypeError:
        raise TypeError(f"{name} must be bytes or an array of uint8, "
                        f"not {type(data).__name__}") from None
    if view.format.lstrip("@=<>!") not in ("B", "c"):
        raise TypeError(f"{name} must hold unsigned bytes, not items of format {view.format!r}")
    if view.ndim > 1 and (view.shape or ())[:2] != (box.height, box.width):
        raise ValueError(f"{name} has the shape {view.shape}; the box needs "
                         f"({box.height}, {box.width})")
    if view.nbytes != box.width * box.height:
        raise ValueError(f"{name} has {view.nbytes} bytes; a box of {box.width} x {box.height} "
                         f"needs {box.width * box.height}")
    return view.tobytes()


def to_buffer(data: Any, format: Format, stride: int | None, box: Box) -> tuple[bytes, int]:
    """The bytes and their stride. liboled cannot tell whether there are enough of them."""
    row_size = (box.width * BITS_PER_PIXEL[format] + 7) // 8
    pixels = memoryview(data).tobytes()
    step = row_size if stride is None else to_int(stride, "stride", row_size)
    needed = step * (box.height - 1) + row_size
    if len(pixels) < needed or (stride is None and len(pixels) > needed):
        raise ValueError(f"the buffer has {len(pixels)} bytes; a box of {box.width} x {box.height} "
                         f"in {format} with a stride of {step} needs {needed}")
    return pixels, step
