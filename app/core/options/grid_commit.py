"""The options of a grid's unit commitment."""

from typing import Annotated, Literal

from annotated_types import Ge, Le, MaxLen
from typing_extensions import TypedDict

from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.options.quantities import (
    Factor,
    Fraction,
    Hours,
    Money,
    Power,
    Share,
    SolveSeconds,
    StormHours,
    WholeHours,
)
from gridward.app.core.options.seed import Seed
from gridward.engine import limits

_MOST_UNITS = 100_000
_Penalty = Annotated[float, Ge(0), Le(10**15)]  # the solver fails on far higher ones


class CautionOptions(TypedDict, total=False):
    """Failures to withstand"""

    threshold_probability: Annotated[
        Share, "The least joint probability of one hour's failures (0.05)."
    ]
    unexposed_probability: Annotated[
        Share, "That a branch outside the storm fails in an hour (0.001)."
    ]
    out: Annotated[list[str], "Branches that are already out, as in 21,22 (none)."]
    horizon_hours: Annotated[StormHours, "The hours to plan, with given probabilities (24)."]


class DemandOptions(TypedDict, total=False):
    """Demand"""

    hourly_load: Annotated[
        Literal["profile", "constant"], "The grid's profile, or its stored load (profile, if any)."
    ]
    profile_start_hour: Annotated[WholeHours, "The profile's hour at which the plan starts (0)."]
    demand_mw: Annotated[
        list[Power],
        "The whole grid's demand: one figure for each hour.",
        MaxLen(limits.MOST_STORM_HOURS),
    ]
    load_factor: Annotated[Factor, "Multiplies the demand (1)."]


class OperatingOptions(TypedDict, total=False):
    """Rules of operation; the defaults are stand-ins"""

    reserve_share: Annotated[
        Factor, "Plant that must be on beyond the demand, as its share (0.12, or all there is)."
    ]
    value_of_lost_load_per_mwh: Annotated[_Penalty, "VoLL, where a bus has none of its own (5000)."]
    spill_cost_per_mwh: Annotated[_Penalty, "Of output that no load can take (as lost load)."]
    stop_cost: Annotated[Money, "Of stopping a unit that has no such cost of its own (0)."]
    start_ramp_factor: Annotated[Factor, "Hourly ramps that a start or a stop may span (1)."]
    angle_limit_rad: Annotated[
        float, "The largest voltage angle, either way (3.1416).", Le(1_000_000)
    ]
    intermittent_share: Annotated[Share, "The part of wind and solar capacity to rely on (0)."]
    upstream_mw: Annotated[Power, "What a feeder can buy at its reference bus (0)."]
    price_per_mwh: Annotated[Money, "Of that power, in every hour (the profile's mean, or 60)."]


class InitialStateOptions(TypedDict, total=False):
    """The units in the hour before; without this, the first hour is free"""

    on_at_start: Annotated[list[str], "The units that are on, as in 22,23; or all, or none."]
    hours_in_state: Annotated[
        dict[str, Hours],
        "UNIT=HOURS: how long it has been on or off (long enough).",
        MaxLen(_MOST_UNITS),
    ]
    output_at_start: Annotated[
        dict[str, Power], "UNIT=MW: the output that it ramps from (any).", MaxLen(_MOST_UNITS)
    ]


class CommitSolveOptions(TypedDict, total=False):
    """Solving"""

    gap: Annotated[Fraction, "Stop within this share of the least possible cost (0.0001)."]
    time_limit_seconds: Annotated[SolveSeconds, "Then stop, and keep the best so far (300)."]
    search: Annotated[
        Literal["auto", "graph", "dual", "enumerate"],
        "How the worst case is proven. auto takes the graph if it fits, or else the dual (auto).",
    ]
    trials: Annotated[
        int,
        "Random storms on which both schedules are tried; 0 for none (500).",
        Le(limits.MOST_COMMITMENT_TRIALS),
    ]
    seed: Seed


class GridCommitOptions(
    CautionOptions,
    DemandOptions,
    OperatingOptions,
    InitialStateOptions,
    CommitSolveOptions,
    GridWindOptions,
):
    pass
