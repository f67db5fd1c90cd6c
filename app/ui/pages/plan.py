"""What to strengthen across the fleet, within a budget."""

import streamlit as st

from gridward.app.charts.style import height_for
from gridward.app.export.numbers import money
from gridward.app.studies.plan import STUDY, Params, charts
from gridward.app.ui.parts import fields, lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import show_figures, show_study
from gridward.app.ui.parts.study_form import field, form, in_view
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import escaped, heading, show_hint
from gridward.app.ui.workspace import current
from gridward.schema.results.plan import Plan

_FIRST_BUDGET = 1_000_000.0
_AMOUNTS = {
    "price": "Price",
    "benefit": "Benefit",
    "spend": "Spend",
    "loss": "Loss",
    "total_cost": "Total cost",
    "excess_cost": "More than the plan",
    "loss_before": "Loss before",
    "loss_after": "Loss after",
}
_LINE_TITLES = {
    "failures_per_year_before": "Failures a year before",
    "failures_per_year_after": "Failures a year after",
    "exhaustive": "Every plan tried",
}


def show() -> None:
    currency = fields.ahead("currency") or current()._basis().get("currency", "EUR")
    budget = field("budget", f"Budget ({escaped(currency.upper())})", start=_FIRST_BUDGET)
    in_rows = ("lines", "station", "strategies", "years", "discount_rate", "default_people")
    keywords = in_view(Params, budget, *in_rows)
    keywords |= form(Params, *lines.GRID_PRICE_FIELDS, but=keywords)
    if keywords["budget"] is None:
        show_hint("Enter a budget.")
    else:
        show_study(STUDY, keywords, _show_gains, _show_tables, verb="Make the plan")


def _show_gains(plan: Plan) -> None:
    def amount(value: float) -> str:
        return money(value, plan.currency)

    show_figures(
        ("Spend", amount(plan.spend), f"Of {amount(plan.budget)}"),
        (
            "Loss saved",
            amount(plan.loss_before - plan.loss_after),
            f"Of {amount(plan.loss_before)}",
        ),
        ("Gain over whole lines", amount(plan.gain_over_whole_lines), "One strategy a line"),
        ("Gain over worst first", amount(plan.gain_over_worst_first), "Towers that fall most"),
    )
    curve, by_line = st.columns(2, gap="large")
    with curve:
        dashes = "Above the dashes, work saves more than it costs."
        heading("Risk bought down against spend", dashes if plan.most_useful_budget else "")
        if plan.most_useful_budget:
            show_chart(charts.bought_down(plan), height=400)
        else:
            st.markdown("No budget buys work that pays for itself.")
    with by_line:
        shown = len(charts.charted_lines(plan))
        which = "with the most work" if plan.work else "that lose most"
        some = f" Of {len(plan.lines):,} lines, the {shown} {which}." * (shown < len(plan.lines))
        heading("Line by line", f"Each whole bar is the loss with no work.{some}")
        show_chart(charts.by_line(plan), height=min(height_for(shown), 400))


def _show_tables(plan: Plan) -> None:
    amounts = {name: f"{text} ({plan.currency})" for name, text in _AMOUNTS.items()}
    if plan.work:
        heading("Work list", "A row's benefit is what it saves once the rows above it are done.")
        show_rows(plan, "work", titles=amounts | {"tower_ids": "Which"}, linked=True)
    heading("Other ways to spend the budget")
    show_rows(plan, "approaches", titles=amounts)
    heading("Lines")
    show_rows(plan, "lines", titles=amounts | _LINE_TITLES, linked=True)
    if plan.skipped:
        heading("Left out")
        show_rows(plan, "skipped", linked=True)
