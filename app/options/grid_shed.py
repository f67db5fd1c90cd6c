"""The options of a grid's load shed, of its adequacy, and of pricing outages by the shed."""

from typing import Annotated, Literal

from typing_extensions import TypedDict

from gridward.app.options.seed import Seed


class SupplyOptions(TypedDict, total=False):
    """The grid's load and supply"""

    load_factor: Annotated[float, "Multiplies every load (1)."]
    intermittent_share: Annotated[
        float, "The share of wind, solar and storage capacity to count (1 in a state, 0 in a year)."
    ]
    upstream_mw: Annotated[float, "What a feeder can buy at its reference bus (0)."]


class YearOptions(SupplyOptions, total=False):
    """The grid's load and supply"""

    hourly_load: Annotated[
        Literal["profile", "constant"],
        "Whether the load follows the grid's profile, or stays as stored (profile, if any).",
    ]


class StateOptions(TypedDict, total=False):
    """The state"""

    out: Annotated[list[str], "Branches that are out, as in 21,22 (none)."]
    units_out: Annotated[list[str], "Generating units that are out (none)."]
    profile_hour: Annotated[float, "Take the demand of this hour of the profile (the stored load)."]


class MissingRateOptions(TypedDict, total=False):
    """Where the grid has no rate"""

    branch_failures_per_year: Annotated[float, "For each branch that has none."]
    failures_per_100_km_years: Annotated[float, "Or this, for overhead lines that have a length."]
    branch_repair_hours: Annotated[float, "For each branch that has none."]
    unit_failures_per_year: Annotated[float, "For each generating unit that has none."]
    unit_repair_hours: Annotated[float, "For each generating unit that has none."]


class YearSamplingOptions(TypedDict, total=False):
    """Sampling"""

    simulated_years: Annotated[int, "Simulate just so many (until the target error, or a limit)."]
    target_error: Annotated[float, "The relative standard error of the energy to aim for (0.01)."]
    seed: Seed


class GridPriceOptions(YearOptions, total=False):
    """Outages priced by a grid"""

    grid: Annotated[str, "Price an outage by the load that this grid sheds."]
    also_out: Annotated[list[str], "Branches that are out as well, as in 21,22 (none)."]


class GridShedOptions(StateOptions, SupplyOptions):
    pass


class GridAdequacyOptions(YearOptions, MissingRateOptions, YearSamplingOptions):
    pass
