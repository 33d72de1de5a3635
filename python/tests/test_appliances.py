"""The player of examples/, with a stand-in for the program that it controls."""

import contextlib
import os
import pathlib
import signal
import subprocess
import sys

import pytest
from conftest import BUILD, GRAY, LIBRARY, MONO, SMALLEST, SOURCE, eventually

pytestmark = pytest.mark.parametrize("model", [GRAY, MONO, SMALLEST])

MPC = r"""case $1 in
status) printf 'A - One\n[playing] #1/3   0:01/3:00 (0%%)\nvolume: %s%%   repeat: off\n' \
    "$((50 + 5 * $(grep -c 'volume +' calls)))" ;;
current) echo 'A - One' ;;
playlist) printf 'A - One\nB - Two\nC - Three\n' ;;
*) echo "$*" >>calls ;;
esac"""


@contextlib.contextmanager
def running(daemon, command, **stand_ins):
    """Yields a function that returns the lines that the stand-ins have added to "calls"."""
    folder = pathlib.Path(daemon.folder)
    (folder / "calls").touch()
    for name, script in stand_ins.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{folder}:{BUILD}/oledctl/.libs:{os.defpath}",
                   "LD_LIBRARY_PATH": str(LIBRARY.parent), "PYTHONPATH": str(SOURCE / "python")}
    with subprocess.Popen(command, cwd=folder, env=environment, start_new_session=True,
                          stderr=subprocess.PIPE, text=True) as program:
        try:
            yield lambda: (folder / "calls").read_text().splitlines()
        finally:
            os.killpg(program.pid, signal.SIGKILL)
        assert program.stderr.read() == ""


def has_layer(panel, name):
    return any(layer["name"].startswith(name) for layer in panel.layers())


def test_the_player_obeys_its_knob(daemon, panel):
    with running(daemon, [sys.executable, "-B", SOURCE / "examples/player.py"], mpc=MPC) as calls:
        eventually(lambda: any(daemon.look()))
        quiet = daemon.look()
        for key in ("down", "down", "up", "select"):
            panel.press(key)
        eventually(lambda: calls() == ["volume +5", "volume +5", "volume -5", "toggle"])
        eventually(lambda: sum(daemon.look()) > sum(quiet))
        panel.press("select", hold=True)
        for key in ("down", "down", "select"):
            panel.press(key)
        eventually(lambda: calls()[-1] == "play 3")
