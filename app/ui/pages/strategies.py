"""Which work on a line is cheapest over its life?"""

import streamlit as st

from gridward.app.charts.style import height_for
from gridward.app.export.numbers import money
from gridward.app.studies.line.compare import STUDY, Params, charts
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import field, form
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.parts.unknowns import show_unknowns
from gridward.schema.results.line import LineCompare

_COSTS = {"initial_cost": "The work", "direct_cost": "Rebuilding", "indirect_cost": "Outages"}
_TOTAL = ("total_cost", "total_cost_low", "total_cost_high")


def show() -> None:
    keywords = form(
        Params,
        *("line", "station", "people", field("load_mw", "Or load lost (MW)")),
        "years",
        folded=[field("renewal", "Fallen towers are rebuilt as new")],
        across=5,
    )
    show_study(
        STUDY,
        keywords,
        _show_costs,
        _show_unknowns,
        _show_sensitivity,
        verb="Compare the strategies",
    )
    lines.related_links(keywords)


def _show_costs(comparison: LineCompare) -> None:
    has_interval = comparison.strategies[0].total_cost_low is not None
    whiskers = f" Whiskers are the total's {comparison.confidence:.0%} interval." * has_interval
    heading("Where the money goes", f"Present values, cheapest first.{whiskers}")
    show_chart(charts.cost_split(comparison), height=height_for(len(comparison.strategies)))
    error = ["total_cost_error"] * any(row.total_cost_error for row in comparison.strategies)
    columns = ["name", "towers_treated", "failures_per_year", *_COSTS, *_TOTAL, *error]
    titles = _COSTS | {"name": "Strategy", "total_cost": "Total"}
    show_rows(comparison, "strategies", [*columns, "break_even_years"], titles=titles)
    st.caption(
        f"Costs are in {escaped(comparison.currency)}. A strategy breaks even once it is cheaper "
        "than the one with the least work; the cell is empty for that one, and for never."
    )


def _show_unknowns(comparison: LineCompare) -> None:
    at_stake = "Losses that set the best apart from the next"
    show_unknowns(comparison.unknowns, at_stake, lambda amount: money(amount, comparison.currency))


def _show_sensitivity(comparison: LineCompare) -> None:
    years, others = st.columns(2, gap="large")
    with years:
        heading("Cost against years", "Where two lines cross, the dearer work has paid off.")
        show_chart(charts.cost_by_year(comparison), height=480)
    with others:
        if comparison.best_ranges:
            served = "people" if comparison.load_mw is None else "load"
            heading(f"The best strategy, by the {served} served")
            show_chart(charts.best_ranges(comparison), height=90 + 30 * len(comparison.best_ranges))
        over = "strengths and wind climates" if comparison.unknowns else "wind climates"
        heading("How sure", f"How often each is cheapest, over the {over} that the record allows.")
        if comparison.strategies[0].chance_best is None:
            st.markdown(
                "This run carries no uncertainty of the wind distribution, so there is no telling."
            )
        else:
            show_chart(charts.chance_best(comparison), height=70 + 26 * len(comparison.strategies))
