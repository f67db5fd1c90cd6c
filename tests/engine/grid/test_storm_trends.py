"""The trends of Trakas (2018), tables 2.5 to 2.8, on the British network in the stand-in storm."""

from itertools import pairwise

import numpy as np
import pytest

from gridward.engine.grid.storm import Repairs, Scenario, StormStudy, simulate_storms
from gridward.engine.grid.storm.outcome import INDICATORS
from tests.engine.grid.networks import built_in
from tests.engine.grid.storms import gb_storm


def simulated(scenarios, **options):
    study = StormStudy(network=built_in("gb29"), scenarios=list(scenarios.values()), **options)
    return dict(zip(scenarios, simulate_storms(study), strict=True))


@pytest.fixture(scope="module")
def one_storm():
    base = [gb_storm(50)]
    return simulated(
        {peak_ms: Scenario(storms=[gb_storm(peak_ms)]) for peak_ms in (40, 60)}
        | {"base": Scenario(storms=base)}
        | {"more robust": Scenario(storms=[gb_storm(50, robustness=1.2)])}
        | {"less robust": Scenario(storms=[gb_storm(50, robustness=0.8)])}
        | {"faster": Scenario(storms=base, repair_time_factor=0.8)}
        | {"slower": Scenario(storms=base, repair_time_factor=1.2)}
        | {crews: Scenario(storms=base, crews=crews) for crews in (5, 10, 15)},
        trials=12,
    )


def mean(outcome, metric, indicator="circuits", storm=0):
    return np.nanmean(outcome.trials.metric(metric, indicator, storm))


def rises(outcomes, names, metric, indicator="circuits", storm=0):
    means = [mean(outcomes[name], metric, indicator, storm) for name in names]
    return all(earlier < later for earlier, later in pairwise(means))


@pytest.mark.parametrize("indicator", INDICATORS)
@pytest.mark.parametrize("metric", ["depth", "area"])
def test_the_loss_grows_with_the_wind(one_storm, metric, indicator):
    assert rises(one_storm, [40, "base", 60], metric, indicator)


@pytest.mark.parametrize("name", ["base", 60])
def test_circuits_fall_further_and_recover_later_than_capacity_and_load(one_storm, name):
    circuits, *others = one_storm[name].mean_curve[0]
    for other in others:
        assert circuits.depth / circuits.initial > other.depth / other.initial
        assert (
            circuits.wait_hours + circuits.recovery_hours > other.wait_hours + other.recovery_hours
        )


def test_robustness_changes_every_phase(one_storm):
    names = ["more robust", "base", "less robust"]
    assert rises(one_storm, names, "depth")
    assert rises(one_storm, names[::-1], "wait_hours")
    assert rises(one_storm, names, "recovery_area")


@pytest.mark.parametrize("name", ["faster", "slower", 5, 10, 15])
def test_repairs_leave_the_fall_as_it_is(one_storm, name):
    for metric in ("fall_per_hour", "depth"):
        for indicator in INDICATORS:
            own, base = (one_storm[n].trials.metric(metric, indicator) for n in (name, "base"))
            assert own.tolist() == base.tolist()


def test_faster_repair_shortens_the_wait_and_more_crews_speed_the_recovery(one_storm):
    assert rises(one_storm, ["faster", "base", "slower"], "wait_hours")
    assert rises(one_storm, [5, 10, 15, "base"], "recovery_per_hour")


def test_a_long_wait_needs_fixed_repair_times(one_storm):
    assert mean(one_storm["base"], "wait_hours") < 3
    severe = Repairs(law="fixed", moderate_factors=(5, 7))
    (fixed,) = simulated({"": Scenario(storms=[gb_storm(50)])}, repairs=severe, trials=4).values()
    assert 50 <= mean(fixed, "wait_hours") <= 53


def test_two_storms():
    usual, sturdy = gb_storm(50), gb_storm(50, robustness=1.2)
    found = simulated(
        {
            "robust": Scenario(storms=[sturdy, sturdy]),
            "responsive": Scenario(storms=[usual, usual], repair_time_factor=0.8),
            "base": Scenario(storms=[usual, usual]),
            "stronger": Scenario(storms=[usual, gb_storm(60)]),
        },
        trials=16,
    )
    assert found["base"].curve_hours[1] == 50
    for name in ("base", "stronger"):
        first, second = (by_indicator[0] for by_indicator in found[name].mean_curve)
        assert second.degraded < first.degraded
        assert first.is_censored
    hours_out = [outcome.mean_hours_out.sum() for outcome in found.values()]
    energy = [outcome.trials.energy_not_served_mwh.mean() for outcome in found.values()]
    assert hours_out == sorted(set(hours_out))
    assert energy == sorted(set(energy))
