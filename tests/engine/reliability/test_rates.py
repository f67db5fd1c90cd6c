import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gridward.engine import reliability as rel
from gridward.engine.errors import InputError


def coverage(estimates, truth):
    """A bound that is not given excludes nothing."""
    return 1 - np.mean((estimates.low > truth) | (estimates.high < truth))


@pytest.mark.parametrize(("expected", "most"), [(3, 1), (30, 0.97), (300, 0.965)])
def test_rate_repair_and_unavailability_intervals_cover(expected, most):
    random = np.random.default_rng(1)
    count, years = random.poisson(expected, 10_000), np.full(10_000, 100.0)
    hours = random.gamma(count, 5)
    rates = rel.failure_rates(failures=count, exposure_years=years)
    assert 0.945 <= coverage(rates, expected / 100) <= most
    assert 0.94 <= coverage(rel.mean_repair_times(closed=count, outage_hours=hours), 5) <= 0.96
    shares = rel.unavailabilities(outages=count, downtime_hours=hours, exposure_years=years)
    assert 0.945 <= coverage(shares, expected * 5 / 876_000) <= most


def test_squared_durations_restore_coverage_under_a_long_tail():
    hours = np.random.default_rng(2).lognormal(0, 1.5, (4000, 200))
    totals = {"closed": np.full(4000, 200), "outage_hours": hours.sum(axis=1)}
    widened = rel.mean_repair_times(**totals, squared_hours=(hours**2).sum(axis=1))
    assert coverage(rel.mean_repair_times(**totals), np.exp(1.125)) < 0.65
    assert coverage(widened, np.exp(1.125)) > 0.9
    assert "long outages" in widened.warnings[0]


@pytest.mark.parametrize(("sigma", "least"), [(1, 0.92), (1.5, 0.81), (2, 0.72)])
def test_the_documented_shortfall_of_the_mean_of_few_long_tailed_repairs(sigma, least):
    hours = np.random.default_rng(2).lognormal(0, sigma, (4000, 30))
    means = rel.mean_repair_times(
        closed=np.full(4000, 30), outage_hours=hours.sum(axis=1), squared_hours=(hours**2).sum(1)
    )
    assert least < coverage(means, np.exp(sigma**2 / 2)) < least + 0.04


def test_every_gap_is_explained_and_stays_in_its_row():
    rates = rel.failure_rates(failures=[2, 0, 1], exposure_years=[0, 5, 5])
    assert (rates[0].value, rates[0].high, rates[2].warnings) == (None, None, ())
    assert "no time in service" in rates[0].warnings[0]
    assert "upper bound" in rates[1].warnings[0]
    shares = rel.unavailabilities(
        outages=[0, 1, 1], downtime_hours=[0, 9000, 1], exposure_years=[1, 1, 0]
    )
    assert [(row.value, row.high) for row in shares] == [(0, None), (None, None), (None, None)]
    assert all(len(row.warnings) == 1 for row in shares)
    assert len(rel.failure_rates(failures=[], exposure_years=[])) == 0


def test_only_open_outages_give_a_lower_bound():
    result = rel.repair_times(duration_hours=[10, 20], is_open=[True, True])
    assert result.mean_hours.value is result.median_hours.value is result.curve is None
    assert np.exp(-30 / result.mean_hours.low) == pytest.approx(0.025)
    (share,) = rel.unavailabilities(outages=2, still_open=2, downtime_hours=30, exposure_years=1)
    assert (share.value, share.high) == (30 / 8760, None)
    assert 0 < share.low < share.value
    assert "no upper bound" in share.warnings[0]
    just_begun = rel.repair_times(duration_hours=[0], is_open=[True])
    assert "still open" in just_begun.warnings[0]
    assert rel.repair_times(duration_hours=[]).warnings == (
        "With no outage there is no repair time.",
    )


def test_one_failure_gives_wide_bounds():
    (rate,) = rel.failure_rates(failures=1, exposure_years=10)
    assert np.exp(-10 * rate.low) == pytest.approx(0.975)
    assert stats.poisson.cdf(1, 10 * rate.high) == pytest.approx(0.025)
    result = rel.repair_times(duration_hours=[5])
    mean, median = result.mean_hours, result.median_hours
    assert np.exp(-5 / np.array([mean.low, mean.high])) == pytest.approx([0.025, 0.975])
    assert (median.value, median.low, median.high, result.fits) == (5, 0, None, ())


