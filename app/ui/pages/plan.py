"""What should a budget strengthen first?"""

import streamlit as st

from gridward.app.charts.style import height_for
from gridward.app.export.names import title
from gridward.app.export.numbers import money
from gridward.app.studies.plan import STUDY, Params, charts
from gridward.app.ui.escaping import escaped
from gridward.app.ui.maps.places import show_plan_map
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import show_figures, show_study
from gridward.app.ui.parts.study_form import field, form
from gridward.app.ui.parts.tables import show_section
from gridward.app.ui.parts.text import heading, show_hint
from gridward.app.ui.parts.unknowns import show_unknowns
from gridward.app.ui.workspace import current
from gridward.schema.results.plan import Plan

_FIRST_BUDGET = 1_000_000.0
_AMOUNTS = ("price", "benefit", "spend", "loss", "total_cost", "loss_before", "loss_after")
_WORK = ("rank", "line_id", "section", "role", "towers", "treatment", "price", "benefit")
_TOWERS = (
    *("rank", "line_id", "tower_id", "role", "condition", "treatment", "price_share"),
    *("from_tower_id", "to_tower_id", "is_presumed", "latitude", "longitude"),
    *("design_wind_ms", "other_lines"),
)
_INTERVAL = ("pays_throughout", "benefit_low", "benefit_high")
_WHERE = ("tower_ids", "shared_with")


def show() -> None:
    currency = fields.ahead("currency") or current()._basis().get("currency", "EUR")
    budget = field("budget", f"Budget ({escaped(currency.upper())})", start=_FIRST_BUDGET)
    keywords = form(Params, budget, "lines", "years", "default_people", folded=["station"])
    if keywords["budget"] is None:
        show_hint("Enter a budget.")
    else:
        show_study(STUDY, keywords, _show_gains, _show_tables, verb="Make the plan")


def _show_gains(plan: Plan) -> None:
    def amount(value: float) -> str:
        return money(value, plan.currency)

    gains = (
        ("Gain over whole lines", amount(plan.gain_over_whole_lines), "One strategy a line"),
        ("Gain over worst first", amount(plan.gain_over_worst_first), "Towers that fall most"),
    )
    if plan.worth_low is not None and plan.worth_high is not None:
        ends = (
            f"{plan.confidence:.0%} interval {amount(plan.worth_low)} to {amount(plan.worth_high)}"
        )
        sure = amount(plan.spend_paying_throughout or 0)
        gains = (
            ("Worth, after the spend", amount(plan.worth or 0), ends),
            ("Pays throughout", sure, "Work that pays across its whole interval"),
        )
    show_figures(
        ("Spend", amount(plan.spend), f"Of {amount(plan.budget)}"),
        (
            "Loss saved",
            amount(plan.loss_before - plan.loss_after),
            f"Of {amount(plan.loss_before)}",
        ),
        *gains,
    )
    show_unknowns(plan.unknowns, "Loss saved", amount)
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
    show_plan_map(plan)
    amounts = {name: title(name) for name in _AMOUNTS} | {"excess_cost": "More than the plan"}
    titles = {name: f"{text} ({plan.currency})" for name, text in amounts.items()}
    titles |= {"tower_ids": "Which", "exhaustive": "Every plan tried"}
    titles |= {
        "price_share": titles["price"],
        "from_tower_id": "From anchor",
        "to_tower_id": "To anchor",
    }
    in_turn = "A row's benefit is what it saves once the rows above it are done."
    columns = [*_WORK, *_INTERVAL * (plan.worth_low is not None), "strategy", *_WHERE]
    if any(row.anti_cascade_tower_ids for row in plan.work):
        columns.append("anti_cascade_tower_ids")
    show_section(plan, "work", "Work list", in_turn, columns=columns, titles=titles, linked=True)
    for_a_crew = "The same work, for a crew. Download has it as CSV and as a map."
    show_section(
        plan, "towers", "Tower by tower", for_a_crew, columns=_TOWERS, titles=titles, linked=True
    )
    show_section(plan, "approaches", "Other ways to spend the budget", titles=titles)
    show_section(plan, "lines", "Lines", titles=titles, linked=True)
    show_section(plan, "skipped", "Left out", linked=True)
