"""Real servers for the sources of `oledctl show`, each with its own folder and address."""

import getpass
import http.server
import os
import pathlib
import shutil
import signal
import socket
import struct
import subprocess
import threading

import pytest
from conftest import BUILD, PATIENCE, eventually

OLEDCTL = BUILD / "oledctl/oledctl"
LOOPBACK = "127.0.0.1"


def find_program(name):
    path = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")
    return path or pytest.skip(f"{name} is not installed")


def require_library(name):
    if f"#define HAVE_{name.upper()} 1" not in (BUILD / "config.h").read_text():
        pytest.skip(f"built without the library {name}")


def find_free_port():
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]


class Server:
    process = None

    def run(self, command, family, address):
        def listens():
            assert self.process.poll() is None, f"{command[0]} has exited"
            with socket.socket(family) as probe:
                return probe.connect_ex(address) == 0

        self.process = subprocess.Popen(command, env={}, stdin=subprocess.DEVNULL)
        eventually(listens)

    def end(self, how=signal.SIGKILL):
        if self.process:
            self.process.send_signal(how)
            self.process.wait(PATIENCE)

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)


class Broker(Server):
    def __init__(self, folder):
        require_library("mosquitto")
        self.folder, self.port = pathlib.Path(folder), find_free_port()
        self.source = f"mqtt --host {LOOPBACK} --port {self.port}"
        self.settings, self.login = ["allow_anonymous true"], []

    def require_password(self, user, password):
        subprocess.run([find_program("mosquitto_passwd"), "-c", "-b", self.folder / "users", user,
                        password], check=True)
        self.settings = [f"password_file {self.folder}/users"]
        self.login = ["-u", user, "-P", password]

    def make_certificate(self, name, address=LOOPBACK):
        path = self.folder / f"{name}.pem"
        subprocess.run([find_program("openssl"), "req", "-x509", "-nodes", "-newkey", "ec",
                        "-pkeyopt", "ec_paramgen_curve:P-256", "-subj", f"/CN={name}", "-addext",
                        f"subjectAltName=IP:{address}", "-keyout", f"{path}.key", "-out", path],
                       check=True, capture_output=True)
        return path

    def require_tls(self, certificate):
        self.settings += [f"certfile {certificate}", f"keyfile {certificate}.key"]
        self.login += ["--cafile", certificate]

    def start(self):
        path = self.folder / "mosquitto.conf"
        path.write_text("\n".join([f"user {getpass.getuser()}", "log_dest none",
                                   f"listener {self.port} {LOOPBACK}", *self.settings, ""]))
        self.run([find_program("mosquitto"), "-c", path], socket.AF_INET, (LOOPBACK, self.port))

    def publish(self, topic, payload, retain=True):
        subprocess.run([find_program("mosquitto_pub"), "-h", LOOPBACK, "-p", str(self.port),
                        *self.login, "-q", "1", "-t", topic, "-s" if payload else "-n",
                        *(["-r"] if retain else [])],
                       input=payload, text=True, check=True, timeout=PATIENCE)


