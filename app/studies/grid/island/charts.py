"""What a split saves, and the threshold for it."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.storm_hours import INDEX_TITLE, hourly_bars, storm_hours
from gridward.app.charts.style import Chart, frame, tips
from gridward.schema.results.grid_island import GridIsland


def split_by_hour(result: GridIsland) -> Chart:
    series = {
        "Whole": ("sri_mwh", "sri_error_mwh"),
        "Split": ("islanded_sri_mwh", "islanded_sri_error_mwh"),
    }
    bars = hourly_bars(frame(result.hours), series, (style.BLUE, style.GREEN))
    return bars if result.threshold_mwh is None else bars + _threshold(result.threshold_mwh, "y")


def savings(result: GridIsland) -> Chart:
    rows = frame(result.calibration_hours)
    rows["saved_mwh"] = rows.shed_mwh - rows.islanded_shed_mwh
    points = storm_hours(rows, "saved_mwh").encode(
        x=alt.X("sri_mwh:Q", title=INDEX_TITLE),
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


def _with_calibrated(chart: Chart, result: GridIsland) -> Chart:
    best = result.calibration.threshold_mwh if result.calibration else None
    return chart if best is None else chart + _threshold(best, "x")


def _threshold(threshold_mwh: float, axis: str) -> Chart:
    rule = alt.Chart(pd.DataFrame({"threshold_mwh": [threshold_mwh]}))
    place: Chart = {axis: "threshold_mwh:Q", "tooltip": tips("threshold_mwh")}
    return rule.mark_rule(color=style.VERMILION, strokeDash=[6, 4], strokeWidth=2).encode(**place)


chart = split_by_hour
