"""Wind-outage curves for many lines, each shrunk towards its class.

A class shares the exponent. Each line's calm rate and wind rate are gamma distributed about the
class's, which have a part by terminal and a part by length. Which trips were the wind's is not
known, so they are shared out by the curve and the curve is fitted again, until it settles (EM).
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import gammainc, gammaincinv, gammaln, roots_hermitenorm, softmax

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.evidence.history import WindHistory
from gridward.engine.evidence.outage_curve import (
    EXPONENTS,
    REFERENCE_SPEED_MS,
    Finding,
    OutageCurve,
    fit_outage_curve,
)
from gridward.engine.evidence.scatter import factor_variance
from gridward.engine.evidence.trip_history import SPEEDS_MS, WEEKS_PER_YEAR, TripLine

ALL_LINES = "all lines"
FEWEST_CLASS_LINES, FEWEST_CLASS_TRIPS = 3, 30

_RATIOS = SPEEDS_MS / REFERENCE_SPEED_MS
_SPREADS = np.linspace(0.1, 1.5, 15)[:, None, None]
"""Of the lines' rates about their class's, as a coefficient of variation."""
_TERMINAL_SHARES = np.linspace(0, 1, 6)[:, None]
_REWEIGHTINGS, _STEPS = 3, 20
_TELLING_TRIPS = 1e-3
"""A week in which the wind is expected to bring fewer says nothing of the storm factor."""
_STRATA, _ERROR_NODES = 32, 9
_TABULATED = np.geomspace(1e-6, 1e9, 300)


@dataclass(frozen=True, kw_only=True)
class TripCurve:
    """Rates are per hour in service."""

    finding: Finding
    """Unless it is "fitted", the calm rate is the plain rate, and the wind adds nothing."""
    pool: str
    plain_per_hour: float
    calm_per_hour: float
    wind_per_hour: float = 0.0
    exponent: float = 1.0
    wind_variance: float = 0.0
    """Of the wind rate, over its square."""
    storm_variance: float = 0.0
    strongest_ms: float

    def chance(self, hours: Floats | float, power_hours: Floats, wind_sd: float = 0.0) -> Floats:
        """Of at least one trip. `power_hours` is the integral of (speed / 15 m/s) ^ exponent.

        The wind rate, the storm factor and the error in the wind's logarithm are each drawn once
        for the whole time, so the chance does not depend on how the time is cut up.
        """
        hazard = self.wind_per_hour * power_hours
        if self.wind_per_hour:
            nodes, weights = roots_hermitenorm(_ERROR_NODES if wind_sd else 1)
            factors = np.outer(np.exp(self.exponent * wind_sd * nodes), _strata(self.wind_variance))
            each, variance = _TABULATED[:, None, None] * factors, max(self.storm_variance, 1e-9)
            tripping = -np.expm1(-np.log1p(variance * each) / variance)
            mean = tripping.mean(axis=2) @ (weights / weights.sum())
            share = np.log(-np.log1p(-mean.clip(max=1 - 1e-15)) / _TABULATED)
            at = np.log(hazard.clip(min=_TABULATED[0]))
            hazard = hazard * np.exp(np.interp(at, np.log(_TABULATED), share))
        return np.asarray(-np.expm1(-self.calm_per_hour * hours - hazard))

    def plain_chance(self, hours: Floats | float) -> Floats:
        return np.asarray(-np.expm1(-self.plain_per_hour * hours))


def fit_trip_curves(
    lines: Sequence[TripLine], *, without_years: Collection[int] = ()
) -> list[TripCurve]:
    """One for each line. A class too small for a curve of its own goes with all lines."""
    classes, curves = np.array([line.line_class for line in lines]), dict[int, TripCurve]()
    for name in sorted(set(classes.tolist())):
        numbers = np.flatnonzero(classes == name).tolist()
        own = [lines[number] for number in numbers]
        if len(own) < len(lines) and sum(bool(e.history) for e in own) >= FEWEST_CLASS_LINES:
            weeks = _weeks_of(own, without_years)
            if weeks.trips.sum() >= FEWEST_CLASS_TRIPS:
                found = _fit(name, own, weeks)
                if found[0].finding == "fitted":
                    curves.update(zip(numbers, found, strict=True))
    if len(curves) < len(lines):
        name = lines[0].line_class if len(set(classes)) == 1 else ALL_LINES
        curves = dict(enumerate(_fit(name, lines, _weeks_of(lines, without_years)))) | curves
    return [curves[number] for number in range(len(lines))]


class _Weeks(NamedTuple):
    """A row for each week of each line."""

    line: Ints
    week: Ints
    hours: sparse.csr_array
    trips: sparse.csr_array

    def summed(self, by: Ints, count: int, weights: Floats | float = 1.0) -> tuple[Floats, Floats]:
        """The hours and the trips, by [group, speed]."""
        cells = by, np.arange(len(by))
        groups = sparse.csr_array((np.ones(len(by)) * weights, cells), shape=(count, len(by)))
        return (groups @ self.hours).toarray(), (groups @ self.trips).toarray()


class _Prior(NamedTuple):
    size: Floats
    """Each line's rate before its own history is seen, up to a common factor."""
    shape: float

    def updated(self, trips: Floats, exposure: Floats) -> tuple[Floats, Floats]:
        """Each line's mean rate, and its variance over its square."""
        rate, information = _class_rate(trips, exposure * self.size, self.shape)
        prior, shape = rate * self.size, self.shape + trips
        of_class = (self.shape / shape) ** 2 / information
        return shape / (self.shape / prior + exposure), 1 / shape + of_class


