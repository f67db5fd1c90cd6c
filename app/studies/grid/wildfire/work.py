"""How to run a grid while a wildfire approaches one of its lines."""

from itertools import product
from typing import Any

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.studies.grid.wildfire import Params, remarks
from gridward.app.studies.grid.wildfire.inputs import FireDay, fire_day
from gridward.app.studies.grid.wildfire.tables import Solved
from gridward.app.studies.grid.wildfire.verdict import leading_case, verdict
from gridward.engine.grid.solving import SolveClock
from gridward.engine.grid.wildfire import wildfire_dispatch
from gridward.engine.grid.wildfire.trials import Committed, Days, try_commitments
from gridward.schema.results.grid_wildfire import GridWildfire

_SHARE_OF_TIME_BEFORE_TRIALS = 0.7


def read(inputs: Inputs, params: Params) -> GridData:
    return read_grid(inputs, params.grid)


def compute(data: GridData, params: Params, run: Run) -> GridWildfire:
    clock = SolveClock(time_limit_seconds=params.time_limit_seconds, watcher=run.watcher)
    day = fire_day(data, params)
    solved = _solved(day, params, clock)
    run.seed = None if day.drawn_trips is None else params.seed
    run.cancelled_after_seconds = clock.cancelled_after_seconds
    cases = [each.case() for each in solved]
    lead = leading_case(cases)
    return GridWildfire(
        verdict=verdict(solved, cases),
        warnings=[*remarks.warnings(day, solved, cases, params), *data.warnings],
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


def _solved(day: FireDay, params: Params, clock: SolveClock) -> list[Solved]:
    wanted = list(product(day.branches, day.plans))
    shared: dict[str, Any] = {"fire": day.fire, "conductor": day.conductor, "gap": params.gap}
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
        shared |= {"scatter": day.scatter, "trials": day.trials, "seed": params.seed}
        tried = try_commitments(committed, day.forecast, clock=clock, **shared)
    fared = tried or [Days.of(schedule, schedule.commitment) for schedule in schedules]
    return [
        Solved(day=day, branch=branch, plan=plan, schedule=schedule, days=days)
        for (branch, plan), schedule, days in zip(wanted, schedules, fared, strict=True)
    ]
