"""What oledd knows: models, boards, buses, and whether a configuration is good."""

import contextlib
import dataclasses
import functools
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterator, Optional

from . import config
from .machine import attempt, run
from .terminal import signals_delayed

PATIENCE = 30  # seconds, for a small board that is busy


@dataclasses.dataclass(frozen=True)
class Model:
    name: str
    buses: list[str]
    description: str


@dataclasses.dataclass
class Probe:
    devices: dict[str, list[str]]  # by bus: i2c or spi
    panels: list[dict[str, str]]  # the settings of each that answers
    obstacles: list[str]
    advice: dict[str, str]  # by bus, how to enable it
    has_pi_header: bool


@functools.lru_cache(maxsize=None)
def list_models() -> dict[str, Model]:
    heading, *rows = run("oledd", "--list-models").splitlines()
    buses, description = heading.index("BUSES"), heading.index("DESCRIPTION")
    models = [Model(row.split()[0], row[buses:description].split(), row[description:])
              for row in rows]
    return {model.name: model for model in models}


@functools.lru_cache(maxsize=None)
def list_boards() -> dict[str, dict[str, str]]:
    rows = [row.split("\t") for row in run("oledd", "--list-boards").splitlines()]
    return {name: dict(pair.split("=", 1) for pair in pairs) for name, *pairs in rows}


def probe() -> Probe:
    rows = run("oledd", "--list-buses").splitlines()

    def find(kind: str, count: int) -> list[list[str]]:
        return [row.split(" ", count)[1:] for row in rows if row.startswith(f"{kind} ")]

    return Probe(
        devices={bus: [device for device, in find(bus, 1)] for bus in ("i2c", "spi")},
        panels=[{"model": model, "bus": "i2c", "device": device, "address": address}
                for device, address, model in find("panel", 3)],
        obstacles=[reason for _, _, reason in find("untried", 3)],
        advice={bus: text for bus, text in find("advice", 2)},
        has_pi_header=["raspberry-pi"] in find("header", 1))


def check(text: str) -> tuple[Optional[str], list[str]]:
    """Returns the error in this configuration, if it has one, and the warnings."""
    with tempfile.NamedTemporaryFile(prefix="oledd-setup-") as file:
        file.write(config.encode(text))
        file.flush()
        result = attempt("oledd", "--check-config", "--config", file.name)
    place = re.compile(rf"^oledd: |{re.escape(file.name)}[:0-9]* ?")
    messages = [place.sub("", line) for line in result.stderr.splitlines()]
    if result.returncode != 0:
        return messages[-1] if messages else "oledd --check-config failed", []
    return None, messages


class Trial:
    """An oledd of our own, whose socket, layers and wear records are thrown away."""

    def __init__(self, folder: Path, daemon: "subprocess.Popen[bytes]") -> None:
        self.folder, self.daemon = folder, daemon

    def control(self, *words: str) -> "subprocess.CompletedProcess[str]":
        return attempt("oledctl", "--socket", str(self.folder / "socket"), "--panel", "trial",
                       "--timeout", f"{PATIENCE}s", *words)

    def show_card(self) -> Optional[str]:
        """Returns why the card did not reach the panel, if it did not."""
        deadline = time.monotonic() + PATIENCE
        while self.control("status").returncode != 0:
            if self.daemon.poll() is not None or time.monotonic() > deadline:
                return self.read_log() or "oledd does not start"
            time.sleep(0.05)
        for command in ("test", "sync"):
            result = self.control(command)
            if result.returncode != 0:
                return result.stderr.strip().removeprefix("oledctl: ")
        return None

    def read_log(self) -> str:
        return (self.folder / "log").read_text(errors="replace").strip()

    @signals_delayed()
    def stop(self) -> None:
        self.daemon.terminate()
        try:
            self.daemon.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self.daemon.kill()
            self.daemon.wait()


@contextlib.contextmanager
def start_trial(settings: config.Changes) -> Iterator[Trial]:
    # The card must stay lit, whole and still, and go out afterwards.
    steady = {key: "off" for key in ("shift", "night", "dim-after", "sleep-after", "on-stop")}
    with contextlib.ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="oledd-setup-")))
        text = config.edit(f'[daemon]\nsocket = "{folder}/socket"\nstate-dir = "{folder}"\n',
                           "trial", {**settings, **steady, "margin": None})
        (folder / "oledd.conf").write_bytes(config.encode(text))
        with signals_delayed(), open(folder / "log", "wb") as log:
            trial = Trial(folder, subprocess.Popen(
                ["oledd", "--config", folder / "oledd.conf"], stdin=subprocess.DEVNULL,
                stdout=log, stderr=log, start_new_session=True))
            cleanup.callback(trial.stop)
        yield trial
