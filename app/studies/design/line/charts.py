"""Cost against reliability."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.limits import captioned_rules, in_series
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.design import DesignLine


def chart(line: DesignLine) -> Chart:
    names = {
        "cost_per_year": "Both",
        "charge_per_year": "The tower's yearly charge",
        "loss_per_year": "Expected loss",
    }
    lines = (
        alt.Chart(in_series(frame(line.costs), "beta", names))
        .mark_line()
        .encode(
            x=alt.X("beta:Q", title="Reliability index, beta", scale=alt.Scale(zero=False)),
            y=alt.Y("figure:Q", title=f"Cost a year ({line.currency})"),
            color=colour("series", list(names.values()), (style.INK, style.BLUE, style.VERMILION)),
            tooltip=[*tips("beta"), alt.Tooltip("figure:Q", title="Cost a year", format=",.0f")],
        )
    )
    marked = {"Today": line.beta, "Target": line.target_beta, "Optimum": line.optimal_beta}
    rows = [
        {"caption": f"{name} {beta:.2f}", "beta": beta} for name, beta in marked.items() if beta
    ]
    return alt.layer(lines, *captioned_rules(pd.DataFrame(rows), "beta"))
