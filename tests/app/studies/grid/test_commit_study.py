"""`grid commit`, from the command line to SQL."""

import pytest

from gridward.engine.errors import InputError
from tests.stored import REFERENCE_TOWERS, rows, run

FILES = {
    "two/buses.csv": "bus_id,load_mw\n1,0\n2,80",
    "two/branches.csv": "branch_id,from_bus,to_bus,reactance_pu,rating_mw\n"
    "a,1,2,0.1,50\nb,1,2,0.1,50",
    "two/units.csv": "unit_id,bus_id,kind,max_mw,min_mw,cost_per_mwh,start_cost\n"
    "cheap,1,dispatchable,200,0,10,0\ndear,2,dispatchable,100,20,50,100\nfarm,2,wind,40,0,0,0",
    "towers.csv": "\n".join(REFERENCE_TOWERS),
    "links.csv": "grid_id,branch_id,line_id\ntwo,a,L\ntwo,b,L",
}
BY_HAND = {
    "probability": {"a": 0.01, "b": 0.01, "a@1": 0.3, "b@1-1": 0.3},
    "horizon_hours": 2,
    "reserve_share": 0,
    "value_of_lost_load_per_mwh": 1000,
    "on_at_start": ["cheap"],
    "trials": 0,
}


@pytest.fixture(scope="module")
def shared(new_workspace):
    workspace = new_workspace()
    workspace._publishes_each_change = False
    (workspace.path / "two").mkdir()
    for name, text in FILES.items():
        (workspace.path / name).write_text(text + "\n", "utf-8")
    for kind, name in (("grid", "two"), ("towers", "towers.csv"), ("grid-links", "links.csv")):
        workspace.import_files(kind, workspace.path / name, strict=True)
    return workspace


def said(result, words):
    return any(words in sentence for sentence in (*result.warnings, *result.assumptions))


def codes(result):
    return {each.code for each in result.diagnostics}


def test_the_case_worked_by_hand_from_the_command_line_to_sql(shared, capsys):
    words = (
        "--probability a=0.01,b=0.01,a@1=0.3,b@1=0.3 --horizon-hours 2 --reserve-share 0 "
        "--value-of-lost-load-per-mwh 1000 --on-at-start cheap --trials 200 --format json"
    )
    done = run(capsys, shared, "grid", "commit", "two", *words.split())
    found = done.json
    assert (found["status"], found["total_cost"]) == ("solved", pytest.approx(4900))
    assert "at worst costs 4,900 and sheds nothing" in found["verdict"]
    assert "costs 80,800 and sheds 80 MWh" in found["verdict"]
    assert "Left out: unit farm" in done.err
    robust, blind = found["schedules"]
    assert found["mean_saving"] == pytest.approx(blind["mean_cost"] - robust["mean_cost"])
    assert found["mean_saving"] > 3 * found["mean_saving_error"] > 0
    parts = ("start", "stop", "generation", "shed", "spill")
    assert sum(blind[f"{part}_cost"] for part in parts) == pytest.approx(80_800)
    query = "SELECT hour, is_on, is_on_if_blind, output_mw FROM grid_commit_commitment"
    assert rows(shared, f"{query} WHERE unit_id = 'dear' ORDER BY hour") == [
        (0, False, False, 0),
        (1, True, False, 80),
    ]
    query = "SELECT branch_id, hour, probability FROM grid_commit_failures"
    assert rows(shared, f"{query} WHERE schedule = 'robust' ORDER BY 1") == [
        ("a", 1, 0.3),
        ("b", 1, 0.3),
    ]


def test_options_reach_the_solve_and_stop_being_called_stand_ins(shared):
    chosen = {"out": ["b"], "demand_mw": [40, 30], "load_factor": 2, "intermittent_share": 0.5}
    found = shared.grid_commit("two", **BY_HAND | chosen | {"stop_cost": 7})
    # Hour 0: 20 MW of wind, 40 over the line and 20 from the dear unit. Hour 1: 20, 0 and 40.
    assert found.total_cost == pytest.approx(100 + (400 + 1000) + 2000)
    assert [row.branch_id for row in found.failures if row.schedule == "robust"] == ["a"]
    assert said(found, "a stop 7 where")
    assert said(found, "spilled output 1,000 (a stand-in)")
    assert (found.trials, found.mean_saving, found.provenance.seed) == (0, None, None)


def test_the_usual_reserve_yields_to_a_small_plant_but_a_chosen_one_does_not(shared):
    tight = BY_HAND | {"demand_mw": [80, 290], "probability": {"a": 0}, "reserve_share": None}
    found = shared.grid_commit("two", **tight)
    assert [hour.committed_mw for hour in found.hours] == [200, 300]
    assert said(found, "usual reserve of 12% in 1 of the 2 hours")
    assert said(found, "the reserve falls to 3.4%")
    with pytest.raises(InputError, match=r"share to 0\.034 or less.*another 40 MW"):
        shared.grid_commit("two", **tight | {"reserve_share": 0.12})


