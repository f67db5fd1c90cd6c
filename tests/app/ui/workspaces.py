"""Workspaces for the tests of the pages."""

import shutil
from functools import cache

from gridward.app import Workspace
from gridward.app.demo import run_demo

MARKED_UP = "**b** [x](y) :red[r] :smile: $a$ www.a.test <b>h</b> -> :material/home:"


@cache
def _filled(folder, fill):
    fill(folder)
    return folder


def fresh_copy(tmp_path_factory, fill=run_demo):
    folder = tmp_path_factory.mktemp("workspace") / "copy"
    shutil.copytree(_filled(tmp_path_factory.getbasetemp() / f"ui-{fill.__name__}", fill), folder)
    return Workspace(folder)


def towers_csv(line_id, count, condition="corroded"):
    rows = [
        f"{line_id},T{n},{n},{'suspension' if n % 3 else 'anchor'},{condition},90"
        for n in range(count)
    ]
    return "\n".join(["line_id,tower_id,position,role,condition,bearing_deg", *rows, ""])


def import_text(workspace, kind, text):
    file = workspace.path / f"own-{kind}.csv"
    file.write_text(text, "utf-8")
    return workspace.import_files(kind, file)
