"""How the storms that stations share tie their simulated years together."""

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.hazard.site_storms import SiteProfiles, by_weather
from gridward.engine.line.patterns import Patterns
from gridward.engine.line.thinning import DrawnStorms, StormSource
from gridward.engine.streams import generator

_UNSHARED_SHARE = 0.01
"""Of the storms that may bring something down, the weakest. Each station has those by itself."""
_MOST_SHARED_PER_YEAR = 120
"""One every three days, which is as many as a record can tell apart."""


class SharedSource:
    """The storms that all stations share, as one of them meets them.

    Each takes that of the station's own patterns whose ice and direction rank as the recorded
    storm's did. So every pattern keeps its weight, and stations that iced up together do so again.
    """

    def __init__(
        self, own: StormSource, patterns: Patterns, profiles: SiteProfiles, seed: int
    ) -> None:
        self._own, self._patterns, self._profiles = own, patterns, profiles
        self._key = int(generator(seed, "shared storms", 0).integers(1 << 63))
        self.first_node = own.first_that_matters(
            share=_UNSHARED_SHARE, most_per_year=_MOST_SHARED_PER_YEAR
        )

    def storms(self, random: np.random.Generator, start: int, years: int) -> DrawnStorms:
        """Those of some years, from `first_node` up. `random` is the station's own."""
        most_per_year, kept_share = self._own.bands(self.first_node)
        met = self._profiles.draw(
            self._key,
            range(start, start + years),
            most_per_year=most_per_year,
            kept_share=kept_share,
            random=random,
        )
        pattern = patterns_at_ranks(self._patterns, met.weather)
        return self._own.thinned(random, met.time_years, pattern, met.per_year, met.kept_share)


def patterns_at_ranks(patterns: Patterns, rank: Floats) -> Ints:
    """Ranks run from 0 to 1 by ice and direction, and each pattern holds as much as its weight."""
    starts = patterns.offsets[:-1]
    ice = np.maximum.reduceat(patterns.weather_ice[patterns.weather], starts)
    direction_deg = patterns.weather_direction_deg[patterns.weather[starts]]
    order = by_weather(direction_deg, patterns.ice_mm[ice])
    return order[np.searchsorted(patterns.weight[order].cumsum()[:-1], rank, side="right")]


def in_order_of(shared_loss: Floats, loss: Floats, seed: int, station_id: str) -> Floats:
    """A station's years, put so that they rank as its years of shared storms do.

    Both have one distribution. Using the same years as the two brackets keeps the mean equal to
    theirs, and the mean beyond a value at risk within the dependent one, in every run.
    """
    # Ties left in order of year would fall alike at all stations.
    random, worst = generator(seed, f"ties {station_id}", 0), np.sort(loss[loss > 0])[::-1]
    struck = random.permutation(np.flatnonzero(shared_loss > 0))
    ranked = struck[np.argsort(-shared_loss[struck], kind="stable")[: len(worst)]]
    quiet = random.choice(np.flatnonzero(shared_loss <= 0), len(worst) - len(ranked), replace=False)
    arranged = np.zeros(len(loss))
    arranged[np.append(ranked, quiet)] = worst
    return arranged
