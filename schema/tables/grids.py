"""Power networks. Impedances are per unit on 100 MVA, whatever the base of their file."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported

_MOST_MW = 1e7


class Grid(Imported, table=True):
    """Power networks. Their parts are in `grid_buses`, `grid_branches` and `grid_units`."""

    __tablename__ = "raw_grids"
    key = ("grid_id",)
    subject = "grid_id"

    grid_id: str
    """The grid's id."""
    name: str | None = None
    """The grid's name."""
    publisher: str | None = None
    """Whom to credit for its data."""
    caveat: str | None = None
    """Repeated with every result on this grid, for example that some figures are stand-ins."""
    simplifications: str | None = None
    """How the stored grid differs from its files, one sentence a line. Results list them."""


class GridBus(Imported, table=True):
    """The buses of each grid."""

    __tablename__ = "raw_grid_buses"
    key = ("grid_id", "bus_id")
    subject = "grid_id"

    grid_id: str
    """The grid's id."""
    bus_id: str
    """The bus's id, unique within its grid."""
    name: str | None = None
    """The bus's name."""
    load_mw: float = Field(0.0, ge=-_MOST_MW, le=_MOST_MW)
    """Active load. An import turns a negative one into a generating unit."""
    load_mvar: float | None = None
    """Reactive load."""
    voltage_kv: float | None = Field(None, ge=0, le=1500)
    """Nominal voltage."""
    region: str | None = None
    """The weather region, by which storms and results are divided."""
    is_reference: bool = False
    """True if the bus takes up the balance of a power flow."""
    value_of_lost_load_per_mwh: float | None = Field(None, ge=0)
    """The value of lost load (VoLL) here. Where it is cheapest, load is shed first."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Degrees north (WGS 84)."""
    longitude: float | None = Field(None, ge=-180, le=180)
    """Degrees east (WGS 84)."""
    shunt_mvar: float | None = Field(None, ge=-_MOST_MW, le=_MOST_MW)
    """What its shunts give at nominal voltage: positive for a capacitor, negative for a reactor."""
    voltage_setpoint_pu: float | None = Field(None, ge=0.5, le=1.5)
    """The voltage that its units hold under AC power flow."""


class GridBranch(Imported, table=True):
    """The lines, cables and transformers of each grid, one row a circuit."""

    __tablename__ = "raw_grid_branches"
    key = ("grid_id", "branch_id")
    subject = "grid_id"

    grid_id: str
    """The grid's id."""
    branch_id: str
    """The branch's id, unique within its grid. Where a file gives none, they count from 1."""
    from_bus: str
    """The bus at one end. A flow away from it is positive."""
    to_bus: str
    """The bus at the other end."""
    reactance_pu: float
    """Series reactance, per unit on 100 MVA. Never 0."""
    resistance_pu: float | None = None
    """Series resistance, per unit on 100 MVA."""
    charging_pu: float | None = None
    """Total charging susceptance, per unit on 100 MVA."""
    rating_mw: float | None = Field(None, ge=0)
    """The continuous limit of its flow. Null means no limit."""
    tap_ratio: float | None = Field(None, ge=0, le=10)
    """A transformer's off-nominal turns ratio. Studies take 1 where it is null."""
    phase_shift_deg: float | None = Field(None, ge=-360, le=360)
    """A transformer's phase shift."""
    in_service: bool = True
    """False for a branch that is normally open."""
    kind: str = "overhead"
    """overhead, cable or transformer. Only the first fails in wind."""
    length_km: float | None = Field(None, ge=0, le=5000)
    """Circuit length."""
    towers: int | None = Field(None, ge=0, le=100_000)
    """The number of its towers."""
    failures_per_year: float | None = Field(None, ge=0, le=10_000)
    """Its rate of lasting forced outages, while in service."""
    repair_hours: float | None = Field(None, ge=0, le=100_000)
    """The mean duration of such an outage (MTTR)."""
    momentary_per_year: float | None = Field(None, ge=0, le=10_000)
    """Its rate of trips that reclose at once. Studies do not count them."""


