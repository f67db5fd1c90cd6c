"""The options that price failures and outages."""

from typing import Annotated

from annotated_types import Le
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import Fraction, Hours, Money, People, Power
from gridward.engine import limits


class PriceOptions(TypedDict, total=False):
    """Costs"""

    cost_per_person: Annotated[Money, "Of an outage of --outage-hours (37.50 €)."]
    value_of_lost_load_per_mwh: Annotated[Money, "VoLL: prices outages by the line's load instead."]
    outage_hours: Annotated[Hours, "How long a failure keeps the line out (216)."]
    outage_hours_per_tower: Annotated[Hours, "Added for each tower lost (0)."]
    suspension_rebuild_price: Annotated[Money, "Of a fallen suspension tower (68,439 €)."]
    anchor_rebuild_price: Annotated[Money, "Of a fallen anchor (223,378 €)."]
    currency: Annotated[str, "Of the result, and of the prices that you give (EUR)."]
    exchange_rate: Annotated[Money, "Units of that currency to the euro, for prices in euros."]


class CostOptions(PriceOptions, total=False):
    """Costs"""

    years: Annotated[int, "The horizon (60).", Le(limits.MOST_HORIZON_YEARS)]
    discount_rate: Annotated[Fraction, "A fraction a year, as in 0.04 (0)."]


class ServedOptions(TypedDict, total=False):
    """Lines with no people or load on record"""

    default_people: Annotated[People, "Who lose supply when such a line fails (nobody)."]
    default_load_mw: Annotated[Power, "Or the load lost. Needs --value-of-lost-load-per-mwh."]
