import numpy as np
import pandas as pd

from gridward.app.charts.map import MOST_POINTS, heat, map_chart, thinned
from gridward.engine.errors import InputError
from tests.app.ui.driving import figures, press, table_with, verdict, visit


def test_the_fleet_page_shows_the_stored_ranking_and_runs_a_scenario(demo):
    risk = demo.fleet_risk()
    app = visit("fleet-risk", level="Sections")
    assert verdict(app) == risk.verdict
    assert table_with(app, "from_tower_id").loss_per_year[0] == risk.sections[0].loss_per_year
    scenario = press(visit("fleet-risk", wind_multiplier="1.1"), "Rank the fleet")
    assert float(figures(scenario)["Failures a year"]) > 1.5 * risk.failures_per_year


def test_the_fleet_page_takes_a_scheduler_from_its_field_and_never_from_a_link(demo, monkeypatch):
    asked = []

    def connected(workspace, scheduler):
        asked.append(scheduler)
        raise InputError("This test has no cluster.")

    monkeypatch.setattr("gridward.app.studies.fleet.risk.work.connected", connected)
    app = press(visit("fleet-risk", scheduler="linked"), "Rank the fleet")
    app.text_input("scheduler").set_value(" typed ")
    press(app, "Rank the fleet")
    assert asked == [None, "typed"]


def test_the_storm_page_shows_a_forecast_and_a_past_storm(demo):
    app = visit("fleet-storm")
    assert verdict(app) == demo.fleet_storm("synthetic-gale").verdict
    assert "reference" in set(table_with(app, "reason").line_id)
    period = {"start": "2020-01-01", "end": "2020-01-05", "station": "synthetic"}
    past = press(visit("fleet-storm", **period), "Run the storm")
    assert verdict(past) == demo.fleet_storm(**period).verdict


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
    chart = map_chart(rows, rank="risk", colour=heat(rows, "risk", "Risk"), tooltip=[])
    west, east = chart.to_dict()["layer"][0]["encoding"]["x"]["scale"]["domain"]
    assert 179 < west < 179.9 < 180.1 < east < 181
