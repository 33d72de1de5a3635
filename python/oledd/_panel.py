"""Panel, whose methods wait for the daemon's answer."""

from __future__ import annotations

import errno
import itertools
import math
import time
from typing import Callable, TypeVar

from . import _lists
from ._arguments import Box, Duration, from_c_box, from_text, to_bool, to_deadline
from ._client import Client, Event, State
from ._drawing import MAIN_LAYER
from ._image import Image, Path, receive_image
from ._keys import Keys, Press, take_press
from ._library import CBox, Error, liboled
from ._lists import Row
from ._settings import Settings

T = TypeVar("T")


def icons() -> list[str]:
    """The names that Panel.icon() takes. Needs no daemon."""
    names = map(liboled().oled_get_icon_name, itertools.count())
    return [from_text(name) for name in itertools.takewhile(bool, names)]


def library_version() -> str:
    """The version of the liboled that is loaded. Needs no daemon."""
    return from_text(liboled().oled_get_version())


class Panel(Client, Keys, Settings):
    """A connection to one of oledd's panels.

    Drawing and changes to layers make up a frame, which commit() shows whole or not at all.
    """

    def __init__(self, panel: str | None = None, *, layer: str = MAIN_LAYER,
                 socket: Path | None = None, timeout: Duration | None = None) -> None:
        """Connects to the named panel or the first, at the socket or the default one.

        $OLED_PANEL and $OLED_SOCKET stand in for what is not given.
        What is drawn on main stays. Another layer goes with the connection, unless it is kept.
        The timeout is as for set_timeout(), and holds for connecting too.
        """
        self._open(panel, layer, socket, timeout, nonblocking=False)

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, exception_type: object, exception: object, traceback: object) -> None:
        self._leave_block(exception_type)

    def reconnect(self, timeout: Duration | None = None) -> None:
        """Connects again after ECONNRESET or ETIMEDOUT, and waits for the daemon to come back.

        The current layer and the subscriptions stay selected. Layers that were not kept are gone
        and the size may differ, so set up and draw again.
        """
        deadline = to_deadline(timeout, time.monotonic())
        self._has_uncommitted = False
        while True:
            seconds_left = max(deadline - time.monotonic(), 0)
            milliseconds = -1 if timeout is None else math.ceil(seconds_left * 1000)
            try:
                # Repeated here, so that a signal handler's calls need not wait for a daemon.
                self._handle.call(liboled().oled_reconnect, milliseconds, repeats=False)
                return
            except Error as error:
                if error.errno != errno.EINTR:
                    raise
            except BaseException:
                # The old connection is gone, and the new one may be half made.
                self._handle.defer(liboled().oled_reconnect, 0)
                raise

    # Frames

    def sync(self) -> State:
        """Commits, and waits until the panel shows the frame (State.ON) or cannot."""
        self._has_uncommitted = False
        return State(self._handle.call(liboled().oled_sync))

    def check(self) -> None:
        """Raises the error of the frame's first failed step, if any, without committing."""
        self._handle.call(liboled().oled_check)

    def box_caching(self, on: bool) -> None:
        """Lets methods that need a layer's box use the last one known, to save a round trip.

        If it is out of date, the frame fails with ESTALE: draw it again.
        """
        self._handle.access(liboled().oled_set_box_caching, to_bool(on, "on"))

    # Looking

    def status(self) -> Row:
        """This panel's row of panels()."""
        name = self.name
        return next(row for row in self.panels() if row["name"] == name)

    def panels(self) -> list[Row]:
        """All of the daemon's panels, with the keys of oledctl status --json."""
        return _lists.fetch(self._handle, _lists.PANELS)

    def layers(self) -> list[Row]:
        """This panel's layers, from the bottom up."""
        return _lists.fetch(self._handle, _lists.LAYERS)

    def fonts(self) -> list[Row]:
        """The fonts whose names font= takes."""
        return _lists.fetch(self._handle, _lists.FONTS)

    def wear(self) -> Row:
        """An estimate of burn-in."""
        return _lists.fetch(self._handle, _lists.WEAR)[0]

    def wear_map(self) -> Image:
        """Each pixel's estimated wear, scaled so that the worst is 255."""
        return Image(receive_image(self._handle, liboled().oled_get_wear_map))

    def band(self) -> Box | None:
        """Where two-colour glass has its other colour, or None."""
        band = CBox()
        self._handle.call(liboled().oled_get_band, band)
        return from_c_box(band) if band.width else None

    def screenshot(self, path: Path | None = None, *, unshifted: bool = False) -> Image:
        """What the glass shows once it has caught up with the commits. A path gets it as a PNG.

        With unshifted, each pixel is where it was drawn, whatever the pixel shift has done.
        """
        take = (liboled().oled_screenshot_unshifted if to_bool(unshifted, "unshifted")
                else liboled().oled_screenshot)
        image = Image(receive_image(self._handle, take))
        if path is not None:
            image.save(path)
        return image

    # Events

    def read_events(self) -> Event:
        """The events since the last call, which may be none. Does not wait."""
        return Event(self._handle.dispatch())

    def wait_events(self, timeout: Duration | None = None) -> Event:
        """As read_events(), but waits for one. The result is empty once the time is up."""
        return self._wait_for(self.read_events, timeout)

    def read_key(self, timeout: Duration | None = None) -> Press | None:
        """Waits for the oldest unread press; None once the time is up. Needs Event.KEY.

        Keys go to the last program that subscribed to them, while its current layer is on show.
        """
        return self._wait_for(lambda: take_press(self._handle), timeout)

    def _wait_for(self, take: Callable[[], T], timeout: Duration | None) -> T:
        """Calls take() whenever the daemon has sent something, until its result is true."""
        deadline = to_deadline(timeout, time.monotonic())
        while True:
            taken = take()
            seconds_left = deadline - time.monotonic()
            if taken or seconds_left <= 0:
                return taken
            self._handle.wait(seconds_left)

    def fileno(self) -> int:
        """Polls readable on an event and when the daemon goes. It changes with reconnect().

        Call read_events() before each poll, since other calls may have read events.
        """
        return self._handle.fileno()
