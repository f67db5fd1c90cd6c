"""`fleet risk` on synthetic fleets: how it grows with their size, and with a second worker.

Lines have 200 towers, each with its own bearing, and 25 lines share a station with a 30-year hourly
record. Every option is the default. Compilation and the import of the data are left out.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from gridward.app import Workspace
from gridward.engine.weather import Gumbel, PrecipitationForm, synthetic_record
from tests.app.studies.fleet.clusters import local_cluster
from tests.benchmarks.measure import Figure, run_measured, usage_of
from tests.benchmarks.released import gridward

TOWERS_PER_LINE, LINES_PER_STATION = 200, 25
SPAN_DEG = 0.003
MEASURED = (
    "wind_speed_ms",
    "wind_direction_deg",
    "temperature_c",
    "precipitation_mm",
    "height_m",
    "averaging_minutes",
)
FORMS = np.array([form.name.lower() if form else "" for form in PrecipitationForm])


def place_of(station):
    return np.array([45.0 + 2 * (station // 5), 3.0 * (station % 5)])


def weather(station):
    law = Gumbel(loc_ms=16 + station % 2, scale_ms=2.1)
    record = synthetic_record(years=30, seed=station, annual_maximum=law)
    return pa.table(
        {
            "station_id": pa.repeat(f"S{station}", len(record)),
            "time": pa.array(record.time, pa.timestamp("s", "UTC")),
            **{name: np.array(getattr(record, name)) for name in MEASURED},
            "precipitation_form": FORMS[record.precipitation_form],
        }
    )


def towers(line, place_of=place_of):
    random, count = np.random.default_rng(line), TOWERS_PER_LINE
    turn = np.where(random.random(count) < 0.12, random.normal(0, 0.4, count), 0)
    heading = random.uniform(0, 2 * np.pi) + turn.cumsum() + random.normal(0, 0.005, count)
    steps = SPAN_DEG * np.column_stack([np.cos(heading), 1.5 * np.sin(heading)])
    places = place_of(line // LINES_PER_STATION) + random.normal(0, 0.1, 2) + steps.cumsum(axis=0)
    return pa.table(
        {
            "line_id": [f"L{line:03}"] * count,
            "tower_id": [f"T{number}" for number in range(count)],
            "position": np.arange(count),
            "condition": ["corroded" if line % 5 == 0 else "s355"] * count,
            "latitude": places[:, 0],
            "longitude": places[:, 1],
        }
    )


def synthetic_fleet(folder, lines):
    workspace, stations = Workspace.create(folder), range(lines // LINES_PER_STATION)
    places = [dict(zip(("latitude", "longitude"), place_of(n), strict=True)) for n in stations]
    tables = {
        "stations": pa.Table.from_pylist([{"station_id": f"S{n}"} | places[n] for n in stations]),
        "weather": pa.concat_tables(map(weather, stations)),
        "lines": pa.Table.from_pylist(
            [{"line_id": f"L{line:03}", "people_served": 20_000} for line in range(lines)]
        ),
        "towers": pa.concat_tables(map(towers, range(lines))),
    }
    for kind, table in tables.items():
        pyarrow.parquet.write_table(table, folder / f"{kind}.parquet")
        workspace.import_files(kind, folder / f"{kind}.parquet", strict=True)


def command(folder, *words):
    return gridward(folder, "fleet", "risk", *words)


def usage_with(workers, folder):
    """The client's, for the whole command. On a copy, since each stored result slows the next."""
    folder = shutil.copytree(folder, folder.with_name(f"on {workers}"))
    with local_cluster(workers) as cluster:
        on_cluster = command(folder, "--scheduler", cluster.scheduler_address)
        # Lines of four stations, so that each worker has loaded the compiled loops.
        usage_of([*on_cluster, *(f"--line=L{line:03}" for line in range(0, 100, 25))])
        return usage_of([*on_cluster, "--seed", workers])


def figures():
    with tempfile.TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small"), Path(scratch, "large")
        # In processes of their own, because a child starts with its parent's peak memory.
        for folder, lines in ((small, 50), (large, 500)):
            run_measured([sys.executable, "-m", "tests.benchmarks.bench_fleet", folder, lines])
        run_measured(command(small, "--line", "L000", "--simulated-years", 100))
        short, _ = run_measured(command(small))
        long, gigabytes = run_measured(command(large))
        yield Figure("fleet of 100,000 towers on 500 lines", gigabytes, "GB", at_most=2)
        detail = f"{long:.1f} s against {short:.1f} s"
        yield Figure("  its time over that of 10,000", long / short, "×", at_most=12, detail=detail)
        one, two = (usage_with(workers, large) for workers in (1, 2))
        name = "  the whole command on two one-thread workers, against one"
        detail = (
            f"{two.seconds:.1f} s against {one.seconds:.1f} s; the client itself computes for "
            f"{two.processor_seconds:.1f} s"
        )
        yield Figure(name, one.seconds / two.seconds, "× faster", at_least=1.7, detail=detail)


if __name__ == "__main__":
    synthetic_fleet(Path(sys.argv[1]), int(sys.argv[2]))
