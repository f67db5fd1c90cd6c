"""What the utility owns, and the words in which it describes that."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported, UtcTime

SITE = ("altitude_m", "coast_distance_km", "corrosion_category")
"""Columns of substations, assets, lines and towers alike. The nearer level's value counts."""


class Code(Imported, table=True):
    """The pick lists. Files may use other words too; those are kept as written."""

    __tablename__ = "raw_codes"
    key = ("code_list", "code")

    code_list: str
    """The list, such as cause."""
    code: str
    """One of its values."""
    label: str | None = None
    """Its meaning. A file may give this instead of the code."""


class AssetClass(Imported, table=True):
    """The classes of asset. Files may use others too, which then belong to no family."""

    __tablename__ = "raw_asset_classes"
    key = ("asset_class",)

    asset_class: str
    """The class's code."""
    label: str | None = None
    """Its name. A file may give this instead of the code."""
    family: str | None = None
    """transformer, breaker, capacitor, line or tower: which attributes its assets have."""
    pool: str | None = None
    """Classes that may be pooled for statistics share this, as breakers and couplers do."""
    substation_types: str | None = None
    """The types of substation that have it, separated by spaces; null for any."""


class Substation(Imported, table=True):
    """Substations, each with an upper and a lower voltage side."""

    __tablename__ = "raw_substations"
    key = ("substation_id",)
    subject = "substation_id"
    code_lists = {
        "region": "region",
        "substation_type": "substation_type",
        "upper_bus_type": "bus_type",
        "lower_bus_type": "bus_type",
        "bus_scheme": "bus_scheme",
    }

    substation_id: str
    """The substation's id."""
    name: str | None = None
    """The substation's name."""
    region: str | None = None
    """The region that it is in."""
    substation_type: str | None = None
    """Its type, which decides the classes of asset that suit it."""
    upper_voltage_kv: float | None = Field(None, ge=0, le=1500)
    """Voltage of the upper side."""
    upper_bus_type: str | None = None
    """single, double or triple."""
    upper_feeders: int | None = Field(None, ge=0, le=1000)
    """Feeders on the upper side."""
    lower_voltage_kv: float | None = Field(None, ge=0, le=1500)
    """Voltage of the lower side."""
    lower_bus_type: str | None = None
    """single, double or triple."""
    lower_feeders: int | None = Field(None, ge=0, le=1000)
    """Feeders on the lower side."""
    bus_scheme: str | None = None
    """Its bus scheme, from single to ring."""
    latitude: float | None = Field(None, ge=-90, le=90)
    """Degrees north (WGS 84)."""
    longitude: float | None = Field(None, ge=-180, le=180)
    """Degrees east (WGS 84)."""
    caveat: str | None = None
    """Repeated with every result on this substation, for example that it is synthetic."""
    altitude_m: float | None = Field(None, ge=-500, le=9000)
    """The ground's height above the sea."""
    coast_distance_km: float | None = Field(None, ge=0, le=5000)
    """Distance from the coast."""
    corrosion_category: int | None = Field(None, ge=1, le=5)
    """The air's corrosivity, from 1 to 5 for C1 to C5 of ISO 9223."""


