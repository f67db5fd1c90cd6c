"""The rows that a source gave before, and that its new version lacks."""

import pyarrow as pa

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.wording import listed
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.claims import claims_of, fields_in, gather_layers, header_of, states
from gridward.etl.loading.draft import Draft
from gridward.etl.loading.storing import let_go, settle_in
from gridward.schema.sql import (
    fetch_column,
    fetch_rows,
    fetch_value,
    identifier,
    identifiers,
    literal,
    registered,
)

_ALL_LISTED = "`load_notices` lists them all."


def find_absent(draft: Draft, kind: Kind, given: str) -> None:
    """Put in `leaving` the source's rows that are to go, as `given` has none of their key."""
    absent = f"""FROM ({claims_of(kind, str(draft.source_id or 0))})
        ANTI JOIN {given} USING ({identifiers(kind.unit)})
        WHERE NOT is_deleted AND claimed_in < {draft.load_id}"""
    nothing = f"SELECT *, load_id AS claimed_in FROM {kind.table.table_name()} LIMIT 0"
    goes = f"claimed_in IN ({', '.join(map(str, draft.replaces)) or 'NULL'})"
    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE leaving AS
        FROM ({absent if draft.replaces else nothing}) WHERE {goes};
        CREATE OR REPLACE TEMP TABLE doubted AS
        SELECT NULL::VARCHAR AS file, row_number, {identifiers(_identity(kind))}
        FROM leaving LIMIT 0""")
    if not draft.has_earlier_versions or draft.brings_along(kind):
        return
    staying = f"SELECT count(*) FROM ({absent}) WHERE ({goes}) IS NOT TRUE"
    if count := fetch_value(draft.connection, staying):
        draft.is_whole = False
        if not kind.group and kind.name != "weather":  # where each file is known to be a part
            draft.warnings.append(
                Diagnostic(
                    "earlier_rows_stay",
                    "Rows that only an earlier version of this file gave stay in the store: "
                    f"{count:,}.",
                    fix="Import with {replace} to remove them.",
                )
            )


def doubt(draft: Draft, kind: Kind, rows: str, *, at_fault: str) -> None:
    """Rows of `incoming` were rejected for a column by which their stored row would be found."""
    if draft.replaces and at_fault in kind.identity:
        known = identifiers(name for name in kind.identity if name != at_fault)
        draft.connection.execute(f"""
            INSERT INTO doubted BY NAME SELECT file, row_number, {known}
            FROM ({rows}) JOIN load_parts USING (part_number) WHERE load_id = {draft.load_id}""")


def withdraw_absent(draft: Draft, kind: Kind) -> None:
    """Let go of what is in `leaving`, but for the rows that would be missed."""
    if not draft.replaces:
        return
    _warn_of_lost_columns(draft, kind)
    if kind.name in draft.rejected:
        _keep_rejected(draft, kind)
    if in_use := _in_use(draft, kind):
        named = _keep(draft, kind, in_use, detail="other rows refer to it")
        if named and not draft.brings_along(kind):
            draft.warnings.append(
                f"Rows that the file no longer has stay, as other rows refer to them: {named}. "
                "Retire them, or delete them with those rows."
            )
    if not fetch_rows(draft.connection, "SELECT 1 FROM leaving LIMIT 1"):
        return
    draft.has_claimed = True
    let_go(draft, kind, "leaving")
    settle_in(draft, kind, "FROM leaving")
    unit = identifiers(kind.unit)
    gone = f"FROM stood ANTI JOIN settled USING ({unit})"
    if named := draft.notify(kind, "removed", gone, detail="'the file no longer has it'"):
        draft.warnings.append(
            f"Rows of {kind.name} that the file no longer has were removed: {named}. "
            + f"{_ALL_LISTED} " * ("and more" in named)
            + "Undo this load to get them back."
        )
    held = "FROM settled JOIN (SELECT load_id, file FROM loads) USING (load_id)"
    named = draft.notify(kind, "kept", held, detail="'it is also given by ' || file")
    if named and not draft.brings_along(kind):
        draft.warnings.append(
            "Rows that the file no longer has stay, with only the values that another file or an "
            f"edit gives them: {named}."
        )


def _warn_of_lost_columns(draft: Draft, kind: Kind) -> None:
    if kind.name != draft.kind or kind.group or kind.name == "weather":
        return
    raw, view = kind.table.table_name(), literal(kind.table.view_name())
    ended = f"""SELECT DISTINCT stated FROM {raw} WHERE NOT is_deleted AND row_id IN (
        SELECT row_id FROM raw_claims
        WHERE load_id = {draft.load_id} AND view_name = {view} AND since_load_id IS NULL)"""
    before, now = (
        {field for stated in fetch_column(draft.connection, query) for field in fields_in(stated)}
        for query in (ended, "SELECT DISTINCT stated FROM incoming")
    )
    if lost := sorted(header_of(field) or field for field in before - now):
        draft.warnings.append(f"Columns that the file no longer has were cleared: {listed(lost)}.")


def _identity(kind: Kind) -> tuple[str, ...]:
    return kind.identity or kind.unit


def _keep_rejected(draft: Draft, kind: Kind) -> None:
    """A slip in a row must not remove what the row gave before."""
    connection, identity = draft.connection, _identity(kind)
    if not fetch_rows(connection, "SELECT 1 FROM leaving LIMIT 1"):
        return
    ours = {kind.file_names.get(name, name): name for name in (*identity, "row_number")}
    for parsed in draft.rejected[kind.name]:
        unread = pa.table({"row_number": parsed.rejected["row_number"].unique()})
        for rows in (*parsed.unsound, unread):
            named = pa.table({ours[n]: rows[n] for n in rows.column_names if n in ours})
            with registered(draft.connection, "unsound", named):
                connection.execute(f"""
                    INSERT INTO doubted BY NAME SELECT {literal(parsed.source)} AS file, *
                    FROM unsound WHERE row_number NOT IN (
                        SELECT row_number FROM doubted WHERE file = {literal(parsed.source)})""")
    # What was rejected already when nothing was missing stands for no stored row.
    connection.execute(f"""
        DELETE FROM doubted WHERE (file, row_number) IN (
            SELECT file, row_number FROM rejected_rows WHERE load_id = {draft.load_id}
            AND row_text IN (
                SELECT row_text FROM rejected_rows WHERE load_id = (
                    SELECT max(load_id) FROM ({draft.earlier_versions} AND is_whole))))""")
    is_known = ", ".join(f"{identifier(name)} IS NOT NULL" for name in identity)
    matches = []
    for pattern in connection.execute(f"SELECT DISTINCT {is_known} FROM doubted").fetchall():
        # A log may name a tower without its line, and some ids are stored in lower case.
        known = ", ".join(
            f"regexp_replace(lower({identifier(name)}::VARCHAR), '.*/', '')" if has else "''"
            for name, has in zip(identity, pattern, strict=True)
        )
        matches.append(
            f"[{known}] IN (SELECT [{known}] FROM doubted WHERE [{is_known}] = {list(pattern)})"
        )
    detail = "a rejected row may be its new version"
    if named := _keep(draft, kind, " OR ".join(matches) or "false", detail=detail):
        draft.warnings.append(
            f"Rows that stay as they were, as a rejected row may be their new version: {named}. "
            "Mend the file, and import it again."
        )


def _in_use(draft: Draft, kind: Kind) -> str:
    """The condition that a row is referred to, and that no other source would keep it."""
    if not kind.in_use or not fetch_rows(draft.connection, "SELECT 1 FROM leaving LIMIT 1"):
        return ""
    among = gather_layers(draft.connection, kind, "leaving", source_id=draft.source_id)
    key = identifiers(kind.table.key)
    return f"""({key}) IN (SELECT {key} FROM ({kind.in_use})) AND ({key}) NOT IN (
        SELECT {key} FROM layers WHERE source_id IS DISTINCT FROM {draft.source_id}
            AND NOT is_deleted AND {states(kind.table.key[0], among)})"""


def _keep(draft: Draft, kind: Kind, condition: str, *, detail: str) -> str:
    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE kept AS FROM leaving WHERE {condition};
        DELETE FROM leaving WHERE row_id IN (SELECT row_id FROM kept)""")
    if draft.brings_along(kind):
        return ""
    named = draft.notify(kind, "kept", "FROM kept", detail=literal(detail))
    draft.is_whole &= not named
    return named
