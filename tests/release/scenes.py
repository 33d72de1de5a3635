"""What 1.0 could do, as commands, and how two runs of them are compared."""

import dataclasses
import json

from systems import SOURCE, Picture

# The commands of a scene run on one daemon, one after the other. The picture after one that "moves"
# is not compared. One that "may fail" is wrong, or needs another controller. The new oledctl lays
# out one that is "restyled" in another way.
SCENES = {
    "text": """
        oledctl text 'The quick brown fox jumps over the lazy dog, 0123456789 times.'
        oledctl text 'Grüße, déjà vu, 21 °C → €5'
        oledctl text --fit --align center --valign middle 21.5 C
        oledctl text --box 4,4,60,20 --no-wrap --ellipsis --invert A line that is too long
        oledctl text --at 8,40 --over --font tiny --gray 136 Small print
        oledctl text --font digits --size 32 12:34
        oledctl text --size 16 --line-spacing 3 Two lines of large text
        oledctl text --font 'DejaVu Sans' --size 18 Scalable, Ωμέγα
        oledctl text --scroll --speed 60 Short
        oledctl text --scroll A line that is much too long for any of the panels to show # moves
        oledctl measure --at 0,0 --size 16 --font tiny --no-wrap Hello
        oledctl clear; oledctl measure --box 0,0,60,40 --fit --ellipsis --json Hello there
        oledctl measure --align right --valign bottom --line-spacing 2 --json 'Hello there'
        oledctl fonts --json
    """,
    "shapes": """
        oledctl pixel --gray 200 0,0 2,0 4,0
        oledctl line --gray 170 --stroke 2 0,31 20,4 40,20
        oledctl rect --box 2,2,40,20 --radius 4 --stroke 2
        oledctl rect 50,2,20,20 --fill --gray 100
        oledctl circle 90,16 12 --stroke 2; oledctl circle 90,16 5 --fill --gray 50%
        oledctl ellipse --box 0,34,60,30 --stroke 3; oledctl ellipse 9,44,20,9 --fill --gray 90
        oledctl arc 80,48 14 -90 90 --stroke 3; oledctl arc 80,48 9 90 200 --fill --gray 90
        oledctl polygon 100,40 124,50 104,60 --fill --gray 200 --stroke 1
        oledctl gradient --box 0,24,64,8 --from 255 --to 17 --vertical
        oledctl clear --box 10,10,30,30
        oledctl test
        oledctl test --for 1s page-flip # moves
    """,
    "images": """
        oledctl image picture.png
        oledctl image --clear --fit cover --dither ordered picture.jpg
        oledctl image --box 0,0,60,60 --align left --valign top --invert picture.bmp
        oledctl image --at 5,5 --fit none --dither none picture.pgm
        oledctl image - <picture.xbm
        oledctl play --plays 1 --clear --box 0,0,64,64 --fit contain --align right film.gif
        oledctl play --plays 1 --at 9,9 --valign top --dither none --invert film.gif
        oledctl stream --layer film --input-size 48x32 --at 3,3 --sync --rate 50 <frame.gray
        oledctl stream --layer film --input-size 48x32 --dither diffusion <frame.gray
    """,
    "widgets": """
        oledctl bar 75
        oledctl bar --box 0,0,8,60 --min 10 --max 20 --gray 170 14
        oledctl gauge --max 85 --unit C --label CPU 48.3 # restyled
        oledctl clear; echo 3 | oledctl gauge --box 0,0,40,40 --min -5 --gray 170
        oledctl graph --fill --min 0 3 5 4 9 7 12
        seq 9 | oledctl graph --box 0,0,60,30 --max 20 --gray 170
        oledctl icon warning # restyled
        oledctl clear; oledctl icon --at 0,0 --size 16 --gray 170 wifi
        oledctl icon --box 0,0,60,40 --size 8 --align right --valign bottom wifi
        oledctl icon --list
        oledctl clear; oledctl qr --box 0,0,100,64 --align left --valign top http://192.168.1.42
        oledctl clock --once --format '12:34%nThu 1 Jan'
        oledctl clock --once --box 0,0,90,30 --font tiny --size 12 --gray 170 --format noon
        seq 30 | oledctl console
        seq 30 | oledctl console --box 0,0,60,40 --font tiny --size 12 --line-spacing 1 --gray 170
        oledctl notify --icon warning --for off Disk almost full
        oledctl notify --for 1h --font tiny --size 12 Small
        oledctl stats --once --root board --box 0,0,128,64 --gray 170 # moves
        timeout --preserve-status 1 oledctl stats --interval 1s # moves
    """,
    "layers": """
        oledctl text 'Under all of them'
        oledctl layer a --box 0,0,60,30 --z 5 --opaque --for 1h; oledctl text --layer a A
        oledctl layer b --box 30,4,60,30 --alpha 50%; oledctl rect --layer b --fill
        oledctl layer a --at 20,2 --transparent --page only --keep
        oledctl layer b --hide
        oledctl layers --json
        oledctl layer b --show
        oledctl layer b --no-keep
        oledctl layer a --remove
        printf 'clear\\ntext one\\ncommit\\ntext --at 0,20 "and two"\\n' | oledctl batch
        printf 'clear\\ntext --font no-such-font a\\n' | oledctl batch # may fail
        oledctl layer no-such-layer --remove # may fail
        oledctl text --no-such-option a # may fail
    """,
    "panel": """
        oledctl gradient; oledctl sync
        oledctl brightness 25%; oledctl status --json
        oledctl invert on
        oledctl invert off; oledctl gamma 2.2 # may fail
        oledctl partial 16,32 # may fail
        oledctl all-on on
        oledctl all-on off; oledctl sleep; oledctl status --json
        oledctl wake; oledctl reset; oledctl screenshot saved.png
        oledctl scroll left --rows 0,16 --speed 3; oledctl status --json # may fail, moves
        oledctl scroll right # may fail, moves
        oledctl scroll off
        oledctl watch --once
        oledctl wear --json
        oledctl heal --for off
    """,
    "library": """
        ./old-program draw
    """,
}

