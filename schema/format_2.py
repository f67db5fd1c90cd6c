"""From format 1 to 2: each load gets a source, and each row says what it claims.

In format 1 a raw row was whole, and the latest one stood. The same rows stand afterwards.
Nothing here may follow the models, which go on changing.
"""

import json
from collections import defaultdict

from gridward.schema.sql import (
    Connection,
    fetch_column,
    fetch_rows,
    fetch_value,
    identifier,
    identifiers,
    literal,
)
from gridward.schema.widening import widen_floats

# Each view's key. What precedes a bar is a group, whose rows a file replaces together.
_KEYS = {
    "stations": "station_id",
    "weather": "station_id time",
    "annual_maxima": "station_id year",
    "storms": "station_id | storm_id step",
    "winds": "storm_id | reading_number",
    "lines": "line_id",
    "towers": "line_id tower_id",
    "fragility": "condition role | ice_mm angle_to_line_deg",
    "cascades": "role | first_offset last_offset",
    "strategies": "strategy",
    "trials": "condition role | ice_mm angle_deg wind_speed_ms batch",
    "mast_curves": "design | angle_deg",
    "masts": "mast_id",
    "codes": "code_list code",
    "asset_classes": "asset_class",
    "substations": "substation_id",
    "assets": "asset_id",
    "outage_records": "record_id",
    "disturbances": "disturbance_id",
    "lifetimes": "life_group | unit_number",
    "priors": "asset_class |",
    "energy": "substation_id year month",
    "layouts": "layout_id | component_id",
    "grids": "grid_id |",
    "grid_buses": "grid_id | bus_id",
    "grid_branches": "grid_id | branch_id",
    "grid_units": "grid_id | unit_id",
    "grid_links": "grid_id branch_id",
    "grid_profiles": "grid_id | hour",
    "grid_winds": "storm_id | reading_number",
    "queries": "name",
}
_DESIGN = (
    "design_wind_ms DOUBLE",
    "utilisation DOUBLE",
    "design_group VARCHAR",
    "terrain_category VARCHAR",
)
_SITE = ("altitude_m DOUBLE", "coast_distance_km DOUBLE", "corrosion_category INTEGER")
_STEEL = ("member_thickness_mm DOUBLE", "zinc_um DOUBLE")
_ADDED = {
    "substations": _SITE,
    "assets": (
        "replacement_cost DOUBLE",
        "failure_cost DOUBLE",
        "life_shape DOUBLE",
        "life_scale_years DOUBLE",
        *_SITE,
        "utilisation_percent DOUBLE",
        "taps_per_day DOUBLE",
        "frequent_operation BOOLEAN",
        "health_model VARCHAR",
    ),
    "outage_records": ("end_unknown BOOLEAN",),
    "grid_buses": ("shunt_mvar DOUBLE", "voltage_setpoint_pu DOUBLE"),
    "lines": (*_DESIGN, *_SITE, *_STEEL, "health_model VARCHAR"),
    "towers": (*_DESIGN, "stops_cascade BOOLEAN", *_SITE, *_STEEL, "health_model VARCHAR"),
    "strategies": (
        "anchor_strength_factor DOUBLE",
        "suspension_strength_factor DOUBLE",
        "anti_cascade_every INTEGER",
        "anti_cascade_cost DOUBLE",
    ),
}
# Figures that format 1 kept among the assets' further columns, each with its range.
_ONCE_FURTHER = {
    "replacement_cost": (0, 1e300),
    "failure_cost": (0, 1e300),
    "life_shape": (0.1, 50),
    "life_scale_years": (0.1, 10_000),
    "altitude_m": (-500, 9000),
    "coast_distance_km": (0, 5000),
    "corrosion_category": (1, 5),
    "utilisation_percent": (0, 300),
    "taps_per_day": (0, 1000),
}
_VIEW_OF_KIND = {"outages": "outage_records", "grid": "grids"}
_OLD = ("load_id", "part_number", "row_number", "is_deleted")
_NEW = "row_id BIGINT, stated VARCHAR, since_load_id INTEGER, stands BOOLEAN"
_STANDING = "load_id IN (SELECT load_id FROM loads WHERE status = 'loaded')"
_SOURCES = "(SELECT load_id, source_id, status, replaced_by FROM loads)"


