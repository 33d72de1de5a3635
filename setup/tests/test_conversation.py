"""oledd-setup in a terminal, answered from what the emulated glass shows."""

import os
import re
import shutil
import signal

import pytest

from desk import PATIENCE, SOURCE, USUAL_GLASS, Desk, Talk, describe
from setup import config

SHORT = "ssd1306 128 32 0 0 pump sequential_com"
SH1106 = "sh1106 128 64 2 0 pump"
TURNED = " reversed_segments reversed_com"
PLAIN = "[panel main]\nmodel = ssd1306-128x64\nbus = i2c\ndevice = /dev/i2c-1\naddress = 0x3c\n"
STARTED = ["systemctl enable --now oledd.service oledd-stats.service", "usermod -aG oled -- pi"]
UNITS = "oledd.service oledd.socket oledd-screen@clock.service"
STOPPED_AND_PUT_BACK = ["systemctl stop oledd.socket oledd.service", f"systemctl start {UNITS}"]


def read_panel(desk, name="main"):
    return config.read_sections(desk.config.read_text(), "panel")[name]


def start_again(desk, text=PLAIN):
    """A second run, with oledd running."""
    desk.config.write_text(text)
    (desk.root / "running").write_text(UNITS.replace(" ", " loaded active running\n"))
    talk = Talk(desk)
    talk.answer("Stop it for now?")
    return talk


@pytest.mark.parametrize("glass, complaints", [
    (USUAL_GLASS, []), (SHORT, ["every other row"]), (SH1106, ["noise"]),
    (USUAL_GLASS + TURNED, ["upside down"])])
def test_a_new_pi_takes_at_most_five_answers(tmp_path, glass, complaints):
    desk = Desk(tmp_path, glass, enabled=False)
    sample = (SOURCE / "daemon/config/oledd.conf").read_text()
    desk.config.write_text(sample)
    talk = Talk(desk)
    talk.answer("What kind of panel")
    talk.answer("Turn it on with raspi-config?")
    assert talk.answer_from_glass() == complaints
    talk.save()
    assert len(talk.answers) <= 5
    assert desk.list_changes() == ["raspi-config nonint do_i2c 0", *STARTED]
    assert (tmp_path / "etc/oledd.conf.old").read_text() == sample
    assert describe(desk.show_card(desk.config.read_text())[1]) == "right:"


@pytest.mark.parametrize("glass, status, complaints", [
    (SH1106 + TURNED, "0x06", ["noise", "upside down"]),
    (USUAL_GLASS, "0x08", ["nothing"]),
    (USUAL_GLASS, "0x03", ["every other row"]),
    (USUAL_GLASS + " reversed_com", "0x06", ["flipped"]),
    (USUAL_GLASS + " swapped_com", "0x06", ["every other row"] * 3)])
def test_remedies_are_tried_until_the_card_is_right(tmp_path, glass, status, complaints):
    desk = Desk(tmp_path, glass, status=status)
    talk = Talk(desk)
    assert talk.answer_from_glass() == complaints
    talk.save()
    assert describe(desk.show_card(desk.config.read_text())[1]) == "right:"


def test_mirroring_goes_by_the_picture_on_a_panel_that_stands_upright(tmp_path):
    desk = Desk(tmp_path, USUAL_GLASS + " reversed_com")
    talk = start_again(desk, PLAIN + "rotate = 90\n")
    talk.answer("What do you want to do?")
    talk.answer("What do you see?", "mirrored")
    talk.answer("What do you see?")
    talk.save()
    card, glass = desk.show_card(desk.config.read_text())
    assert glass.rotate(90, expand=True).tobytes() == card.tobytes()


def test_spi_with_the_usual_wiring(tmp_path):
    desk = Desk(tmp_path, SH1106, "spi", enabled=False)
    talk = Talk(desk)
    talk.answer("What kind of panel", "2")
    talk.answer("SPI is off")
    talk.answer("Is it wired like that?")
    talk.answer("Which model")
    assert talk.answer_from_glass() == ["noise"]
    talk.save()
    assert read_panel(desk) == {"model": "sh1106-128x64", "bus": "spi4", "dc": "GPIO24",
                                "device": "/dev/spidev0.0", "reset": "GPIO25"}


