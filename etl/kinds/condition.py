"""Import kinds for inspections, oil tests and works."""

from dataclasses import replace

from gridward.etl.kinds.base import Habits, Kind, Rule
from gridward.etl.kinds.outages import UNKNOWN_ASSET
from gridward.etl.kinds.register import ASSET_SYNONYMS, ASSETS
from gridward.schema.tables.condition import MAIN_UNIT, WHOLE, Inspection, OilTest, Work

_ASSET = (*ASSET_SYNONYMS["asset_id"], "asset number", "equipment number")
_COMMENT = {"comment": ("comments", "notes", "remarks")}
# Of the assets that an import is asked to add. "Class" alone may well be a class of condition.
_CLASS = tuple(
    replace(column, required=False, synonyms=ASSET_SYNONYMS[column.name][1:])
    for column in ASSETS.columns
    if column.name == "asset_class"
)
_LOOKS_UP = "SELECT asset_id FROM register SEMI JOIN incoming USING (asset_id)"
_RULES = (
    Rule(
        column="date",
        broken_when="date >= current_date + INTERVAL 2 DAY",  # today, in any zone
        reason="it is after today, and a record tells what has happened",
    ),
    Rule(column="asset_id", broken_when="asset_id NOT IN (FROM looked_up)", reason=UNKNOWN_ASSET),
)
_TRANSFORMER_PARTS = {
    MAIN_UNIT: ("main", "main tank", "tank", "transformer"),
    "tap_changer": ("tapchanger", "oltc", "ltc", "diverter", "selector"),
}


def as_word(column: str) -> str:
    """SQL by which "Some Deterioration" and some_deterioration are one. A 2+ is not a 2-."""
    return f"trim(regexp_replace(lower({column}), '[\\s_/():]+|\\b-\\b', '_', 'g'), '_.')"


INSPECTIONS = Kind(
    name="inspections",
    table=Inspection,
    synonyms=_COMMENT
    | {
        "asset_id": (*(name for name in _ASSET if name not in ("component", "element")), "id"),
        "date": ("inspection date", "inspected", "inspected on", "date inspected", "survey date"),
        "item": ("inspection item", "check", "checkpoint", "component", "element", "part"),
        "grade": ("condition grade", "condition", "rating", "result", "finding"),
        "value": ("measured", "measured value", "measurement", "reading"),
        "inspector": ("inspected by", "surveyor"),
    },
    dispensable=("inspector", "comment"),
    more_columns=_CLASS,
    looks_up=_LOOKS_UP,
    rules=(
        Rule(
            column="grade",
            broken_when="grade IS NULL AND value IS NULL",
            reason="it has neither a grade nor a value",
        ),
        Rule(
            column="value",
            broken_when="value < 0 AND regexp_matches(item, '_[mu]m$')",
            reason="a thickness cannot be negative",
        ),
        *_RULES,
    ),
)

_GASES = {
    "h2": ("hydrogen",),
    "ch4": ("methane",),
    "c2h6": ("ethane",),
    "c2h4": ("ethylene", "ethene"),
    "c2h2": ("acetylene", "ethyne", "acethylene"),
    "co": ("carbon monoxide",),
    "co2": ("carbon dioxide",),
    "o2": ("oxygen", "oxigen"),
    "n2": ("nitrogen",),
}
_MEASURED = {
    f"{gas}_ppm": (gas, *names, f"{names[0]} {gas}", f"{gas} {names[0]}")
    for gas, names in _GASES.items()
} | {
    "moisture_ppm": ("water", "water content", "moisture content", "h2o"),
    "acidity_mg_koh_per_g": (
        *("acid number", "total acid number", "tan"),
        *("neutralisation number", "neutralization number"),
    ),
    "breakdown_kv": (
        *("breakdown voltage", "bdv", "dielectric strength"),
        *("dielectric breakdown", "dielectric rigidity"),
    ),
    "furan_ppm": ("2-fal", "2-furaldehyde", "furfural", "furfuraldehyde", "ffa", "furans"),
}
OIL_MEASURES = tuple(_MEASURED)

OIL_TESTS = Kind(
    name="oil-tests",
    table=OilTest,
    synonyms=_MEASURED
    | _COMMENT
    | {
        "asset_id": (*_ASSET, "transformer", "transformer id", "id"),
        "date": ("sample date", "sampling date", "sampled", "date sampled", "test date"),
        "part": ("compartment",),
        "laboratory": ("lab",),
    },
    codes={"part": _TRANSFORMER_PARTS},
    habits=dict.fromkeys(_MEASURED, Habits(unit="ppm", bounds="<>"))
    | {
        "acidity_mg_koh_per_g": Habits(unit="mg KOH/g", bounds="<>"),
        "breakdown_kv": Habits(unit="kV", bounds=">"),
        "furan_ppm": Habits(bounds="<>"),  # as often in ppb, so its unit must be given
    },
    dispensable=(*_MEASURED, "laboratory", "comment"),
    more_columns=_CLASS,
    looks_up=_LOOKS_UP,
    rules=(
        Rule(
            column="date",
            broken_when=f"coalesce({', '.join(_MEASURED)}) IS NULL",
            reason="the test has no result",
        ),
        *_RULES,
    ),
)

WORKS = Kind(
    name="works",
    table=Work,
    synonyms={
        "asset_id": (*(name for name in _ASSET if name != "component"), "id"),
        "date": ("completed", "completion date", "date completed", "finished", "work date"),
        "action": ("work", "work type", "activity", "intervention"),
        "part": ("component",),
        "cost": ("actual cost", "total cost", "price"),
        "comment": (*_COMMENT["comment"], "description"),
    },
    codes={
        "action": {
            "replace": ("replaced", "replacement", "renew", "renewed", "renewal"),
            "refurbish": ("refurbished", "refurbishment", "overhaul", "overhauled"),
            "paint": ("painted", "painting", "repaint", "repainted", "repainting"),
            "repair": ("repaired", "repairs"),
        },
        "part": {
            # Not "tower" or "breaker": under a line's id, those would renew its conductor.
            WHOLE: ("all", "whole asset", "cable", "line", "transformer"),
            MAIN_UNIT: ("main",),
            "tap_changer": ("tapchanger", "oltc", "ltc"),
            "steelwork": ("steel",),
            "paint": ("paintwork", "coating"),
            "foundation": ("foundations", "footing", "footings"),
            "conductor": ("conductors",),
            "fittings": ("fitting",),
            "other": ("bushing", "bushings", "cooler", "coolers", "gasket", "gaskets", "oil"),
        },
    },
    dispensable=("cost", "comment"),
    more_columns=_CLASS,
    looks_up=_LOOKS_UP,
    rules=_RULES,
)

RECORDS = (INSPECTIONS, OIL_TESTS, WORKS)
