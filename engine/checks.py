"""Checks on the numbers and choices that callers pass in."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral

from gridward.engine.errors import InputError


def require_finite(name: str, value: float) -> None:
    if not math.isfinite(value):
        raise InputError(f"{name} is {value}. Give a finite number.")


def require_positive(name: str, value: float) -> None:
    if not (math.isfinite(value) and value > 0):
        raise InputError(f"{name} is {value}. Give a number above 0.")


def require_not_negative(name: str, value: float) -> None:
    if not (math.isfinite(value) and value >= 0):
        raise InputError(f"{name} is {value}. Give a number of 0 or more.")


def require_fraction(name: str, value: float) -> None:
    if not 0 < value < 1:
        raise InputError(f"{name} is {value}. Give a fraction between 0 and 1, as in 0.05 for 5%.")


def require_between(name: str, value: float, lowest: float, highest: float) -> None:
    if not lowest <= value <= highest:
        raise InputError(f"{name} is {value}. Give a number from {lowest:g} to {highest:g}.")


def require_whole(name: str, value: object, *, least: int, most: float = math.inf) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} is {value}. Give a whole number of {least} or more.")
    require_at_most(name, int(value), most)


def require_at_most(name: str, value: float, most: float) -> None:
    if value > most:
        raise InputError(f"{name} is {value:,}. Give at most {most:,}.")


def require_product(sizes: Mapping[str, int], *, most: int) -> None:
    """For sizes that are each within their limit, but together make a run without end."""
    if (product := math.prod(sizes.values())) > most:
        factors = " × ".join(f"{size:,} {name}" for name, size in sizes.items())
        raise InputError(f"{factors} make {product:,}, and the limit is {most:,}. Lower one.")


def require_choice(name: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(f'{name} is "{value}". Choose one of: {", ".join(choices)}.')


def require_weights(weights: Iterable[float], members: int) -> None:
    given = list(weights)
    if len(given) != members or min(given) <= 0 or not math.isclose(sum(given), 1):
        raise InputError(f"Give each of the {members} members a weight above 0, adding up to 1.")
