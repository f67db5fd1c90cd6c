"""All studies price a line's failure alike, by what the basis says."""

import pytest

from gridward.app import InputError
from tests.app.studies.grid.test_shed_studies import valley as valley
from tests.stored import said

VOLL = {"value_of_lost_load_per_mwh": 5000}
BY_GRID = {"grid": "valley", **VOLL}
NO_WORK = {"strategies": ["do-nothing"]}


@pytest.fixture(scope="module", autouse=True)
def _records(valley, tmp_path_factory):
    """L has people and a load, and a grid sheds 75 MW without it. N has nothing, and no link."""
    valley.edit("lines", line_id="L", people_served=2000, load_mw=30)
    valley.edit("lines", line_id="N", people_served=None)
    gale = tmp_path_factory.mktemp("winds") / "gale.csv"
    gale.write_text("station_id,wind_speed_ms,wind_direction_deg\nS,25,0\n")
    valley.import_files("winds", gale)


@pytest.fixture
def on_basis(valley):
    def on_basis(**values):
        lines = (f"{name} = {value!r}" for name, value in values.items())
        settings.write_text("\n".join(["[costs]", *lines]))
        return valley

    settings = valley.path / "gridward.toml"
    yield on_basis
    on_basis()


@pytest.mark.parametrize(
    ("line", "basis", "priced_by", "outage_cost"),
    [
        ("L", {"default_people": 7}, "people_served", 2000 * 37.5),
        ("L", {**VOLL, "outage_hours": 100}, "load_mw", 30 * 100 * 5000),
        ("L", BY_GRID, "grid", 75 * 216 * 5000),
        ("L", {**BY_GRID, "hourly_load": "constant"}, "grid", 100 * 216 * 5000),
        ("N", {**BY_GRID, "default_people": 700}, "default_people", 700 * 37.5),
        ("N", {**VOLL, "default_load_mw": 7}, "default_load_mw", 7 * 216 * 5000),
    ],
)
def test_the_studies_agree_on_a_lines_loss(on_basis, line, basis, priced_by, outage_cost):
    workspace = on_basis(**basis)
    risk = workspace.fleet_risk(lines=[line], simulated_years=100)
    plan = workspace.plan(budget=0, lines=[line], **NO_WORK)
    (compared,) = workspace.line_compare(line, **NO_WORK).strategies
    storm = workspace.fleet_storm("gale", lines=[line])

    assert {found.lines[0].outage_priced_by for found in (risk, plan, storm)} == {priced_by}
    assert risk.outage_cost_per_year == pytest.approx(risk.failures_per_year * outage_cost)
    assert compared.total_cost == pytest.approx(60 * risk.loss_per_year)
    assert plan.loss_before == pytest.approx(60 * risk.loss_per_year, rel=1e-4)
    rebuilding = sum(
        tower.probability * (223_378 if tower.role == "anchor" else 68_439)
        for tower in storm.towers
    )
    assert storm.expected_loss == pytest.approx(
        rebuilding + storm.lines[0].probability * outage_cost
    )
    assert not risk.provenance.is_trial


def test_what_a_run_gives_goes_before_the_basis(on_basis):
    def priced(line, **given):
        found = workspace.line_compare(line, **NO_WORK, **given)
        return found.people, found.load_mw, found.grid_id

    workspace = on_basis(**BY_GRID, load_factor=0.5, default_load_mw=7)
    assert priced("L") == (None, 37.5, "valley")
    assert priced("L", people=9) == (9, None, None)
    assert priced("L", grid="") == (None, 30, None)
    assert priced("N") == (None, 7, None)

    trial = workspace.line_compare("N", default_people=9)
    assert (trial.people, trial.provenance.is_trial, trial.provenance.is_stale) == (9, True, False)
    assert "lines_not_linked" in said(trial)
    assert workspace.line_compare(**trial.provenance.parameters).provenance == trial.provenance
    assert workspace.grid_shed("valley").served_mw == 160  # the load factor is for pricing alone


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"default_people": 1, "default_load_mw": 1, **VOLL}, "not both"),
        ({"grid": "valley"}, "needs a price"),
        ({"also_out": ["d"]}, "only where a grid"),
    ],
)
def test_a_basis_that_would_stop_every_study_is_refused(valley, values, cause):
    with pytest.raises(InputError, match=cause):
        valley.set_basis(**values)


def test_the_outage_hours_of_the_basis_hold_for_towers_in_a_grid_storm(on_basis):
    def storm(**given):
        return workspace.grid_storm("valley", peak_ms=150, trials=2, repair_law="fixed", **given)

    workspace = on_basis()
    released = storm()
    assert storm(tower_repair_hours=50).provenance == released.provenance
    on_basis(outage_hours=1000, outage_hours_per_tower=20)
    found = storm()
    assert any("fallen towers is fixed at 1020 h" in text for text in found.assumptions)
    assert "one_tower_repaired" in said(found)
    assert found.scenarios != released.scenarios == storm(tower_repair_hours=50).scenarios
