"""The Kaplan-Meier curve, which assumes no distribution."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.arrays import Floats, Ints
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.reliability import checks
from gridward.engine.reliability.estimate import Estimate
from gridward.engine.reliability.records import Lifetimes

_FEW_AT_RISK = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class SurvivalCurve:
    """A step down at each failure time, with a pointwise band."""

    time: Floats
    survival: Floats
    low: Floats
    high: Floats
    at_risk: Ints
    failures: Ints
    confidence: float
    warnings: tuple[Diagnostic, ...] = ()

    def survival_at(self, time: ArrayLike) -> Floats:
        steps = np.searchsorted(self.time, np.asarray(time, dtype=np.float64), side="right")
        return np.asarray(np.append(1.0, self.survival)[steps])

    def quantile(self, share_failed: float) -> Estimate:
        """When this share has failed; `None` where the curve or its band never gets there."""
        checks.fraction("share_failed", share_failed)

        def crossing(curve: Floats) -> float | None:
            reached = curve <= 1 - share_failed + 1e-12
            return float(self.time[reached.argmax()]) if reached.any() else None

        # With few at risk, that share may well fail sooner than any of them did.
        tail = checks.tail_probability(self.confidence)
        too_few = len(self.time) > 0 and (1 - share_failed) ** int(self.at_risk[0]) > tail
        return Estimate(
            value=crossing(self.survival),
            low=0.0 if too_few else crossing(self.low),
            high=crossing(self.high),
            confidence=self.confidence,
        )


def kaplan_meier(data: Lifetimes, *, confidence: float = 0.95) -> SurvivalCurve:
    """The share surviving by age; a unit is at risk after its entry, up to and at its exit."""
    tail = checks.tail_probability(confidence)
    time, failures = np.unique(data.time[data.failed], return_counts=True)
    at_risk = np.searchsorted(np.sort(data.entry), time) - np.searchsorted(np.sort(data.time), time)
    survival = np.cumprod(1 - failures / at_risk)

    # Greenwood's variance on the log-log scale keeps the band between 0 and 1.
    alive = survival > 0
    variance = np.cumsum(failures[alive] / at_risk[alive] / (at_risk - failures)[alive])
    stretch = np.exp(special.ndtri(tail) * np.sqrt(variance) / np.log(survival[alive]))
    low, high = np.zeros(len(time)), np.zeros(len(time))
    low[alive], high[alive] = survival[alive] ** stretch, survival[alive] ** (1 / stretch)
    if not alive.all():  # The variance is undefined at zero: bound that last step exactly.
        last = int(alive.sum())
        high[last:] = (high[last - 1] if last else 1.0) * (1 - tail ** (1 / at_risk[last]))

    warnings = list(data.warnings)
    if not len(time):
        warnings.append(
            Diagnostic(
                "flat_survival_curve",
                "Nothing has failed, so the curve stays at 1 and has no band.",
            )
        )
    if (youngest := data.entry.min()) > 0:
        warnings.append(
            Diagnostic(
                "late_entry",
                f"No unit was watched before age {youngest:g}: the curve is for those that "
                "reached it.",
                level=Level.NOTE,
                severity=youngest,
            )
        )
    thin = (at_risk < _FEW_AT_RISK) & (time <= data.entry.max())
    if thin.any():
        warnings.append(
            Diagnostic(
                "few_at_risk",
                f"At age {time[thin][0]:g} a failure came with only {at_risk[thin][0]} under "
                "watch, which distorts the whole curve from there on. Prefer a fitted "
                "distribution.",
                severity=-at_risk[thin][0],
            )
        )
    return SurvivalCurve(
        time=time,
        survival=survival,
        low=low,
        high=high,
        at_risk=at_risk,
        failures=failures,
        confidence=confidence,
        warnings=tuple(warnings),
    )
