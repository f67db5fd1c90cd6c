import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gridward.engine.errors import InputError
from gridward.engine.line.fragility import Curve
from gridward.engine.mast import MastCurves, mast_risk
from gridward.engine.weather import Gumbel, fit_maxima

LAW = Gumbel(loc_ms=24, scale_ms=3)
BY_ANGLE = {0: (46, 0.18), 22.5: (42, 0.2), 45: (37, 0.24)}


def curves_of(by_angle):
    return MastCurves({a: Curve(median_ms=m, dispersion=d) for a, (m, d) in by_angle.items()})


def rate(law=LAW, by_angle=BY_ANGLE, **options):
    return mast_risk(law, curves_of(by_angle), **options).failures_per_year


@given(st.floats(8, 60), st.floats(0.2, 12), st.floats(15, 70), st.floats(-3, 0))
def test_it_is_the_integral_taken_over_the_strength_instead(loc, scale, median, log_dispersion):
    score = np.linspace(-14, 10, 100_001)
    strength = median * np.exp(10**log_dispersion * score)
    exceeded = stats.gumbel_r.sf(strength.clip(min=loc - 50 * scale), loc, scale)
    expected = (stats.norm.pdf(score) * exceeded).sum() * (score[1] - score[0])

    found = rate(Gumbel(loc_ms=loc, scale_ms=scale), {0: (median, 10**log_dispersion)})

    assert found == pytest.approx(expected, rel=1e-5, abs=1e-14)


def test_directions_agree_with_a_simulation_of_years():
    random, years = np.random.default_rng(0), 400_000
    # Each angle, folded and interpolated by hand.
    angle, median, dispersion = (
        [180, 135, 258.75],
        np.array([46, 37, 44]),
        np.array([0.18, 0.24, 0.19]),
    )
    which = random.choice(3, years, p=[0.5, 0.2, 0.3])
    strength = median[which] * np.exp(dispersion[which] * random.standard_normal(years))
    failed = np.mean(random.gumbel(24, 3, years) > strength)

    assert rate(angle_deg=angle, share=[5, 2, 3]) == pytest.approx(
        failed, abs=4 * np.sqrt(failed / years)
    )


@given(st.floats(0, 45), st.integers(-4, 8), st.sampled_from([-1, 1]))
def test_a_square_looks_the_same_turned_or_mirrored(angle, quarters, side):
    assert rate(angle_deg=side * angle + 90 * quarters) == pytest.approx(rate(angle_deg=angle))


def test_without_directions_every_angle_is_as_likely():
    each = [rate(angle_deg=angle) for angle in np.arange(0.25, 45, 0.5)]
    assert rate() == pytest.approx(np.mean(each), rel=1e-4)


def test_a_site_factor_is_a_weaker_mast():
    assert rate(by_angle={0: (44, 0.2)}, site_factor=1.1) == pytest.approx(
        rate(by_angle={0: (40, 0.2)})
    )


def test_the_intervals_cover_the_true_rate_and_wind():
    random, truth = np.random.default_rng(1), mast_risk(LAW)
    hits = []
    for _ in range(150):
        fit = fit_maxima(random.gumbel(24, 3, 12), samples=200, seed=int(random.integers(1e6)))
        risk = mast_risk(
            Gumbel(loc_ms=fit.loc_ms, scale_ms=fit.scale_ms),
            gumbel_samples=np.column_stack([fit.loc_samples_ms, fit.scale_samples_ms]),
            confidence=0.8,
        )
        (low, high), (calm, wild) = risk.failures_per_year_interval, risk.wind_50_year_interval_ms
        hits.append([low < truth.failures_per_year < high, calm < truth.wind_50_year_ms < wild])

    assert np.mean(hits, axis=0) == pytest.approx([0.8, 0.8], abs=0.09)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"by_angle": {}}, "at least one"),
        ({"by_angle": {60: (40, 0.2)}}, "45 degrees"),
        ({"by_angle": {0: (40, 0)}}, "dispersion"),
        ({"angle_deg": [0, 10], "share": [1]}, "one share for each"),
        ({"angle_deg": [0, 10], "share": [0, 0]}, "at least one above"),
        ({"angle_deg": [np.nan]}, "finite"),
        ({"site_factor": 0}, "site factor"),
        ({"gumbel_samples": [1, 2]}, "rows of"),
    ],
)
def test_bad_input_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        rate(**options)
