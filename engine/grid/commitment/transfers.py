"""One network state's limits on injections, by power transfer distribution factors (PTDF)."""

from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import SuperLU, splu

from gridward.engine.arrays import Floats
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.dispatch import Corridor
from gridward.engine.grid.commitment.failures import mask_of
from gridward.engine.grid.flows import islands

_ROUNDING = 1e-9


class Transfers:
    """Each island balances, and each watched corridor keeps within its limit."""

    def __init__(self, day: Day, state: int) -> None:
        self._day = day
        self._out = mask_of(state, len(day.network.branches))
        self._island = islands(day.network, self._out)
        self._coefficients = list((self._island == np.unique(self._island)[:, None]).astype(float))
        self._limits_mw = [0.0] * len(self._coefficients)
        self._watched: set[Corridor] = set()

    def rows(self) -> tuple[Floats, Floats]:
        """Coefficients by row and bus, and the size that each row's sum of injections may have.

        An island's row is 1 at its buses. A branch's is its PTDFs, and an angle limit's is alike.
        """
        return np.array(self._coefficients), np.array(self._limits_mw)

    def watch(self, corridor: Corridor) -> bool:
        """Whether the corridor is new."""
        branch, first, second = corridor
        if corridor in self._watched or self._island[first] != self._island[second]:
            return False
        self._watched.add(corridor)
        transfer = np.zeros(len(self._island))
        np.add.at(transfer, [first, second], [1, -1])
        # By symmetry, the angles of this transfer are each bus's effect on the angle across it.
        angles = self._factors.solve(transfer)
        # The island balances, so a constant can be taken off. The median leaves the most zeros.
        inside = self._island == self._island[first]
        angles[inside] -= np.sort(angles[inside])[inside.sum() // 2]
        lines = self._day.network.branches
        if branch >= 0:
            scale, limit = lines.mw_per_radian[branch], lines.rating_mw[branch]
        else:
            scale = 1 / np.abs(angles).max()
            limit = 2 * self._day.rules.angle_limit_rad * scale
        ptdf = scale * angles
        self._coefficients.append(np.where(np.abs(ptdf) > _ROUNDING, ptdf, 0))
        self._limits_mw.append(limit)
        return True

    @cached_property
    def _factors(self) -> SuperLU:
        lines, buses = self._day.network.branches, len(self._island)
        weight = lines.mw_per_radian * (lines.in_service & ~self._out)
        ends = np.tile(np.arange(len(lines)), 2), np.r_[lines.from_bus, lines.to_bus]
        incidence = coo_array((np.repeat([1.0, -1.0], len(lines)), ends), (len(lines), buses))
        earth = np.zeros(buses)
        earth[np.unique(self._island, return_index=True)[1]] = np.abs(lines.mw_per_radian).mean()
        return splu((incidence.T @ diags_array(weight) @ incidence + diags_array(earth)).tocsc())
