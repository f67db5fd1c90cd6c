"""Merging readings into a station's record.

Wind, rain and temperature often come in separate files, so a reading claims only the values
that it gives. Most readings overlap nothing, and take a path that is one plain insert.
"""

import numpy as np
import pyarrow as pa

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.etl.kinds.base import Kind
from gridward.etl.loading import staging, withdrawal
from gridward.etl.loading.cautions import telling_what_prevails
from gridward.etl.loading.claims import gather_layers, same_values
from gridward.etl.loading.draft import Draft, Parts
from gridward.etl.loading.settling import WITH_THE_SPEED
from gridward.etl.loading.storing import last_row_id, store_incoming
from gridward.etl.loading.weather_sensors import by_station, sensor_warnings
from gridward.schema.sql import fetch_rows, fetch_value, identifiers, registered
from gridward.schema.tables.weather import Weather

_MEASURED = ("wind_speed_ms", "gust_ms", "temperature_c", "precipitation_mm", "ice_mm")
_FILE_ORDER = "part_number, row_number"
_ROW_GROUP_ROWS = 122_880


def merge_weather(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Store the readings that are new or changed, and return their number."""
    connection, given = draft.connection, _joined(parts)
    _check_quantities(draft, parts, given.column_names)
    stations = by_station(given)
    draft.warnings += sensor_warnings(stations)
    is_repeated = _shares_a_key(draft, given, stations)
    del stations  # a copy, if the file mixes them
    quantities = [name for name in Weather.quantities() if name in given.column_names]
    first_id = last_row_id(draft, kind) + 1
    given = given.append_column("is_repeated", pa.array(is_repeated)).append_column(
        "row_id", pa.array(np.arange(first_id, first_id + len(given)))
    )
    with registered(draft.connection, "given", given):
        _stage(draft, quantities, any_repeated=bool(is_repeated.any()))
        withdrawal.find_absent(draft, kind, "readings")
        is_contested = first_id > 1 and _stage_contested(draft, kind, quantities)
        columns = f"row_id, {_FILE_ORDER}, station_id, time, provisional, {identifiers(quantities)}"
        loaded: int = fetch_value(
            connection,
            f"""INSERT INTO raw_weather (load_id, since_load_id, is_deleted, stands, {columns})
            SELECT {draft.load_id}, {draft.since(kind)}, false, true, {columns} FROM readings
            {"ANTI JOIN incoming USING (station_id, time)" if is_contested else ""}""",
        )
        connection.execute("DROP VIEW readings")
    if loaded:
        draft.has_claimed = True
        draft.record_subjects(Weather, f"FROM raw_weather WHERE load_id = {draft.load_id}")
    if is_contested:
        with telling_what_prevails(draft, kind):
            loaded += store_incoming(draft, kind)
    withdrawal.withdraw_absent(draft, kind)
    return loaded


def _joined(parts: Parts) -> pa.Table:
    tables = [
        parsed.rows.append_column("part_number", pa.repeat(pa.scalar(n, "int16"), len(parsed.rows)))
        for n, parsed in parts.items()
    ]
    rows = pa.concat_tables(tables, promote_options="default")
    if "provisional" not in rows.column_names:
        rows = rows.append_column("provisional", pa.nulls(len(rows), pa.bool_()))
    # DuckDB gives each batch to one thread, and writes whole row groups without merging them.
    return pa.Table.from_batches(rows.to_batches(_ROW_GROUP_ROWS), rows.schema)


def _check_quantities(draft: Draft, parts: Parts, names: list[str]) -> None:
    source = next(iter(parts.values())).source
    way_out = "name its column with {columns=wind_speed_ms=HEADER}."
    if not set(_MEASURED) & set(names):
        raise InputError(f"{source} has no wind speed, nor any other weather:", fix=way_out)
    noted = {Diagnostic.of(note).code for part in parts.values() for note in part.notes}
    has_unread_columns = noted & {"columns_not_read", "sheets_not_read"}
    if has_unread_columns and not {"wind_speed_ms", "gust_ms"} & set(names):
        draft.warnings.append(
            Diagnostic(
                "no_wind_read",
                "No wind speed was read. If the file has one,",
                fix=way_out,
                level=Level.DECISIVE,
            )
        )


def _shares_a_key(draft: Draft, given: pa.Table, stations: list[pa.Table]) -> np.ndarray:
    """Sorting hashes is several times quicker than grouping. A collision only costs time."""
    times = (station["time"].to_numpy() for station in stations)
    if all((time[1:] > time[:-1]).all() for time in times):
        return np.zeros(len(given), dtype=bool)
    with registered(draft.connection, "given", given):
        hashes = draft.connection.execute("SELECT hash(station_id, time) AS key FROM given")
        keys = np.asarray(hashes.fetchnumpy()["key"])
    ordered = np.sort(keys)
    repeated = np.unique(ordered[1:][ordered[1:] == ordered[:-1]])
    if not len(repeated):
        return np.zeros(len(keys), dtype=bool)
    return np.asarray(repeated[np.searchsorted(repeated, keys) % len(repeated)] == keys)


def _stage(draft: Draft, quantities: list[str], *, any_repeated: bool) -> None:
    """Make `readings`, with one row for each station and time."""
    if not any_repeated:
        draft.connection.execute("CREATE TEMP VIEW readings AS FROM given")
        return
    has_speed = "wind_speed_ms" in quantities
    strongest_first = ("wind_speed_ms DESC NULLS LAST, " if has_speed else "") + _FILE_ORDER

    def combined(name: str) -> str:
        if name == "gust_ms":
            return "max(gust_ms) AS gust_ms"
        if name in WITH_THE_SPEED and has_speed:
            return f"first({name} ORDER BY {strongest_first}) AS {name}"
        return f"any_value({name} ORDER BY {_FILE_ORDER}) AS {name}"

    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE combined AS
        SELECT station_id, time, {", ".join(map(combined, quantities))},
            first(part_number ORDER BY {strongest_first}) AS part_number,
            first(row_number ORDER BY {strongest_first}) AS row_number,
            bool_and(provisional) AS provisional, min(row_id) AS row_id,
            {"count(DISTINCT wind_speed_ms) > 1" if has_speed else "false"} AS disagree
        FROM given WHERE is_repeated GROUP BY station_id, time;
        CREATE TEMP VIEW readings AS
        FROM given WHERE NOT is_repeated UNION ALL BY NAME FROM combined""")
    if count := fetch_value(draft.connection, "SELECT count(*) FROM combined WHERE disagree"):
        draft.warnings.append(
            f"Times that are given twice with different wind speeds: {count:,}. "
            "The stronger wind was kept."
        )


