"""The lines' side of a capital plan: when to harden them, and what their towers' corrosion costs.

No storm loss counts twice. A tower that is a candidate itself carries the loss that its corrosion
adds, as a running cost, and its line carries the rest.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.capital.hardening import Group, Hardening
from gridward.engine.capital.portfolio import Options
from gridward.engine.fleet.inputs import line_offsets
from gridward.engine.plan.results import Work
from gridward.engine.plan.work_list import work_of
from gridward.engine.strength.corrosion import Event


@dataclass(frozen=True, kw_only=True, eq=False)
class LineOptions(Options):
    """An option's `action` is its point, numbered through all candidates."""

    line_ids: tuple[tuple[str, ...], ...]
    """Of each candidate."""


class _Later(NamedTuple):
    """For each plan that stands when the budgets end: the best work after them."""

    cost: Floats
    """Of that work and all losses from the plan's end."""
    plan: Ints
    year: Ints


class LineCandidates:
    """Rows are the towers of all lines laid end to end, with the lines in order of id."""

    def __init__(self, hardening: Hardening) -> None:
        self._hardening, offsets = hardening, line_offsets(hardening.fleet.members).tolist()
        self.rows, self.years = offsets[-1], len(hardening.discount)
        self._rows = list(map(slice, offsets, offsets[1:]))
        # Where hardening would follow the plan anyway, it leaves a tower less loss to spare.
        self._left: dict[int, Floats] = {}
        for group in hardening.groups:
            later = self._later(group, np.sum([hardening.losses[n].loss for n in group.lines], 0))
            for line in group.lines.tolist():
                if (losses := hardening.losses[line]).steel:
                    self._left[line] = losses.excess_left(int(later.plan[0]))
                    self._left[line][:, : later.year[0]] = 1

    def tower_loss(
        self, wanted: Bools, work: Event | None = None, year: int = 0
    ) -> Iterator[tuple[slice, Floats]]:
        """By row and year, for each corroding line with a wanted row. A new tower's is by age."""
        for line in (n for n in self._left if wanted[self._rows[n]].any()):
            excess = self._hardening.losses[line].excess(work, year)
            yield self._rows[line], excess if work == Event.REPLACE else excess * self._left[line]

    def options(
        self, is_candidate: Bools | None = None, later_work: Mapping[Event, Ints] | None = None
    ) -> LineOptions:
        """By row: which towers carry their own loss, and the year of each work after the plan.

        That year is the horizon for a tower that never gets the work.
        """
        hardening, plan_years = self._hardening, self._hardening.plan_years
        is_candidate = np.zeros(self.rows, bool) if is_candidate is None else is_candidate
        discount, year = hardening.discount[:plan_years], np.arange(plan_years)
        columns: list[tuple[Ints, Ints, Ints, Floats, Floats, Floats]] = []
        idle_cost, idle_loss, first_point = [], [], 0
        for number, group in enumerate(hardening.groups):
            loss = np.sum([self._net(n, is_candidate, later_work or {}) for n in group.lines], 0)
            after = self._later(group, loss).cost
            point, when = np.divmod(np.arange(group.points * plan_years), plan_years)
            plan = point + 1
            own = np.where(year < when[:, None], loss[0, :plan_years], loss[plan, :plan_years])
            cost = own @ discount + discount[when] * group.spend[plan] + after[plan]
            columns.append(
                (0 * when + number, when, first_point + point, group.spend[plan], cost, own)
            )
            idle_loss.append(loss[0, :plan_years])
            idle_cost.append(idle_loss[-1] @ discount + after[0])
            first_point += group.points
        names, lines = (
            ("candidate", "year", "action", "spend", "cost", "loss"),
            hardening.fleet.jobs.lines,
        )
        return LineOptions(
            **dict(zip(names, map(np.concatenate, zip(*columns, strict=True)), strict=True)),
            idle_cost=np.array(idle_cost),
            idle_loss=np.array(idle_loss),
            line_ids=tuple(tuple(lines[n].line_id for n in g.lines) for g in hardening.groups),
        )

    def work(self) -> tuple[list[Work], Ints, Ints]:
        """Each piece of work once, and the pairs of a point and a piece that it holds."""
        works: dict[tuple[int, int], int] = {}
        plans = (
            (g.jobs, plan) for g in self._hardening.groups for plan in g.plans[1 : g.points + 1]
        )
        pairs = [
            (point, works.setdefault(each, len(works)))
            for point, (jobs, plan) in enumerate(plans)
            for each in zip(jobs[plan > 0].tolist(), plan[plan > 0].tolist(), strict=True)
        ]
        point, piece = np.array(pairs, np.int64).reshape(-1, 2).T
        return [work_of(self._hardening.fleet, *each, 0.0, None) for each in works], point, piece

    def _net(self, line: int, is_candidate: Bools, later_work: Mapping[Event, Ints]) -> Floats:
        """By plan and year: the line's loss, less what its towers carry or later spare."""
        losses, rows = self._hardening.losses[line], self._rows[line]
        if not losses.steel:
            return losses.loss
        untouched = losses.excess()
        excess, carried = untouched, untouched * self._left[line]
        for work, year in later_work.items():
            is_done = np.arange(self.years) >= year[rows, None]
            after = losses.excess(work, year[rows])
            excess = np.where(is_done, after, excess)
            carried = np.where(
                is_done, after * (1 if work == Event.REPLACE else self._left[line]), carried
            )
        spared = [
            (losses.excess_left(plan) * (untouched - excess)).sum(axis=0)
            for plan in range(len(losses.loss))
        ]
        return np.asarray(losses.loss - spared - carried[is_candidate[rows]].sum(axis=0))

    def _later(self, group: Group, loss: Floats) -> _Later:
        """Work is done in the cheapest year. At the horizon it is none, and costs nothing."""
        start = self._hardening.plan_years
        discount = np.append(self._hardening.discount[start:], 0)
        until = np.pad(loss[:, start:] * discount[:-1], [(0, 0), (1, 0)]).cumsum(axis=1)
        more = group.spend - group.spend[:, None]
        cost = until[:, None] + more[:, :, None] * discount + (until[:, -1:] - until)
        cost[~group.leads_to] = np.inf
        cost = cost.reshape(len(loss), -1)
        plan, year = np.divmod(cost.argmin(axis=1), len(discount))
        return _Later(cost.min(axis=1), plan, start + year)
