"""The log of interruptions, summed by day, point and cause."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from gridward.engine.reliability.supply import SupplyTotals
from gridward.etl.failures.coverage import Period, periods_of
from gridward.etl.failures.local_days import local_day
from gridward.etl.failures.window import Window
from gridward.schema.sql import Connection, Row, fetch_rows

# A log may list an interruption while it lasts, and again when it has ended.
_RECORDS = """
    SELECT record_id, point_id, start_time, cause, customers, kind, energy_mwh, load_mw, caveat,
        end_time, coalesce(end_time > $as_of, true) AS is_open, least(end_time, $as_of) AS until
    FROM interruptions WHERE start_time < $as_of
    QUALIFY end_time IS NOT NULL
        OR count(end_time) OVER (PARTITION BY point_id, start_time, kind, customers) = 0"""
_ENERGY = """coalesce(
    energy_mwh * if(end_time > until, epoch(until - start_time) / epoch(end_time - start_time), 1),
    load_mw * epoch(until - start_time) / 3600)"""
_IN_ORDER = "PARTITION BY point_id ORDER BY start_time, until, record_id"


def _exact_sum(value: str) -> str:
    """A sum of doubles would depend on their order."""
    return f"sum(({value})::DECIMAL(38, 12))::DOUBLE"


_TOTALS = {
    "interruptions": "count(*) FILTER (NOT is_brief)",
    "momentary": "count(*) FILTER (is_brief)",
    "interrupted": _exact_sum("if(is_brief, 0, weight)"),
    "interrupted_minutes": _exact_sum("if(is_brief, 0, weight * seconds)") + " / 60",
    "interrupted_briefly": _exact_sum("if(is_brief, weight, 0)"),
    "ens_mwh": _exact_sum("ens_mwh"),
    "with_energy": "count(*) FILTER (has_energy AND NOT is_brief)",
}


@dataclass(frozen=True, kw_only=True)
class InterruptionLog:
    by_day: dict[date, SupplyTotals]
    by_point: dict[str, SupplyTotals]
    by_cause: dict[str, SupplyTotals]
    daily_minutes: dict[date, float]
    """Weighted, of every day that a log covers, in the window or not."""
    counts: Row
    """Of the window's records that bear on how far the figures can be trusted."""


def read_interruptions(
    connection: Connection,
    window: Window,
    *,
    timezone: str,
    momentary_seconds: float,
    per_customer: bool,
    count_planned: bool,
) -> InterruptionLog:
    """Per customer each record counts. Per point, those that overlap or touch are one."""
    connection.execute(
        f"""CREATE OR REPLACE TEMP TABLE supply_records AS
        SELECT *, {_ENERGY} AS ens_mwh, kind = 'forced' OR {count_planned} AS is_counted,
            {_within(window.periods)} AS in_window
        FROM ({_RECORDS})""",
        {"as_of": window.as_of},
    )
    counted = """SELECT point_id, start_time, until, is_open, cause, ens_mwh, in_window,
            coalesce(customers, 0) AS weight, ens_mwh IS NOT NULL AS has_energy
        FROM supply_records WHERE is_counted"""
    merged = f"""SELECT point_id, min(start_time) AS start_time, max(until) AS until,
            bool_or(is_open) AS is_open, min(cause) FILTER (start_time = began) AS cause,
            {_exact_sum("ens_mwh")} AS ens_mwh, arg_min(in_window, start_time) AS in_window,
            1 AS weight, count(ens_mwh) > 0 AS has_energy
        FROM (
            SELECT *, max(start_time) FILTER (is_first) OVER ({_IN_ORDER}) AS began FROM (
                SELECT *, coalesce(start_time > max(until) OVER (
                    {_IN_ORDER} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), true) AS is_first
                FROM supply_records WHERE is_counted
            )
        ) GROUP BY point_id, began"""
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE supply_events AS
        SELECT *, epoch(until - start_time) AS seconds, {local_day("start_time", timezone)} AS day,
            NOT is_open AND seconds < {momentary_seconds} AS is_brief
        FROM ({counted if per_customer else merged})
        WHERE {_within(periods_of(window.coverage))}""")

    def summed(key: str, where: str = "in_window") -> dict[Any, SupplyTotals]:
        totals = ", ".join(f"coalesce({sql}, 0) AS {name}" for name, sql in _TOTALS.items())
        query = f"SELECT {key} AS key, {totals} FROM supply_events WHERE {where} GROUP BY 1"
        rows = fetch_rows(connection, f"{query} ORDER BY 1")
        return {row.pop("key"): SupplyTotals(**row) for row in rows}

    return InterruptionLog(
        by_day=summed("day"),
        by_point=summed("point_id"),
        by_cause=summed("coalesce(cause, '(not given)')"),
        daily_minutes={day: of.interrupted_minutes for day, of in summed("day", "true").items()},
        counts=_counts(connection, window),
    )


def _within(periods: list[Period]) -> str:
    tests = (f"start_time >= '{start}' AND start_time < '{end}'" for start, end in periods)
    return f"({' OR '.join(tests)})"


def _counts(connection: Connection, window: Window) -> Row:
    (counts,) = fetch_rows(
        connection,
        f"""FROM (
            SELECT count(DISTINCT point_id) AS points, count(*) FILTER (is_counted) AS records,
                count(*) FILTER (NOT is_counted) AS planned,
                count(customers) FILTER (is_counted) AS with_customers,
                coalesce(max(customers) FILTER (is_counted), 0) AS most_customers,
                count(ens_mwh) FILTER (is_counted AND energy_mwh IS NULL) AS energy_from_load,
                list_sort(list_distinct(list(DISTINCT caveat)))[:5] AS caveats
            FROM supply_records WHERE in_window
        ), (
            -- A point with a quiet year is still served. One named only later may be new.
            SELECT count(ens_mwh) > 0 AS has_energy,
                count(DISTINCT point_id) FILTER (start_time < ?) AS known_points
            FROM supply_records
        ), (
            SELECT count(*) FILTER (is_open) AS still_open,
                coalesce({_exact_sum("if(is_open, weight * seconds, 0)")} / 60, 0) AS open_minutes
            FROM supply_events WHERE in_window
        )""",
        [window.end],
    )
    return counts
