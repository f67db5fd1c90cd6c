"""Which units to run so that a grid withstands a storm's worst plausible line failures."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import timedelta
from typing import Any, Unpack

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.studies.grid.commit import Params
from gridward.app.studies.grid.commit import remarks as remarks
from gridward.app.studies.grid.commit.inputs import Forecast, forecast_of, initial_state, read_storm
from gridward.engine.arrays import Bools, Floats
from gridward.engine.grid.commitment import Commitment, OperatingRules, commit_units
from gridward.engine.grid.commitment.solve import Schedule
from gridward.engine.grid.solving import Watcher
from gridward.engine.means import Mean
from gridward.schema.results.grid_commit import (
    BusShortfall,
    GridCommit,
    Iteration,
    PlanHour,
    ScheduleCosts,
    UnitHour,
    UnitPlan,
    WorstFailure,
)

_DEFAULTS: dict[str, Any] = {
    "threshold_probability": 0.05,
    "gap": 1e-4,
    "time_limit_seconds": 300.0,
    "search": "auto",
    "trials": 500,
    "seed": 0,
}


def grid_commit(
    workspace: Folder,
    grid: str,
    *,
    probability: Mapping[str, float] | None = None,
    watcher: Watcher | None = None,
    **options: Unpack[Params],
) -> GridCommit:
    """The on/off schedule that costs least under its worst plausible sequence of line failures.

    `probability` gives branches' hourly chances of failing, as in `{"21": 0.01, "21@8-11": 0.2}`.
    Without it, the options must choose a storm. A run that reaches its time limit, or whose
    `watcher` returns True, gives its best schedule so far, with the gap.
    """
    chosen = workspace._options(Params, options)
    solve = {name: chosen.get(name, usual) for name, usual in _DEFAULTS.items()}
    rules = OperatingRules(
        **{rule.name: chosen[rule.name] for rule in fields(OperatingRules) if rule.name in chosen},
        is_reserve_firm="reserve_share" in chosen,  # a stand-in is no reason to refuse a grid
    )
    with reading_inputs(workspace) as inputs:
        data, storm = read_storm(inputs, grid, probability, chosen)
    forecast = forecast_of(data, storm, probability, chosen)
    threshold = solve["threshold_probability"]
    found = commit_units(
        data.network,
        forecast.demand_mw,
        forecast.probability,
        fails_with=forecast.fails_with,
        rules=rules,
        initial=initial_state(data.network.units, chosen),
        watcher=watcher,
        **solve,
    )
    robust, both = found.robust, {"robust": found.robust, "wind-blind": found.blind}
    result = GridCommit(
        verdict=remarks.verdict(forecast, found),
        warnings=[
            *remarks.solve_warnings(
                forecast, found, threshold=threshold, gap=solve["gap"], trials=solve["trials"]
            ),
            *remarks.reserve_warnings(forecast, found, rules),
            *remarks.grid_warnings(forecast, found),
            *forecast.warnings,
            *(storm.warnings if storm else []),
            *data.warnings,
        ],
        assumptions=[
            *remarks.assumptions(forecast, rules, chosen, threshold=threshold),
            *(storm.assumptions if storm else []),
            *data.assumptions,
        ],
        grid_id=data.grid_id,
        threat=storm.name if storm else "given probabilities",
        threshold_probability=threshold,
        horizon_hours=len(robust.on),
        status=found.status,
        total_cost=robust.total_cost,
        shed_mwh=robust.shed_mw.sum(),
        spill_mwh=robust.spill_mw.sum(),
        cost_lower_bound=found.lower_bound,
        cost_upper_bound=robust.cost_bound,
        gap=found.gap,
        search=found.search,
        **_comparison(found),
        schedules=[_costs(name, own) for name, own in both.items()],
        failures=[row for name, own in both.items() for row in _failures(forecast, name, own)],
        iterations=[
            Iteration(
                iteration=number,
                cost_lower_bound=each.lower_bound,
                cost_upper_bound=each.upper_bound,
                sequences=each.sequences,
                seconds=round(each.seconds, 2),
            )
            for number, each in enumerate(found.rounds, start=1)
        ],
        **_unit_tables(forecast, found),
        hours=_hours(forecast, found),
        buses=[
            BusShortfall(schedule=name, bus_id=bus_id, shed_mwh=shed, spill_mwh=spill)
            for name, own in both.items()
            for bus_id, shed, spill in zip(
                data.network.buses.ids, own.shed_mw.sum(0), own.spill_mw.sum(0), strict=True
            )
            if shed or spill
        ],
    )
    parameters = {"grid": grid, "probability": probability} | chosen
    return keep(
        workspace,
        result,
        inputs=inputs,
        parameters=parameters,
        seed=solve["seed"] if result.trials else None,
        cancelled_after_seconds=found.cancelled_after_seconds,
    )


def _estimate(name: str, unit: str, samples: Floats | None) -> dict[str, Any]:
    mean = None if samples is None else Mean.of(samples)
    return {f"{name}{unit}": mean and mean.value, f"{name}_error{unit}": mean and mean.error}


def _comparison(found: Commitment) -> dict[str, Any]:
    robust, blind = found.robust.trials, found.blind.trials
    saving = blind.cost - robust.cost if robust and blind else None
    avoided = blind.shed_mwh - robust.shed_mwh if robust and blind else None
    return {
        "trials": len(robust.cost) if robust else 0,
        **_estimate("mean_saving", "", saving),
        **_estimate("mean_shed_avoided", "_mwh", avoided),
    }


def _costs(name: str, schedule: Schedule) -> ScheduleCosts:
    trials = schedule.trials
    parts = ("calm", "total", "start", "stop", "generation", "shed", "spill")
    return ScheduleCosts(
        schedule=name,
        **{f"{part}_cost": getattr(schedule, f"{part}_cost") for part in parts},
        cost_upper_bound=schedule.cost_bound,
        shed_mwh=schedule.shed_mw.sum(),
        spill_mwh=schedule.spill_mw.sum(),
        **_estimate("mean_cost", "", trials.cost if trials else None),
        **_estimate("mean_shed", "_mwh", trials.shed_mwh if trials else None),
        **_estimate("mean_spill", "_mwh", trials.spill_mwh if trials else None),
        share_above_worst=remarks.share_above_worst(schedule),
    )


def _failures(forecast: Forecast, name: str, schedule: Schedule) -> list[WorstFailure]:
    lines, buses = forecast.grid.network.branches, forecast.grid.network.buses.ids
    return [
        WorstFailure(
            schedule=name,
            hour=hour,
            branch_id=lines.ids[branch],
            from_bus=buses[lines.from_bus[branch]],
            to_bus=buses[lines.to_bus[branch]],
            probability=forecast.probability[hour, forecast.fails_with[branch]],
        )
        for branch in np.argsort(schedule.failure_hour, kind="stable")
        if (hour := schedule.failure_hour[branch]) < len(schedule.on)
    ]


def _unit_tables(forecast: Forecast, found: Commitment) -> dict[str, Any]:
    network, robust, blind = forecast.grid.network, found.robust, found.blind
    used = np.flatnonzero(found.max_mw > 0)
    return {
        "units": [
            UnitPlan(
                unit_id=network.units.ids[unit],
                bus_id=network.buses.ids[network.units.bus[unit]],
                max_mw=found.max_mw[unit],
                runs=_runs(robust.on[:, unit]),
                blind_runs=_runs(blind.on[:, unit]),
                starts=robust.starts[:, unit].sum(),
                energy_mwh=round(robust.output_mw[:, unit].sum(), 6) + 0.0,
            )
            for unit in used
        ],
        "commitment": [
            UnitHour(
                unit_id=network.units.ids[unit],
                hour=hour,
                is_on=bool(robust.on[hour, unit]),
                is_on_if_blind=bool(blind.on[hour, unit]),
                output_mw=round(robust.output_mw[hour, unit], 6) + 0.0,
            )
            for unit in used
            for hour in range(len(robust.on))
        ],
    }


def _runs(on: Bools) -> str:
    """
    >>> _runs(np.array([True, False, True, True])), _runs(np.array([False]))
    ('0, 2 to 3', 'none')
    """
    edges = np.flatnonzero(np.diff(on, prepend=False, append=False)).reshape(-1, 2)
    spans = (f"{first}" + f" to {end - 1}" * int(end - first > 1) for first, end in edges)
    return ", ".join(spans) or "none"


def _hours(forecast: Forecast, found: Commitment) -> list[PlanHour]:
    storm, robust, blind = forecast.storm, found.robust, found.blind
    start = storm.start_time if storm else None
    return [
        PlanHour(
            hour=hour,
            start_time=start and start + timedelta(hours=hour),
            wind_ms=storm.wind_ms[hour].max().round(2) if storm else None,
            probability=forecast.probability[hour].max(initial=0),
            branches_at_risk=found.can_fail[hour].sum(),
            demand_mw=demand_mw,
            committed_mw=robust.on[hour] @ found.max_mw,
            blind_committed_mw=blind.on[hour] @ found.max_mw,
            shed_mw=robust.shed_mw[hour].sum(),
            spill_mw=robust.spill_mw[hour].sum(),
            blind_shed_mw=blind.shed_mw[hour].sum(),
        )
        for hour, demand_mw in enumerate(forecast.demand_mw)
    ]
