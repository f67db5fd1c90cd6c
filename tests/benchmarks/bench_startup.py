"""How soon a small query answers, and how long the demo takes after a fresh install."""

import compileall
import shutil
import sys
import tempfile
from pathlib import Path

from gridward.app import Workspace
from tests.benchmarks import released
from tests.benchmarks.measure import Figure, usage_of

_LIBRARIES = [sys.executable, "-c", "import duckdb, pyarrow, pydantic"]
_ROUNDS = 15


def query_figures(folder):
    Workspace.create(folder).set_basis(discount_rate=0.04)
    query = released.gridward(folder, "sql", "FROM strategies")
    rounds = [(usage_of(query), usage_of(_LIBRARIES)) for _ in range(_ROUNDS)]
    for clock, name, at_most in (("seconds", "", 2), ("processor_seconds", ", processor", None)):
        ours, theirs = (
            min(getattr(use, clock) for use in side) for side in zip(*rounds, strict=True)
        )
        yield Figure(
            f"sql against importing its libraries{name}",
            ours / theirs,
            "times",
            at_most=at_most,
            detail=f"{ours:.2f} s against {theirs:.2f} s",
        )


def _copy_today(site):
    for layer in ("app", "engine", "etl", "schema"):
        source = Path(__file__).parents[2] / layer
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(source, site / "gridward" / layer, ignore=ignored)


def first_demo(site, install):
    """As pip leaves a package: with byte code, and with no compiled kernel."""
    site.mkdir()
    install(site)
    compileall.compile_dir(site, quiet=1)
    fresh = ["env", "-u", "NUMBA_CACHE_DIR", f"PYTHONPATH={site}"]
    return usage_of([*fresh, *released.gridward(site / "demo", "demo")])


def demo_figures(folder):
    ours = first_demo(folder / "today", _copy_today)
    theirs = first_demo(folder / "release", released.unpack)
    yield Figure(
        f"the first demo against {released.RELEASE}'s",
        ours.seconds / theirs.seconds,
        "times",
        at_most=0.5,
        detail=f"{ours.seconds:.0f} s against {theirs.seconds:.0f} s; processor "
        f"{ours.processor_seconds:.0f} s against {theirs.processor_seconds:.0f} s",
    )


def figures():
    with tempfile.TemporaryDirectory() as scratch:
        yield from query_figures(Path(scratch, "query"))
        yield from demo_figures(Path(scratch))
