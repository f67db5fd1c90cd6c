"""`fleet risk` for Odisha's 41,814 towers on the Helgoland record, against the last release.

It needs `GRIDWARD_PUBLIC_DATA`. Times are of whole commands, once everything is compiled.
"""

import os
import tempfile
from pathlib import Path

from tests.benchmarks import odisha
from tests.benchmarks.measure import Figure, usage_of
from tests.benchmarks.released import RELEASE, gridward


def usage_in(folder, data, *, released):
    odisha.load(folder, data, released=released)
    command = gridward(folder, "fleet", "risk", *odisha.OPTIONS, released=released)
    usage_of([*command, "--line", "173", "--simulated-years", 100])
    return usage_of(command)


def figures():
    if not (data := os.environ.get("GRIDWARD_PUBLIC_DATA")):
        print("Skipped: set GRIDWARD_PUBLIC_DATA to the folder of public data files.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        old, new = (usage_in(Path(scratch, str(r)), data, released=r) for r in (True, False))
    for name, kind in (
        (f"Odisha on Helgoland, against {RELEASE}", "seconds"),
        ("  in processor time", "processor_seconds"),
    ):
        before, now = getattr(old, kind), getattr(new, kind)
        detail = f"{now:.1f} s against {before:.1f} s"
        yield Figure(name, before / now, "× faster", at_least=10, detail=detail)
    yield Figure("  peak memory", new.gigabytes, "GB", at_most=2)
