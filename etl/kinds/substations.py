"""Import kinds for substations' load and layout."""

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.kinds.synonyms import SUBSTATION
from gridward.schema.tables.substations import Energy, LayoutComponent

COMMON_MODE = "common_mode"

ENERGY = Kind(
    name="energy",
    table=Energy,
    synonyms={"substation_id": SUBSTATION, "peak_mw": ("peak load", "maximum demand")},
    rules=(
        Rule(
            column="peak_day",
            broken_when="peak_day > day(last_day(make_date(year, month, 1)))",
            reason="that month has no such day",
        ),
        Rule(
            column="peak_time",
            broken_when="NOT regexp_full_match(peak_time, '([01][0-9]|2[0-3]):[0-5][0-9]')",
            reason="not a time of day from 00:00 to 23:59",
        ),
    ),
)

LAYOUTS = Kind(
    name="layouts",
    table=LayoutComponent,
    synonyms={
        "layout_id": ("layout",),
        "component_id": ("component", "id"),
        "kind": ("type",),
        "connects_to": ("connections", "neighbours"),
    },
    lower_case=("kind",),
    from_stem="layout_id",
    group=("layout_id",),
)
