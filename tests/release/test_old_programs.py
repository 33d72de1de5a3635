"""Programs of a release, with the new daemon, the new library, or both."""

import socket
import struct

import pytest

from additions import CLIENT_SCENE, DAEMON_SCENE, TWINS, WIDGETS, python
from scenes import SCENES, assert_alike, find_untried, play, split_commands
from systems import GRAY, MONO, NEW, OLD, OLD_SOURCE, PATIENCE, RELEASE, eventually, library_folder

KEYS = "up", "down", "left", "right", "select", "back"

RELEASED_SCENES = dict(SCENES)
if RELEASE != "1.0":
    RELEASED_SCENES.update({
        "client": CLIENT_SCENE,
        "daemon": DAEMON_SCENE,
        "lettered": "\n".join(WIDGETS),
        "python": "\n".join(map(python, TWINS)),
    })


@pytest.mark.parametrize("library", [OLD, NEW])
def test_the_chosen_library_is_the_one_loaded(make_system, library):
    system = make_system(OLD, library)
    for program in '"$(command -v oledctl)"', "./old-program":
        assert f"{library_folder(library)}/liboled" in system.output(f"ldd {program}").decode()


@pytest.mark.skipif(RELEASE == "1.0", reason="it has no Python package")
def test_the_old_python_package_loads_the_new_library(make_system):
    report = 'print(oledd.__file__, open("/proc/self/maps").read())'
    system = make_system(OLD, NEW)
    system.start_virtual(NEW, MONO)
    loaded = system.output(python(report)).decode()
    assert loaded.startswith(str(OLD_SOURCE))
    assert f"{library_folder(NEW).resolve()}/liboled" in loaded


def test_the_scenes_use_every_old_option():
    commands = split_commands("".join(SCENES.values()))
    assert find_untried("oledctl-1.0.options", commands) == ["commit commit"]  # a line of a batch


@pytest.mark.parametrize("model", [MONO, GRAY])
@pytest.mark.parametrize("scene", RELEASED_SCENES)
def test_they_give_what_they_gave(make_system, scene, model):
    def play_with(library, daemon):
        system = make_system(OLD, library)
        system.start_virtual(daemon, model)
        return play(system, RELEASED_SCENES[scene])

    released = play_with(OLD, OLD)
    assert not released[0].picture.is_blank()
    for library in OLD, NEW:
        print(f"the {library} library with the new daemon")
        assert_alike(play_with(library, NEW), released)

    # The new library takes oledd 1.1 for 1.0, so widgets do without the later fonts.
    print("the new library with the old daemon")
    if RELEASE == "1.0" or scene not in ("widgets", "client", "lettered", "python", "daemon"):
        assert_alike(play_with(NEW, OLD), released)
    elif scene != "daemon":
        assert [run.errors for run in play_with(NEW, OLD)] == [run.errors for run in released]


def press_every_key(system):
    system.use_clients(NEW, NEW)
    for key in KEYS:
        system.output(f"oledctl press {key}; oledctl press {key} --hold")


@pytest.mark.parametrize("library", [OLD, NEW])
def test_a_watcher_neither_sees_keys_nor_takes_them(make_system, library):
    system = make_system(OLD, library)
    system.start(NEW, "--virtual", MONO, "--set", "shift=off", "--set", "page-time=1h")
    watcher = system.spawn("exec ./old-program watch")
    assert watcher.stdout.readline() == b"subscribed\n"
    press_every_key(system)

    system.output("for name in a b; do oledctl layer $name --page $name; done; oledctl page a")
    assert system.output("oledctl press right; oledctl page") == b"b\n"
    system.output("oledctl text awake; oledctl sleep")
    seen = set()
    while not seen & {2, 3}:
        seen.add(int(watcher.stdout.readline()))
    assert seen <= {1, 2, 3}


def test_no_key_event_reaches_a_client_of_the_old_protocol(make_system):
    hello, sync, subscribe = 0x0001, 0x0003, 0x0005
    ok, welcome, state, glass_changed, state_changed = 0x8000, 0x8002, 0x8003, 0xc000, 0xc001
    system = make_system(OLD, OLD)
    system.start_virtual(NEW, MONO)

    def call(kind, *fields):
        """Returns the types that arrive up to the reply."""
        connection.sendall(struct.pack(f"<II{len(fields)}i", 4 * len(fields), kind, *fields))
        types = []
        while not types or types[-1] >= glass_changed:
            size, arrived = struct.unpack("<II", stream.read(8))
            stream.read(size)
            types.append(arrived)
        return types

    with socket.socket(socket.AF_UNIX) as connection, connection.makefile("rb") as stream:
        connection.settimeout(PATIENCE)
        connection.connect(str(system.socket))
        assert call(hello, 0x44454C4F, 1, 0) == [welcome]
        assert call(subscribe, 3) == [ok]
        press_every_key(system)
        # And while a new client does get them.
        system.spawn("exec oledctl keys >pressed")
        eventually(lambda: system.run("oledctl press up; grep -q up pressed").returncode == 0)
        system.output("oledctl text changed; oledctl sync")
        assert set(call(sync) + call(sync)) - {state_changed} == {glass_changed, state}
