"""How wind and strength combine in a yearly figure.

A figure is worked out at a few values of θ, its nodes, with all of a line's groups moved together.
Each draw of θ is then read off between the nodes, and multiplied by a draw of the wind's factor.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
import scipy
from scipy.special import gammaincinv, logsumexp

from gridward.engine.arrays import Floats, Ints
from gridward.engine.line.towers import Line
from gridward.engine.streams import generator
from gridward.engine.strength.draws import Draws, RateDraws
from gridward.engine.strength.uncertainty import DRAWS, StrengthUncertainty, groups_of

STATION_STEP = 0.25
CYCLONE_STEP = 0.125
"""Between nodes. A few storms make a less smooth figure than a Gumbel distribution does."""
_BEYOND_NODES = 0.001
"""The share of a group's draws that may lie past the last node, and then counts as on it."""
_LEAST_SHARE = 1e-30
_TINY = 1e-300
_REDUCED_VARIATE = math.log(200)
"""Samples of a Gumbel distribution are ranked by their 200-year wind."""
_WIND_SHARE = (generator(0, "wind", 0).permutation(DRAWS) + 0.5) / DRAWS
"""The quantile of the wind in each draw. Every station and archive errs to the same side."""
_VARIATIONS = np.linspace(0, 1, 17)
_LEAST_SLOPE = 1e-3
_POWERS = np.geomspace(1, 32, 41)


def strength_nodes(uncertainty: StrengthUncertainty, step: float = STATION_STEP) -> Floats:
    """They are the same for every line, and 0 is the middle one.

    >>> strength_nodes(StrengthUncertainty()).tolist()
    [-0.5, -0.25, 0.0, 0.25, 0.5]
    """
    every = np.array([uncertainty.draws(group) for group in ("", *uncertainty.calibrated)])
    reach = np.abs(np.quantile(every, [_BEYOND_NODES, 1 - _BEYOND_NODES], axis=1)).max()
    steps = math.ceil(reach / step)
    return step * np.arange(-steps, steps + 1.0)


def between_nodes(nodes: Floats, by_node: Floats, theta: Floats) -> Floats:
    """By a monotone cubic in the figure's logarithm, or in itself if it can be negative."""
    if len(nodes) == 1 or not np.ptp(by_node):
        return np.full(len(theta), by_node[0])
    theta = theta.clip(nodes[0], nodes[-1])
    if by_node.min() < 0:
        return np.asarray(scipy.interpolate.PchipInterpolator(nodes, by_node)(theta))
    return np.asarray(np.exp(scipy.interpolate.PchipInterpolator(nodes, _log(by_node))(theta)))


def theta_giving(nodes: Floats, by_node: Floats, values: Floats) -> Floats:
    """The inverse of `between_nodes`, for a figure that falls as θ rises."""
    fine = np.linspace(nodes[-1], nodes[0], 16 * len(nodes))
    known = _log(between_nodes(nodes, by_node, fine))
    return np.interp(np.log(np.maximum(values, _TINY)), known, fine)


def rate_draws(
    line: Line,
    uncertainty: StrengthUncertainty,
    nodes: Floats,
    by_node: Floats,
    direct_per_year: Floats,
    wind_factors: Sequence[Floats | None],
) -> RateDraws:
    """`by_node` and `wind_factors` are of the failures, the suspension towers and the anchors.

    `direct_per_year` is by node and tower, before cascades. A line of one group does not need it.
    """
    groups = groups_of([line])
    of_failures = of_towers = uncertainty.draws(groups[0]) if groups else np.zeros(DRAWS)
    if len(groups) > 1:
        middle, log_direct = len(nodes) // 2, _log(direct_per_year)
        power = failure_power(direct_per_year[middle], float(by_node[0, middle]))
        of_failures = _one_theta(line, uncertainty, nodes, log_direct, power)
        of_towers = _one_theta(line, uncertainty, nodes, log_direct, power=1)
    thetas = of_failures, of_towers, of_towers
    failures, suspension, anchors = (
        combine(nodes, *each) for each in zip(thetas, by_node, wind_factors, strict=True)
    )
    return RateDraws(failures=failures, suspension_lost=suspension, anchors_lost=anchors)


def _norm(log_rates: Floats, power: float) -> Floats:
    """(Σ rate^power)^(1 / power) along the last axis: from the rates' sum down to the highest."""
    return np.asarray(np.exp(logsumexp(power * log_rates, axis=-1) / power))


def failure_power(direct_per_year: Floats, failures_per_year: float) -> float:
    """That at which the norm of the towers' rates is the line's. They fall in the same storms."""
    falling = np.exp(logsumexp(np.outer(_POWERS, _log(direct_per_year)), axis=1) / _POWERS)
    return float(np.interp(failures_per_year, falling[::-1], _POWERS[::-1]))