def upgrade(connection: Connection) -> None:
    widen_floats(connection)
    _find_sources(connection)
    for view, spelt in _KEYS.items():
        key, group = spelt.replace("|", "").split(), spelt.partition("|")[0].split()
        described = fetch_rows(connection, f"DESCRIBE raw_{view}")
        declared = {
            column["column_name"]: f"{identifier(column['column_name'])} {column['column_type']}"
            + " NOT NULL" * (column["null"] == "NO")
            for column in described
            if column["column_name"] != "shares_time"
        }
        data = [name for name in declared if name not in _OLD]
        columns = [*(declared[name] for name in _OLD), _NEW, *(declared[name] for name in data)]
        columns += _ADDED.get(view, ())
        connection.execute(f"CREATE TABLE upgraded ({', '.join(columns)})")
        if view == "weather":
            _copy_weather(connection, [name for name in data if name not in (*key, "provisional")])
        else:
            _copy_rows(connection, view, key)
        if view == "assets":
            data += _take_up_further_columns(connection)
        if "|" in spelt:
            _claim_whole_groups(connection, view, key, group)
        elif view != "weather":
            _state_columns(connection, view, key, data)
            _end_earlier_claims(connection, view, key)
        connection.execute(f"DROP TABLE raw_{view}; ALTER TABLE upgraded RENAME TO raw_{view}")
    _join_winds(connection)
    # Rows that a file repeated were not recorded as its own, so the next refresh reads it again.
    connection.execute("UPDATE source_files SET awaits = 'anything', awaited_fingerprint = NULL")


def _join_winds(connection: Connection) -> None:
    """The winds of fleets and of grids become one table. Results that were current stay so."""
    offset = fetch_value(connection, "SELECT coalesce(max(row_id), 0) FROM raw_winds")
    either = "view_name IN ('winds', 'grid_winds')"
    connection.execute(f"""
        CREATE TABLE raw_listed_winds (load_id INTEGER NOT NULL, part_number INTEGER NOT NULL,
            row_number INTEGER, is_deleted BOOLEAN NOT NULL, {_NEW}, storm_id VARCHAR NOT NULL,
            kind VARCHAR NOT NULL, reading_number INTEGER NOT NULL, hour DOUBLE, station_id VARCHAR,
            line_id VARCHAR, tower_id VARCHAR, time TIMESTAMP, region VARCHAR, bus_id VARCHAR,
            branch_id VARCHAR, wind_speed_ms DOUBLE NOT NULL, wind_direction_deg DOUBLE,
            ice_mm DOUBLE, member VARCHAR, weight DOUBLE, latitude DOUBLE, longitude DOUBLE);
        INSERT INTO raw_listed_winds BY NAME SELECT *, 'winds' AS kind FROM raw_winds;
        INSERT INTO raw_listed_winds BY NAME
        SELECT * REPLACE (row_id + {offset} AS row_id), 'grid-winds' AS kind FROM raw_grid_winds;
        DROP TABLE raw_winds;
        DROP TABLE raw_grid_winds;

        UPDATE raw_claims SET row_id = row_id + {offset} WHERE view_name = 'grid_winds';
        UPDATE raw_claims SET view_name = 'listed_winds' WHERE {either};
        UPDATE load_subjects SET view_name = 'listed_winds' WHERE {either};
        DELETE FROM result_inputs WHERE rowid IN (
            SELECT rowid FROM result_inputs WHERE {either} QUALIFY row_number() OVER (
                PARTITION BY result_id, subject ORDER BY fingerprint NULLS LAST) > 1);
        UPDATE result_inputs SET view_name = 'listed_winds' WHERE {either}""")


def _find_sources(connection: Connection) -> None:
    """Loads of one path were versions of one file, unless their sheets or given ids differed."""
    connection.execute("""
        CREATE TABLE sources (source_id INTEGER NOT NULL, kind VARCHAR NOT NULL, name VARCHAR,
            place VARCHAR NOT NULL, part VARCHAR NOT NULL, columns VARCHAR, entry VARCHAR,
            entry_number INTEGER, sort_name VARCHAR, is_edition BOOLEAN NOT NULL);
        CREATE TABLE raw_claims (load_id INTEGER NOT NULL, view_name VARCHAR NOT NULL,
            row_id BIGINT NOT NULL, since_load_id INTEGER);
        CREATE TEMP TABLE versions (load_id INTEGER, source_id INTEGER)""")
    versions = defaultdict(list)
    for load in fetch_rows(connection, "FROM loads WHERE origin = 'file' ORDER BY load_id"):
        kind, options = load["kind"], json.loads(load["options"])
        key = _KEYS[_VIEW_OF_KIND.get(kind, kind.replace("-", "_"))].replace("life_group", "group")
        values = options.get("values", {})
        part = {name: values[name] for name in (*key.split(), "asset_id") if name in values}
        part |= {"sheet": options["sheet"]} if "sheet" in options else {}
        source = kind, load["source"], json.dumps(part, sort_keys=True, ensure_ascii=False)
        versions[source].append(load["load_id"])
    for number, (source, load_ids) in enumerate(versions.items(), start=1):
        kind, place, part_json = map(literal, source)
        connection.execute(f"""
            INSERT INTO sources (source_id, kind, place, part, is_edition)
            VALUES ({number}, {kind}, {place}, {part_json}, false);
            INSERT INTO versions SELECT unnest({load_ids}), {number}""")
    connection.execute(r"""
        ALTER TABLE loads ADD COLUMN source_id INTEGER;
        ALTER TABLE loads ADD COLUMN is_whole BOOLEAN;
        ALTER TABLE loads ADD COLUMN pruned_at TIMESTAMP;
        ALTER TABLE loads ADD COLUMN code_page VARCHAR;
        ALTER TABLE loads ADD COLUMN format_timezone VARCHAR;
        UPDATE loads SET code_page = nullif(regexp_extract(notes, 'Encoding: ([\w-]+)\.', 1), '')
        WHERE NOT contains(notes, 'Encoding: utf');
        UPDATE loads SET source_id = versions.source_id FROM versions
        WHERE versions.load_id = loads.load_id;
        DROP TABLE versions""")


