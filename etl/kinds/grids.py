"""Import kinds for power networks. Buses, branches and units only load together, as a grid."""

from importlib.resources import files

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.kinds.synonyms import PLACE
from gridward.schema.tables.grids import Grid, GridBranch, GridBus, GridLink, GridProfile, GridUnit

_GRID = {"grid_id": ("grid", "network", "case")}
_STATE = {"in_service": ("status", "in operation", "active")}
_OUTAGES = {
    "failures_per_year": ("failure rate", "outage rate", "outages per year"),
    "repair_hours": ("repair time", "mttr", "mean repair time"),
}
_KNOWN_GRID = Rule(
    column="grid_id",
    broken_when="grid_id NOT IN (SELECT grid_id FROM grids)",
    reason="no such grid; import the grid first",
)

GRID = Kind(name="grid", table=Grid, group=("grid_id",), from_stem="grid_id", template_suffix=".m")

BUSES = Kind(
    name="grid-buses",
    table=GridBus,
    synonyms=PLACE
    | {
        "bus_id": ("bus", "bus number", "bus no", "bus i", "node", "node id", "id"),
        "name": ("bus name",),
        "load_mw": ("demand", "pd", "active load", "peak load"),
        "load_mvar": ("qd", "reactive load"),
        "shunt_mvar": ("bs", "shunt susceptance"),
        "voltage_setpoint_pu": ("v set", "voltage set point"),
        "voltage_kv": ("base kv", "nominal voltage", "kv"),
        "region": ("area", "zone"),
        "is_reference": ("reference", "slack"),
        "value_of_lost_load_per_mwh": ("voll", "value of lost load", "shed cost per mwh"),
    },
    made=("grid_id",),
    group=("grid_id",),
)

BRANCHES = Kind(
    name="grid-branches",
    table=GridBranch,
    synonyms=_STATE
    | _OUTAGES
    | {
        "branch_id": ("branch", "branch number", "circuit", "circuit id", "id"),
        "from_bus": ("from", "f bus", "from node", "bus0"),
        "to_bus": ("to", "t bus", "to node", "bus1"),
        "reactance_pu": ("x pu", "x", "reactance"),
        "resistance_pu": ("r pu", "r", "resistance"),
        "charging_pu": ("b pu", "b", "charging", "susceptance"),
        "rating_mw": ("rate a", "limit", "capacity"),
        "tap_ratio": ("tap", "ratio"),
        "phase_shift_deg": ("shift",),
        "kind": ("type", "branch type"),
    },
    codes={
        "kind": {
            "overhead": ("line", "overhead line", "ohl"),
            "cable": ("underground", "underground cable"),
            "transformer": ("trafo", "xfmr"),
        }
    },
    made=("grid_id",),
    group=("grid_id",),
)

UNITS = Kind(
    name="grid-units",
    table=GridUnit,
    synonyms=_STATE
    | _OUTAGES
    | {
        "unit_id": ("unit", "generator", "generator id", "gen id", "id"),
        "bus_id": ("bus", "bus number", "node", "node id"),
        "kind": ("type", "unit type"),
        "max_mw": ("p max", "capacity"),
        "min_mw": ("p min",),
        "output_mw": ("pg", "dispatch"),
        "max_mvar": ("q max",),
        "min_mvar": ("q min",),
        "cost_per_mwh": ("marginal cost",),
    },
    codes={
        "kind": {
            "dispatchable": ("thermal", "hydro", "nuclear", "coal", "gas", "oil", "conventional"),
            "wind": ("wind turbine", "wind farm"),
            "solar": ("pv", "photovoltaic"),
            "storage": ("battery", "store"),
        }
    },
    made=("grid_id",),
    group=("grid_id",),
)

LINKS = Kind(
    name="grid-links",
    table=GridLink,
    synonyms=_GRID | {"branch_id": ("branch", "branch number"), "line_id": ("line", "line code")},
    rules=(
        _KNOWN_GRID,
        Rule(
            column="branch_id",
            broken_when="linked_buses IS NULL",
            reason="the grid has no such branch",
        ),
        Rule(
            column="line_id",
            broken_when="""line_id NOT IN (
                SELECT line_id FROM lines UNION SELECT line_id FROM towers)""",
            reason="the register has no such line",
            edits_only=True,
        ),
    ),
    made=("linked_buses",),
)

PROFILES = Kind(
    name="grid-profiles",
    table=GridProfile,
    synonyms=_GRID | {"demand_mw": ("load",), "price_per_mwh": ("price",)},
    rules=(_KNOWN_GRID,),
    group=("grid_id",),
)

PARTS = (BUSES, BRANCHES, UNITS)


def template_folder() -> dict[str, str]:
    """An example grid in our own columns: each table's CSV text."""
    folder = files("gridward.etl") / "templates" / "grid"
    paths = sorted(folder.iterdir(), key=lambda path: path.name)
    return {path.name.removesuffix(".csv"): path.read_text("utf-8") for path in paths}