def _one_theta(
    line: Line, uncertainty: StrengthUncertainty, nodes: Floats, log_direct: Floats, power: float
) -> Floats:
    """By draw: the θ of all groups at which that norm is what it is with each group at its own."""
    of_tower, by_draw = np.array([group or "" for group in line.design_groups]), []
    for group in groups_of([line]):
        own = _norm(log_direct[:, of_tower == group], power)
        by_draw.append(between_nodes(nodes, own, uncertainty.draws(group)))
    together = _norm(log_direct[:, of_tower != ""], power)
    return theta_giving(nodes, together, _norm(_log(np.column_stack(by_draw)), power))


def blended_theta(
    direct_per_year: Mapping[str, Floats],
    uncertainty: StrengthUncertainty,
    power: float,
    nodes: Floats,
    by_node: Floats,
) -> Floats:
    """The same from each group's rates at the median, if they fall with θ as a figure does."""
    middle = len(nodes) // 2
    weaker, stronger = _log(np.abs(by_node))[[middle - 1, middle + 1]]
    slope = power * max((weaker - stronger) / (nodes[middle + 1] - nodes[middle - 1]), _LEAST_SLOPE)
    log_weight = power * _log(np.array([_norm(_log(e), power) for e in direct_per_year.values()]))
    theta = np.array([uncertainty.draws(group) for group in direct_per_year])
    in_draw = logsumexp(log_weight[:, None] - slope * theta, axis=0)
    return np.asarray((logsumexp(log_weight) - in_draw) / slope)


def sample_of_each_draw(gumbel_samples: Floats) -> Ints:
    """Which row of location and scale each draw takes."""
    loc_ms, scale_ms = gumbel_samples.T
    calmest_first = np.argsort(loc_ms + _REDUCED_VARIATE * scale_ms, kind="stable")
    return calmest_first[(_WIND_SHARE * len(gumbel_samples)).astype(np.int64)]


def sample_factors(by_node: Floats, by_node_and_draw: Floats) -> Floats:
    """From the figure in the fitted climate, and under `sample_of_each_draw`."""
    factors = np.ones(by_node_and_draw.shape)
    return np.divide(by_node_and_draw, by_node[:, None], out=factors, where=by_node[:, None] != 0)


def archive_factors(total: Floats, squares: Floats, largest: Floats) -> Floats:
    """By node and draw, for a sum over an archive's storms, whose quantiles are Fay and Feuer's.

    Give by node the sum of the storms' terms, that of their squares, and the largest.
    """
    factors, is_high = np.ones((len(total), DRAWS)), _WIND_SHARE > 0.5
    for node in np.flatnonzero(squares > 0):
        for half, one_more in ((~is_high, 0.0), (is_high, largest[node])):
            mean = total[node] + one_more
            variation = math.sqrt(squares[node] + one_more**2) / mean
            factors[node, half] = mean / total[node] * _gamma_quantiles(variation)[half]
    return factors


def combine(nodes: Floats, theta: Floats, by_node: Floats, wind_factors: Floats | None) -> Draws:
    """`wind_factors` are by node and draw. Without them the climate is taken as certain."""
    middle, strength = len(nodes) // 2, between_nodes(nodes, by_node, theta)
    central = float(by_node[middle])
    if wind_factors is None:
        return Draws(central=central, joint=strength, wind=np.full(1, central), strength=strength)
    joint = strength * factor_at(nodes, theta, wind_factors)
    wind = central * wind_factors[middle]
    return Draws(central=central, joint=joint, wind=wind, strength=strength)


def factor_at(nodes: Floats, theta: Floats, wind_factors: Floats) -> Floats:
    """Each draw's factor at its own θ."""
    place, draw = np.interp(theta, nodes, np.arange(len(nodes))), np.arange(DRAWS)
    below, above = (wind_factors[end(place).astype(np.int64), draw] for end in (np.floor, np.ceil))
    share = place % 1
    geometric = np.abs(below) ** (1 - share) * np.abs(above) ** share
    # A saving may change its sign with the wind.
    return np.where((below > 0) & (above > 0), geometric, below + share * (above - below))


def _log(values: Floats) -> Floats:
    return np.log(np.maximum(values, max(_LEAST_SHARE * float(values.max()), _TINY)))


def _gamma_quantiles(variation: float) -> Floats:
    """By draw, of a gamma distribution with a mean of 1 and this coefficient of variation."""
    place = min(variation, 1) * (len(_VARIATIONS) - 1)
    below = min(int(place), len(_VARIATIONS) - 2)
    low, high = _log_gamma_quantiles()[below : below + 2]
    return np.asarray(np.exp(low + (place - below) * (high - low)))


@cache
def _log_gamma_quantiles() -> Floats:
    shape = _VARIATIONS[1:, None] ** -2
    return np.vstack([np.zeros(DRAWS), np.log(gammaincinv(shape, _WIND_SHARE) / shape)])
