"""For each line, or group of lines that share towers: the plans that some budget makes best."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cache import Arrays
from gridward.engine.plan.dividing import divided
from gridward.engine.plan.losses import Fleet, Savings, Script
from gridward.engine.plan.pareto import undominated
from gridward.engine.plan.search import Search, effort_for, promising
from gridward.engine.workers import Workers

_MOST_PLANS_TRIED = 50_000
_MOST_WORK_TRIED = 10_000_000
"""Plans times terms of the integral, up to which every plan is tried."""
_LEAST_GAIN = 1e-7
"""Of a group's loss. Less is rounding, and no reason to do work."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Frontier:
    """Points in order of spend, each with a higher gain. The first costs nothing.

    Where a grid ties lines together, there are also those that only the joint shed would justify.
    """

    jobs: Ints
    plans: Ints
    """A row for each point, with an option for each job."""
    spend: Ints
    """In ticks."""
    gain: Floats
    """The loss saved, less the spend."""


class _Part(NamedTuple):
    """Jobs that have one frontier."""

    priced: list[Fleet]
    jobs: Ints
    is_searched: bool


def find_frontiers(
    fleet: Fleet, joint: Fleet | None, workers: Workers
) -> tuple[list[Frontier], Bools]:
    """The frontiers, and for each line whether every plan for it was tried.

    `joint` has other prices for some lines' outages. Gains are at the prices of `fleet`.
    """
    table = fleet.jobs
    groups = table.groups(np.flatnonzero(table.allowed.any(axis=1)))
    exhaustive, options = np.ones(len(fleet.members), bool), table.allowed.copy()

    def priced(jobs: Ints) -> list[Fleet]:
        lines = table.lines_of(jobs)
        is_tied = joint and (joint.loss[lines] != fleet.loss[lines]).any()
        return [fleet, joint] if joint and is_tied else [fleet]

    def parts_of(jobs: Ints, _: Workers) -> list[_Part]:
        fleets, is_small = priced(jobs), _few_enough(fleet, jobs)
        exhaustive[table.lines_of(jobs)] = is_small and len(fleets) == 1
        if is_small:
            return [_Part(fleets, jobs, is_searched=False)]
        options[jobs] = np.any([_promising(each, jobs) for each in fleets], axis=0)
        # Lines that meet only at towers not worth treating fall apart here.
        left = table.groups(jobs[options[jobs].any(axis=1)])
        return [_Part(fleets, each, is_searched=True) for each in left]

    def frontier_of(part: _Part, own: Workers) -> Frontier:
        fleets, jobs, is_searched = part

        def find() -> Arrays:
            if not is_searched:
                return _frontier(fleets, jobs, _every_plan(options[jobs]), own)
            plans = np.vstack([Search(each, jobs, options).run() for each in fleets])
            return _frontier(fleets, jobs, _nearest_first(plans), own)

        how = [(_inputs(each, jobs), is_searched and effort_for(each, jobs)) for each in fleets]
        return Frontier(jobs=jobs, **fleet.cache(("frontier", how, options[jobs]), find))

    by_group = divided(parts_of, groups, [*map(len, groups)], workers.during(0, 0.1))
    parts = [part for own in by_group for part in own]
    sizes = [len(part.jobs) for part in parts]
    frontiers = divided(frontier_of, parts, sizes, workers.during(0.1, 1))
    workers.report(1)
    return frontiers, exhaustive


def _promising(fleet: Fleet, jobs: Ints) -> Bools:
    inputs = "promising", _inputs(fleet, jobs)
    return fleet.cache(inputs, lambda: {"": promising(fleet, jobs)})[""]


def _inputs(fleet: Fleet, jobs: Ints) -> object:
    """With the jobs counted within the group, so that no other line can renumber them."""
    table, lines = fleet.jobs, fleet.jobs.lines_of(jobs)
    piece_job = np.concatenate([table.piece_job[table.pieces_of_line(line)] for line in lines])
    own_job = np.where(np.isin(piece_job, jobs), np.searchsorted(jobs, piece_job), -1)
    work = table.allowed[jobs], table.ticks[jobs], table.under_strategies[:, jobs]
    return [fleet.fingerprints[line] for line in lines], own_job, work, table.prices.tick


def _few_enough(fleet: Fleet, jobs: Ints) -> bool:
    plans = math.prod((1 + fleet.jobs.allowed[jobs].sum(axis=1)).tolist())
    terms = max(fleet.today[line].term_count for line in fleet.jobs.lines_of(jobs).tolist())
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


def _nearest_first(plans: Ints) -> Ints:
    """From no work, on to the plan that differs least, since each change has to be worked out."""
    taken = [plans == option for option in np.unique(plans)]
    in_common = sum(own @ own.T for own in np.array(taken, np.float32))  # whole numbers, so exact
    order, likeness = [], (plans == 0).sum(axis=1)
    is_left = np.ones(len(plans), bool)
    for _ in plans:
        order.append(nearest := int(np.where(is_left, likeness, -1).argmax()))
        is_left[nearest], likeness = False, np.asarray(in_common)[nearest]
    return np.asarray(plans[order])


def _frontier(priced: list[Fleet], jobs: Ints, plans: Ints, workers: Workers) -> Arrays:
    table = priced[0].jobs
    plans = np.vstack([np.zeros_like(plans[:1]), plans]).astype(np.int16)
    spend = table.ticks[jobs][np.arange(len(jobs)), plans].sum(axis=1)
    gains = np.zeros((len(priced), len(plans)))
    for course in Savings(priced[0], exact=True, workers=workers).by_line(
        Script.through(plans, jobs)
    ):
        prices = np.array([each.pieces[course.line].outage_price for each in priced])
        saved = course.money + np.outer(prices - prices[0], course.failures_per_year)
        gains[:, course.step] += np.diff(saved, prepend=0)
    gains = gains.cumsum(axis=1) - float(table.prices.tick) * spend
    kept = np.zeros(0, np.int64)
    for fleet, gain in zip(priced, gains, strict=True):
        doubt = _LEAST_GAIN * fleet.loss[table.lines_of(jobs)].sum() / len(jobs)
        own = undominated(spend, gain - doubt * np.count_nonzero(plans, axis=1))
        kept = np.union1d(kept, own[undominated(spend[own], gain[own])])
    kept = kept[np.argsort(spend[kept], kind="stable")]
    return {"plans": plans[kept], "spend": spend[kept], "gain": gains[0, kept]}
