"""A briefing's map and the course of its storm. Both are drawn small, to share a page."""

import altair as alt
import numpy as np
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import blank
from gridward.app.charts.map import View, axes_of, ground, with_captions
from gridward.app.charts.scales import RAMP
from gridward.app.charts.style import BLUE, GREY, INK, VERMILION, Chart, frame, tips
from gridward.app.studies.fleet.briefing.wording import local
from gridward.schema.results.briefing import StormBriefing

MAP_WIDTH, MAP_HEIGHT = 520, 322
CHANCE_LIMITS = (0.01, 0.1, 0.5)
_BANDS = ("under 1%", "1 to 10%", "10 to 50%", "over 50%")
_BAND_COLOURS = ("#6B7785", *RAMP[2:])
_WINDS = ("#FFFFFF", "#DCECF7", "#7DB9E0")
_LEAST_TOP_MS = 25
_LONGEST_LABEL = 18
_NAMED = 6
_FELT_SHARE, _LEAD_HOURS = 0.3, 6
"""A cyclone's track begins days away. Its course is drawn from when the lines feel it."""


def chart(briefing: StormBriefing) -> Chart:
    return storm_map(briefing) if briefing.places else course(briefing)


def goes_by_trips(briefing: StormBriefing) -> bool:
    return briefing.trip_finding not in ("no history", "no wind effect")


def storm_map(briefing: StormBriefing) -> Chart:
    places = frame(briefing.places)
    cells, towers, tracks = (places[places.feature == each] for each in ("wind", "tower", "track"))
    north, east = (np.ptp(cells[n]) / (cells[n].nunique() - 1) for n in ("latitude", "longitude"))
    cells = cells[["latitude", "longitude", "peak_ms"]].assign(
        latitude=cells.latitude - north / 2,
        longitude=cells.longitude - east / 2,
        north=cells.latitude + 0.6 * north,  # or the gaps between them would show
        east=cells.longitude + 0.6 * east,
    )
    view = View(cells.latitude.min(), cells.north.max(), cells.longitude.min(), cells.east.max())
    axes, scale_bar = axes_of(view, has_degrees=False)
    cells = cells.dropna().astype(float)
    top_ms = max([_LEAST_TOP_MS, *cells.peak_ms])
    wind = alt.Fill(
        "peak_ms:Q",
        title="Peak wind (m/s)",
        scale=alt.Scale(domain=[0, top_ms], range=list(_WINDS), interpolate="rgb", nice=False),
        legend=alt.Legend(orient="bottom", gradientLength=110, gradientThickness=9, tickCount=3),
    )
    is_alone = briefing.members == 1
    layers = [
        alt.Chart(cells)
        .mark_rect(clip=True)
        .encode(**axes, x2="east:Q", y2="north:Q", fill=wind, tooltip=tips("peak_ms")),
        alt.Chart(tracks[["latitude", "longitude", "member"]].reset_index())
        .mark_line(clip=True, color=BLUE, size=2 if is_alone else 1, opacity=1 if is_alone else 0.3)
        .encode(**axes, detail="member:N", order="index:Q"),
        *_lines_on_map(briefing, towers, axes),
    ]
    drawn = [layer for layer in layers if len(layer.data)]
    drawn[1:1] = ground(view, axes, is_filled=False)
    return alt.layer(*drawn, *scale_bar).properties(width=MAP_WIDTH, height=MAP_HEIGHT)


def chances(briefing: StormBriefing) -> dict[str, float]:
    by_trips = goes_by_trips(briefing)
    return {
        line.line_id: max((line.trip_probability or 0) * by_trips, line.collapse_probability or 0)
        for line in briefing.lines
    }


def chance_title(briefing: StormBriefing) -> str:
    harm = "a trip or collapse" if goes_by_trips(briefing) else "losing a tower"
    return f"Line's chance of {harm}"