def _copy_rows(connection: Connection, view: str, key: list[str]) -> None:
    connection.execute(f"""
        INSERT INTO upgraded BY NAME
        SELECT *, rowid + 1 AS row_id, load_id AS since_load_id, (
            NOT is_deleted AND load_id = max(load_id) FILTER ({_STANDING}) OVER (
                PARTITION BY {identifiers(key)})
        ) IS TRUE AS stands
        FROM raw_{view} ORDER BY rowid""")


def _take_up_further_columns(connection: Connection) -> list[str]:
    """Copy the figures that are beyond doubt, as 1.200 is not. The further columns stay whole."""
    query = "SELECT DISTINCT unnest(try(json_keys(other_columns))) FROM upgraded ORDER BY 1 DESC"
    headers = {
        "".join(filter(str.isalnum, header.lower().replace("%", "percent"))): header
        for header in fetch_column(connection, query)
    }
    taken = []
    for name, (least, most) in _ONCE_FURTHER.items():
        if (header := headers.get(name.replace("_", ""))) is None:
            continue
        pointer = literal("/" + header.replace("~", "~0").replace("/", "~1"))
        text = f"trim(try(other_columns ->> {pointer}))"
        plain = r"^[Cc]?([1-5])$" if name == "corrosion_category" else r"^(-?\d+(\.\d+)?)$"
        figure = f"TRY_CAST(regexp_extract({text}, '{plain}', 1) AS DOUBLE)"
        connection.execute(rf"""
            UPDATE upgraded SET {name} = {figure} WHERE {figure} BETWEEN {least} AND {most}
                AND NOT regexp_full_match({text}, '[1-9]\d?\d?\.\d\d\d')""")
        taken.append(name)
    return taken


def _claim_whole_groups(
    connection: Connection, view: str, key: list[str], group: list[str]
) -> None:
    """A load stored only the changed rows of a group, and now claims those that it left too."""
    connection.execute(f"""
        INSERT INTO raw_claims
        SELECT claiming, {literal(view)}, row_id, claiming FROM (
            FROM (SELECT DISTINCT {identifiers(group)}, load_id AS claiming FROM upgraded)
            JOIN upgraded USING ({identifiers(group)}) JOIN {_SOURCES} USING (load_id)
            WHERE load_id = claiming
                OR load_id < claiming AND (status = 'loaded' OR replaced_by > claiming)
            QUALIFY load_id = max(load_id) OVER (PARTITION BY claiming, {identifiers(key)})
        ) WHERE load_id < claiming AND NOT is_deleted ORDER BY claiming, row_id""")