def _stage_contested(draft: Draft, kind: Kind, quantities: list[str]) -> bool:
    """Put in `incoming` the readings at times that the record has, if there are any."""
    gather_layers(draft.connection, kind, "readings", source_id=draft.source_id)
    if not fetch_rows(draft.connection, "SELECT 1 FROM layers LIMIT 1"):
        return False
    is_own = f"earlier.source_id = {draft.source_id}"
    covers = " AND ".join(f"(given.{q} IS NULL OR layers.{q} IS NOT NULL)" for q in quantities)
    # A source's checked reading is not taken back by its provisional one.
    yields = f"({is_own} AND given.provisional AND earlier.provisional IS FALSE) IS TRUE"
    unsaid = [name for name in Weather.quantities() if name not in quantities]
    carried = "false" if draft.replaces else is_own
    values = [
        f"CASE WHEN {carried} THEN earlier.{name} END" if name in unsaid else f"given.{name}"
        for name in Weather.data_columns()
    ]
    nothing_else = " AND ".join(f"earlier.{name} IS NULL" for name in unsaid) or "true"
    compared = staging.comparison(
        draft,
        is_same=f"({yields} OR {same_values([*quantities, 'provisional'], 'given', 'earlier')})",
        is_identical=f"(({carried} OR {yields}) IS TRUE OR {nothing_else})",
        is_unclaimed="false",
    )
    staging.begin_staging(draft, kind)
    draft.connection.execute(f"""
        INSERT INTO incoming
        SELECT given.part_number, given.row_number, {", ".join(values)}, NULL, {compared}
        FROM (FROM readings SEMI JOIN layers USING (station_id, time)) AS given LEFT JOIN (
            {staging.earlier_claims(draft, kind, "readings", is_comparable=covers)}
        ) AS earlier USING (station_id, time)""")
    return True
