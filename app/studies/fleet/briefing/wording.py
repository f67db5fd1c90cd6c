"""What a briefing says."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from gridward.app.export.numbers import percent, significant
from gridward.app.studies.fleet.briefing.readiness import CREWS
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import counted, listed
from gridward.etl.reading.zones import zone_named
from gridward.schema.results.briefing import BriefedLine, StormBriefing, StormOutlook
from gridward.schema.results.trips import TripHour

SLIGHT = 0.001
"""A chance below this is given as such, for the curves' tails are not known so well."""
_MOVED = 0.05
_FEW = 0.01


def local(time: datetime, timezone: str) -> datetime:
    return time.replace(tzinfo=UTC).astimezone(zone_named(timezone))


def moment(time: datetime, timezone: str) -> str:
    """
    >>> moment(datetime(2013, 10, 26, 23), "Europe/Berlin")
    'Sun 27 Oct 01:00 CEST'
    """
    clock = local(time, timezone)
    return f"{clock:%a} {clock.day} {clock:%b %H:%M %Z}"


def chance(probability: float) -> str:
    """
    >>> [chance(each) for each in (0, 0.0042, 0.236, 0.9991, 1)]
    ['under 0.1%', '0.4%', '24%', 'over 99%', 'over 99%']
    """
    if probability < SLIGHT:
        return f"under {percent(SLIGHT)}"
    return percent(min(probability, 0.999), 1 if probability < 0.1 else 2)


def mean(count: float) -> str:
    return significant(count, 2) if count >= _FEW else f"under {_FEW}"


def towers_range(outlook: StormOutlook) -> str:
    low, high = outlook.towers_lost_low, outlook.towers_lost_high
    return f"{low:,}" if low == high else f"{low:,} to {high:,}"


def verdict(briefing: StormBriefing) -> str:
    when = (
        f"peaks on {moment(briefing.peak_time, briefing.timezone)}, with"
        if briefing.peak_time
        else "brings"
    )
    over_members = ", on average over its members" * (briefing.members > 1)
    wind = f"up to {briefing.peak_ms:.0f} m/s on the lines{over_members}"
    sentences = [
        f"Storm {briefing.storm} {when} {wind}.",
        _trips(briefing),
        _towers(briefing),
        _load(briefing),
    ]
    return " ".join(filter(None, sentences))


def _trips(briefing: StormBriefing) -> str:
    if (tripped := briefing.expected_lines_tripped) is None:
        return ""
    among = counted(sum(line.trip_probability is not None for line in briefing.lines), "line")
    if briefing.trip_finding == "no wind effect":
        return f"The log shows no effect of wind: in any weather, {mean(tripped)} of {among} trip."
    doubts = {
        "no better": ", by curves that did no better than the plain rate",
        "not clearly better": ", by curves that did not clearly beat the plain rate",
        "not judged": ", by untested curves",
    }
    return f"Expect {mean(tripped)} of {among} to trip{doubts.get(briefing.trip_finding, '')}."


def _towers(briefing: StormBriefing) -> str:
    if briefing.expected_towers_lost is None:
        return ""
    worst = max(briefing.lines, key=lambda line: line.collapse_probability or 0)
    if briefing.range_basis == "borrowed":
        count = f"Towers down: {mean(briefing.expected_towers_lost)} expected"
        count += " on borrowed curves, which may be far off."
    elif briefing.towers_lost_high:
        count = (
            f"Towers down: a median of {briefing.towers_lost_median:,}, and "
            f"{towers_range(briefing)} in 90% of outcomes"
            f"{' on curves taken as certain' * (briefing.range_basis == 'chance')}."
        )
    else:
        count = "In at least 95% of outcomes, no tower falls."
    if (falling := worst.collapse_probability or 0) >= SLIGHT:
        count += f" Line {worst.line_id} is likeliest to lose one: {chance(falling)}."
    if (crews := next(row for row in briefing.readiness if row.resource == CREWS)).for_high:
        count += f" Crews to hold ready: {crews.for_median:,} for the median"
        count += f", and {crews.for_high:,} for a bad outcome."
    return count


def _load(briefing: StormBriefing) -> str:
    if not briefing.shed_probability:
        return ""
    shedding = chance(briefing.shed_probability)
    return f"The chance that grid {briefing.grid_id} loses load is {shedding}."


def lacking(lines: Sequence[BriefedLine], skipped: Sequence[str]) -> Iterator[Diagnostic]:
    """The lines that are in no figure, and those that lack one which others have."""
    lacks = {"lines_left_out": ("The risk", skipped)}
    for name, event in (("trip", "a trip"), ("collapse", "losing a tower")):
        names = [line.line_id for line in lines if getattr(line, f"{name}_probability") is None]
        if len(names) < len(lines):
            lacks[f"lines_without_{name}"] = f"The chance of {event}", sorted(names)
    for code, (what, own) in lacks.items():
        if own:
            text = (
                f"{what} is unknown for {len(own):,} of {len(lines) + len(skipped):,} lines "
                f"({listed(own, most=3)}), and the totals leave it out."
            )
            yield Diagnostic(code, text, level=Level.DECISIVE, subjects=own)


def cut_short(hours: Sequence[TripHour]) -> Iterator[Diagnostic]:
    winds = [hour.wind_ms for hour in hours if hour.wind_ms is not None]
    if winds and winds[0] < winds[-1] == max(winds):
        text = "The wind is at its highest when the forecast ends, so the worst may come later."
        yield Diagnostic("peak_at_the_end", text, level=Level.DECISIVE)


def previous_name(briefing: StormBriefing) -> str:
    before = briefing.previous
    assert before
    if before.storm == briefing.storm and before.loaded_at:
        return f"the version loaded on {moment(before.loaded_at, briefing.timezone)}"
    return f"forecast {before.storm}"


def change(briefing: StormBriefing) -> str:
    before = briefing.previous
    assert before
    gain_ms = round(briefing.peak_ms - before.peak_ms, 1)
    wind = (
        f"{abs(gain_ms):g} m/s {'stronger' if gain_ms > 0 else 'weaker'}"
        if gain_ms
        else "as strong"
    )
    if briefing.peak_time and before.peak_time:
        hours = round((briefing.peak_time - before.peak_time).total_seconds() / 3600)
        later = f"{counted(abs(hours), 'hour')} {'later' if hours > 0 else 'earlier'}"
        wind += f", and comes {later if hours else 'at the same time'}"
    sentences = [f"Against {previous_name(briefing)}, the peak is {wind}."]
    if not before.is_like_for_like:
        sentences.append("Other data or settings have changed too, and may explain some changes.")
    for name, event in (("trip", "a trip"), ("collapse", "a collapse")):
        moves = [(line, *_then_and_now(line, name)) for line in briefing.lines]
        line, then, now = max(moves, key=lambda move: abs(move[2] - move[1]))
        if abs(now - then) >= _MOVED:
            sentences.append(
                f"The chance of {event} moved most on line {line.line_id}: from {chance(then)} to "
                f"{chance(now)}."
            )
    if before.lines_studied != briefing.lines_studied:
        sentences.append(
            f"Lines studied: {briefing.lines_studied:,} now, and {before.lines_studied:,} then."
        )
    return " ".join(sentences)


def _then_and_now(line: BriefedLine, name: str) -> tuple[float, float]:
    """A chance that either forecast lacks has not moved."""
    then, now = (getattr(line, f"{when}{name}_probability") for when in ("previous_", ""))
    return (0.0, 0.0) if then is None or now is None else (then, now)
