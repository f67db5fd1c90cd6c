"""The cost model against the totals printed by Gerontati (2021)."""

import pytest

from gridward.engine.cost import Costs, compare_strategies, life_cycle_cost
from tests.engine.line.cases import (
    FRAGILITY,
    GROUP_ROWS,
    REFERENCE_LINE,
    STAND_IN_CLIMATE,
    STRATEGIES,
    STRATEGY_ROWS,
)


def total_from_printed_frequencies(name, costs):
    rows = [row for row in GROUP_ROWS if row["strategy"] == name]

    def per_year(column=None):
        return sum(float(row["published_per_year"]) * int(row.get(column, 1)) for row in rows)

    strategy = STRATEGIES[name]
    return life_cycle_cost(
        costs,
        failures_per_year=per_year(),
        suspension_lost_per_year=per_year("suspension_lost"),
        anchors_lost_per_year=per_year("anchors_lost"),
        initial_cost=3 * strategy.anchor_work_price + 4 * strategy.suspension_work_price,
    ).total_cost


@pytest.mark.parametrize("people", [36_525, 334_948])
def test_printed_totals(people):
    totals = {
        name: total_from_printed_frequencies(name, Costs(people=people)) for name in STRATEGIES
    }
    column = f"published_total_eur_{people}_people"
    assert totals == pytest.approx(
        {row["strategy"]: float(row[column]) for row in STRATEGY_ROWS}, rel=0.005
    )
    assert min(totals, key=totals.get) == "replace-suspension"


def test_new_towers_overtake_doing_nothing_after_89_years():
    def extra(years):
        costs = Costs(people=36_525, years=years)
        new, old = (
            total_from_printed_frequencies(n, costs) for n in ("replace-s355", "do-nothing")
        )
        return new - old

    assert extra(88) > 0 > extra(90)
    assert 88 + 2 * extra(88) / (extra(88) - extra(90)) == pytest.approx(89, abs=0.5)


def test_reference_totals_under_the_stand_in_climate():
    comparison = compare_strategies(
        REFERENCE_LINE, FRAGILITY, STAND_IN_CLIMATE, list(STRATEGIES.values()), Costs(people=36_525)
    )
    expected = {
        "replace-suspension": 606_777,
        "do-nothing": 794_639,
        "frp-anchors": 867_264,
        "replace-s355": 1_267_730,
        "replace-s460": 1_318_009,
    }
    assert [cost.name for cost in comparison.strategies] == list(expected)
    assert [cost.total_cost for cost in comparison.strategies] == pytest.approx(
        list(expected.values()), rel=1e-5
    )
    assert comparison.baseline.name == "do-nothing"
