"""The hazard at a station."""

import math

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import band
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.hazard import HazardFit

_ROSE_RADIUS = 125
_PERIOD_TICKS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)


def return_levels(fit: HazardFit) -> Chart:
    observed = [year for year in fit.annual_maxima if year.return_period_years]
    curve_name, seen = (
        "Stated distribution" if fit.method == "given" else "Fitted distribution",
        "Observed yearly maximum",
    )
    legend = colour("series", [curve_name, seen] if observed else [curve_name])
    longest = max(level.return_period_years for level in fit.return_levels)
    period = alt.X(
        "return_period_years:Q",
        title="Return period (years)",
        scale=alt.Scale(type="log", nice=False, padding=10),
        axis=alt.Axis(values=[tick for tick in _PERIOD_TICKS if tick <= max(longest, 100)]),
    )
    wind = "Wind as measured (m/s)" if fit.as_measured else "10-minute mean at 10 m (m/s)"
    speed = alt.Y("speed_ms:Q", title=wind, scale=alt.Scale(zero=False))
    levels = alt.Chart(frame(fit.return_levels, series=curve_name)).encode(x=period)
    curve = levels.mark_line(point=True).encode(
        y=speed, color=legend, tooltip=tips("return_period_years", "speed_ms")
    )
    if fit.method == "given":
        return curve
    points = (
        alt.Chart(frame(observed, series=seen))
        .mark_circle(size=45, opacity=0.9)
        .encode(x=period, y=speed, color=legend, tooltip=tips("speed_ms", year="Year"))
    )
    return band(levels, "low_ms", "high_ms") + curve + points


def annual_maxima(fit: HazardFit) -> Chart:
    used, left_out = "Used", "Left out: too few readings"
    years = frame(fit.annual_maxima, use=lambda rows: rows.used.map({True: used, False: left_out}))
    every_year = list(range(years.year.min(), years.year.max() + 1))  # so that a gap shows
    return (
        alt.Chart(years)
        .mark_bar()
        .encode(
            x=alt.X(
                "year:O",
                title="Year",
                scale=alt.Scale(domain=every_year),
                axis=style.YEARS,
            ),
            y=alt.Y("speed_ms:Q", title="Highest wind (m/s)"),
            color=colour("use", [used, left_out], [style.BLUE, style.ORANGE]),
            tooltip=tips("speed_ms", "coverage", year="Year", use="In the fit"),
        )
    )


def wind_rose(fit: HazardFit) -> Chart:
    cells = frame(fit.wind_rose).sort_values(["direction_deg", "speed_from_ms"])
    starts = sorted(set(cells.speed_from_ms))
    ends = [f"to {end:g}" for end in starts[1:]] + ["and over"]
    classes = {start: f"{start:g} {end}" for start, end in zip(starts, ends, strict=True)}
    half_width = 0.92 * math.pi / cells.direction_deg.nunique()
    angle = cells.direction_deg.map(math.radians)
    reach = cells.groupby("direction_deg").share.cumsum()
    step = next(step for step in (0.02, 0.05, 0.1, 0.25, 1) if reach.max() <= 4 * step)
    rings = pd.DataFrame({"share": [step * (n + 1) for n in range(math.ceil(reach.max() / step))]})
    pixels = _ROSE_RADIUS / rings.share.max()
    cells = cells.assign(
        speeds=cells.speed_from_ms.map(classes),
        start=angle - half_width,
        end=angle + half_width,
        outer=reach * pixels,
        inner=(reach - cells.share) * pixels,
    )
    rings = rings.assign(outer=rings.share * pixels)
    radius = alt.Radius("outer:Q", scale=None, stack=None)
    petals = (
        alt.Chart(cells)
        .mark_arc()
        .encode(
            theta=alt.Theta("start:Q", scale=None, stack=None),
            theta2="end:Q",
            radius=radius,
            radius2="inner:Q",
            color=alt.Color(
                "speeds:O",
                title="Wind (m/s)",
                scale=alt.Scale(domain=list(classes.values()), range=style.ramp(len(classes))),
                legend=alt.Legend(columns=style.legend_columns(classes.values())),
            ),
            tooltip=[
                *tips("direction_deg", speeds="Wind (m/s)"),
                alt.Tooltip("share:Q", title="Share of the time", format=".2%"),
            ],
        )
    )
    circles = alt.Chart(rings).mark_arc(fill=None, stroke=style.PALE).encode(radius=radius)
    quietest = (
        cells.groupby("end", as_index=False).agg({"share": "sum"}).nsmallest(1, "share").end.item()
    )
    shares = (
        alt.Chart(rings)
        .mark_text(theta=quietest, fontSize=11, color=style.INK)
        .encode(radius=radius, text=alt.Text("share:Q", format=".0%"))
    )
    compass = (
        alt.Chart(
            pd.DataFrame({"point": list("NESW"), "angle": [n * math.pi / 2 for n in range(4)]})
        )
        .mark_text(radius=_ROSE_RADIUS + 13, fontWeight="bold", fontSize=13, color=style.INK)
        .encode(theta=alt.Theta("angle:Q", scale=None, stack=None), text="point:N")
    )
    return circles + petals + shares + compass


chart = return_levels
