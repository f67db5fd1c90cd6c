"""A conductor's tensions against its strength."""

from gridward.app.charts.limits import bars_against
from gridward.app.charts.style import Chart, frame
from gridward.schema.results.design_wires import DesignSpan


def chart(span: DesignSpan) -> Chart:
    rows = frame(state for state in span.states if state.tension_kn)
    limit = {"Breaking strength": span.breaking_strength_kn}
    return bars_against(rows, "state", "tension_kn", "Tension (kN)", limit)
