"""Outage rates by wind speed."""

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.estimates import (
    band,
)
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.evidence import WindOutages

_LOWEST_SHARE = 0.1  # of the lowest rate seen, at which the logarithmic axis is cut


def outage_rates(result: WindOutages, line_id: str) -> Chart:
    """Each band at its mean speed. A band without outages has only its upper bound."""
    seen, bound, fitted = "Wind band", "Upper bound: no outage seen", "Fitted curve"
    bands = frame(band for band in result.bands if band.line_id == line_id)
    bands["shown"] = bands.rate_per_1000_hours.where(bands.outages > 0, bands.rate_high)
    bands["kind"] = [seen if outages else bound for outages in bands.outages]
    key = {seen: style.INK, bound: style.ORANGE, fitted: style.BLUE}
    if bands.outages.all():
        del key[bound]
    if not (points := [point for point in result.points if point.line_id == line_id]):
        del key[fitted]
    floor = _LOWEST_SHARE * bands.shown.min()
    speed = alt.X("wind_speed_ms:Q", title="Wind (m/s)")
    rate = alt.Y(
        "shown:Q",
        title="Outages per 1,000 hours (logarithmic)",
        scale=alt.Scale(type="log", domainMin=floor, clamp=True),
        axis=alt.Axis(format=",.4~r", tickCount=5),
    )
    base = alt.Chart(bands.assign(low=bands.rate_low.clip(lower=floor))).encode(
        x=speed,
        tooltip=tips("from_ms", "exposure_hours", "outages", "rate_per_1000_hours", "rate_high"),
    )
    layers = [
        base.mark_rule(color=style.GREY).encode(y="low:Q", y2="rate_high:Q"),
        base.mark_circle(size=90, opacity=1).encode(
            y=rate, color=colour("kind", list(key), list(key.values()))
        ),
    ]
    if points:
        rows, rates = frame(points, kind=fitted), ["rate_per_1000_hours", "rate_low", "rate_high"]
        rows[rates] = rows[rates].clip(lower=floor)
        curve = alt.Chart(rows).encode(x=speed)
        line = curve.mark_line().encode(y="rate_per_1000_hours:Q", color="kind:N")
        layers = [band(curve, "rate_low", "rate_high"), line, *layers]
    return alt.layer(*layers)


def chart(result: WindOutages) -> Chart:
    first = next(line.line_id for line in result.lines if not line.problem)
    return outage_rates(result, first).properties(title=f"Line {first}")
