"""What the Severity Risk Index of a grid answers."""

from datetime import datetime
from typing import ClassVar

from gridward.schema.results.base import Record, Result


class IndexFigures(Record):
    sri_mwh: float
    """The Severity Risk Index: the load that is expected to be shed in the hour."""
    sri_error_mwh: float | None
    """Its standard error: 0 if exact, and null if reduced or cut off, which bias it."""
    method: str
    """How the scenarios (contingencies) were chosen: exact, sampled, reduced or cut-off."""
    vulnerable_branches: int
    """N: the working branches whose chance of failing is above the threshold."""
    possible_scenarios: int | None
    """2 to the power N; null from N = 54, where JSON readers would round it."""
    scenarios_used: int
    """The different contingencies that were solved."""
    samples: int | None
    """The size of the Latin hypercube, if one was drawn."""
    probability_kept: float | None
    """The probability of the scenarios above the cut-off; null without one."""
    demand_mw: float
    """The grid's load in the hour."""
    present_shed_mw: float
    """What is shed if nothing more fails."""
    further_shed_probability: float
    """The chance of shedding more than that."""


class ForecastHour(Record):
    hour: int
    """Counted from 0 at the storm's start."""
    start_time: datetime | None
    """When it starts (UTC), if the storm has times."""
    wind_ms: float | None
    """The highest wind on any branch; null if probabilities were given."""


class IndexHour(IndexFigures, ForecastHour):
    headline = (
        "hour",
        "wind_ms",
        "demand_mw",
        "vulnerable_branches",
        "method",
        "sri_mwh",
        "sri_error_mwh",
        "accumulated_mwh",
    )

    accumulated_mwh: float | None
    """The hour's expected shed if what fails in the earlier hours stays out."""
    accumulated_error_mwh: float | None
    """Its standard error."""


class RegionIndex(Record):
    region: str | None
    """Null for the buses that have none."""
    demand_mw: float
    """The region's load in the hour."""
    sri_mwh: float
    """Its part of the index."""
    sri_error_mwh: float | None
    """The standard error of that."""


class RegionHour(RegionIndex):
    hour: int
    """Counted from 0 at the storm's start."""


class VulnerableBranch(Record):
    branch_id: str
    """The branch."""
    from_bus: str
    """One of its ends."""
    to_bus: str
    """The other."""
    probability: float
    """Its chance of failing in the hour."""
    avoidable_mwh: float | None
    """The index, less the index given that this branch holds; null if the scenarios cannot tell."""
    avoidable_error_mwh: float | None
    """The standard error of that."""


class Contributor(Record):
    headline: ClassVar[tuple[str, ...]] = (
        "failures",
        "probability",
        "shed_mw",
        "contribution_mwh",
        "share",
    )

    failures: str
    """The branches that fail, in short."""
    failed_branches: list[str]
    """All of them."""
    probability: float
    """The scenario's weight in the index: its probability if exact, and else an estimate."""
    shed_mw: float
    """The load that it sheds."""
    contribution_mwh: float
    """The product of the two."""
    share: float
    """That, as a fraction of the index."""


class BackTestSummary(Record):
    trials: int
    """The storms that were simulated."""
    forecasts: int
    """M: their hours with a vulnerable branch."""
    mane_percent: float | None
    """The mean absolute difference of index and shed, in percent of the demand; null if M is 0."""
    mane_error_percent: float | None
    """Its standard error over the storms; null for one storm."""
    mean_sri_mwh: float | None
    """The mean index of those hours."""
    mean_shed_mwh: float | None
    """The mean shed that followed, which an unbiased index nears as the storms grow many."""


class BackTestError(Record):
    scenarios: str
    """The hours counted, by their number of possible scenarios; or all."""
    region: str | None
    """Null for the whole grid."""
    forecasts: int
    """How many there were."""
    mane_percent: float | None
    """The mean absolute difference of index and shed, in percent of that region's demand."""
    mane_error_percent: float | None
    """Its standard error over the storms."""


class BackTestHour(Record):
    trial: int
    """The simulated storm, counted from 1."""
    hour: int
    """Counted from 0 at its start."""
    vulnerable_branches: int
    """Of those still working."""
    sri_mwh: float
    """The index, given the storm's damage so far."""
    shed_mwh: float
    """The shed that followed."""
    demand_mw: float
    """The grid's load."""


class Studied(Record):
    grid_id: str
    """The grid."""
    threat: str
    """Where the contingencies come from: the storm, or given probabilities."""
    hour: int | None
    """The storm's hour that the figures are of: the one asked for, or that of the highest index."""


class GridSri(IndexFigures, Studied, Result):
    """The load that a grid is expected to shed in the next hour, or in each hour of a storm."""

    study = "grid_sri"
    identity = ("grid_id", "threat")
    main_table = "hours"
    long_tables = ("region_hours", "back_test_bands", "back_test_hours")

    back_test: BackTestSummary | None
    """If one was asked for."""
    hours: list[IndexHour]
    """The next hour, or each of the storm's, should it start with the grid as it is now."""
    regions: list[RegionIndex]
    """The index by region. Only the total is unique: the split follows the shed's tie-break."""
    region_hours: list[RegionHour]
    """The same for each hour of the storm."""
    branches: list[VulnerableBranch]
    """The vulnerable branches, those whose holding would help most first."""
    contributors: list[Contributor]
    """The contingencies that add most to the index."""
    back_test_regions: list[BackTestError]
    """The back-test's error in each region."""
    back_test_bands: list[BackTestError]
    """Its error by the number of possible scenarios, in the whole grid and each region."""
    back_test_hours: list[BackTestHour]
    """Each simulated hour with a vulnerable branch."""
