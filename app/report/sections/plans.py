"""The budget plan. A budget is a decision, so a report plans one only when it is given one."""

from collections import Counter
from typing import cast

from gridward.app.core.options.plan import PlanOptions
from gridward.app.core.results import stored_result
from gridward.app.export.numbers import money, significant
from gridward.app.report.document import Curves, Figure, Section, Series, Table, columns_of
from gridward.app.report.studies import Studies, deciding, physics, predates_settings
from gridward.app.report.wording import in_words
from gridward.app.studies.plan.work import plan
from gridward.engine.errors import InputError
from gridward.schema.results.plan import Plan, PlanWork
from gridward.schema.sql import Row

_METHOD = (
    "Each anchor, and each section's suspension towers, may get one treatment. The plan is the "
    "choice within the budget that was found to have the lowest cost of work plus expected loss. "
    "Its figures are expected values, with no interval."
)


def of_fleet(studies: Studies) -> Section:
    found, parameters = _plan(studies)
    is_partial, unit = "lines" in parameters, f"({found.currency})"
    column = columns_of(found.curve)
    spend = column("spend", f"Spend {unit}", "money")
    saved = column("risk_bought_down", f"Loss saved {unit}", "money")
    curve = Table("Loss saved against spend", [spend, saved], most_shown=0)
    column = columns_of(
        vars(row) | {"saved": found.loss_before - row.loss} for row in found.approaches
    )
    x = column("spend", f"Spend {unit}", "money")
    y = column("saved", f"Loss saved {unit}", "money")
    names = {row.approach: row.approach.capitalize() for row in found.approaches}
    approaches = Table(
        "Ways to spend the budget",
        [
            column("approach", "Approach", words=names),
            column("towers_treated", "Towers treated"),
            x,
            y,
            column("loss", f"Loss that remains {unit}", "money"),
            column("total_cost", f"Total {unit}", "money"),
        ],
    )
    return Section(
        title="Budget plan for some lines only" if is_partial else "",
        finding=f"For {found.scope} only: {found.verdict}" if is_partial else found.verdict,
        leads=not is_partial,
        figures=[
            Figure(
                "Planned spend",
                found.spend,
                found.currency,
                form="money",
                note=f"Of a budget of {money(found.budget, found.currency)}",
                is_key=not is_partial,
            ),
            *_losses(found, found.loss_before, found.loss_after),
        ],
        content=[
            _proposal(parameters),
            Curves(
                title="What a larger or smaller budget would save",
                x_axis=f"Spend {unit}",
                y_axis=f"Loss saved over {found.years} years {unit}",
                series=[
                    Series("Best plan found for the spend", curve, spend, saved, "steps"),
                    Series("This plan", approaches, x, y, "dots", most=1),
                ],
            ),
            approaches,
            _work(found, found.work),
            _lines(found),
            curve,
        ],
        method=_METHOD,
        results=[found],
    )


def of_line(studies: Studies) -> Section:
    name = studies.options["line"]
    if not studies.rows("SELECT 1 FROM towers WHERE line_id = ? LIMIT 1", name):
        raise InputError("It needs the line's towers. Load them with `gridward import towers`.")
    found, parameters = _plan(studies)
    line = next((row for row in found.lines if row.line_id == name), None)
    if line is None:
        reasons = [row.reason for row in found.skipped if row.line_id == name]
        raise InputError(" ".join(["The plan leaves this line out.", *reasons]))
    work = [row for row in found.work if name in (row.line_id, *row.shared_with)]
    whole = f"The plan of {money(found.budget, found.currency)} for {found.scope}"
    finding = f"{whole} has no work on this line."
    if work:
        finding = (
            f"{whole} spends {money(line.spend, found.currency)} on this line. Its failures would "
            f"go from {significant(line.failures_per_year_before)} to "
            f"{significant(line.failures_per_year_after)} a year."
        )
    return Section(
        finding=finding,
        figures=[
            Figure("Planned spend", line.spend, found.currency, form="money"),
            *_losses(found, line.loss_before, line.loss_after),
        ],
        content=[_proposal(parameters), _work(found, work)],
        method=f"{_METHOD} A shared tower is charged to one of its lines.",
        results=[found],
    )


def _plan(studies: Studies) -> tuple[Plan, Row]:
    """The latest that still holds under the report's own wind, and for all lines if one is."""
    station, line = studies.options.get("station"), studies.options.get("line")
    if (budget := studies.options.get("budget")) is not None:
        given = {"budget": budget, "station": station}
        return studies.run(plan, PlanOptions, **given), studies.parameters(PlanOptions, given)
    present = deciding("plan", studies.parameters(PlanOptions, {"station": station}))
    usable, refused = [], Counter[str]()
    for run in studies.runs(plan):
        if not run["holds"]:
            refused["out of date"] += 1
        elif physics(run["parameters"]) != physics(present):
            refused["made for another wind, station or model of the towers"] += 1
        elif predates_settings(run["parameters"], present):
            refused["made before the workspace had its present prices or horizon"] += 1
        elif line and line not in run["parameters"].get("lines", [line]):
            refused["for other lines"] += 1
        else:
            usable.append(run)
    if not usable:
        why = "; ".join(f"{count} {reason}" for reason, count in refused.items())
        lead = f"No stored plan applies: {why}." if why else "No budget has been planned."
        raise InputError(f"{lead} Give the report a budget, or run `gridward plan` first.")
    run = min(usable, key=lambda run: "lines" in run["parameters"])
    return cast(Plan, stored_result(studies.workspace, run["result_id"])), run["parameters"]


def _proposal(parameters: Row) -> str:
    choices = in_words({name: value for name, value in parameters.items() if name != "budget"})
    return "This is a proposal: no other section counts its work as done." + (
        choices and f" It was planned with these choices. {choices}."
    )


def _losses(found: Plan, before: float, after: float) -> list[Figure]:
    horizon = f"Over {found.years} years"
    return [
        Figure("Loss with no work", before, found.currency, form="money", note=horizon),
        Figure("Loss after the work", after, found.currency, form="money", note=horizon),
    ]


def _work(found: Plan, work: list[PlanWork]) -> Table:
    column = columns_of(work)
    return Table(
        "Work list",
        [
            column("rank", "Rank"),
            column("line_id", "Line"),
            column("section", "Section"),
            column("role", "Role"),
            column("towers", "Towers"),
            column("treatment", "Brought to"),
            column("price", f"Price ({found.currency})", "money"),
            column("benefit", f"Loss saved ({found.currency})", "money"),
            column("tower_ids", "Which towers", is_detail=True),
            column("shared_with", "Also carrying", is_detail=True),
        ],
        "Best return first. A row's saving counts once the work of lower rank is done.",
    )


def _lines(found: Plan) -> Table:
    column, unit = columns_of(found.lines), f"({found.currency})"
    return Table(
        "The plan by line",
        [
            column("line_id", "Line"),
            column("towers_treated", "Towers treated"),
            column("spend", f"Spend {unit}", "money"),
            column("loss_before", f"Loss before {unit}", "money"),
            column("loss_after", f"Loss after {unit}", "money"),
            column("failures_per_year_before", "Failures a year before"),
            column("failures_per_year_after", "Failures a year after"),
        ],
        "The most spend first.",
        most_shown=10,
    )
