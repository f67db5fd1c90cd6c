"""Storms that are listed site by site: imported winds, and periods of the stored weather."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.app.core.options.weather import WindOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs
from gridward.app.inputs.distance import FAR_KM, far_station
from gridward.app.inputs.station_choice import read_places
from gridward.app.inputs.station_data import RECORD_COLUMNS
from gridward.app.inputs.stations import hazard_settings
from gridward.app.inputs.wind_sources import STATIONS
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, caveat, phrase
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.listed import BLENDED_POINTS, Listed, Listing, Located
from gridward.engine.weather import WeatherRecord, estimate_ice, reference_wind
from gridward.schema.sql import Row, fetch_rows, literal

HOUR = timedelta(hours=1)
LONG_GAP_HOURS = 6
_LONGEST = timedelta(days=31)
_LONG = timedelta(days=7)
_ICE_LEAD = timedelta(days=30)
"""Ice stays until a thaw, so it may have formed well before the storm."""
_NAMES = "station_id, line_id, tower_id, region, bus_id, branch_id"
_IS_POINT = "coalesce(station_id, tower_id) IS NULL"
_SITE = f"{_NAMES}, if({_IS_POINT}, latitude, NULL), if({_IS_POINT}, longitude, NULL)"


class Site(NamedTuple):
    """Where a wind is given. With no name it is a point, and with nothing a whole grid."""

    station_id: str | None = None
    line_id: str | None = None
    tower_id: str | None = None
    region: str | None = None
    bus_id: str | None = None
    branch_id: str | None = None
    latitude: float | None = None
    longitude: float | None = None


class ListedStorm(Listed):
    """With the numbers of its sites, by their names."""

    def __init__(
        self, listing: Listing, sites: Sequence[Site], places: Sequence[Row] = (), **rest: Any
    ) -> None:
        """`places` are the stored stations', which go before those that the storm gives them."""
        self.stations: dict[str, int] = {}
        self.towers: dict[str, dict[str, int]] = {}
        self.parts_of_grid: dict[Site, int] = {}
        self.station_places: dict[str, Row] = {}
        points, stored = {}, {row["station_id"]: row for row in places}
        for number, site in enumerate(sites):
            if (name := site.station_id) is not None:
                self.stations[name] = number
                if name in stored or site.latitude is not None:
                    self.station_places[name] = stored.get(name) or site._asdict()
            elif site.line_id is not None and site.tower_id is not None:
                self.towers.setdefault(site.line_id, {})[site.tower_id] = number
            elif site.latitude is not None:
                points[number] = site._asdict()
            else:
                self.parts_of_grid[site] = number
        self.has_points, located = bool(points), None
        if rows := points or {self.stations[n]: row for n, row in self.station_places.items()}:
            degrees = np.array([(row["latitude"], row["longitude"]) for row in rows.values()])
            located = Located(np.array(list(rows)), Places(*degrees.T))
        super().__init__(listing, located=located, blended=BLENDED_POINTS if points else 1, **rest)
        self.times: list[datetime] = []
        """Among them the first and the last reading's."""
        self.untimed = 0
        """The readings with neither a time nor an hour."""
        self.station_remarks: dict[str, Remarks] = {}

    def at_bus(self, network: Network, bus: int) -> int:
        """The site of its own wind, else of its region's, else of the grid's, or -1."""
        buses = network.buses
        sites = Site(bus_id=buses.ids[bus]), Site(region=buses.region[bus]), Site()
        return next((self.parts_of_grid[s] for s in sites if s in self.parts_of_grid), -1)

    def remarks_on(self, stations: set[str]) -> Remarks:
        own = {
            name: said for name, said in sorted(self.station_remarks.items()) if name in stations
        }
        return Remarks(
            warnings=gathered("Station", {name: said.warnings for name, said in own.items()}),
            assumptions=[*gathered("Station", {n: said.assumptions for n, said in own.items()})],
        )

    def warnings(self, places: Places) -> list[Diagnostic]:
        km = float(self.located.nearest(places)[1].max()) / 1000 if self.located else 0
        text = f"The nearest wind is given up to {km:,.0f} km away, and may not hold there."
        return [far_station(text, km)] if km > FAR_KM else []


