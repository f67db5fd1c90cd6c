"""When, and on which assets, the logs would have recorded an outage. Only that is exposure."""

from typing import NamedTuple

from gridward.schema.tables.coverage import StatedCoverage
from gridward.schema.views.base import View, column_comments
from gridward.schema.views.register import END_OR_INSTANT


class Log(NamedTuple):
    view: str
    key: str
    asset: str
    end: str
    """SQL for an end that is null only while it is open."""
    is_forced: str = "true"


LOGS = {
    "outages": Log("outage_records", "record_id", "asset_id", END_OR_INSTANT, "kind = 'forced'"),
    "interruptions": Log("interruptions", "record_id", "point_id", "end_time", "kind = 'forced'"),
}
"""By import kind."""

FILTERED = ("asset_class", "substation_id", "region", "asset_id")
"""The columns of `register` whose values a statement may list."""
BY_CHANCE = 1e-3
"""A silence that is less likely than this is no accident."""

STANDING_STATEMENTS = """
    SELECT version.source_id, kind, said.* FROM stated_coverage AS said
    SEMI JOIN (FROM loads WHERE status = 'loaded') USING (load_id)
    JOIN loads AS version ON version.load_id = version_load_id WHERE status = 'loaded'
    QUALIFY said.load_id = max(said.load_id) OVER (PARTITION BY version.source_id)"""
"""A query for each source's latest statement. Undoing its import takes a statement along."""

_NOW = "make_timestamp(epoch_us(now()))"
_DAY, _MOST_OF_A_YEAR = "INTERVAL 1 DAY", "INTERVAL 300 DAY"
_FILTER_TYPE = ", ".join(
    [*(f'"{name}": ["VARCHAR"]' for name in FILTERED), '"from_kv": "DOUBLE"', '"to_kv": "DOUBLE"']
)
_KNOWN_FROM_A_LOG = """derived AND asset_id IN (
    SELECT asset_id FROM raw_assets JOIN loads USING (load_id) WHERE derived AND kind = 'outages'
)"""
# Not from `register`, which takes far longer to find the towers that lines share.
_ONLY_IN_LOGS = f"""SELECT asset_id FROM assets WHERE {_KNOWN_FROM_A_LOG} AND asset_id NOT IN (
    SELECT line_id FROM lines UNION ALL SELECT DISTINCT line_id FROM towers
    UNION ALL SELECT line_id || '/' || tower_id AS id FROM towers
        WHERE id IN (SELECT asset_id FROM assets WHERE derived)
)"""


def given_records(kind: str) -> str:
    """A query for today's records, once for each source that gave or repeated a version of them.

    What was entered by hand has no source, and counts day by day.
    """
    view, key, asset, end, is_forced = LOGS[kind]
    columns = (
        f"source_id, {asset} AS asset_id, start_time, {end} AS end_time, {is_forced} AS forced"
    )
    return f"""
        SELECT *, if(source_id IS NULL, start_time::DATE, NULL) AS day FROM (
            SELECT {columns} FROM raw_{view} JOIN (SELECT load_id, source_id FROM loads)
                USING (load_id) WHERE stands
            UNION ALL
            SELECT {columns} FROM raw_{view} JOIN (
                SELECT DISTINCT {key}, source_id FROM (
                    SELECT {key}, load_id FROM raw_{view} WHERE stands IS NOT TRUE
                    UNION ALL
                    SELECT {key}, claim.load_id FROM raw_{view} JOIN raw_claims AS claim
                        USING (row_id) WHERE view_name = '{view}'
                ) JOIN loads USING (load_id) WHERE status = 'loaded' AND source_id IS NOT NULL
            ) USING ({key}) WHERE stands
        ) WHERE start_time < {_NOW}"""


