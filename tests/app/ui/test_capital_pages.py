"""The stored capital plans on their page, and in Look up."""

import pytest

from tests.app.ui.driving import table_with, texts, verdict, visit

pytestmark = pytest.mark.thorough


def test_a_stored_plan_is_shown_searched_and_compared(demo):
    plan = demo.capital_plan_show("Example")
    lean = demo.capital_plan(budget=[1e6], substation=["S01"], as_of=plan.as_of, name="Lean")
    first, second = (f"{each.provenance.result_id} {each.name}" for each in (plan, lean))

    app = visit("capital-plan", view="Stored plans", first=first)
    assert verdict(app) == plan.verdict.replace("power_transformer", "power transformer")
    assert list(table_with(app, "action").asset_id) == [row.asset_id for row in plan.work]
    last = plan.candidates[-1].asset_id
    next(each for each in app.text_input if each.label == "Find an asset").set_value(last).run()
    assert all(last in name for name in table_with(app, "explanation").asset_id)

    app = visit("capital-plan", view="Stored plans", first=first, second=second)
    assert verdict(app) == demo.capital_plan_compare("Example", "Lean").verdict


def test_the_empty_form_leads_to_the_workspaces_plan(demo):
    assert "less than if all work waited" in " ".join(texts(visit("capital-plan").markdown))


def test_look_up_says_why_an_asset_is_in_the_plan(demo):
    asset = demo.capital_plan_show("Example").candidates[0]

    assert asset.explanation in texts(visit("look-up", id=asset.asset_id).markdown)
