"""Storms over a grid, with repair crews."""

from typing import Annotated, Any, Literal

from annotated_types import Ge, Le, MaxLen
from pydantic import Field, model_validator

from gridward.app.core.options.base import FROM_BASIS, Options, Otherwise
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
_Trials = Annotated[int, Le(limits.MOST_STORM_TRIALS)]
_Peak = Annotated[PeakMs, Ge(0)]
_Bounds = Annotated[list[Factor], MaxLen(2)]
_FEW = MaxLen(100)
_IN_A_ROW = MaxLen(limits.MOST_STORMS_IN_A_ROW - 1)


def _unless_outage_hours(options: dict[str, Any]) -> float | None:
    is_set = options.get("outage_hours") is not None or options.get("outage_hours_per_tower")
    return None if is_set else 50


class WhatIfOptions(Options):
    """Scenarios beside the base case, on the same draws"""

    compare: Annotated[
        bool, "Add 20% more and less robustness and repair time, and 5, 10 and 15 crews."
    ] = False
    compare_robustness: Annotated[
        list[Factor] | None, "As in 1.2: every curve needs 20% more wind.", _FEW
    ] = None
    compare_repair_time: Annotated[
        list[Factor] | None, "As in 0.8: repairs take 20% less time.", _FEW
    ] = None
    compare_crews: Annotated[list[_Crews] | None, "Another number of crews.", _FEW] = None
    compare_peaks_ms: Annotated[list[_Peak] | None, "Another peak for the last storm.", _FEW] = None


class NextStormOptions(Options):
    """Further storms"""

    next_peaks_ms: Annotated[
        list[_Peak] | None, "After a storm with a peak wind: the next one's.", _IN_A_ROW
    ] = None
    next_storms: Annotated[
        list[str] | None,
        "After an imported storm, the next one's name; after a period, START/END.",
        _IN_A_ROW,
    ] = None
    calm_hours: Annotated[
        TimelineHours | None, "Between storms.", Otherwise("by their times, or else 96")
    ] = None


class RepairOptions(Options):
    """Repairs"""

    crews: Annotated[_Crews | None, "Each mends a branch at a time.", Otherwise("unlimited")] = None
    repair_law: Annotated[Literal["exponential", "fixed"], "The distribution of the base time."] = (
        "exponential"
    )
    conductor_repair_hours: Annotated[Hours, "The mean base time for conductors."] = 10
    outage_hours: Annotated[
        Hours | None, "The mean time for towers in any wind, with no factor.", FROM_BASIS
    ] = None
    outage_hours_per_tower: Annotated[Hours, "Added to that once.", Ge(0), FROM_BASIS] = 0
    tower_repair_hours: Annotated[
        Hours | None, "Or the mean base time for towers.", Otherwise("50 without outage hours")
    ] = Field(default_factory=_unless_outage_hours)
    moderate_from_ms: Annotated[WindMs, "Damage done from this wind on is moderate."] = 20
    severe_above_ms: Annotated[WindMs, "Damage done above this wind is severe."] = 40
    moderate_factors: Annotated[_Bounds, "The least and the most on the base time."] = Field(
        default=[2, 4]
    )
    severe_factors: Annotated[_Bounds, "The same for severe damage."] = Field(default=[5, 7])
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
    ignore_measured_repairs: Annotated[bool, "Take no linked line's time from the log."] = False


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

    trials: Annotated[_Trials, "How many."] = 1_000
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
    trials_listed: Annotated[_Trials, "How many of each scenario to store one by one.", Ge(0)] = 50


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

    The storm has a built-in shape, or is an imported one, or replays the stored weather. Unless
    one is chosen, it has a built-in shape with a peak of 50 m/s.
    """

    grid: Grid = Field(kw_only=False)

    @model_validator(mode="before")
    @classmethod
    def _with_a_storm(cls, given: dict[str, Any]) -> dict[str, Any]:
        return given if given.keys() & {"storm", "start", "end"} else {"peak_ms": 50} | given


STUDY = Study(Params, GridStorm)
