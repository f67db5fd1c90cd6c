"""All lines in the store, turned into the engine's lines, each with its station's climate."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from gridward.app.core.folder import Folder
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.between_stations import (
    Interpolated,
    interpolation_remarks,
    station_for,
    station_remarks,
)
from gridward.app.inputs.cyclone_climate import NO_COORDINATES, Cyclones, is_located, tower_places
from gridward.app.inputs.distance import climate_distance_warnings
from gridward.app.inputs.lines import TOWER_COLUMNS, Strength, read_strength
from gridward.app.inputs.station_choice import Assignment, Climates, read_places
from gridward.app.inputs.wind_sources import STATIONS
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level, caveat, joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.fleet import Station
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import Line
from gridward.engine.line.layout import lay_out
from gridward.engine.wording import listed
from gridward.schema.sql import Row, fetch_rows, identifiers

NO_LINE = "no_line_to_study"
_NO_TOWERS = phrase("It has no towers in service. Load them with {command:import towers}.")


@dataclass(frozen=True, kw_only=True)
class FleetData(Strength):
    """What was read under the lock. The stations' records are read later, one at a time."""

    inputs: Inputs
    recorded: dict[str, Row]
    """Every line to study, in order of id, with its row in `lines`, which may be empty."""
    towers: pa.Table
    places: list[Row]


@dataclass(frozen=True, kw_only=True, eq=False)
class PlacedLine:
    line: Line
    structure_ids: tuple[str | None, ...]
    """For each tower. Towers of several lines with the same id are one physical tower."""
    coordinates: Floats
    """A row of latitude and longitude for each tower; NaN if unknown."""
    recorded: Row
    """Its row in `lines`, which may be empty."""
    station: Assignment

    @property
    def line_id(self) -> str:
        return self.line.line_id


@dataclass(frozen=True, kw_only=True, eq=False)
class Fleet:
    lines: list[PlacedLine]
    """In order of id; never empty."""
    stations: dict[str, Station]
    climates: Climates
    cyclones: Cyclones | None
    """As these lines meet them."""
    skipped: dict[str, str]
    """The lines that cannot be studied, with the reason."""
    assumptions: list[str]
    warnings: list[Diagnostic]
    """Of the stations. Add `line_warnings` and `curve_warnings`."""

    @property
    def places(self) -> dict[str, Places]:
        """For a fleet that was built with cyclones."""
        return {each.line_id: tower_places(each.coordinates) for each in self.lines}


def read_fleet(
    inputs: Inputs,
    options: CascadeOptions,
    lines: Sequence[str] | None,
    *,
    chooses: bool,
    is_past: bool = False,
) -> FleetData:
    """The named lines, or all that are not retired. `chooses`: if it is to find stations."""
    connection = inputs.connection
    rows = {row["line_id"]: row for row in fetch_rows(connection, "FROM lines")}
    towers = connection.execute(
        f"""SELECT line_id, structure_id, {identifiers(TOWER_COLUMNS)} FROM towers
        WHERE retired IS NULL ORDER BY line_id, position, tower_id"""
    ).to_arrow_table()
    with_towers = set(towers["line_id"].unique().to_pylist())
    known = sorted({*rows, *with_towers})
    if strangers := sorted(set(lines or ()) - set(known)):
        raise unknown("line", strangers[0], known)
    for subject in lines or [""]:
        inputs.use("towers", subject)
        inputs.use("lines", subject)
    chosen = lines or [name for name in known if rows.get(name, {}).get("retired") is None]
    if not with_towers:
        raise InputError(
            "The workspace has no towers.", fix="Load them with {command:import towers}."
        )
    recorded = {name: rows.get(name, {}) for name in chosen}
    has_own = all(recorded[name].get("station_id") for name in with_towers.intersection(chosen))
    inputs.use("fragility")
    return FleetData(
        **vars(read_strength(inputs, options, is_past=is_past)),
        inputs=inputs,
        recorded=recorded,
        towers=towers,
        places=read_places(inputs, to_choose_from=chooses and not has_own),
    )


