"""The page of every study shows a stored result. Each is opened once, and only read."""

from functools import cache

import pytest

from gridward.app.core.options.reading import options_of
from gridward.app.core.registry import STUDIES, study_named
from gridward.app.core.remarks import warnings_of
from gridward.app.core.results import stored_result
from gridward.app.demo.network import FORECAST
from gridward.app.studies.design.examples import EXAMPLES
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.text import prose
from gridward.engine.diagnostics import Diagnostic
from tests.app.ui.driving import (
    assert_framed,
    figures,
    plain,
    table_with,
    texts,
    verdict,
    visit_study,
)
from tests.app.ui.workspaces import import_text
from tests.stored import column
from tests.storm_coast import ENSEMBLE

RUNS = {
    "storm_wind": {"storm": "both", "at": "20,86"},
    "fleet_calibrate": {"strength_sd": 0.2},  # a trial, which leaves the other results as they are
    "storm_trips": {"storm": FORECAST, "history_start": "2022"},
    "fleet_hindcast": {"storm": FORECAST},
    "storm_briefing": {"storm": FORECAST, "history_start": "2022", "trials": 10},
    "hazard_fit": {"station": "synthetic", "return_periods_years": [50, 2.5], "as_measured": True},
    "line_event": {"line": "reference", "speed_ms": 31.5, "direction_deg": 10},
    "line_risk": {"line": "reference", "method": "exact", "strategy": "replace-s355"},
    "line_compare": {"line": "reference", "strategies": ["do-nothing", "frp-anchors"]},
    "rates": {"by": ["asset_class", "region"], "where": ["voltage_kv>=150"], "end": "2020-01-01"},
    "performance": {"year": 2020, "voltage_bands_kv": [66, 220], "length_unit": "miles"},
    "repair_times": {"asset_class": ["power_transformer"]},
    "restoration_times": {},
    "indices": {"customers": 700_000},
    "weather_rates": {"asset_class": ["line"]},
    "failure_trend": {"by": ["all"]},
    "failure_causes": {"substation": ["S01", "S02"]},
    "worst_assets": {"false_discovery_rate": 0.2},
    "updated_rates": {"eireda_levels": True},
    "life_fit": {"group": "power_transformer", "planned_cost": 1, "failure_cost": 5},
    "spares": {"asset_class": ["autotransformer"], "service_level": 0.99},
    "handbook": {"method": "modes", "percentages": {"open": 50, "short": 50}},
    "substation_indices": {"substation": "S01", "mode": "union", "include_planned": True},
    "substation_energy": {"substation": "S01"},
    "substation_layout": {"layout": "main_and_transfer", "loads": 3},
    "substation_schemes": {"measured": {"breaker": "breaker_upper"}},
    "plan": {"budget": 300_000, "lines": ["reference"]},
    "capital_plan": {"budget": [2e6, 2e6, 1e6], "substation": ["S01"], "as_of": "2026-01-01"}
    | {"must_not": ["breaker=0"], "most_jobs": {"all": "2"}},
    "design_span": {"description": EXAMPLES["span"]},
    "design_clearance": {"description": EXAMPLES["clearance"]},
    "grid_rating": {"wind_speed_ms": 1.5, "temperature_c": 30},
    "grid_commit": {"grid": "rts24", "probability": {"11@1": 0.3}, "horizon_hours": 2}
    | {"profile_start_hour": 9, "trials": 5, "gap": 0.05},
    "grid_wildfire": {"grid": "ieee33", "profile_start_hour": 18, "horizon_hours": 3}
    | {"distance_m": 60, "scenarios": 2, "samples": 9, "trials": 20},
}
"""For any other study, the demo's run is shown."""
VIEWS = {"fleet_risk": {"level": "Sections"}, "grid_storm": {"basis": "Change from the base case"}}


WITH_GRID = {"grid": "synthetic-grid", "cyclones": True}
# Fields that appear only once another is filled in.
REVEALED = {
    "line_risk": ({"cyclones": True}, {"cyclone_archive"}),
    "fleet_risk": ({"cyclones": True}, {"cyclone_archive"}),
    "line_compare": (WITH_GRID, {"also_out", "hourly_load", "cyclone_archive"}),
    "plan": (WITH_GRID | {"budget": 7}, {"also_out", "hourly_load", "cyclone_archive"}),
    "design_tower": ({"line": "reference"}, {"tower"}),
}


@pytest.fixture(scope="module")
def opened(demo_workspace):
    """A study's result and its page, reached by the link that other pages give."""

    @cache
    def opened(name):
        if name == "restoration_times":
            text = "cause,duration_hours\nstorm,30\nstorm,5\nfire,2\n"
            import_text(demo_workspace, "disturbances", text)
        if name == "storm_wind":
            import_text(demo_workspace, "tracks", "\n".join(ENSEMBLE))
        if name in ("fleet_calibrate", "fleet_hindcast"):
            text = f"storm_id,line_id,tower_id\n{FORECAST},synthetic-pass,T3\n"
            import_text(demo_workspace, "damage", text)
        if name in RUNS:
            result = getattr(demo_workspace, name)(**RUNS[name])
        else:
            query = f"SELECT max(result_id) FROM results WHERE study = '{name}'"
            result = stored_result(demo_workspace, *column(demo_workspace, query))
        before = demo_workspace._store.revision()
        app = visit_study(name, result.provenance.choices, **VIEWS.get(name, {}))
        assert demo_workspace._store.revision() == before, "opening a page stores nothing"
        return result, app

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRIDWARD_WORKSPACE", str(demo_workspace.path))
        yield opened


