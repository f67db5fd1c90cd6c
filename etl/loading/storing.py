"""Storing what is new in `incoming`. A row that the store has already is only pointed at."""

from gridward.etl.kinds.base import Kind
from gridward.etl.loading.claims import as_stated, claims_of
from gridward.etl.loading.draft import Draft
from gridward.etl.loading.settling import settle
from gridward.schema.sql import fetch_rows, fetch_value, identifiers, literal


def store_incoming(draft: Draft, kind: Kind, *, renewed: str = "false") -> int:
    """Returns the number of rows that are new or changed.

    Rows that meet `renewed` count as given now, although they are the same as before.
    """
    connection, table = draft.connection, kind.table
    unit, columns = identifiers(kind.unit), identifiers(table.data_columns())
    is_repeat = f"is_same AND NOT ({renewed})"
    if kind.group:
        whole = f"OVER (PARTITION BY {unit})"
        is_repeat = (
            f"bool_and({is_repeat}) {whole} AND count(*) {whole} = max(earlier_size) {whole}"
        )
    is_held = "is_identical" if draft.origin == "edit" else "is_identical AND is_own"
    news = f"""(
        SELECT * REPLACE (
            CASE WHEN is_change THEN {draft.since(kind)} ELSE since_load_id END AS since_load_id)
        FROM (SELECT *, rowid AS place, ({is_repeat}) IS NOT TRUE AS is_change FROM incoming)
        WHERE is_change OR NOT ({is_held}))"""
    if kind.group or renewed != "false":  # other rows are quicker to filter again than to copy
        connection.execute(f"CREATE OR REPLACE TEMP TABLE news AS FROM {news}")
        news = "news"
    leans = "NOT is_unclaimed" if draft.origin == "edit" and not kind.group else "is_same"
    draft.depend_on(f"SELECT DISTINCT earlier_load_id FROM incoming WHERE {leans}")
    (found,) = fetch_rows(
        connection,
        f"""SELECT count(*) AS news, count(*) FILTER (NOT is_same) AS changed,
            count(*) FILTER (NOT is_unclaimed) AS contested, min(place) AS first FROM {news}""",
    )
    if not found["news"]:
        return 0
    draft.has_claimed = True
    if found["contested"] and draft.has_earlier_versions:
        let_go(draft, kind, f"(FROM {news} WHERE NOT is_unclaimed)")
    # Numbering them with a window would keep the insert to one thread.
    next_id = f"{last_row_id(draft, kind) + 1} + (place - {found['first']})"
    connection.execute(f"""
        INSERT INTO raw_claims (load_id, view_name, row_id, since_load_id)
        SELECT {draft.load_id}, {literal(table.view_name())}, earlier_row_id, since_load_id
        FROM {news} WHERE is_identical ORDER BY earlier_row_id;

        INSERT INTO {table.table_name()} (load_id, is_deleted, row_id, stands,
            part_number, row_number, since_load_id, stated, {columns})
        SELECT {draft.load_id}, false, {next_id}, is_unclaimed,
            part_number, row_number, since_load_id, stated, {columns}
        FROM {news} WHERE NOT is_identical""")
    draft.record_subjects(table, f"FROM {news} WHERE NOT is_same")
    # A further claim on a key's only version changes nothing.
    disputed = f"""FROM (FROM {news} WHERE NOT is_unclaimed) SEMI JOIN (
        SELECT {unit} FROM {table.table_name()} SEMI JOIN {news} USING ({unit})
        GROUP BY ALL HAVING count(*) > 1 OR {bool(kind.group)}) USING ({unit})"""
    if found["contested"] and fetch_rows(connection, f"SELECT 1 {disputed} LIMIT 1"):
        settle_in(draft, kind, disputed)
    return int(found["changed"])


def strike_out(draft: Draft, kind: Kind, rows: str) -> int:
    """Claim that the standing rows of a query are gone, whoever gave them."""
    connection, table = draft.connection, kind.table
    columns = identifiers(table.data_columns())
    query = f"CREATE OR REPLACE TEMP TABLE struck AS SELECT {columns} FROM ({rows})"
    if count := int(fetch_value(connection, query)):
        draft.has_claimed = True
        let_go(draft, kind, "struck")
        connection.execute(f"""
            INSERT INTO {table.table_name()}
                (load_id, part_number, is_deleted, row_id, stands, since_load_id, stated, {columns})
            SELECT {draft.load_id}, 0, true, {last_row_id(draft, kind)} + row_number() OVER (),
                false, {draft.load_id}, {literal(as_stated(table.key))}, {columns} FROM struck""")
        settle_in(draft, kind, "FROM struck")
    return count


def let_go(draft: Draft, kind: Kind, units: str) -> None:
    """End the claims that the load's source has had on the keys, or groups, of a relation."""
    if draft.source_id is None:
        return
    versions = (
        f"(FROM {kind.table.table_name()} SEMI JOIN {units} USING ({identifiers(kind.unit)}))"
    )
    draft.connection.execute(f"""
        INSERT INTO raw_claims (load_id, view_name, row_id)
        SELECT DISTINCT {draft.load_id}, {literal(kind.table.view_name())}, row_id
        FROM ({claims_of(kind, str(draft.source_id), versions)})
        WHERE claimed_in < {draft.load_id} ORDER BY row_id""")


def settle_in(draft: Draft, kind: Kind, units: str) -> None:
    if subjects := settle(draft.connection, kind, units):
        draft.note_subjects(kind.table, subjects)


def last_row_id(draft: Draft, kind: Kind) -> int:
    query = f"SELECT coalesce(max(row_id), 0) FROM {kind.table.table_name()}"
    return int(fetch_value(draft.connection, query))
