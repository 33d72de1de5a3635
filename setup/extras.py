"""What is offered once the picture is right: buttons, a night, burn-in care and a screen."""

from typing import Optional

from . import config
from .draft import Draft
from .terminal import Person, say

# What the panel can show from boot on, by unit. The first is the default. Add stock screens here.
SCREENS = {
    "oledd-stats.service": "the stats page: address, load, memory and temperature",
    "oledd-screen@player.service": "the music player: what MPD plays, or else a clock",
    "oledd-screen@player-spectrum.service":
        "the music player with a spectrum, which needs cava; see `oledctl show --print "
        "player-spectrum`",
}
NO_SCREEN = "only what your own programs draw"
KEYS = ("up", "down", "left", "right", "select", "back")


def describe_screen(unit: Optional[str]) -> str:
    return SCREENS[unit] if unit else NO_SCREEN


def ask_screen(person: Person, present: Optional[str]) -> Optional[str]:
    units = [*SCREENS, None]
    return person.choose("What should the panel show?",
                         [(describe_screen(unit), unit) for unit in units], units.index(present))


def ask_buttons(person: Person, draft: Draft) -> Draft:
    say("\nWire each button between a GPIO line and ground, and name the line, such as GPIO17. "
        "Down and select are enough for pages and menus.")
    for name in KEYS:
        key = f"key-{name}"
        present = draft.settings.get(key, "none")
        line = person.ask(f"The line for {name}", present,
                          lambda line: draft.find_fault({key: line}))
        if line != present:
            draft = draft.change({key: line})
    return draft


def ask_night(person: Person, draft: Draft) -> Draft:
    action = person.choose("What should the panel do at night?", [
        ("Sleep", "sleep"), ("Dim", "dim"), ("The same as by day", "")])
    if not action:
        return draft.change({"night": None})
    present = draft.settings.get("night", "").split(" ")[0].rstrip(",")
    hours = person.ask("From when to when?", present if "-" in present else "23:00-07:00",
                       lambda hours: draft.find_fault({"night": f"{hours} {action}"}))
    return draft.change({"night": f"{hours} {action}"})


def ask_care(person: Person, draft: Draft) -> Draft:
    choices: list[tuple[str, config.Changes]] = [
        ("Move it too, which cuts up to 2 pixels off one edge",
         {"shift-crop": "on", "margin": None}),
        ("Keep a border of 2 pixels free, which makes the panel smaller",
         {"shift-crop": None, "margin": "2"}),
        ("Leave it still", {"shift-crop": None, "margin": None})]
    changes = person.choose("Against burn-in, oledd moves the picture a little now and then. "
                            "What about a picture that fills the panel?", choices)
    if any(changes.values()) and draft.settings.get("shift", "").lower() == "off":
        changes = {**changes, "shift": None}
    is_by_keys = draft.settings.get("wake-on", "").lower() == "keys"
    say("A screen whose numbers keep changing never counts as idle, so it stays bright.")
    if person.confirm("Let it dim all the same, until a button is pressed?", is_by_keys):
        changes = {**changes, "wake-on": "keys"}
    elif is_by_keys:
        changes = {**changes, "wake-on": None}
    return draft.change(changes)
