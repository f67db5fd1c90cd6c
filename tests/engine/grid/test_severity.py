from itertools import product
from math import ceil, floor, prod

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.fragility import FailureChances
from gridward.engine.grid.severity.back_test import BackTest, back_test
from gridward.engine.grid.severity.contingencies import Threat, hourly_threats, simulated_storms
from gridward.engine.grid.severity.forecast import Hour, accumulated_indices, hourly_indices
from gridward.engine.grid.severity.impacts import LeastShed
from gridward.engine.grid.severity.index import severity_index
from gridward.engine.grid.severity.scenarios import (
    ScenarioRules,
    latin_hypercube,
    likelier_than,
    scenarios_of,
)
from tests.engine.grid.networks import built_in, triangle
from tests.engine.grid.storm_hours import nothing_out

TRIANGLE, RTS = LeastShed(triangle()), LeastShed(built_in("rts24"))
HAND = {"a": 0.2, "b": 0.1}


def index(shed, probability, *, out=(), by_region=False, **rules):
    network = shed.network
    return severity_index(
        network,
        Threat.of(network, probability),
        (shed.by_region if by_region else shed.in_total)(load_factor=1),
        out=network.branches.mask(out),
        rules=ScenarioRules(**rules),
    )


def each(first, last, probability):
    return {str(branch): probability for branch in range(first, last + 1)}


def test_the_hand_case():
    found = index(TRIANGLE, HAND)
    assert found.shed_mw.tolist() == [0, 50, 50, 150]
    assert (found.sri_mwh, found.sri_error_mwh, found.scenarios.method) == (16, 0, "exact")
    assert found.further_shed_probability == pytest.approx(0.28)
    assert found.scenarios.failed[found.largest(9)].tolist() == [[1, 0], [0, 1], [1, 1]]
    assert found.avoidable_mwh(0) == (pytest.approx(16 - 0.1 * 50), 0)
    assert found.avoidable_mwh(1) == (pytest.approx(16 - 0.2 * 50), 0)


def test_reducing_the_hand_case_moves_both_into_b():
    found = index(TRIANGLE, HAND, method="reduced", reduce_to=3)
    assert found.scenarios.failed.tolist() == [[0, 0], [0, 1], [1, 0]]
    assert found.scenarios.probability == pytest.approx([0.72, 0.10, 0.18])
    assert (found.sri_mwh, found.sri_error_mwh, found.avoidable_mwh(0)) == (14, None, None)


@pytest.mark.parametrize(("probability", "expected"), [(0.1, 0.131012), (1 / 3, 6.290673)])
def test_the_rts_reference(probability, expected):
    found = index(RTS, each(21, 26, probability), by_region=True)
    assert found.sri_mwh == pytest.approx(expected, abs=5e-7)
    assert (len(found.scenarios), np.count_nonzero(found.shed_mw)) == (64, 15)
    assert found.region_sri_mwh.sum() == pytest.approx(expected, abs=5e-7)


def test_an_isolated_bus_sheds_in_its_own_region():
    found = index(RTS, {"5": 0.5, "10": 0.5}, by_region=True)  # the two branches of bus 6
    buses = RTS.network.buses
    own = RTS.regions.names.index(buses.region[buses.ids.index("6")])
    assert found.region_sri_mwh == pytest.approx(np.eye(4)[own] * 136 / 4)


def test_branches_already_out_stay_out_and_cannot_fail():
    found = index(TRIANGLE, HAND, out=["a"])
    assert (found.sri_mwh, found.present_shed_mw) == (0.9 * 50 + 0.1 * 150, 50)
    assert found.scenarios.vulnerable.tolist() == [1]
    assert found.further_shed_probability == pytest.approx(0.1)


@pytest.mark.parametrize("method", ["auto", "exact", "sampled", "reduced"])
def test_with_nothing_vulnerable_the_index_is_the_present_shed(method):
    found = index(TRIANGLE, {"b": 0.01}, out=["a"], method=method)
    assert (found.sri_mwh, found.scenarios.method, len(found.scenarios)) == (50, "exact", 1)
    assert found.unlisted_probability == pytest.approx(0.01)


