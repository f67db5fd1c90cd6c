"""The stored storms as forecasts: the version of each, where it came from, and the one before."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from gridward.etl.places import differ_only_in_digits
from gridward.schema.sql import Connection, fetch_rows

STORM_VIEWS = ("listed_winds", "tracks", "wind_grids")
_LONGEST_LULL = timedelta(hours=48)
"""Forecasts with more than this between the end of one and the other's start are of two storms."""

_FORECASTS = f"""
    WITH versions AS (
        SELECT subject AS storm_id, min(load_id) AS first_load_id, max(load_id) AS load_id,
            arg_max(loaded_at, load_id) AS loaded_at
        FROM load_subjects JOIN loads USING (load_id)
        WHERE status = 'loaded' AND view_name IN {STORM_VIEWS} GROUP BY subject
    ), spans AS (
        SELECT storm_id, kind, min(time) AS start_time, max(time) AS end_time
        FROM listed_winds GROUP BY ALL
        UNION ALL BY NAME
        SELECT storm_id, 'wind-grids' AS kind, first_time AS start_time, last_time AS end_time
        FROM wind_grids
        UNION ALL BY NAME
        SELECT storm_id, 'tracks' AS kind, min(time) AS start_time, max(time) AS end_time,
            max(nature) AS nature, concat(max(agency), '/', max(agency_storm_id)) AS series
        FROM tracks GROUP BY storm_id
    )
    SELECT storm_id, storms.kind, first_load_id, versions.load_id, versions.loaded_at, start_time,
        end_time, series, entry, sources.name AS source_name, coalesce(place, file) AS place,
        coalesce(nature, 'forecast') <> 'forecast' AND (
            nature = 'synthetic' OR count(*) OVER (PARTITION BY source_id) > 1
        ) AS is_of_archive
    FROM imported_storms AS storms JOIN spans USING (storm_id, kind) JOIN versions USING (storm_id)
    JOIN loads ON loads.load_id = storms.load_id LEFT JOIN sources USING (source_id)
    WHERE NOT is_set_aside ORDER BY first_load_id, start_time, storm_id"""


@dataclass(frozen=True, kw_only=True)
class Forecast:
    storm_id: str
    kind: str
    first_load_id: int
    load_id: int
    """The last that changed it."""
    loaded_at: datetime
    start_time: datetime | None
    end_time: datetime | None
    series: str | None
    """Of a track: who forecast it, and their id for the cyclone."""
    entry: str | None
    """The block of `[[sources]]` that took it."""
    source_name: str | None
    place: str
    is_of_archive: bool
    """One of a file's many past tracks, or a synthetic one."""

    @property
    def arrival(self) -> tuple[int, datetime]:
        """A correction does not make a forecast later. One file may hold several runs."""
        return self.first_load_id, self.start_time or datetime.min

    def follows(self, other: "Forecast") -> bool:
        """Whether it is a later forecast of the same storm from the same source."""
        return (
            other.arrival < self.arrival
            and (self.kind, self.series) == (other.kind, other.series)
            and not (self.is_of_archive or other.is_of_archive)
            and not (self._is_long_after(other) or other._is_long_after(self))
            and self._shares_source(other)
        )

    def _is_long_after(self, other: "Forecast") -> bool:
        start, end = self.start_time, other.end_time
        return bool(start and end and start - end > _LONGEST_LULL)

    def _shares_source(self, other: "Forecast") -> bool:
        if self.entry or other.entry:
            return self.entry == other.entry
        if not (self.start_time and other.start_time):  # by hand, these may well be scenarios
            return False
        is_named_alike = self.source_name is not None and self.source_name == other.source_name
        return is_named_alike or differ_only_in_digits(self.place, other.place)


def read_forecasts(connection: Connection) -> list[Forecast]:
    """Every storm that stands, in the order of arrival."""
    return [Forecast(**row) for row in fetch_rows(connection, _FORECASTS)]
