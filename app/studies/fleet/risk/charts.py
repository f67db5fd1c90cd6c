"""Charts of the fleet's risk."""

from collections.abc import Mapping

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.costs import MONEY, stacked
from gridward.app.charts.estimates import ranked
from gridward.app.charts.limits import in_series
from gridward.app.charts.style import BLUE, ORANGE, Chart, colour, frame, tips
from gridward.schema.results.fleet import FleetRisk

MOST_BARS = 12
CASES = {"independent_loss": "Stations independent", "dependent_loss": "Fully dependent"}


def worst_lines(risk: FleetRisk) -> Chart:
    parts = {"rebuild_cost_per_year": "Rebuilding", "outage_cost_per_year": "Outages"}
    text = f"Expected loss a year ({risk.currency})"
    return stacked(frame(risk.lines[:MOST_BARS]), "line_id", parts, text)


def failure_rates(risk: FleetRisk) -> Chart:
    ends = ("failures_per_year_low", "failures_per_year_high")
    text = f"Failures a year, with the wind fit's {risk.confidence:.0%} interval"
    return ranked(frame(risk.lines[:MOST_BARS]), "line_id", "failures_per_year", ends, text)


def year_loss(risk: FleetRisk, cases: Mapping[str, str] = CASES) -> Chart:
    rows = in_series(frame(risk.exceedance), "probability", cases, "loss")
    dashes = alt.Scale(domain=list(cases.values()), range=[[1, 0], [6, 4]])
    periods = alt.Axis(format=",d", values=[10**power for power in range(7)])
    curves = (
        alt.Chart(rows.assign(return_period_years=1 / rows.probability))
        .mark_line()
        .encode(
            x=alt.X(
                "return_period_years:Q",
                title="One year in so many loses more",
                scale=alt.Scale(type="log"),
                axis=periods,
            ),
            y=alt.Y("loss:Q", title=f"A year's loss ({risk.currency})", axis=MONEY),
            color=colour("series", list(cases.values()), (BLUE, ORANGE)),
            # With one station the two coincide, and dashes let both show.
            strokeDash=alt.StrokeDash("series:N", scale=dashes, title=None),
            tooltip=tips("return_period_years", "loss", series="Case"),
        )
    )
    if not risk.value_at_risk:
        return curves
    levels = frame(risk.value_at_risk)
    levels = style.with_sampling_error(levels, "independent_loss", "independent_loss_error")
    return curves + style.upright_whiskers(levels, alt.X("return_period_years:Q"))


def chart(risk: FleetRisk) -> Chart:
    some = [f"The first {MOST_BARS} of {len(risk.lines):,} lines."] * (len(risk.lines) > MOST_BARS)
    return worst_lines(risk).properties(title=some)
