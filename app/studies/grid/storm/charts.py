"""Charts of storms over a grid."""

from typing import Any

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, legend_columns
from gridward.schema.results.grid_storm import GridStorm

INDICATORS = {
    "circuits": "Branches in service",
    "capacity": "Capacity connected",
    "load": "Load served",
}
_LEVELS = ("mean", "low", "median", "high")
_COLOURS = (*style.COLOURS[:7], "#7A5195", style.GREY, "#8C510A")
_SETTLED_SHARE = 0.02
_HOURS_BEFORE = 6


def resilience_curves(
    result: GridStorm, indicator: str, *, banded: str, in_percent: bool, whole: bool
) -> Chart:
    """Every scenario's mean, and one scenario's band. Unless `whole`, the long tail is left out."""
    rows = style.frame(row for row in result.curves if row.indicator == indicator)
    last_hour = rows.hour.max() if whole else _settled_hour(result, rows)
    first_hour = 0 if whole else max(0, result.storms[0].start_hour - _HOURS_BEFORE)
    if in_percent:
        rows = rows.assign(**{level: rows[f"{level}_percent"] for level in _LEVELS})
    by_scenario = rows.groupby("scenario").hour
    out_of_view = (by_scenario.shift(1) >= last_hour) | (by_scenario.shift(-1) <= first_hour)
    rows = rows.loc[~out_of_view, ["scenario", "hour", *_LEVELS]]

    unit = " (%)" if in_percent else " (MW)" * (indicator != "circuits")
    hours = alt.Scale(domain=[int(first_hour), int(last_hour)], nice=False)
    across: dict[str, Any] = {"title": "Hour", "scale": hours, "axis": alt.Axis(format=",d")}
    up: dict[str, Any] = {
        "title": INDICATORS[indicator] + unit,
        "scale": alt.Scale(zero=False),
        "axis": alt.Axis(format=",.6~r"),
    }
    x, y = alt.X("hour:Q", **across), alt.Y("mean:Q", **up)
    colour = _scenario_colour(result).legend(
        columns=legend_columns(rows.scenario.unique(), 5), symbolType="stroke", symbolOpacity=1
    )
    storms = alt.Chart(style.frame(result.storms)).mark_rect(color=style.PALE, opacity=0.6)
    band = alt.Chart(rows[rows.scenario == banded]).mark_area(opacity=style.BAND_OPACITY, clip=True)
    lines = alt.Chart(rows).encode(x=x, y=y, color=colour)
    return alt.layer(
        storms.encode(x=alt.X("start_hour:Q", **across), x2="end_hour:Q"),
        band.encode(x=x, y=alt.Y("low:Q", **up), y2="high:Q", color=colour),
        lines.mark_line(clip=True, strokeWidth=1.3),
        lines.transform_filter(alt.datum.scenario == banded).mark_line(clip=True, strokeWidth=2.6),
        lines.mark_circle(clip=True, opacity=0, size=80).encode(
            tooltip=[
                *style.tips("hour", scenario="Scenario"),
                *(alt.Tooltip(f"{name}:Q", title=name.title(), format=",.6~r") for name in _LEVELS),
            ]
        ),
    )


def _settled_hour(result: GridStorm, rows: pd.DataFrame) -> int:
    """When every scenario's mean is nearly back."""
    loss = rows.groupby("scenario").mean_percent.transform("last") - rows.mean_percent
    deep = rows.hour[loss > _SETTLED_SHARE * loss.groupby(rows.scenario).transform("max")]
    end = result.storms[-1].end_hour
    return int(max(end + _HOURS_BEFORE, 1.1 * deep.max() if len(deep) else 0))


def scenario_bars(result: GridStorm, figure: str, error: str, title: str) -> Chart:
    """With whiskers of two standard errors."""
    rows = style.with_sampling_error(style.frame(result.scenarios), figure, error)
    across = alt.Y("scenario:N", sort=list(rows.scenario), title=None)
    bars = alt.Chart(rows).mark_bar(opacity=0.75)
    return bars.encode(
        x=alt.X(f"{figure}:Q", title=title, axis=alt.Axis(format=",~r", tickCount=5)),
        y=across,
        color=_scenario_colour(result).legend(None),
        tooltip=style.tips(figure, scenario="Scenario"),
    ) + style.whiskers(rows, across, "low", "high")


def _scenario_colour(result: GridStorm) -> alt.Color:
    names = [row.scenario for row in result.scenarios]
    return style.colour("scenario", names, _COLOURS)


def chart(result: GridStorm) -> Chart:
    first = result.scenarios[0].scenario
    return resilience_curves(result, "load", banded=first, in_percent=True, whole=False)
