from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from gridward.engine.cost import Costs, Strategy, apply_strategy, compare_strategies
from gridward.engine.errors import InputError
from gridward.engine.line import FailureModel, Fragility, FragilityRow, line_risk
from gridward.engine.plan import Planner
from gridward.engine.weather import Gumbel
from tests.engine.line.cases import FRAGILITY, REFERENCE_LINE, STAND_IN_CLIMATE, climate_of, line_of
from tests.engine.plan.fleets import (
    FEWER_STRATEGIES,
    STRATEGIES,
    Case,
    exact_loss,
    exact_risk,
    planner_of,
    random_case,
)

REFERENCE = Case(line=REFERENCE_LINE, climate=STAND_IN_CLIMATE, costs=Costs(people=36_525))


@pytest.fixture(scope="module")
def cases():
    random = np.random.default_rng(11)
    return [random_case(random, f"L{n}", sections=n, storms=40) for n in (1, 9, 24)]


@pytest.fixture(scope="module")
def planner(cases):
    return planner_of(cases)


def figures(plan):
    return plan.work, plan.total_cost, plan.curve, plan.whole_lines, plan.worst_first


def test_the_reference_line_gets_its_published_best_strategy():
    plan = planner_of([REFERENCE]).plan(budget=1e9)
    assert sorted((work.section, work.tower_ids, work.condition) for work in plan.work) == [
        (1, ("T2", "T3"), "s355"),
        (2, ("T5", "T6"), "s355"),
    ]
    assert (plan.spend, plan.proven_optimal) == (4 * 68_439, True)
    assert (plan.loss_before, plan.total_cost) == pytest.approx((794_639, 606_777), rel=1e-4)


@pytest.mark.parametrize("budget", [0, 4e5, 1e9])
def test_totals_are_those_of_the_exact_method(cases, planner, budget):
    plan = planner.plan(budget=budget)
    by_id = {case.line.line_id: case for case in cases}
    for each in plan.lines:
        case, after = by_id[each.line.line_id], each.line.conditions
        assert each.loss_before == pytest.approx(exact_loss(case, case.line.conditions), rel=5e-5)
        assert each.loss_after == pytest.approx(exact_loss(case, after), rel=1e-4)
        rate = exact_risk(case, after).failures_per_year
        assert each.failures_per_year_after == pytest.approx(rate, rel=1e-4)
        changed = np.array(case.line.tower_ids)[np.array(after) != case.line.conditions]
        listed = [
            t for work in plan.work if work.line_id == each.line.line_id for t in work.tower_ids
        ]
        assert sorted(listed) == sorted(changed)
    assert bool(plan.work) == bool(budget)
    assert plan.loss == pytest.approx(sum(each.loss_after for each in plan.lines), rel=1e-9)
    assert plan.spend == sum(work.price for work in plan.work) == sum(e.spend for e in plan.lines)
    assert sum(work.benefit for work in plan.work) == pytest.approx(plan.loss_before - plan.loss)


@pytest.mark.parametrize(
    "model", [FailureModel(over_storm="independent"), FailureModel(unbalanced_strength=0.5)]
)
def test_the_failure_model_and_the_costs_are_followed(model):
    case = random_case(np.random.default_rng(5), "L", sections=5)
    costs = Costs(load_mw=90, value_of_lost_load_per_mwh=3000, years=40, discount_rate=0.03)
    case = replace(case, costs=costs)
    plan = planner_of([case], model=model).plan(budget=7e5)
    assert plan.work
    assert plan.loss == pytest.approx(
        exact_loss(case, plan.lines[0].line.conditions, model), rel=1e-4
    )


