"""The assets and outages that one study looks at, as temporary tables of its connection.

`chosen_assets` and `chosen_outages` hold the grouping columns as key_0, key_1 and so on.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from gridward.engine.diagnostics import Diagnostic, Level, caveat, phrase
from gridward.engine.errors import InputError
from gridward.etl.failures.columns import (
    Attribute,
    any_of,
    attribute_named,
    condition,
    is_own_column,
    parts_of,
)
from gridward.etl.failures.coverage import cover
from gridward.etl.failures.times import MONTH, TIMES, YEAR, chosen_times
from gridward.etl.failures.window import NotCoveredError, Window
from gridward.schema.sql import Connection, fetch_column, fetch_rows, fetch_value
from gridward.schema.store import utc_now
from gridward.schema.views.coverage import BY_CHANCE
from gridward.schema.views.failures import events, service
from gridward.schema.views.register import END_OR_INSTANT

_NO_GROUPING = "all"
_IS_TERMINAL = "coalesce(is_terminal_fault, cause ILIKE '%terminal_equipment%', false)"


@dataclass(frozen=True, kw_only=True)
class Selection:
    connection: Connection
    window: Window
    momentary_seconds: float
    groupings: tuple[str, ...]
    """The names of the grouping columns."""
    asset_keys: tuple[str, ...]
    outage_keys: tuple[str, ...]
    """An outage's attribute divides the failures, and leaves each part the whole exposure."""
    keys: tuple[str, ...]
    """Both, and the year and month, in the order of `groupings`."""
    filters_outages: bool

    def events(self, served: str) -> str:
        return events(served, "chosen_outages", self.momentary_seconds)

    @property
    def failures(self) -> str:
        """The sustained forced outages that began in the window, for a FROM clause."""
        return f"(FROM ({self.events('served')}) WHERE kind = 'forced' AND is_sustained)"


def select(
    connection: Connection,
    window: Window,
    *,
    by: Sequence[str] = (),
    equal: dict[str, list[str]] | None = None,
    where: Sequence[str] = (),
    momentary_seconds: float,
    timezone: str = "UTC",
) -> Selection:
    if not 0 <= momentary_seconds <= 86_400:
        raise InputError(f"A momentary outage lasts 0 to 86,400 seconds, not {momentary_seconds}.")
    tests = {"register": ["true"], "outages": ["true"]}
    for name, values in (equal or {}).items():
        tests["register"].append(any_of(connection, attribute_named(connection, name), values))
    for text in where:
        name, sign, value = parts_of(text)
        if name.lower() not in TIMES or is_own_column(connection, name):
            if test := condition(connection, text):
                tests[test[0]].append(test[1])
        elif value:
            narrowed = window.within(chosen_times(window, name.lower(), sign, value, timezone))
            if narrowed is None:
                raise NotCoveredError(f'"{text}" leaves nothing of {window}. Loosen it.')
            window = narrowed
    names = [name.strip() for several in by for name in several.split(",")]
    found = [_grouping(connection, name) for name in names if name != _NO_GROUPING]
    groupings = dict(found)
    keys = {f"key_{n}" if each else name: each for n, (name, each) in enumerate(groupings.items())}
    of = {
        owner: {key: each.sql for key, each in keys.items() if each and each.owner == owner}
        for owner in tests
    }
    columns = {
        owner: "".join(f", {sql} AS {key}" for key, sql in of[owner].items()) for owner in of
    }
    connection.execute(
        "CREATE OR REPLACE TEMP TABLE period AS SELECT ? AS window_start, ? AS window_end, ? AS "
        "as_of",
        [window.start, window.end, window.as_of],
    )
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE chosen_assets AS
        SELECT asset_id, asset_class, substation_id, nullif(length_km, 0) AS length_km,
            commissioned, retired, derived, caveat{columns["register"]}
        FROM register WHERE {" AND ".join(tests["register"])}""")
    cover(connection, window.coverage, "(FROM register SEMI JOIN chosen_assets USING (asset_id))")
    connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE served AS {service("chosen_assets", "period")};

        CREATE OR REPLACE TEMP TABLE chosen_outages AS
        SELECT asset_id, kind, start_time, {END_OR_INSTANT} AS end_time, end_unknown, cause,
            event_id, records,
            restoration_action IS NOT DISTINCT FROM 'replacement' AS is_replacement,
            {_IS_TERMINAL} AS is_terminal_fault{columns["outages"]}
        FROM outages SEMI JOIN chosen_assets USING (asset_id)
        WHERE {" AND ".join(tests["outages"])}""")
    if not fetch_value(connection, "SELECT count(*) FROM served"):
        chosen = fetch_value(connection, "SELECT count(*) FROM chosen_assets")
        raise NotCoveredError(
            f"None of the {chosen:,} selected assets was in service from {window}, and covered "
            "by a log. "
            + phrase("Widen the window; {command:coverage show} says what the logs cover.")
            if chosen
            else phrase("No asset is selected. Loosen the filters, or run {command:import assets}.")
        )
    return Selection(
        connection=connection,
        window=window,
        momentary_seconds=momentary_seconds,
        groupings=tuple(groupings),
        asset_keys=tuple(of["register"]),
        outage_keys=tuple(of["outages"]),
        keys=tuple(keys),
        filters_outages=len(tests["outages"]) > 1,
    )


