"""The buses that shed most."""

from gridward.app.charts.estimates import blank, ranking
from gridward.app.charts.style import Chart
from gridward.schema.results.grid_shed import GridShed


def chart(result: GridShed) -> Chart:
    if not (short := [bus for bus in result.buses if bus.shed_mw]):
        return blank("No load is shed.")
    return ranking(short, "bus_id", "shed_mw", None, "Load shed at the bus (MW)")
