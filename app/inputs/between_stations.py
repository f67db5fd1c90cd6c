"""Several stations at once: the storms that they share, and a line's climate between them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.inputs.distance import (
    climate_distance_warnings,
    distance_warnings,
    line_coordinates,
)
from gridward.app.inputs.station_choice import Assignment, Climates, read_places
from gridward.app.inputs.stations import StationClimate
from gridward.app.inputs.wind_sources import STATIONS
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.hazard.between import Neighbours
from gridward.engine.hazard.profiles import merged_profiles
from gridward.engine.hazard.shared_storms import extremal_coefficient
from gridward.engine.line import Line
from gridward.engine.line.local_wind import LocalWind
from gridward.engine.weather.climate import rate_of_return_period
from gridward.engine.wording import named
from gridward.schema.sql import Row

_DESIGN_YEARS = 50
_NOTABLE_SPREAD = 1.1


@dataclass(frozen=True, kw_only=True, eq=False)
class Interpolated:
    line: Line
    """With each tower's own wind, beside that of the `station`."""
    station: Assignment
    """The nearest to its windiest tower. It gives the storms' directions and ice."""
    station_ids: tuple[str, ...]
    """All that count for some tower."""
    design_ms: Floats
    """Each tower's 50-year wind, before its site factor."""
    spread: float
    """At most so many times its failures come about, as storms differ along the line in ways that
    its profiles leave out."""

    @property
    def profiles(self) -> int:
        return self.line.local_wind.profiles if self.line.local_wind else 1


def station_for(
    climates: Climates,
    line: Line,
    coordinates: Floats,
    options: FleetClimateOptions,
    *,
    given: str | None = None,
    own: str | None = None,
) -> tuple[Assignment, Interpolated | None]:
    """The one rule of all yearly studies: the given, its own, those around it, or the nearest."""
    years = options.station_years
    if (options.interpolate_stations or climates.of_map) and not (given or own):
        found = _interpolated(climates, line, coordinates, years)
        return found.station, found
    return climates.assign(coordinates, given=given, own=own, years=years), None


def _interpolated(climates: Climates, line: Line, coordinates: Floats, years: int) -> Interpolated:
    """Refused as the nearest station is. A tower without coordinates goes by its neighbours."""
    climates.assign(coordinates, given=None, own=None, years=years)
    located = np.flatnonzero(~np.isnan(coordinates).any(axis=1))
    names, near = climates.around(coordinates[located], years)
    gumbels = [climates.of(name).climate.annual_maximum for name in names]

    def by_tower(rows: Floats) -> Floats:
        return np.array([np.interp(np.arange(len(line)), located, row) for row in rows])

    laws = np.array([[each.loc_ms, each.scale_ms] for each in gumbels])
    loc_ms, scale_ms = by_tower(near.mean(laws.T))
    design_ms = loc_ms - scale_ms * np.log(rate_of_return_period(_DESIGN_YEARS))
    main = near.station[(design_ms * line.site_factor)[located].argmax(), 0]
    b, spread = _profiles(climates, names, near, main=main, years=years)
    local = LocalWind.of(gumbels[main], loc_ms=loc_ms, scale_ms=scale_ms, b=by_tower(b))
    mean_km = climates.places.by_distance(coordinates)[names[main]]
    farthest_km = float(near.distance_m[:, 0].max()) / 1000
    return Interpolated(
        line=replace(line, local_wind=local) if len(names) > 1 else line,
        station=Assignment(names[main], "interpolated", mean_km, farthest_km),
        station_ids=names,
        design_ms=design_ms,
        spread=spread,
    )


