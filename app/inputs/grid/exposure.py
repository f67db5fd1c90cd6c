"""A grid in a storm: each branch's wind and its chance of failing, hour by hour."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np

from gridward.app.core.options.grid_wind import (
    GridWindOptions,
    StormReachOptions,
    StormShapeOptions,
)
from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.grid.curves import branch_fragility, curve_remarks
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.station_winds import forecast_winds, replayed_winds
from gridward.app.inputs.grid.supply import marked
from gridward.app.inputs.grid.winds import GridWinds, imported_winds, require_regions, shaped_winds
from gridward.app.inputs.lines import LineData, read_line
from gridward.app.inputs.stations import scenario_warnings
from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_positive
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.errors import InputError
from gridward.engine.grid.fragility import (
    BranchFragility,
    FailureChances,
    can_fail,
    failure_chances,
    hourly_chances,
    tower_counts,
)
from gridward.engine.grid.network import Network
from gridward.engine.grid.stored_towers import StoredTowers
from gridward.engine.grid.winds import WindSeries
from gridward.engine.wording import listed
from gridward.schema.sql import fetch_column

_FOR_STATIONS = (*ConversionOptions.model_fields, "timezone", "far_km")


@dataclass(frozen=True, kw_only=True, eq=False)
class GridExposure(Remarks):
    """Its remarks do not repeat the grid's own."""

    name: str
    """To follow "in": "a storm of 50 m/s", "storm gale", "the weather of ... to ... UTC"."""
    start_time: datetime | None
    """Of hour 0, if the storm has times."""
    wind_ms: Floats
    """By [hour, branch]; 0 where the branch is not exposed."""
    exposed: Bools
    """The overhead branches in service that the storm reaches."""
    network: Network
    """With any default length filled in."""
    fragility: BranchFragility
    stored_lines: tuple[str | None, ...]
    """For each branch, the line whose stored towers carry it."""
    stored_towers: Mapping[str, StoredTowers]
    """Of those lines that have a wind."""
    linked_conductors: bool

    @property
    def hours(self) -> int:
        return len(self.wind_ms)

    def chances(self, *, robustness: float = 1.0) -> FailureChances:
        """A robustness of 1.2 means that every curve needs 20% more wind."""
        require_positive("The robustness", robustness)
        found = failure_chances(self.network, self.wind_ms / robustness, self.fragility)
        spared = can_fail(self.network) & ~self.exposed  # a user's curve may be above 0 in a calm
        found.conductor[:, spared] = self.fragility.fair_weather_probability
        found.towers[:, spared] = 0
        by_line = {
            line_id: hourly_chances(towers.failed_by(self.hours, robustness=robustness))
            for line_id, towers in self.stored_towers.items()
        }
        for branch, line_id in enumerate(self.stored_lines):
            if line_id is not None:
                found.towers[:, branch] = by_line.get(line_id, 0.0)
                if not self.linked_conductors:
                    found.conductor[:, branch] = self.fragility.fair_weather_probability
        return replace(found, shared_towers=self.stored_lines)


def read_threat(
    inputs: Inputs, grid: GridData, options: GridWindOptions, *, has_probabilities: bool
) -> GridExposure | None:
    """For a study of either a storm or given probabilities. With those, the grid may be warned."""
    if not has_probabilities:
        if not options.storm_choices:
            way_out = "pass {probability}, or a storm by {peak_ms}, {storm}, or {start} and {end}."
            raise InputError("Name the contingencies:", fix=way_out)
        return read_exposure(inputs, grid, options)
    of_basis = {*FootprintOptions.model_fields, "far_km"}  # which may be set for other studies
    refuse_beside_probabilities(options.changed(GridWindOptions).keys() - of_basis)
    if options.wind_multiplier != 1:
        cause = "The probabilities are taken as given: the wind multiplier did nothing."
        grid.warn("idle_multiplier", cause)
    return None


def refuse_beside_probabilities(storm_options: Collection[str]) -> None:
    if storm_options:
        cause = "{$name} belongs to a storm, but probabilities are given too. Leave out either."
        raise InputError(phrase(cause, name=min(storm_options)))


