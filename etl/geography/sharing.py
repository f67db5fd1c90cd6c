"""Which rows of different lines are one physical tower."""

from collections.abc import Sequence

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.geodesy import in_space_m

SAME_SPOT_M = 1.0
"""Far less than any two towers can stand apart, and more than coordinates are rounded by."""


def structure_ids(
    line_ids: Sequence[str], tower_ids: Sequence[str], given: Sequence[str | None], places: Floats
) -> list[str | None]:
    """The given ids, and one for each group of rows on a spot that have none. NaN is no place.

    Rows with different given ids stay apart, as do rows of one line.

    >>> structure_ids("ABB", "123", [None] * 3, np.array([[50.0, 8], [50, 8], [50, 8.01]]))
    ['A/1', 'A/1', None]
    """
    found = list(given)
    known = np.flatnonzero(np.isfinite(places).all(axis=1))
    if len(set(line_ids)) < 2 or all(given[row] for row in known.tolist()):
        return found
    for rows in _on_one_spot(places[known]):
        members = known[rows].tolist()
        if len({line_ids[row] for row in members}) < len(members):
            continue  # a line has two towers here, so the place is a placeholder or a mistake
        stated = sorted(filter(None, (given[row] for row in members)))
        name = stated[0] if stated else min(f"{line_ids[r]}/{tower_ids[r]}" for r in members)
        for row in members:
            found[row] = given[row] or name
    return found


def _on_one_spot(places: Floats) -> list[list[int]]:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    # Rounded first, so that a crowd on one spot cannot make the pairs countless.
    spots, spot_of = np.unique(in_space_m(places).round(1), axis=0, return_inverse=True)
    first, second = KDTree(spots).query_pairs(SAME_SPOT_M, output_type="ndarray").T
    links = coo_array((np.ones(len(first)), (first, second)), shape=(len(spots), len(spots)))
    labels = connected_components(links, directed=False)[1][spot_of.ravel()]
    groups: dict[int, list[int]] = {}
    for row in np.flatnonzero(np.bincount(labels)[labels] > 1).tolist():
        groups.setdefault(int(labels[row]), []).append(row)
    return list(groups.values())
