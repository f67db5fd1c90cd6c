"""A grid in a storm: each branch's wind and its chance of failing, hour by hour.

chosen = workspace._options(YourOptions, options)  # which include GridWindOptions
with reading_inputs(workspace) as inputs:
    grid = read_grid(inputs, name)
    exposure = read_exposure(inputs, grid, chosen)
probability = exposure.chances().branch  # by [hour, branch]
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import numpy as np

from gridward.app.core.options import only
from gridward.app.core.options.grid_wind import StormShapeOptions
from gridward.app.core.remarks import gathered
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

STORM_CHOICES = frozenset({"peak_ms", "storm", "start", "end"})
_FOR_STATIONS = (
    "as_measured",
    "height_exponent",
    "hourly_factor",
    "gust_factor",
    "timezone",
    "far_km",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class GridExposure:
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
    assumptions: list[str]
    warnings: list[str]
    """Neither list repeats the grid's own."""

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


def read_exposure(inputs: Inputs, grid: GridData, options: Mapping[str, Any]) -> GridExposure:
    """Of `options`, which must have been validated, those of `GridWindOptions` count."""
    fragility, multiplier = branch_fragility(options), options.get("wind_multiplier", 1.0)
    warnings = scenario_warnings(multiplier)
    winds = _read_winds(inputs, grid, options)
    if "peak_ms" in options and (idle := [name for name in _FOR_STATIONS if name in options]):
        warnings.append(
            f"The peak wind is taken as it is given. These apply only to a station's wind, and "
            f"did nothing: {', '.join(idle).replace('_', ' ')}."
        )
    lines, unusable = _read_lines(inputs, grid)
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
            found = _stored_towers(data, winds, along, warnings)
            for branch in circuits:
                series[branch] = list(found.winds)
            if found.winds:
                towers[line_id] = replace(found, winds=[w.times(multiplier) for w in found.winds])

    exposed = np.array([bool(own) for own in series], bool)
    if not exposed.any():
        raise InputError(_why_nothing_is_exposed(grid, reached, options))
    if (windless := reached & ~exposed).any():
        warnings.append(f"No wind is given for {_branches(ids[windless])}, which cannot fail.")
    hourly = {each: each.hourly_ms(winds.hours) for each in {w for own in series for w in own}}
    wind_ms = np.zeros((winds.hours, len(ids)))
    for branch in np.flatnonzero(exposed).tolist():
        wind_ms[:, branch] = multiplier * np.max([hourly[each] for each in series[branch]], axis=0)

    by_curves = exposed & np.array([line_id is None for line_id in stored])
    network, counted, uncounted = _counted(grid.network, by_curves, fragility, options)
    meeting_curves = exposed if options.get("linked_conductors") else by_curves
    curves, doubts = curve_remarks(fragility, peak_ms=wind_ms[:, meeting_curves].max(initial=0))
    linked, linked_doubts = _line_remarks([lines[name] for name in towers], towers, options)
    if meeting_curves.any():
        warnings += doubts
    return GridExposure(
        name=winds.name,
        start_time=winds.start_time,
        wind_ms=wind_ms,
        exposed=exposed,
        network=network,
        fragility=fragility,
        stored_lines=stored,
        stored_towers=towers,
        linked_conductors=options.get("linked_conductors", False),
        assumptions=[
            *winds.assumptions,
            f"The wind reaches {exposed.sum():,} of the {overhead.sum():,} overhead branches in "
            "service; each takes the higher wind of its ends, unless it has one of its own. Cables "
            "and transformers never fail.",
            *(curves if meeting_curves.any() else []),
            *counted,
            *linked,
        ],
        warnings=[*warnings, *uncounted, *unusable, *linked_doubts, *winds.warnings],
    )


def without_wind(grid: GridData, options: Mapping[str, Any]) -> GridData:
    """For a study of given probabilities. The multiplier may come from `gridward.toml`."""
    if options.get("wind_multiplier", 1) == 1:
        return grid
    warning = "The probabilities are taken as given: the wind multiplier did nothing."
    return replace(grid, warnings=[*grid.warnings, warning])


def _read_winds(inputs: Inputs, grid: GridData, options: Mapping[str, Any]) -> GridWinds:
    choice = options.keys() & STORM_CHOICES
    if choice not in ({"peak_ms"}, {"storm"}, {"start", "end"}):
        raise InputError(
            "Choose the storm in one of three ways: give a peak wind, or name an imported storm, "
            "or give both the start and the end of a period in the stored weather."
        )
    if "peak_ms" not in choice and (shaping := only(StormShapeOptions, options)):
        raise InputError(
            f"The option {next(iter(shaping)).replace('_', ' ')} applies only to a storm that is "
            "given by its peak wind. Leave it out."
        )
    if "start" in choice:
        return replayed_winds(inputs, grid, options)
    storm = options.get("storm")
    if storm is None:
        winds = shaped_winds(grid, options)
    elif rows := inputs.rows("grid_winds", storm_id=storm):
        winds = imported_winds(grid, storm, rows)
    elif rows := inputs.rows("winds", storm_id=storm):
        return forecast_winds(inputs, grid, storm, rows, options)
    else:
        query = "SELECT storm_id FROM grid_winds UNION SELECT storm_id FROM winds ORDER BY 1"
        way_out = "Load its winds with `gridward import grid-winds`."
        raise unknown("storm", storm, fetch_column(inputs.connection, query), way_out)
    if options.get("station") or options.get("region_stations"):
        raise InputError(f"No station gives the wind of {winds.name}. Leave the stations out.")
    return winds


