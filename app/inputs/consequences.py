"""What a failure of each line of the fleet costs."""

from collections.abc import Mapping
from typing import Any

from gridward.app.inputs.prices import Prices
from gridward.engine.cost import Costs
from gridward.engine.errors import InputError
from gridward.schema.sql import Row

DEFAULT_UNITS = {"default_people": "people", "default_load_mw": "MW"}


def require_sound_defaults(options: Mapping[str, Any]) -> None:
    """Of the options that price the outages of lines with nothing on record."""
    given = [name for name in DEFAULT_UNITS if name in options]
    if len(given) > 1:
        raise InputError("Pass --default-people or --default-load-mw, not both.")
    if given == ["default_load_mw"] and "value_of_lost_load_per_mwh" not in options:
        raise InputError("--default-load-mw needs a price. Pass --value-of-lost-load-per-mwh.")


def outage_basis(recorded: Row, options: Mapping[str, Any]) -> str | None:
    """The line's column, or the option, that prices its outages. None leaves only rebuilding."""
    if "value_of_lost_load_per_mwh" in options and recorded.get("load_mw") is not None:
        return "load_mw"
    if recorded.get("people_served") is not None:
        return "people_served"
    return next((name for name in DEFAULT_UNITS if name in options), None)


def line_costs(recorded: Row, options: Mapping[str, Any], prices: Prices) -> Costs:
    basis = outage_basis(recorded, options)
    served = None if basis is None else (options if basis in DEFAULT_UNITS else recorded)[basis]
    if basis in ("load_mw", "default_load_mw"):
        return prices.costs(load_mw=served)
    return prices.costs(people=served)
