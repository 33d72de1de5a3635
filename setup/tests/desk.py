"""A board in a folder, with emulated glass, and someone at a terminal in front of it.

oledd-setup takes the folder for its root, and finds no programs but the stand-ins here.
"""

import fcntl
import functools
import os
import pathlib
import pty
import re
import select
import subprocess
import sys
import tempfile
import termios
import time

from PIL import Image, ImageOps

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = SOURCE / os.environ.get("OLED_BUILD", "_build")
OLEDD = BUILD / "tests/support/oledd-glass"
OLEDCTL = BUILD / "oledctl/.libs/oledctl"
LIBRARY = {"LD_LIBRARY_PATH": str(BUILD / "libclient/.libs")}
PATIENCE = 60  # seconds, for a loaded machine

USUAL_GLASS = "ssd1306 128 64 0 0 pump"
LAUNCHER = ("import pathlib, sys; from setup.main import main; "
            "sys.exit(main(sys.argv[1:], pathlib.Path.cwd()))")
# Each also adds its command line to the file "calls".
STAND_INS = {
    "systemctl": """case $1 in
        list-units) /bin/cat running ;;
        is-enabled) test -e "enabled-$2" ;;
        esac""",
    "raspi-config": """bus=${2#do_}
        echo "dtparam=$bus=$3" >>boot/firmware/config.txt
        if [ "$3" = 1 ]; then /bin/rm -f "$bus"; elif [ ! -e needs-reboot ]; then : >"$bus"; fi""",
    "usermod": ":",
    "id": "echo users",
    "journalctl": "echo 'a line of the journal'",
}


def can_run():
    elf_machine = slice(18, 20)
    return OLEDD.read_bytes()[elf_machine] == pathlib.Path(sys.executable).read_bytes()[elf_machine]


class Desk:
    def __init__(self, root, glass=USUAL_GLASS, bus="i2c", status="0x06", enabled=True):
        self.root, self.glass = root, glass
        self.size = tuple(int(word) for word in glass.split()[1:3])
        self.config = root / "etc/oledd.conf"
        for folder in ("bin", "etc", "tmp", "boot/firmware", "run/systemd/system"):
            (root / folder).mkdir(parents=True)
        for name in ("calls", "running", "boot/firmware/config.txt", *([bus] if enabled else [])):
            (root / name).touch()
        (root / "bin/oledd").symlink_to(OLEDD)
        (root / "bin/oledctl").symlink_to(OLEDCTL)
        for name, script in STAND_INS.items():
            (root / "bin" / name).write_text(f'#!/bin/sh\necho "{name} $*" >>calls\n{script}\n')
            (root / "bin" / name).chmod(0o755)
        self.environment = {
            **LIBRARY, "PATH": str(root / "bin"), "PYTHONPATH": str(SOURCE), "SUDO_USER": "pi",
            "TMPDIR": str(root / "tmp"), "GLASS": glass, "GLASS_BUS": bus, "GLASS_STATUS": status}

    def make_command(self, options):
        return {"args": [sys.executable, "-B", "-c", LAUNCHER, *options], "cwd": self.root,
                "env": self.environment}

    def run(self, *options):
        return subprocess.run(**self.make_command(options), stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, timeout=PATIENCE, check=False)

    def list_changes(self):
        """The calls that would have changed a real system."""
        return [call for call in (self.root / "calls").read_text().splitlines()
                if not re.match(r"id |journalctl |systemctl (list-units|is-enabled)", call)]

    def list_files(self):
        return {path: path.read_bytes() for folder in ("etc", "boot", "var", "tmp")
                for path in (self.root / folder).rglob("*") if path.is_file()}

    def look(self):
        return Image.frombytes("L", self.size, (self.root / "glass").read_bytes())

    def show_card(self, text):
        """Returns the card as it was drawn and as the glass shows it, with this configuration."""
        def control(*words):
            return subprocess.run([OLEDCTL, "--socket", "socket", *words], cwd=self.root,
                                  env=self.environment, capture_output=True, check=False).returncode

        (self.root / "card.conf").write_text(
            f"[daemon]\nsocket = {self.root}/socket\nstate-dir = {self.root}\n{text}")
        with subprocess.Popen([OLEDD, "--config", "card.conf", "--set", "shift=off"],
                              cwd=self.root, env=self.environment) as daemon:
            try:
                while control("status") != 0:
                    assert daemon.poll() is None, "oledd has exited"
                    time.sleep(0.02)
                # On the wrong controller, the picture depends on the frame before it.
                assert control("sync") == 0
                assert control("test") == control("sync") == control("screenshot", "card.png") == 0
                return Image.open(self.root / "card.png").convert("L"), self.look()
            finally:
                daemon.terminate()


@functools.lru_cache(maxsize=None)
def draw_card(height):
    with tempfile.TemporaryDirectory() as folder:
        text = f"[panel]\nmodel = ssd1306-128x{height}\ndevice = /dev/i2c-1\n"
        return Desk(pathlib.Path(folder)).show_card(text)[0]


def list_rows(picture):
    return [picture.crop((0, y, picture.width, y + 1)).tobytes() for y in range(picture.height)]


def describe(picture):
    """What someone who knows the card would say of glass that is 128 pixels wide."""
    card = draw_card(picture.height)
    if not picture.getbbox():
        return "nothing"
    for words, look in (("right:", card), ("upside down", card.rotate(180)),
                        ("mirrored", ImageOps.mirror(card)), ("flipped", ImageOps.flip(card))):
        if picture.tobytes() == look.tobytes():
            return words
    cards = [draw_card(height).rotate(angle) for height in (32, 64) for angle in (0, 180)]
    known_rows = {bytes(picture.width), *(row for each in cards for row in list_rows(each))}
    return "every other row" if known_rows.issuperset(list_rows(picture)) else "noise"


class Talk:
    """oledd-setup in a pseudo-terminal."""

    def __init__(self, desk, *options):
        self.desk, self.transcript, self.answers = desk, "", []
        self.terminal, inside = pty.openpty()
        self.process = subprocess.Popen(
            **desk.make_command(options), stdin=inside, stdout=inside, stderr=inside,
            start_new_session=True, preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(inside)

    def listen(self):
        """Returns what is said up to the next prompt, or to the end."""
        text = ""
        while not text.endswith(": "):
            assert select.select([self.terminal], [], [], PATIENCE)[0], self.transcript + text
            try:
                text += os.read(self.terminal, 4096).decode().replace("\r", "")
            except OSError:
                break
        self.transcript += text
        return text

    def expect(self, question):
        text = self.listen()
        assert question in " ".join(text.split()) and text.endswith(": "), self.transcript
        return text

    def type(self, answer):
        self.answers.append(answer)
        os.write(self.terminal, f"{answer}\n".encode())

    def answer(self, question, answer=""):
        self.expect(question)
        self.type(answer)

    def answer_from_glass(self):
        """Says what the glass shows, until it is right. Returns the complaints."""
        complaints = []
        while len(complaints) < 5:
            menu = self.expect("What do you see?")
            words = describe(self.desk.look())
            self.type(re.search(rf"(\d+)\) {words}", menu, re.I)[1])
            if words == "right:":
                return complaints
            complaints.append(words)
        raise AssertionError(self.transcript)

    def end(self):
        assert not self.listen().endswith(": "), self.transcript
        os.close(self.terminal)
        return self.process.wait(PATIENCE)

    def save(self):
        self.answer("Save, or add")
        assert self.end() == 0, self.transcript
