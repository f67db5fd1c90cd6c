"""The cyclones' winds at a few towers of each line."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.inputs import Member, line_offsets
from gridward.engine.fleet.plain_curves import LOG_STEP, LOG_WIND, plain_curves
from gridward.engine.line import FailureModel, Fragility

GAUGES_PER_LINE = 8


class Gauged(NamedTuple):
    """One storm's chance of each wind, with gauges by `LOG_WIND` laid end to end as cells."""

    cell: Ints
    chance: Floats


class Gauges:
    """The middle towers of a line's equal stretches. They read the wind from their own scores,
    so a wind that meets a tower at a strong angle counts as a weaker one."""

    def __init__(
        self, members: Sequence[Member], fragility: Fragility, model: FailureModel
    ) -> None:
        offsets, places = line_offsets(members), np.arange(GAUGES_PER_LINE) + 0.5
        along = (np.diff(offsets)[:, None] * places / GAUGES_PER_LINE).astype(np.int64)
        self._rows = rows = (offsets[:-1, None] + along).ravel()
        curves = plain_curves(members, fragility, model)
        site_factor = np.concatenate([member.line.site_factor for member in members])
        self._log_median = curves.log_median[rows] - np.log(site_factor[rows])
        self._dispersion = curves.dispersion[rows]

    def read(self, scores: Floats, weights: Floats) -> Gauged:
        """From scores by row and replay. The winds are those before any site factor."""
        own = scores[self._rows]
        gauge, replay = np.nonzero(np.isfinite(own))
        log_wind = self._log_median[gauge] + self._dispersion[gauge] * own[gauge, replay]
        node = np.rint((log_wind - LOG_WIND[0]) / LOG_STEP).clip(0, len(LOG_WIND) - 1)
        return Gauged(gauge * len(LOG_WIND) + node.astype(np.int64), weights[replay])
