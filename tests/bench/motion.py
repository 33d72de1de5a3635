"""Pages that the daemon fades and slides, on a bus that takes real time."""

import itertools
import time

import record
import scenes
from frames import replay
from product import GRAY_SPI, MONO_I2C, Daemon, Panel
from report import milliseconds, require, table, target

SECONDS = 1.0
REST_SECONDS = 1.0


def turn_page(panel: Panel, effect: str) -> tuple[float, float, int]:
    """Whole frames a second, how late the last byte is, and the wake-ups afterwards."""
    pages = dict(zip("ab", scenes.render(panel.model)["noise"]))
    settings = ("shift=off", "health-check=off", "refresh=off", "page-time=off",
                f"page-transition={effect} {SECONDS}s")
    with (Daemon(panel, *settings, records=True, real_time=True) as daemon,
          daemon.connect() as client):
        for name, picture in pages.items():
            client.use_layer(name, client.box)
            client.call("layer_set_page", name)
            client.draw("pixels", client.box, picture, None)
        client.sync()
        start = time.monotonic()
        client.call("turn_page", 1, 0)
        time.sleep(2 * SECONDS)
        before = daemon.wake_ups()
        time.sleep(REST_SECONDS)
        wake_ups = daemon.wake_ups() - before
        require(replay(panel, daemon.record).endswith(pages["b"]),
                f"the {effect} ends wrongly on {panel}")
        events = list(itertools.dropwhile(lambda event: event.microseconds < start * 1e6,
                                          record.read_events(daemon.record)))
        whole = len(pages["b"]) // (8 if client.call("get_levels") == 2 else 2)
    seconds = events[-1].microseconds / 1e6 + events[-1].bus_seconds() - start
    return sum(event.size for event in events) / whole / seconds, seconds - SECONDS, wake_ups


def run() -> None:
    results = {(panel, effect): turn_page(panel, effect)
               for panel in (GRAY_SPI, MONO_I2C) for effect in ("fade", "slide")}
    table(f"A turn of {SECONDS:.0f} s between two pages of noise",
          ["Panel", "Effect", "Whole frames a second", "Ends late by", "Wake-ups afterwards"],
          [[*case, f"{rate:.0f}", milliseconds(max(late, 0)), wake_ups]
           for case, (rate, late, wake_ups) in results.items()])
    target("a fade keeps 30 frames a second on SPI", results[GRAY_SPI, "fade"][0] >= 30)
