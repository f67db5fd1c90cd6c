"""A synthetic workspace of a large utility, with the results that its engineers would have stored.

`python -m tests.benchmarks.large_workspace FOLDER` builds one to keep.
"""

import os
import sys
from pathlib import Path

from gridward.app import Workspace
from tests.benchmarks.bench_fleet import TOWERS_PER_LINE, synthetic_fleet
from tests.benchmarks.bench_outages import OUTAGES_PER_ASSET, write_synthetic_files
from tests.benchmarks.bench_weather_load import write_weather
from tests.benchmarks.measure import run_measured

TOWERS, OUTAGES, WEATHER_ROWS = 100_000, 1_000_000, 10_000_000
PLANNED_LINES = 25


def build(folder):
    synthetic_fleet(folder, TOWERS // TOWERS_PER_LINE)
    workspace = Workspace(folder)
    workspace._publishes_each_change = False
    (held,) = (each.rows for each in workspace.status().holdings if each.kind == "weather")
    more_weather = write_weather(folder / "weather.csv", WEATHER_ROWS - held)
    workspace.import_files("weather", more_weather, timezone="UTC", strict=True)
    write_synthetic_files(folder, OUTAGES // OUTAGES_PER_ASSET)
    for kind in ("assets", "outages"):
        workspace.import_files(kind, folder / f"{kind}.csv", strict=True)
    for file in (*folder.glob("*.csv"), *folder.glob("*.parquet")):
        file.unlink()

    workspace.edit("lines", line_id="L000", station_id="S0")
    workspace.fleet_risk()
    workspace.rates()
    workspace.worst_assets()
    workspace.hazard_fit("S0")
    workspace.line_risk("L000")
    workspace.line_compare("L000")
    workspace.plan(budget=1_000_000, lines=[f"L{line:03}" for line in range(PLANNED_LINES)])
    workspace._publish()


def found_or_built(scratch):
    """In the folder that GRIDWARD_LARGE_WORKSPACE names, or else under `scratch`."""
    folder = Path(os.environ.get("GRIDWARD_LARGE_WORKSPACE") or Path(scratch, "large"))
    if not folder.exists():
        run_measured([sys.executable, "-m", "tests.benchmarks.large_workspace", folder])
    return folder


if __name__ == "__main__":
    build(Path(sys.argv[1]))
