"""What the store holds of weather stations, read for many of them at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import itemgetter

import numpy as np
import pyarrow as pa

from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.engine.diagnostics import phrase
from gridward.engine.weather import PrecipitationForm, WeatherRecord
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows, literal

STANDING_WEATHER = "FROM raw_weather WHERE stands"
"""The view `weather` without each row's file, which takes longer to find than the row."""

_FORM_NUMBER = "CASE precipitation_form {} ELSE 0 END::TINYINT".format(
    " ".join(f"WHEN {literal(form.name.lower())} THEN {form.value}" for form in PrecipitationForm)
)
_MEASURED = (
    *("wind_speed_ms", "wind_direction_deg", "gust_ms", "height_m", "averaging_minutes"),
    *("temperature_c", "precipitation_mm", "ice_mm"),
)
_COLUMNS = {name: name for name in _MEASURED} | {
    "precipitation_form": f"{_FORM_NUMBER} AS precipitation_form"
}
RECORD_COLUMNS = ", ".join(["time", *_COLUMNS.values()])
_READINGS_AT_ONCE = 3_000_000
_STATIONS_AT_ONCE = 500
_READINGS_PER_RUN = 1000
"""With fewer on average, sorting rows is quicker than joining runs of them."""


@dataclass(frozen=True, kw_only=True)
class StationData:
    station_id: str
    station: Row
    record: pa.Table
    """In order of time. A column may be left out if it has no value."""
    provisional_readings: int
    maxima: list[Row]
    storms: list[Row]

    @property
    def has_wind_readings(self) -> bool:
        return not self._columns_with_values().isdisjoint({"wind_speed_ms", "gust_ms"})

    def readings(self) -> WeatherRecord:
        names = self._columns_with_values() | {"time"}
        return WeatherRecord(**{name: self.record[name].to_numpy() for name in names})

    def _columns_with_values(self) -> set[str]:
        record = self.record
        return {name for name in record.column_names if record[name].null_count < len(record)}


def read_station(inputs: Inputs, station_id: str) -> StationData:
    if found := read_stations(inputs, [station_id]):
        return found[0]
    known = fetch_column(
        inputs.connection, "SELECT station_id FROM station_records WHERE has_wind ORDER BY 1"
    )
    way_out = phrase("Load its record with {command:import weather}.")
    raise unknown("wind record for station", station_id, known, way_out)


def read_stations(inputs: Inputs, station_ids: Sequence[str]) -> list[StationData]:
    """Those that have readings, yearly maxima or a distribution. Give one of `batches`."""
    names = sorted(set(station_ids))
    for name in names:
        inputs.use("weather", name)
    stations, maxima, storms = (
        _by_station(inputs, view, names) for view in ("stations", "annual_maxima", "storms")
    )
    found = (
        StationData(
            station_id=name,
            station=stations.get(name, [{}])[0],
            record=record,
            provisional_readings=provisional,
            maxima=maxima.get(name, []),
            storms=storms.get(name, []),
        )
        for name, (record, provisional) in zip(
            names, _records(inputs.connection, names), strict=True
        )
    )
    return [x for x in found if len(x.record) or x.maxima or x.station.get("gumbel_loc_ms")]


def batches(connection: Connection, station_ids: Sequence[str]) -> list[list[str]]:
    """Groups of stations whose records fit in memory together."""
    query = f"SELECT station_id, count(*) {STANDING_WEATHER} AND {_among(station_ids)} GROUP BY 1"
    readings = dict(connection.execute(query, station_ids).fetchall())
    groups: list[list[str]] = []
    room = 0
    for name in station_ids:
        if not groups or readings.get(name, 0) > room or len(groups[-1]) == _STATIONS_AT_ONCE:
            groups.append([])
            room = _READINGS_AT_ONCE
        groups[-1].append(name)
        room -= readings.get(name, 0)
    return groups


def _among(station_ids: Sequence[str]) -> str:
    """With a parameter for each: given one list, DuckDB would not skip other stations' blocks."""
    return f"station_id IN ({_marks(station_ids)})"


def _marks(station_ids: Sequence[str]) -> str:
    return ", ".join(f"${number + 1}" for number in range(len(station_ids)))


def _by_station(inputs: Inputs, view: str, names: Sequence[str]) -> dict[str, list[Row]]:
    for name in names:
        inputs.use(view, name)
    rows = fetch_rows(inputs.connection, f"FROM {view} WHERE {_among(names)} ORDER BY ALL", names)
    station_of = itemgetter("station_id")
    return {name: list(own) for name, own in groupby(sorted(rows, key=station_of), station_of)}


def _records(connection: Connection, names: Sequence[str]) -> Iterator[tuple[pa.Table, int]]:
    """Each station's in turn, with the number of its provisional readings."""
    rows = f"{STANDING_WEATHER} AND {_among(names)}"
    counts = ", ".join(f"count({name}) AS {name}" for name in _COLUMNS)
    (present,) = fetch_rows(
        connection, f"SELECT {counts}, bool_or(provisional) AS doubt {rows}", names
    )
    columns = ["time", *(column for name, column in _COLUMNS.items() if present[name])]
    number = "1" if len(names) == 1 else f"list_position([{_marks(names)}], station_id)"
    table = connection.execute(
        f"SELECT {', '.join(columns)}, {number}::SMALLINT AS number {rows}", names
    ).to_arrow_table()
    query = f"SELECT station_id, count(*) {rows} AND provisional GROUP BY 1"
    provisional = dict(connection.execute(query, names).fetchall()) if present["doubt"] else {}
    for name, record in zip(names, _split(table, len(names)), strict=True):
        yield record, provisional.get(name, 0)


def _split(table: pa.Table, stations: int) -> Iterator[pa.Table]:
    """By number. Rows mostly lie in long runs, of which DuckDB's sort makes nothing."""
    number, table = table["number"].to_numpy(), table.drop_columns("number")
    if np.count_nonzero(np.diff(number)) > len(table) / _READINGS_PER_RUN:
        order = np.argsort(number, kind="stable")
        number, table = number[order], table.take(order)
    runs = [[table[:0]] for _ in range(stations)]
    for start, end in pairwise(np.flatnonzero(np.diff(number, prepend=0, append=0))):
        runs[number[start] - 1].append(table[start:end])
    return map(_in_order_of_time, map(pa.concat_tables, runs))


def _in_order_of_time(record: pa.Table) -> pa.Table:
    time = record["time"].to_numpy().view(np.int64)
    return record.take(np.argsort(time, kind="stable")) if (time[1:] < time[:-1]).any() else record
