import json

import pytest
from typer.testing import CliRunner

from gridward.app.cli import program
from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from tests.stored import column, said

BY_STATION = "station_id,time,wind_speed_ms,wind_direction_deg"
BY_TOWER = "line_id,tower_id,wind_speed_ms,wind_direction_deg"
DAY = {"start": "2020-02-10", "end": "2020-02-11"}


def chances(storm):
    return {line.line_id: line.probability for line in storm.lines}


def event(workspace, line, speed_ms, direction_deg, ice_mm=0):
    wind = {"speed_ms": speed_ms, "direction_deg": direction_deg, "ice_mm": ice_mm}
    return pytest.approx(workspace.line_event(line, **wind).failure_probability, rel=1e-6)


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_a_forecast_by_station_and_its_update(workspace, load):
    rows = "west,2030-01-01T00:00Z,20,270", "west,2030-01-01T06:00Z,25,270", "east,,22,45"
    load("winds", BY_STATION, *rows, name="gale.csv")
    storm = workspace.fleet_storm("gale")
    assert chances(storm) == {
        "W": event(workspace, "W", 25, 270),
        "E": event(workspace, "E", 22, 45),
    }
    assert storm.expected_towers_lost == pytest.approx(sum(t.probability for t in storm.towers))
    assert (storm.towers[0].line_id, storm.towers[0].peak_ms) == ("W", 25)
    assert storm.end_time.hour == 6
    assert chances(workspace.fleet_storm("gale", wind_multiplier=1.2))["W"] == event(
        workspace, "W", 30, 270
    )
    assert chances(workspace.fleet_storm("gale", station="east"))["W"] == event(
        workspace, "W", 22, 45
    )

    load("winds", BY_STATION, "west,2030-01-01T06:00Z,21,270", name="gale.csv")
    assert column(workspace, "SELECT DISTINCT is_stale FROM fleet_storm_results") == [True]
    updated = workspace.fleet_storm("gale")
    assert chances(updated) == {name: event(workspace, name, 21, 270) for name in "WE"}
    assert warned(updated, "over 50 km from line E")


def test_a_forecast_by_tower(workspace, load):
    rows = "W,T0,20,90", "W,T5,27,90", "W,T99,60,90", "X,T0,60,90"
    load("winds", BY_TOWER, *rows, name="gale.csv")
    storm = workspace.fleet_storm("gale")
    peaks = {tower.tower_id: tower.peak_ms for tower in storm.towers}
    assert [peaks[f"T{n}"] for n in range(6)] == [20, 20, 20, 27, 27, 27]
    assert storm.towers[0].tower_id == "T4"
    assert storm.lines[0].station_id is None
    assert [line.line_id for line in storm.skipped] == ["E"]
    for words in ("left out: T99", "4 of 6", "name line X", "unknown, not zero"):
        assert warned(storm, words)


def test_a_wind_without_a_direction_comes_from_the_worst(workspace, load):
    load("winds", "station_id,wind_speed_ms", "west,24", name="gale.csv")
    storm = workspace.fleet_storm("gale", lines=["W"])
    assert chances(storm) == {"W": event(workspace, "W", 24, 0)}
    assert "worst_direction" in said(storm)


def test_a_past_storm_is_converted_and_keeps_to_its_period(workspace, load):
    rows = [
        f"west,2020-02-10T{hour:02}:00Z,{24 - abs(hour - 12)},270,20,60,2" for hour in range(24)
    ]
    outside = "west,2020-02-09T23:00Z,50,270,20,60,2", "west,2020-02-11T01:00Z,50,270,20,60,2"
    load("weather", f"{BY_STATION},height_m,averaging_minutes,ice_mm", *rows, *outside)
    load("lines", "line_id,station_id", "E,east")
    storm = workspace.fleet_storm(**DAY)
    assert chances(storm)["W"] == event(workspace, "W", 24 * 1.06 * 0.5**0.2, 270, 2)
    assert any("24 hourly means" in text for text in storm.assumptions)
    assert warned(storm, "Line E: Its own station has no wind in this storm")
    assert "gap_in_storm" not in said(storm)
    assert chances(workspace.fleet_storm(**DAY, as_measured=True))["W"] == event(
        workspace, "W", 24, 270, 2
    )
    shifted = workspace.fleet_storm(**DAY, timezone="Europe/Berlin", as_measured=True)
    assert shifted.lines[0].peak_ms == 50
    assert "gap_in_storm" in said(workspace.fleet_storm(start="2020-02-10", end="2020-02-20"))


def test_ice_that_formed_before_the_storm_counts(workspace, load):
    header = f"{BY_STATION},temperature_c,precipitation_mm,precipitation_form"
    rain = [f"west,2020-02-09T{hour:02}:00Z,5,270,-2,2,freezing" for hour in range(4, 14)]
    frost = [f"west,2020-02-09T{hour:02}:00Z,5,270,-2,0," for hour in (*range(4), *range(14, 24))]
    load("weather", header, *rain, *frost, "west,2020-02-10T00:00Z,18,270,-2,0,")
    expected = workspace.line_event("W", speed_ms=18, direction_deg=270, ice_mm=10.4316)
    found = chances(workspace.fleet_storm(**DAY))["W"]
    assert found == pytest.approx(expected.failure_probability, rel=1e-4)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, "Either name a storm"),
        ({"start": "2020-02-10"}, "Either name a storm"),
        ({"storm": "gale", **DAY}, "Either name a storm"),
        ({"storm": "gail"}, 'Did you mean "gale"'),
        ({"storm": "gale", "station": "east"}, 'no wind in this storm for station "east"'),
        (DAY, "No station has a wind reading"),
        ({"start": "2020-02-11", "end": "2020-02-10"}, "must come after"),
        ({"start": "2020", "end": "2021"}, "31 days at most"),
    ],
)
def test_what_names_no_storm_is_refused(workspace, load, keywords, message):
    load("winds", "station_id,wind_speed_ms", "west,24", name="gale.csv")
    with pytest.raises(InputError, match=message):
        workspace.fleet_storm(**keywords)


def test_a_wind_is_for_a_station_or_for_a_tower(workspace, load):
    assert load("winds", *KINDS["winds"].template.splitlines()).loaded == 4
    rows = "S,,,20", ",L,T,20", ",,,20", "S,L,T,20", ",,T,20"
    found = load("winds", "station_id,line_id,tower_id,wind_speed_ms", *rows, name="mixed.csv")
    assert (found.loaded, found.rejected) == (2, 3)


def test_the_command(workspace, load):
    load("weather", BY_STATION, "west,2020-02-10T12:00Z,25,270")
    words = ["fleet", "storm", "--from", DAY["start"], "--to", DAY["end"], "--format", "json"]
    found = json.loads(CliRunner().invoke(program, ["-w", str(workspace.path), *words]).stdout)
    assert found["lines"][0]["probability"] == event(workspace, "W", 25, 270)
