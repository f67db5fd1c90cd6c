"""Lets storms of nearly equal severity share one simulated loss, where that costs no precision.

A strong storm fells thousands of a large fleet's towers, which takes long to simulate, but its loss
then hardly varies. So storms are ranked by severity and cut into runs, and one of each run, chosen
by lot, stands for the rest. For given runs that biases no sum, however poor the ranking. It adds
variance, which shows in how much neighbouring runs differ, and runs are halved until that is small.

Over 60 seeds of 1,166 synthetic towers, the value at risk showed no bias against simulating every
storm. It scattered 0.6 to 0.8 times as much at 2 and 10 years, and 1.0 to 1.2 times at 100 and 500.
"""

from collections.abc import Callable, Iterator

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.flat import Winds
from gridward.engine.line.layout import Towers

_MOST_VARIANCE = 0.4
"""Of the number of years beyond a loss, as a share of the binomial one. Drawing the storms
stratified saves more than that."""
_FEWEST_YEARS_BEYOND = 10
_TOWERS_RANKED_BY = 64
_LOG_SLOPE = 12.0
"""Of collapses against the wind, about. Like the last, it sets the speed and biases nothing."""


def log_gains(winds: Winds, offsets: Ints, towers: Towers, weight: Floats) -> Floats:
    """By pattern: what its angles and ice are worth to these towers, as a factor on the peak."""
    order = np.lexsort([towers.bearing_deg, towers.grid])
    ends = weight[order].cumsum()
    marks = (np.arange(_TOWERS_RANKED_BY) + 0.5) * (ends[-1] / _TOWERS_RANKED_BY)
    rows = order[np.searchsorted(ends, marks)]
    kinds, kind = np.unique(winds.direction_deg + 1j * winds.ice, return_inverse=True)
    angle = 90 - np.abs(np.abs(kinds.real - towers.bearing_deg[rows, None]) - 90)
    place = np.interp(angle, winds.angle_deg, np.arange(len(winds.angle_deg)))
    low = np.minimum(place.astype(np.int64), len(winds.angle_deg) - 2)
    at = towers.grid[rows, None], kinds.imag.astype(np.int64)
    below, above = winds.median_ms[*at, low], winds.median_ms[*at, low + 1]
    median = np.log(below + (place - low) * (above - below))
    load = np.exp(_LOG_SLOPE * (median.min(axis=1, keepdims=True) - median))
    by_reading = np.exp(_LOG_SLOPE * winds.log_speed)
    over_storm = np.add if len(winds.trials) else np.maximum
    if len(winds.trials):
        by_reading *= winds.trials
    total = sum(over_storm.reduceat(own[kind] * by_reading, offsets[:-1]) for own in load)
    gains: Floats = np.log(np.maximum(total, 1e-300)) / _LOG_SLOPE
    return gains


class Band:
    """Storms of adjoining ranks, in runs of one length."""

    def __init__(
        self, storms: Ints, length: int, lots: Floats, simulate: Callable[[Ints], Floats]
    ) -> None:
        self.storms, self._lots, self._simulate = storms, lots, simulate
        self._simulated = np.full(len(storms), np.nan)
        self.cut(length)

    def cut(self, length: int) -> None:
        """The least lot of a run is also the least of its half, so halving wastes nothing."""
        chosen = self._lots.reshape(-1, length).argmin(axis=1)
        chosen += np.arange(0, len(self.storms), length)
        fresh = chosen[np.isnan(self._simulated[chosen])]
        self._simulated[fresh] = self._simulate(self.storms[fresh])
        self.length, self.run_loss = length, self._simulated[chosen]

    def variance(self, year_loss: Floats, levels: Floats, dearest_collapse: float) -> Floats:
        """What its runs add to that of the number of years beyond each level.

        A storm's year has other storms, whose loss is distributed as the sorted `year_loss` is.
        """
        if self.length == 1:
            return np.zeros(len(levels))
        # A rare and dear collapse may be in none of the simulated storms, so one is supposed.
        loss = np.append(self.run_loss, self.run_loss[-1] + dearest_collapse)
        within = np.searchsorted(year_loss, levels[:, None] - loss, side="right") / len(year_loss)
        variance: Floats = self.length**2 * (np.diff(within) ** 2).sum(axis=1) / 2
        return variance


def in_bands(
    ranked: Ints, simulate: Callable[[Ints], Floats], random: np.random.Generator
) -> Iterator[Band]:
    """Of storms that are listed from the severest: one for each doubling of rank."""
    start = 0
    while (left := len(ranked) - start) > 0:
        size = min(max(start, 16), left)
        length = 1 << max(int(min(start**0.5, size / 4)).bit_length() - 1, 0)
        size -= size % length
        yield Band(ranked[start : start + size], length, random.random(size), simulate)
        start += size


def refined_losses(bands: list[Band], year: Ints, years: int, *, dearest_collapse: float) -> Floats:
    """By storm, once the runs are short enough. `year` is that of each storm."""
    year_loss = np.sort(np.bincount(year, _by_storm(bands, len(year)), years)).astype(float)
    beyond = np.geomspace(0.9 * years, min(_FEWEST_YEARS_BEYOND, years / 2), 32)
    levels = year_loss[years - 1 - beyond.astype(np.int64)]
    allowed = _MOST_VARIANCE * beyond * (1 - beyond / years)
    shares = np.zeros((len(bands), len(levels)))
    for number, band in enumerate(bands):
        shares[number] = band.variance(year_loss, levels, dearest_collapse) / allowed
    while (totals := shares.sum(axis=0)).max() > 1:
        # A storm takes about as long to simulate as its loss is large.
        work = [band.run_loss.sum() + len(band.run_loss) * dearest_collapse for band in bands]
        worst = int((shares[:, totals.argmax()] / work).argmax())
        bands[worst].cut(bands[worst].length // 2)
        shares[worst] = bands[worst].variance(year_loss, levels, dearest_collapse) / allowed
    return _by_storm(bands, len(year))


def _by_storm(bands: list[Band], storms: int) -> Floats:
    loss = np.empty(storms)
    for band in bands:
        loss[band.storms] = band.run_loss.repeat(band.length)
    return loss
