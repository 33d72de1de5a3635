"""What a luma device shows, which outlasts restarts of the daemon. Needs no luma."""

from __future__ import annotations

import contextlib
import errno
import logging
import os
import threading
import time
from typing import TYPE_CHECKING, Callable

from ._arguments import Box, Dither
from ._client import Event, State
from ._drawing import MAIN_LAYER
from ._image import Path
from ._library import Error, liboled
from ._panel import Panel
from ._placement import align_in

if TYPE_CHECKING:
    from PIL.Image import Image as PillowImage

# A daemon that is silent this long counts as gone, so it cannot keep a program from ending.
TIMEOUT_SECONDS = 3
# The bus is the only brake of many programs, and a panel that is off uses no bus.
UNSEEN_FRAME_SECONDS = 1 / 30
# The watcher may take the event that update() is waiting for.
RECHECK_SECONDS = 0.1
CONNECTION_LOST = (errno.ECONNRESET, errno.ETIMEDOUT)

log = logging.getLogger("oledd.luma")


class LumaLayer:
    """Has no reference to its device, so that the watcher's thread does not keep that alive."""

    picture: PillowImage

    def __init__(self, panel: str | None, name: str, socket: Path | None) -> None:
        self.panel = Panel(panel, layer=name, socket=socket, timeout=TIMEOUT_SECONDS)
        self.is_hidden = False
        self.contrast: int | None = None
        self._name = name
        self._handle = self.panel._handle
        self._process = os.getpid()
        self._contrast_sent: int | None = None
        self._brightness_before: int | None = None
        self._brightness_set: int | None = None
        self._handle.call(liboled().oled_set_nonblocking, True)  # liboled then reconnects

    def start_watching(self) -> None:
        """Draws again after a restart, for programs that draw seldom or only once."""
        threading.Thread(target=self._watch, name="oledd.luma", daemon=True).start()

    def _watch(self) -> None:
        while not self.panel.closed:
            with contextlib.suppress(Error):  # the program hears of it at its next frame
                self._handle.wait()
                with self._handle.lock:
                    if self._has_reconnected():
                        self._send()

    def _has_reconnected(self) -> bool:
        events = self._handle.dispatch()
        if events & Event.DISCONNECTED.value:
            log.warning("oledd has gone; waiting for it to come back")
        if events & Event.CONNECTED.value:
            self._contrast_sent = None
            return True
        return False

    def update(self, sets_contrast: bool = False) -> None:
        """Brings the panel up to date, waiting for the daemon if that has gone."""
        if sets_contrast:
            self._contrast_sent = None
        try:
            while (state := self._try_sending()) is None:
                self._handle.wait(RECHECK_SECONDS)
        except Error:
            if not self.panel.closed:
                raise
            raise Error(errno.EBADF, "the device has been cleaned up; "
                        "make a new oledd.luma.device") from None
        if state is not State.ON:
            time.sleep(UNSEEN_FRAME_SECONDS)

    def _try_sending(self) -> State | None:
        with self._handle.lock:
            self._has_reconnected()
            try:
                return self._send()
            except Error as error:
                if error.errno not in CONNECTION_LOST:
                    raise
                return None

    def _send(self) -> State:
        if self.contrast is not None and self.contrast != self._contrast_sent:
            self._set_brightness(self.contrast)
        return self._show(lambda: self._draw(keep=False))

    def _show(self, draw: Callable[[], None]) -> State:
        while True:
            try:
                draw()
                return self.panel.sync()
            except Error as error:
                if error.errno != errno.ESTALE:  # another program has resized the layer
                    raise
                self.panel.discard()

    def _draw(self, keep: bool) -> None:
        panel, picture = self.panel, self.picture
        if self._name != MAIN_LAYER:
            panel.layer(opaque=True, keep=keep)
        panel.clear()
        if self.is_hidden:
            return
        whole = Box(0, 0, panel.width, panel.height)
        if not self._name.startswith("."):  # others may have resized it
            whole = panel.layer_box()._replace(x=0, y=0)
        place = align_in(whole, picture.width, picture.height, "center", "middle")
        # luma does not dither on 16 levels.
        dither: Dither = "ordered" if panel.levels == 2 else "none"
        panel.pixels(picture.tobytes(), place, dither=dither)

    def _set_brightness(self, level: int) -> None:
        status = self.panel.status()
        # Whatever this device did not set is the owner's choice, or that of a new daemon.
        if status["brightness"] != self._brightness_set:
            self._brightness_before = status["brightness"]
        self._brightness_set = min(level, status.get("max_brightness", 255))
        self.panel.brightness(level)
        self._contrast_sent = level

    def leave(self, keeps_picture: bool) -> None:
        """Restores the brightness and disconnects. A forked child leaves that to its parent."""
        if os.getpid() != self._process:
            return
        with self._handle.lock:
            if self.panel.closed:
                return
            try:
                self._restore_brightness()
                self._leave_picture(keeps_picture and not self.is_hidden)
            except Error as error:
                # A daemon that has gone took the layer and the brightness with it.
                if error.errno == errno.ETIMEDOUT or keeps_picture:
                    log.warning("the last picture or the brightness was not set: %s", error)
            finally:
                self.panel.close()

    def _restore_brightness(self) -> None:
        if self._brightness_set is not None:
            if self.panel.status()["brightness"] == self._brightness_set:
                self.panel.brightness(self._brightness_before)

    def _leave_picture(self, keeps_picture: bool) -> None:
        if keeps_picture:
            if self._name.startswith("."):  # a private layer cannot be kept
                self._name = MAIN_LAYER
                self.panel.select_layer(MAIN_LAYER)
            self._show(lambda: self._draw(keep=True))
        elif self._name == MAIN_LAYER:  # any other goes with the connection
            self._show(self.panel.clear)
