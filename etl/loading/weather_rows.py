"""Merging readings into a station's record, quantity by quantity.

Wind, rain and temperature often come in separate files, so a reading replaces only the values
that it gives. Most files overlap nothing, and take a path that is one plain insert.
"""

import numpy as np
import pyarrow as pa

from gridward.engine.errors import InputError
from gridward.etl.kinds.base import Kind
from gridward.etl.loading.draft import Draft, Parts
from gridward.schema.sql import fetch_column, fetch_value, identifiers
from gridward.schema.tables.weather import Weather
from gridward.schema.views.current import STANDING_LOADS, blanked

_WITH_THE_SPEED = ("wind_speed_ms", "wind_direction_deg", "height_m", "averaging_minutes")
_MEASURED = ("wind_speed_ms", "gust_ms", "temperature_c", "precipitation_mm", "ice_mm")
_FILE_ORDER = "part_number, row_number"
_ROW_GROUP_ROWS = 122_880


def merge_weather(draft: Draft, kind: Kind, parts: Parts) -> int:
    """Store the readings that are new or changed, and return their number."""
    given = _joined(parts)
    _check_quantities(draft, parts, given.column_names)
    with draft.registered("given", given):
        is_repeated = _shares_a_key(draft)
    quantities = [name for name in Weather.quantities() if name in given.column_names]
    with draft.registered("given", given.append_column("is_repeated", pa.array(is_repeated))):
        _stage(draft, quantities, any_repeated=bool(is_repeated.any()))
        columns = f"{_FILE_ORDER}, station_id, time, provisional, {identifiers(quantities)}"
        rows = f"SELECT {columns}, false FROM readings"
        if _find_stored(draft, quantities):
            rows = f"{rows} ANTI JOIN stored USING (station_id, time)"
            rows += f" UNION ALL SELECT {columns}, true FROM ({_changes(draft, quantities)})"
        loaded: int = fetch_value(
            draft.connection,
            f"""INSERT INTO raw_weather (load_id, is_deleted, {columns}, shares_time)
            SELECT {draft.load_id}, false, * FROM ({rows})""",
        )
        draft.connection.execute("DROP VIEW readings")
    draft.record_subjects(Weather)
    _mark_where_undo_could_meet(draft)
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
    way_out = "name its column with --column wind_speed_ms=HEADER"
    if not set(_MEASURED) & set(names):
        raise InputError(f"{source} has no wind speed, nor any other weather: {way_out}.")
    has_unread_columns = any("not read" in note for p in parts.values() for note in p.notes)
    if has_unread_columns and not {"wind_speed_ms", "gust_ms"} & set(names):
        draft.warnings.append(f"No wind speed was read. If the file has one, {way_out}.")


