"""A year of nightly refreshes on a synthetic register, with no prune.

`python -m tests.benchmarks.bench_nights 30` runs fewer nights.

Each night the whole register comes again with a few rows changed, a day's log is added, and the
refresh computes three rate studies again, checks, backs up and publishes. Against noise, the time
of "the tenth night" is the median of nights 8 to 12, and that of "the last" the median of the last
five. The fresh load is one refresh of the same files in a new workspace, then the same studies.
"""

import random
import shutil
import statistics
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from gridward.app import Workspace
from tests.benchmarks.measure import Figure

ASSETS, CHANGED_A_NIGHT, OUTAGES_A_DAY = 3000, 3, 10
AROUND_THE_TENTH, THE_LAST = slice(7, 12), slice(-5, None)
GROUPINGS = ({}, {"by": ["substation_id"]}, {"by": ["asset_id"]})
FIRST_DAY = datetime(2023, 1, 1)
SETTINGS = """
[refresh]
settle_seconds = 0

[[sources]]
kind = "assets"
path = "incoming/register.csv"
replace = true

[[sources]]
kind = "outages"
path = "incoming/logs/*.csv"
"""


def new_workspace(folder):
    workspace = Workspace.create(folder)
    (folder / "gridward.toml").write_text(SETTINGS)
    (folder / "incoming/logs").mkdir(parents=True)
    return workspace


def write_register(folder, makers):
    rows = [
        f"A{n},class-{n % 9},S{n // 40},150,{1970 + n % 45}-01-01,{maker}\n"
        for n, maker in enumerate(makers)
    ]
    header = "asset_id,asset_class,substation_id,voltage_kv,commissioned,manufacturer\n"
    (folder / "incoming/register.csv").write_text(header + "".join(rows))


def write_log(folder, night, draws):
    day, rows = FIRST_DAY + timedelta(days=night), []
    for number, asset in enumerate(draws.sample(range(ASSETS), OUTAGES_A_DAY)):
        start = day + timedelta(minutes=draws.randrange(720))
        end = start + timedelta(minutes=draws.randrange(10, 720))
        kind = "forced" if number % 4 else "planned"
        rows.append(f"{night}-{number},A{asset},{start.isoformat()}Z,{end.isoformat()}Z,{kind}\n")
    header = "outage_id,asset_id,start,end,kind\n"
    (folder / f"incoming/logs/{day:%Y-%m-%d}.csv").write_text(header + "".join(rows))


def refreshed(workspace):
    report = workspace.refresh()
    assert not report.failed, report.warnings
    return report


def run_studies(workspace):
    return [workspace.rates(**grouping).groups for grouping in GROUPINGS]


def store_mb(workspace):
    return (workspace.path / "store.duckdb").stat().st_size / 1e6


def nightly(workspace, nights):
    """Yields the seconds that each night's refresh takes."""
    draws, makers = random.Random(1), ["maker"] * ASSETS
    for night in range(nights):
        for asset in draws.sample(range(ASSETS), CHANGED_A_NIGHT):
            makers[asset] = f"maker-{night}"
        write_register(workspace.path, makers)
        write_log(workspace.path, night, draws)
        start = time.perf_counter()
        report = refreshed(workspace)
        yield time.perf_counter() - start
        if night:
            assert (report.files_loaded, report.results_computed) == (2, len(GROUPINGS))
        else:
            run_studies(workspace)


def failures(studies):
    return [[(group.group_name, group.failures) for group in groups] for groups in studies]


def figures(nights=365):
    if nights < AROUND_THE_TENTH.stop:
        sys.exit(f"It takes at least {AROUND_THE_TENTH.stop} nights.")
    with tempfile.TemporaryDirectory() as folder:
        aged, fresh = (new_workspace(Path(folder, name)) for name in ("aged", "fresh"))
        seconds, sizes_mb = zip(*((s, store_mb(aged)) for s in nightly(aged, nights)), strict=True)
        shutil.copytree(aged.path / "incoming", fresh.path / "incoming", dirs_exist_ok=True)
        refreshed(fresh)
        studies, fresh_mb = run_studies(fresh), store_mb(fresh)
        assert failures(studies) == failures(run_studies(aged))
    tenth, last = (statistics.median(seconds[part]) for part in (AROUND_THE_TENTH, THE_LAST))
    detail = f"{last:.2f} s against {tenth:.2f} s"
    yield Figure(f"Night {nights} against the tenth", last / tenth, "×", at_most=1.5, detail=detail)
    yield Figure(
        f"The store after {nights} nights against a fresh load",
        sizes_mb[-1] / fresh_mb,
        "×",
        at_most=3,
        detail=f"{sizes_mb[-1]:.1f} MB against {fresh_mb:.1f} MB; {max(sizes_mb):.1f} MB at most",
    )


if __name__ == "__main__":
    print(*figures(*map(int, sys.argv[1:])), sep="\n")
