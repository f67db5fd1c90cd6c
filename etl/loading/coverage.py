"""Storing what a source covers. A statement is an edit, with its line in the audit trail."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.etl.loading.coverage_words import Words, asset_filter, items_of, periods_in
from gridward.etl.loading.resettling import new_load
from gridward.schema.sql import Connection, Row, fetch_rows, fetch_value, insert_row
from gridward.schema.views.coverage import LOGS, STANDING_STATEMENTS, given_records

_STATED = ("covered_from", "covered_until", "periods", "assets", "asset_filter")


@dataclass(frozen=True)
class Stated:
    load_id: int | None = None
    """None if nothing changed."""
    warnings: list[Diagnostic] = field(default_factory=list)


def state_coverage(
    connection: Connection,
    kind: str,
    versions: Sequence[Row],
    *,
    covers: Words | None,
    covers_assets: Words | None,
    timezone: str | None = None,
    afresh: bool = False,
) -> Stated:
    """`versions` has a load of each source, whose undoing takes the statement with it.

    What is not given stays as it was stated, unless `afresh` leaves it to the guess. Without a
    `timezone`, dates are in the one that each file was read with.
    """
    periods, conditions = items_of(covers, ","), items_of(covers_assets, ";")
    if kind not in LOGS:
        raise InputError(f"Only a log of {' or '.join(LOGS)} has a coverage, not {kind}.")
    if conditions and kind != "outages":
        raise InputError(f"A log of {kind} covers periods, and no choice of assets.")
    assets: Row = {}
    if conditions:
        assets = {
            "assets": "; ".join(conditions),
            "asset_filter": asset_filter(connection, conditions),
        }
    changes = []
    for version in versions:
        before = _standing(connection, version["source_id"])
        after = [dict.fromkeys(_STATED)] if afresh else before
        if periods:
            zone = timezone or json.loads(version["options"]).get("timezone")
            zone = zone or version["format_timezone"]
            after = [
                after[0] | {"covered_from": a, "covered_until": b, "periods": ", ".join(periods)}
                for a, b in periods_in(periods, zone)
            ]
        if (after := [row | assets for row in after]) != before:
            changes.append((version, before, after))
    load_id = _store(connection, kind, changes) if changes else None
    return Stated(load_id, _of_records_outside(connection, kind, versions))


def _standing(connection: Connection, source_id: int) -> list[Row]:
    query = f"""SELECT {", ".join(_STATED)} FROM ({STANDING_STATEMENTS})
        WHERE source_id = ? ORDER BY period_number"""
    return fetch_rows(connection, query, [source_id]) or [dict.fromkeys(_STATED)]


def _store(
    connection: Connection, kind: str, changes: list[tuple[Row, list[Row], list[Row]]]
) -> int:
    said = json.dumps([(version["sha256"], after) for version, _, after in changes], default=str)
    more = f" and {len(changes) - 1:,} more" * (len(changes) > 1)
    load_id = new_load(
        connection,
        kind=kind,
        origin="edit",
        file=f"coverage of {changes[0][0]['file']}{more}",
        source="edit",
        sha256=hashlib.sha256(said.encode()).hexdigest(),
        options="{}",
    )
    connection.execute(  # one file may hold both outages and interruptions
        """INSERT INTO load_subjects (load_id, view_name, subject)
        SELECT $load, $view, '' UNION SELECT $load, view_name, ''
        FROM load_subjects JOIN loads USING (load_id)
        WHERE list_contains($views, view_name) AND list_contains($sources, source_id)""",
        {
            "load": load_id,
            "view": LOGS[kind].view,
            "views": [log.view for log in LOGS.values()],
            "sources": [version["source_id"] for version, _, _ in changes],
        },
    )
    for version, before, after in changes:
        about = {"load_id": load_id, "version_load_id": version["load_id"]}
        for number, row in enumerate(after, start=1):
            insert_row(connection, "stated_coverage", **about, period_number=number, **row)
        key = {"source_id": version["source_id"], "file": version["file"]}
        insert_row(
            connection,
            "edits",
            load_id=load_id,
            view_name="log_coverage",
            row_key=json.dumps(key, ensure_ascii=False),
            action="edit",
            old_values=_in_words(before[0]),
            new_values=_in_words(after[0]),
        )
    return load_id


def _in_words(statement: Row) -> str:
    words = {name: statement[name] or "guessed" for name in ("periods", "assets")}
    return json.dumps(words, ensure_ascii=False)


def _of_records_outside(
    connection: Connection, kind: str, versions: Sequence[Row]
) -> list[Diagnostic]:
    """Those that were carried into a period are in it."""
    count = fetch_value(
        connection,
        f"""WITH said AS ({STANDING_STATEMENTS})
        SELECT count(*) FROM (SELECT DISTINCT * FROM ({given_records(kind)}) WHERE forced) AS record
        WHERE list_contains(?, source_id) AND source_id IN (SELECT source_id FROM said)
            AND NOT EXISTS (
                FROM said WHERE said.source_id = record.source_id
                    AND start_time < coalesce(covered_until, 'infinity')
                    AND coalesce(end_time >= covered_from, true))""",
        [[version["source_id"] for version in versions]],
    )
    warning = Diagnostic(
        "records_outside_coverage",
        f"Records outside the stated periods, which count only in another log's: {count:,}.",
        fix="If the periods or their time zone are wrong, use {command:coverage set}.",
        level=Level.DECISIVE,
        values={"records": count},
    )
    return [warning] * bool(count)
