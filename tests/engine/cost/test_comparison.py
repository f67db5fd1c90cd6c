from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.cost import (
    Costs,
    Strategy,
    annuity_factor,
    apply_strategy,
    compare_strategies,
    life_cycle_cost,
)
from gridward.engine.errors import InputError
from gridward.engine.line import Renewal, Sampling
from gridward.engine.weather.climate import Gumbel
from tests.engine.line.cases import (
    FRAGILITY,
    REFERENCE_LINE,
    STAND_IN_CLIMATE,
    STRATEGIES,
    climate_of,
)

TOWN = Costs(people=36_525)
WINDY = climate_of(loc_ms=19)
RATES = {
    "failures_per_year": 0.01,
    "suspension_lost_per_year": 0.03,
    "anchors_lost_per_year": 0.002,
}


def compare(
    costs=TOWN, climate=STAND_IN_CLIMATE, *, strategies=None, line=REFERENCE_LINE, **options
):
    strategies = list(STRATEGIES.values()) if strategies is None else strategies
    return compare_strategies(line, FRAGILITY, climate, strategies, costs, **options)


def by_name(comparison):
    return {cost.name: cost for cost in comparison.strategies}


@pytest.mark.parametrize("rate", [0, 1e-15, 0.04, 0.5])
def test_the_annuity_is_the_sum_of_discounted_years(rate):
    expected = sum((1 + rate) ** -year for year in range(1, 61))
    assert annuity_factor(years=60, discount_rate=rate) == pytest.approx(expected, rel=1e-12)


def test_numbers_cannot_be_passed_in_the_wrong_order():
    with pytest.raises(TypeError):
        annuity_factor(0.04, 60)
    with pytest.raises(TypeError):
        life_cycle_cost(TOWN, 0.01, 0.03, 0.002)


def test_an_outage_can_lengthen_with_the_towers_lost():
    cost = life_cycle_cost(replace(TOWN, outage_hours_per_tower=24), **RATES)
    assert cost.indirect_cost == pytest.approx(60 * 36_525 * 37.5 * (0.01 * 9 + 0.032 * 1) / 9)


def test_an_outage_can_be_priced_by_lost_load():
    costs = Costs(
        load_mw=50, value_of_lost_load_per_mwh=8000, outage_hours=10, outage_hours_per_tower=2
    )
    cost = life_cycle_cost(costs, **RATES)
    assert cost.indirect_cost == pytest.approx(60 * 50 * 8000 * (0.01 * 10 + 0.032 * 2))


@pytest.mark.parametrize("discount_rate", [0, 0.04])
def test_the_parts_add_up_and_follow_from_the_rates(discount_rate):
    costs = replace(TOWN, discount_rate=discount_rate, outage_hours_per_tower=12)
    for cost in compare(costs).strategies:
        rates = {name: getattr(cost.risk, name) for name in RATES}
        alone = life_cycle_cost(costs, initial_cost=cost.initial_cost, **rates)
        assert cost.direct_cost == pytest.approx(alone.direct_cost)
        assert cost.indirect_cost == pytest.approx(alone.indirect_cost)
        assert len(cost.total_cost_by_year) == 121
        assert cost.total_cost_by_year[[0, 60]] == pytest.approx(
            [cost.initial_cost, alone.total_cost]
        )


def test_doing_nothing_is_an_answer():
    comparison = compare(climate=climate_of(loc_ms=5, scale_ms=0.5))
    assert comparison.best is comparison.baseline
    assert (comparison.best.name, comparison.best.break_even_years) == ("do-nothing", None)


def test_only_towers_that_change_are_paid_for():
    line = replace(REFERENCE_LINE, conditions=("s460", "s355", *REFERENCE_LINE.conditions[2:]))
    strategy = Strategy(
        name="new", suspension_condition="s355", anchor_work_price=9, suspension_work_price=100
    )
    assert apply_strategy(line, strategy).conditions[:4] == ("s460", "s355", "s355", "corroded")
    cost = compare(line=line, strategies=[strategy]).best
    assert (cost.towers_treated, cost.initial_cost) == (3, 300)


def test_ties_and_the_order_of_the_strategies_change_nothing():
    strategies = [Strategy(name="wait"), *STRATEGIES.values()]
    forwards, backwards = compare(strategies=strategies), compare(strategies=strategies[::-1])
    assert list(by_name(forwards)) == list(by_name(backwards))
    assert list(by_name(forwards))[1:3] == ["do-nothing", "wait"]
    assert forwards.best_by_people == backwards.best_by_people
    assert forwards.warnings == backwards.warnings


@pytest.mark.parametrize("renewal", [None, Renewal()])
@pytest.mark.parametrize("discount_rate", [0, 0.03])
def test_break_even_is_where_the_totals_cross(discount_rate, renewal):
    costs = replace(TOWN, discount_rate=discount_rate)
    comparison = compare(costs, WINDY, renewal=renewal, sampling=Sampling(years=60_000))
    cost = by_name(comparison)["replace-suspension"]
    extra = cost.total_cost_by_year - comparison.baseline.total_cost_by_year
    assert np.interp(cost.break_even_years, range(len(extra)), extra) == pytest.approx(0, abs=1000)


