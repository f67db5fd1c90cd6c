"""How many spares should be held?"""

import streamlit as st

from gridward.app.charts.estimates import MOST_RANKED
from gridward.app.charts.style import height_for
from gridward.app.export.names import title
from gridward.app.export.numbers import money
from gridward.app.studies.assets.spares import STUDY, Params, charts
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.study import require, show_figures, show_study
from gridward.app.ui.parts.study_form import Field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.spares import Spares

_AMOUNTS = (
    *("stock_value", "cost_per_year", "cheapest_cost_per_year", "unit_price"),
    *("waiting_cost_per_day", "holding_cost_per_year", "waiting_cost_per_year"),
)


def show() -> None:
    require(classes := known.classes_in_use(), "assets", "assets")
    among = Field("asset_class", "Classes", lambda _: classes, otherwise="All")
    keywords = form(Params, among, "service_level", "lead_time_years", "life_from")
    show_study(STUDY, keywords, _show_figures, _show_groups, verb="Size the stock")


def _show_figures(found: Spares) -> None:
    value, cost, least = (
        money(amount, found.currency)
        for amount in (found.stock_value, found.cost_per_year, found.cheapest_cost_per_year)
    )
    show_figures(
        (f"Spares for {100 * found.service_level:g}%", f"{found.spares:,}", f"Worth {value}"),
        ("Their cost a year", cost, "Holding them, and waiting when they run out"),
        ("Cheapest stock", f"{found.cheapest_spares:,}", f"At {least} a year"),
    )


def _with_labels(found: Spares) -> Spares:
    """Classes by their labels, unless two groups would then read alike."""
    names = {g.spares_for: " ".join(in_words(g.spares_for.split(" "))) for g in found.groups}
    if len({*names.values()}) < len(names):
        return found
    renamed = {
        table: [row.model_copy(update={"spares_for": names[row.spares_for]}) for row in rows]
        for table, rows in (("groups", found.groups), ("stocks", found.stocks))
    }
    return found.model_copy(update=renamed)


def _show_groups(found: Spares) -> None:
    found = _with_labels(found)
    groups = {group.spares_for: group for group in found.groups}
    name = next(iter(groups))
    if len(groups) > 1:
        heading("Stock by group" if len(groups) <= MOST_RANKED else "The most valuable stocks")
        show_chart(charts.by_group(found), height=height_for(min(len(groups), MOST_RANKED)))
        name = st.selectbox("Look at one group", list(groups), key="spares_group")
    left, right = st.columns(2, gap="large")
    with left:
        heading("Will they suffice?", "For one lead time. The dashed line is the service level.")
        show_chart(charts.chance(found, groups[name]))
    with right:
        heading("What they cost", "More spares cost more to hold, and save waiting.")
        show_chart(charts.cost(found, groups[name]))
    titles = {name: f"{title(name)} ({found.currency})" for name in _AMOUNTS}
    show_section(found, "groups", "Every group", titles=titles)
    with st.expander("Every stock of every group"):
        show_rows(found, "stocks", titles=titles)
