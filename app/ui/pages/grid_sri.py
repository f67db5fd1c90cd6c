"""How much load is at risk in the hours ahead?"""

import streamlit as st

from gridward.app.charts.network import Values
from gridward.app.charts.style import PERCENT
from gridward.app.export.numbers import significant
from gridward.app.studies.grid.sri import STUDY, Params, charts
from gridward.app.ui.parts import grid_risk as parts
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart, show_network
from gridward.app.ui.parts.study import figure, show_figures, show_study
from gridward.app.ui.parts.study_form import form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_sri import BackTestSummary, GridSri

_TITLES = parts.TITLES | {
    "mane_percent": "MANE (%)",
    "mane_error_percent": "Standard error (%)",
    "scenarios": "Possible scenarios",
    "accumulated_mwh": "With earlier damage (MWh)",
}


def show() -> None:
    keywords = form(Params, "grid", *parts.CONTINGENCY_FIELDS, "exposed_branches", "out", across=3)
    parts.ask_for_contingencies(keywords)
    show_study(STUDY, keywords, _show, verb="Compute the index")


def _show(result: GridSri) -> None:
    hour, count = parts.in_the_hour(result), result.vulnerable_branches
    possible = f"{2**count:,}" if count < 20 else "over a million"
    show_figures(
        (
            f"Index {hour}",
            figure(result.sri_mwh, "MWh"),
            parts.precision(result, result.sri_error_mwh),
        ),
        (
            "Chance of further shed",
            parts.chance(result.further_shed_probability, samples=result.samples),
            f"Beyond the present {significant(result.present_shed_mw)} MW",
        ),
        (
            "Vulnerable branches",
            f"{count:,}",
            f"{result.scenarios_used:,} of {possible} scenarios solved",
        ),
    )
    if len(result.hours) > 1:
        heading("Hour by hour", "A whisker spans two standard errors either way, where sampled.")
        show_chart(charts.index_by_hour(result))
        with st.expander("Every hour"):
            show_rows(result, "hours", result.hours[0].headline, titles=_TITLES)
    if result.back_test:
        _show_back_test(result, result.back_test)
    if result.branches:
        heading("Vulnerable branches", f"Each one's chance of failing {hour}.")
        chances = {row.branch_id: row.probability for row in result.branches}
        network = known.network(result.grid_id)
        marks = Values("Chance of failing", chances, PERCENT)
        show_network(network, branches=marks, out=parts.already_out(result))
        show_rows(result, "branches", titles=_TITLES)
    show_section(result, "regions", "By region", f"Where the shed falls {hour}.", titles=_TITLES)
    parts.show_contributors(result)


def _show_back_test(result: GridSri, test: BackTestSummary) -> None:
    if test.mane_percent is None:
        heading("Back-test", "No simulated hour had a vulnerable branch.")
        return
    heading("Back-test", "Each point is an hour of a simulated storm. On the line, both are equal.")
    error = test.mane_error_percent
    show_figures(
        (
            "Mean absolute error (MANE)",
            f"{significant(test.mane_percent)}% of demand",
            "From one storm" if error is None else f"Standard error {significant(error, 2)}",
        ),
        ("Mean index", figure(test.mean_sri_mwh, "MWh"), f"Over {test.forecasts:,} hours"),
        (
            "Mean shed that followed",
            figure(test.mean_shed_mwh, "MWh"),
            f"In {test.trials:,} storms",
        ),
    )
    show_chart(charts.back_test(result))
    if result.back_test_regions:
        columns = ("region", "mane_percent", "mane_error_percent")
        show_rows(result, "back_test_regions", columns, titles=_TITLES)
    with st.expander("The error by the number of possible scenarios"):
        st.caption("A row with no region is of the whole grid.")
        show_rows(result, "back_test_bands", titles=_TITLES)
