"""Frames, layers, settings, lists and events."""

import datetime
import errno
import json
import select

import pytest
from conftest import GRAY, PATIENCE, eventually

import oledd


def find_layer(panel, name):
    return next((row for row in panel.layers() if row["name"] == name), None)


def test_the_panel_describes_itself(panel):
    assert (panel.name, panel.width, panel.height, panel.levels) == ("main", 128, 64, 2)
    assert panel.state is oledd.State.ON
    assert panel.protocol_version == 2
    assert panel.band() is None
    assert panel.safe_area() == ((2, 2, 124, 60), None)


@pytest.mark.parametrize("model", ["qg-2864kmbeg01"])
def test_two_colour_glass_has_a_band(panel):
    assert panel.band() == oledd.Box(0, 0, 128, 16)
    area = panel.safe_area()
    assert area.heading.y + area.heading.height <= 16 <= area.body.y


def test_failures_to_connect_have_liboleds_sentence(daemon):
    with pytest.raises(OSError, match="^oledd is not running at ") as failure:
        oledd.Panel(socket=daemon.socket + "-other")
    assert type(failure.value) is oledd.Error and failure.value.errno == errno.ENOENT
    with pytest.raises(oledd.Error) as failure:
        oledd.Panel("other")
    assert failure.value.errno == errno.ENODEV
    with pytest.raises(oledd.Error):
        oledd.Panel(layer="x" * 64)


def test_a_frame_shows_whole_or_not_at_all(daemon, panel):
    panel.rect(fill=True)
    panel.text("Hi", font="no such font")
    failed_step = panel.step_count
    panel.rect()
    for judge in (panel.check, panel.commit):
        with pytest.raises(oledd.Error, match="no such font") as failure:
            judge()
        assert failure.value.step == failed_step == 2
    panel.rect(fill=True)
    panel.discard()
    assert panel.sync() is oledd.State.ON and not any(daemon.look())
    panel.rect(fill=True)
    panel.check()
    assert not any(daemon.look())
    panel.commit()
    assert all(daemon.look())


def test_a_forgotten_commit_is_reported(daemon):
    with pytest.warns(RuntimeWarning, match="commit"), oledd.Panel() as panel:
        panel.text("Hi")


def test_layer_settings_arrive(panel):
    panel.layer("a", box=(1, 2, 30, 40), z=-3, alpha=99, opaque=True, keep=True, page="p",
                hide=True, duration=datetime.timedelta(hours=1))
    panel.layer("a", at=(5, 6))
    panel.commit()
    row = find_layer(panel, "a")
    assert 3_500_000 < row["expires_ms"] <= 3_600_000
    assert row.items() >= dict(x=5, y=6, width=30, height=40, z=-3, alpha=99, opaque=True,
                               kept=True, page="p", visible=False).items()
    assert panel.layer_box() == (0, 0, 128, 64), "main is still the current layer"

    panel.layer("a", opaque=False, keep=False, page="", hide=False, duration=0)
    panel.commit()
    assert find_layer(panel, "a").items() >= dict(z=-3, opaque=False, kept=False, page="",
                                                  visible=True, expires_ms=0).items()
    panel.layer("a", remove=True)
    panel.commit()
    assert find_layer(panel, "a") is None


def test_a_tiny_duration_is_not_for_ever(panel):
    panel.layer("a", duration=1e-6)
    panel.commit()
    eventually(lambda: find_layer(panel, "a") is None)


def test_only_a_kept_layer_outlives_its_connection(panel):
    with oledd.Panel(layer="brief") as other:
        other.rect()
        other.layer("lasting", keep=True)
        other.commit()
        assert find_layer(panel, "brief")
    eventually(lambda: find_layer(panel, "brief") is None)
    assert find_layer(panel, "lasting")


def test_a_cached_box_can_go_stale(daemon, panel):
    panel.box_caching(True)
    panel.select_layer("a")
    panel.layer(box=(0, 0, 10, 10))
    panel.commit()
    daemon.oledctl("layer", "a", "--box", "0,0,20,20")
    assert panel.layer_box().width == 10
    with pytest.raises(oledd.Error) as failure:
        panel.commit()
    assert failure.value.errno == errno.ESTALE


