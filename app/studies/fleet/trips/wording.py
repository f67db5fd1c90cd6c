"""What the result of a storm's trips says."""

from collections.abc import Iterator, Mapping

import numpy as np

from gridward.app.core.remarks import gathered
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.fleet.trips import Params
from gridward.app.studies.fleet.trips.history import Past
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.evidence.outage_curve import FEWEST_OUTAGES, FEWEST_WIND_OUTAGES
from gridward.engine.evidence.trips import LineInStorm
from gridward.engine.hazard.footprint import Footprint
from gridward.engine.hazard.listed import Listed
from gridward.engine.wording import counted, listed, named
from gridward.schema.results.trips import LineTrips, StormTrips

_NOTABLE = 0.01
"""A smaller chance, or difference of chances, is not remarked on."""
_MUCH_WITHOUT_WIND = 0.05
_OFF_BY = 1.25
_JUDGED = {
    "not clearly better": "On years left out, the curves did not do clearly better than the "
    "lines' plain rates.",
    "no better": "On years left out, the curves did no better than the lines' plain rates.",
    "not judged": "The history is too short to judge the curves on years left out.",
}


def verdict(result: StormTrips, storm: Footprint) -> str:
    windiest, when = max(result.lines, key=lambda row: row.peak_ms), _when(result)
    wind = f"The wind peaks at {windiest.peak_ms:.0f} m/s on line {windiest.line_id}, {when}."
    if result.expected_lines_tripped is None:
        lack = (
            f"the history has too few of them ({result.logged_trips:,})"
            if result.exposure_years
            else "there is no history of outages with their wind"
        )
        return f"Trips cannot be forecast: {lack}. {wind}{_collapses(result)}"
    lines = counted(result.lines_studied, "line")
    count = f"{significant(result.expected_lines_tripped, 2)} of {lines}"
    span = f"in the storm's {counted(result.storm_hours, 'hour')}"
    if result.finding == "no wind effect":
        return (
            "The history shows no clear effect of wind on trips, so this is no better than the "
            f"plain rate: {count} would trip {span}, whatever the wind. {wind}{_collapses(result)}"
        )
    first = max(result.lines, key=lambda row: row.trip_probability or 0)
    if _is_peaks_alone(storm):
        span = "if each wind lasts only an hour"
    text = (
        f"Expect {count} to trip {span}, against "
        f"{significant(result.plain_lines_tripped or 0, 2)} at their plain rates, and most {when}. "
        f"Line {first.line_id} is likeliest, at {percent(first.trip_probability or 0, 2)}."
    )
    if result.skipped:
        text += f" The storm gives no wind for {len(result.skipped):,} more."
    if any(map(_is_extrapolated, result.lines)):
        text += " The wind is stronger than any in the history, so the curves are extrapolated."
    return f"{text}{_collapses(result)} {_JUDGED.get(result.finding) or _better(result)}"


def _better(result: StormTrips) -> str:
    skill = percent(result.brier_skill or 0, 2)
    text = f"On years left out, the curves beat the plain rates (Brier skill {skill})"
    others = [score.scope for score in result.scores if score.finding != "better"]
    return f"{text}, but not clearly for {listed(others)}." if others else f"{text}."


def _collapses(result: StormTrips) -> str:
    first = max(result.lines, key=lambda row: row.collapse_probability or 0)
    if (chance := first.collapse_probability) is None:
        return ""
    if chance < _NOTABLE / 10:
        return " No line whose towers are known has a chance of collapse of 0.1%."
    return f" The highest chance of collapse is {percent(chance, 2)}, on line {first.line_id}."


def _when(result: StormTrips) -> str:
    time = result.peak_time
    return f"around {time:%Y-%m-%d %H:%M} UTC" if time else f"in hour {result.peak_hour}"


def _is_extrapolated(row: LineTrips) -> bool:
    return (row.trip_probability or 0) > (row.unextrapolated_probability or 0) + _NOTABLE


def _is_peaks_alone(storm: Footprint) -> bool:
    return not storm.longest_step_hours if isinstance(storm, Listed) else len(storm.hour) == 1


