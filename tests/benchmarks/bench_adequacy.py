"""`grid adequacy` on RTS-GMLC at its peak, beside the last release and the whole linear program.

The release is no reference for single buses. Of this run's 15,994 congested states it splits one
unevenly, and in three it counts a few watts of rounding as a bus's loss of load.
"""

import json
import math
import os
import subprocess
import tempfile
from pathlib import Path
from unittest.mock import patch

from gridward.app import Workspace
from gridward.engine.grid import shed
from tests.benchmarks.measure import Figure, usage_of
from tests.benchmarks.released import gridward

YEARS = 70
"""About what the default target takes. The release stops short of it unless it is told."""


def measured(folder, case, *, released):
    """What the whole command takes, and its answer."""
    answer, study = folder / "answer.json", ("grid", "adequacy", "rts_gmlc", "--simulated-years")
    for words in (["init"], ["import", "grid", case], [*study, 2]):  # the last compiles
        subprocess.run(gridward(folder, *words, released=released), check=True, capture_output=True)
    used = usage_of(gridward(folder, *study, YEARS, "--output", answer, released=released))
    return used, json.loads(answer.read_text("utf-8"))


def indices(answer):
    """With their errors: the system's, then each bus's."""
    return [
        [value for name, value in row.items() if name.endswith(("_per_year", "_error"))]
        for row in (answer, *sorted(answer["buses"], key=lambda bus: bus["bus_id"]))
    ]


def apart(name, ours, theirs, at_most=None):
    pairs = [pair for rows in zip(ours, theirs, strict=True) for pair in zip(*rows, strict=True)]
    most = max(abs(a - b) / b if b else abs(a) for a, b in pairs)
    return Figure(f"{len(pairs)} figures {name}", most, "apart at most", at_most=at_most)


def figures():
    if not (data := os.environ.get("GRIDWARD_PUBLIC_DATA")):
        print("Skipped: set GRIDWARD_PUBLIC_DATA to the public data files.")
        return
    case = Path(data) / "grids" / "rts_gmlc"
    with tempfile.TemporaryDirectory() as new, tempfile.TemporaryDirectory() as old:
        now, ours = measured(Path(new), case, released=False)
        before, theirs = measured(Path(old), case, released=True)
        with patch.object(shed, "_PROGRAMS_BEFORE_COMPILING", math.inf):
            by_highs = Workspace(new).grid_adequacy("rts_gmlc", simulated_years=YEARS).model_dump()
    yield Figure(
        f"{YEARS} years of RTS-GMLC, the whole command",
        before.seconds / now.seconds,
        "× faster than the release",
        at_least=10,
        detail=f"{now.seconds:.1f} s against {before.seconds:.1f} s; of the processor, "
        f"{now.processor_seconds:.1f} s against {before.processor_seconds:.1f} s",
    )
    ours, theirs, by_highs = map(indices, (ours, theirs, by_highs))
    yield apart("against HiGHS in every congested state", ours, by_highs, at_most=1e-6)
    yield apart("of the system, against the release", ours[:1], theirs[:1], at_most=1e-6)
    yield apart("of the buses, against the release", ours[1:], theirs[1:])
