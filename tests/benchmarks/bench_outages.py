"""A million outages on 100,000 assets, from file to rates, against a tenth of that."""

import sys
import tempfile
from pathlib import Path

import duckdb

from gridward.app import Workspace
from tests.benchmarks.measure import Figure, run_measured

OUTAGES_PER_ASSET = 10
JOB = """
import sys
from gridward.app import Workspace
workspace = Workspace(sys.argv[1])
workspace.import_files("assets", workspace.path / "assets.csv", strict=True)
loaded = workspace.import_files("outages", workspace.path / "outages.csv", strict=True).loaded
groups = workspace.rates(start="2010", end="2020").groups
assert sum(group.failures + group.momentary + group.planned for group in groups) == loaded
"""


def write_synthetic_files(folder, assets):
    with duckdb.connect() as connection:
        connection.execute(f"""
            COPY (
                SELECT 'A' || n AS asset_id, 'class-' || n % 9 AS asset_class,
                    'S' || n // 40 AS substation_id, 150 AS voltage_kv,
                    DATE '1970-01-01' + (hash(n) % 14000)::INTEGER AS commissioned
                FROM range({assets}) AS numbers(n)
            ) TO '{folder}/assets.csv';
            COPY (
                SELECT n AS outage_id, 'A' || hash(n, 1) % {assets} AS asset_id,
                    strftime(began, '%Y-%m-%dT%H:%MZ') AS start,
                    strftime(began + to_minutes((hash(n, 2) % 3000)::INTEGER), '%Y-%m-%dT%H:%MZ')
                        AS end,
                    CASE WHEN n % 4 = 0 THEN 'planned' ELSE 'forced' END AS kind,
                    ['weather', 'fire', 'other', 'unknown'][1 + (hash(n, 3) % 4)::INTEGER] AS cause
                FROM (
                    SELECT n,
                        TIMESTAMP '2010-01-01' + to_minutes((hash(n) % 5250000)::INTEGER) AS began
                    FROM range({assets * OUTAGES_PER_ASSET}) AS numbers(n)
                )
            ) TO '{folder}/outages.csv'""")


def measure(assets):
    with tempfile.TemporaryDirectory() as folder:
        Workspace.create(folder)
        write_synthetic_files(Path(folder), assets)
        return run_measured([sys.executable, "-c", JOB, folder])


def figures():
    small_seconds, _ = measure(10_000)
    seconds, gigabytes = measure(100_000)
    detail = f"{seconds:.1f} s against {small_seconds:.1f} s"
    yield Figure(
        "A million outages against 100,000", seconds / small_seconds, "×", at_most=12, detail=detail
    )
    yield Figure("A million outages, peak memory", gigabytes, "GB", at_most=2)
