"""Dividing a line's losses among its sections and towers, so that the parts add up."""

import numpy as np

from gridward.engine.arrays import Bools, Floats


class Sections:
    """Section `i` runs from anchor `i` to the next. An inner anchor counts half on each side.

    >>> Sections(np.array([True, False, True, True])).totals(np.array([1.0, 10, 2, 4])).tolist()
    [12.0, 5.0]
    """

    def __init__(self, is_anchor: Bools) -> None:
        self.anchors = np.flatnonzero(is_anchor)
        self._count = max(len(self.anchors) - 1, 1)  # a lone tower stands for a section
        passed = is_anchor.cumsum() - 1
        self._sides = np.clip([passed - is_anchor, passed], 0, self._count - 1)

    def totals(self, by_tower: Floats) -> Floats:
        return np.bincount(self._sides.ravel(), np.tile(by_tower, 2), self._count) / 2

    def outage_shares(self, tower_per_year: Floats, section_per_year: Floats | None) -> Floats:
        """By tower: to sections by how often they are down, and within them by falls."""
        weight = tower_per_year
        if section_per_year is not None and len(section_per_year):
            falls = self.totals(tower_per_year)
            per_fall = np.divide(section_per_year, falls, np.zeros(len(falls)), where=falls > 0)
            weight = tower_per_year * per_fall[self._sides].mean(axis=0)
        return weight / weight.sum() if weight.any() else np.full(len(weight), 1 / len(weight))
