from functools import cache, partial

import numpy as np
import pytest
from scipy import optimize, stats

from gridward.engine.evidence import fit_outage_curve, scatter, wind_bands
from tests.engine.evidence.simulating import history_of, true_rate
from tests.marks import first_quick

SPEEDS = np.array([2.0, 12, 18])
RATE = partial(true_rate, calm=1e-3, wind=0.08)


@cache
def ten_year_fit(seed, **simulation):
    return fit_outage_curve(history_of(10, seed, rate=RATE, **simulation), confidence=0.8)


@pytest.fixture
def unweighted(monkeypatch):
    monkeypatch.setattr(scatter, "storm_variance", lambda *_: 0.0)


def best(history, rate_of, start):
    """An optimiser's highest Poisson log-likelihood, and its parameters."""
    outages, hours = history.outages(), history.exposure_hours

    def loss(logs):
        rate = rate_of(*np.exp(logs))
        return rate @ hours - outages @ np.log(rate)

    options = {"xatol": 1e-7, "fatol": 1e-9}
    found = optimize.minimize(loss, np.log(start), method="Nelder-Mead", options=options)
    return -found.fun, np.exp(found.x)


@pytest.mark.parametrize("times", [1, 100])
def test_the_fit_and_its_interval_agree_with_an_optimiser(unweighted, times):
    history = history_of(5, 1, rate=lambda speed: times * RATE(speed))
    speed, fit = history.speed_ms, fit_outage_curve(history)
    highest, parameters = best(history, partial(true_rate, speed), [times * 1e-3, times * 0.08, 7])

    estimates = (fit.curve.calm_per_hour, fit.curve.wind_per_hour, fit.curve.exponent)
    assert [each.value for each in estimates] == pytest.approx(parameters, rel=1e-3)
    for (end,) in fit.curve.interval_per_hour(18):
        profile, _ = best(
            history,
            lambda calm, power, end=end: calm + (end - calm) * (speed / 18) ** power,
            parameters[::2],
        )
        assert 2 * (highest - profile) / fit.bunching == pytest.approx(3.8415, rel=0.02)


@pytest.mark.parametrize(
    "simulation",
    first_quick({"storm_variance": 1}, {"repair_hours": 12}, {}),
    ids=lambda s: str(list(s)),
)
@pytest.mark.thorough
def test_intervals_cover_the_curve_that_the_history_was_drawn_from(simulation):
    hits = []
    for seed in range(80):
        curve = ten_year_fit(seed, **simulation).curve
        low, high = curve.interval_per_hour(SPEEDS)
        in_band = (low < RATE(SPEEDS)) & (RATE(SPEEDS) < high)
        hits.append([*in_band, curve.exponent.low < 7 < curve.exponent.high])

    assert np.mean(hits, axis=0).min() > 0.8 - 3 * np.sqrt(0.8 * 0.2 / len(hits))
    assert np.mean(hits) == pytest.approx(0.8, abs=0.08)


def test_the_variance_between_storms_is_found_where_there_is_one():
    alike, unlike = (
        np.median([ten_year_fit(seed, **simulation).storm_variance for seed in range(15)])
        for simulation in ({}, {"storm_variance": 1})
    )
    assert alike < 0.05
    assert 0.5 < unlike < 1.5


def test_outages_that_ignore_the_wind_seldom_get_a_curve():
    steady = partial(true_rate, calm=2e-3, wind=0)
    fits = [fit_outage_curve(history_of(3, seed, rate=steady)) for seed in range(150)]
    assert sum(fit.finding != "no clear wind effect" for fit in fits) <= 5


@pytest.mark.parametrize("calm", [0, 1e-4])
def test_few_outages_give_bounds_and_no_curve(calm):
    history = history_of(3, 0, rate=partial(true_rate, calm=calm, wind=0))
    fit = fit_outage_curve(history)
    bands = wind_bands(history, fit, edges_ms=[10, 60])

    assert (fit.finding, fit.curve, bands.outages[1]) == ("too few outages", None, 0)
    assert bands.per_hour[1].high == pytest.approx(
        fit.bunching * -np.log(0.025) / bands.exposure_hours[1]
    )
    assert bands.per_hour[2].high is None


def test_bands_count_the_time_and_outages_from_their_edge_up(unweighted):
    history = history_of(5, 2, rate=RATE)
    fit = fit_outage_curve(history)
    bands = wind_bands(history, fit, edges_ms=[10])
    windy = history.speed_ms >= 10
    count, hours = history.outages()[windy].sum(), history.exposure_hours[windy].sum()

    assert (bands.outages[1], bands.exposure_hours[1]) == pytest.approx((count, hours))
    assert bands.per_hour[1].low == pytest.approx(
        stats.gamma.ppf(0.025, count / fit.bunching) * fit.bunching / hours
    )
    assert bands.fitted_outages.sum() == pytest.approx(bands.outages.sum())
    assert not bands.misfit.any()


def test_a_rate_of_another_shape_is_flagged():
    history = history_of(5, 0, rate=lambda speed: np.where((speed > 5) & (speed < 10), 0.03, 1e-3))
    assert wind_bands(history, fit_outage_curve(history)).misfit.any()
