"""The prices of options, against printed values, a plain recursion and simulated fleets."""

from functools import cache

import numpy as np
import pytest

from gridward.engine.capital import NOTHING, REPLACE, Life, Portfolio, choose_work, price_options
from gridward.engine.errors import InputError
from tests.engine.capital.fleets import reference, units

FIRST, NEW, TREATED = "first", "new", "treated"


class PlainUnit:
    """One unit's future, state by state. A state is a kind of life and the year it began."""

    def __init__(self, given, unit):
        self.given, self.unit, self.treatment = given, unit, given["treatments"][0]
        self.price = {NEW: given["replacement_cost"][unit], TREATED: self.treatment.price[unit]}
        self.failure_cost = self.price[NEW] + given["consequence"][unit]
        self.discount = 1 / (1 + given["discount_rate"])
        self.year_of, self.best = cache(self.year_of), cache(self.best)

    def year_of(self, kind, since, year):
        """The chance of failure, and the cost of defects."""
        lives = {FIRST: self.given["now"], NEW: self.given["new"]}
        life = lives.get(kind) or self.treatment.life(since)
        return life.failure_chance[self.unit, year - since], life.defect_cost[
            self.unit, year - since
        ]

    def left(self, kind, since, year):
        chance, defects = self.year_of(kind, since, year)
        failed, lasted = self.best(NEW, year + 1, year + 1)[0], self.best(kind, since, year + 1)[0]
        ahead = chance * failed + (1 - chance) * lasted
        return defects + chance * self.failure_cost + self.discount * ahead

    def best(self, kind, since, year):
        """The least cost from this year on, and the work that it begins with."""
        if year == self.given["horizon_years"]:
            return 0.0, None
        ways = [(self.left(kind, since, year), None)]
        if year >= self.given["plan_years"] and year > since:
            works = (NEW, TREATED) if kind == FIRST else (NEW,)
            ways += [(self.price[work] + self.left(work, year, year), work) for work in works]
        return min(ways, key=lambda way: way[0])

    def simulate(self, planned_year, planned_work, trials, random):
        """Each trial's discounted cost, and its loss in each year."""
        horizon = self.given["horizon_years"]
        cost, loss = np.zeros(trials), np.zeros((trials, horizon))
        states = {(FIRST, 0): np.arange(trials)}
        for year in range(horizon):
            following = {}
            for state, members in states.items():
                is_planned = state[0] == FIRST and year == planned_year
                work = planned_work if is_planned else self.best(*state, year)[1]
                now = (work, year) if work else state
                chance, defects = self.year_of(*now, year)
                fails = random.random(len(members)) < chance
                loss[members, year] = defects + fails * self.failure_cost
                cost[members] += (
                    self.price.get(work, 0) + loss[members, year]
                ) * self.discount**year
                following.setdefault(now, []).append(members[~fails])
                following.setdefault((NEW, year + 1), []).append(members[fails])
            states = {state: np.concatenate(members) for state, members in following.items()}
        return cost, loss


def test_the_reference_table():
    options = reference().options
    printed = [
        [126.5833, 138.3558, 149.8586, 161.0368],
        [148.3277, 167.0641, 185.7579, 202.8022],
        [68.9781, 69.5541, 70.2857, 71.0237],
        [126.5833, 119.6867, 113.2491, 58.5687],
    ]
    table = np.zeros((4, 4))
    table[options.candidate, options.year], table[:, 3] = options.cost, options.idle_cost

    assert table == pytest.approx(np.array(printed), rel=1e-5)


@pytest.mark.parametrize("rate", [0, 0.05])
def test_work_after_the_plan_is_that_of_a_plain_recursion(rate):
    given = units(15, plan_years=3, horizon_years=25) | {"discount_rate": rate}
    options = price_options(**given)

    for unit in range(15):
        plain = PlainUnit(given, unit)
        due = [(year, plain.best(FIRST, 0, year)[1]) for year in range(25)]
        year, work = next(((year, work) for year, work in due if work), (25, NEW))
        assert options.idle_cost[unit] == pytest.approx(plain.best(FIRST, 0, 0)[0], rel=1e-12)
        assert (options.later_year[unit], options.later_action[unit]) == (year, work == TREATED)
    assert set(options.later_action[options.later_year < 25]) == {0, 1}


def test_a_simulation_of_the_plan_agrees_with_its_cost_and_losses():
    given, trials = units(9, plan_years=6, horizon_years=20), 40_000
    # Short lives, so that successors fail within the plan too.
    for name in ("now", "new"):
        given[name].failure_chance[:] += 0.08
    options, random = price_options(**given), np.random.default_rng(0)
    pinned = np.flatnonzero((options.candidate < 4) & (options.year == options.candidate + 1))
    pinned = pinned[options.action[pinned] == options.candidate[pinned] % 2]
    budgets = np.full(6, options.spend[pinned].max())
    plan = choose_work(
        Portfolio(options=options, budgets=budgets, discount_rate=0.05, pinned=pinned)
    )
    figures = 0
    for unit, option in enumerate(plan.choice):
        year = None if option == NOTHING else options.year[option]
        work = NEW if options.action[option] == REPLACE else TREATED
        cost, loss = PlainUnit(given, unit).simulate(year, work, trials, random)
        figures = figures + np.c_[cost, loss[:, :6]]

    error = figures.std(axis=0) / trials**0.5
    assert (np.abs(figures.mean(axis=0) - [plan.total_cost, *plan.loss]) < 4 * error).all()
    assert error[0] < 0.005 * plan.total_cost


def test_losses_by_year_add_up_to_the_cost_when_the_plan_reaches_the_horizon():
    given = units(6, plan_years=8, horizon_years=8)
    given["new"].failure_chance[:] += 0.2
    options, discount = price_options(**given), 1.05 ** -np.arange(8)
    standing = np.cumprod(np.c_[np.ones(6), 1 - given["now"].failure_chance], axis=1)
    work = options.spend * standing[options.candidate, options.year] * discount[options.year]

    assert options.idle_loss @ discount == pytest.approx(options.idle_cost, rel=1e-12)
    assert options.loss @ discount + work == pytest.approx(options.cost, rel=1e-12)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"horizon_years": 2}, "horizon is 2. Give a whole number of 3 or more"),
        ({"horizon_years": 201}, "at most 200"),
        ({"plan_years": 51}, "at most 50"),
        ({"now": Life(failure_chance=np.zeros((2, 4)))}, "chances for 5 years"),
        ({"now": Life(failure_chance=np.full((2, 5), np.nan))}, "from 0 to 1"),
    ],
)
def test_unusable_input_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        price_options(**units(2, plan_years=3, horizon_years=5) | change)
