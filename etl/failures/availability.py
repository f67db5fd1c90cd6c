"""Time out for other reasons than a forced outage, with each instant counted once."""

from collections.abc import Sequence

from gridward.etl.failures.columns import condition
from gridward.etl.failures.selection import Selection
from gridward.schema.sql import Row, fetch_rows, literal
from gridward.schema.views.register import MOMENTARY_SECONDS

STATES = ("forced", "planned", "other", "normally_out")
"""Where they overlap, the first counts."""


def plain(cause: str) -> str:
    """
    >>> plain("Normally-Out") == plain("normally out")
    True
    """
    return "".join(filter(str.isalnum, cause.lower()))


def cause_among(causes: Sequence[str]) -> str:
    """SQL that compares as `plain` does."""
    among = ", ".join(literal(plain(cause)) for cause in causes) or "NULL"
    return rf"(regexp_replace(lower(cause), '[^\pL\pN]', '', 'g') IN ({among})) IS TRUE"


def sort_planned(
    selection: Selection, *, where: Sequence[str], other: Sequence[str], normally_out: Sequence[str]
) -> None:
    """Makes `planned_records`, with the state of each, cut to the time in service.

    `outages` will not do: there, years of being normally out absorb all the work done in them.
    """
    connection = selection.connection
    found = filter(None, (condition(connection, text) for text in where))
    tests = " AND ".join(["true", *(test for owner, test in found if owner == "outages")])
    planned = "(FROM outage_records SEMI JOIN elements USING (asset_id) WHERE kind = 'planned')"
    # With the columns of `outages`, since filters may name any of those.
    as_outages = f"""
        SELECT * EXCLUDE (end_unknown), until = 'infinity' AS is_open, 1 AS records,
            end_unknown IS TRUE AND until = start_time AS end_unknown,
            epoch(end_time - start_time) / 3600 AS duration_hours,
            (epoch(end_time - start_time) < {MOMENTARY_SECONDS}) IS TRUE AS is_momentary
        FROM (
            -- An open record ends with its own later listing, not with other work begun with it.
            SELECT *, coalesce(
                end_time,
                max(end_time) OVER (PARTITION BY asset_id, start_time, outage_id),
                max(end_time) OVER (PARTITION BY asset_id, start_time, cause),
                CASE WHEN end_unknown THEN start_time END,
                'infinity'
            ) AS until FROM {planned}
        )"""
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE planned_records AS
        WITH records AS MATERIALIZED (
            SELECT asset_id, cause, start_time, until AS out_until, is_open, end_unknown
            FROM ({as_outages}) AS outages WHERE {tests}
        ), states AS (
            SELECT cause, CASE WHEN {cause_among(normally_out)} THEN 'normally_out'
                WHEN {cause_among(other)} THEN 'other' ELSE 'planned' END AS state
            FROM (SELECT DISTINCT cause FROM records)
        )
        SELECT asset_id, records.cause, state, end_unknown, is_open,
            greatest(start_time, since) AS out_from, least(out_until, until) AS out_until
        FROM records JOIN served USING (asset_id)
        JOIN states ON states.cause IS NOT DISTINCT FROM records.cause
        WHERE start_time < until AND (start_time >= since OR records.out_until > since)""")


def spells(forced: str) -> str:
    """A query for the stretches in which an asset stays in one of `STATES`. None overlap."""
    depths = ", ".join(
        f"sum(if(state = '{state}', step, 0)) OVER in_order AS {state}" for state in STATES
    )
    return f"""
        SELECT asset_id, time AS out_from, next_time AS out_until,
            CASE {" ".join(f"WHEN {state} > 0 THEN '{state}'" for state in STATES)} END AS state
        FROM (
            SELECT asset_id, time, lead(time) OVER in_order AS next_time, {depths}
            FROM (
                SELECT asset_id, state, unnest([out_from, out_until]) AS time,
                    unnest([1, -1]) AS step
                FROM (
                    SELECT asset_id, state, out_from, out_until FROM planned_records
                    UNION ALL SELECT asset_id, 'forced', out_from, out_until
                    FROM {forced} SEMI JOIN planned_records USING (asset_id)
                ) WHERE out_until > out_from
            ) WINDOW in_order AS (PARTITION BY asset_id ORDER BY time ROWS UNBOUNDED PRECEDING)
        ) WHERE next_time > time AND {" + ".join(STATES)} > 0"""


def planned_causes(selection: Selection, year: int) -> list[Row]:
    """The year's planned records by element, state and cause, and those that lack an end."""
    return fetch_rows(
        selection.connection,
        """SELECT element, state, cause, count(*) FILTER (is_open) AS still_open,
            count(*) FILTER (end_unknown) AS unknown_ends
        FROM planned_records JOIN elements USING (asset_id)
        JOIN (FROM calendar WHERE year = ? AND month = 0)
            ON out_from < ends AND (out_from >= begins OR out_until > begins)
        GROUP BY ALL ORDER BY ALL""",
        [year],
    )
