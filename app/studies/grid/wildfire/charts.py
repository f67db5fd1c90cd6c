"""Charts of a day of wildfire."""

from typing import Any

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.limits import reference
from gridward.app.charts.style import Chart
from gridward.schema.results.grid_wildfire import FireCase, GridWildfire

PLANS = {
    "planned": "Planned",
    "unaware": "Unaware",
    "least-shed": "Least shed",
    "no-fire": "No fire",
}
_CASE = ["branch_id", "plan"]
_DASHES = ([1, 0], [6, 3], [2, 2], [8, 3, 2, 3])


def case_name(result: GridWildfire, case: FireCase) -> str:
    is_one_branch = len({each.branch_id for each in result.cases}) == 1
    return PLANS[case.plan] + f", branch {case.branch_id}" * (not is_one_branch)


class FireCharts:
    """One scenario, or the mean with a band over all of them."""

    def __init__(self, result: GridWildfire, scenario: int | None) -> None:
        self._result, self._scenario = result, scenario
        self._names = [case_name(result, case) for case in result.cases]
        cases = style.frame(result.cases, case=self._names)[[*_CASE, "case"]]
        weights = style.frame(result.scenarios)[[*_CASE, "scenario", "probability"]]
        self._weights = weights.merge(cases)
        self._steps = style.frame(result.steps).merge(self._weights)
        self._span = [self._steps.hour.min(), self._steps.hour.max() + result.step_hours]

    def distance(self) -> Chart:
        steps = self._steps.dropna(subset="distance_m")
        rows = self._summary(steps[steps.case == steps.case.iloc[0]], "distance_m")
        return self._curves(rows, "Distance (m)", colour=style.VERMILION)

    def temperature(self) -> Chart:
        rows = self._summary(self._steps, "conductor_temperature_c", at_end=True)
        limit = alt.Chart(pd.DataFrame({"value": [self._result.max_temperature_c]}))
        return self._curves(rows, "Temperature (°C)") + reference(limit, "value", "Limit")

    def served(self) -> Chart:
        rows = self._summary(self._steps, "served_percent")
        return self._held(rows, "Load served (%)", zero=False)

    def exchange(self) -> Chart:
        return self._held(self._summary(self._steps, "bought_mw"), "Bought (MW)")

    def charge(self, store: str) -> Chart:
        own = (row for row in self._result.dispatch if row.unit_id == store)
        rows = self._summary(style.frame(own).merge(self._weights), "charge_percent", at_end=True)
        return self._curves(rows, "State of charge (%)", domain=[0, 100])

    def _summary(self, rows: pd.DataFrame, name: str, *, at_end: bool = False) -> pd.DataFrame:
        if self._scenario is not None:
            rows = rows[rows.scenario == self._scenario].assign(probability=1.0)
        rows = rows.assign(
            weighted=rows[name] * rows.probability,
            hour=rows.hour + at_end * self._result.step_hours,
        )
        summary = rows.groupby(["case", "hour"], as_index=False, sort=False).agg(
            value=("weighted", "sum"), low=(name, "min"), high=(name, "max")
        )
        return summary.assign(value=summary.value.clip(summary.low, summary.high))

    def _held(self, rows: pd.DataFrame, title: str, **scale: Any) -> Chart:
        """A power holds for its whole step, the last one too."""
        ends = rows[rows.hour == rows.hour.max()].assign(hour=self._span[1])
        return self._curves(pd.concat([rows, ends]), title, interpolate="step-after", **scale)

    def _curves(
        self,
        rows: pd.DataFrame,
        title: str,
        *,
        colour: str | None = None,
        interpolate: Any = "linear",
        **scale: Any,
    ) -> Chart:
        hours = alt.X("hour:Q", title="Hour", scale=alt.Scale(domain=self._span, nice=False))
        axis = alt.Axis(format=style.FIGURES)
        values = alt.Y("value:Q", title=title, scale=alt.Scale(**scale), axis=axis)
        base = alt.Chart(rows).encode(x=hours)
        tips = [*style.tips("hour"), alt.Tooltip("value:Q", title=title, format=".4~r")]
        if colour:
            stroke: dict[str, Any] = {"stroke": alt.value(colour)}
            fill: Any = alt.value(colour)
        else:
            # Cases often coincide, and dashes let the lower one show.
            colours = alt.Scale(domain=self._names, range=list(style.COLOURS))
            dashes = alt.Scale(domain=self._names, range=list(_DASHES))
            stroke = {
                "stroke": alt.Stroke("case:N", scale=colours, title=None),
                "strokeDash": alt.StrokeDash("case:N", scale=dashes, title=None),
            }
            fill = alt.Fill("case:N", scale=colours, legend=None)
            tips = [*style.tips(case="Case"), *tips]
        lines = base.mark_line(interpolate=interpolate).encode(y=values, **stroke)
        band = base.mark_area(opacity=style.BAND_OPACITY, interpolate=interpolate).encode(
            y=alt.Y("low:Q", title=title), y2="high:Q", fill=fill
        )
        points = base.mark_circle(size=90, opacity=0).encode(y=values, tooltip=tips)
        return alt.layer(lines, band, points).resolve_legend(fill="independent")


def shed_by_bus(result: GridWildfire, case: FireCase) -> dict[str, float]:
    """The scenarios' mean MWh, at the buses that shed."""
    key = case.branch_id, case.plan
    weight = {r.scenario: r.probability for r in result.scenarios if (r.branch_id, r.plan) == key}
    shed_mwh: dict[str, float] = {}
    for row in result.buses:
        if (row.branch_id, row.plan) == key and row.shed_mwh:
            shed_mwh[row.bus_id] = shed_mwh.get(row.bus_id, 0) + weight[row.scenario] * row.shed_mwh
    return shed_mwh


def chart(result: GridWildfire) -> Chart:
    return FireCharts(result, scenario=None).served()
