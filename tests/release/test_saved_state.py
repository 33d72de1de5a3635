"""What a release's daemon saved, and what it was configured with, in the new one."""

import json
import subprocess

import pytest

from scenes import holds, split_commands
from systems import BUILDS, GRAY, MONO, NEW, OLD, OLD_SOURCE, RELEASE, SOURCE, eventually

KEPT_LAYERS = """
    oledctl image picture.png
    oledctl layer lid --box 4,4,60,20 --z 5 --opaque --for 1h; oledctl text --layer lid Grüße
    oledctl layer veil --box 30,14,60,30 --z -2 --alpha 40%; oledctl gradient --layer veil
    oledctl layer paged --box 70,40,50,20 --page weather; oledctl text --layer paged Rain
    oledctl layer ticker --box 0,50,40,8 --hide; oledctl text --layer ticker --scroll Far too long
"""
if RELEASE != "1.0":
    KEPT_LAYERS += "oledctl layer n --box 90,0,38,20; oledctl notify --layer n --wake --for off Hi"

CONFIGURATION = f"""
[panel left]
model = {GRAY}
bus = virtual
rotate = 180
brightness = 40%
gamma = 2.2
margin = 2
shift = off
page-time = 1.5s
dim-after = 10min
sleep-after = 2h
refresh = off

[panel right]
model = {MONO}
bus = virtual
rotate = 90
mirror = x
width = 72
height = 40
column-offset = 28
shift = off
"""


def read_json(system, command):
    return json.loads(system.output(f"oledctl {command} --json"))


def upgrade(system, model):
    system.stop()
    system.start_virtual(NEW, model)
    assert not list(system.folder.glob("*.bad")), system.read_log()


@pytest.mark.parametrize("model", [MONO, GRAY])
def test_kept_layers_open_whole(make_system, model):
    system = make_system(OLD, OLD)
    system.start_virtual(OLD, model)
    for command in split_commands(KEPT_LAYERS):
        system.output(command)
    picture, layers = system.look(), read_json(system, "layers")

    # The second start reads what the new daemon has made of the file.
    for _ in range(2):
        upgrade(system, model)
        assert system.look() == picture
        reopened = read_json(system, "layers")
        assert holds(reopened, layers)
        times_left = [layer["expires_ms"] for layer in reopened["layers"] if layer["expires_ms"]]
        assert len(times_left) == 1 and 3000_000 < times_left[0] < 3600_000
        system.output("oledctl layer scratch; oledctl layer scratch --remove")

    system.output("oledctl layer ticker --show --z 9 --opaque")
    first = system.look()
    eventually(lambda: system.look() != first)


def test_a_sleeping_panel_sleeps_on(make_system):
    system = make_system(OLD, OLD)
    system.start_virtual(OLD, MONO)
    system.output("oledctl text Hello")
    picture = system.look()
    system.output("oledctl sleep")
    upgrade(system, MONO)
    assert read_json(system, "status")["panels"][0]["state"] == "asleep"
    system.output("oledctl wake")
    assert system.look() == picture


@pytest.mark.parametrize("model", [MONO, GRAY])
def test_wear_opens_whole(make_system, model):
    system = make_system(OLD, OLD)
    system.start_virtual(OLD, model)
    system.output("oledctl brightness 255; oledctl image picture.png")
    eventually(lambda: read_json(system, "wear")["wear"][0]["worst_seconds"] >= 2)
    system.output("oledctl sleep")
    wear_map, figures = system.look("oledctl wear -"), read_json(system, "wear")["wear"][0]
    assert not wear_map.is_blank()

    upgrade(system, model)
    assert system.look("oledctl wear -") == wear_map
    assert read_json(system, "wear")["wear"][0].items() >= figures.items()


def test_a_configuration_means_the_same(make_system):
    def describe(version):
        system = make_system(OLD, OLD)
        (system.folder / "oledd.conf").write_text(CONFIGURATION)
        system.start(version, "--config", system.folder / "oledd.conf")
        pictures = [system.look(f"oledctl --panel {name} test; oledctl --panel {name} screenshot -")
                    for name in ("left", "right")]
        return pictures, read_json(system, "status")

    (old_pictures, old_status), (pictures, status) = describe(OLD), describe(NEW)
    assert pictures == old_pictures
    assert holds(status, old_status)


def run_daemon(version, *arguments):
    return subprocess.run([BUILDS[version] / "daemon/oledd", *arguments], text=True,
                          capture_output=True)


@pytest.mark.parametrize("path", [OLD_SOURCE / "daemon/config/oledd.conf",
                                  *sorted(SOURCE.glob(f"tests/recorded/oledd-{RELEASE}*.conf"))],
                         ids=lambda path: path.name)
def test_a_configuration_gets_no_new_complaint(path):
    old, new = (run_daemon(version, "--check-config", "--config", path) for version in (OLD, NEW))
    assert new.returncode == old.returncode
    # A brightness that was always past the datasheet's is now pointed out, and still obeyed.
    complaints = [line for line in new.stderr.splitlines() if "datasheet" not in line]
    assert len(complaints) <= len(old.stderr.splitlines()), new.stderr


def test_every_model_keeps_its_name_size_and_grays():
    def list_models(version):
        lines = run_daemon(version, "--list-models").stdout.splitlines()
        return {tuple(line.split()[:3]) for line in lines}

    old, new = list_models(OLD), list_models(NEW)
    assert len(old) > 1 and old <= new
