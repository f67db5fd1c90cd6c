"""How long outages last."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import banded
from gridward.app.charts.style import Chart


def still_out(curve: pd.DataFrame) -> Chart:
    hours = alt.X(
        "hours:Q",
        title="Hours since the outage began",
        scale=alt.Scale(type="log"),
        axis=alt.Axis(format=style.FIGURES, tickCount=5),
    )
    share = alt.Y("share_out:Q", title="Still out", axis=alt.Axis(format="%"))
    return banded(curve[curve.hours > 0], hours, share, ("share_low", "share_high"), steps=True)
