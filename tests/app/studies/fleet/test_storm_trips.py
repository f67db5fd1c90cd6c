"""A history drawn from known curves, and storms of each kind, through the store."""

import json

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from gridward.app.cli import program
from gridward.app.studies.fleet.trips import charts, work
from gridward.engine.errors import InputError
from tests.engine.evidence.fleet_history import EXPONENT, drawn, weather
from tests.stored import codes, column, import_rows, said

YEARS = 2
TRUTHS = list(drawn(21, lines=5, years=YEARS, wind=0.05, stations=1))
GALE_MS = [10, 14, 18, 14]


def load(workspace, kind, rows, **options):
    pd.DataFrame(rows).to_csv(file := workspace.path / f"{kind}.csv", index=False)
    workspace.import_files(kind, file, strict=True, **options)


def winds(storm, speeds_ms, step_hours=3, **site):
    time = pd.date_range("2019-02-01", periods=len(speeds_ms), freq=f"{step_hours}h")
    rows = {"storm_id": storm, "time": time, "wind_speed_ms": speeds_ms, "wind_direction_deg": 0}
    return pd.DataFrame(rows | (site or {"station_id": "S"}))


def fill_register(workspace):
    """L0 has towers and finds its station by them. "new" has no history, and "lost" no place."""
    load(workspace, "stations", {"station_id": ["S"], "latitude": 25.0, "longitude": -80.0})
    lines = [
        {"line_id": f"L{n}", "length_km": each.length_km, "station_id": "S" if n else None}
        for n, each in enumerate(TRUTHS)
    ]
    lines += [{"line_id": "new", "station_id": "S", "commissioned": "2019-01-01"}]
    lines += [{"line_id": "lost", "commissioned": "2019-01-01"}]
    load(workspace, "lines", [line | {"voltage_kv": 150} for line in lines])
    towers = {"line_id": "L0", "tower_id": list("ABC"), "position": [0, 1, 2], "latitude": 25.01}
    towers |= {"longitude": [-80.0, -79.996, -79.992], "condition": "corroded", "site_factor": 1.2}
    load(workspace, "towers", towers)
    storms = [
        winds("gale", GALE_MS),
        winds("hourly", np.repeat(GALE_MS, 3), 1),
        winds("hurricane", [20, 40, 20]),
        winds("peak", [18]),
        winds("by-place", GALE_MS, latitude=25.2, longitude=-80.0),
        winds("by-tower", 1.2 * np.array(GALE_MS), line_id="L0", tower_id="B"),
    ]
    load(workspace, "winds", pd.concat(storms), timezone="UTC")


def fill_history(workspace, truths=TRUTHS):
    # As hourly means at 20 m, which the study must convert back.
    time, speed_ms = weather(YEARS, 0)
    record = {"station_id": "S", "time": time, "wind_speed_ms": speed_ms / 1.06 * 2**0.2}
    load(workspace, "weather", record | {"height_m": 20, "averaging_minutes": 60}, timezone="UTC")
    outages = pd.concat(
        pd.DataFrame({"asset_id": f"L{n}", "start": each.start, "end": each.end, "kind": "forced"})
        for n, each in enumerate(truths)
    )
    load(workspace, "outages", outages, timezone="UTC", covers=["2016..2017"])


@pytest.fixture(scope="module")
def stages(new_workspace):
    workspace = new_workspace()
    fill_register(workspace)
    bare = workspace.storm_trips("gale")
    fill_history(workspace)
    return workspace, bare, workspace.storm_trips("gale")


@pytest.fixture
def filled(stages):
    return stages[0]


@pytest.fixture
def gale(stages):
    return stages[2]


def chances(result):
    return {row.line_id: row.trip_probability for row in result.lines}


