"""The best strength of each tower of a line, found on the loads' own distributions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.design.distributions import (
    LEAST_RISK,
    reliability_index,
    risk_of_index,
    tail_fit,
)
from gridward.engine.design.limits import Limit, tower_risk
from gridward.engine.design.numbers import floats
from gridward.engine.design.optimum import Economics, optimal_indices
from gridward.engine.design.risk import any_of, at_least_once, failure_risk, rate_per_year

_STEP = 0.02
_LOG_RATIOS = np.arange(-4, 4 + _STEP / 2, _STEP)
_HIGHEST_RISK = float(risk_of_index(1))
"""A tower that all but falls every year is no design, though it costs nothing to build."""
_TOWERS_AT_ONCE = 128


@dataclass(frozen=True, kw_only=True, eq=False)
class Optimum:
    """A value for each tower. Money is a year's, over the cost of the tower as it is."""

    exists: Bools
    """Where false, a failure is too cheap for strength to pay, and the tower is left as it is."""
    strength_ratio: Floats
    risk: Floats
    present_risk: Floats
    present_loss: Floats
    avoided_loss: Floats
    saving: Floats
    """That, less the charge for the added strength. Both are 0 if none should be added."""


def best_strengths(limits: Sequence[Limit], economics: Economics) -> Optimum:
    """Each tower is taken by itself, and is made stronger or weaker in all its states alike."""
    log_ratio, exists = _search(limits, economics, [_RateTable(limit) for limit in limits])
    ratio = np.exp(log_ratio)
    present, risk = tower_risk(limits), tower_risk([limit.stronger(ratio) for limit in limits])
    charge, loss = economics.yearly_costs(strength_ratio=1, risk=present)
    new_charge, new_loss = economics.yearly_costs(strength_ratio=ratio, risk=risk)
    return Optimum(
        exists=exists,
        strength_ratio=ratio,
        risk=risk,
        present_risk=present,
        present_loss=loss,
        avoided_loss=np.where(ratio > 1, loss - new_loss, 0),
        saving=np.where(ratio > 1, np.maximum(charge + loss - new_charge - new_loss, 0), 0),
    )


def best_beta_in_group(limits: Sequence[Limit], economics: Economics, *, size: int) -> float | None:
    """For one tower among `size` like it, when a storm that fells several is paid for once."""
    rates = np.zeros(len(_LOG_RATIOS))
    for limit in limits:
        count = 1 if limit.is_local else size
        weakest = limit.of([0] * count).weakest(count)
        scaled = replace(weakest, levels=np.exp(_LOG_RATIOS)[:, None] * weakest.levels)
        rates += rate_per_year(at_least_once(scaled.risk(limit.load), times=1 / count))
    alone = sum(_RateTable(limit).at(slice(None)) for limit in limits)
    log_ratio, exists = _lowest(economics, rates[:, None], allowed=floats(alone) < _HIGHEST_RISK)
    risk = tower_risk([limit.stronger(np.exp(log_ratio)) for limit in limits])
    return float(reliability_index(risk[0])) if exists[0] else None


def best_beta_by_formula(limits: Sequence[Limit], economics: Economics) -> float | None:
    """For one tower, by the source's equation on lognormal fits to the loads' tails."""
    fits = [tail_fit(limit.load) for limit in limits]
    spread = np.hypot([fit.dispersion for fit in fits], [limit.dispersion[0] for limit in limits])
    margin = np.log([limit.median[0] / fit.median for limit, fit in zip(limits, fits, strict=True)])
    indices = optimal_indices(
        economics, present_beta=(margin / spread).tolist(), dispersion=spread.tolist()
    )
    return None if indices is None else float(reliability_index(any_of(risk_of_index(indices))))


class _RateTable:
    """Failures a year against strength, worked out once for each distinct dispersion."""

    def __init__(self, limit: Limit) -> None:
        self._logs = np.log(limit.median)
        self._first = self._logs.min() + _LOG_RATIOS[0]
        count = len(_LOG_RATIOS) + int(np.ptp(self._logs) / _STEP) + 3
        medians = np.exp(self._first + _STEP * np.arange(-1, count))
        dispersions, self._row = np.unique(limit.dispersion, return_inverse=True)
        risks = [failure_risk(limit.load, median=medians, dispersion=d) for d in dispersions]
        self._table = np.log(np.maximum(rate_per_year(risks), LEAST_RISK))

    def at(self, towers: slice) -> Floats:
        """A row for each strength ratio and a column for each tower."""
        start, share = np.divmod((self._logs[towers] - self._logs.min()) / _STEP, 1)
        index, row = np.arange(len(_LOG_RATIOS))[:, None] + start.astype(int), self._row[towers]
        before, here, after = (self._table[row, index + offset] for offset in range(3))
        bend = share * (share - 1) / 2 * (after - 2 * here + before)
        return floats(np.exp(here + share * (after - here) + np.clip(bend, -1, 1)))


def _search(
    limits: Sequence[Limit], economics: Economics, tables: Sequence[_RateTable]
) -> tuple[Floats, Bools]:
    count = len(limits[0].median)
    fixed, rebuilding = (
        np.broadcast_to(loss, count) for loss in (economics.fixed_loss, economics.rebuilding_loss)
    )
    found = []
    for first in range(0, count, _TOWERS_AT_ONCE):
        some = slice(first, first + _TOWERS_AT_ONCE)
        rates = floats(sum(table.at(some) for table in tables))
        own = replace(economics, fixed_loss=fixed[some], rebuilding_loss=rebuilding[some])
        found.append(_lowest(own, rates, allowed=rates < _HIGHEST_RISK))
    return np.concatenate([each[0] for each in found]), np.concatenate([each[1] for each in found])


def _lowest(economics: Economics, rates: Floats, *, allowed: Bools) -> tuple[Floats, Bools]:
    """The cheapest point of each column, refined by a parabola, unless it lies at an edge."""
    charge, loss = economics.yearly_costs(
        strength_ratio=np.exp(_LOG_RATIOS)[:, None], risk=-np.expm1(-rates)
    )
    cost = charge + loss
    best, column = np.where(allowed, cost, np.inf).argmin(axis=0), np.arange(cost.shape[1])
    inner = best.clip(1, len(_LOG_RATIOS) - 2)
    exists = (best == inner) & allowed[inner - 1, column]
    before, here, after = (cost[inner + offset, column] for offset in (-1, 0, 1))
    shift = (before - after) / np.maximum(2 * (before - 2 * here + after), LEAST_RISK)
    return np.where(exists, _LOG_RATIOS[inner] + _STEP * shift, 0), exists
