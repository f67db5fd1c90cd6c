"""Every line's outages, joined to the wind of a station."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.instants import instant
from gridward.app.core.options.outages import PeriodOptions
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.core.results import Inputs, reading_inputs
from gridward.app.core.validation import parsed, unknown
from gridward.app.inputs import station_data, stations
from gridward.app.inputs.distance import StationPlaces
from gridward.app.inputs.line_outages import DATES_ALONE, LineLog, read_logs
from gridward.app.inputs.outages import read_window
from gridward.app.studies.fleet.trips import Params
from gridward.engine.arrays import Floats, Times
from gridward.engine.diagnostics import Diagnostic, Level, caveat, phrase
from gridward.engine.errors import InputError
from gridward.engine.evidence import station_wind
from gridward.engine.evidence.trip_history import StationDays, TripHistory, TripLine, trip_history
from gridward.engine.limits import MOST_TRIP_LINE_YEARS
from gridward.engine.wording import counted, named
from gridward.schema.sql import Row, fetch_column, fetch_rows

_LINES = """SELECT asset_id AS line_id, retired, station_id, latitudes, longitudes,
        coalesce(register.voltage_kv, inventory.voltage_kv) AS voltage_kv,
        coalesce(register.length_km, inventory.length_km) AS length_km
    FROM register LEFT JOIN line_inventory AS inventory ON inventory.line_id = asset_id
    LEFT JOIN (
        SELECT line_id AS asset_id, list(latitude ORDER BY position, tower_id) AS latitudes,
            list(longitude ORDER BY position, tower_id) AS longitudes
        FROM towers WHERE retired IS NULL AND latitude + longitude IS NOT NULL GROUP BY line_id
    ) USING (asset_id)
    WHERE asset_class = 'line' OR inventory.line_id IS NOT NULL ORDER BY asset_id"""
_DAYS_WITH_WIND = """SELECT station_id, count(DISTINCT time::DATE) FROM weather
    WHERE time BETWEEN ? AND ? AND coalesce(wind_speed_ms, gust_ms) IS NOT NULL GROUP BY ALL"""
_NO_LOG = Diagnostic(
    "no_outage_history",
    "No outage log covers the lines, and trips cannot be told from the towers' strength.",
    fix="Load one with {command:import outages}, and its wind with {command:import weather}.",
    level=Level.DECISIVE,
)
_GIVE_A_STATION = (
    "Load the wind of the log's years with {command:import weather}, and give each line its "
    "{column:station_id} with {command:import lines}, or pass {history_station}."
)
_GUESSED = Diagnostic(
    "window_guessed",
    "What the outage log covers was guessed from its first and last outages.",
    fix="State it with {command:coverage set}.",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Past(Remarks):
    lines: dict[str, Row]
    """All of the register, with their `coordinates`. One that is not studied still teaches."""
    stations: dict[str, Row]
    """Those that have coordinates."""
    logs: list[LineLog] = field(default_factory=list)
    """Of the lines that a log covers, each with a station that has wind from that time."""

    def holds(self, time: Times) -> bool:
        return any(log.covers(time).any() for log in self.logs)


def read_past(inputs: Inputs, params: Params) -> Past:
    connection = inputs.connection
    for view in ("assets", "lines", "towers", "stations", "outage_records"):
        inputs.use(view)
    lines = {row["line_id"]: row for row in fetch_rows(connection, _LINES)}
    if not lines:
        raise InputError("There are no lines.", fix="Load them with {command:import lines}.")
    for row in lines.values():
        row["coordinates"] = np.column_stack(
            [row.pop(n) or [] for n in ("latitudes", "longitudes")]
        )
    located = fetch_rows(connection, "FROM stations WHERE latitude + longitude IS NOT NULL")
    past = Past(lines=lines, stations={row["station_id"]: row for row in located})
    period = parsed(PeriodOptions, inputs.follow(PeriodOptions.model_fields), "The basis")
    bounds = _bounds(params)
    try:
        window = read_window(inputs, period)
    except InputError:  # There is no log, or none in the basis's window.
        past.warnings.append(_NO_LOG)
        return past
    logs = read_logs(
        inputs, window, (), causes=params.cause, least_seconds=params.min_outage_seconds
    )
    if not (logs := [cut for log in logs if len((cut := _within(log, bounds)).periods)]):
        cause = phrase("No outage log covers a line between {history_start} and {history_end}.")
        is_cut = params.history_start or params.history_end
        past.warnings.append(
            Diagnostic(_NO_LOG.code, cause, level=Level.DECISIVE) if is_cut else _NO_LOG
        )
        return past
    inputs.use("weather")
    days = dict(connection.execute(_DAYS_WITH_WIND, [window.start, window.end]).fetchall())
    if (name := params.history_station) and name not in days:
        known = fetch_column(connection, "SELECT DISTINCT station_id FROM weather ORDER BY 1")
        if name not in known:
            raise unknown("wind record for station", name, known)
    past.logs.extend(_with_stations(logs, past, days, params))
    if (years := sum(log.years for log in past.logs)) > MOST_TRIP_LINE_YEARS:
        raise InputError(
            f"The history has {years:,.0f} line-years, and may have {MOST_TRIP_LINE_YEARS:,}.",
            fix="Shorten it with {history_start}.",
        )
    if past.logs:
        past.warnings.extend(_GUESSED if w.code == _GUESSED.code else w for w in window.warnings)
        past.assumptions.extend(window.assumptions)
    return past


def joined_lines(workspace: Folder, past: Past, params: Params) -> dict[str, TripLine]:
    """Outside the lock, so that only one station's record is held at a time. It adds remarks."""
    by_station: dict[str, list[LineLog]] = defaultdict(list)
    for log in past.logs:
        by_station[str(log.station_id)].append(log)
    histories: dict[str, TripHistory | None] = {}
    said = {name: Remarks() for name in sorted(by_station)}
    for name, remarks in said.items():
        if days := _station_days(workspace, name, params, remarks):
            for log in by_station[name]:
                histories[log.line_id] = trip_history(
                    days,
                    periods=log.periods,
                    outage_start=log.start,
                    outage_end=log.end,
                    selected=log.selected,
                )
    past.warnings.extend(gathered("Station", {n: each.warnings for n, each in said.items()}))
    past.assumptions.extend(gathered("Station", {n: each.assumptions for n, each in said.items()}))
    past.warnings.extend(_doubts(past, {n: each for n, each in histories.items() if each}))
    return {
        name: TripLine(
            line_class=f"{row['voltage_kv']:g} kV" if row["voltage_kv"] else "unknown voltage",
            length_km=row["length_km"],
            history=histories.get(name),
        )
        for name, row in past.lines.items()
    }


