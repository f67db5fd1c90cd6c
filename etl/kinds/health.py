"""Import kinds for a utility's own tables of the health score."""

from gridward.etl.kinds.base import Kind, Rule
from gridward.schema.health_tables import built_in_rows
from gridward.schema.tables.health import PARTS, HealthGrade, HealthLookup, HealthModel

_CODES = {
    "family": dict.fromkeys(PARTS, ()),
    "part": {part: () for parts in PARTS.values() for part in parts},
}
_PAIRS = [f"{family} {part}" for family, parts in PARTS.items() for part in parts]
_PART_OF_FAMILY = Rule(
    column="part",
    broken_when=f"NOT list_contains({_PAIRS}, family || ' ' || part)",
    reason="that family has no such part; the view health_models lists each one's parts",
)

MODELS = Kind(
    name="health-models",
    table=HealthModel,
    codes=_CODES,
    lower_case=("model",),
    rules=(
        _PART_OF_FAMILY,
        Rule(
            column="family",
            broken_when="""EXISTS (FROM health_models AS known
                WHERE known.model = incoming.model AND known.family <> incoming.family)""",
            reason="a model of that name belongs to another family",
        ),
        Rule(
            column="family",
            broken_when="min(family) OVER (PARTITION BY model) <> max(family) OVER "
            "(PARTITION BY model)",
            reason="all parts of a model belong to one family",
        ),
        Rule(
            column="painted_life_years",
            broken_when="painted_life_years IS NOT NULL AND part <> 'paint'",
            reason="only a tower's paint has a painted life",
        ),
    ),
)

GRADES = Kind(
    name="health-grades",
    table=HealthGrade,
    codes=_CODES | {"method": {"observed": (), "measured": ()}},
    lower_case=("item", "grade", "other_words"),
    rules=(
        _PART_OF_FAMILY,
        Rule(
            column="collar",
            broken_when="collar > cap",
            reason="a grade's collar, the least score, cannot be above its cap",
        ),
    ),
)

LOOKUPS = Kind(
    name="health-lookups",
    table=HealthLookup,
    codes={"lookup": {row["lookup"]: () for row in built_in_rows("lookups")}},
    group=("lookup",),
    rules=(
        Rule(
            column="value",
            broken_when="value = 0 AND NOT regexp_matches(lookup, '_(state|increment)$|_floor$')",
            reason="a factor must be above 0",
        ),
        Rule(
            column="value",
            broken_when="""lookup = 'band' AND (value NOT IN (1, 2, 3, 4, 5)
                OR value <= lag(value) OVER (PARTITION BY lookup ORDER BY lower_end))""",
            reason="bands are numbered from 1 to 5, and rise with the score",
        ),
        Rule(
            column="value",
            broken_when="""lookup = 'oil_collar' AND value NOT BETWEEN 0.5 AND 10
                OR lookup IN ('oil_factor', 'gas_change_factor', 'furan_factor') AND value < 0.5
                OR lookup = 'factor_divider' AND value < 1""",
            reason="a collar is from 0.5 to 10, a test's factor at least 0.5, a divider at least 1",
        ),
    ),
)