class GridUnit(Imported, table=True):
    """The generating units and stores of each grid."""

    __tablename__ = "raw_grid_units"
    key = ("grid_id", "unit_id")
    subject = "grid_id"

    grid_id: str
    """The grid's id."""
    unit_id: str
    """The unit's id, unique within its grid. Where a file gives none, they count from 1."""
    bus_id: str
    """The bus that it feeds."""
    kind: str = "dispatchable"
    """dispatchable, wind, solar or storage."""
    in_service: bool = True
    """False for a unit that cannot run."""
    max_mw: float = Field(ge=0, le=_MOST_MW)
    """Its capacity."""
    min_mw: float | None = Field(None, ge=0, le=_MOST_MW)
    """Its least output while it runs."""
    output_mw: float | None = Field(None, ge=-_MOST_MW, le=_MOST_MW)
    """Its output in the dispatch that the file gives."""
    max_mvar: float | None = None
    """Its greatest reactive output."""
    min_mvar: float | None = None
    """Its least reactive output."""
    cost_per_mwh: float | None = None
    """The cost of its energy, in the currency of its file."""
    start_cost: float | None = Field(None, ge=0)
    """The cost of one start."""
    stop_cost: float | None = Field(None, ge=0)
    """The cost of one stop."""
    ramp_up_mw_per_hour: float | None = Field(None, ge=0)
    """How fast its output can rise. Null means no limit."""
    ramp_down_mw_per_hour: float | None = Field(None, ge=0)
    """How fast its output can fall. Null means no limit."""
    min_up_hours: float | None = Field(None, ge=0, le=10_000)
    """How long it must run once started."""
    min_down_hours: float | None = Field(None, ge=0, le=10_000)
    """How long it must stand once stopped."""
    failures_per_year: float | None = Field(None, ge=0, le=10_000)
    """Its rate of forced outages, while in service."""
    repair_hours: float | None = Field(None, ge=0, le=100_000)
    """The mean duration of such an outage (MTTR)."""
    energy_mwh: float | None = Field(None, ge=0)
    """What a store holds when it is full."""
    efficiency: float | None = Field(None, ge=0.01, le=1)
    """A store's efficiency one way, as a fraction."""
    initial_charge: float | None = Field(None, ge=0, le=1)
    """A store's charge at the start, as a fraction of `energy_mwh`."""


class GridLink(Imported, table=True):
    """Branches that are lines of the register, and take their towers and outages from it."""

    __tablename__ = "raw_grid_links"
    key = ("grid_id", "branch_id")
    subject = "grid_id"
    references = {"grid_id": "grids"}

    grid_id: str
    """The grid's id."""
    branch_id: str
    """The branch's id."""
    line_id: str
    """The line's id in the register."""
    linked_buses: str | None = None
    """The buses that the branch joined when it was linked, by which a renumbering is noticed."""


class GridProfile(Imported, table=True):
    """A grid's demand, weather and prices through a day or a year."""

    __tablename__ = "raw_grid_profiles"
    key = ("grid_id", "hour")
    subject = "grid_id"
    references = {"grid_id": "grids"}

    grid_id: str
    """The grid's id."""
    hour: float = Field(ge=0, le=1e6)
    """When the step starts, in hours from 0. Steps are equally long."""
    demand_mw: float | None = Field(None, ge=0, le=_MOST_MW)
    """The whole grid's load, which the buses share in proportion to their `load_mw`."""
    wind_fraction: float | None = Field(None, ge=0, le=1)
    """A storm's wind, as a fraction of its peak."""
    wind_speed_ms: float | None = Field(None, ge=0, le=150)
    """The wind's speed."""
    wind_angle_deg: float | None = Field(None, ge=-360, le=360)
    """The wind's angle to the direction from a fire to the line that it approaches."""
    irradiance_w_m2: float | None = Field(None, ge=0, le=2000)
    """Sunlight on the ground."""
    temperature_c: float | None = Field(None, ge=-90, le=60)
    """Air temperature."""
    price_per_mwh: float | None = None
    """The price of energy bought from, or sold to, the network upstream."""
