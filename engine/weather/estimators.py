"""Parameter estimates for many samples at once: one sample a row, one estimate a row."""

from collections.abc import Callable

import numpy as np

from gridward.engine.arrays import Floats

SHAPE_LIMIT = 0.9
"""The likelihood has no maximum beyond a shape of −1, and the distribution no mean beyond 1."""

_GRID_POINTS = 16
_REFINEMENTS = 24
_GOLDEN = (np.sqrt(5) - 1) / 2


def gumbel_by_moments(samples: Floats) -> tuple[Floats, Floats]:
    """Location and scale."""
    scale = samples.std(axis=-1, ddof=1) * np.sqrt(6) / np.pi
    return samples.mean(axis=-1) - np.euler_gamma * scale, scale


def gumbel_by_likelihood(samples: Floats) -> tuple[Floats, Floats]:
    """Location and scale, by Newton's method on the scale's likelihood equation."""
    lowest = samples.min(axis=-1)
    excess = samples - lowest[:, None]
    mean = excess.mean(axis=-1)
    _, scale = gumbel_by_moments(excess)
    for _ in range(100):
        weight = np.exp(excess / -scale[:, None])
        total = weight.sum(axis=-1)
        weight *= excess
        first = weight.sum(axis=-1) / total
        variance = np.einsum("ij,ij->i", weight, excess) / total - first**2
        change = (scale - mean + first) / (1 + variance / scale**2)
        if np.all(np.abs(change) < 1e-10 * scale):
            break
        scale = np.clip(scale - change, scale / 2, scale * 2)
    return lowest - scale * np.log(total / samples.shape[-1]), scale


def gev_by_likelihood(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """Location, scale and shape (negative for a bounded tail).

    For the right `bend`, ln(1 + bend × value) / bend is Gumbel, which leaves one unknown.
    """
    centre = samples.mean(axis=-1)
    values = samples - centre[:, None]

    def log_likelihood(bend: Floats) -> Floats:
        straight = _straightened(values, bend)
        loc, scale = gumbel_by_likelihood(straight)
        mean = straight.mean(axis=-1)
        return _within_limit(-np.log(scale) - (mean - loc) / scale - bend * mean, bend * scale)

    def bend_at(position: Floats) -> Floats:
        return np.asarray(np.tanh(position) / np.where(position < 0, highest, -lowest))

    lowest, highest = values.min(axis=-1), values.max(axis=-1)
    bend = bend_at(_best(lambda position: log_likelihood(bend_at(position)), len(samples), 3.0))
    loc, scale = gumbel_by_likelihood(_straightened(values, bend))
    return centre + bent(loc, bend), scale * np.exp(bend * loc), bend * scale


def pareto_by_likelihood(excesses: Floats) -> tuple[Floats, Floats]:
    """Scale and shape. For the right `bend`, ln(1 + bend × excess) / bend is exponential."""

    def log_likelihood(bend: Floats) -> Floats:
        scale = _straightened(excesses, bend).mean(axis=-1)
        return _within_limit(-np.log(scale) - bend * scale, bend * scale)

    def bend_at(position: Floats) -> Floats:
        return np.asarray(np.expm1(position) / highest)

    highest = excesses.max(axis=-1)
    bend = bend_at(_best(lambda position: log_likelihood(bend_at(position)), len(excesses), 8.0))
    scale = _straightened(excesses, bend).mean(axis=-1)
    return scale, bend * scale


def bent(values: Floats | float, shape: Floats | float) -> Floats:
    """(exp(shape × value) − 1) / shape, which turns a Gumbel variate into a GEV one."""
    nonzero = np.where(shape == 0, 1e-200, shape)
    return np.expm1(nonzero * values) / nonzero


def _straightened(values: Floats, bend: Floats) -> Floats:
    nonzero = np.where(bend == 0, 1e-200, bend)[:, None]
    return np.log1p(nonzero * values) / nonzero


def _within_limit(log_likelihood: Floats, shape: Floats) -> Floats:
    return log_likelihood - 1e3 * np.maximum(np.abs(shape) - SHAPE_LIMIT, 0)


def _best(score: Callable[[Floats], Floats], rows: int, reach: float) -> Floats:
    """Each row's highest-scoring position within about ±reach: a grid, then golden sections."""
    grid = np.linspace(-reach, reach, _GRID_POINTS)
    best = grid[np.argmax([score(np.full(rows, point)) for point in grid], axis=0)]
    spacing = grid[1] - grid[0]
    near, far = best - spacing, best + spacing
    inner = far - _GOLDEN * (far - near)
    inner_score = score(inner)
    for _ in range(_REFINEMENTS):
        trial = near + _GOLDEN * (far - near)
        trial_score = score(trial)
        better = trial_score > inner_score
        near, far = np.where(better, inner, trial), np.where(better, far, near)
        inner, inner_score = np.where(better, trial, inner), np.maximum(trial_score, inner_score)
    return np.asarray(inner)
