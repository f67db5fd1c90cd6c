"""Each class's rate after updating."""

from gridward.app.charts.estimates import RATE_ENDS, Words, ranking
from gridward.app.charts.style import Chart
from gridward.schema.results.failures import UpdatedRates


def chart(updated: UpdatedRates, words: Words = list) -> Chart:
    text = "Failures a unit-year"
    return ranking(updated.classes, "asset_class", "rate_per_year", RATE_ENDS, text, words=words)
