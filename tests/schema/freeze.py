"""Freezes the present store format as text: `python -m tests.schema.freeze`.

Run it after raising FORMAT_VERSION. The file of a released format must never change again: it
stands for the stores that users have. Nor must the folder of arrays beside it.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from gridward.app import Workspace
from gridward.etl.kinds import KINDS
from gridward.schema import array_files, migrations
from gridward.schema.definitions import FORMAT_VIEWS
from gridward.schema.sql import fetch_column, fetch_rows, identifier, literal
from gridward.schema.tables import TABLES
from tests.app.services.maintenance.workspaces import configure, tamper, write

FORMATS = Path(__file__).parent / "formats"
ROWS_HEADING = "-- Rows: the built-in tables and the synthetic templates."


def definitions(connection):
    """A line for each table and view, but for what may change freely: comments, results' views."""
    lines = []
    for name in (table.table_name() for table in TABLES):
        columns = ", ".join(
            f"{identifier(c['column_name'])} {c['column_type']}" + " NOT NULL" * (c["null"] == "NO")
            for c in fetch_rows(connection, f"DESCRIBE {name}")
        )
        lines.append(f"CREATE TABLE {name} ({columns});")
    for view in FORMAT_VIEWS:
        words = re.sub(r"(?m)(^|\s)-- .*", "", view.query).split()
        lines.append(f"CREATE VIEW {view.name} AS {' '.join(words)};")
    return lines


def frozen_arrays(version):
    return array_files.folder_of(FORMATS / str(version))


# The variable is never set, so the alert waits and nothing is sent.
_UNATTENDED = """
[[studies]]
study = "storm wind"
at = "38.2,21.7"
[[alerts.destinations]]
name = "desk"
url_variable = "GRIDWARD_EXAMPLE_OF_NO_URL"
"""


def _run_unattended(workspace):
    settings = (workspace.path / "gridward.toml").read_text("utf-8")
    write(workspace, "gridward.toml", settings + _UNATTENDED)
    write(workspace, "stations.csv", "no,such\ncolumns,here")
    assert workspace.refresh().failed


def _pin_a_year_and_change_it(workspace):
    workspace.set_coverage("outages.csv", covers=["2021..2022"])
    page = workspace.path / "year.html"
    workspace.report(page, year=2021, line="example-L1", pin=True)
    late = "asset_id,start,end,kind\nexample-L1,2021-06-01T08:00Z,2021-06-01T09:00Z,forced"
    workspace.import_files("outages", write(workspace, "late.csv", late))
    workspace.report(page, year=2021, line="example-L1")


def _filled(folder):
    workspace = Workspace.create(folder)
    for name, kind in KINDS.items():
        write(workspace, f"{name}.csv", kind.template)
    configure(workspace, *((name, f"{name}.csv") for name in KINDS), backups_kept=0)
    corrected = KINDS["annual-maxima"].template + "example-ridge,2030,-1\n"
    for _ in range(2):
        if (report := workspace.refresh()).failed:
            sys.exit("\n".join(report.warnings))
        write(workspace, "annual-maxima.csv", corrected)
    workspace.edit("lines", line_id="example-line", name="An edited line")
    for queries in ("first,FROM lines\nsecond,FROM towers", "first,FROM lines"):
        workspace.import_files(
            "queries", write(workspace, "own.csv", f"name,query\n{queries}"), replace=True
        )
    workspace.pin(
        workspace.line_event("example-line", speed_ms=30, direction_deg=0).provenance.result_id
    )
    workspace.set_basis(discount_rate=0.04)
    _pin_a_year_and_change_it(workspace)
    _run_unattended(workspace)
    workspace.prune()
    unplaced = f"replace(source, {literal(workspace.path)}, '/example')"
    tamper(workspace, f"UPDATE loads SET loaded_by = 'example', source = {unplaced}")
    tamper(workspace, "UPDATE result_uses SET pinned_by = 'example'")
    tamper(workspace, "UPDATE pinned_reports SET pinned_by = 'example'")
    tamper(workspace, "UPDATE store_events SET done_by = 'example'")
    return workspace


def _rows(connection, name):
    found = connection.execute(f"SELECT COLUMNS(*)::VARCHAR FROM {name} ORDER BY rowid").fetchall()
    if not found:
        sys.exit(f"{name} has no row. Give it one in {Path(__file__).name}.")
    rows = (",".join("NULL" if cell is None else literal(cell) for cell in row) for row in found)
    return f"INSERT INTO {name} VALUES\n" + ",\n".join(f"({row})" for row in rows) + ";"


def freeze():
    path = FORMATS / f"{migrations.FORMAT_VERSION}.sql"
    with (
        tempfile.TemporaryDirectory() as folder,
        _filled(folder)._store.writing(dry_run=True) as connection,
    ):
        connection.execute("UPDATE store_format SET result_views_checksum = NULL")
        names = fetch_column(connection, "SELECT table_name FROM duckdb_tables() ORDER BY 1")
        lines = [*definitions(connection), ROWS_HEADING, *(_rows(connection, n) for n in names)]
        shutil.rmtree(arrays := frozen_arrays(migrations.FORMAT_VERSION), ignore_errors=True)
        array_files.copy_all(array_files.folder_in_use(connection), arrays)
    heading = "-- Written by `python -m tests.schema.freeze`. Do not edit."
    path.write_text("\n".join([heading, *lines, ""]), "utf-8", newline="\n")
    return path


if __name__ == "__main__":
    print(f"Wrote {freeze()}.")
