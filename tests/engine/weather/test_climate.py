import numpy as np
import pytest
from scipy import stats

from gridward.engine.errors import InputError
from gridward.engine.weather import Climate, Gumbel, Storms

LAW = Gumbel(loc_ms=17.0, scale_ms=2.2)
STORM = Storms.from_readings(speed_ms=20, direction_deg=0)


def climate(storm_rate):
    return Climate(annual_maximum=LAW, storms=STORM, storm_rate=storm_rate)


def test_return_levels_are_quantiles_of_the_distribution():
    years = np.array([1.5, 50, 1e6])
    assert LAW.return_level_ms(years) == pytest.approx(stats.gumbel_r(17, 2.2).isf(1 / years))


def test_rates_match_scipy_far_into_the_tail():
    speeds, law = np.array([12, 17, 30, 120, 600]), stats.gumbel_r(17, 2.2)
    np.testing.assert_allclose(climate("poisson").rate_above(speeds), -law.logcdf(speeds), 1e-12)
    np.testing.assert_allclose(climate("annual-maximum").rate_above(speeds), law.sf(speeds), 1e-12)


@pytest.mark.parametrize("storm_rate", ["poisson", "annual-maximum"])
def test_speed_at_rate_inverts_rate_above(storm_rate):
    speeds, site = np.linspace(13, 500, 50), climate(storm_rate)
    assert site.speed_at_rate(site.rate_above(speeds)) == pytest.approx(speeds, rel=1e-12)
    assert site.speed_at_rate(0) == np.inf


def test_readings_are_grouped_by_storm_and_keep_their_order():
    storms = Storms.from_readings(
        storm_id=[7, 2, 7, 2], speed_ms=[11, 12, 13, 14], direction_deg=[1, 2, 3, 4], ice_mm=5
    )
    assert storms.offsets.tolist() == [0, 2, 4]
    assert storms.direction_deg.tolist() == [2, 4, 1, 3]
    assert storms.ice_mm.tolist() == [5] * 4
    assert storms.weight.tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"speed_ms": [np.nan, 12]}, "speed must be"),
        ({"speed_ms": [0, 12]}, "peak must be"),
        ({"direction_deg": np.nan}, "direction must be"),
        ({"ice_mm": -1}, "ice must be"),
        ({"ice_mm": [1, 2, 3]}, "one value a reading"),
        ({"duration_minutes": 0}, "must last"),
        ({"weight": [1]}, "2 storms but 1 weights"),
        ({"weight": [0, 0]}, "weight above 0"),
        ({"weight": [2, -1]}, "weight must be"),
        ({"speed_ms": [], "storm_id": []}, "at least one storm"),
    ],
)
def test_impossible_storms_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        Storms.from_readings(**{"speed_ms": [11, 12], "direction_deg": 0} | changes)


@pytest.mark.parametrize(
    "action",
    [
        lambda: Gumbel(loc_ms=17, scale_ms=0),
        lambda: Gumbel(loc_ms=np.nan, scale_ms=2),
        lambda: LAW.return_level_ms(1),
        lambda: climate("weekly"),
        lambda: climate("annual-maximum").speed_at_rate(1.5),
        lambda: Climate(annual_maximum=LAW, storms=STORM, threshold_ms=0),
    ],
)
def test_impossible_distributions_are_refused(action):
    with pytest.raises(InputError):
        action()
