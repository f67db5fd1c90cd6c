"""The import kind for the winds of single storms."""

from gridward.etl.kinds.base import Kind, Rule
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
    },
    made=("reading_number",),
    from_stem="storm_id",
    group=("storm_id",),
    rules=(
        Rule(
            column="station_id",
            broken_when="(station_id IS NULL) = (tower_id IS NULL)",
            reason="give a wind either for a station_id, or for a line_id and tower_id",
        ),
        Rule(
            column="line_id",
            broken_when="(line_id IS NULL) <> (tower_id IS NULL)",
            reason="a tower is named by both its line_id and its tower_id",
        ),
    ),
)
