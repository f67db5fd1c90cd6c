"""A one-row edit on the large workspace against an empty one, from Python and as a command.

GRIDWARD_LARGE_WORKSPACE names a folder in which to keep the large workspace, or to find it. The
edits go into a copy of it.
"""

import itertools
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from gridward.app import Workspace
from tests.benchmarks.large_workspace import found_or_built
from tests.benchmarks.measure import Figure, best_seconds, run_measured

MOST_RATIO, ROUNDS = 3, 7
_lengths_km = itertools.count(1)


def by_call(workspace):
    length_km = next(_lengths_km)
    return best_seconds(lambda: workspace.edit("assets", asset_id="edited", length_km=length_km), 1)


def by_command(workspace):
    program = [sys.executable, "-c", "from gridward.app.cli import main; main()"]
    words = ["register", "edit", "assets", "asset_id=edited", f"length_km={next(_lengths_km)}"]
    seconds, _ = run_measured([*program, "--workspace", workspace.path, *words])
    return seconds


def figures():
    with tempfile.TemporaryDirectory() as scratch:
        large = Workspace(shutil.copytree(found_or_built(scratch), Path(scratch, "edited")))
        sides = Workspace.create(Path(scratch, "empty")), large
        for workspace in sides:
            workspace.add("assets", asset_id="edited", asset_class="line")
        for name, edit in (("from Python", by_call), ("as a command, with its copy", by_command)):
            rounds = [[edit(workspace) for workspace in sides] for _ in range(ROUNDS)]
            on_empty, on_large = map(median, zip(*rounds, strict=True))
            detail = f"{on_large:.2f} s against {on_empty:.2f} s"
            yield Figure(name, on_large / on_empty, "× empty", at_most=MOST_RATIO, detail=detail)
            large.publish()
