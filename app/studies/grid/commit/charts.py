"""Charts of a unit commitment."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.limits import in_series
from gridward.app.charts.style import Chart
from gridward.schema.results.grid_commit import GridCommit

MOST_UNITS = 60
SCHEDULES = {"robust": "Robust", "wind-blind": "Wind-blind"}
_STATES = {
    (True, True): "On in both",
    (True, False): "On only in the robust schedule",
    (False, True): "On only in the wind-blind one",
}
_SCHEDULE_COLOURS = (style.BLUE, style.GREY)
_AXIS_WIDTH = 170


def _hours(result: GridCommit, field: str = "hour") -> alt.X:
    scale = alt.Scale(domain=[0, result.horizon_hours], nice=False)
    ticks = min(result.horizon_hours, 24)
    axis = alt.Axis(format="d", tickCount=ticks, tickMinStep=1, grid=False)
    return alt.X(f"{field}:Q", title="Hour", scale=scale, axis=axis)


def _rows(names: list[str]) -> alt.Y:
    """Of one width, so that the hours of charts above one another line up."""
    axis = alt.Axis(
        minExtent=_AXIS_WIDTH,
        maxExtent=_AXIS_WIDTH,
        labelLimit=_AXIS_WIDTH - 10,
        labelOverlap=False,
    )
    return alt.Y("row:N", title=None, scale=alt.Scale(domain=names, paddingInner=0.15), axis=axis)


def shown_units(result: GridCommit) -> dict[str, str]:
    """Labels by id. Of many units: those on which the schedules differ, then the largest."""
    ranked = sorted(result.units, key=lambda unit: (unit.runs == unit.blind_runs, -unit.max_mw))
    chosen = {unit.unit_id for unit in ranked[:MOST_UNITS]}
    return {
        unit.unit_id: f"Unit {unit.unit_id}, bus {unit.bus_id}, {unit.max_mw:,.4g} MW"
        for unit in result.units
        if unit.unit_id in chosen
    }


def commitment(result: GridCommit) -> Chart:
    labels = shown_units(result)
    cells = pd.DataFrame(
        {
            "row": labels[cell.unit_id],
            "hour": cell.hour,
            "end": cell.hour + 1,
            "state": _STATES[cell.is_on, cell.is_on_if_blind],
            "output_mw": cell.output_mw,
        }
        for cell in result.commitment
        if cell.unit_id in labels and (cell.is_on or cell.is_on_if_blind)
    )
    colours = ("#B5D9F0", style.BLUE, style.ORANGE)
    bars = (
        alt.Chart(cells)
        .mark_bar(stroke="white", strokeWidth=0.6)
        .encode(
            x=_hours(result),
            x2="end:Q",
            y=_rows(list(labels.values())),
            color=style.colour("state", list(_STATES.values()), colours),
            tooltip=style.tips("output_mw", row="Unit", hour="Hour", state="State"),
        )
    )
    hours = sorted({row.hour for row in result.failures if row.schedule == "robust"})
    rules = alt.Chart(pd.DataFrame({"hour": hours}, dtype=int))
    return bars + rules.mark_rule(color=style.VERMILION, strokeWidth=1.5).encode(x=_hours(result))


def failures(result: GridCommit) -> Chart:
    rows = style.frame(row for row in result.failures if row.schedule == "robust")
    rows["row"] = "Branch " + rows.branch_id + ", " + rows.from_bus + "–" + rows.to_bus
    chance = alt.Tooltip("probability:Q", title="Chance in that hour", format=style.PERCENT)
    return (
        alt.Chart(rows.assign(end=result.horizon_hours))
        .mark_bar(color=style.VERMILION)
        .encode(
            x=_hours(result),
            x2="end:Q",
            y=_rows(list(rows.row)),
            tooltip=[*style.tips(row="Branch", hour="Out from hour"), chance],
        )
    )


def balance(result: GridCommit) -> Chart:
    """Capacity, demand and shed, each held through its hour."""
    series = {
        "committed_mw": "On, robust",
        "blind_committed_mw": "On, wind-blind",
        "demand_mw": "Demand",
        "shed_mw": "Shed, robust",
        "blind_shed_mw": "Shed, wind-blind",
    }
    closing = result.hours[-1].model_copy(update={"hour": result.horizon_hours})
    rows = in_series(style.frame([*result.hours, closing]), "hour", series, "power_mw")
    colours = (*_SCHEDULE_COLOURS, style.INK, style.GREEN, style.VERMILION)
    axis = alt.Axis(format=style.FIGURES)
    blind = [title for name, title in series.items() if name.startswith("blind")]
    is_blind = alt.FieldOneOfPredicate(field="series", oneOf=blind)
    return (
        alt.Chart(rows)
        .mark_line(interpolate="step-after")
        .encode(
            x=_hours(result),
            y=alt.Y("power_mw:Q", title="Power (MW)", axis=axis),
            color=style.colour("series", list(series.values()), colours),
            # The schedules often coincide, and dashes let the lower line show.
            strokeDash=alt.when(is_blind).then(alt.value([6, 4])).otherwise(alt.value([1, 0])),
            tooltip=style.tips("power_mw", series="Series", hour="Hour"),
        )
    )


def bounds(result: GridCommit) -> Chart:
    series = {"cost_upper_bound": "Upper bound", "cost_lower_bound": "Lower bound"}
    rows = style.frame(result.iterations).rename(columns=series)
    rows = rows.melt(["iteration", "seconds"], list(series.values()), "bound", "cost")
    is_wide = 0 < 10 * rows.cost.min() < rows.cost.max()
    scale = alt.Scale(type="log" if is_wide else "linear", zero=False, nice=not is_wide, padding=12)
    axis = alt.Axis(labelExpr=style.SHORT_NUMBER, tickCount=6)
    if is_wide:
        ticks = [step * 10**power for power in range(13) for step in (1, 2, 5)]
        axis = alt.Axis(labelExpr=style.SHORT_NUMBER, values=ticks)
    exact = alt.Tooltip("cost:Q", title="Cost", format=",.0f")
    return (
        alt.Chart(rows)
        .mark_line(point=True)
        .encode(
            x=alt.X("iteration:O", title="Iteration", axis=style.YEARS),
            y=alt.Y(
                "cost:Q",
                title="Cost (the grid's currency)" + ", log scale" * int(is_wide),
                scale=scale,
                axis=axis,
            ),
            color=style.colour("bound", list(series.values()), (style.VERMILION, style.BLUE)),
            tooltip=[*style.tips("seconds", bound="Bound", iteration="Iteration"), exact],
        )
    )


def means(result: GridCommit, value: str, error: str, title: str) -> Chart:
    """A mean over the random storms for each schedule, with its 95% interval."""
    rows = style.frame(result.schedules)
    rows["schedule"] = rows.schedule.map(SCHEDULES)
    rows["mean_low"] = (rows[value] - 1.96 * rows[error]).clip(lower=min(rows[value].min(), 0))
    rows["mean_high"] = rows[value] + 1.96 * rows[error]
    across = alt.Y("schedule:N", title=None)
    axis = alt.Axis(labelExpr=style.SHORT_NUMBER, tickCount=5)
    bars = (
        alt.Chart(rows)
        .mark_bar(size=22)
        .encode(
            x=alt.X(f"{value}:Q", title=title, axis=axis),
            y=across,
            color=style.colour("schedule", list(SCHEDULES.values()), _SCHEDULE_COLOURS).legend(
                None
            ),
            tooltip=style.tips(value, schedule="Schedule"),
        )
    )
    return bars + style.whiskers(rows, across, "mean_low", "mean_high")


chart = balance
