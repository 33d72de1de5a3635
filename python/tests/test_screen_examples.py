"""The screen files of examples/ and the manual, with stand-ins for what gives them values."""

import json
import os
import pathlib
import re
import shutil
import subprocess

import pytest

import documents
from conftest import BUILD, GRAY, MONO, PATIENCE, SOURCE, eventually
from test_appliances import has_layer, running

EXAMPLES = SOURCE / "examples"
MANUAL = (SOURCE / "docs/screens.md").read_text(encoding="utf-8")
PRINTED = [example for example in documents.read_documents(SOURCE) if example.language == "screen"]
on_both_models = pytest.mark.parametrize("model", [GRAY, MONO])


@pytest.fixture
def folder(daemon, monkeypatch):
    monkeypatch.setenv("STATE_DIRECTORY", daemon.folder)
    return pathlib.Path(daemon.folder)


def show(*words, values=""):
    return subprocess.run([BUILD / "oledctl/oledctl", "show", *words], input=values, text=True,
                          stdout=subprocess.PIPE, check=True, timeout=PATIENCE).stdout


def draw(daemon, *lines, values=""):
    """The picture of a screen that spells out what is expected."""
    path = pathlib.Path(daemon.folder, "expected.screen")
    path.write_text("\n".join(lines), encoding="utf-8")
    show("--once", path, values=values)
    picture = daemon.look()
    daemon.oledctl("clear")
    return picture


def await_rows(daemon, panel, expected, top=0, bottom=64):
    rows = slice(top * panel.width, bottom * panel.width)
    assert any(expected[rows])
    eventually(lambda: daemon.look()[rows] == expected[rows])


def showing(daemon, path, **stand_ins):
    return running(daemon, ["sh", "-c", 'exec oledctl show "$0" </dev/null', path], **stand_ins)


def if_wide(panel, line):
    return line if panel.width >= 200 else ""


def save(path, text):
    """In one step, since a source may be reading."""
    path.with_suffix(".new").write_text(text, encoding="utf-8")
    os.replace(path.with_suffix(".new"), path)


def hasten(name, folder):
    """A copy of an example whose sources run often."""
    text = (EXAMPLES / name).read_text(encoding="utf-8")
    save(folder / name, re.sub(r"^(source (command|file) \w+)( --every \w+)?", r"\1 --every 100ms",
                               text, flags=re.M))
    return folder / name


@pytest.mark.parametrize("model, path", [(GRAY, "examples/home.screen"),
                                         (MONO, "examples/home.screen"), (GRAY, "README.md")])
def test_the_home_dashboard_shows_its_broker(daemon, panel, folder, broker, path):
    text = PRINTED[0].text if path == "README.md" else (SOURCE / path).read_text(encoding="utf-8")
    text, count = re.subn(r"mqtt --host broker\.local", broker.source, text)
    assert count == text.count("source ") == 1
    save(folder / "home.screen", text)
    expected = draw(daemon, "row", "  value {a} --label Living --unit °C --history 1h",
                    if_wide(panel, "  gauge 48 --label Humidity --unit %"),
                    "  value {b} --label Power --unit W --history 1h", values="a=21.4\nb=312\n")
    broker.start()
    for line in (EXAMPLES / "home.txt").read_text().splitlines():
        broker.publish(*re.split(" (?={)", line))
    with showing(daemon, folder / "home.screen"):
        await_rows(daemon, panel, expected, bottom=38)  # above the graphs
        assert not has_layer(panel, ".notice")
        broker.publish("z2m/Door", '{"contact":false}')
        eventually(lambda: has_layer(panel, ".notice"))
        broker.publish("z2m/Door", '{"contact":true}')
        await_rows(daemon, panel, expected, bottom=38)


@on_both_models
def test_the_ups_follows_a_power_cut(daemon, panel, folder):
    mains, battery = (
        draw(daemon, "row --span 14", f"  icon --size 8 {icon}",
             f"  text --font medium-bold {state}", "  text --font medium --align right 231 V",
             "row", "  value 87 --label Charge --unit %", "  value 26 --label Left --unit min",
             if_wide(panel, "  value 23 --label Load --unit %"), "bar --span 6 87")
        for icon, state in [("plug", "On mains"), ("battery-half", "On battery")])
    sample = (EXAMPLES / "ups.txt").read_text()
    save(folder / "ups.txt", sample)
    with showing(daemon, hasten("ups.screen", folder), upsc="cat ups.txt"):
        await_rows(daemon, panel, mains)
        save(folder / "ups.txt", sample.replace("OL CHRG", "OB DISCHRG"))
        await_rows(daemon, panel, battery)
        save(folder / "ups.txt", sample.replace("OL CHRG", "OB LB"))
        eventually(lambda: has_layer(panel, ".notice"))


