"""What Panel and AsyncPanel have in common: the connection, its frames and its layers."""

from __future__ import annotations

import enum
import os
import warnings
from typing import Callable

from ._arguments import (Box, BoxLike, Duration, PointLike, from_text, to_bool, to_c_box, to_int,
                         to_milliseconds, to_optional_text, to_text)
from ._handle import Handle
from ._image import Path
from ._library import liboled
from ._meters import Meters
from ._placement import Area


class State(enum.Enum):
    """What a panel is doing."""

    STARTING = 0
    ON = 1
    ASLEEP = 2
    OFFLINE = 3


class Event(enum.Flag):
    """What Panel.subscribe() can ask for. Combine them with |."""

    FRAME = 1
    """The glass changed; Panel.screenshot() fetches it."""
    STATE = 2
    """Panel.state changed."""
    KEY = 4
    """Presses wait for Panel.read_key()."""
    CONNECTED = 8
    """Only from AsyncPanel, unasked: there is a new connection, so set up and draw."""
    DISCONNECTED = 16
    """Only from AsyncPanel, unasked: the connection was lost."""
    KEY_REPEAT = 128
    """Along with KEY: held arrow keys repeat, and a Press tells a knob from a key."""


class Client(Meters):
    def _open(self, panel: str | None, layer: str, socket: Path | None, timeout: Duration | None,
              nonblocking: bool) -> None:
        path = None if socket is None else to_text(os.fsdecode(socket), "socket")
        self._handle = Handle()
        self._has_uncommitted = False
        try:
            self.set_timeout(timeout)
            self._handle.call(liboled().oled_set_nonblocking, nonblocking)
            self._handle.call(liboled().oled_connect, path, to_optional_text(panel, "panel"))
            self.select_layer(layer)
            if not nonblocking:
                self._handle.call(liboled().oled_check)
        except BaseException:
            self._handle.close()
            raise

    def _leave_block(self, exception_type: object) -> None:
        forgot_commit = self._has_uncommitted and exception_type is None and not self.closed
        self.close()
        if forgot_commit:
            warnings.warn("the last drawing was never shown; end it with commit() or discard()",
                          RuntimeWarning, stacklevel=3)

    def set_timeout(self, timeout: Duration | None) -> None:
        """Has calls fail with ETIMEDOUT once the daemon is silent this long; None or 0 for never.

        The connection is then lost. A call that waits for a slow bus may take ten times as long.
        """
        milliseconds = 0 if timeout is None else to_milliseconds(timeout, "timeout")
        self._handle.call(liboled().oled_set_timeout, to_int(milliseconds, "timeout"))

    def close(self) -> None:
        """Drops what was not committed, and the layers that are not kept. Never waits."""
        self._handle.close()

    @property
    def closed(self) -> bool:
        return self._handle.closed

    @property
    def name(self) -> str:
        """The panel's name in the configuration."""
        return from_text(self._handle.access(liboled().oled_get_panel_name))

    @property
    def width(self) -> int:
        """In pixels, after rotation and less any margin."""
        return int(self._handle.access(liboled().oled_get_width))

    @property
    def height(self) -> int:
        return int(self._handle.access(liboled().oled_get_height))

    @property
    def levels(self) -> int:
        """How many grays the panel shows: 2 or 16."""
        return int(self._handle.access(liboled().oled_get_levels))

    @property
    def protocol_version(self) -> int:
        """The version that the daemon and liboled have agreed on: 2 from oledd 1.2 on."""
        return int(self._handle.access(liboled().oled_get_protocol_version))

    @property
    def state(self) -> State:
        """As of the last connect, commit or event."""
        return State(self._handle.access(liboled().oled_get_state))

    # Frames

    def commit(self) -> None:
        """Shows the frame, without waiting for the bus. A frame with a failed step is dropped."""
        self._has_uncommitted = False
        self._handle.call(liboled().oled_commit)

    def discard(self) -> None:
        """Forgets the frame and its errors."""
        self._has_uncommitted = False
        self._handle.call(liboled().oled_discard)

    @property
    def step_count(self) -> int:
        """The steps of the frame so far. The first call that brought it to Error.step failed."""
        return int(self._handle.access(liboled().oled_get_step_count))

    # Layers

    def layer(self, name: str | None = None, *, box: BoxLike | None = None,
              at: PointLike | None = None, z: int | None = None, alpha: int | None = None,
              opaque: bool | None = None,
              keep: bool | None = None, duration: Duration | None = None, page: str | None = None,
              hide: bool | None = None, remove: bool = False, over: Duration | None = None,
              if_exists: bool = False) -> None:
        """Makes, moves, hides or removes the named layer, or else the current one.

        What is not given stays as it is, and so does the choice of the current layer. A duration
        of 0 is for ever, and the page "" is every page. With over, the layer glides or fades
        to its new place or alpha in that time. With if_exists, remove needs no such layer.
        """
        library = liboled()
        place = Area(lambda: Box(0, 0, self.width, self.height)).choose_box(at, box)
        steps: list[tuple[Callable[..., int], object]] = []
        if z is not None:
            steps.append((library.oled_layer_set_z, to_int(z, "z")))
        if alpha is not None:
            steps.append((library.oled_layer_set_alpha, to_int(alpha, "alpha")))
        if opaque is not None:
            steps.append((library.oled_layer_set_opaque, to_bool(opaque, "opaque")))
        if keep is not None:
            steps.append((library.oled_layer_set_kept, to_bool(keep, "keep")))
        if duration is not None:
            steps.append((library.oled_layer_set_expiry, to_milliseconds(duration)))
        if page is not None:
            steps.append((library.oled_layer_set_page, to_text(page, "page")))
        if hide is not None:
            steps.append((library.oled_layer_set_visible, not to_bool(hide, "hide")))
        if over is not None:
            if place is None and alpha is None:
                raise ValueError("over needs at, box or alpha")
            steps.append((library.oled_layer_set_transition, to_milliseconds(over, "over")))

        has_settings = bool(steps) or place is not None
        if to_bool(remove, "remove") and has_settings:
            raise ValueError("give remove or settings, not both")
        if to_bool(if_exists, "if_exists") and not remove:
            raise ValueError("if_exists needs remove=True")
        if not remove and not has_settings:
            raise ValueError("give a setting; to draw on another layer, call select_layer()")

        current = self._layer_name
        self.select_layer(current if name is None else name)
        try:
            if place is not None:
                size = place[2:] if at is None else self.layer_box()[2:]
                self._step(library.oled_layer_set_box, to_c_box(place[:2] + size))
            for function, value in steps:
                self._step(function, value)
            if if_exists:  # a frame may always remove a layer that it has made itself
                self._step(library.oled_layer_set_visible, False)
            if remove:
                self._step(library.oled_layer_remove)
        finally:
            self.select_layer(current)

    def layer_restoring(self, on: bool) -> None:
        """Has a layer that expired, or was removed or lost, return as it was when it is drawn on.

        That is with its settings as of this panel's last commit on it. Its duration starts again.
        """
        self._handle.access(liboled().oled_set_layer_restoring, to_bool(on, "on"))

    # Events

    def subscribe(self, events: Event) -> None:
        """Asks for a set of events, in place of the previous set. Event(0) is none."""
        self._handle.call(liboled().oled_subscribe, Event(events).value)
