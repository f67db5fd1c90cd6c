"""`grid sri` and `grid island`, from the command line to SQL."""

import pytest

from gridward.app.studies.grid import numbers_by_id
from gridward.engine.errors import InputError
from tests.stored import rows, run

SIX = ",".join(f"{branch}=0.1" for branch in range(21, 27))
NORTH = {"15": 0.4, "16": 0.4, "21": 0.4, "22": 0.4}


@pytest.fixture(scope="module")
def shared(new_workspace):
    workspace = new_workspace()
    workspace._publishes_each_change = False
    return workspace


def codes(result):
    return {diagnostic.code for diagnostic in result.diagnostics}


def said(result, words):
    return any(words in sentence for sentence in result.warnings)


def test_the_reference_index_from_the_command_line(shared, capsys):
    words = ("--probability", f"{SIX},3=0.01", "--exact", "--format", "json")
    done = run(capsys, shared, "grid", "sri", "rts24", *words)
    found = done.json
    assert found["sri_mwh"] == pytest.approx(0.131012, abs=5e-7)
    assert (found["method"], found["possible_scenarios"]) == ("exact", 64)
    assert found["contributors"][0]["failed_branches"] == ["21", "22", "23"]
    assert sum(row["sri_mwh"] for row in found["regions"]) == pytest.approx(found["sri_mwh"])
    assert "branch 3 was not used" in done.err


def test_a_count_of_scenarios_too_large_for_an_integer_is_null(shared):
    every = dict.fromkeys(range(1, 100), 1)
    found = shared.grid_sri("gb29", probability=every, method="exact", shed_by="grid")
    assert (found.sri_mwh, found.regions) == (pytest.approx(18_488.5), [])
    query = "SELECT vulnerable_branches, possible_scenarios, scenarios_used FROM grid_sri_results"
    assert rows(shared, f"{query} WHERE grid_id = 'gb29'") == [(99, None, 1)]


def test_a_biased_or_rough_index_says_so(shared):
    nine = dict.fromkeys(range(21, 30), 0.1)
    reduced = shared.grid_sri("rts24", probability=nine, method="reduced")
    assert (reduced.method, reduced.scenarios_used, reduced.sri_error_mwh) == ("reduced", 100, None)
    assert "biased" in reduced.verdict
    assert "reduced_index" in codes(reduced)
    sampled = shared.grid_sri("rts24", probability=nine, method="sampled", out=["29"])
    assert "rough" in sampled.verdict
    assert "rough_index" in codes(sampled)
    assert said(sampled, "branch 29 was not used: out already")


def test_a_storm_hour_by_hour_with_its_back_test(shared):
    shares = []
    found = shared.grid_sri(
        "rts24",
        peak_ms=52,
        exposed_branches=["5,10"],  # 10 is a cable, so only 5 can fail
        out=["10"],
        back_test=True,
        trials=3,
        progress=shares.append,
    )
    # Bus 6 then hangs on branch 5, with 136 of the 2,850 MW.
    assert (found.hour, found.demand_mw) == (17, pytest.approx(1771))
    assert found.sri_mwh == pytest.approx(found.branches[0].probability * 136 * 1771 / 2850)
    assert found.hours[0].sri_mwh == found.hours[23].sri_mwh == 0
    assert found.hours[23].accumulated_mwh == pytest.approx(136 * 1288 / 2850, rel=0.01)
    misses = [abs(h.sri_mwh - h.shed_mwh) / h.demand_mw for h in found.back_test_hours]
    assert found.back_test.mane_percent == pytest.approx(100 * sum(misses) / len(misses))
    assert sum(row.mane_percent > 0 for row in found.back_test_regions) == 1
    assert shares == sorted(shares)
    assert 0.5 < shares[-1] <= 1
    assert rows(shared, "SELECT count(*) FROM grid_sri_region_hours WHERE hour = 17") == [(4,)]


def test_one_cascade_is_followed_round_by_round(shared, capsys):
    words = ("--probability", "15=1,21=1,22=1", "--format", "json")
    done = run(capsys, shared, "grid", "island", "gb29", *words)
    whole = [row for row in done.json["rounds"] if row["grid"] == "whole"]
    assert whole[0]["tripped_branches"]
    assert whole[0]["max_loading"] > 1.2 >= whole[-1]["max_loading"]
    assert whole[-1]["shed_mw"] == pytest.approx(done.json["sri_mwh"])
    assert "Stability is not checked" in done.err


