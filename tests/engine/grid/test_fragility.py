from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.damage import draw_damage
from gridward.engine.grid.fragility import (
    BranchFragility,
    FailureChances,
    LognormalCurve,
    PointCurve,
    failure_chances,
    tower_counts,
)
from gridward.engine.grid.network import Network
from tests.engine.grid.networks import built_in
from tests.engine.grid.storms import gb_storm


def parallel(*branches):
    return Network.from_rows(
        buses=[{"bus_id": 1}, {"bus_id": 2}],
        branches=[
            {"branch_id": number, "from_bus": 1, "to_bus": 2, "reactance_pu": 1} | branch
            for number, branch in enumerate(branches)
        ],
        units=[],
    )


def test_reference_values_of_a_line_with_490_towers():
    winds = np.array([[29.0], [40], [50], [60]])
    found = failure_chances(parallel({"length_km": 147}), winds).branch.ravel()
    assert found == pytest.approx([0, 1 / 3, 0.673862, 1], abs=5e-7)
    assert LognormalCurve().probability(np.array(50.0)) == pytest.approx(4.45365e-5, rel=2e-6)


def test_the_tower_curve_is_cut_off_at_both_ends():
    found = LognormalCurve().probability(np.array([0, 44.99, 45, 90, 149.99, 150]))
    assert found[[0, 1, 3, 5]].tolist() == [0, 0, 0.5, 1]
    assert 0 < found[2] < found[4] < 1


def test_towers_are_counted_from_the_length_unless_a_count_is_given():
    network = parallel({"length_km": 2.1}, {"length_km": 2.101}, {"length_km": 9, "towers": 3}, {})
    np.testing.assert_array_equal(tower_counts(network, span_m=300), [7, 8, 3, np.nan])
    british = built_in("gb29")
    uncounted = replace(british, branches=replace(british.branches, towers=np.full(99, np.nan)))
    assert tower_counts(uncounted, span_m=300).sum() == 21_316


def test_only_overhead_branches_in_service_fail():
    line = {"towers": 5}
    network = parallel(
        line, line | {"kind": "cable"}, {"kind": "transformer"}, line | {"in_service": False}, {}
    )
    found = failure_chances(network, np.full((1, 5), 150.0))
    assert found.conductor.tolist() == [[1, 0, 0, 0, 1]]
    assert found.towers.tolist() == [[1, 0, 0, 0, 0]]


def test_curves_of_ones_own():
    fragility = BranchFragility(
        conductor=PointCurve(((10, 0), (20, 0.2), (40, 0.6))),
        tower=PointCurve(((25, 0.1), (35, 0.3))),
        fair_weather_probability=0.01,
    )
    found = failure_chances(parallel({"towers": 2}), np.array([[5.0], [15], [30], [99]]), fragility)
    assert found.conductor.ravel() == pytest.approx([0.01, 0.1, 0.4, 0.6])
    assert found.towers.ravel() == pytest.approx([0, 0, 1 - 0.8**2, 1 - 0.7**2])


@pytest.mark.parametrize(
    ("points", "complaint"),
    [
        (((30, 0), (60, 1.2)), "from 0 to 1"),
        (((30, -0.1), (60, 1)), "from 0 to 1"),
        (((30, 0.5), (60, 0.4)), "cannot be safer"),
        (((30, 0), (30, 1)), "rising order"),
        (((30, 0),), "two points"),
        (((float("nan"), 0), (60, 1)), "0 or more"),
    ],
)
def test_impossible_curves_are_refused(points, complaint):
    with pytest.raises(InputError, match=complaint):
        PointCurve(points)


@pytest.mark.parametrize(
    ("peak_ms", "robustness", "reference"),
    [(40, 1, 7.071), (50, 1, 24.971), (60, 1, 48.483), (50, 1.2, 9.665), (50, 0.8, 53.435)],
)
def test_circuits_lost_match_the_closed_form(peak_ms, robustness, reference):
    chances = gb_storm(peak_ms, robustness=robustness).chances
    assert chances.over_storm.sum() == pytest.approx(reference, abs=5e-4)
    damage = draw_damage(chances, built_in("gb29").branches.ids, seed=1, trials=range(3000))
    lost = damage.out_after(23).sum(axis=1)
    assert abs(lost.mean() - reference) < 4 * lost.std() / np.sqrt(len(lost))
    # Branches fail independently, parallel circuits too.
    variance = (chances.over_storm * (1 - chances.over_storm)).sum()
    assert lost.var() == pytest.approx(variance, rel=4 * np.sqrt(2 / len(lost)))


def test_hours_and_parts_are_drawn_independently():
    chances = FailureChances(conductor=np.full((3, 1), 0.3), towers=np.full((3, 1), 0.5))
    damage = draw_damage(chances, ["a"], seed=0, trials=range(40_000))
    found = np.bincount((4 * damage.conductor_hour + damage.towers_hour).ravel()) / 40_000
    expected = np.outer([0.3, 0.21, 0.147, 0.343], [0.5, 0.25, 0.125, 0.125]).ravel()
    assert (np.abs(found - expected) < 4 * np.sqrt(expected / 40_000)).all()


def test_draws_follow_the_seed_the_trial_and_the_branch_id():
    chances, ids = gb_storm(50).chances, built_in("gb29").branches.ids
    hours = draw_damage(chances, ids, seed=3, trials=range(20)).hour
    some = [98, 4, 0]
    fewer = FailureChances(conductor=chances.conductor[:, some], towers=chances.towers[:, some])
    again = draw_damage(fewer, [ids[n] for n in some], seed=3, trials=[17, 2]).hour
    assert again.tolist() == hours[[17, 2]][:, some].tolist()
    assert (draw_damage(chances, ids, seed=4, trials=range(20)).hour != hours).any()
    sturdier = gb_storm(50, robustness=1.2).chances
    assert (draw_damage(sturdier, ids, seed=3, trials=range(20)).hour >= hours).all()


def test_circuits_on_the_same_towers_fall_together():
    chances = FailureChances(
        conductor=np.zeros((2, 3)), towers=np.full((2, 3), 0.4), shared_towers=("L", None, "L")
    )
    first, other, second = draw_damage(chances, "abc", seed=0, trials=range(100)).hour.T
    assert (first == second).all()
    assert (first != other).any()
