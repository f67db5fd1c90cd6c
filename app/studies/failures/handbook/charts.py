"""A method's chief figure. The others have other units."""

from gridward.app.charts.estimates import ranked
from gridward.app.charts.style import Chart, frame
from gridward.app.export.names import title
from gridward.schema.results.life import Handbook


def chart(estimate: Handbook) -> Chart:
    chief = estimate.figures[0]
    ends = None if chief.high is None else ("low", "high")
    return ranked(frame([chief], name=estimate.method), "name", "value", ends, title(chief.name))