def _state_columns(connection: Connection, view: str, key: list[str], data: list[str]) -> None:
    """A file is taken to have had the columns in which it, or an earlier version, changed a row."""
    changes = ", ".join(
        f"""bool_or(CASE WHEN earlier.is_deleted THEN true
            ELSE own.{name} IS DISTINCT FROM earlier.{name} END) AS {name}"""
        for name in map(identifier, data)
    )
    headers = "[]"
    if "other_columns" in data:
        named = [f"coalesce(try(json_keys({row}.other_columns)), [])" for row in ("own", "earlier")]
        headers = f"""list_distinct(flatten(list(DISTINCT {" || ".join(named)}) FILTER (
            own.other_columns IS DISTINCT FROM earlier.other_columns OR earlier.is_deleted)))"""
    # Not an ASOF join, which DuckDB plans as a nested loop for a table that is not yet committed.
    pairs = f"""SELECT row_id, last_value(CASE WHEN {_STANDING} THEN row_id END IGNORE NULLS) OVER (
            PARTITION BY {identifiers(key)} ORDER BY load_id
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
        ) AS earlier_id FROM upgraded"""
    required = fetch_column(
        connection, """SELECT column_name FROM (DESCRIBE upgraded) WHERE "null" = 'NO'"""
    )
    so_far: dict[int, set[str]] = defaultdict(set)
    stated = {}
    for load in fetch_rows(
        connection,
        f"""SELECT load_id AS _load, source_id AS _source, status AS _status, changed.*
        FROM (
            SELECT own.load_id, {headers} AS _headers, bool_or(own.is_deleted) AS _deletes,
                {changes}
            FROM upgraded AS own JOIN ({pairs}) USING (row_id)
            LEFT JOIN upgraded AS earlier ON earlier.row_id = earlier_id
            GROUP BY own.load_id
        ) AS changed JOIN loads USING (load_id) ORDER BY load_id""",
    ):
        fields = {name for name in data if load[name] and name != "other_columns"}
        fields |= {f"other_columns/{header}" for header in load["_headers"] or ()}
        if load["_source"] is not None:
            fields |= {*key, *({*required} & {*data}), *so_far[load["_source"]]}
            so_far[load["_source"]] |= fields if load["_status"] == "loaded" else set()
        elif load["_deletes"]:
            fields |= {*key}
        stated[load["_load"]] = json.dumps(
            sorted(fields), ensure_ascii=False, separators=(",", ":")
        )
    if stated:
        values = ", ".join(f"({number}, {literal(text)})" for number, text in stated.items())
        connection.execute(f"""
            UPDATE upgraded SET stated = found.stated
            FROM (VALUES {values}) AS found(load_id, stated)
            WHERE found.load_id = upgraded.load_id""")


def _end_earlier_claims(connection: Connection, view: str, key: list[str], among: str = "") -> None:
    connection.execute(f"""
        INSERT INTO raw_claims
        SELECT lead(load_id) OVER (PARTITION BY source_id, {identifiers(key)} ORDER BY load_id)
            AS ended_in, {literal(view)}, row_id, NULL
        FROM (FROM upgraded {among}) JOIN {_SOURCES} USING (load_id)
        WHERE status = 'loaded' AND source_id IS NOT NULL AND row_id IS NOT NULL
        QUALIFY ended_in IS NOT NULL ORDER BY ended_in, row_id""")


def _copy_weather(connection: Connection, quantities: list[str]) -> None:
    """A raw reading held only what changed, with NaN or an empty text where it withdrew a value."""

    def unblanked(name: str, value: str) -> str:
        blank = "''" if name == "precipitation_form" else "'NaN'::DOUBLE"
        return f"nullif({value}, {blank}) AS {name}"

    kept = f"{identifiers(_OLD)}, station_id, time, provisional, load_id AS since_load_id"
    own = "PARTITION BY station_id, time, source_id, status ORDER BY load_id"
    so_far = [unblanked(q, f"last_value({q} IGNORE NULLS) OVER ({own})") for q in quantities]
    # A combined row points at the file that gave its wind.
    wind_first = "load_id + CASE WHEN wind_speed_ms IS NULL THEN 0 ELSE 1000000000::BIGINT END"
    credits = [f"arg_max({name}, {wind_first}) AS {name}" for name in (*_OLD, "provisional")]
    connection.execute(f"""
        INSERT INTO upgraded BY NAME
        SELECT {kept}, rowid + 1 AS row_id, {_STANDING} AS stands,
            {", ".join(unblanked(name, name) for name in quantities)}
        FROM raw_weather WHERE NOT shares_time;

        INSERT INTO upgraded BY NAME
        SELECT {kept}, row_id, false AS stands, {", ".join(so_far)}
        FROM (SELECT *, rowid + 1 AS row_id FROM raw_weather WHERE shares_time)
        JOIN {_SOURCES} USING (load_id) ORDER BY row_id;

        INSERT INTO upgraded BY NAME
        SELECT station_id, time, true AS stands, {", ".join(credits)},
            {", ".join(unblanked(name, f"arg_max({name}, raw.load_id)") for name in quantities)}
        FROM raw_weather AS raw WHERE shares_time AND {_STANDING}
        GROUP BY station_id, time ORDER BY station_id, time""")
    _end_earlier_claims(connection, "weather", ["station_id", "time"], "WHERE NOT stands")
