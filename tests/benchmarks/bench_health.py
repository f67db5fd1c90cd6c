"""Scoring a million synthetic assets from the store, against a tenth of them."""

import sys
import tempfile
import time
from pathlib import Path

from gridward.app import Workspace
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.health import read_condition, score_assets
from tests.benchmarks.measure import Figure, run_measured

_LOADED = "1 AS load_id, 1 AS part_number, false AS is_deleted, true AS stands"
_ID = "'A' || hash(n) AS asset_id"
# Every other asset is a transformer, with two oil tests. Each has two inspections.
_ROWS = {
    "assets": f"""{_ID}, ['power_transformer', 'breaker_upper'][n % 2 + 1] AS asset_class,
        DATE '1960-01-01' + (n * 7919 % 20000)::INTEGER AS commissioned, false AS derived,
        n % 400 AS altitude_m, n % 37 AS coast_distance_km, n % 5 + 1 AS corrosion_category
        FROM range($count) AS assets(n)""",
    "inspections": f"""{_ID}, make_date(year, 5, 1) AS date, ['tank', 'leaks'][n % 2 + 1] AS item,
        ['as_new', 'minor', 'some', 'substantial'][(hash(n, year) % 4)::INTEGER + 1] AS grade
        FROM range($count) AS assets(n), range(2022, 2024) AS years(year)""",
    "oil_tests": f"""{_ID}, make_date(year, 5, 1) AS date, 'main_unit' AS part,
        hash(n, year) % 120 AS h2_ppm, n % 60 AS ch4_ppm, n % 7 AS c2h2_ppm,
        n % 40 AS moisture_ppm, n % 30 / 10 AS furan_ppm
        FROM range(0, $count, 2) AS assets(n), range(2022, 2024) AS years(year)""",
    "works": f"""{_ID}, DATE '2020-01-01' AS date, 'replace' AS action, 'whole' AS part
        FROM range(0, $count, 21) AS assets(n)""",
}


def fill(folder, count):
    """Straight into the tables, since importing is not what is timed."""
    with Workspace.create(folder)._store.writing() as connection:
        for table, rows in _ROWS.items():
            query = f"INSERT INTO raw_{table} BY NAME SELECT {_LOADED}, {rows}"
            connection.execute(query, {"count": count})


def score(folder):
    """Writes the processor's seconds, without those of starting Python."""
    workspace, start = Workspace(folder), time.process_time()
    with reading_inputs(workspace) as inputs:
        condition = read_condition(inputs)
    scored = score_assets(condition, "2025-01-01")
    assert scored.has_records.all()
    assert all(map(len, (scored.band, scored.driver, scored.failures_per_year_at(10))))
    assert scored.assumptions
    (folder / "seconds").write_text(str(time.process_time() - start))


def figures():
    seconds = {}
    for count in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as scratch:
            fill(folder := Path(scratch) / "workspace", count)
            _, gigabytes = run_measured([sys.executable, "-m", __name__, folder])
            seconds[count] = float((folder / "seconds").read_text())
    small, large = seconds.values()
    yield Figure(
        "Scoring a million assets from the store",
        large / small,
        "× the processor time of 100,000",
        at_most=12,
        detail=f"{large:.1f} s against {small:.2f} s",
    )
    yield Figure("Its peak memory", gigabytes, "GB", at_most=2)


if __name__ == "__main__":
    score(Path(sys.argv[1]))
