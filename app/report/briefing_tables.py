"""The tables of a storm's briefing."""

from collections.abc import Callable
from typing import Any

from gridward.app.report.document import Column, Table
from gridward.app.studies.fleet.briefing.wording import SLIGHT, chance, local, mean, towers_range
from gridward.schema.results.briefing import BriefedLine, StormBriefing, StormOutlook

_LINES_SHOWN, _BY_COLLAPSE = 12, 6


class _Figures(Column):
    """Worded already, as in "under 0.1%", and still set to the right."""

    @property
    def is_numeric(self) -> bool:
        return True


def lines_shown(briefing: StormBriefing) -> list[BriefedLine]:
    """The first by rank. Those likeliest to fall are among them, however many others may trip."""
    falling = [line for line in briefing.lines if (line.collapse_probability or 0) >= SLIGHT]
    falling.sort(key=lambda line: -(line.collapse_probability or 0))
    chosen = {line.rank: line for line in (*falling[:_BY_COLLAPSE], *briefing.lines)}
    return [chosen[rank] for rank in sorted(list(chosen)[:_LINES_SHOWN])]


def lines_table(briefing: StormBriefing) -> Table:
    lines = lines_shown(briefing)

    def column(heading: str, name: str, worded: Callable[[Any], str]) -> Column:
        values = [getattr(line, name) for line in lines]
        is_filled = any(value is not None for value in values)
        blank = "not known" if is_filled else None
        return _Figures(heading, [blank if value is None else worded(value) for value in values])

    def short(probability: float) -> str:
        return chance(probability).replace("under ", "<").replace("over ", ">")

    count = len(briefing.lines)
    return Table(
        "Lines at risk",
        [
            Column("Line", [line.line_id for line in lines]),
            column("Peak", "peak_time", lambda t: f"{local(t, briefing.timezone):%a %H:%M}"),
            column("Wind (m/s)", "peak_ms", "{:.0f}".format),
            column("Trips", "trip_probability", short),
            column("before", "previous_trip_probability", short),
            column("Loses a tower", "collapse_probability", short),
            column("before", "previous_collapse_probability", short),
        ],
        note=f"The {len(lines)} of {count:,} that are most at risk." * (len(lines) < count),
        most_shown=_LINES_SHOWN,
    )


def readiness_table(briefing: StormBriefing) -> Table:
    rows = briefing.readiness
    return Table(
        "Hold ready",
        [
            Column("", [row.resource.capitalize() for row in rows]),
            Column("Median", [row.for_median for row in rows]),
            Column("Bad: 1 in 20", [row.for_high for row in rows]),
        ],
        note=f"For all to stand in {briefing.restore_within_hours:g} h, at "
        f"{briefing.crew_hours_per_tower:g} h a tower.",
    )


def changes_table(briefing: StormBriefing) -> Table:
    assert briefing.previous
    then, now = (_worded(each, briefing.timezone) for each in (briefing.previous, briefing))
    names = list(now | then)
    return Table(
        "What changed",
        [
            Column("", names),
            _Figures("Before", [then.get(name, "not known") for name in names]),
            _Figures("Now", [now.get(name, "not known") for name in names]),
        ],
    )


def _worded(outlook: StormOutlook, timezone: str) -> dict[str, str]:
    found = {"Wind (m/s)": f"{outlook.peak_ms:.1f}"}
    if outlook.peak_time:
        found["Peak"] = f"{local(outlook.peak_time, timezone):%a %H:%M}"
    if outlook.expected_lines_tripped is not None:
        found["Lines that trip"] = mean(outlook.expected_lines_tripped)
    if outlook.towers_lost_high is not None:
        found["Towers down"] = towers_range(outlook)
    if (shedding := outlook.shed_probability) is not None:
        found["Load is lost"] = chance(shedding) if shedding else "in no trial"
    return found
