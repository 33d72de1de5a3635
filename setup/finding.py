"""Finds out which panel is meant, and how it is wired."""

import json
from typing import Optional

from . import buses, config, oledd
from .draft import Draft, add_board, find_bus
from .machine import Machine, write_atomically
from .terminal import Cancelled, NoPicture, Person, say

WIRING_KEYS = ("board", "model", "bus", "device", "address", "speed", "dc", "reset", "cs", "data",
               "wr", "rd")
USUAL_MODEL = "ssd1306-128x64"
PI_WIRES = {
    "i2c": "VCC to pin 1 (3.3 V), GND to pin 6, SDA to pin 3 and SCL to pin 5",
    "spi": "VCC to pin 1 (3.3 V), GND to pin 6, D0 or CLK to pin 23, D1 or DIN to pin 19, "
           "CS to pin 24, DC to pin 18 (GPIO24) and RES to pin 22 (GPIO25)",
}
# Over a reboot: the answers so far, and a line for the next login.
NOTE = "var/lib/oledd/setup.json"
REMINDER = "etc/motd.d/oledd-setup"


def forget_note(machine: Machine) -> None:
    for name in (NOTE, REMINDER):
        (machine.root / name).unlink(missing_ok=True)


def choose_model(person: Person, bus: str, default: str) -> str:
    models = [model for model in oledd.list_models().values()
              if bus == "virtual" or any(name.startswith(bus) for name in model.buses)]
    names = [model.name for model in models]
    return person.choose("Which model is it? If you do not know, press Enter.",
                         [(f"{model.name:20} {model.description}", model.name) for model in models],
                         names.index(default) if default in names else 0)


