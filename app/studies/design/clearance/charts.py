"""The crossarm that each gap needs."""

from gridward.app.charts.limits import bars_against
from gridward.app.charts.style import Chart, frame
from gridward.schema.results.design_wires import DesignClearance


def chart(clearance: DesignClearance) -> Chart:
    limit = {"The crossarm": clearance.crossarm_m}
    return bars_against(
        frame(clearance.gaps), "stress", "crossarm_needed_m", "Crossarm needed (m)", limit
    )
