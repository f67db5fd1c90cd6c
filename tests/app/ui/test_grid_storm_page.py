import json

from gridward.app.ui.navigation import query_of
from tests.app.ui.driving import figures, press, table_with, verdict, visit
from tests.stored import rows


def test_the_demos_scenarios_stand_side_by_side(demo):
    ((parameters, said),) = rows(
        demo, "SELECT parameters, verdict FROM results WHERE study = 'grid_storm'"
    )
    app = visit("grid-storm", **query_of(json.loads(parameters)), basis="Change from the base case")
    assert verdict(app) == said
    names = table_with(app, "energy_change_mwh").scenario.tolist()
    assert names == ["Base case", "10% more robust", "1 crew"]
    changes = table_with(app, "depth")
    assert changes[changes.case == "1 crew"].depth.tolist() == ["0"] * 3


def test_a_curve_is_typed_as_on_the_command_line(empty):
    choices = {"peak_ms": "40", "trials": "4", "exposed_branches": "21", "storm_hours": "1"}
    app = visit("grid-storm", grid="rts24", conductor_curve=["0=0.25", "99=0.25"], **choices)
    assert figures(press(app, "Simulate"))["Branches expected to fail"] == "0.25"
