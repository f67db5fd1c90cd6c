"""Does a swinging conductor stay clear of its tower?"""

from gridward.app.charts.style import height_for
from gridward.app.export.numbers import chance
from gridward.app.studies.design.clearance import STUDY, charts
from gridward.app.ui.pages import design_parts
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, show_figures
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.design_wires import DesignClearance


def show() -> None:
    design_parts.show_design(STUDY, _show, verb="Check the clearance")


def _show(found: DesignClearance) -> None:
    needed = (
        "Crossarm needed",
        figure(found.crossarm_needed_m, "m"),
        f"For {found.governing_stress}",
    )
    design_parts.show_risks(found, "The line's annual risk of a flashover", needed)
    heading("What each stress needs", "A gap, with the string swung by the wind that goes with it.")
    show_chart(charts.chart(found), height=height_for(len(found.gaps) - 1))
    show_rows(found, "gaps", titles=design_parts.TITLES)
    if found.string_flashover_risk is not None and found.tower_flashover_risk is not None:
        heading("Switching surges")
        show_figures(
            ("Along the strings", chance(found.string_flashover_risk), "Of operations flash over"),
            ("To the towers", chance(found.tower_flashover_risk), "With the everyday wind"),
            (
                "Arcing distance needed",
                figure(found.arcing_distance_needed_m, "m"),
                f"It is {found.arcing_distance_m:.3g} m",
            ),
            ("Safety factor needed", figure(found.switching_safety_factor), "Over the 2% surge"),
        )
