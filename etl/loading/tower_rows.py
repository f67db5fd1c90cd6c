"""Merging towers, so that no blank undoes a correction."""

from dataclasses import replace

import pyarrow.compute as pc

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.wording import listed
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.rows import merge_rows
from gridward.etl.loading.tower_courses import in_place_of_earlier_courses
from gridward.etl.loading.tower_findings import update_findings
from gridward.etl.loading.tower_positions import with_positions
from gridward.etl.loading.undo import refuse_orphans
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_rows
from gridward.schema.tables.lines import Tower
from gridward.schema.views.current import standing_rows

_FROM_A_CORNER = ("row_number", "line_id", "tower_id", "position", "latitude", "longitude")
_LONGEST_SPAN_M = 3000
_SHARPEST_TURN_DEG = 135


def merge_towers(draft: Draft, kind: Kind, parts: Parts) -> int:
    removed, retraced = 0, "false"
    if draft.origin == "edit":
        parts = {number: _without_findings(draft, parsed) for number, parsed in parts.items()}
    else:
        parts, removed, retraced = in_place_of_earlier_courses(draft, parts)
    parts = with_positions(draft, parts)
    parts = parts if draft.origin == "edit" else _divided(draft, parts)
    loaded = merge_rows(draft, kind, parts, renewed=retraced)
    changed = "FROM load_subjects WHERE load_id = ? AND view_name = 'towers' LIMIT 1"
    if fetch_rows(draft.connection, changed, [draft.load_id]):
        update_findings(draft.connection, draft.load_id)
        _report(draft)
    if removed:
        action = "Removing the towers that the map no longer has"
        refuse_orphans(draft.connection, action, way_out="Retire such a tower first.")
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
        FROM given LEFT JOIN ({standing_rows(Tower)}) AS stored USING (line_id, tower_id)
        LEFT JOIN tower_findings AS found USING (line_id, tower_id)""",
    )


def _divided(draft: Draft, parts: Parts) -> Parts:
    """Rows that must leave stored values alone get a part of their own, without those columns."""
    divided = dict(parts)
    if not fetch_rows(draft.connection, "FROM raw_towers LIMIT 1"):
        return divided
    for number, parsed in parts.items():
        marked = draft.rewritten(parsed, _spared_columns(parsed.rows.column_names)).rows
        for spared in sorted(pc.unique(marked["spared"]).to_pylist()):
            rows = marked.filter(pc.equal(marked["spared"], spared))
            rows = rows.drop_columns(["spared", *set(spared.split())])
            divided[draft.further_part(parsed) if spared else number] = replace(parsed, rows=rows)
        if "" not in marked["spared"].unique().to_pylist():
            del divided[number]
    return divided


def _spared_columns(names: list[str]) -> str:
    """A blank does not clear a position, nor a corner a known tower."""
    cases = {"position": "given.position IS NULL AND stored.position IS NOT NULL"}
    if "is_presumed" in names:
        blank = " ".join(name for name in names if name not in _FROM_A_CORNER)
        cases[blank] = "given.is_presumed AND NOT stored.is_presumed"
    spared = ", ".join(f"CASE WHEN {case} THEN '{columns}' END" for columns, case in cases.items())
    return f"""SELECT given.*, concat_ws(' ', {spared}) AS spared
        FROM given LEFT JOIN ({standing_rows(Tower)}) AS stored USING (line_id, tower_id)"""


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
            Diagnostic(
                "roles_inferred",
                f"Roles inferred on these lines: {found['inferred']:,} of {found['towers']:,}, of "
                f"which anchors: {found['anchors']:,}.",
                fix="{command:towers} gives each reason.",
            )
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
