"""Whether and where to split a grid, so that a storm's overload cascades stay fenced in."""

import math
from collections.abc import Mapping
from dataclasses import fields
from typing import Any, Unpack

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.inputs.grid import supply
from gridward.app.studies.grid.island import Params
from gridward.app.studies.grid.island import advice as island_advice
from gridward.app.studies.grid.island import remarks as island_remarks
from gridward.app.studies.grid.island import report as island_report
from gridward.app.studies.grid.outlook import (
    checked_numbers,
    outlook_of,
    read_contingencies,
    trials_for,
)
from gridward.app.studies.grid.sri import report as index_report
from gridward.engine.arrays import Floats
from gridward.engine.checks import require_not_negative
from gridward.engine.errors import InputError
from gridward.engine.grid.islanding.calibration import calibrate
from gridward.engine.grid.islanding.cascade import CascadeRules
from gridward.engine.grid.islanding.defence import Defence
from gridward.engine.grid.islanding.split import SplitRules
from gridward.engine.grid.network import Network
from gridward.engine.grid.severity.back_test import require_trials
from gridward.engine.grid.severity.index import stage
from gridward.engine.workers import Progress
from gridward.schema.results.grid_island import GridIsland, IslandHour
from gridward.schema.results.grid_sri import RegionIndex

_TRIALS = 20


def grid_island(
    workspace: Folder,
    grid: str,
    *,
    probability: Mapping[str, float] | None = None,
    dispatch: Mapping[str, float] | None = None,
    progress: Progress | None = None,
    **options: Unpack[Params],
) -> GridIsland:
    """The shed from overload cascades with and without a defensive split, and which to choose.

    `probability` gives some branches' chances of failing in the next hour, by id; without it, the
    options must choose a storm. `dispatch` gives units' starting outputs in MW, by id.
    """
    grid, probability = str(grid), checked_numbers("probability", probability)
    dispatch = checked_numbers("dispatch", dispatch)
    chosen = workspace._options(Params, supply.ids_as_text(options))
    trials = trials_for(chosen, "calibrate", otherwise=_TRIALS)
    if trials and probability:
        raise InputError("Calibrating needs a storm with many hours. Give one, not probabilities.")
    if (threshold_mwh := chosen.get("threshold_mwh")) is not None:
        require_not_negative("The threshold", threshold_mwh)
    if chosen.keys() & {"unit_voltage_pu", "collapse"} and chosen.get("power_flow") != "ac":
        raise InputError("Only AC power flow has voltages and collapses. Choose it too.")
    with reading_inputs(workspace) as inputs:
        data, storm = read_contingencies(inputs, grid, probability, chosen)
    outlook = outlook_of(data, storm, probability, chosen)
    if trials:
        require_trials(trials, hours=len(outlook.hours), rules=outlook.rules)
    network, hours = outlook.network, outlook.hours
    output_mw = _given_outputs(network, dispatch, is_stored=chosen.get("stored_dispatch", False))
    defence = Defence(
        network,
        scenario_rules=outlook.rules,
        cascade_rules=CascadeRules(**_rules(CascadeRules, chosen)),
        split_rules=SplitRules(**_rules(SplitRules, chosen)),
        output_mw=output_mw,
    )

    island_remarks.require_sound_ac_start(defence, outlook)
    stages = 2 + (trials or 0)
    comparing = stage(progress, 0, stages, size=2)
    compared = {
        number: defence.compare(
            hours[number], out=outlook.out, progress=stage(comparing, place, len(outlook.studied))
        )
        for place, number in enumerate(outlook.studied)
    }
    calibration = summary = None
    if trials:
        last = stage(progress, 2, stages, size=trials)
        calibration = calibrate(defence, hours, out=outlook.out, trials=trials, progress=last)
        summary = island_report.calibration_summary(calibration, seed=outlook.rules.seed)
        if threshold_mwh is None:
            threshold_mwh = island_advice.calibrated_threshold(summary)

    def figures(number: int) -> dict[str, Any]:
        advice = island_advice.advice(compared[number], threshold_mwh)
        own = island_report.split_figures(outlook, number, compared[number])
        return own | {"recommendation": advice}

    indices = {number: each.index for number, each in compared.items()}
    worst = outlook.worst(indices)
    found = compared[worst]
    regions = index_report.region_rows(defence.regions, found.index, hours[worst].load_factor)
    result = GridIsland(
        verdict=island_advice.verdict(outlook, worst, found, threshold_mwh),
        warnings=[
            *island_remarks.power_flow_warnings(defence, found),
            island_advice.STABILITY,
            *island_advice.other_hours(compared, worst, threshold_mwh),
            *island_advice.threshold_warnings(found, threshold_mwh),
            *island_advice.calibration_warnings(summary),
            *island_remarks.start_warnings(defence, found, output_mw, hours[worst].load_factor),
            *index_report.index_warnings(outlook, indices),
            *outlook.warnings,
        ],
        assumptions=[
            *island_remarks.assumptions(
                outlook, defence, is_given=output_mw is not None, trials=trials
            ),
            index_report.method_assumption(outlook, found.index),
            *outlook.assumptions,
        ],
        **outlook.subject(worst),
        **figures(worst),
        threshold_mwh=None if threshold_mwh == math.inf else threshold_mwh,
        calibration=summary,
        hours=[IslandHour(**outlook.weather(n), **figures(n)) for n in compared],
        branches=index_report.branch_rows(network, found.index),
        regions=[RegionIndex(**row) for row in regions],
        **island_report.split_tables(network, found),
        **island_report.cascade_tables(defence, found),
        **island_report.calibration_tables(calibration),
    )
    is_random = trials or any(each.scenarios.samples for each in indices.values())
    parameters = {"grid": grid, "probability": probability, "dispatch": dispatch} | chosen
    seed = outlook.rules.seed if is_random else None
    return keep(workspace, result, inputs=inputs, parameters=parameters, seed=seed)


def _rules(kind: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    return {field.name: options[field.name] for field in fields(kind) if field.name in options}


def _given_outputs(
    network: Network, dispatch: Mapping[str, float] | None, *, is_stored: bool
) -> Floats | None:
    """By unit; None for the cheapest dispatch."""
    units = network.units
    if not (dispatch or is_stored):
        return None
    if is_stored and np.isnan(units.output_mw).all():
        raise InputError(
            "The grid's units have no stored outputs. Import them with an output_mw, give the "
            "dispatch unit by unit, or start from the cheapest one."
        )
    output_mw = np.nan_to_num(units.output_mw) * units.in_service * is_stored
    for name, given_mw in (dispatch or {}).items():
        (unit,) = units.indices([name])
        if not 0 <= given_mw <= (most_mw := max(units.max_mw[unit], 0) * units.in_service[unit]):
            state = f"gives 0 to {most_mw:g} MW" if units.in_service[unit] else "is out of service"
            raise InputError(f"The dispatch has {given_mw:g} MW for unit {name}, which {state}.")
        output_mw[unit] = given_mw
    return output_mw
