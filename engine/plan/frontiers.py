"""For each line, or group of lines that share towers: the plans that some budget makes best."""

import math
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.plan.losses import Fleet, Savings, Script
from gridward.engine.plan.pareto import undominated
from gridward.engine.plan.search import Search, promising
from gridward.engine.workers import Workers

_MOST_PLANS_TRIED = 50_000
_MOST_WORK_TRIED = 10_000_000
"""Plans times terms of the integral, up to which every plan is tried."""
_LEAST_GAIN = 1e-9
"""Of a group's loss. Less is rounding, and no reason to do work."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Frontier:
    """Points in order of spend, each with a higher gain. The first costs nothing."""

    jobs: Ints
    plans: Ints
    """A row for each point, with an option for each job."""
    spend: Ints
    """In ticks."""
    gain: Floats
    """The loss saved, less the spend."""


def find_frontiers(fleet: Fleet, workers: Workers) -> tuple[list[Frontier], Bools]:
    """The frontiers, and for each line whether every plan for it was tried."""
    table = fleet.jobs
    groups = table.groups(np.flatnonzero(table.allowed.any(axis=1)))
    exhaustive, options = np.ones(len(fleet.members), bool), table.allowed.copy()
    frontiers = []
    for jobs, share in _in_turn(groups, workers):
        if _few_enough(fleet, jobs):
            frontiers.append(_frontier(fleet, jobs, _every_plan(options[jobs]), share))
            continue
        exhaustive[fleet.jobs.lines_of(jobs)] = False
        options[jobs] = promising(fleet, jobs)
        # Lines that meet only at towers not worth treating fall apart here.
        for part, its_share in _in_turn(table.groups(jobs[options[jobs].any(axis=1)]), share):
            plans = Search(fleet, part, options).run()
            frontiers.append(_frontier(fleet, part, plans, its_share))
        share.report(1)
    return frontiers, exhaustive


def _in_turn(groups: list[Ints], workers: Workers) -> list[tuple[Ints, Workers]]:
    edges = np.cumsum([0, *map(len, groups)]).tolist()
    return [
        (jobs, workers.during(start / edges[-1], end / edges[-1]))
        for jobs, start, end in zip(groups, edges, edges[1:], strict=False)
    ]


def _few_enough(fleet: Fleet, jobs: Ints) -> bool:
    plans = math.prod((1 + fleet.jobs.allowed[jobs].sum(axis=1)).tolist())
    terms = max(len(fleet.today[line].terms) for line in fleet.jobs.lines_of(jobs).tolist())
    return bool(plans <= min(_MOST_PLANS_TRIED, _MOST_WORK_TRIED // terms))


def _every_plan(allowed: Bools) -> Ints:
    """In a Gray code: each differs from the last in one job."""
    plans = np.zeros((1, 0), np.int64)
    for row in allowed:
        options = [0, *np.flatnonzero(row).tolist()]
        there_and_back = [plans[:: -1 if turn % 2 else 1] for turn in range(len(options))]
        column = np.repeat(options, len(plans))
        plans = np.column_stack([np.vstack(there_and_back), column])
    return plans


def _frontier(fleet: Fleet, jobs: Ints, plans: Ints, workers: Workers) -> Frontier:
    plans = np.vstack([np.zeros_like(plans[:1]), plans]).astype(np.int16)
    saved = Savings(fleet, exact=True, workers=workers).of(Script.through(plans, jobs))
    spend = fleet.jobs.ticks[jobs][np.arange(len(jobs)), plans].sum(axis=1)
    gain = saved - float(fleet.jobs.prices.tick) * spend
    doubt = _LEAST_GAIN * fleet.loss[fleet.jobs.lines_of(jobs)].sum() / len(jobs)
    kept = undominated(spend, gain - doubt * np.count_nonzero(plans, axis=1))
    kept = kept[undominated(spend[kept], gain[kept])]
    return Frontier(jobs=jobs, plans=plans[kept], spend=spend[kept], gain=gain[kept])
