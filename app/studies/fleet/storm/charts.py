"""The lines that a storm is likeliest to fell."""

from gridward.app.charts.estimates import ranking
from gridward.app.charts.style import Chart
from gridward.schema.results.fleet import FleetStorm


def chart(storm: FleetStorm) -> Chart:
    return ranking(storm.lines, "line_id", "probability", None, "Chance of failing, from 0 to 1")
