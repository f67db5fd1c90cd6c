import numpy as np
import pandas as pd
import pytest
from scipy import stats

from gridward.engine.errors import InputError
from gridward.engine.geodesy import distance_m
from gridward.engine.hazard.between import Neighbours
from gridward.engine.hazard.shared_storms import SiteRecord, extremal_coefficient, shared_storms
from gridward.engine.weather import hazard_from_maxima
from tests.engine.hazard.records import GUMBEL, daily_levels, record_of, records


def test_the_irish_daily_means(public_data):
    table = pd.read_csv(public_data / "storms/stations/ireland_wind.data", sep=r"\s+")
    time = pd.to_datetime({"year": 1900 + table.Yr, "month": table.Mo, "day": table.Dy}).to_numpy()
    fits, sites = {}, {}
    for name in table.columns[3:]:
        maxima = table[name].groupby(table.Yr).max()
        hazard = hazard_from_maxima(year=maxima.index, speed_ms=maxima)
        fits[name] = hazard.climate.annual_maximum
        sites[name] = SiteRecord.of(time, table[name].to_numpy(), fits[name])
    assert [fits["DUB"].loc_ms, fits["DUB"].scale_ms] == pytest.approx([25.062, 2.0790], rel=1e-3)
    storms = shared_storms(sites)
    assert len(storms) == 213
    groups = storms.sites, ("DUB", "MUL"), ("VAL", "MAL")
    found = [extremal_coefficient(np.column_stack([storms.at(s).b for s in g])) for g in groups]
    assert found == pytest.approx([4.523, 1.444, 1.754], rel=1e-3)


@pytest.mark.parametrize(("common", "least", "most"), [(1, 1, 1), (0.5, 1.85, 2.1), (0, 2.7, 3)])
def test_the_largest_b_tells_how_much_is_shared(common, least, most):
    """It is truly 1, 2 and 3, but ordinary days give a site a few percent of the others' storms."""
    storms = shared_storms(records(sites=3, common=common, years=300))
    assert storms.b.mean(axis=0) == pytest.approx(1)
    assert least <= extremal_coefficient(storms.b) <= most


def test_a_storm_takes_up_the_free_hours_around_it():
    hours = 400 * np.arange(20)[:, None] + [0, 36, 37, 73, 74]
    time = hours.ravel().astype("datetime64[h]")
    levels = {"A": [3, 2, 1, -5, -5], "B": [-5, 0, -5, -2, -1.5]}
    storms = shared_storms(
        {
            name: SiteRecord.of(
                time,
                22 + 2.0 * np.tile(level, 20),
                GUMBEL,
                direction_deg=np.tile([10, 20, 30, 40, 50], 20),
                ice_mm=np.tile([0, 7, 0, 0, 9], 20),
            )
            for name, level in levels.items()
        }
    )
    assert len(storms) == 40
    assert storms.b == pytest.approx(1)  # B lies 3 below A in both kinds of storm
    assert storms.direction_deg[[0, -1]].tolist() == [[10, 20], [30, 40]]
    assert storms.ice_mm[[0, -1]].tolist() == [[7, 7], [0, 0]]


def test_neither_the_order_of_sites_nor_that_of_readings_nor_weaker_ones_matter():
    levels = daily_levels(sites=2, common=0.5)
    plain = shared_storms({"A": record_of(levels[0]), "B": record_of(levels[1])})
    days = (np.datetime64("1960-01-01") + np.arange(levels.shape[1])).astype("datetime64[s]")
    time = np.concatenate([days, days + np.timedelta64(20, "m")])[::-1]
    speed_ms = 22 + 2 * np.concatenate([levels[0] - 1, levels[0]])[::-1]
    other = shared_storms({"B": record_of(levels[1]), "A": SiteRecord.of(time, speed_ms, GUMBEL)})
    assert np.array_equal(plain.b, other.b)


def test_storms_that_a_site_missed_are_dropped_and_too_little_overlap_is_refused():
    first, second = daily_levels(sites=2, common=0.5)
    second[: 30 * 365] = np.nan
    half = {"A": record_of(first), "B": record_of(second)}
    storms = shared_storms(half)
    assert storms.time.min() > np.datetime64("1989-12-01")
    assert storms.dropped > 50
    with pytest.raises(InputError, match=r"A, B have 30\.0 years in common, and 31 are needed"):
        shared_storms(half, fewest_years=31)
    with pytest.raises(InputError, match="0 storms in common"):
        shared_storms({"A": record_of(first), "B": record_of(first, start="1800-01-01")})
    with pytest.raises(InputError, match="no storm of station B"):
        shared_storms({"A": record_of(first), "B": record_of(first - 30)})


@pytest.mark.parametrize("common", [0, 0.6, 1])
def test_simulated_storms_keep_each_site_s_gumbel_distribution(common):
    random, years = np.random.default_rng(1), 20_000
    storms = shared_storms(
        {
            str(site): record_of(level, direction_deg=random.uniform(0, 360, len(level)))
            for site, level in enumerate(daily_levels(sites=3, common=common))
        }
    )
    highest = np.full((3, years), -np.inf)
    for site, row, most_per_year in zip(storms.sites, highest, (14, 20, 30), strict=True):
        bands = {"most_per_year": [0.01, 3, most_per_year], "kept_share": [1, 1, 1]}
        met = storms.at(site).draw(2, range(years), **bands, random=random)
        np.maximum.at(row, met.time_years.astype(int), -np.log(met.per_year))
        assert stats.kstest(row, "gumbel_r").pvalue > 1e-3
        for level in (met.per_year < 0.2, met.per_year > 5):
            assert stats.kstest(met.weather[level], "uniform").pvalue > 1e-3
    # The highest of all sites is a Gumbel too, shifted by the logarithm of this.
    shift = np.log(extremal_coefficient(storms.b))
    assert stats.kstest(highest.max(axis=0) - shift, "gumbel_r").pvalue > 1e-3


def test_between_stations_the_four_nearest_count_and_b_keeps_its_mean():
    random = np.random.default_rng(3)
    stations = random.uniform([45, 170], [55, 190], (60, 2))
    places = np.vstack([np.linspace([49, 178], [51, 182], 30), stations[7]])
    weight = np.maximum(distance_m(places[:, None], stations), 1e-9) ** -2.0
    weight *= weight >= np.sort(weight)[:, [-4]]
    b = random.exponential(size=(50, 60))
    b /= b.mean(axis=0)
    between = Neighbours.of(places, stations).mean(b)
    assert between == pytest.approx(b @ weight.T / weight.sum(axis=1))
    assert between.mean(axis=0) == pytest.approx(1)
    assert between[:, -1] == pytest.approx(b[:, 7])
