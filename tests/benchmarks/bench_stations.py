"""`fleet risk` of 3,000 synthetic towers on 300 stations, beside the same towers on one."""

import sys
import tempfile
import time
from pathlib import Path

from gridward.app import Workspace
from tests.benchmarks.measure import Figure, usage_of
from tests.benchmarks.released import gridward

STATIONS, ONE = 300, "S000"


def in_process(workspace, **options):
    """Seconds by the clock and of the processor. A new seed each time, so that it is stored."""
    runs = []
    for seed in (1, 2):
        clock, processor = time.perf_counter(), time.process_time()
        workspace.fleet_risk(seed=seed, **options)
        runs.append((time.perf_counter() - clock, time.process_time() - processor))
    return min(runs)


def ratio(name, many, one):
    detail = f"{many[0]:.1f} s against {one[0]:.1f} s; processor {many[-1]:.1f} and {one[-1]:.1f} s"
    return Figure(name, many[0] / one[0], "× one station", at_most=4, detail=detail)


def figures_of(folder, kind):
    workspace = Workspace(folder)
    workspace.fleet_risk(lines=["L000", "L001"])  # compiles
    many, one = in_process(workspace), in_process(workspace, station=ONE)
    yield ratio(f"{STATIONS} stations with {kind}, in process", many, one)
    many, one = (usage_of(gridward(folder, "fleet", "risk", *w)) for w in ([], ["--station", ONE]))
    yield ratio("  as a whole command", many, one)
    yield Figure("  its peak memory", many.gigabytes, "GB")


def figures():
    for kind in ("records", "distributions"):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, kind)
            usage_of(
                [sys.executable, "-m", "tests.benchmarks.many_stations", folder, STATIONS, kind]
            )
            yield from figures_of(folder, kind)
