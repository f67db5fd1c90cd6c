"""Sums over a selection, one row a group."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from gridward.engine.arrays import Floats
from gridward.etl.failures.selection import Selection
from gridward.etl.failures.times import MONTH, YEAR
from gridward.schema.sql import Row, fetch_rows
from gridward.schema.views.coverage import merged
from gridward.schema.views.failures import FAILURE, TOTALS, months_of, service, years_of

_DOWN = "kind = 'forced' AND NOT is_brief AND NOT end_unknown"
_MOMENTARY = "kind = 'forced' AND begins_here AND is_brief"
_PLANNED = "kind = 'planned' AND begins_here"
SUMS = TOTALS | {
    "repaired": f"count(*) FILTER ({FAILURE} AND NOT still_open AND NOT end_unknown)",
    "squared_hours": f"sum(hours * hours) FILTER ({FAILURE})",
    "length_failures": f"count(length_km) FILTER ({FAILURE} AND NOT is_terminal_fault)",
    "length_momentary": f"count(length_km) FILTER ({_MOMENTARY} AND NOT is_terminal_fault)",
    "terminal_failures": f"count(*) FILTER ({FAILURE} AND is_terminal_fault)",
    "carried_in_hours": "sum(down_hours) FILTER (kind = 'forced' AND NOT begins_here)",
    "down_outages": f"count(*) FILTER ({_DOWN})",
    "down_still_open": f"count(*) FILTER ({_DOWN} AND still_open)",
    "down_squared_hours": f"sum(down_hours * down_hours) FILTER ({_DOWN})",
    "planned_closed": f"count(*) FILTER ({_PLANNED} AND NOT still_open AND NOT end_unknown)",
    "planned_hours": f"sum(hours) FILTER ({_PLANNED})",
    "planned_downtime_hours": "sum(down_hours) FILTER (kind = 'planned')",
}


def totals(selection: Selection) -> pa.Table:
    """The grouping keys, exposure and outage totals of each group, in order of the keys."""
    time_keys = [key for key in (YEAR, MONTH) if key in selection.keys]
    periods = f"({years_of('period')})" if time_keys else "period"
    periods = f"({months_of(periods)})" if MONTH in time_keys else periods
    fleet_keys = ["one", *selection.asset_keys]
    exposure_keys = [*fleet_keys, *time_keys]
    outage_keys = [*exposure_keys, *selection.outage_keys]

    def same(left: str, right: str, keys: list[str]) -> str:
        return " AND ".join(f"{left}.{key} IS NOT DISTINCT FROM {right}.{key}" for key in keys)

    return selection.connection.execute(f"""
        WITH cut AS (SELECT *, 1 AS one FROM ({service("chosen_assets", periods)})),
        exposure AS (
            SELECT {", ".join(exposure_keys)}, count(DISTINCT asset_id) AS assets,
                count(DISTINCT asset_id) FILTER (length_km IS NOT NULL) AS with_length,
                {exact("sum(exposure_years)")} AS exposure_years,
                coalesce({exact("sum(exposure_years * length_km)")}, 0) AS exposure_km_years
            FROM cut GROUP BY ALL
        ), counted AS (
            SELECT {", ".join(outage_keys)},
                {", ".join(f"{exact(total)} AS {name}" for name, total in SUMS.items())}
            FROM ({selection.events("cut")}) GROUP BY ALL
        ), seen AS (
            SELECT DISTINCT {", ".join([*fleet_keys, *selection.outage_keys])} FROM counted
        ), groups AS (
            SELECT exposure.*{"".join(f", seen.{key}" for key in selection.outage_keys)}
            FROM exposure LEFT JOIN seen ON {same("exposure", "seen", fleet_keys)}
        )
        SELECT groups.*, {", ".join(f"coalesce({name}, 0) AS {name}" for name in SUMS)}
        FROM groups LEFT JOIN counted ON {same("groups", "counted", outage_keys)}
        ORDER BY {", ".join(f"groups.{key}" for key in ("one", *selection.keys))}
    """).to_arrow_table()


def durations(selection: Selection) -> dict[tuple[object, ...], tuple[Floats, Floats]]:
    """For each group that has them: its failures' known hours, and which are still open."""
    rows = selection.connection.execute(
        f"""SELECT list(hours ORDER BY hours, still_open) AS hours,
            list(still_open::DOUBLE ORDER BY hours, still_open) AS still_open,
            {_of_each_failure(selection.keys)}
        FROM {selection.failures} WHERE NOT end_unknown GROUP BY ALL HAVING count(*) > 0"""
    ).to_arrow_table()
    groups = zip(*(column.to_pylist() for column in rows.columns[2:]), strict=True)
    return {
        group[:-1]: (rows["hours"][n].values.to_numpy(), rows["still_open"][n].values.to_numpy())
        for n, group in enumerate(groups)
    }


