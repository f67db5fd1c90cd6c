"""Updating generic figures with a utility's own record."""

from dataclasses import dataclass

from scipy import optimize, special

from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.reliability.estimate import Estimate


@dataclass(frozen=True, kw_only=True)
class GammaRate:
    """Belief about a failure rate, worth `shape` failures in `exposure_years` unit-years.

    >>> prior = GammaRate(shape=2, exposure_years=100)
    >>> round(prior.updated(failures=7, exposure_years=250).mean_per_year, 5)
    0.02571
    """

    shape: float
    exposure_years: float

    def __post_init__(self) -> None:
        checks.positive(shape=self.shape, exposure_years=self.exposure_years)

    @classmethod
    def from_error_factor(cls, *, mean_per_year: float, error_factor: float) -> "GammaRate":
        """The prior with this mean whose 95th percentile is `error_factor` times its median."""
        checks.positive(mean_per_year=mean_per_year)
        if not 1.01 <= error_factor <= 1000:
            raise InputError(
                f"error_factor must lie between 1.01 and 1000, not {error_factor:g}. "
                "Generic data usually state 3 to 10."
            )

        def excess(shape: float) -> float:
            upper, median = special.gammaincinv(shape, [0.95, 0.5])
            return float(upper / median - error_factor)

        shape = float(optimize.brentq(excess, 0.05, 1e6))
        return cls(shape=shape, exposure_years=shape / mean_per_year)

    @property
    def mean_per_year(self) -> float:
        return self.shape / self.exposure_years

    def updated(self, *, failures: int, exposure_years: float) -> "GammaRate":
        checks.not_negative(failures=failures, exposure_years=exposure_years)
        return GammaRate(
            shape=self.shape + failures, exposure_years=self.exposure_years + exposure_years
        )

    def estimate(self, *, confidence: float = 0.95) -> Estimate:
        """The mean rate a year with its equal-tailed interval."""
        tail = checks.tail_probability(confidence)
        low, high = special.gammaincinv(self.shape, [tail, 1 - tail]) / self.exposure_years
        return Estimate(
            value=self.mean_per_year, low=float(low), high=float(high), confidence=confidence
        )

    def survival(self, *, years: float) -> float:
        """The chance that one unit lasts this long, averaged over the rate's uncertainty."""
        checks.not_negative(years=years)
        return float((self.exposure_years / (self.exposure_years + years)) ** self.shape)


@dataclass(frozen=True, kw_only=True)
class BetaProbability:
    """Belief about a chance of failing on demand, worth so many failures and successes."""

    failures: float
    successes: float

    def __post_init__(self) -> None:
        checks.positive(failures=self.failures, successes=self.successes)

    @property
    def mean(self) -> float:
        return self.failures / (self.failures + self.successes)

    def updated(self, *, failures: int, demands: int) -> "BetaProbability":
        checks.not_negative(failures=failures, demands=demands)
        if failures > demands:
            raise InputError(f"{failures} failures cannot come from {demands} demands.")
        return BetaProbability(
            failures=self.failures + failures, successes=self.successes + demands - failures
        )

    def estimate(self, *, confidence: float = 0.95) -> Estimate:
        tail = checks.tail_probability(confidence)
        low, high = special.betaincinv(self.failures, self.successes, [tail, 1 - tail])
        return Estimate(value=self.mean, low=float(low), high=float(high), confidence=confidence)


def eireda_confidence(*, failures: int) -> float:
    """The level at which the EIReDA data bank quotes an interval, given the failures observed."""
    checks.not_negative(failures=failures)
    if failures < 5:
        return 0.6
    return 0.8 if failures <= 10 else 0.9
