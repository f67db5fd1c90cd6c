"""Which of a file's winds is taken, and what it measures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.weather.conversion import LONGEST_MEAN_MINUTES, REFERENCE_HEIGHT_M
from gridward.etl.formats.wind_grids.fields import Field, Quantity
from gridward.etl.kinds.wind_grids import MEASURE
from gridward.etl.reading.questions import Question, UnsettledError

Fields = Sequence[Field]

_DAY_MINUTES = 1440
_SHORTEST_MONTH_MINUTES = 28 * _DAY_MINUTES


@dataclass(frozen=True, kw_only=True)
class Chosen:
    speed: Fields
    """Empty if the speed is the length of the components."""
    u: Fields
    v: Fields
    direction: Fields
    notes: list[str] = field(default_factory=list)

    @property
    def leading(self) -> Fields:
        return self.speed or self.u

    @property
    def name(self) -> str:
        return self.speed[0].name if self.speed else f"{self.u[0].name} and {self.v[0].name}"


@dataclass(frozen=True, kw_only=True)
class Measure:
    is_gust: bool
    averaging_minutes: float | None
    height_m: float
    notes: tuple[str, ...] = ()


def chosen_from(fields: Fields, columns: Mapping[str, str], told: Mapping[str, str]) -> Chosen:
    """The gust if there is one, as it holds the peak; of several heights, the nearest to 10 m."""

    def best(quantity: Quantity) -> Fields:
        fitting = [each for each in fields if each.quantity == quantity]
        if not fitting and quantity not in columns:
            return []
        name = columns.get(quantity) or min(fitting, key=_demerit).name
        if not (named := [each for each in fitting if each.name == name]):
            raise InputError(f'It has no variable "{name}".')
        return named

    gust, mean, u, v = best("gust_ms"), best("wind_speed_ms"), best("u_ms"), best("v_ms")
    if not (u and v and u[0].height_m == v[0].height_m):
        u = v = []
    wants_mean = told.get("measure") == "mean" or columns.keys() & {"wind_speed_ms", "u_ms"}
    if u and mean and "wind_speed_ms" not in columns and _demerit(u[0]) < _demerit(mean[0]):
        mean = []
    if not (gust or mean or u):
        raise InputError(
            "It has no wind near the ground: no gust, no speed, and no pair of u and v.",
            fix="If it has, name it with {columns=gust_ms=NAME} or {columns=wind_speed_ms=NAME}.",
        )
    has_both = bool(gust and (mean or u))
    takes_gust = gust and not (has_both and wants_mean and "gust_ms" not in columns)
    chosen = Chosen(
        speed=gust if takes_gust else mean, u=u, v=v, direction=best("wind_direction_deg")
    )
    if has_both and takes_gust:
        fix = "{values=measure=mean} takes the mean wind instead."
        chosen.notes.append(Diagnostic("gust_taken", "The speed is the gust's.", fix=fix))
    return chosen


def _demerit(each: Field) -> tuple[float, bool]:
    """ECMWF's i10fg is the gust at an instant, and misses more than its maximum over an hour."""
    off = abs(math.log((each.height_m or REFERENCE_HEIGHT_M) / REFERENCE_HEIGHT_M))
    return off, each.name.startswith("i")


def measure_of(chosen: Chosen, told: Mapping[str, str]) -> Measure:
    """What the user says comes before the file, but cannot make a long mean short."""
    first, name = chosen.leading[0], chosen.name
    said = numbers_told(told)
    is_gust = first.quantity == "gust_ms" or told.get("measure") == "gust"
    stated = [f.averaging_minutes for f in chosen.leading if f.averaging_minutes is not None]
    times = np.unique([reading.end for each in chosen.leading for reading in each.readings])
    apart = np.diff(times).min() / np.timedelta64(1, "m") if len(times) > 1 else 0
    if apart >= _SHORTEST_MONTH_MINUTES:
        raise _too_long(f"{name} has one value a month or fewer, as monthly means do")
    minutes = said.get("averaging_minutes", max(stated, default=None))
    for each in (*stated, minutes or 0):
        if each > LONGEST_MEAN_MINUTES:
            period = "monthly mean" if each >= _SHORTEST_MONTH_MINUTES else "mean over {:g} hours"
            raise _too_long(f"{name} is a {period.format(each / 60)}")

    questions = []
    is_daily = apart >= _DAY_MINUTES and all(r.start == r.end for r in first.readings)
    is_instant = first.is_instant and not is_daily and minutes is None
    if not (is_gust or is_instant) and (minutes is None or math.isnan(minutes)):
        cause = f"The file does not say whether {name} is a gust or a mean, and over how long."
        column = "measure" if "measure" not in told and not stated else "averaging_minutes"
        choices = ("gust", "mean") if column == "measure" else ()
        questions.append(Question(option="values", column=column, cause=cause, choices=choices))
    height_m = said.get("height_m", first.height_m)
    if height_m is None and is_instant and not is_gust:
        cause = f"The file does not say at what height {name} is."
        questions.append(Question(option="values", column="height_m", cause=cause))
    if questions:
        fix = "Use {values=measure=gust}, or for a mean {values=averaging_minutes=10}."
        fix = "Use {values=height_m=10}." if questions[0].column == "height_m" else fix
        raise UnsettledError(questions[0].cause + " " + phrase(fix), questions)
    usual = Diagnostic(
        "usual_height", "The height is taken as 10 m.", fix="{values=height_m=METRES} changes it."
    )
    return Measure(
        is_gust=is_gust,
        averaging_minutes=None if is_gust else minutes,
        height_m=height_m or REFERENCE_HEIGHT_M,
        notes=(usual,) * (height_m is None),
    )


def numbers_told(told: Mapping[str, str]) -> dict[str, float]:
    """Checks all that the user said of the measure."""
    numbers = {}
    for column in (column for column in MEASURE if column.name in told):
        text = told[column.name]
        if column.codes:
            if text not in column.codes:
                raise InputError(f'The measure is gust or mean, not "{text}".')
            continue
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not (column.minimum or 0) <= number <= (column.maximum or math.inf):
            raise InputError(f'"{text}" is no possible {column.name}.')
        numbers[column.name] = number
    return numbers


def _too_long(what: str) -> InputError:
    return InputError(
        f"{what}. A mean over more than an hour hides a storm's peak: take hourly winds or gusts."
    )
