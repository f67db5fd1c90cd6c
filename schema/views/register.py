"""Everything that can be out of service, and its outages."""

from gridward.schema.sql import identifiers
from gridward.schema.tables.lines import Tower
from gridward.schema.tables.outages import OutageRecord
from gridward.schema.tables.register import SITE, Asset, AssetClass, Substation
from gridward.schema.views.base import View, column_comments

MOMENTARY_SECONDS = 60
CLASSIFICATIONS = tuple(
    name
    for name in OutageRecord.data_columns()
    if name not in ("record_id", "asset_id", "start_time", "end_time", "kind", "end_unknown")
)
END_OR_INSTANT = "coalesce(end_time, CASE WHEN end_unknown THEN start_time END)"
"""SQL for an end that is null only while the outage is open. One of unknown end is an instant."""


def numbered_records(records: str) -> str:
    """A query that numbers the runs of records, of one asset and kind, that overlap or touch."""
    in_order = "PARTITION BY asset_id, kind ORDER BY start_time, load_id, row_number, record_id"
    return f"""
        SELECT *, sum(is_first::INTEGER) OVER ({in_order} ROWS UNBOUNDED PRECEDING) AS run
        FROM (
            SELECT *, row_number() OVER ({in_order}) AS turn,
                coalesce(start_time > max(until) OVER (
                    {in_order} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
                ), true) AS is_first
            FROM (
                -- A log may list an outage while it is open, and again when it has ended.
                SELECT *, coalesce(
                    end_time,
                    max(end_time) OVER (PARTITION BY asset_id, kind, start_time),
                    CASE WHEN end_unknown THEN start_time END,
                    'infinity'
                ) AS until
                FROM {records}
            )
        )"""


_NAMED_TOWERS = " UNION ALL ".join(
    f"SELECT asset_id FROM raw_{view} WHERE contains(asset_id, '/')"
    for view in ("outage_records", "inspections", "oil_tests", "works")
)
# A row that a record has named must stay, so it is the one to stand for the others.
_ONE_ROW_A_TOWER = f"""
    FROM towers WHERE structure_id IS NULL
    UNION ALL
    SELECT * EXCLUDE (is_named) FROM (
        SELECT *, line_id || '/' || tower_id IN ({_NAMED_TOWERS}) AS is_named
        FROM towers WHERE structure_id IS NOT NULL
    )
    QUALIFY is_named OR row_number() OVER (
        PARTITION BY structure_id
        ORDER BY is_named DESC, retired DESC NULLS FIRST, line_id, tower_id
    ) = 1"""


def _nearer(own: str, wider: str) -> str:
    return ", ".join(f"coalesce({own}.{name}, {wider}.{name}) AS {name}" for name in SITE)


# Those of format 1 keep their places.
_FIRST_COLUMNS = Asset.data_columns()[: Asset.data_columns().index("other_columns") + 1]
_LATER_COLUMNS = [name for name in Asset.data_columns() if name not in (*_FIRST_COLUMNS, *SITE)]

_REGISTER = View(
    name="register",
    comment="Every asset: equipment, lines, and towers (whose id is line/tower). "
    "A tower that several lines share is listed once.",
    query=f"""
        WITH lines_and_towers AS NOT MATERIALIZED (
            SELECT line_id AS asset_id, 'line' AS asset_class, line_id, name, voltage_kv, length_km,
                commissioned, retired, caveat, false AS derived, health_model, {identifiers(SITE)}
            FROM lines FULL JOIN (SELECT DISTINCT line_id FROM towers) USING (line_id)
            UNION ALL BY NAME
            SELECT line_id || '/' || tower_id AS asset_id, 'tower' AS asset_class, line_id, role,
                condition, structure_id, voltage_kv, caveat, false AS derived, towers.health_model,
                coalesce(towers.commissioned, lines.commissioned) AS commissioned,
                coalesce(towers.retired, lines.retired) AS retired, {_nearer("towers", "lines")}
            FROM ({_ONE_ROW_A_TOWER}) AS towers LEFT JOIN lines USING (line_id)
        ), everything AS NOT MATERIALIZED (
            SELECT {identifiers(Asset.data_columns())} FROM assets
            WHERE NOT (derived AND asset_id IN (SELECT asset_id FROM lines_and_towers))
            UNION ALL BY NAME
            FROM lines_and_towers ANTI JOIN (SELECT asset_id FROM assets WHERE NOT derived)
                USING (asset_id)
        )
        SELECT {identifiers(_FIRST_COLUMNS, "everything")}, line_id, role, condition, structure_id,
            family, coalesce(pool, asset_class) AS pool, region, substation_type,
            {identifiers(_LATER_COLUMNS, "everything")}, {_nearer("everything", "substations")}
        FROM everything
        LEFT JOIN asset_classes USING (asset_class) LEFT JOIN substations USING (substation_id)""",
    columns=column_comments(Tower, AssetClass, Substation, Asset)
    | {
        "line_id": "The line that it is, or is part of.",
        "altitude_m": "The ground's height above the sea: its own, or its substation's or line's.",
        "coast_distance_km": "Distance from the coast: its own, or its substation's or line's.",
        "corrosion_category": "From 1 to 5: its own, or its substation's or line's.",
        "region": "Its substation's region.",
        "substation_type": "Its substation's type.",
    },
)

_END = "CASE WHEN max(until) <> 'infinity' THEN max(end_time) END"

_OUTAGES = View(
    name="outages",
    comment="Outages: the records of one asset and kind that overlap or touch count as one.",
    query=f"""
        SELECT arg_min(record_id, turn) AS record_id, asset_id, kind, min(start_time) AS start_time,
            {_END} AS end_time, epoch({_END} - min(start_time)) / 3600 AS duration_hours,
            max(until) = 'infinity' AS is_open,
            ({_END} < min(start_time) + INTERVAL {MOMENTARY_SECONDS} SECOND) IS TRUE
                AS is_momentary,
            {", ".join(f"arg_min({name}, turn) AS {name}" for name in CLASSIFICATIONS)},
            count(*) AS records, list_sort(list(record_id)) AS record_ids,
            list_sort(list_distinct(list(outage_id))) AS outage_ids,
            {_END} IS NULL AND max(until) <> 'infinity' AS end_unknown
        FROM ({numbered_records("outage_records")})
        GROUP BY asset_id, kind, run""",
    columns=column_comments(OutageRecord)
    | {
        "record_id": "Its first record. A classification comes from the first to have one.",
        "duration_hours": "From start to end; null while it is open, or if `end_unknown`.",
        "is_open": "True if it has not ended.",
        "is_momentary": f"True if it ended in under {MOMENTARY_SECONDS} seconds.",
        "records": "How many records were merged into it.",
        "record_ids": "Their ids in `outage_records`.",
        "outage_ids": "Their ids in the log.",
        "end_unknown": "True if the log does not say when it ended. It is then not open.",
    },
)

VIEWS = (_REGISTER, _OUTAGES)
