"""Every kind of source gives the right picture."""

import array
import errno
import io
import struct
import subprocess

import pytest
from conftest import BUILD, GRAY, MONO
from PIL import Image

import oledd

RAMP = bytes(range(0, 256, 17))
NO_COLOUR = Image.new("L", (16, 1), 128)


@pytest.fixture
def model():
    return GRAY


def make_ramp(mode="L"):
    return Image.frombytes("L", (16, 1), RAMP).convert(mode)


def encode(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def make_wide_ramp(mode, item, white):
    data = b"".join(struct.pack(item, white * level // 15) for level in range(16))
    return Image.frombytes(mode, (16, 1), data)


def make_float_ramp():
    return Image.frombytes("F", (16, 1), struct.pack("16f", *(level / 15 for level in range(16))))


RAMPS = {
    **{mode: make_ramp(mode) for mode in ["L", "LA", "P", "PA", "RGB", "RGBA", "RGBX", "I", "F"]},
    **{mode: make_ramp("RGB").convert(mode) for mode in ["CMYK", "HSV"]},
    "La": make_ramp("LA").convert("La"),
    "RGBa": make_ramp("RGBA").convert("RGBa"),
    **{mode: Image.merge(mode, [make_ramp(), NO_COLOUR, NO_COLOUR]) for mode in ["LAB", "YCbCr"]},
    "I;16": make_wide_ramp("I;16", "<H", 65535),
    "I;16L": make_wide_ramp("I;16L", "<H", 65535),
    "I;16B": make_wide_ramp("I;16B", ">H", 65535),
    "I of 16 bits": make_wide_ramp("I", "i", 65535),
    "F from 0 to 1": make_float_ramp(),
}


@pytest.mark.parametrize("name", RAMPS)
def test_each_mode_keeps_its_grays(name):
    assert oledd.Image.load(RAMPS[name]).gray == RAMP


def test_one_bit_is_black_and_white():
    image = Image.new("1", (3, 1))
    image.putpixel((1, 0), 1)
    assert oledd.Image.load(image).gray == b"\0\xff\0"


def test_a_dark_file_of_16_bits_stays_dark():
    file = encode(Image.frombytes("I;16", (1, 1), struct.pack("<H", 255)), "PNG")
    assert oledd.Image.load(Image.open(io.BytesIO(file))).gray == b"\1"


@pytest.mark.parametrize("mode", ["L", "P", "RGB"])
def test_a_transparent_colour_keeps_what_is_below(panel, mode):
    file = encode(make_ramp(mode), "PNG", transparency=(0, 0, 0) if mode == "RGB" else 0)
    panel.rect(fill=True)
    panel.image(Image.open(io.BytesIO(file)), at=(0, 0))
    panel.commit()
    assert panel.screenshot().gray[:16] == b"\xff" + RAMP[1:]


def test_all_sources_of_a_picture_agree(panel, tmp_path):
    picture = Image.merge("RGB", [Image.linear_gradient("L"), Image.radial_gradient("L"),
                                  Image.linear_gradient("L").rotate(90)])
    path = tmp_path / "caf\udce9.png"
    picture.save(path)
    pictures = set()
    for source in [path, str(path), path.read_bytes(), io.BytesIO(path.read_bytes()), picture,
                   oledd.Image.load(path)]:
        panel.image(source, clear=True)
        panel.commit()
        pictures.add(panel.screenshot().gray)
    assert len(pictures) == 1 and any(pictures.pop())


def test_pixels_take_any_buffer_and_alpha(panel):
    panel.rect(fill=True)
    panel.pixels(memoryview(RAMP + RAMP)[::2], (0, 0, 16, 1), alpha=bytearray([0] + [255] * 15))
    panel.commit()
    assert panel.screenshot().gray[:16] == b"\xff" + (RAMP + RAMP)[2::2]


def test_an_animation_gives_its_frames():
    frames = [Image.new("L", (2, 1), gray) for gray in (17, 34)]
    file = encode(frames[0], "GIF", save_all=True, append_images=frames[1:], duration=[50, 70],
                  loop=2)
    try:
        image = oledd.Image.load(file)
    except oledd.Error as error:
        if error.errno == errno.ENOTSUP:
            pytest.skip("built without giflib")
        raise
    assert (image.gray, image.delay, image.plays) == (b"\x11\x11", 0.05, 3)
    assert image.next_frame() and (image.gray, image.delay) == (b"\x22\x22", 0.07)
    assert not image.next_frame() and image.gray == b"\x11\x11"


def test_a_black_icon_gets_a_warning(panel, recwarn):
    icon = encode(Image.frombytes("LA", (2, 1), b"\0\xff\0\0"), "PNG")
    with pytest.warns(UserWarning, match="invert=True"):
        panel.image(icon, at=(0, 0))
    panel.image(icon, at=(0, 0), invert=True)
    panel.commit()
    assert panel.screenshot().gray[:2] == b"\xff\0" and not recwarn


@pytest.mark.parametrize("model", [MONO])
@pytest.mark.parametrize("mode, pixel", [("LA", (0, 255)), ("LA", (40, 255)), ("L", 0), ("L", 3)])
def test_a_dark_file_gets_a_warning_as_in_oledctl(daemon, panel, tmp_path, mode, pixel):
    path = tmp_path / "dark.png"
    picture = Image.new(mode, (32, 32))
    picture.paste(pixel, (4, 4, 28, 28))
    picture.save(path)
    oledctl = subprocess.run([BUILD / "oledctl/oledctl", "image", path], capture_output=True)
    assert b"invert" in oledctl.stderr
    with pytest.warns(UserWarning, match="invert=True"):
        panel.image(path)


@pytest.mark.parametrize("format, row, stride", [
    ("gray8", b"\xff\0\xff", None), ("mono-msb", b"\xa0", None), ("mono-lsb", b"\x05pad", 4),
    ("rgb565", array.array("H", [0xffff, 0, 0xffff, 1]), 8),
    ("xrgb8888", array.array("I", [0xffffff, 0xff000000, 0xffffff]), None)])
def test_a_buffer_is_drawn_in_its_format(panel, format, row, stride):
    panel.buffer(row * 2, format, (1, 0, 3, 2), stride=stride)
    panel.commit()
    assert panel.screenshot().gray == b"\0\xff\0\xff".ljust(256, b"\0") * 2 + bytes(256 * 62)


def test_a_screenshot_saves_and_converts(panel, tmp_path):
    panel.text("Hello")
    panel.commit()
    shot = panel.screenshot(tmp_path / "shot.png")
    with Image.open(tmp_path / "shot.png") as saved:
        assert saved.size == (shot.width, shot.height) == (256, 64)
        assert saved.tobytes() == shot.to_pillow().tobytes() == shot.gray and any(shot.gray)


def test_a_bad_file_is_named(panel, tmp_path):
    (tmp_path / "words.png").write_text("no picture")
    for name, code in [("words.png", errno.ENOTSUP), ("missing.png", errno.ENOENT)]:
        with pytest.raises(oledd.Error, match=name) as failure:
            panel.image(tmp_path / name)
        assert failure.value.errno == code


def test_pillow_is_optional(daemon):
    program = daemon.python("-c", """if True:
        import sys
        sys.modules["PIL"] = None
        import oledd
        with oledd.Panel() as panel:
            panel.image(b"P1 1 1 0", at=(0, 0))
            panel.commit()""")
    assert program.communicate() == ("", "")
    assert daemon.look()[:2] == b"\xff\0"


@pytest.mark.parametrize("grays, stretched", [
    ([100, 117, 134, 151], [0, 85, 170, 255]),
    ([0, 51, 255], [0, 51, 255]),
    ([90, 90], [90, 90]),
    ([0, 4], [0, 32]),
    ([251, 255], [223, 255]),
    ([0, *[100] * 49, *[150] * 49, 255], [*[0] * 50, *[255] * 50]),
])
def test_contrast_is_stretched(grays, stretched):
    image = oledd.Image.load(Image.frombytes("L", (len(grays), 1), bytes(grays)))
    image.stretch_contrast()
    assert list(image.gray) == stretched


def test_only_what_shows_sets_the_contrast():
    image = oledd.Image.load(Image.frombytes("LA", (3, 1), bytes([100, 255, 150, 255, 0, 0])))
    image.stretch_contrast()
    assert list(image.gray[:2]) == [0, 255]


def test_oledctl_and_python_stretch_contrast_alike(daemon, panel, tmp_path):
    path = tmp_path / "dull.png"
    Image.frombytes("L", (16, 1), bytes(range(70, 118, 3))).save(path)
    daemon.oledctl("image", "--at", "0,0", "--stretch-contrast", path)
    panel.image(path, at=(0, 1), stretch_contrast=True)
    panel.commit()
    picture = panel.screenshot().gray
    assert picture[:16] == picture[256:272] == RAMP
