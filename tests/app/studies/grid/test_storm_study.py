import numpy as np
import pytest

from gridward.engine.errors import InputError
from tests.app.studies.fleet.clusters import local_cluster
from tests.app.studies.grid.storm_grid import storm_workspace
from tests.stored import column, rows, run

ONLY_THE_LINE = {"exposed_branches": [1], "direction_deg": 0, "repair_law": "fixed"}


@pytest.fixture(scope="module")
def stored(new_workspace):
    return storm_workspace(new_workspace)


@pytest.fixture(scope="module")
def compared(stored):
    return stored.grid_storm(
        "small", peak_ms=25, trials=50, crews=1, compare=True, compare_peaks_ms=[35]
    )


def codes(result):
    return {diagnostic.code for diagnostic in result.diagnostics}


def test_both_circuits_of_a_line_fall_as_often_as_its_event_says(stored):
    chance = stored.line_event("L", speed_ms=22, direction_deg=0).failure_probability
    found = stored.grid_storm("small", peak_ms=22, trials=300, trials_listed=999, **ONLY_THE_LINE)
    assert [row.probability for row in found.branches] == pytest.approx([chance] * 2)
    assert abs(found.shed_probability - chance) < 4 * np.sqrt(chance * (1 - chance) / 300)
    outcomes = {(row.branches_failed, row.peak_shed_mw) for row in found.listed_trials}
    assert outcomes == {(0, 0), (2, 85)}
    waits = [row.restoration_hours for row in found.listed_trials if row.branches_failed]
    assert f"need repairs is whole again {np.mean(waits):.3g} h later" in found.verdict


def test_a_linked_line_takes_its_measured_repair_time(stored):
    options = {"peak_ms": 60, "storm_hours": 1, "severe_factors": [2, 2], **ONLY_THE_LINE}
    measured = stored.grid_storm("small", trials=2, **options)
    assert (measured.restoration_hours, measured.energy_not_served_mwh) == (2 * 6, 2 * 6 * 85)
    assert "short_measured_repairs" in codes(measured)
    assumed = stored.grid_storm("small", trials=2, ignore_measured_repairs=True, **options)
    assert assumed.restoration_hours == 2 * 50


def test_scenarios_stand_side_by_side_with_paired_errors(compared):
    by_name = {row.scenario: row for row in compared.scenarios}
    assert list(by_name) == [
        "Base case",
        *("20% more robust", "20% less robust", "20% less repair time", "20% more repair time"),
        *("5 crews", "10 crews", "15 crews", "Unlimited crews", "Storm of 35 m/s"),
    ]
    base, faster = (
        np.array([row.energy_not_served_mwh for row in compared.listed_trials if row.scenario == n])
        for n in ("Base case", "20% less repair time")
    )
    row = by_name["20% less repair time"]
    assert row.energy_change_mwh == pytest.approx((faster - base).mean())
    assert row.energy_change_error_mwh == pytest.approx((faster - base).std(ddof=1) / 50**0.5)
    assert row.energy_change_error_mwh < row.energy_not_served_error_mwh / 2
    assert (row.branches_change, by_name["Base case"].energy_change_mwh) == (0, None)
    assert '"20% more robust" saves the most' in compared.verdict


def test_the_tables_agree_with_each_other_in_sql(stored, compared):
    own = f"result_id = {compared.provenance.result_id} AND scenario = 'Base case'"
    load = f"{own} AND indicator = 'load'"
    ((area, wait, waits),) = rows(
        stored,
        f"""SELECT avg(area), avg(wait_hours), count(wait_hours)
        FROM grid_storm_listed_trapezoids WHERE {load}""",
    )
    metrics = rows(
        stored, f"SELECT metric, mean, trials_counted FROM grid_storm_metrics WHERE {load}"
    )
    assert ("area", pytest.approx(area), 50) in metrics
    assert ("wait_hours", pytest.approx(wait), waits) in metrics
    assert waits == round(50 * compared.shed_probability)
    ((mean, share, low, high),) = rows(
        stored,
        f"""SELECT mean, mean_percent, low_percent, high_percent FROM grid_storm_curves
        WHERE {load} AND hour = 74""",
    )
    assert (low, high) == (0, 100)
    assert share == pytest.approx(100 * (1 - compared.shed_probability))
    assert mean == pytest.approx(0.85 * share)


