"""A daemon, a library and clients, each from a release (OLD) or from the tree (NEW)."""

import dataclasses
import io
import os
import pathlib
import signal
import subprocess
import sys
import time

import PIL.Image

SOURCE = pathlib.Path(__file__).resolve().parents[2]
OLD_SOURCE = SOURCE / os.environ["OLED_OLD_SOURCE"]
RELEASE = os.environ["OLED_RELEASE"]
BUILDS = {"old": OLD_SOURCE / "_build", "new": SOURCE / os.environ["OLED_BUILD"]}
OLD, NEW = BUILDS
MONO, GRAY = "ssd1306-128x64", "ssd1322-256x64"
PATIENCE = 30  # seconds, for a loaded machine


def library_folder(version):
    return BUILDS[version] / "libclient/.libs"


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)


@dataclasses.dataclass
class Picture:
    size: tuple
    gray: bytes = dataclasses.field(repr=False)

    @classmethod
    def from_png(cls, png):
        image = PIL.Image.open(io.BytesIO(png))
        return cls(image.size, image.convert("L").tobytes())

    def is_blank(self):
        return not any(self.gray)


class System:
    """Commands are lines of shell. They run in the folder, which also holds the daemon's state."""

    def __init__(self, folder):
        self.folder = pathlib.Path(folder)
        self.socket = self.folder / "socket"
        self.daemon = None
        self.background = []
        self.use_clients(OLD, OLD)

    def use_clients(self, oledctl, library):
        """The Python package is of the same version as oledctl."""
        # The programs in .libs are the real ones; libtool's wrappers would choose the library.
        self.environment = {
            **os.environ,
            "PATH": f"{BUILDS[oledctl]}/oledctl/.libs:{os.environ['PATH']}",
            "LD_LIBRARY_PATH": str(library_folder(library)),
            "OLED_SOCKET": str(self.socket),
            "PYTHON": f"{sys.executable} -B",
            "PYTHONPATH": str((OLD_SOURCE if oledctl == OLD else SOURCE) / "python"),
        }

    def start(self, version, *arguments):
        with open(self.folder / "log", "w") as log:
            self.daemon = subprocess.Popen(
                [BUILDS[version] / "daemon/oledd", *arguments, "--set", f"socket={self.socket}",
                 "--set", f"state-dir={self.folder}"], stderr=log)
        eventually(self.answers)

    def start_virtual(self, version, model):
        self.start(version, "--virtual", model, "--set", "shift=off")

    def answers(self):
        assert self.daemon.poll() is None, self.read_log()
        return self.run("oledctl sync").returncode == 0

    def read_log(self):
        return (self.folder / "log").read_text()

    def stop(self):
        daemon, self.daemon = self.daemon, None
        daemon.terminate()
        assert daemon.wait(PATIENCE) == 0, self.read_log()

    def close(self):
        for program in self.background:
            with program:
                if program.poll() is None:
                    os.killpg(program.pid, signal.SIGKILL)
        if self.daemon:
            self.stop()

    def spawn(self, command):
        program = subprocess.Popen(
            ["sh", "-ec", command], cwd=self.folder, env=self.environment, start_new_session=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.background.append(program)
        return program

    def run(self, command):
        program = self.spawn(command)
        output, errors = program.communicate(timeout=PATIENCE)
        return subprocess.CompletedProcess(command, program.returncode, output, errors.decode())

    def output(self, command):
        result = self.run(command)
        assert result.returncode == 0, f"{command}: {result.stderr}"
        return result.stdout

    def look(self, command="oledctl screenshot -"):
        return Picture.from_png(self.output(command))