def checksum(data, polynomial, bits):
    value = 0
    for byte in data:
        value ^= byte << bits - 8
        for _ in range(8):
            value = value << 1 ^ (polynomial if value >> bits - 1 else 0)
    return value.to_bytes(bits // 8, "big")


def make_flac(seconds=60, picture=None, **tags):
    """Silence at 16 bits and 48 kHz, in frames that each hold one value."""
    def counted(data, order):
        return struct.pack(f"{order}I", len(data)) + data

    rate, block = 48000, 4800
    count = seconds * rate // block
    details = rate << 44 | 15 << 36 | count * block
    comments = [counted(f"{key}={text}".encode(), "<") for key, text in tags.items()]
    blocks = [(0, struct.pack(">HH6xQ16x", block, block, details)),
              (4, struct.pack("<II", 0, len(comments)) + b"".join(comments))]
    if picture:
        blocks.append((6, struct.pack(">I", 3) + counted(b"image/png", ">") + bytes(20)
                       + counted(picture, ">")))
    data = b"fLaC"
    for kind, body in blocks:
        data += bytes([kind | (kind == blocks[-1][0]) << 7]) + len(body).to_bytes(3, "big") + body
    for number in range(count):
        frame = b"\xff\xf8\x7a\x08" + chr(number).encode() + struct.pack(">H", block - 1)
        frame += checksum(frame, 0x107, 8) + bytes(3)
        data += frame + checksum(frame, 0x18005, 16)
    return data


class Mpd(Server):
    def __init__(self, folder):
        require_library("mpdclient")
        self.folder = pathlib.Path(folder)
        self.music, self.fifo = self.folder / "music", self.folder / "mpd.fifo"
        self.socket = self.host = f"{folder}/mpd.socket"
        self.settings = []
        self.music.mkdir()

    def require_password(self, password):
        self.settings.append(f'password "{password}@read,add,control,admin"')
        self.host = f"{password}@{self.socket}"

    def add_fifo(self):
        self.settings += ["audio_output {", 'type "fifo"', 'name "fifo"', f'path "{self.fifo}"',
                          'format "44100:16:2"', "}"]

    def start(self):
        path = self.folder / "mpd.conf"
        path.write_text("\n".join([
            f'music_directory "{self.music}"', f'db_file "{self.folder}/database"',
            f'bind_to_address "{self.socket}"', 'zeroconf_enabled "no"', "audio_output {",
            'type "null"', 'name "null"', 'mixer_type "software"', "}", *self.settings, ""]))
        self.run([find_program("mpd"), "--no-daemon", "--stderr", path], socket.AF_UNIX,
                 self.socket)

    def mpc(self, *words):
        return subprocess.run([find_program("mpc"), *words], env={"MPD_HOST": self.host}, text=True,
                              stdout=subprocess.PIPE, check=True, timeout=PATIENCE).stdout

    def add(self, name, **song):
        path = self.music / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(make_flac(**song))
        self.mpc("update", "--wait")
        self.mpc("add", name)

    def play(self, name, **song):
        self.add(name, **song)
        self.mpc("play", str(len(self.mpc("playlist").splitlines())))


class Radio(http.server.ThreadingHTTPServer):
    """A station that has a name, and at /titled also names its song."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            interval, note = 256, b"StreamTitle='Low Tide - Harbour';".ljust(48, b"\0")
            sound = bytearray(make_flac())
            sound[22:26] = bytes(4)  # of unknown length
            self.send_response(200)
            self.send_header("Content-Type", "audio/flac")
            self.send_header("icy-name", "Radio Phosphor")
            if self.path == "/titled":
                self.send_header("icy-metaint", str(interval))
                sound = (b"\3" + note).join(sound[at:at + interval]
                                            for at in range(0, len(sound), interval))
            self.end_headers()
            self.wfile.write(sound)

    def __init__(self):
        super().__init__((LOOPBACK, 0), self.Handler)
        self.url = f"http://{LOOPBACK}:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class Show:
    """A running `oledctl show`, with the values that it has printed and its warnings."""

    def __init__(self, *words, **environment):
        self.values, self.changes, self.warnings = {}, [], []
        self.process = subprocess.Popen(
            [OLEDCTL, "show", *words], env={**os.environ, **environment}, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.readers = [threading.Thread(target=self.read_values),
                        threading.Thread(target=self.warnings.extend, args=[self.process.stderr])]
        for reader in self.readers:
            reader.start()

    def read_values(self):
        for line in self.process.stdout:
            name, _, text = line.rstrip("\n").partition("=")
            self.changes.append((name, text))
            self.values[name] = text

    def reaches(self, values):
        try:
            eventually(lambda: all(self.values.get(name, "") == values[name] for name in values))
        except AssertionError:
            pytest.fail(f"{self.values} never had {values}; {self.warnings}")

    def warns(self, words):
        try:
            eventually(lambda: any(words in warning for warning in self.warnings))
        except AssertionError:
            pytest.fail(f"{self.warnings} never had '{words}'")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        self.process.terminate()
        with self.process:
            status = self.process.wait(PATIENCE)
            for reader in self.readers:
                reader.join()
        assert failure or status == 0, self.warnings


def watch(*sources):
    return Show("--values", *(f"--source={source}" for source in sources))