def _lines_on_map(briefing: StormBriefing, towers: pd.DataFrame, axes: Chart) -> list[Chart]:
    own = towers.line_id.map(chances(briefing))
    band = np.array(_BANDS)[np.digitize(own, CHANCE_LIMITS)]
    towers = towers[["latitude", "longitude", "line_id"]].assign(chance=own, band=band)
    colour = alt.Stroke(
        "band:N",
        title=chance_title(briefing),
        scale=alt.Scale(domain=list(_BANDS), range=list(_BAND_COLOURS)),
        legend=alt.Legend(orient="bottom", symbolSize=16, symbolStrokeWidth=6, titleLimit=0),
    )
    towers = towers.sort_values("chance", kind="stable")
    named = with_captions(towers[::-1], "line_id", _NAMED).query("caption != ''")
    names = alt.Chart(named.assign(caption=named.caption.str[:_LONGEST_LABEL]))
    words: Chart = {"align": "left", "dx": 7, "dy": 7, "color": INK, "clip": True}
    return [
        alt.Chart(towers)
        .mark_point(clip=True, size=3, strokeWidth=2.5, opacity=1)
        .encode(**axes, stroke=colour, tooltip=tips("chance", line_id="Line")),
        names.mark_text(**words, stroke="white", strokeWidth=3).encode(**axes, text="caption:N"),
        names.mark_text(**words).encode(**axes, text="caption:N"),
    ]


def course(briefing: StormBriefing) -> Chart:
    """The wind by hour, over the trips where the wind is known to bring them."""
    if not briefing.hours:
        return blank("The storm's course is not known.")
    hours = frame(briefing.hours).astype({"wind_ms": float})
    felt = hours.hour[hours.wind_ms >= _FELT_SHARE * hours.wind_ms.max()]
    hours = hours[hours.hour.between(felt.min() - _LEAD_HOURS, felt.max() + _LEAD_HOURS)].copy()
    along = alt.X("start:Q", title="Hours from the storm's start", scale=alt.Scale(nice=False))
    hours["start"], hours["end"] = hours.hour, hours.hour + 1
    if briefing.hours[0].time:
        # Local clock times, drawn as if they were UTC, so that no browser shifts them again.
        clock = [local(each, briefing.timezone) for each in hours.time]
        hours["start"] = [f"{each:%Y-%m-%dT%H:%M}Z" for each in clock]
        hours["end"] = (pd.to_datetime(hours.start) + pd.Timedelta(hours=1)).map(
            lambda each: f"{each:%Y-%m-%dT%H:%M}Z"
        )
        labels = "[utcFormat(datum.value, '%H:%M'), utcFormat(datum.value, '%a %-d')]"
        axis = alt.Axis(labelExpr=labels, tickCount=4, labelFlush=False)
        along = alt.X("start:T", title=None, scale=alt.Scale(type="utc"), axis=axis)
    hours = hours.drop(columns="time")

    def bars(name: str, title: str, colour: str, axis: alt.Axis) -> Chart:
        return (
            alt.Chart(hours.dropna(subset=name))
            .mark_rect(color=colour, stroke=colour, strokeWidth=0.4)
            .encode(
                x=along,
                x2=alt.X2(field="end"),
                y=alt.Y(f"{name}:Q", title=title, axis=axis),
                y2=alt.datum(0),
                tooltip=tips(name),
            )
        )

    if not goes_by_trips(briefing):
        return bars("wind_ms", "Highest wind on a line (m/s)", BLUE, alt.Axis(tickCount=5))
    return alt.layer(
        bars("wind_ms", "Highest wind (m/s)", style.PALE, alt.Axis(tickCount=5, titleColor=GREY)),
        bars(
            "expected_lines_tripping",
            "Lines that trip in the hour",
            VERMILION,
            alt.Axis(tickCount=5, grid=False, titleColor=VERMILION, format=style.FIGURES),
        ),
    ).resolve_scale(y="independent")
