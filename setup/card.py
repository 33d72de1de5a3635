"""Shows the test card, and tries remedies until the person sees it right."""

import dataclasses
import re
from typing import Iterator, Optional, Union

from . import config, oledd
from .draft import Draft, find_bus
from .finding import choose_model
from .symptoms import SYMPTOMS, Sight, Symptom
from .terminal import NoPicture, Person, say

MIRRORS = {"horizontal": "x", "vertical": "y", "both": "xy", "x": "x", "y": "y", "xy": "xy"}
# What was tried for one model means nothing for the next.
CORRECTIONS = ("com-pins", "column-offset", "row-offset", "vcc", "controller-gpio")


def apply(draft: Draft, setting: str) -> config.Changes:
    """The changes that add KEY = VALUE to what the panel shows now."""
    key, value = setting.split(" = ")
    rotation = int(re.sub(r"\D", "", draft.settings.get("rotate", "")) or 0)
    if key == "rotate":
        value = str((rotation + int(value)) % 360)
    elif key == "mirror":
        # The key names the axes of the glass, and the person those of the picture.
        axis = {"x": "y", "y": "x"}[value] if rotation % 180 else value
        axes = set(MIRRORS.get(draft.settings.get("mirror", "").lower(), "")) ^ {axis}
        value = "".join(sorted(axes)) or "off"
    return {key: value}


def change(draft: Draft, changes: config.Changes) -> Draft:
    if "model" in changes:
        kept = {key: value for key, value in draft.changes.items() if key not in CORRECTIONS}
        draft = dataclasses.replace(draft, changes=kept)
    return draft.change(changes)


def list_symptoms(draft: Draft, sight: Sight) -> list[Symptom]:
    return [symptom for symptom in SYMPTOMS
            if symptom.sight is sight and symptom.bus in ("", find_bus(draft.settings))]


def list_candidates(draft: Draft, sight: Sight) -> Iterator[Draft]:
    for symptom in list_symptoms(draft, sight):
        if re.fullmatch(symptom.models, draft.settings["model"].lower()):
            for setting in symptom.tries:
                changes = apply(draft, setting)
                if not draft.find_fault(changes):
                    yield change(draft, changes)


def read_setting(text: str) -> config.Changes:
    key, _, value = text.partition("=")
    return {key.strip().lower().replace("_", "-"): value.strip()}


class Viewing:
    """`diary` gets each try and its outcome, for the report."""

    def __init__(self, person: Person, diary: list[str]) -> None:
        self.person, self.diary = person, diary

    def find_right(self, draft: Draft) -> Draft:
        # While the complaint stays the same, each remedy takes the place of the one before.
        start, complaint = draft, None
        candidates: Iterator[Draft] = iter(())
        tried = []
        while (sight := self.look(draft)) != "right":
            tried.append(draft.settings)
            if not isinstance(sight, Sight):
                draft, complaint = self.ask_for_idea(draft), None
                continue
            if sight is not complaint:
                start, complaint, candidates = draft, sight, list_candidates(draft, sight)
            candidate = next((each for each in candidates if each.settings not in tried), None)
            if candidate:
                draft = candidate
            else:
                self.advise(start, sight)
                draft, complaint = self.ask_for_idea(start), None
        return draft

    def look(self, draft: Draft) -> Union[Sight, str]:
        summary = ", ".join(f"{key} = {value}" for key, value in draft.own_settings.items())
        say(f"\nTrying {summary}")
        with oledd.start_trial(draft.own_settings) as trial:
            error = trial.show_card()
            if error:
                say(f"The test card did not reach the panel: {error}")
            sight = "other" if error else self.ask_sight(draft)
            seen = error or (sight.value if isinstance(sight, Sight) else sight)
            self.diary.append(f"Tried: {summary}\nSeen: {seen}\n"
                              f"{trial.control('status').stdout}{trial.read_log()}\n")
        if error and not self.person.is_there:
            raise NoPicture("the test card did not reach the panel")
        return sight

    def ask_sight(self, draft: Draft) -> Union[Sight, str]:
        choices: list[tuple[str, Union[Sight, str]]] = [
            ("Right: a border on all four sides, and a readable TL at the top left", "right")]
        # The band stays yellow, so it is no complaint once oledd knows of it.
        choices += [(sight.value, sight) for sight in Sight
                    if sight is not Sight.BAND or "band" not in draft.settings]
        return self.person.choose("The panel should show a test card. What do you see?",
                                  [*choices, ("Something else", "other")])

    def advise(self, draft: Draft, sight: Sight) -> None:
        say("\nThere is nothing more to try for that without your help. The known causes:")
        for symptom in list_symptoms(draft, sight):
            advice = f"- {symptom.text.rstrip('.')}. Remedy: {symptom.describe_remedy()}"
            say(re.sub(r"\[(.*?)\]\(.*?\)", r"\1", advice))

    def ask_for_idea(self, draft: Draft) -> Draft:
        def find_fault(text: str) -> Optional[str]:
            if text and not re.fullmatch(r"[\w-]+\s*=.+", text):
                return "Type KEY = VALUE, as in oledd.conf(5), or press Enter for none."
            return draft.find_fault(read_setting(text)) if text else None

        idea = self.person.choose("What next?", [
            ("Try again; I have checked the wires", "again"),
            ("Choose the model from a list", "model"),
            ("Type a setting, such as row-offset = 8", "setting"),
            ("Give up, and write a report", "report")])
        if idea == "report":
            raise NoPicture("the picture is not right yet")
        if idea == "model":
            model = choose_model(self.person, find_bus(draft.settings), draft.settings["model"])
            return change(draft, {"model": model})
        if idea == "setting" and (text := self.person.ask("Setting", "", find_fault)):
            return change(draft, read_setting(text))
        return draft
