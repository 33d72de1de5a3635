"""One Panel among signal handlers, threads and forked children."""

import signal

import pytest
from conftest import PATIENCE


def run(daemon, program):
    printed, errors = daemon.python("-c", "if True:" + program).communicate(timeout=4 * PATIENCE)
    assert errors == ""
    return printed.split()


@pytest.mark.parametrize("is_frozen", [False, True])
def test_ctrl_c_is_never_swallowed(daemon, is_frozen):
    assert run(daemon, f"""
        import os, random, signal, time, oledd
        def work():
            panel.text("Hi", box=(0, 0, "50%", 16))
            panel.commit()
            panel.image(panel.screenshot())
            panel.clear(all=True)
            panel.layers()
        panel = oledd.Panel()
        work()
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        os.kill({daemon.process.pid}, signal.SIGSTOP if {is_frozen} else 0)
        caught = 0
        for _ in range(600):
            try:
                signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-6, 2e-3))
                deadline = time.monotonic() + 10
                while time.monotonic() < deadline:
                    work()
            except KeyboardInterrupt:
                caught += 1
        os.kill({daemon.process.pid}, signal.SIGCONT)
        panel.discard()
        panel.rect(fill=True)
        panel.commit()
        print(caught, all(panel.screenshot().gray))""") == ["600", "True"]


@pytest.mark.parametrize("handling", ["None", "panel.measure('abc')"])
def test_a_handler_neither_fails_nor_repeats_a_call(daemon, handling):
    assert run(daemon, f"""
        import random, signal, oledd
        def handle(*_):
            {handling}
            signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-5, 2e-4))
        panel = oledd.Panel()
        panel.subscribe(oledd.Event.KEY)
        signal.signal(signal.SIGALRM, handle)
        handle()
        presses = errors = 0
        for x in range(300):
            panel.press("up")
            while panel.read_key(0):
                presses += 1
            assert panel.measure("a", at=(x, 0)).x == x
            panel.text("a", font="missing")
            try:
                panel.commit()
            except oledd.Error as error:
                errors += "missing" in str(error) and error.step == 1
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        print(presses, errors)""") == ["300", "300"]


def test_a_handler_does_not_wait_for_a_reconnect(daemon):
    program = daemon.python("-c", """if True:
        import signal, sys, oledd
        def handle(*_):
            try:
                panel.commit()
            except oledd.Error as error:
                sys.exit(print("no daemon"))
        panel = oledd.Panel()
        signal.signal(signal.SIGALRM, handle)
        input("connected\\n")
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        panel.reconnect()""")
    program.stdout.readline()
    daemon.stop()
    assert program.communicate("go\n", PATIENCE) == ("no daemon\n", "")


def test_parent_and_child_get_their_own_answers(daemon):
    assert run(daemon, """
        import os, oledd
        panel = oledd.Panel()
        child = os.fork()
        xs = range(1000) if child else range(1000, 2000)
        right = sum(panel.measure("a", at=(x, 0)).x == x for x in xs)
        if child:
            os.wait()
        print(right)""") == ["1000", "1000"]


def test_workers_may_fork_while_a_thread_uses_the_panel(daemon):
    assert run(daemon, """
        import multiprocessing, threading, warnings, oledd
        def ask(x):
            return panel.measure("a", at=(x, 0)).x
        def keep_asking():
            while not done.is_set():
                assert ask(-7) == -7
        warnings.simplefilter("ignore", DeprecationWarning)
        panel, done = oledd.Panel(), threading.Event()
        threading.Thread(target=keep_asking).start()
        with multiprocessing.get_context("fork").Pool(4) as pool:
            print(pool.map(ask, range(200)) == list(range(200)))
        done.set()""") == ["True"]


def test_ctrl_c_ends_the_wait_for_an_image_from_a_pipe(daemon):
    program = daemon.python("-c", """if True:
        import signal, oledd
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        oledd.Image.load("/dev/stdin")""")
    assert program.wait(PATIENCE) == -signal.SIGINT
