"""What holds for the page of every study."""

import pytest

from gridward.app.core.options.reading import options_of
from gridward.app.core.registry import STUDIES, study_named
from gridward.app.core.remarks import warnings_of
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.text import prose
from tests.app.ui.driving import plain, texts, verdict, visit_study
from tests.app.ui.workspaces import import_text

RUNS = {
    "hazard_fit": {"station": "synthetic", "return_periods_years": [50, 2.5], "as_measured": True},
    "line_event": {"line": "reference", "speed_ms": 31.5, "direction_deg": 10},
    "line_risk": {"line": "reference", "method": "exact", "strategy": "replace-s355"},
    "line_compare": {"line": "reference", "strategies": ["do-nothing", "frp-anchors"]},
    "rates": {"by": ["asset_class", "region"], "where": ["voltage_kv>=150"], "end": "2020-01-01"},
    "repair_times": {"asset_class": ["power_transformer"]},
    "restoration_times": {},
    "failure_trend": {"by": ["all"]},
    "failure_causes": {"substation": ["S01", "S02"]},
    "worst_assets": {"false_discovery_rate": 0.2},
    "updated_rates": {"eireda_levels": True},
    "life_fit": {"group": "power_transformer", "planned_cost": 1, "failure_cost": 5},
    "handbook": {"method": "modes", "percentages": {"open": 50, "short": 50}},
    "substation_indices": {"substation": "S01", "mode": "union", "include_planned": True},
    "substation_energy": {"substation": "S01"},
    "substation_layout": {"layout": "main_and_transfer", "loads": 3},
    "substation_schemes": {"measured": {"breaker": "breaker_upper"}},
}


# Some fields appear only once another is filled in.
REVEALING = {
    "line_compare": {"grid": "synthetic-grid"},
    "plan": {"grid": "synthetic-grid"},
    "substation_layout": {"layout": "ring"},
    "design_tower": {"line": "reference"},
    "handbook": {"method": "merge"},
}


@pytest.fixture(scope="module")
def studied(demo_workspace):
    """One workspace for all these tests, in which each adds only its own result."""
    disturbances = "cause,duration_hours\nstorm,30\nstorm,5\nfire,2\n"
    import_text(demo_workspace, "disturbances", disturbances)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRIDWARD_WORKSPACE", str(demo_workspace.path))
        yield demo_workspace


@pytest.mark.parametrize("name", STUDIES)
def test_every_option_has_a_field_and_opening_stores_nothing(studied, name):
    before, choices = studied._store.revision(), REVEALING.get(name, {})
    app = visit_study(name, choices)

    options = options_of(study_named(name).params_for(choices)).values()
    keys = {str(getattr(element, "key", "")).removesuffix("_text") for element in app.main}
    assert {option.name for option in options if option.is_kept} | {f"run_{name}"} <= keys
    assert not app.error
    assert studied._store.revision() == before


@pytest.mark.parametrize("name", RUNS)
def test_the_link_to_a_stored_result_shows_it(studied, name):
    result = getattr(studied, name)(**RUNS[name])
    app = visit_study(name, result.provenance.choices)

    assert verdict(app) == with_labels(result.verdict)
    assert texts(app.warning) == [plain(prose(with_labels(text))) for text in warnings_of(result)]
    assert app.dataframe
