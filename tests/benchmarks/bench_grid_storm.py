"""`grid storm` on the British network, as a whole command in a process of its own."""

import sys
import tempfile
import time

from gridward.app import Workspace
from tests.app.studies.fleet.clusters import local_cluster
from tests.benchmarks.measure import Figure, run_measured

TRIALS = 1000
CASES = {"base case": [], "8 scenarios": ["--compare"]}


def figures():
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace.create(folder)
        program = [sys.executable, "-c", "from gridward.app.cli import main; main()", "-w", folder]
        storm = [*program, "grid", "storm", "gb29", "--peak-ms", 50, "--trials", TRIALS]
        for name, flags in CASES.items():
            seconds, gigabytes = run_measured([*storm, *flags])
            yield Figure(f"{TRIALS:,} GB trials, {name}: peak memory", gigabytes, "GB", at_most=1)
            yield Figure(f"{TRIALS:,} GB trials, {name}: time", seconds, "s")

        def seconds_of(**where):
            start = time.perf_counter()
            workspace.grid_storm("gb29", peak_ms=50, trials=TRIALS, **where)
            return time.perf_counter() - start

        with local_cluster(2) as cluster:
            workspace.grid_storm("gb29", trials=200, scheduler=cluster.scheduler_address)  # imports
            ratio = seconds_of() / seconds_of(scheduler=cluster.scheduler_address)
        yield Figure("Speed on two Dask workers", ratio, "times that of one process")
