"""The course of a storm's wind at one place."""

import altair as alt

from gridward.app.charts.style import BAND_OPACITY, BLUE, Chart, frame, tips
from gridward.schema.results.storms import StormWindAt

_NEGLIGIBLE_SHARE = 0.25
_MOST_WITH_DOTS = 100


def chart(wind: StormWindAt) -> Chart:
    """Without the days before and after in which a cyclone is far away."""
    rows = frame(wind.course)
    felt = rows.index[rows.highest_ms >= _NEGLIGIBLE_SHARE * rows.highest_ms.max()]
    rows = rows.loc[felt[0] : felt[-1]]
    along = alt.X("hour:Q", title="Hours from the storm's start")
    if rows.time.notna().all():
        rows = rows.assign(time=rows.time.dt.strftime("%Y-%m-%dT%H:%M:%SZ"))
        axis = alt.Axis(format="%d %b %H:%M", tickCount=8)
        along = alt.X("time:T", title="UTC", scale=alt.Scale(type="utc"), axis=axis)
    base = alt.Chart(rows).encode(x=along, tooltip=tips("speed_ms", "lowest_ms", "highest_ms"))
    text = "10-minute mean at 10 m (m/s)"
    band = base.mark_area(color=BLUE, opacity=BAND_OPACITY)
    line = base.mark_line(color=BLUE, point=len(rows) <= _MOST_WITH_DOTS)
    return alt.layer(
        band.encode(y=alt.Y("lowest_ms:Q", title=text), y2="highest_ms:Q"),
        line.encode(y=alt.Y("speed_ms:Q", title=text)),
    )
