"""The modelled failure rates against a log: their scale, and whether worse scores failed more.

Both rest on *spells*: stretches of one asset's service, each with a score that was known when it
began. Exposure and failures are thus sorted by the same knowledge, which no failure can have moved.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import optimize, special

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.reliability import checks

FEWEST_FAILURES = 5
"""A class with fewer keeps the tables' rate: its log may simply not cover it."""
PRIOR_FAILURES = 0.5
"""The shape of the least informative gamma prior that has the tables' rate as its mean."""

_SCORE_STEP = 0.01
_FLAT = 1e-9
_STEEPEST = 5.0  # a factor of 148 for one point of score

Finding = Literal["more", "less", "unclear", "untested"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Scales:
    """For each class, the factor on its modelled rates, which has a gamma distribution."""

    failures: Floats
    modelled_failures: Floats
    is_scaled: Bools
    factor: Floats
    shape: Floats
    """That of the prior where the class is not scaled."""

    def outside_share(self, outside_failures: Floats) -> Floats:
        """The part of the factor that is owed to these of the failures."""
        return np.asarray(outside_failures * self.is_scaled / self.shape, float)

    def interval(self, confidence: float) -> tuple[Floats, Floats]:
        """NaN where the class is not scaled."""
        tail = checks.tail_probability(confidence)
        unit = np.where(self.is_scaled, self.factor / self.shape, np.nan)
        low, high = (unit * special.gammaincinv(self.shape, p) for p in (tail, 1 - tail))
        return np.asarray(low, float), np.asarray(high, float)


def scales(
    *, failures: Floats, modelled_failures: Floats, prior_failures: float = PRIOR_FAILURES
) -> Scales:
    """
    >>> scales(failures=np.array([20.0, 2]), modelled_failures=np.array([9.75, 9.75])).factor
    array([2., 1.])
    """
    checks.positive(prior_failures=prior_failures)
    is_scaled = (failures >= FEWEST_FAILURES) & (modelled_failures > 0)
    shape = prior_failures + failures * is_scaled
    return Scales(
        failures=failures,
        modelled_failures=modelled_failures,
        is_scaled=is_scaled,
        factor=shape / (prior_failures + modelled_failures * is_scaled),
        shape=shape,
    )


@dataclass(frozen=True, kw_only=True)
class ScoreEffect:
    """How many times as often an asset failed as a peer whose score was one point better."""

    finding: Finding
    failures: int
    """Those that tell: among peers whose scores differed."""
    ratio: float | None = None
    """None if the failures all fell on the worst of their peers, or all on the best."""
    low: float | None = None
    high: float | None = None
    p_value: float | None = None
    """Two-sided, against a ratio of 1."""


def score_effect(
    *,
    asset: Ints,
    peers: Ints,
    score: Floats,
    exposure: Floats,
    failures: Floats,
    confidence: float = 0.95,
) -> ScoreEffect:
    """Poisson regression of the spells' failures on their scores, with a rate for each of `peers`.

    The interval is the likelihood ratio's, widened as far as some assets fail again and again
    whatever their score. `exposure` must be positive, and need only be in proportion within peers.
    """
    tail = checks.tail_probability(confidence)
    steps = np.rint(score / _SCORE_STEP).astype(np.int64)
    telling = _telling(peers, steps, failures)
    count = int(failures[telling].sum())
    if count < FEWEST_FAILURES:
        return ScoreEffect(finding="untested", failures=count)
    fit = _Likelihood(peers[telling], steps[telling], exposure[telling], failures[telling])
    if fit.slope(_STEEPEST) > -_FLAT:
        best = _STEEPEST
    elif fit.slope(-_STEEPEST) < _FLAT:
        best = -_STEEPEST
    else:
        best = optimize.brentq(fit.slope, -_STEEPEST, _STEEPEST, xtol=1e-10)
    is_finite = abs(best) < _STEEPEST
    peak = fit.log(best)
    dispersion, freedom = fit.dispersion(best if is_finite else 0, asset[telling])

    def deviance(effect: float) -> float:
        return max(2 * (peak - fit.log(effect)) / dispersion, 0)

    def end(limit: float) -> float | None:
        critical = special.stdtrit(freedom, tail) ** 2
        if deviance(limit) <= critical:
            return None
        return float(np.exp(optimize.brentq(lambda x: deviance(x) - critical, best, limit)))

    p_value = float(2 * special.stdtr(freedom, -np.sqrt(deviance(0))))
    return ScoreEffect(
        finding="unclear" if p_value >= 2 * tail else "more" if best > 0 else "less",
        failures=count,
        ratio=float(np.exp(best)) if is_finite else None,
        low=end(-_STEEPEST),
        high=end(_STEEPEST),
        p_value=p_value,
    )


def expected_if_alike(*, peers: Ints, exposure: Floats, failures: Floats) -> Floats:
    """Each spell's share of its peers' failures, were the score to make no difference."""
    share = exposure / np.bincount(peers, exposure)[peers]
    return np.asarray(share * np.bincount(peers, failures)[peers], float)


def _telling(peers: Ints, steps: Ints, failures: Floats) -> Bools:
    """The spells of peers among whom some failed, and not all had one score."""
    total = np.bincount(peers, failures)
    any_score = np.zeros(len(total), np.int64)
    any_score[peers] = steps
    differs = np.bincount(peers, steps != any_score[peers]) > 0
    return np.asarray(((total > 0) & differs)[peers])


class _Likelihood:
    """Given each group's failures. Spells of one group and score are summed, for speed."""

    def __init__(self, peers: Ints, steps: Ints, exposure: Floats, failures: Floats) -> None:
        width = steps.max() + 1
        cells, self._cell = np.unique(peers * width + steps, return_inverse=True)
        self._group = np.unique(cells // width, return_inverse=True)[1]
        self._score = cells % width * _SCORE_STEP
        self._exposure = np.bincount(self._cell, exposure)
        self._failures = np.bincount(self._cell, failures)
        self._totals = np.bincount(self._group, self._failures)[self._group]
        self._of_spells = exposure, failures

    def _shares(self, effect: float) -> Floats:
        weight = self._exposure * np.exp(effect * self._score)
        return np.asarray(weight / np.bincount(self._group, weight)[self._group], float)

    def log(self, effect: float) -> float:
        return float(self._failures @ np.log(self._shares(effect)))

    def slope(self, effect: float) -> float:
        return float((self._failures - self._totals * self._shares(effect)) @ self._score)

    def dispersion(self, effect: float, asset: Ints) -> tuple[float, float]:
        """The slope's variance between assets over Poisson's, and never below 1.

        With it go its degrees of freedom, by Satterthwaite's rule: few where a few assets make it.
        """
        shares, (exposure, failures) = self._shares(effect), self._of_spells
        centred = self._score - np.bincount(self._group, shares * self._score)[self._group]
        expected = self._totals * shares
        residual = failures - exposure * (expected / self._exposure)[self._cell]
        squares = np.bincount(asset, residual * centred[self._cell]) ** 2
        if (ratio := float(squares.sum() / (expected @ centred**2))) <= 1:
            return 1, np.inf
        return ratio, float(2 * squares.sum() ** 2 / (squares @ squares))
