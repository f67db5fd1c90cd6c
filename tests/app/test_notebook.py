"""What every result offers in a notebook."""

import re

import pytest
import vl_convert

from gridward.app import InputError
from gridward.app.charts.estimates import of_main_table
from gridward.app.charts.style import data_of
from gridward.app.core.registry import STUDIES
from gridward.app.core.results import stored_result
from gridward.app.demo import lines, network
from gridward.app.studies.design.examples import EXAMPLES
from tests.app.report.reading import Page
from tests.stored import import_rows, rows
from tests.storm_coast import ENSEMBLE

NOT_IN_THE_DEMO = {
    "line_event": {"line": lines.REFERENCE_LINE, "speed_ms": 25, "direction_deg": 0},
    "storm_wind": {"storm": "both", "at": "20,86"},
    "fleet_calibrate": {"strength_sd": 0.2},  # a trial, which leaves the other results as they are
    "storm_trips": {"storm": network.FORECAST, "history_start": "2022"},
    "fleet_hindcast": {"storm": network.FORECAST},
    "storm_briefing": {"storm": network.FORECAST, "history_start": "2022", "trials": 0},
    "design_span": {"description": EXAMPLES["span"]},
    "design_clearance": {"description": EXAMPLES["clearance"]},
    "grid_rating": {"station": lines.SYNTHETIC_STATION},
    "handbook": {"method": "merge", "failures": [2, 5], "exposure": [100, 400]},
    "spares": {"asset_class": ["autotransformer", "capacitor"]},
    "failure_trend": {},
    "failure_causes": {},
    "performance": {},
    "repair_times": {},
    "restoration_times": {},
    "indices": {},
    "weather_rates": {"asset_class": ["line"]},
    "updated_rates": {},
    "substation_indices": {},
    "substation_energy": {"substation": "S01"},
    "substation_layout": {"layout": "example-ring"},
    "substation_schemes": {},
}


@pytest.fixture(scope="module")
def result_of(demo_workspace, tmp_path_factory):
    demo_workspace._publishes_each_change = False
    listed = tmp_path_factory.mktemp("files") / "disturbances.csv"
    listed.write_text("start,duration_hours\n2020-01-01T00:00Z,2\n2020-02-01T00:00Z,5\n")
    demo_workspace.import_files("disturbances", listed)
    import_rows(demo_workspace, "tracks", *ENSEMBLE)
    import_rows(demo_workspace, "damage", "storm_id,towers_lost", f"{network.FORECAST},3")
    stored = dict(rows(demo_workspace, "SELECT study, max(result_id) FROM results GROUP BY 1"))

    def result_of(study):
        if study in stored:
            return stored_result(demo_workspace, stored[study])
        return getattr(demo_workspace, study)(**NOT_IN_THE_DEMO[study])

    return result_of


@pytest.mark.parametrize("study", STUDIES)
def test_a_result_gives_its_tables_a_chart_and_html(result_of, study):
    result = result_of(study)
    emptied = result.model_copy(update={name: [] for name in result.table_names()})
    text = Page(result._repr_html_()).text

    assert text.startswith(result.verdict)
    for name, row_type in result.row_types().items():
        table, own = result.to_pandas(name), getattr(result, name)
        declared = list(row_type.model_fields)
        assert len(table) == len(own)
        assert table.dtypes[declared].equals(emptied.to_pandas(name).dtypes)
        for key in table.select_dtypes("number"):
            given = [getattr(row, key) for row in own]
            assert table[key].dropna().tolist() == [x for x in given if x is not None]
        assert (f'to_pandas("{name}")' in text) == bool(own)
    if result.main_table:
        assert result.to_pandas().equals(result.to_pandas(result.main_table))
    drawn = vl_convert.vegalite_to_svg(result.chart().to_dict(validate=False))
    assert re.search(r"role-mark[^>]*[^/]><(path|line)", drawn)
    assert "NaN" not in drawn


def test_a_table_that_is_not_there_is_refused_with_those_that_are(result_of):
    with pytest.raises(InputError, match=r'"tower" is not .* Choose from towers, losses, '):
        result_of("line_risk").to_pandas("tower")


def test_a_users_text_stays_text_and_warnings_come_before_figures(result_of):
    fit, text = result_of("fleet_risk"), "<script>alert(1)</script>"
    line = fit.lines[0].model_copy(update={"line_id": f"line {text}"})
    said = {"verdict": text, "warnings": [f"doubt {text}"], "scope": f"scope {text}"}
    page = Page(
        fit.model_copy(update=said | {"lines": [line], "assumptions": [text]})._repr_html_()
    )
    places = [page.text.index(f"{word}{text}") for word in ("", "doubt ", "scope ", "line ")]

    assert "script" not in page.tags
    assert places == sorted(places)


def test_a_study_with_no_chart_of_its_own_ranks_its_main_table(result_of):
    shed = result_of("grid_shed")
    chart = of_main_table(shed)

    assert chart.encoding.x["title"] == "Demand (MW)"
    assert data_of(chart).demand_mw[0] == max(bus.demand_mw for bus in shed.buses)
