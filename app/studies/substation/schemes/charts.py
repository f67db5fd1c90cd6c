"""The bus schemes by their time without supply."""

from gridward.app.charts.estimates import Words, ranking
from gridward.app.charts.style import Chart
from gridward.schema.results.substations import SubstationSchemes


def chart(found: SubstationSchemes, words: Words = list) -> Chart:
    value, text = "outage_hours_per_year", "Hours a year without supply"
    return ranking(found.schemes, "scheme", value, None, text, keep_order=True, words=words)
