"""One past storm's prediction, beside what it brought down."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.inputs import fleet
from gridward.app.inputs.calibration import Calibration, read_calibration, source_warnings
from gridward.app.inputs.damage import Damage, read_damage
from gridward.app.inputs.distance import distance_warnings
from gridward.app.inputs.past_fleet import PastFleet
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.inputs.storm_history import PastStorm, read_past_storm
from gridward.app.inputs.storm_uncertainty import storm_uncertainty, uncertainty_remarks
from gridward.app.studies.fleet import calibrate, report
from gridward.app.studies.fleet.calibrate import work as calibrating
from gridward.app.studies.fleet.calibrate.replay import ONE_STORM, peak_time, sited
from gridward.app.studies.fleet.hindcast import Params, comparison
from gridward.engine.diagnostics import Level, phrase
from gridward.engine.errors import InputError
from gridward.engine.fleet import Member
from gridward.engine.fleet.storm import NO_WIND, fleet_in_storm
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.workers import Workers
from gridward.schema.results.calibration import FleetHindcast


class Stored(NamedTuple):
    past: PastFleet
    """At its stated strength."""
    storm: PastStorm
    damage: Damage
    calibration: Calibration | None
    refit: tuple[calibrating.History, calibrate.Params] | None
    """What the calibration rests on, if it is to be fitted without this storm."""


def read(inputs: Inputs, params: Params) -> Stored:
    storm, record = read_past_storm(inputs, params.storm, params), read_damage(inputs)
    if (name := params.damage or params.storm) not in record:
        way_out = phrase(
            "Load it with {command:import damage}, if only as a count of 0, or pass {damage}."
        )
        raise unknown("record of damage for storm", name, list(record), way_out)
    past = PastFleet(inputs, params.model_copy(update={"uncalibrated": True}))
    calibration, refit = read_calibration(inputs, params, is_refitted=params.leave_out), None
    if calibration and params.leave_out:
        asked = calibrate.Params.model_validate(
            {k: v for k, v in calibration.parameters.items() if k not in Params.model_fields}
            | calibrating.shared_values(calibrate.Params, params)
        )
        refit = calibrating.read_storms(inputs, asked, past), asked
    return Stored(past, storm, record[name], calibration, refit)


def compute(stored: Stored, params: Params, run: Run) -> FleetHindcast:
    past, storm, damage, calibration, refit = stored
    workers, said = Workers(progress=run.progress), Remarks()
    stood = past.at(storm.footprint.start_time, damage.fallen)
    where = sited(stood, storm.footprint, params.far_km)
    if not where.lines:
        raise InputError(f"Storm {params.storm} gives no wind for any line that stood then.")
    when = _peak_time(where.footprint, Places.joined(where.places))

    def is_this_storm(storm_id: str, time: datetime | None, *, has_record: bool) -> bool:
        """Under another name too, unless it has a record of its own."""
        is_near = time is not None and when is not None and abs(time - when) <= ONE_STORM
        return storm_id in (params.storm, params.damage) or (is_near and not has_record)

    if refit:
        fit = calibrating.fit(
            *refit,
            workers.during(0, 0.5).report,
            lambda e: is_this_storm(e.storm.storm_id, e.peak_time, has_record=bool(e.storm.damage)),
        )
        calibration = Calibration(fit=fit, parameters={})
    data, lines, used_in_fit = past.data.with_calibration(calibration), where.lines, False
    if calibration:
        lines = [replace(each, line=data.calibrated(each.line)) for each in lines]
        said.warnings.extend(source_warnings(calibration, {storm.source}))
        used_in_fit = any(
            is_this_storm(row.storm_id, row.peak_time, has_record=row.has_record)
            for row in calibration.fit.storms
        )

    uncertainty = storm_uncertainty(data.uncertainty, params, storm.footprint)
    found = fleet_in_storm(
        [Member(line=each.line, structure_ids=each.structure_ids) for each in lines],
        where.footprint,
        {each.line_id: places for each, places in zip(lines, where.places, strict=True)},
        data.fragility,
        model=data.model,
        wind_factor=params.wind_multiplier,
        uncertainty=uncertainty,
        progress=workers.during(0.5 * bool(refit), 1).report,
    )
    windless = {each.line_id: NO_WIND for each in stood if each.line_id not in where.farthest_km}
    skipped = past.skipped | windless | found.skipped
    by_id = {each.line_id: each for each in lines}
    lines = [by_id[each.member.line.line_id] for each in found.lines]
    figures = comparison.compared(found, lines, damage, params.strong_wind_ms, said)
    is_calibrated = bool(calibration and calibration.median_theta)
    if used_in_fit := used_in_fit and is_calibrated:
        cause = "The strength was fitted to this very storm, so the count is no test."
        said.warn("used_in_fit", cause, fix="Pass {leave_out}.", level=Level.DECISIVE)
    studied = [each.line for each in lines]
    said.include(
        storm.remarks,
        uncertainty_remarks(uncertainty, studied, members=len(where.footprint.members)),
    )
    said.assume(
        "The towers are those that stood at the time, with today's condition and design wind. "
        "Every tower that the record does not name or count is taken to have stood."
    )
    fitted = "fitted to it" if used_in_fit else "calibrated on other storms"
    return FleetHindcast(
        verdict=comparison.verdict(
            params.storm, figures, fitted if is_calibrated else "uncalibrated"
        ),
        warnings=[
            *scenario_warnings(params.wind_multiplier),
            *fleet.line_warnings(data, lines, skipped),
            *data.curve_warnings(studied),
            *distance_warnings(where.farthest_km, params.far_km),
            *said.warnings,
        ],
        assumptions=[*said.assumptions, *fleet.line_assumptions(data, lines)],
        storm=params.storm,
        is_calibrated=is_calibrated,
        used_in_fit=used_in_fit,
        skipped=report.skipped_rows(skipped),
        **figures,
    )


def _peak_time(storm: Footprint, places: Places) -> datetime | None:
    """Where it blows hardest, of some hundred towers spread over the fleet."""
    some = places[:: len(places) // 200 + 1]
    hardest = int(np.nan_to_num(storm.peak_ms(some, 0)).argmax())
    return peak_time(storm, some[hardest : hardest + 1])
