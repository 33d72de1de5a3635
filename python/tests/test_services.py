"""The sources mqtt and mpd, with the real servers."""

import signal
import subprocess
import time

import pytest
from conftest import PATIENCE, eventually
from servers import LOOPBACK, OLEDCTL, Radio, Show, find_free_port, require_library, watch

on_both_ends = pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
RETRIES = 1  # seconds in which a source tries three times


@on_both_ends
def test_messages_go_missing_with_the_broker_and_come_back(broker, how):
    broker.start()
    broker.publish("z2m/Back door", "shut")
    broker.publish("other", "1")
    with watch(f"{broker.source} z2m/# +/power") as show:
        show.reaches({"z2m/Back door": "shut"})
        broker.publish("meter/power", "312", retain=False)
        show.reaches({"meter/power": "312"})
        broker.end(how)
        show.reaches({"z2m/Back door": "", "meter/power": ""})
        broker.start()
        broker.publish("z2m/Back door", "open")
        show.reaches({"z2m/Back door": "open", "meter/power": ""})
        broker.publish("z2m/Back door", "")
        show.reaches({"z2m/Back door": ""})
    assert "other" not in show.values
    assert len(show.warnings) == 1 and "has gone away" in show.warnings[0]


def test_a_broker_may_start_later(broker):
    require_library("json")
    with watch(f"{broker.source} room") as show:
        show.warns(f"{LOOPBACK}:{broker.port} cannot be reached: Connection refused")
        broker.start()
        broker.publish("room", '{"temperature": 21.5, "window": {"open": false}}')
        show.reaches({"room.temperature": "21.5", "room.window.open": "false"})


def test_an_oversized_message_is_dropped_with_one_warning(broker):
    broker.start()
    broker.publish("big", "small")
    with watch(f"{broker.source} '#'") as show:
        show.reaches({"big": "small"})
        for _ in range(2):
            broker.publish("big", "x" * (2 << 20))
        broker.publish("after", "y" * 10000)
        show.reaches({"big": "", "after": "y" * 10000})
    assert len(show.warnings) == 1 and "big" in show.warnings[0]


def test_a_flood_ends_with_the_last_message(broker):
    broker.settings.append("max_queued_messages 0")
    broker.start()
    broker.publish("t", "ready")
    with watch(f"{broker.source} t") as show:
        show.reaches({"t": "ready"})
        numbers = [str(number) for number in range(5000)]
        subprocess.run(["mosquitto_pub", "-h", LOOPBACK, "-p", str(broker.port), "-t", "t", "-l"],
                       input="\n".join(numbers) + "\n", text=True, check=True, timeout=PATIENCE)
        show.reaches({"t": numbers[-1]})
        assert [text for _, text in show.changes[1:]] == numbers


@pytest.mark.parametrize("saved", [b"s3 cret", b"\xef\xbb\xbfs3 cret\r\n"])
def test_a_refused_password_is_said_once_and_can_be_corrected(broker, tmp_path, saved):
    broker.require_password("pi", "s3 cret")
    broker.start()
    broker.publish("t", "1")
    file = tmp_path / "password"
    file.write_text("wrong\n")
    with watch(f"{broker.source} --user pi --password-file {file} t") as show:
        show.warns("refuses the password of 'pi'")
        time.sleep(RETRIES)
        file.write_bytes(saved)
        show.reaches({"t": "1"})
    assert len(show.warnings) == 1


@pytest.mark.parametrize("options, warning", [
    ("", "wants a password; give --user"),
    ("--user pi --password-file /nonexistent", "/nonexistent, which cannot be read"),
    ("--cafile /nonexistent", "/nonexistent, which cannot be read"),
])
def test_a_missing_login_is_explained(broker, options, warning):
    broker.require_password("pi", "secret")
    broker.start()
    with watch(f"{broker.source} {options} t") as show:
        show.warns(warning)


def test_tls_needs_the_right_authority(broker):
    certificate, stranger = broker.make_certificate("broker"), broker.make_certificate("stranger")
    broker.require_tls(certificate)
    broker.start()
    for number in range(3):
        broker.publish(f"t/{number}", "1")
    with watch(f"{broker.source} --cafile {certificate} t/#") as show:
        show.reaches({"t/0": "1", "t/1": "1", "t/2": "1"})
    assert not show.warnings
    for options, warning in ((f"--cafile {stranger}", "fails at TLS"), ("", "give --cafile")):
        with watch(f"{broker.source} {options} t/#") as show:
            show.warns(warning)
        assert not show.values


def test_tls_needs_the_right_host(broker):
    certificate = broker.make_certificate("broker", "127.0.0.2")
    broker.require_tls(certificate)
    broker.start()
    with watch(f"{broker.source} --cafile {certificate} t") as show:
        show.warns("host name verification failed")


@pytest.mark.parametrize("words, complaint", [
    ("a/#/b", "is no topic"), ("a+", "is no topic"), ("''", "is no topic"), ("#", "the quotes"),
    ("--password-file f t", "needs --user"), ("--host mqtt://b t", "only a name"),
])
def test_a_wrong_line_is_refused(words, complaint):
    result = subprocess.run([OLEDCTL, "show", "--check", "--source", f"mqtt {words}"], text=True,
                            stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE)
    assert result.returncode != 0 and complaint in result.stderr


