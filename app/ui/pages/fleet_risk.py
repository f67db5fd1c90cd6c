"""Which lines, sections and towers lose most to storms?"""

import streamlit as st

from gridward.app.charts.style import SAMPLING_WHISKERS, height_for
from gridward.app.export.numbers import money
from gridward.app.studies.fleet.risk import STUDY, Params, charts
from gridward.app.ui.maps.places import show_fleet_map
from gridward.app.ui.parts import fields, fleet, lines
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, show_figures, show_study
from gridward.app.ui.parts.study_form import form
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.app.ui.parts.unknowns import collapse_rate, show_unknowns
from gridward.app.ui.parts.years_ahead import show_years_ahead
from gridward.schema.results.fleet import FleetRisk

_FAILURES = ("failures_per_year", "failures_per_year_low", "failures_per_year_high")
_OF_A_LINE = (*_FAILURES, "towers_lost_per_year", "towers", "outage_priced_by")
_A_LINE = ("rank", "line_id", "loss_per_year", "reason", "loss_per_km_year", "loss_ratio")
_EFFECTS = ("wind_effect", "strength_effect", "length_effect", "consequence_effect")
_OF_A_TOWER = ("loss_per_year", "reason", "per_year", "role")
_COLUMNS = {
    "Lines": (*_A_LINE, *_EFFECTS, *_OF_A_LINE, "station_id", *fleet.OF_ITS_STATION),
    "Sections": None,
    "Towers": (*fleet.TOWER, *_OF_A_TOWER, *fleet.STRENGTH, "lines_carried"),
}


def show() -> None:
    keywords = form(Params, "lines", "station", "cyclones", across=3)
    show_study(STUDY, keywords, _show, verb="Rank the fleet")


def _show(risk: FleetRisk) -> None:
    _show_figures(risk)
    lines.show_cyclone_figures(risk)
    loss = f"Loss a year ({risk.currency})"
    show_fleet_map(risk)
    _show_ranking(risk, loss)
    fleet.show_skipped(risk)
    show_unknowns(risk.unknowns, "Loss a year", lambda amount: money(amount, risk.currency))
    show_years_ahead(risk, "loss_per_year", loss)
    _show_bad_years(risk)


def _show_figures(risk: FleetRisk) -> None:
    currency, interval = risk.currency, "No interval"
    if risk.loss_per_year_low is not None and risk.loss_per_year_high is not None:
        ends = money(risk.loss_per_year_low, currency), money(risk.loss_per_year_high, currency)
        source = "strength and wind" if risk.unknowns else "the wind records"
        interval = f"{risk.confidence:.0%} interval {ends[0]} to {ends[1]}, from {source}"
    century = next((row for row in risk.value_at_risk if row.return_period_years == 100), None)
    loss, note = charts.bad_year(risk, century) if century else (0, "")
    show_figures(
        ("Expected loss a year", money(risk.loss_per_year, currency), interval),
        (
            "Failures a year",
            figure(risk.failures_per_year),
            f"And {figure(risk.towers_lost_per_year)} of {risk.towers_studied:,} towers",
        ),
        collapse_rate(risk.collapses_per_tower_year),
        ("Loss of one year in 100", money(loss, currency) if century else None, note),
    )


def _show_ranking(risk: FleetRisk, loss: str) -> None:
    heading("Ranking", "Open a row for its reasons. A line's outages are divided among its towers.")
    bars = min(len(risk.lines), charts.MOST_BARS)
    losses, failures = st.columns(2, gap="large")
    with losses:
        show_chart(charts.worst_lines(risk), height=height_for(bars))
    with failures:
        show_chart(charts.failure_rates(risk), height=height_for(bars))
    if any(line.failures_per_year_low is None for line in risk.lines[:bars]):
        st.caption(
            "A line has no interval if its station's wind distribution is stated, not fitted."
        )
    level = fields.tabs("Rank", "level", list(_COLUMNS))
    titles = fleet.TITLES | {"loss_per_year": loss, "loss_per_km_year": f"A km ({risk.currency})"}
    titles |= {name: name.removesuffix("_effect").capitalize() + " ×" for name in _EFFECTS}
    show_rows(risk, level.lower(), _COLUMNS[level], titles=titles, linked=True)


def _show_bad_years(risk: FleetRisk) -> None:
    heading("A bad year", f"From {risk.simulated_years:,} simulated years. {charts.sharing(risk)}")
    lead, *others = charts.cases_of(risk)
    curve, table = st.columns(2, gap="large")
    with curve:
        show_chart(charts.year_loss(risk))
        st.caption(SAMPLING_WHISKERS + " They are those of the first case." * bool(others))
    with table:
        names = {"independent_loss": "Independent", "dependent_loss": "Dependent"} if others else {}
        titles = {
            "return_period_years": "Years",
            lead: f"{names.get(lead, 'Loss')} ({risk.currency})",
            f"{lead}_error": "Standard error",
            **{case: f"{names[case]} ({risk.currency})" for case in others},
        }
        show_rows(risk, "value_at_risk", list(titles), titles=titles)