def of_lines(
    result: StormTrips,
    found: Mapping[str, LineInStorm],
    stations: Mapping[str, str],
    skipped: Mapping[str, str],
) -> Iterator[Diagnostic]:
    """`stations` are those whose wind the lines take in the storm."""
    rows = result.lines
    if names := [row.line_id for row in result.skipped]:
        yield Diagnostic(
            "lines_left_out",
            f"Left out of every figure, as the storm gives them no wind: {len(names):,} of "
            f"{len(names) + len(rows):,} lines ({listed(names, most=5)}). Their chance is "
            "unknown, not zero.",
            level=Level.DECISIVE,
            subjects=names,
        )
        reasons = {name: [Diagnostic.of(why)] for name, why in sorted(skipped.items())}
        yield from (each.but(level=Level.NOTE) for each in gathered("Line", reasons)[:3])
    if names := [row.line_id for row in rows if _is_extrapolated(row)]:
        bounded = sum(row.unextrapolated_probability or 0 for row in rows)
        yield Diagnostic(
            "wind_beyond_history",
            f"The wind on {named('line', names)} is above any in the history. If rates rise no "
            f"further than has been seen, {significant(bounded, 2)} lines trip in all.",
            level=Level.DECISIVE,
            subjects=names,
        )
    if names := [
        row.line_id
        for row in rows
        if row.curve_probability is not None
        and (row.collapse_probability or 0) > row.curve_probability + _NOTABLE
    ]:
        yield Diagnostic(
            "collapse_above_trip",
            f"On {named('line', names)}, a collapse is likelier than the history makes a trip. "
            "The history understates this storm, or the towers' curves are too weak. A collapse "
            "is a trip too, so go by its chance.",
            level=Level.DECISIVE,
            subjects=names,
        )
    if names := [row.line_id for row in rows if row.curve == "class"]:
        text = f"With no history of their own, these take their class's curve: {listed(names)}."
        yield Diagnostic("class_curve", text, subjects=names)
    if moved := [r for r in rows if r.exponent and stations.get(r.line_id, "") != r.station_id]:
        factor = 1.1 ** max(row.exponent or 1 for row in moved)
        yield Diagnostic(
            "other_wind_than_history",
            f"The wind on {named('line', [row.line_id for row in moved])} is not that of the "
            "stations on which the curves were fitted. Both are 10-minute means at 10 m, but if "
            f"it reads 10% higher in the same weather, the wind's trips are {factor:.1f} times "
            "too many.",
            subjects=[row.line_id for row in moved],
        )
    gaps = {name: each.share_without_wind for name, each in found.items() if each.chances}
    if names := [name for name, share in gaps.items() if share > _MUCH_WITHOUT_WIND]:
        yield Diagnostic(
            "hours_without_wind",
            f"The storm gives no wind for part of the length or the time of {named('line', names)}"
            f", up to {max(gaps.values()):.0%}. Such a part takes the wind of the rest of the "
            "line. Hours with none at all have the calm rate, which may be too low.",
            subjects=names,
        )
    if (hourly := len(result.line_hours) // result.storm_hours) < len(rows):
        text = f"Only the first {hourly:,} lines are listed by hour. The sums are of all."
        yield Diagnostic("hours_abridged", text, fix="Name others with {lines}.", level=Level.NOTE)


def of_storm(result: StormTrips, storm: Footprint, past: Past) -> Iterator[Diagnostic]:
    if result.finding == "no history" and result.exposure_years:
        yield Diagnostic(
            "too_few_outages",
            f"A curve needs {FEWEST_OUTAGES} trips with a wind reading, {FEWEST_WIND_OUTAGES} of "
            "them separate ones from the wind. The plain rate is given, and ignores the storm.",
            level=Level.DECISIVE,
        )
    if result.finding == "no wind effect":
        seen_ms = max(row.strongest_wind_ms or 0 for row in result.lines)
        if max(row.peak_ms for row in result.lines) > seen_ms:
            text = f"The history has no wind above {seen_ms:.0f} m/s, and says nothing of this one."
            yield Diagnostic("wind_beyond_history", text, level=Level.DECISIVE)
    if result.finding in ("no history", "no wind effect"):
        return
    if _is_peaks_alone(storm):
        yield Diagnostic(
            "storm_of_peaks",
            "The storm has one wind for each place, which is taken to last an hour. Trips add up "
            "over time, so the chances are too low.",
            fix="Import its wind by time.",
            level=Level.DECISIVE,
        )
    if result.peak_time and past.holds(np.array([result.peak_time], "datetime64[s]")):
        yield Diagnostic(
            "storm_in_history",
            "The curves were fitted on a history that holds this storm's own trips.",
            fix="For a fair replay, pass {history_end} before it.",
        )


def of_skill(result: StormTrips) -> Iterator[Diagnostic]:
    if text := _JUDGED.get(result.finding):
        level = Level.DECISIVE if result.finding == "no better" else Level.CAUTION
        yield Diagnostic("trip_skill_not_shown", text, level=level)
    if names := [
        r.line_id for r in result.lines if r.brier_skill is not None and r.brier_skill <= 0
    ]:
        text = f"On years left out, the plain rate did as well or better on {named('line', names)}."
        yield Diagnostic("line_no_better", text, subjects=names)
    for band in result.reliability[::-1]:
        chance = band.forecast_probability
        if not band.observed_share_low / _OFF_BY <= chance <= band.observed_share_high * _OFF_BY:
            yield Diagnostic(
                "trips_miscalibrated",
                f"On years left out, {percent(band.observed_share, 2)} of the days that were "
                f"given about {percent(chance, 2)} had a trip. The curves' shape does not fit.",
            )
            return


def assumptions(result: StormTrips, params: Params, wind_sd: float) -> Iterator[str]:
    if result.expected_lines_failed is not None:
        yield "A collapse is the fall of any tower, by the towers' curves and not by the log."
    if not result.exposure_years:
        return
    seconds = params.min_outage_seconds
    length = f"that lasted at least {seconds:g} s" if seconds else "however short"
    cause = f" with the cause {' or '.join(params.cause)}" if params.cause else ""
    yield (
        f"A trip is a forced outage{cause} of the line or one of its towers, {length}. Those "
        f"within an hour of each other count once. The history has {result.logged_trips:,} in "
        f"{significant(result.exposure_years)} line-years."
    )
    if not any(row.exponent for row in result.lines):
        return
    yield (
        "The curve is calm rate + wind rate × (speed / 15 m/s) ^ exponent, averaged along the "
        "line. A line's rates are shrunk towards those of its voltage, for its length. Ice, "
        "lightning and direction count only as far as they came with the wind in the history."
    )
    yield (
        "Each wind holds until the next. The chances allow for the error of a line's wind rate, "
        "and for storms that hit harder or more softly than their wind says. "
        + (
            f"All winds may be off by one factor, with a standard deviation of {wind_sd:g} in its "
            "logarithm."
            if wind_sd
            else "They take the storm's wind, or its members', as given."
        )
    )
    if result.scores:
        yield "The curves were judged on measured wind. A forecast's own error lowers their skill."
