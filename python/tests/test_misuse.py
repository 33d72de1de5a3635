"""Bad values, closed panels, threads, forks and signals."""

import array
import concurrent.futures
import errno
import gc
import os
import signal

import pytest
from conftest import PATIENCE, eventually

import oledd

REFUSALS = [
    (ValueError, "the x of a point", lambda p: p.pixel((0, 0), (2**32 + 1, 0))),
    (ValueError, "gray must be from", lambda p: p.rect(gray=2**32 + 255)),
    (ValueError, "z must be from", lambda p: p.layer("a", alpha=1, z=-10**5000)),
    (TypeError, "width of box must be a whole number, not 1.5", lambda p: p.rect((0, 0, 1.5, 1))),
    (TypeError, "a percentage such as '50%', not '50'", lambda p: p.rect((0, 0, "50", 1))),
    (TypeError, "not 'nan%'", lambda p: p.pixel((0, 0), ("nan%", 0))),
    (ValueError, "to 1000%", lambda p: p.text("a", at=("1001%", 0))),
    (ValueError, "above 0%", lambda p: p.rect((0, 0, "0%", 1))),
    (ValueError, "all or a box", lambda p: p.clear((0, 0, 1, 1), all=True)),
    (TypeError, "not nan", lambda p: p.circle((0, 0), float("nan"))),
    (TypeError, r"box must be \(x, y, width, height\)", lambda p: p.clear((0, 0, 1))),
    (TypeError, "must be a number", lambda p: p.bar("50")),
    (ValueError, "too large", lambda p: p.graph([1, 10**400])),
    (TypeError, "must be a str, not int", lambda p: p.text(42)),
    (ValueError, "NUL character at index 1", lambda p: p.text("a\0b")),
    (ValueError, "layer has a NUL", lambda p: p.select_layer("a\0b")),
    (ValueError, "surrogate at index 1", lambda p: p.gauge(1, label="a\ud83d")),
    (ValueError, "'left', 'center', 'right'", lambda p: p.text("a", align="middle")),
    (ValueError, "at or box", lambda p: p.text("a", at=(0, 0), box=(0, 0, 9, 9))),
    (ValueError, "needs scroll", lambda p: p.text("a", speed=5)),
    (ValueError, "has 3 bytes", lambda p: p.pixels(b"abc", (0, 0, 2, 2))),
    (ValueError, "alpha has 1 bytes", lambda p: p.pixels(b"ab", (0, 0, 2, 1), alpha=b"a")),
    (ValueError, "shape", lambda p: p.pixels(memoryview(b"ab").cast("B", (2, 1)), (0, 0, 2, 1))),
    (TypeError, "unsigned bytes", lambda p: p.pixels(array.array("H", [1]), (0, 0, 2, 1))),
    (ValueError, "has 7 bytes", lambda p: p.buffer(bytes(7), "rgb565", (0, 0, 2, 2))),
    (ValueError, "has 16 bytes", lambda p: p.buffer(bytes(16), "rgb565", (0, 0, 2, 2))),
    (ValueError, "needs 11", lambda p: p.buffer(bytes(10), "mono-msb", (0, 0, 2, 2), stride=10)),
    (ValueError, "stride must be", lambda p: p.buffer(bytes(9), "gray8", (0, 0, 2, 2), stride=1)),
    (TypeError, "an image must be", lambda p: p.image(3)),
    (ValueError, "duration must be from", lambda p: p.notify("a", duration=2**32 / 1000)),
    (ValueError, "15 widths, not 2", lambda p: p.gamma([1, 2])),
    (ValueError, "level must be from 0 to 255", lambda p: p.brightness(-1)),
    (TypeError, "True or False", lambda p: p.invert("off")),
    (ValueError, "select_layer", lambda p: p.layer("a")),
]


def test_bad_values_are_refused_before_they_join_the_frame(panel):
    for exception, words, call in REFUSALS:
        with pytest.raises(exception, match=words):
            call(panel)
        assert panel.step_count == 0, words


def test_a_whole_float_is_its_integer(panel):
    panel.pixel((panel.width / 2, 0.0))
    panel.commit()
    assert panel.screenshot().gray.index(255) == 64


