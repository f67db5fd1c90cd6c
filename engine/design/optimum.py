"""The reliability at which the yearly charge for a part and its expected losses cost least."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_positive
from gridward.engine.design.distributions import risk_of_index
from gridward.engine.design.numbers import floats, not_negative, positive

TOWER_COST_EXPONENT = 0.751
_ROOT_TWO_PI = math.sqrt(2 * math.pi)


@dataclass(frozen=True, kw_only=True, eq=False)
class Economics:
    """Failure costs are multiples of the part's cost. Arrays have a value for each part."""

    annual_charge: float
    """The share of a part's cost that it costs a year."""
    cost_exponent: float = TOWER_COST_EXPONENT
    """Cost grows as strength to this power."""
    fixed_loss: float | Floats = 0.0
    """What a failure costs whatever the design, over the cost of the present design."""
    rebuilding_loss: float | Floats = 0.0
    """What it costs in parts of the new design."""

    def __post_init__(self) -> None:
        require_positive("The annual charge", self.annual_charge)
        require_positive("The cost exponent", self.cost_exponent)
        not_negative("The cost of a failure", self.fixed_loss)
        not_negative("The cost of rebuilding", self.rebuilding_loss)

    def cost_ratio(self, strength_ratio: ArrayLike) -> Floats:
        return floats(floats(strength_ratio) ** self.cost_exponent)

    def yearly_costs(self, *, strength_ratio: ArrayLike, risk: ArrayLike) -> tuple[Floats, Floats]:
        """The charge and the expected loss, over the cost of the present design."""
        cost = self.cost_ratio(strength_ratio)
        loss = floats(risk) * (self.fixed_loss + self.rebuilding_loss * cost)
        return self.annual_charge * cost, loss


def optimal_indices(
    economics: Economics, *, present_beta: Sequence[float], dispersion: Sequence[float]
) -> Floats | None:
    """For one part, with loads and strength all lognormal: the best beta of each state of load.

    A dispersion is that of load and strength together. None means that no optimum exists, as
    a failure is too cheap for any strength to pay.
    """
    beta, spread = floats(present_beta), positive("The dispersion", dispersion)

    def gain(log_strength: float) -> float:
        """Above 0 while more strength saves more than it costs."""
        index = beta + log_strength / spread
        cost = math.exp(economics.cost_exponent * log_strength)
        loss = economics.fixed_loss / cost + economics.rebuilding_loss
        charge = economics.annual_charge + economics.rebuilding_loss * risk_of_index(index).sum()
        slope = np.sum(np.exp(-(index**2) / 2) / spread) / _ROOT_TWO_PI
        return float(slope * loss - economics.cost_exponent * charge)

    weakest, strongest = (float(np.max((edge - beta) * spread)) for edge in (0, 30))
    if gain(weakest) <= 0:
        return None
    return floats(beta + brentq(gain, weakest, strongest, xtol=1e-12) / spread)


def shortcut_index(
    *, failure_cost_ratio: float, annual_charge: float, cost_exponent: float, dispersion: float
) -> float | None:
    """The optimum if a failure costs this many times the part, whatever its strength."""
    require_positive("The cost of a failure", failure_cost_ratio)
    threshold = _ROOT_TWO_PI * cost_exponent * dispersion * annual_charge
    require_positive("The product of charge, exponent and dispersion", threshold)
    argument = failure_cost_ratio / threshold
    return math.sqrt(2 * math.log(argument)) if argument > 1 else None


def tower_weight_kn(*, base_shear_kn: ArrayLike, height_m: ArrayLike) -> Floats:
    """Of a lattice tower whose conductors hang at this mean height."""
    shear, height = positive("The base shear", base_shear_kn), positive("The height", height_m)
    return floats(0.0471 * shear**0.752 * height**1.084)
