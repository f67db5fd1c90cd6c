"""Looks for the plans on a group's frontier, where there are too many to try them all.

Treating one section of a line saves few outages until the others are treated too, so no single
greedy order will do. The search adds work from nothing, takes work away from the best full
treatment, and then tries every change, and likely pairs of changes, around the plans that it holds.
"""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.plan.losses import Fleet, Savings, Script

_LEAST_RETURN = 0.4
"""An option that saves less than this share of its price in every setting is not searched."""
_ROUNDS_PER_SWEEP = 32
_POLISH_WORK = 12_000_000
"""Changes tried times terms, for each group. A count and not a time, so that runs repeat."""
_MOST_POLISHED = 150
_MOST_PAIRS = 40_000
_MOST_POINTS = 400
_FINEST_STEP = 0.004


def undominated(spend: Ints, gain: Floats) -> Ints:
    """The points that gain more than any that costs no more, cheapest first. Ties go to the first.

    >>> undominated(np.array([0, 5, 3, 5]), np.array([0.0, 2.0, 2.0, 4.0])).tolist()
    [0, 2, 3]
    """
    order = np.lexsort([-gain, spend])
    best = np.maximum.accumulate(gain[order])
    kept: Ints = order[np.diff(best, prepend=-np.inf) > 0]
    return kept


def thinned(spend: Ints, gain: Floats) -> Ints:
    """The undominated points; of very many, the last in each small step of spend."""
    kept = undominated(spend, gain)
    if len(kept) <= _MOST_POINTS:
        return kept
    step = np.floor(np.log(spend[kept] + 0.5) / _FINEST_STEP)
    last: Ints = kept[np.diff(step, append=np.inf) > 0]
    return last


def promising(fleet: Fleet, jobs: Ints) -> Bools:
    """By job and option: whether it nears paying, today or among any strategy's other work."""
    table, savings = fleet.jobs, Savings(fleet)
    options = table.allowed[jobs]
    options[:, 0] = True
    row, option = np.nonzero(options)
    best = np.zeros(options.shape)
    for start in (np.zeros(len(table), np.int64), *map(table.under, table.prices.strategies)):
        saved = np.zeros(options.shape)
        saved[row, option] = savings.of(Script.each_alone(start, jobs[row], option), start)
        best = np.maximum(best, saved - saved[:, :1])
    worth: Bools = best > _LEAST_RETURN * float(table.prices.tick) * table.ticks[jobs]
    return worth & table.allowed[jobs]


@dataclass(frozen=True, kw_only=True, eq=False)
class _Moves:
    """Every change of one job's option from a plan, with what it adds to spend and to saving."""

    column: Ints
    option: Ints
    spend: Ints
    saved: Floats


