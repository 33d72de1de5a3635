"""What Python draws equals what oledctl draws."""

import json
import shlex

import pytest
from conftest import BUILD, GRAY, MONO, SMALLEST, SOURCE, eventually

import oledd

COVER = str(SOURCE / "examples/cover.png")
LONG = "The quick brown fox jumps over the lazy dog"

# A command of oledctl, and the same as a call.
PAIRS = [
    ("text '21 °C'", lambda p: p.text("21 °C")),
    ("text --box 2,3,60,24 --align right --valign bottom --size 16 --gray 153 Hi",
     lambda p: p.text("Hi", box=(2, 3, 60, 24), align="right", valign="bottom", size=16, gray=153)),
    (f"text --line-spacing 3 --font tiny --invert {LONG}",
     lambda p: p.text(LONG, line_spacing=3, font="tiny", invert=True)),
    (f"text --no-wrap --over {LONG}", lambda p: p.text(LONG, no_wrap=True, over=True)),
    (f"text --at 30,9 --align center {LONG}", lambda p: p.text(LONG, at=(30, 9), align="center")),
    (f"text --at 50,9 --align right --ellipsis {LONG}",
     lambda p: p.text(LONG, at=(50, 9), align="right", ellipsis=True)),
    ("text --at 30,20 --align center --valign middle --fit 42",
     lambda p: p.text("42", at=(30, 20), align="center", valign="middle", fit=True)),
    ("text --at 3,3 --scroll --speed 9 Hi",
     lambda p: p.text("Hi", at=(3, 3), scroll=True, speed=9)),
    (f"text --box 0,0,60,20 --scroll-mode up --pause 1h {LONG}",
     lambda p: p.text(LONG, box=(0, 0, 60, 20), scroll_mode="up", pause=3600)),
    ("text --no-smooth --size 16 ξψ", lambda p: p.text("ξψ", size=16, no_smooth=True)),
    ("clear 3,4,20,10", lambda p: p.clear((3, 4, 20, 10))),
    ("clear 10%,25%,33.3%,50%", lambda p: p.clear(("10%", "25%", "33.3%", "50%"))),
    ("rect 3,-10%,45%,70%", lambda p: p.rect((3, "-10%", " 45 % ", "70%"))),
    ("line 0,100% 100%,0", lambda p: p.line((0, "100%"), ("100%", 0))),
    ("polygon 0,0 100%,50% 9%,100%", lambda p: p.polygon((0, 0), ("100%", "50%"), ("9%", "100%"))),
    ("circle 50%,50% 9", lambda p: p.circle(("50%", "50%"), 9)),
    ("text --at 100%,100% --align right --valign bottom Hi",
     lambda p: p.text("Hi", at=("100%", "100%"), align="right", valign="bottom")),
    ("image COVER --box 50%,0,50%,90% --clear",
     lambda p: p.image(COVER, box=("50%", 0, "50%", "90%"), clear=True)),
    ("bar --box 25%,25%,50%,25% 40", lambda p: p.bar(40, box=("25%", "25%", "50%", "25%"))),
    ("icon --at 50%,50% wifi", lambda p: p.icon("wifi", at=("50%", "50%"))),
    ("pixel 1,2 5,6 --gray 200", lambda p: p.pixel((1, 2), (5, 6), gray=200)),
    ("line 0,31 20,4 40,20 --stroke 3", lambda p: p.line((0, 31), (20, 4), (40, 20), stroke=3)),
    ("rect 2,2,40,20 --radius 4 --fill", lambda p: p.rect((2, 2, 40, 20), radius=4, fill=True)),
    ("rect --stroke 2", lambda p: p.rect(stroke=2)),
    ("circle 20,16 12 --stroke 2", lambda p: p.circle((20, 16), 12, stroke=2)),
    ("ellipse 0,1,60,30 --gray 99 --fill", lambda p: p.ellipse((0, 1, 60, 30), gray=99, fill=True)),
    ("arc 20,16 14 -90 45 --fill", lambda p: p.arc((20, 16), 14, -90, 45, fill=True)),
    ("polygon 4,4 24,14 4,24 --fill", lambda p: p.polygon((4, 4), (24, 14), (4, 24), fill=True)),
    ("gradient", lambda p: p.gradient()),
    ("gradient 0,4,64,20 --from 255 --to 40 --vertical",
     lambda p: p.gradient((0, 4, 64, 20), from_=255, to=40, vertical=True)),
    ("image COVER", lambda p: p.image(COVER)),
    ("image COVER --box 3,1,41,20 --fit cover --dither ordered --invert",
     lambda p: p.image(COVER, box=(3, 1, 41, 20), fit="cover", dither="ordered", invert=True)),
    ("image COVER --box 0,0,61,21 --align right --clear --dither none",
     lambda p: p.image(COVER, box=(0, 0, 61, 21), align="right", clear=True, dither="none")),
    ("image COVER --at 40,9", lambda p: p.image(COVER, at=(40, 9))),
    ("image COVER --at 9,9 --fit none", lambda p: p.image(COVER, at=(9, 9), fit="none")),
    ("image COVER --at 31,21 --align center --valign bottom --fit contain",
     lambda p: p.image(COVER, at=(31, 21), align="center", valign="bottom", fit="contain")),
    ("bar 75", lambda p: p.bar(75)),
    ("bar --box 0,4,60,8 --min -5 --max 5 2.5",
     lambda p: p.bar(2.5, box=(0, 4, 60, 8), min=-5, max=5)),
    ("gauge --max 85 --unit C --label CPU 48.3",
     lambda p: p.gauge(48.3, max=85, unit="C", label="CPU")),
    ("graph 3 5 4 9", lambda p: p.graph(iter([3, 5, 4, 9]))),
    ("graph --fill --min 0 --max 20 3 5 9", lambda p: p.graph([3, 5, 9], fill=True, min=0, max=20)),
    ("bar --box 0,4,60,8 --label CPU 40", lambda p: p.bar(40, box=(0, 4, 60, 8), label="CPU")),
    ("icon --at 40,12 --align right wifi", lambda p: p.icon("wifi", at=(40, 12), align="right")),
    ("bar --min -9 --max 9 --origin 0 --segments 6 -4",
     lambda p: p.bar(-4, min=-9, max=9, origin=0, segments=6)),
    ("gauge --needle --origin 80 --decimals 1 --label L 42",
     lambda p: p.gauge(42, needle=True, origin=80, decimals=1, label="L")),
    ("graph --label Air --unit C --length 9 --min-range 20 3 5 4",
     lambda p: p.graph([3, 5, 4], label="Air", unit="C", length=9, min_range=20)),
    ("bars --max 10 --segments 5 3 9 0 5", lambda p: p.bars([3, 9, 0, 5], max=10, segments=5)),
    ("value --label Air --unit C --decimals 2 21.4",
     lambda p: p.value(21.4, label="Air", unit="C", decimals=2)),
    ("value --length 9 312", lambda p: p.value(312, history=[312], length=9)),
    ("value open", lambda p: p.value("open")),
    ("value unavailable", lambda p: p.value(None)),
    ("icon wifi", lambda p: p.icon("wifi")),
    ("icon --at 12,12 --size 16 wifi", lambda p: p.icon("wifi", at=(12, 12), size=16)),
    ("icon --box 0,0,60,30 --align right wifi",
     lambda p: p.icon("wifi", box=(0, 0, 60, 30), align="right")),
]
if "#define HAVE_QRENCODE" in (BUILD / "config.h").read_text():
    PAIRS += [("qr oledd", lambda p: p.qr("oledd")),
              ("qr --align left oledd", lambda p: p.qr("oledd", align="left"))]


