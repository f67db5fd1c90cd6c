"""The spread of repair times in one group of outages."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.reliability import checks
from gridward.engine.reliability.distributions import DistributionName
from gridward.engine.reliability.estimate import Estimate
from gridward.engine.reliability.life_fit import LifeFit, compare_laws
from gridward.engine.reliability.rates import mean_repair_times
from gridward.engine.reliability.records import lifetimes
from gridward.engine.reliability.survival_curve import SurvivalCurve, kaplan_meier

_FEWEST_FOR_A_FIT = 5
_DISTRIBUTIONS: tuple[DistributionName, ...] = ("exponential", "weibull", "lognormal")


@dataclass(frozen=True, kw_only=True, eq=False)
class RepairTimes:
    closed: int
    still_open: int
    mean_hours: Estimate
    median_hours: Estimate
    percentile_90_hours: Estimate
    curve: SurvivalCurve | None
    """The share of outages still unrestored, by hours."""
    fits: tuple[LifeFit, ...]
    """Distributions of the duration in hours, lowest AIC first; empty when outages are too few."""
    warnings: tuple[Diagnostic, ...] = ()


def repair_times(
    *, duration_hours: ArrayLike, is_open: ArrayLike | None = None, confidence: float = 0.95
) -> RepairTimes:
    """MTTR, median, 90th percentile and distribution of durations; open outages give hours so far.

    >>> repair_times(duration_hours=[14, 6, 24], is_open=[False, False, True]).median_hours.value
    14.0
    """
    hours = checks.amounts("duration_hours", duration_hours)
    flags = np.zeros(len(hours)) if is_open is None else checks.amounts("is_open", is_open)
    checks.same_length(duration_hours=hours, is_open=flags)
    instant = (hours == 0) & (flags == 0)
    hours, ended = hours[~instant], flags[~instant] == 0
    closed, still_open = int(ended.sum()), int((~ended).sum())
    mean = mean_repair_times(
        closed=closed,
        still_open=still_open,
        outage_hours=hours.sum(),
        squared_hours=(hours**2).sum(),
        confidence=confidence,
    )[0]
    warnings = list(mean.warnings)
    if instant.any():
        warnings.append(
            Diagnostic(
                "instant_outages_left_out",
                f"Outages of no duration were left out: {instant.sum()}.",
                level=Level.NOTE,
                severity=instant.sum(),
            )
        )

    median = percentile_90 = Estimate(value=None, low=None, high=None, confidence=confidence)
    curve = None
    fits: tuple[LifeFit, ...] = ()
    if closed:
        data = lifetimes(time=hours, event=ended)
        curve = kaplan_meier(data, confidence=confidence)
        median, percentile_90 = curve.quantile(0.5), curve.quantile(0.9)
        if percentile_90.value is None:
            missing = "90th percentile" if median.value else "median or 90th percentile"
            warnings.append(
                Diagnostic("too_many_open", f"Too many outages are still open to give a {missing}.")
            )
        if closed < _FEWEST_FOR_A_FIT:
            warnings.append(
                Diagnostic(
                    "too_few_for_fit",
                    f"Fitting a distribution needs {_FEWEST_FOR_A_FIT} closed outages.",
                    level=Level.NOTE,
                )
            )
        else:
            fits = compare_laws(data, laws=_DISTRIBUTIONS, confidence=confidence)
            warnings += [_of_repairs(warning) for warning in fits[0].warnings]
    return RepairTimes(
        closed=closed,
        still_open=still_open,
        mean_hours=mean,
        median_hours=median,
        percentile_90_hours=percentile_90,
        curve=curve,
        fits=fits,
        warnings=tuple(warnings),
    )


def _of_repairs(warning: Diagnostic) -> Diagnostic:
    """A life fit calls the ends of outages failures."""
    if warning.code != "few_failures":
        return warning
    repairs = warning.values["failures"]
    cause = f"With only {repairs:g} repairs the fit and its intervals are rough."
    return Diagnostic("few_repairs", cause, severity=-repairs, values={"repairs": repairs})
