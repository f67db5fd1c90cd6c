import math

import numpy as np
import pytest

from gridward.engine import reliability as rel
from gridward.engine.errors import InputError
from gridward.engine.reliability import handbook


def test_basic_predictions():
    assert handbook.series_survival(rates_per_year=[0.1, 0.15], years=4) == pytest.approx(
        1 / math.e
    )
    assert handbook.parts_count_rate(quantities=[2, 3], rates=[1, 10], quality_factors=[5, 1]) == 40
    # One electronvolt is 11604.518 kelvin.
    rate = handbook.part_stress_rate(
        base_rate=1, activation_energy_ev=0.1, temperature_k=290.11295, factors=[2, 3]
    )
    assert rate == pytest.approx(6 * math.exp(-4))


def test_sources_without_failures_give_only_a_bound():
    rate = handbook.merged_rate(failures=[0, 0], exposure=[100, 300], confidence=0.95)
    assert (rate.value, rate.high) == (None, pytest.approx(0.009222199))


@pytest.mark.parametrize("shape", range(1, 7))
def test_more_failures_never_mean_a_longer_life(shape):
    lives = [
        handbook.weibull_life_from_totals(
            failures=failures, population=1000, operating_hours=1000, shape=shape
        )
        for failures in range(1, 3001)
    ]
    assert (np.diff([life.scale_hours for life in lives]) <= 0).all()
    assert lives[-1].age_over_scale == 3
    assert any("under a tenth" in text for text in lives[0].warnings) == (shape < 5)


def test_mode_shares_add_counts_and_renormalise():
    sources = [{"leak": 5, "unknown": 9}, {"leak": 1, "stuck": 2}]
    assert handbook.mode_shares(sources, drop=["unknown"]) == {"leak": 0.75, "stuck": 0.25}
    with pytest.raises(InputError):
        handbook.mode_shares([])


def test_beta_factor_interval_covers():
    random, covered = np.random.default_rng(1), []
    for events, alone in zip(random.poisson(10, 1000), random.poisson(180, 1000), strict=True):
        beta = rel.beta_factor(event_sizes=[2] * events, failures=2 * events + alone)
        covered.append(beta.low <= 0.1 <= beta.high)
    assert 0.95 <= np.mean(covered) <= 0.99
    assert rel.beta_factor(event_sizes=[], failures=0).value is None
