import pytest

from setup import config

TEXT = """# mine
[daemon]
group = video

  [Panel main]   ; the front
  Model = "ssd1306-128x64"  # as sold
  init = D5 F0 \\
  D9 22
  night = 23:00-06:30 sleep,
      # and at noon
      12:00-13:00 dim
  shift_crop = on

# the back
[panel back]
model = sh1106-128x64
"""


def test_keys_are_read_in_every_spelling():
    assert config.read_sections(TEXT, "panel")["main"] == {
        "model": "ssd1306-128x64", "init": "D5 F0 D9 22", "shift-crop": "on",
        "night": "23:00-06:30 sleep, 12:00-13:00 dim"}


def test_an_edit_touches_only_its_own_lines():
    changes = {"model": "ssd1306-128x32", "init": None, "rotate": "180", "shift-crop": "on"}
    assert config.edit(TEXT, "main", changes) == (
        TEXT.replace('Model = "ssd1306-128x64"', "model = ssd1306-128x32")
        .replace("  init = D5 F0 \\\n  D9 22\n", "")
        .replace("shift_crop = on\n", "shift_crop = on\n  rotate = 180\n"))


def test_a_new_panel_goes_last():
    assert config.edit(TEXT, "side", {"board": "b"}) == f"{TEXT}\n[panel side]\nboard = b\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark, line_end", [("", "\r"), ("\ufeff", "\r\n")])
def test_a_file_is_read_however_it_was_saved(encoding, mark, line_end):
    saved = (mark + TEXT.replace("\n", line_end)).encode(encoding)
    assert config.edit(config.decode(saved), "main", {}) == TEXT


def test_a_comment_keeps_its_code_page():
    saved = b"# caf\xe9\n[panel]\n"
    assert config.encode(config.edit(config.decode(saved), "main", {})) == saved
