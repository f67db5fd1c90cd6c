"""The pages of masts, trials and wind outages show what the use cases answer."""

import pytest

from gridward.app.demo import evidence, fleet
from tests.app.ui.driving import figures, press, table_with, texts, verdict, visit


def test_masts_are_shown_with_the_stand_in_and_the_approximate_places_labelled(demo):
    app = visit("masts")

    assert verdict(app) == demo.mast_risk().verdict
    assert set(table_with(app, "curves").curves) == {"stand-in"}
    assert any("approximate" in warning for warning in texts(app.warning))
    assert "7 of 19" in verdict(press(visit("masts", coastal_wind_ms="27"), "Compute the risk"))


def test_fitted_curves_can_be_saved(demo):
    app = press(visit("trials", added_dispersion="0.15"), "Fit the curves")
    shown = table_with(app, "median_ms").dispersion.tolist()

    assert "Saved 6 curves" in texts(press(app, "Save the curves").success)[0]
    saved = demo.sql("FROM fragility WHERE condition = ?", [evidence.CONDITION])
    assert sorted(saved.dispersion) == pytest.approx(sorted(shown))
    assert saved.dispersion.min() > 0.15


@pytest.mark.parametrize("lines", [{"lines": evidence.TRIPPING_LINE}, {"lines": "line-03"}])
def test_wind_outages_are_shown_with_a_curve_or_without(demo, lines):
    selection = lines | {"station": "synthetic", "start": fleet.START, "end": fleet.END}
    app = press(visit("wind-outages", **selection), "Fit the curves")
    result = demo.wind_outages(**selection)

    assert verdict(app) == result.verdict
    assert table_with(app, "from_ms").outages.sum() == result.lines[0].outages
    assert ("Trips a year from the wind" in figures(app)) == (lines["lines"] == "line-04")
