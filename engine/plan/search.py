"""Looks for the plans on a group's frontier, where there are too many to try them all.

Treating one section of a line saves few outages until the others are treated too, so no single
greedy order will do. The search adds work from nothing, takes work away from the best full
treatment, and then tries every change, and likely pairs of changes, around the plans that it holds.
"""

import math

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.plan.losses import Fleet, Savings, Script
from gridward.engine.plan.moves import Moves
from gridward.engine.plan.pareto import thinned, undominated

_LEAST_RETURN = 0.4
"""An option that saves less than this share of its price in every setting is not searched."""
_ROUNDS_PER_SWEEP = 32
_FEW_JOBS = 20
_LOOKS, _LOOKS_AMONG_MANY = 200, 60
"""Counts and not times, so that runs repeat."""
_SHARE_FOR_FULL_EFFORT = 0.25
"""Of the fleet's loss. Gaps in a smaller group's frontier matter less: other groups fill them."""
_EFFORTS = 0.08, 0.12, 0.18, 0.27, 0.4, 0.6
_MOST_OFFERED = 24


def promising(fleet: Fleet, jobs: Ints) -> Bools:
    """By job and option: whether it nears paying, today or among any strategy's other work."""
    table, savings = fleet.jobs, Savings(fleet, remembered=fleet.jobs.allowed)
    options = table.allowed[jobs]
    options[:, 0] = True
    row, option = np.nonzero(options)
    best, start = np.zeros(options.shape), np.zeros(len(table), np.int64)
    for plan in {e.tobytes(): e for e in (start[jobs], *table.under_strategies[:, jobs])}.values():
        start[jobs], saved = plan, np.zeros(options.shape)
        saved[row, option] = savings.of(Script.each_alone(start, jobs[row], option), start)
        best = np.maximum(best, saved - saved[:, :1])
    worth: Bools = best > _LEAST_RETURN * float(table.prices.tick) * table.ticks[jobs]
    return worth & table.allowed[jobs]


def effort_for(fleet: Fleet, jobs: Ints) -> float:
    """Rounded up to one of a few, so that a change to another line seldom alters the search."""
    share = fleet.loss[fleet.jobs.lines_of(jobs)].sum() / (fleet.loss.sum() or 1)
    return next((each for each in _EFFORTS if each >= share / _SHARE_FOR_FULL_EFFORT), 1.0)


