"""`grid adequacy` on RTS-GMLC at its peak, beside the last release."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from tests.benchmarks.measure import Figure, usage_of
from tests.benchmarks.released import gridward, python

YEARS = 70
"""About what the default target takes. The release stops short of it unless it is told."""

_TIMED = """
import json, sys, time
from gridward.app import Workspace
workspace = Workspace.create(sys.argv[1])
workspace.import_files("grid", sys.argv[2])
workspace.grid_adequacy("rts_gmlc", simulated_years=2)
start = time.process_time()
found = workspace.grid_adequacy("rts_gmlc", simulated_years=int(sys.argv[3]))
figures = [value for row in (found, *sorted(found.buses, key=lambda bus: bus.bus_id))
    for name, value in row if name.endswith(("_per_year", "_error"))]
print(json.dumps([time.process_time() - start, figures]))
"""


def measured(case, *, released):
    """Processor seconds of the study and of the whole command, and every index and error."""
    with tempfile.TemporaryDirectory() as folder:
        script = [*python(released=released), "-c", _TIMED, folder, case, str(YEARS)]
        seconds, indices = json.loads(subprocess.check_output(script))
        words = "grid", "adequacy", "rts_gmlc", "--simulated-years", YEARS, "--seed", 1
        whole = usage_of(gridward(folder, *words, released=released))
    return seconds, whole.processor_seconds, indices


def figures():
    if not (folder := os.environ.get("GRIDWARD_PUBLIC_DATA")):
        print("Skipped: set GRIDWARD_PUBLIC_DATA to the public data files.")
        return
    case = Path(folder) / "grids" / "rts_gmlc"
    now, before = (measured(case, released=released) for released in (False, True))
    for place, name in enumerate((f"{YEARS} years of RTS-GMLC", "The whole command")):
        detail = f"{now[place]:.1f} s against {before[place]:.1f} s"
        ratio = before[place] / now[place]
        yield Figure(name, ratio, "× faster than the release", at_least=10, detail=detail)
    shares = [abs(a - b) / b if b else abs(a) for a, b in zip(now[2], before[2], strict=True)]
    yield Figure(f"Its {len(shares)} indices and errors differ by", max(shares), "", at_most=1e-6)
