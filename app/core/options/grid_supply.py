"""The options of a grid's load, supply and failure rates, and of pricing outages by its shed."""

from typing import Annotated, Literal

from annotated_types import Ge, Le

from gridward.app.core.options.base import WHAT_IF, Options, Otherwise
from gridward.app.core.options.quantities import Factor, Power, Share


class SupplyOptions(Options):
    """The grid's load and supply"""

    load_factor: Annotated[Factor, "Multiplies every load."] = 1
    intermittent_share: Annotated[
        Share | None,
        "The share of wind, solar and storage capacity to count.",
        Otherwise("1 in a state, 0 in a year"),
    ] = None
    upstream_mw: Annotated[Power, "What a feeder can buy at its reference bus."] = 0


class YearOptions(SupplyOptions):
    """The grid's load and supply"""

    hourly_load: Annotated[
        Literal["profile", "constant"] | None,
        "Whether the load follows the grid's profile, or stays as stored.",
        Otherwise("profile, if any"),
    ] = None


class MissingRateOptions(Options):
    """Where the grid has no rate"""

    branch_failures_per_year: Annotated[
        float | None, "For each branch that has none.", Ge(0), Le(1000)
    ] = None
    failures_per_100_km_years: Annotated[
        float | None, "Or this, for overhead lines that have a length.", Ge(0), Le(1000)
    ] = None
    branch_repair_hours: Annotated[
        float | None, "MTTR of each branch that has none.", Ge(0), Le(100_000)
    ] = None
    unit_failures_per_year: Annotated[
        float | None, "For each generating unit that has none.", Ge(0), Le(1000)
    ] = None
    unit_repair_hours: Annotated[
        float | None, "MTTR of each generating unit that has none.", Ge(0), Le(100_000)
    ] = None


class GridPriceOptions(YearOptions):
    """Outages priced by a grid"""

    grid: Annotated[str | None, "Price an outage by the load that this grid sheds.", WHAT_IF] = None
    also_out: Annotated[
        list[str] | None, "Branches that are out as well, as in 21,22.", Otherwise("none"), WHAT_IF
    ] = None
