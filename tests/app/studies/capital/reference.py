"""Four assets whose costs are known for every year, at 5% over 40 years."""

from itertools import product

import numpy as np

TERMS = {"as_of": "2027-01-01", "years": 40, "discount_rate": 0.05}
BUDGETS = [100, 140, 0]
PRICES = {"A": 100, "B": 100, "C": 40, "D": 100}
COSTS = {  # if replaced in year 0, 1, 2, or not in the plan
    "A": (126.5833, 138.3558, 149.8586, 161.0368),
    "B": (148.3277, 167.0641, 185.7579, 202.8022),
    "C": (68.9781, 69.5541, 70.2857, 71.0237),
    "D": (126.5833, 119.6867, 113.2491, 58.5687),
}
SITES = {"A": "North", "B": "North", "C": "South", "D": "South"}


def planned(workspace, budget=BUDGETS, **options):
    return workspace.capital_plan(budget=budget, **TERMS | options)


def years_of(plan):
    return {row.asset_id: row.year for row in plan.work}


def enumerated(budgets, allows=lambda years: True, setup=0):
    """The least cost and its work, from the table alone."""
    found = []
    for choice in product(range(4), repeat=4):
        years = {name: year for name, year in zip(COSTS, choice, strict=True) if year < 3}
        visits = [year for _, year in {(SITES[name], year) for name, year in years.items()}]
        spend = np.bincount([*years.values(), 3], [*map(PRICES.get, years), 0])[:3]
        if allows(years) and all(spend + setup * np.bincount([*visits, 3])[:3] <= budgets):
            cost = sum(COSTS[name][year] for name, year in zip(COSTS, choice, strict=True))
            found.append((cost + sum(setup / 1.05**year for year in visits), years))
    return min(found, key=lambda each: each[0])
