"""The weather at each asset: its station's, and where that is silent, a wind grid's."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs.distance import StationPlaces
from gridward.app.inputs.station_data import StationData
from gridward.app.inputs.wind_grids import read_wind_grid
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import caveat
from gridward.engine.evidence import station_wind
from gridward.engine.evidence.weather_classes import Spells
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.wind_grid import GridFootprint, WindGrid
from gridward.engine.weather import HazardSettings
from gridward.engine.weather.record import MINUTE, seconds_of
from gridward.etl.failures.window import Window
from gridward.schema.sql import fetch_column, fetch_rows

_MOST_TOWERS = 50


@dataclass(frozen=True, eq=False)
class Site:
    """A line with its towers, or a substation with its equipment."""

    station_id: str | None
    coordinates: Floats
    is_stand_in: bool
    """Whether the station is only the one that the basis names for assets that have none."""


def read_sites(inputs: Inputs, window: Window, *, station: str | None, far_km: float) -> list[Site]:
    """Of `chosen_assets`. The temporary table `asset_sites` gives each its place in the list."""
    for view in ("stations", "weather"):
        inputs.use(view)
    connection = inputs.connection
    recorded = fetch_column(
        connection,
        """SELECT DISTINCT station_id FROM weather
        WHERE coalesce(wind_speed_ms, gust_ms) IS NOT NULL AND time BETWEEN ? AND ? ORDER BY 1""",
        [window.start, window.end],
    )
    if station and station not in recorded:
        raise unknown("wind in the window at station", station, recorded)
    named = inputs.follow(["history_station"])["history_station"]
    stand_in = named if named in recorded else None
    connection.execute("""
        CREATE OR REPLACE TEMP TABLE asset_sites AS
        SELECT *, dense_rank() OVER (ORDER BY line_id, substation_id) - 1 AS site FROM (
            SELECT asset_id, placed.line_id,
                if(placed.line_id IS NULL, substation_id, NULL) AS substation_id
            FROM (FROM register SEMI JOIN chosen_assets USING (asset_id)) AS asset LEFT JOIN (
                SELECT line_id FROM lines WHERE station_id IS NOT NULL
                UNION SELECT line_id FROM towers WHERE latitude + longitude IS NOT NULL
            ) AS placed ON placed.line_id = coalesce(asset.line_id, asset_id)
        )""")
    rows = fetch_rows(
        connection,
        """SELECT station_id, coalesce(route, [[latitude, longitude]]) AS places
        FROM (SELECT DISTINCT site, line_id, substation_id FROM asset_sites)
        LEFT JOIN lines USING (line_id) LEFT JOIN substations USING (substation_id) LEFT JOIN (
            SELECT line_id, list([latitude, longitude] ORDER BY position, tower_id) AS route
            FROM towers WHERE latitude + longitude IS NOT NULL GROUP BY line_id
        ) USING (line_id) ORDER BY site""",
    )
    located = """FROM stations WHERE latitude + longitude IS NOT NULL
        AND list_contains(?::TEXT[], station_id) ORDER BY station_id"""
    stations, sites = StationPlaces(fetch_rows(connection, located, [recorded])), []
    for row in rows:
        places = np.array(row["places"], float)
        places = places[~np.isnan(places).any(axis=1)][:: -(-len(places) // _MOST_TOWERS)]
        name = station or (row["station_id"] if row["station_id"] in recorded else None)
        if not name:
            near = (each for each, km in stations.by_distance(places).items() if km <= far_km)
            name = next(near, None)
        sites.append(Site(name or stand_in, places, is_stand_in=bool(stand_in and not name)))
    return sites


def by_station(sites: Sequence[Site]) -> dict[str | None, dict[int, Site]]:
    numbers: dict[str | None, dict[int, Site]] = defaultdict(dict)
    for number, site in enumerate(sites):
        numbers[site.station_id][number] = site
    return numbers


def station_spells(
    data: StationData, settings: HazardSettings, reach_minutes: float
) -> tuple[Spells, Remarks]:
    record = data.readings()
    wind = station_wind(record, settings, reach_minutes=reach_minutes)
    own = [caveat(text)] if (text := data.station.get("caveat")) else []
    remarks = Remarks(warnings=[*own, *wind.warnings])
    if publisher := data.station.get("publisher"):
        remarks.assume(f"Weather data: {publisher}.")
    return Spells.of_record(record, wind, settings), remarks


def read_grids(
    inputs: Inputs, window: Window, options: ConversionOptions
) -> dict[str, GridFootprint]:
    """Those with dates in the window, the latest first. An ensemble does not say what happened."""
    inputs.use("wind_grids")
    names = fetch_column(
        inputs.connection,
        """SELECT storm_id FROM wind_grids WHERE members = 1 AND last_time >= ? AND first_time <= ?
        ORDER BY first_time DESC, storm_id""",
        [window.start, window.end],
    )
    converted = FootprintOptions(**options.model_dump(include={*ConversionOptions.model_fields}))
    return {name: read_wind_grid(inputs, name, converted)[0] for name in names}


def grid_spells(
    grids: Mapping[str, GridFootprint],
    sites: Mapping[int, Site],
    known: Spells | None,
    reach_minutes: float,
) -> Iterator[tuple[str, Spells, int]]:
    """What each grid adds to a station's weather at each site: the strongest wind along it."""

    def spells_of(grid: WindGrid, wind_ms: Floats) -> Spells:
        start, end = (seconds_of(time).astype(float) for time in (grid.start_time, grid.end_time))
        spells = Spells.of_readings(start, end, wind_ms, reach=reach_minutes * MINUTE)
        return spells.without(known) if known else spells

    useful = {
        n: each for n, each in grids.items() if spells_of(each.grid, np.zeros_like(each.hour))
    }
    for number, site in sites.items():
        taken: list[Spells] = []
        for name, footprint in useful.items() if len(site.coordinates) else ():
            along_ms = footprint.series(Places(*site.coordinates.T), 0).speed_ms
            spells = reduce(
                Spells.without, taken, spells_of(footprint.grid, np.fmax.reduce(along_ms))
            )
            if spells:
                taken.append(spells)
                yield name, spells, number
