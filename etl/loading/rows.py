"""Merging a file's rows into a table, by key."""

import pyarrow as pa

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.kinds.register import SUBSTATIONS
from gridward.etl.loading import cautions, withdrawal
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.staging import stage
from gridward.etl.loading.storing import store_incoming
from gridward.etl.reading.parsed import Parsed
from gridward.schema.sql import fetch_value, identifier, identifiers, literal, registered

_FILE_ORDER = "ORDER BY part_number, row_number"
_IS_UNKNOWN = """substation_id IS NOT NULL
    AND substation_id NOT IN (SELECT substation_id FROM substations)"""


def merge_rows(
    draft: Draft, kind: Kind, parts: Parts, *, is_addition: bool = False, renewed: str = "false"
) -> int:
    """Store the rows that are new or changed, and return their number.

    Rows that are an addition do not say what the source has given up.
    """
    stage(draft, kind, parts)
    _drop_repeats(draft, kind)
    if not is_addition:
        withdrawal.find_absent(draft, kind, "incoming")
    _reject_what_would_erase(draft, kind, parts)
    if kind.looks_up:
        draft.connection.execute(f"CREATE OR REPLACE TEMP TABLE looked_up AS {kind.looks_up}")
    for rule in kind.rules:
        if draft.origin == "edit" or not rule.edits_only:
            _reject(draft, kind, rule)
    names_substations = "substation_id" in kind.table.references
    if names_substations and draft.origin == "edit":
        rule = Rule(column="substation_id", broken_when=_IS_UNKNOWN, reason="no such substation")
        _reject(draft, kind, rule)
    cautions.warn_of_look_alikes(draft, kind)
    with cautions.telling_what_prevails(draft, kind):
        loaded = store_incoming(draft, kind, renewed=renewed)
    if not is_addition:
        withdrawal.withdraw_absent(draft, kind)
    if names_substations and draft.origin != "edit":
        _provide_substations(draft)
    return loaded


def _drop_repeats(draft: Draft, kind: Kind) -> None:
    """Identical rows count once. Of rows that disagree, the first stands."""
    key = identifiers(kind.table.key)
    query = f"SELECT count(*) - count(DISTINCT ({key})) FROM incoming"
    if not fetch_value(draft.connection, query):
        return
    content = f"row({identifiers(kind.table.data_columns())})"
    same_key = f"OVER (PARTITION BY {key} {_FILE_ORDER})"
    conflict = Rule(
        column=kind.table.key[-1],
        broken_when=f"{content} IS DISTINCT FROM first({content}) {same_key}",
        reason=f"an earlier row has the same {' and '.join(kind.table.key)}, and other values",
    )
    _reject(draft, kind, conflict)
    draft.connection.execute(f"""
        DELETE FROM incoming WHERE rowid IN (
            SELECT rowid FROM incoming QUALIFY row_number() {same_key} > 1)""")


def _reject_what_would_erase(draft: Draft, kind: Kind, parts: Parts) -> None:
    """A slip must not clear a stored value. Its row waits instead, and the stored one stays."""
    if kind.group or draft.brings_along(kind):
        return
    same_row = " AND ".join(f"stored.{n} = incoming.{n}" for n in map(identifier, kind.table.key))
    for number, parsed in parts.items():
        at_fault = set(parsed.left_out["column_name"].unique().to_pylist())
        for name in (name for name in kind.table.data_columns() if name in at_fault):
            entries = f"FROM left_out WHERE column_name = {literal(name)}"
            erases = f"""NOT is_same AND part_number = {number}
                AND row_number IN (SELECT row_number {entries})
                AND EXISTS (FROM {kind.table.view_name()} AS stored
                    WHERE {same_row} AND stored.{identifier(name)} IS NOT NULL)"""
            why = f"a bad value would have cleared the stored {name}"
            with registered(draft.connection, "left_out", parsed.left_out):
                rows = f"FROM incoming WHERE {erases}"
                if not (named := draft.notify(kind, "kept", rows, detail=literal(why))):
                    continue
                draft.warnings.append(f"Rows that stay as they were, as {why}: {named}.")
                _reject(draft, kind, Rule(column=name, broken_when=erases, reason=why))
                draft.connection.execute(f"""
                    UPDATE rejected_rows SET value = bad.value, reason = bad.reason
                    FROM ({entries}) AS bad
                    WHERE load_id = {draft.load_id} AND rejected_rows.reason = {literal(why)}
                        AND rejected_rows.row_number = bad.row_number""")


def _provide_substations(draft: Draft) -> None:
    """A file may come before the list of substations, or without one. An edit may not."""
    unknown: pa.Table = draft.connection.execute(
        f"""SELECT DISTINCT NULL::INTEGER AS row_number, substation_id FROM incoming
        WHERE {_IS_UNKNOWN} ORDER BY substation_id"""
    ).to_arrow_table()
    if len(unknown):
        parts = {0: Parsed(source="", rows=unknown)}
        merge_rows(draft, SUBSTATIONS, parts, is_addition=True, renewed="true")
        draft.warnings.append(
            f"Substations that the register lacked were added by id alone: {len(unknown):,}, such "
            f'as "{unknown["substation_id"][0]}". Check their spelling, or describe them with '
            "`import substations`."
        )


def _reject(draft: Draft, kind: Kind, rule: Rule) -> None:
    if not fetch_value(
        draft.connection,
        f"""CREATE OR REPLACE TEMP TABLE broken AS
        SELECT place FROM (SELECT rowid AS place, {rule.broken_when} AS is_broken FROM incoming)
        WHERE is_broken""",
    ):
        return
    broken = "FROM incoming WHERE rowid IN (FROM broken)"
    withdrawal.doubt(draft, kind, broken, at_fault=rule.column)
    given = [name for name in kind.table.data_columns() if name not in kind.made]
    row_text = ", ".join(f"{literal(f'{name}=')} || {identifier(name)}" for name in given)
    draft.connection.execute(f"""
        INSERT INTO rejected_rows (load_id, file, row_number, column_name, value, reason, row_text)
        SELECT load_id, file, row_number, {literal(rule.column)},
            {identifier(rule.column)}::VARCHAR, {literal(rule.reason)}, concat_ws('; ', {row_text})
        FROM ({broken}) JOIN load_parts USING (part_number) WHERE load_id = {draft.load_id};

        DELETE {broken}""")
