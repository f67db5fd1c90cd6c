"""Draws only the storms that may bring something down."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.weather.climate import Climate

_LEAST_BAND = 1e-4
"""Ceilings below this make one band."""


@dataclass(frozen=True, kw_only=True, eq=False)
class DrawnStorms:
    time_years: Floats
    pattern: Ints
    node: Ints
    """The last node below the peak."""
    log_peak: Floats
    ceiling: Floats
    """The chance with which such a storm was kept."""


class StormSource:
    """The storms that remain after thinning, as cells of a pattern and a range of peaks.

    `chance` has a row for each pattern and a column for each node, the first at the threshold.
    A storm stays with the chance at the next node above its peak, and beyond the last for sure.
    """

    def __init__(self, climate: Climate, weight: Floats, log_peak: Floats, chance: Floats) -> None:
        self._climate = climate
        self._ceiling = np.column_stack([chance[:, 1:], np.ones(len(chance))])
        self._above = np.append(climate.rate_above(np.exp(log_peak)), 0)
        self._within = np.maximum(-np.diff(self._above), 0)
        self._rates = (weight[:, None] * self._within * self._ceiling).ravel()
        self._cumulative = self._rates.cumsum()
        self.per_year = float(self._cumulative[-1])

    def storms(self, random: np.random.Generator, years: int) -> DrawnStorms:
        """In order of pattern, which is the fastest to evaluate."""
        place, fraction, time = random.random((3, random.poisson(self.per_year * years)))
        place.sort()
        cell = np.searchsorted(self._cumulative[:-1], place * self.per_year, side="right")
        return self._in_cells(cell, fraction, time * years)

    def stratified(self, random: np.random.Generator, years: int, order: Ints) -> DrawnStorms:
        """Spread evenly over the cells in that order, so that any stretch of them gets its due."""
        count = int(self.per_year * years + random.random())
        place, fraction, time = random.random((3, count))
        place = (np.arange(count) + place) / max(count, 1) * self.per_year
        cell = order[np.searchsorted(self._rates[order].cumsum()[:-1], place, side="right")]
        return self._in_cells(cell, fraction, time * years)

    def _in_cells(self, cell: Ints, fraction: Floats, time_years: Floats) -> DrawnStorms:
        pattern, node = np.divmod(cell, len(self._within))
        peak_ms = self._climate.speed_at_rate(self._above[node] - fraction * self._within[node])
        return DrawnStorms(
            time_years=time_years,
            pattern=pattern,
            node=node,
            log_peak=np.log(np.maximum(peak_ms, self._climate.threshold_ms)),
            ceiling=self._ceiling.ravel()[cell],
        )

    def first_that_matters(self, *, share: float, most_per_year: float) -> int:
        """The last node with at most this share of the storms below it.

        It lies higher, if the rate above it would be more than `most_per_year`.
        """
        by_node = self._rates.reshape(self._ceiling.shape).sum(axis=0)
        below = by_node.cumsum() - by_node
        node = np.count_nonzero(below <= share * self.per_year) - 1
        return int(max(node, np.count_nonzero(self._above > most_per_year)))

    def bands(self, first_node: int) -> tuple[Floats, Floats]:
        """Of peaks, from the top down to that node: each one's rate above, and highest ceiling."""
        highest = np.maximum.accumulate(self._ceiling.max(axis=0))[first_node:][::-1]
        quarterings = np.floor(np.log(np.maximum(highest, _LEAST_BAND)) / -np.log(4))
        starts = np.flatnonzero(np.diff(quarterings, prepend=-1))
        lowest = np.append(starts[1:], len(highest)) - 1
        return self._above[first_node:-1][::-1][lowest], highest[starts]

    def thinned(
        self,
        random: np.random.Generator,
        time_years: Floats,
        pattern: Ints,
        per_year: Floats,
        kept_share: Floats,
    ) -> DrawnStorms:
        """Those that remain of storms drawn in its `bands`, each with the rate of higher peaks."""
        node = np.searchsorted(-self._above[1:-1], -per_year, side="right")
        ceiling = self._ceiling[pattern, node]
        kept = np.flatnonzero(random.random(len(node)) * kept_share < ceiling)
        peak_ms = self._climate.speed_at_rate(per_year[kept])
        return DrawnStorms(
            time_years=time_years[kept],
            pattern=pattern[kept],
            node=node[kept],
            log_peak=np.log(np.maximum(peak_ms, self._climate.threshold_ms)),
            ceiling=ceiling[kept],
        )
