"""Capital plans that hold towers and lines."""

from collections import Counter

import pytest

from gridward.app import InputError
from tests.stored import codes, rows

AS_OF = "2026-01-01"


def test_the_demos_plan_holds_transformers_breakers_and_line_sections(demo_workspace):
    plan = demo_workspace.capital_plan_show("Example")
    classes = " ".join({row.asset_class for row in plan.work})

    assert all(word in classes for word in ("transformer", "breaker", "tower"))
    assert any(row.section and row.action == "strengthen" for row in plan.work)
    assert len({row.asset_id for row in plan.work}) == len(plan.work)
    assert min(plan.gain_over_oldest_first, plan.gain_over_worst_score_first) > 0
    assert sum(row.saving for row in plan.work) == pytest.approx(plan.worth)
    for year in plan.by_year:
        prices = sum(row.price for row in plan.work if row.year == year.year)
        assert year.spend == pytest.approx(prices)
        assert prices <= year.budget
    query = f"""SELECT asset_id FROM register
        WHERE coalesce(commissioned <= '{AS_OF}', true) AND coalesce(retired > '{AS_OF}', true)"""
    assert {row.asset_id for row in plan.candidates} == {n for (n,) in rows(demo_workspace, query)}


@pytest.mark.thorough
def test_constraints_reach_the_towers_of_a_line(demo_workspace):
    def planned(**options):
        terms = {"budget": [2e6] * 3, "lines": ["synthetic-ridge"], "as_of": AS_OF}
        return demo_workspace.capital_plan(**terms | options)

    def strengthened(plan):
        return {row.asset_id: row.year for row in plan.work if row.action == "strengthen"}

    free = planned(name="Ridge")
    tower = min(strengthened(free))
    assert tower not in strengthened(planned(must_not=[tower]))
    assert strengthened(planned(must=[f"{tower}=strengthen 2"]))[tower] == 2
    assert not planned(must_not=["synthetic-ridge"]).work
    assert max(Counter(row.year for row in planned(most_jobs={"tower": 7}).work).values()) <= 7
    own = planned(must=[f"{tower}=replace"])
    assert [row.action for row in own.work if row.asset_id == tower] == ["replace"]
    with pytest.raises(InputError, match="rules out"):
        planned(must=[f"{tower}=replace", f"{tower}=strengthen"])
    with_setup = planned(line_setup_cost=1000)
    assert [row.setup_spend for row in with_setup.by_year] == pytest.approx(
        [1000 * bool(row.jobs) for row in with_setup.by_year]
    )

    demo_workspace.pin(free.provenance.result_id)
    kept = planned(keep_plan="Ridge", budget=[9e6] * 3)
    demo_workspace.unpin(free.provenance.result_id)
    assert strengthened(kept) == strengthened(free)
    assert "work_not_kept" not in codes(kept)


@pytest.mark.thorough
def test_towers_alone_are_planned_as_a_budget_plan_would(fleet_of_two):
    """With no discounting and no ageing, all work that pays is best done at once."""
    once = fleet_of_two.plan(budget=1e9, discount_rate=0)
    yearly = fleet_of_two.capital_plan(budget=[1e9], discount_rate=0, actions=["strengthen"])

    assert once.towers
    assert {row.asset_id: row.treatment for row in yearly.work} == {
        f"{row.line_id}/{row.tower_id}": row.treatment for row in once.towers
    }
    lines = [row for row in yearly.candidates if row.asset_class == "line_towers"]
    storm_cost = sum(row.cost_without for row in lines) - yearly.worth
    assert storm_cost == pytest.approx(once.total_cost, rel=1e-6)


@pytest.mark.thorough
def test_towers_with_no_wind_leave_the_other_assets_their_plan(four_assets, load):
    load("towers", "line_id,tower_id,position", "L,T1,1", "L,T2,2", "L,T3,3")

    plan = four_assets.capital_plan(budget=[300], as_of=AS_OF)

    assert {"A", "B"} <= {row.asset_id for row in plan.work}
    assert "no_line_to_study" in codes(plan)
    assert "L/T2" in {row.asset_id for row in plan.candidates}


@pytest.mark.thorough
def test_a_refurbishment_is_priced_by_the_scores_with_and_without_it(workspace, load):
    """With no discounting, and a horizon that ends with the plan."""
    load(
        "assets",
        "asset_id,asset_class,commissioned,replacement_cost,failure_cost",
        "T1,power_transformer,1960-01-01,1000,0",
    )
    load("inspections", "asset_id,date,item,grade", "T1,2025-06-01,tank,substantial")
    terms = {"budget": [1e4] * 3, "as_of": AS_OF, "years": 3}
    late = workspace.capital_plan(must=["T1=refurbish 2"], **terms)
    early = workspace.capital_plan(must=["T1=refurbish 0"], **terms)

    before, after = ([row.loss_with for row in plan.by_year] for plan in (late, early))
    assert before[:2] == pytest.approx([row.loss_without for row in late.by_year[:2]])
    assert after[0] < before[0]
    assert after[0] < after[1] < after[2]
    assert before[2] == pytest.approx(after[2], rel=0.05)  # but for those that failed meanwhile
    assert early.total_cost == pytest.approx(early.spend + sum(after))
