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

MOST_RATIO, ROUNDS = 3, 5
_numbers = itertools.count(1)


def added_rows(workspace):
    """By kind: the key of a new row, and a column that takes any small number."""
    workspace.add("assets", asset_id="edited", asset_class="line")
    day = {"start_time": "2020-01-01T00:00Z", "end_time": "2020-01-02T00:00Z"}
    (record_id,) = workspace.add("outages", asset_id="edited", **day).key
    workspace.add("lines", line_id="strung")
    tower = {"line_id": "strung", "tower_id": "T1"}
    workspace.add("towers", **tower, position=1, role="anchor")
    return {
        "assets": ({"asset_id": "edited"}, "length_km"),
        "outages": ({"record_id": record_id}, "comments"),
        "towers": (tower, "bearing_deg"),
    }


def by_call(workspace, kind, values):
    return best_seconds(lambda: workspace.edit(kind, **values), repeats=1)


def by_command(workspace, kind, values):
    program = [sys.executable, "-c", "from gridward.app.cli import main; main()"]
    words = ["register", "edit", kind, *(f"{name}={value}" for name, value in values.items())]
    seconds, _ = run_measured([*program, "--workspace", workspace.path, *words])
    return seconds


def figures():
    with tempfile.TemporaryDirectory() as scratch:
        large = Workspace(shutil.copytree(found_or_built(scratch), Path(scratch, "edited")))
        sides = {
            side: added_rows(side) for side in (Workspace.create(Path(scratch, "empty")), large)
        }

        def one_round(edit, kind):
            for workspace, rows in sides.items():
                key, column = rows[kind]
                yield edit(workspace, kind, key | {column: next(_numbers)})

        for name, edit, kind in (
            *((f"{kind}, from Python", by_call, kind) for kind in sides[large]),
            ("assets, as a command with its copy", by_command, "assets"),
        ):
            large.publish()
            rounds = [list(one_round(edit, kind)) for _ in range(ROUNDS)]
            on_empty, on_large = map(median, zip(*rounds, strict=True))
            detail = f"{on_large:.2f} s against {on_empty:.2f} s"
            yield Figure(name, on_large / on_empty, "× empty", at_most=MOST_RATIO, detail=detail)
