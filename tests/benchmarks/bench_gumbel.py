"""A Gumbel fit with its bootstrap beside pyextremes', which has an environment of its own."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from gridward.app import Workspace
from gridward.engine.weather import HazardSettings, checks, extremes, hazard_from_record
from tests.acceptance.test_hazard_reference_values import FRIEDRICHSHAFEN
from tests.benchmarks.measure import Figure
from tests.benchmarks.peers import python_with
from tests.etl.formats.weather.files import parsed_path, record_of

PYEXTREMES = "pyextremes==2.6.1"
SAMPLES, REPEATS = 1000, 5
TIME_PYEXTREMES = """
import json, os, sys, time
import numpy as np, pandas as pd
from pyextremes import EVA

given = np.load(sys.argv[1])
series = pd.Series(given["speed_ms"], pd.DatetimeIndex(given["time"].astype("datetime64[ns]")))
runs = []
for _ in range(int(sys.argv[3])):
    clock, processor = time.perf_counter(), sum(os.times()[:4])
    model = EVA(series)
    model.get_extremes("BM", errors="ignore")
    model.fit_model(distribution="gumbel_r")
    model.get_summary(given["periods"], alpha=0.95, n_samples=int(sys.argv[2]))
    runs.append((time.perf_counter() - clock, sum(os.times()[:4]) - processor))
print(json.dumps(np.min(runs, axis=0).tolist()))
"""


def afresh(fit):
    """The least seconds by the clock and of the processor, with no simulated record remembered."""
    runs = []
    for seed in range(REPEATS):
        extremes._gumbel_errors.cache_clear()
        checks._usual_distances.cache_clear()
        clock, processor = time.perf_counter(), time.process_time()
        fit(seed=seed, bootstrap_samples=SAMPLES)
        runs.append((time.perf_counter() - clock, time.process_time() - processor))
    return np.min(runs, axis=0)


def figures():
    if not (folder := os.environ.get("GRIDWARD_PUBLIC_DATA")):
        print("Skipped: set GRIDWARD_PUBLIC_DATA to the folder of public data files.")
        return
    record = record_of(parsed_path(path := Path(folder, "weather", FRIEDRICHSHAFEN)))
    wind, periods = hazard_from_record(record).wind, HazardSettings().return_periods_years
    with tempfile.TemporaryDirectory() as scratch:
        given = Path(scratch, "wind.npz")
        np.savez(given, time=wind.time, speed_ms=wind.speed_ms, periods=periods)
        python = python_with("pyextremes", PYEXTREMES)
        command = [python, "-W", "ignore", "-c", TIME_PYEXTREMES, given, str(SAMPLES), str(REPEATS)]
        theirs = json.loads(subprocess.check_output(command))
        workspace = Workspace.create(Path(scratch, "workspace"))
        workspace.import_files("weather", path)
        in_memory = afresh(lambda **how: hazard_from_record(record, HazardSettings(**how)))
        as_study = afresh(lambda **how: workspace.hazard_fit("1490", **how))
    for name, ours, at_least in (
        ("Gumbel fit of Friedrichshafen from readings in memory", in_memory, 5),
        ("  as a study, with reading and storing", as_study, None),
    ):
        detail = "{:.0f} ms against {:.0f} ms; processor {:.0f} and {:.0f} ms".format(
            *1000 * np.ravel([ours, theirs], "F")
        )
        yield Figure(name, theirs[0] / ours[0], "× faster", at_least=at_least, detail=detail)
