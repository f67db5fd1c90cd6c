"""Import kinds for lines, their towers, and the towers' strength and price."""

from gridward.etl.kinds.base import Homonym, Kind, Rule
from gridward.etl.kinds.register import RECORDED_ASSETS, SITE_HABITS, service_rules
from gridward.etl.kinds.synonyms import LINE, PLACE, SERVICE, STATION
from gridward.etl.reading.columns import Column
from gridward.etl.reading.stated_winds import MEASURES
from gridward.schema.tables.lines import CascadeRange, FragilityCurve, Line, Strategy, Tower
from gridward.schema.tables.register import SITE

_ROLE = {"role": ("tower type", "tower role", "function", "type")}
_ROLES = {
    "anchor": ("a", "angle", "dead-end", "deadend", "strain", "strainer", "tension", "terminal"),
    "suspension": ("s", "tangent"),
}
# "Design wind" may well be a gust, and "Utilisation (%)" the line's electrical loading.
# "Altitude" may be in feet, or that of a tower's top.
_EASILY_MISTAKEN = ("design_wind_ms", "utilisation", *SITE, "health_model")
_DESIGN_WINDS = ("design_wind_ms", "design_gust_ms")
_HOMONYMS = {
    "utilisation": Homonym(
        meaning="the share of the towers' strength that the design wind uses, and not the "
        "electrical loading",
        unasked_beside=_DESIGN_WINDS,
    )
}
_TERRAIN = {"terrain_category": {"0": (), "I": ("1",), "II": ("2",), "III": ("3",), "IV": ("4",)}}
DESIGN_MEASURE = (
    Column(
        name="design_gust_ms",
        type="number",
        help="The design wind as a 3-second gust, in place of `design_wind_ms`.",
        synonyms=("design gust speed", "design wind gust"),
        minimum=10,
        maximum=140,
    ),
    Column(
        name="design_wind_measure",
        type="text",
        help="What the design wind is. Without it, `design_wind_ms` is a 10-minute mean.",
        codes=tuple(MEASURES),
        code_synonyms={text: name for name, others in MEASURES.items() for text in others},
    ),
    Column(
        name="gust_factor",
        type="number",
        help="A design gust is divided by it, in place of 1.4.",
        minimum=1,
        maximum=3,
        unasked_beside=_DESIGN_WINDS,
    ),
)
"""The reader turns these into `design_wind_ms`."""

LINES = Kind(
    name="lines",
    table=Line,
    synonyms=SERVICE
    | {
        "line_id": (*LINE, "line route", "id"),
        "name": ("line name",),
        "voltage_kv": ("kv", "nominal voltage"),
        "length_km": ("line length", "circuit length"),
        "station_id": (*STATION, "weather station"),
        "people_served": ("people", "population", "population served"),
        "load_mw": ("load served",),
    },
    codes=_TERRAIN,
    by_own_name=_EASILY_MISTAKEN,
    homonyms=_HOMONYMS,
    may_be_foreign=("terrain_category",),
    dispensable=("name", "voltage_kv", *SITE),
    never_refusing=SITE,
    habits=SITE_HABITS,
    more_columns=DESIGN_MEASURE,
    in_use=f"SELECT asset_id AS line_id FROM ({RECORDED_ASSETS})",
    rules=service_rules("incoming.line_id"),
)

