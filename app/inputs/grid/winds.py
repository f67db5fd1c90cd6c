"""A storm's winds at a grid's buses and branches: from a built-in shape, or an imported storm."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from gridward.app.core.options.grid_wind import StormShapeOptions
from gridward.app.core.remarks import Remarks
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.storms import LONG_GAP_HOURS
from gridward.engine.checks import require_whole
from gridward.engine.errors import InputError
from gridward.engine.grid.winds import WindSeries, bell_shape
from gridward.engine.limits import MOST_STORM_HOURS
from gridward.engine.wording import listed, named
from gridward.schema.sql import Row

HOUR = timedelta(hours=1)
_BELL_HOURS = 24
_STAND_IN_REGION_FACTORS = {"gb29": {"1": 1.0, "2": 0.85, "3": 0.7, "4": 0.6, "5": 0.45, "6": 0.45}}


@dataclass(frozen=True, kw_only=True)
class GridWinds(Remarks):
    name: str
    hours: int
    start_time: datetime | None = None
    at_bus: dict[int, WindSeries] = field(default_factory=dict)
    at_branch: dict[int, WindSeries] = field(default_factory=dict)
    """These go before the winds at a branch's ends, as a linked line's go before both."""
    at_line: dict[str, WindSeries] = field(default_factory=dict)
    at_towers: dict[str, dict[str, WindSeries]] = field(default_factory=dict)
    """By line, then tower."""


def shaped_winds(grid: GridData, peak_ms: float, options: StormShapeOptions) -> GridWinds:
    is_bell = not follows_profile(grid, options)
    hours, shape, assumption = _bell(options) if is_bell else _profile(grid, options)
    stand_in = _STAND_IN_REGION_FACTORS.get(grid.grid_id, {}) if is_bell else {}
    regions, given = grid.network.buses.region, options.region_factors or {}
    require_regions(grid, given)
    factors = {region: (stand_in | given).get(region, 1.0) for region in sorted(set(regions))}
    by_region = {
        region: WindSeries(
            hour=shape.hour,
            speed_ms=peak_ms * factor * shape.speed_ms,
            direction_deg=np.array(options.direction_deg, float),  # NaN for None
            ice_mm=np.array(options.ice_mm),
        )
        for region, factor in factors.items()
    }
    shares = "The wind is the same in every region."
    if set(factors.values()) != {1.0}:
        each = ", ".join(
            f"{100 * factor:g}% in {f'region {name}' if name else 'the rest'}"
            for name, factor in factors.items()
        )
        origin = " (stand-ins, unless you set them)" if stand_in.keys() - given.keys() else ""
        shares = f"The regions' shares of that wind{origin} are {each}."
    at_bus = {bus: by_region[region] for bus, region in enumerate(regions)}
    winds = GridWinds(name=f"a storm of {peak_ms:g} m/s", hours=hours, at_bus=at_bus)
    winds.assume(f"{assumption} {shares}", stand_in="storm_shape" if is_bell else None)
    return winds


def follows_profile(grid: GridData, options: StormShapeOptions) -> bool:
    has_profile = grid.has_profile_of("wind_fraction")
    if options.storm_shape == "profile" and not has_profile:
        raise InputError(
            f"Grid {grid.grid_id} has no wind profile.",
            fix="Pass {storm_shape=bell}, or load one by {command:import grid-profiles}, with a "
            "{column:wind_fraction}.",
        )
    return has_profile and options.storm_shape != "bell"


def _bell(options: StormShapeOptions) -> tuple[int, WindSeries, str]:
    hours = checked_hours(_BELL_HOURS if options.storm_hours is None else options.storm_hours)
    peak_hour = hours // 2 if options.peak_hour is None else options.peak_hour
    fractions = bell_shape(hours=hours, peak_hour=peak_hour, width_hours=options.width_hours)
    return (
        hours,
        WindSeries(hour=np.arange(hours, dtype=float), speed_ms=fractions),
        f"The storm's shape is a stand-in: a bell over {hours} h that peaks in hour {peak_hour:g}, "
        f"with a standard deviation of {options.width_hours:g} h.",
    )


def _profile(grid: GridData, options: StormShapeOptions) -> tuple[int, WindSeries, str]:
    if options.changed().keys() & {"peak_hour", "width_hours"}:
        raise InputError(
            f"The peak's hour and width describe a bell, but the wind follows the profile of grid "
            f"{grid.grid_id}. Choose the bell shape, or leave them out."
        )
    hour, fraction = np.array([(row["hour"], row["wind_fraction"]) for row in grid.profile]).T
    shape = WindSeries(hour=hour, speed_ms=fraction)
    hours = checked_hours(shape.hours if options.storm_hours is None else options.storm_hours)
    if hours > shape.hours:
        raise InputError(
            f"The wind profile of grid {grid.grid_id} covers {shape.hours} h, not {hours}. "
            "Make the storm shorter, or choose the bell shape."
        )
    return hours, shape, f"For {hours} h the wind is the grid's own profile times the peak."


def checked_hours(hours: int) -> int:
    require_whole("The storm's length in hours", hours, least=1)
    if hours > MOST_STORM_HOURS:
        raise InputError(
            f"The storm lasts {hours:,} h. Study at most {MOST_STORM_HOURS} h as one storm."
        )
    return hours


def require_regions(grid: GridData, names: Iterable[str]) -> None:
    known = sorted(set(grid.network.buses.region) - {""})
    if strangers := sorted(set(names) - set(known)):
        way_out = f"It has {named('region', known)}." if known else "Give its buses a region."
        raise InputError(f"Grid {grid.grid_id} has no {named('region', strangers)}. {way_out}")


def imported_winds(grid: GridData, storm: str, rows: Sequence[Row]) -> GridWinds:
    """From rows of `grid_winds`. A bus takes its own wind, else its region's, else the grid's."""
    winds, by_place = timed_series(storm, rows, ("region", "bus_id", "branch_id"))
    buses, branches = grid.network.buses, grid.network.branches
    for bus, (bus_id, region) in enumerate(zip(buses.ids, buses.region, strict=True)):
        places = (None, bus_id, None), (region, None, None), (None, None, None)
        if series := next((by_place[place] for place in places if place in by_place), None):
            winds.at_bus[bus] = series
    for branch, branch_id in enumerate(branches.ids):
        if series := by_place.get((None, None, branch_id)):
            winds.at_branch[branch] = series
    known = {"region": buses.region, "bus": buses.ids, "branch": branches.ids}
    for column, (noun, names) in enumerate(known.items()):
        if strangers := sorted({place[column] for place in by_place} - {None, *names}):
            winds.warn(
                "unknown_places",
                f"Storm {storm} names a {noun} that grid {grid.grid_id} lacks, whose winds were "
                f"left out: {listed(strangers, most=5)}.",
            )
    return winds


def timed_series(
    storm: str, rows: Sequence[Row], place_columns: Sequence[str]
) -> tuple[GridWinds, dict[tuple[Any, ...], WindSeries]]:
    """An imported storm that is yet to be laid on the grid, and its readings by place."""
    times = [row["time"] for row in rows if row["time"] is not None]
    if 0 < len(times) < len(rows):
        raise InputError(
            f"Only {len(times):,} of the {len(rows):,} readings of storm {storm} have a time. "
            "Give one to all of them, and import the storm again."
        )
    start = min(times).replace(minute=0, second=0, microsecond=0) if times else None
    readings = defaultdict(list)
    for row in rows:
        hour = (row["time"] - start) / HOUR if start else row.get("hour", 0.0)
        weather = row["wind_speed_ms"], row["wind_direction_deg"], row["ice_mm"] or 0.0
        readings[tuple(row[name] for name in place_columns)].append((hour, *weather))
    names = "hour", "speed_ms", "direction_deg", "ice_mm"
    by_place = {
        place: WindSeries(**dict(zip(names, np.array(own, float).T, strict=True)))
        for place, own in readings.items()
    }
    winds = GridWinds(
        name=f"storm {storm}",
        hours=checked_hours(max(series.hours for series in by_place.values())),
        start_time=start,
        assumptions=[
            f"The winds of storm {storm} are taken as certain. A reading holds until the next, "
            "and an hour takes the highest."
        ],
    )
    if not times and "hour" not in rows[0]:
        winds.warn("no_times", f"Storm {storm} has no times, so it is taken to last one hour.")
    if (step := max(each.longest_step_hours for each in by_place.values())) > LONG_GAP_HOURS:
        winds.warn(
            "sparse_readings",
            f"Readings of storm {storm} lie up to {step:g} h apart. Each holds until the next, so "
            "list the calm hours too.",
        )
    return winds, by_place
