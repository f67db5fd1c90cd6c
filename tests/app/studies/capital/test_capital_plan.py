"""The capital plan of four assets, against their reference table."""

import json
import math

import pytest
from python_calamine import CalamineWorkbook

from gridward.app import InputError
from gridward.app.studies.capital.rules import jobs_of, work_of
from tests.app.studies.capital.reference import (
    COSTS,
    TERMS,
    enumerated,
    planned,
    years_of,
)
from tests.marks import first_quick
from tests.stored import codes, rows, run

RICH = [300, 300, 300]


def test_the_command_gives_the_reference_plan(four_assets, capsys):
    words = "--budget 100 --budget 140 --budget 0 --as-of 2027-01-01 --years 40"
    plan = run(
        capsys, four_assets, "capital-plan", *words.split(), "--discount-rate=.05", "--format=json"
    ).json

    assert [(row["asset_id"], row["year"]) for row in plan["work"]] == [
        ("B", 0),
        ("A", 1),
        ("C", 1),
    ]
    assert (plan["total_cost"], plan["cost_without_plan"]) == pytest.approx(
        (414.8062, 493.4313), rel=1e-5
    )
    assert plan["gain_over_oldest_first"] == pytest.approx(421.7702 - 414.8062, abs=2e-4)
    assert (plan["gap"], plan["warnings"]) == (0, [])
    assert [row["spend"] for row in plan["by_year"]] == pytest.approx([100, 140, 0])
    assert {row["asset_id"]: (row["why"], row["age_years"]) for row in plan["candidates"]} == {
        "A": ("second_best", 55),
        "B": ("pays", 45),
        "C": ("second_best", 30),
        "D": ("not_due", 10),
    }
    assert {row["asset_id"]: row["cost_without"] for row in plan["candidates"]} == pytest.approx(
        {name: costs[3] for name, costs in COSTS.items()}, rel=1e-5
    )
    assert rows(four_assets, "SELECT sum(price), max(calendar_year) FROM capital_plan_work") == [
        (240, 2028)
    ]


@pytest.mark.filterwarnings("ignore:The default load_merged_cells")
def test_the_lists_for_finance_and_gis_have_a_row_an_asset(four_assets, tmp_path):
    plan = planned(four_assets)
    for name in ("plan.xlsx", "plan.geojson"):
        four_assets.export(plan, tmp_path / name)

    header, *work = (
        CalamineWorkbook.from_path(tmp_path / "plan.xlsx").get_sheet_by_name("work").to_python()
    )
    assert [(row[0], row[header.index("price")]) for row in work] == [
        ("B", 100),
        ("A", 100),
        ("C", 40),
    ]
    assert [row[header.index("latitude")] for row in work] == [51, 51, 48]
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert [each["geometry"]["coordinates"] for each in features] == [[7, 51], [7, 51], [9, 48]]

    # A unit of age a fails within the year with the chance 1 - S(a + 1) / S(a).
    def loss(age, shape, scale, cost):
        return cost * (1 - math.exp((age / scale) ** shape - ((age + 1) / scale) ** shape))

    others = loss(55, 3.5, 60, 500) + loss(30, 2.5, 40, 140) + loss(10, 3.5, 60, 500)
    assert plan.by_year[0].loss_without == pytest.approx(others + loss(45, 3.5, 60, 1000))
    assert plan.by_year[0].loss_with == pytest.approx(others + loss(0, 3.5, 60, 1000))


def counts(years, names, year):
    return sum(years.get(name) == year for name in names)


@pytest.mark.parametrize(
    "case",
    first_quick(
        (
            {"must": ["D=replace by 2028"], "must_not": ["North=0"], "most_jobs": {"all": 2}},
            lambda y: (
                y.get("D") in (0, 1)
                and not counts(y, "AB", 0)
                and all(counts(y, "ABCD", year) <= 2 for year in range(3))
            ),
        ),
        ({"must": ["power_transformer=2"]}, lambda y: counts(y, "ABD", 2) == 3),
        ({"must": ["South=from 1", "C=0-1"]}, lambda y: y.get("C") == 1 and y.get("D") in (1, 2)),
        ({"must_not": ["B", "breaker=2027"]}, lambda y: "B" not in y and y.get("C") != 0),
        (
            {"most_jobs": {"transformer": [0, 1, 1]}},
            lambda y: all(counts(y, "ABD", year) <= min(year, 1) for year in range(3)),
        ),
        (
            {"most_jobs": {"transformer replace+breaker": "1"}},
            lambda y: len(set(y.values())) == len(y),
        ),
        ({"substation_setup_cost": 20}, lambda y: True),
        ({"actions": ["paint"]}, lambda y: not y),
    ),
)
def test_constraints_give_the_best_of_all_that_they_allow(four_assets, case):
    options, allows = case
    cost, years = enumerated(RICH, allows, options.get("substation_setup_cost", 0))

    plan = planned(four_assets, RICH, **options)

    assert (plan.total_cost, years_of(plan)) == (pytest.approx(cost, rel=1e-5), years)
    assert years != enumerated(RICH)[1]


def test_required_work_that_no_budget_holds_is_explained_by_year(four_assets):
    with pytest.raises(InputError, match="Year 0 needs 200 for A, B, which is 100 over its budget"):
        planned(four_assets, must=["North=0"])


