"""A grid's risk index through a storm, its back-test, and the threshold for splitting."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from gridward.app.ui.charts import style
from gridward.app.ui.charts.style import Chart, colour, frame, tips
from gridward.schema.results.grid_island import GridIsland
from gridward.schema.results.grid_sri import GridSri

_SHED = "Expected shed (MWh)"
_HOUR = alt.X("hour:O", title="Hour of the storm", axis=style.YEARS)
_INDEX_TITLE = "Index (MWh)"


def index_by_hour(result: GridSri) -> Chart:
    hours = frame(result.hours)
    series = {
        "Index, from the grid as it is now": ("sri_mwh", "sri_error_mwh"),
        "With the earlier hours' damage": ("accumulated_mwh", "accumulated_error_mwh"),
    }
    return _hourly_bars(hours, series, (style.BLUE, style.ORANGE))


def split_by_hour(result: GridIsland) -> Chart:
    series = {
        "Whole": ("sri_mwh", "sri_error_mwh"),
        "Split": ("islanded_sri_mwh", "islanded_sri_error_mwh"),
    }
    bars = _hourly_bars(frame(result.hours), series, (style.BLUE, style.GREEN))
    return bars if result.threshold_mwh is None else bars + _threshold(result.threshold_mwh, "y")


def _hourly_bars(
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


def back_test(result: GridSri) -> Chart:
    """Each forecast against what followed, about the line on which they would be equal."""
    rows = frame(result.back_test_hours)
    ends = [0, max(rows.sri_mwh.max(), 1e-9)]
    equal = alt.Chart(pd.DataFrame({"sri_mwh": ends, "shed_mwh": ends})).mark_line(
        color=style.GREY, strokeDash=[4, 4]
    )
    place = {
        "x": alt.X("sri_mwh:Q", title=_INDEX_TITLE),
        "y": alt.Y("shed_mwh:Q", title="Shed that followed (MWh)"),
    }
    return equal.encode(**place) + _points(rows, "shed_mwh").encode(**place)


def savings(result: GridIsland) -> Chart:
    rows = frame(result.calibration_hours)
    rows["saved_mwh"] = rows.shed_mwh - rows.islanded_shed_mwh
    points = _points(rows, "saved_mwh").encode(
        x=alt.X("sri_mwh:Q", title=_INDEX_TITLE),
        y=alt.Y("saved_mwh:Q", title="Saved by the split (MWh)"),
    )
    return _with_calibrated(points, result)


def threshold_gains(result: GridIsland) -> Chart:
    steps = alt.Chart(frame(result.thresholds)).mark_line(
        color=style.BLUE, interpolate="step-after"
    )
    curve = steps.encode(
        x=alt.X("threshold_mwh:Q", title="Threshold (MWh)"),
        y=alt.Y("gain_mwh:Q", title="Saved in a storm (MWh)"),
        tooltip=tips("threshold_mwh", "gain_mwh"),
    )
    return _with_calibrated(curve, result)


def _points(rows: pd.DataFrame, outcome: str) -> Chart:
    dots = alt.Chart(rows).mark_circle(color=style.BLUE, opacity=0.55, size=50)
    return dots.encode(tooltip=tips("sri_mwh", outcome, trial="Storm", hour="Hour"))


def _with_calibrated(chart: Chart, result: GridIsland) -> Chart:
    best = result.calibration.threshold_mwh if result.calibration else None
    return chart if best is None else chart + _threshold(best, "x")


def _threshold(threshold_mwh: float, axis: str) -> Chart:
    rule = alt.Chart(pd.DataFrame({"threshold_mwh": [threshold_mwh]}))
    place: Chart = {axis: "threshold_mwh:Q", "tooltip": tips("threshold_mwh")}
    return rule.mark_rule(color=style.VERMILION, strokeDash=[6, 4], strokeWidth=2).encode(**place)