def _bounds(params: Params) -> Times:
    start, end = params.history_start, params.history_end
    first = instant(start, phrase("{history_start}"), params.timezone) if start else "0001"
    last = instant(end, phrase("{history_end}"), params.timezone) if end else "9999"
    bounds = np.array([first, last], "datetime64[s]")
    if bounds[0] >= bounds[1]:
        raise InputError(fix="Pass {history_start} before {history_end}.")
    return bounds


def _within(log: LineLog, bounds: Times) -> LineLog:
    periods = log.periods.clip(*bounds)
    return replace(log, periods=periods[periods[:, 0] < periods[:, 1]])


def _with_stations(
    logs: list[LineLog], past: Past, days: dict[str, int], params: Params
) -> Iterator[LineLog]:
    """The one given for all, a line's own, the nearest with a long record, or the stand-in."""
    enough = max(days.values(), default=0) / 2
    places = StationPlaces(
        [row for n, row in sorted(past.stations.items()) if days.get(n, 0) > enough]
    )

    def nearest(coordinates: Floats) -> str | None:
        near = places.by_distance(coordinates)
        return next((name for name, km in near.items() if km <= params.far_km), None)

    lacking = []
    for log in logs:
        near = nearest(past.lines[log.line_id]["coordinates"])
        choices = params.station, log.station_id, near, params.history_station
        if name := next((each for each in choices if each in days), None):
            yield replace(log, station_id=name)
        else:
            lacking.append(log.line_id)
    if lacking:
        past.warn(
            "history_without_wind",
            f"The outages of {named('line', lacking)} are not used, as no station of theirs has "
            "wind from the log's time.",
            fix=_GIVE_A_STATION,
            subjects=lacking,
            level=Level.DECISIVE if len(lacking) == len(logs) else Level.CAUTION,
        )


def _station_days(
    workspace: Folder, station_id: str, params: Params, said: Remarks
) -> StationDays | None:
    with reading_inputs(workspace) as inputs:
        data = station_data.read_station(inputs, station_id)
    settings = stations.hazard_settings(params, ConversionOptions)
    try:
        wind = station_wind(data.readings(), settings)
    except InputError as error:
        said.warn("station_not_usable", "Its lines' outages are not used. " + error.diagnostic)
        return None
    if text := data.station.get("caveat"):
        said.warnings.append(caveat(text))
    said.include(Remarks(warnings=list(wind.warnings), assumptions=list(wind.conversions)))
    return StationDays(wind)


def _doubts(past: Past, histories: dict[str, TripHistory]) -> Iterator[Diagnostic]:
    logs = [log for log in past.logs if log.line_id in histories]
    own = {log.line_id: [caveat(log.caveat)] if log.caveat else [] for log in logs}
    for log in logs:
        own[log.line_id] += [DATES_ALONE] * log.has_dates_alone
    yield from gathered("Line", own)
    if lost := sum(each.without_reading for each in histories.values()):
        yield Diagnostic(
            "outages_without_reading",
            f"No wind reading is near {counted(lost, 'outage')}. They are left out, and so is all "
            "time without readings. If a station fails in storms, the chances are too low.",
        )
    if quiet := [log.line_id for log in logs if not len(log.start)]:
        yield Diagnostic(
            "line_not_in_log",
            f"The log has no outage of {named('line', quiet)}, which counts as none having "
            "happened. Check that it covers them, under the same ids.",
            subjects=quiet,
        )
