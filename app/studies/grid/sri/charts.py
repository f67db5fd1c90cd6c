"""A grid's risk index through a storm, and its back-test."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.storm_hours import INDEX_TITLE, hourly_bars, storm_hours
from gridward.app.charts.style import Chart, frame
from gridward.schema.results.grid_sri import GridSri


def index_by_hour(result: GridSri) -> Chart:
    hours = frame(result.hours)
    series = {
        "Index, from the grid as it is now": ("sri_mwh", "sri_error_mwh"),
        "With the earlier hours' damage": ("accumulated_mwh", "accumulated_error_mwh"),
    }
    return hourly_bars(hours, series, (style.BLUE, style.ORANGE))


def back_test(result: GridSri) -> Chart:
    """Each forecast against what followed, about the line on which they would be equal."""
    rows = frame(result.back_test_hours)
    ends = [0, max(rows.sri_mwh.max(), 1e-9)]
    equal = alt.Chart(pd.DataFrame({"sri_mwh": ends, "shed_mwh": ends})).mark_line(
        color=style.GREY, strokeDash=[4, 4]
    )
    place = {
        "x": alt.X("sri_mwh:Q", title=INDEX_TITLE),
        "y": alt.Y("shed_mwh:Q", title="Shed that followed (MWh)"),
    }
    return equal.encode(**place) + storm_hours(rows, "shed_mwh").encode(**place)


chart = index_by_hour
