"""Synthetic fleets for the capital plan's tests and benchmark."""

from dataclasses import replace

import numpy as np

from gridward.engine.capital import (
    Exclusions,
    JobLimit,
    Life,
    Options,
    Portfolio,
    SetUps,
    Treatment,
    price_options,
)

RATE = 0.05


def weibull(age, shape, scale, years):
    ages = np.asarray(age, dtype=float)[:, None] + np.arange(years + 1)
    hazard = (ages / np.asarray(scale)[:, None]) ** np.asarray(shape)[:, None]
    return -np.expm1(-np.diff(hazard))


def reference(budgets=(100, 140, 0), **rules):
    """Four units, A to D. The option of a unit and a year is 4 × year + unit."""
    shape, scale = [3.5, 3.5, 2.5, 3.5], [60, 60, 40, 60]
    options = price_options(
        now=Life(failure_chance=weibull([55, 45, 30, 10], shape, scale, 40)),
        new=Life(failure_chance=weibull([0] * 4, shape, scale, 40)),
        replacement_cost=np.array([100.0, 100, 40, 100]),
        consequence=np.array([400.0, 900, 100, 400]),
        plan_years=3,
        horizon_years=40,
        discount_rate=RATE,
    )
    budgets = np.array(budgets, dtype=float)
    return Portfolio(options=options, budgets=budgets, discount_rate=RATE, names="ABCD", **rules)


def units(count, *, plan_years=10, horizon_years=40, seed=0):
    """The arguments of `price_options` for transformers, breakers and towers, in turn.

    Refurbishing takes 15 years off a unit's age. A defect costs more with age.
    """
    random, kind = np.random.default_rng(seed), np.arange(count) % 3
    price = np.array([2e6, 3e5, 1e5])[kind] * random.lognormal(0, 0.4, count)
    age, shape = random.uniform(0, 70, count), np.array([3.5, 2.5, 4.0])[kind]
    scale = np.array([60.0, 50, 80])[kind] * random.lognormal(0, 0.1, count)

    def life(age, years=horizon_years):
        defects = price[:, None] * 1e-4 * (age[:, None] + np.arange(years))
        return Life(failure_chance=weibull(age, shape, scale, years), defect_cost=defects)

    refurbishing = Treatment(
        units=np.arange(count),
        price=price * random.uniform(0.3, 0.7, count),
        life=lambda year: life(np.maximum(age + year - 15, 0), horizon_years - year),
    )
    return {
        "now": life(age),
        "new": life(0 * age),
        "replacement_cost": price,
        "consequence": price * random.lognormal(1.3, 0.7, count),
        "treatments": [refurbishing],
        "plan_years": plan_years,
        "horizon_years": horizon_years,
        "discount_rate": RATE,
    }


def fleet(count, *, seed=0, years=10, funded=0.4):
    """With even budgets for this share of the work that pays."""
    options = price_options(**units(count, plan_years=years, seed=seed))
    pays = np.unique(options.candidate[options.saving > 0])
    budgets = np.full(years, funded * options.spend[pays].sum() / years)
    return Portfolio(options=options, budgets=budgets, discount_rate=RATE)


def entangled(count, *, seed=0, years=10):
    """A fleet with every kind of rule. Of its candidates, one in 100 is a line.

    A line's four frontier points take in 8, 16, 24 and 32 of the towers, and exclude their work.
    """
    random, lines = np.random.default_rng(seed + 1), count // 100
    assets = count - lines
    plain = fleet(assets, seed=seed, years=years)
    line, year, point = (each.ravel() for each in np.indices((lines, years, 4)))
    spend = 8 * (point + 1) * random.uniform(4e4, 8e4, lines)[line]
    saving = random.lognormal(13, 0.7, lines)[line] * (point + 1) ** 0.6 - 0.3 * spend
    hardening = Options(
        candidate=line,
        year=year,
        action=point,
        spend=spend,
        cost=5e6 - saving * (1 - year / years) / (1 + RATE) ** year,
        loss=np.zeros((len(line), years)),
        idle_cost=np.full(lines, 5e6),
        idle_loss=np.zeros((lines, years)),
    )
    options = Options.joined([plain.options, hardening])
    option, place = np.nonzero(np.arange(32) < 8 * (point[:, None] + 1))
    towers = 3 * (32 * line[option] + place) + 2

    index, is_line = np.arange(count), np.arange(count) >= assets
    station = lines + index // 30
    site = np.select([is_line, index % 3 == 2], [index - assets, index // 96], station)
    breakers = np.flatnonzero((options.candidate % 3 == 1) & ~is_line[options.candidate])
    return replace(
        plain,
        options=options,
        required=np.arange(0, assets, 499),
        barred=np.flatnonzero((options.year == 0) & (options.candidate % 7 == 0)),
        job_limits=[JobLimit(name="breakers", options=breakers, most=max(count // 250, 1))],
        set_ups=SetUps(site=site, cost=random.uniform(1e4, 5e4, site.max() + 1)),
        exclusions=Exclusions(option=len(plain.options.cost) + option, candidate=towers),
    )
