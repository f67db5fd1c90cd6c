import pytest

from gridward.engine.errors import InputError
from tests.preparing import prepared
from tests.stored import REFERENCE_TOWERS, rows, run, said

SECOND_LINE = [row.replace("L,", "M,", 1) for row in REFERENCE_TOWERS[1:]]
SECTION = 2 * 68_439


@prepared
def fleet(workspace, load):
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "S,14,2")
    load("towers", *REFERENCE_TOWERS, *SECOND_LINE)
    load("lines", "line_id,station_id,people_served,load_mw", "L,S,200000,", "M,S,,80")


def says(sentences, words):
    return any(words in sentence for sentence in sentences)


def test_the_command_agrees_with_the_strategies_and_with_sql(fleet, capsys):
    answer = run(capsys, fleet, "plan", "--budget", "3e5", "--line", "L", "--format", "json").json
    best = fleet.line_compare("L").strategies[0]
    assert answer["spend"] == best.initial_cost == 2 * SECTION
    assert answer["total_cost"] == pytest.approx(best.total_cost, rel=1e-4)
    assert answer["verdict"].startswith("Spend 274 k€ on 4 towers of 1 line")
    assert says(answer["warnings"], "borrowed")
    assert rows(fleet, "SELECT spend, total_cost FROM plan_results") == [
        (answer["spend"], answer["total_cost"])
    ]
    assert rows(fleet, "SELECT section, tower_ids, treatment FROM plan_work ORDER BY 1") == [
        (1, ["T2", "T3"], "s355"),
        (2, ["T5", "T6"], "s355"),
    ]


@pytest.mark.parametrize(
    ("options", "basis", "treated"),
    [
        ({}, None, "L"),
        ({"default_people": 900_000}, "default_people", "M"),
        ({"value_of_lost_load_per_mwh": 5000}, "load_mw", "M"),
    ],
)
def test_the_money_follows_what_each_line_serves(fleet, options, basis, treated):
    plan = fleet.plan(budget=2 * SECTION, **options)
    priced_by = {line.line_id: line.outage_priced_by for line in plan.lines}
    assert priced_by == {"L": "people_served", "M": basis}
    assert {work.line_id for work in plan.work} == {treated}
    assert ("outages_unpriced" in said(plan)) == (basis is None)
    assert says(plan.assumptions, "900,000 people") == (basis == "default_people")


def test_doing_nothing_is_an_answer(fleet):
    broke, content = fleet.plan(budget=0), fleet.plan(budget=1e9, strategies=["do-nothing"])
    assert broke.verdict.startswith("Do nothing for now")
    assert content.verdict.startswith("Do nothing: no work pays")
    assert (broke.spend, broke.work, broke.total_cost) == (0, [], broke.loss_before)


def test_prices_are_converted(fleet):
    euros = fleet.plan(budget=2 * SECTION)
    rupees = fleet.plan(budget=100 * 2 * SECTION, currency="INR", exchange_rate=100)
    assert (rupees.spend, rupees.total_cost) == pytest.approx(
        (100 * euros.spend, 100 * euros.total_cost)
    )


def test_what_is_not_known_is_said_and_new_prices_make_the_plan_stale(fleet, load):
    header = "line_id,tower_id,position,bearing_deg"
    load("towers", header, "N,1,1,0", "N,2,2,0", "lost,1,1,", "lost,2,2,", name="more.csv")
    plan = fleet.plan(budget=1e6, station="S")
    assert [line.line_id for line in plan.skipped] == ["lost"]
    assert "for 2 towers" in said(plan)["conditions_unknown"].text
    assert rows(fleet, "SELECT is_stale FROM plan_results") == [(False,)]
    load("strategies", "strategy,suspension_condition,suspension_work_cost", "sale,s355,100")
    assert rows(fleet, "SELECT is_stale FROM plan_results") == [(True,)]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"budget": -5}, "budget is -5"),
        ({"default_people": -1}, "default_people is -1"),
        ({"default_load_mw": 5}, "needs a price"),
        ({"default_load_mw": 5, "default_people": 5}, "not both"),
        ({"strategies": ["replace-s35"]}, 'Did you mean "replace-s355"'),
    ],
)
def test_bad_input_is_refused(fleet, keywords, cause):
    with pytest.raises(InputError, match=cause):
        fleet.plan(**{"budget": 1e6} | keywords)


def test_the_loss_with_no_work_is_the_fleets_but_for_cascades_between_lines(fleet, load):
    def losses():
        risk = fleet.fleet_risk(station="S", simulated_years=1000)
        return fleet.plan(budget=0, station="S").loss_before, risk.horizon_loss

    planned, studied = losses()
    assert planned == pytest.approx(studied, rel=1e-4)
    header = "line_id,tower_id,structure_id,position,role,condition,bearing_deg"
    junction = "L,T2,J,2,S,corroded,90", "spur,1,J,1,A,corroded,0", "spur,2,,2,A,corroded,0"
    load("towers", header, *junction, name="spur.csv")
    planned, studied = losses()
    assert 0.9 * studied < planned < studied * (1 + 1e-4)


def test_a_plan_from_the_cache_is_the_plan_without_it(fleet):
    fresh = fleet.plan(budget=3e5)
    kept = sorted((fleet.path / ".gridward" / "cache").iterdir())
    assert kept
    # A result is stored once only if its content is the same.
    assert fleet.plan(budget=3e5).provenance.result_id == fresh.provenance.result_id
    assert sorted((fleet.path / ".gridward" / "cache").iterdir()) == kept
