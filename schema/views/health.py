"""The tables of the health score that are in force: the utility's own, over the built-in ones."""

from gridward.schema.health_tables import built_in_rows
from gridward.schema.sql import literal
from gridward.schema.tables.health import HealthGrade, HealthLookup, HealthModel
from gridward.schema.views.base import View, column_comments

_CREDIT = "The built-in figures are those for 132 kV of Ofgem's CNAIM 2.1."
_ORIGIN = {
    "is_built_in": "False if an import of yours gave or changed the row.",
    "cnaim_table": "The number of the table in CNAIM 2.1 that a built-in row follows.",
}
_WORDS = ("model", "part", "family", "item", "grade", "method", "other_words", "lookup")
_FIGURES = HealthModel.data_columns()[3:]


def _built_in(name: str) -> str:
    """A query for a built-in table. It is part of the view, so upgraded stores have it too."""
    rows = built_in_rows(name)
    columns = []
    for place, column in enumerate(rows[0], start=1):
        is_whole = column.startswith(("most_", "cnaim_"))
        sql_type = "VARCHAR" if column in _WORDS else "INTEGER" if is_whole else "DOUBLE"
        columns.append(f"nullif(cells[{place}], '')::{sql_type} AS {column}")
    text = literal(";".join(",".join(row.values()) for row in rows))
    return f"""SELECT {", ".join(columns)}
        FROM (SELECT string_split(unnest(string_split({text}, ';')), ',') AS cells)"""


def _first_known(first: str, second: str) -> str:
    return ", ".join(f"coalesce({first}.{name}, {second}.{name}) AS {name}" for name in _FIGURES)


_MODELS = View(
    name="health_models",
    comment=f"The life and failure rate of each part, in each model of health. {_CREDIT}",
    query=f"""
        WITH given AS (
            SELECT model, part, coalesce(own.family, built_in.family) AS family,
                {_first_known("own", "built_in")}, own.family IS NULL AS is_built_in
            FROM ({_built_in("models")}) AS built_in
            FULL JOIN own_health_models AS own USING (model, part)
        )
        SELECT named.model, usual.part, named.family, {_first_known("given", "usual")},
            usual.is_built_in AND given.is_built_in IS NOT FALSE AS is_built_in
        FROM (SELECT DISTINCT model, family FROM given) AS named
        JOIN given AS usual ON usual.model = named.family
        LEFT JOIN given ON given.model = named.model AND given.part = usual.part
        ORDER BY named.family, named.model, usual.part""",
    columns=column_comments(HealthModel) | _ORIGIN,
)

_GRADES = View(
    name="health_grades",
    comment=f"What each grade of an inspected item does to the health score. {_CREDIT}",
    query=f"""
        SELECT *, list_filter([grade] || string_split(coalesce(other_words, ''), ' ') || CASE grade
            WHEN 'as_new' THEN ['no_deterioration']
            WHEN 'minor' THEN ['superficial', 'superficial_minor_deterioration',
                'minor_deterioration']
            WHEN 'some' THEN ['some_deterioration']
            WHEN 'substantial' THEN ['substantial_deterioration']
            ELSE [] END, lambda word: word <> '') AS words
        FROM (
            SELECT *, true AS is_built_in
            FROM ({_built_in("grades")}) ANTI JOIN own_health_grades USING (family, item, grade)
            UNION ALL BY NAME
            SELECT {", ".join(HealthGrade.data_columns())}, false AS is_built_in
            FROM own_health_grades
        ) ORDER BY family, part, item, factor, grade""",
    columns=column_comments(HealthGrade) | _ORIGIN | {"words": "All names of the grade."},
)

_LOOKUPS = View(
    name="health_lookups",
    comment=f"The health score's bands of site, duty, oil and gases, and its constants. {_CREDIT}",
    query=f"""
        SELECT *, true AS is_built_in
        FROM ({_built_in("lookups")}) ANTI JOIN own_health_lookups USING (lookup)
        UNION ALL BY NAME
        SELECT lookup, lower_end, value, false AS is_built_in FROM own_health_lookups
        ORDER BY lookup, lower_end""",
    columns=column_comments(HealthLookup) | _ORIGIN,
)

VIEWS = (_MODELS, _GRADES, _LOOKUPS)