@pytest.mark.parametrize(
    ("outages", "most"), [(1, 1), (2, 1), (3, 1), (8, 1), (30, 0.985), (100, 0.975)]
)
def test_repair_percentiles_cover_however_few_the_outages(outages, most):
    curves = [
        rel.kaplan_meier(rel.lifetimes(time=hours, event=np.ones(outages)))
        for hours in np.random.default_rng(9).lognormal(0, 1.2, (600, outages))
    ]
    for share in (0.5, 0.9):
        truth, bounds = stats.lognorm.ppf(share, 1.2), [each.quantile(share) for each in curves]
        assert 0.93 <= np.mean([b.low <= truth <= (b.high or np.inf) for b in bounds]) <= most


def test_unavailability_covers_with_open_outages():
    random = np.random.default_rng(10)
    count = random.poisson(20, 4000)
    hours = [random.exponential(2000, n) for n in count]
    left = [random.uniform(0, 8760, n) for n in count]
    shares = rel.unavailabilities(
        outages=count,
        still_open=[(own > limit).sum() for own, limit in zip(hours, left, strict=True)],
        downtime_hours=[np.minimum(*pair).sum() for pair in zip(hours, left, strict=True)],
        exposure_years=np.full(4000, 1000),
    )
    assert coverage(shares, 0.02 * 2000 / 8760) >= 0.95


def test_repair_times_recover_a_censored_lognormal_distribution():
    random = np.random.default_rng(3)
    hours, cut = random.lognormal(1, 1.2, 3000), random.uniform(0, 60, 3000)
    result = rel.repair_times(duration_hours=np.minimum(hours, cut), is_open=hours > cut)
    assert result.fits[0].law.name == "lognormal"
    assert result.median_hours.low < np.e < result.median_hours.high
    assert (
        result.percentile_90_hours.low < np.exp(1 + 1.2 * 1.28155) < result.percentile_90_hours.high
    )


@pytest.mark.parametrize(
    "change",
    [
        {"failures": -1},
        {"failures": 0.5},
        {"failures": [1, 2]},
        {"failures": "many"},
        {"exposure_years": np.nan},
        {"confidence": 95},
        {"degrees_of_freedom": "n"},
    ],
)
def test_bad_totals_are_refused_by_name(change):
    with pytest.raises(InputError, match=next(iter(change))):
        rel.failure_rates(**{"failures": 1, "exposure_years": 1, **change})


@pytest.mark.parametrize("storminess", [0, 0.3])
def test_trend_intervals_cover_even_with_stormy_years(storminess):
    random, years = np.random.default_rng(4), np.arange(2005, 2020)
    exposure, covered = np.linspace(100, 300, 15), []
    for _ in range(400):
        mean = 0.1 * exposure * 1.05 ** (years - 2012) * random.lognormal(0, storminess, 15)
        change = rel.rate_trend(
            years=years, failures=random.poisson(mean), exposure_years=exposure
        ).change_per_year
        covered.append(change.low < 0.05 < change.high)
    assert 0.9 <= np.mean(covered) <= 0.99


def test_trend_verdicts():
    def trend(failures, exposure=(10, 10, 10, 10)):
        return rel.rate_trend(years=[1, 2, 3, 4], failures=failures, exposure_years=exposure)

    doubling = trend([10, 20, 40, 80])
    assert (doubling.direction, doubling.change_per_year.value) == ("rising", pytest.approx(1))
    assert trend([80, 40, 20, 10]).direction == "falling"
    assert trend([10, 20, 40, 80], [1, 2, 4, 8]).direction == "no clear trend"
    assert trend([0, 1, 0, 0]).direction == "too few data"
    assert trend([0, 0, 0, 9]).change_per_year.value is None


@pytest.mark.parametrize("mean", [0.2, 10])
def test_clustering_rarely_cries_wolf(mean):
    random, exposure = np.random.default_rng(5), np.linspace(0.5, 1.5, 60)
    alarms = [
        rel.clustering(failures=random.poisson(mean * exposure), exposure_years=exposure).clustered
        for _ in range(2000)
    ]
    assert 0.03 < np.mean(alarms) < 0.07


