import numpy as np
import pytest

from gridward.engine.errors import InputError
from tests.preparing import prepared

FIRST = np.datetime64("2020-01-01T00:00")
HOUR = np.timedelta64(60, "m")
DAY = {"start": "2020-01-01", "end": "2020-01-02"}
OUTAGES = "asset_id,start,end,kind"


def outage(asset, start, minutes=5):
    return f"{asset},{start}Z,{start + np.timedelta64(minutes, 'm')}Z,forced"


@prepared
def day(workspace, load):
    """Its station is silent from 19:30. A grid has a gale from 17:30 to 21:30."""
    load("stations", "station_id,latitude,longitude", "S,50,8")
    winds = {3: 15, 4: 22}
    readings = (
        f"S,{FIRST + h * HOUR}Z,{winds.get(h, 5)},{-25 if h == 6 else 0}" for h in range(20)
    )
    load("weather", "station_id,time,wind_speed_ms,temperature_c", *readings)
    load("substations", "substation_id,latitude,longitude", "near,50.1,8", "far,55,8")
    assets = ("T1,power_transformer,near", "B1,circuit_breaker,far")
    load("assets", "asset_id,asset_class,substation_id", *assets)
    cells = [(north, east, h) for north in (50, 51) for east in (7, 9) for h in range(18, 22)]
    grid = (f"{north},{east},{FIRST + h * HOUR}Z,25" for north, east, h in cells)
    load(
        "wind-grids",
        "latitude,longitude,time,wind_speed_ms",
        *grid,
        values={"averaging_minutes": "10"},
    )
    log = [outage("T1", FIRST + h * HOUR) for h in (1, 4, 6, 18, 21, 23)]
    load(
        "outages", OUTAGES, *log, outage("T1", FIRST + 3 * HOUR, 0), outage("B1", FIRST + 4 * HOUR)
    )


def test_each_outage_and_each_hour_has_its_weather(day):
    found = day.weather_rates(**DAY)
    assert [(r.asset_class, r.weather, r.failures, r.momentary) for r in found.rates] == [
        ("power_transformer", "normal", 2, 0),
        ("power_transformer", "adverse", 1, 1),
        ("power_transformer", "major", 2, 0),
        ("power_transformer", "unknown", 1, 0),
        ("circuit_breaker", "unknown", 1, 0),
    ]
    hours = [8760 * row.exposure_years for row in found.rates]
    assert hours == pytest.approx([16.5, 2, 3, 2.5, 24])
    major = found.rates[2]
    assert (major.time_share, major.failure_share) == pytest.approx((3 / 21.5, 2 / 5))
    assert (major.rate_per_year, major.times_normal) == pytest.approx((8760 * 2 / 3, 5.5))
    assert found.known_time_share == pytest.approx(21.5 / 48)
    worst = [(o.start_time.hour, o.wind_ms, o.source == "S") for o in found.outages[:3]]
    assert worst == [(21, 25, False), (4, 22, True), (3, 15, True)]
    assert {"weather_unknown", "weather_from_grids"} <= {each.code for each in found.diagnostics}


@pytest.mark.thorough
def test_assets_without_weather_can_be_given_a_station(day):
    with pytest.raises(InputError, match="No stored weather"):
        day.weather_rates(**DAY, asset_class=["circuit_breaker"])
    found = day.weather_rates(**DAY, asset_class=["circuit_breaker"], station="S")
    assert [row.failures for row in found.rates] == [0, 0, 1, 0]
    day.set_basis(history_station="S")
    by_basis = day.weather_rates(**DAY, asset_class=["circuit_breaker"])
    assert by_basis.rates == found.rates
    assert "station_stands_in" in {each.code for each in by_basis.diagnostics}


@pytest.mark.thorough
def test_a_simulated_history_gives_back_its_rates(workspace, load):
    rng, hours, lines = np.random.default_rng(11), 4 * 8760, 40
    times, true_rates = FIRST + np.arange(hours) * HOUR, np.array([1, 20, 300])
    wind = np.repeat(9 * rng.weibull(2, hours // 6), 6).round(1)
    weather = np.digitize(wind, [14, 21])
    kept = np.arange(hours) // 1000 % 10 != 3
    load("stations", "station_id", "S")
    readings = (f"S,{t}Z,{w}" for t, w in zip(times[kept], wind[kept], strict=True))
    load("weather", "station_id,time,wind_speed_ms", *readings)
    load("lines", "line_id,station_id", *(f"L{n},S" for n in range(lines)))
    line, hour = np.nonzero(rng.random((lines, hours)) < true_rates[weather] / 8760)
    log = (outage(f"L{n}", times[h]) for n, h in zip(line, hour, strict=True))
    load("outages", OUTAGES, *log)
    window = {"start": str(FIRST), "end": str(times[-1] + HOUR // 2)}
    found = workspace.weather_rates(**window, confidence=0.99)
    for number, row in enumerate(found.rates[:3]):
        assert row.rate_low < true_rates[number] < row.rate_high
        assert row.failures == np.sum((weather[hour] == number) & kept[hour])
        assert row.time_share == pytest.approx(np.mean(weather[kept] == number), abs=1e-4)
    assert found.rates[3].failures == np.sum(~kept[hour])
    (plain,) = workspace.rates(**window).groups
    assert sum(row.failures for row in found.rates) == plain.failures
    assert sum(row.exposure_years for row in found.rates) == pytest.approx(plain.exposure_years)
    assert "times as frequent in major weather" in found.verdict