def event_sizes(selection: Selection, keys: Sequence[str]) -> dict[tuple[object, ...], list[int]]:
    """For each group of these keys, how many of its assets each event id took out."""
    sizes: dict[tuple[object, ...], list[int]] = {}
    for size, _, *group, _ in selection.connection.execute(
        f"""SELECT count(DISTINCT asset_id), event_id, {_of_each_failure(keys)}
        FROM {selection.failures} WHERE event_id IS NOT NULL GROUP BY ALL ORDER BY 1"""
    ).fetchall():
        sizes.setdefault(tuple(group), []).append(size)
    return sizes


def substation_records(selection: Selection, kinds: Sequence[str]) -> list[Row]:
    """The `edges` of each substation's times in service, and its sustained `outages`, in Arrow."""
    stretches = """SELECT DISTINCT substation_id, since AS covered_from, until AS covered_until,
        as_of AS known_until FROM served WHERE substation_id IS NOT NULL"""
    records = fetch_rows(
        selection.connection,
        f"""SELECT substation_id, max(known_until) AS as_of,
            flatten(list([covered_from, covered_until] ORDER BY covered_from)) AS edges
        FROM ({merged(stretches, "substation_id")}) GROUP BY 1 ORDER BY 1""",
    )
    # A list for each substation would not fit in memory.
    outages = selection.connection.execute(
        f"""SELECT DISTINCT substation_id, asset_id, kind, start_time, end_time, end_unknown, cause
        FROM ({selection.events("served")})
        WHERE NOT is_brief AND list_contains(?, kind) AND substation_id IS NOT NULL
        ORDER BY substation_id, start_time, asset_id, kind""",
        [list(kinds)],
    ).to_arrow_table()
    counts = {r["values"]: r["counts"] for r in outages["substation_id"].value_counts().to_pylist()}
    outages, first = outages.drop_columns("substation_id"), 0
    for record in records:
        record["outages"] = outages.slice(first, counts.get(record["substation_id"], 0))
        first += len(record["outages"])
    return records


def monthly_counts(selection: Selection) -> tuple[Floats, Floats]:
    """The failures and exposure of the whole selection in each month."""
    rows = selection.connection.execute(f"""
        WITH months AS (
            SELECT unnest(generate_series(
                date_trunc('month', window_start)::TIMESTAMP, window_end, INTERVAL 1 MONTH
            )) AS month FROM period
        ), exposure AS (
            SELECT month, sum(assets * epoch(
                least(until, month + INTERVAL 1 MONTH) - greatest(since, month))) AS seconds
            FROM months JOIN (SELECT since, until, count(*) AS assets FROM served GROUP BY ALL)
                ON since < month + INTERVAL 1 MONTH AND until > month
            GROUP BY month
        )
        SELECT coalesce(failures, 0) AS failures, seconds FROM exposure LEFT JOIN (
            SELECT date_trunc('month', start_time)::TIMESTAMP AS month, count(*) AS failures
            FROM {selection.failures} GROUP BY month
        ) USING (month) ORDER BY month""").fetchnumpy()
    return np.asarray(rows["failures"], float), np.asarray(rows["seconds"], float)


def _of_each_failure(keys: Sequence[str]) -> str:
    """The keys for a SELECT, and a last column so that there is always one."""
    return ", ".join(
        [*(f"{key}(start_time)" if key in (YEAR, MONTH) else key for key in keys), "true"]
    )


def exact(aggregate: str) -> str:
    """Sums in decimals, because a sum of floats depends on the order in which threads finish."""
    if not aggregate.startswith("sum("):
        return aggregate
    summed, _, rest = aggregate.removeprefix("sum(").partition(")")
    return f"(sum(({summed})::DECIMAL(38, 12)){rest})::DOUBLE"
