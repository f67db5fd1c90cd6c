"""Two simpler ways to spend the same budget, each given its best chance."""

from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.plan.jobs import alike
from gridward.engine.plan.losses import Fleet, Savings, Script
from gridward.engine.plan.pareto import undominated
from gridward.engine.plan.selection import select


class _Choices(NamedTuple):
    jobs: Ints
    plans: Ints
    spend: Ints
    gain: Floats


def whole_lines(fleet: Fleet, budget: int) -> Ints:
    """The best choice of one strategy, or none, for each line.

    A shared tower goes with the line that carries its loss.
    """
    table, savings = fleet.jobs, Savings(fleet, cached=True)
    plan = np.zeros(len(table), np.int64)
    whole = np.array([plan, *table.under_strategies])
    lines = []
    for jobs in alike(np.array([towers[0][0] for towers in fleet.carriers])):
        spend = table.ticks[jobs, whole[:, jobs]].sum(axis=1)
        plans = whole[:, jobs]
        gain = savings.of(Script.through(plans, jobs)) - float(table.prices.tick) * spend
        kept = undominated(spend, gain)
        kept = kept[spend[kept] <= budget]
        lines.append(_Choices(jobs, plans[kept], spend[kept], gain[kept]))
    for line, point in zip(lines, select(lines, budget).points, strict=True):
        plan[line.jobs] = line.plans[point]
    return plan


def worst_first(fleet: Fleet, budget: int) -> Ints:
    """Down the list of towers by their falls a year, passing over work that no longer fits.

    It follows whichever strategy, and stops at whichever tower, costs least in the end.
    """
    table, savings = fleet.jobs, Savings(fleet, cached=True)
    carriers = (towers[0] for towers in fleet.carriers)
    per_year = np.array([fleet.today[line].tower_per_year[tower] for line, tower in carriers])
    ranked = np.argsort(-per_year, kind="stable")
    plan, best = np.zeros(len(table), np.int64), 0.0
    for option in table.under_strategies:
        fitting, left = [], budget
        for job in ranked[option[ranked] > 0].tolist():
            if (price := int(table.ticks[job, option[job]])) <= left:
                fitting.append(job)
                left -= price
        jobs = np.array(fitting, np.int64)
        spend = float(table.prices.tick) * table.ticks[jobs, option[jobs]].cumsum()
        gain = savings.of(Script.one_by_one(jobs, option[jobs])) - spend
        if gain.max(initial=0) > best:
            plan[:], best, jobs = 0, float(gain.max()), jobs[: gain.argmax() + 1]
            plan[jobs] = option[jobs]
    return plan
