"""The command line, the order of the conversation, and how it ends."""

import argparse
import difflib
import os
import sys
import tempfile
from pathlib import Path
from typing import Collection, Optional

from . import config, extras, finding, oledd, services
from .buses import RebootNeeded
from .card import Viewing
from .draft import Draft
from .machine import Machine, attempt, keep_copy, run, write_atomically
from .terminal import Cancelled, Failure, NoPicture, Person, catch_signals, ignore_signals, say

EXIT_REBOOT = 3


def read_options(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="oledd-setup", epilog="See oledd-setup(8).",
        description="Find an OLED panel, try it, and set oledd up for it.")
    parser.add_argument("--yes", action="store_true", help="ask nothing, and take every default")
    parser.add_argument("--print", action="store_true",
                        help="print the configuration that --yes would write, and change nothing")
    parser.add_argument("--board", help="a ready-made board, from oledd --list-boards")
    parser.add_argument("--model", help="the panel's model, from oledd --list-models")
    return parser.parse_args(words)


def check_name(kind: str, name: str, names: Collection[str]) -> str:
    if name.lower() in names:
        return name.lower()
    guess = "".join(f"did you mean {near}? " for near in difflib.get_close_matches(name, names, 1))
    raise Failure(f'there is no {kind} "{name}"; {guess}`oledd --list-{kind}s` has them all')


def read_given(options: argparse.Namespace) -> dict[str, str]:
    given = {}
    if options.board is not None:
        given["board"] = check_name("board", options.board, oledd.list_boards())
    if options.model is not None:
        given["model"] = check_name("model", options.model, oledd.list_models())
    return given


def read_config(machine: Machine) -> str:
    if not machine.config.exists():
        return ""
    text = config.decode(machine.config.read_bytes())
    if config.read_sections(text, "panel"):
        result = attempt("oledd", "--check-config", "--config", str(machine.config))
        if result.returncode != 0:
            raise Failure(f"{result.stderr.strip().removeprefix('oledd: ')}\n"
                          "Correct the file, or move it away to start afresh.")
    return text


def insist_on_good(draft: Draft) -> None:
    error, _ = oledd.check(draft.text)
    if error:
        raise Failure(f"oledd would refuse the configuration: {error}")


