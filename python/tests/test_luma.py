"""oledd.luma.device, with luma's own dummy device as the reference."""

import signal
import time

import luma.core.device
import pytest
from conftest import GRAY, MONO, PATIENCE, eventually
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from PIL import Image

import oledd
import oledd.luma


@pytest.fixture
def make_device(daemon):
    devices = []
    handler = signal.getsignal(signal.SIGTERM)

    def make(**options):
        devices.append(oledd.luma.device(**options))
        return devices[-1]

    yield make
    for device in devices:
        device.cleanup()
    signal.signal(signal.SIGTERM, handler)


def fill(device):
    device.display(Image.new(device.mode, device.size, "white"))


def use_canvas(device):
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.text((3, 5), "Hello", fill="white")


def use_viewport(device):
    wide = viewport(device, 400, 400)
    use_canvas(wide)
    wide.set_position((5, 2))


def use_terminal(device):
    terminal(device, animate=False).println("one\ttwo\nthree")


@pytest.mark.parametrize("model, mode", [(MONO, "1"), (GRAY, "RGB")])
@pytest.mark.parametrize("rotate", range(4))
def test_lumas_tools_draw_as_on_lumas_own_device(panel, make_device, mode, rotate):
    device = make_device(rotate=rotate)
    reference = luma.core.device.dummy(panel.width, panel.height, rotate, mode)
    assert isinstance(device, luma.core.device.device)
    assert (device.mode, device.size) == (mode, reference.size)
    for use in (use_canvas, use_viewport, use_terminal):
        use(device)
        use(reference)
        # Newer Pillows smooth their default font, with more grays than the panel's 16.
        expected = reference.image.convert("L").point(lambda gray: round(gray / 17) * 17)
        assert panel.screenshot().gray == expected.tobytes()


@pytest.mark.parametrize("model", [GRAY])
def test_any_mode_and_a_smaller_size_are_shown(panel, make_device):
    device = make_device(width=128, height=32, mode="1")
    device.display(Image.new("RGBA", (128, 32), (255, 255, 255, 85)))
    shot = panel.screenshot().to_pillow()
    assert shot.getbbox() == (64, 16, 192, 48) and shot.getextrema() == (0, 85)
    with pytest.raises(ValueError, match="size"):
        device.display(Image.new("1", (256, 64)))
    with pytest.raises(oledd.Error, match="controller commands"):
        device.command(0xA7)


def test_it_covers_the_panel_until_cleanup(daemon, make_device):
    daemon.oledctl("text", "Below")
    below = daemon.look()
    device = make_device()
    assert not any(daemon.look())
    fill(device)
    device.hide()
    assert not any(daemon.look())
    device.show()
    assert all(daemon.look())
    device.clear()
    assert not any(daemon.look())
    device.cleanup()
    eventually(lambda: daemon.look() == below)
    with pytest.raises(oledd.Error, match="cleaned up"):
        fill(device)


def test_each_frame_reaches_the_panel(panel, make_device):
    device = make_device()
    before = panel.status()["frames"]
    for _ in range(10):
        fill(device)
        device.clear()
    assert panel.status()["frames"] - before >= 20


def test_the_owners_later_brightness_stays(panel, make_device):
    device = make_device()
    device.contrast(0)
    assert panel.status()["brightness"] == 1
    panel.brightness(77)
    device.cleanup()
    assert panel.status()["brightness"] == 77


def test_a_restart_brings_back_the_picture_and_contrast_unasked(daemon, make_device):
    device = make_device()
    fill(device)
    device.contrast(3)
    for _ in range(2):
        daemon.stop()
        daemon.start()
        eventually(lambda: all(daemon.look()))
    with oledd.Panel() as panel:
        assert panel.status()["brightness"] == 3
        device.cleanup()
        assert panel.status()["brightness"] == 207


def test_a_dropped_device_lets_go(daemon, panel, make_device):
    for _ in range(70):
        oledd.luma.device()
    eventually(lambda: len(panel.layers()) == 1)
    device = oledd.luma.device()
    device.persist = True
    fill(device)
    del device
    eventually(lambda: len(panel.layers()) == 1)
    assert all(daemon.look())


def test_a_picture_is_centred_in_a_layer_that_was_resized(daemon, panel, make_device):
    device = make_device(layer="mine", width=8, height=8)
    fill(device)
    daemon.oledctl("layer", "mine", "--box", "0,0,16,16")
    fill(device)
    assert panel.screenshot().to_pillow().getbbox() == (4, 4, 12, 12)


def start_program(daemon, options="", setup="", ending=""):
    program = daemon.python("-c", f"""if True:
        import oledd.luma
        from PIL import Image
        device = oledd.luma.device({options})
        {setup}
        device.contrast(3)
        device.display(Image.new("1", device.size, 1))
        input("drawn\\n")
        {ending}""")
    assert program.stdout.readline() == "drawn\n"
    return program


def test_a_frame_waits_for_the_daemon_to_come_back(daemon):
    program = start_program(daemon, ending="device.clear(); device.persist = True")
    daemon.stop()
    program.stdin.write("go\n")
    program.stdin.flush()
    assert "waiting" in program.stderr.readline()
    assert program.poll() is None
    daemon.start()
    assert program.wait(PATIENCE) == 0


@pytest.mark.parametrize("ending", ["time.sleep(600)", "device.clear()"])
@pytest.mark.parametrize("mishap", ["freeze", "stop"])
def test_sigterm_ends_a_program_without_a_daemon(daemon, mishap, ending):
    program = start_program(daemon, setup="import time; device.persist = True", ending=ending)
    getattr(daemon, mishap)()
    program.stdin.write("go\n")
    program.stdin.flush()
    time.sleep(0.2)
    program.terminate()
    assert program.wait(PATIENCE) == -signal.SIGTERM


@pytest.mark.parametrize("options, setup, stop, stays", [
    ("", "", None, False),
    ("", "", signal.SIGINT, False),
    ("", "", signal.SIGTERM, False),
    ("layer='main'", "", None, False),
    ("", "device.persist = True", None, True),
    ("", "device.persist = True", signal.SIGTERM, True),
    ("layer='mine'", "device.persist = True", None, True),
    ("", "device.cleanup = lambda: None", None, True),
])
def test_what_a_program_leaves(daemon, panel, options, setup, stop, stays):
    panel.brightness(99)
    program = start_program(daemon, options, setup)
    assert all(daemon.look()) and panel.status()["brightness"] == 3
    if stop:
        program.send_signal(stop)
        # Python puts off a signal that comes just before a read until the read returns.
        program.stdin.close()
    else:
        assert program.communicate("go\n", PATIENCE) == ("", "")
    assert program.wait(PATIENCE) == -(stop or 0)
    eventually(lambda: all(row["kept"] for row in panel.layers()))
    assert set(daemon.look()) == {255 if stays else 0}
    assert panel.status()["brightness"] == 99


@pytest.mark.parametrize("model", [MONO])
@pytest.mark.parametrize("rotate", [0, 2])
def test_a_program_for_a_board_with_turned_glass_is_upright(daemon, make_device, rotate):
    daemon.stop()
    daemon.options = ["--set", "board=waveshare-1.3-hat"]
    daemon.start()
    device = make_device(rotate=rotate)
    with canvas(device) as draw:
        draw.point((0, 0), fill="white")
    with oledd.Panel() as panel:
        assert panel.screenshot().to_pillow().getbbox() == (0, 0, 1, 1)
