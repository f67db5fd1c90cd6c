"""Storm risk in the years to come, as towers corrode."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from gridward.app.core.options.corrosion import YearsAheadOptions
from gridward.app.inputs.lines import Strength
from gridward.app.studies.roles import Tracks, yearly_risks
from gridward.engine.arrays import Floats
from gridward.engine.line import Line
from gridward.engine.weather.climate import Climate
from gridward.schema.results.line import YearAhead
from gridward.schema.sql import Row


class State(NamedTuple):
    row: Row
    """The fields of a `YearAhead`."""
    tower_per_year: Floats


def risks_ahead(
    lines: Sequence[Line],
    strength: Strength,
    climates: Mapping[str, Climate],
    cyclones: Tracks | None,
    options: YearsAheadOptions,
) -> dict[str, list[State]]:
    """For each line that weakens in those years, by itself: from year 0, a state for each step."""
    last = options.years_ahead
    lines = [line for line in lines if (line.after(last).strength_kept < line.strength_kept).any()]
    found: dict[str, list[State]] = {line.line_id: [] for line in lines}
    for years in [*range(0, last, options.step_years), last] if lines else ():
        aged = [line.after(years) for line in lines]
        for line, risks in zip(aged, yearly_risks(aged, strength, climates, cyclones), strict=True):
            row = {
                "years_ahead": years,
                "year": strength.ageing.day.year + years,
                "failures_per_year": sum(risk.failures_per_year for risk in risks),
                "towers_lost_per_year": sum(risk.towers_lost_per_year for risk in risks),
                **weakening([line]),
            }
            by_tower = sum((risk.tower_per_year for risk in risks[1:]), risks[0].tower_per_year)
            found[line.line_id].append(State(row, by_tower))
    return found


def weakening(lines: Sequence[Line]) -> Row:
    return {
        "towers_weakened": sum(int((line.strength_kept < 1).sum()) for line in lines),
        "least_strength_kept": min(float(line.strength_kept.min()) for line in lines),
    }


def sequel(rows: Sequence[YearAhead], figure: str, noun: str, spelt: Callable[[float], str]) -> str:
    """For a verdict."""
    if not rows:
        return ""
    return (
        f" With no work, corrosion raises the {noun} of {rows[0].year} to "
        f"{spelt(getattr(rows[-1], figure))} a year by {rows[-1].year}."
    )
