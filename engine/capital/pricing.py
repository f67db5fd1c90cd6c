"""The expected cost of replacing or treating a unit in each year of a plan, or in none.

Costs fall at a year's start. A unit that fails is followed by one that is new at the next year's
start. Planned work is done only if the first unit still stands. After the plan, work is done
whenever that is cheapest, with no budget.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.portfolio import Options
from gridward.engine.checks import require_at_most, require_not_negative, require_whole
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_CAPITAL_HORIZON_YEARS as MOST_HORIZON_YEARS
from gridward.engine.limits import MOST_CAPITAL_OPTIONS, MOST_CAPITAL_YEARS

REPLACE = 0
"""The `action` of a replacement. Treatments follow from 1, in the order given."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Life:
    """A row a unit, and a column for each year from its start, at least to the horizon."""

    failure_chance: Floats
    """That the life ends within the year, if it has lasted to the year's start."""
    defect_cost: Floats | float = 0.0
    """The year's expected cost of all that does not end the life."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Treatment:
    """Work that keeps the unit and changes its life, such as refurbishing or painting."""

    units: Ints
    """Those that can have it, each once. The price and the life have a row for each."""
    price: Floats
    life: Callable[[int], Life]
    """From the start of this year, if the work is done then. Asked for years to the horizon."""


@dataclass(frozen=True, kw_only=True, eq=False)
class UnitOptions(Options):
    """Also what becomes of each unit if the plan leaves it, and it lasts."""

    later_year: Ints
    """Of its work after the plan. The horizon if none pays."""
    later_action: Ints


def price_options(
    *,
    now: Life,
    new: Life,
    replacement_cost: Floats,
    consequence: Floats,
    treatments: Sequence[Treatment] = (),
    plan_years: int,
    horizon_years: int,
    discount_rate: float,
) -> UnitOptions:
    """Each unit is a candidate. A failure costs its `consequence` and a new unit on top."""
    require_whole("The number of budgets", plan_years, least=1, most=MOST_CAPITAL_YEARS)
    require_whole("The horizon", horizon_years, least=plan_years, most=MOST_HORIZON_YEARS)
    require_not_negative("discount_rate", discount_rate)
    everyone = np.arange(len(replacement_cost))
    count = plan_years * (len(everyone) + sum(len(each.units) for each in treatments))
    require_at_most("The number of options", count, MOST_CAPITAL_OPTIONS)

    failure_cost = replacement_cost + consequence
    timing = _Timing(plan_years, horizon_years, 1 / (1 + discount_rate))
    places = _Places.renewed_by(new, replacement_cost, failure_cost, timing)
    # By action: its units, its price, and by the year of the work, the cost and loss from then on.
    renewal_loss = [places.new_loss[: plan_years - year] for year in range(plan_years)]
    actions = [(everyone, replacement_cost, list(places.new_cost[:plan_years]), renewal_loss)]
    cheapest_work = replacement_cost + places.new_cost
    cheapest_action = np.full(cheapest_work.shape, REPLACE, dtype=np.int16)
    for action, treatment in enumerate(treatments, 1):
        units, costs, losses = treatment.units, [], []
        treated = places.of(units)
        for year in range(horizon_years):
            life = treated.by_year(treatment.life(year), horizon_years - year)
            cost = treated.cost(life, year)
            if year < plan_years:
                costs.append(cost)
                losses.append(treated.loss(life, plan_years - year))
            work = treatment.price + cost
            is_cheaper = work < cheapest_work[year, units]
            cheapest_work[year, units[is_cheaper]] = work[is_cheaper]
            cheapest_action[year, units[is_cheaper]] = action
        actions.append((units, treatment.price, costs, losses))

    first = places.by_year(now, horizon_years)
    idle_loss = places.loss(first, plan_years)
    # What has been met by the start of each year, and all that follows from failures until then.
    standing, cost_so_far = np.ones(len(everyone)), np.zeros(len(everyone))
    loss_so_far = np.zeros_like(idle_loss)
    parts = []
    for year in range(plan_years):
        weight = timing.discount**year * standing
        for action, (units, price, costs, losses) in enumerate(actions):
            loss = loss_so_far[:, units]
            loss[year:] += standing[units] * losses[year]
            cost = cost_so_far[units] + weight[units] * (price + costs[year])
            same = np.ones_like(units)
            parts.append((units, year * same, action * same, price.astype(float), cost, loss.T))
        chance, year_loss = first.chance[year], first.loss[year]
        cost_so_far += weight * (year_loss + chance * timing.discount * places.new_cost[year + 1])
        loss_so_far[year] += standing * year_loss
        loss_so_far[year + 1 :] += standing * chance * places.new_loss[: plan_years - year - 1]
        standing = standing * (1 - chance)

    names = ("candidate", "year", "action", "spend", "cost", "loss")
    columns = dict(zip(names, map(np.concatenate, zip(*parts, strict=True)), strict=True))
    later_year = np.full(len(everyone), horizon_years)
    return UnitOptions(
        **columns,
        idle_cost=places.cost(first, 0, cheapest_work, later_year),
        idle_loss=idle_loss.T,
        later_year=later_year,
        later_action=cheapest_action[later_year, everyone].astype(np.int64),
    )


@dataclass(frozen=True)
class _Timing:
    plan_years: int
    horizon_years: int
    discount: float


@dataclass(frozen=True)
class _Years:
    """A life with a row a year, for a unit that stands at the year's start."""

    chance: Floats
    loss: Floats


