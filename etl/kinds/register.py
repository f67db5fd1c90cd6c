"""Import kinds for the asset register."""

from gridward.etl.kinds.base import Habits, Kind, Rule
from gridward.etl.kinds.synonyms import PLACE, SERVICE, SUBSTATION
from gridward.schema.tables.register import SITE, Asset, AssetClass, Code, Substation

ASSET_SYNONYMS = {
    "asset_id": ("asset", "equipment", "equipment id", "component", "component id", "element"),
    "asset_class": ("class", "asset type", "equipment type", "equipment class"),
    "substation_id": SUBSTATION,
    "voltage_kv": (
        "kv",
        "nominal voltage",
        "rated voltage",
        "primary voltage",
        "operating voltage",
    ),
    "length_km": ("line length", "circuit length"),
}

_CORROSIVITY = {f"C{n}": str(n) for n in range(1, 6)} | dict.fromkeys(("C5-I", "C5-M", "CX"), "5")
SITE_HABITS = {"corrosion_category": Habits(words=_CORROSIVITY)}
RECORDED_ASSETS = " UNION ".join(
    f"SELECT asset_id FROM {view}"
    for view in ("outage_records", "inspections", "oil_tests", "works")
)
"""A query for the ids that other rows refer to."""


def service_rules(asset_id: str) -> tuple[Rule, ...]:
    """For anything with service dates. `asset_id` is the SQL for its id in the register."""
    return (
        Rule(
            column="retired",
            broken_when="retired < commissioned",
            reason="it is retired before it was commissioned",
        ),
        *(
            Rule(
                column=column,
                broken_when=f"""EXISTS (
                    FROM outage_records WHERE outage_records.asset_id = {asset_id}
                    AND start_time {comparison} incoming.{column})""",
                reason=f"it has an outage that began {when} that date",
                edits_only=True,
            )
            for column, comparison, when in (
                ("commissioned", "<", "before"),
                ("retired", ">=", "on or after"),
            )
        ),
    )


CODES = Kind(name="codes", table=Code, synonyms={"code_list": ("list",)})

ASSET_CLASSES = Kind(
    name="asset-classes",
    table=AssetClass,
    synonyms={"asset_class": ("class", "code")},
    codes={"family": dict.fromkeys(("transformer", "breaker", "capacitor", "line", "tower"), ())},
    in_use="SELECT asset_class FROM register",
)

SUBSTATIONS = Kind(
    name="substations",
    table=Substation,
    synonyms=PLACE
    | {
        "substation_id": (*SUBSTATION, "code", "id", "node id"),
        "name": ("substation name",),
        "substation_type": ("type",),
        "upper_voltage_kv": ("voltage", "upper bus voltage", "high voltage"),
        "lower_voltage_kv": ("lower bus voltage", "low voltage"),
        "upper_feeders": ("upper bus feeders",),
        "lower_feeders": ("lower bus feeders",),
    },
    dispensable=(
        *("name", "upper_voltage_kv", "lower_voltage_kv", "upper_feeders", "lower_feeders"),
        *("upper_bus_type", "lower_bus_type", "bus_scheme", *SITE),
    ),
    by_own_name=SITE,
    never_refusing=SITE,
    habits=SITE_HABITS,
    in_use="SELECT substation_id FROM assets UNION SELECT substation_id FROM energy",
    rules=(
        Rule(
            column="lower_voltage_kv",
            broken_when="lower_voltage_kv > upper_voltage_kv",
            reason="it is above the upper side's voltage",
        ),
    ),
)

_NAMEPLATE = {
    name
    for family in ("transformer", "breaker", "capacitor")
    for name in Asset.family_columns(family)
} - {*Asset.family_columns(None)}

_PRICES = ("replacement_cost", "failure_cost")
# A header that only resembles one of these may have no unit, or another meaning.
_FOR_HEALTH = (
    *("life_shape", "life_scale_years", *SITE),
    *("utilisation_percent", "taps_per_day", "frequent_operation", "health_model"),
)

ASSETS = Kind(
    name="assets",
    table=Asset,
    synonyms=ASSET_SYNONYMS
    | SERVICE
    | {
        "asset_id": (*ASSET_SYNONYMS["asset_id"], "id"),
        "asset_class": (*ASSET_SYNONYMS["asset_class"], "type"),
        "delivered": ("delivered on", "delivery date"),
        "manufacturer": ("make", "maker"),
        "serial_number": ("serial", "serial no"),
        "maintenance_policy": ("maintenance",),
    },
    dispensable=(
        *("name", "ordinal", "voltage_kv", "delivered", "manufacturer", "serial_number"),
        *("maintenance_policy", "insulation", "siting", *sorted(_NAMEPLATE)),
        *(*_PRICES, *_FOR_HEALTH),  # studies list the assets that lack them
    ),
    by_own_name=_FOR_HEALTH,
    once_further=(*_PRICES, *_FOR_HEALTH),
    never_refusing=(*_PRICES, *_FOR_HEALTH),
    may_be_foreign=("corrosion_category",),
    habits=SITE_HABITS,
    made=("derived",),
    implied={"derived": False},
    in_use=RECORDED_ASSETS,
    rules=(
        *service_rules("incoming.asset_id"),
        Rule(
            column="asset_class",
            broken_when="""EXISTS (
                FROM substations, asset_classes
                WHERE substations.substation_id = incoming.substation_id
                    AND asset_classes.asset_class = incoming.asset_class
                    AND substation_type IN (
                        SELECT unnest(split(substation_types, ' ')) FROM asset_classes)
                    AND NOT list_contains(split(substation_types, ' '), substation_type))""",
            reason="this class does not suit the type of its substation",
            edits_only=True,
        ),
    ),
)
