"""Failure rates, repair times and life distributions, each with its uncertainty."""

from gridward.engine.reliability import handbook
from gridward.engine.reliability.assets import frequent_failers, shrunk_rates
from gridward.engine.reliability.bayes import BetaProbability, GammaRate, eireda_confidence
from gridward.engine.reliability.common_cause import beta_factor, redundant_pair
from gridward.engine.reliability.counts import clustering, rate_trend
from gridward.engine.reliability.distributions import LifeLaw
from gridward.engine.reliability.estimate import Estimate, Estimates
from gridward.engine.reliability.forecast import forecast_failures
from gridward.engine.reliability.life_fit import LifeFit, compare_laws, fit_life, rank_regression
from gridward.engine.reliability.rates import failure_rates, mean_repair_times, unavailabilities
from gridward.engine.reliability.records import Lifetimes, lifetimes
from gridward.engine.reliability.repair import repair_times
from gridward.engine.reliability.replacement import cheapest_replacement
from gridward.engine.reliability.survival_curve import kaplan_meier

__all__ = [
    "BetaProbability",
    "Estimate",
    "Estimates",
    "GammaRate",
    "LifeFit",
    "LifeLaw",
    "Lifetimes",
    "beta_factor",
    "cheapest_replacement",
    "clustering",
    "compare_laws",
    "eireda_confidence",
    "failure_rates",
    "fit_life",
    "forecast_failures",
    "frequent_failers",
    "handbook",
    "kaplan_meier",
    "lifetimes",
    "mean_repair_times",
    "rank_regression",
    "rate_trend",
    "redundant_pair",
    "repair_times",
    "shrunk_rates",
    "unavailabilities",
]