def test_spi_with_other_wiring(tmp_path):
    desk = Desk(tmp_path, bus="spi")
    talk = Talk(desk, "--model", "ssd1306-128x64")
    talk.answer("What kind of panel", "2")
    talk.answer("Is it wired like that?", "no")
    talk.answer("Which SPI device")
    talk.answer("The line of DC", "24")
    talk.answer("GPIO24", "GPIO24")
    talk.answer("The line of RES")
    assert talk.answer_from_glass() == []
    talk.save()
    assert read_panel(desk)["reset"] == "none"


def test_a_ready_made_board_is_one_line(tmp_path):
    desk = Desk(tmp_path, "ssd1305 128 32 4 0", "spi")
    talk = Talk(desk)
    talk.answer("What kind of panel", "waveshare-2.23-hat")
    assert talk.answer_from_glass() == []
    talk.save()
    assert desk.config.read_text() == "[panel main]\nboard = waveshare-2.23-hat\n"


def test_extras_and_answers_that_make_no_sense(tmp_path):
    desk = Desk(tmp_path)
    talk = Talk(desk)
    talk.answer("What do you see?", "99")
    talk.answer("Type a number from 1 to", "yellow")
    assert "yellow band" not in talk.expect("band = 16")
    talk.type("")
    talk.answer("Save, or add", "buttons")
    talk.answer("for up")
    talk.answer("for down", "GPIO99")
    talk.answer("for down", "GPIO17")
    for name in ("left", "right", "select", "back"):
        talk.answer(f"for {name}")
    talk.answer("Save, or add", "night")
    talk.answer("at night?")
    talk.answer("From when", "late")
    talk.answer("From when", "22:00-06:00")
    talk.answer("Save, or add", "burn-in")
    talk.answer("fills the panel?")
    talk.answer("Let it dim", "y")
    talk.answer("Save, or add", "shows")
    talk.answer("What should the panel show?", "only")
    talk.save()
    assert desk.config.read_text() == PLAIN + (
        "band = 16\nkey-down = GPIO17\nnight = 22:00-06:00 sleep\nshift-crop = on\n"
        "wake-on = keys\n")
    assert "systemctl enable --now oledd.service" in desk.list_changes()


def test_the_player_can_be_chosen(tmp_path):
    desk = Desk(tmp_path)
    talk = start_again(desk, PLAIN)
    talk.answer("What do you want to do?")
    talk.answer_from_glass()
    talk.answer("Save, or add", "shows")
    talk.answer("What should the panel show?", "2")
    talk.save()
    assert "systemctl enable --now oledd.service oledd-screen@player.service" in desk.list_changes()


def test_a_second_run_loses_nothing(tmp_path):
    desk = Desk(tmp_path)
    text = (f"# mine\n{PLAIN}rotate = 180 ; the case\nbrightness = 40%\n\n"
            "[panel other]\nmodel = ssd1322-256x64\nbus = virtual\n")
    (tmp_path / "etc/oledd.conf.old").write_text("older")
    talk = start_again(desk, text)
    desk.config.chmod(0o640)
    talk.answer("What do you want to do?")
    assert talk.answer_from_glass() == ["upside down"]
    talk.save()
    assert desk.config.read_text() == text.replace("180", "0")
    assert desk.config.stat().st_mode & 0o777 == 0o640
    assert (tmp_path / "etc/oledd.conf.old").read_text() == "older"
    assert (tmp_path / "etc/oledd.conf.old.2").read_text() == text
    assert desk.list_changes()[:3] == [*STOPPED_AND_PUT_BACK,
                                       "systemctl enable --now oledd.service"]