def test_lists_are_oledctls(daemon, panel):
    def ask(command):
        return json.loads(daemon.oledctl(command, "--json"))

    assert json.dumps(panel.layers()) == json.dumps(ask("layers")["layers"])
    assert panel.fonts() == ask("fonts")["fonts"]
    assert panel.status().keys() == ask("status")["panels"][0].keys()
    assert panel.wear().keys() == ask("wear")["wear"][0].keys()
    assert [row["name"] for row in panel.panels()] == ["main"]
    assert panel.wear_map().gray == bytes(128 * 64)


def test_settings_arrive(panel):
    configured = panel.status()["brightness"]
    for method, value, undo, key, before in [
        (panel.brightness, 9, None, "brightness", configured),
        (panel.invert, True, False, "inverted", False),
        (panel.all_on, True, False, "all_on", False),
    ]:
        method(value)
        assert panel.status()[key] == value
        method(undo)
        assert panel.status()[key] == before
    for direction, is_scrolling in [("left", True), ("up-right", True), ("off", False)]:
        panel.scroll(direction)
        assert panel.status()["scrolling"] is is_scrolling
    panel.sleep()
    assert panel.sync() is oledd.State.ASLEEP
    panel.wake()
    assert panel.sync() is oledd.State.ON
    resets = panel.status()["resets"]
    panel.reset()
    eventually(lambda: panel.status()["resets"] > resets)
    with pytest.raises(oledd.Error) as failure:
        panel.heal()
    assert failure.value.errno == errno.ENODATA


@pytest.mark.parametrize("model", [GRAY])
def test_settings_of_gray_panels_arrive(daemon, panel):
    for curve, bad_curve, complaint in [(2.2, 9, "gamma is 9"),
                                        (range(10, 160, 10), [5] * 15, "each above")]:
        panel.gamma(curve)
        with pytest.raises(oledd.Error, match=complaint):
            panel.gamma(bad_curve)
    panel.gamma(None)
    panel.rect(fill=True)
    panel.partial((16, 8))
    panel.commit()
    assert panel.screenshot().to_pillow().getbbox() == (0, 16, 256, 24)
    panel.partial(None)
    assert all(daemon.look())


def test_events_arrive(daemon, panel):
    panel.subscribe(oledd.Event.FRAME)
    assert not panel.wait_events(0.01)
    daemon.oledctl("text", "Hi")
    assert select.select([panel], [], [], PATIENCE)[0]
    assert panel.read_events() == oledd.Event.FRAME
    panel.subscribe(oledd.Event.STATE)
    daemon.oledctl("sleep")
    assert oledd.Event.STATE in panel.wait_events(PATIENCE)
    assert panel.state is oledd.State.ASLEEP


def test_a_frozen_daemon_times_out(daemon, panel):
    panel.set_timeout(0.05)
    daemon.freeze()
    for call in (panel.commit, lambda: oledd.Panel(timeout=0.05)):
        with pytest.raises(oledd.Error, match="oledd does not answer") as raised:
            call()
        assert raised.value.errno == errno.ETIMEDOUT
    daemon.thaw()
    panel.set_timeout(None)
    panel.reconnect()
    assert panel.sync() is oledd.State.ON


def test_a_removed_layer_can_be_restored(daemon, panel):
    panel.layer_restoring(True)
    panel.select_layer("w")
    panel.layer(box=(1, 2, 30, 8), z=5)
    panel.commit()
    before = panel.layers()
    daemon.oledctl("layer", "w", "--remove")
    panel.text("a")
    panel.commit()
    assert panel.layers() == before


def test_reconnect_keeps_the_layer_selected(daemon, panel):
    panel.select_layer("a")
    daemon.stop()
    with pytest.raises(oledd.Error) as failure:
        panel.commit()
    assert failure.value.errno == errno.ECONNRESET
    with pytest.raises(oledd.Error, match="not running"):
        panel.reconnect(timeout=0.1)
    daemon.start()
    panel.reconnect()
    panel.rect()
    panel.commit()
    assert find_layer(panel, "a")
