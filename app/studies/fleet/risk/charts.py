"""Charts of the fleet's risk."""

from collections.abc import Mapping

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import ranked
from gridward.app.charts.style import BLUE, ORANGE, SHORT_NUMBER, Chart, colour, frame, tips
from gridward.schema.results.fleet import FleetRisk

MOST_BARS = 12
CASES = {"independent_loss": "Stations independent", "dependent_loss": "Fully dependent"}
_MONEY = alt.Axis(labelExpr=SHORT_NUMBER, tickCount=6)


def worst_lines(risk: FleetRisk) -> Chart:
    parts = {"rebuild_cost_per_year": "Rebuilding", "outage_cost_per_year": "Outages"}
    rows = _long(frame(risk.lines[:MOST_BARS]), "line_id", parts)
    return (
        alt.Chart(rows)
        .mark_bar()
        .encode(
            x=alt.X("loss:Q", title=f"Expected loss a year ({risk.currency})", axis=_MONEY),
            y=alt.Y("line_id:N", sort=None, title=None),
            color=style.cost_colour("kind", list(parts.values())),
            tooltip=tips("loss", line_id="Line", kind="Part"),
        )
    )


def failure_rates(risk: FleetRisk) -> Chart:
    ends = ("failures_per_year_low", "failures_per_year_high")
    text = f"Failures a year, with the wind fit's {risk.confidence:.0%} interval"
    return ranked(frame(risk.lines[:MOST_BARS]), "line_id", "failures_per_year", ends, text)


def year_loss(risk: FleetRisk, cases: Mapping[str, str] = CASES) -> Chart:
    rows = _long(frame(risk.exceedance), "probability", cases)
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
            y=alt.Y("loss:Q", title=f"A year's loss ({risk.currency})", axis=_MONEY),
            color=colour("kind", list(cases.values()), (BLUE, ORANGE)),
            # With one station the two coincide, and dashes let both show.
            strokeDash=alt.StrokeDash("kind:N", scale=dashes, title=None),
            tooltip=tips("return_period_years", "loss", kind="Case"),
        )
    )
    if not risk.value_at_risk:
        return curves
    levels = frame(risk.value_at_risk)
    levels = style.with_sampling_error(levels, "independent_loss", "independent_loss_error")
    return curves + style.upright_whiskers(levels, alt.X("return_period_years:Q"))


def _long(rows: pd.DataFrame, key: str, kinds: Mapping[str, str]) -> pd.DataFrame:
    return rows.rename(columns=kinds).melt(key, list(kinds.values()), "kind", "loss").dropna()


def chart(risk: FleetRisk) -> Chart:
    some = [f"The first {MOST_BARS} of {len(risk.lines):,} lines."] * (len(risk.lines) > MOST_BARS)
    return worst_lines(risk).properties(title=some)