class Asset(Imported, table=True):
    """Equipment. `register` adds the lines and towers to it."""

    __tablename__ = "raw_assets"
    key = ("asset_id",)
    references = {"substation_id": "substations"}
    code_lists = {
        name: name
        for name in (
            "asset_class",
            "maintenance_policy",
            "insulation",
            "siting",
            "operating_state",
            "construction",
            "winding_connection",
            "tap_range",
            "tap_changer",
            "iec_947_2_class",
            "arrangement",
            "mounting",
            "utilisation_category",
            "mechanism",
            "trip_unit_protection",
            "compensation_scope",
            "compensation_control",
            "capacitor_connection",
        )
    }

    asset_id: str
    """The asset's id."""
    asset_class: str
    """Its class; see `asset_classes`."""
    substation_id: str | None = None
    """The substation that it is in."""
    name: str | None = None
    """The asset's name."""
    ordinal: int | None = Field(None, ge=0, le=10_000)
    """Its number within its class and substation, as in Transformer 2."""
    voltage_kv: float | None = Field(None, ge=0, le=1500)
    """Nominal voltage: a transformer's primary, a breaker's operating voltage."""
    length_km: float | None = Field(None, ge=0, le=5000)
    """Circuit length of a line or cable."""
    delivered: UtcTime | None = None
    """When it was delivered."""
    commissioned: UtcTime | None = None
    """When it entered service (UTC)."""
    retired: UtcTime | None = None
    """When it left service (UTC)."""
    manufacturer: str | None = None
    """Who made it."""
    serial_number: str | None = None
    """The maker's number."""
    maintenance_policy: str | None = None
    """How it is maintained."""
    insulation: str | None = None
    """Of a transformer or breaker."""
    siting: str | None = None
    """indoor or outdoor."""

    rated_power_mva: float | None = Field(None, ge=0, le=5000)
    """Transformer: rated power."""
    short_circuit_power_mva: float | None = Field(None, ge=0)
    """Transformer: short-circuit power."""
    secondary_voltage_kv: float | None = Field(None, ge=0, le=1500)
    """Transformer: secondary voltage."""
    tap_count: int | None = Field(None, ge=0, le=1000)
    """Transformer: number of taps."""
    tap_position: int | None = Field(None, ge=-1000, le=1000)
    """Transformer: the tap in use."""
    tap_range: str | None = None
    """Transformer: range of the taps."""
    tap_changer: str | None = None
    """Transformer: on_load or de_energised."""
    operating_state: str | None = None
    """Transformer: its present use."""
    construction: str | None = None
    """Transformer: shell or core."""
    winding_connection: str | None = None
    """Transformer: connection of the windings."""

    rated_current_a: float | None = Field(None, ge=0)
    """Breaker: rated current."""
    insulation_voltage_kv: float | None = Field(None, ge=0)
    """Breaker: insulation voltage."""
    impulse_voltage_kv: float | None = Field(None, ge=0)
    """Breaker: impulse withstand voltage."""
    break_time_milliseconds: float | None = Field(None, ge=0)
    """Breaker: time to open."""
    close_time_milliseconds: float | None = Field(None, ge=0)
    """Breaker: time to close."""
    ultimate_breaking_ka: float | None = Field(None, ge=0)
    """Breaker: ultimate breaking capacity Icu, rms."""
    service_breaking_percent: float | None = Field(None, ge=0, le=100)
    """Breaker: service breaking capacity Ics, as a percentage of Icu."""
    making_capacity_ka: float | None = Field(None, ge=0)
    """Breaker: making capacity Icm, peak."""
    short_time_current_ka: float | None = Field(None, ge=0)
    """Breaker: short-time withstand current, rms."""
    nema_breaking_ka: float | None = Field(None, ge=0)
    """Breaker: NEMA breaking capacity."""
    poles: int | None = Field(None, ge=1, le=4)
    """Breaker: number of poles."""
    maintained_life_cycles: float | None = Field(None, ge=0)
    """Breaker: mechanical life with maintenance, in close-open cycles."""
    unmaintained_life_cycles: float | None = Field(None, ge=0)
    """Breaker: mechanical life without maintenance."""
    electrical_life_cycles: float | None = Field(None, ge=0)
    """Breaker: electrical life without maintenance."""
    iec_947_2_class: str | None = None
    """Breaker: class under IEC 947-2."""
    arrangement: str | None = None
    """Breaker: vertical or horizontal."""
    mounting: str | None = None
    """Breaker: fixed, withdrawable or plug_in."""
    utilisation_category: str | None = None
    """Breaker: A or B."""
    mechanism: str | None = None
    """Breaker: operating mechanism."""
    trip_unit_protection: str | None = None
    """Breaker: protection of the trip unit."""

    reactive_power_kvar: float | None = Field(None, ge=0)
    """Capacitor: rated power."""
    losses_w_per_kvar: float | None = Field(None, ge=0)
    """Capacitor: losses."""
    allowed_overcurrent_percent: float | None = Field(None, ge=0)
    """Capacitor: permitted over-current."""
    allowed_overvoltage_percent: float | None = Field(None, ge=0)
    """Capacitor: permitted over-voltage."""
    compensation_scope: str | None = None
    """Capacitor: central, group or individual."""
    compensation_control: str | None = None
    """Capacitor: fixed or automatic."""
    capacitor_connection: str | None = None
    """Capacitor: delta or star."""

    derived: bool = False
    """True if it is known only from an outage log or other records, not from an inventory."""
    caveat: str | None = None
    """Repeated with every result on this asset, for example that it is synthetic."""
    other_columns: str | None = None
    """The file's further columns, as a JSON object. Statistics can filter and group by them."""

    replacement_cost: float | None = Field(None, ge=0)
    """Price of a new unit, installed, in the basis's currency."""
    failure_cost: float | None = Field(None, ge=0)
    """What a failure that ends its life costs, on top of the new unit."""
    life_shape: float | None = Field(None, ge=0.1, le=50)
    """Shape of its own Weibull life, which studies take before its class's or its health score."""
    life_scale_years: float | None = Field(None, ge=0.1, le=10_000)
    """Scale of that life, the age by which 63% of such units have failed."""
    altitude_m: float | None = Field(None, ge=-500, le=9000)
    """The ground's height above the sea. Null takes its substation's."""
    coast_distance_km: float | None = Field(None, ge=0, le=5000)
    """Distance from the coast. Null takes its substation's."""
    corrosion_category: int | None = Field(None, ge=1, le=5)
    """The air's corrosivity, from 1 to 5 for C1 to C5 of ISO 9223. Null takes its substation's."""
    utilisation_percent: float | None = Field(None, ge=0, le=300)
    """Its highest load in normal running, as a percentage of its rating."""
    taps_per_day: float | None = Field(None, ge=0, le=1000)
    """Transformer: the tap changer's mean number of operations a day."""
    frequent_operation: bool | None = None
    """Breaker: true if it switches often, as for a capacitor or by automatic reclosing."""
    health_model: str | None = None
    """The model that scores its health. Null takes the one for its class or family."""

    @classmethod
    def family_columns(cls, family: str | None) -> tuple[str, ...]:
        """The columns that apply to a family: those common to all, and its own."""

        def family_of(name: str) -> str | None:
            prefix, colon, _ = (cls.model_fields[name].description or "").partition(":")
            return prefix.lower() if colon and " " not in prefix else None

        return tuple(name for name in cls.data_columns() if family_of(name) in (None, family))
