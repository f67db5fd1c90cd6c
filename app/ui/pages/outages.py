"""What has been out of service, and when?"""

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.coverage import show_coverage
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import browse, filter_field, search_field
from gridward.app.ui.parts.tables import MOST_ROWS
from gridward.app.ui.parts.text import show_warnings

_COLUMNS = (
    "asset_id",
    "start_time",
    "end_time",
    "duration_hours",
    "kind",
    "cause",
    "restoration_action",
    "comments",
)
_ASSETS = """SELECT asset_id FROM register
    WHERE ($1 IS NULL OR substation_id = $1) AND ($2 IS NULL OR asset_class = $2)
        AND contains(lower(asset_id), lower(coalesce($3, '')))
    ORDER BY asset_id IS DISTINCT FROM $4, asset_id LIMIT $5"""
# Not from `register`, which would be put together once more for this.
_CLASSES = """SELECT asset_class FROM assets UNION SELECT 'line' FROM line_inventory
    UNION SELECT 'tower' FROM towers ORDER BY 1"""
_CAVEATS = """SELECT caveat FROM (
        SELECT caveat FROM assets WHERE asset_id = $1
        UNION SELECT caveat FROM lines WHERE line_id = $1 OR starts_with($1, line_id || '/')
    ) WHERE caveat IS NOT NULL"""


def show() -> None:
    _show_records()
    show_coverage()


def _show_records() -> None:
    places = grid(5, across=5)
    substation = filter_field(places[0], "substation", known.substations())
    asset_class = filter_field(places[1], "asset_class", reading.column(_CLASSES))
    search = search_field(places[2], "Part of an asset's id")
    linked = st.query_params.get("asset")  # it may lie beyond those that are listed
    assets = reading.column(_ASSETS, substation, asset_class, search, linked, MOST_ROWS)
    asset = filter_field(places[3], "asset", assets)
    with places[4]:
        before = fields.day("Begun before", "before")
    of_assets = "asset_id IN (SELECT asset_id FROM register WHERE {} = ?)".format
    outage = browse(
        "outages",
        "an outage",
        _COLUMNS,
        where={
            of_assets("substation_id"): substation,
            of_assets("asset_class"): asset_class,
            "contains(lower(asset_id), lower(?))": search,
            "asset_id = ?": asset,
            "start_time < ?::TIMESTAMP": before,
        },
        name_of=lambda row: "{asset_id}, {start_time:%Y-%m-%d %H:%M}, {kind}".format(**row),
        order="start_time DESC, record_id",
        also="epoch(end_time - start_time) / 3600 AS duration_hours",
        new_row={"asset_id": asset},
    )
    if outage:
        caveats = reading.column(_CAVEATS, outage["asset_id"])
        show_warnings([f"{outage['asset_id']}: {caveat}" for caveat in caveats])
        navigation.link(
            "look_up", "Its asset's history, rates, risk and plan", {"id": outage["asset_id"]}
        )
