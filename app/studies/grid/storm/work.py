"""The use case: from the store through the simulation to a stored result."""

from collections.abc import Callable, Mapping
from typing import Any, Unpack

import numpy as np

from gridward.app.core.cluster import connected
from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.inputs.grid.linked import MeasuredLinks, measure_links
from gridward.app.inputs.grid.networks import read_grid
from gridward.app.inputs.grid.supply import ids_as_text, supplied
from gridward.app.studies.grid.storm import Params, report, wording
from gridward.app.studies.grid.storm.conditions import load_factors_of, repairs_of
from gridward.app.studies.grid.storm.scenarios import (
    BASE_CASE,
    calm_hours,
    read_storms,
    scenarios_of,
)
from gridward.engine.checks import require_fraction, require_whole
from gridward.engine.grid.storm import StormStudy, Timeline, simulate_storms
from gridward.engine.workers import Workers
from gridward.schema.results.grid_storm import GridStorm, StormWindow

_DEFAULT_PEAK_MS = 50.0


def grid_storm(
    workspace: Folder,
    grid: str,
    *,
    scheduler: str | None = None,
    progress: Callable[[float], None] | None = None,
    **options: Unpack[Params],
) -> GridStorm:
    """What storms do to a grid, and how soon its crews restore it.

    Give `peak_ms` for a storm of a built-in shape, `storm` for an imported one, or `start` and
    `end` to replay the stored weather. With none of them, the peak is 50 m/s.
    """
    chosen = workspace._options(Params, ids_as_text(options))
    band, listed = chosen.get("band", 0.9), chosen.get("trials_listed", 50)
    require_fraction("The band", band)
    require_whole("The number of trials to list", listed, least=0)
    default = {} if chosen.storm_choices else {"peak_ms": _DEFAULT_PEAK_MS}
    with reading_inputs(workspace) as inputs:
        data = read_grid(inputs, str(grid))
        choice = read_storms(inputs, data, default | chosen)
        measured = MeasuredLinks(network=data.network)
        if not chosen.get("ignore_measured_repairs"):
            measured = measure_links(inputs, data)

    storms, scenarios = choice.storms, scenarios_of(choice, chosen)
    repairs, repair_assumptions, repair_warnings = repairs_of(data, measured, storms, chosen)
    supply = supplied(data.network, chosen, usual_share=1)
    load_factors, demand_assumption = load_factors_of(data, chosen)
    study = StormStudy(
        network=supply.network,
        scenarios=list(scenarios.values()),
        repairs=repairs,
        timeline=Timeline(
            calm_hours=calm_hours(storms, chosen),
            **_given(chosen, "lead_hours", "follow_up_hours", "curve_step_hours"),
        ),
        load_factors=load_factors,
        **_given(chosen, "trials", "seed", "recovery_target", "connected_to"),
    )
    with connected(workspace, scheduler) as cluster:
        # The solves are short and hold the interpreter's lock, so threads would gain nothing.
        found = simulate_storms(study, Workers(threads=1, progress=progress, cluster=cluster))

    outcomes, listed = dict(zip(scenarios, found, strict=True)), min(listed, study.trials)
    rows, metrics = report.scenario_rows(outcomes), report.metric_rows(study, outcomes)
    name, base = " and then ".join(storm.name for storm in storms), outcomes[BASE_CASE]
    every_storm = [*storms, *choice.other_peaks.values()]
    result = GridStorm(
        verdict=wording.verdict(data.grid_id, name, study, rows, choice.other_peaks, base),
        warnings=[
            *data.warnings,
            *(warning for storm in every_storm for warning in storm.warnings),
            *repair_warnings,
            *supply.warnings,
            *wording.doubts(study, base, rows, metrics),
        ],
        assumptions=[
            *[f"No storm was chosen, so its peak is {_DEFAULT_PEAK_MS:g} m/s."] * bool(default),
            *dict.fromkeys(text for storm in storms for text in storm.assumptions),
            *repair_assumptions,
            demand_assumption,
            *supply.assumptions,
            *wording.method(study),
            *data.assumptions,
        ],
        grid_id=data.grid_id,
        storm=name,
        trials=study.trials,
        crews=chosen.get("crews"),
        branches_exposed=np.any([storm.exposed for storm in storms], axis=0).sum(),
        band=band,
        **rows[0].model_dump(include=set(GridStorm.figure_names())),
        scenarios=rows,
        trapezoids=report.trapezoid_rows(metrics),
        branches=report.branch_rows(data, storms, base),
        storms=[
            StormWindow(
                storm_number=number,
                description=storm.name,
                start_hour=start,
                end_hour=end,
                peak_ms=storm.wind_ms.max(),
            )
            for number, (storm, (start, end)) in enumerate(
                zip(storms, study.windows, strict=True), start=1
            )
        ],
        metrics=metrics,
        curves=report.curve_rows(outcomes, band),
        listed_trials=report.listed_trials(outcomes, listed),
        listed_trapezoids=report.listed_trapezoids(study, outcomes, listed),
    )
    parameters = {"grid": data.grid_id} | chosen
    return keep(workspace, result, inputs=inputs, parameters=parameters, seed=study.seed)


def _given(options: Mapping[str, Any], *names: str) -> dict[str, Any]:
    return {name: options[name] for name in names if name in options}
