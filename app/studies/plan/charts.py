"""What a budget buys."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.costs import MONEY, stacked
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.plan import Plan, PlanLine

_MOST_LINES = 12
_SHAPES = {"plan": "circle", "whole lines": "square", "worst towers first": "triangle-up"}
_PARTS = {"spend": "The work", "loss_after": "Loss that remains", "saved": "Saved"}


def bought_down(plan: Plan) -> Chart:
    curve = frame(plan.curve)
    spend = alt.X("spend:Q", title=f"Spend ({plan.currency})", axis=MONEY)
    title = f"Loss saved over {plan.years} years ({plan.currency})"
    saved = alt.Y("risk_bought_down:Q", title=title, axis=MONEY)
    line = (
        alt.Chart(curve, description="Best plan found for the spend")
        .mark_line(color=style.BLUE, interpolate="step-after", strokeWidth=2)
        .encode(x=spend, y=saved, tooltip=tips("spend", "risk_bought_down", "total_cost"))
    )
    ends = pd.DataFrame(dict.fromkeys(("spend", "risk_bought_down"), (0, plan.most_useful_budget)))
    even = (
        alt.Chart(ends, description="Saves what it costs")
        .mark_line(color=style.GREY, strokeDash=[4, 3])
        .encode(x=spend, y=saved)
    )
    rows = frame(row for row in plan.approaches if row.approach in _SHAPES)
    shapes = alt.Scale(domain=list(_SHAPES), range=list(_SHAPES.values()))
    points = (
        alt.Chart(rows.assign(risk_bought_down=plan.loss_before - rows.loss)[::-1])
        .mark_point(size=130, filled=True, opacity=0.9)
        .encode(
            x=spend,
            y=saved,
            color=colour("approach", list(_SHAPES)),
            shape=alt.Shape("approach:N", scale=shapes, title=None),
            tooltip=tips("spend", "risk_bought_down", "total_cost", approach="Approach"),
        )
    )
    return even + line + points


def charted_lines(plan: Plan) -> list[PlanLine]:
    """Long lines with no work would dwarf those that have some."""
    return ([line for line in plan.lines if line.spend] or plan.lines)[:_MOST_LINES]


def by_line(plan: Plan) -> Chart:
    lines = frame(charted_lines(plan))
    lines["saved"] = (lines.loss_before - lines.loss_after - lines.spend).clip(lower=0)
    return stacked(lines, "line_id", _PARTS, f"Cost over {plan.years} years ({plan.currency})")


def chart(plan: Plan) -> Chart:
    return bought_down(plan) if plan.most_useful_budget else by_line(plan)
