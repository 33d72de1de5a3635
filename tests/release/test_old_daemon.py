"""The new oledctl, liboled and Python package with a release's daemon.

That is the state of a machine between an upgrade and the restart of oledd, and of a container
that is newer than its host. oledd 1.1 answers with protocol 1, so it counts as lacking all that
1.0 lacks.
"""

import shlex

import pytest

from additions import CLIENT_SCENE, I2C_PROGRAM, TWINS, WIDGETS, python
from scenes import SCENES, assert_alike, find_untried, play, split_commands
from systems import GRAY, MONO, NEW, OLD, RELEASE, eventually

# Each runs until it is stopped, and shows a picture meanwhile.
PAGES = [
    "exec oledctl clock --page a --format noon",
    "exec oledctl stats --page a --root board",
    "{ echo Hello; cat; } | oledctl console --page a",
    "cat frame.gray - | oledctl stream --page a --input-size 48x32",
    f"exec oledctl run --page a sh -c '{I2C_PROGRAM}; cat'",
]

NEEDS_NEW_DAEMON = [
    "oledctl keys",
    "oledctl press up --hold",
    "oledctl page",
    "oledctl page next --for 1s",
    "oledctl menu --title Title --for 1h --box 0,0,99,50 --font tiny --size 12 --gray 170 a b",
    "oledctl notify --wake Hello",
    "oledctl text --no-smooth Hello",
    "oledctl measure --no-smooth Hello",
    "oledctl text --font medium Hello",
    "oledctl measure --font medium-bold Hello",
    "oledctl notify --font medium Hello",
    "oledctl icon thunder",
    "oledctl notify --icon fog Hello",
    "oledctl scroll up-left",
    "oledctl scroll down",
    "echo 'text --no-smooth Hello' | oledctl batch",
    python('panel.text("Hello", no_smooth=True)'),
    python('panel.text("Hello", font="medium")'),
    python('panel.scroll("up-left")'),
    python('panel.notify("Hello", wake=True)'),
    python('panel.page()'),
    python('panel.press("up")'),
    python('panel.subscribe(oledd.Event.KEY); panel.read_key()'),
]


@pytest.fixture
def play_with(make_system, model):
    def play_with(clients, daemon, commands):
        system = make_system(clients, clients)
        system.start_virtual(daemon, model)
        return play(system, commands)

    return play_with


# A widget does without the later fonts. It then looks as it did in 1.0, unless it is restyled.
@pytest.mark.parametrize("model", [MONO, GRAY])
@pytest.mark.parametrize("scene", SCENES)
def test_old_commands_work(play_with, scene):
    commands = SCENES[scene]
    runs = [play_with(*versions, commands) for versions in ((NEW, OLD), (OLD, OLD), (NEW, NEW))]
    lacks_reference = RELEASE != "1.0" and scene == "widgets"
    for outcomes in runs:
        for outcome in outcomes:
            if outcome.picture and (lacks_reference or outcome.command.endswith("# restyled")):
                assert not outcome.picture.is_blank(), outcome.command
                outcome.picture = None
    assert_alike(*runs)


@pytest.mark.parametrize("model", [MONO, GRAY])
def test_new_commands_work_if_they_need_nothing_of_it(play_with):
    assert_alike(play_with(NEW, OLD, CLIENT_SCENE), play_with(NEW, NEW, CLIENT_SCENE))


@pytest.mark.parametrize("model", [MONO, GRAY])
def test_python_draws_what_oledctl_draws(play_with):
    assert_alike(play_with(NEW, OLD, "\n".join(map(python, TWINS))),
                 play_with(NEW, OLD, "\n".join(TWINS.values())))


def test_box_caching_costs_no_frame(make_system):
    system = make_system(NEW, NEW)
    system.start_virtual(OLD, MONO)
    program = """
import errno, oledd
panel = oledd.Panel(layer="a")
panel.box_caching(True)
for _ in range(5):
    try:
        panel.bar(30)
        panel.commit()
    except oledd.Error as error:
        print(errno.errorcode[error.errno])
"""
    assert system.output(f"$PYTHON -c {shlex.quote(program)}") == b""


@pytest.mark.parametrize("command", WIDGETS)
def test_a_new_widget_does_without_the_new_fonts(make_system, command):
    system = make_system(NEW, NEW)
    system.start_virtual(OLD, MONO)
    result = system.run(command)
    assert (result.returncode, result.stderr) == (0, "")
    assert not system.look().is_blank()


@pytest.mark.parametrize("command", PAGES)
def test_a_screen_can_be_a_page(make_system, command):
    system = make_system(NEW, NEW)
    system.start_virtual(OLD, MONO)
    screen = system.spawn(command)
    eventually(lambda: screen.poll() is not None or not system.look().is_blank())
    assert screen.poll() is None, screen.stderr.read()
    assert b'"page": "a"' in system.output("oledctl layers --json")


def test_every_new_option_is_tried():
    commands = split_commands(CLIENT_SCENE) + PAGES + WIDGETS + NEEDS_NEW_DAEMON
    assert find_untried("oledctl-1.1*.options", commands) == []


@pytest.mark.parametrize("command", NEEDS_NEW_DAEMON)
def test_what_it_lacks_is_refused_with_the_remedy(make_system, command):
    system = make_system(NEW, NEW)
    system.start_virtual(OLD, MONO)
    system.output("oledctl text Before")
    picture = system.look()
    result = system.run(command)
    assert result.returncode == 1, result.stderr
    assert "needs a newer oledd" in result.stderr and "systemctl restart oledd" in result.stderr
    eventually(lambda: system.look() == picture)
