"""The fields with which a grid prices a line's outages."""

from collections.abc import Sequence
from typing import Any

from gridward.app.core.options.grid_supply import GridPriceOptions
from gridward.app.ui import reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.grids import grid_data
from gridward.app.ui.parts.options import option_row


def outage_grid_fields(options: Any, places: Sequence[Any]) -> dict[str, Any]:
    """In four places. `options` declares the value of lost load."""
    linked = reading.column("SELECT DISTINCT grid_id FROM grid_links ORDER BY grid_id")
    keywords = option_row(options, ["value_of_lost_load_per_mwh"], places)
    with places[1]:
        keywords["grid"] = fields.optional_choice(
            "Price outages by a grid",
            "grid",
            linked,
            otherwise="No" if linked else "No grid is linked to lines",
            help="By the load that it sheds. Import grid links to join its branches to lines.",
        )
    if keywords["grid"]:
        with places[2]:
            ids = grid_data(keywords["grid"]).network.branches.ids
            keywords["also_out"] = fields.words(
                "Branches out as well", "also_out", ids, otherwise="None"
            )
        keywords |= option_row(GridPriceOptions, ["hourly_load"], places[3:])
    return keywords


def further_groups(keywords: dict[str, Any]) -> list[Any]:
    """The options that matter only once a grid is chosen."""
    return [GridPriceOptions] if keywords["grid"] else []
