"""Charts that suit any figure with an interval."""

from typing import Literal

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, tips

Interval = tuple[str, str]
"""The columns of its lower and upper ends."""

_WIDE_RANGE = 200  # largest over smallest, beyond which an even scale hides the small ones
_NAMES = alt.Axis(labelFlush=False, labelLimit=340)  # level with their rows, and seldom cut


def ranked(
    rows: pd.DataFrame, name: str, value: str, interval: Interval | None, text: str
) -> Chart:
    """A dot for each row in their order, with its interval. Without an interval, a bar."""
    across = alt.Y(f"{name}:N", sort=rows[name].tolist(), title=None, axis=_NAMES)
    figures = rows[[value, *(interval or ())]].astype(float)
    is_wide = bool(interval) and 0 < _WIDE_RANGE * figures.min().min() < figures.max().max()
    along = alt.X(
        f"{value}:Q",
        title=f"{text}, logarithmic" if is_wide else text,
        scale=alt.Scale(type="log") if is_wide else alt.Scale(zero=True),
        axis=alt.Axis(format=style.FIGURES, tickCount=5),
    )
    base = alt.Chart(rows).encode(y=across, x=along, tooltip=tips(*figures, **{name: "Of"}))
    if interval is None:
        return base.mark_bar(color=style.BLUE)
    dots = base.mark_circle(size=90, opacity=1, color=style.BLUE)
    return style.whiskers(rows, across, *interval) + dots


def banded(
    rows: pd.DataFrame, x: alt.X, y: alt.Y, interval: Interval, *, steps: bool = False
) -> Chart:
    """A line with its interval as a band."""
    base = alt.Chart(rows).encode(x=x)
    shape: Literal["step-after", "linear"] = "step-after" if steps else "linear"
    area = base.mark_area(opacity=style.BAND_OPACITY, color=style.BLUE, interpolate=shape).encode(
        y=f"{interval[0]}:Q", y2=f"{interval[1]}:Q"
    )
    names = [channel["shorthand"].removesuffix(":Q") for channel in (x, y)]
    line = base.mark_line(interpolate=shape, point=not steps, color=style.BLUE)
    return area + line.encode(y=y, tooltip=tips(*names, *interval))


def band(curve: Chart, low: str, high: str) -> Chart:
    area = curve.mark_area(opacity=style.BAND_OPACITY, color=style.BLUE)
    return area.encode(y=f"{low}:Q", y2=f"{high}:Q")
