"""The plans of hardening that are worth offering for each line, and its losses under them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cache import Cache, no_cache
from gridward.engine.capital.storm_losses import StormLosses
from gridward.engine.cost import Strategy
from gridward.engine.fleet.inputs import Member, Station, in_order
from gridward.engine.hazard.cyclone_climate import CycloneClimate
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.layout import strength_sources
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.plan.frontiers import Frontier, find_frontiers
from gridward.engine.plan.jobs import Jobs, find_jobs
from gridward.engine.plan.losses import Fleet, Savings, Script, priced_fleet
from gridward.engine.plan.planning import require_alike
from gridward.engine.plan.today import Rules, ThetaNodes, study_lines
from gridward.engine.plan.treatments import price_list
from gridward.engine.workers import Workers

MOST_POINTS = 24
"""Of a frontier, since each is an option in every year of the plan."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Group:
    """Lines that are hardened together, since they share towers. Most have one."""

    lines: Ints
    jobs: Ints
    plans: Ints
    """A row each, with an option for each job: no work, the points, and what completes those."""
    points: int
    spend: Floats
    leads_to: Bools
    """By plan and plan: whether more work makes the second of the first."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Hardening:
    fleet: Fleet
    """In year 0, with a year's losses."""
    groups: list[Group]
    """Every line is in one. They are in order of their first line."""
    losses: list[StormLosses]
    """By line, under its group's plans."""
    exhaustive: Bools
    plan_years: int
    discount: Floats
    """For each year to the horizon."""


