"""The options of the storm simulation."""

from typing import Annotated, Literal

from annotated_types import Le, MaxLen
from typing_extensions import TypedDict

from gridward.app.core.options.grid_shed import SupplyOptions
from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.options.quantities import (
    Factor,
    Fraction,
    Hours,
    PeakMs,
    Share,
    TimelineHours,
    WholeHours,
    WindMs,
)
from gridward.app.core.options.seed import Seed
from gridward.engine import limits

_MOST_COMPARED = 100
_Crews = Annotated[int, Le(limits.MOST_CREWS)]


class WhatIfOptions(TypedDict, total=False):
    """Scenarios beside the base case, on the same draws"""

    compare: Annotated[
        bool, "Add 20% more and less robustness and repair time, and 5, 10 and 15 crews."
    ]
    compare_robustness: Annotated[
        list[Factor], "As in 1.2: every curve needs 20% more wind.", MaxLen(_MOST_COMPARED)
    ]
    compare_repair_time: Annotated[
        list[Factor], "As in 0.8: repairs take 20% less time.", MaxLen(_MOST_COMPARED)
    ]
    compare_crews: Annotated[list[_Crews], "Another number of crews.", MaxLen(_MOST_COMPARED)]
    compare_peaks_ms: Annotated[
        list[PeakMs], "Another peak wind, for the last storm.", MaxLen(_MOST_COMPARED)
    ]


class NextStormOptions(TypedDict, total=False):
    """Further storms"""

    next_peaks_ms: Annotated[
        list[PeakMs],
        "After a storm with a peak wind: the next one's.",
        MaxLen(limits.MOST_STORMS_IN_A_ROW - 1),
    ]
    next_storms: Annotated[
        list[str],
        "After an imported storm, the next one's name; after a period, START/END.",
        MaxLen(limits.MOST_STORMS_IN_A_ROW - 1),
    ]
    calm_hours: Annotated[
        TimelineHours, "From a storm's end to the next (by their times, or else 96)."
    ]


class RepairOptions(TypedDict, total=False):
    """Repairs"""

    crews: Annotated[_Crews, "Each mends one branch at a time (unlimited)."]
    repair_law: Annotated[
        Literal["exponential", "fixed"], "The distribution of the base time (exponential)."
    ]
    conductor_repair_hours: Annotated[Hours, "The mean base time for conductors (10)."]
    tower_repair_hours: Annotated[Hours, "The mean base time for towers (50)."]
    moderate_from_ms: Annotated[WindMs, "Damage done from this wind on is moderate (20)."]
    severe_above_ms: Annotated[WindMs, "Damage done above this wind is severe (40)."]
    moderate_factors: Annotated[
        list[Factor], "The least and the most on the base time (2 and 4).", MaxLen(2)
    ]
    severe_factors: Annotated[list[Factor], "The same for severe damage (5 and 7).", MaxLen(2)]
    repair_wind: Annotated[
        Literal["failure", "peak"],
        "The wind that grades the damage: at the failure, or the storm's peak there (failure).",
    ]
    repair_both_parts: Annotated[
        Literal["longer", "sum"], "The time if conductors and towers fail together (longer)."
    ]
    repair_order: Annotated[
        Literal["failure", "quickest", "rating"],
        "Crews start on the earliest failure, the quickest repair or the highest rating (failure).",
    ]
    interrupted_repair: Annotated[
        Literal["resumes", "restarts"], "What work does after a further storm (resumes)."
    ]
    ignore_measured_repairs: Annotated[bool, "Do not take linked lines' times from the outage log."]


class StormDemandOptions(SupplyOptions, total=False):
    """The grid's load and supply"""

    hourly_load: Annotated[
        Literal["profile", "constant"],
        "Whether the load follows the grid's profile, in a cycle, or stays as stored (constant).",
    ]
    profile_start_hour: Annotated[WholeHours, "The demand profile's hour at the storm's start (0)."]
    load_cycle: Annotated[
        list[Factor],
        "Or these factors on every load, in a cycle of hours from the storm's start.",
        MaxLen(100_000),
    ]


class TrialOptions(TypedDict, total=False):
    """Trials and curves"""

    trials: Annotated[int, "How many (1,000).", Le(limits.MOST_STORM_TRIALS)]
    seed: Seed
    lead_hours: Annotated[TimelineHours, "The hour at which the first storm starts (50)."]
    follow_up_hours: Annotated[TimelineHours, "Stop this long after the last storm (8,760)."]
    recovery_target: Annotated[Share, "The share of its level at which a curve is back (1)."]
    connected_to: Annotated[
        Literal["branch", "main-island"],
        "Capacity counts if its bus has a branch, or lies in the island with most load (branch).",
    ]
    band: Annotated[Fraction, "The share of the trials between the percentile curves (0.9)."]
    curve_step_hours: Annotated[
        WholeHours, "Between the curves' points (1, widening after a storm)."
    ]
    trials_listed: Annotated[
        int,
        "How many trials of each scenario to store one by one (50).",
        Le(limits.MOST_STORM_TRIALS),
    ]


class GridStormOptions(
    GridWindOptions,
    WhatIfOptions,
    NextStormOptions,
    RepairOptions,
    StormDemandOptions,
    TrialOptions,
):
    pass
