"""The capital plan as one mixed-integer program, written out apart from the engine's own model."""

import numpy as np

from gridward.engine.linear_program import Program


def direct_solver(portfolio, **highs_options):
    """HiGHS, holding the whole model. Its objective is the total cost."""
    options, years, program = portfolio.options, portfolio.years, Program()
    candidate, year = options.candidate, options.year
    money = np.median(options.spend)
    taken = program.columns(len(year), 0, portfolio.allowed(), whole=True)
    program.charge(taken, -options.saving / money)
    program.put(program.rows(options.candidates, portfolio.must(), 1)[candidate], taken)
    budgets = program.rows(years, upper=portfolio.budgets / money)
    program.put(budgets[year], taken, options.spend / money)
    for limit in portfolio.job_limits:
        rows = program.rows(years, upper=limit.most)
        program.put(rows[year[limit.options]], taken[limit.options], limit.jobs)
    if set_ups := portfolio.set_ups:
        cost = set_ups.cost[:, None] / money
        visits = program.columns((len(cost), years), 0, 1, whole=True)
        program.charge(visits, cost / (1 + portfolio.discount_rate) ** np.arange(years))
        program.put(budgets, visits, cost)
        links, sited = program.rows((options.candidates, years), upper=0), set_ups.site >= 0
        program.put(links[sited], visits[set_ups.site[sited]], -1)
        program.put(links[candidate, year], taken, sited[candidate])
    # These fleets exclude a candidate by the options of one other at most, so one row holds all.
    excluded = np.unique(portfolio.exclusions.candidate)
    rows, own = program.rows(len(excluded), upper=1), np.isin(candidate, excluded)
    program.put(rows[np.searchsorted(excluded, candidate[own])], taken[own])
    program.put(
        rows[np.searchsorted(excluded, portfolio.exclusions.candidate)],
        taken[portfolio.exclusions.option],
    )
    solver = program.solver(**highs_options)
    solver.changeObjectiveOffset(options.idle_cost.sum() / money)
    return solver, money
