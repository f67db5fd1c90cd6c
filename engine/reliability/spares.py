"""How many spares to hold, when each one that is used is ordered again at once."""

import math
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import signal, stats

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_not_negative, require_positive
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_SPARES

_LEFT_OUT = 1e-13


class Demand(NamedTuple):
    """Failures within a lead time, of units whose rates all err by one factor."""

    mean: float
    shape: float = math.inf
    """Of that factor's gamma distribution: about the number of failures that the rate rests on."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Stocks:
    """An entry for each stock, from 0 spares to one that always suffices."""

    chance_enough: Floats
    """That the failures of one lead time take no more."""
    units_waiting: Floats
    """For a spare, as a mean over time (expected backorders)."""
    holding_cost_per_year: Floats
    waiting_cost_per_year: Floats

    @property
    def cost_per_year(self) -> Floats:
        return self.holding_cost_per_year + self.waiting_cost_per_year

    @property
    def cheapest(self) -> int:
        """The smallest, of stocks that cost the same."""
        return int(self.cost_per_year.argmin())

    def for_service_level(self, level: float) -> int:
        require_fraction("The service level", level)
        return int(np.argmax(self.chance_enough >= level - _LEFT_OUT))


def failure_demand(*parts: Demand) -> Floats:
    """The chance of each count. It is Poisson's, or negative binomial if the rate is uncertain.

    >>> failure_demand(Demand(87 * 0.012 * 1.5)).cumsum()[:3].round(6).tolist()
    [0.208879, 0.535984, 0.792106]
    """
    return reduce(_added, map(_counts, parts), np.ones(1))


def storm_demand(*, counts: ArrayLike, years: ArrayLike, lead_time_years: float) -> Floats:
    """The same from simulated years: so many `years` lost each of the `counts`.

    >>> storm_demand(counts=[0, 2], years=[9, 1], lead_time_years=2).round(6).tolist()
    [0.81, 0.0, 0.18, 0.0, 0.01]
    """
    require_not_negative("The lead time", lead_time_years)
    lost = np.asarray(counts, dtype=np.int64)
    _require_few(lost.max() * math.ceil(lead_time_years))
    year = np.bincount(lost, np.asarray(years, dtype=np.float64)) / np.sum(years)
    whole, part = divmod(lead_time_years, 1)
    return reduce(_added, [year] * int(whole), _part_of(year, part) if part else np.ones(1))


def stocks(demand: Floats, *, holding_per_year: float, waiting_per_year: float) -> Stocks:
    """From the cost of holding one spare for a year, and of one unit's waiting that long."""
    require_not_negative("The cost of holding a spare", holding_per_year)
    require_not_negative("The cost of waiting for one", waiting_per_year)
    # Summed from the far end, so that small chances keep their digits.
    exceeded = np.append(demand[:0:-1].cumsum()[::-1], 0.0)
    waiting = exceeded[::-1].cumsum()[::-1]
    return Stocks(
        chance_enough=np.clip(1 - exceeded, 0, 1),
        units_waiting=waiting,
        holding_cost_per_year=holding_per_year * np.arange(len(demand), dtype=np.float64),
        waiting_cost_per_year=waiting_per_year * waiting,
    )


def _counts(part: Demand) -> Floats:
    require_not_negative("The number of failures in a lead time", part.mean)
    _require_few(part.mean)
    if part.mean < _LEFT_OUT:
        return np.ones(1)
    law: Any = stats.poisson(part.mean)
    if part.shape != math.inf:
        require_positive("The shape of the rate's uncertainty", part.shape)
        law = stats.nbinom(part.shape, part.shape / (part.shape + part.mean))
    _require_few(most := law.isf(_LEFT_OUT))
    return np.asarray(law.pmf(np.arange(most + 1)), dtype=np.float64)


def _part_of(year: Floats, part: float) -> Floats:
    """Storms come as a Poisson process, so a part of a year has that root of the year's law.

    Where too few years are free of loss to find the root, the part holds all of a year's loss or
    none, which errs to the high side.
    """
    transform = np.fft.rfft(year, size := 16 * len(year))
    phase = np.unwrap(np.angle(transform))
    law, mean = part * year, part * float(year @ np.arange(len(year)))
    if year[0] > 0 and abs(phase[-1]) < 1:
        law = np.fft.irfft(abs(transform) ** part * np.exp(1j * part * phase), size)[: len(year)]
        exceeded = 1 - law.cumsum()
    else:
        exceeded = part - law.cumsum()
    # Sampling leaves small chances below 0. They are evened out, and the mean is kept.
    exceeded = np.minimum.accumulate(np.append(exceeded[:-1], 0).clip(min=0))
    exceeded = np.minimum(exceeded * (mean / exceeded.sum() if mean else 0), 1)
    return np.asarray(-np.diff(exceeded, prepend=1), dtype=np.float64)


def _added(first: Floats, second: Floats) -> Floats:
    return np.maximum(signal.convolve(first, second), 0.0)


def _require_few(count: float) -> None:
    if count > MOST_SPARES:
        raise InputError(
            f"One lead time could take {count:,.0f} spares, and the limit is {MOST_SPARES:,}. "
            "Check the rate and the lead time, which are in years."
        )
