"""The views that show today's version of each imported row."""

from gridward.schema.sql import identifier, identifiers
from gridward.schema.tables import IMPORTED
from gridward.schema.tables.base import Imported
from gridward.schema.tables.lines import Tower
from gridward.schema.tables.provenance import LoadPart
from gridward.schema.tables.weather import Weather
from gridward.schema.views.base import View, column_comments, table_comment

STANDING_LOADS = "SELECT load_id FROM loads WHERE status = 'loaded'"


def latest_versions(
    table: type[Imported], loads: str = STANDING_LOADS, *, keys_in: str = ""
) -> str:
    """A query for the raw rows that are current, counting only the given loads.

    `keys_in` names a relation, to whose keys the rows are then limited.
    """
    limited = keys_in and f" SEMI JOIN {keys_in} USING ({identifiers(table.key)})"
    standing = f"SELECT * FROM {table.table_name()}{limited} WHERE load_id IN ({loads})"
    same_key = " AND ".join(
        f"later.{name} IS NOT DISTINCT FROM kept.{name}" for name in map(identifier, table.key)
    )
    # Not a window, which would sort every row before any filter. The first load replaces nothing.
    return f"""
        SELECT * FROM ({standing} AND NOT is_deleted) AS kept ANTI JOIN (
            {standing} AND load_id > (SELECT min(load_id) FROM {table.table_name()})
        ) AS later ON {same_key} AND later.load_id > kept.load_id"""


def blanked(quantity: str) -> str:
    """How a raw weather row withdraws an earlier value; null there only means "not given"."""
    return "''" if quantity == "precipitation_form" else "'NaN'::DOUBLE"


def _latest_weather() -> str:
    quantities = Weather.quantities()
    provenance = ("provisional", "load_id", "part_number", "row_number")
    latest_values = [f"nullif(arg_max({name}, load_id), {blanked(name)})" for name in quantities]
    # A combined row points at the file that gave its wind, which is what studies rest on.
    wind_first = "load_id + CASE WHEN wind_speed_ms IS NULL THEN 0 ELSE 1000000000::BIGINT END"
    latest_provenance = [f"arg_max({name}, {wind_first})" for name in provenance]
    standing = f"raw_weather WHERE load_id IN ({STANDING_LOADS})"
    return f"""
        SELECT station_id, time, {identifiers((*quantities, *provenance))}
        FROM {standing} AND NOT shares_time
        UNION ALL
        SELECT station_id, time, {", ".join((*latest_values, *latest_provenance))}
        FROM {standing} AND shares_time
        GROUP BY station_id, time"""


def current_view(table: type[Imported]) -> View:
    latest = _latest_weather() if table is Weather else latest_versions(table)
    return View(
        name=table.view_name(),
        comment=table_comment(table),
        query=f"""
            SELECT {identifiers(table.data_columns(), "latest")}, load_id, file, row_number
            FROM ({latest}) AS latest LEFT JOIN load_parts USING (load_id, part_number)""",
        columns=column_comments(LoadPart, table),
    )


VIEWS = tuple(current_view(table) for table in IMPORTED if table is not Tower)
"""`towers` has more columns, and a module of its own."""
