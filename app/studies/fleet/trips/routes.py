"""Where in the storm each line runs, and its chance of collapse there."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from gridward.app.core.remarks import Remarks, gathered
from gridward.app.inputs import fleet
from gridward.app.inputs.distance import distance_warnings
from gridward.app.inputs.siting import SitedLine, Siting
from gridward.app.inputs.storm_uncertainty import storm_uncertainty, uncertainty_remarks
from gridward.app.studies.fleet.storm.exposure import StoredStorm, sited_line, sites_by_links
from gridward.app.studies.fleet.storm.wording import reach_warnings
from gridward.app.studies.fleet.trips import Params
from gridward.app.studies.fleet.trips.history import Past
from gridward.engine.diagnostics import Diagnostic, caveat
from gridward.engine.errors import InputError
from gridward.engine.evidence.trips import Route
from gridward.engine.fleet import Member
from gridward.engine.fleet.storm import fleet_in_storm
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.workers import Progress

_NO_COLLAPSE = "The chance of collapse is unknown. "
_NO_PLACE = Diagnostic(
    "line_without_place",
    "It has neither towers with coordinates nor a station that this storm gives a wind.",
    fix="Give it a {column:station_id} with {command:import lines}, or pass {station}.",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Routes(Remarks):
    footprint: Footprint
    of_line: dict[str, Route]
    stations: dict[str, str]
    """Of the lines that take the wind which the storm lists for a station."""
    collapse: dict[str, float] = field(default_factory=dict)
    skipped: dict[str, str]


def routes_in(
    stored: StoredStorm,
    line_ids: list[str],
    data: fleet.FleetData | None,
    past: Past,
    params: Params,
    progress: Progress,
) -> tuple[Footprint, Routes]:
    """With the storm as it is stored. `data` is None if no line has towers."""
    storm, said = stored.storm()
    siting = Siting(storm, params.far_km)
    if data or params.station not in past.stations:
        siting.require_stations([params.station])
    skipped: dict[str, str] = {}
    by_links = sites_by_links(stored.grids, siting, said)
    towers = dict(_by_towers(data, siting, by_links, params.station, skipped)) if data else {}
    routes, stations = {}, {}
    km = {line_id: sited.farthest_km for line_id, (_, sited) in towers.items()}
    for line_id in line_ids:
        row = past.lines[line_id]
        station = params.station or row["station_id"]
        if line_id in towers:
            placed, sited = towers[line_id]
            factor = placed.line.site_factor if sited.is_by_tower else 1.0
            routes[line_id] = Route.along(sited.places, factor)
            stations[line_id] = sited.station.station_id
        elif station in siting.stations:
            routes[line_id] = Route.along(Places.at_sites([siting.at_station(station)]))
            stations[line_id] = station
        elif line_id in by_links:
            routes[line_id] = Route.along(siting.in_all(by_links[line_id], 1))
        elif siting.goes_by_place and (len(at := row["coordinates"]) or station in past.stations):
            if not len(at):
                at = np.array(
                    [[past.stations[station][name] for name in ("latitude", "longitude")]]
                )
            places, apart_km = siting.by_place(Places(*at.T))
            routes[line_id], km[line_id] = Route.along(places), float(np.nan_to_num(apart_km).max())
        else:
            skipped.setdefault(line_id, _NO_PLACE)
    found = Routes(
        footprint=siting.footprint(),
        of_line=routes,
        stations=stations,
        skipped={name: skipped[name] for name in line_ids if name not in routes},
    )
    source = "nearest point" if siting.listed and siting.listed.has_points else "station"
    found.warnings.extend(distance_warnings(km, params.far_km, source))
    found.warnings.extend(siting.warnings(Places.joined([own.places for own in routes.values()])))
    found.include(
        said, siting.listed.remarks_on(siting.used_stations) if siting.listed else Remarks()
    )
    for_collapse = {n: [_NO_COLLAPSE + Diagnostic.of(skipped[n])] for n in routes if n in skipped}
    found.warnings.extend(gathered("Line", for_collapse))
    if data and towers:
        _add_collapse(found, data, storm, towers, params, progress)
    return storm, found


def _by_towers(
    data: fleet.FleetData,
    siting: Siting,
    by_links: dict[str, list[int]],
    given: str | None,
    skipped: dict[str, str],
) -> Iterator[tuple[str, tuple[fleet.PlacedLine, SitedLine]]]:
    for placed in fleet.placed_lines(data, skipped):
        try:
            yield placed.line_id, (placed, sited_line(placed, siting, by_links, given))
        except InputError as error:
            skipped[placed.line_id] = error.diagnostic


def _add_collapse(
    found: Routes,
    data: fleet.FleetData,
    storm: Footprint,
    towers: dict[str, tuple[fleet.PlacedLine, SitedLine]],
    params: Params,
    progress: Progress,
) -> None:
    uncertainty = storm_uncertainty(data.uncertainty, params, storm)
    try:
        fallen = fleet_in_storm(
            [Member(line=sited.line) for _, sited in towers.values()],
            found.footprint,
            {line_id: sited.places for line_id, (_, sited) in towers.items()},
            data.fragility,
            model=data.model,
            wind_factor=params.wind_multiplier,
            uncertainty=uncertainty,
            progress=progress,
        )
    except InputError as error:
        found.warn("no_collapse_chance", _NO_COLLAPSE + error.diagnostic)
        return
    results = {each.member.line.line_id: each for each in fallen.lines}
    found.collapse.update({name: each.failure_probability for name, each in results.items()})
    lines = [each.member.line for each in fallen.lines]
    doubts: dict[str, list[Diagnostic]] = {}
    for name, result in results.items():
        text = data.recorded[name].get("caveat")
        doubts[name] = [
            *([caveat(text)] if text else []),
            *towers[name][1].doubts,
            *result.warnings,
        ]
    found.warnings.extend([*reach_warnings(results), *data.curve_warnings(lines), *data.warnings])
    found.warnings.extend(gathered("Line", doubts))
    found.assumptions.extend(data.of_calibration)
    found.include(uncertainty_remarks(uncertainty, lines, members=len(storm.members)))
