"""Looking into a workspace, and running the command line within the test's process."""

import json
import sys
from dataclasses import dataclass
from functools import cache
from unittest import mock

import typer

from gridward.app.cli import main

REFERENCE_TOWERS = (
    "line_id,tower_id,position,role,condition,bearing_deg",
    *(f"L,T{n},{n},{role},corroded,90" for n, role in enumerate("ASSASSA", start=1)),
)


def rows(workspace, query, *parameters):
    """Straight from the store, which spares a copy of it."""
    with workspace._store.reading() as connection:
        return connection.execute(query, parameters).fetchall()


def column(workspace, query):
    return [row[0] for row in rows(workspace, query)]


def import_rows(workspace, kind, *lines, name=None, folder=None, **options):
    """As the fixture `load`, for a workspace that several tests share."""
    file = (folder or workspace.path) / (name or f"{kind}.csv")
    file.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return workspace.import_files(kind, file, **options)


def codes(report):
    """Of its warnings, the gravest first."""
    return [each.code for each in report.diagnostics if each.kind == "warning"]


def said(result):
    """Its diagnostics by code."""
    return {record.code: record for record in result.diagnostics}


def as_in_format_1(workspace):
    """Its results had the words of their warnings, and no diagnostics."""
    with workspace._store.writing() as connection:
        connection.execute(
            "UPDATE stored_results SET content = json_merge_patch(content, ?)",
            ['{"diagnostics": null}'],
        )


def damage(store, table):
    """Invert 64 bytes in the last block that holds the table's values."""
    with store.reading() as connection:
        query = f"SELECT max(block_id) FROM pragma_storage_info('{table}')"
        (block,) = connection.execute(query).fetchone()
    content = bytearray(store.path.read_bytes())
    start = 3 * 4096 + block * 262_144 + 1000
    content[start : start + 64] = bytes(byte ^ 255 for byte in content[start : start + 64])
    store.path.write_bytes(content)


def counts(report):
    return report.read, report.loaded, report.merged, report.rejected


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


_built_once = cache(typer.main.get_command)


def command(workspace, *words):
    """Gives the exit status."""
    arguments = ["gridward", "--workspace", str(getattr(workspace, "path", workspace))]
    with (
        mock.patch.object(sys, "argv", [*arguments, *map(str, words)]),
        mock.patch.object(typer.main, "get_command", _built_once),
    ):
        try:
            main()
        except SystemExit as stop:
            return stop.code
    return 0


def run(capsys, workspace, *words):
    return Run(command(workspace, *words), *capsys.readouterr())
