"""Daily chances of a trip, judged on years that their curves never saw."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import betaincinv

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.evidence.outage_curve import FEWEST_OUTAGES, REFERENCE_SPEED_MS
from gridward.engine.evidence.trip_curves import fit_trip_curves
from gridward.engine.evidence.trip_history import SPEEDS_MS, WEEKS_PER_YEAR, TripLine
from gridward.engine.workers import Progress

MOST_FOLDS = 5

_FEWEST_WEEKS = 13
"""Less of a year is no history to forecast another from. It is fitted on, and never judged."""
_BAND_EDGES = np.array([0, 0.003, 0.01, 0.03, 0.1, 0.3, 0.6])
_TAIL, _RESAMPLES = 0.025, 1000
_SUREST = 1e-9


class Comparison(NamedTuple):
    """A mean loss beside the plain rate's. The skill is 1 less their ratio."""

    loss: float
    plain_loss: float
    skill: float
    skill_low: float
    skill_high: float


class Band(NamedTuple):
    """A point of the reliability diagram."""

    from_probability: float
    line_days: int
    days_with_trip: int
    forecast_probability: float
    observed_share: float
    observed_share_low: float
    observed_share_high: float


@dataclass(frozen=True, eq=False)
class LeftOutDays:
    """A value for each day of each line. Intervals are of 95%, from the scatter between weeks,
    since lines share their storms."""

    line: Ints
    week: Ints
    is_windy: Bools
    has_tripped: Bools
    chance: Floats
    plain_chance: Floats

    def __getitem__(self, which: Bools) -> "LeftOutDays":
        return LeftOutDays(*(column[which] for column in vars(self).values()))

    @property
    def can_be_judged(self) -> bool:
        return len(np.unique(self.week[self.has_tripped])) >= FEWEST_OUTAGES

    def brier(self) -> Comparison:
        return self._compared(*self._squared_errors())

    def log_loss(self) -> Comparison:
        given = (np.where(self.has_tripped, p, 1 - p) for p in (self.chance, self.plain_chance))
        return self._compared(*(-np.log(each.clip(min=_SUREST)) for each in given))

    def brier_skill_by_line(self, lines: int) -> Floats:
        """NaN for a line with too few trips to tell."""
        own, plain = (np.bincount(self.line, each, lines) for each in self._squared_errors())
        tells = np.bincount(self.line, self.has_tripped, lines) >= FEWEST_OUTAGES
        return np.asarray(1 - own / np.where(tells, plain, np.nan))

    def reliability(self) -> list[Band]:
        band = np.searchsorted(_BAND_EDGES, self.chance, side="right") - 1
        return [self[band == each]._band(_BAND_EDGES[each]) for each in np.unique(band)]

    def _squared_errors(self) -> Iterator[Floats]:
        return ((p - self.has_tripped) ** 2 for p in (self.chance, self.plain_chance))

    def _weekly(self, values: Floats) -> Floats:
        week = self.week - self.week.min()
        return np.bincount(week, values)[np.bincount(week) > 0].astype(float)

    def _compared(self, own: Floats, plain: Floats) -> Comparison:
        """Weeks are resampled. A standard error would take one storm well forecast for doubt."""
        weekly, of_plain = self._weekly(own), self._weekly(plain)
        drawn = np.random.default_rng(0).integers(len(weekly), size=(_RESAMPLES, len(weekly)))
        skills = 1 - weekly[drawn].sum(axis=1) / of_plain[drawn].sum(axis=1)
        ends = np.quantile(skills, [_TAIL, 1 - _TAIL])
        return Comparison(own.mean(), plain.mean(), 1 - weekly.sum() / of_plain.sum(), *ends)

    def _band(self, from_probability: float) -> Band:
        """Clopper and Pearson's bounds, on as many independent days as these are worth."""
        days, trips = len(self.chance), int(self.has_tripped.sum())
        share = trips / days
        scatter = float(np.sum(self._weekly(self.has_tripped.astype(float) - share) ** 2))
        dispersion = max(scatter / (trips * (1 - share)), 1.0) if 0 < trips < days else 1.0
        hit, spared = trips / dispersion, (days - trips) / dispersion
        low = float(betaincinv(hit, spared + 1, _TAIL)) if hit else 0.0
        high = float(betaincinv(hit + 1, spared, 1 - _TAIL)) if spared else 1.0
        return Band(from_probability, days, trips, self.chance.mean(), share, low, high)


def finding_of(*scores: Comparison) -> Literal["better", "not clearly better", "no better"]:
    if all(score.skill_low > 0 for score in scores):
        return "better"
    return "not clearly better" if any(score.skill > 0 for score in scores) else "no better"


def left_out_days(
    lines: Sequence[TripLine], *, progress: Progress | None = None
) -> LeftOutDays | None:
    """Each year is left out in turn; of over five, every fifth together. None with under two."""
    known = {number: line.history for number, line in enumerate(lines) if line.history}
    weeks = np.unique(np.concatenate([each.week for each in known.values()] or [np.zeros(0, int)]))
    met, counts = np.unique(weeks // WEEKS_PER_YEAR, return_counts=True)
    years = met[counts >= _FEWEST_WEEKS].tolist()
    if len(years) < 2:
        return None
    folds, parts = min(len(years), MOST_FOLDS), []
    for fold in range(folds):
        left_out = years[fold::folds]
        curves = fit_trip_curves(lines, without_years=[1970 + year for year in left_out])
        for number, history in known.items():
            station, curve = history.station, curves[number]
            days = history.is_judged & np.isin(station.week // WEEKS_PER_YEAR, left_out)
            hours = station.hours.sum(axis=1)[days]
            power = station.hours @ (SPEEDS_MS / REFERENCE_SPEED_MS) ** curve.exponent
            facts = station.week[days], station.is_windy[days], history.has_tripped[days]
            chances = curve.chance(hours, power[days]), curve.plain_chance(hours)
            parts.append((np.full(len(hours), number, np.int32), *facts, *chances))
        if progress:
            progress((fold + 1) / folds)
    return LeftOutDays(*map(np.concatenate, zip(*parts, strict=True)))
