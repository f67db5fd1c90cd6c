"""How should a grid be run while a fire nears a line?"""

from typing import Any

import pyarrow as pa
import streamlit as st

from gridward.app.core.solves import ENDINGS
from gridward.app.export.numbers import percent
from gridward.app.studies.grid.wildfire import STUDY, Params, charts
from gridward.app.studies.grid.wildfire.verdict import energy
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.study import show_figures, show_study
from gridward.app.ui.parts.study_form import Field, Keywords, form, grid_field
from gridward.app.ui.parts.tables import as_text, show_rows, show_table
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_wildfire import GridWildfire

_COMPARED = {
    "shed_mwh": "Expected shed (MWh)",
    "shed_error_mwh": "… its standard error",
    "min_shed_mwh": "… on the mildest day",
    "max_shed_mwh": "… on the worst day",
    "scenario_shed_mwh": "… over the scenarios planned for",
    "area_percent_hours": "Area of lost service (% × h)",
    "net_cost": "Expected net cost",
    "net_cost_error": "… its standard error",
    "shed_cost": "… of lost load",
    "generation_cost": "… of generation",
    "switching_cost": "… of starts and stops",
    "purchase_cost": "… of purchases, less sales",
    "revenue": "… less the revenue from customers",
    "ac_min_voltage_pu": "AC check: lowest voltage (pu)",
    "ac_max_voltage_pu": "AC check: highest voltage (pu)",
    "ac_max_temperature_c": "AC check: hottest closed line (°C)",
    "ac_losses_mwh": "AC check: losses (MWh)",
    "ac_uncovered_mwh": "… that no running unit can make up",
}
_OF_TRIALS = ("shed_error_mwh", "scenario_shed_mwh", "net_cost_error")
_MOST_FIGURES, _MOST_STORES = 3, 6
_HEIGHT = 270


def show() -> None:
    branch = Field("branch", "Exposed branch", _overhead, otherwise="The first at the supply")
    plan = Field("plan", "Plans", lambda _: list(charts.PLANS), otherwise="planned, unaware")
    keywords = form(
        Params, grid_field("ieee33"), branch, "distance_m", "wind_speed_ms", folded=[plan]
    )
    show_study(STUDY, keywords, _show_figures, _show_day, _show_cases, verb="Find the schedule")


def _overhead(given: Keywords) -> list[str]:
    branches = known.network(given["grid"]).branches
    return [n for n, kind in zip(branches.ids, branches.kind, strict=True) if kind == "overhead"]


def _show_figures(result: GridWildfire) -> None:
    leading = [case for case in result.cases if case.branch_id == result.branch_id]
    show_figures(
        *(
            (
                f"{charts.case_name(result, case)}: shed",
                energy(case.shed_mwh, case.shed_error_mwh).replace("nothing", "0 MWh"),
                f"Net cost {case.net_cost:,.0f}",
            )
            for case in leading[:_MOST_FIGURES]
        ),
        ("Gap", percent(result.gap, 2), ENDINGS[result.status]),
    )


def _chosen_scenario(result: GridWildfire) -> int | None:
    if result.scenario_count == 1:
        return 1
    rows = result.scenarios[: result.scenario_count]
    names = {f"Scenario {r.scenario} ({percent(r.probability, 2)})": r.scenario for r in rows}
    with grid(1)[0]:
        chosen = st.selectbox(
            "Scenarios in the charts",
            ["The mean, and the range of all", *names],
            help="Lines are the mean, and bands span the scenarios.",
        )
    return names.get(chosen or "")


def _show_day(result: GridWildfire) -> None:
    day = charts.FireCharts(result, _chosen_scenario(result))
    stores = dict.fromkeys(row.unit_id for row in result.dispatch if row.charge_percent is not None)
    panels = [
        (
            "Conductor temperature",
            "Above the limit the line is open, and the fire alone heats it.",
            day.temperature(),
        ),
        ("Load served", "As a share of the demand.", day.served()),
        ("Power from upstream", "Negative when it is sold.", day.exchange()),
        *(
            (f"State of charge: {store}", "At the end of each step.", day.charge(store))
            for store in list(stores)[:_MOST_STORES]
        ),
    ]
    if any(case.plan != "no-fire" for case in result.cases):
        panels.insert(0, ("Fire distance", "From the front to the line.", day.distance()))
    places = grid(len(panels), 2, alignment="top")
    for place, (title, note, chart) in zip(places, panels, strict=False):
        with place:
            heading(title, note)
            show_chart(chart, height=_HEIGHT)
    if len(stores) > _MOST_STORES:
        st.caption(f"These are {_MOST_STORES} of {len(stores):,} stores. The download has all.")


def _side_by_side(result: GridWildfire, first: str, names: list[str], cells: list[Any]) -> None:
    titles = {f"case_{n}": charts.case_name(result, case) for n, case in enumerate(result.cases)}
    table = pa.table({"row": names} | dict(zip(titles, cells, strict=True)))
    show_table(table, titles=titles | {"row": first}, height="content" if len(names) < 25 else 400)


def _show_cases(result: GridWildfire) -> None:
    cases = result.cases
    basis = f"Expected over {result.trials:,} fresh random days. " * bool(result.trials)
    note = f"{basis}Costs are in the grid's currency. A negative one is a gain."
    heading("Cases side by side", note)
    left_out: tuple[str, ...] = () if result.trials else _OF_TRIALS
    if result.scenario_count == 1:
        left_out += ("min_shed_mwh", "max_shed_mwh")
    compared = {name: title for name, title in _COMPARED.items() if name not in left_out}
    cells = [
        [*(as_text(name, getattr(case, name)) for name in compared), percent(case.gap, 2)]
        for case in cases
    ]
    _side_by_side(result, "Figure", [*compared.values(), "Gap"], cells)
    if count := len(result.units) // len(cases):
        heading("Commitment", "The hours in which each unit runs.")
        hours = [row.hours_on for row in result.units]
        cells = [hours[first : first + count] for first in range(0, len(hours), count)]
        _side_by_side(result, "Unit", [row.unit_id for row in result.units[:count]], cells)
    if result.scenario_count > 1:
        heading("Scenarios", "A line with no trip hour lasts the day.")
        titles = {"area_percent_hours": "Area (% × h)", "forced_trip_hour": "Latest possible trip"}
        show_rows(result, "scenarios", titles=titles)
    sheds = [charts.shed_by_bus(result, case) for case in cases]
    buses = list({row.bus_id: None for row in result.buses if any(row.bus_id in s for s in sheds)})
    buses.sort(key=lambda bus: -max(shed.get(bus, 0.0) for shed in sheds))
    if buses:
        heading(
            "Where load is shed", "MWh, as the mean over the scenarios planned for, largest first."
        )
        shed_mwh = [[round(shed.get(bus, 0.0), 4) for bus in buses] for shed in sheds]
        _side_by_side(result, "Bus", buses, shed_mwh)
