"""Exposure, failures and rates. The studies run the same queries over windows of their own.

A *periods* relation has rows of window_start, window_end and as_of.
"""

from gridward.schema.tables.register import Asset
from gridward.schema.views.base import View, column_comments
from gridward.schema.views.register import END_OR_INSTANT, MOMENTARY_SECONDS

SECONDS_PER_YEAR = 8760 * 3600  # the engine's year; a test holds the two together


def service(assets: str, periods: str, coverage: str = "covered") -> str:
    """A query for the assets' time in service within each period: from `since` to `until`.

    Only what a log covers counts, so an asset has a row for each stretch of that, or none.
    `covered` is the temporary table of a study's selection.
    """
    return f"""
        SELECT *, epoch(until - since) / {SECONDS_PER_YEAR} AS exposure_years FROM (
            SELECT asset.*, span.* EXCLUDE (as_of), least(as_of, known_until) AS as_of,
                greatest(commissioned, window_start, covered_from) AS since,
                least(retired, window_end, covered_until) AS until
            FROM {assets} AS asset JOIN {coverage} USING (asset_id) CROSS JOIN {periods} AS span
        ) WHERE until > since"""


def events(service: str, outages: str, momentary_seconds: float = MOMENTARY_SECONDS) -> str:
    """A query for the outages that touch each row of `service`, as they stood at as_of.

    Their end_time is `END_OR_INSTANT`.
    """
    return f"""
        SELECT *, begins_here AND NOT is_brief AS is_sustained FROM (
            SELECT served.*, outage.* EXCLUDE (asset_id),
                start_time >= since AS begins_here,
                coalesce(end_time > as_of, true) AS still_open,
                CASE WHEN NOT end_unknown
                    THEN epoch(least(end_time, as_of) - start_time) / 3600 END AS hours,
                NOT still_open AND NOT end_unknown
                    AND epoch(end_time - start_time) < {momentary_seconds} AS is_brief,
                epoch(least(end_time, until) - greatest(start_time, since)) / 3600 AS down_hours
            FROM {service} AS served JOIN {outages} AS outage USING (asset_id)
            WHERE start_time < until AND (start_time >= since OR coalesce(end_time > since, true))
        )"""


def years_of(periods: str) -> str:
    """A query for the periods, cut at each new year."""
    return f"""
        SELECT year, greatest(window_start, make_timestamp(year, 1, 1, 0, 0, 0)) AS window_start,
            least(window_end, make_timestamp(year + 1, 1, 1, 0, 0, 0)) AS window_end, as_of
        FROM (
            SELECT *, unnest(generate_series(year(window_start), year(window_end))) AS year
            FROM {periods}
        )"""


def months_of(years: str) -> str:
    """A query for the rows of `years_of`, cut at each new month."""
    return f"""
        SELECT year, month, greatest(window_start, first) AS window_start,
            least(window_end, first + INTERVAL 1 MONTH) AS window_end, as_of
        FROM (
            SELECT *, make_timestamp(year, month, 1, 0, 0, 0) AS first
            FROM {years}, range(1, 13) AS months(month)
        )"""


FAILURE = "kind = 'forced' AND is_sustained"

TOTALS = {
    "failures": f"count(*) FILTER ({FAILURE})",
    "momentary": "count(*) FILTER (kind = 'forced' AND begins_here AND is_brief)",
    "still_open": f"count(*) FILTER ({FAILURE} AND still_open)",
    "outage_hours": f"sum(hours) FILTER ({FAILURE})",
    "downtime_hours": "sum(down_hours) FILTER (kind = 'forced')",
    "planned": "count(*) FILTER (kind = 'planned' AND begins_here)",
    "unknown_ends": f"count(*) FILTER ({FAILURE} AND end_unknown)",
}
"""Aggregates over `events`."""

_COMMENTS = column_comments(Asset) | {
    "window_start": "The first instant that a log covers (UTC); see `log_coverage`.",
    "window_end": "The instant after the last. There may be holes between the two.",
    "as_of": "The last instant that the log speaks of. Open outages count up to it.",
    "year": "The calendar year (UTC). One that no log covers has no row.",
    "assets": "Assets in service, whether or not they failed.",
    "exposure_years": "Time in service that a log covers, in years of 8,760 hours.",
    "failures": "Sustained forced outages that began in the period.",
    "momentary": f"Forced outages that ended in under {MOMENTARY_SECONDS} seconds.",
    "still_open": "Failures that have not ended.",
    "outage_hours": "The failures' whole durations; for open ones, the hours so far.",
    "downtime_hours": "Forced downtime inside the period, of any outage.",
    "planned": "Planned outages that began in the period.",
    "unknown_ends": "Failures of which the log does not say when they ended. They add no hours, "
    "and if they are all, hours are null.",
    "rate_per_year": "failures / exposure_years. For its interval, see `rates_groups`.",
    "mean_repair_hours": "outage_hours over the failures that have a known end.",
    "unavailability": "The share of the time in service that was forced downtime. Failures of "
    "unknown end are taken to last as long as the others.",
}


def _statistics(name: str, comment: str, *, by: str, periods: str) -> View:
    totals = ", ".join(f"{total} AS {column}" for column, total in TOTALS.items())
    outages = f"""(
        SELECT asset_id, kind, start_time, {END_OR_INSTANT} AS end_time, end_unknown FROM outages
    )"""
    return View(
        name=name,
        comment=comment,
        query=f"""
            WITH served AS ({service("register", periods, "asset_coverage")})
            SELECT {by}, assets, exposure_years, failures, momentary, still_open,
                CASE WHEN timed_share > 0 THEN outage_hours END AS outage_hours,
                CASE WHEN timed_share > 0 THEN downtime_hours END AS downtime_hours, planned,
                failures / exposure_years AS rate_per_year,
                outage_hours / nullif(failures - still_open - unknown_ends, 0) AS mean_repair_hours,
                downtime_hours * 3600 / exposure_years / {SECONDS_PER_YEAR}
                    / nullif(timed_share, 0) AS unavailability,
                unknown_ends
            FROM (
                SELECT {by}, assets, exposure_years,
                    {", ".join(f"coalesce({column}, 0) AS {column}" for column in TOTALS)},
                    coalesce(1 - unknown_ends / nullif(failures, 0), 1) AS timed_share
                FROM (
                    SELECT {by}, count(DISTINCT asset_id) AS assets,
                        sum(exposure_years) AS exposure_years
                    FROM served GROUP BY {by}
                ) LEFT JOIN (
                    SELECT {by}, {totals} FROM ({events("served", outages)}) GROUP BY {by}
                ) USING ({by})
            )""",
        columns=_COMMENTS,
    )


VIEWS = (
    View(
        name="log_period",
        comment="The outer ends of what the outage logs cover: the default window of statistics.",
        query="""
            SELECT min(covered_from) AS window_start, max(covered_until) AS window_end,
                max(as_of) AS as_of
            FROM log_coverage WHERE kind = 'outages' HAVING count(*) > 0""",
        columns=_COMMENTS,
    ),
    _statistics(
        "asset_rates",
        "Each asset's exposure and outages, in the time that logs cover.",
        by="asset_id, asset_class",
        periods="log_period",
    ),
    _statistics(
        "class_rates",
        "Each class's failure rate, repair time and unavailability, in the time that logs cover.",
        by="asset_class",
        periods="log_period",
    ),
    _statistics(
        "yearly_rates",
        "The same as `class_rates`, year by year.",
        by="asset_class, year",
        periods=f"({years_of('log_period')})",
    ),
)
