from tests.app.ui.driving import figures, press, table_with, verdict, visit


def test_the_wildfire_page_shows_a_stored_day(empty):
    chosen = {"profile_start_hour": 18, "horizon_hours": 3, "distance_m": 60}
    chosen |= {"scenarios": 2, "samples": 9, "trials": 20}
    found = empty.grid_wildfire("ieee33", **chosen)
    app = visit("grid-wildfire", **{name: str(value) for name, value in chosen.items()})

    assert verdict(app) == found.verdict
    assert list(figures(app)) == ["Planned: shed", "Unaware: shed", "Gap"]
    assert len(app.get("vega_lite_chart")) == 6
    assert table_with(app, "case_1").row[0] == "Expected shed (MWh)"


def test_the_rating_page_needs_no_data(empty):
    weather = {"wind_speed_ms": "0.61", "temperature_c": "40", "wind_angle_deg": "90"}
    app = press(visit("grid-rating", **weather), "Rate the line")

    assert figures(app)["Rating"] == figures(app)["Static rating"] == "1,025 A"
