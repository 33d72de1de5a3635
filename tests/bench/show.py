"""`oledctl show`: the cost of one changed value, a flood from a broker, and a screen at rest."""

import contextlib
import getpass
import itertools
import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import instructions
import screen_content as content
import screens
from frames import HAS_LUMA
from instructions import FRAMES, WARM_UP_FRAMES, thousands
from product import GRAY_SPI, MONO_I2C, OLEDCTL, Daemon, Panel, cpu_seconds_of, read_status
from report import megabytes, milliseconds, require, table, target

RATIO_TARGET, MEMORY_TARGET, GROWTH_TARGET = 40, 10 << 20, 12
ROUNDS, TOPICS = 100, 1000
PATIENCE_SECONDS, REST_SECONDS = 120, 5
# The daemon samples wear at most every 0.1 s. Values that come more slowly each pay for that.
QUIET_SECONDS = 0.11
LOOPBACK = "127.0.0.1"
STILL = ("shift=off", "refresh=off", "health-check=off")


def wait_until(condition: Callable[[], object], complaint: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        require(time.monotonic() < deadline, complaint)
        time.sleep(0.02)


def draw_once(panel: Panel, screen: str, values: str) -> bytes:
    with Daemon(Panel(panel.model, "virtual"), *STILL) as daemon, daemon.connect() as client:
        (daemon.folder / "screen").write_text(screen)
        (daemon.folder / "values").write_text(values)
        daemon.oledctl("show", "--once", f"{daemon.folder}/screen", stdin=daemon.folder / "values")
        picture = client.screenshot()
    require(any(picture), f"the screen is blank on {panel}")
    return picture


@contextlib.contextmanager
def showing(daemon: Daemon, screen: str,
            wrapper: Sequence[str] = ()) -> Iterator[subprocess.Popen[bytes]]:
    path = daemon.folder / "screen"
    path.write_text(screen)
    with subprocess.Popen([*wrapper, OLEDCTL, "--timeout", "off", "show", str(path)], bufsize=0,
                          env=daemon.env, stdin=subprocess.PIPE) as show:
        try:
            yield show
        finally:
            show.terminate()
            show.wait()


def write_status_screen(font: str) -> str:
    """The status screen, with a place for the first row's figure."""
    lines = [screens.batch_line(item, font) for item in content.status(0)]
    for row in content.FIRST_FIGURE:
        unit = "%" if lines[row].endswith("%") else ""
        lines[row] = f"{lines[row].rpartition(' ')[0]} {{load}}{unit}"
    return "\n".join(lines) + "\n"


def wait_for_frame(daemon: Daemon, size_before: int) -> None:
    """Watches the bus, since asking the daemon would add to its count."""
    wait_until(lambda: daemon.record.stat().st_size > size_before, "a value is not drawn")
    while (size := daemon.record.stat().st_size) > size_before:
        size_before = size
        time.sleep(QUIET_SECONDS)


def count_oledd(panel: Panel, font: str, count: int) -> tuple[int, int]:
    """In oledctl and in the daemon, from start to exit. Each value gets a frame of its own."""
    screen = write_status_screen(font)
    lines = [f"load={content.changing_percent(frame)}\n" for frame in range(count)]
    expected = draw_once(panel, screen, lines[-1])
    with tempfile.TemporaryDirectory() as folder:
        client_log, daemon_log = Path(folder, "client"), Path(folder, "daemon")
        with (Daemon(panel, *STILL, records=True,
                     wrapper=instructions.counter(daemon_log)) as daemon,
              showing(daemon, screen, instructions.counter(client_log)) as show,
              daemon.connect() as client):
            assert show.stdin
            wait_for_frame(daemon, daemon.record.stat().st_size)
            first = screens.frames_sent(daemon)
            for line in lines:
                size = daemon.record.stat().st_size
                show.stdin.write(line.encode())
                wait_for_frame(daemon, size)
            require(screens.frames_sent(daemon) - first == count, f"frames are lost on {panel}")
            require(client.screenshot() == expected, f"the last frame is wrong on {panel}")
        return instructions.read_count(client_log), instructions.read_count(daemon_log)


def count_luma(panel: Panel, font: str, count: int) -> int:
    command = instructions.Command([*screens.LUMA, *panel, "one-value", font, str(count)])
    return instructions.count_command(command, dict(os.environ, PYTHONHASHSEED="0"))


def run_change() -> None:
    require(shutil.which("valgrind"),
            "counting instructions needs valgrind; run scripts/lib/install-packages bench")
    rows, ratios, counts = [], [], (WARM_UP_FRAMES, WARM_UP_FRAMES + FRAMES)
    for panel, font in itertools.product((GRAY_SPI, MONO_I2C), screens.FONT_OPTIONS):
        runs = [count_oledd(panel, font, count) for count in counts]
        client, daemon = ((long - short) / FRAMES for short, long in zip(*runs))
        luma_cells = ["-", "-"]
        if HAS_LUMA:
            short, long = (count_luma(panel, font, count) for count in counts)
            luma = (long - short) / FRAMES
            ratios.append(luma / (client + daemon))
            luma_cells = [thousands(luma), f"{ratios[-1]:.1f}"]
        rows.append([str(panel), font, thousands(client), thousands(daemon), *luma_cells])
    table("Thousands of instructions for one changed value",
          ["Panel", "Font", "oledctl show", "oledd", "luma.oled", "Ratio"], rows)
    if ratios:
        target(f"a ratio of {RATIO_TARGET} ({min(ratios):.1f} at worst)",
               min(ratios) >= RATIO_TARGET)


@contextlib.contextmanager
def running_broker(folder: Path) -> Iterator[int]:
    """Yields its port. It queues without limit, so that it drops no message."""
    def listens() -> bool:
        require(broker.poll() is None, "mosquitto does not start")
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, port)) == 0

    program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
    require(program, "the flood needs mosquitto; run scripts/lib/install-packages bench")
    with socket.create_server((LOOPBACK, 0)) as free:
        port = free.getsockname()[1]
    config = folder / "mosquitto.conf"
    config.write_text(f"user {getpass.getuser()}\nlog_dest none\nmax_queued_messages 0\n"
                      f"listener {port} {LOOPBACK}\nallow_anonymous true\n")
    with subprocess.Popen([str(program), "-c", config]) as broker:
        try:
            wait_until(listens, "mosquitto does not listen")
            yield port
        finally:
            broker.terminate()