def test_measured_dispersion_repairs_the_interval_of_clustered_failures():
    counts = 4 * np.random.default_rng(6).poisson(1, (3000, 120))
    result = rel.clustering(failures=counts[0], exposure_years=np.ones(120))
    assert result.clustered
    assert result.dispersion == pytest.approx(4, rel=0.3)
    totals = {"failures": counts.sum(axis=1), "exposure_years": np.full(3000, 120)}
    assert coverage(rel.failure_rates(**totals), 4) < 0.75
    assert 0.94 < coverage(rel.failure_rates(**totals, dispersion=4), 4) < 0.97


def test_frequent_failers_agree_with_scipy():
    failures, years = np.array([0, 2, 9, 1, 30, 33]), np.array([5.0, 9, 6, 10, 5, 6])
    result = rel.frequent_failers(failures=failures, exposure_years=years, classes=list("aaaabb"))
    totals = [(12, 30)] * 4 + [(63, 11)] * 2
    exact = [
        stats.binomtest(own, total, time / class_years, alternative="greater").pvalue
        for own, time, (total, class_years) in zip(failures, years, totals, strict=True)
    ]
    assert result.p_value == pytest.approx(exact)
    assert result.q_value == pytest.approx(stats.false_discovery_control(exact))
    assert np.flatnonzero(result.flagged).tolist() == [2]
    assert result.expected_failures[2] == pytest.approx(3 / 24 * 6)


def test_few_flagged_assets_are_false_alarms():
    random = np.random.default_rng(7)
    bad, years = np.arange(20_000) < 200, random.uniform(5, 20, 20_000)
    flagged = rel.frequent_failers(
        failures=random.poisson(np.where(bad, 2, 0.2) * years), exposure_years=years
    ).flagged
    assert flagged[bad].mean() > 0.85
    assert (~bad[flagged]).mean() <= 0.05


@pytest.mark.parametrize(
    ("size", "spread", "most"), [(20, 0.7, 0.97), (2000, 0.7, 0.97), (50, 0.001, 1)]
)
def test_shrunk_rates_cover_and_beat_raw_rates(size, spread, most):
    random = np.random.default_rng(8)
    truth, years = 0.2 * random.gamma(spread**-2, spread**2, 6000), random.uniform(1, 20, 6000)
    failures = random.poisson(truth * years)
    rates = rel.shrunk_rates(
        failures=failures, exposure_years=years, classes=np.arange(6000) // size
    ).rate_per_year
    assert 0.925 <= coverage(rates, truth) <= most
    assert np.mean((rates.value - truth) ** 2) < 0.5 * np.mean((failures / years - truth) ** 2)


def test_shrinkage_in_odd_classes():
    result = rel.shrunk_rates(
        failures=[0, 0, 4, 0, 2, 2, 0],
        exposure_years=[10, 10, 8, 0, 5, 5, 0],
        classes=list("aabcddd"),
    )
    unfailed, _, alone, idle, alike, _, new = result.rate_per_year
    assert unfailed.low == 0 < unfailed.value < unfailed.high
    assert "half a failure" in unfailed.warnings[0]
    assert (alone.value, alone.high) == pytest.approx((0.5, stats.gamma.ppf(0.975, 4) / 8))
    assert idle.value is None
    assert (alike.value, new.value) == pytest.approx((0.4, 0.4))
    assert new.high > alike.high
    assert len(rel.shrunk_rates(failures=[], exposure_years=[]).rate_per_year) == 0


@given(st.lists(st.tuples(st.integers(0, 500), st.floats(1e-3, 100)), min_size=1, max_size=12))
def test_shrunk_rates_are_always_ordered_numbers(assets):
    failures, years = np.array(assets).T
    rates = rel.shrunk_rates(failures=failures, exposure_years=years).rate_per_year
    assert (rates.low < rates.value).all()
    assert (rates.low < rates.high).all()


@pytest.mark.parametrize("error_factor", [1.01, 3, 10, 1000])
def test_prior_from_an_error_factor(error_factor):
    prior = rel.GammaRate.from_error_factor(mean_per_year=0.02, error_factor=error_factor)
    law = stats.gamma(prior.shape, scale=1 / prior.exposure_years)
    assert (law.mean(), law.ppf(0.95) / law.median()) == pytest.approx((0.02, error_factor))