def _weeks_of(lines: Sequence[TripLine], without_years: Collection[int]) -> _Weeks:
    known = {number: line.history for number, line in enumerate(lines) if line.history}
    if not known:
        raise InputError("No line has a history of outages and wind.")
    line = np.repeat(list(known), [len(each.week) for each in known.values()])
    week = np.concatenate([each.week for each in known.values()])
    kept = np.flatnonzero(~np.isin(1970 + week // WEEKS_PER_YEAR, list(without_years)))
    hours = sparse.vstack([each.hours for each in known.values()], format="csr")[kept]
    trips = sparse.vstack([each.trips for each in known.values()], format="csr")[kept]
    shape = len(kept), hours.indices.max(initial=0) + 1  # up to the strongest wind
    cut = (sparse.csr_array((t.data, t.indices, t.indptr), shape=shape) for t in (hours, trips))
    return _Weeks(line[kept], week[kept], *cut)


def _fit(pool: str, lines: Sequence[TripLine], weeks: _Weeks) -> list[TripCurve]:
    hours, trips = weeks.summed(weeks.line, len(lines))
    length = _relative_lengths(lines, hours.sum(axis=1) > 0)
    totals = trips.sum(axis=1), hours.sum(axis=1)
    plain, _ = _prior(*totals, length).updated(*totals)
    pooled = fit_outage_curve(_as_one_line(weeks))
    strongest_ms = float(SPEEDS_MS[hours.shape[1] - 1])
    curves = [
        TripCurve(
            finding=pooled.finding,
            pool=pool,
            plain_per_hour=rate,
            calm_per_hour=rate,
            strongest_ms=strongest_ms,
        )
        for rate in plain.tolist()
    ]
    return _with_wind(curves, pooled.curve, weeks, length) if pooled.curve else curves


def _with_wind(
    curves: list[TripCurve], pooled: OutageCurve, weeks: _Weeks, length: Floats
) -> list[TripCurve]:
    ratio, in_service = _RATIOS[: weeks.hours.shape[1]], weeks.hours.sum(axis=1)
    log_ratio, seen = np.log(ratio.clip(min=1e-3)), weeks.trips.sum(axis=1)
    # EM could never leave a calm rate of 0.
    least = 0.05 * seen.sum() / in_service.sum()
    calm = np.full(len(curves), max(pooled.calm_per_hour.value or 0, least))
    wind = np.full(len(curves), pooled.wind_per_hour.value or 0)
    exponent, variance, weights = pooled.exponent.value or 1.0, 0.0, np.ones(len(seen))
    for _ in range(_REWEIGHTINGS):
        hours, trips = weeks.summed(weeks.line, len(curves), weights)
        for step in range(_STEPS):
            power = ratio**exponent
            by_wind = trips / (1 + calm[:, None] / np.outer(wind, power).clip(min=1e-200))
            of_calm = (trips - by_wind).sum(axis=1), hours.sum(axis=1)
            of_wind = by_wind.sum(axis=1), hours @ power
            if step % (_STEPS // 2) == 0:
                calm_prior, wind_prior = _prior(*of_calm, length), _prior(*of_wind, length)
            expected = wind_prior.updated(*of_wind)[0] @ hours * power
            exponent = _next_exponent(exponent, by_wind.sum(axis=0), expected, log_ratio)
            calm, _ = calm_prior.updated(*of_calm)
            wind, wind_variance = wind_prior.updated(of_wind[0], hours @ ratio**exponent)
        windy = wind[weeks.line] * (weeks.hours @ ratio**exponent)
        whole, tells = windy + calm[weeks.line] * in_service, windy > _TELLING_TRIPS
        variance = factor_variance(whole[tells], windy[tells], seen[tells])
        weights = 1 / (1 + variance * windy**2 / whole)
    return [
        replace(
            curve,
            calm_per_hour=float(calm[number]),
            wind_per_hour=float(wind[number]),
            wind_variance=float(wind_variance[number]),
            exponent=exponent,
            storm_variance=variance,
        )
        for number, curve in enumerate(curves)
    ]


def _next_exponent(exponent: float, seen: Floats, expected: Floats, log_ratio: Floats) -> float:
    """Newton's step, from the wind's trips by speed. It compares lines with themselves."""
    mean = np.average(log_ratio, weights=expected)
    variance = max(np.average((log_ratio - mean) ** 2, weights=expected), 1e-9)
    step = (np.average(log_ratio, weights=seen) - mean) / variance
    return float(np.clip(exponent + np.clip(step, -1, 1), *EXPONENTS))


def _as_one_line(weeks: _Weeks) -> WindHistory:
    """Lines that trip in one storm fall in one week, and so count as the one event they are."""
    calendar, row = np.unique(weeks.week, return_inverse=True)
    hours, trips = weeks.summed(row, len(calendar))
    week, speed = np.nonzero(hours)
    met, level = np.unique(speed, return_inverse=True)
    reading = np.repeat(np.arange(len(week)), trips[week, speed].round().astype(np.int64))
    none = np.zeros(len(reading), bool)
    return WindHistory(
        speed_ms=SPEEDS_MS[met],
        level=level,
        week=week,
        since=np.full(len(week), np.nan),
        hours=hours[week, speed],
        outage_reading=reading,
        counted=~none,
        outside_period=none,
        while_out=none,
        without_reading=none,
        hours_in_service=float(hours.sum()),
    )


def _relative_lengths(lines: Sequence[TripLine], has_history: Bools) -> Floats:
    """Over the mean of those with a history, which a line of unknown length is given."""
    km = np.array([line.length_km or np.nan for line in lines])
    known = km[has_history & ~np.isnan(km)]
    return np.nan_to_num(km / known.mean(), nan=1.0) if len(known) else np.ones(len(km))


def _prior(trips: Floats, exposure: Floats, length: Floats) -> _Prior:
    """The spread and the terminals' share are posterior means, so few lines leave them wide."""
    shape = _SPREADS**-2
    sized = exposure * (_TERMINAL_SHARES + (1 - _TERMINAL_SHARES) * length)
    rate, information = _class_rate(trips, sized, shape)
    odds = (rate * sized / shape).clip(min=1e-300)
    each = gammaln(shape + trips) - gammaln(shape) + trips * np.log(odds)
    each -= (shape + trips) * np.log1p(odds)
    belief = softmax(each.sum(axis=2, keepdims=True) - np.log(information) / 2)
    share = float((belief * _TERMINAL_SHARES).sum())
    return _Prior(share + (1 - share) * length, 1 / float((belief * _SPREADS**2).sum()))


def _class_rate(trips: Floats, exposure: Floats, shape: Floats | float) -> tuple[Floats, Floats]:
    """By negative binomial likelihood over the last axis, with the information on its logarithm."""
    weight = np.ones(1)
    for _ in range(4):
        seen = (weight * trips).sum(axis=-1, keepdims=True).clip(min=1e-9)
        # With no trip at all, half a one keeps the rate above 0.
        rate = (seen + 0.5 * (not trips.any())) / (weight * exposure).sum(axis=-1, keepdims=True)
        weight = 1 / (1 + rate * exposure / shape)
    return rate, (weight * rate * exposure).sum(axis=-1, keepdims=True)


def _strata(variance: float) -> Floats:
    """The means of equally likely parts of a gamma distribution whose mean is 1."""
    shape = 1 / max(variance, 1e-6)
    edges = gammaincinv(shape, np.linspace(0, 1, _STRATA + 1))
    return np.asarray(_STRATA * np.diff(gammainc(shape + 1, edges)))
