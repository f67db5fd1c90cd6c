"""Will a conductor hold, and how far does it sag?"""

from gridward.app.charts.style import height_for
from gridward.app.studies.design.span import STUDY, charts
from gridward.app.ui.pages import design_parts
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, show_figures
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.design_wires import DesignSpan


def show() -> None:
    design_parts.show_design(STUDY, _show, verb="Check the span")


def _show(span: DesignSpan) -> None:
    needed = f"The target needs {span.string_needed_kn:.0f} kN" if span.string_needed_kn else ""
    string = ("Tension string's beta", figure(span.string_beta), needed)
    design_parts.show_risks(span, "Annual risk of a break", string)
    heading("Strength against load", "Wind and ice are at their 50-year levels.")
    show_chart(charts.chart(span), height=height_for(len(span.states) - 2))
    show_rows(span, "states", titles=design_parts.TITLES)
    design_parts.show_further(
        ("Exposure factor", figure(span.exposure_factor), "height, terrain and site"),
        ("Gust factor", figure(span.gust_factor), "peak over mean"),
        ("At the other height", figure(span.ice_tension_at_other_height_kn, "kN"), "under ice"),
    )
    heading("After a first failure", "At everyday tension, and for each conductor.")
    show_figures(
        ("Broken conductor", figure(span.broken_conductor_pull_kn, "kN"), "On an anchor, at most"),
        ("Fallen tower", figure(span.fallen_tower_pull_kn, "kN"), "On its neighbour, at most"),
        ("Dropped string", figure(span.dropped_string_tension_kn, "kN"), "The tension"),
        ("Its sag", figure(span.dropped_string_sag_m, "m"), "Unless the ground stops it"),
    )
    show_section(span, "scatter", "Scatter of the loads on a tower")
