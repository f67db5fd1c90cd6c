"""A synthetic workspace of a large utility, with the results that its engineers would have stored.

`python -m tests.benchmarks.large_workspace FOLDER` builds one to keep.
"""

import os
import sys
from pathlib import Path

import duckdb

from gridward.app import Workspace
from tests.benchmarks.bench_fleet import LINES_PER_STATION, TOWERS_PER_LINE, synthetic_fleet
from tests.benchmarks.bench_outages import OUTAGES_PER_ASSET, write_synthetic_files
from tests.benchmarks.bench_weather_load import write_weather
from tests.benchmarks.measure import run_measured

TOWERS, OUTAGES, WEATHER_ROWS = 100_000, 1_000_000, 10_000_000
PLANNED_LINES, ASSETS_PER_SUBSTATION = 25, 40
STORM = "synthetic-gale"


def write_places_and_storm(folder):
    """Substations among the lines, and a day's gale at each station that has lines."""
    substations = OUTAGES // OUTAGES_PER_ASSET // ASSETS_PER_SUBSTATION
    stations = TOWERS // TOWERS_PER_LINE // LINES_PER_STATION
    with duckdb.connect() as connection:
        connection.execute(f"""
            COPY (
                SELECT 'S' || n AS substation_id, 44.5 + hash(n, 1) % 7000 / 1000 AS latitude,
                    hash(n, 2) % 13000 / 1000 - 0.5 AS longitude
                FROM range({substations}) AS numbers(n)
            ) TO '{folder}/substations.csv';
            COPY (
                SELECT '{STORM}' AS storm_id, 'S' || n AS station_id,
                    printf('2024-02-10T%02d:00Z', hour) AS time,
                    22 + n % 7 - abs(hour - 12) AS wind_speed_ms,
                    200 + 5 * hour AS wind_direction_deg
                FROM range({stations}) AS stations(n), range(0, 24, 3) AS hours(hour)
            ) TO '{folder}/winds.csv'""")


def build(folder):
    synthetic_fleet(folder, TOWERS // TOWERS_PER_LINE)
    workspace = Workspace(folder)
    workspace._publishes_each_change = False
    (held,) = (each.rows for each in workspace.status().holdings if each.kind == "weather")
    more_weather = write_weather(folder / "weather.csv", WEATHER_ROWS - held)
    workspace.import_files("weather", more_weather, timezone="UTC", strict=True)
    write_synthetic_files(folder, OUTAGES // OUTAGES_PER_ASSET)
    write_places_and_storm(folder)
    for kind in ("substations", "assets", "outages", "winds"):
        workspace.import_files(kind, folder / f"{kind}.csv", strict=True)
    for file in (*folder.glob("*.csv"), *folder.glob("*.parquet")):
        file.unlink()

    workspace.edit("lines", line_id="L000", station_id="S0")
    workspace.fleet_risk()
    workspace.fleet_storm(storm=STORM)
    workspace.health()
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
