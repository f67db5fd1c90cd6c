"""Sums of a selection by element and voltage class, for each local year, month and cause.

They rest on the temporary table `elements`. Month 0 is the whole year.
"""

from collections.abc import Iterable
from datetime import date
from typing import Literal

import pyarrow as pa

from gridward.etl.failures.availability import STATES, spells
from gridward.etl.failures.local_days import local_day, midnight
from gridward.etl.failures.selection import Selection
from gridward.etl.failures.totals import SUMS, exact
from gridward.schema.results.performance import ALL_DAYS, ALL_VOLTAGES, ORDINARY_DAYS
from gridward.schema.sql import Connection, fetch_value
from gridward.schema.views.coverage import merged
from gridward.schema.views.failures import FAILURE, SECONDS_PER_YEAR

Cut = Literal["year", "month", "cause"]

MOST_CAUSES = 100
RARER_CAUSES = "(rarer causes)"
_COUNTED = (
    *("failures", "momentary", "length_failures", "length_momentary"),
    *("repaired", "still_open", "unknown_ends", "outage_hours"),
)
_CLASSES = f"unnest([voltage_class, '{ALL_VOLTAGES}']) AS voltage_class"
_DAYS = f"""unnest(if(day IN (FROM days_left_out), ['{ALL_DAYS}'],
    ['{ALL_DAYS}', '{ORDINARY_DAYS}'])) AS days"""
_OVERLAP_HOURS = "epoch(least(out_until, ends) - greatest(out_from, begins)) / 3600"


