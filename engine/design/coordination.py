"""Which part should fail first."""

import math
from collections.abc import Mapping
from itertools import permutations

import numpy as np
from scipy.optimize import minimize

from gridward.engine.arrays import Floats
from gridward.engine.design.distributions import LogNormal
from gridward.engine.design.optimum import shortcut_index
from gridward.engine.design.part_tables import PartKind
from gridward.engine.design.risk import fails_first


def breaches(beta: Mapping[str, float], margin: Mapping[str, float]) -> list[tuple[str, str]]:
    """Pairs of parts of which the first should outlast the second, and is the less reliable."""
    return [
        (strong, weak)
        for strong, weak in permutations(beta, 2)
        if margin[strong] > margin[weak] and beta[strong] < beta[weak]
    ]


def best_index(
    kind: PartKind, *, failure_cost_ratio: float, cost_ratio: float, dispersion: float
) -> float | None:
    """For a part by itself. Both ratios are a suspension tower's: see `PartKind`."""
    if kind.cost_exponent is None:
        return None
    return shortcut_index(
        failure_cost_ratio=failure_cost_ratio * kind.extent * cost_ratio,
        annual_charge=kind.annual_charge,
        cost_exponent=kind.cost_exponent,
        dispersion=dispersion,
    )


def best_pair(
    kinds: tuple[PartKind, PartKind],
    *,
    failure_cost_ratio: float,
    cost_ratios: tuple[float, float],
    load_dispersion: float,
    strength_dispersions: tuple[float, float],
) -> tuple[float, float] | None:
    """The best beta of two parts in series under one lognormal load.

    A failure is charged to the part that gives way first. Each part's cost is taken to rise at
    its present slope, as in `best_index`.
    """
    spread = np.hypot(load_dispersion, strength_dispersions)
    alone = [
        best_index(kind, failure_cost_ratio=failure_cost_ratio, cost_ratio=ratio, dispersion=total)
        for kind, ratio, total in zip(kinds, cost_ratios, spread.tolist(), strict=True)
    ]
    if None in alone:
        return None
    load = LogNormal(median=1, dispersion=load_dispersion)
    slopes = spread * [k.annual_charge * (k.cost_exponent or 0) for k in kinds] / cost_ratios

    def cost(beta: Floats) -> float:
        first, second = (
            LogNormal(median=math.exp(index * total), dispersion=own)
            for index, total, own in zip(beta, spread, strength_dispersions, strict=True)
        )
        losses = kinds[0].extent * fails_first(load, first, second)
        losses += kinds[1].extent * fails_first(load, second, first)
        return float((slopes @ beta + failure_cost_ratio * losses) / slopes.min())

    found = minimize(
        cost,
        np.array(alone, dtype=float),
        method="Nelder-Mead",
        bounds=[(0, 12)] * 2,
        options={"xatol": 1e-5, "fatol": 1e-9},
    )
    return None if found.x.min() <= 0 else (float(found.x[0]), float(found.x[1]))
