"""Makes the tables and pictures of docs/troubleshooting.md from setup/symptoms.py."""

import pathlib
import re
import tempfile

from PIL import Image, ImageOps

from desk import SOURCE, USUAL_GLASS, Desk
from setup.symptoms import SYMPTOMS

PAGE = SOURCE / "docs/troubleshooting.md"
USUAL = "model = ssd1306-128x64"
# By picture: the glass, as tests/support/board-glass.c takes it, and what spoils the card on it.
SCENES = {
    "blank": (USUAL_GLASS, f"{USUAL}\nvcc = external"),
    "shifted": ("ssd1309 72 32 0 0 foreign_init", "model = p7232-001a"),
    "noisy-edge": ("ssd1305 128 32 0 0", "model = ssd1305-128x32"),
    "wrapped-rows": ("ssd1306 128 64 0 8 pump", USUAL),
    "wrapped-columns": ("sh1107 128 128 96 0", "model = sh1107-128x128"),
    "mirrored": (f"{USUAL_GLASS} reversed_segments", USUAL),
    "flipped": (f"{USUAL_GLASS} reversed_com", USUAL),
    "upside-down": (f"{USUAL_GLASS} reversed_segments reversed_com", USUAL),
    "interlaced": (f"{USUAL_GLASS} sequential_com", USUAL),
    "swapped-rows": (f"{USUAL_GLASS} swapped_com", USUAL),
    "dark-rows": (USUAL_GLASS, "model = ssd1306-128x32"),
    "lost-rows": ("ssd1306 128 32 0 0 pump sequential_com", USUAL),
    "half": ("ssd1305 128 64 2 0", "model = ssd1305-128x32"),
    "sh1106": ("sh1106 128 64 2 0 pump", USUAL),
    "zjy": ("ssd1322 256 64 96 0 reversed_segments", "model = ssd1322-256x64"),
    "doubled": ("ssd1322 128 64 112 0 reversed_segments doubled", "model = ssd1322-256x64"),
    "none": (USUAL_GLASS, USUAL),
}


def show(name, remedy=""):
    """Returns the card as it was drawn, and as the scene's glass shows it."""
    glass, spoiler = SCENES[name]
    settings = dict(line.split(" = ") for line in f"{spoiler}\n{remedy}".splitlines())
    text = "[panel]\ndevice = /dev/spidev0.0\ndc = GPIO24\n" + "".join(
        f"{key} = {value}\n" for key, value in settings.items())
    with tempfile.TemporaryDirectory() as folder:
        return Desk(pathlib.Path(folder), glass, "spi").show_card(text)


def frame(picture):
    """The gray border shows where the glass ends."""
    framed = ImageOps.expand(picture, 3, 96)
    return framed.resize((2 * framed.width, 2 * framed.height), Image.NEAREST)


def find_picture(name):
    return SOURCE / f"docs/images/trouble-{name}.png"


def make_table(name):
    symptoms = [symptom for symptom in SYMPTOMS if symptom.table == name]
    # Dark panels all look alike, so their one picture stands above the table.
    rows = [["Cause" if name == "blank" else "Symptom", "Remedy"],
            *([symptom.text, symptom.describe_remedy()] for symptom in symptoms)]
    if name != "blank" and any(symptom.picture for symptom in symptoms):
        cells = ["Picture", *(symptom.picture and f"![](images/trouble-{symptom.picture}.png)"
                              for symptom in symptoms)]
        rows = [[cell, *row] for cell, row in zip(cells, rows)]
    heading, *lines = [f"| {' | '.join(row)} |\n" for row in rows]
    return heading + "|---" * len(rows[0]) + "|\n" + "".join(lines)


def make_page():
    return re.sub(r"(<!-- from setup/symptoms.py: (\w+) -->\n\n)(?:\|.*\n)+",
                  lambda match: match[1] + make_table(match[2]), PAGE.read_text())


if __name__ == "__main__":
    PAGE.write_text(make_page())
    for scene in SCENES:
        frame(show(scene)[1]).save(find_picture(scene), optimize=True)
