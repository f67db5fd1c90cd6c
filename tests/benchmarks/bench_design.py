"""The design check of a whole line, at two lengths."""

import tempfile
import time
from pathlib import Path

import numpy as np

from gridward.app import Workspace
from gridward.engine.design import WindPressure, ice
from gridward.engine.design.limits import Limit, line_range
from gridward.engine.design.optimum import Economics
from gridward.engine.design.strengthening import best_strengths
from gridward.engine.design.wind_tables import ZONES
from tests.benchmarks.measure import Figure

SHORT, LONG = 1_000, 10_000
DESCRIPTION = {
    "line": {"voltage_kv": 220},
    "tower": {"design_wind_ms": 26, "load_factor": 1.3, "design_wind_span_m": 400},
}


def check_of(towers):
    """Every tower differs, in wind and in ice."""
    random = np.random.default_rng(0)
    wind = WindPressure.of(ZONES["lowland"].annual_maximum)
    limits = [
        Limit(
            name=name, load=load, median=median * random.uniform(0.7, 1.4, towers), dispersion=0.17
        )
        for name, load, median in (("wind", wind, 780), ("ice", ice.LOWLAND_MASS, 6))
    ]
    losses = random.uniform(20, 200, towers)
    economics = Economics(annual_charge=0.05, fixed_loss=losses, rebuilding_loss=5)
    return lambda: (best_strengths(limits, economics), line_range(limits, towers_in_one_event=50))


def study_of(workspace, towers):
    """From the register to the stored result, on a synthetic line with uneven spans."""
    random, line = np.random.default_rng(0), f"L{towers}"
    north = 10 + np.cumsum(random.uniform(250, 450, towers)) / 111_200
    rows = [
        f"{line},T{n},{n},{'suspension' if n % 10 else 'anchor'},{latitude:.6f},20"
        for n, latitude in enumerate(north)
    ]
    file = workspace.path / f"{line}.csv"
    file.write_text("\n".join(["line_id,tower_id,position,role,latitude,longitude", *rows]))
    workspace.import_files("towers", file)
    people = iter(range(100_000, 200_000))  # so that each run is a new result
    return lambda: workspace.design_line(DESCRIPTION, line=line, people=next(people))


def growth(name, short, long):
    seconds = {short: [], long: []}
    for action in [short, long] * 4:
        start = time.process_time()
        action()
        seconds[action].append(time.process_time() - start)
    few, many = (min(times[1:]) for times in seconds.values())
    detail = f"{few:.3f} s and {many:.3f} s of CPU"
    title = f"{name}: {LONG:,} towers against {SHORT:,}"
    return Figure(title, many / few, "times", at_most=12, detail=detail)


def figures():
    yield growth("The calculation", check_of(SHORT), check_of(LONG))
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace.create(Path(folder))
        yield growth("The whole study", study_of(workspace, SHORT), study_of(workspace, LONG))