def _shares_a_key(draft: Draft) -> np.ndarray:
    """Sorting hashes is several times quicker than grouping. A collision only costs time."""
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
        if name in _WITH_THE_SPEED and has_speed:
            return f"first({name} ORDER BY {strongest_first}) AS {name}"
        return f"any_value({name} ORDER BY {_FILE_ORDER}) AS {name}"

    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE combined AS
        SELECT station_id, time, {", ".join(map(combined, quantities))},
            first(part_number ORDER BY {strongest_first}) AS part_number,
            first(row_number ORDER BY {strongest_first}) AS row_number,
            bool_and(provisional) AS provisional,
            {"count(DISTINCT wind_speed_ms) > 1" if has_speed else "false"} AS disagree
        FROM given WHERE is_repeated GROUP BY station_id, time;
        CREATE TEMP VIEW readings AS
        FROM given WHERE NOT is_repeated UNION ALL BY NAME FROM combined""")
    if count := fetch_value(draft.connection, "SELECT count(*) FROM combined WHERE disagree"):
        draft.warnings.append(
            f"Times that are given twice with different wind speeds: {count:,}. "
            "The stronger wind was kept."
        )


def _find_stored(draft: Draft, quantities: list[str]) -> bool:
    """Put in `stored` the present value of each quantity, where the file meets the record."""
    standing = f"raw_weather WHERE load_id IN ({STANDING_LOADS})"
    if not fetch_column(draft.connection, f"SELECT 1 FROM {standing} LIMIT 1"):
        return False
    latest = [
        f"""arg_max({{
            'value': nullif({name}, {blanked(name)}), 'load_id': load_id,
            'provisional': provisional IS TRUE, 'same_file': load_id IN ({draft.earlier_versions})
        }}, load_id - ({name} IS NULL)::BIGINT * 1000000000) FILTER (
            -- A gap in checked data is a finding too, which provisional data must not fill.
            {name} IS NOT NULL OR provisional IS FALSE
                AND load_id IN (
                    SELECT load_id FROM raw_weather WHERE {name} IS NOT NULL AND NOT provisional
                )
        ) AS old_{name}"""
        for name in dict.fromkeys((*quantities, "wind_speed_ms", "averaging_minutes"))
    ]
    count = fetch_value(
        draft.connection,
        f"""CREATE OR REPLACE TEMP TABLE stored AS
        SELECT station_id, time, {", ".join(latest)}
        FROM (FROM {standing}) SEMI JOIN given USING (station_id, time)
        GROUP BY station_id, time""",
    )
    return bool(count)


def _changes(draft: Draft, quantities: list[str]) -> str:
    """A query for the readings that alter stored ones. Marks those, and notes what is needed."""
    speed, averaging = (
        name if name in quantities else "NULL" for name in ("wind_speed_ms", "averaging_minutes")
    )
    stored_wind_is_better = f"""(
        old_wind_speed_ms.value IS NOT NULL AND NOT old_wind_speed_ms.same_file AND (
            {averaging} > old_averaging_minutes.value
            OR {speed} IS NULL AND NOT (old_wind_speed_ms.provisional AND provisional IS FALSE)
        ))"""
    values, changes, needs = [], [], []
    for name in quantities:
        old = f"old_{name}"
        checks_it = f"({old}.provisional AND provisional IS FALSE)"
        yields = f"provisional AND NOT {old}.provisional"
        if name in _WITH_THE_SPEED:
            yields += f" OR {old}.value IS NOT NULL AND {stored_wind_is_better}"
        values.append(f"""CASE WHEN {yields} THEN NULL
            WHEN {name} IS NULL AND {old}.value IS NOT NULL AND ({old}.same_file OR {checks_it})
                THEN {blanked(name)}
            ELSE {name} END AS new_{name}""")
        changes.append(
            f"new_{name} IS NOT NULL AND (new_{name} IS DISTINCT FROM {old}.value OR {checks_it})"
        )
        needs.append(f"""CASE WHEN {name} IS NOT NULL AND (new_{name} IS NULL OR NOT is_changed)
            THEN {old}.load_id END""")
    draft.connection.execute(f"""
        CREATE OR REPLACE TEMP TABLE compared AS
        SELECT station_id, time, {_FILE_ORDER}, provisional, is_changed,
            {", ".join(f"new_{name} AS {name}" for name in quantities)},
            [{", ".join(needs)}] AS needs
        FROM (
            SELECT *, ({" OR ".join(changes)}) IS TRUE AS is_changed
            FROM (SELECT *, {", ".join(values)} FROM readings JOIN stored USING (station_id, time))
        );
        {_marking("FROM compared WHERE is_changed")}""")
    draft.depend_on("SELECT DISTINCT unnest(needs) FROM compared")
    return "FROM compared WHERE is_changed"


def _mark_where_undo_could_meet(draft: Draft) -> None:
    """A replaced load stands again when its successor is undone, perhaps beside this one."""
    dormant = fetch_column(
        draft.connection,
        f"""WITH RECURSIVE own_line(load_id) AS (
            SELECT {draft.load_id}
            UNION SELECT loads.load_id FROM loads JOIN own_line ON replaced_by = own_line.load_id
        ) SELECT load_id FROM loads SEMI JOIN (
            FROM load_subjects WHERE view_name = 'weather' AND subject IN (
                SELECT subject FROM load_subjects WHERE load_id = {draft.load_id})
        ) USING (load_id) WHERE status = 'replaced' AND load_id NOT IN (FROM own_line)""",
    )
    if dormant:
        times = "SELECT station_id, time FROM raw_weather WHERE load_id IN"
        meeting = f"{times} ({draft.load_id}) INTERSECT {times} ({', '.join(map(str, dormant))})"
        draft.connection.execute(_marking(meeting))


def _marking(times_query: str) -> str:
    return f"""UPDATE raw_weather AS raw SET shares_time = true FROM ({times_query}) AS met
        WHERE NOT shares_time AND raw.station_id = met.station_id AND raw.time = met.time"""