def read_exposure(inputs: Inputs, grid: GridData, options: GridWindOptions) -> GridExposure:
    fragility, multiplier = branch_fragility(options), options.wind_multiplier
    said = Remarks(warnings=scenario_warnings(multiplier))
    winds = _read_winds(inputs, grid, options)
    said.include(winds)
    lines = _read_lines(inputs, grid, said)
    overhead, ids = can_fail(grid.network), np.array(grid.network.branches.ids)
    stored = tuple(
        line_id if line_id in lines and fails else None
        for line_id, fails in zip(map(grid.links.get, ids.tolist()), overhead, strict=True)
    )
    buses, reached = _reach(grid, options, stored)
    series = [_series_on(grid, winds, buses, branch) for branch in range(len(ids))]
    series = [own if is_reached else [] for own, is_reached in zip(series, reached, strict=True)]
    towers = {}
    for line_id, data in lines.items():
        circuits = [branch for branch, name in enumerate(stored) if name == line_id]
        if circuits and reached[circuits[0]]:
            along = list(dict.fromkeys(each for branch in circuits for each in series[branch]))
            found = _stored_towers(data, winds, along, said)
            for branch in circuits:
                series[branch] = list(found.winds)
            if found.winds:
                towers[line_id] = replace(found, winds=[w.times(multiplier) for w in found.winds])

    exposed = np.array([bool(own) for own in series], bool)
    if not exposed.any():
        raise InputError(_why_nothing_is_exposed(grid, reached, options))
    if (windless := reached & ~exposed).any():
        cause = f"No wind is given for {_branches(ids[windless])}, which cannot fail."
        said.warn("no_wind", cause, level=Level.DECISIVE)
    hourly = {each: each.hourly_ms(winds.hours) for each in {w for own in series for w in own}}
    wind_ms = np.zeros((winds.hours, len(ids)))
    for branch in np.flatnonzero(exposed).tolist():
        wind_ms[:, branch] = multiplier * np.max([hourly[each] for each in series[branch]], axis=0)

    said.assume(
        f"The wind reaches {exposed.sum():,} of the {overhead.sum():,} overhead branches in "
        "service; each takes the higher wind of its ends, unless it has one of its own. Cables "
        "and transformers never fail."
    )
    by_curves = exposed & np.array([line_id is None for line_id in stored])
    if (meeting_curves := exposed if options.linked_conductors else by_curves).any():
        said.include(curve_remarks(fragility, peak_ms=wind_ms[:, meeting_curves].max()))
    network = _counted(grid.network, by_curves, options, said)
    if towers:
        said.include(_line_remarks({name: lines[name] for name in towers}, towers, options))
    return GridExposure(
        name=winds.name,
        start_time=winds.start_time,
        wind_ms=wind_ms,
        exposed=exposed,
        network=network,
        fragility=fragility,
        stored_lines=stored,
        stored_towers=towers,
        linked_conductors=options.linked_conductors,
        assumptions=said.assumptions,
        warnings=said.warnings,
    )


def _read_winds(inputs: Inputs, grid: GridData, options: GridWindOptions) -> GridWinds:
    if options.storm_choices not in ({"peak_ms"}, {"storm"}, {"start", "end"}):
        ways = "{peak_ms}, an imported {storm}, or both {start} and {end} in the stored weather."
        raise InputError("Choose the storm in one of three ways:", fix=ways)
    if options.peak_ms is None and (shaping := options.changed(StormShapeOptions)):
        cause = "{$name} applies only to a storm that is given by {peak_ms}. Leave it out."
        raise InputError(phrase(cause, name=next(iter(shaping))))
    if options.peak_ms is not None:
        winds = shaped_winds(grid, options.peak_ms, options)
        if idle := [name.replace("_", " ") for name in _FOR_STATIONS if name in options.changed()]:
            winds.warn(
                "idle_station_options",
                "The peak wind is taken as it is given. These apply only to a station's wind, and "
                f"did nothing: {', '.join(idle)}.",
            )
    elif (storm := options.storm) is None:
        return replayed_winds(inputs, grid, options)
    elif rows := inputs.rows("grid_winds", storm_id=storm):
        winds = imported_winds(grid, storm, rows)
    elif rows := inputs.rows("winds", storm_id=storm):
        return forecast_winds(inputs, grid, storm, rows, options)
    else:
        query = "SELECT storm_id FROM grid_winds UNION SELECT storm_id FROM winds ORDER BY 1"
        way_out = phrase("Load its winds with {command:import grid-winds}.")
        raise unknown("storm", storm, fetch_column(inputs.connection, query), way_out)
    if options.station or options.region_stations:
        raise InputError(f"No station gives the wind of {winds.name}. Leave the stations out.")
    return winds


def _read_lines(inputs: Inputs, grid: GridData, said: Remarks) -> dict[str, LineData]:
    """The linked lines that have towers."""
    lines, bare = {}, {}
    overhead = set(np.array(grid.network.branches.ids)[can_fail(grid.network)].tolist())
    for line_id in sorted({line for branch, line in grid.links.items() if branch in overhead}):
        if any(row["retired"] is None for row in inputs.rows("towers", line_id=line_id)):
            lines[line_id] = read_line(inputs, line_id, FailureOptions())
        else:
            cause = "No towers are stored, so the hourly curves stand in for them."
            bare[line_id] = [Diagnostic("no_stored_towers", cause, label="stand_in")]
    said.warnings.extend(gathered("Linked line", bare))
    return lines


