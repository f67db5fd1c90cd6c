"""What the strategies for a line cost."""

import math

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.costs import stacked
from gridward.app.charts.style import SHORT_NUMBER, Chart, colour, frame, legend_columns, tips
from gridward.schema.results.line import LineCompare

_PARTS = {"initial_cost": "The work", "direct_cost": "Rebuilding", "indirect_cost": "Outages"}
_DASHES = [[1, 0], [6, 4], [2, 2]]  # strategies of like cost would hide each other
_FARTHEST = 100  # times the people or load served: changes beyond it are off the chart


def _names(comparison: LineCompare) -> list[str]:
    return [strategy.name for strategy in comparison.strategies]


def _by_name(comparison: LineCompare) -> alt.Y:
    return alt.Y("name:N", sort=_names(comparison), title=None)


def _colour(comparison: LineCompare) -> alt.Color:
    """By name and not by rank, so that a strategy keeps its colour from run to run."""
    return colour("name", sorted(_names(comparison)))


def cost_split(comparison: LineCompare) -> Chart:
    totals = frame(comparison.strategies)
    text = f"Cost over {comparison.years} years ({comparison.currency})"
    bars = stacked(totals, "name", _PARTS, text)
    if totals.total_cost_low.isna().all():
        return bars
    return bars + style.whiskers(totals, _by_name(comparison), "total_cost_low", "total_cost_high")


def cost_by_year(comparison: LineCompare) -> Chart:
    costs = frame(comparison.cost_by_year, horizon=comparison.years)
    horizon = alt.Chart(costs.head(1)).mark_rule(color=style.GREY).encode(x="horizon:Q")
    dashes = alt.Scale(domain=sorted(_names(comparison)), range=_DASHES)
    return horizon + (
        alt.Chart(costs)
        .mark_line(strokeWidth=2.5)
        .encode(
            x=alt.X("years:Q", title="Horizon (years)", scale=alt.Scale(nice=False)),
            y=alt.Y(
                "total_cost:Q",
                title=f"Total cost ({comparison.currency})",
                axis=alt.Axis(labelExpr=SHORT_NUMBER),
            ),
            color=_colour(comparison).legend(
                columns=legend_columns(_names(comparison), 3), symbolType="stroke", symbolSize=400
            ),
            strokeDash=alt.StrokeDash("name:N", scale=dashes, title=None),
            tooltip=tips("years", "total_cost", name="Strategy"),
        )
    )


def chance_best(comparison: LineCompare) -> Chart:
    base = alt.Chart(frame(comparison.strategies)).encode(
        y=_by_name(comparison),
        x=alt.X(
            "chance_best:Q",
            title="Chance of being cheapest",
            scale=alt.Scale(domain=[0, 1]),
            axis=alt.Axis(format="%", tickCount=5),
        ),
    )
    shares = base.mark_text(align="left", dx=4).encode(
        text=alt.Text("chance_best:Q", format=".1~%")
    )
    return base.mark_bar().encode(color=_colour(comparison).legend(None)) + shares


def best_ranges(comparison: LineCompare) -> Chart:
    by_load = comparison.load_mw is not None
    served = (comparison.load_mw if by_load else comparison.people) or 0
    reach = _FARTHEST * served or math.inf
    near = [best for best in comparison.best_ranges if best.served_from < reach]
    marks = [best.served_from for best in near] + [served]
    positive = [mark for mark in marks if mark > 0] or [1]
    low, high = min(positive) / 10, max(positive) * 10
    ranges = frame(
        near,
        left=[max(best.served_from, low) for best in near],
        right=[min(best.served_to or high, high) for best in near],
        served=served,
    )
    along = alt.X(
        "left:Q",
        title="Load lost (MW)" if by_load else "People who lose supply",
        scale=alt.Scale(type="log", domain=[low, high], nice=False),
        axis=alt.Axis(format=",.6~r", tickCount=3),
    )
    bars = (
        alt.Chart(ranges)
        .mark_bar(size=22)
        .encode(
            x=along,
            x2="right:Q",
            y=alt.Y("name:N", sort=None, title=None),
            color=_colour(comparison).legend(None),
            tooltip=tips("served_from", name="Strategy"),
        )
    )
    if not served:
        return bars
    here = alt.Chart(ranges.head(1)).encode(x="served:Q")
    text = here.mark_text(text="this line", y=-8, color=style.INK)
    return bars + here.mark_rule(strokeDash=[4, 3], color=style.INK) + text


chart = cost_split
