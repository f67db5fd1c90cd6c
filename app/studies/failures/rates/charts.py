"""The groups that fail most often."""

from gridward.app.charts.estimates import RATE_ENDS, Words, ranking
from gridward.app.charts.style import Chart
from gridward.schema.results.failures import Rates


def chart(rates: Rates, words: Words = list) -> Chart:
    text = "Failures a unit-year"
    return ranking(rates.groups, "group_name", "rate_per_year", RATE_ENDS, text, words=words)
