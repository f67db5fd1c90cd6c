"""The reliability to expect from a substation's layout."""

from gridward.app.charts.diagram import KEY, single_line
from gridward.app.studies.substation.layout import STUDY, Params
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import more_options
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Keywords, field, in_view
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.substations import SubstationLayout

_EVENTS = (
    "load_point",
    "description",
    "per_year",
    "duration_hours",
    "hours_per_year",
    "energy_mwh_per_year",
)


def show() -> None:
    size = ("sources", "loads", "load_mw")
    of_a_scheme = (field(name, when=_is_scheme) for name in size)
    keywords = in_view(Params, "layout", *of_a_scheme)
    unused = () if _is_scheme(keywords) else ("line_capacity_mw", "measured")
    keywords |= more_options(Params, but=[*keywords, *unused])
    show_study(STUDY, keywords, _show_layout, verb="Evaluate")


def _is_scheme(given: Keywords) -> bool:
    return given["layout"] not in known.layouts()


def _show_layout(found: SubstationLayout) -> None:
    heading("Load points")
    show_rows(found, "load_points")
    heading("Single-line diagram", KEY)
    show_chart(single_line(found.symbols, found.wires))
    if found.events:
        heading("What interrupts the supply", "The most hours a year first.")
        partial = ["is_partial"] * any(event.is_partial for event in found.events)
        show_rows(found, "events", [*_EVENTS, *partial], titles={"is_partial": "Partial loss"})
