"""A luma device that draws through oledd.

    device = oledd.luma.device()    # in place of ssd1306(i2c(port=1, address=0x3C))

Needs luma.core and Pillow.
"""

from __future__ import annotations

import atexit
import contextlib
import errno
import signal
import threading
import weakref
from typing import Literal, NoReturn

import luma.core.const
import luma.core.device
import PIL.Image
from luma.core.interface.serial import noop

from ._arguments import to_enum, to_int
from ._image import Path
from ._library import Error
from ._luma_layer import LumaLayer
from ._pillow import to_8_bits

__all__ = ["device"]

_Mode = Literal["1", "RGB", "RGBA"]

_PRIVATE_LAYER = ".luma"

_devices: weakref.WeakSet[device] = weakref.WeakSet()


class device(luma.core.device.device):  # type: ignore[misc]
    """Covers the panel with a layer of its own, which goes with it unless persist is set."""

    persist: bool
    _is_open = False

    def __init__(self, panel: str | None = None, *, layer: str | None = None,
                 socket: Path | None = None, width: int | None = None, height: int | None = None,
                 rotate: int = 0, mode: _Mode | None = None) -> None:
        """The size defaults to the panel's, and the mode to "1", or "RGB" on a gray panel.

        A picture of another size is centred. rotate counts quarter turns clockwise.
        """
        rotate = to_int(rotate, "rotate", 0, 3)
        width = None if width is None else to_int(width, "width", 1, 1024)
        height = None if height is None else to_int(height, "height", 1, 1024)
        if mode is not None:
            to_enum(mode, "mode", _Mode)

        # luma's own __init__() would keep the device alive until exit.
        self._const = luma.core.const.common
        self._serial_interface = noop()
        self._layer = LumaLayer(panel, layer or _PRIVATE_LAYER, socket)
        glass = self._layer.panel
        if rotate:  # it already makes up for a board's turned glass
            rotate = (rotate - glass.status().get("board_rotate", 0) // 90) % 4
        self.capabilities(width or glass.width, height or glass.height, rotate,
                          mode or ("1" if glass.levels == 2 else "RGB"))
        self.clear()
        self._layer.start_watching()
        _devices.add(self)
        self._is_open = True
        _catch_sigterm()

    def __del__(self) -> None:
        self._end()

    def display(self, image: PIL.Image.Image) -> None:
        """Shows an image of the device's size in any mode, and returns once the panel has it."""
        if image.size != self.size:
            raise ValueError(f"the image has the size {image.size}; the device needs {self.size}")
        self._layer.picture = self.preprocess(_to_gray(image))
        self._layer.update()

    def show(self) -> None:
        """Undoes hide()."""
        self._layer.is_hidden = False
        self._layer.update()

    def hide(self) -> None:
        """Turns the device's layer black. The panel stays on for other programs."""
        self._layer.is_hidden = True
        self._layer.update()

    def contrast(self, level: int) -> None:
        """Sets the panel's brightness until exit. As in luma, 0 is dim and not off."""
        self._layer.contrast = max(to_int(level, "level", 0, 255), 1)
        self._layer.update(sets_contrast=True)

    def command(self, *cmd: int) -> NoReturn:
        raise Error(errno.ENOTSUP, "oledd takes no controller commands; use oledd.Panel for "
                    "settings, or start the unchanged program with 'oledctl run'")

    def data(self, data: object) -> NoReturn:
        self.command()

    def cleanup(self) -> None:
        """Restores the brightness and disconnects. With persist, the last picture stays."""
        self._layer.leave(self.persist)

    def _end(self) -> None:
        if not self._is_open:
            return
        self._is_open = False
        with contextlib.suppress(Exception):  # as in luma
            self.cleanup()
        # Many programs keep their picture by replacing cleanup() with a function that does nothing.
        self._layer.leave(keeps_picture=True)


def _to_gray(image: PIL.Image.Image) -> PIL.Image.Image:
    image = to_8_bits(image)
    if image.mode == "RGBA":
        image = PIL.Image.alpha_composite(PIL.Image.new("RGBA", image.size, "black"), image)
    return image.convert("L")


def _catch_sigterm() -> None:
    """systemd stops a program with SIGTERM, which by default skips all cleaning up."""
    is_default = signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    if is_default and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, _clean_up_and_terminate)


def _clean_up_and_terminate(number: int, frame: object) -> None:
    signal.signal(number, signal.SIG_DFL)
    try:
        _end_devices()
    finally:
        signal.raise_signal(number)


@atexit.register
def _end_devices() -> None:
    for each in list(_devices):
        each._end()
