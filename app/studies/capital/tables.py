"""A chosen plan as the tables of its result."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from gridward.app.studies.capital import ACTIONS, Params, wording
from gridward.app.studies.capital.menu import STRENGTHEN, Menu
from gridward.engine.arrays import Floats, Ints
from gridward.engine.capital import NOTHING, CapitalPlan, Portfolio, Reason, Schedule
from gridward.schema.results.capital import (
    CapitalApproach,
    CapitalCandidate,
    CapitalSpending,
    CapitalWork,
    CapitalYear,
)
from gridward.schema.sql import Row

_ROUNDING = 1e-12


def excess(other: Schedule, plan: CapitalPlan) -> float:
    """The same work, summed in another order, is no gain."""
    more = other.total_cost - plan.total_cost
    return more if abs(more) > _ROUNDING * abs(plan.total_cost) else 0.0


def work_list(
    menu: Menu, plan: CapitalPlan, sites: pd.DataFrame, currency: str
) -> list[CapitalWork]:
    chosen = _with_work(menu, plan.choice)[plan.choice != NOTHING]
    chosen["is_required"] = plan.reason[chosen.index] == Reason.REQUIRED
    of_lines = chosen.action == STRENGTHEN
    shared = ["point", "year", "action", "price", "saving", "is_required"]
    towers = chosen.loc[of_lines, shared].merge(menu.towers.astype({"point": float}))
    own = _described(menu).reindex(towers.candidate).set_axis(towers.index)
    evenly = 1 / towers.groupby("point").point.transform("size")
    share = (towers.price_share / towers.price.where(towers.price > 0)).fillna(evenly)
    towers = towers.assign(
        asset_class="tower",
        price=towers.price_share,
        saving=towers.saving * share,
        age_years=own.age_years,
        score=own.score,
    )
    rows = [*_rows(chosen[~of_lines].join(sites, on="asset_id")), *_rows(towers)]
    rows.sort(key=lambda row: (row["year"], -row["saving"]))
    return [
        CapitalWork(**row, calendar_year=menu.first_year + row["year"], currency=currency)
        for row in rows
    ]


def candidates(
    menu: Menu, portfolio: Portfolio, plan: CapitalPlan, work: Sequence[CapitalWork], params: Params
) -> list[CapitalCandidate]:
    is_in, best = plan.choice != NOTHING, _with_work(menu, plan.best_option)
    # Work that no budget holds is not what the money was weighed against.
    affordable = _best_affordable(portfolio)
    shown = np.select([is_in, affordable != NOTHING], [plan.choice, affordable], plan.best_option)
    found = _with_work(menu, shown).assign(
        is_in_plan=is_in,
        reason=plan.reason,
        cost_without=menu.options.idle_cost,
        best_action=best.action,
        best_year=best.year,
        is_best_too_dear=(affordable != NOTHING) & (best.price > portfolio.budgets.max()),
    )
    strengthened = {row.asset_id: row.calendar_year for row in work if row.action == STRENGTHEN}
    return [
        CapitalCandidate(**row | wording.why(row, menu.first_year, strengthened, params))
        for row in _rows(found.sort_values("saving", ascending=False, kind="stable"))
    ]


def by_year(
    menu: Menu,
    plan: CapitalPlan,
    work: Sequence[CapitalWork],
    budgets: Sequence[float],
    with_extra: Floats | None,
) -> list[CapitalYear]:
    jobs = Counter(row.year for row in work)
    return [
        CapitalYear(
            year=year,
            calendar_year=menu.first_year + year,
            budget=budget,
            spend=min(plan.spend[year], budget),  # which it passes by rounding at most
            setup_spend=plan.set_up_spend[year],
            jobs=jobs[year],
            loss_without=plan.idle_loss[year],
            loss_with=plan.loss[year],
            worth_of_more_money=plan.money_worth[year],
            saving_with_extra=None if with_extra is None else with_extra[year],
        )
        for year, budget in enumerate(budgets)
    ]


def spending(work: Sequence[CapitalWork]) -> list[CapitalSpending]:
    prices = defaultdict(list)
    for row in work:
        prices[row.year, row.calendar_year, row.asset_class, row.action].append(row.price)
    return [
        CapitalSpending(
            year=year,
            calendar_year=calendar_year,
            asset_class=asset_class,
            action=action,
            jobs=len(each),
            spend=sum(each),
        )
        for (year, calendar_year, asset_class, action), each in sorted(prices.items())
    ]


def approaches(
    menu: Menu, plan: CapitalPlan, rivals: Mapping[str, Schedule]
) -> list[CapitalApproach]:
    rows = [
        CapitalApproach(
            approach=name,
            jobs=round(menu.jobs[each.work].sum()),
            spend=each.spend.sum(),
            total_cost=each.total_cost,
            excess_cost=excess(each, plan),
        )
        for name, each in {"plan": plan, **rivals}.items()
    ]
    saving = plan.saving if len(plan.work) else 0
    idle = CapitalApproach(
        approach="no work", jobs=0, spend=0, total_cost=plan.idle_cost, excess_cost=saving
    )
    return [*rows, idle]


def _best_affordable(portfolio: Portfolio) -> Ints:
    """Each candidate's option that saves most, of those that pay and fit their year's budget."""
    options, best = portfolio.options, np.full(portfolio.options.candidates, NOTHING)
    fits = portfolio.allowed() & (options.spend <= portfolio.budgets[options.year])
    paying = np.flatnonzero(fits & (options.saving > 0))
    paying = paying[np.argsort(options.cost[paying], kind="stable")]
    having, first = np.unique(options.candidate[paying], return_index=True)
    best[having] = paying[first]
    return best


def _described(menu: Menu) -> pd.DataFrame:
    """An age that was only assumed is not shown."""
    found = menu.candidates
    return found.assign(age_years=found.age_years.where(found.is_age_known))


def _with_work(menu: Menu, option: Ints) -> pd.DataFrame:
    """Each candidate with this option of its own, if it has one."""
    options, having = menu.options, np.flatnonzero(option != NOTHING)
    taken = option[having]
    work = {
        "action": np.array(ACTIONS)[menu.action[taken]],
        "point": options.action[taken].astype(float),
        "year": options.year[taken],
        "price": options.spend[taken],
        "saving": options.saving[taken],
    }
    return _described(menu).join(pd.DataFrame(work, index=having))


def _rows(table: pd.DataFrame) -> Iterator[Row]:
    """With None for whatever is missing."""
    plain = table.astype(object).where(table.notna() & (table != ""), None)
    names = list(table.columns)
    return (dict(zip(names, row, strict=True)) for row in plain.to_numpy().tolist())
