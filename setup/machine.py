"""The board's files and programs, and how to take a change back."""

import contextlib
import os
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from .terminal import Failure


def attempt(*command: str) -> "subprocess.CompletedProcess[str]":
    """Runs a program out of the reach of Ctrl-C. One that is missing fails as in a shell."""
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False,
                              encoding="utf-8", errors="replace", start_new_session=True)
    except OSError as error:
        return subprocess.CompletedProcess(command, 127, "", f"{command[0]}: {error.strerror}")


def run(*command: str) -> str:
    result = attempt(*command)
    if result.returncode != 0:
        reason = result.stderr.strip() or f"status {result.returncode}"
        raise Failure(f"`{shlex.join(command)}` failed: {reason}")
    return result.stdout


def write_atomically(path: Path, content: bytes) -> None:
    """Follows a link, and keeps the mode and the owner."""
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor, temporary = tempfile.mkstemp(prefix=f".{path.name}.", dir=path.parent)
    try:
        with open(descriptor, "wb") as file:
            # A boot partition may be FAT, which has neither modes nor owners.
            with contextlib.suppress(PermissionError):
                os.fchmod(descriptor, path.stat().st_mode if path.exists() else 0o644)
                if path.exists():
                    os.fchown(descriptor, path.stat().st_uid, path.stat().st_gid)
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        os.replace(temporary, path)
    finally:
        Path(temporary).unlink(missing_ok=True)


def keep_copy(path: Path) -> Path:
    """Copies to NAME.old, or to NAME.old.2 and so on. No earlier copy is lost."""
    copy, number = Path(f"{path}.old"), 1
    while os.path.lexists(copy):
        number += 1
        copy = Path(f"{path}.old.{number}")
    write_atomically(copy, path.read_bytes())
    return copy


class Machine:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.config = root / "etc/oledd.conf"
        # Unwound only if the person cancels.
        self.undo = contextlib.ExitStack()

    def restore_on_cancel(self, path: Path) -> None:
        if path.exists():
            self.undo.callback(write_atomically, path, path.read_bytes())
        else:
            self.undo.callback(path.unlink, missing_ok=True)

    def find_users(self, device: str) -> Iterator[tuple[str, str]]:
        """The number and command of each process, other than oledd, that has `device` open."""
        for process in self.root.glob("proc/[0-9]*"):
            try:
                opened = {os.readlink(link) for link in (process / "fd").iterdir()}
                words = os.fsdecode((process / "cmdline").read_bytes()).rstrip("\0").split("\0")
            except OSError:
                continue  # it has ended
            if os.path.realpath(device) in opened and Path(words[0]).name != "oledd":
                yield process.name, shlex.join(words)
