"""No study takes the wind of a station on another continent, unless it is named."""

import pytest

from gridward.app.core.remarks import warnings_of
from gridward.engine.errors import InputError
from tests.app.studies.fleet.conftest import STATIONS, TOWERS

QUICK = {"simulated_years": 1000}
KM_A_DEGREE = 111.195


@pytest.fixture
def spread(workspace, load):
    """South of station west: a line that comes within 199 km of it, and one within 201."""
    rows = [
        f"{name},T{n},{n},anchor,corroded,{50 - km / KM_A_DEGREE - 0.3 * n},8,"
        for name, km in (("near", 199), ("far", 201))
        for n in range(4)
    ]
    load("towers", TOWERS, *rows, name="spread.csv")
    load("winds", "station_id,wind_speed_ms", "west,24", "east,24", name="gale.csv")
    return workspace


def test_a_line_out_of_reach_is_not_studied_until_its_station_is_named(spread, load):
    def both(**options):
        return spread.fleet_risk(**QUICK, **options), spread.fleet_storm("gale", **options)

    for result in both():
        ((line_id, reason),) = ((each.line_id, each.reason) for each in result.skipped)
        assert (line_id, len(result.lines)) == ("far", 3)
        assert "station west, is 201 km away" in reason
        assert "station_id" in reason
    with pytest.raises(InputError, match=r"Line far: .* 201 km away.* Pass --station"):
        spread.line_risk("far", method="exact")
    with pytest.raises(InputError, match=r"gives no wind at 20 N 8 E.* 3,336 km away"):
        spread.storm_wind("gale", at="20,8")

    assert [each.skipped for each in both(far_km=202)] == [[], []]
    load("lines", "line_id,station_id", "far,east")
    for result in both():
        assert {line.line_id: line.station_id for line in result.lines}["far"] == "east"


def test_a_station_out_of_reach_has_no_share_in_an_interpolated_climate(workspace, load):
    def failures():
        return workspace.line_risk("W", method="exact", interpolate_stations=True).failures_per_year

    before = failures()
    load("stations", STATIONS[0], "gusty,52,8,40,5", name="gusty.csv")
    assert failures() == before


@pytest.mark.thorough
def test_points_reach_no_farther_than_stations(spread, load):
    load("winds", "latitude,longitude,wind_speed_ms", "50,8,24", "50,9,24", name="points.csv")
    (skipped,) = spread.fleet_storm("points").skipped
    assert (skipped.line_id, "a point, is 201 km away" in skipped.reason) == ("far", True)


@pytest.mark.thorough
def test_a_design_wind_comes_from_no_station_out_of_reach(spread, load):
    rows = "bare,T1,1,anchor,,20,80,", "bare,T2,2,anchor,,20.003,80,"
    load("towers", TOWERS, *rows, name="bare.csv")
    with pytest.raises(InputError, match="no station or wind map near it"):
        spread.line_event("bare", speed_ms=30, direction_deg=0, design_return_period_years=50)


@pytest.mark.thorough
def test_a_hindcast_says_which_line_is_out_of_reach(spread, load):
    load("damage", "storm_id,line_id,tower_id", "gale,W,T1")
    result = spread.fleet_hindcast("gale")
    (skipped,) = result.skipped
    assert (skipped.line_id, "201 km away" in skipped.reason) == ("far", True)
    assert "lines_left_out" in {each.code for each in warnings_of(result)}
