"""Images, which liboled decodes and fits in this process."""

from __future__ import annotations

import ctypes
import os
import shutil
import stat
from typing import TYPE_CHECKING, Any, BinaryIO, Callable, Union

from ._arguments import Fit, Pair, to_enum, to_ints
from ._handle import Handle
from ._library import Error, Owned, liboled
from ._pillow import is_pillow_image, to_8_bits

if TYPE_CHECKING:
    from PIL.Image import Image as PillowImage

Path = Union[str, "os.PathLike[str]"]
Source = Union[Path, bytes, BinaryIO, "Image", "PillowImage"]

LARGEST_SIZE = (1024, 1024)  # the megapixel that liboled loads at most


def open_path(path: Path, flags: int) -> Owned:
    try:
        return Owned(os.open(path, flags, 0o666), os.close)
    except OSError as error:
        raise Error(error.errno, f"cannot open {os.fspath(path)!r}: {error.strerror}") from None


def open_in_memory(source: Any) -> Owned:
    """A descriptor from which liboled can read a source that has no path."""
    descriptor = Owned(os.memfd_create("oledd-image"), os.close)
    with open(descriptor.value, "wb", closefd=False) as file:
        if isinstance(source, Image):
            source._write_png(descriptor)
        elif is_pillow_image(source):
            if 0 in source.size:
                raise ValueError("the image has no pixels")
            to_8_bits(source).save(file, "PNG", compress_level=0, exif=b"", icc_profile=None)
        elif isinstance(source, (bytes, bytearray)):
            file.write(source)
        elif hasattr(source, "read"):
            shutil.copyfileobj(source, file)
        else:
            raise TypeError("an image must be a path, a binary file, its bytes, a Pillow image or "
                            f"an oledd.Image, not {type(source).__name__}")
    os.lseek(descriptor.value, 0, os.SEEK_SET)
    return descriptor


def receive_image(handle: Handle, function: Callable[..., int], *arguments: object) -> Owned:
    """Calls a function whose last parameter receives an image."""
    image = ctypes.c_void_p()
    handle.call(function, *arguments, ctypes.byref(image))
    return Owned(image.value, liboled().oled_image_free)


class Image:
    """Gray pixels, with alpha and further frames where the file has them.

    Image.load(), Panel.screenshot() and Panel.wear_map() make one.
    """

    width: int
    height: int
    gray: bytes
    """The current frame, one byte a pixel, row after row."""
    alpha: bytes | None
    """Laid out like gray, or None if the frame is opaque."""
    delay: float
    """How long the current frame shows, in seconds; 0 in a still image."""
    plays: int
    """How often the file asks to be played: 0 for ever, 1 in a still image."""

    def __init__(self, image: Owned) -> None:
        self._image = image
        self._handle = Handle()  # never connected; it holds the errors and the lock
        self.width = liboled().oled_image_get_width(image)
        self.height = liboled().oled_image_get_height(image)
        self.plays = liboled().oled_image_get_plays(image)
        self._copy_frame()

    def __repr__(self) -> str:
        return f"<oledd.Image {self.width}x{self.height}>"

    @classmethod
    def load(cls, source: Source, size: Pair = LARGEST_SIZE, *, fit: Fit = "shrink") -> Image:
        """Decodes a picture and fits it into (width, height). Needs no daemon."""
        width, height = to_ints(size, "size", ("width", "height"))
        fitting = to_enum(fit, "fit", Fit)
        if isinstance(source, (str, os.PathLike)):
            file, prefix = open_path(source, os.O_RDONLY), f"{os.fspath(source)!r}: "
            if stat.S_ISFIFO(os.fstat(file.value).st_mode):  # Ctrl-C cannot end liboled's read
                with open(file.value, "rb", closefd=False) as pipe:
                    file = open_in_memory(pipe)
        else:
            file, prefix = open_in_memory(source), ""
        try:
            return cls(receive_image(Handle(), liboled().oled_image_load, file, width, height,
                                     fitting))
        except Error as error:
            raise Error(error.errno, f"{prefix}{error}") from None

    def next_frame(self) -> bool:
        """Moves on to the next frame. After the last, it goes to the first and returns False."""
        with self._handle.lock:
            has_more = self._handle.call(liboled().oled_image_next_frame, self._image)
            self._copy_frame()
        return bool(has_more)

    def stretch_contrast(self) -> None:
        """Spreads the current frame's grays from black to white, as for a dull photograph."""
        with self._handle.lock:
            liboled().oled_image_stretch_contrast(self._image)
            self._copy_frame()

    def save(self, path: Path) -> None:
        """Writes the current frame as a gray PNG."""
        self._write_png(open_path(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC))

    def to_pillow(self) -> PillowImage:
        """The current frame in mode L, or LA if it has alpha. Needs Pillow."""
        import PIL.Image

        size = (self.width, self.height)
        image = PIL.Image.frombytes("L", size, self.gray)
        if self.alpha is not None:
            image.putalpha(PIL.Image.frombytes("L", size, self.alpha))
        return image

    def _write_png(self, file: Owned) -> None:
        self._handle.call(liboled().oled_image_save_png, self._image, file)

    def _copy_frame(self) -> None:
        count = self.width * self.height
        alpha = liboled().oled_image_get_alpha(self._image)
        self.gray = ctypes.string_at(liboled().oled_image_get_gray(self._image), count)
        self.alpha = ctypes.string_at(alpha, count) if alpha else None
        self.delay = liboled().oled_image_get_delay(self._image) / 1000
