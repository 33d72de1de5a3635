"""Enables I2C or SPI: with raspi-config, or with one of Armbian's overlays."""

import re
import shutil
from pathlib import Path
from typing import Optional

from . import config, oledd
from .machine import Machine, attempt, keep_copy, run, write_atomically
from .terminal import Failure, Person, say, signals_delayed


class RebootNeeded(Exception):
    """The bus is enabled from the next boot on."""


def enable(machine: Machine, person: Person, bus: str) -> None:
    """Returns once the bus is there."""
    if shutil.which("raspi-config") and oledd.probe().has_pi_header:
        enable_on_pi(machine, person, bus)
    elif not offer_overlay(machine, person, bus):
        raise Failure(explain(bus))


def explain(bus: str) -> str:
    advice = oledd.probe().advice.get(bus, "enable it")
    return f"{bus.upper()} is off. To go on, {advice}. Then run `sudo oledd-setup` again."


def enable_on_pi(machine: Machine, person: Person, bus: str) -> None:
    if not person.confirm(f"{bus.upper()} is off. Turn it on with raspi-config?", True):
        raise Failure(explain(bus))
    for name in ("boot/firmware/config.txt", "boot/config.txt", "etc/modules"):
        if (machine.root / name).exists():
            machine.restore_on_cancel(machine.root / name)
    # It also switches the running kernel. A bus that stayed on would look enabled to the next
    # run, and be gone after a reboot. For raspi-config, 0 is on and 1 is off.
    machine.undo.callback(attempt, "raspi-config", "nonint", f"do_{bus}", "1")
    with signals_delayed():
        run("raspi-config", "nonint", f"do_{bus}", "0")
    attempt("udevadm", "settle", "--timeout=10")
    if not oledd.probe().devices[bus]:
        raise RebootNeeded


def get_variable(text: str, name: str) -> str:
    values: list[str] = re.findall(rf"^{name}=(.*)$", text, re.M)
    return values[-1].strip() if values else ""


def set_variable(text: str, name: str, value: str) -> str:
    line = f"{name}={value}"
    text, count = re.subn(rf"^{name}=.*$", lambda _: line, text, flags=re.M)
    return text if count else f"{text.rstrip()}\n{line}\n"


def list_overlays(boot: Path, environment: str, bus: str) -> list[str]:
    """Armbian's boot script loads PREFIX-NAME.dtbo for each NAME in `overlays`."""
    prefix = get_variable(environment, "overlay_prefix") + "-"
    files = [*boot.glob("dtb/overlay/*.dtbo"), *boot.glob("dtb/*/overlay/*.dtbo")]
    names = {file.stem.removeprefix(prefix) for file in files if file.stem.startswith(prefix)}
    wanted = r"(^|-)i2c" if bus == "i2c" else "spidev"
    enabled = get_variable(environment, "overlays").split()
    return sorted(name for name in names if re.search(wanted, name) and name not in enabled)


def offer_overlay(machine: Machine, person: Person, bus: str) -> bool:
    """Raises RebootNeeded if one is taken. There is no default: only the pinout tells which."""
    path = machine.root / "boot/armbianEnv.txt"
    text = config.decode(path.read_bytes()) if path.exists() else ""
    overlays = list_overlays(path.parent, text, bus)
    if not overlays or not person.is_there:
        return False
    choices: list[tuple[str, Optional[str]]] = [(name, name) for name in overlays]
    overlay = person.choose(
        f"Which {bus.upper()} bus is the panel wired to? The board's pinout tells. Its overlay "
        "will be added to /boot/armbianEnv.txt.", [*choices, ("None of these", None)], None)
    if not overlay:
        return False
    text = set_variable(text, "overlays", f"{get_variable(text, 'overlays')} {overlay}".strip())
    if overlay.endswith("spi-spidev"):
        say("On some boards, bus 0 leads to the boot flash and not to the header.")
        number = person.ask("The number of the SPI bus", "",
                            lambda text: None if re.fullmatch("[0-9]", text) else "Type a digit.")
        text = set_variable(text, "param_spidev_spi_bus", number)
    with signals_delayed():
        machine.restore_on_cancel(path)
        copy = keep_copy(path)
        machine.undo.callback(copy.unlink)
        write_atomically(path, config.encode(text))
    say(f"The old file is kept as {copy}.")
    raise RebootNeeded
