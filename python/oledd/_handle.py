"""A struct oled that threads, signal handlers and forked children may share."""

from __future__ import annotations

import errno
import gc
import itertools
import math
import os
import select
import threading
import weakref
from typing import Any, Callable

from ._arguments import from_text
from ._library import Error, Owned, liboled

ENDS_FRAME = ("oled_check", "oled_commit", "oled_sync")
# A thread that keeps a lock for longer is waiting for the daemon, and so not changing the struct.
FORK_PATIENCE_SECONDS = 0.1


class Call:
    """A call of liboled, which is repeated while it gives -EINTR so that signal handlers can run.

    A handler may start between any two lines. If it uses the struct, it first finishes this call,
    whose answer would otherwise be given up.
    """

    def __init__(self, function: Callable[..., int], arguments: tuple[object, ...],
                 repeats: bool) -> None:
        self.function = function
        self.repeats = repeats
        self.to_do = [arguments]  # emptied once the call has ended
        self.results: list[int] = []
        self.errors: list[Error] = []

    def has_ended(self) -> bool:
        return bool(self.results) and not (self.repeats and self.results[-1] == -errno.EINTR)


class Handle:
    def __init__(self) -> None:
        self._oled: Owned | None = Owned(liboled().oled_new(), liboled().oled_free)
        liboled().oled_set_interruptible(self._oled, True)
        self._kept_events = 0
        self._reset_threads()
        _handles.add(weakref.ref(self, _handles.discard))

    def _reset_threads(self) -> None:
        self.lock = threading.RLock()
        self._call: Call | None = None
        self._close_pipe: list[Owned] = []  # wakes wait()

    @property
    def closed(self) -> bool:
        # The destructors of a garbage cycle run in any order, and another may still call this.
        return self._oled is None or gc.is_finalized(self._oled)

    def close(self) -> None:
        """Does not wait. A call that is under way keeps the struct for up to 0.1 s."""
        self._oled = self._call = None
        pipe, self._close_pipe = self._close_pipe, []
        if pipe:
            os.write(pipe[1].value, b"x")

    def _get_struct(self) -> Owned:
        """Keep the result in no variable: a traceback would hold the connection open."""
        oled = self._oled
        if oled is None or self.closed:
            raise Error(errno.EBADF, "the panel is closed; open a new oledd.Panel")
        return oled

    def access(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Calls a getter or setter, which takes the struct first and leaves the daemon alone."""
        with self.lock:
            return function(self._get_struct(), *arguments)

    def call(self, function: Callable[..., int], *arguments: object, repeats: bool = True) -> int:
        """Calls a function that takes the struct first, and raises its negative errno."""
        with self.lock:
            interrupted = self._call
            if interrupted:
                self._finish(interrupted)
            call = Call(function, (self._get_struct(), *arguments), repeats)
            try:
                self._call = call
                self._finish(call)
            finally:
                self._call = interrupted
                if call.to_do:
                    call.to_do.clear()
                    self._give_up_waiting()
        if call.errors:
            raise call.errors.pop(0)
        return call.results[-1]

    def defer(self, function: Callable[..., int], *arguments: object) -> None:
        """Has the next call make this one first, and ignore its result."""
        with self.lock:
            if not self.closed:
                self._call = Call(function, (self._get_struct(), *arguments), repeats=True)

    def _finish(self, call: Call) -> None:
        while call.to_do and not call.has_ended():
            self._get_struct()  # another thread may have closed it
            # This stays in C, so no handler can start between the call and noting its result.
            call.results.extend(itertools.starmap(call.function, call.to_do))
        if call.to_do and call.results[-1] < 0:
            error = Error(-call.results[-1], self.describe_error().strerror)
            if call.function.__name__ in ENDS_FRAME:
                error.step = self.access(liboled().oled_get_failed_step)
            call.errors.append(error)
        call.to_do.clear()

    def _give_up_waiting(self) -> None:
        if not self.closed:
            self._kept_events |= max(self.access(liboled().oled_dispatch), 0)

    def describe_error(self) -> Error:
        """The last failure."""
        return Error(-self.access(liboled().oled_get_error_code),
                     from_text(self.access(liboled().oled_error)))

    def dispatch(self) -> int:
        """The set of enum oled_event since the last call."""
        with self.lock:
            events = self.call(liboled().oled_dispatch)
            kept, self._kept_events = self._kept_events, 0
            return events | kept

    def fileno(self) -> int:
        descriptor: int = self.access(liboled().oled_get_fd)
        if descriptor < 0:
            self.dispatch()  # raises the reason
            raise Error(errno.ENOTCONN, "the panel is still reconnecting")
        return descriptor

    def wait(self, seconds: float = math.inf) -> None:
        """Waits until dispatch() has work, the handle is closed, or the time is up."""
        poller = select.poll()
        with self.lock:
            pipe = self._close_pipe or [Owned(end, os.close) for end in os.pipe()]
            self._close_pipe = pipe
            poller.register(pipe[0].value, select.POLLIN)
            poller.register(self.fileno(), select.POLLIN)
        poller.poll(None if math.isinf(seconds) else seconds * 1000)


_handles: set[weakref.ref[Handle]] = set()
_locked_for_fork = threading.local()


def _list_handles() -> list[Handle]:
    return [handle for reference in list(_handles) if (handle := reference())]


def _lock_handles() -> None:
    """Keeps a child from inheriting a struct that another thread is halfway through changing."""
    _locked_for_fork.locks = [handle.lock for handle in _list_handles()
                              if handle.lock.acquire(timeout=FORK_PATIENCE_SECONDS)]


def _unlock_handles() -> None:
    for lock in _locked_for_fork.locks:
        lock.release()


def _reset_handles() -> None:
    for handle in _list_handles():
        handle._reset_threads()


os.register_at_fork(before=_lock_handles, after_in_parent=_unlock_handles,
                    after_in_child=_reset_handles)
