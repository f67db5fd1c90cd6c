import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.thermal import DRAKE, line_rating_a
from tests.stored import REFERENCE_TOWERS, rows, run

RECORD = """station_id,time,wind_speed_ms,wind_direction_deg,temperature_c,height_m
S,2021-01-01T00:00Z,0,,45,10
S,2021-01-01T01:00Z,3,0,20,10
S,2021-01-01T02:00Z,3,0,,10
S,2021-07-01T00:00Z,3,0,20,10
S,2021-07-01T01:00Z,3,90,20,10
"""


def rating(**weather):
    return float(line_rating_a(DRAKE, irradiance_w_m2=0, **weather))


def test_given_weather_and_what_it_refuses(workspace, capsys):
    weather = ("--wind-speed-ms", 0.61, "--temperature-c", 40, "--wind-angle-deg", 90)
    others = ("--irradiance-w-m2", 997, "--conductor", "drake", "--voltage-kv", 400)
    found = run(capsys, workspace, "grid", "rating", *weather, *others, "--format", "json").json

    assert (found["rating_a"], found["rating_mva"]) == pytest.approx((1025, 710), rel=0.002)
    assert found["warnings"] == []
    for options, cause in (
        ({}, "No weather is given"),
        ({"wind_speed_ms": 2}, "needs an air temperature"),
        ({"wind_speed_ms": 2, "station": "S"}, "not both"),
        ({"wind_speed_ms": 2, "bearing_deg": 10}, "only to a station's record"),
        ({"station": "S"}, 'no weather record for station "S"'),
    ):
        with pytest.raises(InputError, match=cause):
            workspace.grid_rating(**options)


def test_a_record_along_a_stored_line(workspace, tmp_path):
    for kind, text in (("weather", RECORD), ("towers", "\n".join(REFERENCE_TOWERS))):
        (tmp_path / f"{kind}.csv").write_text(text)
        workspace.import_files(kind, tmp_path / f"{kind}.csv")

    found = workspace.grid_rating("S", line="L", irradiance_w_m2=0)

    calm, across = rating(air_c=45, wind_ms=0, wind_angle_deg=0), {"air_c": 20, "wind_ms": 3}
    assert (found.readings, found.readings_rated, found.without_temperature) == (5, 4, 1)
    assert found.share_below_static == 0.25
    assert found.duration[100].rating_a == pytest.approx(rating(**across, wind_angle_deg=90))
    assert "Left out 1 of 5 readings: 1 with no temperature." in found.warnings
    assert [str(row.time) for row in found.lowest] == ["2021-01-01 00:00:00", "2021-07-01 01:00:00"]
    assert rows(workspace, "SELECT month, lowest_a FROM grid_rating_months ORDER BY 1") == [
        (1, pytest.approx(calm)),
        (7, pytest.approx(rating(**across, wind_angle_deg=0))),
    ]
    unplaced = workspace.grid_rating("S", line="L")
    assert unplaced.rating_a < found.rating_a
    assert unplaced.diagnostics[0].code == "sun_never_sets"
    with pytest.raises(InputError, match="no reading in that period"):
        workspace.grid_rating("S", start="2022")
