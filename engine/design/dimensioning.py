"""Load factors that give a target reliability."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from gridward.engine.checks import require_positive
from gridward.engine.design.distributions import Load, LogNormal, reliability_index
from gridward.engine.design.risk import required_strength
from gridward.engine.errors import InputError

_ACROSS = np.linspace(-10, 10, 201)
_NEWTON_STEPS = 30


def load_factor(
    load: Load, *, beta: float, dispersion: float, characteristic_load: float, test_ratio: float
) -> float:
    """What must multiply the characteristic load. `test_ratio` is median strength over that."""
    require_positive("The characteristic load", characteristic_load)
    require_positive("The test ratio", test_ratio)
    strength = required_strength(load, beta=beta, dispersion=dispersion)
    return strength / (characteristic_load * test_ratio)


def combination_factor(
    first: LogNormal, second: LogNormal, *, correlation: float, beta: float
) -> float:
    """What multiplies the sum of two design loads, as their peaks seldom coincide.

    `correlation` is that of the logarithms.
    """
    if not -1 < correlation <= 1:
        raise InputError(f"The correlation is {correlation}. Give one above -1, and up to 1.")
    # Both loads rise along one axis, so each point across it has one point at which a sum is met.
    together, apart = math.sqrt((1 + correlation) / 2), math.sqrt((1 - correlation) / 2)
    spread = np.array([[first.dispersion], [second.dispersion]])
    logs = np.log([[first.median], [second.median]])
    starts = logs + spread * apart * np.array([_ACROSS, -_ACROSS])
    weights = np.exp(-(_ACROSS**2) / 2)

    def excess(log_sum: float) -> float:
        along = np.zeros(len(_ACROSS))
        for _ in range(_NEWTON_STEPS):
            parts = starts + spread * together * along
            total = np.logaddexp(*parts)
            along -= (total - log_sum) / (np.exp(parts - total) * spread * together).sum(axis=0)
        return float(reliability_index(ndtr(-along) @ weights / weights.sum())) - beta

    plain = float(np.logaddexp(*(logs + beta * spread)).item())
    return math.exp(brentq(excess, plain - 1, plain + 1, xtol=1e-10) - plain)
