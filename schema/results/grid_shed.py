"""The load that a grid sheds: in one state, and over a year."""

from gridward.schema.results.base import Record, Result


class ShedBus(Record):
    bus_id: str
    """The bus. Only those that shed are listed, the largest shed first."""
    region: str | None
    """Its region."""
    island: int
    """The island that it is in."""
    demand_mw: float
    """Its load."""
    shed_mw: float
    """The part that is not served. Other splits may give the same total."""
    share: float
    """The shed over the load."""


class ShedIsland(Record):
    headline = ("island", "buses", "demand_mw", "capacity_mw", "shortage_mw", "congestion_mw")

    island: int
    """Islands count from 1, the largest load first."""
    buses: int
    """How many buses it has."""
    bus_ids: list[str]
    """Which."""
    demand_mw: float
    """Its load."""
    capacity_mw: float
    """The capacity of its working units."""
    shortage_mw: float
    """Shed for want of capacity."""
    congestion_mw: float
    """Shed because its branches cannot carry more."""


class ShedBranch(Record):
    branch_id: str
    """The branch. The most loaded come first."""
    from_bus: str
    """The bus at one end."""
    to_bus: str
    """The bus at the other."""
    is_out: bool
    """True if it is out, or normally open."""
    flow_mw: float
    """Away from the first bus, in one dispatch that sheds the least. Others may do so too."""
    rating_mw: float | None
    """Its limit; null for none."""
    loading_percent: float | None
    """The flow over the limit."""


class ShedUnit(Record):
    unit_id: str
    """The generating unit."""
    bus_id: str
    """The bus that it feeds."""
    capacity_mw: float
    """What it can give in this state."""
    output_mw: float
    """What it gives in the dispatch behind the flows, which is not chosen for its cost."""


class GridShed(Result):
    """The least load that a grid must shed in a contingency (N-1 or N-k), by DC OPF."""

    study = "grid_shed"
    identity = ("grid_id", "state")
    main_table = "buses"
    long_tables = ("branches", "units")

    grid_id: str
    """The grid."""
    state: str
    """The contingency, in words."""
    demand_mw: float
    """The whole load."""
    served_mw: float
    """The part that is served."""
    shed_mw: float
    """The part that is not."""
    buses: list[ShedBus]
    """Where load is shed."""
    islands: list[ShedIsland]
    """The parts into which the grid falls, and why each sheds."""
    branches: list[ShedBranch]
    """The flows."""
    units: list[ShedUnit]
    """The outputs."""


class AdequacyBus(Record):
    headline = (
        "bus_id",
        "energy_not_served_mwh_per_year",
        "energy_not_served_mwh_per_year_error",
        "loss_hours_per_year",
        "loss_hours_per_year_error",
        "events_per_year",
        "events_per_year_error",
        "event_duration_hours",
    )

    bus_id: str
    """The bus. Only those with load are listed, the most energy unserved first."""
    region: str | None
    """Its region."""
    peak_mw: float
    """Its highest load."""
    energy_not_served_mwh_per_year: float
    """Expected energy not served (EENS). It is 0 if no loss was simulated here."""
    energy_not_served_mwh_per_year_error: float
    """Its standard error."""
    loss_hours_per_year: float
    """Expected time with some load shed (LOLE)."""
    loss_hours_per_year_error: float
    """Its standard error."""
    events_per_year: float
    """How often load starts to be shed (LOLF)."""
    events_per_year_error: float
    """Its standard error."""
    event_duration_hours: float | None
    """The hours over the events (LOLD); null with no event."""


class AdequacyComponent(Record):
    kind: str
    """branch, unit, or line for the branches of a measured line, which fail together."""
    component_id: str
    """Its id. Those during whose outages the most is lost come first."""
    failures_per_year: float
    """While in service."""
    repair_hours: float
    """The mean duration of an outage (MTTR)."""
    unavailability: float
    """The share of the time that it is out: for a unit, its forced outage rate (FOR)."""
    rate_source: str
    """grid, outage log, or option if an option gave either figure."""
    energy_not_served_mwh_per_year: float
    """Energy lost while it is out, whether or not it is the cause. The rows overlap."""
    energy_not_served_mwh_per_year_error: float
    """Its standard error."""


class GridAdequacy(Result):
    """A grid's yearly loss of load, from the failure rates of its branches and units."""

    study = "grid_adequacy"
    identity = ("grid_id",)
    main_table = "buses"
    long_tables = ("components",)

    grid_id: str
    """The grid."""
    peak_mw: float
    """The highest load."""
    energy_not_served_mwh_per_year: float
    """Expected energy not served (EENS)."""
    energy_not_served_mwh_per_year_error: float
    """Its standard error, from sampling alone: the rates are taken as known."""
    loss_hours_per_year: float
    """Expected time with load shed anywhere (LOLE). Over the year's hours, it is the LOLP."""
    loss_hours_per_year_error: float
    """Its standard error."""
    events_per_year: float
    """How often load starts to be shed (LOLF)."""
    events_per_year_error: float
    """Its standard error."""
    event_duration_hours: float | None
    """The hours over the events (LOLD); null with no event."""
    network_energy_not_served_mwh_per_year: float
    """The part of the energy that a perfect network would have served."""
    network_energy_not_served_mwh_per_year_error: float
    """Its standard error."""
    generation_energy_not_served_mwh_per_year: float
    """EENS with a perfect network. It is exact."""
    generation_loss_hours_per_year: float
    """LOLE with a perfect network. It is exact."""
    simulated_years: int
    """Independent years, each a whole number of the load's cycles."""
    years_with_loss: int
    """Those in which load was shed."""
    branches_without_rate: int
    """Branches in service that never fail here, for want of a rate or a repair time."""
    units_without_rate: int
    """The same for generating units."""
    buses: list[AdequacyBus]
    """The indices of each load."""
    components: list[AdequacyComponent]
    """What can fail, and what is lost while it is out."""
