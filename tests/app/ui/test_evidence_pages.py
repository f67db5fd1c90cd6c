"""The pages of masts, trials and wind outages show what the use cases answer."""

import pytest

from gridward.app.demo import evidence, fleet
from tests.app.ui.driving import figures, press, table_with, texts, verdict, visit


def test_masts_follow_the_design_wind(demo):
    assert "7 of 19" in verdict(press(visit("masts", coastal_wind_ms="27"), "Compute the risk"))


def test_fitted_curves_can_be_saved(demo):
    app = press(visit("trials", added_dispersion="0.15"), "Fit the curves")
    shown = table_with(app, "median_ms").dispersion.tolist()

    assert "Saved 6 curves" in texts(press(app, "Save the curves").success)[0]
    saved = demo.sql("FROM fragility WHERE condition = ?", [evidence.CONDITION])
    assert sorted(saved.dispersion) == pytest.approx(sorted(shown))
    assert saved.dispersion.min() > 0.15


def test_wind_outages_are_shown_without_a_curve_too(demo):
    selection = {"lines": "line-03", "station": "synthetic", "start": fleet.START, "end": fleet.END}
    app = press(visit("wind-outages", **selection), "Fit the curves")
    result = demo.wind_outages(**selection)

    assert verdict(app) == result.verdict
    assert table_with(app, "from_ms").outages.sum() == result.lines[0].outages
    assert "Trips a year from the wind" not in figures(app)