class Search:
    """A plan is a row with an option for each of the group's jobs."""

    def __init__(self, fleet: Fleet, jobs: Ints, options: Bools) -> None:
        """`options` is by job of the fleet and option."""
        self._fleet, self._jobs, self._tick = fleet, jobs, float(fleet.jobs.prices.tick)
        self._savings = Savings(fleet, remembered=options)
        self._options, self._ticks = options[jobs], fleet.jobs.ticks[jobs]
        self._options[:, 0] = True
        self._columns = np.arange(len(jobs))
        self._plans = np.zeros((1, len(jobs)), np.int16)
        self._spend, self._saved = np.zeros(1, np.int64), np.zeros(1)

    def run(self) -> Ints:
        """The plans worth an exact look, in an order in which each differs little from the last."""
        table, nothing = self._fleet.jobs, self._plans[0]
        whole = [table.under(name)[self._jobs] for name in table.prices.strategies]
        whole = [plan * self._options[self._columns, plan] for plan in whole]
        summits = [self._climb(nothing, keep=True), *map(self._climb, np.unique(whole, axis=0))]
        spend, saved = self._spend_of(np.array(summits)), self._saved_by(np.array(summits))
        self._descend(summits[int(np.argmax(saved - self._tick * spend))])
        self._polish()
        kept = thinned(self._spend, self._saved - self._tick * self._spend)
        return np.vstack([self._plans[np.sort(kept)], whole])

    def _climb(self, plan: Ints, *, keep: bool = False) -> Ints:
        """Make the changes that pay, best return first, until there is none."""
        batch = -(-len(plan) // (_ROUNDS_PER_SWEEP if keep else 4))
        for _ in range(3 * _ROUNDS_PER_SWEEP if keep else _ROUNDS_PER_SWEEP // 2):
            moves = self._moves(plan)
            net = moves.saved - self._tick * moves.spend
            if not (net > 0).any():
                break
            merit = net / np.maximum(moves.spend, 1) if keep else net
            plan = self._make(plan, moves, np.where(net > 0, merit, -np.inf), batch, keep=keep)
        return plan

    def _descend(self, plan: Ints) -> None:
        """Give up the work that returns least, until none is left."""
        self._offer(plan[None])
        batch = -(-np.count_nonzero(plan) // _ROUNDS_PER_SWEEP)
        while ((moves := self._moves(plan)).spend < 0).any():
            merit = np.where(moves.spend < 0, moves.saved / np.maximum(-moves.spend, 1), -np.inf)
            plan = self._make(plan, moves, merit, batch, keep=True)

    def _make(self, plan: Ints, moves: _Moves, merit: Floats, count: int, *, keep: bool) -> Ints:
        """Make up to so many of the best moves, one a job."""
        order = np.argsort(-merit, kind="stable")[: np.isfinite(merit).sum()]
        order = order[np.sort(np.unique(moves.column[order], return_index=True)[1])][:count]
        made = np.tri(len(order), dtype=bool)[slice(None) if keep else slice(-1, None)]
        plans = np.tile(plan, (len(made), 1))
        columns = moves.column[order]
        plans[:, columns] = np.where(made, moves.option[order], plan[columns])
        if keep:
            self._offer(plans)
        last: Ints = plans[-1]
        return last

    def _polish(self) -> None:
        """Cheapest plans first: one job matters most where there are few."""
        _, piece = self._fleet.jobs.pieces_of(self._jobs)
        lines = self._fleet.jobs.piece_line[piece].tolist()
        work = sum(len(self._fleet.today[line].summary) for line in lines)
        work *= self._options.sum(axis=1).mean()
        seen: set[bytes] = set()
        for _ in range(min(int(_POLISH_WORK / work) + 1, _MOST_POLISHED)):
            best = self._spend[np.argmax(self._saved - self._tick * self._spend)]
            order = np.argsort(self._spend)
            order = order[: np.searchsorted(self._spend[order], best, side="right") + 2]
            point = next((p for p in order.tolist() if self._plans[p].tobytes() not in seen), None)
            if point is None:
                return
            seen.add(self._plans[point].tobytes())
            self._offer(self._around(point))

    def _around(self, point: int) -> Ints:
        """The plans one or two changes away that would join the frontier if savings added up."""
        moves = self._moves(self._plans[point])
        one = other = every = np.arange(len(moves.column))
        partners = every if len(every) ** 2 <= _MOST_PAIRS else np.flatnonzero(moves.spend < 0)
        if len(every) * len(partners) <= _MOST_PAIRS:
            pair, partner = np.nonzero(moves.column[:, None] != moves.column[partners])
            one, other = np.append(every, pair), np.append(every, partners[partner])
        second = one != other
        spend = self._spend[point] + moves.spend[one] + second * moves.spend[other]
        saved = self._saved[point] + moves.saved[one] + second * moves.saved[other]
        known = np.argsort(self._spend)
        rival = known[np.searchsorted(self._spend[known], spend, side="right") - 1]
        better = np.flatnonzero(saved > self._saved[rival] * (1 + 1e-9))
        better = better[undominated(spend[better], saved[better])]
        plans = np.tile(self._plans[point], (len(better), 1))
        for move in (one[better], other[better]):
            plans[np.arange(len(better)), moves.column[move]] = moves.option[move]
        return plans

    def _moves(self, plan: Ints) -> _Moves:
        others = self._options.copy()
        others[self._columns, plan] = False
        column, option = np.nonzero(others)
        start = np.zeros(len(self._fleet.jobs), np.int64)
        start[self._jobs] = plan
        return _Moves(
            column=column,
            option=option,
            spend=self._ticks[column, option] - self._ticks[column, plan[column]],
            saved=self._savings.of(Script.each_alone(start, self._jobs[column], option), start),
        )

    def _offer(self, plans: Ints) -> None:
        if not len(plans):
            return
        spend = np.append(self._spend, self._spend_of(plans))
        saved = np.append(self._saved, self._saved_by(plans))
        kept = np.sort(thinned(spend, saved))
        self._plans = np.vstack([self._plans, plans.astype(np.int16)])[kept]
        self._spend, self._saved = spend[kept], saved[kept]

    def _spend_of(self, plans: Ints) -> Ints:
        spend: Ints = self._ticks[self._columns, plans].sum(axis=1)
        return spend

    def _saved_by(self, plans: Ints) -> Floats:
        return self._savings.of(Script.through(plans, self._jobs))
