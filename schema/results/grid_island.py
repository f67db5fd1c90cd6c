"""What the study of cascades and defensive islanding answers."""

from gridward.schema.results.base import Record, Result
from gridward.schema.results.grid_sri import (
    Contributor,
    ForecastHour,
    IndexFigures,
    RegionIndex,
    Studied,
    VulnerableBranch,
)


class SplitFigures(IndexFigures):
    recommendation: str
    """split, keep whole or undecided."""
    islanded_sri_mwh: float
    """The expected shed with the split, over the same scenarios, its own shed included."""
    islanded_sri_error_mwh: float | None
    """Its standard error."""
    gain_mwh: float
    """The expected shed without the split, less that with it."""
    gain_error_mwh: float | None
    """The standard error of that difference."""
    helps_probability: float
    """The chance that the split sheds less."""
    harms_probability: float
    """The chance that it sheds more."""
    blackout_probability: float
    """The chance that more than half of the demand is lost without the split."""
    branches_opened: int
    """By the split; 0 if there is none."""
    flow_cut_mw: float
    """What they carried."""
    quality: float | None
    """The share of the fenced buses that are vulnerable."""
    split_shed_mw: float
    """What the split itself sheds to balance its islands, before anything fails."""


class IslandHour(SplitFigures, ForecastHour):
    headline = (
        "hour",
        "wind_ms",
        "vulnerable_branches",
        "sri_mwh",
        "islanded_sri_mwh",
        "gain_error_mwh",
        "branches_opened",
        "recommendation",
    )


class Island(Record):
    island: int
    """Counted from 1."""
    is_fenced: bool
    """True if it holds the storm's vulnerable buses, or lies within their fence."""
    buses: int
    """How many it has."""
    demand_mw: float
    """Their load."""
    capacity_mw: float
    """Their generating capacity."""
    shed_mw: float
    """What it sheds before anything fails."""


class IslandBus(Record):
    bus_id: str
    """The bus."""
    island: int
    """Its island after the split."""
    is_fenced: bool
    """True if it is on the storm's side of the split."""
    is_vulnerable: bool
    """True if a vulnerable branch ends at it."""


class OpenedBranch(Record):
    branch_id: str
    """A branch that the split opens."""
    from_bus: str
    """One of its ends."""
    to_bus: str
    """The other."""
    flow_mw: float
    """Before the split, positive away from the first."""


class CascadeContributor(Contributor):
    headline = (*Contributor.headline, "islanded_shed_mw")

    islanded_shed_mw: float
    """What the same failures shed with the split."""


class CascadeRound(Record):
    headline = ("grid", "round", "islands", "shed_mw", "max_loading", "trips")

    grid: str
    """whole, or split."""
    round: int
    """Counted from 1. Each balances the islands, solves the flows and trips the overloads."""
    islands: int
    """At the round's start."""
    shed_mw: float
    """So far. It is the whole demand if the cascade does not settle."""
    max_loading: float | None
    """The largest flow as a multiple of its branch's rating; null if an island has no solution."""
    trips: str
    """The branches that trip, in short, and whether an island collapses."""
    tripped_branches: list[str]
    """All of them."""


class CalibrationSummary(Record):
    trials: int
    """The storms that were simulated."""
    decisions: int
    """Their hours with a vulnerable branch and an index above 0."""
    telling_decisions: int
    """Those in which the split changed the shed."""
    threshold_mwh: float | None
    """Splitting above this index saves most; null if splitting saves nothing above any."""
    threshold_low_mwh: float | None
    """Lower end of its 95% interval, from resampling the storms."""
    threshold_high_mwh: float | None
    """Upper end of that interval."""
    gain_mwh: float
    """What it saves a storm, in the storms that chose it. That flatters it."""
    held_out_gain_mwh: float | None
    """What a storm saves by the threshold that the other storms give; null for one storm."""
    held_out_gain_error_mwh: float | None
    """The standard error of that."""
    helps_share: float | None
    """The fraction of the hours above the threshold in which the split sheds less."""
    harms_share: float | None
    """The fraction in which it sheds more."""


class CalibrationHour(Record):
    trial: int
    """The simulated storm, counted from 1."""
    hour: int
    """Counted from 0 at its start."""
    sri_mwh: float
    """The index, given the storm's damage so far."""
    shed_mwh: float
    """The shed that followed without the split."""
    islanded_shed_mwh: float
    """That with the split, from the same failures."""


class ThresholdGain(Record):
    threshold_mwh: float
    """0, or an index that was seen."""
    gain_mwh: float
    """What a storm saves on average by splitting above it."""


class GridIsland(SplitFigures, Studied, Result):
    """Whether and where to split a grid against overload cascades. Stability is not checked."""

    study = "grid_island"
    identity = ("grid_id", "threat")
    main_table = "hours"
    long_tables = ("buses", "branches", "regions", "calibration_hours", "thresholds")

    threshold_mwh: float | None
    """The index above which to split, given or calibrated; null if the gain decided."""
    cascade_failures: str | None
    """The failures whose cascade is followed round by round: those that add most to the index."""
    calibration: CalibrationSummary | None
    """If one was asked for."""
    hours: list[IslandHour]
    """The next hour, or each of the storm's with its own split, from the grid as it is now."""
    islands: list[Island]
    """After the split."""
    opened: list[OpenedBranch]
    """The branches to open."""
    buses: list[IslandBus]
    """Each bus's side."""
    branches: list[VulnerableBranch]
    """The vulnerable branches."""
    regions: list[RegionIndex]
    """The index by region, without the split."""
    contributors: list[CascadeContributor]
    """The scenarios that add most to the index."""
    rounds: list[CascadeRound]
    """One cascade, without and with the split."""
    calibration_hours: list[CalibrationHour]
    """Each simulated hour that was counted."""
    thresholds: list[ThresholdGain]
    """Every threshold that was tried."""
