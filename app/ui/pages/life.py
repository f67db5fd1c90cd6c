"""How long do assets last, and at what age should they be replaced?"""

import streamlit as st

from gridward.app.studies.failures.life import STUDY, Params, charts
from gridward.app.ui import reading
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, interval, require, show_figures, show_study
from gridward.app.ui.parts.study_form import Field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.life import LifeFit, Replacement


def show() -> None:
    groups = reading.column("SELECT DISTINCT life_group FROM lifetimes ORDER BY 1")
    groups = list(dict.fromkeys([*groups, *known.classes_in_use()]))
    require(groups, "lifetimes or assets", "lifetimes")
    group = Field("group", "Lifetimes or class", lambda _: groups)
    keywords = form(Params, group, "law", "planned_cost", "failure_cost")
    show_study(STUDY, keywords, _show_figures, _show_charts, verb="Fit the life")


def _show_figures(fit: LifeFit) -> None:
    weibull = fit.weibull
    shape = interval(weibull.shape_low, weibull.shape_high, fit.confidence)
    fitted = f"; the records fit {figure(weibull.fitted_shape)}" if weibull.fitted_shape else ""
    show_figures(
        (
            "Failures",
            f"{fit.failures:,}",
            f"In {fit.units:,} lives; {fit.survivors:,} still working",
        ),
        (
            "Weibull shape",
            figure(weibull.shape),
            shape if weibull.basis == "estimated" else f"Not estimated{fitted}",
        ),
        (
            "Weibull scale",
            figure(weibull.scale_years, "years"),
            interval(weibull.scale_low_years, weibull.scale_high_years, fit.confidence),
        ),
        *([("Replace", *_policy(fit.replacement, fit.confidence))] if fit.replacement else []),
    )


def _policy(policy: Replacement, confidence: float) -> tuple[str | None, str]:
    if policy.run_to_failure:
        return "On failure", "No earlier age is cheaper"
    note = interval(policy.age_low_years, policy.age_high_years, confidence)
    if policy.age_low_years is not None and policy.age_high_years is None:
        note = f"Interval from {figure(policy.age_low_years)} years to never"
    return figure(policy.age_years, "years"), note


def _show_charts(fit: LifeFit) -> None:
    band = f"The band is the {100 * fit.confidence:g}% interval"
    left, right = st.columns(2, gap="large")
    if fit.survival:
        with left:
            heading("Survival", f"{band} of what was observed.")
            show_chart(charts.survival(fit))
    if any(year.cumulative is not None for year in fit.forecast):
        with right:
            heading("Failures to expect", f"{band} of the count.")
            show_chart(charts.forecast(fit))
    left, right = st.columns(2, gap="large")
    with left:
        heading("When to replace")
        if fit.replacement and fit.replacement_costs:
            show_chart(charts.replacement_cost(fit, fit.replacement))
        elif fit.replacement:
            st.caption("This fit gives no curve of cost against age.")
        else:
            st.caption("Give the planned cost and the failure cost to find the cheapest age.")
    with right:
        titles = {"goodness_p_value": "p-value"}
        show_section(fit, "laws", "Other distributions", "The lowest AIC fits best.", titles=titles)
    if fit.forecast:
        with st.expander("The forecast, year by year"):
            show_rows(fit, "forecast")
