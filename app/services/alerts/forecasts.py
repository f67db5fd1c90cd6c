"""Forecasts whose briefing reaches a threshold."""

import json
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta

from gridward.app.core.remarks import WITHOUT_DESIGN_WIND, typed
from gridward.app.export.numbers import percent, significant
from gridward.app.export.references import for_readers
from gridward.app.inputs.forecasts import read_forecasts
from gridward.app.services.alerts.concern import PEAK_HOUR, RECENT, SAME_STORM_HOURS, Concern
from gridward.etl.refresh.bookkeeping import constant
from gridward.schema.results.diagnostics import DiagnosticRecord
from gridward.schema.sql import Connection, Row, fetch_rows, fetch_value, has_rows

_WORDS: dict[str, tuple[str, Callable[[float], str]]] = {
    "peak_ms": ("Highest wind on a line", lambda ms: f"{significant(ms)} m/s"),
    "expected_lines_tripped": ("Lines expected to trip", significant),
    "highest_trip_probability": ("Highest chance that a line trips", percent),
    "highest_collapse_probability": ("Highest chance that a line loses a tower", percent),
    "expected_towers_lost": ("Towers expected to fall", significant),
    "towers_lost_high": ("Towers down, 95th percentile", "{:,g}".format),
    "shed_probability": ("Chance of lost load", percent),
    "peak_shed_high_mw": ("Load lost, 95th percentile", lambda mw: f"{significant(mw)} MW"),
}


def recent_briefings(connection: Connection, now: datetime) -> list[Row]:
    """Those that a refresh wrote, oldest first. One that somebody ran by hand alerts nobody."""
    if not has_rows(connection, "standing_runs"):
        return []
    return fetch_rows(
        connection,
        f"""SELECT result_id, storm, verdict, change, peak_time, runs.file, entry,
            (SELECT min(load_id) FROM standing_runs WHERE storm_id = storm) AS first_load_id,
            {", ".join(_WORDS)}
        FROM standing_runs AS runs JOIN storm_briefing_results USING (result_id)
        JOIN loads ON loads.load_id = runs.load_id JOIN sources USING (source_id)
        WHERE loads.status = 'loaded' AND ran_at > {constant(now - RECENT)}
        QUALIFY runs.load_id = max(runs.load_id) OVER (PARTITION BY storm)
        ORDER BY result_id""",
    )


def severe_forecasts(
    connection: Connection, briefings: list[Row], thresholds: Mapping[str, float]
) -> list[Concern]:
    """The latest forecast of each storm, if it reaches any threshold."""
    if not any(_reached(briefing, thresholds) for briefing in briefings):
        return []
    by_storm = {  # of a storm's several briefings, the one that reaches most
        briefing["storm"]: briefing
        for briefing in sorted(briefings, key=lambda each: len(_reached(each, thresholds)))
    }
    series = {each.storm_id: each.series for each in read_forecasts(connection) if each.series}
    earlier = _earlier_forecasts(by_storm.values(), series)
    overtaken = {storm for storms in earlier.values() for storm in storms}
    return [
        _concern(briefing, thresholds, tuple(earlier[storm]), _doubts(connection, briefing))
        for storm, briefing in by_storm.items()
        if storm not in overtaken and _reached(briefing, thresholds)
    ]


def unjudged(briefings: list[Row], thresholds: Mapping[str, float]) -> list[str]:
    """A warning if a threshold could not be reached in any storm, which would pass for calm."""
    unknown = [name for name in thresholds if briefings and briefings[-1][name] is None]
    if len(unknown) < len(thresholds):
        return []
    return [
        f"The briefing of {briefings[-1]['storm']} has no {' or '.join(unknown)}, so it can raise "
        "no alert. Add a threshold that it has a figure for, such as peak_ms."
    ]


def _reached(briefing: Row, thresholds: Mapping[str, float]) -> dict[str, float]:
    return {
        name: briefing[name]
        for name, least in thresholds.items()
        if briefing[name] is not None and briefing[name] >= least
    }


def _earlier_forecasts(briefings: Iterable[Row], series: Mapping[str, str]) -> dict[str, list[str]]:
    """For each storm, the names of its earlier forecasts, the latest first.

    A source's next file is of the same storm only if it peaks at about the same time. Otherwise a
    calm week's forecast would hide a storm's that came with it.
    """
    ordered = sorted(briefings, key=lambda each: -each["first_load_id"])
    earlier: dict[str, list[str]] = {}
    for later in reversed(ordered):
        names: set[str] = set()
        for before in ordered:
            peaks = later["peak_time"], before["peak_time"]
            cyclones = {series.get(each["storm"]) for each in (before, later)} - {None}
            if (
                before["first_load_id"] < later["first_load_id"]
                and before["entry"] == later["entry"]
                and len(cyclones) <= 1
                and None not in peaks
                and abs(peaks[0] - peaks[1]) <= timedelta(hours=SAME_STORM_HOURS)
            ):
                names.update([before["storm"]], earlier[before["storm"]])
        earlier[later["storm"]] = [each["storm"] for each in ordered if each["storm"] in names]
    return earlier


def _doubts(connection: Connection, briefing: Row) -> list[str]:
    """The warnings that change the answer, and those that own up to synthetic data."""
    stored = fetch_value(
        connection,
        f"""SELECT content ->> 'diagnostics' FROM stored_results
        WHERE result_id = {briefing["result_id"]}""",
    )
    records = [
        record
        for record in map(DiagnosticRecord.model_validate, json.loads(stored))
        if record.kind == "warning" and (record.level == "decisive" or record.label)
    ]
    said = typed([record.text for record in records], records)
    return [f"Warning: {for_readers(each)}" for each in said]


def _concern(
    briefing: Row, thresholds: Mapping[str, float], earlier: tuple[str, ...], doubts: list[str]
) -> Concern:
    figures, reasons = _reached(briefing, thresholds), []
    for name, value in figures.items():
        words, shown = _WORDS[name]
        reasons.append(f"{words}: {shown(value)} (threshold {shown(thresholds[name])}).")
    if peak := briefing["peak_time"]:
        figures[PEAK_HOUR] = (peak - datetime(1970, 1, 1)) / timedelta(hours=1)
    verdict = briefing["verdict"].rpartition(WITHOUT_DESIGN_WIND)[2]  # a warning says that
    return Concern(
        subject=briefing["storm"],
        title=f"The forecast {briefing['storm']} is above a threshold",
        message="\n".join([verdict, *reasons, briefing["change"], *doubts]),
        figures=figures,
        earlier_subjects=earlier,
        attachment=briefing["file"],
    )
