"""The results of the studies of the outage log."""

import streamlit as st

from gridward.app.charts.estimates import ends_of
from gridward.app.studies.failures.assets import charts as asset_charts
from gridward.app.studies.failures.causes.charts import MOST_CAUSES, cause_shares
from gridward.app.studies.failures.rates import charts as rate_charts
from gridward.app.studies.failures.repairs.charts import still_out
from gridward.app.studies.failures.trend.charts import rate_by_year
from gridward.app.studies.failures.updated import charts as updated_charts
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.groups import one_group, show_ranked
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results import failures as results


def show_rates(rates: results.Rates) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        heading("Failure rate")
        show_chart(rate_charts.chart(rates, in_words))
    with right:
        heading("Mean repair time (MTTR)")
        show_ranked(rates.groups, "mean_repair_hours", ends_of("mean_repair", "_hours"), "Hours")
    if any(group.rate_per_100_km_years is not None for group in rates.groups):
        heading("By length")
        interval = ("rate_per_100_km_years_low", "rate_per_100_km_years_high")
        show_ranked(rates.groups, "rate_per_100_km_years", interval, "Failures per 100 km-year")
    titles = {
        "exposure_years": "Unit-years",
        "rate_per_100_km_years": "Per 100 km",
        "median_repair_hours": "Median (h)",
    }
    show_rows(rates, "groups", results.RateGroup.headline, titles=titles)
    with st.expander("Every figure: momentary and planned outages, percentiles, all intervals"):
        show_rows(rates, "groups")


def show_repair_times(times: results.RepairTimes | results.RestorationTimes) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        heading("Median duration")
        show_ranked(times.groups, "median_hours", ends_of("median", "_hours"), "Hours")
    if times.curve:
        with right:
            heading("How many are still out")
            show_chart(still_out(one_group(times.curve)))
    show_rows(times, "groups", results.RepairGroup.headline)
    with st.expander("Every figure"):
        show_rows(times, "groups")


def show_trend(trend: results.FailureTrend) -> None:
    show_rows(trend, "groups")
    if trend.years:
        heading("Year by year", "The first and last years are cut to the window.")
        show_chart(rate_by_year(one_group(trend.years, "failures")))


def show_causes(causes: results.FailureCauses) -> None:
    if causes.causes:
        heading("Shares of the causes", f"Up to {MOST_CAUSES}, commonest first.")
        show_chart(cause_shares(one_group(causes.causes, "failures")))
        show_rows(causes, "causes")
    beta = "Beta is the share of the failures that came together with others."
    show_section(causes, "common_cause", "Common cause", beta)


def show_worst_assets(worst: results.WorstAssets) -> None:
    heading(
        "Each asset's own rate",
        "Drawn towards its class's as far as its record is thin. Flagged assets come first.",
    )
    show_chart(asset_charts.chart(worst))
    titles = {"shrunk_rate_per_year": "Own rate a year"}
    show_rows(worst, "assets", [*results.AssetRate.headline, "q_value"], titles=titles, linked=True)
    parts = "A line is set against one of its length, whose rate is the sum of these two parts."
    show_section(worst, "rate_parts", "What is expected of a line", parts)


def show_updated_rates(updated: results.UpdatedRates) -> None:
    heading("Rates after updating")
    show_chart(updated_charts.chart(updated, in_words))
    show_rows(updated, "classes", titles={"prior_per_year": "Generic rate"})
