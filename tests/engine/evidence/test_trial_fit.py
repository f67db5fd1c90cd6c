import numpy as np
import pytest
from scipy import optimize, stats

from gridward.engine.evidence import fit_trials

SPEEDS, FELL = np.array([30, 32.5, 35, 37.5, 40]), [0, 1, 6, 14, 18]


def log_likelihood(median, dispersion):
    return stats.binom.logpmf(FELL, 18, stats.norm.cdf(np.log(SPEEDS / median) / dispersion)).sum()


def best_of(function, bounds):
    return -optimize.minimize_scalar(lambda x: -function(x), bounds=bounds).fun


def test_the_reference_counts():
    curve = fit_trials(
        speed_ms=SPEEDS, trials=18, collapses=FELL, added_dispersions=[0.10, 0.12, 0.10]
    ).curve
    assert (curve.median_ms, curve.fitted_dispersion, curve.dispersion) == pytest.approx(
        (35.7506, 0.054247, 0.193243), rel=1e-4
    )


def test_each_interval_ends_where_an_optimiser_finds_the_profile_likelihood_at_its_limit():
    fit = fit_trials(speed_ms=SPEEDS, trials=18, collapses=FELL)
    limit = log_likelihood(fit.curve.median_ms, fit.curve.dispersion) - stats.chi2.ppf(0.95, 1) / 2

    profiles = [
        *(
            best_of(lambda d, m=m: log_likelihood(m, d), (0.03, 0.2))
            for m in fit.median_interval_ms
        ),
        *(best_of(lambda m, d=d: log_likelihood(m, d), (34, 38)) for d in fit.dispersion_interval),
        *(
            best_of(
                lambda d, p=p: log_likelihood(33 / np.exp(d * stats.norm.ppf(p[0])), d), (0.03, 0.1)
            )
            for p in fit.band(33)[1:]
        ),
    ]

    assert profiles == pytest.approx([limit] * 6, abs=1e-3)


@pytest.mark.thorough
def test_intervals_cover_and_the_goodness_test_keeps_its_level():
    random, speeds = np.random.default_rng(0), np.arange(28, 45, 4.0)
    chance = stats.norm.cdf(np.log(speeds / 36) / 0.12)
    hits = []
    for _ in range(200):
        collapses = random.binomial(18, chance)
        fit = fit_trials(speed_ms=speeds, trials=18, collapses=collapses, confidence=0.8)
        (slow, fast), (narrow, wide) = fit.median_interval_ms, fit.dispersion_interval
        hits.append([slow < 36 < fast, narrow < 0.12 < wide, fit.goodness_p_value > 0.2])

    assert np.mean(hits, axis=0) == pytest.approx([0.8] * 3, abs=0.08)


def test_with_many_trials_the_goodness_is_the_chi_square_one():
    fit = fit_trials(speed_ms=SPEEDS, trials=1000, collapses=[110, 285, 470, 700, 815])
    assert 0.02 < fit.goodness_p_value < 0.9
    assert fit.goodness_p_value == pytest.approx(stats.chi2.sf(fit.deviance, 3), abs=0.04)


def test_two_modes_of_failure_fit_poorly():
    fit = fit_trials(speed_ms=range(20, 51, 5), trials=40, collapses=[0, 18, 20, 19, 21, 20, 40])
    assert fit.goodness_p_value < 0.01


def test_few_trials_leave_the_curve_unbounded_and_untested():
    fit = fit_trials(speed_ms=[30, 40], trials=4, collapses=[1, 2])
    assert fit.median_interval_ms == (None, None)
    assert (fit.dispersion_interval[1], fit.goodness_p_value) == (None, None)


def test_batches_at_one_speed_add_up():
    whole = fit_trials(speed_ms=[30, 35, 40], trials=20, collapses=[2, 9, 18])
    split = fit_trials(speed_ms=[35, 40, 30, 35], trials=[5, 20, 20, 15], collapses=[5, 18, 2, 4])
    assert split.median_interval_ms == pytest.approx(whole.median_interval_ms)
    assert split.goodness_p_value == whole.goodness_p_value
