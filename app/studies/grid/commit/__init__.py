"""Unit commitment before a storm."""

from typing import Annotated, Literal

from annotated_types import Ge, Le, MaxLen
from pydantic import Field

from gridward.app.core.options.base import FROM_BASIS, Flag, Options, Otherwise
from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.options.quantities import (
    Factor,
    Fraction,
    Hours,
    Money,
    Power,
    Seed,
    Share,
    SolveSeconds,
    StormHours,
    WholeHours,
)
from gridward.app.core.study import LongSolve, Study
from gridward.app.studies.grid import ById, Grid, numbers_by_id
from gridward.engine import limits
from gridward.schema.results.grid_commit import GridCommit

_MOST_UNITS = 100_000


_Penalty = Annotated[float, Ge(0), Le(10**15)]


class CautionOptions(Options):
    """Failures to withstand"""

    threshold_probability: Annotated[
        Share, "The least joint probability of one hour's failures."
    ] = 0.05
    unexposed_probability: Annotated[Share, "That a branch outside the storm fails in an hour."] = (
        0.001
    )
    out: Annotated[
        list[str] | None, "Branches that are already out, as in 21,22.", Otherwise("none")
    ] = None
    horizon_hours: Annotated[StormHours, "The hours to plan, with given probabilities."] = 24


class DemandOptions(Options):
    """Demand"""

    hourly_load: Annotated[
        Literal["profile", "constant"] | None,
        "The grid's profile, or its stored load.",
        Otherwise("profile, if any"),
    ] = None
    profile_start_hour: Annotated[WholeHours, "The profile's hour at which the plan starts."] = 0
    demand_mw: Annotated[
        list[Power] | None,
        "The whole grid's demand: one figure for each hour.",
        MaxLen(limits.MOST_STORM_HOURS),
    ] = None
    load_factor: Annotated[Factor, "Multiplies the demand."] = 1


class OperatingOptions(Options):
    """Rules of operation; the defaults are stand-ins"""

    reserve_share: Annotated[
        Factor | None,
        "Plant that must be on beyond the demand, as its share.",
        Otherwise("0.12, or all there is"),
    ] = None
    value_of_lost_load_per_mwh: Annotated[
        _Penalty, "VoLL, where a bus has none of its own.", FROM_BASIS
    ] = 5000
    spill_cost_per_mwh: Annotated[
        _Penalty | None, "Of output that no load can take.", Otherwise("as lost load")
    ] = None
    stop_cost: Annotated[Money, "Of stopping a unit that has no such cost of its own."] = 0
    start_ramp_factor: Annotated[Factor, "Hourly ramps that a start or a stop may span."] = 1
    angle_limit_rad: Annotated[float, "The largest voltage angle, either way.", Le(1_000_000)] = (
        3.1416
    )
    intermittent_share: Annotated[Share, "The part of wind and solar capacity to rely on."] = 0
    upstream_mw: Annotated[Power, "What a feeder can buy at its reference bus."] = 0
    price_per_mwh: Annotated[
        Money | None, "Of that power, in every hour.", Otherwise("the profile's mean, or 60")
    ] = None


class InitialStateOptions(Options):
    """The units in the hour before; without this, the first hour is free"""

    on_at_start: Annotated[
        list[str] | None, "The units that are on, as in 22,23; or all, or none."
    ] = None
    hours_in_state: Annotated[
        dict[str, Hours] | None,
        "UNIT=HOURS: how long it has been on or off.",
        MaxLen(_MOST_UNITS),
        Otherwise("long enough"),
    ] = None
    output_at_start: Annotated[
        dict[str, Power] | None,
        "UNIT=MW: the output that it ramps from.",
        MaxLen(_MOST_UNITS),
        Otherwise("any"),
    ] = None


class CommitSolveOptions(Options):
    """Solving"""

    gap: Annotated[Fraction, "Stop within this share of the least possible cost."] = 0.0001
    time_limit_seconds: Annotated[SolveSeconds, "Then stop, and keep the best so far."] = 300
    search: Annotated[
        Literal["auto", "graph", "dual", "enumerate"],
        "How the worst case is proven. auto takes the graph if it fits, or else the dual.",
    ] = "auto"
    trials: Annotated[
        int,
        "Random storms on which both schedules are tried; 0 for none.",
        Le(limits.MOST_COMMITMENT_TRIALS),
    ] = 500
    seed: Seed = 0


class Params(
    LongSolve,
    CautionOptions,
    DemandOptions,
    OperatingOptions,
    InitialStateOptions,
    CommitSolveOptions,
    GridWindOptions,
):
    """Which units to run, so that the worst plausible line failures cost least.

    `probability` gives branches' hourly chances of failing, as in `{"21": 0.01, "21@8-11": 0.2}`.
    Without it, the options must choose a storm. A run that reaches its time limit, or whose
    `watcher` returns True, gives its best schedule so far, with the gap.
    """

    grid: Grid = Field(kw_only=False)
    probability: Annotated[
        ById | None,
        "Branches' chances of failing in each hour. Without it, choose a storm.",
        Flag(metavar="ID=P,ID@HOUR=P,ID@FIRST-LAST=P", parse=numbers_by_id),
    ] = None


STUDY = Study(Params, GridCommit)
