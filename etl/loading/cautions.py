"""What a user should hear about the rows in `incoming`, beside those in the store."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain

from gridward.engine.wording import listed
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.claims import fields_in, gather_layers, states, value_of
from gridward.etl.loading.draft import Draft
from gridward.schema.sql import fetch_column, fetch_rows, identifier, identifiers, literal
from gridward.schema.tables.weather import Weather
from gridward.schema.views.current import standing_rows


@contextmanager
def telling_what_prevails(draft: Draft, kind: Kind) -> Iterator[None]:
    """Around the storing of `incoming`: where it overrules others, and where they overrule it."""
    connection, key = draft.connection, identifiers(kind.table.key)
    contested = "(FROM incoming WHERE NOT is_unclaimed)"
    if draft.origin != "file" or not _gather_rivals(draft, kind, contested):
        yield
        return
    theirs, ours = (
        fetch_column(connection, f"SELECT DISTINCT stated FROM {rows}")
        for rows in ("rivals", "incoming")
    )
    if is_stated := any(ours):
        fields = sorted({*chain(*map(fields_in, ours))})
    else:
        fields = [name for name in kind.table.data_columns() if name != "provisional"]

    def differs(field: str) -> str:
        their_value, own_value = value_of(field, "layers"), value_of(field, "own")
        tests = [
            f"({their_value} IS NOT NULL OR origin = 'edit')",
            f"{their_value} IS NOT DISTINCT FROM {value_of(field, 'present')}",
            f"{their_value} IS DISTINCT FROM {own_value}",
        ]
        if is_stated:
            tests += [states(field, theirs), states(field, ours, "own")]
        if field in kind.blank_yields or kind.table is Weather:
            was_own = f"""own.is_own AND own.earlier_row_id IN (
                SELECT row_id FROM rivals WHERE {identifier(field)} IS NOT NULL)"""
            tests.append(f"({own_value} IS NOT NULL OR {was_own})")
        return " AND ".join(tests)

    disputes = f"""
        SELECT own.*, origin, their_file FROM {contested} AS own JOIN rivals AS layers USING ({key})
        LEFT JOIN ({standing_rows(kind.table)}) AS present USING ({key})
        JOIN (SELECT load_id AS claimed_in, file AS their_file FROM loads) USING (claimed_in)
        WHERE CASE WHEN present.stands IS NULL THEN layers.is_deleted
            ELSE NOT layers.is_deleted AND ({" OR ".join(map(differs, fields))}) END
        QUALIFY turn = max(turn) OVER (PARTITION BY {identifiers(kind.table.key, "own")})"""
    connection.execute(f"CREATE OR REPLACE TEMP TABLE disputed AS {disputes}")
    yield
    connection.execute(f"CREATE OR REPLACE TEMP TABLE overruled AS {disputes}")
    if fetch_rows(connection, "SELECT 1 FROM disputed UNION ALL SELECT 1 FROM overruled LIMIT 1"):
        _tell(draft, kind)


def _gather_rivals(draft: Draft, kind: Kind, contested: str) -> bool:
    """Put in `rivals` the claims of other sources that could differ, if there are any."""
    connection, raw = draft.connection, kind.table.table_name()
    is_theirs = f"source_id IS DISTINCT FROM {draft.source_id} AND origin <> 'built-in'"
    may_differ = """row_id NOT IN (
        SELECT earlier_row_id FROM incoming WHERE is_identical AND NOT is_own)"""
    if kind.table is Weather:
        (counts,) = fetch_rows(connection, "SELECT count(COLUMNS(*)) FROM incoming")
        given = [f"{name} IS NOT NULL" for name in Weather.quantities() if counts[name]]
        may_differ += f" AND ({' OR '.join(given) or 'true'})"
    candidates = f"""FROM {raw} SEMI JOIN {contested} USING ({identifiers(kind.unit)})
        WHERE {may_differ} AND (load_id IN (SELECT load_id FROM loads WHERE {is_theirs})
            OR row_id IN (SELECT row_id FROM raw_claims JOIN loads USING (load_id)
                WHERE view_name = {literal(kind.table.view_name())} AND {is_theirs}))"""
    if not fetch_rows(connection, f"SELECT 1 {candidates} LIMIT 1"):
        return False
    gather_layers(connection, kind, f"({candidates})", source_id=draft.source_id)
    connection.execute(f"CREATE OR REPLACE TEMP TABLE rivals AS FROM layers WHERE {is_theirs}")
    return True


def _tell(draft: Draft, kind: Kind) -> None:
    won = f"FROM disputed ANTI JOIN overruled USING ({identifiers(kind.table.key)})"

    def files(rows: str) -> str:
        query = f"SELECT DISTINCT their_file {rows} ORDER BY 1"
        return listed(fetch_column(draft.connection, query), most=3)

    if named := draft.named(kind, f"{won} WHERE origin = 'edit'"):
        draft.warnings.append(
            f"The file changes rows that were edited or deleted by hand: {named}. "
            "Undo this load to get the edits back."
        )
    if named := draft.named(kind, rows := f"{won} WHERE origin = 'file'"):
        draft.notes.append(f"Rows in which it overrules {files(rows)}: {named}.")
    if named := draft.named(kind, "FROM overruled WHERE origin = 'edit'"):
        draft.notes.append(f"Rows that stay as they were edited or deleted: {named}.")
    if named := draft.named(kind, rows := "FROM overruled WHERE origin = 'file'"):
        reason = "has checked or finer data, or " * (kind.table is Weather)
        reason += "comes later in gridward.toml, or " * draft.is_ranked
        draft.warnings.append(
            f"Rows that stay as {files(rows)} has them, which {reason}gave them later: {named}."
        )


def warn_of_look_alikes(draft: Draft, kind: Kind) -> None:
    """Ids are case-sensitive, so a slip would split a line or a group in two."""
    name = kind.table.key[0]
    if name in kind.made or kind.table.model_fields[name].annotation is not str:
        return
    for spellings in fetch_column(
        draft.connection,
        f"""SELECT list_sort(list(DISTINCT {name}))
        FROM (
            SELECT {name}, true AS is_new FROM incoming
            UNION SELECT {name}, false FROM {kind.table.view_name()}
        )
        GROUP BY lower({name}) HAVING count(DISTINCT {name}) > 1 AND bool_or(is_new)
        ORDER BY 1 LIMIT 3""",
    ):
        draft.warnings.append(
            f"{name} {' and '.join(spellings)} differ only in case, and count as two."
        )
