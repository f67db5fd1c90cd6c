"""The first page shows the present state or says that it does not, and leads to what is missing."""

import re

from tests.app.ui.driving import links, run, texts, visit
from tests.app.ui.workspaces import import_text, towers_csv
from tests.stored import as_in_format_1


def panels(app):
    """The text of each panel, by its heading."""
    return {
        column.subheader[0].value: " ".join([*texts(column.markdown), *texts(column.caption)])
        for column in app.columns
        if column.subheader
    }


def test_the_demo_is_ranked_labelled_and_marked_once_it_is_stale(demo):
    ranked = demo.sql("SELECT line_id FROM fleet_risk_lines ORDER BY rank LIMIT 5").line_id
    app = visit("overview")
    worst = next(each.proto.body for each in app.get("html") if "worst pinned" in each.proto.body)
    assert re.findall(">([^<]+)</a>", worst) == list(ranked)
    assert f"./look-up?id={ranked[0]}" in links(app).values()
    risk = panels(app)["Most at risk"]
    assert "Synthetic]" in risk
    assert "Stand-in]" in risk
    assert "Stale]" not in risk
    assert "Some lines only]" not in risk

    demo.edit("towers", line_id="reference", tower_id="T2", condition="s355")
    risk = panels(run(app))["Most at risk"]
    assert "Stale]" in risk
    assert "Rank the whole fleet" in links(app)


def test_a_what_if_is_never_the_present_state_and_a_subset_says_so(empty):
    import_text(empty, "towers", towers_csv("L1", 4))
    app = visit("overview")
    assert {"Import weather", "Import outages"} <= set(links(app))

    import_text(empty, "stations", "station_id,gumbel_loc_ms,gumbel_scale_ms\nS,20,2\n")
    import_text(empty, "lines", "line_id,station_id\nL1,S\n")
    scenario = empty.fleet_risk(wind_multiplier=1.2, simulated_years=100)
    assert "has not been ranked" in panels(run(app))["Most at risk"]
    assert scenario.verdict in texts(app.markdown)
    assert any("Trial]" in text for text in texts(app.markdown))

    some = empty.fleet_risk(lines=["L1"], simulated_years=100)
    risk = panels(run(app))["Most at risk"]
    assert some.verdict.partition(". ")[0] in risk
    assert "Some lines only]" in risk


def test_a_result_of_format_1_keeps_its_labels(demo):
    as_in_format_1(demo)
    risk = panels(visit("overview"))["Most at risk"]
    assert "Synthetic]" in risk
    assert "Stand-in]" in risk


def test_rates_for_a_share_of_the_time_are_not_the_fleets(empty):
    log = "asset_id,asset_class,start,end\nL2,line,2021-01-01T00:00Z,2021-01-02T00:00Z\n"
    import_text(empty, "assets", "asset_id,asset_class\nL2,line\n")
    import_text(empty, "outages", log)
    empty.set_basis(start="2021", end="2022")
    empty.rates(time_share=0.02)
    assert "have not been computed" in panels(visit("overview"))["What fails most often"]


def test_a_scenario_in_the_settings_is_left_out_of_the_link(demo):
    demo.edit("lines", line_id="reference", people_served=50_000)
    (demo.path / "gridward.toml").write_text("[hazard]\nwind_multiplier = 1.1\n")
    assert "wind_multiplier=1" in links(visit("overview"))["Plan for the whole fleet"]


def test_losses_at_the_built_in_prices_are_stale_once_the_settings_have_prices(demo):
    (demo.path / "gridward.toml").write_text("[costs]\ncost_per_person = 100\n")
    shown = panels(visit("overview"))
    assert "Stale]" in shown["Most at risk"]
    assert "Stale]" in shown["What to do first"]
    assert "Stale]" not in shown["What fails most often"]


def test_a_rate_says_which_way_it_is_biased(empty):
    import_text(empty, "assets", "asset_id,asset_class\nL1,line\n")
    log = "asset_id,asset_class,start,end\nL2,line,2021-01-01T00:00Z,2021-01-02T00:00Z\n"
    log += "L1,line,2021-06-01T00:00Z,2021-06-02T00:00Z\n"  # or the inventory is not covered
    (empty.path / "log.csv").write_text(log, "utf-8")
    empty.import_files("outages", empty.path / "log.csv", derive_assets=True)
    empty.set_basis(start="2021", end="2022")
    empty.rates()
    app = visit("overview")
    shown = panels(app)["What fails most often"]
    assert "known only from the outage log" in shown
    assert "which the log may not cover" in shown
    assert "Find the frequent failers" in links(app)
