"""Several stations at once: the storms that they share, and a line's climate between them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.inputs.distance import distance_warnings, line_coordinates
from gridward.app.inputs.station_choice import Assignment, Climates, read_places
from gridward.app.inputs.stations import StationClimate
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.hazard.between import Neighbours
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
    """At most so many times its failures come about, as storms differ along the line."""


def interpolated(climates: Climates, line: Line, coordinates: Floats, years: int) -> Interpolated:
    """Refused as the nearest station is. A tower without coordinates goes by its neighbours."""
    climates.assign(coordinates, given=None, own=None, years=years)
    located = np.flatnonzero(~np.isnan(coordinates).any(axis=1))
    names, near = climates.around(coordinates[located], years)
    gumbels = [climates.of(name).climate.annual_maximum for name in names]
    loc_ms, scale_ms = (
        np.interp(np.arange(len(line)), located, by_tower)
        for by_tower in near.mean(np.array([[each.loc_ms, each.scale_ms] for each in gumbels]).T)
    )
    design_ms = loc_ms - scale_ms * np.log(rate_of_return_period(_DESIGN_YEARS))
    main = near.station[(design_ms * line.site_factor)[located].argmax(), 0]
    local = LocalWind.of(gumbels[main], loc_ms=loc_ms, scale_ms=scale_ms)
    mean_km = climates.places.by_distance(coordinates)[names[main]]
    farthest_km = float(near.distance_m[:, 0].max()) / 1000
    return Interpolated(
        line=replace(line, local_wind=local) if len(names) > 1 else line,
        station=Assignment(names[main], "interpolated", mean_km, farthest_km),
        station_ids=names,
        design_ms=design_ms,
        spread=_spread(climates, names, near, years),
    )


def _spread(climates: Climates, names: tuple[str, ...], near: Neighbours, years: int) -> float:
    """The mean of the largest b along the line. Without records, the most that it can be."""
    try:
        return extremal_coefficient(near.mean(climates.shared(names, years).b))
    except InputError:
        return float(near.mean(np.eye(len(names))).max(axis=1).sum())


def interpolation_remarks(
    lines: Iterable[Interpolated], climates: Climates, *, besides: Iterable[str]
) -> Remarks:
    """Of the lines, and of their stations `besides` those that the caller speaks of."""
    by_id = {each.line.line_id: each for each in lines}
    others = {name for each in by_id.values() for name in each.station_ids} - set(besides)
    sites = {name: climates.of(name) for name in sorted(others)}
    return Remarks(
        warnings=[
            *gathered("Line", {name: _warnings(each) for name, each in by_id.items()}),
            *gathered("Station", {name: site.warnings for name, site in sites.items()}),
        ],
        assumptions=[
            *gathered("Line", {name: [_said(each)] for name, each in by_id.items()}),
            *gathered("Station", {name: site.assumptions for name, site in sites.items()}),
        ],
    )


def _said(found: Interpolated) -> Diagnostic:
    low, high = found.design_ms.min(), found.design_ms.max()
    return Diagnostic(
        "interpolated_climate",
        f"Each tower has its own wind, interpolated from {named('station', found.station_ids)}: "
        f"{low:.1f} to {high:.1f} m/s once in {_DESIGN_YEARS} years. Directions, ice, the "
        f"back-test and the interval are those of station {found.station.station_id}, the nearest "
        "to the windiest tower.",
        level=Level.NOTE,
        severity=high - low,
    )


def _warnings(found: Interpolated) -> list[Diagnostic]:
    if found.spread < _NOTABLE_SPREAD:
        return []
    text = (
        "Each storm is taken to cover the whole line. Where storms strike its stretches apart, it "
        f"fails up to {found.spread:.1f} times as often, and loses fewer towers each time."
    )
    values = {"most_factor": found.spread}
    return [Diagnostic("storms_differ_along_line", text, severity=found.spread, values=values)]


@dataclass(frozen=True)
class Surroundings:
    """What a study of one line reads under the lock, to interpolate outside it."""

    inputs: Inputs
    places: list[Row]
    coordinates: Floats

    @classmethod
    def read(cls, inputs: Inputs, line_id: str) -> "Surroundings":
        places = read_places(inputs, to_choose_from=True)
        return cls(inputs, places, line_coordinates(inputs, line_id))

    def climate(
        self, workspace: Folder, line: Line, options: FleetClimateOptions
    ) -> tuple[Interpolated, StationClimate]:
        """The line, and its station's climate with all that the result must say."""
        climates = Climates(workspace, self.inputs, self.places, options)
        try:
            found = interpolated(climates, line, self.coordinates, options.station_years)
        except InputError as error:
            raise error.about("Line", line.line_id) from None
        name, km = found.station.station_id, {line.line_id: found.station.farthest_km}
        site, said = climates.of(name), interpolation_remarks([found], climates, besides=[name])
        passed_over = (
            "A nearer station was passed over. " + x for x in climates.passed_over.values()
        )
        return found, replace(
            site,
            assumptions=[*site.assumptions, *said.assumptions, *passed_over],
            warnings=[*distance_warnings(km, options.far_km), *site.warnings, *said.warnings],
        )