def test_a_certain_failure_is_vulnerable_but_doubles_nothing():
    found = index(RTS, each(1, 37, 1.0) | {"38": 0.5}, method="exact")
    assert (len(found.probability), len(found.scenarios)) == (38, 2)
    assert found.avoidable_mwh(0) is None
    assert index(TRIANGLE, {"a": 1, "b": 0.1}).sri_mwh == 60


@pytest.mark.parametrize(
    ("count", "method", "used", "samples"),
    [
        (6, "reduced", "exact", None),
        (7, "reduced", "reduced", None),
        (9, "reduced", "reduced", None),
        (10, "reduced", "reduced", 1000),
        (12, "auto", "exact", None),
        (13, "auto", "sampled", 1000),
        (13, "exact", "exact", None),
        (2, "sampled", "sampled", 1000),
    ],
)
def test_the_method_follows_the_count_and_the_probabilities_sum_to_1(count, method, used, samples):
    threat = Threat.of(RTS.network, each(1, count, 0.3))
    found = scenarios_of(threat, nothing_out(RTS.network), ScenarioRules(method=method))
    assert (found.method, found.samples) == (used, samples)
    assert used != "reduced" or len(found) == 100
    assert found.probability.sum() == pytest.approx(1, abs=1e-12)
    rows = list(map(tuple, found.failed))
    assert rows == sorted(set(rows))


@pytest.mark.parametrize("samples", [2, 37, 1000])
def test_a_hypercube_fails_each_branch_its_share_of_times(samples):
    chance = np.append(np.random.default_rng(samples).random(30), [0, 1, 0.5])
    names = list(map(str, range(len(chance))))
    happens = latin_hypercube(chance, names, samples=samples, seed=3)
    for count, own in zip(happens.sum(axis=0), chance, strict=True):
        assert count in (floor(samples * own), ceil(samples * own))
    backwards = latin_hypercube(chance[::-1], names[::-1], samples=samples, seed=3)
    assert (backwards[:, ::-1] == happens).all()


def test_sampling_is_unbiased_and_its_error_covers_the_spread():
    exact = index(RTS, each(21, 29, 1 / 3))
    runs = [index(RTS, each(21, 29, 1 / 3), method="sampled", seed=seed) for seed in range(30)]
    for truth, estimates in (
        (exact.sri_mwh, [(run.sri_mwh, run.sri_error_mwh) for run in runs]),
        (exact.avoidable_mwh(2)[0], [run.avoidable_mwh(2) for run in runs]),
    ):
        values, errors = np.array(estimates).T
        assert abs(values.mean() - truth) < 3 * errors.mean() / len(runs) ** 0.5
        assert 0.5 < values.std() / errors.mean() < 1.2


def test_a_rare_shed_shows_as_few_telling_samples():
    assert index(RTS, each(21, 26, 0.1), method="sampled").telling_samples < 5
    assert index(TRIANGLE, {"a": 0.2}, method="sampled").telling_samples == pytest.approx(200)
    assert index(TRIANGLE, {"c": 0.2}, method="sampled").telling_samples == 0


def test_reduction_loses_over_half_of_an_index_made_of_rare_scenarios():
    exact, reduced = (index(RTS, each(21, 29, 1 / 3), method=way) for way in ("exact", "reduced"))
    assert reduced.sri_mwh < exact.sri_mwh / 2


@pytest.mark.parametrize("cut_off", [0, 1e-4, 0.01, 0.9])
def test_the_cut_off_keeps_just_the_scenarios_above_it(cut_off):
    chance = np.random.default_rng(5).random(8)
    every = {
        outcome: prod(p if happens else 1 - p for p, happens in zip(chance, outcome, strict=True))
        for outcome in product((False, True), repeat=8)
    }
    happens, probability = likelier_than(chance, cut_off=cut_off)
    found = dict(zip(map(tuple, happens), probability, strict=True))
    assert found == pytest.approx({outcome: p for outcome, p in every.items() if p > cut_off})


def test_a_cut_off_can_discard_all_the_probability():
    assert index(TRIANGLE, {"a": 0.1, "b": 0.1}, cut_off=0.01).sri_mwh == 2 * 0.09 * 50
    found = index(RTS, each(1, 30, 0.3), cut_off=0.01, by_region=True)
    assert (len(found.scenarios), found.sri_mwh, found.sri_error_mwh) == (0, 0, None)