def test_a_saving_smaller_than_the_interest_never_breaks_even():
    costs = by_name(compare(replace(TOWN, discount_rate=0.02)))
    assert costs["replace-s355"].break_even_years is None
    assert costs["replace-suspension"].break_even_years > 0


@pytest.mark.parametrize(
    ("costs", "amount"),
    [(TOWN, "people"), (Costs(load_mw=9, value_of_lost_load_per_mwh=500), "load_mw")],
)
def test_the_best_strategy_changes_where_it_is_said_to(costs, amount):
    comparison = compare(costs)
    ranges = getattr(comparison, f"best_by_{amount}")
    assert len(comparison.best_by_people + comparison.best_by_load_mw) == len(ranges) == 3
    assert (ranges[0].low, ranges[-1].high) == (0, None)
    for each in ranges:
        for served in (1.001 * each.low, 0.999 * (each.high or 100 * each.low)):
            assert compare(replace(costs, **{amount: served})).best.name == each.strategy


def test_the_ranking_is_repeated_under_each_gumbel_sample():
    laws = [(9, 2), (10, 2.2), (11, 2.5), (12, 2.6), (13, 3)]
    costs = replace(TOWN, discount_rate=0.005)
    own = [
        compare(costs, replace(STAND_IN_CLIMATE, annual_maximum=Gumbel(loc_ms=a, scale_ms=b)))
        for a, b in laws
    ]
    comparison = compare(costs, gumbel_samples=laws, confidence=0.5)
    assert 0 < comparison.best.chance_best < 1
    for cost in comparison.strategies:
        totals = sorted(by_name(each)[cost.name].total_cost for each in own)
        assert cost.chance_best == np.mean([each.best.name == cost.name for each in own])
        assert cost.total_cost_interval == pytest.approx(totals[1::2], rel=1e-5)


def test_frequent_falls_point_to_renewal_which_makes_doing_nothing_cheaper():
    steady = compare(climate=WINDY)
    renewed = compare(
        climate=WINDY, renewal=Renewal(horizon_years=5), sampling=Sampling(years=120_000)
    )
    assert steady.warnings[-1].code == "rebuilt_as_weak"
    assert not any(
        each.code == "rebuilt_as_weak" for each in (*renewed.warnings, *compare().warnings)
    )
    assert len(renewed.baseline.total_cost_by_year) == 61
    assert renewed.baseline.total_cost < 0.6 * steady.baseline.total_cost
    before, after = by_name(steady)["replace-s355"], by_name(renewed)["replace-s355"]
    assert abs(after.total_cost - before.total_cost) < 4 * after.total_cost_error


def test_the_cost_error_is_the_scatter_between_seeds():
    options = {"strategies": [Strategy(name="wait")], "renewal": Renewal()}
    costs = [
        compare(
            replace(TOWN, discount_rate=0.05),
            WINDY,
            sampling=Sampling(seed=seed, years=12_000),
            **options,
        ).best
        for seed in range(100)
    ]
    scatter = np.std([cost.total_cost for cost in costs], ddof=1)
    assert np.mean([cost.total_cost_error for cost in costs]) == pytest.approx(scatter, rel=0.2)


def test_a_ranking_that_sampling_could_reverse_is_flagged():
    strategies = [Strategy(name="wait"), Strategy(name="wrap", anchor_condition="frp")]
    comparison = compare(strategies=strategies, renewal=Renewal(), sampling=Sampling(years=60_000))
    assert "within sampling error" in comparison.warnings[-1]


def test_warnings_of_one_kind_are_given_once_and_progress_reaches_one():
    shares = []
    warnings = compare(Costs(), progress=shares.append).warnings
    kinds = ["extrapolated to 18 mm", "below the storm threshold", "outages cost nothing"]
    assert all(kind in warning for kind, warning in zip(kinds, warnings, strict=True))
    assert (shares, shares[-1]) == (sorted(shares), 1)


@pytest.mark.parametrize(
    ("strategies", "message"),
    [
        ([], "no strategies"),
        ([Strategy(name="a")] * 2, '2 strategies are called "a"'),
        ([Strategy(name="wrap", suspension_condition="frp")], 'Strategy "wrap": .* no fragility'),
    ],
)
def test_unusable_strategies_are_refused(strategies, message):
    with pytest.raises(InputError, match=message):
        compare(strategies=strategies)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"discount_rate": 4}, "0.04 for 4%"),
        ({"years": 0}, "horizon"),
        ({"people": -1}, "people served"),
        ({"load_mw": 5}, "needs both"),
        ({"people": 1, "load_mw": 5, "value_of_lost_load_per_mwh": 1}, "twice"),
    ],
)
def test_unusable_costs_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        Costs(**fields)
