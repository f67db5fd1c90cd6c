"""Which words do the forms offer?"""

from gridward.app.ui import reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.records import browse
from gridward.schema.tables.register import AssetClass


def show() -> None:
    with grid(1)[0]:
        lists = reading.column("SELECT DISTINCT code_list FROM codes ORDER BY 1")
        name = fields.choice("List", "code_list", ["asset_class", *lists])
    if name == "asset_class":
        columns = ("code", *AssetClass.data_columns()[1:])
        browse("asset-classes", "a class", columns, where={}, also="asset_class AS code")
    else:
        browse(
            "codes",
            "a code",
            ("code", "label"),
            where={"code_list = ?": name},
            new_row={"code_list": name},
        )
