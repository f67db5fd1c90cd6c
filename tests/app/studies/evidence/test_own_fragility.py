import json

import pytest
from scipy import stats
from typer.testing import CliRunner

from gridward.app.cli import program
from gridward.engine.errors import InputError
from tests.stored import codes

HEADER = "condition,role,ice_mm,angle_deg,wind_speed_ms,trials,collapses"
COUNTS = {30: 0, 32.5: 1, 35: 6, 37.5: 14, 40: 18}
ADDED = [0.10, 0.12, 0.10]


def trials(case, counts=COUNTS):
    return [f"{case},{speed},18,{fell}" for speed, fell in counts.items()]


@pytest.fixture
def line(load):
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "S,18,2")
    towers = [f"L,T{n},{n},{role},corroded,90" for n, role in enumerate("ASA")]
    load("towers", "line_id,tower_id,position,role,condition,bearing_deg", *towers)


def test_the_command_gives_the_reference_curve(workspace, load):
    load("trials", HEADER, *trials("Mine,tangent,0,90"))
    flags = [word for added in ADDED for word in ("--added-dispersion", str(added))]
    command = ["-w", str(workspace.path), "curves", "fit", "MINE", *flags, "--format", "json"]

    (curve,) = json.loads(CliRunner().invoke(program, command).stdout)["curves"]

    assert [curve[name] for name in ("median_ms", "fitted_dispersion", "dispersion")] == (
        pytest.approx([35.7506, 0.054247, 0.193243], rel=1e-4)
    )
    assert curve["dispersion_low"] < curve["dispersion"] < curve["dispersion_high"]
    assert workspace.sql("FROM fragility_fit_curves").median_ms.tolist() == [curve["median_ms"]]


def test_a_median_beyond_the_trials_is_said_to_be_so(workspace, load):
    few = trials("few,suspension,0,90", {30: 0, 32.5: 1, 35: 6})
    load("trials", HEADER, *few, *trials("all,suspension,0,90"))

    assert "median_extrapolated" in codes(workspace.fragility_fit("few"))
    assert "median_extrapolated" not in codes(workspace.fragility_fit("all"))


def test_saved_curves_are_used_and_not_borrowed_until_that_is_undone(workspace, load, line):
    load("trials", HEADER, *trials("mine,suspension,0,90"), *trials("mine,anchor,0,90"))
    study = {"line": "L", "station": "S", "method": "exact"}
    before = workspace.line_risk(**study)

    change = workspace.save_fragility("mine", name="Corroded", added_dispersion=ADDED)
    is_stale = workspace.sql("SELECT is_stale FROM line_risk_results").is_stale.item()
    after = workspace.line_risk(**study)
    event = workspace.line_event("L", speed_ms=30, direction_deg=0)
    again = workspace.save_fragility("mine", name="corroded", added_dispersion=ADDED)
    workspace.undo(change.load_id)

    assert "borrowed_curves" in codes(before)
    assert is_stale
    assert "That changed curves in use on 1 line (L)." in change.verdict
    assert "borrowed" not in after.model_dump_json()
    stands = stats.lognorm.sf(30, 0.193243, scale=35.7506)
    assert event.failure_probability == pytest.approx(1 - stands**3, rel=1e-4)
    assert again.load_id is None
    assert workspace.line_risk(**study).failures_per_year == before.failures_per_year
    workspace._publish()
    assert not workspace.check().failed


def test_a_role_without_trials_stays_borrowed(workspace, load, line):
    load("trials", HEADER, *trials("corroded,suspension,0,90"))

    change = workspace.save_fragility("corroded")

    assert 'The anchor curves of "corroded" are still borrowed.' in change.warnings
    assert "no_added_dispersion" in codes(change)
    assert "borrowed_curves" in codes(workspace.line_risk("L", station="S", method="exact"))


def test_trials_of_a_mast_become_its_design(workspace, load):
    load("trials", HEADER, *(row for angle in (0, 45) for row in trials(f"l48,mast,0,{angle}")))
    load("masts", "mast_id,gumbel_loc_ms,gumbel_scale_ms,design", "M,35.75,0.01,l48")

    workspace.save_fragility("l48", added_dispersion=ADDED)

    (mast,) = workspace.mast_risk().masts
    assert (mast.curves, mast.failures_per_year) == ("l48", pytest.approx(0.5, abs=1e-3))


def test_one_case_that_cannot_be_fitted_stops_the_saving_but_not_the_others(workspace, load):
    sudden = trials("mine,anchor,0,0", {30: 0, 35: 18})
    load("trials", HEADER, *sudden, *trials("mine,anchor,0,90"), *trials("mine,anchor,15,90"))

    fit = workspace.fragility_fit("mine")

    assert [curve.problem is None for curve in fit.curves] == [False, True, True]
    assert fit.verdict.startswith("Fitted 2 of 3 curves")
    with pytest.raises(InputError, match="anchor at 0°, anchor at 0° with 15 mm of ice"):
        workspace.save_fragility("mine")
    assert workspace.sql("FROM fragility WHERE condition = 'mine'").empty


def test_batches_add_up_and_impossible_counts_are_quarantined(workspace, load):
    rows = [f"{row},{batch}" for batch in (1, 2) for row in trials("mine,anchor,0,90")]
    bad = ["mine,anchor,0,90,45,18,19,1", "m,mast,0,90,45,18,1,1", "m,mast,5,0,45,18,1,1"]

    assert load("trials", f"{HEADER},batch", *rows, *bad).rejected == 3
    fit = workspace.fragility_fit("mine")
    assert [count.trials for count in fit.counts] == [36] * 5
    assert any("rejected" in warning for warning in fit.warnings)
    with pytest.raises(InputError, match='Did you mean "mine"'):
        workspace.fragility_fit("mime")
    with pytest.raises(InputError, match="added_dispersion"):
        workspace.fragility_fit("mine", added_dispersion=-0.1)


def test_a_caveat_of_the_trials_follows_their_fit_and_its_saved_curves(workspace, load):
    counts = [f"own,anchor,90,{speed},10,{n},Made up." for speed, n in ((30, 1), (35, 5), (40, 9))]
    load("trials", "condition,role,angle_deg,wind_speed_ms,trials,collapses,caveat", *counts)
    assert "Trials of own: Made up." in workspace.save_fragility("own").warnings
    assert list(workspace.sql("FROM fragility WHERE condition = 'own'").caveat) == ["Made up."]
