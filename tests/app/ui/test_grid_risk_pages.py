import json

from gridward.app.ui.navigation import query_of
from tests.app.ui.driving import figures, press, table_with, verdict, visit
from tests.stored import rows


def demo_run(demo, study):
    """The page of the demo's stored run, and that run's verdict."""
    ((parameters, said),) = rows(
        demo, f"SELECT parameters, verdict FROM results WHERE study = '{study}'"
    )
    return visit(study.replace("_", "-"), **query_of(json.loads(parameters))), said


def test_the_index_by_hour_with_its_back_test(demo):
    app, said = demo_run(demo, "grid_sri")
    assert verdict(app) == said
    assert figures(app)["Mean absolute error (MANE)"].endswith("% of demand")
    assert table_with(app, "accumulated_mwh").hour.tolist() == list(range(8))


def test_the_split_with_its_calibration(demo):
    app, said = demo_run(demo, "grid_island")
    assert verdict(app) == said
    assert "above the threshold" in said
    assert "Best threshold" in figures(app)
    assert table_with(app, "is_fenced").buses.sum() == 29


def test_probabilities_are_typed_as_on_the_command_line(empty):
    app = press(visit("grid-sri", probability=["5=0.5,10=0.5"]), "Compute the index")
    assert figures(app)["Index in the next hour"] == "34 MWh"