@pytest.mark.parametrize("choice, name", [("add", "panel2"), ("replace", "main")])
def test_a_panel_is_added_or_replaced(tmp_path, choice, name):
    desk = Desk(tmp_path)
    talk = start_again(desk, "[panel main]\nbus = virtual\nmodel = oel9m0065\npage-time = 9s\n")
    talk.answer("What do you want to do?", choice)
    assert talk.answer_from_glass() == []
    talk.save()
    assert read_panel(desk, name)["device"] == "/dev/i2c-1"
    assert read_panel(desk)["page-time"] == "9s"


@pytest.mark.parametrize("leave, status", [
    (lambda talk: os.write(talk.terminal, b"\x03"), 128 + signal.SIGINT),
    (lambda talk: os.write(talk.terminal, b"\x04"), 1),
    (lambda talk: talk.process.terminate(), 128 + signal.SIGTERM),
    (lambda talk: os.close(talk.terminal), None)], ids=["ctrl-c", "ctrl-d", "term", "hang-up"])
def test_leaving_puts_everything_back(tmp_path, leave, status):
    desk = Desk(tmp_path, enabled=False)
    talk = start_again(desk)
    before = desk.list_files()
    talk.answer("What do you want to do?")
    talk.answer("raspi-config?")
    talk.expect("What do you see?")
    assert desk.look().getbbox()
    leave(talk)
    if status:
        assert talk.end() == status
        assert "Everything is as it was" in " ".join(talk.transcript.split())
    assert talk.process.wait(PATIENCE) != 0
    assert desk.list_files() == before
    assert not desk.look().getbbox()
    assert desk.list_changes() == [STOPPED_AND_PUT_BACK[0], "raspi-config nonint do_i2c 0",
                                   STOPPED_AND_PUT_BACK[1], "raspi-config nonint do_i2c 1"]


def test_oledd_is_not_stopped_against_the_answer(tmp_path):
    desk = Desk(tmp_path)
    (tmp_path / "running").write_text("oledd.service loaded active running\n")
    talk = Talk(desk)
    talk.answer("Stop it for now?", "perhaps")
    talk.answer("Type yes or no", "N")
    assert (talk.end(), desk.list_changes()) == (1, [])


def test_it_goes_on_after_a_reboot(tmp_path):
    desk = Desk(tmp_path, SHORT, enabled=False)
    (tmp_path / "needs-reboot").touch()
    talk = Talk(desk)
    talk.answer("What kind of panel", "adafruit-pioled")
    talk.answer("raspi-config?")
    assert talk.end() == 3 and "sudo reboot" in talk.transcript
    assert "sudo oledd-setup" in (tmp_path / "etc/motd.d/oledd-setup").read_text()
    (tmp_path / "i2c").touch()
    talk = Talk(desk)
    assert talk.answer_from_glass() == []
    talk.save()
    assert read_panel(desk) == {"board": "adafruit-pioled"}
    assert {path.name for path in desk.list_files()} == {"oledd.conf", "config.txt"}


@pytest.mark.parametrize("kind, overlay, lines", [
    ("1", "i2c1", "overlays=usbhost2 i2c1\n"),
    ("2", "spi-spidev", "overlays=usbhost2 spi-spidev\nparam_spidev_spi_bus=1\n")])
def test_armbian_gets_an_overlay(tmp_path, kind, overlay, lines):
    desk = Desk(tmp_path, enabled=False)
    (tmp_path / "bin/raspi-config").unlink()
    (tmp_path / "boot/dtb/overlay").mkdir(parents=True)
    for name in ("sun8i-h3-i2c0", "sun8i-h3-i2c1", "sun8i-h3-spi-spidev", "sun7i-a20-i2c4"):
        (tmp_path / f"boot/dtb/overlay/{name}.dtbo").touch()
    environment = tmp_path / "boot/armbianEnv.txt"
    environment.write_text("overlay_prefix=sun8i-h3\noverlays=usbhost2\n")
    talk = Talk(desk)
    talk.answer("What kind of panel", kind)
    talk.answer("bus is the panel wired to?")
    talk.answer("Type a number", overlay)
    if kind == "2":
        talk.answer("boot flash", "1")
    assert talk.end() == 3 and "i2c4" not in talk.transcript
    assert environment.read_text() == f"overlay_prefix=sun8i-h3\n{lines}"


