"""Checks on the numbers that the estimators are given."""

import math

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError


def amounts(name: str, values: ArrayLike) -> Floats:
    """One number or a list of them as an array, each finite and not negative."""
    try:
        array = np.atleast_1d(np.asarray(values, dtype=np.float64))
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers only: {error}.") from error
    if array.ndim != 1:
        raise InputError(f"{name} must be one number or a flat list, not {array.ndim}-dimensional.")
    bad = np.flatnonzero(~np.isfinite(array) | (array < 0))
    if bad.size:
        raise InputError(
            f"{name} must be finite and not negative, but value {bad[0] + 1} is "
            f"{array[bad[0]]:g} ({bad.size} such in all). Correct or remove them."
        )
    return array


def counts(name: str, values: ArrayLike) -> Floats:
    array = amounts(name, values)
    bad = np.flatnonzero(array != np.round(array))
    if bad.size:
        raise InputError(
            f"{name} must be whole numbers, but value {bad[0] + 1} is {array[bad[0]]:g}. "
            "Give counts, not rates."
        )
    return array


def same_length(**columns: Floats) -> None:
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(f"The lists differ in length: {lengths}. Give one value a row in each.")


def fraction(name: str, value: float) -> None:
    if not 0 < value < 1:
        raise InputError(f"{name} must lie between 0 and 1 (0.95 for 95%), not {value:g}.")


def positive(**values: float) -> None:
    for name, value in values.items():
        if not (math.isfinite(value) and value > 0):
            raise InputError(f"{name} must be a number above zero, not {value:g}.")


def not_negative(**values: float) -> None:
    for name, value in values.items():
        if not (math.isfinite(value) and value >= 0):
            raise InputError(f"{name} must be zero or more, not {value:g}.")


def tail_probability(confidence: float) -> float:
    """What a two-sided interval leaves out at each end."""
    fraction("confidence", confidence)
    return (1 - confidence) / 2
