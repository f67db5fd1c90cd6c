"""The health score of parts and of assets, now and ahead, and the failures that it implies."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.health.findings import NEW_SCORE, NO_SOURCE, Counts, Findings, modifiers
from gridward.engine.health.lookups import Lookups

WORN_SCORE = 5.5
"""That of a part at its expected life, and the most that age alone gives."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Parts:
    """A row for each asset and a column for each part. Findings index them row by row."""

    age_years: Floats
    life_years: Floats
    """The normal life, divided by the factors of duty and location."""
    highest_score: Floats
    """0 where the asset has no such part."""
    most_factors: Counts
    """With a last axis of three, as `modifiers` takes it."""
    k_per_year: Floats
    """K of the failure curve as a fraction, times the part's km or number."""
    final_share: Floats
    """Of the part's failures, those that end the asset's life."""
    fails_apart: Bools
    """By asset: true if its parts' failures add up, false if it fails as its worst part does."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Scores:
    """A row for each asset and a column for each part, as in `Parts`.

    The methods take the years ahead: a number gives a value for each asset, and a list a row.
    """

    lookups: Lookups
    age_years: Floats
    life_years: Floats
    by_age: Floats
    """The score that age, site and duty alone give."""
    factor: Floats
    cap: Floats
    collar: Floats
    now: Floats
    """0 where the asset has no such part."""
    driver: Ints
    """The source of the finding that raises the score most, or -1 if none does."""
    growth_per_year: Floats
    """Of the score's logarithm."""
    waits_years: Floats
    """Until then the score stands still: that of a part which is yet to be put in."""
    highest_score: Floats
    k_per_year: Floats
    final_share: Floats
    fails_apart: Bools

    def parts_at(self, years: float) -> Floats:
        exponent = self.growth_per_year * np.maximum(years - self.waits_years, 0)
        # Any score is at its highest long before this, and the exponential stays finite.
        return np.asarray(np.minimum(self.now * np.exp(exponent.clip(max=10)), self.highest_score))

    def score_at(self, years: ArrayLike) -> Floats:
        return self._by_year(lambda year: self.parts_at(year).max(axis=1), years)

    def failures_per_year_at(self, years: ArrayLike) -> Floats:
        return self._by_year(lambda year: self._rate(year, self.k_per_year), years)

    def final_failures_per_year_at(self, years: ArrayLike) -> Floats:
        k_per_year = self.k_per_year * self.final_share
        return self._by_year(lambda year: self._rate(year, k_per_year), years)

    def take(self, assets: Bools | Ints) -> Self:
        return replace(self, **{name: values[assets] for name, values in self._arrays().items()})

    def with_parts_of(self, other: "Scores", parts: Bools) -> Self:
        """With those parts, a mask of the same shape, taken from other scores of these assets."""
        own = {name: values for name, values in self._arrays().items() if values.ndim == 2}
        differing = [name for name in own if getattr(other, name) is not own[name]]
        mixed: dict[str, Any] = {n: np.where(parts, getattr(other, n), own[n]) for n in differing}
        return replace(self, **mixed)

    def renewed(self, life_years: Floats, *, in_years: float = 0) -> Self:
        """With every part new after that time, and of these expected lives."""
        zeros, now = np.zeros_like(self.now), np.minimum(NEW_SCORE, self.highest_score)
        reduction = self.lookups.interpolated("ageing_reduction", now)
        return replace(
            self,
            age_years=zeros,
            life_years=life_years,
            by_age=now,
            factor=zeros + 1,
            cap=self.highest_score,
            collar=now,
            now=now,
            driver=np.full_like(self.driver, NO_SOURCE),
            growth_per_year=ageing_rate(life_years) / reduction,
            waits_years=zeros + in_years,
        )

    def _arrays(self) -> dict[str, Any]:
        return {name: values for name, values in vars(self).items() if name != "lookups"}

    def _rate(self, year: float, k_per_year: Floats) -> Floats:
        rates = k_per_year * failure_curve(self.lookups, self.parts_at(year))
        return np.asarray(np.where(self.fails_apart, rates.sum(axis=1), rates.max(axis=1)))

    def _by_year(self, of_year: Callable[[float], Floats], years: ArrayLike) -> Floats:
        years = np.asarray(years, dtype=float)
        found = np.empty((len(self.now), years.size))
        for column, year in enumerate(years.flat):
            found[:, column] = of_year(float(year))
        return found.reshape(len(self.now), *years.shape)


def ageing_rate(life_years: ArrayLike) -> Floats:
    """CNAIM's b1, at which a new part's score grows to 5.5 within its life."""
    return np.asarray(np.log(WORN_SCORE / NEW_SCORE) / np.asarray(life_years, dtype=float))


def failure_curve(lookups: Lookups, scores: ArrayLike) -> Floats:
    """Failures a year, for a K of 1."""
    x = lookups.constant("curve_slope") * np.maximum(scores, lookups.constant("curve_floor"))
    return np.asarray(1 + x * (1 + x * (1 / 2 + x / 6)))


def health_scores(parts: Parts, findings: Findings, lookups: Lookups) -> Scores:
    """Each part's score from its age, modified by what was found."""
    age, shape = parts.age_years, parts.age_years.shape
    most = parts.most_factors.reshape(-1, 3)
    found = modifiers(findings, most, divider=lookups.constant("factor_divider"))
    factor, cap, collar = (each.reshape(shape) for each in (found.factor, found.cap, found.collar))

    normal_rate = ageing_rate(parts.life_years)
    # Exactly 5.5 from the end of the life on, since a band starts there.
    spent = np.minimum(age / parts.life_years, 1)
    by_age = NEW_SCORE * (WORN_SCORE / NEW_SCORE) ** spent
    modified = np.minimum(by_age * factor, cap)
    now = np.minimum(np.maximum(modified, collar), parts.highest_score)

    has_aged = (age > 0) & (now > NEW_SCORE)
    so_far = np.log(np.maximum(now, NEW_SCORE) / NEW_SCORE) / np.where(has_aged, age, 1)
    rate = np.where(has_aged, np.minimum(so_far, 2 * normal_rate), normal_rate)
    sources = found.collar_source.reshape(shape), found.factor_source.reshape(shape)
    return Scores(
        lookups=lookups,
        age_years=age,
        life_years=parts.life_years,
        by_age=np.minimum(by_age, parts.highest_score),
        factor=factor,
        cap=cap,
        collar=collar,
        now=now,
        driver=np.select([collar > modified, modified > by_age], sources, NO_SOURCE),
        growth_per_year=rate / lookups.interpolated("ageing_reduction", now),
        waits_years=np.broadcast_to(0.0, shape),
        highest_score=parts.highest_score,
        k_per_year=parts.k_per_year,
        final_share=parts.final_share,
        fails_apart=parts.fails_apart,
    )
