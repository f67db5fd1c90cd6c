"""`gridward import weather` on ten million synthetic rows, against DuckDB's own CSV reader.

Both run as processes of their own, from start to exit. Gridward's time includes its imports, the
checksum, validation, the search for repeated times, and publishing analytics.duckdb.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import duckdb

from gridward.app.core.folder import Folder
from gridward.schema.sql import literal
from tests.benchmarks.measure import Figure, run_measured

_ROWS = 10_000_000
_ROWS_A_STATION = 500_000
_REPEATS = 3
_BASELINE = """import duckdb, sys
with duckdb.connect(sys.argv[1]) as connection:
    connection.execute(f"CREATE TABLE weather AS FROM read_csv('{sys.argv[2]}')")"""
_GRIDWARD = "from gridward.app.cli import main; main()"


def write_weather(path, rows):
    """Ten-minute readings, station after station."""
    with duckdb.connect() as connection:
        connection.execute(f"""COPY (
            SELECT 'station-' || n // {_ROWS_A_STATION} AS station_id,
                TIMESTAMP '2000-01-01' + INTERVAL (n % {_ROWS_A_STATION} * 10) MINUTE AS time,
                hash(n, 1) % 300 / 10 AS wind_speed_ms,
                hash(n, 2) % 360 AS wind_direction_deg,
                round(wind_speed_ms + hash(n, 3) % 100 / 10, 1) AS gust_ms,
                round(hash(n, 4) % 500 / 10 - 15, 1) AS temperature_c
            FROM range({rows}) AS numbers(n)
        ) TO {literal(path)}""")
    return path


def _baseline(file):
    database = file.with_suffix(".duckdb")
    measured = run_measured([sys.executable, "-c", _BASELINE, database, file])
    database.unlink()
    return measured


def _imported(file, rows):
    workspace = Folder.create(file.with_suffix(""))
    words = ["-w", workspace.path, "import", "weather", file, "--timezone", "UTC"]
    measured = run_measured([sys.executable, "-c", _GRIDWARD, *words])
    with workspace._store.reading() as connection:
        assert connection.execute("SELECT count(*) FROM weather").fetchone() == (rows,)
    shutil.rmtree(workspace.path)
    return measured


def figures():
    with tempfile.TemporaryDirectory() as folder:
        large = write_weather(Path(folder, "large.csv"), _ROWS)
        small = write_weather(Path(folder, "small.csv"), _ROWS // 10)
        runs = [
            (_baseline(large), _imported(large, _ROWS), _imported(small, _ROWS // 10))
            for _ in range(_REPEATS)
        ]
    plain, ours, tenth = (min(seconds for seconds, _ in run) for run in zip(*runs, strict=True))
    detail = f"{ours:.1f} s against {plain:.1f} s"
    yield Figure("10 million rows", ours / plain, "× read_csv", at_most=3, detail=detail)
    yield Figure("Peak memory", max(run[1][1] for run in runs), "GB", at_most=2)
    detail = f"{ours:.1f} s against {tenth:.1f} s"
    yield Figure("10 million rows", ours / tenth, "× 1 million", at_most=12, detail=detail)