def build_fleet(
    workspace: Folder,
    data: FleetData,
    options: FleetClimateOptions,
    given: str | None,
    cyclones: Cyclones | None = None,
) -> Fleet:
    """Call it outside the lock. It adds the stations to the inputs. `given` is one for all.

    With cyclones a line needs coordinates, and can do without a station.
    """
    climates = Climates(workspace, data.inputs, data.places, options)
    if given:
        climates.of(given)
    lines: list[PlacedLine] = []
    between: list[Interpolated] = []
    skipped: dict[str, str] = {}
    unusable: dict[str, list[Diagnostic]] = {}
    built, years = list(placed_lines(data, skipped)), options.station_years
    first_choices = (
        climates.first_choice(each.coordinates, own=each.recorded.get("station_id"), years=years)
        for each in built
        if not given and (not cyclones or is_located(each.coordinates))
    )
    climates.prepare(filter(None, first_choices))
    for placed in built:
        own = placed.recorded.get("station_id")
        if cyclones and not is_located(placed.coordinates):
            skipped[placed.line_id] = NO_COORDINATES
            continue
        try:
            station, found = station_for(
                climates, placed.line, placed.coordinates, options, given=given, own=own
            )
            between += [found] if found else []
            lines.append(
                replace(placed, line=found.line if found else placed.line, station=station)
            )
        except InputError as error:
            if cyclones:
                lines.append(placed)
                unusable[placed.line_id] = [error.diagnostic] if own else []
            else:
                skipped[placed.line_id] = error.diagnostic
    require_some(lines, skipped)
    sites = {
        name: climates.of(name) for name in sorted({e.station.station_id for e in lines} - {""})
    }
    data.inputs.wind_sources.update([STATIONS] if sites else [])
    coordinates = {each.line_id: each.coordinates for each in lines}
    cyclones = cyclones and cyclones.over(each.line for each in lines)
    remarks = cyclones.remarks(coordinates, unusable) if cyclones else Remarks()
    km = {each.line_id: each.station.farthest_km for each in lines}
    local = interpolation_remarks(between)
    around = (name for each in between for name in each.station_ids)
    of_stations = station_remarks(climates, {*sites, *around})
    return Fleet(
        lines=lines,
        stations={name: Station(climate=s.climate, **s.evidence) for name, s in sites.items()},
        climates=climates,
        cyclones=cyclones,
        skipped=skipped,
        assumptions=[
            *line_assumptions(data, lines),
            *local.assumptions,
            *("A nearer station was passed over. " + why for why in climates.passed_over.values()),
            *of_stations.assumptions,
            *remarks.assumptions,
        ],
        warnings=[
            *climate_distance_warnings(km, options),
            *local.warnings,
            *of_stations.warnings,
            *remarks.warnings,
            *gathered("Line", unusable),
        ],
    )


def placed_lines(data: FleetData, skipped: dict[str, str]) -> Iterator[PlacedLine]:
    """The lines that can be built and have curves. The others are entered in `skipped`."""
    extent, start = {}, 0
    for line_id, count in Counter(data.towers["line_id"].to_numpy()).items():
        extent[line_id] = start, count
        start += count
    for line_id, recorded in data.recorded.items():
        if line_id not in extent:
            skipped[line_id] = _NO_TOWERS
            continue
        towers = data.towers.slice(*extent[line_id])
        try:
            line = data.line_of(line_id, recorded, _rows_of(towers))
            lay_out(line, data.fragility, data.model)
        except InputError as error:
            skipped[line_id] = error.diagnostic
            continue
        yield PlacedLine(
            line=line,
            structure_ids=tuple(towers["structure_id"].to_pylist()),
            coordinates=np.column_stack([towers[c].to_numpy() for c in ("latitude", "longitude")]),
            recorded=recorded,
            station=Assignment(),
        )


def _rows_of(towers: pa.Table) -> list[Row]:
    """Most of the columns are empty as a rule, and need no converting."""
    blank = dict.fromkeys(towers.column_names)
    given = [name for name in blank if towers[name].null_count < len(towers)]
    return [blank | row for row in towers.select(given).to_pylist()]


def require_some(lines: Sequence[PlacedLine], skipped: Mapping[str, str]) -> None:
    if not lines:
        reasons = gathered("Line", {name: [why] for name, why in skipped.items()})
        raise InputError(joined(["No line can be studied.", *reasons[:3]]), code=NO_LINE)


def line_warnings(
    data: FleetData, lines: Sequence[PlacedLine], skipped: Mapping[str, str]
) -> Iterator[Diagnostic]:
    if names := sorted(skipped):
        text = (
            f"Left out of every figure, as they cannot be studied: {len(names):,} of "
            f"{len(data.recorded):,} lines ({listed(names, most=5)}). Their risk is unknown, not "
            "zero."
        )
        yield Diagnostic("lines_left_out", text, level=Level.DECISIVE, subjects=names)
    said = {each.line_id: each.recorded.get("caveat") for each in lines}
    yield from gathered("Line", {name: [caveat(text)] for name, text in said.items() if text})
    yield from data.warnings


def line_assumptions(data: FleetData, lines: Sequence[PlacedLine]) -> list[str]:
    towers = sum(len(each.line) for each in lines)
    reasons = Counter(found.reason for each in lines for found in each.line.inferences)
    return [
        *data.of_calibration,
        data.rules(each.line for each in lines),
        *(f"{count:,} of {towers:,} towers: {why}." for why, count in reasons.items()),
    ]
