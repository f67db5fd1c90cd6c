"""How many spares to hold."""

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.estimates import MOST_RANKED
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.spares import Spares, SparesGroup

_DEAREST_SHOWN = 3  # times the cheapest; with too few spares, waiting dwarfs all else
_COSTS = {
    "cost_per_year": "Both",
    "holding_cost_per_year": "Holding",
    "waiting_cost_per_year": "Waiting",
}


def by_group(found: Spares) -> Chart:
    kinds = {
        "spares": f"For {100 * found.service_level:g}%",
        "cheapest_spares": "Cheapest",
    }
    groups = frame(found.groups[:MOST_RANKED])[["spares_for", *kinds]].rename(columns=kinds)
    rows = groups.melt("spares_for", var_name="stock", value_name="spares")
    order = list(kinds.values())
    base = alt.Chart(rows).encode(
        y=alt.Y("spares_for:N", sort=groups["spares_for"].tolist(), title=None),
        yOffset=alt.YOffset("stock:N", sort=order),
        x=alt.X("spares:Q", title="Spares", axis=style.whole_numbers(rows["spares"].max())),
        tooltip=tips("spares", spares_for="For", stock="Stock"),
    )
    figures = base.mark_text(align="left", dx=4, color=style.INK).encode(text="spares:Q")
    return base.mark_bar().encode(color=colour("stock", order)) + figures


def chance(found: Spares, group: SparesGroup) -> Chart:
    rows = frame([row for row in found.stocks if row.spares_for == group.spares_for])
    steps = (
        alt.Chart(rows.assign(level=found.service_level))
        .mark_line(point=True, color=style.BLUE)
        .encode(
            x=_spares(rows["spares"].max()),
            y=alt.Y("chance_enough:Q", title="Chance that they suffice", axis=alt.Axis(format="%")),
            tooltip=tips("spares", "chance_enough", "mean_wait_days"),
        )
    )
    level = alt.Chart(steps.data).mark_rule(strokeDash=[6, 3], color=style.INK)
    return steps + level.encode(y="mean(level):Q")


def cost(found: Spares, group: SparesGroup) -> Chart:
    stocks = frame([row for row in found.stocks if row.spares_for == group.spares_for])
    rows = stocks[["spares", *_COSTS]].rename(columns=_COSTS)
    rows = rows.melt("spares", var_name="part", value_name="cost_per_year")
    most = _DEAREST_SHOWN * max(
        group.cheapest_cost_per_year, stocks["holding_cost_per_year"].max() / 2
    )
    most = min(max(most, 1.1 * group.cost_per_year), 1.05 * rows["cost_per_year"].max())
    return (
        alt.Chart(rows)
        .mark_line(point=True, clip=True)
        .encode(
            x=_spares(stocks["spares"].max()),
            y=alt.Y(
                "cost_per_year:Q",
                title=f"Cost a year ({found.currency})",
                scale=alt.Scale(domain=[0, float(most) or 1]),
                axis=alt.Axis(format="~s"),
            ),
            color=colour("part", list(_COSTS.values())),
            tooltip=tips("spares", "cost_per_year", part="Of"),
        )
    )


def _spares(most: float) -> alt.X:
    return alt.X("spares:Q", title="Spares", axis=style.whole_numbers(most))


def chart(found: Spares) -> Chart:
    return by_group(found) if len(found.groups) > 1 else chance(found, found.groups[0])
