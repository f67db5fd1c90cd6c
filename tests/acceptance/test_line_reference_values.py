"""Fragility, cascades and yearly rates against values found by enumeration and quadrature.

The climate is a stand-in that was fitted to Gerontati's (2021) printed frequencies, so its
likeness to them is a calibration, not a validation.
"""

import math

import pytest
from scipy.special import ndtri

from gridward.engine.cost import apply_strategy
from gridward.engine.line import Sampling, fit_curve, line_event, line_risk
from tests.engine.line import enumeration
from tests.engine.line.cases import (
    FRAGILITY,
    GROUP_ROWS,
    REFERENCE_LINE,
    STAND_IN_CLIMATE,
    STRATEGIES,
    flat_fragility,
    line_of,
    model_of,
)

PRINTED_AND_REFERENCE_FAILURES = {
    "do-nothing": (0.0091, 0.007809206),
    "frp-anchors": (0.0091, 0.007809205),
    "replace-s355": (0.0028, 0.003102736),
    "replace-s460": (0.0044, 0.004566754),
    "replace-suspension": (0.0028, 0.003104663),
}


def close(expected):
    return pytest.approx(expected, rel=1e-5)


def risk_under(strategy, **options):
    line = apply_strategy(REFERENCE_LINE, STRATEGIES[strategy])
    return line_risk(line, FRAGILITY, STAND_IN_CLIMATE, **options)


def reference_groups(strategy):
    return {
        (int(row["suspension_lost"]), int(row["anchors_lost"])): float(
            row["stand_in_climate_per_year"]
        )
        for row in GROUP_ROWS
        if row["strategy"] == strategy
    }


def test_interpolated_and_extrapolated_curves():
    curve = FRAGILITY.curve("corroded", "suspension", angle_to_line_deg=110, ice_mm=7.5)
    assert (curve.median_ms, curve.dispersion) == close((22.50011, 0.1122556))
    assert curve.probability(speed_ms=22) == close(0.420648)
    curve = FRAGILITY.curve("s355", "anchor", angle_to_line_deg=200, ice_mm=20)
    assert (curve.median_ms, curve.dispersion) == close((29.23670, 0.1151444))


def test_fitted_curve():
    curve = fit_curve(
        speed_ms=[30, 32.5, 35, 37.5, 40],
        trials=18,
        collapses=[0, 1, 6, 14, 18],
        added_dispersions=[0.10, 0.12, 0.10],
    )
    found = curve.median_ms, curve.fitted_dispersion, curve.dispersion
    assert found == close((35.7506, 0.054247, 0.193243))


def test_neighbours_rule():
    suspension_ms, anchor_ms = 30 * 2.0 ** -ndtri([0.1, 0.01])
    fragility = flat_fragility(
        suspension_ms=suspension_ms, anchor_ms=anchor_ms, dispersion=math.log(2)
    )
    event = line_event(
        line_of("ASSSASA"), fragility, speed_ms=30, direction_deg=0, model=model_of("neighbours")
    )
    expected = [0.01, 0.1749567, 0.2131062, 0.1749567, 0.01, 0.1168405, 0.01]
    assert event.tower_probability == close(expected)


def test_event_on_the_reference_line():
    event = line_event(REFERENCE_LINE, FRAGILITY, speed_ms=26, direction_deg=0)
    expected = [0.1475214, 0, 0.2173416, 0.1033527, 0.1741895, 0.2357477, 0.1060132, 0.0158339]
    assert event.towers_lost_probability == close(expected)
    assert event.tower_probability[[0, 1, 3]] == close([0.2230441, 0.6921315, 0.1525403])


def test_event_on_a_mixed_line():
    angles = [10, 10, 30, 30, 30, 0, 0, 15, 15, 15, 15]
    line = line_of("ASASSAASSSA", suspension="s355", bearing_deg=angles)
    event = line_event(line, FRAGILITY, speed_ms=26, direction_deg=0, ice_mm=3)
    assert event.towers_lost_probability[:2] == close([0.5206020, 0.0411598])
    assert event.expected_towers_lost == close(2.042158)
    assert event.tower_probability[[5, 6]] == close([0.1616324, 0.1829720])


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_failures_a_year(strategy):
    printed, reference = PRINTED_AND_REFERENCE_FAILURES[strategy]
    risk, groups = risk_under(strategy, method="exact"), reference_groups(strategy)
    assert risk.failures_per_year == close(reference)
    assert risk.failures_per_year == pytest.approx(printed, rel=0.15)
    assert risk.suspension_lost_per_year == close(sum(n * rate for (n, _), rate in groups.items()))
    assert risk.anchors_lost_per_year == close(sum(n * rate for (_, n), rate in groups.items()))


@pytest.mark.parametrize("method", ["monte-carlo", "catalogue"])
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_sampled_frequency_of_each_group(strategy, method):
    sampling = Sampling(group_error=0.01, years=50_000_000)
    groups = risk_under(strategy, method=method, sampling=sampling).groups
    expected = reference_groups(strategy)
    assert [(group.suspension_lost, group.anchors_lost) for group in groups] == list(expected)
    for group, per_year in zip(groups, expected.values(), strict=True):
        assert abs(group.per_year - per_year) < 4 * group.per_year_error < 0.1 * per_year


def test_the_enumeration_that_checks_the_engine_gives_the_reference_groups():
    model = model_of("sections")
    found = enumeration.yearly_outcomes(REFERENCE_LINE, FRAGILITY, STAND_IN_CLIMATE, model)
    assert enumeration.by_size(found, 7)[2:] == close(list(reference_groups("do-nothing").values()))


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_simplified_method_gives_more_failures(strategy):
    simplified = risk_under(strategy, method="exact", model=model_of("simplified"))
    assert simplified.failures_per_year > risk_under(strategy, method="exact").failures_per_year


def test_storms_a_year_above_the_threshold():
    assert STAND_IN_CLIMATE.rate_above(15) == pytest.approx(0.2035, abs=5e-5)
