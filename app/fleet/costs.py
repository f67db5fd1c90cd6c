"""What a failure of each line of the fleet costs."""

from collections.abc import Mapping
from typing import Any

from gridward.app.line.prices import Prices
from gridward.engine.cost import Costs
from gridward.schema.sql import Row

_PLAIN_COSTS = ("years", "discount_rate", "outage_hours", "outage_hours_per_tower")


def outage_basis(recorded: Row, options: Mapping[str, Any]) -> str | None:
    """Which column of the line's row prices its outages. None leaves only the rebuilding."""
    if "value_of_lost_load_per_mwh" in options and recorded.get("load_mw") is not None:
        return "load_mw"
    return None if recorded.get("people_served") is None else "people_served"


def line_costs(recorded: Row, options: Mapping[str, Any], prices: Prices) -> Costs:
    given = {name: options[name] for name in _PLAIN_COSTS if name in options}
    basis = outage_basis(recorded, options)
    if basis == "load_mw":
        given["load_mw"] = recorded[basis]
        given["value_of_lost_load_per_mwh"] = options["value_of_lost_load_per_mwh"]
    elif basis:
        given |= {"people": recorded[basis], "cost_per_person": prices.of("cost_per_person")}
    return Costs(
        suspension_rebuild_price=prices.of("suspension_rebuild_price"),
        anchor_rebuild_price=prices.of("anchor_rebuild_price"),
        **given,
    )
