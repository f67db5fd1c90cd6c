"""Small cases that can be followed by hand, and a plain hour-by-hour simulation as the oracle."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.damage import Draws
from gridward.engine.grid.fragility import FailureChances
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver
from gridward.engine.grid.storm import (
    Repairs,
    Scenario,
    Storm,
    StormStudy,
    Timeline,
    simulate_storms,
    simulation,
)
from gridward.engine.grid.storm.repairs import draw_jobs
from gridward.engine.means import Mean
from gridward.engine.workers import Workers
from tests.engine.grid.networks import built_in, built_in_rows, triangle
from tests.engine.grid.storms import certain_storm

A, B, C = range(3)
FIXED = Repairs(law="fixed", conductor_hours=3, tower_hours=5)


def run(*storms, crews=None, factor=1, repairs=FIXED, network=None, study=None, **timeline):
    """The storms start at hour 1, over the triangle."""
    (outcome,) = simulate_storms(
        StormStudy(
            network=network or triangle(),
            scenarios=[Scenario(storms=storms, crews=crews, repair_time_factor=factor)],
            repairs=repairs,
            timeline=Timeline(**{"lead_hours": 1, "curve_step_hours": 1} | timeline),
            **{"trials": 2} | (study or {}),
        )
    )
    return outcome


def test_two_failures_and_one_crew():
    found = run(certain_storm(towers=[(0, B)], conductor=[(2, A)]), crews=1)
    circuits, capacity, load = found.mean_levels.tolist()
    assert circuits == [3, 3, 2, 2, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3]
    assert capacity == [200] * 4 + [0] * 6 + [200] * 4
    assert load == [150, 150, 100, 100, 0, 0, 0, 0, 0, 0, 100, 100, 100, 150]
    assert found.trials.energy_not_served_mwh.tolist() == [5 * 50 + 6 * 150] * 2
    assert found.trials.restoration_hours.tolist() == [8, 8]
    assert found.mean_hours_out.tolist() == [9, 8, 0]
    shape = found.mean_curve[0][2]
    assert (shape.depth, shape.wait_hours, shape.recovery_hours, shape.area) == (150, 4, 4, 1200)
    assert found.trials.metric("area", "load").tolist() == [1200, 1200]


def test_the_queue_goes_by_the_hour_of_failure_then_by_branch():
    storm = certain_storm(conductor=[(3, A), (3, B), (1, C)])
    assert run(storm, crews=1).mean_hours_out.tolist() == [6, 9, 2 + 3]
    assert run(storm, crews=2).mean_hours_out.tolist() == [3, 6, 2 + 3]
    assert run(storm).mean_hours_out.tolist() == [3, 3, 2 + 3]


@pytest.mark.parametrize(
    ("order", "hours_out"),
    [
        ("failure", [1 + 10, 13, 2 + 5]),
        ("quickest", [1 + 13, 3, 2 + 8]),
        ("rating", [1 + 5, 8, 15]),
    ],
)
def test_one_crew_follows_the_chosen_order(order, hours_out):
    storm = certain_storm(towers=[(1, C), (2, A)], conductor=[(3, B)])
    found = run(storm, crews=1, repairs=replace(FIXED, order=order))
    assert found.mean_hours_out.tolist() == hours_out


def test_the_repairs_of_both_parts_can_add_up():
    storm = certain_storm(conductor=[(3, A)], towers=[(3, A), (3, B)])
    assert run(storm, repairs=replace(FIXED, both_parts="sum")).mean_hours_out.tolist() == [8, 5, 0]


@pytest.mark.parametrize(("wind", "hours"), [("failure", 3), ("peak", 18)])
def test_the_damage_is_graded_by_the_chosen_wind(wind, hours):
    storm = certain_storm(conductor=[(3, A)], wind_ms=np.array([[10], [50], [10], [10]]))
    found = run(storm, repairs=replace(FIXED, wind=wind, severe_factors=(6, 6)))
    assert found.trials.restoration_hours[0] == hours


def test_a_whole_time_for_towers_takes_no_factor_and_no_measured_mean():
    storm = certain_storm(conductor=[(3, A)], towers=[(3, B)], wind_ms=50)
    repairs = replace(FIXED, severe_factors=(6, 6), measured_hours=np.full(3, 2.0))
    assert run(storm, repairs=repairs).mean_hours_out.tolist() == [12, 12, 0]
    whole = replace(repairs, tower_hours_are_whole=True)
    assert run(storm, repairs=whole).mean_hours_out.tolist() == [12, 5, 0]


@pytest.mark.parametrize(("rule", "hours"), [("resumes", 3 + 4 + 2), ("restarts", 3 + 4 + 5)])
def test_only_interrupted_work_may_restart(rule, hours):
    first = certain_storm(towers=[(3, A)], conductor=[(3, B)])
    found = run(first, certain_storm(), calm_hours=[3], repairs=replace(FIXED, interrupted=rule))
    assert found.mean_hours_out.tolist() == [hours, 3, 0]


@pytest.mark.parametrize(("rule", "least_mw"), [("branch", 200), ("main-island", 0)])
def test_capacity_counts_by_the_chosen_connection(rule, least_mw):
    found = run(certain_storm(conductor=[(0, B), (0, C)]), study={"connected_to": rule})
    assert found.mean_levels[1].min() == least_mw


def test_the_longer_repair_counts_and_only_a_working_branch_fails():
    storm = certain_storm(conductor=[(3, A), (2, B)], towers=[(3, A), (3, B)])
    assert run(storm).mean_hours_out.tolist() == [5, 1 + 3, 0]


@pytest.mark.parametrize(("factor", "hours"), [(1.1, 11), (1.11, 12), (0.8, 8), (1e-12, 1)])
def test_the_factor_applies_before_rounding_up(factor, hours):
    found = run(certain_storm(conductor=[(3, A)]), factor=factor, repairs=Repairs(law="fixed"))
    assert found.trials.restoration_hours[0] == hours


def test_a_second_storm_pauses_the_work_and_censors_the_first_recovery():
    first = certain_storm(towers=[(3, A)], conductor=[(3, B)])
    second = certain_storm(conductor=[(0, A), (0, B)])
    found = run(first, second, calm_hours=[3])
    # B is back as the second storm starts, and fails again. A is still down, with 2 h to go.
    assert found.mean_levels[0].tolist() == [3, 3, 3, 3, 3, 1, 1, 1, 2, 1, 1, 1, 1, 1, 2, 3]
    interrupted, later = (by_indicator[0] for by_indicator in found.mean_curve)
    assert (interrupted.is_censored, interrupted.wait_hours, interrupted.area) == (True, 2, None)
    assert (later.initial, later.depth, later.is_censored) == (2, 1, False)


def test_the_horizon_censors():
    found = run(certain_storm(towers=[(3, A)]), follow_up_hours=4)
    assert found.trials.is_censored.all()
    assert found.trials.restoration_hours.tolist() == [5, 5]
    assert found.trials.energy_not_served_mwh.tolist() == [4 * 50] * 2
    assert np.isnan(found.trials.metric("area", "load")).all()
    assert not run(certain_storm(towers=[(3, A)]), follow_up_hours=5).trials.is_censored.any()


def test_shared_towers_take_one_crew_and_keep_both_circuits_out():
    parts = {"conductor": [(0, A)], "towers": [(3, A), (3, B)], "shared": ("L", "L", None)}
    assert run(certain_storm(**parts), crews=1).mean_hours_out.tolist() == [3 + 8, 8, 0]


def test_measured_repair_times_replace_both_means():
    repairs = replace(FIXED, measured_hours=np.array([7, np.nan, 2]))
    storm = certain_storm(conductor=[(3, A), (3, B)], towers=[(3, C)])
    assert run(storm, repairs=repairs).mean_hours_out.tolist() == [7, 3, 2]


@pytest.mark.parametrize(
    ("wind_ms", "low", "high"), [(19.9, 1, 1), (20, 2, 4), (40, 2, 4), (40.1, 5, 7)]
)
def test_repair_times_follow_their_distributions(wind_ms, low, high):
    winds = np.array([[60], [wind_ms], [0], [0]])
    storm = certain_storm(conductor=[(1, A)], towers=[(1, B)], wind_ms=winds)
    fixed, exponential = (
        draw_jobs(storm, Draws("abc", seed=0), Repairs(law=law), range(20_000)).work_hours[:, :2]
        / [10, 50]
        for law in ("fixed", "exponential")
    )
    assert np.quantile(fixed, [0, 0.25, 1]) == pytest.approx(
        [low, low + (high - low) / 4, high], abs=0.02
    )
    assert (exponential / fixed > 1).mean(axis=0) == pytest.approx([math.exp(-1)] * 2, abs=0.014)
    assert exponential.mean(axis=0) == pytest.approx([(low + high) / 2] * 2, rel=0.03)


def test_energy_not_served_and_its_band_match_a_closed_form():
    storm = certain_storm(hours=2)
    storm.chances.conductor[:, A] = 0.4
    found = run(storm, repairs=Repairs(), study={"trials": 1000}, follow_up_hours=300)
    repair_hours = 1 / (1 - math.exp(-1 / 10))  # an exponential time, rounded up
    energy = Mean.of(found.trials.energy_not_served_mwh)
    assert abs(energy.value - 50 * (0.4 + 0.64 * repair_hours)) < 4 * energy.error
    assert found.failure_probability == pytest.approx([0.64, 0, 0])
    assert [found.percentile_levels(share)[2, 3] for share in (0.05, 0.5, 0.8)] == [100, 100, 150]


def test_varying_demand_is_measured_in_percent():
    found = run(certain_storm(conductor=[(0, A)]), study={"load_factors": [1, 0.5, 0.8]})
    assert found.full_levels[2, 1:5].tolist() == [150, 75, 120, 150]
    assert found.mean_levels[2, 1:9] == pytest.approx([150, 75, 100, 100, 75, 100, 100, 75])
    assert found.trials.energy_not_served_mwh == pytest.approx([2 * (20 + 50)] * 2)
    assert found.mean_curve[0][2].minimum == pytest.approx(100 * 100 / 150)


def test_what_the_intact_grid_sheds_is_not_charged_to_the_storm():
    found = run(certain_storm(conductor=[(3, A)]), study={"load_factors": [2]})
    assert found.mean_levels[2].tolist() == [200] * 5 + [100] * 3 + [200]
    assert found.trials.energy_not_served_mwh[0] == 3 * 100


def rough_storm(network, random, hours):
    shape = hours, len(network.branches)
    by_id = np.argsort(np.argsort([int(name) for name in network.branches.ids]))
    conductor, towers, wind = random.random((3, *shape))[:, :, by_id]
    return Storm(
        chances=FailureChances(conductor=conductor / 8, towers=towers / 25), wind_ms=wind * 45
    )


def hour_by_hour(study, trial):
    """Branches in service and load shed at each sample, with no short cut."""
    network, (scenario,) = study.network, study.scenarios
    solver, work_left, samples = ShedSolver(network), {}, []
    while len(samples) <= study.windows[-1][1] or samples[-1][0] < len(network.branches):
        hour = len(samples)
        out = np.isin(np.arange(len(network.branches)), list(work_left))
        factor = study.load_factors[(hour - study.timeline.lead_hours) % len(study.load_factors)]
        samples.append(((~out).sum(), solver.shed_mw(out, load_factor=factor)))
        raging = [n for n, (start, end) in enumerate(study.windows) if start <= hour < end]
        for number in raging:
            draws = Draws(network.branches.ids, seed=study.seed, storm=number)
            jobs = draw_jobs(scenario.storms[number], draws, study.repairs, [trial])
            for branch in np.flatnonzero(~out & (jobs.hour[0] == hour - study.windows[number][0])):
                work_left[branch] = math.ceil(jobs.work_hours[0, branch])
        for branch in [] if raging else list(work_left)[: scenario.crews]:
            work_left[branch] -= 1
            if not work_left[branch]:
                del work_left[branch]
    return np.array(samples).T


@pytest.mark.parametrize(
    ("crews", "calm_hours", "shift_deg"), [(3, [4, 0], 0), (None, [1, 9], 0), (6, [7], 3)]
)
def test_events_and_short_cuts_give_what_every_hour_solved_gives(crews, calm_hours, shift_deg):
    random, network = np.random.default_rng(crews or 0), built_in("rts24")
    shifts = np.where(np.arange(38) == 6, shift_deg, 0.0)
    network = replace(network, branches=replace(network.branches, phase_shift_deg=shifts))
    study = StormStudy(
        network=network,
        scenarios=[Scenario(storms=[rough_storm(network, random, 4) for _ in "123"], crews=crews)],
        repairs=Repairs(conductor_hours=1, tower_hours=4),
        timeline=Timeline(lead_hours=2, calm_hours=calm_hours, curve_step_hours=1),
        load_factors=random.uniform(0.5, 1, 17).tolist(),
        trials=2,
    )
    (found,) = simulate_storms(study)
    for trial in range(2):
        circuits, shed_mw = hour_by_hour(study, trial)
        losses = found.trials.sampled_loss[trial, :, : len(circuits)]
        assert (38 - losses[0]).tolist() == circuits.tolist()
        assert losses[2] == pytest.approx(shed_mw, abs=1e-3)
        assert found.trials.energy_not_served_mwh[trial] == pytest.approx(shed_mw.sum())
        assert shed_mw.sum() > 0


def test_row_order_batches_and_workers_change_nothing(monkeypatch):
    def trials(network, workers=None):
        storm = rough_storm(network, np.random.default_rng(5), 4)
        study = StormStudy(network=network, scenarios=[Scenario(storms=[storm])], trials=7)
        found = simulate_storms(study, workers)[0].trials
        return np.concatenate([np.ravel(getattr(found, field.name)) for field in fields(found)])

    usual = trials(built_in("rts24"))
    tables = {name: built_in_rows("rts24", name)[::-1] for name in ("buses", "branches", "units")}
    np.testing.assert_allclose(trials(Network.from_rows(**tables)), usual, atol=1e-3)
    monkeypatch.setattr(simulation, "TRIALS_A_BATCH", 2)
    np.testing.assert_allclose(trials(built_in("rts24"), Workers(threads=3)), usual, atol=1e-3)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"crews": 0}, "number of crews"),
        ({"factor": 0}, "factor on repair times"),
        ({"follow_up_hours": 10**9}, "at most"),
        ({"network": built_in("rts24")}, "column for each branch"),
        ({"study": {"trials": 10**6}}, "memory"),
        ({"study": {"load_factors": [1, 0]}}, "above 0"),
        ({"study": {"recovery_target": 99}}, "recovery target"),
    ],
)
def test_impossible_studies_are_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        run(certain_storm(), **options)
