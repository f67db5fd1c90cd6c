"""The choice of work, against printed values, enumeration and the whole model in HiGHS."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from gridward.engine.capital import (
    NOTHING,
    Exclusions,
    JobLimit,
    Options,
    Portfolio,
    Reason,
    SetUps,
    choose_work,
    choosing,
    follow_rule,
    relaxation,
    saving_with_more,
)
from gridward.engine.errors import InputError
from tests.benchmarks.direct_capital import direct_solver
from tests.engine.capital.fleets import entangled, fleet, reference

A, B, C, D = range(4)
AGES = np.array([55.0, 45, 30, 10])


def years_of(portfolio, plan):
    return [None if each == NOTHING else portfolio.options.year[each] for each in plan.choice]


def plain_cost(portfolio, choice):
    """The total cost by the rules as they are worded. Infinite if one is broken."""
    options, work = portfolio.options, {each for each in choice if each != NOTHING}
    pairs = zip(portfolio.exclusions.option, portfolio.exclusions.candidate, strict=True)
    if (
        any(choice[each] == NOTHING for each in portfolio.required)
        or work & set(portfolio.barred)
        or set(portfolio.pinned) - work
        or any(option in work and choice[other] != NOTHING for option, other in pairs)
    ):
        return np.inf
    total = sum(
        options.idle_cost[candidate] if option == NOTHING else options.cost[option]
        for candidate, option in enumerate(choice)
    )
    for year, budget in enumerate(portfolio.budgets):
        done, set_up = {each for each in work if options.year[each] == year}, 0
        if portfolio.set_ups:
            sites = {portfolio.set_ups.site[options.candidate[each]] for each in done}
            set_up = sum(portfolio.set_ups.cost[site] for site in sites if site >= 0)
        if set_up + sum(options.spend[each] for each in done) > budget * (1 + 1e-9):
            return np.inf
        for limit in portfolio.job_limits:
            jobs = zip(limit.options, np.broadcast_to(limit.jobs, limit.options.shape), strict=True)
            most = np.broadcast_to(limit.most, portfolio.years)[year]
            if sum(count for option, count in jobs if option in done) > most:
                return np.inf
        total += set_up / (1 + portfolio.discount_rate) ** year
    return total


def enumerated(portfolio):
    options = portfolio.options
    each = [[NOTHING, *np.flatnonzero(options.candidate == c)] for c in range(options.candidates)]
    return min(plain_cost(portfolio, choice) for choice in product(*each))


def small(seed):
    """Five candidates with up to four options each, under rules of every kind."""
    random = np.random.default_rng(seed)
    candidate = random.permutation(np.repeat(np.arange(5), 4))[:14]
    count, money = len(candidate), 10.0 ** random.integers(-2, 8)

    def some(of, share):
        return np.flatnonzero(random.random(of) < share)

    options = Options(
        candidate=candidate,
        year=random.integers(0, 3, count),
        action=np.zeros(count, dtype=int),
        spend=random.integers(0, 8, count) * money,
        cost=random.uniform(8, 22, count) * money,
        loss=np.zeros((count, 3)),
        idle_cost=np.full(5, 20 * money),
        idle_loss=np.zeros((5, 3)),
    )
    excluding, counted = random.integers(0, count, 4), some(count, 0.6)
    excluded = (candidate[excluding] + random.integers(1, 5, 4)) % 5
    jobs, most = random.integers(1, 3, len(counted)), random.choice([1, 2, np.inf], 3)
    return Portfolio(
        options=options,
        budgets=random.integers(0, 15, 3) * money,
        discount_rate=random.choice([0, 0.1]),
        required=some(5, 0.15),
        barred=some(count, 0.1),
        pinned=some(count, 0.03),
        job_limits=[JobLimit(name="crew", options=counted, jobs=jobs, most=most)],
        set_ups=SetUps(site=random.integers(-1, 2, 5), cost=random.integers(0, 5, 2) * money),
        exclusions=Exclusions(option=excluding, candidate=excluded),
    )


def test_the_reference_plan():
    portfolio = reference()
    plan = choose_work(portfolio)

    assert years_of(portfolio, plan) == [1, 0, 1, None]
    assert (plan.total_cost, plan.idle_cost) == pytest.approx((414.8062, 493.4313), rel=1e-5)
    assert (plan.gap, list(plan.spend)) == (0, [100, 140, 0])
    assert list(plan.reason) == [
        Reason.SECOND_BEST,
        Reason.BEST,
        Reason.SECOND_BEST,
        Reason.NOT_DUE,
    ]
    assert list(portfolio.options.year[plan.best_option]) == [0, 0, 0, 2]


def test_oldest_first_begins_with_the_oldest_and_skips_what_does_not_pay():
    portfolio = reference((100, 140, 100))
    oldest = follow_rule(portfolio, AGES)

    assert years_of(portfolio, oldest) == [0, 1, 1, None]
    assert oldest.total_cost == pytest.approx(126.5833 + 167.0641 + 69.5541 + 58.5687, rel=1e-5)
    assert years_of(portfolio, follow_rule(portfolio, np.array([np.nan, 1, 2, 3]))) == [
        2,
        1,
        0,
        None,
    ]


@pytest.mark.parametrize(
    "seeds", [range(40), pytest.param(range(40, 700), marks=pytest.mark.thorough)]
)
@pytest.mark.parametrize("as_if_large", [False, True])
def test_small_fleets_equal_enumeration(seeds, as_if_large, monkeypatch):
    if as_if_large:
        monkeypatch.setattr(relaxation, "_FEW_OPTIONS", 0)
        monkeypatch.setattr(choosing, "_TO_THE_END", choosing._Core(3, 100, 0))
    refused = 0
    for seed in seeds:
        portfolio = small(seed)
        if np.isinf(least := enumerated(portfolio)):
            refused += 1
            with pytest.raises(InputError, match="must be done"):
                choose_work(portfolio)
            continue
        rule, plan = follow_rule(portfolio, np.arange(5.0)), choose_work(portfolio)

        assert plain_cost(portfolio, rule.choice) == pytest.approx(rule.total_cost), seed
        assert plain_cost(portfolio, plan.choice) == pytest.approx(plan.total_cost), seed
        assert plan.total_cost - plan.gap <= least * (1 + 1e-8), seed
        assert as_if_large or plan.gap == 0, seed
    assert 0 < refused < len(seeds) / 2


def test_more_money_never_costs_more():
    portfolio = fleet(12, years=3, seed=1)
    costs = [
        choose_work(replace(portfolio, budgets=portfolio.budgets * times)).total_cost
        for times in (0, 0.5, 1, 1.5, 2, 4, 8)
    ]

    assert costs == sorted(costs, reverse=True)
    assert costs[0] == pytest.approx(portfolio.options.idle_cost.sum())
    assert costs[-1] < costs[1]


def test_the_worth_of_more_money():
    portfolio = reference((100, 0, 0))
    plan = choose_work(portfolio)
    # A little more money buys a part of A in any year, and 100 buys all of it.
    a_saves = 161.0368 - np.array([126.5833, 138.3558, 149.8586])

    assert plan.money_worth == pytest.approx(a_saves / 100, rel=1e-4)
    assert saving_with_more(portfolio, plan, extra=100) == pytest.approx(a_saves, rel=1e-4)
    assert list(saving_with_more(portfolio, plan, extra=39)) == [0, 0, 0]
    assert list(choose_work(reference((999, 999, 999))).money_worth) == [0, 0, 0]


ALL = np.arange(12)


@pytest.mark.parametrize(
    ("budgets", "rules", "reason"),
    [
        ((100, 0, 0), {}, Reason.NO_MONEY),
        ((99, 99, 99), {}, Reason.TOO_DEAR),
        ((0, 0, 100), {"required": np.array([A])}, Reason.REQUIRED),
        ((999,) * 3, {"barred": ALL[A::4]}, Reason.BARRED),
        ((999,) * 3, {"job_limits": [JobLimit(name="x", options=ALL, most=0)]}, Reason.NO_CREW),
        ((999,) * 3, {"set_ups": SetUps(site=ALL[:4], cost=np.full(4, 35.0))}, Reason.SET_UP),
        (
            (999,) * 3,
            {"exclusions": Exclusions(option=ALL[B::4], candidate=np.full(3, A))},
            Reason.EXCLUDED,
        ),
    ],
)
def test_why_a_unit_is_in_or_out(budgets, rules, reason):
    assert choose_work(reference(budgets, **rules)).reason[A] == reason


def test_a_set_up_is_paid_once_by_the_jobs_that_share_it():
    set_ups = SetUps(site=np.zeros(4, dtype=int), cost=np.array([21.0]))
    portfolio = reference((0, 261, 261), set_ups=set_ups)
    plan = choose_work(portfolio)

    assert years_of(portfolio, plan) == [1, 1, 1, None]
    assert (list(plan.spend), list(plan.set_up_spend)) == ([0, 261, 0], [0, 21, 0])
    assert plan.total_cost == pytest.approx(138.3558 + 167.0641 + 69.5541 + 58.5687 + 20, rel=1e-5)


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (
            {"pinned": np.array([A, B, 8 + C])},
            "Year 0 needs 200 for A, B, which is 100 over its budget. "
            "Year 2 needs 40 for C, which is 40 over its budget.",
        ),
        (
            {
                "pinned": np.array([4 + A, 4 + C]),
                "job_limits": [JobLimit(name="crew North", options=ALL, most=1)],
            },
            "Year 1 needs 2 for A, C, which is 1 over its limit on jobs of crew North.",
        ),
        ({"pinned": np.array([B, 4 + B])}, "on B, but the rules leave no action and year"),
        (
            {
                "required": np.array([A, B]),
                "exclusions": Exclusions(option=ALL[B::4], candidate=np.full(3, A)),
            },
            "on A, B, but the work on one rules out",
        ),
        ({"budgets": (1, -1, 1)}, "budget of year 1 is -1"),
        ({"budgets": (1, 1)}, "a year with no budget"),
        ({"job_limits": [JobLimit(name="x", options=ALL, most=np.ones(2))]}, "one for each year"),
    ],
)
def test_what_cannot_be_done_is_explained(rules, words):
    with pytest.raises(InputError, match=words):
        choose_work(reference(**rules))


def test_much_required_work_is_short_by_its_cheapest_prices_less_the_budgets():
    portfolio = replace(fleet(600, years=4), required=np.arange(600))
    options = portfolio.options
    cheapest = sum(options.spend[options.candidate == each].min() for each in range(600))
    with pytest.raises(InputError, match="does not fit") as refusal:
        choose_work(portfolio)
    short = re.findall(r"which is ([\d,.]+) over", str(refusal.value))

    assert sum(float(each.replace(",", "")) for each in short) == pytest.approx(
        cheapest - portfolio.budgets.sum(), rel=1e-3
    )
    tight = choose_work(replace(portfolio, budgets=np.full(4, 1.001 * cheapest / 4)), tolerance=0.1)
    assert len(tight.work) == 600


@pytest.mark.parametrize(("short", "jobs"), [(0, 3), (1, 2)])
def test_a_budget_is_kept_to_the_last_unit_of_money(short, jobs):
    portfolio = reference()
    options = replace(portfolio.options, spend=portfolio.options.spend * 1e6 + 0.1)
    budgets = np.array([240e6 + 0.3 - short, 0, 0])

    assert len(choose_work(replace(portfolio, options=options, budgets=budgets)).work) == jobs


def test_nothing_to_choose_from_is_an_empty_plan():
    for portfolio in (reference(barred=ALL), fleet(0)):
        plan = choose_work(portfolio)

        assert (len(plan.work), plan.saving, plan.gap, plan.relative_gap) == (0, 0, 0, 0)


@pytest.mark.thorough
@pytest.mark.parametrize("make", [fleet, entangled])
def test_a_larger_fleet_lies_within_the_bounds_of_the_whole_model(make):
    portfolio = make(1500, years=6)
    plan = choose_work(portfolio)
    solver, money = direct_solver(portfolio, mip_rel_gap=1e-3)
    solver.run()

    assert plain_cost(portfolio, plan.choice) == pytest.approx(plan.total_cost)
    assert plan.relative_gap <= 1e-3
    assert plan.total_cost - plan.gap <= solver.getInfo().objective_function_value * money
    assert plan.total_cost >= solver.getInfo().mip_dual_bound * money
