"""Which assets are in poor health, and what do they put at risk?"""

import streamlit as st

from gridward.app.charts.style import frame
from gridward.app.export.numbers import money, significant
from gridward.app.studies.assets.health import STUDY, Params, charts
from gridward.app.ui import navigation
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.condition import show_triangle
from gridward.app.ui.parts.study import figure, interval, require, show_figures, show_study
from gridward.app.ui.parts.study_form import Field, form
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.health import Health

_ASSET = (
    *("asset_id", "asset_class", "age_years", "score", "band", "driver", "failures_per_year"),
    *("criticality", "risk_per_year", "reason", "score_ahead", "risk_per_year_ahead", "lacks"),
)
_CLASS = (
    *("asset_class", "assets", "mean_score", "poor_assets", "poor_assets_ahead"),
    *("unscaled_failures_per_year", "failures_per_year", "risk_per_year"),
)
_CLASS_IN_LOG = (
    *("asset_class", "logged_failures", "modelled_failures", "scale", "scale_low", "scale_high"),
    "outside_share",
    *("worse_failed", "ratio_per_point", "ratio_per_point_low", "ratio_per_point_high"),
)
_DIAGNOSIS = ("asset_id", "date", "zone", "fault", "reason")


def show() -> None:
    require(known.classes_in_use(), "assets, lines or towers", "assets")
    as_of = Field("as_of", "As of (today, if empty)", is_day=True)
    keywords = form(Params, "asset_class", "substation", as_of, "years_ahead")
    show_study(STUDY, keywords, _show, verb="Score the assets")


def _show(health: Health) -> None:
    then, currency = f"In {health.years_ahead} years", health.currency
    ends = health.ratio_per_point_low, health.ratio_per_point_high
    show_figures(
        (
            "In poor health, HI4 or HI5",
            f"{health.poor_assets:,} of {health.assets_scored:,}",
            f"{then}: {health.poor_assets_ahead:,}",
        ),
        (
            "Failures a year",
            figure(health.failures_per_year),
            f"By the tables alone: {significant(health.unscaled_failures_per_year)}",
        ),
        (
            "Risk a year",
            money(health.risk_per_year, currency),
            f"{then}: {money(health.risk_per_year_ahead, currency)}",
        ),
        (
            "Logged failures, a point worse",
            figure(health.ratio_per_point, "×"),
            interval(*ends, health.confidence),
        ),
    )
    views = {"Risk": _show_risk, "Ahead": _show_ahead, "Against the log": _show_log}
    views["Gases"] = _show_gases
    views[fields.tabs("Show", "view", list(views))](health)


def _titles(health: Health) -> dict[str, str]:
    then = f"in {health.years_ahead} years"
    return {
        "risk_per_year": f"Risk a year ({health.currency})",
        "risk_per_year_ahead": f"Risk {then}",
        "score_ahead": f"Score {then}",
        "poor_assets": "HI4 or HI5",
        "poor_assets_ahead": f"HI4 or HI5 {then}",
        "unscaled_failures_per_year": "Failures a year, by the tables",
    }


def _show_risk(health: Health) -> None:
    now, later = st.columns(2, gap="large")
    with now:
        heading("Health against criticality", "A cell has its assets, and their risk a year.")
        show_chart(charts.matrix(health))
    with later:
        heading(f"In {health.years_ahead} years", "If no work is done.")
        show_chart(charts.matrix(health, is_ahead=True))
    heading("Assets", "The highest risk first. Open one for its condition over time.")
    show_rows(health, "assets", _ASSET, titles=_titles(health), linked=True)
    heading("Classes")
    show_rows(health, "classes", _CLASS, titles=_titles(health))


def _show_ahead(health: Health) -> None:
    counts, risks = st.columns(2, gap="large")
    with counts:
        heading("Assets by band", "If no work is done, and none is replaced on failure.")
        show_chart(charts.ahead(health, "assets", "Assets"))
    with risks:
        heading("Risk by band", "At today's prices, and not discounted.")
        show_chart(charts.ahead(health, "risk_per_year", f"Risk a year ({health.currency})"))


def _show_log(health: Health) -> None:
    if not any(row.logged_failures for row in health.classes):
        st.markdown("The outage log has no failures of these classes to test the scores on.")
        navigation.link("import_files", "Import outages", {"kind": "outages"})
        return
    test, scale = st.columns(2, gap="large")
    with test:
        heading("Did worse scores fail more?", "By each asset's band before it failed.")
        show_chart(charts.evidence(health))
    with scale:
        heading("The scale of each class", "At 1, the log is as the tables expect.")
        show_chart(charts.scales(health, in_words))
    heading("By class")
    show_rows(health, "classes", _CLASS_IN_LOG)
    if health.bands:
        heading("By band")
        show_rows(health, "bands")


def _show_gases(health: Health) -> None:
    if not health.diagnoses:
        st.markdown("None of these assets has a test for gases in its oil.")
        navigation.link("import_files", "Import oil tests", {"kind": "oil-tests"})
        return
    triangle, table = st.columns([2, 3], gap="large")
    with triangle:
        heading("Duval's triangle", "Each transformer's latest test.")
        points = frame(health.diagnoses).dropna(subset="ch4_percent")
        show_triangle(points, "asset_id", "Transformer")
    with table:
        heading("Diagnoses", "A fault is named only where a gas is high or rising.")
        show_rows(health, "diagnoses", _DIAGNOSIS, linked=True)
    heading("Each gas's trend")
    show_rows(health, "gas_trends", linked=True)
