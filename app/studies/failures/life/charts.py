"""How long assets live, and when to replace them."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import (
    banded,
)
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.life import LifeFit, Replacement

_DEAREST_SHOWN = 2.5  # times the cost of running to failure; replacing when new costs without limit


def survival(fit: LifeFit) -> Chart:
    seen, fitted = "Observed (Kaplan-Meier)", f"Fitted ({fit.law})"
    points = frame(fit.survival, seen=seen, fitted=fitted)
    age = alt.X("age_years:Q", title="Age (years)", scale=alt.Scale(zero=True))
    share = alt.Y("survival:Q", title="Still working", axis=alt.Axis(format="%"))
    band, steps = banded(points, age, share, ("survival_low", "survival_high"), steps=True).layer
    curve = alt.Chart(points).mark_line(strokeDash=[6, 3]).encode(x=age, y="fitted_survival:Q")
    both = [seen, fitted]
    return alt.layer(
        band,
        steps.encode(color=colour("seen", both)),
        curve.encode(color=colour("fitted", both)),
        data=points,
    )


def forecast(fit: LifeFit) -> Chart:
    return banded(
        frame(fit.forecast),
        alt.X("years_ahead:Q", title="Years ahead", axis=style.whole_numbers(len(fit.forecast))),
        alt.Y("cumulative:Q", title="Failures up to then"),
        ("cumulative_low", "cumulative_high"),
    )


def replacement_cost(fit: LifeFit, policy: Replacement) -> Chart:
    replacing, waiting = "Replace at that age", "Run to failure"
    costs = frame(fit.replacement_costs, policy=replacing)
    if level := policy.run_to_failure_cost_per_year:
        costs = costs[costs.cost_per_year <= _DEAREST_SHOWN * level]
        costs = pd.concat([costs, costs.assign(policy=waiting, cost_per_year=level)])
    lines = (
        alt.Chart(costs)
        .mark_line()
        .encode(
            x=alt.X("age_years:Q", title="Replacement age (years)"),
            y=alt.Y("cost_per_year:Q", title="Cost a unit-year"),
            color=colour("policy", [replacing, waiting]),
            tooltip=tips("age_years", "cost_per_year"),
        )
    )
    if policy.age_years is None:
        return lines
    best = alt.Chart(frame([policy])).mark_circle(size=110, opacity=1, color=style.INK)
    return lines + best.encode(
        x="age_years:Q", y="cost_per_year:Q", tooltip=tips("age_years", "cost_per_year")
    )


def chart(fit: LifeFit) -> Chart:
    return survival(fit) if fit.survival else forecast(fit)
