"""The engine's estimates and fits, as the columns of a result."""

from typing import Any

import numpy as np

from gridward.app.export.numbers import significant
from gridward.engine.arrays import Floats, Ints
from gridward.engine.means import Mean
from gridward.engine.reliability import Estimate, Estimates, LifeFit
from gridward.engine.reliability.estimate import known
from gridward.schema.sql import Row


def with_interval(estimate: Estimate | Estimates, name: str, unit: str = "") -> Row:
    """
    >>> with_interval(Estimate(value=2, low=1, high=3, confidence=0.9), "mean", "_hours")
    {'mean_hours': 2, 'mean_low_hours': 1, 'mean_high_hours': 3}
    """
    ends = {"": estimate.value, "_low": estimate.low, "_high": estimate.high}
    return {f"{name}{end}{unit}": value for end, value in ends.items()}


def with_ends(name: str, value: float, ends: tuple[Any, Any] | None, unit: str = "") -> Row:
    """As `with_interval`, for a figure whose interval is a pair, if it has one."""
    low, high = ends or (None, None)
    return {f"{name}{unit}": value, f"{name}_low{unit}": low, f"{name}_high{unit}": high}


def with_error(name: str, unit: str, samples: Floats | None) -> Row:
    """The mean of the samples, and its standard error."""
    mean = None if samples is None else Mean.of(samples)
    return {
        f"{name}{unit}": mean and known(mean.value),
        f"{name}_error{unit}": mean and known(mean.error),
    }


def rate_columns(rate: Estimate | Estimates, name: str = "rate_per_year") -> Row:
    return {name: rate.value, "rate_low": rate.low, "rate_high": rate.high}


def parameters_text(fit: LifeFit) -> str:
    return ", ".join(
        f"{name} {significant(estimate.value, 4)}"
        for name, estimate in fit.parameters.items()
        if estimate.value is not None
    )


def spread_out(length: int, most: int) -> Ints:
    """Up to `most` evenly spaced indices, with the first and the last."""
    return np.unique(np.linspace(0, length - 1, min(length, most)).round().astype(np.int64))
