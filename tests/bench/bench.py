"""bench.py [PART...]: the benchmark. `make bench` runs it in the build folder.

It fails when a picture is wrong or the product misbehaves. A missed target is only reported.
"""

import multiprocessing
import os
import platform
import sys
import time
from importlib import metadata
from pathlib import Path

import commands
import fonts
import frames
import instructions
import keys
import limits
import motion
import neighbours
import scaling
import screens
import show
import soak
import unchanged
from report import Failure

# In the order of docs/performance.md.
PARTS = {
    "instructions": instructions.run,
    "screens": screens.run,
    "change": show.run_change,
    "flood": show.run_flood,
    "cpu": frames.run_cpu,
    "bus": frames.run_bus,
    "capacity": frames.run_capacity,
    "motion": motion.run,
    "run": unchanged.run,
    "text": commands.run_text,
    "fonts": fonts.run,
    "jpeg": commands.run_jpeg,
    "keys": keys.run,
    "rest": commands.run_rest,
    "scaling": scaling.run,
    "neighbours": neighbours.run,
    "limits": limits.run,
    "faults": commands.run_faults,
    "soak": soak.run,
}


def describe_machine() -> str:
    names = [line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
             if line.lower().startswith(("model name", "model\t\t: raspberry"))]
    luma = f"luma.oled {metadata.version('luma.oled')}" if frames.HAS_LUMA else "no luma.oled"
    return (f"{names[-1] if names else platform.machine()}, {os.cpu_count()} cores, "
            f"load {os.getloadavg()[0]:.1f}; Python {platform.python_version()}, {luma}")


def main(*names: str) -> str | None:
    if not set(names) <= set(PARTS):
        return f"bench: the parts are {', '.join(PARTS)}"
    multiprocessing.set_start_method("fork")
    print(describe_machine())
    try:
        for name in names or [name for name in PARTS if name != "soak"]:
            start = time.monotonic()
            PARTS[name]()
            print(f"The part {name} took {time.monotonic() - start:.0f} s.", flush=True)
    except Failure as failure:
        return f"bench: {failure}"
    return None


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