def draw_ground(panel):
    """A ground shows what a command clears."""
    panel.clear()
    panel.rect(gray=68, fill=True)
    panel.commit()
    return panel.screenshot().gray


@pytest.mark.parametrize("model, layer", [(MONO, "main"), (GRAY, "main"), (SMALLEST, "main"),
                                          (GRAY, "part")])
def test_each_method_draws_as_its_command_does(daemon, panel, layer):
    layer_option = []
    if layer != "main":
        layer_option = ["--layer", layer]
        panel.select_layer(layer)
        panel.layer(box=(7, 5, 101, 45))
    for command, call in PAIRS:
        ground = draw_ground(panel)
        words = [COVER if word == "COVER" else word for word in shlex.split(command)]
        daemon.oledctl(*layer_option, *words)
        expected = panel.screenshot().gray
        assert expected != ground, command
        draw_ground(panel)
        call(panel)
        panel.commit()
        assert panel.screenshot().gray == expected, command


def test_a_peak_outlasts_its_bar(panel):
    box = (0, 0, 30, 40)
    assert panel.bars([100, 0, 0], box=box, peak=60) is None
    assert panel.bars([10, 0, 0], box=box, peak=60) == 60
    panel.commit()
    column = panel.screenshot().gray[2::panel.width]
    assert [row for row, gray in enumerate(column) if gray] == [0, 36, 37, 38, 39]


