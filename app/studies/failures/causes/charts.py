"""What the failures are put down to."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import of_largest_group
from gridward.app.charts.style import Chart, colour, tips
from gridward.schema.results.failures import FailureCauses

MOST_CAUSES = 15


def cause_shares(causes: pd.DataFrame) -> Chart:
    causes = causes.head(MOST_CAUSES).fillna({"cause": "(not given)"})
    measures = {
        "share_of_failures": "Of the failures",
        "share_of_hours": "Of the failures' hours",
        "share_of_downtime": "Of the downtime in the window",
    }
    shares = causes.melt("cause", list(measures), "measure", "share")
    return (
        alt.Chart(shares.assign(measure=shares.measure.map(measures)))
        .mark_bar()
        .encode(
            y=alt.Y("cause:N", sort=causes.cause.tolist(), title=None),
            yOffset=alt.YOffset("measure:N", sort=list(measures.values())),
            x=alt.X("share:Q", title="Share", axis=alt.Axis(format=style.PERCENT, tickCount=6)),
            color=colour("measure", list(measures.values())),
            tooltip=tips("share", cause="Cause", measure="Share"),
        )
        .properties(height=130 + 42 * len(causes))
    )


def chart(found: FailureCauses) -> Chart:
    return of_largest_group(cause_shares, found.causes, "failures")