TOWERS = Kind(
    name="towers",
    table=Tower,
    synonyms=_ROLE
    | PLACE
    | SERVICE
    | {
        "line_id": (*LINE, "line route", "line name"),
        "tower_id": ("tower", "tower number", "tower no", "tower name", "id", "name"),
        "commissioned": (*SERVICE["commissioned"], "yr built"),
        "height_m": ("tower height",),
        "position": ("order", "sequence", "seq"),
        "condition": ("state", "tower condition"),
        "bearing_deg": ("azimuth", "line bearing"),
        "stops_cascade": ("anti-cascade", "anti-cascade tower", "stop tower"),
    },
    codes={"role": _ROLES, **_TERRAIN},
    by_own_name=_EASILY_MISTAKEN,
    homonyms=_HOMONYMS,
    may_be_foreign=("terrain_category", "stops_cascade"),
    dispensable=SITE,
    never_refusing=SITE,
    habits=SITE_HABITS,
    more_columns=DESIGN_MEASURE,
    lower_case=("condition",),
    blank_yields=("role", "condition"),
    lasting=("position",),
    # A line that is known only by its towers would go with the last of them.
    in_use=f"""SELECT line_id, tower_id FROM towers
        WHERE line_id || '/' || tower_id IN ({RECORDED_ASSETS})
            OR line_id IN (
                ({RECORDED_ASSETS})
                EXCEPT SELECT line_id FROM lines EXCEPT SELECT line_id FROM incoming)""",
    rules=(
        *service_rules("incoming.line_id || '/' || incoming.tower_id"),
        Rule(
            column="longitude",
            broken_when="(latitude IS NULL) <> (longitude IS NULL)",
            reason="a place needs both latitude and longitude",
        ),
        Rule(
            column="position",
            broken_when="position IS NULL",
            reason="no position is given, and coordinates do not put the line's towers in one row",
        ),
        Rule(
            column="position",
            broken_when="""retired IS NULL AND (
                row_number() OVER (
                    PARTITION BY line_id, position, retired ORDER BY part_number, row_number
                ) > 1
                OR (line_id, position) IN (
                    SELECT line_id, position FROM towers
                    ANTI JOIN incoming USING (line_id, tower_id)
                    ANTI JOIN leaving USING (line_id, tower_id) WHERE retired IS NULL
                ))""",
            reason="another tower of the line has this position",
        ),
    ),
)

FRAGILITY = Kind(
    name="fragility",
    table=FragilityCurve,
    synonyms=_ROLE
    | {
        "ice_mm": ("ice thickness",),
        "angle_to_line_deg": ("angle", "wind angle"),
        "median_ms": ("median speed", "median wind"),
        "dispersion": ("beta", "log standard deviation"),
    },
    codes={"role": _ROLES},
    lower_case=("condition",),
    group=("condition", "role"),
    rules=(
        Rule(
            column="condition",
            broken_when="""count(*) OVER (PARTITION BY condition, role) <>
                count(DISTINCT ice_mm) OVER (PARTITION BY condition, role)
                * count(DISTINCT angle_to_line_deg) OVER (PARTITION BY condition, role)""",
            reason="this condition and role need a curve for every pair of their ices and angles",
        ),
    ),
)

CASCADES = Kind(
    name="cascades",
    table=CascadeRange,
    synonyms=_ROLE
    | {"first_offset": ("first", "from", "start"), "last_offset": ("last", "to", "end")},
    codes={"role": _ROLES},
    group=("role",),
    rules=(
        Rule(
            column="probability",
            broken_when="sum(probability) OVER (PARTITION BY role) > 1 + 1e-9",
            reason="the probabilities of this role add up to more than 1",
        ),
    ),
)

_UNPRICED = "work needs a price; write 0 if it is free"
STRATEGIES = Kind(
    name="strategies",
    table=Strategy,
    synonyms={
        "strategy": ("name", "strategy name"),
        "anchor_work_cost": ("anchor work eur each", "anchor price", "anchor cost"),
        "suspension_work_cost": ("suspension work eur each", "suspension price", "suspension cost"),
        "anchor_strength_factor": ("anchor factor",),
        "suspension_strength_factor": ("suspension factor",),
        "anti_cascade_cost": ("anti cascade price",),
    },
    lower_case=("anchor_condition", "suspension_condition"),
    rules=(
        *(
            rule
            for role in _ROLES
            for rule in (
                Rule(
                    column=f"{role}_condition",
                    broken_when=f"""{role}_condition NOT IN (
                    SELECT condition FROM fragility WHERE role = '{role}')""",
                    reason=f"there are no fragility curves for {role} towers in this condition",
                ),
                Rule(
                    column=f"{role}_work_cost",
                    broken_when=f"""{role}_work_cost IS NULL
                    AND ({role}_condition IS NOT NULL OR {role}_strength_factor > 1)""",
                    reason=_UNPRICED,
                ),
            )
        ),
        Rule(
            column="anti_cascade_cost",
            broken_when="anti_cascade_every IS NOT NULL AND anti_cascade_cost IS NULL",
            reason=_UNPRICED,
        ),
    ),
)
