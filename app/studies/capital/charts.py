"""A capital plan's spend and risk by year."""

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.costs import MONEY
from gridward.app.charts.style import Chart, colour, frame, legend_columns, tips
from gridward.app.export.names import spoken
from gridward.schema.results.capital import CapitalPlan

_YEAR = alt.X("calendar_year:O", title="Year", axis=style.YEARS)
_MOST_KINDS = 6
_OTHER, _SETUP = "Other work", "Set-up"
_LOSSES = {"loss_without": "With no work", "loss_with": "With the plan"}


def spend_by_year(plan: CapitalPlan) -> Chart:
    """By kind of work, under a mark for each year's budget."""
    years, title = frame(plan.by_year), f"Spend ({plan.currency})"
    budgets = (
        alt.Chart(years, description="Budget")
        .mark_tick(color=style.INK, thickness=2, opacity=1, orient="horizontal")
        .encode(x=_YEAR, y=alt.Y("budget:Q", title=title, axis=MONEY), tooltip=tips("budget"))
    )
    if not plan.spending:
        return budgets
    rows = frame(plan.spending)
    rows["work"] = rows.action.str.capitalize() + ": " + rows.asset_class.map(spoken)
    kinds = rows.groupby("work").spend.sum().nlargest(_MOST_KINDS).index.tolist()
    rows["work"] = rows.work.where(rows.work.isin(kinds), _OTHER)
    rows = rows.groupby(["calendar_year", "work"], as_index=False)[["spend", "jobs"]].sum()
    for year in plan.by_year:
        if year.setup_spend:
            rows.loc[len(rows)] = year.calendar_year, _SETUP, year.setup_spend, year.jobs
    colours = dict(zip(kinds, style.COLOURS, strict=False))
    rest = {_OTHER: style.GREY, _SETUP: style.PALE}
    colours |= {name: shade for name, shade in rest.items() if name in set(rows.work)}
    bars = (
        alt.Chart(rows.assign(rank=rows.work.map(list(colours).index)))
        .mark_bar()
        .encode(
            x=_YEAR,
            y=alt.Y("spend:Q", title=title, axis=MONEY),
            color=colour("work", list(colours), list(colours.values())).legend(
                columns=legend_columns(colours, 2)
            ),
            order="rank:Q",
            tooltip=tips("spend", "jobs", work="Work"),
        )
    )
    return bars + budgets


def risk_by_year(plan: CapitalPlan) -> Chart:
    words = list(_LOSSES.values())
    rows = frame(plan.by_year).rename(columns=_LOSSES).melt("calendar_year", words, "case", "loss")
    return (
        alt.Chart(rows)
        .mark_line(point=True, strokeWidth=2)
        .encode(
            x=_YEAR,
            y=alt.Y("loss:Q", title=f"Expected loss a year ({plan.currency})", axis=MONEY),
            color=colour("case", words, [style.ORANGE, style.BLUE]),
            tooltip=tips("loss", case="Case", calendar_year="Year"),
        )
    )


def chart(plan: CapitalPlan) -> Chart:
    return spend_by_year(plan) if plan.spending else risk_by_year(plan)
