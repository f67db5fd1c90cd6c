"""Small random fleets, and the best plan for them by brute force.

The brute force shares no code with the planner: it treats towers, and asks `line_risk`.
"""

from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np

from gridward.engine.cost import Costs, Strategy, annuity_factor, life_cycle_cost
from gridward.engine.fleet import Member, Station
from gridward.engine.line import FailureModel, line_risk
from gridward.engine.plan import Planner
from gridward.engine.weather import Climate
from tests.engine.line.cases import FRAGILITY, climate_of, line_of, random_readings

STRATEGIES = [
    Strategy(name="do-nothing"),
    Strategy(name="frp-anchors", anchor_condition="frp", anchor_work_price=27_042),
    Strategy(
        name="replace-s460",
        anchor_condition="s460",
        suspension_condition="s460",
        anchor_work_price=194_368,
        suspension_work_price=66_052,
    ),
    Strategy(name="replace-suspension", suspension_condition="s355", suspension_work_price=68_439),
]
FEWER_STRATEGIES = [STRATEGIES[1], STRATEGIES[3]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Case(Member):
    """A line with a station of its own."""

    climate: Climate


def planner_of(cases, strategies=STRATEGIES, fragility=FRAGILITY, **options):
    members = [replace(case, station_id=case.line.line_id) for case in cases]
    stations = {case.line.line_id: Station(climate=case.climate) for case in cases}
    return Planner(members, stations, fragility, strategies, **{"threads": 1} | options)


def random_case(random, line_id, *, sections, storms=4):
    roles = "A" + "".join("S" * random.integers(5) + "A" for _ in range(sections))
    line = line_of(roles, bearing_deg=random.choice(random.uniform(0, 360, 3), len(roles)))
    anchor_factor = np.where(line.is_anchor, random.uniform(1, 1.5), 1)
    line = replace(
        line,
        line_id=line_id,
        conditions=tuple(random.choice(["corroded", "s355"], len(roles), p=[0.85, 0.15]).tolist()),
        site_factor=anchor_factor * random.uniform(0.9, 1.1, len(roles)),
    )
    climate = climate_of(
        loc_ms=random.uniform(13, 18),
        scale_ms=random.uniform(1.5, 2.5),
        **random_readings(random, storms=storms, readings=2 * storms),
    )
    costs = Costs(
        people=10 ** random.uniform(3, 5.5), outage_hours_per_tower=random.choice([0, 24])
    )
    return Case(line=line, climate=climate, costs=costs)


def exact_risk(case, conditions, model=None):
    line = replace(case.line, conditions=tuple(conditions))
    model = model or FailureModel()
    return line_risk(line, FRAGILITY, case.climate, method="exact", model=model, threads=1)


def exact_loss(case, conditions, model=None):
    risk = exact_risk(case, conditions, model)
    return life_cycle_cost(
        case.costs,
        failures_per_year=risk.failures_per_year,
        suspension_lost_per_year=risk.suspension_lost_per_year,
        anchors_lost_per_year=risk.anchors_lost_per_year,
    ).total_cost


def offers(strategies, is_anchor):
    if is_anchor:
        found = [(each.anchor_condition, each.anchor_work_price) for each in strategies]
    else:
        found = [(each.suspension_condition, each.suspension_work_price) for each in strategies]
    return [(None, 0), *(offer for offer in found if offer[0])]


def every_plan(case, strategies):
    """Rows of spend and total cost."""
    line, units = case.line, []
    for tower, is_anchor in enumerate(line.is_anchor):
        if is_anchor or line.is_anchor[tower - 1]:
            units.append([])
        units[-1].append(tower)
    loss, rows = cache(lambda conditions: exact_loss(case, conditions)), []
    for choice in product(*(offers(strategies, line.is_anchor[unit[0]]) for unit in units)):
        conditions, spend = list(line.conditions), 0
        for unit, (condition, price) in zip(units, choice, strict=True):
            for tower in unit:
                if condition and conditions[tower] != condition:
                    conditions[tower] = condition
                    spend += price
        rows.append((spend, spend + loss(tuple(conditions))))
    return np.array(rows)


def every_fleet_plan(cases, strategies):
    rows = np.zeros((1, 2))
    for case in cases:
        rows = (rows[:, None] + every_plan(case, strategies)).reshape(-1, 2)
    return rows


def least_total(rows, budget):
    return rows[rows[:, 0] <= budget, 1].min()


def loss_with_shared_towers(cases, conditions):
    """Each line's outages, and each physical tower once: where it falls most often today."""
    rows, loss = {}, 0.0
    for case, after in zip(cases, conditions, strict=True):
        costs, risk = case.costs, exact_risk(case, after)
        free = replace(costs, suspension_rebuild_price=0, anchor_rebuild_price=0)
        loss += exact_loss(replace(case, costs=free), after)
        today = exact_risk(case, case.line.conditions).tower_per_year
        for row in zip(
            today, risk.tower_per_year, case.line.is_anchor, case.structure_ids, strict=True
        ):
            rows.setdefault(row[3], []).append(row[:3])
    annuity = annuity_factor(years=costs.years, discount_rate=costs.discount_rate)
    for same in rows.values():
        is_anchor = any(row[2] for row in same)
        price = costs.anchor_rebuild_price if is_anchor else costs.suspension_rebuild_price
        loss += annuity * price * max(same)[1]
    return loss
