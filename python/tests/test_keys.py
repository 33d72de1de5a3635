"""Pages, keys and the menu."""

import errno
import signal
import subprocess

import pytest
from conftest import BUILD, PATIENCE, eventually

import oledd


def test_pages_turn_and_hold(panel):
    assert panel.page() == ""
    for name in "abc":
        panel.layer(name, page=name)
    panel.commit()
    assert [panel.page(to, duration=0) for to in ("c", "next", "previous", None)] == list("cacc")
    assert panel.page("a", duration=0.05) in "ab"
    eventually(lambda: panel.page() == "b")
    with pytest.raises(oledd.Error, match="the pages are: a, b, c") as failure:
        panel.page("d")
    assert failure.value.errno == errno.ENOENT


def test_presses_arrive_in_order(daemon, panel):
    with pytest.raises(oledd.Error, match="subscribe"):
        panel.read_key(0)
    panel.subscribe(oledd.Event.KEY)
    assert panel.read_key(0.01) is None
    keys = ["up", "down", "left", "right", "select", "back"]
    for key in keys:
        daemon.oledctl("press", key)
    panel.press("select", hold=True)
    assert panel.wait_events(PATIENCE) == oledd.Event.KEY
    wanted = [oledd.Press(key, False) for key in keys] + [oledd.Press("select", True)]
    assert [panel.read_key(PATIENCE) for _ in wanted] == wanted
    with pytest.raises(ValueError, match="'select'"):
        panel.press("enter")


def test_ctrl_c_ends_the_wait_for_a_key(daemon):
    program = daemon.python("-c", "import oledd; panel = oledd.Panel();"
                            "panel.subscribe(oledd.Event.KEY); print(); panel.read_key()")
    program.stdout.readline()
    program.send_signal(signal.SIGINT)
    assert "KeyboardInterrupt" in program.communicate(timeout=PATIENCE)[1]


def test_the_menu_looks_like_oledctls(daemon, panel):
    with subprocess.Popen([BUILD / "oledctl/oledctl", "menu", "--title", "T", "a", "é"]) as menu:
        eventually(lambda: any(daemon.look()))
        wanted = daemon.look()
        panel.press("back")
        assert menu.wait(PATIENCE) == 1
    panel.menu(["a", "é"], title="T")
    panel.commit()
    assert daemon.look() == wanted
    with pytest.raises(TypeError, match="list"):
        panel.menu("ab")


def test_a_notice_can_wake(panel):
    panel.notify("Fire", wake=True, duration=60)
    panel.commit()
    assert [layer["keeps_awake"] for layer in panel.layers()] == [False, True]


def test_repeats_and_knobs_step_as_in_oledctl(panel):
    def press(key, **how):
        panel.press(key, **how)
        return panel.read_key(PATIENCE)

    panel.subscribe(oledd.Event.KEY | oledd.Event.KEY_REPEAT)
    hold, repeat, turn = press("up", hold=True), press("up", repeat=True), press("up", knob=True)
    assert [(*each, each.repeat, each.knob) for each in (hold, repeat, turn)] == [
        ("up", True, False, False), ("up", True, True, False), ("up", False, False, True)]
    assert [each.step_menu(0, 5) for each in (hold, repeat, turn)] == [4, 0, 4]
    assert [each.step_number(0.2, step=0.1) for each in (hold, repeat, turn)] == [0.3, 0.3, 0.1]
    assert hold.step_number(9, max=10, step=5) == 10


@pytest.mark.parametrize("words, draw", [
    (["menu", "--selected", "2", "a\t1 V", "b\t2 A"],
     lambda panel: panel.menu(["a\t1 V", "b\t2 A"], 1, values=True)),
    ("adjust --title T --unit V --min 10 --max 12 --step 0.05 10.5".split(),
     lambda panel: panel.adjust(10.5, title="T", unit="V", min=10, max=12, step=0.05)),
])
def test_values_look_like_oledctls(daemon, panel, words, draw):
    with subprocess.Popen([BUILD / "oledctl/oledctl", *words]) as dialog:
        eventually(lambda: any(daemon.look()))
        wanted = daemon.look()
        panel.press("back")
        assert dialog.wait(PATIENCE) == 1
    draw(panel)
    panel.commit()
    assert daemon.look() == wanted


def test_a_tab_is_a_space_unless_values_are_asked_for(daemon, panel):
    pictures = []
    for item, values in ("a b", False), ("a\tb", False), ("a\tb", True):
        panel.menu([item], values=values)
        panel.commit()
        pictures.append(daemon.look())
    assert pictures[0] == pictures[1] != pictures[2]
