"""The layout that was studied."""

from gridward.app.charts.diagram import single_line
from gridward.app.charts.style import Chart
from gridward.schema.results.substations import SubstationLayout


def chart(layout: SubstationLayout) -> Chart:
    return single_line(layout.symbols, layout.wires)
