"""A grid's risk index through the hours of a storm."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, colour, tips

_SHED = "Expected shed (MWh)"
_HOUR = alt.X("hour:O", title="Hour of the storm", axis=style.YEARS)
INDEX_TITLE = "Index (MWh)"


def hourly_bars(
    hours: pd.DataFrame, series: dict[str, tuple[str, str]], colours: Sequence[str]
) -> Chart:
    """Side by side, each with two standard errors either way."""
    parts = []
    for name, (value, error) in series.items():
        shed, reach = hours[value].astype(float), 2 * hours[error].astype(float)
        own = {"shed_mwh": shed, "low": (shed - reach).clip(0), "high": (shed + reach)[reach > 0]}
        parts.append(hours[["hour", "wind_ms", "vulnerable_branches"]].assign(series=name, **own))
    rows = pd.concat(parts)
    shared = {
        "x": _HOUR,
        "xOffset": alt.XOffset("series:N", sort=list(series)),
        "tooltip": tips(
            "shed_mwh", "wind_ms", hour="Hour", vulnerable_branches="Vulnerable branches"
        ),
    }
    bars = alt.Chart(rows).mark_bar()
    along = alt.Y("shed_mwh:Q", title=_SHED, axis=alt.Axis(format=style.FIGURES))
    layers = [bars.encode(y=along, color=colour("series", list(series), colours), **shared)]
    if len(sampled := rows.dropna(subset="high")):
        whiskers = alt.Chart(sampled).mark_rule(color=style.INK)
        layers.append(whiskers.encode(y="low:Q", y2="high:Q", **shared))
    return alt.layer(*layers)


def storm_hours(rows: pd.DataFrame, outcome: str) -> Chart:
    dots = alt.Chart(rows).mark_circle(color=style.BLUE, opacity=0.55, size=50)
    return dots.encode(tooltip=tips("sri_mwh", outcome, trial="Storm", hour="Hour"))
