import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gridward.engine.errors import InputError
from gridward.engine.weather import HazardSettings, fit_maxima, hazard_from_maxima
from gridward.engine.weather.extremes import fit_peaks
from tests.engine.weather.records import said

RANDOM = np.random.default_rng


@given(st.lists(st.integers(50, 600), min_size=5, max_size=80).filter(lambda v: len(set(v)) > 1))
def test_gumbel_agrees_with_scipy_on_any_maxima(tenths):
    maxima = np.array(tenths) / 10
    fit = fit_maxima(maxima, samples=10)
    assert (fit.loc_ms, fit.scale_ms) == pytest.approx(stats.gumbel_r.fit(maxima), rel=1e-6)


def test_moments_reproduce_the_mean_and_deviation():
    maxima = RANDOM(0).gumbel(20, 3, 30)
    fit = fit_maxima(maxima, method="moments")
    law = stats.gumbel_r(fit.loc_ms, fit.scale_ms)
    assert (law.mean(), law.std()) == pytest.approx((maxima.mean(), maxima.std(ddof=1)))


@pytest.mark.parametrize("shape", [-0.4, -0.15, 0.0, 0.15, 0.4])
def test_gev_agrees_with_scipy(shape):
    maxima = stats.genextreme(-shape, 20, 2.5).rvs(60, random_state=3)
    fit = fit_maxima(maxima, method="gev", samples=10)
    peer = stats.genextreme.fit(maxima, -shape, loc=20, scale=2.5)
    assert (-fit.shape, fit.loc_ms, fit.scale_ms) == pytest.approx(peer, abs=1e-3)
    level = fit.return_levels(50)[0].speed_ms
    assert level == pytest.approx(stats.genextreme(*peer).ppf(0.98), rel=1e-3)


@pytest.mark.parametrize("shape", [-0.4, 0.0, 0.3])
def test_peaks_agree_with_scipy(shape):
    excess = stats.genpareto(shape, scale=2).rvs(150, random_state=4)
    fit = fit_peaks(15 + excess, threshold_ms=15, years=50, samples=10)
    peer_shape, _, peer_scale = stats.genpareto.fit(excess, floc=0)
    assert (fit.shape, fit.peaks.scale_ms) == pytest.approx((peer_shape, peer_scale), abs=1e-3)
    peer = 15 + stats.genpareto(peer_shape, scale=peer_scale).isf(-np.log(0.98) / 3)
    assert fit.return_levels(50)[0].speed_ms == pytest.approx(peer, rel=1e-3)


def assert_covers(fits, truth_ms):
    """80% intervals, since their misses are common enough to count in a few hundred records."""
    levels = [fit.return_levels(50, confidence=0.8)[0] for fit in fits]
    covered = np.mean([level.low_ms <= truth_ms <= level.high_ms for level in levels])
    assert covered == pytest.approx(0.8, abs=3 * np.sqrt(0.8 * 0.2 / len(levels)))


@pytest.mark.parametrize("method", ["gumbel", "moments"])
@pytest.mark.parametrize("years", [6, 30])
def test_gumbel_intervals_cover_the_truth_as_often_as_they_claim(method, years):
    records = RANDOM(years).gumbel(17, 2.2, (600, years))
    fits = (fit_maxima(r, method=method, samples=300, seed=i) for i, r in enumerate(records))
    assert_covers(fits, stats.gumbel_r(17, 2.2).ppf(0.98))


@pytest.mark.thorough
def test_gev_intervals_cover_the_truth_about_as_often_as_they_claim():
    law = stats.genextreme(0.1, 17, 2.2)
    records = law.rvs((100, 40), random_state=0)
    fits = (fit_maxima(r, method="gev", samples=60, seed=i) for i, r in enumerate(records))
    assert_covers(fits, law.ppf(0.98))


@pytest.mark.thorough
def test_peaks_intervals_cover_the_truth_about_as_often_as_they_claim():
    law = stats.genpareto(-0.1, 15, 2.2)
    records = [law.rvs(n, random_state=i) for i, n in enumerate(RANDOM(0).poisson(90, 150))]
    fits = (
        fit_peaks(r, threshold_ms=15, years=30, samples=100, seed=1000 + i)
        for i, r in enumerate(records)
    )
    assert_covers(fits, law.isf(-np.log(0.98) / 3))


def test_one_seed_gives_one_answer_in_any_order():
    maxima = RANDOM(0).gumbel(17, 2.2, 30)
    levels = fit_maxima(maxima, seed=1).return_levels([10, 50])
    assert fit_maxima(maxima[::-1], seed=1).return_levels([10, 50]) == levels
    assert fit_maxima(maxima, seed=2).return_levels([10, 50]) != levels


@pytest.mark.parametrize(
    ("maxima", "message"),
    [
        ([20, 21, 22, 23], "at least 5 years"),
        ([20] * 8, "stuck"),
        ([20, 21, 22, 23, np.nan], "none missing"),
    ],
)
def test_unfittable_maxima_are_refused(maxima, message):
    with pytest.raises(InputError, match=message):
        fit_maxima(maxima)


def of_maxima(speed_ms, **settings):
    settings = HazardSettings(bootstrap_samples=100, **settings)
    return hazard_from_maxima(
        year=1960 + np.arange(len(speed_ms)), speed_ms=speed_ms, settings=settings
    )


@pytest.mark.parametrize("maxima", [[20, 20, 20, 20, 21], [10, 29, 30, 30, 30], [1, 2, 3, 4, 90]])
def test_gev_on_hopeless_maxima_is_finite_and_flagged(maxima):
    hazard = of_maxima(maxima, method="gev")
    assert np.isfinite([(level.low_ms, level.high_ms) for level in hazard.return_levels]).all()
    assert said(hazard.warnings, "implausible")


def test_a_list_of_maxima_gives_a_climate_with_stand_in_storms():
    hazard = hazard_from_maxima(year=[2003, 2001, 2002, 2005, 2004], speed_ms=[19, 25, 17, 21, 18])
    positions = hazard.plotting_positions
    assert positions.year.tolist() == [2002, 2004, 2003, 2005, 2001]
    assert positions.return_period_years[-1] == pytest.approx(5.12 / 0.56)
    assert hazard.climate.annual_maximum.loc_ms == hazard.fit.loc_ms
    assert said(hazard.warnings, "every direction alike")
    with pytest.raises(InputError, match="each year once"):
        hazard_from_maxima(year=[1, 2, 3, 4, 4], speed_ms=[19, 25, 17, 21, 18])
    with pytest.raises(InputError, match='cannot be fitted by "peaks"'):
        of_maxima([19, 25, 17, 21, 18], method="peaks")


@pytest.mark.parametrize(("speed_ms", "words"), [(50, "far above"), (6, "far below")])
def test_an_outlier_is_named(speed_ms, words):
    maxima = RANDOM(0).gumbel(17, 2.2, 40)
    maxima[7] = speed_ms
    assert said(of_maxima(maxima).warnings, f"1967, {speed_ms}.0 m/s, lies {words}")


def test_a_step_is_dated():
    maxima = RANDOM(0).gumbel(17, 1, 40) + 6 * (np.arange(40) >= 25)
    assert said(of_maxima(maxima).warnings, "change level around 1985")


def test_sound_maxima_seldom_raise_an_alarm():
    warnings = [of_maxima(maxima).warnings for maxima in RANDOM(0).gumbel(17, 2.2, (200, 30))]
    assert np.mean([said(w, "lies far") or said(w, "change level") for w in warnings]) < 0.05
