"""The reliability that a line should have."""

from gridward.app.core.options.costs import CostOptions
from gridward.app.core.options.reading import options_of
from gridward.app.studies.design import DesignFitOptions, ObservedOptions
from gridward.app.studies.design.line import STUDY, Params, charts
from gridward.app.ui.pages import design_parts
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, more_options
from gridward.app.ui.parts.study import figure, presented, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading, prose
from gridward.schema.results.design import DesignLine


def show() -> None:
    places = grid(4)
    keywords = design_parts.subject_fields("line", places)
    with places[2]:
        keywords["people"] = fields.number(
            "People served",
            "people",
            otherwise="The line's own",
            help=options_of(Params)["people"].help,
        )
    with places[3]:
        keywords["load_mw"] = fields.number(
            "Or the load (MW)", "load_mw", otherwise=" ", help=options_of(Params)["load_mw"].help
        )
    keywords |= more_options(CostOptions, DesignFitOptions, ObservedOptions)
    if line := study(STUDY, keywords, verb="Find the optimum"):
        with presented(line, "design-line"):
            _show(line)
            design_parts.offer_to_save(keywords)
            design_parts.show_basis(line)


def _show(line: DesignLine) -> None:
    optimum = ("Optimal beta", figure(line.optimal_beta), f"The typical tower has {line.beta:.2f}")
    design_parts.show_risks(line, "The line's annual risk", optimum)
    heading("Annual cost against reliability", prose(f"Of tower {line.typical_tower_id}."))
    show_chart(charts.cost_by_reliability(line), height=360)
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
    heading("Towers by their saving", prose(f"Money is in {line.currency}."))
    show_rows(line, "towers")
