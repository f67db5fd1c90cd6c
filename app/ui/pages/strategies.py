"""Which rehabilitation is cheapest over a line's life."""

from typing import Any

import streamlit as st

from gridward.app.charts.style import height_for
from gridward.app.core.options.costs import CostOptions
from gridward.app.core.options.reading import options_of
from gridward.app.core.options.towers import FailureOptions, SamplingOptions
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.studies.line.compare import STUDY, Params, charts
from gridward.app.ui.parts import fields, lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, more_options, option_row
from gridward.app.ui.parts.outage_grid import further_groups, outage_grid_fields
from gridward.app.ui.parts.study import presented, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import escaped, heading
from gridward.schema.results.line import LineCompare
from gridward.schema.sql import Row

_COLUMNS = {
    "name": "Strategy",
    "towers_treated": "Towers treated",
    "failures_per_year": "Failures a year",
    "initial_cost": "The work",
    "direct_cost": "Rebuilding",
    "indirect_cost": "Outages",
    "total_cost": "Total",
    "total_cost_low": "From",
    "total_cost_high": "To",
    "break_even_years": "Breaks even (years)",
}


def show() -> None:
    if not (known := lines.lines_with_towers()):
        return
    keywords = _keywords(known)
    if comparison := study(STUDY, keywords, verb="Compare the strategies"):
        with presented(comparison, "strategies"):
            _show_costs(comparison)
            _show_sensitivity(comparison)
    lines.related_links("strategies", known[keywords["line"]], keywords["station"])


def _keywords(known: dict[str, Row]) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    places = grid(8)
    with places[0]:
        keywords["line"] = fields.choice("Line", "line", list(known))
    line = known[keywords["line"]]
    with places[1]:
        keywords["station"] = lines.station_field(line)
    with places[2]:
        own = _recorded(line["people_served"])
        keywords["people"] = fields.number(
            "People who lose supply",
            "people",
            otherwise=own,
            help=options_of(Params)["people"].help,
        )
    with places[3]:
        keywords["load_mw"] = fields.number(
            "Or load lost (MW)",
            "load_mw",
            otherwise=_recorded(line["load_mw"]),
            help=options_of(Params)["load_mw"].help,
        )
    keywords |= option_row(CostOptions, ("years", "discount_rate"), places[4:])
    with places[6]:
        names = lines.strategy_names()
        keywords["strategies"] = fields.choices("Strategies", "strategies", names, otherwise="All")
    with places[7]:
        keywords["renewal"] = fields.switch("Fallen towers are rebuilt as new", "renewal")
    keywords |= outage_grid_fields(CostOptions, grid(4))
    groups = (
        CostOptions,
        *further_groups(keywords),
        FailureOptions,
        SamplingOptions,
        ClimateOptions,
    )
    return keywords | more_options(*groups, but=keywords)


def _recorded(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g} (the line's own)"


def _show_costs(comparison: LineCompare) -> None:
    has_interval = comparison.strategies[0].total_cost_low is not None
    whiskers = f" Whiskers are the total's {comparison.confidence:.0%} interval." * has_interval
    heading("Where the money goes", f"Present values, cheapest first.{whiskers}")
    show_chart(charts.cost_split(comparison), height=height_for(len(comparison.strategies)))
    columns = list(_COLUMNS)
    if any(strategy.total_cost_error for strategy in comparison.strategies):
        columns.append("total_cost_error")
    show_rows(comparison, "strategies", columns, titles=_COLUMNS)
    st.caption(
        f"Costs are in {escaped(comparison.currency)}. A strategy breaks even once it is cheaper "
        "than the one with the least work; the cell is empty for that one, and for never."
    )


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
        heading(
            "How sure",
            "How often each is cheapest, over the wind distributions that the record allows.",
        )
        if comparison.strategies[0].chance_best is None:
            st.markdown(
                "This run carries no uncertainty of the wind distribution, so there is no telling."
            )
        else:
            show_chart(charts.chance_best(comparison), height=70 + 26 * len(comparison.strategies))