def test_with_no_history_there_is_no_chance_of_a_trip_but_the_rest_stands(stages):
    _, bare, gale = stages
    assert bare.verdict.startswith("Trips cannot be forecast: there is no history")
    assert (bare.finding, bare.expected_lines_tripped) == ("no history", None)
    assert set(chances(bare).values()) == {None}
    assert "no_outage_history" in codes(bare)
    assert str(bare.peak_time) == "2019-02-01 06:00:00"
    assert bare.expected_lines_failed == gale.expected_lines_failed > 0
    for draw in (charts.chart, charts.by_hour, charts.reliability):
        assert draw(bare).to_dict() != draw(gale).to_dict()


def test_the_chances_are_near_those_of_the_true_curves(gale):
    power_hours = 3 * np.sum((np.array(GALE_MS) / 15) ** EXPONENT)
    for number, truth in enumerate(TRUTHS):
        true = 1 - (1 + 0.5 * truth.wind_per_hour * power_hours) ** -2
        assert chances(gale)[f"L{number}"] == pytest.approx(true, abs=0.15)
    assert gale.finding == "better"
    assert "beat the plain rates" in gale.verdict
    assert gale.expected_lines_tripped == pytest.approx(gale.hours[-1].expected_lines_tripped)
    curves = {row.line_id: (row.curve, row.station_id) for row in gale.lines}
    assert (curves["L0"], curves["new"]) == (("own", "S"), ("class", None))
    assert [row.line_id for row in gale.skipped] == ["lost"]


def test_a_line_alone_and_a_finer_step_give_the_same(filled, gale):
    alone = filled.storm_trips("hourly", lines=["L1"])
    assert chances(alone) == {"L1": pytest.approx(chances(gale)["L1"])}


def test_a_line_that_collapses_has_tripped(filled):
    result = filled.storm_trips("peak", lines=["L0"], wind_multiplier=1.4)
    (line,) = result.lines
    assert line.trip_probability == line.collapse_probability > line.curve_probability
    assert result.line_hours[-1].cumulative_probability == line.trip_probability
    assert result.expected_lines_tripped == result.expected_lines_failed
    assert "collapse_above_trip" in codes(result)


def test_the_chance_of_collapse_is_that_of_fleet_storm(filled):
    result = filled.storm_trips("hurricane", lines=["L0"])
    (line,) = result.lines
    assert line.collapse_probability == filled.fleet_storm("hurricane").lines[0].probability
    assert line.unextrapolated_probability <= line.trip_probability
    assert line.peak_ms == 40 > line.strongest_wind_ms


@pytest.mark.thorough
def test_the_same_wind_by_place_or_by_tower_gives_the_same(filled, gale):
    by_place = filled.storm_trips("by-place")
    assert chances(by_place) == pytest.approx(chances(gale))
    assert "L1" in said(by_place)["other_wind_than_history"].subjects
    assert chances(filled.storm_trips("by-tower")) == {"L0": pytest.approx(chances(gale)["L0"])}


@pytest.mark.thorough
def test_a_wind_grid_of_that_wind_gives_the_same(filled, gale):
    corners = [{"latitude": y, "longitude": x} for y in (24.5, 25.5) for x in (-80.5, -79.5)]
    cells = pd.concat(winds("grid", GALE_MS, **corner) for corner in corners)
    load(filled, "wind-grids", cells.assign(averaging_minutes=10, height_m=10), timezone="UTC")
    assert chances(filled.storm_trips("grid")) == pytest.approx(chances(gale), rel=0.01)


@pytest.mark.thorough
def test_a_cyclone_gives_nearly_the_same_at_any_step(filled):
    track = [f"T,2019-09-01T{6 * n:02}:00Z,{23 + 1.3 * n},-81.3,35,10,975" for n in range(4)]
    header = "storm_id,time,latitude,longitude,wind_speed_ms,averaging_minutes,pressure_hpa"
    import_rows(filled, "tracks", header, *track)
    coarse, fine = (filled.storm_trips("T", cyclone_step_minutes=step) for step in (10, 2))
    assert chances(coarse) == pytest.approx(chances(fine), rel=0.02)
    with pytest.raises(InputError, match="station"):
        filled.storm_trips("T", station="S")
    sure = filled.storm_trips("T", wind_error=0)
    assert 0 < sure.expected_lines_tripped != coarse.expected_lines_tripped


