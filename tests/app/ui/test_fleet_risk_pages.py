import numpy as np
import pandas as pd

from gridward.app.charts.map import MOST_POINTS, map_chart, thinned
from gridward.engine.errors import InputError
from tests.app.ui.driving import figures, press, verdict, visit


def test_the_fleet_page_runs_a_scenario(two_lines):
    risk = two_lines.fleet_risk()
    scenario = press(visit("fleet-risk", wind_multiplier="1.1"), "Rank the fleet")
    assert float(figures(scenario)["Failures a year"]) > 1.5 * risk.failures_per_year


def test_a_plan_with_no_work_has_no_work_list(two_lines):
    app = press(visit("plan", strategies="do-nothing"), "Make the plan")
    assert verdict(app).startswith("Do nothing")
    assert not any("benefit" in table.value for table in app.dataframe)


def test_the_fleet_page_takes_a_scheduler_from_its_field_and_never_from_a_link(
    two_lines, monkeypatch
):
    asked = []

    def connected(workspace, scheduler):
        asked.append(scheduler)
        raise InputError("This test has no cluster.")

    monkeypatch.setattr("gridward.app.core.runner.connected", connected)
    app = press(visit("fleet-risk", scheduler="linked"), "Rank the fleet")
    app.text_input("scheduler").set_value(" typed ")
    press(app, "Rank the fleet")
    assert asked == [None, "typed"]


def test_a_period_takes_the_place_of_the_forecast(demo):
    period = {"start": "2020-01-01", "end": "2020-01-05", "station": "synthetic"}
    past = press(visit("fleet-storm", lines="reference", **period), "Run the storm")
    assert verdict(past) == demo.fleet_storm(lines="reference", **period).verdict


def test_a_crowded_map_keeps_the_highest_and_the_lonely():
    rows = pd.DataFrame(
        np.random.default_rng(0).random((100_000, 3)), columns=["latitude", "longitude", "risk"]
    )
    rows.loc[0] = 1.2, 1.2, 0.0
    kept = thinned(rows, "risk")
    assert MOST_POINTS / 2 < len(kept) <= MOST_POINTS
    assert kept.index[0] == 0
    assert kept.index[-1] == rows.risk.idxmax()


def test_a_map_across_the_date_line_stays_narrow():
    rows = pd.DataFrame({"latitude": [-17.0, -16.9], "longitude": [179.9, -179.9], "risk": [0, 1]})
    chart = map_chart(rows, rank="risk", title="Risk", tooltip=[])
    west, east = chart.to_dict()["layer"][-1]["encoding"]["x"]["scale"]["domain"]
    assert 179 < west < 179.9 < 180.1 < east < 181


def test_a_plan_on_a_design_wind_shows_its_worth_and_what_pays_throughout(empty, load):
    towers = (f"B,T{n},{n},{'AS'[0 < n < 3]},0" for n in range(4))
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "S,20,3")
    load("towers", "line_id,tower_id,position,role,bearing_deg", *towers)
    load("lines", "line_id,station_id,design_wind_ms,people_served", "B,S,25,1e6")
    app = press(visit("plan", suspension_strengthening_price="500"), "Make the plan")
    assert figures(app)["Pays throughout"] == figures(app)["Spend"]
    assert "All the work pays across its whole interval" in verdict(app)
    assert any("pays_throughout" in table.value for table in app.dataframe)
