"""Lines, their towers, and what is known of the towers' strength and price."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, Table, UtcTime


class Line(Imported, table=True):
    """Transmission lines. A line can be studied from its towers alone, without a row here."""

    __tablename__ = "raw_lines"
    key = ("line_id",)
    subject = "line_id"

    line_id: str
    """The line's id."""
    name: str | None = None
    """The line's name."""
    voltage_kv: float | None = Field(None, ge=0, le=1500)
    """Nominal voltage."""
    length_km: float | None = Field(None, ge=0, le=5000)
    """Circuit length."""
    station_id: str | None = None
    """The weather station that studies use unless told otherwise."""
    people_served: float | None = Field(None, ge=0)
    """People who lose supply when the line is down."""
    load_mw: float | None = Field(None, ge=0)
    """Load lost when the line is down."""
    commissioned: UtcTime | None = None
    """When it entered service (UTC)."""
    retired: UtcTime | None = None
    """When it left service (UTC)."""
    caveat: str | None = None
    """Repeated with every result on this line, for example that it is synthetic."""
    design_wind_ms: float | None = Field(None, ge=10, le=100)
    """The wind that its towers were designed for, as a 10-minute mean at 10 m."""
    utilisation: float | None = Field(None, ge=0.1, le=2)
    """The share of their design resistance that its towers use in the design wind."""
    design_group: str | None = None
    """Towers of one group are all stronger or all weaker than their design wind implies."""
    terrain_category: str | None = None
    """0, I, II, III or IV of EN 1991-1-4, for its towers that have no site factor."""
    altitude_m: float | None = Field(None, ge=-500, le=9000)
    """The ground's height above the sea."""
    coast_distance_km: float | None = Field(None, ge=0, le=5000)
    """Distance from the coast."""
    corrosion_category: int | None = Field(None, ge=1, le=5)
    """The air's corrosivity, from 1 to 5 for C1 to C5 of ISO 9223."""
    member_thickness_mm: float | None = Field(None, ge=1, le=100)
    """Of the members that decide its towers' strength, when new."""
    zinc_um: float | None = Field(None, ge=0, le=1000)
    """The thickness of its towers' galvanising, when new."""
    health_model: str | None = None
    """The model that scores its conductor and fittings. Null takes the one for lines."""


class Tower(Imported, table=True):
    """The towers of each line."""

    __tablename__ = "raw_towers"
    key = ("line_id", "tower_id")
    subject = "line_id"

    line_id: str
    """The line's id."""
    tower_id: str
    """The tower's id, unique within its line."""
    structure_id: str | None = None
    """The same in the rows of all lines that share one physical tower, whose loss counts once.
    Where it is not given, rows of different lines that stand within a metre get one."""
    position: float | None = None
    """Order along the line; gaps are allowed. An import works it out where a file has none."""
    role: str | None = None
    """anchor or suspension. Where it is null it is inferred; see `tower_details`."""
    condition: str | None = None
    """Names the tower's fragility curves. Where it is null, studies take the tower's design wind,
    or without one s355."""
    bearing_deg: float | None = Field(None, ge=0, le=360)
    """The line's direction at the tower, clockwise from north."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Degrees north (WGS 84)."""
    longitude: float | None = Field(None, ge=-180, le=180)
    """Degrees east (WGS 84)."""
    height_m: float | None = Field(None, ge=0, le=500)
    """Above the ground. It counts only in the site factor of a terrain category."""
    is_presumed: bool | None = None
    """True for one that is not on record: at a corner of the line's route, or a usual span on."""
    site_factor: float | None = Field(None, ge=0.1, le=5)
    """Multiplies the station's wind at this tower. Null takes its terrain category's, or 1."""
    commissioned: UtcTime | None = None
    """When it entered service (UTC)."""
    retired: UtcTime | None = None
    """When it left service (UTC). Studies of the line leave out a retired tower."""
    design_wind_ms: float | None = Field(None, ge=10, le=100)
    """The wind that it was designed for, as a 10-minute mean at 10 m. Null takes its line's."""
    utilisation: float | None = Field(None, ge=0.1, le=2)
    """The share of its design resistance that it uses in that wind. Null takes its line's."""
    design_group: str | None = None
    """Towers of one group share the error in their strength. Null takes its line's."""
    terrain_category: str | None = None
    """0, I, II, III or IV of EN 1991-1-4, which gives a site factor. Null takes its line's."""
    stops_cascade: bool | None = None
    """True for an anti-cascade tower, which no neighbour pulls down. It counts as an anchor."""
    altitude_m: float | None = Field(None, ge=-500, le=9000)
    """The ground's height above the sea. Null takes its line's."""
    coast_distance_km: float | None = Field(None, ge=0, le=5000)
    """Distance from the coast. Null takes its line's."""
    corrosion_category: int | None = Field(None, ge=1, le=5)
    """The air's corrosivity, from 1 to 5 for C1 to C5 of ISO 9223. Null takes its line's."""
    member_thickness_mm: float | None = Field(None, ge=1, le=100)
    """Of the members that decide its strength, when new. Null takes its line's."""
    zinc_um: float | None = Field(None, ge=0, le=1000)
    """The thickness of its galvanising, when new. Null takes its line's."""
    health_model: str | None = None
    """The model that scores its health. Null takes the one for towers, and not its line's."""


