"""The capital plans that the store holds, and finding one by its name or number."""

from gridward.app.core.validation import unknown
from gridward.engine.errors import InputError
from gridward.schema.results.capital import CapitalPlan, StoredPlan
from gridward.schema.sql import Connection, fetch_rows, fetch_value

_FIGURES = ("name", "as_of", "plan_years", "budget", "spend", "jobs", "total_cost", "currency")
_PLANS = f"""
    SELECT result_id, is_pinned, is_stale, is_trial, computed_at,
        json_extract_string(content, {[f"$.{name}" for name in _FIGURES]}) AS figures
    FROM results JOIN stored_results USING (result_id, study, computed_at)
    WHERE study = '{CapitalPlan.study}' ORDER BY result_id DESC"""


def stored_plans(connection: Connection) -> list[StoredPlan]:
    """The newest first."""
    rows = fetch_rows(connection, _PLANS)
    return [StoredPlan(**row | dict(zip(_FIGURES, row["figures"], strict=True))) for row in rows]


def plan_called(plans: list[StoredPlan], called: str | int) -> StoredPlan:
    """A name means its newest pinned run, or else its newest. No name is a number."""
    if not plans:
        raise InputError("No capital plan is stored.", fix="Make one with {command:capital-plan}.")
    text = str(called).strip()
    found = [plan for plan in plans if text and text in (plan.name, str(plan.result_id))]
    if not found:
        known = list(dict.fromkeys(plan.name or str(plan.result_id) for plan in plans))
        raise unknown("capital plan", text, known)
    return max(found, key=lambda plan: (plan.is_pinned, plan.result_id))


def plan_title(plan: StoredPlan) -> str:
    return f'"{plan.name}" (result {plan.result_id})' if plan.name else f"result {plan.result_id}"


def read_plan(connection: Connection, plan: StoredPlan) -> CapitalPlan:
    query = "SELECT content FROM stored_results WHERE result_id = ?"
    return CapitalPlan.model_validate_json(fetch_value(connection, query, [plan.result_id]))
