"""The shares of time and of failures in each kind of weather."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, tips
from gridward.app.export.names import spoken
from gridward.engine.evidence.weather_classes import UNKNOWN, WEATHERS
from gridward.schema.results.indices import WeatherRate, WeatherRates


def shares(of_class: Sequence[WeatherRate]) -> Chart:
    rows = [
        {"of": text, "weather": row.weather, "rank": rank, "share": share}
        for rank, row in enumerate(of_class)
        for text, share in (("Time", row.time_share), ("Failures", row.failure_share))
        if share is not None
    ]
    text = f"Share in known weather: {spoken(of_class[0].asset_class)}"
    colours = (style.BLUE, style.ORANGE, style.VERMILION)
    return (
        alt.Chart(pd.DataFrame(rows), height=style.height_for(3))
        .mark_bar()
        .encode(
            y=alt.Y("of:N", title=None, sort=["Time", "Failures"]),
            x=alt.X(
                "share:Q", title=text, axis=alt.Axis(format="%"), scale=alt.Scale(domain=[0, 1])
            ),
            color=style.colour("weather", WEATHERS[:UNKNOWN], colours),
            order="rank:Q",
            tooltip=tips("share", weather="Weather"),
        )
    )


def chart(result: WeatherRates) -> Chart:
    return shares(result.rates[:UNKNOWN])
