"""A substation's energy and peaks."""

import calendar

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import ranking
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.substations import SubstationEnergy

_WHOLE, _PART, _ESTIMATED = "Metered", "Months missing", "Partly estimated"


def by_year(years: pd.DataFrame) -> Chart:
    state = [
        _PART if months < 12 else _ESTIMATED if estimated else _WHOLE
        for months, estimated in zip(years.months, years.estimated_months, strict=True)
    ]
    colours = {_WHOLE: style.BLUE, _PART: style.ORANGE, _ESTIMATED: style.GREEN}
    shown = [name for name in colours if name in state]
    return bars(years.assign(state=state), "year", "energy_mwh", "Energy (MWh)").encode(
        color=colour("state", shown, [colours[name] for name in shown])
    )


def bars(rows: pd.DataFrame, period: str, value: str, text: str) -> Chart:
    return (
        alt.Chart(rows)
        .mark_bar(color=style.BLUE)
        .encode(
            x=alt.X(f"{period}:O", title=period.capitalize(), axis=style.YEARS, sort=None),
            y=alt.Y(f"{value}:Q", title=text),
            tooltip=tips(value, **{period: period.capitalize()}),
        )
    )


def by_month(energy: SubstationEnergy) -> Chart:
    rows = frame(energy.months, month=[calendar.month_abbr[row.month] for row in energy.months])
    return bars(rows, "month", "mean_energy_mwh", "Mean energy (MWh)")


def chart(energy: SubstationEnergy) -> Chart:
    if len({row.substation_id for row in energy.years}) == 1:
        return by_year(frame(energy.years))
    last = max(row.year for row in energy.years)
    rows = [row for row in energy.years if row.year == last]
    return ranking(rows, "substation_id", "energy_mwh", None, f"Energy metered in {last} (MWh)")