def test_circuits_on_the_same_towers_fall_together():
    chances = FailureChances(
        conductor=np.array([[0.5, 0, 0]]),
        towers=np.array([[0.2, 0.2, 0]]),
        shared_towers=("L1", "L1", None),
    )
    (threat,) = hourly_threats(TRIANGLE.network, chances)
    assert threat.probability == pytest.approx(chances.branch[0])
    impact = TRIANGLE.in_total(load_factor=1)
    found = severity_index(TRIANGLE.network, threat, impact, rules=ScenarioRules())
    assert found.sri_mwh == pytest.approx(0.2 * 150 + 0.8 * 0.5 * 50)
    breaks = np.concatenate(list(simulated_storms([threat], trials=200, seed=0)))
    assert set(map(tuple, breaks)) == {(0, 0, 0), (1, 0, 0), (1, 1, 0)}


HAND_HOURS = [Hour(threat=Threat.of(TRIANGLE.network, given)) for given in (HAND, {}, HAND)]
ON_THE_TRIANGLE = {"out": nothing_out(TRIANGLE.network), "rules": ScenarioRules()}
# By the third hour a has failed with 0.36, and b with 0.19.
THIRD_HOUR = 50 * (0.36 * 0.81 + 0.64 * 0.19) + 150 * 0.36 * 0.19


def test_hour_by_hour_with_and_without_the_earlier_damage():
    fresh = hourly_indices(TRIANGLE, HAND_HOURS, **ON_THE_TRIANGLE)
    assert [each.sri_mwh for each in fresh] == [16, 0, 16]
    damaged = accumulated_indices(TRIANGLE, HAND_HOURS, **ON_THE_TRIANGLE)
    assert [each.sri_mwh for each in damaged] == pytest.approx([16, 16, THIRD_HOUR])


def test_in_simulated_storms_the_index_is_the_mean_of_the_shed_that_follows():
    test = back_test(TRIANGLE, HAND_HOURS, trials=400, **ON_THE_TRIANGLE)
    assert set(test.hour) == {0, 2}
    misses = (test.sri_mwh - test.shed_mwh)[:, 0]
    assert abs(misses.mean()) < 3 * misses.std() / len(misses) ** 0.5
    mane, error = test.mane(rows=test.hour == 0)
    assert abs(mane - 100 * (0.72 * 16 + 0.26 * 34 + 0.02 * 134) / 150) < 3 * error


def test_mane_by_hand():
    test = BackTest(
        trial=np.array([0, 1]),
        hour=np.array([0, 0]),
        vulnerable=np.array([1, 1]),
        sri_mwh=np.array([[10.0, 0, 0], [10, 6, 0]]),
        shed_mwh=np.array([[0.0, 0, 0], [40, 0, 0]]),
        demand_mwh=np.array([[100.0, 100, 0], [100, 200, 0]]),
    )
    assert test.mane() == pytest.approx((6.5, 1.5))
    assert test.mane(region=0) == pytest.approx((20, 10))
    assert test.mane(region=1, rows=np.array([False, True])) == (3, None)
    assert test.mane(region=2) == (None, None)


def test_a_calm_day_has_no_mane():
    calm = back_test(TRIANGLE, HAND_HOURS[1:2], trials=2, **ON_THE_TRIANGLE)
    assert calm.mane() == (None, None)


@pytest.mark.parametrize(
    ("probability", "rules", "message"),
    [
        ({"1": 20}, {}, "as in 0.2 for 20%"),
        ({"1": float("nan")}, {}, "fraction from 0 to 1"),
        ({"99": 0.5}, {}, '"99" is not among'),
        (each(1, 21, 0.5), {"method": "exact"}, "Choose the sampled method"),
        ({}, {"cut_off": 0}, "cut-off is 0"),
        ({}, {"cut_off": 0.01, "method": "sampled"}, "Leave out one"),
        ({}, {"vulnerable_above": 1}, "below 1"),
        ({}, {"samples": 1}, "2 or more"),
        ({}, {"samples": 9000, "method": "reduced"}, "too many"),
    ],
)
def test_bad_input_is_refused(probability, rules, message):
    with pytest.raises(InputError, match=message):
        index(RTS, probability, **rules)
