"""How many spares to hold."""

from typing import Annotated

from annotated_types import Ge, Gt, Le
from pydantic import Field

from gridward.app.core.options.base import OTHER_MEASURE, PARTIAL, WHAT_IF, Options, Otherwise
from gridward.app.core.options.cyclones import CycloneClimateOptions
from gridward.app.core.options.lives import LifeOptions
from gridward.app.core.options.quantities import Fraction, Money, Names, Share
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.study import OnThreads, Study
from gridward.app.studies.fleet import OverLines
from gridward.app.studies.fleet.risk import FleetCatalogueOptions
from gridward.engine import limits
from gridward.schema.results.spares import Spares


class StockOptions(Options):
    """Stock"""

    service_level: Annotated[
        Fraction, "The chance that the stock covers a lead time's failures.", Gt(0)
    ] = 0.95
    asset_class: Annotated[
        Names | None, "Only this class, which may be tower. Repeat for several.", PARTIAL
    ] = None
    by: Annotated[
        list[str], "A column of the register in which like units agree, or all.", OTHER_MEASURE
    ] = Field(default=["asset_class", "voltage_kv"])
    lead_time_years: Annotated[
        float | None,
        "From ordering a unit to having it in store.",
        Otherwise("the class's"),
        Ge(0),
        Le(limits.MOST_LEAD_TIME_YEARS),
    ] = None
    holding_rate: Annotated[
        Share, "A spare's yearly cost in capital, storage and care, as a share of its price.", Gt(0)
    ] = 0.1
    waiting_cost_per_day: Annotated[
        Money | None,
        "Of a failed unit that has no spare.",
        Otherwise("that of its lost load"),
        WHAT_IF,
    ] = None
    failures_per_year: Annotated[
        float | None,
        "Final failures of one unit, taken as certain. Not for towers.",
        Otherwise("from its life"),
        Ge(0),
        Le(100),
        WHAT_IF,
    ] = None


class EmergencyOptions(Options):
    """Emergency structures"""

    emergency_use_years: Annotated[
        float,
        "How long one stands in for a fallen tower.",
        Ge(0),
        Le(limits.MOST_LEAD_TIME_YEARS),
    ] = 1
    emergency_structure_price: Annotated[
        Money | None, "Of one.", Otherwise("a suspension tower's")
    ] = None


class Params(
    OnThreads,
    OverLines,
    StockOptions,
    EmergencyOptions,
    LifeOptions,
    FailureOptions,
    FleetCatalogueOptions,
    FleetClimateOptions,
    CycloneClimateOptions,
):
    """The stock of spares for a service level, and the one that costs least.

    Equipment fails one unit at a time. Towers and emergency structures are needed a storm at a
    time, as in the fleet's simulated years.
    """


STUDY = Study(Params, Spares)
