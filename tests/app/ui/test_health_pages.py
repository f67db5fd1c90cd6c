import pytest

from gridward.app.export.numbers import significant
from tests.app.ui.driving import assert_framed, links, table_with, texts, visit
from tests.app.ui.workspaces import import_text


@pytest.mark.parametrize(
    ("view", "column"),
    [
        pytest.param("Ahead", None, marks=pytest.mark.thorough),
        pytest.param("Against the log", "failures_if_alike", marks=pytest.mark.thorough),
        ("Gases", "zone"),
    ],
)
def test_each_view_has_its_charts_and_table(demo, view, column):
    app = visit("health", view=view)
    assert_framed(app)
    assert app.get("vega_lite_chart")
    assert not column or len(table_with(app, column))


def test_an_assets_own_page_agrees_with_the_study(demo):
    query = """FROM health_assets JOIN health_diagnoses USING (result_id, asset_id)
        WHERE zone IS NOT NULL ORDER BY rank LIMIT 1"""
    asset = demo.sql(query).iloc[0]
    app = visit("look-up", id=asset.asset_id)
    assert table_with(app, "score_by_age").score.max() == pytest.approx(asset.score, rel=1e-3)
    assert any(f"{asset.fault} ({asset.zone})" in text for text in texts(app.caption))
    said = f"from condition: {significant(asset.failures_per_year)} failures a year"
    assert any(said in text for text in texts(app.markdown))


@pytest.mark.thorough
def test_the_overview_lists_the_highest_risks(demo):
    listed = [name for name in links(visit("")) if name[0] == "S" and name[1].isdigit()]
    first = demo.sql("SELECT asset_id FROM health_assets ORDER BY rank LIMIT 5").asset_id
    assert listed[:5] == list(first)


@pytest.mark.thorough
def test_an_asset_out_of_service_or_with_odd_records_still_has_its_page(empty):
    assets = (
        "gone,power_transformer,1970-01-01,2020-01-01",
        "coming,power_transformer,2150-01-01,",
        "odd,power_transformer,,",
    )
    import_text(empty, "assets", "\n".join(["asset_id,asset_class,commissioned,retired", *assets]))
    import_text(empty, "oil-tests", "asset_id,date,h2_ppm\ngone,2019-01-01,5\nodd,2019-01-01,500\n")
    import_text(empty, "works", "asset_id,date,action\nodd,2018-01-01,refurbish\n")
    for name in ("gone", "coming"):
        assert "It is not in service today." in texts(visit("look-up", id=name).caption)
    assert "On 2019-01-01: high H₂." in texts(visit("look-up", id="odd").caption)
    empty.health()
    for view in ("Risk", "Against the log", "Gases"):
        assert_framed(visit("health", view=view))
