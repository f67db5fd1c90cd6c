"""Rules that give towers a design by their voltage and the year in which they were built.

voltage >= 220 kV, built < 1995: 44 m/s gust, utilisation=1, design_group=old
"""

import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from gridward.engine.errors import InputError
from gridward.etl.reading.stated_winds import StatedWind, stated_wind

EXAMPLE = "voltage >= 220 kV, built < 1995: 44 m/s gust"
LEAST_UTILISATION, MOST_UTILISATION = 0.1, 2
LEAST_RETURN_YEARS, MOST_RETURN_YEARS = 2, 10_000
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
_BOUND = r" *([<>]=?|=) *(\d+(?:\.\d+)?)"
_TESTS = {
    "voltage_kv": f"voltage(?:_kv)?{_BOUND}(?: *kV)?",
    "year_built": f"(?:year[_ ])?built{_BOUND}",
}


class Criterion(NamedTuple):
    fact: str
    comparison: str
    bound: float


@dataclass(frozen=True, kw_only=True)
class DesignRule:
    tests: tuple[Criterion, ...] = ()
    wind: StatedWind | None = None
    return_period_years: float | None = None
    """In place of a wind: that of the site."""
    utilisation: float | None = None
    group: str | None = None

    def holds_for(self, facts: Mapping[str, float | None]) -> bool | None:
        """None if that turns on a fact that is unknown."""
        outcomes = [
            None if (value := facts[fact]) is None else _COMPARISONS[comparison](value, bound)
            for fact, comparison, bound in self.tests
        ]
        return False if False in outcomes else None if None in outcomes else True


def design_rule(text: str) -> DesignRule:
    """
    >>> rule = design_rule("voltage >= 400 kV: 150-year wind, utilisation=0.8")
    >>> rule.holds_for({"voltage_kv": 400}), rule.return_period_years, rule.utilisation
    (True, 150.0, 0.8)
    """
    try:
        tests, colon, design = text.partition(":")
        if not colon:
            raise InputError(f'Write which towers, a colon and their wind, as in "{EXAMPLE}".')
        wind, *settings = (part.strip() for part in re.split(r",(?=[^,]*=)", design))
        given = dict(map(_setting, settings))
        years = re.fullmatch(r"(\d+)[ -]years?( wind)?", wind)
        return DesignRule(
            tests=tuple(map(_test, re.split(r",| and ", tests))),
            wind=None if years else stated_wind(wind),
            return_period_years=_within(
                "return period", years[1], LEAST_RETURN_YEARS, MOST_RETURN_YEARS
            )
            if years
            else None,
            utilisation=_within(
                "utilisation", given["utilisation"], LEAST_UTILISATION, MOST_UTILISATION
            )
            if "utilisation" in given
            else None,
            group=given.get("design_group"),
        )
    except InputError as error:
        raise InputError(f'Design rule "{text}": ' + error.diagnostic) from None


def _test(text: str) -> Criterion:
    for fact, pattern in _TESTS.items():
        if found := re.fullmatch(pattern, text.strip(), re.IGNORECASE):
            return Criterion(fact, found[1], float(found[2]))
    raise InputError(
        f'"{text.strip()}" is no test. Compare "voltage" with a number of kV, or "built" with a '
        f"year, by one of {' '.join(_COMPARISONS)}."
    )


def _setting(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if name not in ("utilisation", "design_group") or not value:
        raise InputError(f'Only utilisation=SHARE and design_group=NAME may follow, not "{text}".')
    return name, value


def _within(what: str, text: str, least: float, most: float) -> float:
    if not (re.fullmatch(r"\d*\.?\d+", text) and least <= float(text) <= most):
        raise InputError(f"The {what} is {text}. Give a number from {least:g} to {most:,g}.")
    return float(text)
