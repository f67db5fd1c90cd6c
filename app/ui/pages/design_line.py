"""How reliable should a line be built?"""

from gridward.app.studies.design.line import STUDY, charts
from gridward.app.ui.pages import design_parts
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure
from gridward.app.ui.parts.study_form import field
from gridward.app.ui.parts.tables import show_section
from gridward.app.ui.parts.text import heading, prose
from gridward.schema.results.design import DesignLine


def show() -> None:
    people = field("people", "People served", otherwise="The line's own")
    load = field("load_mw", "Or the load (MW)")
    design_parts.show_design(STUDY, _show, people, load, verb="Find the optimum")


def _show(line: DesignLine) -> None:
    optimum = ("Optimal beta", figure(line.optimal_beta), f"The typical tower has {line.beta:.2f}")
    design_parts.show_risks(line, "The line's annual risk", optimum)
    heading("Annual cost against reliability", prose(f"Of tower {line.typical_tower_id}."))
    show_chart(charts.chart(line), height=360)
    design_parts.show_further(
        (
            "In a group",
            figure(line.optimal_beta_in_group),
            "the optimum if a storm is paid for once",
        ),
        ("By formula", figure(line.optimal_beta_by_formula), "the source's equation"),
        ("A failure costs", figure(line.failure_cost_ratio), "times the tower"),
    )
    design_parts.show_strength(line, prose(f"the weakest tower, {line.weakest_tower_id}"))
    show_section(line, "towers", "Towers by their saving", prose(f"Money is in {line.currency}."))
