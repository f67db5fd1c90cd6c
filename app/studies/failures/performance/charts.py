"""One element's year, beside the mean of the years before."""

import calendar
from collections.abc import Sequence
from typing import Any

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import RATE_ENDS, Words, blank
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.performance import ALL_DAYS, ALL_VOLTAGES, Performance

MOST_CAUSES = 12
_RATE = "Sustained outages an element-year"
_BEFORE = "Mean of the years before"
_PARTS = {f"{part.lower()}_unavailability": part for part in ("Forced", "Planned", "Other")}


def chart(found: Performance, element: str | None = None, days: str = ALL_DAYS) -> Chart:
    rows = _of(found, found.classes, element, days, totals_only=False)
    return _across(found, rows, "voltage_class", "rate_per_year", _RATE)


def by_cause(
    found: Performance, element: str | None = None, days: str = ALL_DAYS, words: Words = list
) -> Chart:
    rows = _of(found, found.causes, element, days).head(MOST_CAUSES)
    if rows.empty:
        return blank("There was no forced outage.")
    rows = rows.assign(cause=words(rows.cause.fillna("(not given)")))
    return _across(found, rows, "cause", "failures", "Sustained outages")


def by_month(found: Performance, element: str | None = None, days: str = ALL_DAYS) -> Chart:
    rows, names = _of(found, found.months, element, days), list(calendar.month_abbr[1:])
    rows = rows.assign(month=[names[month - 1] for month in rows.month])
    x = alt.X("month:N", scale=alt.Scale(domain=names), title=None, axis=style.YEARS)
    long, series = _beside_before(found, rows, "month", "failures")
    bars = alt.Chart(long).mark_bar()
    return bars.encode(
        x=x,
        y=alt.Y("failures:Q", title="Sustained outages"),
        xOffset=alt.XOffset("period:N", sort=series),
        color=colour("period", series, (style.BLUE, style.GREY)),
        tooltip=tips("failures", month="Month", period="Of"),
    )


def by_year(found: Performance, element: str | None = None, days: str = ALL_DAYS) -> Chart:
    rows = _of(found, found.years, element, days)
    rows = rows[["year", "rate_per_year", *RATE_ENDS, "covered_share"]]
    every_year = alt.Scale(domain=list(range(int(rows.year.min()), found.year + 1)))
    x = alt.X("year:O", scale=every_year, title=None, axis=style.YEARS)
    base = alt.Chart(rows).encode(x=x, tooltip=tips(*rows.columns[1:], year="Year"))
    y = alt.Y("rate_per_year:Q", title=_RATE, axis=alt.Axis(format=style.FIGURES))
    whiskers = base.mark_rule(color=style.INK).encode(y="rate_low:Q", y2="rate_high:Q")
    return base.mark_circle(size=90, opacity=1, color=style.BLUE).encode(y=y) + whiskers


def unavailability(found: Performance, element: str | None = None, days: str = ALL_DAYS) -> Chart:
    rows = _of(found, found.classes, element, days, totals_only=False)
    long = rows.melt("voltage_class", list(_PARTS), "part", "share")
    long = long.assign(part=long.part.map(_PARTS), share=long.share.astype(float))
    axis = alt.Axis(format=style.PERCENT, tickCount=5)
    return (
        alt.Chart(long)
        .mark_bar()
        .encode(
            y=alt.Y("voltage_class:N", sort=rows.voltage_class.tolist(), title=None),
            x=alt.X("share:Q", title="Share of the time unavailable", axis=axis),
            color=colour("part", list(_PARTS.values()), (style.VERMILION, style.BLUE, style.GREY)),
            tooltip=tips("share", voltage_class="Class", part="Part"),
        )
        .properties(height=style.height_for(len(rows)))
    )


def _of(
    found: Performance,
    rows: Sequence[Any],
    element: str | None,
    days: str,
    *,
    totals_only: bool = True,
) -> pd.DataFrame:
    own = [r for r in rows if (r.element, r.days) == (element or found.main_element, days)]
    return frame(row for row in own if row.voltage_class == ALL_VOLTAGES or not totals_only)


def _beside_before(
    found: Performance, rows: pd.DataFrame, name: str, value: str
) -> tuple[pd.DataFrame, list[str]]:
    periods = {value: str(found.year), f"before_{value}": _BEFORE}
    long = rows.rename(columns=periods).melt(name, list(periods.values()), "period", value).dropna()
    return long.astype({value: float}), long.period.unique().tolist()


def _across(found: Performance, rows: pd.DataFrame, name: str, value: str, text: str) -> Chart:
    long, series = _beside_before(found, rows, name, value)
    return (
        alt.Chart(long)
        .mark_bar()
        .encode(
            y=alt.Y(f"{name}:N", sort=rows[name].tolist(), title=None),
            yOffset=alt.YOffset("period:N", sort=series),
            x=alt.X(f"{value}:Q", title=text, axis=alt.Axis(format=style.FIGURES, tickCount=5)),
            color=colour("period", series, (style.BLUE, style.GREY)),
            tooltip=tips(value, **{name: "Of"}, period="In"),
        )
        .properties(height=style.height_for(len(rows)))
    )
