"""How many towers a storm fells, as a range, and which unknown leaves it most open."""

from typing import NamedTuple

import numpy as np

from gridward.engine.fleet.counts import TowersLost
from gridward.engine.strength.shifts import is_shifted
from gridward.engine.workers import Workers
from gridward.schema.results.fleet_storm import FleetStormExceedance, FleetStormUnknown

SHARES = (0.05, 0.5, 0.95)
_PERCENTILES = [0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99]


class Count(NamedTuple):
    low: int
    median: int
    high: int
    is_shifted: bool
    """Whether it allows for an error in strength or wind, and not only for members and chance."""
    exceedance: list[FleetStormExceedance]
    unknowns: list[FleetStormUnknown]
    """The one with the wider range first. Empty unless both are unknown."""

    @property
    def largest_unknown(self) -> str | None:
        widths = [each.towers_lost_high - each.towers_lost_low for each in self.unknowns]
        return self.unknowns[0].unknown if widths and widths[0] > widths[1] else None


def count_of(lost: TowersLost, workers: Workers) -> Count:
    kinds, _ = lost.uncertainty.kinds(lost.lines)
    low, median, high = lost.quantiles(SHARES)
    alone = {}
    has_wind_error = len(lost.weights) > 1 or any(kind.feels_wind_error for kind in kinds)
    if high and has_wind_error and any(kind.group for kind in kinds):
        alone = {"wind": lost.if_strength_were_known(), "strength": lost.if_wind_were_known()}
    unknowns = []
    for done, (name, own) in enumerate(alone.items(), start=1):
        workers.report(done / (len(alone) + 1))
        least, middle, most = own.quantiles(SHARES)
        unknowns.append(
            FleetStormUnknown(
                unknown=name,
                towers_lost_low=least,
                towers_lost_median=middle,
                towers_lost_high=most,
            )
        )
    unknowns.sort(key=lambda each: each.towers_lost_low - each.towers_lost_high)
    workers.report(1)
    exceedance = _exceedance(lost) if has_wind_error or is_shifted(kinds) else []
    return Count(low, median, high, is_shifted(kinds), exceedance, unknowns)


def _exceedance(lost: TowersLost) -> list[FleetStormExceedance]:
    if not (counts := set(lost.quantiles(_PERCENTILES)) - {0}):
        return []
    towers, weight = lost.outcomes
    return [
        FleetStormExceedance(towers_lost=count, probability=round(weight[towers >= count].sum(), 4))
        for count in sorted(counts | {1})
    ]