def test_undecodable_bytes_draw_as_in_oledctl(daemon, panel):
    daemon.oledctl("text", b"caf\xe9")
    expected = daemon.look()
    panel.clear()
    panel.text(b"caf\xe9".decode("utf-8", "surrogateescape"))
    panel.commit()
    assert daemon.look() == expected


def test_a_closed_panel_says_so(panel):
    image = panel.screenshot()
    panel.close()
    panel.close()
    for call in [panel.commit, panel.clear, panel.fileno, panel.reconnect, panel.wait_events,
                 panel.status, lambda: panel.width]:
        with pytest.raises(oledd.Error, match="closed") as failure:
            call()
        assert failure.value.errno == errno.EBADF
    assert oledd.Image.load(image).gray == image.gray


def test_no_descriptor_is_left(daemon):
    def count_descriptors():
        gc.collect()
        return len(os.listdir("/proc/self/fd"))

    before = count_descriptors()
    for _ in range(20):
        panel = oledd.Panel()
        panel.image(panel.screenshot())
    del panel
    eventually(lambda: count_descriptors() <= before)


def test_threads_may_share_a_panel(daemon, panel):
    def draw_row(y):
        for x in range(128):
            panel.pixel((x, y))
            assert panel.measure("ab", at=(x, y))[:2] == (x, y)
            panel.commit()

    with concurrent.futures.ThreadPoolExecutor(3) as pool:
        others = pool.map(draw_row, range(3))
        draw_row(3)
        list(others)
    assert daemon.look() == b"\xff" * 128 * 4 + bytes(128 * 60)


@pytest.mark.parametrize("method", ["sync", "wait_events"])
def test_close_ends_the_wait_of_another_thread(daemon, panel, method):
    daemon.freeze()
    with concurrent.futures.ThreadPoolExecutor() as pool:
        waiting = pool.submit(getattr(panel, method))
        assert concurrent.futures.wait([waiting], 0.1).not_done
        panel.close()
        assert isinstance(waiting.exception(PATIENCE), oledd.Error)


def test_a_forked_child_leaves_the_connection_alone(daemon):
    program = daemon.python("-c", """if True:
        import os, oledd
        with oledd.Panel() as panel:
            if os.fork():
                os.wait()
                print(panel.sync().name)""")
    assert program.communicate(timeout=PATIENCE) == ("ON\n", "")


def interrupt_when_waiting(program):
    def is_asleep():
        with open(f"/proc/{program.pid}/stat") as stat:
            return stat.read().rpartition(")")[2].split()[0] == "S"

    program.stdin.write("go\n")
    program.stdin.flush()
    assert program.stdout.readline() == "waiting\n"
    eventually(is_asleep)
    program.send_signal(signal.SIGINT)


@pytest.mark.parametrize("call", ["panel.sync()", "panel.gauge(1)", "panel.wait_events()",
                                  "panel.reconnect()", "oledd.Panel()"])
def test_ctrl_c_ends_a_wait_and_leaves_the_panel_usable(daemon, call):
    program = daemon.python("-c", f"""if True:
        import oledd
        with oledd.Panel() as panel:
            input("connected\\n")
            try:
                print("waiting")
                {call}
            except KeyboardInterrupt:
                input("interrupted\\n")
            panel.rect(fill=True)
            panel.commit()""")
    assert program.stdout.readline() == "connected\n"
    daemon.freeze()
    interrupt_when_waiting(program)
    assert program.stdout.readline() == "interrupted\n"
    daemon.thaw()
    assert program.communicate("go\n", PATIENCE) == ("", "")
    assert all(daemon.look())


def test_a_signal_handler_may_draw(daemon):
    program = daemon.python("-c", """if True:
        import signal, oledd
        def handle(*_):
            panel.sync()
            handled.append(1)
            signal.setitimer(signal.ITIMER_REAL, 0.001 if len(handled) < 50 else 0)
        handled = []
        panel = oledd.Panel()
        signal.signal(signal.SIGALRM, handle)
        handle()
        while len(handled) < 50:
            panel.clear()
        print("done")""")
    assert program.communicate(timeout=PATIENCE) == ("done\n", "")
