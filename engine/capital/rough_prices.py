"""Prices for the shared limits from a smoothed dual, which leaves out set-ups and exclusions."""

import numpy as np
from scipy.optimize import minimize

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.model import Model

_SMOOTHING = (0.05, 0.005, 0.001)
"""Of a candidate's stake, in turn."""


def rough_prices(model: Model, options: Ints, stake: Floats, draw: Floats) -> tuple[Floats, Ints]:
    """Those at which the limits are just used, if each candidate picks by a soft minimum.

    Also gives the options that are picked when each candidate has its `draw`, from 0 to 1. They
    about fill the limits even where many candidates are alike, and no price would part them.
    """
    options = options[np.lexsort((model.year[options], model.candidate[options]))]
    candidates, starts, counts = np.unique(
        model.candidate[options], return_index=True, return_counts=True
    )
    uses, room = model.uses[: model.shared, options], model.room[: model.shared]
    cost, idle = model.cost[options], model.idle[candidates]
    # In these units the dual curves about as much in every direction.
    weights = np.repeat(1 / (stake[candidates] * counts), counts)
    unit = 1 / np.sqrt(np.maximum(uses.power(2) @ weights, 1e-9))

    def soft_minimum(prices: Floats, softness: Floats) -> tuple[float, Floats]:
        value = cost + prices @ uses
        best = np.minimum(np.minimum.reduceat(value, starts), idle)
        distance = (np.repeat(best, counts) - value) / np.repeat(softness, counts)
        weight = np.exp(np.maximum(distance, -40))
        total = np.add.reduceat(weight, starts) + np.exp(np.maximum((best - idle) / softness, -40))
        return (best - softness * np.log(total)).sum(), weight / np.repeat(total, counts)

    def dual(scaled: Floats, softness: Floats) -> tuple[float, Floats]:
        value, share = soft_minimum(scaled * unit, softness)
        return scaled * unit @ room - value, (room - uses @ share) * unit

    scaled: Floats = np.zeros(model.shared)
    for smoothing in _SMOOTHING:
        softness = smoothing * stake[candidates]
        scaled = minimize(
            dual,
            scaled,
            args=(softness,),
            jac=True,
            method="L-BFGS-B",
            bounds=[(0, None)] * model.shared,
            options={"maxfun": 60, "ftol": 1e-7, "maxcor": 30},
        ).x
    _, share = soft_minimum(scaled * unit, softness)
    before = np.cumsum(share) - share
    past = np.repeat(draw[candidates] + before[starts], counts) - before
    return scaled * unit, options[(past >= 0) & (past < share)]