@pytest.mark.thorough
def test_doubts_of_the_storm(filled, monkeypatch):
    assert "storm_of_peaks" in codes(peak := filled.storm_trips("peak"))
    assert "only an hour" in peak.verdict
    assert "wind_beyond_history" in codes(filled.storm_trips("hurricane"))
    period = {"start": "2017-03-01", "end": "2017-03-03"}
    assert "storm_in_history" in codes(filled.storm_trips(**period))
    monkeypatch.setattr(work, "MOST_TRIP_HOUR_ROWS", 100)
    fair = filled.storm_trips(**period, history_end="2016-12-31")
    assert fair.finding == "not judged"
    assert "storm_in_history" not in codes(fair)
    assert len(fair.line_hours) == 96
    assert "hours_abridged" in codes(fair)
    short = filled.storm_trips("gale", history_end="2016-01-03")
    assert short.verdict.startswith("Trips cannot be forecast: the history has too few")
    assert short.lines[0].plain_probability > 0


@pytest.mark.thorough
def test_where_wind_has_no_effect_the_verdict_says_so(new_workspace):
    workspace = new_workspace()
    fill_register(workspace)
    fill_history(workspace, list(drawn(22, lines=5, years=YEARS, wind=0, stations=1)))
    result = workspace.storm_trips("hurricane")
    assert result.finding == "no wind effect"
    assert "no better than the plain rate" in result.verdict
    assert result.expected_lines_tripped == pytest.approx(result.plain_lines_tripped)
    assert {"collapse_above_trip", "wind_beyond_history"} <= set(codes(result))


@pytest.mark.thorough
def test_lines_without_towers_or_stations_take_the_stand_in_and_then_go_stale(new_workspace):
    workspace = new_workspace()
    load(workspace, "lines", [{"line_id": f"L{number}"} for number in range(len(TRUTHS))])
    load(workspace, "winds", winds("gale", GALE_MS), timezone="UTC")
    fill_history(workspace)
    given = workspace.storm_trips("gale", station="S")
    assert (given.finding, given.expected_lines_failed) == ("better", None)
    load(workspace, "winds", winds("elsewhere", GALE_MS, station_id="F"), timezone="UTC")
    assert "history_without_wind" in codes(workspace.storm_trips("elsewhere", station="F"))
    workspace.set_basis(history_station="S")
    stood_in = workspace.storm_trips("elsewhere", station="F")
    assert workspace.wind_outages(["L1"]).lines[0].station_id == "S"
    assert chances(stood_in) == chances(given)
    assert "other_wind_than_history" in set(codes(stood_in)) - set(codes(given))
    import_rows(
        workspace, "outages", "asset_id,start,end", "L1,2016-05-01T10:00Z,2016-05-01T11:00Z"
    )
    query = f"SELECT is_stale FROM results WHERE result_id = {stood_in.provenance.result_id}"
    assert column(workspace, query) == [True]


@pytest.mark.thorough
def test_the_command_and_sql(filled, gale):
    words = ["--workspace", str(filled.path), "storm", "trips", "gale", "--format", "json"]
    answer = json.loads(CliRunner().invoke(program, words).stdout)
    assert answer["expected_lines_tripped"] == gale.expected_lines_tripped
    query = """SELECT max(cumulative_probability) FROM storm_trips_line_hours
        WHERE storm = 'gale' AND line_id = 'L1' AND scope = 'all lines'"""
    assert column(filled, query) == [chances(gale)["L1"]]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lines": ["L9"]}, "L9"),
        ({"lines": ["lost"]}, "No line can be studied"),
        ({"history_station": "X"}, "X"),
        ({"history_start": "2018", "history_end": "2017"}, "before"),
    ],
)
def test_refusals(filled, options, cause):
    with pytest.raises(InputError, match=cause):
        filled.storm_trips("gale", **options)
