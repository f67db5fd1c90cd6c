"""`plan` for Odisha on Helgoland, as whole commands: against the release, and run again."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import odisha
from tests.benchmarks.measure import Figure, usage_of
from tests.benchmarks.released import gridward

LINE = "12"
CASES = {"no work pays": (), "designed for 30 m/s": ("--design-wind-ms", "30")}
LIBRARIES = "import duckdb, highspy, numba, pandas, pyarrow, pydantic, scipy.sparse, scipy.special"
"""No command that plans can be quicker than this."""


def plan(folder, *options, budget=5e7, released=False):
    words = "plan", "--budget", budget, *odisha.OPTIONS, *options, "--format", "json"
    return usage_of(gridward(folder, *words, released=released))


def against(name, slow, quick, at_least):
    detail = (
        f"{quick.seconds:.1f} s against {slow.seconds:.1f} s; of the processor, "
        f"{quick.processor_seconds:.1f} s against {slow.processor_seconds:.1f} s; "
        f"{quick.gigabytes:.2f} GB against {slow.gigabytes:.2f} GB"
    )
    return Figure(name, slow.seconds / quick.seconds, "times faster", at_least, detail=detail)


def again(folder, case, first, people):
    yield against(f"Another budget, {case}", first, plan(folder, *CASES[case], budget=6e7), 20)
    (lines := Path(folder, "lines.csv")).write_text(f"line_id,people_served\n{LINE},{people}\n")
    subprocess.run(gridward(folder, "import", "lines", lines), check=True, capture_output=True)
    yield against(f"One line changed, {case}", first, plan(folder, *CASES[case]), 20)


def figures():
    if not (data := os.environ.get("GRIDWARD_PUBLIC_DATA")):
        print("Skipped: GRIDWARD_PUBLIC_DATA is not set.")
        return
    with tempfile.TemporaryDirectory() as old, tempfile.TemporaryDirectory() as new:
        odisha.load(old, data, released=True)
        odisha.load(new, data)
        plan(old, "--line", LINE, released=True)  # compiles
        release = plan(old, released=True)
        for number, (case, options) in enumerate(CASES.items(), start=1):
            plan(new, "--line", LINE, *options)
            shutil.rmtree(Path(new, ".gridward", "cache"))
            first = plan(new, *options)
            if not options:
                yield against("Plan, against the release", release, first, 10)
                bare = usage_of([sys.executable, "-c", LIBRARIES])
                yield against("Only importing the libraries, against that plan", first, bare, None)
            yield from again(new, case, first, people=60_000 * number)
