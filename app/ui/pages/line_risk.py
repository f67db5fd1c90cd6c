"""How often a line fails, and which towers go."""

from typing import Any, get_args

import streamlit as st

from gridward.app.charts.style import SAMPLING_WHISKERS
from gridward.app.core.options.costs import PriceOptions
from gridward.app.core.options.reading import options_of
from gridward.app.core.options.towers import FailureOptions, SamplingOptions
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.inputs.lines import sampling_of
from gridward.app.studies.line.risk import STUDY, Params, charts
from gridward.app.ui.parts import fields, lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.options import grid, more_options
from gridward.app.ui.parts.study import figure, interval, presented, show_figures, study
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.parts.towers import show_towers
from gridward.schema.results.line import LineRisk

_METHODS = (
    "**exact** has no sampling error. **monte-carlo** adds the sizes of failures. "
    "**catalogue** simulates years, and adds the exceedance curve of a year's loss."
)


def show() -> None:
    if not (known := lines.lines_with_towers()):
        return
    keywords: dict[str, Any] = {}
    places = grid(4)
    with places[0]:
        keywords["line"] = fields.choice("Line", "line", list(known))
    line = known[keywords["line"]]
    with places[1]:
        keywords["station"] = lines.station_field(line)
    with places[2]:
        keywords["strategy"] = lines.strategy_field()
    with places[3]:
        methods = sorted(
            get_args(options_of(Params)["method"].type), key=lambda method: method != "monte-carlo"
        )
        keywords["method"] = fields.choice("Method", "method", methods, help=_METHODS)
    keywords |= more_options(FailureOptions, SamplingOptions, ClimateOptions, PriceOptions)
    if risk := study(STUDY, keywords, verb="Compute the risk"):
        with presented(risk, "line-risk"):
            _show_figures(risk)
            show_towers(risk.towers, "per_year", "Falls a year")
            _show_losses(risk)
            with st.expander("Every tower"):
                show_rows(risk, "towers", titles={"per_year": "Falls a year"})
    lines.related_links("line_risk", line, keywords["station"])


def _show_figures(risk: LineRisk) -> None:
    show_figures(
        (
            "Failures a year",
            figure(risk.failures_per_year),
            interval(risk.failures_per_year_low, risk.failures_per_year_high, risk.confidence)
            + _sampling(risk.failures_per_year_error),
        ),
        (
            "Towers lost a year",
            figure(risk.towers_lost_per_year),
            interval(risk.towers_lost_per_year_low, risk.towers_lost_per_year_high, risk.confidence)
            + _sampling(risk.towers_lost_per_year_error),
        ),
        (
            "Back-test: failures a year",
            figure(risk.back_test_failures_per_year),
            f"And {figure(risk.back_test_towers_lost_per_year)} towers a year, from the recorded "
            "storms at their own speeds",
        ),
    )


def _sampling(error: float) -> str:
    return f"; sampling error {error:.2g}" if error else ""


def _show_losses(risk: LineRisk) -> None:
    heading("Towers lost per failure", SAMPLING_WHISKERS if risk.losses else "")
    if risk.losses:
        show_chart(charts.loss_rates(risk), height=280)
        with st.expander("Every size of failure, with its sampling error"):
            show_rows(risk, "losses")
    else:
        st.caption("This run has no sizes of failures. The monte-carlo method gives them.")
    if not risk.exceedance:
        st.caption("For the exceedance curve of a year's loss, choose the catalogue method.")
        return
    curve, table = st.columns(2, gap="large")
    with curve:
        years = sampling_of(risk.provenance.parameters if risk.provenance else {}).years
        band = f"The band is the {risk.confidence:.0%} interval of sampling"
        heading("A year's loss", f"{band}, from {years:,} simulated years.")
        show_chart(charts.exceedance(risk, years))
    with table:
        heading("Value at risk", "One year in so many loses more.")
        titles = {
            "return_period_years": "Years",
            "rebuild_cost": f"Rebuilding ({risk.currency})",
            "tail_rebuild_cost": f"Mean beyond ({risk.currency})",
        }
        show_rows(risk, "value_at_risk", titles=titles)
