"""The import kind for the winds of single storms."""

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.kinds.synonyms import PLACE
from gridward.etl.kinds.weather import STORMS, WEATHER
from gridward.schema.tables.winds import StormWind

WINDS = Kind(
    name="winds",
    table=StormWind,
    synonyms={
        **STORMS.synonyms,
        "line_id": ("line",),
        "tower_id": ("tower",),
        "time": (*WEATHER.synonyms["time"], "valid time", "forecast time"),
        "member": ("ensemble member", "member id", "realisation", "realization"),
        "weight": ("member weight",),
        **PLACE,
    },
    made=("reading_number",),
    from_stem="storm_id",
    group=("storm_id",),
    rules=(
        Rule(
            column="latitude",
            broken_when="(latitude IS NULL) <> (longitude IS NULL)",
            reason="a place needs both latitude and longitude",
        ),
        Rule(
            column="station_id",
            broken_when="""list_count([station_id, tower_id]) > 1
                OR coalesce(station_id, tower_id) IS NULL AND latitude IS NULL""",
            reason="give a wind for a station_id, for a line_id and tower_id, or for a latitude "
            "and longitude",
        ),
        Rule(
            column="line_id",
            broken_when="(line_id IS NULL) <> (tower_id IS NULL)",
            reason="a tower is named by both its line_id and its tower_id",
        ),
    ),
)
