"""Puts a stored grid in a storm: which branches it reaches, and where each takes its wind."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gridward.app.core.options.grid_wind import GridWindOptions, StormReachOptions
from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.inputs.grid.chances import GridExposure
from gridward.app.inputs.grid.curves import branch_fragility, curve_remarks
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.siting import GridSiting
from gridward.app.inputs.grid.supply import marked
from gridward.app.inputs.grid.winds import checked_hours, read_storm
from gridward.app.inputs.lines import LineData, StoredLine, read_line, read_strength
from gridward.app.inputs.siting import SitedLine, Siting
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.inputs.storm_uncertainty import storm_uncertainty, uncertainty_remarks
from gridward.app.inputs.storms import HOUR
from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_positive
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.errors import InputError
from gridward.engine.grid.fragility import (
    can_fail,
    tower_counts,
)
from gridward.engine.grid.network import Network
from gridward.engine.hazard.branches import STRETCH_KM, SampledBranches
from gridward.engine.hazard.failure import ExposedLines
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.line.layout import lay_out
from gridward.engine.strength.shifts import CERTAIN, is_shifted
from gridward.engine.wording import listed

_MOST_CASES, _FEWEST_CASES = 500, 60
"""Of members and errors together. A large grid in a long storm has fewer, to bound the memory."""
_MOST_CHANCES = 10_000_000

Sampler = Callable[[], GridExposure]
"""Samples the wind, which is slow and needs no lock."""


def read_threat(
    inputs: Inputs, grid: GridData, options: GridWindOptions, *, has_probabilities: bool
) -> Sampler | None:
    """For a study of either a storm or given probabilities. With those, the grid may be warned."""
    if not has_probabilities:
        if not options.storm_choices:
            way_out = "pass {probability}, or a storm by {peak_ms}, {storm}, or {start} and {end}."
            raise InputError("Name the contingencies:", fix=way_out)
        return read_exposure(inputs, grid, options)
    # These may be set in the basis, for other studies.
    of_basis = {*FootprintOptions.model_fields, *CascadeOptions.model_fields, "far_km"}
    refuse_beside_probabilities(options.changed(GridWindOptions).keys() - of_basis)
    if options.wind_multiplier != 1:
        cause = "The probabilities are taken as given: the wind multiplier did nothing."
        grid.warn("idle_multiplier", cause)
    return None


def refuse_beside_probabilities(storm_options: Collection[str]) -> None:
    if storm_options:
        cause = "{$name} belongs to a storm, but probabilities are given too. Leave out either."
        raise InputError(phrase(cause, name=min(storm_options)))


def read_exposure(inputs: Inputs, grid: GridData, options: GridWindOptions) -> Sampler:
    name, storm = read_storm(inputs, grid, options)
    said = Remarks(warnings=scenario_warnings(options.wind_multiplier))
    lines = _read_lines(inputs, grid, options, said)
    own_stations = {
        line_id: inputs.row("lines", line_id=line_id).get("station_id")
        for line_id in sorted(set(grid.links.values()) - set(lines))
    }
    return partial(_sampled, grid, options, name, storm, lines, own_stations, said)


def _sampled(
    grid: GridData,
    options: GridWindOptions,
    name: str,
    converted: Callable[[], tuple[Footprint, Remarks]],
    linked: Mapping[str, StoredLine],
    own_stations: Mapping[str, str | None],
    of_reading: Remarks,
) -> GridExposure:
    lines = {line_id: each.built() for line_id, each in linked.items()}
    fragility, multiplier, said = branch_fragility(options), options.wind_multiplier, Remarks()
    storm, of_storm = converted()
    said.include(of_reading, of_storm)
    overhead, ids = can_fail(grid.network), np.array(grid.network.branches.ids)
    stored = tuple(
        line_id if line_id in lines and fails else None
        for line_id, fails in zip(map(grid.links.get, ids.tolist()), overhead, strict=True)
    )
    siting = Siting(storm, options.far_km)
    on_grid = GridSiting(grid, siting, options)
    reached = _reach(grid, on_grid.is_bus_exposed, options, stored)
    along, sited, leader = _site(grid, on_grid, lines, own_stations, stored, reached)
    footprint = siting.footprint()
    sampled = SampledBranches.of(footprint, along, len(ids))
    highest_ms, covered = sampled.highest_ms()
    highest_ms, covered = multiplier * np.nan_to_num(highest_ms[:, :, leader]), covered[leader]

    exposed = covered > 0
    if not exposed.any():
        raise InputError(_why_nothing_is_exposed(grid, reached, options, siting))
    said.include(on_grid.remarks(name), _reach_remarks(ids, reached, covered, overhead))
    said.warnings.extend(siting.warnings(sampled.places))
    hours = slice(0, footprint.hours)
    if not siting.listed:
        hours = _stormy_hours(highest_ms, options.storm_from_ms, said)
    if len(footprint.members) > 1:
        said.assume(
            f"Each of the {len(footprint.members):,} members of {name} is worked out alone, and "
            "then weighted. The winds that are shown are weighted means."
        )
    by_curves = exposed & np.array([line_id is None for line_id in stored])
    if (meeting_curves := exposed if options.linked_conductors else by_curves).any():
        said.include(curve_remarks(fragility, peak_ms=highest_ms[:, :, meeting_curves].max()))
    network = _counted(grid.network, by_curves, options, said)
    spread = {b: own for b, own in along.items() if by_curves[b] and own.site.max() < 0}
    if spread:
        said.assume(
            "A branch without stored towers runs straight from bus to bus. Its towers meet the "
            f"wind of their stretch of {STRETCH_KM:g} km, and its conductors the highest."
        )
    sited = {line_id: own for line_id, own in sited.items() if exposed[stored.index(line_id)]}
    layouts = [lay_out(own.line, lines[n].fragility, lines[n].model) for n, own in sited.items()]
    towers, uncertainty = None, CERTAIN
    if sited:
        supposed = options.peak_ms is not None
        uncertainty = storm_uncertainty(
            lines[min(sited)].uncertainty, options, None if supposed else footprint
        )
        towers = ExposedLines(layouts, footprint, Places.joined([e.places for e in sited.values()]))
        said.include(_line_remarks({n: lines[n] for n in sited}, towers, options))
        if siting.listed and np.isnan(siting.listed.listing.direction_deg).any():
            said.assume("A wind without a direction meets each stored tower from its worst.")
    elif options.wind_error:
        cause = "The wind's error applies only to stored towers, and the storm meets none."
        said.warn("idle_wind_error", cause)
    studied = [own.line for own in sited.values()]
    kinds, tower_kinds = uncertainty.kinds(studied)
    most = int(np.clip(_MOST_CHANCES / highest_ms[0].size, _FEWEST_CASES, _MOST_CASES))
    shifts = uncertainty.by_member(kinds, layouts, footprint.weights, most=most)
    said.include(uncertainty_remarks(uncertainty, studied, members=len(shifts)))
    if is_shifted(kinds):
        said.assume(
            f"Those errors are taken as {sum(len(own.weight) for own in shifts):,} cases, in each "
            "of which all stored towers meet the same ones. The hourly curves take none, and each "
            "storm of a series has its own."
        )
    return GridExposure(
        name=name,
        start_time=footprint.start_time and footprint.start_time + hours.start * HOUR,
        weights=footprint.weights,
        member_wind_ms=highest_ms[:, hours],
        exposed=exposed,
        network=network,
        fragility=fragility,
        stored_lines=stored,
        stored_towers=towers,
        stored_order=list(sited),
        tower_kinds=tower_kinds,
        shifts=shifts,
        stretches=SampledBranches.of(footprint, spread, len(ids)),
        studied_hours=hours,
        wind_multiplier=multiplier,
        linked_conductors=options.linked_conductors,
        assumptions=said.assumptions,
        warnings=said.warnings,
    )


def _site(
    grid: GridData,
    on_grid: GridSiting,
    lines: Mapping[str, LineData],
    own_stations: Mapping[str, str | None],
    stored: Sequence[str | None],
    reached: Bools,
) -> tuple[dict[int, Places], dict[str, SitedLine], list[int]]:
    """The places by branch, the stored lines, and for each branch the one whose places it has."""
    along, sited, leader = {}, {}, list(range(len(stored)))
    circuits: dict[str, list[int]] = {}
    for branch in np.flatnonzero(reached).tolist():
        if (line_id := stored[branch]) is not None:
            circuits.setdefault(line_id, []).append(branch)
            leader[branch] = circuits[line_id][0]
            continue
        linked = grid.links.get(grid.network.branches.ids[branch], "")
        along[branch] = on_grid.branch(branch, own_stations.get(linked))
    for line_id, branches in sorted(circuits.items()):
        data = lines[line_id]
        own = data.recorded.get("station_id")
        if found := on_grid.line(data.line, data.coordinates, own, branches):
            sited[line_id], along[branches[0]] = found, found.places
    return along, sited, leader


def _reach_remarks(ids: Any, reached: Bools, covered: Floats, overhead: Bools) -> Remarks:
    said = Remarks()
    if (windless := reached & (covered == 0)).any():
        cause = f"No wind is given for {_branches(ids[windless])}, which cannot fail."
        said.warn("no_wind", cause, level=Level.DECISIVE)
    if (partly := (covered > 0) & (covered < 1)).any():
        said.warn(
            "partly_without_wind",
            f"For part of {_branches(ids[partly])}, or in some members, the storm gives no wind. "
            "Nothing fails there, so the damage is understated.",
            level=Level.DECISIVE,
        )
    said.assume(
        f"The wind reaches {(covered > 0).sum():,} of the {overhead.sum():,} overhead branches in "
        "service; each takes the highest wind from end to end, unless it has one of its own. "
        "Cables and transformers never fail."
    )
    return said


def _stormy_hours(wind_ms: Floats, from_ms: float, said: Remarks) -> slice:
    """A track may go on for days after it has passed, and nobody repairs during a storm."""
    highest_ms = wind_ms.max(axis=(0, 2))
    first, last = np.flatnonzero(highest_ms >= min(from_ms, highest_ms.max()))[[0, -1]].tolist()
    if (hours := checked_hours(last + 1 - first)) < len(highest_ms):
        said.assume(
            f"Of the storm's {len(highest_ms):,} h, {hours:,} are studied: from the first to the "
            f"last with its peak, or with {from_ms:g} m/s or more, on any branch (a stand-in).",
            stand_in="stormy_hours",
        )
    return slice(first, last + 1)


def _read_lines(
    inputs: Inputs, grid: GridData, options: CascadeOptions, said: Remarks
) -> dict[str, StoredLine]:
    """The linked lines that have towers."""
    lines, bare, strength = {}, {}, None
    overhead = set(np.array(grid.network.branches.ids)[can_fail(grid.network)].tolist())
    for line_id in sorted({line for branch, line in grid.links.items() if branch in overhead}):
        if any(row["retired"] is None for row in inputs.rows("towers", line_id=line_id)):
            strength = strength or read_strength(inputs, options)
            lines[line_id] = read_line(inputs, line_id, options, strength=strength)
        else:
            cause = "No towers are stored, so the hourly curves stand in for them."
            bare[line_id] = [Diagnostic("no_stored_towers", cause, label="stand_in")]
    said.warnings.extend(gathered("Linked line", bare))
    return lines


def _reach(
    grid: GridData, buses: Bools, options: StormReachOptions, stored: Sequence[str | None]
) -> Bools:
    """The branches that the user lets the storm reach."""
    network = grid.network
    reached = buses[network.branches.from_bus] | buses[network.branches.to_bus]
    if chosen := options.exposed_branches:
        reached &= marked(network.branches, chosen)
    # Circuits on the same towers meet the storm together.
    lines = {stored[branch] for branch in np.flatnonzero(reached).tolist()} - {None}
    shares_towers = np.array([name in lines for name in stored], bool)
    return np.asarray((reached | shares_towers) & can_fail(network))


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
    lines: Mapping[str, LineData], towers: ExposedLines, options: GridWindOptions
) -> Remarks:
    doubts = {
        name: [*lines[name].warnings, *towers.warnings(number)] for number, name in enumerate(lines)
    }
    borrowed = lines[min(lines)].curve_warnings(data.line for data in lines.values())
    said = Remarks(warnings=[*borrowed, *gathered("Line", doubts)])
    conductors = "also" if options.linked_conductors else "not"
    said.assume(
        f"Linked lines that fail by their stored towers, with one strength a storm: {len(lines):,}."
        f" Circuits on one line fall together, and the conductor curve does {conductors} apply."
    )
    if options.cascade == "simplified":
        said.assume("By the simplified rule, their anchors are as strong as suspension towers.")
    said.assumptions.extend(gathered("Line", {name: lines[name].assumptions for name in lines}))
    return said


def _why_nothing_is_exposed(
    grid: GridData, reached: Bools, options: StormReachOptions, siting: Siting
) -> str:
    if not reached.any():
        among = " among those exposed" * bool(options.exposed_branches or options.exposed_regions)
        return (
            f"Grid {grid.grid_id} has no overhead branch in service{among}, and wind harms no "
            "other kind."
        )
    cause = f"This storm gives no wind for any exposed branch of grid {grid.grid_id}."
    if not siting.listed or siting.listed.has_points:
        return f"{cause} Check that the buses or towers have coordinates, and that it covers them."
    return (
        f"{cause} For winds by "
        "station, name one station for the grid or one for each region, or give the buses and the "
        "stations coordinates. For others, use the grid's own regions, buses or branches."
    )


def _branches(ids: Any) -> str:
    """
    >>> _branches(["7"]), _branches(list("abcdefg"))
    ('branch 7', '7 branches (a, b, c, d, e and 2 more)')
    """
    return f"branch {ids[0]}" if len(ids) == 1 else f"{len(ids):,} branches ({listed(ids, most=5)})"
