"""What was metered at each substation?"""

from gridward.app.ui import navigation
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import browse, filter_field, show_caveats
from gridward.schema.tables.substations import Energy


def show() -> None:
    places = grid(2)
    substation = filter_field(places[0], "substation", known.substations())
    with places[1]:
        year = fields.number("Year", "year", whole=True, otherwise="All")
    month = browse(
        "energy",
        "a month",
        Energy.data_columns(),
        where={"substation_id = ?": substation, "year = ?": year},
        name_of=lambda row: "{substation_id}, {year}-{month:02}".format(**row),
        order="substation_id, year DESC, month DESC",
        new_row={"substation_id": substation, "year": year},
    )
    if month:
        show_caveats("substations", "substation_id", month["substation_id"])
        navigation.link("energy", None, {"substation": month["substation_id"]})
