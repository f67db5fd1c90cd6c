"""Failure rates, repair times and life laws, each with its uncertainty."""

from gridward.engine.reliability.assets import (
    FrequentFailers,
    ShrunkRates,
    frequent_failers,
    shrunk_rates,
)
from gridward.engine.reliability.bayes import BetaProbability, GammaRate, eireda_confidence
from gridward.engine.reliability.common_cause import RedundantPair, beta_factor, redundant_pair
from gridward.engine.reliability.counts import Clustering, Trend, clustering, rate_trend
from gridward.engine.reliability.estimate import Estimate, Estimates
from gridward.engine.reliability.forecast import FailureForecast, forecast_failures
from gridward.engine.reliability.goodness import GoodnessOfFit
from gridward.engine.reliability.handbook import (
    HandbookLife,
    counts_from_percentages,
    growth_factor,
    merged_rate,
    mode_shares,
    part_stress_rate,
    parts_count_rate,
    series_survival,
    weibull_life_from_totals,
)
from gridward.engine.reliability.handbook_tables import GROWTH_PER_YEAR
from gridward.engine.reliability.laws import LAW_NAMES, LawName, LifeLaw
from gridward.engine.reliability.life_fit import LifeFit, compare_laws, fit_life, rank_regression
from gridward.engine.reliability.rates import failure_rates, mean_repair_times, unavailabilities
from gridward.engine.reliability.records import Lifetimes, lifetimes
from gridward.engine.reliability.repair import RepairTimes, repair_times
from gridward.engine.reliability.replacement import Replacement, cheapest_replacement
from gridward.engine.reliability.survival_curve import SurvivalCurve, kaplan_meier

__all__ = [
    "GROWTH_PER_YEAR",
    "LAW_NAMES",
    "BetaProbability",
    "Clustering",
    "Estimate",
    "Estimates",
    "FailureForecast",
    "FrequentFailers",
    "GammaRate",
    "GoodnessOfFit",
    "HandbookLife",
    "LawName",
    "LifeFit",
    "LifeLaw",
    "Lifetimes",
    "RedundantPair",
    "RepairTimes",
    "Replacement",
    "ShrunkRates",
    "SurvivalCurve",
    "Trend",
    "beta_factor",
    "cheapest_replacement",
    "clustering",
    "compare_laws",
    "counts_from_percentages",
    "eireda_confidence",
    "failure_rates",
    "fit_life",
    "forecast_failures",
    "frequent_failers",
    "growth_factor",
    "kaplan_meier",
    "lifetimes",
    "mean_repair_times",
    "merged_rate",
    "mode_shares",
    "part_stress_rate",
    "parts_count_rate",
    "rank_regression",
    "rate_trend",
    "redundant_pair",
    "repair_times",
    "series_survival",
    "shrunk_rates",
    "unavailabilities",
    "weibull_life_from_totals",
]