def _profiles(
    climates: Climates, names: tuple[str, ...], near: Neighbours, *, main: int, years: int
) -> tuple[Floats, float]:
    """The b by profile and located tower, and the line's `spread`."""
    try:
        storms = climates.shared(tuple(filter(climates.has_record, names)), years)
        is_known = np.isin(names, storms.sites)
        by_station = np.zeros((len(storms), len(names)))
        by_station[:, is_known] = np.column_stack(
            [storms.at(name).b for name in names if name in storms.sites]
        )
    except InputError:
        is_known, by_station = np.zeros(len(names), bool), np.zeros((1, len(names)))
    known, weight = near.mean(by_station), near.mean(is_known.astype(float))
    # At the worst, a station without a common record shares no storm with any other.
    unknown = near.mean(np.eye(len(names))[~is_known]).max(axis=1).sum()
    most = extremal_coefficient(known) + float(unknown)
    b = np.divide(known, weight, out=np.ones_like(known), where=weight > 0)
    # With one storm a year, profiles would not leave each tower its own distribution.
    if climates.of(names[main]).climate.storm_rate != "poisson":
        return np.ones_like(b[:1]), most
    merged = merged_profiles(b, by_station[:, main])
    return merged, most / extremal_coefficient(merged)


def interpolation_remarks(lines: Iterable[Interpolated]) -> Remarks:
    by_id = {each.line.line_id: each for each in lines}
    return Remarks(
        warnings=[*gathered("Line", {name: _warnings(each) for name, each in by_id.items()})],
        assumptions=[*gathered("Line", {name: [_said(each)] for name, each in by_id.items()})],
    )


def station_remarks(climates: Climates, station_ids: Iterable[str]) -> Remarks:
    """What several stations have in common is said once."""
    sites = {name: climates.of(name) for name in sorted(station_ids)}
    return Remarks(
        warnings=[*gathered("Station", {name: site.warnings for name, site in sites.items()})],
        assumptions=[*gathered("Station", {name: s.assumptions for name, s in sites.items()})],
    )


def _said(found: Interpolated) -> Diagnostic:
    low, high = found.design_ms.min(), found.design_ms.max()
    differing = " Storms differ along the line as the records show." * (found.profiles > 1)
    return Diagnostic(
        "interpolated_climate",
        f"Each tower has its own wind, interpolated from {named('station', found.station_ids)}: "
        f"{low:.1f} to {high:.1f} m/s once in {_DESIGN_YEARS} years. Directions, ice, the "
        f"back-test and the interval are those of station {found.station.station_id}, the nearest "
        f"to the windiest tower.{differing}",
        level=Level.NOTE,
        severity=high - low,
    )


def _warnings(found: Interpolated) -> list[Diagnostic]:
    if found.spread < _NOTABLE_SPREAD:
        return []
    cause = (
        "Each storm is taken to cover the whole line."
        if found.profiles == 1
        else f"Storms are taken to differ along the line in only {found.profiles} ways."
    )
    text = (
        f"{cause} Where storms strike its stretches apart, it fails up to {found.spread:.1f} times "
        "as often, and loses fewer towers each time."
    )
    values = {"most_factor": found.spread}
    return [Diagnostic("storms_differ_along_line", text, severity=found.spread, values=values)]


@dataclass(frozen=True)
class Surroundings:
    """What a study of one line reads under the lock, to find its wind outside it."""

    inputs: Inputs
    places: list[Row]
    coordinates: Floats

    @classmethod
    def read(cls, inputs: Inputs, line_id: str) -> "Surroundings":
        places = read_places(inputs, to_choose_from=True)
        return cls(inputs, places, line_coordinates(inputs, line_id))

    def climate(
        self, workspace: Folder, line: Line, options: FleetClimateOptions
    ) -> tuple[Line, str, StationClimate]:
        """The line, its station, and that one's climate with all that the result must say."""
        climates = Climates(workspace, self.inputs, self.places, options)
        try:
            station, between = station_for(climates, line, self.coordinates, options)
        except InputError as error:
            raise error.about("Line", line.line_id) from None
        self.inputs.wind_sources.add(STATIONS)
        name, km = station.station_id, {line.line_id: station.farthest_km}
        site, said = climates.of(name), interpolation_remarks([between] if between else [])
        if between:
            said.include(station_remarks(climates, set(between.station_ids) - {name}))
            far = distance_warnings(km, options.far_km)
        else:
            said.assume(f"The line names no station, so the nearest suitable one is taken: {name}.")
            far = climate_distance_warnings(km, options)
        passed_over = (
            "A nearer station was passed over. " + x for x in climates.passed_over.values()
        )
        site = replace(
            site,
            assumptions=[*site.assumptions, *said.assumptions, *passed_over],
            warnings=[*far, *site.warnings, *said.warnings],
        )
        return between.line if between else line, name, site