class Conversation:
    def __init__(self, machine: Machine, person: Person) -> None:
        self.machine, self.person = machine, person
        self.diary: list[str] = []
        self.has_systemd = services.has_systemd(machine)
        self.old_screen = next((unit for unit in extras.SCREENS
                                if self.has_systemd and services.is_enabled(unit)), None)
        self.screen = self.old_screen

    def hold(self, given: dict[str, str]) -> None:
        text = read_config(self.machine)
        if not config.read_sections(text, "panel"):
            self.screen = self.screen or next(iter(extras.SCREENS))
        say("This sets up an OLED panel. Enter takes the answer in [brackets]. Ctrl-C leaves "
            "everything as it was.\n")
        with services.oledd_stopped(self.machine, self.person):
            search = finding.Search(self.machine, self.person, given, may_enable=True)
            draft = search.find_panel(text)
            insist_on_good(draft)
            finding.warn_of_other_programs(self.machine, self.person, draft)
            draft = self.review(Viewing(self.person, self.diary).find_right(draft))
            insist_on_good(draft)
            ignore_signals()
            self.save(draft)
        self.start()
        self.add_to_group(draft)
        say("\nDone. Try:\n    oledctl notify Hello")

    def find_newcomer(self, draft: Draft) -> Optional[tuple[str, str]]:
        """The user behind sudo and the socket's group, if the one is not yet in the other."""
        user = os.environ.get("SUDO_USER", "root")
        group = config.read_sections(draft.text, "daemon").get("main", {}).get("group", "oled")
        if user == "root" or group in attempt("id", "-nG", "--", user).stdout.split():
            return None
        return user, group

    def describe_plan(self, draft: Draft) -> None:
        say(f"\nSaving puts this into {self.machine.config}, and keeps the rest of the file:\n"
            f"    [panel {draft.panel}]")
        for key, value in draft.own_settings.items():
            say(f"    {key} = {value}")
        if self.has_systemd:
            say(f"oledd will start now and at boot, showing {extras.describe_screen(self.screen)}.")
        if newcomer := self.find_newcomer(draft):
            say("{} will join the group {}, to draw without sudo.".format(*newcomer))

    def review(self, draft: Draft) -> Draft:
        edits = {"Add buttons": extras.ask_buttons, "Dim or sleep at night": extras.ask_night,
                 "More care against burn-in": extras.ask_care}
        save, screen, leave = "Save", "Choose what the panel shows", "Quit without saving"
        labels = [save, *edits, *([screen] if self.has_systemd else []), leave]
        while True:
            self.describe_plan(draft)
            choice = self.person.choose("Save, or add something first?",
                                        [(label, label) for label in labels])
            if choice == save:
                return draft
            if choice == leave:
                raise Cancelled("not saved")
            if choice == screen:
                self.screen = extras.ask_screen(self.person, self.screen)
            else:
                draft = edits[choice](self.person, draft)

    def save(self, draft: Draft) -> None:
        path = self.machine.config
        if read_config(self.machine) != draft.old_text:
            raise Failure(f"{path} was changed in the meantime, and stays so; run this again")
        if draft.own_settings != config.read_sections(draft.old_text, "panel").get(draft.panel):
            if path.exists():
                say(f"The old file is kept as {keep_copy(path)}.")
            write_atomically(path, config.encode(draft.text))
        say(f"{path} is saved.")
        finding.forget_note(self.machine)

    def start(self) -> None:
        if not self.has_systemd:
            say("This system does not run systemd. Start oledd and `oledctl stats` from its own "
                "start scripts; small-systems.md in oledd's manual shows how.")
            return
        if self.old_screen not in (None, self.screen):
            run("systemctl", "disable", "--now", str(self.old_screen))
        run("systemctl", "enable", "--now", "oledd.service", *filter(None, [self.screen]))

    def add_to_group(self, draft: Draft) -> None:
        if newcomer := self.find_newcomer(draft):
            user, group = newcomer
            run("usermod", "-aG", group, "--", user)
            say(f"{user} can draw without sudo after logging in again.")

    def write_report(self) -> str:
        """Has what docs/troubleshooting.md asks for; the diary has each trial's status."""
        parts = list(self.diary)
        for command in (["oledd", "--probe", "--config", str(self.machine.config)],
                        ["journalctl", "-b", "-u", "oledd", "-n", "100"]):
            result = attempt(*command)
            parts.append(f"$ {' '.join(command)}\n{result.stdout}{result.stderr}")
        descriptor, path = tempfile.mkstemp(prefix="oledd-report-", suffix=".txt")
        with open(descriptor, "wb") as file:
            os.fchmod(descriptor, 0o644)
            file.write(config.encode("\n".join(parts)))
        return path


def print_config(machine: Machine, given: dict[str, str]) -> None:
    search = finding.Search(machine, Person(is_there=False), given, may_enable=False)
    draft = search.find_panel(read_config(machine))
    insist_on_good(draft)
    sys.stdout.buffer.write(config.encode(draft.text))


def converse(machine: Machine, options: argparse.Namespace) -> int:
    given = read_given(options)
    if not os.access(machine.config.resolve().parent, os.W_OK):
        remedy = "its file system is read-only" if os.geteuid() == 0 else "run `sudo oledd-setup`"
        raise Failure(f"cannot write {machine.config}; {remedy}")
    if not options.yes and not os.isatty(0):
        raise Failure("there is no terminal to ask in; use `ssh -t`, or --yes for the defaults")
    conversation = Conversation(machine, Person(is_there=not options.yes))
    try:
        conversation.hold(given)
    except RebootNeeded:
        say("\nThe bus is on after a reboot. Then this goes on from here:\n"
            "    sudo reboot\n    sudo oledd-setup")
        return EXIT_REBOOT
    except NoPicture as failure:
        finding.forget_note(machine)
        raise Failure(f"{failure}\nThe configuration is unchanged. A report is in\n"
                      f"    {conversation.write_report()}\n"
                      "Send it to the project's bug tracker, or to whoever gave you oledd, with "
                      "photos of the panel and of the back of the module.") from None
    return 0


def main(words: list[str], root: Path = Path("/")) -> int:
    options = read_options(words)
    machine = Machine(root)
    catch_signals()
    try:
        if options.print:
            print_config(machine, read_given(options))
            return 0
        return converse(machine, options)
    except Cancelled as cancelled:
        ignore_signals()
        machine.undo.close()
        say(f"\noledd-setup: {cancelled}. Everything is as it was.")
        return cancelled.status
    except (Failure, OSError) as failure:
        say(f"oledd-setup: {failure}")
        return 1