def test_once_draws_the_retained_messages(daemon, broker, tmp_path):
    broker.start()
    broker.publish("t", "21")
    screen = tmp_path / "t.screen"
    screen.write_text("text 21\n")
    daemon.oledctl("show", "--once", screen)
    expected = daemon.look()
    daemon.oledctl("clear")
    screen.write_text(f"source {broker.source} t\ntext {{t}}\n")
    daemon.oledctl("show", "--once", screen)
    assert any(expected) and daemon.look() == expected


def test_a_changed_screen_gets_the_retained_messages_that_it_had_dropped(daemon, broker, tmp_path):
    broker.start()
    broker.publish("a", "1")
    broker.publish("b", "1")
    screen = tmp_path / "t.screen"
    screen.write_text(f"source {broker.source} +\nif {{a}}\n  rect --fill 0,0,1,1\n")
    with Show(screen):
        eventually(lambda: daemon.look()[0])
        screen.write_text(f"source {broker.source} +\nif {{b}}\n  rect --fill 1,0,1,1\n")
        eventually(lambda: daemon.look()[1])


def test_frozen_servers_go_missing_and_hold_up_nothing(broker, mpd, tmp_path):
    """Takes two keep-alive periods, so both servers share it."""
    broker.start()
    broker.publish("t", "1")
    mpd.start()
    mpd.play("a.flac", title="A")
    file = tmp_path / "other"
    with watch(f"{broker.source} t", f"mpd --host {mpd.host}",
               f"file other --every 100ms {file}") as show:
        show.reaches({"t": "1", "mpd.title": "A"})
        broker.freeze()
        mpd.freeze()
        file.write_text("2")
        show.reaches({"other": "2", "t": "1", "mpd.title": "A"})
        show.reaches({"t": "", "mpd.title": ""})
        broker.thaw()
        mpd.thaw()
        show.reaches({"t": "1", "mpd.title": "A"})
    assert sum("does not answer" in warning for warning in show.warnings) == 2


def test_mpd_gives_its_song_and_counts_the_seconds(mpd):
    mpd.start()
    with watch(f"mpd --host {mpd.host}") as show:
        show.reaches({"mpd.state": "stop", "mpd.title": ""})
        mpd.play("a.flac", title="Für {x} --y", artist="The Phosphors", album="Glow", seconds=225)
        mpd.mpc("volume", "40")
        show.reaches({"mpd.state": "play", "mpd.title": "Für {x} --y", "mpd.album": "Glow",
                      "mpd.artist": "The Phosphors", "mpd.duration": "225", "mpd.volume": "40",
                      "mpd.format": "FLAC 16/48"})
        mpd.mpc("seek", "1:20")
        eventually(lambda: ("mpd.elapsed", "82") in show.changes)
        assert ("mpd.elapsed", "81") in show.changes
        mpd.mpc("pause")
        mpd.mpc("seek", "0:10")
        show.reaches({"mpd.state": "pause", "mpd.elapsed": "10"})
        time.sleep(1.2)
        assert show.values["mpd.elapsed"] == "10"
        mpd.play("folder/No tags v1.2.flac")
        show.reaches({"mpd.title": "No tags v1.2", "mpd.artist": "", "mpd.album": ""})
    assert not show.warnings


def test_a_station_is_the_title_until_it_names_a_song(mpd):
    mpd.start()
    with Radio() as radio, watch(f"mpd --host {mpd.host}") as show:
        mpd.mpc("add", f"{radio.url}/plain", f"{radio.url}/titled")
        mpd.mpc("play")
        show.reaches({"mpd.title": "Radio Phosphor", "mpd.artist": "", "mpd.duration": ""})
        mpd.mpc("next")
        show.reaches({"mpd.title": "Low Tide - Harbour", "mpd.artist": "Radio Phosphor"})


@on_both_ends
def test_values_go_missing_with_mpd_and_come_back(mpd, how):
    port = find_free_port()
    mpd.settings.append(f'bind_to_address "{LOOPBACK}:{port}"')
    mpd.start()
    mpd.play("a.flac", title="A")
    with watch(f"mpd --host {LOOPBACK} --port {port}") as show:
        show.reaches({"mpd.title": "A"})
        mpd.end(how)
        show.reaches({"mpd.title": "", "mpd.state": "", "mpd.elapsed": ""})
        mpd.start()
        show.reaches({"mpd.state": "stop"})
    assert len(show.warnings) == 1 and "has gone away" in show.warnings[0]


def test_mpd_takes_a_password_which_no_warning_shows(mpd):
    mpd.require_password("s3cret")
    mpd.start()
    with watch(f"mpd --host {mpd.host}") as show:
        show.reaches({"mpd.state": "stop"})
    with watch(f"mpd --host {mpd.socket}") as show:
        show.warns("wants a password")
    with watch(f"mpd --host gue55@{mpd.socket}") as show:
        show.warns("refuses the password")
        time.sleep(RETRIES)
    assert len(show.warnings) == 1 and "gue55" not in show.warnings[0]