class Message(NamedTuple):
    topic: str
    payload: str

    def pack(self, retain: bool = False) -> bytes:
        """An MQTT 3.1.1 PUBLISH at QoS 0, of less than 128 bytes."""
        body = len(self.topic).to_bytes(2, "big") + (self.topic + self.payload).encode()
        return bytes([0x30 | retain, len(body)]) + body


MQTT_CONNECT = b"\x10\x0c\x00\x04MQTT\x04\x02\x00\x00\x00\x00"


def make_message(topic: int, turn: int) -> Message:
    return Message(f"home/{topic}", f'{{"power":{turn * 10 + topic % 7},"battery":91,"on":true}}')


class Flood(NamedTuple):
    cpu_seconds: float
    peak_bytes: int
    wake_ups: int
    source_wake_ups: int


def flood(topics: int) -> Flood:
    """Of show and the child that holds its connection, together."""
    shown = (0, topics // 2, topics - 1)
    screen = "row\n" + "".join(f"  value {{home/{topic}.power}} --unit W\n" for topic in shown)
    first, last = (draw_once(GRAY_SPI, screen,
                             "".join(" ".join(make_message(topic, turn)) + "\n" for topic in shown))
                   for turn in (0, ROUNDS))
    with (Daemon(GRAY_SPI, *STILL) as daemon, daemon.connect() as client,
          running_broker(daemon.folder) as port,
          socket.create_connection((LOOPBACK, port)) as publisher,
          showing(daemon, f"source mqtt --host {LOOPBACK} --port {port} home/#\n{screen}") as show):
        publisher.sendall(MQTT_CONNECT)
        publisher.sendall(b"".join(make_message(topic, 0).pack(retain=True) for topic in shown))
        wait_until(lambda: client.screenshot() == first, "the retained values do not show")
        pids = [show.pid, *find_children(show.pid)]
        require(len(pids) == 2, "the source's process is not found")
        before = sum(map(cpu_seconds_of, pids))
        for turn in range(1, ROUNDS + 1):
            publisher.sendall(b"".join(make_message(topic, turn).pack() for topic in range(topics)))
        wait_until(lambda: client.screenshot() == last, "the flood ends in a wrong picture")
        seconds = sum(map(cpu_seconds_of, pids)) - before
        peak = sum(read_status(Path(f"/proc/{pid}"), "VmHWM") for pid in pids) * 1024
        own_wake_ups, source_wake_ups = count_wake_ups_at_rest(pids)
        return Flood(seconds, peak, own_wake_ups, source_wake_ups)


def find_children(parent: int) -> Iterator[int]:
    for proc in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if read_status(proc, "PPid") == parent:
                yield int(proc.name)


def count_wake_ups_at_rest(pids: list[int]) -> list[int]:
    def count(pid: int) -> int:
        return sum(read_status(task, "voluntary_ctxt_switches")
                   for task in Path(f"/proc/{pid}/task").iterdir())

    time.sleep(1)
    before = {pid: count(pid) for pid in pids}
    time.sleep(REST_SECONDS)
    return [count(pid) - before[pid] for pid in pids]


def run_flood() -> None:
    floods = {topics: flood(topics) for topics in (TOPICS, 10 * TOPICS)}
    table("oledctl show under a flood from a broker",
          ["Messages", "Topics", "CPU", "Peak memory", "Wake-ups at rest", "The source's"],
          [[topics * ROUNDS, topics, milliseconds(seconds), megabytes(peak), *wake_ups]
           for topics, (seconds, peak, *wake_ups) in floods.items()])
    small, large = floods.values()
    growth = large.cpu_seconds / small.cpu_seconds
    target(f"at most {GROWTH_TARGET} times the CPU time for ten times the flood ({growth:.1f})",
           growth <= GROWTH_TARGET)
    target(f"under {megabytes(MEMORY_TARGET)}",
           max(small.peak_bytes, large.peak_bytes) < MEMORY_TARGET)
    target("no wake-ups at rest but the source's", small.wake_ups + large.wake_ups == 0)