# JSON keys whose values depend on time, on the version, or on how well that uses the bus.
UNSTEADY_KEYS = {"frames", "bytes_sent", "bytes_saved", "expires_ms", "recorded_seconds",
                 "worst_seconds", "worst_x", "worst_y", "versions", "daemon_version"}


@dataclasses.dataclass
class Outcome:
    command: str
    status: int
    output: str
    errors: str
    picture: Picture


def split_commands(text):
    return [line.strip() for line in text.strip().splitlines()]


def play(system, commands):
    outcomes = []
    for command in split_commands(commands):
        result = system.run(command)
        assert result.returncode == 0 or "# may fail" in command, f"{command}: {result.stderr}"
        picture = None if command.endswith(" moves") else system.look()
        outcomes.append(
            Outcome(command, result.returncode, result.stdout.decode(), result.stderr, picture))
    return outcomes


def holds(value, earlier):
    """Whether a JSON value has all that the earlier one had. Keys and rows may be added."""
    if type(value) is not type(earlier):
        return False
    if isinstance(earlier, dict):
        return all(key in value and isinstance(value[key], type(wanted)) and
                   (key in UNSTEADY_KEYS or holds(value[key], wanted))
                   for key, wanted in earlier.items())
    if isinstance(earlier, list):
        rows = iter(value)
        return all(any(holds(row, wanted) for row in rows) for wanted in earlier)
    return value == earlier


def find_difference(outcome, earlier):
    if outcome.status != earlier.status:
        return f"status {outcome.status}, not {earlier.status}: {outcome.errors}"
    if outcome.errors and not earlier.errors:
        return f"a new message: {outcome.errors}"
    if outcome.picture != earlier.picture:
        return "another picture"
    if "--json" in earlier.command and earlier.status == 0:
        is_whole = holds(json.loads(outcome.output), json.loads(earlier.output))
    else:
        is_whole = set(outcome.output.splitlines()) >= set(earlier.output.splitlines())
    return None if is_whole else f"it printed\n{outcome.output}\nand not\n{earlier.output}"


def assert_alike(outcomes, *reference_runs):
    """Each outcome must agree with that of one of the runs."""
    differences = []
    for outcome, *references in zip(outcomes, *reference_runs, strict=True):
        found = [find_difference(outcome, reference) for reference in references]
        if all(found):
            differences.append(f"{outcome.command}: {found[0]}")
    assert not differences, "\n".join(differences)


def find_untried(pattern, commands):
    """The commands and options in tests/recorded/ that none of the given lines has."""
    calls = [call.split() for command in commands for call in command.split("oledctl ")[1:]]
    untried = []
    for path in (SOURCE / "tests/recorded").glob(pattern):
        for line in path.read_text().splitlines():
            if line.startswith("#"):
                continue
            name, *options = line.split()
            # The options that are recorded under --help are those of every command.
            tried = {word.rstrip(";") for call in calls if name in ("--help", call[0].rstrip(";"))
                     for word in call}
            untried += [f"{name} {word}" for word in options or [name] if word not in tried]
    return untried