def keys_of(app):
    keys = (str(getattr(element, "key", "")) for element in app.main)
    return {"description" if key.startswith("draft_") else key for key in keys}


def assert_every_warning_is_shown(app, result):
    """Each once and whole, and nothing else. Those of synthetic data share a box, never folded."""
    warnings = [Diagnostic.of(with_labels(text)) for text in warnings_of(result)]
    words = {warning: plain(prose(warning)) for warning in warnings}
    if result.is_handed_on:
        (fold,) = [each for each in app.expander if each.label.startswith("All warnings")]
        assert texts(fold.markdown) == ["\n".join(f"- {words[each]}" for each in warnings)]
        return
    made_up = sorted((w for w in warnings if w.label == "synthetic"), key=lambda w: w.level)
    box = [" ".join(words[each] for each in made_up)] if made_up else []
    alone = [words[each] for each in warnings if each not in made_up]
    assert sorted(texts(app.warning)) == sorted(alone + box)
    assert not {text for fold in app.expander for text in texts(fold.warning)} & set(box)


@pytest.mark.parametrize("name", STUDIES)
def test_a_link_shows_the_result_and_every_option_has_a_field(opened, name):
    result, app = opened(name)

    assert_framed(app)
    assert verdict(app) == with_labels(result.verdict)
    assert_every_warning_is_shown(app, result)
    assert app.dataframe or app.metric
    options = options_of(study_named(name).params_for(result.provenance.choices)).values()
    choices, hidden = REVEALED.get(name, ({}, set()))
    assert {option.name for option in options if option.is_kept} - hidden <= keys_of(app)
    if hidden:
        assert hidden <= keys_of(visit_study(name, choices))


def test_weather_shows_the_fit_with_its_label(opened):
    fit, app = opened("hazard_fit")
    assert "Station synthetic: This record is synthetic." in texts(app.warning)
    assert list(table_with(app, "low_ms").speed_ms) == [row.speed_ms for row in fit.return_levels]
    assert len(app.get("vega_lite_chart")) == 3


def test_the_fleets_sections_are_ranked(opened):
    risk, app = opened("fleet_risk")
    assert table_with(app, "from_tower_id").loss_per_year[0] == risk.sections[0].loss_per_year


def test_a_storm_names_the_lines_that_it_leaves_out(opened):
    assert "reference" in set(table_with(opened("fleet_storm")[1], "reason").line_id)


def test_a_plan_lists_its_work(opened):
    plan, app = opened("plan")
    assert figures(app)["Spend"] == "274 k€"
    assert table_with(app, "benefit").section.tolist() == [work.section for work in plan.work]
    assert "shared_with" not in table_with(app, "benefit")
    assert any("borrowed" in warning for warning in texts(app.warning))


def test_masts_have_the_stand_in_and_the_approximate_places_labelled(opened):
    _, app = opened("mast_risk")
    assert set(table_with(app, "curves").curves) == {"stand-in"}
    assert any("approximate" in warning for warning in texts(app.warning))


def test_wind_outages_have_a_curve(opened):
    result, app = opened("wind_outages")
    assert table_with(app, "from_ms").outages.sum() == result.lines[0].outages
    assert "Trips a year from the wind" in figures(app)


def test_the_shed_is_placed(opened):
    _, app = opened("grid_shed")
    assert "must shed 116 MW" in verdict(app)
    assert figures(app)["Served"] == "2,734 MW"
    assert round(table_with(app, "share").shed_mw.sum(), 3) == 116


def test_a_storms_scenarios_stand_side_by_side(opened):
    _, app = opened("grid_storm")
    names = table_with(app, "energy_change_mwh").scenario.tolist()
    assert names == ["Base case", "10% more robust", "1 crew"]
    changes = table_with(app, "depth")
    assert changes[changes.case == "1 crew"].depth.tolist() == ["0"] * 3


def test_the_index_by_hour_with_its_back_test(opened):
    _, app = opened("grid_sri")
    assert figures(app)["Mean absolute error (MANE)"].endswith("% of demand")
    assert table_with(app, "accumulated_mwh").hour.tolist() == list(range(8))


def test_the_split_with_its_calibration(opened):
    _, app = opened("grid_island")
    assert "above the threshold" in verdict(app)
    assert "Best threshold" in figures(app)
    assert table_with(app, "is_fenced").buses.sum() == 29


def test_a_commitment_has_its_schedule(opened):
    found, app = opened("grid_commit")
    assert [hour.demand_mw for hour in found.hours] == [1820, 1869]
    assert set(figures(app)) == {"Cost in the worst case", "Price of caution", "Mean saving", "Gap"}
    assert table_with(app, "runs").runs.tolist() == [unit.runs for unit in found.units]
    assert len(app.get("vega_lite_chart")) == 6
    assert not app.button(key="run_grid_commit").disabled


def test_a_wildfire_has_its_day(opened):
    _, app = opened("grid_wildfire")
    assert list(figures(app)) == ["Planned: shed", "Unaware: shed", "Gap"]
    assert len(app.get("vega_lite_chart")) == 6
    assert table_with(app, "case_1").row[0] == "Expected shed (MWh)"