def test_the_basis_prices_lost_load_and_its_wind_options_are_no_storm(workspace):
    workspace._publishes_each_change = False
    workspace.set_basis(value_of_lost_load_per_mwh=777, far_km=30)
    found = workspace.grid_commit("ieee33", probability={"1": 0.3}, demand_mw=[5], trials=0)

    assert said(found, "Lost load costs 777 a MWh where")
    assert not found.provenance.is_trial


def test_a_feeder_buys_from_upstream_until_its_line_fails(shared):
    day = {"probability": {"1@1": 0.3}, "demand_mw": [15, 12], "trials": 0}
    with pytest.raises(InputError, match=r"needs 15 MW of plant, but .* reference bus, 1, give"):
        shared.grid_commit("ieee33", **day)
    found = shared.grid_commit("ieee33", **day, upstream_mw=20, price_per_mwh=1)
    bought_mw = [row.output_mw for row in found.commitment if row.unit_id == "(upstream)"]
    assert bought_mw == pytest.approx([15, 0])
    assert [row.shed_mwh for row in found.schedules] == pytest.approx([12 - 10, 12])
    assert said(found, "20 MW can always be bought at bus 1. It costs 1 a MWh and")


def test_a_cancelled_run_is_stored_with_its_gap_and_not_called_solved(shared):
    whole = shared.grid_commit("two", **BY_HAND | {"trials": 50}).provenance
    found = shared.grid_commit("two", **BY_HAND | {"trials": 50}, watcher=lambda _: True)
    assert found.status == "cancelled"
    assert found.verdict.startswith("Cancelled with a gap of")
    assert "not ruled out, and may cost up to" in found.verdict
    assert found.cost_lower_bound < 4900 <= found.cost_upper_bound
    assert found.diagnostics[0].code == "not_proven_best"
    assert said(found, "after 0 of the 50 random storms")
    assert found.provenance.parameters == whole.parameters
    assert is_latest(shared, whole, found.provenance) == [True, False]


def is_latest(workspace, *runs):
    latest = dict(rows(workspace, "SELECT result_id, is_latest FROM results"))
    return [latest[run.result_id] for run in runs]


@pytest.mark.thorough
def test_a_run_cancelled_in_its_random_storms_is_the_latest_only_without_a_whole_one(shared):
    chosen = BY_HAND | {"trials": 40}

    def cancelled():
        found = shared.grid_commit("two", **chosen, watcher=lambda news: "50%" in news.stage)
        assert (found.status, found.trials) == ("solved", 20)
        return found.provenance

    first = cancelled()
    assert is_latest(shared, first) == [True]
    whole, second = shared.grid_commit("two", **chosen).provenance, cancelled()
    assert is_latest(shared, first, whole, second) == [False, True, False]

    (shared.path / "two/buses.csv").write_text("bus_id,load_mw\n1,0\n2,70\n", "utf-8")
    shared.import_files("grid", shared.path / "two")
    assert is_latest(shared, whole, cancelled()) == [False, True]
    (shared.path / "two/buses.csv").write_text(FILES["two/buses.csv"], "utf-8")
    shared.import_files("grid", shared.path / "two")


def test_circuits_on_stored_towers_fall_together_in_a_storm(shared):
    storm = {"peak_ms": 27, "storm_hours": 3, "trials": 0}
    found = shared.grid_commit("two", **storm, threshold_probability=0.3)
    first, second = (row for row in found.failures if row.schedule == "robust")
    assert (first.hour, first.probability) == (second.hour, second.probability)
    assert first.probability**2 < 0.3 <= first.probability
    assert "stand_in_demand" in codes(found)


def test_a_grid_with_no_commitment_data_says_that_there_is_no_choice(shared):
    found = shared.grid_commit("gb29", probability={"1": 0.01}, horizon_hours=1, trials=0)
    assert {unit.runs for unit in found.units} == {"0"}
    assert "needs no change" in found.verdict
    assert "no_choice" in codes(found)
    assert said(found, "reaches the threshold of 5% in any hour (the highest is 1%)")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"probability": None}, "Name the contingencies"),
        ({"peak_ms": 40}, "--peak-ms belongs to a storm"),
        ({"probability": {"a@2": 0.1}}, '"a@2" is not a span of the plan\'s hours, 0 to 1'),
        ({"price_per_mwh": 50}, "Pass --upstream-mw too"),
        ({"demand_mw": [80]}, "covers 2 h, but the demand is given for 1"),
        ({"hourly_load": "profile"}, "Grid two has no demand profile"),
        ({"on_at_start": None, "hours_in_state": {"dear": 1}}, "Pass --on-at-start too"),
        ({"output_at_start": {"absent": 1}}, '"absent" is not among the grid\'s units'),
        ({"load_factor": 4}, "Hour 0 needs 320 MW of plant, but the usable units have 300 MW"),
    ],
)
def test_bad_choices_are_explained(shared, changes, message):
    with pytest.raises(InputError, match=message):
        shared.grid_commit("two", **BY_HAND | changes)
