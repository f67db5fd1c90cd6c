"""The rows that a day's decisions break: voltages, ratings and the conductor's temperature."""

import numpy as np
from scipy.sparse import csr_array

from gridward.engine.arrays import Floats
from gridward.engine.grid.wildfire.day import Day
from gridward.engine.grid.wildfire.rows import Rows

NOTICEABLE = 1e-6
"""Of a power in MW, or a voltage per unit."""

_FORGOTTEN = 1e-5
_RATINGS_AT_ONCE = 3


def broken_rows(day: Day, decisions: Floats) -> Rows:
    """The worst of each kind in each step. No rows mean that the decisions keep every limit."""
    response, terms = day.response, day.response.system.terms
    margin = np.eye(1, response.columns.count, response.columns.margin)
    rating_mw = response.system.network.branches.rating_mw
    rated = np.isfinite(rating_mw)
    parts = [
        _worst(response.voltage_pu + margin, terms.max_voltage_pu, decisions),
        _worst(margin - response.voltage_pu, -terms.min_voltage_pu, decisions),
        *(
            _worst(sign * response.flow_mw[rated], rating_mw[rated], decisions, _RATINGS_AT_ONCE)
            for sign in (1, -1)
            if rated.any()
        ),
        *_too_hot(day, decisions),
    ]
    return Rows.joined(parts)


def _worst(matrix: Floats, limit: Floats | float, decisions: Floats, count: int = 1) -> Rows:
    limits = np.broadcast_to(limit, len(matrix))
    excess = (decisions @ matrix.T - limits) / np.maximum(1, limits)
    worst = np.argsort(-excess, axis=1, kind="stable")[:, :count]
    steps, rank = np.nonzero(np.take_along_axis(excess, worst, axis=1) > NOTICEABLE)
    which = worst[steps, rank]
    bounds = np.array([np.full(len(steps), -np.inf), limits[which]])
    return Rows.at_steps(steps, matrix[which], bounds, step_count=len(decisions))


def _too_hot(day: Day, decisions: Floats) -> list[Rows]:
    """The flows up to a step must lie in an ellipsoid. Each row is a plane that touches it."""
    line, closed = day.response.line, day.response.columns.closed
    flows = decisions @ line.T
    squares = (flows**2).sum(axis=1)
    weights, rows = np.zeros(len(decisions)), []
    for step in np.flatnonzero(decisions[:, closed] > 0.5):
        weights *= day.memory[step]
        weights[step] = day.kelvin_per_mva2[step]
        if weights @ squares <= day.tolerated_k[step]:
            continue
        recent = np.where(weights > _FORGOTTEN * weights[step], weights, 0)
        if recent @ squares <= (day.headroom_k[step] + day.tolerated_k[step]) / 2:
            recent = weights
        values = (recent[:, None] * flows) @ line / np.sqrt(recent @ squares)
        # An open line may pass its limit, but the current adds only what is left from before.
        if_open = np.sqrt(day.memory[step] * day.headroom_k[:step].max(initial=0))
        values[step, closed] = if_open - np.sqrt(day.headroom_k[step])
        rows.append(
            Rows(
                matrix=csr_array(values.reshape(1, -1)),
                lower=np.array([-np.inf]),
                upper=np.array([if_open]),
                first_step=np.flatnonzero(recent)[:1],
            )
        )
    return rows
