"""A briefing against the studies that it gathers, and against the forecast before."""

import pytest

from gridward.app import InputError
from gridward.app.studies.fleet.briefing.readiness import crews_for
from tests.app.report.reading import Page
from tests.app.studies.fleet.conftest import TOWERS, tower_rows
from tests.stored import codes, column, rows, run
from tests.storm_coast import ENSEMBLE
from tests.storm_coast import TOWERS as COAST


def winds(west_ms, *, peak_hour=12, day=4, east_ms=12):
    """Three hours, of which the middle one is the worst."""
    return [
        "station_id,time,wind_speed_ms",
        *(
            f"{station},2030-03-{day:02}T{peak_hour + step:02}:00Z,{speed * (0.5 if step else 1)}"
            for station, speed in (("west", west_ms), ("east", east_ms))
            for step in (-1, 0, 1)
        ),
    ]


def chances(lines, name):
    return {line.line_id: getattr(line, name) for line in lines}


def test_with_no_log_and_no_grid_it_is_one_page_with_the_fleets_figures(
    workspace, load, capsys, tmp_path
):
    load("winds", *winds(27), name="gale.csv")
    file, options = tmp_path / "gale.html", ["--timezone", "Europe/Berlin", "--format", "json"]

    found = run(capsys, workspace, "storm", "briefing", "gale", "--output", file, *options).json

    fleet, page = workspace.fleet_storm("gale"), Page(file.read_text("utf-8"))
    assert fleet.towers_lost_high > 0
    for name in ("towers_lost_low", "towers_lost_median", "towers_lost_high"):
        assert found[name] == getattr(fleet, name)
    assert {line["line_id"]: line["collapse_probability"] for line in found["lines"]} == chances(
        fleet.lines, "probability"
    )
    assert found["expected_lines_tripped"] is found["shed_probability"] is found["previous"] is None
    assert "peaks on Mon 4 Mar 13:00 CET, with up to 27 m/s on the lines" in page.text
    assert "Lines that trip Not known" in page.text
    assert "Load at risk Not known" in page.text
    assert page.source.count("<svg") == 2
    assert "outages_unpriced" not in [each["code"] for each in found["diagnostics"]]
    needs = dict(rows(workspace, "SELECT resource, for_high FROM storm_briefing_readiness"))
    assert needs["suspension towers"] + needs["anchor towers"] == fleet.towers_lost_high
    assert needs["repair crews"] == -(-fleet.towers_lost_high // 3)  # 216 h, and 72 for each


def test_crews_are_the_fewest_that_finish_in_time():
    for towers in range(30):
        for per_tower in (0.1, 7, 24, 72, 100):
            enough = (n for n in range(1, 31) if -(-towers // n) * per_tower <= 216)
            fewest = next(enough) if towers else 0
            assert crews_for(towers, hours_per_tower=per_tower, within_hours=216) == fewest


@pytest.mark.thorough
def test_a_new_version_is_compared_with_the_last_one_briefed(workspace, load, load_towers):
    load("winds", *winds(22), name="gale.csv")
    first = workspace.storm_briefing("gale")
    load("winds", *winds(27, peak_hour=15), name="gale.csv")

    second = workspace.storm_briefing("gale")

    assert "the peak is 5 m/s stronger, and comes 3 hours later" in second.change
    assert "moved most on line W" in second.change
    assert (second.previous.load_id, second.previous.is_like_for_like) == (first.load_id, True)
    before = chances(first.lines, "collapse_probability")
    assert chances(second.lines, "previous_collapse_probability") == before
    assert workspace.storm_briefing("gale").provenance.result_id == second.provenance.result_id

    load_towers("N", 8.2)
    third = workspace.storm_briefing("gale")
    assert chances(third.lines, "previous_collapse_probability") == before | {"N": None}
    assert "Other data or settings have changed too" in third.change


@pytest.mark.thorough
def test_the_forecast_before_is_of_the_same_source_and_storm(workspace, load):
    load("winds", *winds(35, day=1), name="run-00.csv")
    load("winds", *winds(27), name="run-06.csv")
    load("winds", *winds(30), name="scenario.csv")
    load("winds", *winds(24, peak_hour=11), name="run-12.csv")

    latest, earlier = workspace.storm_briefing("run-12"), workspace.storm_briefing("run-06")

    assert earlier.previous is None  # run-00 ended three days before
    assert "Against forecast run-06, the peak is 3 m/s weaker, and comes 1 hour e" in latest.change
    assert latest.previous.expected_towers_lost == earlier.expected_towers_lost
    # Now from the stored briefing of run-06, which must make no difference.
    assert workspace.storm_briefing("run-12").provenance.result_id == latest.provenance.result_id


@pytest.mark.thorough
def test_what_cannot_be_briefed_is_refused_before_anything_is_stored(workspace, load, capsys):
    load("winds", *winds(27), name="gale.csv")
    for options, complaint in (
        ({"since": "gail"}, 'Did you mean "gale"'),
        ({"since": "gale"}, "with itself"),
        ({"timezone": "Mars"}, "not a time zone"),
        ({"grid": "nowhere"}, "no grid"),
        ({"lines": ["W", "X"]}, 'no line "X"'),
    ):
        with pytest.raises(InputError, match=complaint):
            workspace.storm_briefing("gale", **options)
    refused = run(capsys, workspace, "storm", "briefing", "gale", "--output", "gale.pdf")
    assert (refused.status, ".html for the page" in " ".join(refused.err.split())) == (1, True)
    assert column(workspace, "SELECT count(*) FROM results") == [0]


@pytest.mark.thorough
def test_a_forecast_that_ends_at_its_peak_and_a_line_that_it_misses_are_said(workspace, load):
    load("towers", "line_id,tower_id,position,bearing_deg", "X,1,1,0", "X,2,2,0", name="x.csv")
    load("winds", *(row for row in winds(27) if "T13" not in row), name="early.csv")
    load("winds", *winds(27), name="whole.csv")
    early, whole = workspace.storm_briefing("early"), workspace.storm_briefing("whole")
    assert set(codes(early)) - set(codes(whole)) == {"peak_at_the_end"}
    assert [text for text in whole.warnings if "of 3 lines" in text] == [
        "The risk is unknown for 1 of 3 lines (X), and the totals leave it out."
    ]
    assert not [text for text in whole.assumptions if "EUR" in text]


@pytest.mark.thorough
def test_a_named_line_without_towers_costs_the_others_nothing(workspace, load):
    load("lines", "line_id,station_id,length_km", "bare,west,20")
    load("winds", *winds(27), name="gale.csv")
    found = workspace.storm_briefing("gale", lines=["W", "bare"])
    (alone,) = workspace.fleet_storm("gale", lines=["W"]).lines
    assert chances(found.lines, "collapse_probability") == {"W": alone.probability, "bare": None}
    assert "lines_without_collapse" in codes(found)


@pytest.mark.thorough
def test_names_stay_text_on_the_page(workspace, load, tmp_path):
    name = "<script>&amp;{x}"
    load("towers", TOWERS, *tower_rows(name, 8.2), name="more.csv")
    load("winds", *winds(27), values={"storm_id": name})
    workspace.export(workspace.storm_briefing(name), tmp_path / "page.html")
    page = Page((tmp_path / "page.html").read_text("utf-8"))
    assert "script" not in page.tags
    assert page.text.count(name) >= 4


@pytest.mark.thorough
def test_an_ensemble_of_tracks_is_mapped_with_those_that_pass(workspace, load):
    load("towers", *COAST, name="coast.csv")
    load("tracks", *ENSEMBLE)
    found = workspace.storm_briefing("both", lines=["L"], crew_hours_per_tower=300)
    assert found.members == 2
    assert sum(place.feature == "tower" for place in found.places) == 6
    assert "far" not in {place.member for place in found.places}
    assert "crews_too_slow" in codes(found)


@pytest.mark.thorough
def test_trips_and_load_are_those_of_their_own_studies(demo_workspace):
    from gridward.app.demo import grid, network

    storm = network.FORECAST
    found, trips = demo_workspace.storm_briefing(storm), demo_workspace.storm_trips(storm)
    load = demo_workspace.grid_storm(grid.GRID, storm=storm, trials=400)

    assert found.expected_lines_tripped == trips.expected_lines_tripped > 0
    assert chances(found.lines, "trip_probability") == chances(trips.lines, "trip_probability")
    assert found.peak_time == trips.peak_time
    assert found.shed_probability == load.shed_probability > 0
    assert found.peak_shed_mw == pytest.approx(load.scenarios[0].peak_shed_mw)
    assert found.energy_not_served_mwh == load.energy_not_served_mwh
