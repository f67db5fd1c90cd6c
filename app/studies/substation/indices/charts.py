"""The substations with the most hours out."""

from gridward.app.charts.estimates import ranking
from gridward.app.charts.style import Chart
from gridward.schema.results.substations import SubstationIndices


def chart(indices: SubstationIndices) -> Chart:
    text = "Hours out a year"
    return ranking(indices.substations, "substation_id", "outage_hours_per_year", None, text)