class TowerFinding(Table, table=True):
    """What was worked out about each tower in service. Query `tower_details` instead."""

    __tablename__ = "tower_findings"
    key = ("line_id", "tower_id")

    line_id: str
    """The line's id."""
    tower_id: str
    """The tower's id, unique within its line."""
    structure_id: str | None = None
    """The same in the rows of all lines that share one physical tower."""
    lines_carried: int
    """How many lines share the tower; 1 if it has only its own."""
    is_junction: bool
    """True if lines that share the tower part there, or one of them ends there."""
    role_on_other_line: str | None = None
    """For a shared tower with no role: the one that another line's row records."""
    role: str | None = None
    """anchor or suspension, as studies take it. Null if neither a record nor geometry says."""
    role_reason: str | None = None
    """Why the role was inferred; null if it is the recorded one."""
    bearing_deg: float | None = None
    """The line's direction at the tower, as recorded or else from the coordinates."""
    turn_deg: float | None = None
    """By how much the line changes direction at the tower."""
    span_m: float | None = None
    """The distance from the tower before."""
    line_checksum: str
    """Of all that the line's findings rest on."""


class FragilityCurve(Imported, table=True):
    """Lognormal curves of collapse against the 10-minute wind at 10 m."""

    __tablename__ = "raw_fragility"
    key = ("condition", "role", "ice_mm", "angle_to_line_deg")
    subject = "condition"

    condition: str
    """The tower design or state that the curve describes."""
    role: str
    """anchor or suspension."""
    ice_mm: float = Field(0.0, ge=0, le=300)
    """Radial ice thickness."""
    angle_to_line_deg: float = Field(90.0, ge=0, le=90)
    """Angle between wind and line; 0 is along it."""
    median_ms: float = Field(ge=1, le=300)
    """The wind at which half of such towers collapse."""
    dispersion: float = Field(ge=0.001, le=2)
    """Standard deviation of the logarithm of the collapse speed."""
    borrowed: bool = False
    """True if the curve was derived for another tower design than yours."""
    caveat: str | None = None
    """Repeated with every result that uses the curve, for example where it comes from."""


class CascadeRange(Imported, table=True):
    """For the neighbours rule: which neighbours a collapsing tower pulls down."""

    __tablename__ = "raw_cascades"
    key = ("role", "first_offset", "last_offset")

    role: str
    """The role of the tower that collapses: anchor or suspension."""
    first_offset: int = Field(ge=-1000, le=0)
    """The range's first tower, counted from the collapsing one: 0 or less."""
    last_offset: int = Field(ge=0, le=1000)
    """The range's last tower: 0 or more."""
    probability: float = Field(ge=0, le=1)
    """The chance of this range. A role's chances sum to 1 at most."""
    stand_in: bool = False
    """True for example figures that were not measured on your lines."""


class Strategy(Imported, table=True):
    """Ways of rehabilitating a line."""

    __tablename__ = "raw_strategies"
    key = ("strategy",)

    strategy: str
    """The strategy's name."""
    anchor_condition: str | None = None
    """The condition that anchors get; null leaves them as they are."""
    suspension_condition: str | None = None
    """The condition that suspension towers get; null leaves them as they are."""
    anchor_work_cost: float | None = Field(None, ge=0)
    """Price of the work on one anchor."""
    suspension_work_cost: float | None = Field(None, ge=0)
    """Price of the work on one suspension tower."""
    currency: str | None = None
    """The currency of the prices; null means the study's."""
    anchor_strength_factor: float | None = Field(None, ge=1, le=10)
    """Multiplies the wind at which an anchor collapses; null leaves it as it is."""
    suspension_strength_factor: float | None = Field(None, ge=1, le=10)
    """Multiplies the wind at which a suspension tower collapses; null leaves it as it is."""
    anti_cascade_every: int | None = Field(None, ge=1, le=1000)
    """Anti-cascade towers leave at most so many suspension towers in a row; null adds none."""
    anti_cascade_cost: float | None = Field(None, ge=0)
    """Price of making one suspension tower an anti-cascade tower."""
