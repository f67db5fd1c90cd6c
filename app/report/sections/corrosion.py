"""A yearly figure in the years to come, as towers corrode."""

from collections.abc import Sequence

from gridward.app.charts import years_ahead as charts
from gridward.app.report.document import Form, Picture, Table, columns_of
from gridward.schema.results.line import YearAhead


def years_ahead(
    rows: Sequence[YearAhead], figure: str, text: str, form: Form = "plain"
) -> list[Picture | Table]:
    """Nothing if no tower weakens."""
    if not rows:
        return []
    column = columns_of(vars(row) | {"year": str(row.year)} for row in rows)
    columns = [column("year"), column(figure, text, form)]
    columns += map(column, ("towers_weakened", "least_strength_kept"))
    note = "With no further work, by a stand-in model of the steel lost."
    return [
        Picture("As the towers corrode", lambda: charts.years_ahead(rows, figure, text), note),
        Table("The years ahead", columns),
    ]