def doubts(selection: Selection) -> list[Diagnostic]:
    """What the user should know of these assets and outages before trusting any figure."""
    connection = selection.connection
    (counts,) = fetch_rows(
        connection,
        """SELECT * FROM (
            SELECT count(*) AS assets, count(*) FILTER (derived) AS derived,
                count(*) FILTER (commissioned IS NULL) AS undated,
                count(*) FILTER (NOT derived AND asset_class IN (
                    SELECT asset_class FROM served WHERE derived)) AS mixed
            FROM chosen_assets SEMI JOIN served USING (asset_id)
        ), (
            SELECT count(*) AS unwatched FROM chosen_assets ANTI JOIN covered USING (asset_id)
        ), (
            -- Joined on the id alone: an ANTI JOIN on the times too would compare every pair.
            SELECT count(*) AS uncovered FROM (
                SELECT 1 FROM chosen_outages LEFT JOIN covered USING (asset_id)
                WHERE kind = 'forced' AND start_time >= ? AND start_time < ?
                GROUP BY asset_id, start_time HAVING bool_or(start_time < covered_until AND (
                    start_time >= covered_from OR coalesce(end_time > covered_from, true)
                )) IS NOT TRUE
            )
        ), (
            SELECT count(*) FILTER (start_time < commissioned OR start_time >= retired) AS outside,
                count(*) FILTER (end_time IS NULL AND records > 1 AND kind = 'forced') AS swallowing
            FROM chosen_outages JOIN chosen_assets USING (asset_id), period
            WHERE start_time < window_end
        ), (
            SELECT count(DISTINCT asset_id) AS unclosed FROM chosen_outages
            JOIN (SELECT asset_id, max(since) AS since FROM served GROUP BY 1) USING (asset_id)
            JOIN covered USING (asset_id)
            WHERE end_time IS NULL AND start_time < covered_until AND covered_until < since
        )""",
        [selection.window.asked[0], min(selection.window.asked[1], utc_now())],
    )
    sentences = {
        "derived": "{derived:,} of {assets:,} assets are known only from the outage log. Those "
        "that never failed are missing, so rates are too high.",
        "mixed": "Those share a class with {mixed:,} assets from an inventory, which the log may "
        "not cover. Any that it does not cover count as never failing, and make rates too low.",
        "undated": "{undated:,} of {assets:,} assets have no commissioning date, and are taken as "
        "in service since the window began.",
        "outside": "Outages outside their asset's service dates do not count: {outside:,}.",
        "unwatched": "Assets that no log covers are left out: {unwatched:,}.",
        "uncovered": "Forced outages outside what the logs cover do not count: {uncovered:,}.",
        "swallowing": "Open outages that have absorbed later records of their asset: "
        "{swallowing:,}. If one was only never closed, give it its end, or failures are too few.",
        "unclosed": "Assets that an earlier log left out of service, and that still count as out "
        "after a gap in the logs: {unclosed:,}. If they came back, time out is too high.",
    }
    kinds = {
        "derived": ("assets_known_from_log", Level.DECISIVE),
        "mixed": ("inventory_beside_log", Level.DECISIVE),
        "undated": ("assets_undated", Level.CAUTION),
        "outside": ("outages_outside_service", Level.CAUTION),
        "unwatched": ("assets_not_covered", Level.CAUTION),
        "uncovered": ("outages_not_covered", Level.DECISIVE),
        "swallowing": ("open_outages_absorb", Level.DECISIVE),
        "unclosed": ("open_across_gap", Level.DECISIVE),
    }
    caveats = fetch_column(
        connection, "SELECT DISTINCT caveat FROM served WHERE caveat IS NOT NULL ORDER BY 1 LIMIT 5"
    )
    return [
        *("Among these assets: " + caveat(text) for text in caveats),
        *selection.window.warnings,
        *_of_silent_classes(selection),
        *(
            Diagnostic(code, sentences[name].format(**counts), level=level, severity=counts[name])
            for name, (code, level) in kinds.items()
            if counts[name]
        ),
    ]


def _of_silent_classes(selection: Selection) -> list[Diagnostic]:
    """A log of lines is guessed to cover transformers too, whose own log may begin years later."""
    guessed = {log["source_id"] for log in selection.window.logs if log["are_assets_guessed"]}
    if len(guessed) < 2 or selection.filters_outages:
        return []
    silent = fetch_rows(
        selection.connection,
        f"""SELECT asset_class, first, last, 1 - sum(greatest(
                epoch(least(until, last) - greatest(since, first)), 0
            )) / sum(epoch(until - since)) AS share
        FROM served JOIN (
            SELECT asset_class, min(start_time) AS first, max(start_time) AS last,
                count(DISTINCT start_time::DATE) AS days
            FROM ({selection.events("served")}) WHERE begins_here GROUP BY asset_class
        ) USING (asset_class) GROUP BY asset_class, first, last, days
        HAVING share > 0.1 AND days * pow(1 - share, days - 1) < {BY_CHANCE}
        ORDER BY asset_class LIMIT 5""",
    )
    return [
        Diagnostic(
            "class_silent",
            f"The class {row['asset_class']} has records only from {row['first']:%Y-%m-%d} to "
            f"{row['last']:%Y-%m-%d}, and {row['share']:.0%} of its exposure lies outside that. If "
            "the other logs leave it out, its rate is too low.",
            fix="State their assets with {command:coverage set}.",
            level=Level.DECISIVE,
        )
        for row in silent
    ]


def _grouping(connection: Connection, name: str) -> tuple[str, Attribute | None]:
    """Its name, and no attribute for a part of the calendar."""
    word = name.lower()
    if word == YEAR or (word in TIMES and not is_own_column(connection, name)):
        if word not in (YEAR, MONTH):
            raise InputError(f"Every outage has its own {name}. Group by year or month instead.")
        return word, None
    attribute = attribute_named(connection, name)
    return attribute.name, attribute
