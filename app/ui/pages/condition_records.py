"""What did inspections and oil tests find, and what work was done?"""

from gridward.app.ui import navigation
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import browse, containing, filter_field, search_field
from gridward.etl.kinds import KINDS
from gridward.schema.sql import Row

# By tab: the kind, what one of its rows is called, and the columns of the list.
_TABS = {
    "Inspections": ("inspections", "an inspection", ("item", "grade", "value", "inspector")),
    "Oil tests": (
        "oil-tests",
        "an oil test",
        ("h2_ppm", "ch4_ppm", "c2h6_ppm", "c2h4_ppm", "c2h2_ppm", "moisture_ppm", "furan_ppm"),
    ),
    "Works": ("works", "a work", ("action", "part", "cost", "comment")),
}
_IN_SUBSTATION = "asset_id IN (SELECT asset_id FROM assets WHERE substation_id = ?)"


def show() -> None:
    kind, noun, columns = _TABS[fields.tabs("Records", "records", list(_TABS))]
    places = grid(4)
    with places[0]:
        asset = fields.line_of_text("Asset", "asset", otherwise="All")
    substation = filter_field(places[1], "substation", known.substations())
    search = search_field(places[2], "Part of an id, or a word")
    with places[3]:
        since = fields.day("Since", "since")
    key = KINDS[kind].table.key
    words = ("asset_id", *key[2:], "comment", *{"grade", "inspector"} & {*columns})

    def name_of(row: Row) -> str:
        return ", ".join(str(row[name]).removesuffix(" 00:00:00") for name in key)

    record = browse(
        kind,
        noun,
        ("asset_id", "date", *columns, "caveat"),
        where={
            "asset_id = ?": asset,
            _IN_SUBSTATION: substation,
            containing(*words): search,
            "date >= ?::TIMESTAMP": since,
        },
        name_of=name_of,
        order=f"date DESC, {', '.join(key)}",
        new_row={"asset_id": asset},
    )
    if record:
        navigation.link("look_up", "Its asset's health and history", {"id": record["asset_id"]})
