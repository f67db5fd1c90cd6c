"""A chosen plan as a list of work, and line by line."""

from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cost.treating import Strengthening
from gridward.engine.plan.joint import Coupling
from gridward.engine.plan.losses import Fleet, Savings, Script
from gridward.engine.plan.results import LinePlan, Work
from gridward.engine.strength.draws import Interval
from gridward.engine.workers import Workers


class Benefits(NamedTuple):
    by_step: Floats
    by_line: Floats
    failures_per_year: Floats
    """Spared, by line."""


def best_first(fleet: Fleet, chosen: Ints) -> Script:
    """By the mean of what a job saves as the first to be done and as the last, over its price."""
    jobs, nothing, savings = (
        np.flatnonzero(chosen),
        np.zeros_like(chosen),
        Savings(fleet, cached=True),
    )
    first = savings.of(Script.each_alone(nothing, jobs, chosen[jobs]))
    last = -savings.of(Script.each_alone(chosen, jobs, nothing[jobs]), chosen)
    merit = (first + last) / np.maximum(fleet.jobs.ticks[jobs, chosen[jobs]], 1)
    jobs = jobs[np.argsort(-merit, kind="stable")]
    return Script.one_by_one(jobs, chosen[jobs])


def benefits_of(
    fleet: Fleet, coupling: Coupling | None, chosen: Ints, script: Script, workers: Workers
) -> Benefits:
    by_step, (by_line, failures) = np.zeros(script.steps), np.zeros((2, len(fleet.members)))
    for course in Savings(fleet, exact=True, workers=workers, cached=True).by_line(script):
        by_step[course.step] += np.diff(course.money, prepend=0)
        by_line[course.line], failures[course.line] = course.money[-1], course.failures_per_year[-1]
    if coupling:
        by_step += coupling.benefits(chosen, script.job)
        by_line[coupling.lines] += coupling.saved_by_line(chosen)
    return Benefits(by_step, by_line, failures)


def line_plans(
    fleet: Fleet, chosen: Ints, saved: Benefits, exhaustive: Bools
) -> tuple[LinePlan, ...]:
    table, jobs = fleet.jobs, np.flatnonzero(chosen)
    carrier = np.array([fleet.carriers[job][0][0] for job in jobs], np.int64)
    ticks, towers = np.zeros((2, len(fleet.members)), np.int64)
    np.add.at(ticks, carrier, table.ticks[jobs, chosen[jobs]])
    np.add.at(towers, carrier, table.towers_changed[jobs, chosen[jobs]])
    return tuple(
        LinePlan(
            line=table.treated(line, chosen),
            spend=table.prices.money(ticks[line]),
            towers_treated=int(towers[line]),
            loss_before=float(fleet.loss[line]),
            loss_after=max(float(fleet.loss[line] - saved.by_line[line]), 0),
            failures_per_year_before=today.failures_per_year,
            failures_per_year_after=max(
                float(today.failures_per_year - saved.failures_per_year[line]), 0
            ),
            most_falls_per_year=float(today.tower_per_year.max()),
            exhaustive=bool(exhaustive[line]),
            warnings=today.warnings,
            tower_per_year=today.tower_per_year,
            direct_per_year=today.direct_per_year,
        )
        for line, today in enumerate(fleet.today)
    )


def work_of(fleet: Fleet, job: int, option: int, benefit: float, interval: Interval | None) -> Work:
    table, carriers = fleet.jobs, fleet.carriers[job]
    treatment, line = table.prices.treatments[option - 1], table.lines[carriers[0][0]]
    structures = np.searchsorted(table.structure_job, [job, job + 1])
    on_line = table.tower_structure[carriers[0][0]]
    tower = np.flatnonzero((on_line >= structures[0]) & (on_line < structures[1]))
    structure = on_line[tower]
    stops = table.made_anti_cascade[option, structure]
    changed = tower[table.strengthened[option, structure] | stops]
    anchors_so_far = int(line.is_anchor[: changed[0] + 1].sum())
    carried = {table.lines[other].line_id for other, _ in table.structures[job][0]}
    strengthening = treatment.strengthening or Strengthening()
    return Work(
        line_id=line.line_id,
        section=max(min(anchors_so_far, int(line.is_anchor.sum()) - 1), 1),
        role=treatment.role,
        tower_ids=tuple(line.tower_ids[each] for each in changed),
        shared_with=tuple(sorted(carried - {line.line_id})),
        condition=strengthening.condition or "",
        strategy=treatment.strategy,
        price=table.prices.money(table.ticks[job, option]),
        benefit=benefit,
        strength_factor=strengthening.strength_factor,
        anti_cascade_tower_ids=tuple(line.tower_ids[each] for each in tower[stops]),
        benefit_interval=interval,
    )
