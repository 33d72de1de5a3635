"""AsyncPanel, which puts liboled's non-blocking mode into asyncio's event loop."""

from __future__ import annotations

import collections
import errno
import math
from typing import Callable

from ._arguments import Duration, to_deadline
from ._client import Client, Event, State
from ._drawing import MAIN_LAYER
from ._image import Path
from ._keys import Press, take_press
from ._library import Error

SHOWN, ERROR = 32, 64  # the rest of enum oled_event
CONNECTION_EVENTS = Event.CONNECTED | Event.DISCONNECTED
MAX_UNREAD_PRESSES = 64


class AsyncPanel(Client):
    """A connection to a panel for asyncio. Drawing and commit() never wait for the daemon.

    It connects in the background, and again after a loss. Meanwhile drawing raises Error.
    """

    def __init__(self, panel: str | None = None, *, layer: str = MAIN_LAYER,
                 socket: Path | None = None, timeout: Duration | None = None) -> None:
        """As Panel(), but returns at once, with or without a daemon. Needs a running loop."""
        import asyncio  # takes longer than all the rest of the package

        self._loop = asyncio.get_running_loop()
        self._waiters: set[asyncio.Future[None]] = set()
        self._syncs: list[list[State | Error]] = []  # where each running sync() gets its outcome
        self._is_connected = False
        self._refusal: Error | None = None
        self._takes_keys = False
        self._events = Event(0)
        self._presses: collections.deque[Press] = collections.deque(maxlen=MAX_UNREAD_PRESSES)
        self._open(panel, layer, socket, timeout, nonblocking=True)
        self._loop.add_reader(self._handle.fileno(), self._dispatch)

    async def __aenter__(self) -> AsyncPanel:
        return self

    async def __aexit__(self, exception_type: object, exception: object, traceback: object) -> None:
        self._leave_block(exception_type)

    def close(self) -> None:
        """Drops what was not yet sent, and the layers that are not kept. Ends all waits."""
        if not self.closed:
            self._loop.remove_reader(self._handle.fileno())
            super().close()
            self._wake_waiters()

    @property
    def connected(self) -> bool:
        """Whether there was a connection when the event loop last looked."""
        return self._is_connected and not self.closed

    async def wait_connected(self) -> None:
        """Waits for a connection. Raises once if a daemon refuses, as for an unknown panel."""
        await self._wait_until(lambda: self.connected or self._refusal)
        self._raise_refusal()

    async def sync(self) -> State:
        """Commits, and waits until the panel shows the frame (State.ON) or cannot.

        Raises if a frame is dropped or the connection is lost meanwhile.
        """
        self._dispatch()  # what has come so far is about earlier frames
        self.commit()
        outcomes: list[State | Error] = []
        self._syncs.append(outcomes)
        try:
            await self._wait_until(lambda: outcomes)
        finally:
            self._syncs = [other for other in self._syncs if other is not outcomes]
        if isinstance(outcomes[0], Error):
            raise outcomes[0]
        return outcomes[0]

    def subscribe(self, events: Event) -> None:
        """Asks for a set of events, in place of the previous set. Needs no connection."""
        super().subscribe(Event(events) & ~CONNECTION_EVENTS)
        self._takes_keys = Event.KEY in Event(events)
        if not self._takes_keys:
            self._presses.clear()

    async def wait_events(self, timeout: Duration | None = None) -> Event:
        """Waits for the events since the last call; none once the time is up.

        Raises as wait_connected() does.
        """
        await self._wait_until(lambda: self._events or self._presses or self._refusal, timeout)
        self._raise_refusal()
        events, self._events = self._events, Event(0)
        return events | Event.KEY if self._presses else events

    async def read_key(self, timeout: Duration | None = None) -> Press | None:
        """As Panel.read_key(), but goes on waiting through a restart of the daemon."""
        if not self._takes_keys:
            raise Error(errno.EINVAL, "no keys will come; call subscribe(oledd.Event.KEY) first")
        await self._wait_until(lambda: self._presses or self._refusal, timeout)
        self._raise_refusal()
        return self._presses.popleft() if self._presses else None

    def _raise_refusal(self) -> None:
        refusal, self._refusal = self._refusal, None
        if refusal:
            raise refusal

    async def _wait_until(self, is_ready: Callable[[], object],
                          timeout: Duration | None = None) -> None:
        """Takes nothing, so that a task that is cancelled here loses nothing."""
        import asyncio

        deadline = to_deadline(timeout, self._loop.time())
        while True:
            self._handle.fileno()  # raises once it is closed
            seconds_left = deadline - self._loop.time()
            if is_ready() or seconds_left <= 0:
                return
            news = self._loop.create_future()
            self._waiters.add(news)
            try:
                await asyncio.wait([news], timeout=None if math.isinf(deadline) else seconds_left)
            finally:
                self._waiters.discard(news)

    def _wake_waiters(self) -> None:
        while self._waiters and not self._loop.is_closed():
            self._waiters.pop().set_result(None)

    def _dispatch(self) -> None:
        bits = self._handle.dispatch()
        events = Event(bits & ~(SHOWN | ERROR))
        if events & CONNECTION_EVENTS:
            self._note_connection(Event.CONNECTED in events)
        if bits & ERROR:
            self._note_error(self._handle.describe_error(), bool(events & CONNECTION_EVENTS))
        if bits & SHOWN:
            self._end_syncs(self.state)
        while Event.KEY in events and (press := take_press(self._handle)):
            if not (press.repeat and self._presses):  # repeats never queue up
                self._presses.append(press)
        self._events |= events & ~Event.KEY
        if bits:
            self._wake_waiters()

    def _note_connection(self, is_connected: bool) -> None:
        self._is_connected = is_connected
        self._refusal = None
        self._has_uncommitted = False
        self._events &= ~CONNECTION_EVENTS
        self._end_syncs(Error(errno.ECONNRESET, "oledd has restarted; draw the frame again")
                        if is_connected else self._handle.describe_error())

    def _note_error(self, error: Error, connection_changed: bool) -> None:
        if not self._is_connected and not connection_changed:
            self._refusal = error
        elif self._syncs:
            self._end_syncs(error)
        else:
            self._loop.call_exception_handler({"message": f"oledd dropped a frame: {error}"})

    def _end_syncs(self, outcome: State | Error) -> None:
        while self._syncs:
            self._syncs.pop().append(outcome)
