"""Days that users leave out of their figures by name, beside the major event days."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated

from annotated_types import MaxLen
from pydantic import AfterValidator
from pydantic_core import PydanticCustomError

from gridward.app.core.options.base import Flag, Options, Otherwise

MOST_PERIODS = 200
MOST_PERIOD_DAYS = 366


@dataclass(frozen=True, order=True)
class NamedPeriod:
    """Whole local days, the last included."""

    first: date
    last: date
    name: str

    @classmethod
    def of(cls, text: str) -> "NamedPeriod":
        """
        >>> print(NamedPeriod.of(" Ice storm = 1999-01-20 "))
        Ice storm=1999-01-20..1999-01-20
        """
        name, _, days = text.rpartition("=")
        first, dots, last = days.partition("..")
        ends = (date.fromisoformat(day.strip()) for day in (first, last if dots else first))
        return cls(next(ends), next(ends), name.strip())

    def __str__(self) -> str:
        return f"{self.name}={self.first}..{self.last}"

    @property
    def length_days(self) -> int:
        return (self.last - self.first).days + 1


def _spelled_out(texts: list[str]) -> list[str]:
    return [str(period) for period in sorted(set(map(_checked, texts)))]


def _checked(text: str) -> NamedPeriod:
    try:
        period = NamedPeriod.of(text)
        if period.name and 1 <= period.length_days <= MOST_PERIOD_DAYS:
            return period
    except ValueError:
        pass
    raise PydanticCustomError(
        "date",
        f'"{{text}}" is not a named period of 1 to {MOST_PERIOD_DAYS} days. Write its name and its '
        "first and last day, as in Ice storm=1999-01-20..1999-01-22",
        {"text": text},
    )


class ExclusionOptions(Options):
    """Days left out"""

    section = "outages"

    exclude: Annotated[
        Annotated[list[str], MaxLen(MOST_PERIODS), AfterValidator(_spelled_out)] | None,
        "Leave these local days out with the major event days, as in "
        "Ice storm=1999-01-20..1999-01-22. Repeat for several.",
        Otherwise("none"),
        Flag(metavar="NAME=FIRST..LAST"),
    ] = None

    @property
    def excluded_periods(self) -> list[NamedPeriod]:
        return [NamedPeriod.of(text) for text in self.exclude or ()]

    @property
    def excluded_days(self) -> dict[date, str]:
        """Each with the name of the first period that holds it."""
        return {
            period.first + timedelta(days=n): period.name
            for period in reversed(self.excluded_periods)
            for n in range(period.length_days)
        }
