"""Odisha's towers and JTWC's track of Fani, from import to a ranked list and a map."""

import csv

import pytest

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.studies.storm_map import storm_map
from tests.app.ui.driving import links, texts, verdict, visit
from tests.stored import run

pytestmark = pytest.mark.thorough


def test_by_command_and_on_the_pages(public_data, workspace, capsys, monkeypatch):
    def answer(*words):
        return run(capsys, workspace, *words, "--format", "json").json

    storms = public_data / "storms"
    answer("import", "towers", public_data / "towers" / "odisha" / "towers.csv")
    answer("import", "tracks", storms / "tracks" / "jtwc_north_indian" / "bio012019.dat")
    (listed,) = answer("storm", "list")
    assert (listed["storm_id"], listed["name"], listed["members"]) == ("bio012019", "FANI", 1)
    for place, peak_ms in {"19.81,85.83": 45.179, "20.30,85.82": 39.945, "19.31,84.79": 24}.items():
        wind = answer("storm", "wind", "bio012019", "--at", place)
        assert wind["peak_ms"] == pytest.approx(peak_ms, rel=1e-3)

    fleet = answer("fleet", "storm", "bio012019")
    peaks = {tower["tower_id"]: tower["peak_ms"] for tower in fleet["towers"]}
    assert [peaks["8592"], peaks["18578"]] == pytest.approx([42.635, 45.235], rel=1e-3)
    skipped = [line["line_id"] for line in fleet["skipped"]]
    assert (fleet["lines_studied"], skipped) == (326, ["110"])  # its one tower has no bearing
    chances = [line["probability"] for line in fleet["lines"]]
    assert chances == sorted(chances, reverse=True)
    with (storms / "fani_2019" / "collapsed_towers.csv").open(encoding="utf-8-sig") as file:
        fallen = {row["Nodenumber in network"] for row in csv.DictReader(file)}
    windiest = sorted(peaks, key=peaks.get, reverse=True)[:418]
    assert len(fallen & set(windiest)) == 74

    dots = storm_map(workspace, "bio012019", FootprintOptions()).winds(None).dropna()
    dots = dots[dots.tower_id.isin(peaks)]
    assert 1000 < len(dots) <= 2500
    assert list(dots.mean_ms) == pytest.approx([peaks[name] for name in dots.tower_id], abs=0.06)

    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(workspace.path))
    page = visit("storm-wind", span="Hour by hour")
    assert "stand for the 41,814 towers" in " ".join(texts(page.caption))
    assert "2019-05-03 03:00" in page.select_slider[0].options
    assert "storm=bio012019" in links(page)["What does it do to the lines?"]
    assert verdict(visit("fleet-storm", storm="bio012019")) == fleet["verdict"]


def test_a_design_wind_alone_gives_fanis_count_as_a_wide_range(public_data, workspace):
    workspace.import_files("towers", public_data / "towers" / "odisha" / "towers.csv")
    tracks = public_data / "storms" / "tracks" / "jtwc_north_indian"
    workspace.import_files("tracks", tracks / "bio012019.dat")
    storm = workspace.fleet_storm("bio012019", design_wind_ms=35.714)
    assert 87 / 3 < storm.towers_lost_median < 87 * 3
    assert storm.towers_lost_low < 87 < storm.towers_lost_high
    counts = {round(each.probability * 20) / 20: each.towers_lost for each in storm.exceedance}
    assert [counts[0.75], counts[0.25]] == pytest.approx([11, 710], rel=0.1, abs=2)
    assert (storm.wind_error, storm.largest_unknown) == (0.1, "strength")
