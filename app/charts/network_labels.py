"""Where to write the name of each bus, so that it hides no other name and no bus."""

from collections.abc import Sequence

import numpy as np

from gridward.engine.arrays import Bools, Floats

_SIDES = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)])
_LETTER_WIDTH = 0.56  # of the font's size
_CLEARANCE = 2
_STEP_ALONG_BRANCHES = 4


def name_offsets(
    places: Floats, radii: Floats, names: Sequence[str], branch_ends: Floats, *, font_size: float
) -> Floats:
    """[bus, x and y] from a bus to the middle of its name, in pixels. NaN where it has no room.

    Of the free sides of its bus, a name takes the one with the least of branches under it. Buses
    with few free sides choose first. `branch_ends` is [branch, x, y, x2 and y2].
    """
    halves = font_size / 2 * np.array([(_LETTER_WIDTH * len(name), 1) for name in names])
    reach = (radii[:, None] + _CLEARANCE) * np.where(_SIDES.all(axis=1), 0.9, 1.2)
    offsets = _SIDES * (halves[:, None] + reach[..., None])
    middles = places[:, None] + offsets

    def touches(other_middles: Floats, other_halves: Floats) -> Bools:
        """[bus, side, other box]."""
        apart = np.abs(middles[:, :, None] - other_middles)
        return np.asarray((apart < halves[:, None, None] + other_halves).all(axis=-1))

    on_a_bus = touches(places, radii[:, None]) * ~np.eye(len(names), dtype=bool)[:, None]
    is_free = on_a_bus.sum(axis=-1) == 0
    dots = _along(branch_ends)
    chosen = np.full(places.shape, np.nan)
    for bus in np.argsort(is_free.sum(axis=1), kind="stable"):
        if not len(sides := np.flatnonzero(is_free[bus])):
            continue
        covered = (np.abs(middles[bus, sides, None] - dots) < halves[bus]).all(axis=-1).sum(axis=-1)
        side = sides[covered.argmin()]
        chosen[bus] = offsets[bus, side]
        is_free &= ~touches(middles[bus, side], halves[bus] + _CLEARANCE).any(axis=-1)
    return chosen


def _along(branch_ends: Floats) -> Floats:
    dots = [
        np.linspace(start, end, int(np.hypot(*(end - start)) / _STEP_ALONG_BRANCHES) + 2)
        for start, end in branch_ends.reshape(-1, 2, 2)
    ]
    return np.concatenate([np.empty((0, 2)), *dots])