@pytest.mark.thorough
def test_more_money_is_worth_what_planning_with_it_saves(four_assets):
    plan = planned(four_assets, extra_budget=100)
    richer = [200, 140, 0], [100, 240, 0], [100, 140, 100]

    assert [row.saving_with_extra for row in plan.by_year] == pytest.approx(
        [414.8062 - enumerated(budgets)[0] for budgets in richer], abs=3e-4
    )


@pytest.mark.thorough
def test_a_part_of_the_fleet_and_a_repeated_budget(four_assets):
    plan = planned(
        four_assets, 100, plan_years=3, substation=["North"], asset_class=["transformer"]
    )

    assert years_of(plan) == {"B": 0, "A": 1}
    assert plan.total_cost == pytest.approx(COSTS["B"][0] + COSTS["A"][1], rel=1e-5)
    assert plan.scope == "the assets of class transformer of substation North"


@pytest.mark.thorough
def test_no_money_is_an_answer(four_assets):
    plan = planned(four_assets, [0, 0, 0])

    assert plan.verdict.startswith("Do nothing for now: the budgets buy none of the work")
    assert (plan.work, plan.worth, plan.total_cost) == ([], 0, pytest.approx(493.4313, rel=1e-5))
    assert plan.chart().to_dict()


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("options", "refusal"),
    [
        ({"must": ["E"]}, 'no asset, class, substation or line in this plan called "E"'),
        ({"must": ["A=paint"]}, "no such work is on offer for A"),
        ({"must": ["A=strengthen"]}, "no such work is on offer for A"),
        ({"must": ["A=0"], "must_not": ["A"]}, "Drop one of the rules that clash"),
        ({"most_jobs": {"braker": 1}}, 'Did you mean "breaker"'),
        ({"actions": ["mend"]}, '"mend" is not an action'),
        ({"name": "2027"}, "could be taken for a result's number"),
        ({"plan_years": 2}, "3 budgets for a plan of 2 years"),
        ({"years": 2}, "beyond its horizon"),
        ({"keep_years": 1}, "no plan whose years to keep"),
        ({"keep_plan": "Board"}, "No capital plan is stored"),
        ({"substation": ["Nort"]}, 'Did you mean "North"'),
        ({"as_of": "1950"}, "nothing to plan for"),
    ],
)
def test_refusals_name_the_cause(four_assets, options, refusal):
    with pytest.raises(InputError, match=refusal):
        planned(four_assets, **options)


@pytest.mark.parametrize("text", ["3", "2026", "2030", "2-1", "by 1-2", "renew", "-1", "1.5"])
def test_work_outside_the_plan_or_the_grammar_is_refused(text):
    with pytest.raises(InputError, match=text):
        work_of(text, first_year=2027, plan_years=3)


@pytest.mark.parametrize("text", ["", "1,2", "-1", "1.5", "many", "nan"])
def test_jobs_are_whole_numbers_for_all_years_or_each(text):
    with pytest.raises(InputError, match="one for each of the 3 years"):
        jobs_of("breaker", text, plan_years=3)


def test_the_plan_for_towers_points_here(four_assets):
    with pytest.raises(InputError, match="run `gridward capital-plan`"):
        four_assets.plan(budget=100)


@pytest.mark.thorough
def test_ids_and_classes_alone_give_a_plan_that_owns_up(workspace, load):
    load("assets", "asset_id,asset_class", "T=1,power_transformer", "K1,breaker_upper", "L1,line")

    plan = workspace.capital_plan(budget=[1e8], must=["T=1"], **TERMS)

    assert {row.asset_id: row.age_years for row in plan.candidates} == dict.fromkeys(
        ["T=1", "K1", "L1"]
    )
    assert years_of(plan)["T=1"] == 0
    assert {"stand_in_prices", "work_on_assumed_age"} <= set(codes(plan))


@pytest.mark.thorough
def test_an_empty_workspace_has_nothing_to_plan(workspace):
    with pytest.raises(InputError, match="nothing to plan for"):
        workspace.capital_plan(budget=[1])


def test_a_crew_finds_each_tower_and_a_conductor_keeps_its_course(workspace, load, tmp_path):
    towers = (f"L,T{n},{n},{role},50,{8 + n / 100}" for n, role in enumerate("ASASA"))
    load("towers", "line_id,tower_id,position,role,latitude,longitude", *towers)
    load("lines", "line_id,voltage_kv,length_km,commissioned", "L,132,3,1970-01-01")
    must = [f"{name}=replace" for name in ("L", "L/T1", "L/T2", "L/T4")]
    plan = workspace.capital_plan(budget=[1e8], must=must, without_storms=True)
    found = {
        row.asset_id: (row.section, row.from_tower_id, row.to_tower_id, row.longitude)
        for row in plan.work
    }
    assert found["L"] == (None, None, None, None)
    assert found["L/T1"] == (1, "T0", "T2", 8.01)
    assert found["L/T2"] == (2, "T2", "T4", 8.02)
    assert found["L/T4"] == (2, "T2", "T4", 8.04)

    workspace.export(plan, tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    shapes = {each["properties"]["asset_id"]: each["geometry"]["type"] for each in features}
    assert (shapes["L"], shapes["L/T1"]) == ("LineString", "Point")
