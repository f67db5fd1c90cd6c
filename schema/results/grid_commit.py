"""What a grid's unit commitment answers. Costs are in the currency of the grid's units."""

from datetime import datetime
from typing import ClassVar

from gridward.schema.results.base import Record, Result


class ScheduleCosts(Record):
    """A schedule in its own worst case, and on average over the random storms."""

    headline: ClassVar = (
        "schedule",
        "calm_cost",
        "total_cost",
        "shed_mwh",
        "mean_cost",
        "mean_cost_error",
        "mean_shed_mwh",
        "mean_shed_error_mwh",
    )

    schedule: str
    """robust, or wind-blind: the cheapest for a day on which nothing fails."""
    calm_cost: float
    """The day's cost if nothing fails."""
    total_cost: float
    """The day's cost in the worst case found: the sum of the next five figures."""
    start_cost: float
    """Of starting units."""
    stop_cost: float
    """Of stopping units."""
    generation_cost: float
    """Of the energy generated in the worst case."""
    shed_cost: float
    """Of the load shed in the worst case."""
    spill_cost: float
    """Of the energy spilled in the worst case."""
    cost_upper_bound: float
    """Proven: no plausible sequence of failures makes the day cost more."""
    shed_mwh: float
    """Load shed in the worst case."""
    spill_mwh: float
    """Output that units had to give in the worst case, and that no load could take."""
    mean_cost: float | None
    """The day's mean cost over the random storms; null if none was tried."""
    mean_cost_error: float | None
    """Its standard error."""
    mean_shed_mwh: float | None
    """The mean load shed over the random storms."""
    mean_shed_error_mwh: float | None
    """Its standard error."""
    mean_spill_mwh: float | None
    """The mean energy spilled over the random storms."""
    mean_spill_error_mwh: float | None
    """Its standard error."""
    share_above_worst: float | None
    """The share of random storms that cost more than the worst case, by less likely failures."""


class WorstFailure(Record):
    """A branch that fails in a schedule's worst case."""

    schedule: str
    """robust or wind-blind."""
    hour: int
    """The first hour in which it is out, counted from 0."""
    branch_id: str
    """The branch."""
    from_bus: str
    """The bus at one end."""
    to_bus: str
    """The bus at the other end."""
    probability: float
    """Its chance of failing in that hour."""


class UnitPlan(Record):
    """A unit's day."""

    unit_id: str
    """The unit."""
    bus_id: str
    """Its bus."""
    max_mw: float
    """The capacity that it counts for."""
    runs: str
    """The hours in which the robust schedule has it on."""
    blind_runs: str
    """The hours in which the wind-blind schedule has it on."""
    starts: int
    """How often the robust schedule starts it."""
    energy_mwh: float
    """What it generates in the robust schedule's worst case."""


class UnitHour(Record):
    """A unit in an hour."""

    unit_id: str
    """The unit."""
    hour: int
    """Counted from 0."""
    is_on: bool
    """In the robust schedule."""
    is_on_if_blind: bool
    """In the wind-blind schedule."""
    output_mw: float
    """In the robust schedule's worst case. Units of equal cost may share it in other ways."""


class PlanHour(Record):
    """The whole grid in an hour. Shed and spill are those of each schedule's worst case."""

    hour: int
    """Counted from 0."""
    start_time: datetime | None
    """When it starts (UTC), if the storm has times."""
    wind_ms: float | None
    """The highest wind on any branch; null if probabilities were given."""
    probability: float
    """The highest chance of failing that any branch has."""
    branches_at_risk: int
    """The branches whose chance of failing reaches the threshold."""
    demand_mw: float
    """The grid's load."""
    committed_mw: float
    """The capacity that the robust schedule has on."""
    blind_committed_mw: float
    """The capacity that the wind-blind schedule has on."""
    shed_mw: float
    """Under the robust schedule."""
    spill_mw: float
    """Under the robust schedule."""
    blind_shed_mw: float
    """Under the wind-blind schedule."""


class BusShortfall(Record):
    """A bus that sheds or spills in a worst case. Other splits among buses may cost the same."""

    schedule: str
    """robust or wind-blind."""
    bus_id: str
    """The bus."""
    shed_mwh: float
    """Over the day."""
    spill_mwh: float
    """Over the day."""


class Iteration(Record):
    """The bounds after one schedule was proposed and its worst case sought."""

    iteration: int
    """Counted from 1, which examines the wind-blind schedule."""
    cost_lower_bound: float
    """No schedule's worst case costs less."""
    cost_upper_bound: float
    """Some schedule's worst case costs no more."""
    sequences: int
    """The sequences of failures stored so far, with the one in which nothing fails."""
    seconds: float
    """Since the solve began."""


class GridCommit(Result):
    """The on/off schedule that costs least under its worst plausible sequence of line failures."""

    study: ClassVar = "grid_commit"
    identity: ClassVar = ("grid_id", "threat", "threshold_probability")
    main_table: ClassVar = "commitment"
    long_tables: ClassVar = ("commitment", "hours", "buses")

    grid_id: str
    """The grid."""
    threat: str
    """Where the contingencies come from: the storm, or given probabilities."""
    threshold_probability: float
    """The least joint probability of the failures of one hour that the schedule allows for."""
    horizon_hours: int
    """The hours planned."""
    status: str
    """solved (within the gap asked for), time-limit, cancelled, or stalled (by rounding)."""
    total_cost: float
    """Of the robust schedule, in the worst case found, in the currency of the grid's units."""
    shed_mwh: float
    """Load shed in that case."""
    spill_mwh: float
    """Output spilled in that case."""
    cost_lower_bound: float
    """Proven: no schedule's worst case costs less."""
    cost_upper_bound: float
    """Proven: this schedule's worst case costs no more."""
    gap: float
    """The distance between those bounds, as a share of the upper one."""
    search: str
    """How the worst case was sought: graph, sweep, dual or enumerate."""
    trials: int
    """The random storms on which both schedules were tried."""
    mean_saving: float | None
    """The wind-blind schedule's cost less the robust one's, on average over the same storms."""
    mean_saving_error: float | None
    """Its standard error."""
    mean_shed_avoided_mwh: float | None
    """The wind-blind schedule's shed less the robust one's, on average over the same storms."""
    mean_shed_avoided_error_mwh: float | None
    """Its standard error."""
    schedules: list[ScheduleCosts]
    """The robust schedule beside the wind-blind one."""
    failures: list[WorstFailure]
    """The failures of each schedule's worst case."""
    units: list[UnitPlan]
    """When each unit runs."""
    iterations: list[Iteration]
    """The bounds on the least worst-case cost, by iteration."""
    commitment: list[UnitHour]
    """Each unit in each hour."""
    hours: list[PlanHour]
    """The grid in each hour."""
    buses: list[BusShortfall]
    """Where the worst cases shed and spill."""
