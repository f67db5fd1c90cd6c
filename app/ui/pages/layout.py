"""How often will a substation's layout interrupt its loads?"""

from gridward.app.charts.diagram import KEY, single_line
from gridward.app.studies.substation.layout import STUDY, Params
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import more_options
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Keywords, field, in_view
from gridward.app.ui.parts.tables import show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.substations import SubstationLayout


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
    show_section(found, "load_points", "Load points")
    heading("Single-line diagram", KEY)
    show_chart(single_line(found.symbols, found.wires))
    left_out = ["category", *["load_point"] * (len(found.load_points) == 1)]
    columns = [name for name in found.row_types()["events"].headline if name not in left_out]
    columns += [
        "energy_mwh_per_year",
        *["is_partial"] * any(row.is_partial for row in found.events),
    ]
    show_section(
        found,
        "events",
        "What interrupts the supply",
        "The most hours a year first.",
        columns=columns,
        titles={"is_partial": "Partial loss"},
    )
