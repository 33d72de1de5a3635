"""The stock screens player and player-spectrum, with the real MPD, mpc and cava."""

import io
import os
import subprocess
import time
import wave

import pytest
from conftest import GRAY, MONO, PATIENCE, eventually
from PIL import Image
from servers import OLEDCTL, Show, find_program

LOW = "ssd1306-128x32"
SONG = {"title": "Night Drive", "artist": "The Phosphors", "album": "Afterglow", "seconds": 225}

# Puts playerctl in the place of MPD and mpc. It counts microseconds, and a volume up to 1.
FOR_PLAYERCTL = r"""
oledctl show --print player | sed -e '/^source mpd/d' -e 's/-v mpc/-v playerctl/' \
    -e 's/mpc -q toggle/playerctl play-pause/; s/mpc -q next/playerctl next/' \
    -e 's/mpc -q volume \(.\)5/playerctl volume 0.05\1/' >mpris.screen
cat >>mpris.screen <<'END'
source follow mpd playerctl --follow metadata --format "$(printf '%s\n' %s)"
END
""".replace("%s)", "'state={{status}}' 'title={{title}}' 'artist={{artist}}' 'album={{album}}' "
            "'elapsed={{position}}e-6' 'duration={{mpris:length}}e-6' 'volume={{volume}}e2')")
# Expands the format as playerctl(1) describes, and prints an empty line when the player exits.
PLAYERCTL = r"""#!/bin/sh
[ "$1" = --follow ] || exec touch "$*"
printf '%s\n' "$4" | sed -e 's/{{status}}/Paused/; s/{{title}}/Night Drive/' \
    -e 's/{{artist}}/The Phosphors/; s/{{album}}/Afterglow/; s/{{volume}}/0.5/' \
    -e 's/{{position}}/83000000/; s/{{mpris:length}}/225000000/'
until [ -e next ]; do sleep 0.1; done
echo
exec sleep 60
"""


@pytest.fixture
def model():
    return GRAY


def show_player(mpd, name="player"):
    return Show(name, MPD_HOST=mpd.host, MPD_FIFO=str(mpd.fifo), HOME=str(mpd.folder))


def crop(daemon, box):
    width, height = map(int, daemon.model.split("-")[1].split("x"))
    return Image.frombytes("L", (width, height), daemon.look()).crop(box).tobytes()


def draw_once(daemon, **values):
    """What the player looks like with these values, and without its sources."""
    lines = daemon.oledctl("show", "--print", "player").splitlines(keepends=True)
    path = f"{daemon.folder}/still.screen"
    with open(path, "w") as file:
        file.writelines(line for line in lines if not line.startswith("source"))
    daemon.oledctl("layer", "still", "--opaque", "--z", "100")
    subprocess.run([OLEDCTL, "show", "--layer", "still", "--once", path],
                   check=True, text=True, timeout=PATIENCE,
                   input="".join(f"mpd.{name}={text}\n" for name, text in values.items()))
    picture = daemon.look()
    daemon.oledctl("layer", "still", "--remove")
    assert any(picture)
    return picture


def shows_no_player(daemon):
    return daemon.look() == draw_once(daemon)


def make_cover(left, right):
    """Two grays side by side, and noise in the lowest bit, so that it takes several chunks."""
    noise = Image.frombytes("L", (1600, 1600), os.urandom(1600 * 1600)).point(lambda n: n & 1)
    picture = noise.point(lambda bit: left + bit)
    picture.paste(noise.point(lambda bit: right + bit), (800, 0))
    file = io.BytesIO()
    picture.save(file, "PNG", compress_level=1)
    return file.getvalue()


