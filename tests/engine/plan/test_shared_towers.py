from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from gridward.engine.cost import Costs
from gridward.engine.plan import frontiers
from tests.engine.line.cases import climate_of, line_of
from tests.engine.plan.fleets import (
    FEWER_STRATEGIES,
    Case,
    least_total,
    loss_with_shared_towers,
    planner_of,
)


def case_of(line_id, roles, structures, *, people, **towers):
    return Case(
        line=replace(line_of(roles, **towers), line_id=line_id),
        climate=climate_of(loc_ms=16, direction_deg=[0, 60]),
        costs=Costs(people=people, outage_hours_per_tower=12),
        structure_ids=tuple(structures),
    )


def test_two_circuits_on_the_same_towers_are_one_line_that_serves_both():
    north = case_of("north", "ASSASA", "abcdef", people=30_000)
    south = case_of("south", "ASASSA", "fedcba", people=50_000)
    both = planner_of([south, north]).plan(budget=150_000)
    one = planner_of([case_of("north", "ASSASA", "abcdef", people=80_000)]).plan(budget=150_000)
    assert both.spend == one.spend > 0
    assert (both.loss_before, both.loss) == pytest.approx((one.loss_before, one.loss), rel=5e-5)
    assert both.whole_lines.total_cost == pytest.approx(one.whole_lines.total_cost, rel=5e-5)
    assert {(work.line_id, work.shared_with) for work in both.work} == {("north", ("south",))}
    assert both.lines[0].line.conditions == both.lines[1].line.conditions[::-1]
    assert both.shared_towers == 6


@pytest.mark.parametrize("most_tried", [0, 10_000])
def test_lines_that_share_part_of_a_section_agree_with_brute_force(most_tried, monkeypatch):
    monkeypatch.setattr(frontiers, "_MOST_PLANS_TRIED", most_tried)
    cases = [
        case_of("main", "ASSSASA", "abcdefg", people=40_000, anchor="s355"),
        case_of("spur", "ASSSA", "acdxy", people=90_000, anchor="s355", bearing_deg=40),
    ]
    rows = []
    for treated in map("".join, product(*(("", job) for job in ("b", "cd", "f", "x")))):
        conditions = [
            [
                "s355" if name in treated else was
                for name, was in zip(case.structure_ids, case.line.conditions, strict=True)
            ]
            for case in cases
        ]
        spend = 68_439 * len(treated)
        rows.append((spend, spend + loss_with_shared_towers(cases, conditions)))
    planner = planner_of(cases, FEWER_STRATEGIES[1:])
    for towers in range(6):
        plan = planner.plan(budget=68_439 * towers)
        assert plan.towers_treated == towers
        assert plan.total_cost == pytest.approx(least_total(np.array(rows), plan.spend), rel=1e-4)


def test_a_junction_is_priced_as_an_anchor_and_needs_curves_for_both_its_roles():
    cases = [
        case_of("main", "ASSSA", "abcde", people=3e6),
        case_of("spur", "ASA", "cxy", people=1e4, bearing_deg=90),
    ]
    plan = planner_of(cases).plan(budget=1e9)
    (junction,) = (work for work in plan.work if work.shared_with)
    assert (junction.role, junction.condition, junction.price) == ("anchor", "s460", 194_368)
    expected = loss_with_shared_towers(cases, [each.line.conditions for each in plan.lines])
    assert plan.loss == pytest.approx(expected, rel=1e-4)
