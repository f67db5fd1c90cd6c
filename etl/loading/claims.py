"""The rule for what stands, as SQL.

A source *claims* each row that it gives, until it gives another or lets go. So does an edit. Of
the claims on a value, the latest change stands; but among the files of `gridward.toml` only the
last in its order counts, whenever the others came. A repeat dates from the change that it repeats.
"""

import json
from collections.abc import Iterable

from gridward.etl.kinds.base import OTHER_COLUMNS, Kind
from gridward.schema.sql import Connection, fetch_column, identifier, identifiers, literal

_BITS = 21  # for each of the three numbers that are packed into one to be compared
_OTHER = f"{OTHER_COLUMNS}/"

_STANDING_LOADS = """
    SELECT load_id, source_id, origin, loads.kind, rank FROM loads LEFT JOIN (
        SELECT source_id, rank() OVER (ORDER BY entry_number, sort_name, source_id) AS rank
        FROM sources WHERE entry_number IS NOT NULL AND NOT is_edition
    ) USING (source_id) WHERE status = 'loaded'"""


def live_claims(kind: Kind, versions: str) -> str:
    """A query for the claims that hold on some raw rows. `rank` is 0 outside `gridward.toml`.

    What only came along with a file, as a station does with its readings, has no rank.
    """
    ledger = f"""FROM raw_claims SEMI JOIN {versions} USING (row_id)
        WHERE view_name = {literal(kind.table.view_name())}"""
    return f"""
        SELECT row_id, load_id AS claimed_in, since_load_id, source_id, origin,
            kind NOT IN ({literal(kind.name)}, 'grid') AS came_along,
            CASE WHEN came_along THEN 0 ELSE coalesce(rank, 0) END AS rank
        FROM (
            SELECT row_id, load_id, since_load_id FROM {versions} WHERE row_id IS NOT NULL
            UNION ALL SELECT row_id, load_id, since_load_id {ledger} AND since_load_id IS NOT NULL
        ) JOIN ({_STANDING_LOADS}) USING (load_id) ANTI JOIN (
            SELECT row_id AS ended_row_id, source_id AS ended_by, load_id AS ended_in
            FROM ({ledger} AND since_load_id IS NULL) JOIN loads USING (load_id)
            WHERE status = 'loaded'
        ) ON ended_row_id = row_id AND ended_by = source_id AND ended_in > load_id"""


def claims_of(kind: Kind, source_ids: str, versions: str = "") -> str:
    """A query for the raw rows that some sources claim, with `claimed_in` and `claimed_by`."""
    table = kind.table
    loads = f"load_id IN (SELECT load_id FROM loads WHERE source_id IN ({source_ids}))"
    return f"""
        WITH theirs AS NOT MATERIALIZED (
            FROM {versions or table.table_name()} WHERE {loads} OR row_id IN (
                SELECT row_id FROM raw_claims
                WHERE view_name = {literal(table.view_name())} AND {loads})
        ) SELECT theirs.*, claimed_in, source_id AS claimed_by
        FROM theirs JOIN ({live_claims(kind, "theirs")}) USING (row_id)
        WHERE source_id IN ({source_ids})"""


def gather_layers(
    connection: Connection, kind: Kind, units: str, *, source_id: int | None = None
) -> list[str | None]:
    """Put in `layers` the claims on some keys, or groups, each with its row.

    `turn` orders them by their last change. Returns the different values of `stated` among them.
    """
    # A year of dated files may all claim one row, and only the last of them can matter.
    alike = f"row_id, rank > 0, came_along, source_id = {source_id or 0}"
    is_taken_up = f"""SELECT 1 FROM raw_claims
        WHERE view_name = {literal(kind.table.view_name())} AND since_load_id IS NOT NULL LIMIT 1"""
    foremost = ""
    if not kind.group and fetch_column(connection, is_taken_up):
        foremost = f"QUALIFY seniority = max(seniority) OVER (PARTITION BY {alike})"
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE layers AS
        WITH versions AS MATERIALIZED (
            FROM {kind.table.table_name()} SEMI JOIN {units} USING ({identifiers(kind.unit)})
        ), claims AS (
            SELECT *, {_packed("since_load_id", "rank")} AS turn,
                {_packed("rank", "since_load_id")} AS seniority
            FROM ({live_claims(kind, "versions")}) {foremost}
        ) SELECT versions.* EXCLUDE (since_load_id), claims.* EXCLUDE (row_id)
        FROM versions JOIN claims USING (row_id)""")
    return fetch_column(connection, "SELECT DISTINCT stated FROM layers")


def top_turn(condition: str = "true") -> str:
    """An aggregate over `layers`: the turn of the claim that stands, of those that qualify."""
    return f"""greatest(arg_max(turn, seniority) FILTER (rank > 0 AND ({condition})),
        max(turn) FILTER (rank = 0 AND ({condition})))"""


def _packed(first: str, second: str) -> str:
    return f"({first}::BIGINT << {2 * _BITS}) + ({second}::BIGINT << {_BITS}) + claimed_in"


def other_field(header: str) -> str:
    """Each further column of a file is claimed on its own, like a column of the table."""
    return _OTHER + header


def header_of(field: str) -> str | None:
    return field.removeprefix(_OTHER) if field.startswith(_OTHER) else None


def value_of(field: str, relation: str) -> str:
    """
    >>> print(value_of("name", "a"), value_of(other_field("km/h"), "a"))
    a."name" try(a.other_columns ->> '/km~1h')
    """
    if (header := header_of(field)) is None:
        return f"{relation}.{identifier(field)}"
    pointer = "/" + header.replace("~", "~0").replace("/", "~1")
    return f"try({relation}.{OTHER_COLUMNS} ->> {literal(pointer)})"


def as_stated(fields: Iterable[str]) -> str:
    return json.dumps(sorted(set(fields)), ensure_ascii=False, separators=(",", ":"))


def fields_in(stated: str | None) -> frozenset[str]:
    return frozenset(json.loads(stated or "[]"))


def states(field: str, among: Iterable[str | None], relation: str = "layers") -> str:
    """The condition that a claim gives a field, where its `stated` is one of those named."""
    giving = sorted(literal(stated) for stated in among if field in fields_in(stated))
    return f"{relation}.stated IN ({', '.join(giving)})" if giving else "false"


def same_values(columns: Iterable[str], one: str, other: str) -> str:
    """The condition that two rows agree, whatever the order of their further columns."""
    tests = []
    for name in columns:
        a, b = (f"{relation}.{identifier(name)}" for relation in (one, other))
        test = f"{a} IS NOT DISTINCT FROM {b}"
        if name == OTHER_COLUMNS:
            test = f"""CASE WHEN {test} THEN true
                ELSE try(json_contains({a}, {b}) AND json_contains({b}, {a})) IS TRUE END"""
        tests.append(test)
    return f"({' AND '.join(tests) or 'true'})"
