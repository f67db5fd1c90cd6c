"""What to strengthen across the fleet, within a budget."""

from typing import Any

import streamlit as st

from gridward.app.charts.style import height_for
from gridward.app.core.options.costs import CostOptions, ServedOptions
from gridward.app.core.options.reading import options_of
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import ClimateOptions, StationChoiceOptions
from gridward.app.export.numbers import money
from gridward.app.studies.plan import STUDY, Params, charts
from gridward.app.ui.parts import fields, lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, more_options, option_row
from gridward.app.ui.parts.outage_grid import further_groups, outage_grid_fields
from gridward.app.ui.parts.study import presented, show_figures, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import escaped, heading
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
    if not (known := lines.lines_with_towers()):
        return
    keywords = _keywords(list(known))
    if keywords["budget"] is None:
        st.info("Enter a budget.", icon=":material/info:")
    elif plan := study(STUDY, keywords, verb="Make the plan"):
        with presented(plan, "plan"):
            _show_gains(plan)
            _show_tables(plan)


def _keywords(known: list[str]) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    places = grid(8)
    with places[0]:
        keywords["budget"] = fields.number(
            f"Budget ({_currency()})",
            "budget",
            start=current()._basis().get("budget", _FIRST_BUDGET),
            help=options_of(Params)["budget"].help,
        )
    with places[1]:
        keywords["lines"] = sorted(fields.choices("Lines", "lines", known, otherwise="All"))
    with places[2]:
        keywords["station"] = fields.optional_choice(
            "Weather station", "station", lines.stations_with_wind(), otherwise="Own, or nearest"
        )
    with places[3]:
        names = fields.choices("Strategies", "strategies", lines.strategy_names(), otherwise="All")
        keywords["strategies"] = sorted(names)
    keywords |= option_row(Params, ("years", "discount_rate", "default_people"), places[4:])
    keywords |= outage_grid_fields(CostOptions, grid(4))
    prices = (ServedOptions, CostOptions, *further_groups(keywords))
    groups = (*prices, StationChoiceOptions, FailureOptions, ClimateOptions)
    return keywords | more_options(*groups, but=keywords)


def _currency() -> str:
    """Its own field is drawn further down."""
    typed = st.session_state.get("currency") or st.query_params.get("currency")
    return escaped(str(typed or current()._basis().get("currency", "EUR")).upper())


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
