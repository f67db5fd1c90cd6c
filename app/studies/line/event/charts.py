"""What one wind does to a line."""

import altair as alt

from gridward.app.charts import style
from gridward.app.charts.style import Chart, frame, tips
from gridward.app.charts.towers import by_towers_lost, tower_frame, towers_along
from gridward.schema.results.line import LineEvent


def loss_chances(event: LineEvent) -> Chart:
    losses = frame(loss for loss in event.losses if loss.towers_lost)
    likely = losses[losses.probability >= 1e-4 * losses.probability.max()]
    return by_towers_lost(likely).encode(
        y=alt.Y("probability:Q", title="Chance", axis=alt.Axis(format=style.PERCENT)),
        y2=alt.datum(0),
        color=alt.value(style.GREY),
        tooltip=tips("towers_lost", "probability"),
    )


def chart(event: LineEvent) -> Chart:
    return towers_along(tower_frame(event.towers), "probability", "Chance of falling")
