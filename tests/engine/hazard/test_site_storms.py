import numpy as np
import pytest
from scipy import stats

from gridward.engine.hazard.site_storms import SiteProfiles

BANDS = np.array([0.003, 0.1, 0.9])


def site(seed, profiles=50):
    b = np.random.default_rng(seed).exponential(size=profiles) ** 2
    return SiteProfiles(b=b / b.mean(), direction_deg=np.arange(profiles), ice_mm=0 * b)


def drawn(profiles, years, *, most=BANDS, shares=(1, 1, 1), key=7):
    random = np.random.default_rng(0)
    return profiles.draw(key, years, most_per_year=most, kept_share=shares, random=random)


def test_neither_the_cut_of_the_years_nor_the_bands_change_a_storm():
    whole = drawn(site(1), range(25_000), most=BANDS[-1:], shares=[1])
    parts = [(first, drawn(site(1), range(first, last))) for first, last in ((0, 9), (9, 25_000))]
    time = np.concatenate([first + part.time_years for first, part in parts])
    per_year = np.concatenate([part.per_year for _, part in parts])
    assert np.array_equal(per_year[time.argsort()], whole.per_year[whole.time_years.argsort()])
    assert np.sort(time) == pytest.approx(np.sort(whole.time_years), abs=1e-9)


def test_each_band_keeps_its_share_of_those_storms():
    shares = np.array([1, 0.3, 0.02])
    every, some = (drawn(site(1), range(200_000), shares=kept) for kept in ([1, 1, 1], shares))
    assert np.isin(some.time_years, every.time_years).all()
    band = np.searchsorted(BANDS, some.per_year)
    assert np.array_equal(some.kept_share, shares[band])
    expected = np.diff(BANDS, prepend=0) * shares * 200_000
    assert (np.abs(np.bincount(band) - expected) < 4 * np.sqrt(expected)).all()


def test_years_meet_a_poisson_number_and_two_sites_share_the_lesser_b():
    years, sites = 100_000, (site(1), site(2))
    first, second = (drawn(each, range(years)).time_years for each in sites)
    counts = np.bincount(np.minimum(np.bincount(first.astype(int), minlength=years), 5))
    chances = np.diff(stats.poisson.cdf(np.arange(5), 0.9), prepend=0, append=1)
    assert stats.chisquare(counts, years * chances).pvalue > 1e-3
    both = 0.9 * years * np.minimum(sites[0].b, sites[1].b).mean()
    assert np.isin(first, second).sum() == pytest.approx(both, abs=4 * np.sqrt(both))
    assert not np.isin(first, drawn(sites[0], range(years), key=8).time_years).any()
