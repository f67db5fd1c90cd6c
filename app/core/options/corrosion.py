"""The options of how towers weaken with age."""

import re
from typing import Annotated

from annotated_types import Ge, Le, MaxLen
from pydantic import AfterValidator

from gridward.app.core.instants import Moment
from gridward.app.core.options.base import WHAT_IF, Flag, Options, Otherwise
from gridward.engine import limits
from gridward.engine.errors import InputError


def grade_word(grade: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", grade.lower()))


def grade_loss(text: str) -> tuple[str, float]:
    """A grade, and the share of a member's thickness that it has lost.

    >>> grade_loss("Some deterioration = 5%")
    ('some_deterioration', 0.05)
    """
    found = re.fullmatch(r"\s*(\w[^=]*?)\s*=\s*(\d+(?:\.\d+)?)\s*%\s*", text)
    if not found or float(found[2]) > 90:
        raise InputError(
            f'The grade\'s loss "{text}" cannot be read. Write a grade and the percent of the '
            "thickness that it has lost, up to 90, as in substantial=15%."
        )
    return grade_word(found[1]), float(found[2]) / 100


def _is_grade_loss(text: str) -> str:
    grade_loss(text)
    return text


class CorrosionOptions(Options):
    """Corrosion of towers with no named condition"""

    section = "towers"

    default_corrosion_category: Annotated[
        int | None,
        "1 to 5, for C1 to C5 of ISO 9223, unless on record.",
        Otherwise("they do not age"),
        Ge(1),
        Le(5),
    ] = None
    member_thickness_mm: Annotated[
        float, "Of the members that decide a tower's strength, unless on record.", Ge(1), Le(100)
    ] = 6
    zinc_um: Annotated[
        float, "Of a new tower's galvanising, unless on record.", Ge(0), Le(1000)
    ] = 85
    paint_life_years: Annotated[float, "For which painting stops corrosion.", Ge(0), Le(100)] = 20
    grade_losses: Annotated[
        list[Annotated[str, AfterValidator(_is_grade_loss)]] | None,
        "The thickness that steelwork of a grade has lost, as in substantial=15%.",
        Otherwise("grades do not count"),
        Flag(metavar="GRADE=PERCENT"),
        MaxLen(100),
    ] = None


class YearsAheadOptions(Options):
    """Towers that corrode"""

    as_of: Annotated[
        Moment | None,
        "Take their strength on this day, past or future.",
        Otherwise("today"),
        WHAT_IF,
    ] = None
    years_ahead: Annotated[
        int, "Follow the risk for so many years after.", Ge(0), Le(limits.MOST_FORECAST_YEARS)
    ] = 30
    step_years: Annotated[int, "In steps of so many.", Ge(1), Le(limits.MOST_FORECAST_YEARS)] = 5