def test_the_advice_follows_the_gain_unless_a_threshold_is_given(shared):
    found = shared.grid_island("gb29", probability=NORTH)
    assert (found.recommendation, found.islanded_sri_mwh) == ("split", 0)
    fenced = {row.bus_id for row in found.buses if row.is_fenced}
    assert all((row.from_bus in fenced) != (row.to_bus in fenced) for row in found.opened)
    assert found.flow_cut_mw == pytest.approx(sum(abs(row.flow_mw) for row in found.opened))
    held = shared.grid_island("gb29", probability=NORTH, threshold_mwh=found.sri_mwh)
    assert held.recommendation == "keep whole"
    assert "threshold_contradicted" in codes(held)


def test_dc_flow_says_when_ac_flow_would_lose_far_more(shared):
    dc, ac = (shared.grid_island("gb29", probability=NORTH, power_flow=way) for way in ("dc", "ac"))
    assert "dc_flow_flatters" in codes(dc)
    assert dc.blackout_probability == 0 < ac.blackout_probability
    assert ac.sri_mwh > ac.blackout_probability * ac.demand_mw / 2 > 100 * dc.sri_mwh
    assert None in [row.max_loading for row in ac.rounds]
    assert "dc_flow_flatters" not in codes(shared.grid_island("gb29", probability={"98": 0.5}))


def test_ac_flow_takes_the_set_points_and_limits_of_a_grid_that_has_them(shared):
    chosen = {"probability": {10: 0.5}, "power_flow": "ac"}
    kept = shared.grid_island("rts24", **chosen)
    # Without its cable, bus 6 cannot carry both its load and the cable's reactor.
    assert kept.sri_mwh > 0
    assert any("set point" in line and "within their reactive" in line for line in kept.assumptions)
    free = shared.grid_island("rts24", **chosen, reactive_limits="ignore", unit_voltage_pu=1.05)
    assert any("hold 1.05 per unit whatever" in line for line in free.assumptions)


def test_a_cut_off_that_keeps_nothing_decides_nothing(shared):
    found = shared.grid_island("gb29", probability=NORTH, cut_off=0.2, threshold_mwh=10)
    assert (found.probability_kept, found.recommendation) == (0, "undecided")
    assert "counting only 0% of the probability" in found.verdict


def test_a_given_dispatch_that_is_unbalanced_and_overloads_is_named(shared):
    found = shared.grid_island(
        "rts24", probability={1: 0.5}, dispatch={1: 20}, short_term_factor=0.5
    )
    assert said(found, "sums to 20 MW against a load of 2,850 MW")
    assert "overloaded_start" in codes(found)


def test_too_few_storms_calibrate_nothing(shared):
    storm = {"peak_ms": 50, "storm_hours": 1, "exposed_branches": list(NORTH)}
    found = shared.grid_island("gb29", **storm, calibrate=True, trials=5)
    assert (found.calibration.decisions, found.threshold_mwh) == (5, None)
    assert "few_telling_hours" in codes(found)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, "Name the contingencies"),
        ({"probability": {1: 0.5}, "peak_ms": 40}, "--peak-ms belongs to a storm"),
        ({"probability": {1: "often"}}, "probability: .* valid number"),
        ({"probability": {1: 0.5}, "calibrate": True}, "Calibrating needs a storm"),
        ({"probability": {1: 0.5}, "trials": 5}, "only for --calibrate"),
        ({"probability": {1: 0.5}, "dispatch": {1: 21}}, "which gives 0 to 20 MW"),
        ({"probability": {1: 0.5}, "stored_dispatch": True}, "no stored outputs"),
        ({"probability": {1: 0.5}, "collapse": "grid"}, "Only AC power flow"),
        ({"probability": {1: 0.5}, "reactive_limits": "keep"}, "Only AC power flow"),
        (
            {"probability": {1: 0.5}, "power_flow": "ac", "short_term_factor": 1},
            "overloads branch.* before anything",
        ),
        ({"peak_ms": 40, "hour": 24}, "hours 0 to 23"),
    ],
)
def test_bad_choices_are_refused(shared, keywords, message):
    with pytest.raises(InputError, match=message):
        shared.grid_island("rts24", **keywords)


@pytest.mark.parametrize("text", ["21", "21=", "21=0,5", "=0.5", "21=10%", "21=0.1,21=0.2"])
def test_a_malformed_list_of_probabilities_is_refused(text):
    with pytest.raises(InputError, match="Probability: "):
        numbers_by_id("Probability", [text])
