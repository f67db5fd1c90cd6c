"""What a failure of each line of the fleet costs."""

from collections.abc import Mapping
from typing import Any

from gridward.app.line.prices import Prices
from gridward.engine.cost import Costs
from gridward.schema.sql import Row


def outage_basis(recorded: Row, options: Mapping[str, Any]) -> str | None:
    """Which column of the line's row prices its outages. None leaves only the rebuilding."""
    if "value_of_lost_load_per_mwh" in options and recorded.get("load_mw") is not None:
        return "load_mw"
    return None if recorded.get("people_served") is None else "people_served"


def line_costs(recorded: Row, options: Mapping[str, Any], prices: Prices) -> Costs:
    if outage_basis(recorded, options) == "load_mw":
        return prices.costs(load_mw=recorded["load_mw"])
    return prices.costs(people=recorded.get("people_served"))