def read_listed(kind: str, inputs: Inputs, storm: str, _: WindOptions) -> tuple[Listed, Remarks]:
    """As `winds` or `grid-winds` imported it. Members of no weight are left out."""
    connection = inputs.connection
    rows = f"""WITH given AS (
        FROM listed_winds WHERE storm_id = ? AND kind = {literal(kind)}
        QUALIFY member IS NULL OR coalesce(max(weight) OVER (PARTITION BY member), 1) > 0)"""
    by_member = "ORDER BY try_cast(member AS DOUBLE), member"
    weights = connection.execute(
        f"""{rows} SELECT coalesce(member, ''), if(member IS NULL, 1, coalesce(max(weight), 1))
        FROM given GROUP BY member {by_member}""",
        [storm],
    ).fetchall()
    sites = connection.execute(
        f"""{rows} SELECT {_NAMES}, arg_min(latitude, reading_number),
            arg_min(longitude, reading_number)
        FROM given GROUP BY {_SITE} ORDER BY {_SITE}""",
        [storm],
    ).fetchall()
    readings = connection.execute(
        f"""{rows} SELECT dense_rank() OVER ({by_member}) - 1 AS member,
            dense_rank() OVER (ORDER BY {_SITE}) - 1 AS site,
            coalesce(epoch(time - date_trunc('hour', min(time) OVER ())) / 3600, hour) AS hour,
            wind_speed_ms AS speed_ms, wind_direction_deg AS direction_deg,
            coalesce(ice_mm, 0) AS ice_mm, time
        FROM given""",
        [storm],
    ).to_arrow_table()
    times = [time for time in pc.min_max(readings["time"]).as_py().values() if time]
    listing = Listing.of(**{name: readings[name].to_numpy() for name in Listing._fields})
    has_stations = any(site[0] is not None for site in sites)
    found = ListedStorm(
        listing._replace(hour=np.nan_to_num(listing.hour)),
        [Site(*site) for site in sites],
        read_places(inputs, to_choose_from=False) if has_stations else [],
        weights=dict(weights),
        start_time=times[0].replace(minute=0, second=0, microsecond=0) if times else None,
    )
    found.times, found.untimed = times, readings["hour"].null_count
    said = Remarks()
    said.assume(
        f"The winds of storm {storm} are taken as 10-minute means at 10 m, and as free of ice "
        "where none is given."
    )
    if found.has_points:
        said.assume(
            f"Between its points the wind is that of the {BLENDED_POINTS} nearest, weighted by "
            "inverse distance squared."
        )
    return found, said


class Period(NamedTuple):
    """The stored weather from `start` to `end`, and the weeks before, in which ice may form."""

    start: datetime
    end: datetime
    readings: pa.Table
    stations: list[Row]

    @property
    def name(self) -> str:
        return f"{self.start:%Y-%m-%d %H:%M} to {self.end:%Y-%m-%d %H:%M} UTC"


def read_period(inputs: Inputs, start: datetime, end: datetime) -> Period:
    if not start < end <= start + _LONGEST:
        raise InputError(
            f"A storm cannot run from {start} to {end}.",
            fix=phrase(
                "{end} must come after {start}, by $days days at most; for longer spans use "
                "{command:fleet risk}.",
                days=_LONGEST.days,
            ),
        )
    inputs.wind_sources.add(STATIONS)
    inputs.use("weather")
    inputs.use("stations")
    readings = inputs.connection.execute(
        f"""SELECT station_id, {RECORD_COLUMNS} FROM weather
        WHERE time BETWEEN ? AND ? ORDER BY station_id, time""",
        [max(start, datetime.min + _ICE_LEAD) - _ICE_LEAD, end],
    ).to_arrow_table()
    return Period(start, end, readings, fetch_rows(inputs.connection, "FROM stations"))


