"""The options of the storm simulation."""

from typing import Annotated, Literal

from typing_extensions import TypedDict

from gridward.app.options.grid_shed import SupplyOptions
from gridward.app.options.grid_wind import GridWindOptions
from gridward.app.options.seed import Seed


class WhatIfOptions(TypedDict, total=False):
    """Scenarios beside the base case, on the same draws"""

    compare: Annotated[
        bool, "Add 20% more and less robustness and repair time, and 5, 10 and 15 crews."
    ]
    compare_robustness: Annotated[list[float], "As in 1.2: every curve needs 20% more wind."]
    compare_repair_time: Annotated[list[float], "As in 0.8: repairs take 20% less time."]
    compare_crews: Annotated[list[int], "Another number of crews."]
    compare_peaks_ms: Annotated[list[float], "Another peak wind, for the last storm."]


class NextStormOptions(TypedDict, total=False):
    """Further storms"""

    next_peaks_ms: Annotated[list[float], "After a storm with a peak wind: the next one's."]
    next_storms: Annotated[
        list[str], "After an imported storm, the next one's name; after a period, START/END."
    ]
    calm_hours: Annotated[int, "From a storm's end to the next (by their times, or else 96)."]


class RepairOptions(TypedDict, total=False):
    """Repairs"""

    crews: Annotated[int, "Each mends one branch at a time (unlimited)."]
    repair_law: Annotated[Literal["exponential", "fixed"], "Of the base time (exponential)."]
    conductor_repair_hours: Annotated[float, "The mean base time for conductors (10)."]
    tower_repair_hours: Annotated[float, "The mean base time for towers (50)."]
    moderate_from_ms: Annotated[float, "Damage done from this wind on is moderate (20)."]
    severe_above_ms: Annotated[float, "Damage done above this wind is severe (40)."]
    moderate_factors: Annotated[list[float], "The least and the most on the base time (2 and 4)."]
    severe_factors: Annotated[list[float], "The same for severe damage (5 and 7)."]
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
    profile_start_hour: Annotated[int, "The demand profile's hour at the storm's start (0)."]
    load_cycle: Annotated[
        list[float], "Or these factors on every load, in a cycle of hours from the storm's start."
    ]


class TrialOptions(TypedDict, total=False):
    """Trials and curves"""

    trials: Annotated[int, "How many (1,000)."]
    seed: Seed
    lead_hours: Annotated[int, "The hour at which the first storm starts (50)."]
    follow_up_hours: Annotated[int, "Stop this long after the last storm (8,760)."]
    recovery_target: Annotated[float, "The share of its level at which a curve is back (1)."]
    connected_to: Annotated[
        Literal["branch", "main-island"],
        "Capacity counts if its bus has a branch, or lies in the island with most load (branch).",
    ]
    band: Annotated[float, "The share of the trials between the percentile curves (0.9)."]
    curve_step_hours: Annotated[int, "Between the curves' points (1, widening after a storm)."]
    trials_listed: Annotated[int, "How many trials of each scenario to store one by one (50)."]


class GridStormOptions(
    GridWindOptions,
    WhatIfOptions,
    NextStormOptions,
    RepairOptions,
    StormDemandOptions,
    TrialOptions,
):
    pass