def test_elsewhere_it_says_how_to_enable_the_bus(tmp_path):
    desk = Desk(tmp_path, enabled=False)
    (tmp_path / "bin/raspi-config").unlink()
    result = desk.run("--yes")
    assert result.returncode == 1 and "i2c-dev" in result.stderr


def test_a_script_on_the_bus_is_pointed_to_oledctl_run(tmp_path):
    desk = Desk(tmp_path)
    (tmp_path / "proc/77/fd").mkdir(parents=True)
    (tmp_path / "proc/77/fd/3").symlink_to("/dev/i2c-1")
    (tmp_path / "proc/77/cmdline").write_bytes(b"python3\0my \x1bstats.py\0")
    talk = Talk(desk)
    talk.answer("oledctl run -- python3 'my ?stats.py'")
    assert (talk.end(), desk.list_changes()) == (1, [])


def read_report(text):
    with open(re.search(r"/\S+oledd-report\S+", text)[0]) as report:
        return report.read()


def test_when_nothing_works_it_ends_with_a_report(tmp_path):
    desk = Desk(tmp_path)
    talk = Talk(desk)
    talk.answer("What do you see?", "shifted")
    talk.answer("Raise `row-offset`", "setting")
    talk.answer("Setting", "row-ofset = 8")
    talk.answer("did you mean", "row-offset = 8")
    talk.answer("row-offset = 8", "something else")
    talk.answer("What next?", "report")
    assert talk.end() == 1
    report = read_report(talk.transcript)
    for part in ("Seen: Shifted", "row-offset = 8", "liboled", "# GPIO", "a line of the journal"):
        assert part in report
    assert not desk.config.exists() and desk.list_changes() == []


@pytest.mark.parametrize("options, reason", [([], "no answer"),
                                             (["--board", "adafruit-pioled"], "no acknowledge")])
def test_yes_fails_without_a_panel(tmp_path, options, reason):
    desk = Desk(tmp_path, bus="none")
    (tmp_path / "i2c").touch()
    result = desk.run("--yes", *options)
    assert result.returncode == 1 and reason in read_report(result.stderr)
    assert not desk.config.exists()


def test_yes_writes_what_print_prints(tmp_path):
    desk = Desk(tmp_path)
    before = desk.list_files()
    assert desk.run("--print").stdout == PLAIN
    assert (desk.list_files(), desk.list_changes()) == (before, [])
    assert desk.run("--yes").returncode == 0
    assert (desk.config.read_text(), desk.list_changes()) == (PLAIN, STARTED)
    assert desk.run("--print", "--model", "SH1106-128x64").stdout == PLAIN.replace("ssd13", "sh11")


def test_without_systemd_it_only_saves(tmp_path):
    desk = Desk(tmp_path)
    shutil.rmtree(tmp_path / "run")
    assert "does not run systemd" in desk.run("--yes").stderr
    assert (desk.config.read_text(), desk.list_changes()) == (PLAIN, STARTED[1:])


@pytest.mark.parametrize("options, text, message", [
    ([], "", "no terminal"),
    (["--yes", "--model", "sh1106-128x46"], "", "did you mean sh1106-128x64"),
    (["--yes", "--board", "x"], "", "--list-boards"),
    (["--yes"], PLAIN + "rotat = 90\n", "oledd.conf:6")])
def test_bad_input_is_explained(tmp_path, options, text, message):
    desk = Desk(tmp_path)
    desk.config.write_text(text)
    result = desk.run(*options)
    assert result.returncode == 1 and message in " ".join(result.stderr.split())
    assert (desk.config.read_text(), desk.list_changes()) == (text, [])
