"""The reliability to expect from a substation's layout."""

from typing import Any

from gridward.app.charts.diagram import KEY, single_line
from gridward.app.studies.substation import LayoutOptions, SchemeOptions, SchemeSizeOptions
from gridward.app.studies.substation.layout import STUDY
from gridward.app.ui import reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, more_options, option_row
from gridward.app.ui.parts.study import presented, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.engine.substation import BUS_SCHEMES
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
    own = reading.column("SELECT DISTINCT layout_id FROM layouts ORDER BY 1")
    places = grid(4)
    with places[0]:
        layout = fields.choice(
            "Layout or bus scheme", "layout", list(dict.fromkeys([*own, *BUS_SCHEMES]))
        )
    keywords: dict[str, Any] = {"layout": layout}
    groups: list[Any] = [LayoutOptions]
    if layout not in own:
        keywords |= option_row(SchemeOptions, ("sources", "loads", "load_mw"), places[1:])
        groups.append(SchemeSizeOptions)
    keywords |= more_options(*groups, but=keywords)
    if found := study(STUDY, keywords, verb="Evaluate"):
        with presented(found, "substation-layout"):
            _show_layout(found)


def _show_layout(found: SubstationLayout) -> None:
    heading("Load points")
    show_rows(found, "load_points")
    heading("Single-line diagram", KEY)
    show_chart(single_line(found.symbols, found.wires))
    if found.events:
        heading("What interrupts the supply", "The most hours a year first.")
        partial = ["is_partial"] * any(event.is_partial for event in found.events)
        show_rows(found, "events", [*_EVENTS, *partial], titles={"is_partial": "Partial loss"})
