"""Listing, recalling and comparing the stored capital plans."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import cast

from gridward.app.core.folder import Folder
from gridward.app.core.results import stored_result
from gridward.app.export.numbers import money
from gridward.app.inputs.capital_plans import plan_called, plan_title, stored_plans
from gridward.app.services.standing import Run, runs_of
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.wording import counted
from gridward.schema.results.capital import (
    CapitalPlan,
    CapitalWork,
    PlanChange,
    PlanComparison,
    StoredPlan,
    StoredPlans,
    YearCompared,
)
from gridward.schema.sql import Row

ADOPTED = f"""FROM results WHERE study = '{CapitalPlan.study}' AND (is_pinned OR is_latest)
    AND NOT is_trial ORDER BY pinned_at DESC NULLS LAST, result_id DESC"""
"""The plans on the basis, in the order of their claim to be the workspace's own."""
_CHANGES = ("added", "dropped", "earlier", "later", "other work")
_SAME_MEASURE = {
    "scope": "assets",
    "as_of": "start",
    "plan_years": "number of years",  # after its last, a plan has no budget
    "years": "horizon",
    "discount_rate": "discount rate",
}
_DECISIONS = {
    *("name", "budget", "must", "must_not", "most_jobs", "actions", "gap"),
    *("keep_plan", "keep_years", "extra_budget", "plan_years", "as_of", "years", "discount_rate"),
}
"""Options in which plans may differ and still rest on the same model, or that are named apart."""


def adopted(rows: Iterable[Row]) -> Run | None:
    """The workspace's own plan, from the rows of `ADOPTED`. It is one for all assets."""
    return next((run for run in runs_of(rows) if not run.is_partial), None)


def capital_plan_list(workspace: Folder) -> StoredPlans:
    """The stored capital plans, the newest first."""
    plans = _stored(workspace)
    pinned = sum(plan.is_pinned for plan in plans)
    return StoredPlans(verdict=f"{counted(len(plans), 'plan')}, {pinned:,} pinned.", plans=plans)


def capital_plan_show(workspace: Folder, plan: str) -> CapitalPlan:
    """A stored plan as it was made, by its name or its result's number."""
    row = plan_called(_stored(workspace), plan)
    stale = Diagnostic(
        "plan_stale",
        "The data or the basis have changed since this plan was made. It is as it was.",
    )
    return _whole(workspace, row).with_warnings([stale] * row.is_stale)


def capital_plan_compare(workspace: Folder, first: str, second: str) -> PlanComparison:
    """What changes from one stored plan to another: the work, and each year's spend and risk."""
    stored = _stored(workspace)
    rows = [plan_called(stored, called) for called in (first, second)]
    one, other = (_whole(workspace, row) for row in rows)
    if one.currency != other.currency:
        raise InputError(
            f"One plan is in {one.currency} and the other in {other.currency}.",
            fix="Make one of them again with the other's {currency}.",
        )
    changes = sorted(_changes(one, other), key=lambda row: _CHANGES.index(row.change))
    in_common = len(one.work) - sum(row.first_work is not None for row in changes)
    unlike = list(_differences(one, other))
    difference = None if unlike else other.total_cost - one.total_cost
    apart = Diagnostic(
        "plans_unlike",
        f"The plans differ in their {', '.join(unlike)}, so their total costs do not say which is "
        "better.",
        fix="To price the first's work anew, give it to {command:capital-plan} as {keep_plan}.",
        level=Level.DECISIVE,
    )
    counts = Counter(row.change for row in changes)
    moves = "".join(f", {count:,} {change}" for change, count in counts.items())
    lead = f"spends {_more(other.spend - one.spend, one.currency)}"
    if difference is not None:
        lead += f", and costs {_more(difference, one.currency)} over {one.years} years"
    return PlanComparison(
        verdict=f"Against {plan_title(rows[0])}, {plan_title(rows[1])} {lead}. "
        f"Jobs: {in_common:,} the same{moves}.",
        warnings=[apart] * bool(unlike),
        cost_difference=difference,
        jobs_in_common=in_common,
        plans=rows,
        by_year=_years(one, other),
        changes=changes,
    )


def _stored(workspace: Folder) -> list[StoredPlan]:
    with workspace._store.reading() as connection:
        return stored_plans(connection)


def _whole(workspace: Folder, plan: StoredPlan) -> CapitalPlan:
    return cast(CapitalPlan, stored_result(workspace, plan.result_id))


def _more(amount: float, currency: str) -> str:
    if abs(amount) < 0.005:
        return "the same"
    return f"{money(abs(amount), currency)} {'more' if amount > 0 else 'less'}"


def _differences(one: CapitalPlan, other: CapitalPlan) -> Iterator[str]:
    """What keeps two total costs from measuring the same."""
    yield from (
        text for name, text in _SAME_MEASURE.items() if vars(one)[name] != vars(other)[name]
    )
    if (ours := one.provenance) and (theirs := other.provenance):
        names = (ours.parameters.keys() | theirs.parameters.keys()) - _DECISIONS
        if any(ours.parameters.get(name) != theirs.parameters.get(name) for name in names):
            yield "prices or other options"
        elif ours.inputs_fingerprint != theirs.inputs_fingerprint:
            yield "data"


def _changes(one: CapitalPlan, other: CapitalPlan) -> Iterator[PlanChange]:
    first, second = ({(w.asset_id, w.asset_class): w for w in plan.work} for plan in (one, other))
    for key in sorted(first.keys() | second.keys()):
        before, after = first.get(key), second.get(key)
        if change := _change(before, after):
            yield PlanChange(
                asset_id=key[0],
                asset_class=key[1],
                change=change,
                first_work=_work(before) if before else None,
                first_year=before.calendar_year if before else None,
                first_price=before.price if before else None,
                second_work=_work(after) if after else None,
                second_year=after.calendar_year if after else None,
                second_price=after.price if after else None,
            )


def _work(row: CapitalWork) -> str:
    return row.treatment or row.action


def _change(before: CapitalWork | None, after: CapitalWork | None) -> str | None:
    if not (before and after):
        return "added" if after else "dropped"
    if _work(before) != _work(after):
        return "other work"
    if before.calendar_year == after.calendar_year:
        return None
    return "earlier" if after.calendar_year < before.calendar_year else "later"


def _years(one: CapitalPlan, other: CapitalPlan) -> list[YearCompared]:
    first, second = ({row.calendar_year: row for row in plan.by_year} for plan in (one, other))
    return [
        YearCompared(
            calendar_year=year,
            first_spend=first[year].spend if year in first else None,
            second_spend=second[year].spend if year in second else None,
            first_loss=first[year].loss_with if year in first else None,
            second_loss=second[year].loss_with if year in second else None,
        )
        for year in sorted(first.keys() | second.keys())
    ]
