"""The import kind for storms and forecasts over a grid."""

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.kinds.winds import WINDS
from gridward.schema.tables.grid_winds import GridWind

_SHARED = ("storm_id", "time", "wind_speed_ms", "wind_direction_deg", "ice_mm", "member", "weight")

GRID_WINDS = Kind(
    name="grid-winds",
    table=GridWind,
    synonyms={name: WINDS.synonyms[name] for name in _SHARED}
    | {
        "hour": ("lead hour", "forecast hour"),
        "region": ("area", "zone"),
        "bus_id": ("bus", "node"),
        "branch_id": ("branch", "circuit"),
    },
    made=("reading_number",),
    from_stem="storm_id",
    group=("storm_id",),
    rules=(
        Rule(
            column="hour",
            broken_when="(hour IS NULL) = (time IS NULL)",
            reason="give each reading either an hour or a time",
        ),
        Rule(
            column="hour",
            broken_when="hour IS NOT NULL AND count(time) OVER (PARTITION BY storm_id) > 0",
            reason="the storm's other readings have a time, so give this one a time as well",
        ),
        Rule(
            column="region",
            broken_when="list_count([region, bus_id, branch_id]) > 1",
            reason="give a wind for one place only: a region, a bus_id or a branch_id",
        ),
    ),
)
