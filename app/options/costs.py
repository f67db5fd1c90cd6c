"""The options that price failures and outages."""

from typing import Annotated

from typing_extensions import TypedDict


class PriceOptions(TypedDict, total=False):
    """Costs"""

    cost_per_person: Annotated[float, "Of an outage of --outage-hours (37.50 €)."]
    value_of_lost_load_per_mwh: Annotated[float, "Prices outages by the line's load instead."]
    outage_hours: Annotated[float, "How long a failure keeps the line out (216)."]
    outage_hours_per_tower: Annotated[float, "Added for each tower lost (0)."]
    suspension_rebuild_price: Annotated[float, "Of a fallen suspension tower (68,439 €)."]
    anchor_rebuild_price: Annotated[float, "Of a fallen anchor (223,378 €)."]
    currency: Annotated[str, "Of the result, and of the prices that you give (EUR)."]
    exchange_rate: Annotated[float, "Units of that currency to the euro, for prices in euros."]


class CostOptions(PriceOptions, total=False):
    """Costs"""

    years: Annotated[int, "The horizon (60)."]
    discount_rate: Annotated[float, "A fraction a year, as in 0.04 (0)."]


class ServedOptions(TypedDict, total=False):
    """Lines with no people or load on record"""

    default_people: Annotated[float, "Who lose supply when such a line fails (nobody)."]
    default_load_mw: Annotated[float, "Or the load lost. Needs --value-of-lost-load-per-mwh."]
