import pytest

from tests.app.ui.driving import figures, press, verdict, visit
from tests.past_storms import COMPLETE, TWELVE_RUNS, with_past_storms


@pytest.mark.thorough
def test_from_a_calibration_to_a_hindcast_and_setting_it_aside(workspace, load, monkeypatch):
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(with_past_storms(workspace).path))
    load("damage", *TWELVE_RUNS)
    page = press(visit("fleet-calibrate", **COMPLETE), "Calibrate")
    assert figures(page)["Strength over the stated one"] == "0.984"
    assert verdict(page) == workspace.basis().calibration

    page = press(visit("fleet-hindcast"), "Compare")
    assert "fitted to it" in verdict(page)
    assert len(page.get("vega_lite_chart")) == len(page.get("deck_gl_json_chart")) == 1

    page = press(visit("basis"), "Set it aside")
    assert "is set aside" in workspace.basis().verdict
    press(page, "Use it again")
    assert "is in use" in workspace.basis().verdict
