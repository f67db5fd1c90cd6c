"""The report on a million outages of 100,000 assets, against a tenth of that."""

import sys
import tempfile
from pathlib import Path

from gridward.app import Workspace
from tests.benchmarks.bench_outages import write_synthetic_files
from tests.benchmarks.measure import Figure, run_measured

JOB = """
import sys
from gridward.app import Workspace
workspace = Workspace(sys.argv[1])
files = [workspace.path / "report.html", workspace.path / "report.xlsx"]
report = workspace.report(files, **({"year": 2019, "pin": True} if sys.argv[2] == "year" else {}))
made = {section.section for section in report.sections if section.is_made}
assert not report.failed and {"Against the years before", "Assets that fail most"} <= made
"""
REPORTS = {"all": "The report", "year": "Pinning the last year's report"}


def measure(assets):
    """With no result stored, so that every study runs. The import is not timed."""
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace.create(folder)
        write_synthetic_files(Path(folder), assets)
        for kind in ("assets", "outages"):
            workspace.import_files(kind, Path(folder) / f"{kind}.csv", strict=True)
        return {name: run_measured([sys.executable, "-c", JOB, folder, name]) for name in REPORTS}


def figures():
    small, large = measure(10_000), measure(100_000)
    for name, text in REPORTS.items():
        (small_seconds, _), (seconds, gigabytes) = small[name], large[name]
        detail = f"{seconds:.1f} s against {small_seconds:.1f} s"
        ratio = seconds / small_seconds
        yield Figure(f"{text}, a million against 100,000", ratio, "×", at_most=12, detail=detail)
        yield Figure(f"{text}, peak memory", gigabytes, "GB", at_most=2)