@pytest.mark.parametrize("model", [GRAY, MONO, LOW])
def test_the_player_follows_mpd_and_its_keys(daemon, mpd):
    paused = draw_once(daemon, **SONG, state="pause", elapsed=83, duration=225, format="FLAC 16/48")
    mpd.start()
    mpd.play("a.flac", **SONG)
    mpd.mpc("pause")
    mpd.mpc("seek", "1:23")
    mpd.mpc("volume", "50")
    mpd.add("b.flac", title="A title that is much too long for any of the panels, and so scrolls")
    with show_player(mpd) as show:
        eventually(lambda: daemon.look() == paused)
        daemon.oledctl("press", "up")
        eventually(lambda: "55%" in mpd.mpc("volume"))
        eventually(lambda: daemon.look() != paused)
        eventually(lambda: daemon.look() == paused)
        daemon.oledctl("press", "select")
        eventually(lambda: "[playing]" in mpd.mpc("status"))
        daemon.oledctl("press", "select", "--hold")
        eventually(lambda: "too long" in mpd.mpc("current"))
        mpd.end()
        eventually(lambda: shows_no_player(daemon))
    assert len(show.warnings) == 1 and "has gone away" in show.warnings[0]


def test_the_cover_comes_from_the_song_or_its_folder(daemon, mpd):
    def shows(left, right):
        """Each half is within one of the panel's grays."""
        halves = {(8, 16, 24, 48): left, (40, 16, 56, 48): right}
        eventually(lambda: all(abs(pixel - gray) <= 17 for box, gray in halves.items()
                               for pixel in crop(daemon, box)))

    mpd.start()
    mpd.play("album/a.flac", title="A", picture=make_cover(60, 120))
    (mpd.music / "album/cover.png").write_bytes(make_cover(120, 60))
    with show_player(mpd) as show:
        shows(0, 255)
        mpd.play("album/b.flac", title="B")
        shows(255, 0)
        assert not show.warnings
        for name, cover, warning in (("broken", b"no picture", "broken/a.flac' is left out"),
                                     ("huge", bytes(17 << 20), "larger than 16 MB")):
            (mpd.music / name).mkdir()
            (mpd.music / name / "cover.png").write_bytes(cover)
            mpd.play(f"{name}/a.flac", title="C")
            show.warns(warning)
        eventually(lambda: max(crop(daemon, (8, 16, 56, 48))) < 128)


@pytest.mark.parametrize("model", [GRAY, LOW])
def test_the_spectrum_moves_with_the_music(daemon, mpd):
    find_program("cava")
    mpd.add_fifo()
    mpd.start()
    with wave.open(str(mpd.music / "noise.wav"), "wb") as sound:
        sound.setparams((1, 2, 44100, 0, "NONE", ""))
        sound.writeframes(os.urandom(2 * 44100 * PATIENCE))
    mpd.mpc("update", "--wait")
    mpd.mpc("add", "noise.wav")
    mpd.mpc("repeat", "on")
    mpd.mpc("play")
    middle = (0, 18, 128, 30) if daemon.model == LOW else (128, 32, 256, 50)

    def moves():
        pictures, deadline = set(), time.monotonic() + 10
        with show_player(mpd, "player-spectrum") as show:
            while len(pictures) <= 5 and time.monotonic() < deadline:
                pictures.add(crop(daemon, middle))
                time.sleep(0.02)
        assert not show.warnings
        return len(pictures) > 5

    # On a busy machine, cava 0.7.4 often starts deaf, and then prints only zeros.
    assert any(moves() for _ in range(12))


def test_playerctl_feeds_the_same_screen(daemon, tmp_path, monkeypatch):
    paused = draw_once(daemon, **SONG, state="pause", elapsed=83, duration=225)
    (tmp_path / "playerctl").write_text(PLAYERCTL)
    (tmp_path / "playerctl").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{OLEDCTL.parent}:{os.environ['PATH']}")
    subprocess.run(["sh", "-ec", FOR_PLAYERCTL], cwd=tmp_path, check=True, timeout=PATIENCE)
    with Show(tmp_path / "mpris.screen") as show:
        eventually(lambda: daemon.look() == paused)
        daemon.oledctl("press", "down")
        eventually((tmp_path / "volume 0.05-").exists)
        daemon.oledctl("press", "select", "--hold")
        eventually(lambda: shows_no_player(daemon))
    assert not show.warnings
