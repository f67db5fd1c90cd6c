from tests.app.ui.driving import figures, press, table_with, texts, verdict, visit


def test_the_shed_page_shows_where_load_is_lost(empty):
    app = press(visit("grid-shed", grid="rts24", out=["21", "22", "23"]), "Find the shed")
    assert "must shed 116 MW" in verdict(app)
    assert figures(app)["Served"] == "2,734 MW"
    assert round(table_with(app, "share").shed_mw.sum(), 3) == 116


def test_the_adequacy_page_shows_the_exact_and_the_sampled_indices(empty):
    choices = {"hourly_load": "constant", "simulated_years": "2"}
    app = press(visit("grid-adequacy", grid="rts24", **choices), "Simulate the years")
    assert figures(app)["Generation alone"] == "129,000 MWh"
    assert len(table_with(app, "rate_source")) == 38 + 32


def test_the_strategies_page_prices_an_outage_by_a_grid(demo):
    choices = {
        "station": "stand-in",
        "grid": "synthetic-grid",
        "value_of_lost_load_per_mwh": "5000",
    }
    app = visit("strategies", line="synthetic-north", strategies="do-nothing", **choices)
    app = press(app, "Compare the strategies")
    assert any("takes branch 3 out of grid" in text for text in texts(app.markdown))
