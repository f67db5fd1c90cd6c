"""The three studies behind a briefing: trips, towers and load. Each may be missing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from gridward.app.core.options.costs import ServedOptions
from gridward.app.core.options.grid_supply import GridPriceOptions
from gridward.app.core.remarks import Remarks, assumptions_of, warnings_of
from gridward.app.core.requests import resolved
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run, Study
from gridward.app.inputs.grid.networks import read_grid
from gridward.app.studies.fleet import storm as towers
from gridward.app.studies.fleet import trips
from gridward.app.studies.fleet.briefing import Params
from gridward.app.studies.grid import storm as load
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.workers import Workers
from gridward.schema.results.base import Result
from gridward.schema.results.briefing import BriefedLine
from gridward.schema.results.fleet_storm import FleetStorm
from gridward.schema.results.grid_storm import GridStorm
from gridward.schema.results.trips import StormTrips
from gridward.schema.sql import Row, fetch_column

_R = TypeVar("_R", bound=Result)
Part = Callable[[Run], _R | InputError]
"""A study that has been read. It gives its result, or why there is none."""

_PRICING = {*GridPriceOptions.model_fields, *ServedOptions.model_fields}
"""A briefing shows no money, and pricing outages by a grid is slow."""
_NOT_PASSED_ON = ("outages_unpriced", "lines_left_out")
"""The briefing says for itself which lines it lacks, as one study may have what another has not."""


@dataclass(frozen=True, kw_only=True)
class Parts:
    trips: Part[StormTrips]
    towers: Part[FleetStorm]
    load: Part[GridStorm] | None


@dataclass(frozen=True, kw_only=True)
class Findings:
    trips: StormTrips | None
    towers: FleetStorm | None
    load: GridStorm | None
    said: Remarks

    def lines(self) -> list[BriefedLine]:
        rows: dict[str, Row] = {}
        for line in self.towers.lines if self.towers else ():
            rows[line.line_id] = {
                "peak_ms": line.peak_ms,
                "collapse_probability": line.probability,
                "expected_towers_lost": line.expected_towers_lost,
            }
        for trip in self.trips.lines if self.trips else ():
            own = trip.model_dump(include={"peak_ms", "peak_time", "trip_probability"})
            rows[trip.line_id] = rows.get(trip.line_id, {}) | own

        def order(name: str) -> tuple[float, float, float, str]:
            trip, fall = (rows[name].get(f"{of}_probability") or 0 for of in ("trip", "collapse"))
            return -max(trip, fall), -fall, -rows[name]["peak_ms"], name

        unknown: Row = dict.fromkeys(BriefedLine.model_fields)
        return [
            BriefedLine.model_validate(unknown | rows[name] | {"rank": rank, "line_id": name})
            for rank, name in enumerate(sorted(rows, key=order), start=1)
        ]

    def figures(self) -> Row:
        """Those of a `StormOutlook`, but for the forecast's name and version."""
        lines = self.lines()
        shed_mw = [trial.peak_shed_mw for trial in self.load.listed_trials] if self.load else []
        return {
            **_picked(self.trips, "peak_time", "expected_lines_tripped"),
            **_picked(self.towers, "expected_lines_failed", "expected_towers_lost"),
            **_picked(self.towers, "towers_lost_median", "towers_lost_low", "towers_lost_high"),
            **_picked(self.load, "grid_id", "shed_probability", "energy_not_served_mwh"),
            "peak_ms": max(line.peak_ms for line in lines),
            "lines_studied": len(lines),
            "peak_shed_mw": np.mean(shed_mw) if shed_mw else None,
            "peak_shed_high_mw": np.quantile(shed_mw, 0.95) if shed_mw else None,
        }


def linked_grid(inputs: Inputs, params: Params) -> str | None:
    if params.grid:
        return read_grid(inputs, params.grid).grid_id  # a wrong name is refused, not left out
    inputs.use("grid_links")
    query = "SELECT grid_id FROM grid_links GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT 1"
    return next(iter(fetch_column(inputs.connection, query)), None)


def read_parts(inputs: Inputs, params: Params, storm: str, grid: str | None) -> Parts:
    given = params.model_dump(exclude={"timezone", "grid", "trials"}) | {"storm": storm}
    on_grid = {"grid": grid, "trials": params.trials, "trials_listed": params.trials}
    query = "SELECT DISTINCT line_id FROM towers WHERE retired IS NULL"
    with_towers = set(fetch_column(inputs.connection, query)).intersection(params.lines or ())
    return Parts(
        trips=_read(inputs, trips.STUDY, given),
        towers=_read(inputs, towers.STUDY, given | {"lines": sorted(with_towers) or params.lines}),
        load=_read(inputs, load.STUDY, given | on_grid) if grid and params.trials else None,
    )


def computed(parts: Parts, run: Run) -> Findings:
    def during(start: float, end: float) -> Run:
        return replace(run, progress=Workers(progress=run.progress).during(start, end).report)

    tripping, falling = parts.trips(during(0, 0.35)), parts.towers(during(0.35, 0.7))
    if isinstance(tripping, InputError) and isinstance(falling, InputError):
        raise falling
    said = Remarks()
    return Findings(
        towers=_kept(falling, "towers", "Fallen towers are left out. ", said),
        trips=_kept(tripping, "trips", "Trips and the time of the peak are left out. ", said),
        load=parts.load
        and _kept(parts.load(during(0.7, 1)), "load", "The load at risk is left out. ", said),
        said=said,
    )


def _read(inputs: Inputs, study: Study[Any, _R], given: Row) -> Part[_R]:
    own = {name: value for name, value in given.items() if name in study.params.model_fields}
    basis = {name: value for name, value in inputs.basis.items() if name not in _PRICING}
    params = resolved(study.params, own, basis)
    try:
        data = study.work.read(inputs, params)
    except InputError as error:
        refusal = error
        return lambda _: refusal

    def part(run: Run) -> _R | InputError:
        try:
            result = study.work.compute(data, params, run)
        except InputError as error:
            return error
        if isinstance(result, FleetStorm):
            recorded = {line.line_id: data.data.recorded[line.line_id] for line in result.lines}
            priced = data.consequences.of_lines(dict(sorted(recorded.items())))
            prices = set(data.consequences.assumptions(priced))
            unpriced = [each for each in result.assumptions if each not in prices]
            return result.model_copy(update={"assumptions": unpriced})
        return result

    return part


def _kept(found: _R | InputError, part: str, lack: str, said: Remarks) -> _R | None:
    if isinstance(found, InputError):
        said.warn(f"no_{part}_in_briefing", lack + found.diagnostic, level=Level.DECISIVE)
        return None
    said.warnings.extend(each for each in warnings_of(found) if each.code not in _NOT_PASSED_ON)
    said.assumptions.extend(assumptions_of(found))
    return found


def _picked(result: Result | None, *names: str) -> Row:
    return {name: getattr(result, name) if result else None for name in names}
