"""Pins in the store."""

import hashlib
import json
from base64 import b64decode, b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import pyarrow as pa

from gridward.app.core.requests import as_key
from gridward.app.report.document import Document, Section
from gridward.etl.loading.authors import author
from gridward.schema.errors import StoreError
from gridward.schema.results.report import WrittenReport
from gridward.schema.sql import (
    Connection,
    Row,
    fetch_column,
    fetch_rows,
    fetch_value,
    insert_row,
    registered,
)

SUBJECT = ("year", "line", "substation")
"""The options that say which report it is."""


@dataclass(frozen=True, kw_only=True)
class Pin:
    pin_id: int
    pinned_at: datetime
    program_version: str
    options: Row
    basis: Row
    load_ids: list[int]
    result_ids: dict[str, list[int]]
    answer: Row


def standing_pin(connection: Connection, options: Mapping[str, Any]) -> Pin | None:
    if "year" not in options:
        return None
    rows = fetch_rows(
        connection,
        """SELECT * EXCLUDE (year, line_id, substation_id, pinned_by) FROM pinned_reports
        WHERE year = ? AND line_id IS NOT DISTINCT FROM ? AND substation_id IS NOT DISTINCT FROM ?
        ORDER BY pin_id DESC LIMIT 1""",
        [options.get(name) for name in SUBJECT],
    )
    in_json = ("options", "basis", "load_ids", "result_ids", "answer")
    return next(
        (Pin(**row | {name: json.loads(row[name]) for name in in_json}) for row in rows), None
    )


def standing_loads(connection: Connection) -> list[int]:
    return fetch_column(connection, "SELECT load_id FROM loads WHERE status = 'loaded' ORDER BY 1")


def result_ids_of(sections: Sequence[Section]) -> dict[str, list[int]]:
    return {
        section.title: [each.provenance.result_id for each in section.results if each.provenance]
        for section in sections
    }


def store_pin(
    connection: Connection,
    document: Document,
    *,
    options: Mapping[str, Any],
    basis: Mapping[str, Any],
    figures: pa.Table,
    answer: WrittenReport,
) -> int:
    pin_id: int = fetch_value(connection, "SELECT coalesce(max(pin_id), 0) + 1 FROM pinned_reports")
    insert_row(
        connection,
        "pinned_reports",
        pin_id=pin_id,
        year=options["year"],
        line_id=options.get("line"),
        substation_id=options.get("substation"),
        pinned_at=document.made_at,
        pinned_by=author(connection),
        program_version=document.program_version,
        options=as_key(options),
        basis=as_key(basis),
        load_ids=json.dumps(standing_loads(connection)),
        result_ids=as_key(result_ids_of(document.sections)),
        answer=answer.model_dump_json(),
    )
    for suffix, content in document.files.items():
        sha256, text = hashlib.sha256(content).hexdigest(), b64encode(content).decode()
        insert_row(
            connection, "pinned_files", pin_id=pin_id, suffix=suffix, sha256=sha256, content=text
        )
    _insert(connection, "pinned_figures", pin_id, figures)
    return pin_id


def pinned_file(connection: Connection, pin_id: int, suffix: str) -> bytes:
    query = "SELECT content, sha256 FROM pinned_files WHERE pin_id = ? AND suffix = ?"
    for row in fetch_rows(connection, query, [pin_id, suffix]):
        if hashlib.sha256(content := b64decode(row["content"])).hexdigest() == row["sha256"]:
            return content
    raise StoreError(f"The {suffix} file of pin {pin_id} is damaged. Restore a backup.")


def has_these_changes(connection: Connection, pin_id: int, changes: list[Row]) -> bool:
    query = "SELECT * EXCLUDE (pin_id) FROM pinned_changes WHERE pin_id = ?"
    return {*map(as_key, fetch_rows(connection, query, [pin_id]))} == {*map(as_key, changes)}


def store_changes(connection: Connection, pin_id: int, changes: list[Row]) -> None:
    connection.execute("DELETE FROM pinned_changes WHERE pin_id = ?", [pin_id])
    if changes:
        _insert(connection, "pinned_changes", pin_id, pa.Table.from_pylist(changes))


def _insert(connection: Connection, table: str, pin_id: int, rows: pa.Table) -> None:
    with registered(connection, "new_rows", rows):
        connection.execute(
            f"INSERT INTO {table} BY NAME SELECT {pin_id} AS pin_id, * FROM new_rows"
        )