class Search:
    """`given` has the board and the model from the command line, if they are there."""

    def __init__(self, machine: Machine, person: Person, given: dict[str, str],
                 may_enable: bool) -> None:
        self.machine, self.person, self.given, self.may_enable = machine, person, given, may_enable

    def find_panel(self, text: str) -> Draft:
        note = self.read_note()
        if note:
            say("Going on from before the reboot.")
            return self.wire(Draft(text, note.pop("panel")), {**note, **self.given})
        panels = config.read_sections(text, "panel")
        if not panels:
            return self.wire(Draft(text, "main"), self.given)
        if "board" in self.given:
            return self.wire(Draft(text, next(iter(panels))), self.given)
        name, is_wired = self.choose_panel(panels)
        if not is_wired:
            return self.wire(Draft(text, name), self.given)
        draft = Draft(text, name, self.given)
        self.need_bus(draft, {})
        return draft

    def read_note(self) -> dict[str, str]:
        try:
            note = json.loads((self.machine.root / NOTE).read_bytes())
            return {key: str(value) for key, value in note.items()} if note["panel"] else {}
        except (OSError, ValueError, LookupError, TypeError):
            return {}

    def choose_panel(self, panels: dict[str, dict[str, str]]) -> tuple[str, bool]:
        new = next(name for number in range(2, 99) if (name := f"panel{number}") not in panels)
        return self.person.choose("What do you want to do?", [
            *((f"Check or change the panel {name} ({add_board(settings).get('model')})",
               (name, True)) for name, settings in panels.items()),
            *((f"Replace {name} with another module, or other wiring", (name, False))
              for name in panels),
            ("Add a panel", (new, False))])

    def wire(self, draft: Draft, known: dict[str, str]) -> Draft:
        draft = draft.change(dict.fromkeys(key for key in WIRING_KEYS if key in draft.own_settings))
        if "board" not in known and "bus" not in known:
            known = {**known, **self.ask_connection(draft, known.get("model"))}
        self.need_bus(draft.change(known), known)
        if "board" in known:
            draft = draft.change(known)
        elif known["bus"] == "i2c":
            draft = draft.change({**self.find_on_i2c(draft, known), **known})
        else:
            draft = self.wire_spi(draft.change({"model": USUAL_MODEL, **known}))
        if "model" not in add_board(known) and find_bus(draft.settings) == "spi":
            draft = draft.change({"model": choose_model(self.person, "spi", USUAL_MODEL)})
        return draft

    def list_new_panels(self, draft: Draft) -> list[dict[str, str]]:
        """Those that answer on I2C, and that no other section has."""
        others = [add_board(settings) for name, settings
                  in config.read_sections(draft.text, "panel").items() if name != draft.panel]
        taken = [(other.get("device"), other.get("address", "").lower() in ("0x3d", "0x7a"))
                 for other in others]
        return [panel for panel in oledd.probe().panels
                if (panel["device"], panel["address"] == "0x3d") not in taken]

    def ask_connection(self, draft: Draft, model: Optional[str]) -> dict[str, str]:
        if model and "i2c" not in oledd.list_models()[model].buses:
            return {"bus": "spi4"}
        if self.list_new_panels(draft):
            return {"bus": "i2c"}
        choices = [("A module with four pins (I2C)", {"bus": "i2c"}),
                   ("A module with seven or more pins (SPI)", {"bus": "spi4"})]
        if oledd.probe().has_pi_header:
            choices += [(f"The ready-made board {name}", {"board": name})
                        for name in oledd.list_boards()]
        return self.person.choose("What kind of panel is it?", choices)

    def need_bus(self, draft: Draft, known: dict[str, str]) -> None:
        bus = find_bus(draft.settings)
        # A device that the person named may be on a bus that the probe leaves alone.
        is_there = (self.machine.root / draft.settings.get("device", "?").lstrip("/")).exists()
        if self.may_enable and not is_there and oledd.probe().devices.get(bus) == []:
            self.enable(draft, known, bus, is_needed=True)

    def enable(self, draft: Draft, known: dict[str, str], bus: str, is_needed: bool) -> None:
        try:
            (buses.enable if is_needed else buses.offer_overlay)(self.machine, self.person, bus)
        except buses.RebootNeeded:
            if known:
                note = json.dumps({"panel": draft.panel, **known})
                self.machine.restore_on_cancel(self.machine.root / NOTE)
                write_atomically(self.machine.root / NOTE, note.encode())
            self.machine.restore_on_cancel(self.machine.root / REMINDER)
            write_atomically(self.machine.root / REMINDER,
                             b"To finish setting up the OLED panel, run: sudo oledd-setup\n")
            raise

    def find_on_i2c(self, draft: Draft, known: dict[str, str]) -> dict[str, str]:
        while not (panels := self.list_new_panels(draft)):
            probe = oledd.probe()
            if not probe.devices["i2c"]:
                raise NoPicture(buses.explain("i2c"))
            say("\n".join(["\nNo panel answers on I2C.", *probe.obstacles]))
            wires = PI_WIRES["i2c"] if probe.has_pi_header else "3.3 V, ground, SDA and SCL"
            say(f"Check the wires: {wires}. The order of the pins differs between modules.")
            if self.may_enable:
                # The buses that are on may not be the header's.
                self.enable(draft, known, "i2c", is_needed=False)
            if not (self.person.is_there and self.person.confirm("Look again?", True)):
                raise NoPicture("no panel answers on I2C")
        choices = [(f"{panel['device']}, address {panel['address']}", panel) for panel in panels]
        if len(choices) > 1:
            return self.person.choose("Several panels answer. Which one?", choices)
        say(f"A panel answers on {choices[0][0]}.")
        return panels[0]

    def wire_spi(self, draft: Draft) -> Draft:
        probe = oledd.probe()
        devices = probe.devices["spi"]
        if not devices:
            raise NoPicture(buses.explain("spi"))
        if probe.has_pi_header:
            say(f"The usual wiring is {PI_WIRES['spi']}.")
            if self.person.confirm("Is it wired like that?", True):
                return draft.change({"device": devices[0], "dc": "GPIO24", "reset": "GPIO25"})
        draft = draft.change({"device": self.person.choose(
            "Which SPI device is it on?", [(device, device) for device in devices])})
        say("Name each GPIO line as the board's pinout does.")
        draft = draft.change({"dc": self.person.ask(
            "The line of DC", "", lambda line: draft.find_fault({"dc": line}))})
        return draft.change({"reset": self.person.ask(
            "The line of RES", "none", lambda line: draft.find_fault({"reset": line}))})


def warn_of_other_programs(machine: Machine, person: Person, draft: Draft) -> None:
    device = draft.settings.get("device")
    users = list(machine.find_users(device)) if device else []
    for number, command in users:
        say(f"\nProcess {number} has {device} open, and may be driving the panel:\n    {command}\n"
            "Two programs on one panel garble the picture. Stop it, and whatever starts it at "
            "boot. Once oledd is set up, it can run unchanged, and share the panel:\n"
            f"    oledctl run -- {command}")
    if users and not person.confirm("Go on? Say yes if it is stopped, or drives something else.",
                                    False):
        raise Cancelled(f"another program uses {device}")
