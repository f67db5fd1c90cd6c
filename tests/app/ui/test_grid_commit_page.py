from tests.app.ui.driving import figures, table_with, verdict, visit


def test_the_page_shows_a_stored_schedule_and_offers_to_find_another(empty):
    chosen = {"horizon_hours": 2, "profile_start_hour": 9, "trials": 5, "gap": 0.05}
    found = empty.grid_commit("rts24", probability={"11@1": 0.3}, **chosen)
    fields = {name: str(value) for name, value in chosen.items()}
    app = visit("grid-commit", probability="11@1=0.3", **fields)
    assert verdict(app) == found.verdict
    assert [hour.demand_mw for hour in found.hours] == [1820, 1869]
    assert set(figures(app)) == {"Cost in the worst case", "Price of caution", "Mean saving", "Gap"}
    assert table_with(app, "runs").runs.tolist() == [unit.runs for unit in found.units]
    assert len(app.get("vega_lite_chart")) == 6

    app.number_input(key="threshold_probability").set_value(0.5).run()
    assert not app.header
    assert not app.button(key="run_grid_commit").disabled
