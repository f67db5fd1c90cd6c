"""The options of a grid's load shed, of its adequacy, and of pricing outages by the shed."""

from typing import Annotated, Literal

from annotated_types import Ge, Le
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import Factor, Fraction, Hours, Power, Share
from gridward.app.core.options.seed import Seed
from gridward.engine import limits


class SupplyOptions(TypedDict, total=False):
    """The grid's load and supply"""

    load_factor: Annotated[Factor, "Multiplies every load (1)."]
    intermittent_share: Annotated[
        Share, "The share of wind, solar and storage capacity to count (1 in a state, 0 in a year)."
    ]
    upstream_mw: Annotated[Power, "What a feeder can buy at its reference bus (0)."]


class YearOptions(SupplyOptions, total=False):
    """The grid's load and supply"""

    hourly_load: Annotated[
        Literal["profile", "constant"],
        "Whether the load follows the grid's profile, or stays as stored (profile, if any).",
    ]


class StateOptions(TypedDict, total=False):
    """The state"""

    out: Annotated[list[str], "The contingency: branches that are out, as in 21,22 (none)."]
    units_out: Annotated[list[str], "Generating units that are out (none)."]
    profile_hour: Annotated[Hours, "Take the demand of this hour of the profile (the stored load)."]


class MissingRateOptions(TypedDict, total=False):
    """Where the grid has no rate"""

    branch_failures_per_year: Annotated[float, "For each branch that has none.", Ge(0), Le(1000)]
    failures_per_100_km_years: Annotated[
        float, "Or this, for overhead lines that have a length.", Ge(0), Le(1000)
    ]
    branch_repair_hours: Annotated[float, "MTTR of each branch that has none.", Ge(0), Le(100_000)]
    unit_failures_per_year: Annotated[
        float, "For each generating unit that has none.", Ge(0), Le(1000)
    ]
    unit_repair_hours: Annotated[
        float, "MTTR of each generating unit that has none.", Ge(0), Le(100_000)
    ]


class YearSamplingOptions(TypedDict, total=False):
    """Sampling"""

    simulated_years: Annotated[
        int,
        "Simulate just so many (until the target error, or a limit).",
        Le(limits.MOST_ADEQUACY_YEARS),
    ]
    target_error: Annotated[Fraction, "The relative standard error of the EENS to aim for (0.01)."]
    seed: Seed


class GridPriceOptions(YearOptions, total=False):
    """Outages priced by a grid"""

    grid: Annotated[str, "Price an outage by the load that this grid sheds."]
    also_out: Annotated[list[str], "Branches that are out as well, as in 21,22 (none)."]


class GridShedOptions(StateOptions, SupplyOptions):
    pass


class GridAdequacyOptions(YearOptions, MissingRateOptions, YearSamplingOptions):
    pass
