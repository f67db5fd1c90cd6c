"""A chosen plan as a list of work, and line by line."""

from dataclasses import replace

import numpy as np

from gridward.engine.arrays import Bools, Ints
from gridward.engine.line import Line
from gridward.engine.plan.jobs import to_change
from gridward.engine.plan.losses import Fleet, Savings, Script
from gridward.engine.plan.results import LinePlan, Work
from gridward.engine.workers import Workers


def describe(
    fleet: Fleet, chosen: Ints, exhaustive: Bools, workers: Workers
) -> tuple[tuple[Work, ...], tuple[LinePlan, ...]]:
    table, count = fleet.jobs, len(fleet.members)
    jobs = _best_first(fleet, chosen)
    script = Script.one_by_one(jobs, chosen[jobs])
    benefit, saved = np.zeros(len(jobs)), np.zeros((2, count))
    for course in Savings(fleet, exact=True, workers=workers).by_line(script):
        benefit[course.step] += np.diff(course.money, prepend=0)
        saved[:, course.line] = course.money[-1], course.failures_per_year[-1]

    lines = [member.line for member in fleet.members]
    conditions = [list(line.conditions) for line in lines]
    ticks, towers, work = [0] * count, [0] * count, []
    for job, its_benefit in zip(jobs.tolist(), benefit.tolist(), strict=True):
        work.append(_work(fleet, lines, job, int(chosen[job]), its_benefit))
        carrier = fleet.carriers[job][0][0]
        ticks[carrier] += int(table.ticks[job, chosen[job]])
        towers[carrier] += len(work[-1].tower_ids)
        for line, tower in (row for rows in table.structures[job] for row in rows):
            conditions[line][tower] = work[-1].condition
    return tuple(work), tuple(
        LinePlan(
            line=replace(lines[line], conditions=tuple(conditions[line])),
            spend=table.prices.money(ticks[line]),
            towers_treated=towers[line],
            loss_before=float(fleet.loss[line]),
            loss_after=max(float(fleet.loss[line] - saved[0, line]), 0),
            failures_per_year_before=today.failures_per_year,
            failures_per_year_after=max(float(today.failures_per_year - saved[1, line]), 0),
            most_falls_per_year=float(today.tower_per_year.max()),
            exhaustive=bool(exhaustive[line]),
            warnings=today.warnings,
        )
        for line, today in enumerate(fleet.today)
    )


def _best_first(fleet: Fleet, chosen: Ints) -> Ints:
    """By the mean of what a job saves as the first to be done and as the last, over its price."""
    jobs, nothing, savings = np.flatnonzero(chosen), np.zeros_like(chosen), Savings(fleet)
    first = savings.of(Script.each_alone(nothing, jobs, chosen[jobs]))
    last = -savings.of(Script.each_alone(chosen, jobs, nothing[jobs]), chosen)
    merit = (first + last) / np.maximum(fleet.jobs.ticks[jobs, chosen[jobs]], 1)
    return jobs[np.argsort(-merit, kind="stable")]


def _work(fleet: Fleet, lines: list[Line], job: int, option: int, benefit: float) -> Work:
    table, carriers = fleet.jobs, fleet.carriers[job]
    treatment, line = table.prices.treatments[option - 1], lines[carriers[0][0]]
    changed = to_change(table.structures[job], lines, treatment.condition)
    towers = sorted(carriers[index][1] for index in changed)
    anchors_so_far = int(line.is_anchor[: towers[0] + 1].sum())
    carried = {lines[other].line_id for other, _ in table.structures[job][0]}
    return Work(
        line_id=line.line_id,
        section=max(min(anchors_so_far, int(line.is_anchor.sum()) - 1), 1),
        role=treatment.role,
        tower_ids=tuple(line.tower_ids[tower] for tower in towers),
        shared_with=tuple(sorted(carried - {line.line_id})),
        condition=treatment.condition,
        strategy=treatment.strategy,
        price=table.prices.money(table.ticks[job, option]),
        benefit=benefit,
    )
