"""All lines in the store, turned into the engine's lines, each with its station's climate.

with reading_inputs(workspace) as inputs:
    data = read_fleet(inputs, options)
fleet = build_fleet(workspace, data)
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pyarrow as pa

from gridward.app.core.folder import Folder
from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.distance import distance_warnings
from gridward.app.inputs.lines import curve_remarks, read_strength
from gridward.app.inputs.station_choice import Assignment, Climates, read_places
from gridward.app.inputs.stations import StationClimate
from gridward.engine.arrays import Floats
from gridward.engine.errors import InputError
from gridward.engine.line import FailureModel, Fragility, Line, Tower, build_line
from gridward.engine.line.layout import lay_out
from gridward.schema.sql import Row, fetch_rows, identifiers

_TOWER_FIELDS = [field.name for field in fields(Tower)]
_NO_TOWERS = "It has no towers in service. Load them with `gridward import towers`."


@dataclass(frozen=True, kw_only=True)
class FleetData:
    """What was read under the lock. The stations' records are read later, one at a time."""

    inputs: Inputs
    options: Mapping[str, Any]
    station: str | None
    recorded: dict[str, Row]
    """Every line to study, in order of id, with its row in `lines`, which may be empty."""
    towers: pa.Table
    places: list[Row]
    fragility: Fragility
    borrowed: set[tuple[str, str]]
    caveats: dict[tuple[str, str], str]
    model: FailureModel
    warnings: list[str]


@dataclass(frozen=True, kw_only=True, eq=False)
class PlacedLine:
    line: Line
    structure_ids: tuple[str | None, ...]
    """For each tower. Towers of several lines with the same id are one physical tower."""
    coordinates: Floats
    """A row of latitude and longitude for each tower; NaN if unknown."""
    recorded: Row
    """Its row in `lines`, which may be empty."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FleetLine(PlacedLine):
    station: Assignment
    site: StationClimate
    """The same object for all lines on one station."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Fleet:
    lines: list[FleetLine]
    """In order of id; never empty."""
    skipped: dict[str, str]
    """The lines that cannot be studied, with the reason."""
    fragility: Fragility
    model: FailureModel
    assumptions: list[str]
    warnings: list[str]
    """Of the lines, the stations and what was skipped. Add `curve_warnings`."""


def read_fleet(
    inputs: Inputs,
    options: Mapping[str, Any],
    *,
    lines: Sequence[str] | None = None,
    station: str | None = None,
    with_climates: bool = True,
) -> FleetData:
    """The named lines, or all that are not retired.

    Of `options`, those of `ClimateOptions`, `FailureOptions` and `StationChoiceOptions` count.
    Only data read `with_climates` serve `build_fleet`.
    """
    connection = inputs.connection
    rows = {row["line_id"]: row for row in fetch_rows(connection, "FROM lines")}
    towers = connection.execute(
        f"""SELECT line_id, structure_id, {identifiers(_TOWER_FIELDS)} FROM towers
        WHERE retired IS NULL ORDER BY line_id, position, tower_id"""
    ).to_arrow_table()
    with_towers = set(towers["line_id"].unique().to_pylist())
    known = sorted({*rows, *with_towers})
    chosen = sorted({str(name) for name in ([lines] if isinstance(lines, str) else lines or ())})
    if strangers := sorted(set(chosen) - set(known)):
        raise unknown("line", strangers[0], known)
    for subject in chosen or [""]:
        inputs.use("towers", subject)
        inputs.use("lines", subject)
    chosen = chosen or [name for name in known if rows.get(name, {}).get("retired") is None]
    if not with_towers:
        raise InputError("The workspace has no towers. Load them with `gridward import towers`.")
    recorded = {name: rows.get(name, {}) for name in chosen}
    has_own = all(recorded[name].get("station_id") for name in with_towers.intersection(chosen))

    inputs.use("fragility")
    strength, warnings = read_strength(inputs, options)
    return FleetData(
        inputs=inputs,
        options=options,
        station=None if station is None else str(station),
        recorded=recorded,
        towers=towers,
        places=read_places(inputs, to_choose_from=with_climates and not (station or has_own)),
        **strength,
        warnings=warnings,
    )


