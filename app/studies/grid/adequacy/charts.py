"""The buses that lose most in a year."""

from gridward.app.charts import style
from gridward.app.charts.estimates import blank, ranked
from gridward.app.charts.style import Chart, frame
from gridward.schema.results.grid_shed import GridAdequacy

UNSERVED = "Not served (MWh a year)"
_MOST_BUSES = 12


def chart(result: GridAdequacy) -> Chart:
    """With whiskers of two standard errors."""
    worst = [row for row in result.buses[:_MOST_BUSES] if row.energy_not_served_mwh_per_year]
    if not worst:
        return blank("No load was lost.")
    value = "energy_not_served_mwh_per_year"
    rows = frame(worst, bus=[f"Bus {row.bus_id}" for row in worst])
    rows = style.with_sampling_error(rows, value, f"{value}_error")
    height = style.height_for(len(worst) - 1)
    return ranked(rows, "bus", value, ("low", "high"), UNSERVED).properties(height=height)