def replayed(
    period: Period, options: WindOptions, *, is_hourly: bool = False, feels_ice: bool = True
) -> tuple[ListedStorm, Remarks]:
    """Hour by hour, a recent reading still holds at the start, and one at the end is too late."""
    start, end, rows, stations = period
    rows = rows.filter(pc.less(rows["time"], pa.scalar(end))) if is_hourly else rows
    caveats = {row["station_id"]: row["caveat"] for row in stations if row["caveat"]}
    settings = hazard_settings(options, WindOptions)
    listings: list[Listing] = []
    times, remarks = [], {}
    for station_id, own in _split(rows, "station_id").items():
        own = own.drop_columns("station_id")
        record = WeatherRecord(**{name: own[name].to_numpy() for name in own.column_names})
        speed_ms = reference_wind(record, settings).speed_ms
        hour = (record.time - np.datetime64(start)) / np.timedelta64(1, "h")
        used = (hour >= 0) & ~np.isnan(speed_ms)
        if not used.any():
            continue
        held = (hour >= -LONG_GAP_HOURS) & ~np.isnan(speed_ms) if is_hourly else used
        ice = estimate_ice(record, speed_ms, assume_liquid=settings.assume_liquid)
        listing = Listing.of(
            site=len(listings),
            hour=hour[held],
            speed_ms=speed_ms[held],
            direction_deg=record.wind_direction_deg[held],
            ice_mm=ice.thickness_mm[held],
        )
        listings.append(listing)
        times += record.time[used][[0, -1]].tolist()
        # Again without the weeks before, so that the remarks count the storm's own readings.
        own = own.filter(hour >= 0)
        storm = WeatherRecord(**{name: own[name].to_numpy() for name in own.column_names})
        converted = reference_wind(storm, settings)
        aimless = np.isnan(record.wind_direction_deg[used & (speed_ms > 0)])
        remarks[station_id] = Remarks(
            assumptions=list(converted.conversions),
            warnings=[
                *([caveat(caveats[station_id])] if station_id in caveats else []),
                *_gap_warnings([start, *record.time[used].tolist(), end]),
                *direction_warnings(aimless.sum()),
                *converted.warnings,
                *(ice.warnings if feels_ice else []),
                *(_held_warnings(listing.hour, listing.speed_ms) if is_hourly else []),
            ],
        )
    if not listings:
        raise InputError(
            f"No station has a wind reading from {period.name}.",
            fix="The view station_records gives the extent of each record; "
            "{command:import weather} loads more.",
        )
    found = ListedStorm(
        Listing.joined(listings),
        [Site(station_id=name) for name in remarks],
        [row for row in stations if None not in (row["latitude"], row["longitude"])],
        start_time=start,
        hours=math.ceil((end - start) / HOUR),
    )
    found.times, found.station_remarks, said = times, remarks, Remarks()
    if end - start > _LONG:
        text = (
            f"All {(end - start).days} days count as one storm, in which a tower has one strength."
        )
        said.warn("long_storm", text)
    return found, said


def direction_warnings(count: int) -> list[Diagnostic]:
    text = f"Winds without a direction were taken from each tower's worst: {count:,}."
    return [Diagnostic("worst_direction", text, severity=count)] if count else []


def _gap_warnings(times: list[datetime]) -> list[Diagnostic]:
    hours = np.diff(np.array(times, "datetime64[s]")).max() / np.timedelta64(1, "h")
    text = f"The record has no wind for {hours:.0f} hours on end, so it may miss the storm's peak."
    return [Diagnostic("gap_in_storm", text, severity=hours)] if hours > LONG_GAP_HOURS else []


def _held_warnings(hour: Floats, speed_ms: Floats) -> list[Diagnostic]:
    """Hourly curves draw afresh in every hour through which a reading is held."""
    steps = np.diff(hour)
    if not len(gaps := np.flatnonzero(steps > LONG_GAP_HOURS)):
        return []
    worst = gaps[speed_ms[gaps].argmax()]
    cause = (
        f"A wind of {speed_ms[worst]:.3g} m/s is held through a gap of {steps[worst]:.0f} "
        "hours, which may overstate the damage. If so, end the period where the gap begins."
    )
    return [Diagnostic("wind_held", cause, severity=speed_ms[worst])]


def _split(rows: pa.Table, column: str) -> Mapping[str, pa.Table]:
    """Rows that have the same value in the column must stand together."""
    runs = pc.run_end_encode(rows[column].combine_chunks())
    ends = runs.run_ends.to_pylist()
    return {
        name: rows.slice(start, end - start)
        for name, start, end in zip(runs.values.to_pylist(), [0, *ends], ends, strict=False)
    }