def test_more_money_never_hurts_and_the_curve_can_be_reached(planner):
    curve = planner.plan(budget=0).curve
    points = curve[:: len(curve) // 10]
    plans = [planner.plan(budget=spend) for spend, _ in points]
    assert (np.diff([plan.total_cost for plan in plans]) < 0).all()
    for plan, (spend, loss) in zip(plans, points, strict=True):
        assert plan.spend <= spend
        assert plan.total_cost <= (spend + loss) * (1 + 1e-12)
        assert (plan.spend, plan.loss) in plan.curve
        assert (np.diff(np.sum(plan.curve, axis=1)) < 0).all()
    assert planner.plan(budget=1e300).spend == curve[-1][0]


def test_order_and_threads_change_nothing(cases, planner):
    shares = []
    other = planner_of(cases[::-1], STRATEGIES[::-1], threads=3, progress=shares.append)
    assert figures(other.plan(budget=1e6)) == figures(planner.plan(budget=1e6))
    assert (shares, shares[-1]) == (sorted(shares), 1)


@pytest.mark.parametrize(("budget", "gains"), [(3e5, True), (6e5, False)])
def test_the_rules_of_thumb_get_their_best(budget, gains):
    random = np.random.default_rng(2)
    cases = [random_case(random, f"L{n}", sections=3) for n in range(3)]
    plan = planner_of(cases).plan(budget=budget)
    whole = [
        compare_strategies(case.line, FRAGILITY, case.climate, STRATEGIES, case.costs).strategies
        for case in cases
    ]
    totals = [
        sum(each.total_cost for each in choice)
        for choice in product(*whole)
        if sum(each.initial_cost for each in choice) <= budget
    ]
    assert plan.whole_lines.total_cost == pytest.approx(min(totals), rel=1e-4)
    assert plan.total_cost <= plan.whole_lines.total_cost < plan.loss_before
    assert (plan.total_cost < (1 - 1e-4) * min(totals)) == gains


def test_worst_first_goes_by_falls_and_the_plan_by_money():
    windy = Case(
        line=replace(line_of("ASSA"), line_id="windy"),
        climate=climate_of(),
        costs=Costs(people=2e4),
    )
    vital = Case(line=line_of("ASSA"), climate=climate_of(loc_ms=17), costs=Costs(people=1e6))
    plan = planner_of([windy, vital], STRATEGIES[3:]).plan(budget=2 * 68_439)
    treated = apply_strategy(windy.line, STRATEGIES[3]).conditions
    expected = exact_loss(windy, treated) + exact_loss(vital, vital.line.conditions)
    assert plan.worst_first.loss == pytest.approx(expected, rel=1e-4)
    assert [work.line_id for work in plan.work] == ["L"]


def test_sections_that_pay_only_together_are_found():
    case = Case(
        line=line_of("A" + "SSA" * 30), climate=climate_of(loc_ms=12), costs=Costs(people=3e5)
    )
    one = ("corroded", "s355", "s355", *case.line.conditions[3:])
    before = exact_loss(case, case.line.conditions)
    assert before - exact_loss(case, one) < 2 * 68_439
    plan = planner_of([case]).plan(budget=1e9)
    assert plan.total_cost <= plan.whole_lines.total_cost < before


def test_a_treatment_that_is_weak_where_the_old_tower_was_not_is_charged_for_it():
    medians = {("corroded", 0): 24, ("corroded", 90): 90, ("new", 0): 90, ("new", 90): 26}
    fragility = Fragility(
        FragilityRow(
            condition=name,
            role=role,
            ice_mm=0,
            angle_to_line_deg=angle,
            median_ms=median,
            dispersion=0.1,
        )
        for (name, angle), median in medians.items()
        for role in ("anchor", "suspension")
    )
    case = Case(line=line_of("A"), climate=climate_of(direction_deg=[0, 90]), costs=Costs())
    strategy = Strategy(name="turn", anchor_condition="new", anchor_work_price=1)
    (after,) = planner_of([case], [strategy], fragility).plan(budget=1).lines
    risk = line_risk(after.line, fragility, case.climate, method="exact")
    assert after.line.conditions == ("new",)
    assert after.failures_per_year_after == pytest.approx(risk.failures_per_year, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "strategies"),
    [
        ({"climate": climate_of(loc_ms=5, scale_ms=0.3)}, STRATEGIES),
        ({"costs": Costs(suspension_rebuild_price=0, anchor_rebuild_price=0)}, STRATEGIES),
        ({"line": line_of("A" + "SSA" * 12, anchor="s355", suspension="s355")}, STRATEGIES),
        ({}, STRATEGIES[:1]),
        ({}, []),
    ],
)
def test_nothing_worth_doing_is_an_answer(changes, strategies):
    plan = planner_of([replace(REFERENCE, **changes)], strategies).plan(budget=1e9)
    assert (plan.work, plan.spend, plan.total_cost) == ((), 0, plan.loss_before)
    assert plan.curve == ((0, plan.loss_before),)


def test_a_budget_that_is_just_enough_is_enough_and_a_hair_less_is_not():
    cheap = Strategy(name="cheap", suspension_condition="s355", suspension_work_price=0.1)
    planner = planner_of([replace(REFERENCE, line=line_of("ASSSA"))], [cheap, *STRATEGIES])
    assert [(w.strategy, w.price) for w in planner.plan(budget=0.3).work] == [("cheap", 0.3)]
    assert planner.plan(budget=np.nextafter(0.3, 0)).work == ()


@pytest.mark.parametrize("sections", [2, 20])
def test_free_work_needs_no_budget(sections):
    free = Strategy(name="warranty", suspension_condition="s355")
    case = replace(REFERENCE, line=line_of("A" + "SA" * sections))
    plan = planner_of([case], [free, *STRATEGIES]).plan(budget=0)
    assert (plan.spend, plan.towers_treated) == (0, sections)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: planner_of([REFERENCE]).plan(budget=-1), "The budget is -1"),
        (lambda: planner_of([REFERENCE]).plan(budget=np.nan), "The budget is nan"),
        (lambda: planner_of([]), "at least one line"),
        (lambda: planner_of([REFERENCE] * 2), "line L 2 times"),
        (lambda: Planner([REFERENCE], {}, FRAGILITY, STRATEGIES), "not among the stations"),
        (lambda: planner_of([REFERENCE], STRATEGIES * 2), "Two strategies"),
        (
            lambda: planner_of([REFERENCE], [Strategy(name="x", suspension_condition="frp")]),
            'Strategy "x": There are no',
        ),
    ],
)
def test_bad_input_is_refused(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()


@pytest.mark.parametrize("cascade", ["sections", pytest.param("runs", marks=pytest.mark.thorough)])
@pytest.mark.parametrize("loc_ms", [8, pytest.param(20, marks=pytest.mark.thorough)])
def test_a_long_record_gives_the_totals_of_the_plain_integral(cascade, loc_ms):
    """Its chances are taken in single precision. At the calm site they are far below its digits."""
    random, model = np.random.default_rng(5), FailureModel(cascade=cascade)
    case = random_case(random, "L", sections=3, storms=150)
    climate = replace(case.climate, annual_maximum=Gumbel(loc_ms=loc_ms, scale_ms=loc_ms / 12))
    case = replace(case, climate=climate, costs=Costs(people=1e5))
    free = [replace(e, anchor_work_price=0, suspension_work_price=0) for e in FEWER_STRATEGIES]
    plan = planner_of([case], free, model=model).plan(budget=0)
    assert plan.work
    saved = plan.loss_before - exact_loss(case, plan.lines[0].line.conditions, model)
    assert plan.worth == pytest.approx(saved, rel=1e-4, abs=0)
