"""Questions and answers, and the ways in which a conversation ends early."""

import contextlib
import os
import re
import signal
import sys
import textwrap
from typing import Callable, Iterator, Optional, Sequence, TypeVar

Value = TypeVar("Value")
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)


class Failure(Exception):
    """Ends the run. Its text names the cause and the remedy."""


class NoPicture(Failure):
    """A failure that deserves a report."""


class Cancelled(BaseException):
    """The person has left, and everything is put back."""

    def __init__(self, reason: str, status: int = 1) -> None:
        super().__init__(reason)
        self.status = status


def catch_signals() -> None:
    def cancel(number: int, _frame: object) -> None:
        ignore_signals()
        raise Cancelled("interrupted", 128 + number)

    for number in SIGNALS:
        signal.signal(number, cancel)


def ignore_signals() -> None:
    """For the last steps, whether they save or put back, which must not stop halfway."""
    for number in SIGNALS:
        # Programs that are started later would inherit SIG_IGN.
        signal.signal(number, lambda _number, _frame: None)


@contextlib.contextmanager
def signals_delayed() -> Iterator[None]:
    arrived: list[int] = []
    handlers = {number: signal.signal(number, lambda number, _frame: arrived.append(number))
                for number in SIGNALS}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if arrived:
            signal.raise_signal(arrived[0])


def write(text: str) -> None:
    """To standard error, which leaves standard output to --print. The terminal may be gone."""
    printable = "".join(letter if letter.isprintable() or letter == "\n" else "?"
                        for letter in text)
    with contextlib.suppress(OSError):
        os.write(sys.stderr.fileno(), printable.encode())


def say(text: str = "") -> None:
    """Wraps prose. An indented line is a command or a listing, and stays whole."""
    for line in text.split("\n"):
        if not line.startswith(" "):
            line = textwrap.fill(line, 79, break_long_words=False, break_on_hyphens=False,
                                 subsequent_indent="  " if line.startswith("- ") else "")
        write(line + "\n")


class Person:
    """Answers questions. If nobody is there, each gets its default."""

    def __init__(self, is_there: bool) -> None:
        self.is_there = is_there

    def read(self, prompt: str) -> str:
        write(f"{prompt}: ")
        if not self.is_there:
            write("\n")
            return ""
        try:
            line = sys.stdin.buffer.readline()
        except OSError:
            line = b""
        if not line:
            # A hang-up brings a signal as well.
            ignore_signals()
            raise Cancelled("the input ended before the last answer")
        return line.decode(errors="replace").strip()

    def ask(self, question: str, default: str,
            find_fault: Callable[[str], Optional[str]]) -> str:
        """Asks until `find_fault` has nothing against the answer."""
        while True:
            answer = self.read(f"{question} [{default}]" if default else question) or default
            fault = find_fault(answer)
            if not fault:
                return answer
            if not self.is_there:
                raise Failure(f'"{question}" needs an answer; run this without --yes or --print')
            say(fault)

    def confirm(self, question: str, default: bool) -> bool:
        answer = self.ask(
            question, "yes" if default else "no",
            lambda text: None if text.lower() in ("y", "yes", "n", "no") else "Type yes or no.")
        return answer.lower().startswith("y")

    def choose(self, question: str, choices: Sequence[tuple[str, Value]],
               default: Optional[int] = 0) -> Value:
        """Takes a number, or words that only one of the labels has."""
        labels = [label.lower() for label, _ in choices]

        def find(text: str) -> list[int]:
            text = text.lower().rstrip(".)")
            if text.isdecimal():
                return [index for index in range(len(labels)) if str(index + 1) == text]
            return [index for index, label in enumerate(labels)
                    if len(text) > 1 and re.search(rf"(?<!\w){re.escape(text)}(?!\w)", label)]

        say(f"\n{question}")
        for number, (label, _) in enumerate(choices, 1):
            say(f" {number:2}) {label}")
        advice = f"Type a number from 1 to {len(choices)}."
        answer = self.ask("Number", "" if default is None else str(default + 1),
                          lambda text: None if len(find(text)) == 1 else advice)
        return choices[find(answer)[0]][1]
