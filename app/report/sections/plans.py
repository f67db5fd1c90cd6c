"""The budget plan. A budget is a decision, so a report plans one only when it is given one."""

from gridward.app.core.remarks import typed
from gridward.app.export.names import described
from gridward.app.export.numbers import money, significant
from gridward.app.report.document import Figure, Picture, Section, Table, columns_of
from gridward.app.report.sections import unknowns
from gridward.app.report.sections.line import NO_TOWERS
from gridward.app.report.studies import Studies
from gridward.app.report.verdict import figures_of
from gridward.app.services.standing import standing
from gridward.app.studies.plan import STUDY as PLAN
from gridward.app.studies.plan.charts import bought_down
from gridward.engine.diagnostics import joined
from gridward.engine.errors import InputError
from gridward.schema.results.plan import Plan, PlanWork
from gridward.schema.sql import Row

_METHOD = (
    "Each anchor, and each section's suspension towers, may get one treatment. The plan is the "
    "choice within the budget that was found to have the lowest cost of work plus expected loss."
)
_OPEN = "What leaves the plan open"


def of_fleet(studies: Studies) -> Section:
    found, choices = _plan(studies)
    is_partial, unit = "lines" in choices, f"({found.currency})"
    column = columns_of(found.curve)
    spend = column("spend", f"Spend {unit}", "money")
    saved = column("risk_bought_down", f"Loss saved {unit}", "money")
    curve = Table("Loss saved against spend", [spend, saved], most_shown=0)
    column = columns_of(
        vars(row) | {"saved": found.loss_before - row.loss} for row in found.approaches
    )
    names = {row.approach: row.approach.capitalize() for row in found.approaches}
    approaches = Table(
        "Ways to spend the budget",
        [
            column("approach", words=names),
            column("towers_treated"),
            column("spend", f"Spend {unit}", "money"),
            column("saved", f"Loss saved {unit}", "money"),
            column("loss", f"Loss that remains {unit}", "money"),
            column("total_cost", f"Total {unit}", "money"),
        ],
    )
    picture = Picture(
        "What a larger or smaller budget would save",
        lambda: bought_down(found),
        key="The line is the best plan found for each spend. Above the dashes, work pays.",
    )
    return Section(
        title="Budget plan for some lines only" if is_partial else "",
        finding=f"For {found.scope} only: {found.verdict}" if is_partial else figures_of(found),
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
            *_worth(found),
        ],
        content=[
            _proposal(studies, choices),
            *[picture] * bool(found.most_useful_budget),
            *unknowns.table(found.unknowns, f"Loss saved {unit}", "money", _OPEN),
            approaches,
            _work(found, found.work),
            _for_a_crew(found, found.work),
            _lines(found),
            curve,
        ],
        method=_method(found),
        results=[found],
    )


def of_line(studies: Studies) -> Section:
    name = studies.options["line"]
    if not studies.rows("SELECT 1 FROM towers WHERE line_id = ? LIMIT 1", name):
        raise InputError(NO_TOWERS)
    found, choices = _plan(studies)
    line = next((row for row in found.lines if row.line_id == name), None)
    if line is None:
        reasons = [row.reason for row in found.skipped if row.line_id == name]
        raise InputError(
            joined(["The plan leaves this line out.", *typed(reasons, found.diagnostics)])
        )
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
        content=[_proposal(studies, choices), _work(found, work), _for_a_crew(found, work)],
        method=f"{_method(found)} A shared tower is charged to one of its lines.",
        results=[found],
    )


def _plan(studies: Studies) -> tuple[Plan, Row]:
    """With its choices. For the report's budget, or the basis's, or else the first planned."""
    given = {name: studies.options.get(name) for name in ("budget", "station")}
    if "budget" not in studies.basis:
        run = standing(studies.runs, "plan", line=studies.options.get("line"))
        if given["budget"] is not None:  # which must not become the first that was planned
            given["as_trial"] = run is None or run.is_partial
        elif run:
            given = run.choices | {"station": given["station"]}
        else:
            raise InputError(
                "No budget has been planned on the basis. Put one in the basis, or give the "
                "report one."
            )
    found = studies.run(PLAN, **given)
    return found, found.provenance.choices if found.provenance else {}


