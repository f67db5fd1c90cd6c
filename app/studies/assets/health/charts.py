"""Health against criticality, the years ahead, and what the log says of the scores."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.condition import band_colour
from gridward.app.charts.estimates import Words, blank, ends_of, ranking
from gridward.app.charts.style import Chart, frame, tips
from gridward.app.export.numbers import money
from gridward.schema.results.health import BANDS, Health


def chart(health: Health) -> Chart:
    return matrix(health)


def matrix(health: Health, *, is_ahead: bool = False) -> Chart:
    """Both dates share one scale of colour."""
    cells, end = frame(health.matrix), "_ahead" * is_ahead
    highest = max(cells.risk_per_year.max(), cells.risk_per_year_ahead.max()) or 1
    rows = cells[["band", "criticality"]].assign(
        assets=cells[f"assets{end}"], risk_per_year=cells[f"risk_per_year{end}"]
    )
    rows["caption"] = [
        f"{count:,}|{money(risk, health.currency)}" if count else ""
        for count, risk in zip(rows.assets, rows.risk_per_year, strict=True)
    ]
    base = alt.Chart(rows).encode(
        x=alt.X("band:N", sort=list(BANDS), title="Health, from best to worst", axis=style.YEARS),
        y=alt.Y("criticality:N", sort="descending", title="Criticality"),
        tooltip=tips("assets", "risk_per_year", band="Band", criticality="Criticality"),
    )
    shades = alt.Scale(domain=[0, highest], range=["#F4F7FA", style.ORANGE], interpolate="rgb")
    tiles = base.mark_rect(stroke="white", strokeWidth=2).encode(
        color=alt.Color("risk_per_year:Q", scale=shades, legend=None)
    )
    words = base.mark_text(color=style.INK, lineBreak="|", dy=-6).encode(text="caption:N")
    return (tiles + words).properties(height=260)


def riskiest(health: Health) -> Chart:
    text = f"Risk a year ({health.currency})"
    return ranking(health.assets[:15], "asset_id", "risk_per_year", None, text, keep_order=True)


def ahead(health: Health, figure: str, text: str) -> Chart:
    """A figure of `years`, stacked by band."""
    return (
        alt.Chart(frame(health.years))
        .mark_bar()
        .encode(
            x=alt.X(
                "years_ahead:O", title=f"Years after {health.as_of:%Y-%m-%d}", axis=style.YEARS
            ),
            y=alt.Y(f"{figure}:Q", title=text, axis=alt.Axis(labelExpr=style.SHORT_NUMBER)),
            color=band_colour(),
            order=alt.Order("band:N", sort="descending"),
            tooltip=tips(
                "years_ahead", "assets", "failures_per_year", "risk_per_year", band="Band"
            ),
        )
    )


def evidence(health: Health) -> Chart:
    if not any(row.ratio is not None for row in health.bands):
        return blank("The log has no failures of scored assets.")
    text = "Failures over those of the class's average"
    average = alt.Chart(pd.DataFrame({"ratio": [1]})).mark_rule(color=style.GREY, strokeDash=[4, 3])
    dots = ranking(health.bands, "band", "ratio", ends_of("ratio"), text, keep_order=True)
    return dots + average.encode(x="ratio:Q")


def scales(health: Health, words: Words = list) -> Chart:
    text = "Logged failures over the tables'"
    return ranking(health.classes, "asset_class", "scale", ends_of("scale"), text, words=words)
