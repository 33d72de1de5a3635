"""The configuration as it would be saved: the old file, and changes to one of its panels."""

import dataclasses
from typing import Optional

from . import config, oledd


def add_board(settings: dict[str, str]) -> dict[str, str]:
    return {**oledd.list_boards().get(settings.get("board", "").lower(), {}), **settings}


def find_bus(settings: dict[str, str]) -> str:
    """i2c, spi, or the name of another."""
    implied = "i2c" if "i2c" in settings.get("device", "") else "spi"
    return settings.get("bus", implied).lower().rstrip("34")


@dataclasses.dataclass(frozen=True)
class Draft:
    old_text: str
    panel: str
    changes: config.Changes = dataclasses.field(default_factory=dict)

    @property
    def text(self) -> str:
        return config.edit(self.old_text, self.panel, self.changes)

    @property
    def own_settings(self) -> dict[str, str]:
        return config.read_sections(self.text, "panel")[self.panel]

    @property
    def settings(self) -> dict[str, str]:
        """With those that a ready-made board fills in."""
        return add_board(self.own_settings)

    def change(self, changes: config.Changes) -> "Draft":
        return dataclasses.replace(self, changes={**self.changes, **changes})

    def find_fault(self, changes: config.Changes) -> Optional[str]:
        """What oledd has against these changes: an error, or a warning that is new."""
        error, warnings = oledd.check(self.change(changes).text)
        if error or not warnings:
            return error
        known = oledd.check(self.text)[1]
        return next((warning for warning in warnings if warning not in known), None)
