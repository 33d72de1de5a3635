"""Runs the built oledd on a virtual panel. $OLED_BUILD names the build, as for scripts/build."""

import ctypes
import os
import pathlib
import signal
import subprocess
import sys
import tempfile
import time

import pytest

import oledd

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = SOURCE / os.environ.get("OLED_BUILD", "_build")
LIBRARY = BUILD / "libclient/.libs/liboled.so.0"
MONO, GRAY, SMALLEST = "ssd1306-128x64", "ssd1322-256x64", "p7232-001a"
PATIENCE = 30  # seconds, for a loaded machine


def find_obstacle():
    library = LIBRARY.read_bytes()
    if b"__asan_" in library or b"__tsan_" in library:
        return "Python cannot load a library that was built with a sanitizer"
    elf_machine = slice(18, 20)
    if library[elf_machine] != pathlib.Path(sys.executable).read_bytes()[elf_machine]:
        return "the library was built for another architecture"
    return None


def pytest_collection_modifyitems(items):
    obstacle = find_obstacle()
    if obstacle:
        for item in items:
            item.add_marker(pytest.mark.skip(reason=obstacle))
    else:
        # Once it is loaded, the package gets this library by its name, and no installed one.
        ctypes.CDLL(str(LIBRARY))


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)


class Daemon:
    def __init__(self, folder, model):
        self.folder, self.model = folder, model
        self.socket = f"{folder}/socket"
        self.programs = []
        self.options = []

    def start(self):
        self.process = subprocess.Popen(
            [BUILD / "daemon/oledd", "--virtual", self.model, "--set", f"socket={self.socket}",
             "--set", f"state-dir={self.folder}", "--set", "shift=off", *self.options])
        eventually(self.is_on)

    def is_on(self):
        assert self.process.poll() is None, "oledd has exited"
        try:
            with oledd.Panel(socket=self.socket) as panel:
                return panel.sync() is oledd.State.ON
        except oledd.Error:
            return False

    def stop(self):
        self.process.send_signal(signal.SIGCONT)
        self.process.terminate()
        self.process.wait(PATIENCE)

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)
        os.waitpid(self.process.pid, os.WUNTRACED)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def oledctl(self, *words):
        return subprocess.run([BUILD / "oledctl/oledctl", *words], check=True, text=True,
                              stdout=subprocess.PIPE, timeout=PATIENCE).stdout

    def look(self):
        with oledd.Panel() as panel:
            return panel.screenshot().gray

    def python(self, *arguments):
        """Starts a program that can import the package."""
        paths = {"PYTHONPATH": str(SOURCE / "python"), "LD_LIBRARY_PATH": str(LIBRARY.parent)}
        program = subprocess.Popen(
            [sys.executable, "-Bu", *arguments], env={**os.environ, **paths}, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            # A shell's background job ignores SIGINT, and its children would too.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.programs.append(program)
        return program


@pytest.fixture
def model():
    return MONO


@pytest.fixture
def daemon(model, monkeypatch):
    # pytest's own folders may be too long for a socket's path.
    with tempfile.TemporaryDirectory() as folder:
        daemon = Daemon(folder, model)
        monkeypatch.setenv("OLED_SOCKET", daemon.socket)
        try:
            daemon.start()
            yield daemon
        finally:
            for program in daemon.programs:
                with program:
                    program.kill()
            daemon.stop()


@pytest.fixture
def panel(daemon):
    panel = oledd.Panel()
    yield panel
    panel.close()


@pytest.fixture
def broker():
    from servers import Broker

    with tempfile.TemporaryDirectory() as folder:
        broker = Broker(folder)
        yield broker
        broker.end()


@pytest.fixture
def mpd():
    from servers import Mpd

    with tempfile.TemporaryDirectory() as folder:
        mpd = Mpd(folder)
        yield mpd
        mpd.end()
