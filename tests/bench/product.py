"""Runs oledd and oledctl from the build folder, and reads what they use from /proc."""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

import liboled
from report import require

OLEDCTL = "oledctl/.libs/oledctl"
# On the lines of tests/support/receiver.h.
POWER = ["reset=bench:25", "vdd-enable=bench:22", "vcc-enable=bench:23"]
WIRINGS: dict[str, list[str]] = {
    "spi4": ["device=/dev/spidev0.0", "speed=8MHz", "dc=bench:24", *POWER],
    "i2c": ["device=/dev/i2c-1", *POWER],
    "virtual": [],
}


class Panel(NamedTuple):
    model: str
    bus: str

    def __str__(self) -> str:
        return f"{self.model.split('-')[0].upper()}, {self.bus.rstrip('4').upper()}"


GRAY_SPI = Panel("ssd1322-256x64", "spi4")
MONO_I2C = Panel("ssd1306-128x64", "i2c")
MONO_SPI = Panel("ssd1306-128x64", "spi4")
PANELS = (GRAY_SPI, MONO_I2C, MONO_SPI)


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: float


def measure(command: list[str], stdin: Path = Path(os.devnull),
            env: dict[str, str] | None = None, fails_with: str = "") -> Usage:
    with stdin.open("rb") as file:
        run = subprocess.run(["tests/bench/stopwatch", *command], stdin=file, env=env,
                             capture_output=True, text=True, check=False)
    require(bool(run.returncode) == bool(fails_with) and fails_with in run.stderr,
            f"{' '.join(command)} ends with {run.returncode}: {run.stderr}")
    seconds, cpu_seconds, kibibytes = map(float, run.stdout.split()[-3:])
    return Usage(seconds, cpu_seconds, kibibytes * 1024)


class Daemon:
    """The real oledd on a virtual panel, or the one with board.c on any other bus."""

    def __init__(self, panel: Panel, *settings: str, records: bool = False,
                 real_time: bool = False, wrapper: Sequence[str] = ()) -> None:
        self.temporary = tempfile.TemporaryDirectory(prefix="oledd-bench-")
        self.folder = Path(self.temporary.name)
        self.socket, self.record = self.folder / "socket", self.folder / "record"
        self.env = dict(os.environ, OLED_SOCKET=str(self.socket),
                        LD_LIBRARY_PATH=str(liboled.FOLDER))
        if records:
            self.record.touch()
            self.env["BENCH_RECORD"] = str(self.record)
        self.button = self.folder / "button"
        os.mkfifo(self.button)
        self.env["BENCH_BUTTON"] = str(self.button)
        if real_time:
            self.env["BENCH_REAL_TIME"] = "1"
        config = self.folder / "oledd.conf"
        lines = ["[daemon]", f"socket={self.socket}", f"state-dir={self.folder}", "[panel main]",
                 f"model={panel.model}", f"bus={panel.bus}", *WIRINGS[panel.bus], *settings]
        config.write_text("\n".join(lines))
        program = "daemon/oledd" if panel.bus == "virtual" else "tests/bench/oledd"
        with (self.folder / "log").open("wb") as log:
            self.process = subprocess.Popen([*wrapper, program, "--config", str(config)],
                                            env=self.env, stderr=log)
        self.proc = Path(f"/proc/{self.process.pid}")

    def __enter__(self) -> Self:
        try:
            while "listening" not in self.log():
                require(self.process.poll() is None, "oledd does not start")
                time.sleep(0.005)
            with self.connect() as client:
                client.sync()
        except BaseException as failure:
            self.__exit__(failure)
            raise
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self.process.terminate()
        status, log = self.process.wait(), self.log()
        self.temporary.cleanup()
        if failure or status:
            print(log)
        require(status == 0, f"oledd ends with {status}")

    def log(self) -> str:
        return (self.folder / "log").read_text()

    def connect(self) -> liboled.Client:
        return liboled.Client(self.socket)

    def oledctl(self, *words: str, stdin: Path = Path(os.devnull), fails_with: str = "") -> Usage:
        return measure([OLEDCTL, *words], stdin, self.env, fails_with)

    def cap(self, data_bytes: int, cpu_seconds: int) -> None:
        resource.prlimit(self.process.pid, resource.RLIMIT_DATA, (data_bytes, data_bytes))
        resource.prlimit(self.process.pid, resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))

    def cpu_seconds(self) -> float:
        return cpu_seconds_of(self.process.pid)

    def wake_ups(self) -> int:
        return sum(read_status(task, "voluntary_ctxt_switches")
                   for task in (self.proc / "task").iterdir())

    def descriptors(self) -> int:
        return len(os.listdir(self.proc / "fd"))

    def memory(self, key: str = "VmRSS") -> int:
        return read_status(self.proc, key) * 1024

    def peak_memory(self) -> int:
        return self.memory("VmHWM")


def cpu_seconds_of(pid: int) -> float:
    # The process's clock, as clock_getcpuclockid() makes it. It counts ended threads too.
    return time.clock_gettime(~pid << 3 | 2)


def read_status(task: Path, key: str) -> int:
    return int((task / "status").read_text().split(f"\n{key}:")[1].split()[0])