def study_hardening(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    fragility: Fragility,
    strategies: Sequence[Strategy],
    *,
    plan_years: int,
    model: FailureModel = DEFAULT_MODEL,
    cyclones: tuple[CycloneClimate, Mapping[str, Places]] | None = None,
    workers: Workers | None = None,
    cache: Cache = no_cache,
) -> Hardening:
    """The horizon and the discount rate are those of the members' costs.

    The frontiers are those of the plan's last year, which hold all that pays in an earlier one.
    """
    members, workers = in_order(members), workers or Workers()
    require_alike(members, stations, needs_stations=not cyclones)
    rules, years = Rules(fragility, model), members[0].costs.years
    discount = (1 + members[0].costs.discount_rate) ** -np.arange(years, dtype=float)
    jobs = find_jobs(members, price_list(strategies, fragility), fragility, model)
    last = min(plan_years, years) - 1
    states = [[line.without_corrosion() for line in jobs.lines]]
    states += [
        [line.after(year) for line in jobs.lines]
        for year in (0, last, (2 * last + years - 1) // 3, years - 1)
    ]
    keys = [b"".join(line.strength_kept.tobytes() for line in lines) for lines in states]
    lines_of = dict(zip(keys, states, strict=True))

    def fleet_in(key: bytes, stage: Workers) -> Fleet:
        aged = replace(jobs, lines=lines_of[key])
        own = [replace(each, line=line) for each, line in zip(members, aged.lines, strict=True)]
        nodes = ThetaNodes.of(aged.lines, None)
        today = study_lines(own, stations, rules, aged, stage, cyclones, nodes, cache)
        return priced_fleet(_over(own, years=1), rules, aged, today, cache)

    fleet = fleet_in(keys[2], workers.during(0, 0.15))
    # Rounded up, so that no point that pays is missed.
    searched = _over(fleet.members, years=math.ceil(discount.sum()))
    frontiers, exhaustive = find_frontiers(
        priced_fleet(searched, rules, fleet.jobs, fleet.today, cache),
        None,
        workers.during(0.15, 0.6),
    )
    groups, found, in_year_0 = _groups(jobs, frontiers), {}, fleet
    for number, key in enumerate(dict.fromkeys([keys[2], *keys])):
        stage = workers.during(*(0.6 + 0.4 * (number + n) / len(lines_of) for n in (0, 1)))
        fleet = fleet_in(key, stage) if number else fleet
        found[key] = _losses(fleet, groups, Workers(workers.threads)), _collapses(fleet)
        in_year_0 = fleet if key == keys[1] else in_year_0
    group_of = {line: group for group in groups for line in group.lines.tolist()}
    losses = [
        StormLosses(
            steel=line.steel,
            years=years,
            strength_kept=np.array([lines[number].strength_kept for lines in states]),
            collapses_per_year=np.array([found[key][1][number] for key in keys]),
            state_loss=np.array([found[key][0][number] for key in keys]),
            is_treated=_treated(jobs, group_of[number], number),
        )
        for number, line in enumerate(jobs.lines)
    ]
    workers.report(1)
    return Hardening(
        fleet=in_year_0,
        groups=groups,
        losses=losses,
        exhaustive=exhaustive,
        plan_years=plan_years,
        discount=discount,
    )


def _over(members: Sequence[Member], *, years: int) -> list[Member]:
    return [replace(e, costs=replace(e.costs, years=years, discount_rate=0)) for e in members]


def _groups(jobs: Jobs, frontiers: Sequence[Frontier]) -> list[Group]:
    within = np.eye(jobs.allowed.shape[1], dtype=bool)  # whether one option is part of another
    within[0] = True
    for option, treatment in enumerate(jobs.prices.treatments, start=1):
        within[list(treatment.halves or ()), option] = True

    def group(lines: Ints, own: Ints, points: Ints) -> Group:
        best = points[-1:]
        completed = np.where(within[points, best], best, points)
        plans = np.vstack([np.zeros((1, len(own)), np.int64), points, completed])
        plans = (
            plans[np.sort(np.unique(plans, axis=0, return_index=True)[1])] if len(own) else plans
        )
        ticks = jobs.ticks[own][np.arange(len(own)), plans].sum(axis=1)
        return Group(
            lines=lines,
            jobs=own,
            plans=plans,
            points=len(points),
            spend=np.array([jobs.prices.money(each) for each in ticks.tolist()]),
            leads_to=within[plans[:, None], plans].all(axis=2),
        )

    with_work = (each for each in frontiers if each.plans.any())
    groups = [group(jobs.lines_of(each.jobs), each.jobs, _points(each)) for each in with_work]
    grouped = {line for each in groups for line in each.lines.tolist()}
    none = np.zeros(0, np.int64), np.zeros((0, 0), np.int64)
    groups += [group(np.array([n]), *none) for n in range(len(jobs.lines)) if n not in grouped]
    return sorted(groups, key=lambda each: each.lines[0])


def _points(frontier: Frontier) -> Ints:
    """Of many, those that are spread from the cheapest to the best, closer among the cheap."""
    has_work = frontier.plans.any(axis=1)
    plans, spend = frontier.plans[has_work].astype(np.int64), frontier.spend[has_work]
    if len(plans) <= MOST_POINTS:
        return plans
    marks = spend[0] + (spend[-1] - spend[0]) * np.linspace(0, 1, MOST_POINTS) ** 2
    return np.asarray(plans[np.unique(np.searchsorted(spend, marks, side="right") - 1)])


def _losses(fleet: Fleet, groups: Sequence[Group], workers: Workers) -> dict[int, Floats]:
    """By line: a year's loss under each plan of its group."""
    found: dict[int, Floats] = {}
    for group in groups:
        saved = {line: np.zeros(len(group.plans)) for line in group.lines.tolist()}
        script = Script.through(group.plans, group.jobs)
        courses = (
            Savings(fleet, exact=True, workers=workers, cached=True).by_line(script)
            if group.points
            else []
        )
        for course in courses:
            saved[course.line][course.step] = np.diff(course.money, prepend=0)
        found |= {n: np.maximum(fleet.loss[n] - each.cumsum(), 0) for n, each in saved.items()}
    return found


def _collapses(fleet: Fleet) -> list[Floats]:
    return [
        np.bincount(
            strength_sources(line, fleet.rules.model), today.direct_per_year, len(line)
        ).astype(float)
        for line, today in zip(fleet.jobs.lines, fleet.today, strict=True)
    ]


def _treated(jobs: Jobs, group: Group, line: int) -> Bools:
    structure = jobs.tower_structure[line]
    job = jobs.structure_job[structure]
    is_own, option = np.isin(job, group.jobs), np.zeros((len(group.plans), len(job)), np.int64)
    option[:, is_own] = group.plans[:, np.searchsorted(group.jobs, job[is_own])]
    return np.asarray(
        jobs.strengthened[option, structure] | jobs.made_anti_cascade[option, structure]
    )