@dataclass(frozen=True)
class _Places:
    """Where units stand, one after another. A column a place."""

    replacement_cost: Floats
    failure_cost: Floats
    timing: _Timing
    new_cost: Floats
    """From the year in which a unit is new to the horizon, in that year's money."""
    new_loss: Floats
    """By the years since a unit was new, its successors' included."""

    @classmethod
    def renewed_by(
        cls, new: Life, replacement_cost: Floats, failure_cost: Floats, timing: _Timing
    ) -> "_Places":
        count, horizon = len(failure_cost), timing.horizon_years
        new_cost, new_loss = np.zeros((horizon + 1, count)), np.zeros((timing.plan_years, count))
        places = cls(replacement_cost, failure_cost, timing, new_cost, new_loss)
        life = places.by_year(new, horizon)
        # Each row needs only the rows that are filled before it.
        for year in reversed(range(horizon)):
            new_cost[year] = places.cost(life, year)
        places.loss(life, timing.plan_years, into=new_loss)
        return places

    def of(self, units: Ints) -> "_Places":
        prices = self.replacement_cost[units], self.failure_cost[units]
        rows = self.new_cost.take(units, axis=1), self.new_loss.take(units, axis=1)
        return _Places(*prices, self.timing, *rows)

    def by_year(self, life: Life, years: int) -> _Years:
        chance = np.ascontiguousarray(life.failure_chance[:, :years].T)
        if chance.shape != (years, len(self.failure_cost)):
            raise InputError(f"A life is incomplete. Give each unit's chances for {years} years.")
        if not ((chance >= 0) & (chance <= 1)).all():
            raise InputError("A chance of failure is unusable. Give numbers from 0 to 1.")
        loss = chance * self.failure_cost
        loss += np.broadcast_to(life.defect_cost, life.failure_chance.shape)[:, :years].T
        return _Years(chance, loss)

    def cost(
        self,
        life: _Years,
        start: int,
        cheapest_work: Floats | None = None,
        work_year: Ints | None = None,
    ) -> Floats:
        """Of a life that begins in the year `start`, to the horizon, in that year's money.

        After the plan it may end by replacement, or by the `cheapest_work` of each year if that
        is given. `work_year` is filled with the first year in which that pays.
        """
        timing, ahead = self.timing, np.zeros(len(self.failure_cost))
        for year in reversed(range(start, timing.horizon_years)):
            age = year - start
            ahead += life.chance[age] * (self.new_cost[year + 1] - ahead)
            ahead *= timing.discount
            ahead += life.loss[age]
            if year >= timing.plan_years and age:
                work = (
                    self.replacement_cost + self.new_cost[year]
                    if cheapest_work is None
                    else cheapest_work[year]
                )
                if work_year is not None:
                    work_year[work < ahead] = year
                np.minimum(ahead, work, out=ahead)
        return ahead

    def loss(self, life: _Years, years: int, into: Floats | None = None) -> Floats:
        """In each of a life's first years, its successors' included."""
        loss = np.zeros((years, len(self.failure_cost))) if into is None else into
        standing, failed = np.ones(loss.shape[1]), np.empty_like(loss)
        for age in range(years):
            successors = np.einsum("ij,ij->j", failed[:age], self.new_loss[:age][::-1])
            loss[age] = standing * life.loss[age] + successors
            failed[age] = standing * life.chance[age]
            standing = standing - failed[age]
        return loss