def test_none_is_a_missing_value(panel):
    panel.gauge(None)
    panel.commit()
    dash = panel.screenshot().gray
    panel.gauge(0)
    panel.commit()
    assert any(dash) and panel.screenshot().gray != dash


@pytest.mark.parametrize("part, draw", [
    ("label", lambda panel, box: panel.value(5, label="Load", box=box)),
    ("graph", lambda panel, box: panel.value(5, history=[1, 5], box=box)),
    ("dial", lambda panel, box: panel.gauge(5, box=box)),
    ("scale", lambda panel, box: panel.graph([1, 5], decimals=0, box=box))])
def test_a_meter_warns_of_what_it_leaves_out(panel, recwarn, part, draw):
    draw(panel, (0, 0, 128, 64))
    assert not recwarn
    with pytest.warns(UserWarning, match=f"the {part} is left out") as caught:
        draw(panel, (0, 0, 24, 11))
    assert caught[0].filename == __file__


def test_a_layers_percentages_are_of_the_panel(panel):
    panel.select_layer("part")
    panel.layer(box=("50%", 0, "25%", "50%"))
    assert panel.layer_box() == (64, 0, 32, 32)
    panel.layer(at=("25%", "50%"))
    assert panel.layer_box() == (32, 32, 32, 32)


def test_clear_all_leaves_only_another_programs_private_layer(daemon, panel):
    daemon.oledctl("rect")
    daemon.oledctl("--layer", "kept", "text", "A")
    panel.select_layer(".own")
    panel.text("B")
    panel.commit()
    with oledd.Panel(layer=".other") as other:
        other.pixel((5, 5))
        other.commit()
        panel.select_layer("uncommitted")
        panel.text("C")
        with pytest.warns(UserWarning, match='".other", which is private') as caught:
            panel.clear(all=True)
        panel.commit()
        assert len(caught) == 1
        assert [row["name"] for row in panel.layers()] == ["main", ".other"]
        assert sum(map(bool, daemon.look())) == 1
    panel.pixel((0, 0))
    panel.commit()
    assert panel.layers()[-1]["name"] == "uncommitted"


def test_a_notice_is_oledctls(daemon, panel):
    daemon.oledctl("notify", "--for", "off", "--icon", "warning", "Full")
    expected, name = daemon.look(), panel.layers()[-1]["name"]
    panel.layer(name, remove=True)
    panel.commit()
    assert daemon.look() != expected
    panel.notify("Full", duration=500, icon="warning")
    panel.commit()
    assert daemon.look() == expected
    assert 400_000 < panel.layers()[-1]["expires_ms"] <= 500_000


def test_a_notice_can_take_the_current_layer(panel):
    panel.select_layer("mine")
    panel.notify("Full", duration=0, current_layer=True)
    panel.commit()
    assert [(row["name"], row["z"]) for row in panel.layers()] == [("main", 0), ("mine", 1000)]


def test_measure_is_oledctls(daemon, panel):
    expected = json.loads(daemon.oledctl("measure", "--json", "--at", "9,4", "--fit", "Hello"))
    assert panel.measure("Hello", at=(9, 4), fit=True)._asdict() == expected


def test_icons_are_oledctls(daemon):
    assert oledd.icons() == daemon.oledctl("icon", "--list").split()


def test_a_short_graph_starts_at_the_right(panel):
    panel.graph([9, 9], box=(0, 0, 128, 64), min=0, max=10, length=8, fill=True)
    panel.commit()
    left, _, right, _ = panel.screenshot().to_pillow().crop((0, 0, 128, 60)).getbbox()
    assert left > 100 and right == 128


@pytest.mark.parametrize("model", [GRAY, SMALLEST])
def test_the_example_draws_until_it_ends(daemon):
    program = daemon.python(SOURCE / "examples/load.py")
    eventually(lambda: any(daemon.look()))
    daemon.stop()
    daemon.start()
    eventually(lambda: any(daemon.look()))
    program.terminate()
    eventually(lambda: not any(daemon.look()))
