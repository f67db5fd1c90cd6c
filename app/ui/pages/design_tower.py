"""How safe is a tower, to judge by its design data?"""

from gridward.app.studies.design.tower import STUDY
from gridward.app.ui import reading
from gridward.app.ui.pages import design_parts
from gridward.app.ui.parts.study import figure
from gridward.app.ui.parts.study_form import Field, Keywords
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.design import DesignTower


def show() -> None:
    tower = Field("tower", among=_towers, otherwise="The weakest", when=lambda given: given["line"])
    design_parts.show_design(STUDY, _show, tower, verb="Check the tower")


def _towers(given: Keywords) -> list[str]:
    query = "SELECT tower_id FROM tower_details WHERE line_id = ? ORDER BY number"
    return reading.column(query, given["line"])


def _show(tower: DesignTower) -> None:
    target = f"The target is {tower.target_beta:g}" if tower.target_beta else "No target"
    design_parts.show_risks(tower, "Annual risk", ("Beta", f"{tower.beta:.2f}", target))
    design_parts.show_strength(tower, "the tower")
    design_parts.show_further(
        ("Annual risk, wind from all sides", figure(tower.annual_risk_any_direction), "all alike"),
        ("Risk elasticity", figure(tower.risk_elasticity), "% less risk for 1% more strength"),
        (
            "Load factor for the length",
            figure(tower.line_length_load_factor),
            "in none of these risks",
        ),
        ("Estimated weight", figure(tower.estimated_weight_kn, "kN"), "from the base shear"),
    )
    heading("The tower and its parts", "Each part should outlast the tower by its margin.")
    show_rows(tower, "parts", titles=design_parts.TITLES)
    show_section(tower, "members", "Member forces", titles=design_parts.TITLES)
