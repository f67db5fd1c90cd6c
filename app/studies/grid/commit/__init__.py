"""Unit commitment before a storm."""

import math
from typing import Annotated, Literal

from annotated_types import Ge, Gt, Le, MaxLen
from pydantic import Field

from gridward.app.core.options.base import FROM_BASIS, Flag, Options, Otherwise
from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.options.quantities import (
    Factor,
    Fraction,
    Hours,
    Money,
    Names,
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

_EACH_UNIT = MaxLen(100_000)
_Penalty = Annotated[float, Ge(0), Le(10**15)]  # the solver fails on far higher ones
_Chance = Annotated[Share, Ge(0)]


class CautionOptions(Options):
    """Failures to withstand"""

    threshold_probability: Annotated[Share, "The least joint chance of an hour's failures."] = 0.05
    unexposed_probability: Annotated[_Chance, "That an unexposed branch fails in an hour."] = 0.001
    out: Annotated[Names | None, "Branches already out, as in 21,22.", Otherwise("none")] = None
    horizon_hours: Annotated[
        StormHours | None,
        "The hours to plan, with given probabilities.",
        Ge(1),
        Otherwise("those of the demand, or 24"),
    ] = None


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
    load_factor: Annotated[Factor, "Multiplies the demand.", Gt(0)] = 1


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
    angle_limit_rad: Annotated[Factor, "The largest voltage angle.", Otherwise("pi")] = math.pi
    intermittent_share: Annotated[Share, "The part of wind and solar capacity to rely on."] = 0
    upstream_mw: Annotated[Power | None, "The most to buy at the reference bus.", Ge(0)] = None
    price_per_mwh: Annotated[
        Money | None, "Of that power, in every hour.", Otherwise("the profile's mean, or 60")
    ] = None


class InitialStateOptions(Options):
    """The units in the hour before; without this, the first hour is free"""

    on_at_start: Annotated[Names | None, "Units that are on, as in 22,23; or all, or none."] = None
    hours_in_state: Annotated[
        dict[str, Hours] | None, "UNIT=HOURS: its time on or off.", _EACH_UNIT, Otherwise("long")
    ] = None
    output_at_start: Annotated[
        dict[str, Power] | None, "UNIT=MW: what it ramps from.", _EACH_UNIT, Otherwise("any")
    ] = None


class CommitSolveOptions(Options):
    """Solving"""

    gap: Annotated[Fraction, "Stop within this share of the least possible cost."] = 0.0001
    time_limit_seconds: Annotated[SolveSeconds, "Then stop, and keep the best so far."] = 300
    search: Annotated[
        Literal["auto", "graph", "sweep", "dual", "enumerate"],
        "How the worst case is proven. auto takes the first of graph, sweep and dual that fits.",
    ] = "auto"
    trials: Annotated[
        int, "Random storms that try both schedules; 0 for none.", Le(limits.MOST_COMMITMENT_TRIALS)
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

    A run that is cancelled, or reaches its time limit, gives its best schedule so far, and the gap.
    """

    grid: Grid = Field(kw_only=False)
    probability: Annotated[
        ById | None,
        "Hourly chances of failing, by branch as in 21, or by its hours as in 21@8-11.",
        Flag(metavar="ID=P,ID@HOUR=P,ID@FIRST-LAST=P", parse=numbers_by_id),
    ] = None


STUDY = Study(Params, GridCommit)
