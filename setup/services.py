"""oledd's units under systemd."""

import contextlib
from typing import Iterator

from .machine import Machine, attempt, run
from .terminal import Cancelled, Person, say, signals_delayed


def has_systemd(machine: Machine) -> bool:
    return (machine.root / "run/systemd/system").is_dir()


def is_enabled(unit: str) -> bool:
    return attempt("systemctl", "is-enabled", unit).returncode == 0


def list_running() -> list[str]:
    rows = run("systemctl", "list-units", "--plain", "--no-legend", "--full",
               "--state=active,activating", "oledd*.service", "oledd.socket")
    return [row.split()[0] for row in rows.splitlines() if row.strip()]


@contextlib.contextmanager
def oledd_stopped(machine: Machine, person: Person) -> Iterator[None]:
    """Frees the panels. Afterwards oledd runs again, with the screens that stopped with it."""
    running = list_running() if has_systemd(machine) else []
    if "oledd.service" not in running:
        yield
        return
    say("oledd is running. To try the panel, it has to stop until this is done.")
    if not person.confirm("Stop it for now?", True):
        raise Cancelled("the panel cannot be tried while oledd runs")
    try:
        # A client of the socket would start it again.
        with signals_delayed():
            run("systemctl", "stop", "oledd.socket", "oledd.service")
        yield
    finally:
        with signals_delayed():
            run("systemctl", "start", *running)
