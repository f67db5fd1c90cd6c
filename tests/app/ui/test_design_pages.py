"""The pages of line design show what the use cases answer."""

import json

import pytest

from gridward.app.studies.design.examples import EXAMPLES
from gridward.app.ui import navigation
from tests.app.ui.driving import figures, press, rankings, run, table_with, texts, verdict, visit


@pytest.mark.parametrize(("subject", "column"), [("span", "sag_m"), ("clearance", "swing_deg")])
def test_the_examples_run_in_an_empty_workspace(empty, subject, column):
    app = press(visit(f"design-{subject}"), f"Check the {subject}")

    assert f"example-{subject}" in verdict(app)
    assert len(table_with(app, column)) >= 3
    assert {"description", "1986 default"} <= {origin for *_, origin in rankings(app)[0]}


def test_a_link_brings_back_its_description_and_a_slip_is_named(empty):
    description = EXAMPLES["tower"] | {"name": "*mine*"}
    stored = empty.design_tower(description)
    keywords = json.loads(json.dumps(stored.provenance.choices))
    app = visit("design-tower", **navigation.query_of(keywords))

    assert (verdict(app), figures(app)["Beta"]) == (stored.verdict, "3.78")
    app.text_area[0].set_value("[tower]\ndesing_wind_ms = 26")
    assert "design_wind_ms" in texts(press(run(app), "Check the tower").error)[0]


def test_a_described_line_is_saved_from_its_page(empty):
    app = press(visit("design-line"), "Find the optimum")
    assert table_with(app, "saving_per_year").tower_id[0] == "T2"

    next(field for field in app.text_input if field.label == "Lay out a new line").set_value("N")
    assert "Line N has it on 41 towers" in texts(press(app, "Save the curves").success)[0]
