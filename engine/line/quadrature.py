"""The peak speeds at which storms are evaluated, chosen from the climate and the curves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr

from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.patterns import FARTHEST_SCORE
from gridward.engine.weather.climate import Climate, StormRate

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_FINEST_DISPERSION = 0.004
"""Steeper curves get no more nodes than this one."""
_CERTAIN_SCORE = 5.0
_NEGLIGIBLE_LOG_SHARE = -16.0
_MOST_LOG_RATE = 40.0
_MOST_STEEPNESS = 10.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Nodes:
    """Gauss-Legendre panels in the logarithm of the peak speed.

    The first node is the climate's threshold, and has no weight. The last stands for all
    stronger storms, in which every tower falls.
    """

    log_peak: Floats
    width: Floats
    too_coarse: bool

    def storms_per_year(self, loc_ms: Floats, scale_ms: Floats, storm_rate: StormRate) -> Floats:
        """What each node stands for, with a row for each Gumbel distribution."""
        peak_ms, scale = np.exp(self.log_peak), scale_ms[:, None]
        # In place, since a fleet does this for thousands of distributions on every line.
        above = loc_ms[:, None] - peak_ms
        above /= scale
        np.exp(np.minimum(above, 600, out=above), out=above)
        rate: Floats = above * peak_ms
        rate /= scale
        rate *= self.width
        if storm_rate == "poisson":
            rate[:, -1] = above[:, -1]
        else:
            rate *= np.exp(-above)
            rate[:, -1] = -np.expm1(-above[:, -1])
        return rate

    def storms_in(self, climate: Climate) -> Floats:
        """What each node stands for in a year."""
        gumbel = climate.annual_maximum
        loc_ms, scale_ms = np.array([[gumbel.loc_ms], [gumbel.scale_ms]], float)
        rate: Floats = self.storms_per_year(loc_ms, scale_ms, climate.storm_rate)[0]
        return rate


def choose_nodes(climate: Climate, exposures: Sequence[Exposure]) -> Nodes:
    gumbel, threshold = climate.annual_maximum, math.log(climate.threshold_ms)
    weakest, crowded, strongest = _log_medians(exposures)
    widest = max(float(exposure.dispersion.max()) for exposure in exposures)
    narrowest = min(float(exposure.dispersion.min()) for exposure in exposures)
    dispersion = max(narrowest, _FINEST_DISPERSION) / max(map(_steepness, exposures))
    # The weakest of many trials has a narrower distribution than each of them.
    crowd_dispersion = dispersion / math.sqrt(1 + math.log(_most_trials(exposures[0])))

    start = max(threshold, weakest - FARTHEST_SCORE * widest)
    if climate.storm_rate == "annual-maximum":
        start = max(start, math.log(max(gumbel.loc_ms - 4 * gumbel.scale_ms, 1e-9)))
    elif gumbel.loc_ms - climate.threshold_ms > _MOST_LOG_RATE * gumbel.scale_ms:
        raise InputError(
            f"A Gumbel distribution of location {gumbel.loc_ms:.3g} and scale "
            f"{gumbel.scale_ms:.3g} m/s gives more storms above {climate.threshold_ms:g} m/s "
            "than a year can hold. Raise the threshold, or use the annual-maximum storm rate."
        )
    end = max(start, min(strongest + _CERTAIN_SCORE * widest, math.log(1e4)))
    faded_ms = _faded_ms(climate, start, end, strongest, dispersion)

    edges = [start]
    while edges[-1] < end:
        peak_ms = math.exp(edges[-1])
        step = 4.5 * (crowd_dispersion if edges[-1] < crowded else dispersion)
        if peak_ms < faded_ms:
            bends = (
                climate.storm_rate != "poisson" and peak_ms < gumbel.loc_ms + 2 * gumbel.scale_ms
            )
            step = min(step, math.log1p((2.5 if bends else 10) * gumbel.scale_ms / peak_ms))
        edges.append(edges[-1] + min(step, 0.7))
    half = np.diff(edges)[:, None] / 2
    inner = np.array(edges[:-1])[:, None] + half * (1 + _POINTS)
    return Nodes(
        log_peak=np.concatenate([[threshold], inner.ravel(), edges[-1:]]),
        width=np.concatenate([[0], (half * _WEIGHTS).ravel(), [0]]),
        too_coarse=narrowest < _FINEST_DISPERSION / 2,
    )


def nodes_that_count(
    nodes: Nodes, climate: Climate, exposure: Exposure, share: float, least_per_year: float | None
) -> int:
    """Taking stronger storms to do what the last of these does moves no rate by over this share.

    `least_per_year` is the strongest tower's rate of collapse. Without it, the count is a guess.
    """
    layout, dispersion, per_year = exposure.layout, exposure.dispersion, nodes.storms_in(climate)
    if layout.curve_wind:
        return len(per_year)

    def scores(median_ms: Floats) -> Floats:
        log_median = (np.log(median_ms)[layout.curve_grid] - layout.curve_log_factor).max()
        lead = nodes.log_peak - log_median
        return np.asarray(lead / np.where(lead < 0, dispersion.min(), dispersion.max()))

    if least_per_year is None:
        mean_ms = exposure.median_ms.max(axis=1).mean(axis=1)
        least_per_year = float(ndtr(scores(mean_ms)) @ per_year)
    may_stand = ndtr(-scores(exposure.median_ms.max(axis=(1, 2))))
    beyond = per_year[:0:-1].cumsum()[::-1]
    return 1 + int(np.count_nonzero(may_stand[:-1] * beyond > share * least_per_year))


def _log_medians(exposures: Sequence[Exposure]) -> tuple[float, float, float]:
    """The weakest of any curve, the strongest of any tower that stands in a crowd, and of any."""
    weakest, crowded, strongest = math.inf, -math.inf, -math.inf
    for exposure in exposures:
        layout, log_median = exposure.layout, np.log(exposure.median_ms)
        low = log_median.min(axis=(1, 2))[layout.curve_grid] - layout.curve_log_factor
        high = log_median.max(axis=(1, 2))[layout.curve_grid] - layout.curve_log_factor
        if local := layout.curve_wind:
            sure = _CERTAIN_SCORE * exposure.dispersion.max()
            at_median, when_sure = (
                np.log(local.at_station_ms(np.exp(high + x)).max(axis=0)) for x in (0, sure)
            )
            low, high = np.full(1, -math.inf), np.maximum(at_median, when_sure - sure)
        by_tower = high[layout.tower_curve]
        in_crowd = (layout.unit_anchors[layout.tower_unit] == 0) | (
            len(exposure.patterns.trials) > 0
        )
        weakest, strongest = min(weakest, low.min()), max(strongest, high.max())
        crowded = max(crowded, by_tower[in_crowd].max(initial=by_tower.min()))
    return weakest, crowded, strongest


def _steepness(exposure: Exposure) -> float:
    """How many percent a tower's wind gains, where it starts to fall, on 1% at the station."""
    layout = exposure.layout
    if not layout.curve_wind:
        return 1.0
    log_median = np.log(exposure.median_ms.min(axis=(1, 2)))[layout.curve_grid]
    onset_ms = np.exp(log_median - layout.curve_log_factor - 2 * exposure.dispersion.max())
    return float(np.clip((1 - layout.curve_wind.offset_ms / onset_ms).max(), 1, _MOST_STEEPNESS))


def _most_trials(exposure: Exposure) -> float:
    patterns, towers = exposure.patterns, len(exposure.layout.tower_unit)
    if not len(patterns.trials):
        return towers
    return towers * max(1.0, float(np.add.reduceat(patterns.trials, patterns.offsets[:-1]).max()))


def _faded_ms(
    climate: Climate, start: float, end: float, strongest: float, dispersion: float
) -> float:
    """Above this speed, storms are too rare to matter even for the strongest tower."""
    gumbel, log_peak = climate.annual_maximum, np.linspace(start, end, 64)
    log_rate = np.minimum((gumbel.loc_ms - np.exp(log_peak)) / gumbel.scale_ms, 0)
    least_log_rate = float((log_rate + log_ndtr((log_peak - strongest) / dispersion)).max())
    negligible = max(least_log_rate, -80) + _NEGLIGIBLE_LOG_SHARE
    return gumbel.loc_ms - gumbel.scale_ms * negligible
