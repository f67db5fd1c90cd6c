"""How to run a grid while a wildfire approaches one of its lines."""

from collections.abc import Mapping
from itertools import product
from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.inputs.grid.networks import read_grid
from gridward.app.studies.grid.wildfire import Params
from gridward.app.studies.grid.wildfire import remarks as remarks
from gridward.app.studies.grid.wildfire.inputs import FireDay, fire_day
from gridward.app.studies.grid.wildfire.tables import Solved
from gridward.app.studies.grid.wildfire.verdict import leading_case, verdict
from gridward.engine.grid.solving import SolveClock, Watcher
from gridward.engine.grid.wildfire import wildfire_dispatch
from gridward.engine.grid.wildfire.trials import Committed, Days, try_commitments
from gridward.schema.results.grid_wildfire import GridWildfire

_SHARE_OF_TIME_BEFORE_TRIALS = 0.7


def grid_wildfire(
    workspace: Folder,
    grid: str,
    *,
    watcher: Watcher | None = None,
    **options: Unpack[Params],
) -> GridWildfire:
    """Schedule units, stores and purchases for a day on which a fire approaches a line.

    Each `plan` is solved for each `branch`, over the same weather scenarios, and then tried on
    fresh random days, which give the expected shed and cost. A run that reaches its time limit, or
    whose `watcher` returns True, gives its best schedules so far, with the gap.
    """
    grid, chosen = str(grid), workspace._options(Params, options)
    clock = SolveClock(time_limit_seconds=chosen.get("time_limit_seconds", 300.0), watcher=watcher)
    with reading_inputs(workspace) as inputs:
        data = read_grid(inputs, grid)
    day = fire_day(data, chosen)
    solved = _solved(day, chosen, clock)
    cases = [each.case() for each in solved]
    lead = leading_case(cases)
    result = GridWildfire(
        verdict=verdict(solved, cases),
        warnings=[*remarks.warnings(day, solved, cases, chosen), *data.warnings],
        assumptions=[*remarks.assumptions(day, trials=solved[0].trials), *data.assumptions],
        grid_id=data.grid_id,
        threat=", ".join(f"branch {branch}" for branch in day.branches),
        status=next((case.status for case in cases if case.status != "solved"), "solved"),
        gap=max(case.gap for case in cases),
        branch_id=lead.branch_id,
        plan=lead.plan,
        shed_mwh=lead.shed_mwh,
        shed_error_mwh=lead.shed_error_mwh,
        net_cost=lead.net_cost,
        trials=solved[0].trials,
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


def _solved(day: FireDay, chosen: Mapping[str, Any], clock: SolveClock) -> list[Solved]:
    wanted = list(product(day.branches, day.plans))
    shared: dict[str, Any] = {"fire": day.fire, "conductor": day.conductor}
    shared["gap"] = chosen.get("gap", 1e-4)
    solving = clock.part(_SHARE_OF_TIME_BEFORE_TRIALS if day.trials else 1)
    schedules = [
        wildfire_dispatch(
            day.network,
            branch,
            day.forecast,
            day.scenarios,
            plan=plan,
            terms=day.terms,
            clock=solving.part(1 / (len(wanted) - done)),  # a hard case leaves time for the rest
            **shared,
        )
        for done, (branch, plan) in enumerate(wanted)
    ]
    widest, tried = max(schedules, key=lambda schedule: schedule.gap), None
    clock.report("The schedules are found", lower=widest.lower_bound, upper=widest.upper_bound)
    if day.trials:
        committed = [
            Committed(system=day.system(branch), plan=plan, commitment=schedule.commitment)
            for (branch, plan), schedule in zip(wanted, schedules, strict=True)
        ]
        tried = try_commitments(
            committed,
            day.forecast,
            scatter=day.scatter,
            trials=day.trials,
            seed=chosen.get("seed", 0),
            clock=clock,
            **shared,
        )
    fared = tried or [Days.of(schedule, schedule.commitment) for schedule in schedules]
    return [
        Solved(day=day, branch=branch, plan=plan, schedule=schedule, days=days)
        for (branch, plan), schedule, days in zip(wanted, schedules, fared, strict=True)
    ]
