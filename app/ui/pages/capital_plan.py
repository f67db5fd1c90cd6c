"""What should be replaced, refurbished, painted or strengthened, and in which year?"""

import pyarrow.compute as pc
import streamlit as st

from gridward.app.export.names import title
from gridward.app.export.numbers import money
from gridward.app.studies.capital import STUDY, Params, charts
from gridward.app.ui import stored
from gridward.app.ui.escaping import escaped
from gridward.app.ui.maps.places import show_capital_map
from gridward.app.ui.parts import capital_plans, fields, known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import presented, require, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form
from gridward.app.ui.parts.tables import show_section, show_table
from gridward.app.ui.parts.text import heading, show_hint
from gridward.app.ui.workspace import current
from gridward.schema.results.capital import CapitalPlan

_AMOUNTS = (
    *("budget", "spend", "setup_spend", "loss_without", "loss_with"),
    *("price", "saving", "total_cost", "saving_with_extra"),
)
_YEARS = (
    *("calendar_year", "budget", "spend", "setup_spend", "jobs"),
    *("loss_without", "loss_with", "worth_of_more_money", "saving_with_extra"),
)
_WORK = (
    *("calendar_year", "asset_id", "asset_class", "action", "treatment", "price", "saving"),
    *("age_years", "score", "substation_id", "section", "from_tower_id", "to_tower_id"),
    *("is_presumed", "latitude", "longitude"),
)
_WHY = ("asset_id", "explanation", "price", "saving", "score")


def show() -> None:
    view = fields.tabs("View", "view", ["Make a plan", capital_plans.STORED])
    if view == "Make a plan":
        _make()
    elif plan := capital_plans.choose_or_compare():
        with presented(plan, STUDY.name.replace("_", "-")):
            _show_years(plan)
            _show_tables(plan)


def _make() -> None:
    require(known.classes_in_use(), "assets, lines or towers", "assets")
    currency = escaped(
        (fields.ahead("currency") or current()._basis().get("currency", "EUR")).upper()
    )
    keywords = form(
        Params,
        field("budget", f"Budget of each year ({currency})", otherwise="As in 2M 2M 3M"),
        field("plan_years", "Years of the plan"),
        field("as_of", "Starts on", is_day=True),
        field("name", otherwise="None"),
        folded=[
            field("must", otherwise="As in T1=replace by 2"),
            field("must_not", otherwise="As in T1=0"),
            field("most_jobs", "Most jobs a year", otherwise="As in transformer=2"),
            field("keep_plan", among=lambda _: capital_plans.pinned_numbers()),
            *("asset_class", "substation", "lines"),
        ],
    )
    if keywords["budget"]:
        show_study(STUDY, keywords, _show_years, _show_tables, verb="Make the plan")
    else:
        show_hint("Enter a budget for each year of the plan, with spaces between.")
        if capital_plans.adopted_run():
            heading("The workspace's plan")
            capital_plans.show_adopted()


def _show_years(plan: CapitalPlan) -> None:
    def amount(value: float | None) -> str | None:
        return None if value is None else money(value, plan.currency)

    if not plan.work:  # every figure would be 0
        return
    gap = amount(plan.gap * plan.total_cost)
    proof = f"Within {gap} of the best plan" if plan.gap else "Proven the best plan"
    same = "Within the same budgets"
    show_figures(
        ("Spend", amount(plan.spend), f"Of {amount(plan.budget)}"),
        ("Worth, after the spend", amount(plan.worth), proof),
        ("Gain over oldest first", amount(plan.gain_over_oldest_first), same),
        ("Gain over worst score first", amount(plan.gain_over_worst_score_first), same),
    )
    spend, risk = st.columns(2, gap="large")
    with spend:
        heading("Spend by year", "A black mark is the year's budget.")
        show_chart(charts.spend_by_year(plan), height=380)
    with risk:
        heading("Risk by year", "What failures are expected to cost, not discounted.")
        show_chart(charts.risk_by_year(plan), height=380)


def _show_tables(plan: CapitalPlan) -> None:
    show_capital_map(plan)
    amounts = {name: title(name) for name in _AMOUNTS} | {"excess_cost": "More than the plan"}
    titles = {name: f"{text} ({plan.currency})" for name, text in amounts.items()}
    titles |= {"calendar_year": "Year", "from_tower_id": "From anchor", "to_tower_id": "To anchor"}
    has_setup = any(year.setup_spend for year in plan.by_year)
    columns = [name for name in _YEARS if has_setup or name != "setup_spend"]
    worth = "The worth of more money is what one more unit of a year's budget would save, net."
    show_section(plan, "by_year", "Year by year", worth, columns=columns, titles=titles)
    for_whom = "A row an asset. Download has it for finance, and as a map."
    show_section(plan, "work", "Work list", for_whom, columns=_WORK, titles=titles, linked=True)
    show_section(plan, "approaches", "Other ways to spend the budgets", titles=titles)
    heading("Why each asset is or is not in the plan", "Those with most to save come first.")
    rows = stored.table(plan, "candidates", *_WHY)
    if text := st.text_input("Find an asset", placeholder="Part of its id", width=320).strip():
        rows = rows.filter(pc.match_substring(rows["asset_id"], text, ignore_case=True))
    show_table(rows, titles=titles, widths={"explanation": 680}, linked=True)
    show_section(plan, "skipped", "Lines with no storm risk in the plan", linked=True)
