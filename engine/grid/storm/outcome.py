"""What a storm simulation finds."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.trapezoid import Trapezoid

INDICATORS = ("circuits", "capacity", "load")
"""Branches in service, generating capacity that is connected, and load that is served."""
METRICS = tuple(field.name for field in fields(Trapezoid))


@dataclass(frozen=True, kw_only=True, eq=False)
class Trials:
    """Every array goes by trial first."""

    branches_failed: Ints
    """In any of the storms; each branch counts once."""
    energy_not_served_mwh: Floats
    """Beyond what the intact grid sheds, as is the next."""
    peak_shed_mw: Floats
    restoration_hours: Ints
    """From the last storm's end to the last repair. Known even beyond the horizon."""
    is_censored: Bools
    """The horizon came first, so the curves and the energy are cut short."""
    metrics: Floats
    """By [trial, storm, indicator, one of `METRICS`]; NaN where undefined or censored."""
    sampled_loss: NDArray[np.float32]
    """By [trial, indicator, curve hour]: the shortfall against the intact grid."""

    def metric(self, name: str, indicator: str, storm: int = 0) -> Floats:
        return self.metrics[:, storm, INDICATORS.index(indicator), METRICS.index(name)]


@dataclass(frozen=True, kw_only=True, eq=False)
class ScenarioOutcome:
    trials: Trials
    failure_probability: Floats
    """By branch, in closed form: that it fails in any of the storms."""
    failed_share: Floats
    """By branch: the share of the trials in which it did."""
    mean_hours_out: Floats
    """By branch."""
    curve_hours: Ints
    """Up to the first at which every trial is repaired."""
    intact_levels: Floats
    """By [indicator, curve hour], as are the next two."""
    full_levels: Floats
    """What counts as 100%: the intact levels, but for load the demand."""
    mean_levels: Floats
    mean_curve: list[list[Trapezoid]]
    """By storm and indicator: the metrics of the hourly mean curve, not the mean of the metrics."""

    def percentile_levels(self, share: float) -> Floats:
        """By [indicator, curve hour]: the level that this share of the trials stays below."""
        loss_at = np.quantile(self.trials.sampled_loss, 1 - share, axis=0)
        return np.asarray(self.intact_levels - loss_at).clip(0)