def _reach(
    grid: GridData, options: StormReachOptions, stored: Sequence[str | None]
) -> tuple[Bools, Bools]:
    """The buses and the branches that the user lets the storm reach."""
    network, regions = grid.network, options.exposed_regions or []
    require_regions(grid, regions)
    buses = np.array([not regions or region in regions for region in network.buses.region])
    reached = buses[network.branches.from_bus] | buses[network.branches.to_bus]
    if chosen := options.exposed_branches:
        reached &= marked(network.branches, chosen)
    # Circuits on the same towers meet the storm together.
    lines = {stored[branch] for branch in np.flatnonzero(reached).tolist()} - {None}
    return buses, (reached | np.array([name in lines for name in stored], bool)) & can_fail(network)


def _series_on(grid: GridData, winds: GridWinds, buses: Bools, branch: int) -> list[WindSeries]:
    branches = grid.network.branches
    line_id = grid.links.get(branches.ids[branch], "")
    if own := winds.at_line.get(line_id) or winds.at_branch.get(branch):
        return [own]
    ends = int(branches.from_bus[branch]), int(branches.to_bus[branch])
    return [winds.at_bus[bus] for bus in ends if buses[bus] and bus in winds.at_bus]


def _stored_towers(
    data: LineData, winds: GridWinds, along: list[WindSeries], said: Remarks
) -> StoredTowers:
    """In the winds that are given for its towers, or else in those along its branches."""
    line, given = data.line, winds.at_towers.get(data.line.line_id, {})
    if strangers := sorted(set(given) - set(line.tower_ids)):
        cause = f"winds for unknown towers were left out: {listed(strangers, most=5)}."
        said.warnings.append(Diagnostic("unknown_towers", cause).about("Line", line.line_id))
    known = [number for number, name in enumerate(line.tower_ids) if name in given]
    return StoredTowers(
        line=line,
        fragility=data.fragility,
        winds=[given[line.tower_ids[number]] for number in known] or along,
        at_towers=np.array(known) if known else None,
    )


def _counted(
    network: Network, by_curves: Bools, options: GridWindOptions, said: Remarks
) -> Network:
    """With the default length, where there is no other way to count the towers."""
    branches, span_m, length_km = network.branches, options.span_m, options.default_length_km
    if length_km is not None:
        require_positive("The default length", length_km)
    if (by_curves & np.isnan(branches.towers) & ~np.isnan(branches.length_km)).any():
        said.assume(f"Towers stand {span_m:g} m apart where no count is given.")
    if not (bare := by_curves & np.isnan(tower_counts(network, span_m=span_m))).any():
        return network
    which = _branches(np.array(branches.ids)[bare])
    if length_km is None:
        said.warn(
            "no_tower_count",
            f"Neither a length nor a tower count is known for {which}, where only the conductors "
            "can fail. That understates the damage.",
            fix="Pass {default_length_km}, or import the lengths.",
        )
        return network
    said.assume(
        f"A length of {length_km:g} km, with a tower every {span_m:g} m, stands in for that of "
        f"{which}."
    )
    branches = replace(branches, length_km=np.where(bare, length_km, branches.length_km))
    return replace(network, branches=branches)


def _line_remarks(
    lines: Mapping[str, LineData], towers: Mapping[str, StoredTowers], options: GridWindOptions
) -> Remarks:
    doubts = {name: [*data.warnings, *towers[name].warnings] for name, data in lines.items()}
    borrowed = lines[min(lines)].curve_warnings(data.line for data in lines.values())
    said = Remarks(warnings=[*borrowed, *gathered("Line", doubts)])
    conductors = "also" if options.linked_conductors else "not"
    said.assume(
        f"Linked lines that fail by their stored towers, with one strength a storm: {len(lines):,}."
        f" Circuits on one line fall together, and the conductor curve does {conductors} apply."
    )
    said.assumptions.extend(gathered("Line", {name: lines[name].assumptions for name in lines}))
    if any(np.isnan(wind.direction_deg).any() for each in towers.values() for wind in each.winds):
        said.assume("A wind without a direction meets each stored tower from its worst.")
    return said


def _why_nothing_is_exposed(grid: GridData, reached: Bools, options: StormReachOptions) -> str:
    if not reached.any():
        among = " among those exposed" * bool(options.exposed_branches or options.exposed_regions)
        return (
            f"Grid {grid.grid_id} has no overhead branch in service{among}, and wind harms no "
            "other kind."
        )
    return (
        f"This storm gives no wind for any exposed branch of grid {grid.grid_id}. For winds by "
        "station, name one station for the grid or one for each region, or give the buses and the "
        "stations coordinates. For others, use the grid's own regions, buses or branches."
    )


def _branches(ids: Any) -> str:
    """
    >>> _branches(["7"]), _branches(list("abcdefg"))
    ('branch 7', '7 branches (a, b, c, d, e and 2 more)')
    """
    return f"branch {ids[0]}" if len(ids) == 1 else f"{len(ids):,} branches ({listed(ids, most=5)})"
