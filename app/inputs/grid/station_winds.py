"""Winds by weather station, past or forecast, laid on a grid's buses and linked lines."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.app.core.instants import instant
from gridward.app.core.options.grid_wind import GridWindOptions, StormReachOptions
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.distance import StationPlaces
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.winds import HOUR, GridWinds, require_regions, timed_series
from gridward.app.inputs.station_choice import read_places
from gridward.app.inputs.storms import LONG_GAP_HOURS, past_winds, read_period
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.grid.winds import WindSeries
from gridward.engine.wording import named
from gridward.schema.sql import Row


def forecast_winds(
    inputs: Inputs, grid: GridData, storm: str, rows: Sequence[Row], options: StormReachOptions
) -> GridWinds:
    """From rows of `winds`."""
    winds, by_place = timed_series(storm, rows, ("station_id", "line_id", "tower_id"))
    by_station = {}
    for (station_id, line_id, tower_id), series in by_place.items():
        if station_id is not None:
            by_station[station_id] = series
        elif options.station is None:
            winds.at_towers.setdefault(line_id, {})[tower_id] = series
    _lay(inputs, grid, winds, by_station, options)
    return winds


def replayed_winds(inputs: Inputs, grid: GridData, options: GridWindOptions) -> GridWinds:
    """From the stored weather, converted to 10-minute means at 10 m."""
    start = instant(str(options.start), "The start", options.timezone)
    end = instant(str(options.end), "The end", options.timezone)
    rows, caveats = read_period(inputs, start, end)
    rows = rows.filter(pc.less(rows["time"], pa.scalar(end)))
    # Only stored towers feel ice.
    past = past_winds(rows, caveats, start, end, options, feels_ice=bool(grid.links))
    for name, series in past.series.items():
        past.warnings[name] += _held_warnings(series)
    winds = GridWinds(
        name=f"the weather of {past.name}",
        hours=math.ceil((end - start) / HOUR),
        start_time=start,
        assumptions=["A reading holds until the next, and an hour takes the highest."],
    )
    assumptions, warnings = past.remarks(_lay(inputs, grid, winds, past.series, options))
    winds.assumptions.extend(assumptions)
    winds.warnings.extend(warnings)
    return winds


def _held_warnings(series: WindSeries) -> list[Diagnostic]:
    """Hourly curves draw afresh in every hour through which a reading is held."""
    steps = np.diff(series.hour)
    if not len(gaps := np.flatnonzero(steps > LONG_GAP_HOURS)):
        return []
    worst = gaps[series.speed_ms[gaps].argmax()]
    cause = (
        f"A wind of {series.speed_ms[worst]:.3g} m/s is held through a gap of {steps[worst]:.0f} "
        "hours, which may overstate the damage. If so, end the period where the gap begins."
    )
    return [Diagnostic("wind_held", cause, severity=series.speed_ms[worst])]


def _lay(
    inputs: Inputs,
    grid: GridData,
    winds: GridWinds,
    by_station: Mapping[str, WindSeries],
    options: StormReachOptions,
) -> set[str]:
    """Gives buses and linked lines their stations' winds, and returns those stations.

    A bus takes its region's station, else the one for the whole grid, else the nearest. A line
    takes the one for the whole grid, else its own, else the nearest.
    """
    everywhere, by_region = options.station, options.region_stations or {}
    require_regions(grid, by_region)
    if strangers := sorted(map(str, {everywhere, *by_region.values()} - {None, *by_station})):
        raise unknown("wind in this storm for station", strangers[0], sorted(by_station))
    located = read_places(inputs, to_choose_from=False)
    places = StationPlaces([row for row in located if row["station_id"] in by_station])
    used, distances_km = set(), []

    def series_of(station_id: str | None, coordinates: Floats) -> WindSeries | None:
        if station_id is None and (km := places.by_distance(coordinates)):
            station_id = next(iter(km))
            distances_km.append(km[station_id])
        if station_id is None:
            return None
        used.add(station_id)
        return by_station[station_id]

    buses = grid.network.buses
    for bus, place in enumerate(np.column_stack([buses.latitude, buses.longitude])):
        if series := series_of(by_region.get(buses.region[bus], everywhere), place[None]):
            winds.at_bus[bus] = series
    lines = set() if everywhere else set(grid.links.values()) - set(winds.at_towers)
    for line_id in sorted(lines):
        own = inputs.row("lines", line_id=line_id).get("station_id")
        towers = [row for row in inputs.rows("towers", line_id=line_id) if row["retired"] is None]
        towers.sort(key=lambda row: (row["position"], row["tower_id"]))
        route = np.array([(row["latitude"], row["longitude"]) for row in towers], float)
        if series := series_of(own if own in by_station else None, route.reshape(-1, 2)):
            winds.at_line[line_id] = series
        if own and own not in by_station:
            winds.warn("own_station", f"Line {line_id}: its own station has no wind in this storm.")

    if used:
        how = ", the nearest where none is named" if distances_km else ""
        winds.assume(f"The wind is that of {named('station', sorted(used))}{how}.")
    if far := [km for km in distances_km if km > options.far_km]:
        winds.warn(
            "far_station",
            f"Buses and lines over {options.far_km:g} km from the nearest station, whose wind may "
            f"not be theirs: {len(far):,}, at up to {max(far):,.0f} km.",
            values={"distance_km": max(far)},
            label="stand_in",
        )
    return used
