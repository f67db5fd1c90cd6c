import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.evidence.weather_classes import Spells, WeatherLimits, unit_seconds

LIMITS = {"adverse_wind_ms": 14, "major_wind_ms": 21, "adverse_ice_mm": 1, "major_ice_mm": 10}
LIMITS |= {"adverse_cold_c": -20, "adverse_heat_c": 35}
INSTANTS = np.arange(100.0)


def random_spells(rng):
    edges = np.sort(rng.choice(100, 12, replace=False)).astype(float)
    rows = np.flatnonzero(rng.random(11) < 0.6)
    wind = rng.random(len(rows))
    return Spells(
        since=edges[rows], until=edges[rows + 1], wind_ms=wind, ice_mm=wind, temperature_c=wind
    )


def wind_by_second(spells):
    wind = np.full(100, np.nan)
    for since, until, speed in zip(spells.since, spells.until, spells.wind_ms, strict=True):
        wind[int(since) : int(until)] = speed
    return wind


def test_spells_agree_with_counting_second_by_second():
    rng = np.random.default_rng(0)
    for _ in range(100):
        own, other = random_spells(rng), random_spells(rng)
        wind = wind_by_second(own)
        expected = np.where(np.isnan(wind_by_second(other)), wind, np.nan)
        np.testing.assert_array_equal(wind_by_second(own.without(other)), expected)
        np.testing.assert_array_equal(np.append(own.wind_ms, np.nan)[own.holding(INSTANTS)], wind)
        since = rng.integers(0, 60, 4)
        until = since + rng.integers(1, 40, 4)
        serving = ((since[:, None] <= INSTANTS) & (until[:, None] > INSTANTS)).sum(axis=0)
        counted = [
            serving[int(a) : int(b)].sum() for a, b in zip(own.since, own.until, strict=True)
        ]
        assert unit_seconds(own, since=1.0 * since, until=1.0 * until) == pytest.approx(counted)


def test_a_models_instants_reach_half_way_and_its_long_maxima_are_left_out():
    start, end = np.array([[0, 1, 5, 6, 9], [0, 1, 5, 9, 15]]) * 3600.0
    spells = Spells.of_readings(start, end, np.array([1, 2, np.nan, 4, 5]), reach=3600)
    assert (spells.since / 3600).tolist() == [-1, 0.5, 6]
    assert (spells.until / 3600).tolist() == [0.5, 2, 9]


def test_the_worst_of_wind_ice_and_temperature_decides():
    wind, ice, air = np.array(
        [
            [13.9, 14, 21, 0, 0, 0, 0, 0],
            [0.9, 0, 1, 1, 10, 0, 0, np.nan],
            [34, 0, 0, 0, -30, -20, 35, np.nan],
        ]
    )
    spells = Spells(since=wind, until=wind, wind_ms=wind, ice_mm=ice, temperature_c=air)
    assert WeatherLimits(**LIMITS).classes(spells).tolist() == [0, 1, 2, 1, 2, 1, 1, 0]


def test_limits_out_of_order_are_refused():
    with pytest.raises(InputError, match="25 is not below 21"):
        WeatherLimits(**LIMITS | {"adverse_wind_ms": 25})
