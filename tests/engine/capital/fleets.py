"""Synthetic fleets for the capital plan's tests and benchmark."""

import numpy as np

from gridward.engine.capital import Life, Portfolio, price_options


def weibull(age, shape, scale, years):
    ages = np.asarray(age, dtype=float)[:, None] + np.arange(years + 1)
    hazard = (ages / np.asarray(scale)[:, None]) ** np.asarray(shape)[:, None]
    return -np.expm1(-np.diff(hazard))


def reference(budgets=(100, 140, 0), **rules):
    shape, scale = [3.5, 3.5, 2.5, 3.5], [60, 60, 40, 60]
    options = price_options(
        now=Life(failure_chance=weibull([55, 45, 30, 10], shape, scale, 40)),
        new=Life(failure_chance=weibull([0] * 4, shape, scale, 40)),
        replacement_cost=np.array([100.0, 100, 40, 100]),
        consequence=np.array([400.0, 900, 100, 400]),
        plan_years=3,
        horizon_years=40,
        discount_rate=0.05,
    )
    budgets = np.array(budgets, dtype=float)
    return Portfolio(options=options, budgets=budgets, discount_rate=0.05, names="ABCD", **rules)
