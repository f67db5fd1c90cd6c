"""A chosen plan: its cost, its years, and why each candidate is in it or not."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital.model import SLACK, Model
from gridward.engine.capital.portfolio import NOTHING, work_of


class Reason(IntEnum):
    """Why a candidate has its work, or has none."""

    REQUIRED = 0
    """In: it must be done, or is pinned."""
    BEST = 1
    """In, with the action and the year that save most."""
    SECOND_BEST = 2
    """In, but the limits or a shared set-up favour another action or year than its best."""
    NO_MONEY = 3
    """Out: it would pay, but the money saves more elsewhere."""
    NO_CREW = 4
    """Out: it would pay, but a limit on jobs is reached."""
    TOO_DEAR = 5
    """Out: it would pay, but costs more than the whole budget of its year."""
    EXCLUDED = 6
    """Out: it would pay, but other work in the plan rules it out."""
    SET_UP = 7
    """Out: it saves less than setting up at its site costs."""
    BARRED = 8
    """Out: all of its work that would pay is barred."""
    NOT_DUE = 9
    """Out: no work within the plan costs less than waiting."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Schedule:
    """One choice of work, within every limit."""

    choice: Ints
    """Each candidate's option, or `NOTHING`."""
    total_cost: float
    """Expected and discounted, set-ups included."""
    idle_cost: float
    """The same with no work in the plan."""
    spend: Floats
    """By year, set-ups included."""
    set_up_spend: Floats
    jobs: Floats
    """A row for each limit on jobs, and a column a year."""
    loss: Floats
    """Expected in each year of the plan."""
    idle_loss: Floats

    @property
    def work(self) -> Ints:
        """The chosen options."""
        return work_of(self.choice)

    @property
    def saving(self) -> float:
        return self.idle_cost - self.total_cost


@dataclass(frozen=True, kw_only=True, eq=False)
class CapitalPlan(Schedule):
    """The best schedule that was found, and how good it is proven to be."""

    gap: float
    """The most by which any other schedule costs less, in money. 0 if none does."""
    money_worth: Floats
    """By year: the fall in total cost for one more unit of budget, were jobs divisible."""
    job_worth: Floats
    """The same for one more job, laid out as `jobs`."""
    reason: Ints
    """A `Reason` for each candidate."""
    best_option: Ints
    """Each candidate's allowed option that costs least, paying or not. `NOTHING` if it has none."""

    @property
    def relative_gap(self) -> float:
        """As a share of the total cost."""
        return self.gap / abs(self.total_cost) if self.total_cost else 0.0


def schedule_of(model: Model, choice: Ints) -> Schedule:
    options, years = model.portfolio.options, model.years
    idle, work = choice == NOTHING, work_of(choice)
    visits, used = model.visits_of(work), model.used_by(work)
    set_up_spend = np.bincount(model.visit_year[visits], model.visit_spend[visits], years)
    set_up_cost = model.visit_cost[visits].sum() * model.cost_unit
    return Schedule(
        choice=choice,
        total_cost=float(options.idle_cost[idle].sum() + options.cost[work].sum() + set_up_cost),
        idle_cost=float(options.idle_cost.sum()),
        spend=used[:years] * model.spend_unit,
        set_up_spend=set_up_spend.astype(float) * model.spend_unit,
        jobs=used[years : model.shared].reshape(-1, years),
        loss=options.idle_loss[idle].sum(axis=0) + options.loss[work].sum(axis=0),
        idle_loss=options.idle_loss.sum(axis=0),
    )


def best_options(model: Model) -> Ints:
    allowed = np.flatnonzero(model.allowed)
    least = model.least(model.cost[allowed], allowed)
    ties = allowed[model.cost[allowed] == least[model.candidate[allowed]]]
    best = np.full(model.candidates, len(model.cost))
    np.minimum.at(best, model.candidate[ties], ties)
    return np.where(np.isfinite(least), best, NOTHING)


def reasons(model: Model, choice: Ints, best: Ints) -> Ints:
    """A candidate that is out has the reason of its option that came nearest to being chosen."""
    work = work_of(choice)
    paying = np.flatnonzero((model.cost < 0) & (choice[model.candidate] == NOTHING))
    unpaid = np.ones(len(model.visit_cost), dtype=bool)
    unpaid[model.visit[work]] = False
    visit = model.visit[paying]
    left = model.room * (1 + SLACK) - model.used_by(work)
    uses = model.uses[:, paying].tocoo()
    over = uses.data > left[uses.row]
    no_crew, excluded = (
        np.bincount(uses.col[over & rows], minlength=len(paying)) > 0
        for rows in (
            (uses.row >= model.years) & (uses.row < model.shared),
            uses.row >= model.shared,
        )
    )
    spend = model.portfolio.options.spend[paying] / model.spend_unit + model.visit_spend[visit]
    obstacles = {
        Reason.BARRED: ~model.allowed[paying],
        Reason.SET_UP: unpaid[visit] & (model.cost[paying] + model.visit_cost[visit] >= 0),
        Reason.EXCLUDED: excluded,
        Reason.TOO_DEAR: spend > model.room[model.year[paying]] * (1 + SLACK),
        Reason.NO_CREW: no_crew,
    }
    nearest = np.select(list(obstacles.values()), list(obstacles), Reason.NO_MONEY)
    reason = np.full(model.candidates, int(Reason.NOT_DUE))
    np.minimum.at(reason, model.candidate[paying], nearest)
    chosen = model.candidate[work]
    is_best = model.cost[work] <= model.cost[best[chosen]]
    reason[chosen] = np.where(is_best, Reason.BEST, Reason.SECOND_BEST)
    reason[model.must] = Reason.REQUIRED
    return reason
