"""The options of a grid's load, supply and failure rates, and of pricing outages by its shed."""

from typing import Annotated, Literal

from annotated_types import Ge, Le

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.quantities import Factor, Power, Share

_Rate = Annotated[float | None, Ge(0), Le(1000)]
_RepairHours = Annotated[float | None, Ge(0), Le(100_000)]


class SupplyOptions(Options):
    """The grid's load and supply"""

    load_factor: Annotated[Factor, "Multiplies every load.", Ge(0)] = 1
    intermittent_share: Annotated[
        Share | None,
        "The share of wind, solar and storage capacity to count.",
        Ge(0),
        Otherwise("1 in a state, 0 in a year"),
    ] = None
    upstream_mw: Annotated[Power | None, "The most to buy at the reference bus.", Ge(0)] = None


class YearOptions(SupplyOptions):
    """The grid's load and supply"""

    hourly_load: Annotated[
        Literal["profile", "constant"] | None,
        "Whether the load follows the grid's profile, or stays as stored.",
        Otherwise("profile, if any"),
    ] = None


class MissingRateOptions(Options):
    """Where the grid has no rate"""

    branch_failures_per_year: Annotated[_Rate, "For each branch that has none."] = None
    failures_per_100_km_years: Annotated[_Rate, "Or this, for overhead lines with a length."] = None
    branch_repair_hours: Annotated[_RepairHours, "MTTR of each branch that has none."] = None
    unit_failures_per_year: Annotated[_Rate, "For each generating unit that has none."] = None
    unit_repair_hours: Annotated[_RepairHours, "MTTR of each generating unit that has none."] = None


class GridPriceOptions(YearOptions):
    """Outages priced by a grid"""

    section = "costs"

    grid: Annotated[str | None, "Price an outage by the load that this grid sheds."] = None
    also_out: Annotated[list[str] | None, "Branches that are out as well, as in 21,22."] = None
