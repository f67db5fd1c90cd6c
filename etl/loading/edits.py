"""Changes made by hand. Each is a load like any other, with a line in the audit trail."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

import pyarrow as pa

from gridward.engine.errors import InputError
from gridward.etl.formats.base import Batch
from gridward.etl.kinds import KINDS
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.files import ParsedFile
from gridward.etl.loading.loads import close_load, open_load, store_file
from gridward.etl.loading.storing import strike_out
from gridward.etl.loading.tower_findings import update_findings
from gridward.etl.loading.undo import refuse_orphans
from gridward.etl.reading.checks import checked
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.schema.sql import (
    Connection,
    Row,
    fetch_rows,
    identifier,
    identifiers,
    insert_row,
    registered,
)

_ARROW_TYPES = {
    "text": pa.string(),
    "integer": pa.int64(),
    "number": pa.float64(),
    "flag": pa.bool_(),
    "time": pa.timestamp("us"),
}
_SOURCE = "edit"


def find_rows(connection: Connection, kind: Kind, values: Mapping[str, object]) -> list[Row]:
    """The rows with these values. A list stands for any of its values."""
    where = " AND ".join(
        f"{identifier(name)} {'IN (SELECT unnest(?))' if isinstance(value, list) else '= ?'}"
        for name, value in values.items()
    )
    columns = identifiers(kind.table.data_columns())
    query = f"SELECT {columns} FROM {kind.table.view_name()} WHERE {where}"
    return fetch_rows(connection, query, list(values.values()))


def write_rows(connection: Connection, kind: Kind, rows: Sequence[Row], action: str) -> int | None:
    """Store whole rows under the rules of an import. Returns the load, or None for no change."""
    file_rows = [{kind.file_names.get(name, name): row[name] for name in row} for row in rows]
    types = {column.name: _ARROW_TYPES[column.type] for column in kind.columns}
    names = dict.fromkeys([*(c.name for c in kind.columns if c.required), *file_rows[0]])
    table = pa.table(
        {ROW_NUMBER: pa.array(range(1, len(rows) + 1), pa.int64())}
        | {name: pa.array([row.get(name) for row in file_rows], types.get(name)) for name in names}
    )
    whole = [replace(column, dispensable=False, dispensable_beside=()) for column in kind.columns]
    batch = Batch(kind=kind.name, parsed=checked(Parsed(source=_SOURCE, rows=table), whole))
    file = _as_file(kind, action, rows, [batch])
    # Storing leaves there the rows that it changes, but passes by those that are new.
    connection.execute(
        f"CREATE OR REPLACE TEMP TABLE stood AS FROM {kind.table.table_name()} LIMIT 0"
    )
    load_id = store_file(connection, file, strict=True).summary.load_id
    if load_id is not None:
        _audit(connection, kind, load_id, action)
    return load_id


def delete_rows(connection: Connection, kind: Kind, doomed: Mapping[str, list[Row]]) -> int:
    """Remove rows of several kinds, by kind name, as one load."""
    draft = open_load(connection, _as_file(kind, "delete", doomed[kind.name], []))
    insert_row(connection, "load_parts", load_id=draft.load_id, part_number=0, file=_SOURCE)
    for name, rows in doomed.items():
        table = KINDS[name].table
        keys = pa.Table.from_pylist([{column: row[column] for column in table.key} for row in rows])
        with registered(draft.connection, "doomed", keys):
            matching = (
                f"FROM {table.table_name()} SEMI JOIN doomed USING ({identifiers(table.key)})"
            )
            strike_out(draft, KINDS[name], f"{matching} WHERE stands")
        _audit(connection, KINDS[name], draft.load_id, "delete")
    if "towers" in doomed:
        update_findings(connection, draft.load_id)
    count = sum(map(len, doomed.values()))
    close_load(draft, read=count, loaded=count, rejected=0, notes=[])
    refuse_orphans(connection, "Deleting it")
    return draft.load_id


def name_of(kind: Kind, row: Row) -> str:
    """What a person calls a row: an outage by its asset and start, not by its checksum."""
    names = kind.table.key
    if "record_id" in kind.made and "start_time" in row:
        names = ("asset_id" if "asset_id" in row else "point_id", "start_time")
    return " ".join(_in_words(row[name]) for name in names if row.get(name) is not None)


def _in_words(value: object) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    return str(value)


def _as_file(kind: Kind, action: str, rows: Sequence[Row], batches: list[Batch]) -> ParsedFile:
    return ParsedFile(
        kind=kind.name,
        name=f"{action} {name_of(kind, rows[0])}",
        source=_SOURCE,
        sha256=hashlib.sha256(_json([action, rows]).encode()).hexdigest(),
        batches=batches,
        origin="edit",
    )


def _audit(connection: Connection, kind: Kind, load_id: int, action: str) -> None:
    """Follows the storing, which leaves the rows as they were in `stood`."""
    table, key = kind.table, kind.table.key
    columns = identifiers(table.data_columns())
    before = {
        tuple(row[name] for name in key): row
        for row in fetch_rows(connection, f"SELECT {columns} FROM stood")
    }
    written = f"{table.table_name()} WHERE load_id = {load_id} AND row_id IS NOT NULL"
    for row in fetch_rows(connection, f"SELECT {columns} FROM {written}"):
        old = before.get(tuple(row[name] for name in key), {})
        if old and action == "add":
            raise InputError(f"The register has this row of {kind.name} already. Edit that one.")
        new = {} if action == "delete" else row
        changed = [name for name in row if name not in key and old.get(name) != new.get(name)]
        insert_row(
            connection,
            "edits",
            load_id=load_id,
            view_name=table.view_name(),
            row_key=_json({name: row[name] for name in key}),
            action=action,
            old_values=_json({name: old[name] for name in changed}) if old else None,
            new_values=_json({name: new[name] for name in changed}) if new else None,
        )


def _json(content: object) -> str:
    return json.dumps(content, ensure_ascii=False, default=str)
