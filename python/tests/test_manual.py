"""Runs every example in the README, the manual and --help, as it is printed.

To look at what they draw, set $OLED_PICTURES to a folder.
"""

import contextlib
import os
import pathlib
import pty
import re
import shutil
import signal
import subprocess
import sys

import pytest
from PIL import Image, ImageDraw

import documents
from conftest import BUILD, GRAY, LIBRARY, MONO, PATIENCE, SOURCE, eventually, find_obstacle

# An example that matches is not run.
NEEDS = {
    r"\b(sudo|sudoedit|systemctl|docker)\b": "root, systemd or a board",
    r"\bautoreconf\b|/etc/init\.d/": "another system",
    r"^scripts/": "to install packages; CI runs these scripts itself",
}
# Examples find no other programs than these, so that a new one cannot change the machine.
PROGRAMS = ["bash", "cat", "cut", "date", "mktemp", "sed", "seq", "sh", "tr"]
OPTIONAL_PROGRAMS = ["convert", "ffmpeg", "jq"]
STAND_INS = {
    "hostname": "echo 192.168.1.42",
    "journalctl": "echo 'Started oledd.service.'; exec /bin/sleep 600",
    "python3": f'exec {sys.executable} -B "$@"',
    # As long as the daemon needs to start, however loaded the machine is.
    "sleep": "until /bin/sleep 0.1 && oledctl sync 2>/dev/null; do :; done",
}
# Commands for a feature that only this one of the two models has.
ONLY_ON = {r"oledctl (gamma|partial)": GRAY, r"oledctl scroll": MONO}
# These are stopped once they have drawn.
KEEPS_RUNNING = r"^while |^journalctl -f|oledctl (stats|clock|stream|test \S+-scroll)"
DRAWS_NOTHING = r"oledctl (brightness|gamma|layer|partial|press|screenshot|scroll) "
PRINTS = r"oledctl (measure|status|watch)"
OWN_FILE = r'[ "](\w+\.(?:png|jpg|webp|gif|gray|mp4|txt|py))\b'

C_FRAGMENT = """#include <errno.h>
#include <fcntl.h>
#include <oled.h>
#include <poll.h>
#include <stdio.h>

int main(void)
{
    struct oled *oled = oled_new();
    struct oled_style *style = NULL;
    int fd = open("logo.png", O_RDONLY), result = 0;
    double load = 42, value = 42;

    if (oled_connect(oled, NULL, NULL) < 0)
        return 1;
    {
        %s
    }
    return result < 0 || oled_commit(oled) < 0;
}
"""
PYTHON_FRAGMENT = "import time\nimport oledd\npanel = oledd.Panel()\n%s"
# What follows where an example ends by making a luma device.
LUMA_DRAWING = """
from luma.core.render import canvas
device.persist = True
with canvas(device) as draw:
    draw.text((2, 2), "stats.py", fill="white")
"""
LUMA_DEVICE = """
from luma.core.interface.serial import i2c
from luma.oled import device as devices
device = devices.%s(i2c(port=1, address=0x3C), width=%s, height=%s)
"""

ENVIRONMENT = {"LD_LIBRARY_PATH": str(LIBRARY.parent), "PYTHONPATH": str(SOURCE / "python"),
               "LC_ALL": "C.UTF-8"}
# Libtool's wrapper is slow, and needs programs that the examples must not find.
OLEDCTL = BUILD / "oledctl/.libs/oledctl"


def find_examples():
    if find_obstacle():
        return []
    return [*documents.read_documents(SOURCE), *documents.read_help(OLEDCTL, ENVIRONMENT)]


def find_need(example):
    commands = re.sub(r" # .*", "", example.text)
    return next((need for sign, need in NEEDS.items() if re.search(sign, commands)), None)


EXAMPLES = find_examples()
on_both_models = pytest.mark.parametrize("model", [MONO, GRAY])


def for_each(language, start=""):
    examples = [example for example in EXAMPLES if example.language == language
                and example.text.startswith(start) and not find_need(example)]
    return pytest.mark.parametrize("example", examples, ids=[example.place for example in examples])


def draw_ball(size, step):
    picture = Image.new("L", size)
    left = (size[0] - size[1]) // 2 + step % 4
    ImageDraw.Draw(picture).ellipse((left, 0, left + size[1] - 1, size[1] - 1), fill=255)
    return picture