def _seen(kind: str) -> str:
    """A query for what each source's records suggest that it covers.

    The first start is no guide: outages carried into a log began long before it. A year in local
    time spills into a day of UTC, which would pass for a year without failures.
    """
    return f"""
        SELECT *, last_day_end - first_day >= {_MOST_OF_A_YEAR} AS is_long,
            if(is_long AND dayofyear(first_day + {_DAY}) = 1 AND first_forced >= first_day + {_DAY},
                first_day + {_DAY}, first_day) AS guessed_from,
            if(is_long AND dayofyear(last_day_end) = 2 AND last_forced < last_day_end - {_DAY},
                last_day_end - {_DAY}, last_day_end) AS guessed_until
        FROM (
            SELECT source_id, day, date_trunc('day', coalesce(
                    arg_min(start_time, (end_time, start_time)) FILTER (end_time IS NOT NULL),
                    min(start_time)
                ))::TIMESTAMP AS first_day,
                date_trunc('day', max(start_time))::TIMESTAMP + {_DAY} AS last_day_end,
                min(start_time) FILTER (forced) AS first_forced,
                max(start_time) FILTER (forced) AS last_forced,
                max(end_time) FILTER (end_time <= {_NOW}) AS last_end,
                count(DISTINCT start_time::DATE) AS days,
                bool_or(asset_id NOT IN ({_ONLY_IN_LOGS})) AS names_inventory
            FROM ({given_records(kind)}) GROUP BY source_id, day
        )"""


def _coverage(kind: str) -> str:
    in_order = "PARTITION BY asset_filter, covers_inventory, is_guess ORDER BY since, until"
    before = f"({in_order} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)"
    after = f"({in_order} ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING)"
    return f"""
        WITH seen AS ({_seen(kind)}), stated AS (
            -- One file may hold both outages and interruptions.
            FROM ({STANDING_STATEMENTS})
            WHERE kind = '{kind}' OR source_id IN (SELECT source_id FROM seen)
        ), spans AS MATERIALIZED (
            SELECT source_id, day, assets, asset_filter, names_inventory, days, last_end,
                covered_from IS NULL AS is_start_guessed, covered_until IS NULL AS is_end_guessed,
                is_start_guessed OR is_end_guessed AS is_guess,
                coalesce(covered_from, guessed_from) AS since,
                least(coalesce(covered_until, guessed_until, since), {_NOW}) AS until
            FROM seen FULL JOIN stated USING (source_id) WHERE until > since
        ), logs AS (
            -- A daily or monthly file is only a part of its year's log.
            SELECT *, max(until) OVER own - min(since) OVER own AS length,
                if(length < {_MOST_OF_A_YEAR}, 'year ' || year(min(since) OVER own + length / 2),
                    'source ' || source_id) AS log_id
            FROM spans AS own_span WHERE source_id IS NOT NULL OR NOT EXISTS (
                FROM spans WHERE source_id IS NOT NULL
                    AND since < own_span.until AND until > own_span.since)
            WINDOW own AS (PARTITION BY source_id, day)
        ), gaps AS (
            SELECT *, max(until) OVER {before} AS last_until,
                arg_max(is_end_guessed, (until, NOT is_end_guessed)) OVER {before} AS may_join,
                greatest(epoch(since - last_until), 0)
                    / epoch(max(until) OVER () - min(since) OVER ()) AS share,
                (sum(days) OVER () + 1) * pow(1 - share, sum(days) OVER ()) AS chance
            FROM (
                SELECT *, asset_filter IS NOT NULL OR bool_or(names_inventory)
                    OVER (PARTITION BY log_id) IS TRUE AS covers_inventory FROM logs
            )
        ), joined AS (
            -- Guesses meet, at the new year if they can, unless a year or more is surely missing.
            SELECT *, CASE WHEN is_start_guessed AND may_join AND since > last_until
                    AND (since - last_until < INTERVAL 365 DAY OR chance > {BY_CHANCE})
                THEN greatest(last_until, date_trunc('year', since)::TIMESTAMP) END AS meeting
            FROM gaps
        )
        SELECT '{kind}' AS kind, source_id,
            coalesce(name, parse_filename(place), 'entered by hand') AS source,
            coalesce(meeting, since) AS covered_from,
            coalesce(next_meeting, until) AS covered_until,
            is_guess, is_start_guessed, is_end_guessed,
            if({kind == "outages"},
                coalesce(assets, if(covers_inventory, 'all', 'those that it names')), 'all')
                AS assets,
            asset_filter IS NULL AND {kind == "outages"} AS are_assets_guessed,
            greatest(covered_until, last_end) AS as_of,
            covers_inventory, asset_filter, log_id, day AS entered_for
        FROM (
            SELECT *, first_value(meeting IGNORE NULLS) OVER after AS next,
                if(is_end_guessed AND until = first_value(
                    if(meeting IS NULL, NULL, last_until) IGNORE NULLS) OVER after, next, NULL
                ) AS next_meeting
            FROM joined WINDOW after AS {after}
        ) LEFT JOIN (SELECT source_id, name, place FROM sources) USING (source_id)"""