def set_calendar(connection: Connection, years: Iterable[int], timezone: str) -> None:
    def first(year: int, month: int) -> object:
        return midnight(date(year + month // 12, month % 12 + 1, 1), timezone)

    spans = [
        {"year": year, "month": month, "begins": first(year, since), "ends": first(year, until)}
        for year in years
        for month, since, until in [(0, 0, 12), *((n + 1, n, n + 1) for n in range(12))]
    ]
    connection.execute(
        "CREATE OR REPLACE TEMP TABLE calendar AS SELECT unnest(?, recursive := true)", [spans]
    )


def gather_forced(selection: Selection, timezone: str) -> dict[date, int]:
    """Makes `forced_outages`, and gives how many began on each local day."""
    selection.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE forced_outages AS
        SELECT asset_id, element, voltage_class, length_km, kind, coalesce(cause, '') AS cause,
            {local_day("start_time", timezone)} AS day, start_time, begins_here, is_sustained,
            is_brief, still_open, end_unknown, is_terminal_fault, hours,
            greatest(start_time, since) AS out_from, least(end_time, until) AS out_until
        FROM ({selection.events("served")}) JOIN elements USING (asset_id) WHERE kind = 'forced'""")
    daily = "SELECT day, count(*) FROM forced_outages WHERE begins_here GROUP BY day"
    return dict(selection.connection.execute(daily).fetchall())


def narrow(connection: Connection, days_left_out: Iterable[date]) -> int:
    """Keeps the outages that touch the calendar, and pools rare causes. Gives how many of those."""
    connection.execute(
        "CREATE OR REPLACE TEMP TABLE days_left_out AS SELECT unnest(?::DATE[]) AS day",
        [list(days_left_out)],
    )
    connection.execute(f"""
        DELETE FROM forced_outages WHERE out_until < (SELECT min(begins) FROM calendar);
        DELETE FROM planned_records WHERE out_until < (SELECT min(begins) FROM calendar);
        CREATE OR REPLACE TEMP TABLE rare AS SELECT cause FROM forced_outages WHERE cause <> ''
        GROUP BY cause ORDER BY count(*) DESC, cause OFFSET {MOST_CAUSES};
        UPDATE forced_outages SET cause = '{RARER_CAUSES}' WHERE cause IN (FROM rare)""")
    return int(fetch_value(connection, "SELECT count(*) FROM rare"))


def exposure(connection: Connection) -> pa.Table:
    """For each span of the calendar in which a class had an asset in service."""
    own = """SELECT DISTINCT element, voltage_class, since AS covered_from, until AS covered_until,
        until AS known_until FROM alike"""
    return connection.execute(f"""
        WITH stretches AS (
            SELECT element, voltage_class, since, until, length_km,
                lag(until, 1, '-infinity') OVER (PARTITION BY asset_id ORDER BY since) AS earlier
            FROM served JOIN elements USING (asset_id)
        ), alike AS MATERIALIZED (
            SELECT element, {_CLASSES}, * EXCLUDE (element, voltage_class) FROM (
                SELECT element, voltage_class, since, until, earlier, count(*) AS assets,
                    count(length_km) AS measured, coalesce({exact("sum(length_km)")}, 0) AS km
                FROM stretches GROUP BY ALL
            )
        )
        SELECT * FROM (
            SELECT element, voltage_class, year, month,
                sum(assets) FILTER (earlier <= begins)::BIGINT AS elements,
                sum(measured) FILTER (earlier <= begins)::BIGINT AS with_length,
                {exact("sum(assets * seconds)")} / {SECONDS_PER_YEAR} AS exposure_years,
                {exact("sum(km * seconds)")} / {SECONDS_PER_YEAR} AS exposure_km_years
            FROM (
                SELECT *, epoch(least(until, ends) - greatest(since, begins)) AS seconds
                FROM alike JOIN calendar ON since < ends AND until > begins
            ) GROUP BY ALL
        ) JOIN (
            SELECT element, voltage_class, year, month,
                {exact("sum(seconds)")} / any_value(epoch(ends - begins)) AS covered_share
            FROM (
                SELECT *,
                    epoch(least(covered_until, ends) - greatest(covered_from, begins)) AS seconds
                FROM ({merged(own, "element, voltage_class")})
                JOIN calendar ON covered_from < ends AND covered_until > begins
            ) GROUP BY element, voltage_class, year, month
        ) USING (element, voltage_class, year, month)""").to_arrow_table()


def counts(connection: Connection, cut: Cut) -> pa.Table:
    """Of the forced outages that began in each span, with the durations of their failures."""
    keys = _keys(cut)
    begun = f"""SELECT *, year(day) AS year, {"month(day)" if cut == "month" else 0} AS month
        FROM forced_outages WHERE begins_here AND year IN (SELECT year FROM calendar)"""
    timed = f"{FAILURE} AND NOT end_unknown"
    return connection.execute(f"""
        SELECT {keys}, {", ".join(f"{exact(SUMS[name])} AS {name}" for name in _COUNTED)},
            count(DISTINCT asset_id) AS with_outage,
            list(hours) FILTER ({timed} AND NOT still_open) AS closed_hours,
            list(hours) FILTER ({timed} AND still_open) AS open_hours
        FROM ({_repeated(begun)}) GROUP BY {keys}""").to_arrow_table()


def downtime(connection: Connection, cut: Cut) -> pa.Table:
    """The forced hours inside each span, and those of them that were carried into it."""
    pieces = f"""SELECT element, voltage_class, year, month, cause, day,
            {_OVERLAP_HOURS} AS hours, start_time < begins AS is_carried_in
        FROM forced_outages JOIN (FROM calendar WHERE month {">" if cut == "month" else "="} 0)
            ON out_from < ends AND out_until > begins"""
    return connection.execute(f"""
        SELECT {_keys(cut)}, {exact("sum(hours)")} AS downtime_hours,
            {exact("sum(hours) FILTER (is_carried_in)")} AS carried_in_hours
        FROM ({_repeated(pieces)}) GROUP BY {_keys(cut)}""").to_arrow_table()


def hours_switched_out(connection: Connection) -> pa.Table:
    """The hours of each span in each state but forced."""
    sums = ", ".join(
        exact(f"sum(hours) FILTER (state = '{state}')") + f" AS {state}_hours"
        for state in STATES[1:]
    )
    return connection.execute(f"""
        SELECT element, voltage_class, year, month, {sums} FROM (
            SELECT element, {_CLASSES}, year, month, state, {_OVERLAP_HOURS} AS hours
            FROM ({spells("forced_outages")}) JOIN elements USING (asset_id)
            JOIN calendar ON out_from < ends AND out_until > begins WHERE state <> 'forced'
        ) GROUP BY ALL""").to_arrow_table()


def _keys(cut: Cut) -> str:
    return "element, voltage_class, year, month, days" + ", cause" * (cut == "cause")


def _repeated(outages: str) -> str:
    """Each counts in its class and in the total, and on all days and perhaps ordinary ones."""
    return f"""SELECT * EXCLUDE (voltage_class), {_CLASSES}
        FROM (SELECT *, {_DAYS} FROM ({outages}))"""