def _proposal(studies: Studies, choices: Row) -> str:
    said = ["This is a proposal: no other section counts its work as done."]
    if others := described({k: v for k, v in choices.items() if k not in ("budget", "as_trial")}):
        said.append(f"It was planned with these choices. {others}.")
    if "budget" not in {**studies.basis, **studies.options}:
        said.append("The basis names no budget, so this is the first that was planned.")
    return " ".join(said)


def _method(found: Plan) -> str:
    if found.unknowns:
        return f"{_METHOD} {unknowns.scope(found.unknowns)}"
    return f"{_METHOD} Its figures are expected values, with no interval."


def _worth(found: Plan) -> list[Figure]:
    if found.worth_low is None or found.worth_high is None:
        return []
    ends, sure = (found.worth_low, found.worth_high), found.spend_paying_throughout
    net, whole = "The loss saved, less the spend", "Across its whole interval"
    return [
        Figure(
            "Worth of the plan", found.worth, found.currency, ends, found.confidence, "money", net
        ),
        Figure("Work that pays throughout", sure, found.currency, form="money", note=whole),
    ]


def _losses(found: Plan, before: float, after: float) -> list[Figure]:
    horizon = f"Over {found.years} years"
    return [
        Figure("Loss with no work", before, found.currency, form="money", note=horizon),
        Figure("Loss after the work", after, found.currency, form="money", note=horizon),
    ]


def _work(found: Plan, work: list[PlanWork]) -> Table:
    column = columns_of(work)
    interval = [
        column("pays_throughout"),
        column("benefit_low", f"Loss saved, from ({found.currency})", "money"),
        column("benefit_high", f"Loss saved, to ({found.currency})", "money", is_detail=True),
    ]
    stops = [column("anti_cascade_tower_ids", is_detail=True)]
    return Table(
        "Work list",
        [
            *map(column, ("rank", "line_id", "section", "role", "towers")),
            column("treatment"),
            column("price", f"Price ({found.currency})", "money"),
            column("benefit", f"Loss saved ({found.currency})", "money"),
            *interval * (found.worth_low is not None),
            column("tower_ids", "Which towers", is_detail=True),
            *stops * any(row.anti_cascade_tower_ids for row in work),
            column("shared_with", "Also carrying", is_detail=True),
        ],
        "Best return first. A row's saving counts once the work of lower rank is done.",
    )


def _for_a_crew(found: Plan, work: list[PlanWork]) -> Table:
    ranks = {row.rank for row in work}
    column = columns_of([row for row in found.towers if row.rank in ranks])
    return Table(
        "Work list, tower by tower",
        [
            *map(column, ("line_id", "tower_id")),
            column("from_tower_id", "From anchor"),
            column("to_tower_id", "To anchor"),
            *map(column, ("condition", "treatment")),
            column("price_share", f"Price ({found.currency})", "money"),
            column("is_presumed", "Only presumed"),
            *(column(each, is_detail=True) for each in ("rank", "role", "design_wind_ms")),
            column("other_lines", "Also carrying", is_detail=True),
            column("latitude", "Latitude (°)", is_detail=True),
            column("longitude", "Longitude (°)", is_detail=True),
        ],
        "The same work, for a crew. A presumed tower is not on record, and may stand elsewhere.",
        most_shown=10,
        naming=2,
    )


def _lines(found: Plan) -> Table:
    column, unit = columns_of(found.lines), f"({found.currency})"
    return Table(
        "The plan by line",
        [
            *map(column, ("line_id", "towers_treated")),
            column("spend", f"Spend {unit}", "money"),
            column("loss_before", f"Loss before {unit}", "money"),
            column("loss_after", f"Loss after {unit}", "money"),
            column("failures_per_year_before", "Failures a year before"),
            column("failures_per_year_after", "Failures a year after"),
        ],
        "The most spend first.",
        most_shown=10,
    )
