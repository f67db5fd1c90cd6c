"""The Weibull fit beside ReLife's, which runs in an environment of its own under build/."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np

from gridward.engine import reliability
from tests.benchmarks.measure import Figure, best_seconds
from tests.benchmarks.peers import python_with

RELIFE = "relife==3.0.0"
REPEATS = 20
TIME_RELIFE = """
import json, sys, timeit
import numpy as np
from relife.lifetime_models import Weibull

time, event, entry = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(0, 1, 2)).T.copy()
fit = lambda: Weibull().fit(time, event=event == 1, entry=entry)
seconds = min(timeit.repeat(fit, number=1, repeat=int(sys.argv[2])))
print(json.dumps([seconds, *map(float, fit().fitting_results.optimal_params)]))
"""


def beside_relife(path, python):
    time, event, entry = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2)).T.copy()

    def fit():
        return reliability.fit_life(reliability.lifetimes(time=time, event=event, entry=entry))

    command = [python, "-c", TIME_RELIFE, path, str(REPEATS)]
    their_seconds, shape, rate = json.loads(subprocess.check_output(command))
    seconds = best_seconds(fit, REPEATS)
    yield Figure(
        f"Weibull fit of {path.name}",
        seconds / their_seconds,
        "× ReLife's time",
        at_most=1,
        detail=f"{1000 * seconds:.2f} ms against {1000 * their_seconds:.2f} ms",
    )
    ours = [each.value for each in fit().parameters.values()]
    gap = float(np.abs(np.divide(ours, [shape, 1 / rate]) - 1).max())
    yield Figure("Its parameters differ from ReLife's by", gap, "relative", at_most=1e-3)


def figures():
    folder = os.environ.get("GRIDWARD_PUBLIC_DATA")
    if not folder:
        print("Skipped: set GRIDWARD_PUBLIC_DATA to the folder of public data files.")
        return
    python = python_with("relife", RELIFE)
    for name in ("power_transformer.csv", "insulator_string.csv"):
        yield from beside_relife(Path(folder) / "lifetimes" / name, python)
