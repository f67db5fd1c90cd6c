"""What a capital plan says of itself."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.export.numbers import money, percent, significant
from gridward.app.studies.capital import ACTIONS, Params
from gridward.app.studies.capital.menu import LINE_TOWERS, STRENGTHEN, Menu
from gridward.app.studies.idle import because
from gridward.engine.capital import CapitalPlan, Reason
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import counted, listed, named
from gridward.schema.results.capital import CapitalWork
from gridward.schema.sql import Row

_DOING = dict(zip(ACTIONS, ("replacing", "refurbishing", "painting", "strengthening"), strict=True))
_WHY = {
    Reason.REQUIRED: ("required", "{Work} is required."),
    Reason.BEST: ("pays", "{Work} saves most."),
    Reason.SECOND_BEST: ("second_best", "{Work} fits the limits better than {best}."),
    Reason.NO_MONEY: ("no_money", "{Work} would pay, but the money saves more elsewhere."),
    Reason.NO_CREW: ("no_crew", "{Work} would pay, but a limit on jobs is reached."),
    Reason.TOO_DEAR: ("too_dear", "{Work} would pay, but costs more than a year's budget."),
    Reason.EXCLUDED: ("excluded", "{Work} would pay, but other work on the towers rules it out."),
    Reason.SET_UP: ("setup", "{Work} saves less than setting up at its site costs."),
    Reason.BARRED: ("forbidden", "The work that would pay is not allowed."),
    Reason.NOT_DUE: ("not_due", "No work pays within the plan's years."),
}
_SHORT_OF_MONEY = (Reason.NO_MONEY, Reason.TOO_DEAR)
_SHORT_HORIZON_YEARS = 20
_USED_UP = 0.95


def scope(params: Params) -> str:
    places = (("substation", params.substation), ("line", params.lines))
    where = " and ".join(named(noun, names) for noun, names in places if names)
    what = (
        f"the assets of class {listed(params.asset_class)}" if params.asset_class else "all assets"
    )
    return f"{what} of {where}" if where else what


def verdict(
    plan: CapitalPlan,
    work: Sequence[CapitalWork],
    params: Params,
    over_oldest_first: float,
    first_year: int,
    gaps: Callable[[], list[str]],
) -> str:
    """`gaps` gives those of the data that may be why nothing pays."""

    def amount(value: float) -> str:
        return money(value, params.currency)

    total = f"{amount(plan.total_cost)} over {params.years} years"
    waiting = int(np.isin(plan.reason, _SHORT_OF_MONEY).sum())
    if not work:
        if waiting:
            why = "the budgets buy none of the work that would pay"
        elif (plan.reason != Reason.NOT_DUE).any():
            why = "the constraints leave no work that pays"
        else:
            why = f"no work pays for itself within the plan's years.{because(gaps())}".rstrip(".")
        return f"Do nothing for now: {why}. Failures and later work cost an expected {total}."
    side = "less" if plan.saving >= 0 else "more"
    said = (
        f"Spend {amount(plan.spend.sum())} on {counted(len(work), 'asset')} in "
        f"{counted(len(plan.spend), 'year')}. Work and failures then cost an expected {total}: "
        f"{amount(abs(plan.saving))} {side} than if all work waited"
    )
    if over_oldest_first > 0:
        said += f", and {amount(over_oldest_first)} less than oldest first"
    # The worth is that of jobs that can be split, which says little of a year with money left.
    worth = plan.money_worth * (plan.spend >= _USED_UP * np.array(params.budgets))
    if not worth.any():
        return f"{said}.{' More work would pay, if the budgets held it.' * bool(waiting)}"
    year = int(worth.argmax())
    times = significant(1 + worth[year] * (1 + params.discount_rate) ** year, 2)
    return (
        f"{said}. More money would help most in {first_year + year}, where it would come back "
        f"about {times} times."
    )


def why(row: Row, first_year: int, strengthened: Mapping[str, int], params: Params) -> Row:
    """The fields of a candidate that explain it."""

    def work(action: str | None, year: float | None) -> str:
        what = " the conductor" * (row["family"] == "line")  # its towers are candidates too
        return f"{_DOING[action]}{what} in {first_year + int(year or 0)}" if action else ""

    if year := strengthened.get(row["asset_id"]):
        return {
            "is_in_plan": True,
            "why": "with_its_line",
            "explanation": f"It is strengthened with its line in {year}.",
            "action": STRENGTHEN,
            "year": year - first_year,
            "price": None,
            "saving": None,
        }
    code, text = _WHY[reason := row["reason"]]
    best = work(row["best_action"], row["best_year"])
    if row["action"] == row["best_action"] == STRENGTHEN and row["year"] == row["best_year"]:
        best = "other work on the line"
    text = text.format(Work=work(row["action"], row["year"]).capitalize(), best=best)
    if reason == Reason.NOT_DUE and row["asset_class"] == LINE_TOWERS:
        text = "No strengthening pays within the plan's years."
    elif reason == Reason.NOT_DUE and row["later_year"] < params.years:
        text += f" Then {work(ACTIONS[int(row['later_action'])], row['later_year'])} does."
    elif row["is_best_too_dear"]:
        text += " Its best work costs more than any year's budget."
    return {"why": code, "explanation": text}


def once(texts: Sequence[str]) -> list[str]:
    """Health and storms both pass on a line's caveat. The one that names the line stays.

    >>> once(["It is synthetic.", "Line A: It is synthetic.", "It is old.", "It is old."])
    ['Line A: It is synthetic.', 'It is old.']
    """
    of_subjects = {text.partition(": ")[2] for text in texts}
    return [text for text in dict.fromkeys(texts) if text not in of_subjects]


def remarks(menu: Menu, plan: CapitalPlan, params: Params) -> Remarks:
    said, plan_years = Remarks(), menu.plan_years
    if plan.relative_gap > params.gap:
        said.warn(
            "capital_gap",
            "The search ended before it could rule out a better plan, which would save at most "
            f"{money(plan.gap, params.currency)} more: "
            f"{percent(plan.relative_gap, 2)} of the total.",
        )
    if params.years - plan_years < _SHORT_HORIZON_YEARS:
        said.warn(
            "short_horizon",
            f"The horizon ends {counted(params.years - plan_years, 'year')} after the plan. A unit "
            "has no value beyond it, so late work seems to pay less than it does.",
            fix="Raise {years}.",
        )
    if params.without_storms and (menu.candidates.family == "tower").any():
        said.warn(
            "storms_left_out",
            "Storm risk is left out: no line is strengthened, and work on a tower gets no credit "
            "for the collapses that it spares.",
        )
    chosen = menu.candidates.iloc[menu.options.candidate[plan.work]]
    if unaged := chosen.asset_id[~chosen.is_age_known & (chosen.life_from != "storms")].tolist():
        said.warn(
            "work_on_assumed_age",
            f"The plan has work on {counted(len(unaged), 'asset')} whose age is only assumed: "
            f"{listed(unaged, most=5)}.",
            fix="Give a {column:commissioned} date before spending on one.",
            level=Level.DECISIVE if 2 * len(unaged) > len(chosen) else Level.CAUTION,
            subjects=unaged[:100],
        )
    rate = f"Costs are discounted at {percent(params.discount_rate)} a year."
    if not params.discount_rate:
        rate = Diagnostic("undiscounted", "Costs are not discounted.", fix="Pass {discount_rate}.")
    said.assumptions.extend(
        [
            rate,
            "Work is done at the start of its year, and its budget is charged in full. Money that "
            "is left in one year does not pass to the next, and failures are paid from elsewhere.",
            f"From {menu.first_year + plan_years} on there is no budget, and work is done whenever "
            "that is cheapest. So what the plan saves is the gain from not waiting until then.",
            "Oldest first and worst score first keep the same constraints, and do only work that "
            "pays, each asset in the earliest year with room.",
            "All costs are expected values, with no interval. The gap is that of the choice among "
            "the options, and says nothing of how well lives and prices are known.",
        ]
    )
    return said