def _read_lines(inputs: Inputs, grid: GridData) -> tuple[dict[str, LineData], list[str]]:
    """The linked lines that have towers, and a warning about the others."""
    lines, bare = {}, {}
    overhead = set(np.array(grid.network.branches.ids)[can_fail(grid.network)].tolist())
    for line_id in sorted({line for branch, line in grid.links.items() if branch in overhead}):
        if any(row["retired"] is None for row in inputs.rows("towers", line_id=line_id)):
            lines[line_id] = read_line(inputs, line_id, {})
        else:
            bare[line_id] = ["No towers are stored, so the hourly curves stand in for them."]
    return lines, gathered("Linked line", bare)


def _reach(
    grid: GridData, options: Mapping[str, Any], stored: Sequence[str | None]
) -> tuple[Bools, Bools]:
    """The buses and the branches that the user lets the storm reach."""
    network, regions = grid.network, options.get("exposed_regions", [])
    require_regions(grid, regions)
    buses = np.array([not regions or region in regions for region in network.buses.region])
    reached = buses[network.branches.from_bus] | buses[network.branches.to_bus]
    if chosen := options.get("exposed_branches"):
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
    data: LineData, winds: GridWinds, along: list[WindSeries], warnings: list[str]
) -> StoredTowers:
    """In the winds that are given for its towers, or else in those along its branches."""
    line, given = data.line, winds.at_towers.get(data.line.line_id, {})
    if strangers := sorted(set(given) - set(line.tower_ids)):
        warnings.append(
            f"Line {line.line_id}: winds for unknown towers were left out: "
            f"{', '.join(strangers[:5])}."
        )
    known = [number for number, name in enumerate(line.tower_ids) if name in given]
    return StoredTowers(
        line=line,
        fragility=data.fragility,
        winds=[given[line.tower_ids[number]] for number in known] or along,
        at_towers=np.array(known) if known else None,
    )


def _counted(
    network: Network, by_curves: Bools, fragility: BranchFragility, options: Mapping[str, Any]
) -> tuple[Network, list[str], list[str]]:
    """The network with the default length, and the assumptions and warnings about its towers."""
    branches, assumptions = network.branches, []
    if (by_curves & np.isnan(branches.towers) & ~np.isnan(branches.length_km)).any():
        assumptions.append(f"Towers stand {fragility.span_m:g} m apart where no count is given.")
    bare = by_curves & np.isnan(tower_counts(network, span_m=fragility.span_m))
    which = _branches(np.array(branches.ids)[bare])
    if (length_km := options.get("default_length_km")) is not None:
        require_positive("The default length", length_km)
    if not bare.any():
        return network, assumptions, []
    if length_km is None:
        warning = (
            f"Neither a length nor a tower count is known for {which}, where only the conductors "
            "can fail. That understates the damage: give a default length, or import the lengths."
        )
        return network, assumptions, [warning]
    assumptions.append(
        f"A length of {length_km:g} km, with a tower every {fragility.span_m:g} m, stands in for "
        f"that of {which}."
    )
    branches = replace(branches, length_km=np.where(bare, length_km, branches.length_km))
    return replace(network, branches=branches), assumptions, []


def _line_remarks(
    lines: Sequence[LineData], towers: Mapping[str, StoredTowers], options: Mapping[str, Any]
) -> tuple[list[str], list[str]]:
    if not lines:
        return [], []
    conductors = "also" if options.get("linked_conductors") else "not"
    assumptions = [
        f"Linked lines that fail by their stored towers, with one strength a storm: {len(lines):,}."
        f" Circuits on one line fall together, and the conductor curve does {conductors} apply.",
        *gathered("Line", {data.line.line_id: data.assumptions for data in lines}),
    ]
    if any(np.isnan(wind.direction_deg).any() for each in towers.values() for wind in each.winds):
        assumptions.append("A wind without a direction meets each stored tower from its worst.")
    doubts = {
        data.line.line_id: [*data.warnings, *towers[data.line.line_id].warnings] for data in lines
    }
    borrowed = lines[0].curve_warnings(data.line for data in lines)
    return assumptions, [*borrowed, *gathered("Line", doubts)]


def _why_nothing_is_exposed(grid: GridData, reached: Bools, options: Mapping[str, Any]) -> str:
    if not reached.any():
        among = " among those exposed" * any(
            options.get(name) for name in ("exposed_branches", "exposed_regions")
        )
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
