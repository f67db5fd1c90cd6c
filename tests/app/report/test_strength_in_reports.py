"""What a report says of design winds, cyclones and the calibration."""

import shutil

import pytest

from gridward.app import Workspace
from gridward.app.report.composing import compose
from gridward.app.report.sections import strength
from gridward.app.report.studies import Studies
from gridward.app.report.workbook import workbook_of
from tests.app.report.reading import Book

TOWERS = "line_id,tower_id,position,role,bearing_deg,condition,design_wind_ms"


@pytest.fixture
def coast(demo_built, tmp_path):
    return Workspace(shutil.copytree(demo_built / "workspace" / "cyclone-coast", tmp_path / "w"))


def line_report(workspace, load, strengths):
    """Of a windy line, whose three towers each have a `condition,design_wind_ms`."""
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "S,24,3")
    rows = [f"L,T{n},{n},{'ASA'[n]},90,{own}" for n, own in enumerate(strengths)]
    load("towers", TOWERS, *rows)
    return compose(workspace, line="L", station="S", people=1000)


def warned(document, code):
    return [remark.text for remark in document.warnings if remark.text.code == code]


def test_the_coasts_report_has_its_cyclones_and_its_calibration(coast):
    document = compose(coast)
    book = Book(workbook_of(document))
    recorded = coast.sql("SELECT sum(towers_lost) AS lost FROM damage")["lost"][0]
    stated = book.table("The stated strength")

    assert {"Cyclones", "Tower strength"} <= {each.title for each in document.sections}
    assert sum(book.table("Storms in the calibration")["Towers lost"]) == recorded
    assert stated["Highest design wind (m/s)"] == pytest.approx([50 / 1.4, 55 / 1.4], rel=1e-4)
    assert len(book.table("What leaves the plan open")["Unknown"]) == 3
    assert " ".join(document.verdict).count("leaves most open") == 1
    assert "synthetic data" in document.caution
    assert not warned(document, "towers_uninspected")


def test_a_calibration_that_is_set_aside_is_not_reported(coast):
    coast.set_basis(uncalibrated=True)

    assert "no calibration" in strength.of_towers(Studies(coast, {}, threads=1)).finding


def test_only_towers_without_any_strength_are_called_sound(workspace, load):
    document = line_report(workspace, load, ["corroded,", ",", ",30"])
    (warning,) = warned(document, "towers_uninspected")

    assert warning.startswith("1 of 3 towers have no condition")


def test_a_bare_line_is_doubted_once(workspace, load):
    document = line_report(workspace, load, [","] * 3)
    everywhere = " ".join([*document.verdict, *(each.finding for each in document.sections)])

    assert document.verdict[0].startswith("What wind were the towers designed for?")
    assert "implausible" in document.verdict[0]
    assert "Give a design wind" not in document.verdict[0]
    assert (everywhere.count("designed for?"), everywhere.count("implausible")) == (1, 1)
    assert not {"Cyclones", "Tower strength"} & {each.title for each in document.sections}
    assert not warned(document, "towers_uninspected")