class Search:
    """A plan is a row with an option for each of the group's jobs."""

    def __init__(self, fleet: Fleet, jobs: Ints, options: Bools) -> None:
        """`options` is by job of the fleet and option."""
        self._fleet, self._jobs, self._tick = fleet, jobs, float(fleet.jobs.prices.tick)
        self._savings = Savings(fleet, remembered=options)
        self._options, self._ticks = options[jobs], fleet.jobs.ticks[jobs]
        self._options[:, 0] = True
        self._columns = np.arange(len(jobs))
        self._effort = effort_for(fleet, jobs)
        self._rounds = round(_ROUNDS_PER_SWEEP * (1 + self._effort) / 2)
        self._plans = np.zeros((1, len(jobs)), np.int16)
        self._spend, self._saved = np.zeros(1, np.int64), np.zeros(1)

    def run(self) -> Ints:
        """The plans worth an exact look."""
        table, nothing = self._fleet.jobs, self._plans[0]
        whole = list(table.under_strategies[:, self._jobs])
        whole = [plan * self._options[self._columns, plan] for plan in whole]
        full = np.unique(whole, axis=0)
        full = full[np.argsort(-self._saved_by(full), kind="stable")]
        starts = full[: math.ceil(self._effort * len(full))]
        summits = np.array([self._climb(nothing, keep=True), *map(self._climb, starts)])
        gain = self._saved_by(summits) - self._tick * self._spend_of(summits)
        self._descend(summits[gain.argmax()])
        self._polish()
        kept = thinned(self._spend, self._saved - self._tick * self._spend, detail=self._effort)
        return np.vstack([self._plans[np.sort(kept)], whole])

    def _climb(self, plan: Ints, *, keep: bool = False) -> Ints:
        """Make the changes that pay, best return first, until there is none."""
        batch = math.ceil(len(plan) / (self._rounds if keep else 2))
        for _ in range(3 * self._rounds if keep else self._rounds // 2):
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
        batch = math.ceil(np.count_nonzero(plan) / self._rounds)
        while ((moves := self._moves(plan)).spend < 0).any():
            merit = np.where(moves.spend < 0, moves.saved / np.maximum(-moves.spend, 1), -np.inf)
            plan = self._make(plan, moves, merit, batch, keep=True)

    def _make(self, plan: Ints, moves: Moves, merit: Floats, count: int, *, keep: bool) -> Ints:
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
        """Look around the plans held, each time that farthest from those already looked around."""
        looks = _LOOKS if len(self._jobs) <= _FEW_JOBS else _LOOKS_AMONG_MANY
        looks = round(self._effort * looks)
        seen: set[bytes] = set()
        places = [-np.inf]
        for _ in range(looks):
            best = self._spend[np.argmax(self._saved - self._tick * self._spend)]
            order = np.argsort(self._spend)
            order = order[: np.searchsorted(self._spend[order], best, side="right") + 2]
            # The root favours small budgets, where one job matters most.
            apart = np.abs(np.sqrt(self._spend[order])[:, None] - places).min(axis=1)
            order = order[np.argsort(-apart, kind="stable")]
            point = next((p for p in order.tolist() if self._plans[p].tobytes() not in seen), None)
            if point is None:
                return
            seen.add(self._plans[point].tobytes())
            places.append(np.sqrt(self._spend[point]))
            reach = 2 * np.sqrt(float(self._spend[point]) * best) / looks
            self._offer(self._around(point, reach + 2 * self._ticks[self._options].mean()))

    def _around(self, point: int, reach: float) -> Ints:
        """The plans nearby that would join the frontier if the savings of changes added up."""
        plan = self._plans[point]
        moves, known = self._moves(plan), np.argsort(self._spend)
        spends, savings = self._spend[known] - self._spend[point], self._saved[known]
        sets = [moves.singles()]
        if len(self._jobs) <= _FEW_JOBS:
            sets.append(moves.pairs())
        if len(self._jobs) > _FEW_JOBS // 2:
            ends = np.clip([-reach, reach], spends[0], spends[-1])
            slope = np.ptp(np.interp(ends, spends, savings)) / max(np.ptp(ends), 1)
            sets.append(moves.packings(slope=slope, reach=reach))
        plans = []
        for made in sets:
            spend, saved = moves.totals(made)
            rival = savings[np.searchsorted(spends, spend, side="right") - 1]
            lead = self._saved[point] + saved - rival * (1 + 1e-9)
            better = np.flatnonzero(lead > 0)
            better = better[undominated(spend[better], saved[better])]
            better = better[np.sort(np.argsort(-lead[better], kind="stable")[:_MOST_OFFERED])]
            plans.append(moves.applied(plan, made[better]))
        return np.vstack(plans)

    def _moves(self, plan: Ints) -> Moves:
        others = self._options.copy()
        others[self._columns, plan] = False
        column, option = np.nonzero(others)
        start = np.zeros(len(self._fleet.jobs), np.int64)
        start[self._jobs] = plan
        return Moves(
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
        kept = np.sort(thinned(spend, saved, detail=self._effort))
        self._plans = np.vstack([self._plans, plans.astype(np.int16)])[kept]
        self._spend, self._saved = spend[kept], saved[kept]

    def _spend_of(self, plans: Ints) -> Ints:
        spend: Ints = self._ticks[self._columns, plans].sum(axis=1)
        return spend

    def _saved_by(self, plans: Ints) -> Floats:
        return self._savings.of(Script.through(plans, self._jobs))
