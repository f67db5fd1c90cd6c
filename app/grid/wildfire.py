"""How to run a grid while a wildfire approaches one of its lines."""

from itertools import product
from typing import Unpack

from gridward.app.folder import Folder
from gridward.app.grid import wildfire_remarks as remarks
from gridward.app.grid.inputs import read_grid
from gridward.app.grid.wildfire_inputs import fire_day
from gridward.app.grid.wildfire_tables import Solved
from gridward.app.options.grid_wildfire import GridWildfireOptions
from gridward.app.studies import keep, reading_inputs
from gridward.engine.grid.solving import SolveClock, Watcher
from gridward.engine.grid.wildfire import wildfire_dispatch
from gridward.schema.results.grid_wildfire import GridWildfire


def grid_wildfire(
    workspace: Folder,
    grid: str,
    *,
    watcher: Watcher | None = None,
    **options: Unpack[GridWildfireOptions],
) -> GridWildfire:
    """Schedule units, stores and purchases for a day on which a fire approaches a line.

    Each `plan` is solved for each `branch`, over the same weather scenarios. A run that reaches
    its time limit, or whose `watcher` returns True, gives its best schedules so far, with the gap.
    """
    grid, chosen = str(grid), workspace._options(GridWildfireOptions, options)
    clock = SolveClock(time_limit_seconds=chosen.get("time_limit_seconds", 300.0), watcher=watcher)
    with reading_inputs(workspace) as inputs:
        data = read_grid(inputs, grid)
    day = fire_day(data, chosen)
    wanted, solved = list(product(day.branches, day.plans)), []
    for done, (branch, plan) in enumerate(wanted):
        schedule = wildfire_dispatch(
            day.network,
            branch,
            day.forecast,
            day.scenarios,
            plan=plan,
            fire=day.fire,
            conductor=day.conductor,
            terms=day.terms,
            gap=chosen.get("gap", 1e-4),
            clock=clock.part(1 / (len(wanted) - done)),
        )
        solved.append(Solved(day=day, branch=branch, plan=plan, schedule=schedule))
    cases = [each.case() for each in solved]
    result = GridWildfire(
        verdict=remarks.verdict(day, solved, cases),
        warnings=[*remarks.warnings(day, solved, cases, chosen), *data.warnings],
        assumptions=[*remarks.assumptions(day), *data.assumptions],
        grid_id=data.grid_id,
        threat=", ".join(f"branch {branch}" for branch in day.branches),
        status=next((case.status for case in cases if case.status != "solved"), "solved"),
        gap=max(case.gap for case in cases),
        shed_mwh=cases[0].shed_mwh,
        net_cost=cases[0].net_cost,
        scenario_count=len(day.scenarios),
        step_hours=day.forecast.step_hours,
        max_temperature_c=day.conductor.max_temperature_c,
        cases=cases,
        units=[row for each in solved for row in each.units()],
        scenarios=[row for each in solved for row in each.scenarios()],
        steps=[row for each in solved for row in each.steps()],
        dispatch=[row for each in solved for row in each.dispatch()],
        buses=[row for each in solved for row in each.buses()],
        sheds=[row for each in solved for row in each.sheds()],
    )
    return keep(
        workspace,
        result,
        inputs=inputs,
        parameters={"grid": grid} | chosen,
        seed=None if day.drawn_trips is None else chosen.get("seed", 0),
        cancelled_after_seconds=clock.cancelled_after_seconds,
    )
