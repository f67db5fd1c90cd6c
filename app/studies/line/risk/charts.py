"""How often a line loses towers, and how many."""

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.estimates import (
    band,
)
from gridward.app.charts.style import Chart, colour, frame, tips, whole_numbers
from gridward.app.charts.towers import MOST_DRAWN, by_towers_lost, tower_frame, towers_along
from gridward.engine.reliability.proportions import proportion_interval
from gridward.schema.results.line import LineRisk


def loss_rates(risk: LineRisk) -> Chart:
    kinds = ["Suspension towers only", "With anchors"]
    losses = frame(risk.losses, kind=lambda rows: [kinds[lost > 0] for lost in rows.anchors_lost])
    sizes = losses.groupby(["towers_lost", "kind"], as_index=False).agg({"per_year": "sum"})
    sizes["top"] = sizes.groupby("towers_lost").per_year.cumsum()
    sizes["bottom"] = sizes.top - sizes.per_year
    bars = by_towers_lost(sizes).encode(
        y=alt.Y("top:Q", title="Failures a year", axis=alt.Axis(format=style.FIGURES)),
        y2="bottom:Q",
        color=colour("kind", kinds, [style.GREY, style.INK]),
        tooltip=tips("towers_lost", "per_year", kind="Failure"),
    )
    # A storm counts for one group only, so adding the groups' variances errs on the safe side.
    squares = losses.assign(variance=losses.per_year_error**2)
    totals = squares.groupby("towers_lost", as_index=False)[["per_year", "variance"]].sum()
    ends = style.with_sampling_error(totals.assign(error=totals.variance**0.5), "per_year", "error")
    is_crowded = ends.towers_lost.max() > MOST_DRAWN
    return bars + style.upright_whiskers(ends, alt.X("towers_lost:Q"), is_crowded=is_crowded)


def exceedance(risk: LineRisk, simulated_years: int) -> Chart:
    """With the exact binomial interval of each share of the years."""
    rows = frame(risk.exceedance)
    seen = (rows.probability * simulated_years).round()
    others = simulated_years - seen
    rows["low"], rows["high"] = proportion_interval(seen, others, confidence=risk.confidence)
    return band(alt.Chart(rows).encode(x="towers_lost:Q"), "low", "high", "step-before") + (
        alt.Chart(rows)
        .mark_line(interpolate="step-before", point=len(risk.exceedance) <= MOST_DRAWN)
        .encode(
            x=alt.X(
                "towers_lost:Q",
                title="Towers lost in one year",
                axis=whole_numbers(risk.exceedance[-1].towers_lost),
            ),
            y=alt.Y(
                "probability:Q",
                title="Yearly chance of at least that many",
                scale=alt.Scale(type="log"),
                axis=alt.Axis(format=style.FIGURES, tickCount=5),
            ),
            color=alt.value(style.BLUE),
            tooltip=tips("towers_lost", "probability"),
        )
    )


def chart(risk: LineRisk) -> Chart:
    return towers_along(tower_frame(risk.towers), "per_year", "Falls a year")