def merged(periods: str, by: str) -> str:
    """A query that joins those of the periods which overlap or touch."""
    in_order = f"PARTITION BY {by} ORDER BY covered_from, covered_until"
    return f"""
        SELECT {by}, min(covered_from) AS covered_from, max(covered_until) AS covered_until,
            max(known_until) AS known_until
        FROM (
            SELECT *, sum(is_first::INTEGER) OVER ({in_order}) AS run FROM (
                SELECT *, coalesce(covered_from > max(covered_until) OVER (
                    {in_order} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), true) AS is_first
                FROM ({periods})
            )
        ) GROUP BY {by}, run"""


def covered(assets: str, logs: str) -> str:
    """A query for the separate periods in which some row of `logs` covers each of the assets.

    `assets` has the columns of `register`, and `logs` those of `log_coverage`.
    """
    passes = " AND ".join(
        [
            *(f"(wanted.{n} IS NULL OR list_contains(wanted.{n}, asset.{n}))" for n in FILTERED),
            "(wanted.from_kv IS NULL OR voltage_kv >= wanted.from_kv)",
            "(wanted.to_kv IS NULL OR voltage_kv <= wanted.to_kv)",
        ]
    )
    times = "asset_filter, covered_from, covered_until, as_of AS known_until"
    by_reach = f"""SELECT log_id AS reach, {times} FROM outage_logs
        UNION ALL SELECT 'inventory', {times} FROM outage_logs WHERE covers_inventory"""
    by_asset = f"""SELECT asset_id, covered_from, covered_until, known_until
        FROM reached AS asset JOIN (
            SELECT *, from_json(asset_filter, '{{{_FILTER_TYPE}}}') AS wanted
            FROM ({merged(by_reach, "reach, asset_filter")})
        ) USING (reach) WHERE {passes}"""
    return f"""
        WITH outage_logs AS MATERIALIZED (FROM {logs} WHERE kind = 'outages'),
        named AS (
            SELECT DISTINCT asset_id, log_id FROM (
                SELECT DISTINCT asset_id, source_id, day FROM ({given_records("outages")})
            ) AS given JOIN outage_logs AS log
                ON log.source_id IS NOT DISTINCT FROM given.source_id
                AND entered_for IS NOT DISTINCT FROM day
        ), reached AS (
            SELECT DISTINCT {", ".join(FILTERED)}, voltage_kv,
                if({_KNOWN_FROM_A_LOG}, log_id, 'inventory') AS reach
            FROM {assets} LEFT JOIN named USING (asset_id)
        ) {merged(by_asset, "asset_id")}"""


_COMMENTS = column_comments(StatedCoverage) | {
    "kind": "What the source is a log of.",
    "source_id": "The source; see `sources`. Null for a day's records that were entered by hand.",
    "source": "Its name, or its file's.",
    "covered_from": "The period's first instant (UTC).",
    "covered_until": "The instant after its last (UTC), and never later than now.",
    "is_guess": "True if either end is guessed from the records, and not stated.",
    "is_start_guessed": "True if `covered_from` is a guess.",
    "is_end_guessed": "True if `covered_until` is a guess.",
    "assets": "The assets that it covers. `asset_coverage` lists them.",
    "are_assets_guessed": "True if nobody has stated them.",
    "as_of": "The last instant that the source speaks of.",
    "covers_inventory": "False if it covers only assets that are known from logs alone.",
    "log_id": "Shared by the short files of one year, which cover one another's derived assets.",
    "entered_for": "The day on which the records that were entered by hand began.",
    "asset_id": "The asset; see `register`.",
    "known_until": "The last instant that those logs speak of. Open outages count up to it.",
}

VIEWS = (
    View(
        name="log_coverage",
        comment="The periods and assets that each log covers, as stated or else as guessed.",
        query=" UNION ALL ".join(f"({_coverage(kind)})" for kind in LOGS),
        columns=_COMMENTS,
    ),
    View(
        name="asset_coverage",
        comment="The periods in which some outage log covers each asset. No other time counts.",
        query=covered("register", "log_coverage"),
        columns=_COMMENTS,
    ),
)