def build_fleet(workspace: Folder, data: FleetData) -> Fleet:
    """Call it after `reading_inputs` has ended. It adds the stations to those inputs."""
    climates = Climates(workspace, data.inputs, data.places, data.options)
    if data.station:
        climates.of(data.station)
    lines: list[FleetLine] = []
    skipped: dict[str, str] = {}
    for placed in placed_lines(data, skipped):
        own = placed.recorded.get("station_id")
        try:
            station = climates.assign(placed.coordinates, given=data.station, own=own)
        except InputError as error:
            skipped[placed.line.line_id] = str(error)
            continue
        lines.append(
            FleetLine(**vars(placed), station=station, site=climates.of(station.station_id))
        )
    warnings = line_warnings(data, lines, skipped)
    sites = {each.station.station_id: each.site for each in lines}
    return Fleet(
        lines=lines,
        skipped=dict(sorted(skipped.items())),
        fragility=data.fragility,
        model=data.model,
        assumptions=[
            *line_assumptions(data, lines),
            *(f"A nearer station was passed over. {why}" for why in climates.passed_over.values()),
            *gathered("Station", {name: sites[name].assumptions for name in sorted(sites)}),
        ],
        warnings=[
            *warnings,
            *distance_warnings(
                {each.line.line_id: each.station.distance_km for each in lines},
                data.options.get("far_km"),
            ),
            *gathered("Station", {name: sites[name].warnings for name in sorted(sites)}),
        ],
    )


def placed_lines(data: FleetData, skipped: dict[str, str]) -> Iterator[PlacedLine]:
    """The lines that can be built and have curves. The others are entered in `skipped`."""
    extent, start = {}, 0
    for line_id, count in Counter(data.towers["line_id"].to_pylist()).items():
        extent[line_id] = start, count
        start += count
    for line_id, recorded in data.recorded.items():
        if line_id not in extent:
            skipped[line_id] = _NO_TOWERS
            continue
        towers = data.towers.slice(*extent[line_id])
        try:
            line = build_line(
                line_id, [Tower(**row) for row in towers.select(_TOWER_FIELDS).to_pylist()]
            )
            lay_out(line, data.fragility, data.model)
        except InputError as error:
            skipped[line_id] = str(error)
            continue
        yield PlacedLine(
            line=line,
            structure_ids=tuple(towers["structure_id"].to_pylist()),
            coordinates=np.column_stack([towers[c].to_numpy() for c in ("latitude", "longitude")]),
            recorded=recorded,
        )


def curve_warnings(data: FleetData, lines: Sequence[Line]) -> list[str]:
    """Give every line as it stands, and as any treatment would leave it."""
    return curve_remarks(lines, borrowed=data.borrowed, caveats=data.caveats)


def line_warnings(
    data: FleetData, lines: Sequence[PlacedLine], skipped: Mapping[str, str]
) -> list[str]:
    """Refuses a fleet in which no line is left."""
    if not lines:
        reasons = gathered("Line", {name: [why] for name, why in skipped.items()})
        raise InputError(" ".join(["No line can be studied.", *reasons[:3]]))
    caveats = {
        each.line.line_id: [caveat] for each in lines if (caveat := each.recorded.get("caveat"))
    }
    return [*left_out_warnings(data, skipped), *gathered("Line", caveats), *data.warnings]


def left_out_warnings(data: FleetData, skipped: Mapping[str, str]) -> list[str]:
    if not skipped:
        return []
    return [
        f"Left out of every figure, as they cannot be studied: {len(skipped):,} of "
        f"{len(data.recorded):,} lines ({', '.join(sorted(skipped)[:5])}"
        f"{', ...' if len(skipped) > 5 else ''}). Their risk is unknown, not zero."
    ]


def line_assumptions(data: FleetData, lines: Sequence[PlacedLine]) -> list[str]:
    towers = sum(len(each.line) for each in lines)
    reasons = Counter(found.reason for each in lines for found in each.line.inferences)
    return [
        f"Cascades follow the {data.model.cascade} rule.",
        *(f"{count:,} of {towers:,} towers: {why}." for why, count in reasons.items()),
    ]
