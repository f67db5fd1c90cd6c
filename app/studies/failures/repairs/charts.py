"""How long outages last."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import (
    banded,
    of_largest_group,
)
from gridward.app.charts.style import Chart
from gridward.schema.results.failures import RepairTimes, RestorationTimes


def still_out(curve: pd.DataFrame) -> Chart:
    hours = alt.X(
        "hours:Q",
        title="Hours since the outage began",
        scale=alt.Scale(type="log"),
        axis=alt.Axis(format=style.FIGURES, tickCount=5),
    )
    share = alt.Y("share_out:Q", title="Still out", axis=alt.Axis(format="%"))
    return banded(curve[curve.hours > 0], hours, share, ("share_low", "share_high"), steps=True)


def chart(times: RepairTimes | RestorationTimes) -> Chart:
    return of_largest_group(still_out, times.curve)
