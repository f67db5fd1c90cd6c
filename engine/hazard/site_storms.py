"""The storms that all sites share, as one site meets them. No site draws those of the others.

In each block of years, every profile has one storm in each cell of the rate exp(−u), at a random
rate within the cell and a random time. A year holds so small a share of them that it meets them as
a Poisson process. A storm follows from its number alone, so a site looks up just those it needs.
"""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.streams import uniform_at

_BLOCK_YEARS = 10_000
_NUMBERS_PER_BLOCK = 1 << 40


@dataclass(frozen=True, kw_only=True, eq=False)
class SiteStorms:
    time_years: Floats
    """From the first of the years that were asked for."""
    per_year: Floats
    """How often the site has a higher peak: exp(−z)."""
    weather: Floats
    """Where its recorded ice and direction rank at the site, by `by_weather`. Even from 0 to 1."""
    kept_share: Floats
    """The chance with which such a storm was kept."""


@dataclass(frozen=True, kw_only=True, eq=False)
class SiteProfiles:
    """One site's part in each recorded storm."""

    b: Floats
    direction_deg: Floats
    """At the site's peak."""
    ice_mm: Floats
    """The thickest."""

    def draw(
        self,
        key: int,
        years: range,
        *,
        most_per_year: Floats,
        kept_share: Floats,
        random: np.random.Generator,
    ) -> SiteStorms:
        """Sites with one `key` meet the same storms, however they cut up the years.

        The site's storms lie in bands of `per_year`, from 0 up to each of `most_per_year` in turn.
        Of each band, the site's own `random` keeps that share.
        """
        blocks = range(years.start // _BLOCK_YEARS, -(-years.stop // _BLOCK_YEARS))
        edges = np.append(0, most_per_year)
        parts = [
            self._band(key, blocks, low, high, share, random)
            for low, high, share in zip(edges[:-1], edges[1:], kept_share, strict=True)
        ]
        number, profile, per_year, share = map(np.concatenate, zip(*parts, strict=True))
        time = (number // _NUMBERS_PER_BLOCK + uniform_at(key, 3 * number + 1)) * _BLOCK_YEARS
        met = np.flatnonzero((time >= years.start) & (time < years.stop))
        # Whatever its peak at this site, a storm has a profile with a chance in proportion to b.
        order = by_weather(self.direction_deg, self.ice_mm)
        chance, below = self.b / self.b.sum(), np.empty(len(order))
        below[order] = chance[order].cumsum() - chance[order]
        return SiteStorms(
            time_years=time[met] - years.start,
            per_year=per_year[met],
            weather=below[profile[met]]
            + uniform_at(key, 3 * number[met] + 2) * chance[profile[met]],
            kept_share=share[met],
        )

    def _band(
        self,
        key: int,
        blocks: range,
        low: float,
        high: float,
        share: float,
        random: np.random.Generator,
    ) -> tuple[Ints, Ints, Floats, Floats]:
        """The numbers, profiles, rates and share of the storms that are kept."""
        cells = self.b * (_BLOCK_YEARS / len(self.b))  # in a rate of 1 at this site
        first = (low * cells).astype(np.int64)
        sizes = (np.ceil(high * cells).astype(np.int64) - first) * len(blocks)
        ends = sizes.cumsum()
        count = random.binomial(ends[-1], share)
        chosen = np.sort(random.choice(ends[-1], count, replace=False, shuffle=False))
        profile = np.arange(len(ends)).repeat(np.diff(np.searchsorted(chosen, ends), prepend=0))
        cell, block = np.divmod(chosen - (ends - sizes)[profile], len(blocks))
        cell += first[profile]
        number = (blocks.start + block) * _NUMBERS_PER_BLOCK + cell * len(ends) + profile
        per_year = (cell + 1 - uniform_at(key, 3 * number)) / cells[profile]
        # A cell on an edge is tried for both bands, and its storm belongs to one.
        within = np.flatnonzero((per_year > low) & (per_year <= high))
        return number[within], profile[within], per_year[within], np.full(len(within), share)


def by_weather(direction_deg: Floats, ice_mm: Floats) -> Ints:
    """An order of storms that puts like ones together. To a line, opposite winds are alike."""
    return np.lexsort([direction_deg % 180, ice_mm])
