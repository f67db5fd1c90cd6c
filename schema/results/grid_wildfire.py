"""What the wildfire dispatch answers. Money is in the currency of the grid's own costs."""

from gridward.schema.results.base import Record, Result


class _OfCase(Record):
    branch_id: str
    """The branch that the fire approaches."""
    plan: str
    """planned, unaware, least-shed or no-fire."""


class FireCase(_OfCase):
    """Expectations are over the random days, or over the scenarios if no days were tried."""

    headline = ("branch_id", "plan", "shed_mwh", "shed_error_mwh", "net_cost", "status", "gap")

    status: str
    """solved (within the gap asked for), time-limit, cancelled, or stalled (by rounding)."""
    gap: float
    """How far what was minimised may lie above its least, as a share of its size."""
    cost_lower_bound: float
    """Proven: no schedule does better. For unaware, none that starts from the same blind plan."""
    cost_upper_bound: float
    """What was minimised over the scenarios: the net cost, or for least-shed that of shed load."""
    shed_mwh: float
    """The expected energy not served: over the random days, or without any over the scenarios."""
    shed_error_mwh: float | None
    """Its standard error, if random days were tried."""
    min_shed_mwh: float
    """The energy not served on the mildest of those days."""
    max_shed_mwh: float
    """The same on the worst."""
    scenario_shed_mwh: float
    """The mean over the scenarios that were planned for, which tends to be too low."""
    area_percent_hours: float
    """The expected area between full service and the share of the load that is served."""
    net_cost: float
    """The four costs less the revenue, as expected over the same days. Negative is a gain."""
    net_cost_error: float | None
    """Its standard error, if random days were tried."""
    shed_cost: float
    """Of the energy not served (ENS), at the value of lost load (VoLL)."""
    generation_cost: float
    """Of the units' output."""
    switching_cost: float
    """Of starts and stops."""
    purchase_cost: float
    """Of power from upstream, less that sold to it."""
    revenue: float
    """From the load that is served, at the retail price."""
    ac_unsolved_steps: int
    """Steps, over all scenarios, for which the AC power flow found no solution."""
    ac_min_voltage_pu: float | None
    """The lowest voltage of a live bus in the AC power flow."""
    ac_max_voltage_pu: float | None
    """The highest."""
    ac_max_temperature_c: float | None
    """The closed line's highest temperature with the current of the AC power flow."""
    ac_max_loading: float | None
    """The highest flow of a rated branch in the AC power flow, as a share of its rating."""
    ac_losses_mwh: float
    """The mean losses over the scenarios, which the schedule leaves out."""
    ac_uncovered_mwh: float
    """The part of them that running units and the supply cannot make up, and so is shed too."""


class _OfScenario(_OfCase):
    scenario: int
    """From 1, the likeliest first."""


class FireScenario(_OfScenario):
    probability: float
    """The scenario's weight."""
    trip_hour: float | None
    """From when the line is open; null if it lasts the day."""
    forced_trip_hour: float | None
    """From when it would overheat even with no current."""
    shed_mwh: float
    """The energy not served."""
    area_percent_hours: float
    """The area between full service and the share of the load that is served."""
    net_cost: float
    """Costs less revenue."""


class FireStep(_OfScenario):
    hour: float
    """When the step starts, on the profile's clock."""
    distance_m: float | None
    """From the fire to the line, at the step's start."""
    conductor_temperature_c: float
    """At the step's end."""
    is_closed: bool
    """True while the line is in service."""
    current_a: float
    """In the line, at its nominal voltage."""
    demand_mw: float
    """The whole grid's demand."""
    shed_mw: float
    """The part of it that is not served."""
    served_percent: float
    """The share of it that is served."""
    bought_mw: float
    """From upstream; negative if sold."""
    bought_mvar: float
    """Reactive power from upstream."""
    generation_mw: float
    """Of the dispatchable units."""
    renewable_mw: float
    """Of wind and sun, after any curtailment."""
    storage_mw: float
    """Of the stores; negative while they charge."""
    ac_min_voltage_pu: float | None
    """The lowest voltage of a live bus in the AC power flow."""
    ac_max_voltage_pu: float | None
    """The highest."""


class FireUnit(_OfCase):
    unit_id: str
    """A dispatchable unit."""
    hours_on: str
    """When it runs. After a trip, an unaware plan runs it in at least one scenario."""
    energy_mwh: float
    """Its mean output over the scenarios."""


class FireUnitStep(_OfScenario):
    hour: float
    """When the step starts."""
    unit_id: str
    """A store, or a dispatchable unit that is on."""
    output_mw: float
    """Negative while a store charges."""
    output_mvar: float
    """Its reactive output."""
    charge_percent: float | None
    """A store's state of charge at the step's end."""


class FireBus(_OfScenario):
    bus_id: str
    """The bus."""
    shed_mwh: float
    """The energy not served there."""
    ac_min_voltage_pu: float | None
    """Its lowest voltage while live, in the AC power flow."""
    ac_max_voltage_pu: float | None
    """Its highest."""


class FireShed(_OfScenario):
    hour: float
    """When the step starts."""
    bus_id: str
    """A bus that sheds load in that step."""
    shed_mw: float
    """How much."""


class GridWildfire(Result):
    """How to run units, stores and purchases while a wildfire approaches a line."""

    study = "grid_wildfire"
    identity = ("grid_id", "threat")
    main_table = "cases"
    long_tables = ("scenarios", "steps", "dispatch", "buses", "sheds")

    grid_id: str
    """The grid."""
    threat: str
    """The contingencies: the branches exposed to the fire, each studied by itself."""
    status: str
    """solved if every case is, and else the first other status."""
    gap: float
    """The widest gap of any case."""
    branch_id: str
    """The one at which a fire sheds most, under the plan below."""
    plan: str
    """The first that was solved of planned, least-shed, unaware and no-fire."""
    shed_mwh: float
    """The expected energy not served in that case."""
    shed_error_mwh: float | None
    """Its standard error, if random days were tried."""
    net_cost: float
    """The expected costs less revenue of that case."""
    trials: int
    """The fresh random days on which the commitments were tried."""
    scenario_count: int
    """The weather scenarios that were planned for."""
    step_hours: float
    """The length of a step."""
    max_temperature_c: float
    """The conductor's limit."""
    cases: list[FireCase]
    """Each plan for each exposed branch."""
    units: list[FireUnit]
    """The commitment of each case."""
    scenarios: list[FireScenario]
    """Each case in each scenario."""
    steps: list[FireStep]
    """The fire, the line and the grid in each step."""
    dispatch: list[FireUnitStep]
    """The stores and the running units in each step."""
    buses: list[FireBus]
    """Each bus in each scenario."""
    sheds: list[FireShed]
    """Where and when load is shed."""