@on_both_models
def test_the_board_follows_its_trains(daemon, panel, folder):
    def board(time, to, status, *later):
        return draw(daemon, "row --span 14", f"  text --font medium-bold {time}",
                    f"  text --font medium-bold {to}",
                    *([f"  text --font medium --align right {status}"] * (panel.width >= 200)),
                    "text Calling at Eastfield", *later)

    first = board("09:42", "Harbour", "On time")
    last = board("10:15", "Lakeside", "Cancelled")
    empty = draw(daemon, "text --align center No trains from Central")
    path = pathlib.Path(shutil.copy(EXAMPLES / "departures.json", folder))
    sample = json.loads(path.read_text())
    with showing(daemon, hasten("departures.screen", folder)):
        await_rows(daemon, panel, first, bottom=16)
        save(path, json.dumps({**sample, "trains": sample["trains"][2:]}))
        await_rows(daemon, panel, last, bottom=16)
        save(path, json.dumps({**sample, "trains": []}))
        await_rows(daemon, panel, empty, bottom=12)


@on_both_models
def test_the_nas_alerts_and_shuts_down(daemon, panel, folder):
    full = draw(daemon, "text --font medium-bold --align center --invert Disk 95% full")
    save(folder / "used", "Use%\n 95%\n")
    with showing(daemon, hasten("nas.screen", folder), df="cat used",
                 systemctl='echo "$*" >>calls') as calls:
        await_rows(daemon, panel, full, bottom=12)
        panel.press("select", hold=True)
        eventually(lambda: has_layer(panel, ".menu"))
        panel.press("up")
        panel.press("select")
        eventually(lambda: calls() == ["poweroff"])
        save(folder / "used", "Use%\n 96%\n")
        eventually(lambda: has_layer(panel, ".notice"))


@pytest.mark.parametrize("example", PRINTED, ids=[example.place for example in PRINTED])
def test_a_printed_screen_has_no_mistake(example, tmp_path):
    save(tmp_path / "printed.screen", example.text)
    assert show("--check", tmp_path / "printed.screen") == ""


def read_table(head):
    rows = MANUAL.split(f"{head}\n")[1].split("\n\n")[0].splitlines()[1:]
    return [[cell.replace(r"\|", "|") for cell in re.findall("`(.*?)`", row)] for row in rows]


def test_the_formats_of_the_manual(daemon, folder):
    rows = read_table("| Place | Value | Shows |")
    assert rows
    for place, value, shown in rows:
        assert draw(daemon, f"text {place}", values=f"v={value}\n") == draw(daemon, f"text {shown}")


@pytest.mark.parametrize("line, gives", read_table("| Line | Gives |"))
def test_the_lines_of_the_manual(line, gives):
    assert gives in show("--values", values=f"{line}\n").splitlines()


def test_playerctl_feeds_the_player(daemon, panel, folder):
    """The stand-in fills in its format, with a line for each field."""
    source = next(example.text for example in PRINTED if "playerctl" in example.text)
    fields = {"lc(status)": "playing", "title": "Night Drive", "artist": "Phosphor", "album": "A",
              "position / 1000000": "83", "default(mpris:length, 0) / 1000000": "225",
              "volume * 100": "50"}
    save(folder / "fill", "".join(f"s|{{{{{field.replace('*', '[*]')}}}}}|{text}|\n"
                                  for field, text in fields.items()))
    player = show("--print", "player")
    expected = draw(daemon, re.sub("^source .*", "", player, flags=re.M),
                    values='mpd {"state":"play","title":"Night Drive","artist":"Phosphor",'
                           '"album":"A","elapsed":83,"duration":225,"volume":50}\n')
    save(folder / "my.screen", player.replace("source mpd\n", source))
    with showing(daemon, folder / "my.screen", mpc="true",
                 playerctl='printf "%s\\n" "$4" | sed -f fill; exec sleep 600'):
        await_rows(daemon, panel, expected)
