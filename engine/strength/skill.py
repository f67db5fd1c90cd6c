"""How well a storm's prediction picked the towers that fell."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats

BAND_EDGES = (0.0, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1.0)


class Band(NamedTuple):
    """The towers whose chance of falling was from `lowest` to below `highest`."""

    lowest: float
    highest: float
    towers: int
    expected: float
    fallen: int


def area_under_roc(score: Floats, has_fallen: Bools) -> float | None:
    """The chance that a fallen tower ranks above a standing one. None without both.

    >>> area_under_roc(np.array([1.0, 2.0, 2.0, 3.0]), np.array([False, True, False, True]))
    0.875
    """
    fallen, standing = int(has_fallen.sum()), int((~has_fallen).sum())
    if not (fallen and standing):
        return None
    others, own = np.sort(score[~has_fallen]), score[has_fallen]
    below, not_above = others.searchsorted(own, "left"), others.searchsorted(own, "right")
    return float((below + not_above).sum() / 2 / (fallen * standing))


def fallen_among_top(score: Floats, has_fallen: Bools, share: float) -> float:
    """Of the towers with the highest scores. Those that tie for the last places count in part.

    >>> fallen_among_top(np.array([3.0, 2.0, 2.0, 1.0]), np.array([True, True, False, True]), 0.5)
    1.5
    """
    places = max(round(share * len(score)), 1)
    last = np.sort(score)[-places]
    is_above = score > last
    tied = float(has_fallen[score == last].mean()) * (places - int(is_above.sum()))
    return int(has_fallen[is_above].sum()) + tied


def reliability(probability: Floats, has_fallen: Bools) -> list[Band]:
    """Each band that holds a tower. The last includes certainty."""
    band = np.searchsorted(BAND_EDGES[1:-1], probability, side="right")
    return [
        Band(*edges, int(own.sum()), float(probability[own].sum()), int(has_fallen[own].sum()))
        for number, edges in enumerate(pairwise(BAND_EDGES))
        if (own := band == number).any()
    ]
