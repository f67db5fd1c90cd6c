"""The changes of one job that can be made to a plan, and promising sets of them."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.plan.pareto import undominated

_CORE_JOBS = 24
_MOST_PACKINGS = 256
_NO_MOVE = -1


@dataclass(frozen=True, kw_only=True, eq=False)
class Moves:
    """Each with what it adds to the spend and to the saving, if it is the only one made.

    A set is a row of indices, no two of one job, padded with `_NO_MOVE`.
    """

    column: Ints
    option: Ints
    spend: Ints
    saved: Floats

    def singles(self) -> Ints:
        return np.arange(len(self.column))[:, None]

    def pairs(self) -> Ints:
        return np.argwhere(self.column[:, None] < self.column)

    def packings(self, *, slope: float, reach: float) -> Ints:
        """The best sets for each change of spend within reach, were savings to add up.

        Only the jobs that cost least to change take part, with money worth `slope` in savings.
        """
        by_merit = self.column[np.argsort(slope * self.spend - self.saved, kind="stable")]
        core = by_merit[np.sort(np.unique(by_merit, return_index=True)[1])][:_CORE_JOBS]
        more_spend, more_saved = np.append(self.spend, 0), np.append(self.saved, 0)  # for no move
        spend, saved, layers = np.zeros(1, np.int64), np.zeros(1), []
        for column in core.tolist():
            own, before = np.array([_NO_MOVE, *(self.column == column).nonzero()[0]]), len(spend)
            spend = (more_spend[own, None] + spend).ravel()
            saved = (more_saved[own, None] + saved).ravel()
            kept = undominated(spend, saved)
            if len(kept) > _MOST_PACKINGS:
                kept = kept[np.abs(spend[kept]) <= 3 * reach]
                kept = kept[:: len(kept) // _MOST_PACKINGS + 1]
            layers.append((own[kept // before], kept % before))
            spend, saved = spend[kept], saved[kept]
        row = np.flatnonzero(np.abs(spend) <= reach)
        sets = np.empty((len(row), len(layers)), np.int64)
        for place, (move, earlier) in reversed(list(enumerate(layers))):
            sets[:, place], row = move[row], earlier[row]
        return sets

    def totals(self, sets: Ints) -> tuple[Ints, Floats]:
        made = sets != _NO_MOVE
        return (self.spend[sets] * made).sum(axis=1), (self.saved[sets] * made).sum(axis=1)

    def applied(self, plan: Ints, sets: Ints) -> Ints:
        plans = np.tile(plan, (len(sets), 1))
        row, place = np.nonzero(sets != _NO_MOVE)
        move = sets[row, place]
        plans[row, self.column[move]] = self.option[move]
        return plans
