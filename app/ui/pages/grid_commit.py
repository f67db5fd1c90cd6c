"""Which units should run through a storm?"""

import pyarrow as pa
import streamlit as st

from gridward.app.core.solves import ENDINGS
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.grid.commit import STUDY, Params, charts
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.grid_risk import CONTINGENCY_FIELDS, ask_for_contingencies
from gridward.app.ui.parts.study import figure, show_figures, show_study
from gridward.app.ui.parts.study_form import form
from gridward.app.ui.parts.tables import as_text, show_rows, show_table
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_commit import GridCommit

_COMPARED = {
    "calm_cost": "Cost if nothing fails",
    "total_cost": "Cost in the worst case found",
    "start_cost": "… of starts",
    "stop_cost": "… of stops",
    "generation_cost": "… of generation",
    "shed_cost": "… of lost load",
    "spill_cost": "… of spilled output",
    "cost_upper_bound": "Proven limit of that cost",
    "shed_mwh": "Shed in the worst case (MWh)",
    "spill_mwh": "Spilled in the worst case (MWh)",
    "mean_cost": "Mean cost in random storms",
    "mean_cost_error": "… its standard error",
    "mean_shed_mwh": "Mean shed in them (MWh)",
    "mean_shed_error_mwh": "… its standard error",
}
_COST = "Cost (the grid's currency)"
_ROW_PIXELS = 17


def show() -> None:
    keywords = form(Params, "grid", *CONTINGENCY_FIELDS, "exposed_branches", across=3)
    slow = "With more than a dozen branches at risk, expect the whole time limit."
    ask_for_contingencies(keywords, slow)
    parts = (_show_figures, _show_schedule, _show_comparison, _show_units)
    show_study(STUDY, keywords, *parts, verb="Find the schedule")


def _show_units(result: GridCommit) -> None:
    heading("Units", "The hours in which each is on, from the first to the last.")
    show_rows(result, "units", titles={"runs": "Robust", "blind_runs": "Wind-blind"})


def _show_figures(result: GridCommit) -> None:
    robust, blind = result.schedules
    error = significant(result.mean_saving_error or 0, 2)
    show_figures(
        (
            "Cost in the worst case" + " found" * (result.status != "solved"),
            significant(result.total_cost, 4),
            f"Wind-blind: {significant(blind.total_cost, 4)}",
        ),
        (
            "Price of caution",
            significant(round(robust.calm_cost - blind.calm_cost, 2)),
            "The extra cost if nothing fails",
        ),
        ("Mean saving", figure(result.mean_saving), f"Standard error {error}"),
        ("Gap", percent(result.gap, 2), ENDINGS[result.status]),
    )
    st.caption("Costs are in the currency of the grid's units.")


def _show_schedule(result: GridCommit) -> None:
    units = len(charts.shown_units(result))
    failures = sum(row.schedule == "robust" for row in result.failures)
    note = "Red lines mark the hours in which branches fail in the worst case." * bool(failures)
    if units < len(result.units):
        note += f" These are {units} of {len(result.units):,} units: the changed and the largest."
    heading("Commitment", note or "No plausible failure that raises the cost was found.")
    show_chart(charts.commitment(result), height=90 + _ROW_PIXELS * units)
    if failures:
        heading("Worst-case failures", "The hours in which each branch is out.")
        show_chart(charts.failures(result), height=70 + _ROW_PIXELS * failures)
    left, right = st.columns([3, 2])
    with left:
        heading("Capacity and shed", "Each schedule sheds in its own worst case.")
        show_chart(charts.balance(result))
    with right:
        heading("Bounds by iteration", "The least worst-case cost lies between them.")
        show_chart(charts.bounds(result))


def _show_comparison(result: GridCommit) -> None:
    note = f"Means over the same {result.trials:,} random storms, with 95% intervals."
    heading("Against the wind-blind schedule", note if result.trials else "No storm was tried.")
    if result.trials:
        left, right = st.columns(2)
        with left:
            show_chart(charts.means(result, "mean_cost", "mean_cost_error", _COST), height=130)
        with right:
            shed = charts.means(result, "mean_shed_mwh", "mean_shed_error_mwh", "Shed (MWh)")
            show_chart(shed, height=130)
    names = [name for name in _COMPARED if getattr(result.schedules[0], name) is not None]
    columns = {"figure": [_COMPARED[name] for name in names]} | {
        row.schedule: [as_text(name, getattr(row, name)) for name in names]
        for row in result.schedules
    }
    show_table(pa.table(columns), titles=charts.SCHEDULES, height="content")
