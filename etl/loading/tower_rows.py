"""Merging towers: a map replaces a line's course, and no import undoes a correction."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.wording import listed
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows
from gridward.etl.loading.tower_findings import update_findings
from gridward.etl.loading.tower_positions import with_positions
from gridward.etl.loading.undo import refuse_orphans
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_column, fetch_rows, fetch_value, identifiers
from gridward.schema.tables.lines import Tower
from gridward.schema.views.current import STANDING_LOADS, latest_versions

_CORRECTED = ("role", "condition")
_FROM_A_CORNER = ("row_number", "line_id", "tower_id", "position", "latitude", "longitude")
_LONGEST_SPAN_M = 3000
_SHARPEST_TURN_DEG = 135


def merge_towers(draft: Draft, kind: Kind, parts: Parts) -> int:
    removed = 0
    if draft.origin == "edit":
        parts = {number: _without_findings(draft, parsed) for number, parsed in parts.items()}
    else:
        parts, removed = _in_place_of_earlier_courses(draft, parts)
    parts = with_positions(draft, parts)
    loaded = merge_rows(draft, kind, parts if draft.origin == "edit" else _divided(draft, parts))
    if loaded or removed:
        update_findings(draft.connection, draft.load_id)
        _report(draft)
    if removed:
        refuse_orphans(draft.connection, "Removing the towers that the map no longer has")
    return loaded


def _without_findings(draft: Draft, parsed: Parsed) -> Parsed:
    """An edit writes the whole row back, and must not turn a derived id into a recorded one."""
    if "structure_id" not in parsed.rows.column_names:
        return parsed
    return draft.rewritten(
        parsed,
        f"""SELECT given.* REPLACE (CASE
            WHEN stored.structure_id IS NULL THEN nullif(given.structure_id, found.structure_id)
            ELSE given.structure_id END AS structure_id)
        FROM given LEFT JOIN ({latest_versions(Tower)}) AS stored USING (line_id, tower_id)
        LEFT JOIN tower_findings AS found USING (line_id, tower_id)""",
    )


def _in_place_of_earlier_courses(draft: Draft, parts: Parts) -> tuple[Parts, int]:
    """Removes the towers that a line's course has lost, and bare corners where towers now come."""
    connection, columns = draft.connection, identifiers(Tower.data_columns())
    query = f"SELECT count(is_presumed) + count(latitude) FROM ({latest_versions(Tower)})"
    if not fetch_value(connection, query):
        return parts, 0
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE stored AS {latest_versions(Tower)};
        CREATE OR REPLACE TEMP TABLE offered AS
        SELECT line_id, tower_id, structure_id, latitude, is_presumed, false AS is_whole_line
        FROM raw_towers LIMIT 0""")
    offered = fetch_column(connection, "DESCRIBE offered")
    for parsed in parts.values():
        with draft.registered("given", parsed.rows):
            names = identifiers(name for name in offered if name in parsed.rows.column_names)
            connection.execute(f"INSERT INTO offered BY NAME SELECT {names} FROM given")
    is_bare_corner = "coalesce(is_presumed AND structure_id IS NULL, false)"
    outdone = fetch_column(
        connection,
        f"""SELECT line_id FROM offered GROUP BY line_id HAVING bool_and({is_bare_corner})
        INTERSECT SELECT line_id FROM stored GROUP BY line_id HAVING NOT bool_or({is_bare_corner})
        ORDER BY 1""",
    )
    if outdone:
        draft.notes.append(f"The stored towers stay in place of the corners of {listed(outdone)}.")
        parts = {number: _without_lines(parsed, outdone) for number, parsed in parts.items()}
    removed: int = fetch_value(
        connection,
        f"""INSERT INTO raw_towers (load_id, part_number, is_deleted, {columns})
        SELECT {draft.load_id}, 0, true, {columns}
        FROM stored ANTI JOIN offered USING (line_id, tower_id)
        WHERE retired IS NULL AND line_id NOT IN (SELECT unnest(?::VARCHAR[])) AND (
            is_presumed IS NOT NULL AND line_id IN (SELECT line_id FROM offered WHERE is_whole_line)
            OR {is_bare_corner} AND line_id IN (
                SELECT line_id FROM offered ANTI JOIN stored USING (line_id, tower_id)
                WHERE latitude IS NOT NULL GROUP BY line_id HAVING count(*) > 1))""",
        [outdone],
    )
    if removed:
        draft.warnings.append(
            f"Towers of an earlier map that these lines no longer have were removed: {removed:,}. "
            "Undo this load to get them back."
        )
    return parts, removed


def _without_lines(parsed: Parsed, line_ids: list[str]) -> Parsed:
    is_dropped = pc.is_in(parsed.rows["line_id"], pa.array(line_ids))
    return replace(parsed, rows=parsed.rows.filter(pc.invert(is_dropped)))


def _divided(draft: Draft, parts: Parts) -> Parts:
    """Rows that must leave stored values alone get a part of their own, without those columns."""
    divided = dict(parts)
    if not fetch_rows(draft.connection, "FROM raw_towers LIMIT 1"):
        return divided
    for number, parsed in parts.items():
        marked = draft.rewritten(parsed, _spared_columns(draft, parsed.rows.column_names)).rows
        for spared in sorted(pc.unique(marked["spared"]).to_pylist()):
            rows = marked.filter(pc.equal(marked["spared"], spared))
            rows = rows.drop_columns(["spared", *set(spared.split())])
            divided[_further_part(draft, parsed) if spared else number] = replace(parsed, rows=rows)
        if "" not in marked["spared"].unique().to_pylist():
            del divided[number]
    return divided


def _spared_columns(draft: Draft, names: list[str]) -> str:
    """A blank does not clear what an edit or another file gave, nor a corner a known tower."""
    elsewhere = f"""FROM raw_towers AS other
        WHERE other.line_id = given.line_id AND other.tower_id = given.tower_id
            AND other.load_id IN ({STANDING_LOADS} EXCEPT {draft.earlier_versions})"""
    cases = {
        name: f"given.{name} IS NULL AND EXISTS ({elsewhere} AND other.{name} = stored.{name})"
        for name in _CORRECTED
        if name in names
    }
    cases["position"] = "given.position IS NULL AND stored.position IS NOT NULL"
    if "is_presumed" in names:
        blank = " ".join(name for name in names if name not in _FROM_A_CORNER)
        cases[blank] = "given.is_presumed AND NOT stored.is_presumed"
    spared = ", ".join(f"CASE WHEN {case} THEN '{columns}' END" for columns, case in cases.items())
    return f"""SELECT given.*, concat_ws(' ', {spared}) AS spared
        FROM given LEFT JOIN ({latest_versions(Tower)}) AS stored USING (line_id, tower_id)"""


def _further_part(draft: Draft, parsed: Parsed) -> int:
    query = "SELECT max(part_number) + 1 FROM load_parts WHERE load_id = ?"
    number: int = fetch_value(draft.connection, query, [draft.load_id])
    draft.record_part(number, parsed)
    return number


def _report(draft: Draft) -> None:
    """What was inferred on the lines of this load, and what looks wrong with them."""
    name = "line_id || '/' || tower_id ORDER BY line_id, tower_id"
    (found,) = fetch_rows(
        draft.connection,
        f"""SELECT count(*) AS towers, count(role_reason) AS inferred,
            count(role_reason) FILTER (role = 'anchor') AS anchors,
            count(DISTINCT structure_id) FILTER (lines_carried > 1) AS shared,
            list({name}) FILTER (span_m > {_LONGEST_SPAN_M}) AS far,
            list({name}) FILTER (turn_deg > {_SHARPEST_TURN_DEG}) AS sharp
        FROM tower_findings
        WHERE line_id IN (SELECT line_id FROM raw_towers WHERE load_id = {draft.load_id})""",
    )
    if found["inferred"]:
        draft.notes.append(
            f"Roles inferred on these lines: {found['inferred']:,} of {found['towers']:,}, "
            f"of which anchors: {found['anchors']:,}. `gridward towers` gives each reason."
        )
    if found["shared"]:
        draft.notes.append(f"Towers that several lines share: {found['shared']:,}.")
    if found["far"]:
        draft.warnings.append(
            f"Spans of over {_LONGEST_SPAN_M / 1000:g} km end at {listed(found['far'], most=4)}. "
            "Towers may be missing or misplaced there."
        )
    if found["sharp"]:
        draft.warnings.append(
            f"The line doubles back at {listed(found['sharp'], most=4)}. "
            "Check the towers' order against their coordinates."
        )
