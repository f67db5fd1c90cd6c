"""Reading what users write of work that must or must not happen, and of crews."""

import re
from dataclasses import dataclass

import numpy as np

from gridward.app.core.validation import did_you_mean
from gridward.app.studies.capital import ACTIONS
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError

_WHEN = re.compile(r"(?:(by|from|in) )?(\d{1,4})(?: ?(?:-|–|to) ?(\d{1,4}))?")
_FIRST_CALENDAR_YEAR = 1000


@dataclass(frozen=True)
class Work:
    """Some actions in some years of the plan."""

    actions: tuple[str, ...]
    years: range


def work_of(text: str, *, first_year: int, plan_years: int) -> Work:
    """Actions, then years: from 0 or of the calendar. Either may be left out, and means any.

    >>> work_of("replace by 2028", first_year=2027, plan_years=5)
    Work(actions=('replace',), years=range(0, 2))
    >>> work_of("paint or refurbish, 1-9", first_year=2027, plan_years=5)
    Work(actions=('refurbish', 'paint'), years=range(1, 5))
    """
    words = [word for word in re.split(r"[\s,+]+", text.lower()) if word not in ("", "or", "any")]
    actions = tuple(action for action in ACTIONS if action in words) or ACTIONS
    if not (rest := " ".join(word for word in words if word not in ACTIONS)):
        return Work(actions, range(plan_years))
    if not (when := _WHEN.fullmatch(rest)) or (when[3] and when[1] == "by"):
        raise InputError(
            f'"{text}" is neither an action nor a year.{did_you_mean(rest.split()[0], ACTIONS)} '
            f'Write one of {", ".join(ACTIONS)}, or 2, 0-2, "by 2" or "from 2", or both.'
        )
    first, last = (
        year - first_year * (year >= _FIRST_CALENDAR_YEAR)
        for year in (int(when[2]), int(when[3] or when[2]))
    )
    if when[1] == "by":
        first = 0
    elif when[1] == "from" and not when[3]:
        last = plan_years - 1
    if not (years := range(max(first, 0), min(last + 1, plan_years))):
        raise InputError(
            f'"{text}" names no year of the plan, which has the years 0 to {plan_years - 1}, or '
            f"{first_year} to {first_year + plan_years - 1}."
        )
    return Work(actions, years)


def jobs_of(crew: str, text: str, *, plan_years: int) -> Floats:
    """One number for all years, or one for each.

    >>> jobs_of("breaker", "4", plan_years=2), jobs_of("breaker", "4, 0", plan_years=2)
    (array([4., 4.]), array([4., 0.]))
    """
    numbers = text.replace(",", " ").split()
    if len(numbers) not in (1, plan_years) or not all(
        re.fullmatch(r"\d{1,9}(\.0)?", number) for number in numbers
    ):
        raise InputError(
            f'The most jobs of {crew} are "{text}". Give one whole number of up to nine digits, or '
            f"one for each of the {plan_years} years, with commas between."
        )
    return np.resize(np.array(numbers, dtype=float), plan_years)