def test_consecutive_periods_lie_apart_as_in_the_record(stored):
    found = stored.grid_storm(
        "small",
        start="2020-02-10",
        end="2020-02-10T04:00",
        next_storms=["2020-02-12/2020-02-12T04:00"],
        station="W",
        trials=20,
        follow_up_hours=5,
    )
    assert [(row.start_hour, row.end_hour) for row in found.storms] == [(50, 54), (98, 102)]
    assert {"interrupted_recovery", "censored_trials"} <= codes(found)
    assert " and at least " in found.verdict
    first = found.trapezoids[0]
    assert (first.area, first.recovery_per_hour) == (None, None)
    assert first.depth > 0
    assert first.exact_area > 0


def test_the_command_with_two_storms_and_a_demand_profile(capsys, stored):
    words = (
        "grid storm rts24 --peak-ms 40 --next-peaks-ms 40 --compare-peaks-ms 45 --trials 2 "
        "--exposed-branches 4,8 --conductor-curve 0=1 --conductor-curve 9=1 --hourly-load profile "
        "--profile-start-hour 2 --format json"
    )
    found = run(capsys, stored, *words.split()).json
    assert [row["start_hour"] for row in found["storms"]] == [50, 170]
    assert found["scenarios"][1]["scenario"] == "Last storm of 45 m/s"
    load = {
        row["hour"]: row
        for row in found["curves"]
        if (row["scenario"], row["indicator"]) == ("Base case", "load")
    }
    served = 1 - 74 / 2850  # bus 4 is cut off
    assert [load[50]["mean"], load[51]["mean"]] == pytest.approx([1183, 1190 * served])
    assert found["trapezoids"][2]["unit"] == "%"
    assert found["trapezoids"][2]["depth"] == pytest.approx(100 * (1 - served))


def test_a_feeder_buys_from_upstream(stored):
    cut_off = {"peak_ms": 60, "exposed_branches": [1], "intermittent_share": 0, "trials": 2}
    found = stored.grid_storm("ieee33", load_factor=4, upstream_mw=20, **cut_off)
    ((local_mw,),) = rows(
        stored,
        "SELECT sum(max_mw) FROM grid_units WHERE grid_id = 'ieee33' AND kind = 'dispatchable'",
    )
    assert found.scenarios[0].peak_shed_mw == pytest.approx(4 * 3.715 - local_mw)


def test_defaults_given_aloud_are_the_same_run(stored):
    plain = stored.grid_storm("small", trials=2)
    aloud = {"peak_ms": 50, "conductor_curve": {60: 1, 30: 0}, "severe_factors": (5, 7)}
    assert plain.storm == "a storm of 50 m/s"
    assert stored.grid_storm("small", trials=2, timezone="UTC", **aloud) == plain
    assert stored.grid_storm(**plain.provenance.choices) == plain


def test_a_calm_is_an_answer(stored):
    found = stored.grid_storm("rts24", peak_ms=29, trials=2)
    assert "no branch of grid rts24 can fail" in found.verdict
    assert (found.energy_not_served_mwh, found.restoration_hours, found.branches) == (0, 0, [])


def test_a_cluster_gives_the_same_result_which_goes_stale_with_its_winds(stored, tmp_path):
    def load(speed_ms):
        (tmp_path / "squall.csv").write_text(f"hour,wind_speed_ms\n0,{speed_ms}\n")
        stored.import_files("grid-winds", tmp_path / "squall.csv")

    load(36)
    here = stored.grid_storm("small", storm="squall", trials=60, seed=2)
    with local_cluster(2, processes=False, protocol="tcp://") as cluster:
        parameters = here.provenance.parameters
        there = stored.grid_storm(**parameters, scheduler=cluster.scheduler_address)
    assert there == here
    load(37)
    query = f"SELECT is_stale FROM results WHERE result_id = {here.provenance.result_id}"
    assert column(stored, query) == [True]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"storm": "gale", "next_peaks_ms": [50]}, "need a first storm"),
        ({"storm": "forecast", "next_storms": ["forecast"]}, "starts before the end"),
        ({"hourly_load": "profile"}, "no profile of its demand"),
        ({"severe_factors": [7, 5]}, "two factors"),
        ({"compare_robustness": [0]}, "robustness"),
        ({"seed": 2**31}, "seed is .* at most 2,147,483,647"),
    ],
)
def test_impossible_choices_are_refused(stored, options, complaint):
    with pytest.raises(InputError, match=complaint):
        stored.grid_storm("small", **options)
