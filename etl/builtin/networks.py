"""The grids that every new workspace starts with.

Their files are ours and need no cleaning, so they go straight into the tables: merging them row
by row would double the time that making a workspace takes.
"""

import hashlib
from importlib.resources import files

import pyarrow as pa
from pyarrow import csv

from gridward.etl.kinds import grids
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.loads import close_load, open_load
from gridward.etl.loading.storing import last_row_id
from gridward.schema.sql import Connection, insert_row, registered

GRIDS = ("gb29", "rts24", "ieee33")


def store_grids(connection: Connection) -> None:
    for grid_id in GRIDS:
        folder = files("gridward.etl.builtin") / "grids" / grid_id
        contents = [
            (kind, path.read_bytes())
            for kind in (grids.GRID, *grids.PARTS, grids.PROFILES)
            if (path := folder / f"{kind.name.removeprefix('grid-')}.csv").is_file()
        ]
        name = f"built-in grid {grid_id}"
        checksum = hashlib.sha256(b"".join(content for _, content in contents)).hexdigest()
        draft = open_load(
            connection,
            ParsedFile(
                kind="grid", name=name, source=name, sha256=checksum, batches=[], origin="built-in"
            ),
        )
        insert_row(connection, "load_parts", load_id=draft.load_id, part_number=0, file=name)
        (about,), *parts = (_insert(draft, kind, grid_id, content) for kind, content in contents)
        count = sum(map(len, parts))
        close_load(draft, read=count, loaded=count, rejected=0, notes=[about["publisher"]])


def _insert(draft: Draft, kind: Kind, grid_id: str, content: bytes) -> list[dict[str, str]]:
    table = kind.table
    as_text = csv.ConvertOptions(
        column_types=dict.fromkeys(table.data_columns(), pa.string()), strings_can_be_null=True
    )
    rows = csv.read_csv(pa.BufferReader(content), convert_options=as_text)
    claimed = {"load_id": draft.load_id, "since_load_id": draft.load_id, "stands": True}
    constants = {**claimed, "part_number": 0, "grid_id": grid_id} | {
        name: field.default
        for name, field in table.model_fields.items()
        if not field.is_required() and field.default is not None and name not in rows.column_names
    }
    whole = rows.append_column("row_number", pa.array(range(2, len(rows) + 2)))
    first_id = last_row_id(draft, kind) + 1
    whole = whole.append_column("row_id", pa.array(range(first_id, first_id + len(rows))))
    for name, value in constants.items():
        whole = whole.append_column(name, pa.repeat(value, len(rows)))
    with registered(draft.connection, "given", whole):
        draft.connection.execute(f"INSERT INTO {table.table_name()} BY NAME FROM given")
        draft.record_subjects(table, "FROM given")
    listed: list[dict[str, str]] = rows.to_pylist()
    return listed
