"""Whether and where to split a grid, so that a storm's overload cascades stay fenced in."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from gridward.app.core.options.base import fields_given
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.studies.grid.island import Params, advice, remarks, report
from gridward.app.studies.grid.outlook import (
    Threatened,
    outlook_of,
    read_contingencies,
    refuse_idle_trials,
)
from gridward.app.studies.grid.sri import report as index_report
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.grid.islanding.calibration import calibrate
from gridward.engine.grid.islanding.cascade import CascadeRules
from gridward.engine.grid.islanding.defence import Defence
from gridward.engine.grid.islanding.split import SplitRules
from gridward.engine.grid.network import Network
from gridward.engine.grid.severity.index import stage
from gridward.schema.results.grid_island import GridIsland, IslandHour
from gridward.schema.results.grid_sri import RegionIndex


def read(inputs: Inputs, params: Params) -> Threatened:
    refuse_idle_trials(params, "calibrate")
    if params.calibrate and params.probability:
        raise InputError("Calibrating needs a storm with many hours. Give one, not probabilities.")
    of_ac_flow = {"unit_voltage_pu", "reactive_limits", "collapse"}
    if params.changed().keys() & of_ac_flow and params.power_flow != "ac":
        way_out = "Pass {power_flow=ac} too."
        raise InputError("Only AC power flow has voltages and collapses.", fix=way_out)
    return read_contingencies(inputs, params)


def compute(data: Threatened, params: Params, run: Run) -> GridIsland:
    trials = params.trials if params.calibrate else 0
    outlook, progress = outlook_of(*data, params, trials=trials), run.progress
    threshold_mwh = params.threshold_mwh
    network, hours = outlook.network, outlook.hours
    output_mw = _given_outputs(network, params.dispatch, is_stored=params.stored_dispatch)
    defence = Defence(
        network,
        scenario_rules=outlook.rules,
        cascade_rules=CascadeRules(**fields_given(CascadeRules, params)),
        split_rules=SplitRules(**fields_given(SplitRules, params)),
        output_mw=output_mw,
    )

    remarks.require_sound_ac_start(defence, outlook)
    stages = 2 + trials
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
        summary = report.calibration_summary(calibration, seed=outlook.rules.seed)
        if threshold_mwh is None:
            threshold_mwh = advice.calibrated_threshold(summary)

    def figures(number: int) -> dict[str, Any]:
        own = report.split_figures(outlook, number, compared[number])
        return own | {"recommendation": advice.advice(compared[number], threshold_mwh)}

    indices = {number: each.index for number, each in compared.items()}
    worst = outlook.worst(indices)
    found = compared[worst]
    regions = index_report.region_rows(defence.regions, found.index, hours[worst].load_factor)
    if trials or any(each.scenarios.samples for each in indices.values()):
        run.seed = params.seed
    said = remarks.method(outlook, defence, is_given=output_mw is not None, trials=trials)
    remarks.warn_of_dc_flow(defence, found, said)
    advice.warn_of_advice(compared, worst, threshold_mwh, said)
    if summary:
        advice.warn_of_calibration(summary, said)
    remarks.warn_of_start(defence, found, output_mw, hours[worst].load_factor, said)
    said.include(index_report.index_remarks(outlook, indices), outlook)
    return GridIsland(
        verdict=advice.verdict(outlook, worst, found, threshold_mwh),
        warnings=list(said.warnings),
        assumptions=said.assumptions,
        **outlook.subject(worst),
        **figures(worst),
        threshold_mwh=None if threshold_mwh == math.inf else threshold_mwh,
        calibration=summary,
        hours=[IslandHour(**outlook.weather(n), **figures(n)) for n in compared],
        branches=index_report.branch_rows(network, found.index),
        regions=[RegionIndex(**row) for row in regions],
        **report.split_tables(network, found),
        **report.cascade_tables(defence, found),
        **report.calibration_tables(calibration),
    )


def _given_outputs(
    network: Network, dispatch: Mapping[str, float] | None, *, is_stored: bool
) -> Floats | None:
    """By unit; None for the cheapest dispatch."""
    units = network.units
    if not (dispatch or is_stored):
        return None
    if is_stored and np.isnan(units.output_mw).all():
        way_out = "Import them with an {column:output_mw}, or pass {dispatch} instead."
        raise InputError("The grid's units have no stored outputs.", fix=way_out)
    output_mw = np.nan_to_num(units.output_mw) * units.in_service * is_stored
    for name, given_mw in (dispatch or {}).items():
        (unit,) = units.indices([name])
        if not 0 <= given_mw <= (most_mw := max(units.max_mw[unit], 0) * units.in_service[unit]):
            state = f"gives 0 to {most_mw:g} MW" if units.in_service[unit] else "is out of service"
            raise InputError(f"The dispatch has {given_mw:g} MW for unit {name}, which {state}.")
        output_mw[unit] = given_mw
    return output_mw
