"""The capital plan. Its budgets are a decision, so a report shows one only if one was made."""

from typing import cast

from gridward.app.core.results import stored_result
from gridward.app.export.numbers import money
from gridward.app.report.document import Figure, Picture, Section, Table, columns_of
from gridward.app.report.studies import Studies
from gridward.app.report.verdict import figures_of
from gridward.app.services.capital_plans import ADOPTED, adopted
from gridward.app.studies.capital import STUDY, charts
from gridward.engine.diagnostics import Diagnostic
from gridward.schema.results.capital import CapitalPlan

_METHOD = (
    "Each asset may be replaced, refurbished or painted, and each line strengthened, in one year "
    "of the plan. The plan is the choice within every year's budget with the lowest expected cost "
    "of work, failures and later replacements. Its figures are expected values, with no interval."
)
_STALE = Diagnostic(
    "plan_stale",
    "The data or the basis have changed since this plan was pinned. It is shown as it was made.",
)


def of_fleet(studies: Studies) -> Section | None:
    if not (run := adopted(studies.rows(ADOPTED))):
        return None
    is_pinned = bool(studies.rows("FROM results WHERE is_pinned AND result_id = ?", run.result_id))
    if is_pinned:
        plan = cast(CapitalPlan, stored_result(studies.workspace, run.result_id))
    else:
        plan = studies.run(STUDY, **run.choices)
    which = "the one that was pinned last" if is_pinned else "the newest that was made on the basis"
    called = f' "{plan.name}"' if plan.name else ""
    gap = money(plan.gap * plan.total_cost, plan.currency)
    return Section(
        finding="For all assets, year by year: " + figures_of(plan),
        leads=True,
        figures=_figures(plan),
        content=[
            f"The plan{called} starts on {plan.as_of}, and is {which}. No other section counts "
            "its work as done. It includes storm hardening, so do not add a budget plan to it.",
            Picture("Spend by year", lambda: charts.spend_by_year(plan), key="A mark is a budget."),
            Picture("Risk by year", lambda: charts.risk_by_year(plan)),
            _years(plan),
            _approaches(plan),
            _work(plan, studies.words),
        ],
        method=f"{_METHOD} No choice is cheaper by more than {gap}.",
        results=[plan],
        warnings=[_STALE] * (is_pinned and run.is_stale),
    )


def _figures(plan: CapitalPlan) -> list[Figure]:
    def amount(name: str, value: float | None, note: str, *, is_key: bool = False) -> Figure:
        return Figure(name, value, plan.currency, form="money", note=note, is_key=is_key)

    horizon = f"Over {plan.years} years"
    return [
        amount("Capital spend", plan.spend, f"Of {money(plan.budget, plan.currency)}", is_key=True),
        amount("Worth of the capital plan", plan.worth, f"{horizon}, after the spend"),
        amount("Gain over oldest first", plan.gain_over_oldest_first, horizon),
        amount("Gain over worst score first", plan.gain_over_worst_score_first, horizon),
    ]


def _years(plan: CapitalPlan) -> Table:
    column, unit = columns_of(plan.by_year), f"({plan.currency})"
    return Table(
        "Capital plan by year",
        [
            column("calendar_year", "Year", "year"),
            column("budget", f"Budget {unit}", "money"),
            column("spend", f"Spend {unit}", "money"),
            column("jobs"),
            column("loss_without", f"Loss with no work {unit}", "money"),
            column("loss_with", f"Loss with the plan {unit}", "money"),
            column("worth_of_more_money"),
        ],
        "The last column is what one more unit of that year's budget would save, net.",
    )


def _approaches(plan: CapitalPlan) -> Table:
    column, unit = columns_of(plan.approaches), f"({plan.currency})"
    names = {row.approach: row.approach.capitalize() for row in plan.approaches}
    return Table(
        "Ways to spend the capital",
        [
            column("approach", words=names),
            column("jobs"),
            column("spend", f"Spend {unit}", "money"),
            column("total_cost", f"Total {unit}", "money"),
            column("excess_cost", f"More than the plan {unit}", "money"),
        ],
    )


def _work(plan: CapitalPlan, words: dict[str, str]) -> Table:
    column, unit = columns_of(plan.work), f"({plan.currency})"
    return Table(
        "Capital work list",
        [
            column("calendar_year", "Year", "year"),
            column("asset_id"),
            column("asset_class", words=words),
            column("action"),
            column("price", f"Price {unit}", "money"),
            column("saving", f"Saving {unit}", "money"),
            *(
                column(name, is_detail=True)
                for name in (
                    "treatment",
                    "substation_id",
                    "line_id",
                    "age_years",
                    "score",
                    "is_presumed",
                )
            ),
        ],
        "By year, with the largest saving first. A saving is after the price.",
    )
