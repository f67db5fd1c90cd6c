"""Random storms, trends, and days that no schedule can serve."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.commitment import InitialState, OperatingRules
from gridward.engine.means import Mean
from tests.engine.grid.commitment.cases import solved, two_buses


def test_the_means_match_the_closed_form_on_the_same_draws():
    found = solved(two_buses(), trials=4000)

    def shed_mwh(out):  # one line down sheds 30 MW, and both 80
        return 2 * out * (1 - out) * 30 + out**2 * 80

    robust, blind = found.robust.trials, found.blind.trials
    first, second = shed_mwh(0.01), shed_mwh(1 - 0.99 * 0.7)
    for trials, expected in ((robust, first), (blind, first + second)):
        mean = Mean.of(trials.shed_mwh)
        assert abs(mean.value - expected) < 3 * mean.error < 0.4 * expected
    assert (blind.shed_mwh >= 2 * robust.shed_mwh).all()
    assert robust.cost.min() == pytest.approx(found.robust.calm_cost)


def test_a_seed_gives_one_set_of_storms():
    costs = [solved(two_buses(), trials=50, seed=seed).blind.trials.cost for seed in (1, 1, 2)]
    assert (costs[0] == costs[1]).all()
    assert (costs[0] != costs[2]).any()


def in_wind(peak_ms, threshold):
    wind_ms = peak_ms * np.array([0.6, 0.7, 0.8, 0.9, 1.0])
    chance = np.clip((wind_ms - 30) / 30, 0, 1)
    day = {"demand_mw": np.full(5, 80.0), "probability": np.column_stack([chance, chance])}
    return solved(replace(two_buses(threshold), **day), trials=300)


def is_rising(values):
    return all(a <= b for a, b in pairwise(values)) and values[0] < values[-1]


def test_stronger_wind_sheds_more_and_brings_the_worst_failures_forward():
    runs = [in_wind(peak_ms, 0.05) for peak_ms in (29, 37, 43, 49)]
    assert is_rising([run.blind.trials.shed_mwh.mean() for run in runs])
    assert is_rising([-run.robust.failure_hour.mean() for run in runs])
    assert runs[0].blind.trials.shed_mwh.max() == 0
    assert runs[-1].robust.trials.cost.mean() < 0.2 * runs[-1].blind.trials.cost.mean()


def test_a_lower_threshold_sheds_less_and_brings_the_worst_failures_forward():
    runs = [in_wind(46, threshold) for threshold in (0.01, 0.1, 0.3, 0.5)]
    assert is_rising([run.robust.trials.shed_mwh.mean() for run in runs])
    assert is_rising([run.robust.failure_hour.mean() for run in runs])


def test_the_least_mean_cost_is_at_a_middle_threshold():
    """A start pays once the chance of a failure is above a few per cent."""
    chance = np.array([0.012, 0.012, 0.012, 0.07, 0.12, 0.25])
    day = {"demand_mw": np.full(6, 80.0), "probability": np.column_stack([chance, 0 * chance])}
    low, middle, high = (
        solved(replace(two_buses(threshold, min_mw=50), **day), trials=2000).robust.trials.cost
        for threshold in (0.01, 0.05, 0.2)
    )
    for other in (low, high):
        dearer = Mean.of(other - middle)
        assert dearer.value > 3 * dearer.error


@pytest.mark.parametrize(
    "changes",
    [
        {"demand_mw": np.full(3, 88.0)},
        {"probability": np.array([[0.6, 0.6], [0.3, 0.3], [0.0, 0.0]])},
        {"probability": np.array([[0.0, 0.0], [0.6, 0.0], [0.6, 0.0]])},
    ],
    ids=["more load", "an earlier wind", "other lines"],
)
def test_the_saving_survives_other_days_but_not_failures_below_the_threshold(changes):
    day = {"demand_mw": np.full(3, 80.0), "probability": np.array([[0.0] * 2, *[[0.6] * 2] * 2])}
    case = replace(two_buses(), voll=5000, **day | changes)
    unforeseen = replace(case, probability=np.maximum(case.probability, 0.04))
    saved, with_unforeseen = (
        1 - run.robust.trials.cost.mean() / run.blind.trials.cost.mean()
        for run in (solved(case, trials=300), solved(unforeseen, trials=300))
    )
    assert saved > 0.9
    # With the earlier wind the unit is on from the start, so nothing can surprise it.
    assert with_unforeseen < saved or case.probability[0].any()


def test_a_unit_ramps_down_from_its_initial_output_before_it_stops():
    state = InitialState(on=np.array([True, True]), output_mw=np.array([np.nan, 75.0]))
    day = {"demand_mw": np.full(4, 80.0), "probability": np.zeros((4, 2)), "initial": state}
    robust = solved(replace(two_buses(ramp_down_mw_per_hour=25), **day)).robust
    assert robust.output_mw[:, 1] == pytest.approx([50, 25, 0, 0])
    assert robust.on[:, 1].tolist() == [True, True, False, False]


def starting(on, **state):
    arrays = {name: np.array(values, dtype=float) for name, values in state.items()}
    return {"initial": InitialState(on=np.array(on), **arrays)}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand_mw": np.array([80, 310])}, "Hour 1 needs 310 MW .* 300 MW in all. Lower the dem"),
        (
            {"demand_mw": np.array([80, 280]), "reserve": 0.12},
            r"313.6 MW of plant \(280 MW of demand and 12% reserve\).* share to 0.071 or less",
        ),
        (
            {"demand_mw": np.array([80, 250])} | starting([True, False], hours=[9, 1]),
            "Hour 1 needs 250 MW of plant, but only 200 MW may be on.* unit dear within the min",
        ),
        (starting([True, True], output_mw=[50, 5]), "Unit dear is on .* 20 to 100 MW"),
        (starting([True, False], output_mw=[50, 30]), "Unit dear gives 30 MW .* not among"),
        (starting([True, False], hours=[-1, 1]), "Unit cheap has been in its state -1 h"),
        (starting([True]), "one value for each of the 2 units"),
        ({"demand_mw": np.array([80, np.nan])}, "Give a demand of 0 MW or more"),
        ({"probability": np.zeros((3, 2))}, "each of the 2 hours and 2 branches"),
        ({"probability": np.full((2, 2), 1.5)}, "from 0 to 1"),
        ({"threshold": 5}, "The threshold is 5"),
    ],
)
def test_what_cannot_be_planned_is_explained(changes, message):
    with pytest.raises(InputError, match=message):
        solved(replace(two_buses(min_down_hours=3), **changes))


def test_bad_rules_and_units_are_named():
    with pytest.raises(InputError, match=r"The reserve share is -0\.1"):
        OperatingRules(reserve_share=-0.1)
    with pytest.raises(InputError, match="Unit dear needs a minimum output no higher"):
        solved(two_buses(min_mw=150))