def make_file(path, model):
    """Makes a file that an example names as the reader's own, to suit this model."""
    controller, width, height = re.split("[-x]", model)
    if path.suffix == ".gif":
        draw_ball((36, 32), 0).save(path, save_all=True, duration=20,
                                    append_images=[draw_ball((36, 32), 1)])
    elif path.suffix == ".gray":
        path.write_bytes(draw_ball((int(width), int(height)), 0).tobytes() * 25 * PATIENCE)
    elif path.suffix == ".mp4":
        subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i",
                        f"color=white:size=64x64:rate=1:duration={PATIENCE}", path], check=True)
    elif path.suffix == ".py":
        path.write_text(LUMA_DEVICE % (controller, width, height) + LUMA_DRAWING)
    elif path.suffix == ".txt":
        path.write_text("text Hello\n")
    else:
        Image.open(SOURCE / "examples/cover.png").convert("RGB").save(path)


class Reader:
    """Someone at a terminal, in a folder that has the files that the examples name."""

    def __init__(self, daemon, panel, example):
        self.daemon, self.panel, self.example = daemon, panel, example
        self.folder = pathlib.Path(daemon.folder)
        self.pictures = 0
        self.install_programs()
        (self.folder / "examples").symlink_to(SOURCE / "examples")
        written_for = re.search(r"--as (\S+)", example.text)
        for name in {"logo.png", *re.findall(OWN_FILE, example.text)}:
            make_file(self.folder / name, written_for[1] if written_for else daemon.model)

    def install_programs(self):
        folder = self.folder / "bin"
        folder.mkdir()
        (folder / "oledctl").symlink_to(OLEDCTL)
        (folder / "oledd").symlink_to(BUILD / "daemon/oledd")
        wanted = [name for name in OPTIONAL_PROGRAMS if re.search(rf"\b{name} ", self.example.text)]
        for name in PROGRAMS + wanted:
            path = shutil.which(name, path=os.defpath)
            if not path:
                pytest.skip(f"{name} is not installed")
            (folder / name).symlink_to(path)
        for name, script in STAND_INS.items():
            (folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (folder / name).chmod(0o755)

    def look(self):
        self.panel.sync()
        return self.panel.screenshot().gray

    def keep_picture(self, picture):
        if folder := os.environ.get("OLED_PICTURES"):
            self.pictures += 1
            name = f"{self.daemon.model} {self.example.place} {self.pictures}.png"
            Image.frombytes("L", (self.panel.width, self.panel.height), picture).save(
                f"{folder}/{name}")

    @contextlib.contextmanager
    def typing(self, command):
        """Starts the command. Afterwards, self.printed and self.warnings hold what it wrote."""
        environment = {**ENVIRONMENT, "PATH": f"{self.folder}/bin", "TMPDIR": str(self.folder),
                       "OLED_SOCKET": self.daemon.socket}
        # Some warnings are given only to a terminal.
        screen, terminal = pty.openpty()
        os.set_blocking(screen, False)
        with open(self.folder / "printed", "w+b") as output, open(screen, "rb", 0) as warnings:
            shell = subprocess.Popen(["/bin/sh", "-ec", command], cwd=self.folder, env=environment,
                                     stdin=subprocess.DEVNULL, stdout=output, stderr=terminal,
                                     start_new_session=True)
            try:
                yield shell
            finally:
                self.warnings = (warnings.read(65536) or b"").decode()
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(shell.pid, signal.SIGKILL)
                shell.wait()
                os.close(terminal)
            output.seek(0)
            self.printed = output.read().decode()

    def run(self, command):
        with self.typing(command) as shell:
            status = shell.wait(PATIENCE)
        if "was built without" in self.warnings:
            pytest.skip(self.warnings.strip())
        return status

    def assert_runs(self, command):
        assert (self.run(command), self.warnings) == (0, ""), command

    def assert_draws(self, command):
        """Returns the picture."""
        before = picture = self.look()

        def has_drawn():
            nonlocal picture
            picture = self.look()
            return any(picture) and picture != before

        if re.search(KEEPS_RUNNING, command, re.M):
            with self.typing(command) as shell:
                eventually(lambda: has_drawn() or shell.poll() is not None)
                assert shell.poll() is None, f"{command} has ended"
            assert self.warnings == "", command
            # Its layer goes with it.
            eventually(lambda: all(layer["kept"] or layer["name"] == "main"
                                   for layer in self.panel.layers()))
        else:
            self.assert_runs(command)
            assert has_drawn(), f"{command} draws nothing"
        self.keep_picture(picture)
        return picture

    def assert_lets_choose(self, command):
        with self.typing(command) as shell:
            eventually(lambda: any(layer["name"] in (".menu", ".adjust")
                                   for layer in self.panel.layers()))
            self.keep_picture(self.look())
            self.panel.press("select")
            assert shell.wait(PATIENCE) == 0, command
        assert self.warnings == "" and (self.printed or any(self.look())), command

    def assert_hears_keys(self, command):
        def has_answered():
            self.panel.press("select")
            return (self.folder / "printed").stat().st_size or any(self.look())

        with self.typing(command):
            eventually(has_answered)
        assert self.warnings == "", command


def split_commands(text):
    """Lines that pass variables on, start jobs, or make up a loop or pipeline, stay together."""
    if text.endswith("&\n"):
        return [text + "wait"]
    if re.search(r"^\w+=|<<", text, re.M):
        return [text]
    commands = [""]
    for line in text.splitlines(keepends=True):
        commands[-1] += line
        check = subprocess.run(["/bin/sh", "-nc", commands[-1]], stderr=subprocess.DEVNULL)
        if check.returncode == 0 and not line.endswith("\\\n"):
            commands.append("")
    return [command for command in commands if command.strip()]


@pytest.fixture
def reader(daemon, panel, example):
    return Reader(daemon, panel, example)


@on_both_models
@for_each("sh")
def test_shell(reader, example, model):
    for command in split_commands(example.text):
        if any(re.search(sign, command) and model != only for sign, only in ONLY_ON.items()):
            assert reader.run(command) == 1, command
            assert re.search("cannot|has no|lacks", reader.warnings), reader.warnings
        elif "oledd --virtual" in command:
            assert reader.run(command) == 0, reader.warnings
            assert not re.search("warning|error|oledctl", reader.warnings), reader.warnings
            assert re.search("[▀▄█⠁-⣿]", reader.printed)
        elif command.startswith("oledctl heal"):
            reader.assert_runs("oledctl circle 32,32 20 --fill")
            eventually(lambda: any(reader.panel.wear_map().gray))
            reader.assert_draws(command)
        elif "oledctl menu" in command or "oledctl adjust" in command:
            reader.assert_lets_choose(command)
        elif command.startswith("oledctl keys"):
            reader.assert_hears_keys(command)
        elif command.startswith("oledctl page"):
            reader.assert_runs("oledctl layer a --page system; oledctl layer b --page time")
            reader.assert_runs(command)
        elif re.match(DRAWS_NOTHING, command):
            reader.assert_runs(command)
        elif re.match(PRINTS, command):
            reader.assert_runs(command)
            assert reader.printed.strip() not in ("", "null"), command
        else:
            reader.assert_draws(command)


@on_both_models
@for_each("python")
def test_python(reader, example):
    program = example.text if "import " in example.text else PYTHON_FRAGMENT % example.text
    if program.splitlines()[-1].startswith("device ="):
        program += LUMA_DRAWING
    (reader.folder / "example.py").write_text(program)
    reader.assert_draws("python3 example.py")


@on_both_models
@for_each("c")
def test_c(reader, example):
    program = example.text if "main(" in example.text else C_FRAGMENT % example.text
    subprocess.run(["cc", "-Wall", "-Wno-unused-variable", "-Werror", f"-I{SOURCE}/libclient",
                    "-xc", "-", "-o", reader.folder / "example", f"-L{LIBRARY.parent}", "-loled"],
                   input=program, text=True, check=True)
    reader.assert_draws("./example")


@for_each("ini", start="[panel")
def test_configuration(example, tmp_path):
    (tmp_path / "oledd.conf").write_text(example.text)
    check = subprocess.run([BUILD / "daemon/oledd", "--check-config", "--config", "oledd.conf"],
                           cwd=tmp_path, capture_output=True, text=True, check=False)
    if "was built without" in check.stderr:
        pytest.skip(check.stderr.strip())
    assert check.returncode == 0, check.stderr


def test_each_kind_of_document_gives_examples():
    places = " ".join(example.place for example in EXAMPLES)
    for document in ("README.md", "python.md", "oledctl.1", "liboled.3", "text --help"):
        assert document in places


def find_example(part):
    return [example for example in EXAMPLES if part in example.text][:1]


@on_both_models
@pytest.mark.parametrize("example", find_example("--layer volume"), ids=["README"])
def test_nothing_shows_through_the_volume_bar(reader, example):
    reader.assert_runs("oledctl rect --fill")
    for command in split_commands(example.text):
        if "volume" in command and "--remove" not in command:
            reader.assert_runs(command)
    picture = Image.frombytes("L", (reader.panel.width, reader.panel.height), reader.look())
    assert picture.crop((100, 59, 120, 61)).getextrema()[1] < 128


@pytest.mark.parametrize("model", [MONO, GRAY, "ssd1306-96x16", "sh1107-128x128"])
@pytest.mark.parametrize("example", find_example("film.mp4"), ids=["ffmpeg"])
def test_a_square_film_is_square_on_any_panel(reader, example):
    width, height = reader.panel.width, reader.panel.height
    picture = Image.frombytes("L", (width, height), reader.assert_draws(example.text))
    assert picture.getbbox() == ((width - height) // 2, 0, (width + height) // 2, height)
