from tests.app.ui.driving import figures, press, table_with, texts, verdict, visit


def test_the_page_shows_the_plan(demo):
    app = press(visit("plan", budget="300000", lines="reference"), "Make the plan")
    plan = demo.plan(budget=300_000, lines=["reference"])
    assert verdict(app) == plan.verdict
    assert figures(app)["Spend"] == "274 k€"
    assert table_with(app, "benefit").section.tolist() == [work.section for work in plan.work]
    assert "shared_with" not in table_with(app, "benefit")
    assert "borrowed" in texts(app.warning)[0]


def test_a_plan_with_no_work_has_no_work_list(demo):
    app = press(visit("plan", strategies="do-nothing", lines="reference"), "Make the plan")
    assert verdict(app).startswith("Do nothing")
    assert not any("benefit" in table.value for table in app.dataframe)
