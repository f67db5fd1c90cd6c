"""What does a storm do to a grid, and how soon is it mended?"""

from typing import Any

import pyarrow as pa
import streamlit as st

from gridward.app.charts.network import Values
from gridward.app.charts.style import PERCENT, height_for
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.grid.storm import STUDY, Params, charts
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.charts import show_chart, show_network
from gridward.app.ui.parts.grid_risk import chance
from gridward.app.ui.parts.study import figure, show_figures, show_study
from gridward.app.ui.parts.study_form import field, form, grid_field
from gridward.app.ui.parts.tables import show_rows, show_table
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_storm import GridStorm

_SCENARIO_TITLES = {
    "scenario": "Scenario",
    "branches_failed": "Branches lost",
    "shed_probability": "Chance of shed",
    "energy_not_served_mwh": "Not served (MWh)",
    "energy_change_mwh": "Change (MWh)",
    "energy_change_error_mwh": "Its error (MWh)",
    "restoration_hours": "Restoration (h)",
    "restoration_change_hours": "Change (h)",
    "restoration_change_error_hours": "Its error (h)",
}
_METRICS = {
    "fall_per_hour": "Φ, fall an hour",
    "depth": "Λ, depth",
    "wait_hours": "E, wait (h)",
    "recovery_per_hour": "Π, recovery an hour",
    "area": "Area",
    "exact_area": "Exact area",
    "minimum": "Minimum",
}
_BASES = {
    "Mean of the trials": ("mean", "error"),
    "Change from the base case": ("change", "change_error"),
    "Of the mean curve": ("of_mean_curve", None),
}


def show() -> None:
    peak = field("peak_ms", otherwise="50, if no storm is chosen")
    storm = field("storm", "Or an imported storm")
    keywords = form(Params, grid_field("gb29"), peak, storm, "crews", "compare", across=5)
    show_study(STUDY, keywords, _show, verb="Simulate")


def _show(result: GridStorm) -> None:
    _show_figures(result)
    if result.branches:
        _show_curves(result)
        _show_scenarios(result)
        _show_metrics(result)
        _show_branches(result)


def _show_figures(result: GridStorm) -> None:
    base = result.scenarios[0]
    show_figures(
        (
            "Branches expected to fail",
            figure(result.expected_branches_failed),
            f"Of {result.branches_exposed:,} in the wind",
        ),
        (
            "Chance of losing load",
            chance(result.shed_probability, samples=result.trials),
            f"In {result.trials:,} trials",
        ),
        (
            "Energy not served (EENS)",
            figure(result.energy_not_served_mwh, "MWh"),
            f"Standard error {significant(result.energy_not_served_error_mwh, 2)}; "
            f"one trial in 20 loses over {significant(base.energy_percentile_95_mwh)}",
        ),
        (
            "Until the last repair",
            figure(result.restoration_hours, "h"),
            f"From the storm's end; standard error {significant(base.restoration_error_hours, 2)}",
        ),
    )


def _show_curves(result: GridStorm) -> None:
    heading(
        "Resilience curves",
        f"Lines are means, and the band holds {percent(result.band)} of the trials. Grey "
        "columns mark the hours of storm.",
    )
    names = [row.scenario for row in result.scenarios]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = fields.tabs("Indicator", "indicator", list(charts.INDICATORS.values()))
        in_percent = fields.tabs("Scale", "scale", ["Percent", "Absolute"]) == "Percent"
        whole = fields.tabs("Span", "span", ["Until nearly back", "All hours"]) == "All hours"
        banded = fields.choice("Band of", "banded", names) if len(names) > 1 else names[0]
    indicator = next(name for name, text in charts.INDICATORS.items() if text == chosen)
    chart = charts.resilience_curves(
        result, indicator, banded=banded, in_percent=in_percent, whole=whole
    )
    show_chart(chart, height=400)


def _show_scenarios(result: GridStorm) -> None:
    if len(result.scenarios) == 1:
        st.caption("Switch on Compare to see what robustness, quicker repairs and crews change.")
        return
    heading(
        "Scenarios",
        "A whisker spans two standard errors either way. The changes are surer than the whiskers "
        "suggest, as all scenarios face the same draws.",
    )
    figures = (
        ("energy_not_served_mwh", "energy_not_served_error_mwh", "Energy not served (MWh)"),
        ("restoration_hours", "restoration_error_hours", "Until the last repair (h)"),
    )
    for place, names in zip(st.columns(2, gap="large"), figures, strict=True):
        with place:
            height = height_for(len(result.scenarios)) - 40
            show_chart(charts.scenario_bars(result, *names), height=height)
    show_rows(result, "scenarios", list(_SCENARIO_TITLES), titles=_SCENARIO_TITLES)


def _show_metrics(result: GridStorm) -> None:
    heading(
        "Resilience trapezoid",
        "In the indicator's unit, and areas in unit-hours, ± one standard error. A blank is "
        "undefined, as nothing fell, or censored.",
    )
    bases = [name for name in _BASES if len(result.scenarios) > 1 or _BASES[name][0] != "change"]
    value_name, error_name = _BASES[fields.tabs("Basis", "basis", bases)]
    order = list(charts.INDICATORS)
    rows: dict[tuple[str, int, str], dict[str, Any]] = {}
    for row in sorted(result.metrics, key=lambda row: order.index(row.indicator)):
        is_base = row.scenario == result.scenarios[0].scenario
        if row.metric not in _METRICS or (value_name == "change" and is_base):
            continue
        labels = {
            "indicator": charts.INDICATORS[row.indicator]
            + f" ({row.unit})" * (row.indicator != "circuits"),
            "case": row.scenario if len(result.scenarios) > 1 else None,
            "storm": row.storm_number if len(result.storms) > 1 else None,
        }
        cells = rows.setdefault(
            (row.indicator, row.storm_number, row.scenario), labels | dict.fromkeys(_METRICS)
        )
        error = getattr(row, error_name) if error_name else None
        cells[row.metric] = _with_error(getattr(row, value_name), error)
    show_table(
        pa.Table.from_pylist(list(rows.values())),
        titles=_METRICS | {"case": "Scenario"},
        height="content",
    )


def _with_error(value: float | None, error: float | None) -> str | None:
    """
    >>> _with_error(1234.5, 67.8), _with_error(3, 0), _with_error(None, None)
    ('1,234 ± 68', '3', None)
    """
    if value is None:
        return None
    return significant(value, 4) + (f" ± {significant(error, 2)}" if error else "")


def _show_branches(result: GridStorm) -> None:
    heading("Chance of failing", "Of each branch in the base case, in closed form.")
    chances = {row.branch_id: row.probability for row in result.branches}
    network = known.network(result.grid_id)
    show_network(network, branches=Values("Chance of failing", chances, PERCENT))
    titles = {"share": "In the trials", "out_hours": "Mean time out (h)"}
    show_rows(result, "branches", titles=titles)
