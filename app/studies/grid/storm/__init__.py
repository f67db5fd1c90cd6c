"""Storms over a grid, with repair crews."""

from typing import Annotated, Literal

from annotated_types import Le, MaxLen
from pydantic import Field

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.grid_supply import SupplyOptions
from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.options.quantities import (
    Factor,
    Fraction,
    Hours,
    PeakMs,
    Seed,
    Share,
    TimelineHours,
    WholeHours,
    WindMs,
)
from gridward.app.core.study import OnCluster, Study
from gridward.app.studies.grid import Grid
from gridward.engine import limits
from gridward.schema.results.grid_storm import GridStorm

_Crews = Annotated[int, Le(limits.MOST_CREWS)]


_MOST_COMPARED = 100


class WhatIfOptions(Options):
    """Scenarios beside the base case, on the same draws"""

    compare: Annotated[
        bool, "Add 20% more and less robustness and repair time, and 5, 10 and 15 crews."
    ] = False
    compare_robustness: Annotated[
        list[Factor] | None, "As in 1.2: every curve needs 20% more wind.", MaxLen(_MOST_COMPARED)
    ] = None
    compare_repair_time: Annotated[
        list[Factor] | None, "As in 0.8: repairs take 20% less time.", MaxLen(_MOST_COMPARED)
    ] = None
    compare_crews: Annotated[
        list[_Crews] | None, "Another number of crews.", MaxLen(_MOST_COMPARED)
    ] = None
    compare_peaks_ms: Annotated[
        list[PeakMs] | None, "Another peak wind, for the last storm.", MaxLen(_MOST_COMPARED)
    ] = None


class NextStormOptions(Options):
    """Further storms"""

    next_peaks_ms: Annotated[
        list[PeakMs] | None,
        "After a storm with a peak wind: the next one's.",
        MaxLen(limits.MOST_STORMS_IN_A_ROW - 1),
    ] = None
    next_storms: Annotated[
        list[str] | None,
        "After an imported storm, the next one's name; after a period, START/END.",
        MaxLen(limits.MOST_STORMS_IN_A_ROW - 1),
    ] = None
    calm_hours: Annotated[
        TimelineHours | None,
        "From a storm's end to the next.",
        Otherwise("by their times, or else 96"),
    ] = None


class RepairOptions(Options):
    """Repairs"""

    crews: Annotated[_Crews | None, "Each mends one branch at a time.", Otherwise("unlimited")] = (
        None
    )
    repair_law: Annotated[Literal["exponential", "fixed"], "The distribution of the base time."] = (
        "exponential"
    )
    conductor_repair_hours: Annotated[Hours, "The mean base time for conductors."] = 10
    tower_repair_hours: Annotated[Hours, "The mean base time for towers."] = 50
    moderate_from_ms: Annotated[WindMs, "Damage done from this wind on is moderate."] = 20
    severe_above_ms: Annotated[WindMs, "Damage done above this wind is severe."] = 40
    moderate_factors: Annotated[
        list[Factor] | None,
        "The least and the most on the base time.",
        MaxLen(2),
        Otherwise("2 and 4"),
    ] = None
    severe_factors: Annotated[
        list[Factor] | None, "The same for severe damage.", MaxLen(2), Otherwise("5 and 7")
    ] = None
    repair_wind: Annotated[
        Literal["failure", "peak"],
        "The wind that grades the damage: at the failure, or the storm's peak there.",
    ] = "failure"
    repair_both_parts: Annotated[
        Literal["longer", "sum"], "The time if conductors and towers fail together."
    ] = "longer"
    repair_order: Annotated[
        Literal["failure", "quickest", "rating"],
        "Crews start on the earliest failure, the quickest repair or the highest rating.",
    ] = "failure"
    interrupted_repair: Annotated[
        Literal["resumes", "restarts"], "What work does after a further storm."
    ] = "resumes"
    ignore_measured_repairs: Annotated[
        bool, "Do not take linked lines' times from the outage log."
    ] = False


class StormDemandOptions(SupplyOptions):
    """The grid's load and supply"""

    hourly_load: Annotated[
        Literal["profile", "constant"],
        "Whether the load follows the grid's profile, in a cycle, or stays as stored.",
    ] = "constant"
    profile_start_hour: Annotated[WholeHours, "The demand profile's hour at the storm's start."] = 0
    load_cycle: Annotated[
        list[Factor] | None,
        "Or these factors on every load, in a cycle of hours from the storm's start.",
        MaxLen(100_000),
    ] = None


class TrialOptions(Options):
    """Trials and curves"""

    trials: Annotated[int, "How many.", Le(limits.MOST_STORM_TRIALS)] = 1_000
    seed: Seed = 0
    lead_hours: Annotated[TimelineHours, "The hour at which the first storm starts."] = 50
    follow_up_hours: Annotated[TimelineHours, "Stop this long after the last storm."] = 8_760
    recovery_target: Annotated[Share, "The share of its level at which a curve is back."] = 1
    connected_to: Annotated[
        Literal["branch", "main-island"],
        "Capacity counts if its bus has a branch, or lies in the island with most load.",
    ] = "branch"
    band: Annotated[Fraction, "The share of the trials between the percentile curves."] = 0.9
    curve_step_hours: Annotated[
        WholeHours | None, "Between the curves' points.", Otherwise("1, widening after a storm")
    ] = None
    trials_listed: Annotated[
        int, "How many trials of each scenario to store one by one.", Le(limits.MOST_STORM_TRIALS)
    ] = 50


class Params(
    OnCluster,
    GridWindOptions,
    NextStormOptions,
    WhatIfOptions,
    RepairOptions,
    StormDemandOptions,
    TrialOptions,
):
    """What storms do to the grid, how soon crews restore it, and what would help most.

    Give `peak_ms` for a storm of a built-in shape, `storm` for an imported one, or `start` and
    `end` to replay the stored weather. With none of them, the peak is 50 m/s.
    """

    grid: Grid = Field(kw_only=False)


STUDY = Study(Params, GridStorm)
