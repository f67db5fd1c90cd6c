"""The stored capital plans on a page: their list, one of them, or two compared."""

from typing import cast

from gridward.app.export.names import title
from gridward.app.services.capital_plans import ADOPTED, adopted
from gridward.app.services.standing import Run
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.parts.findings import show_run
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.study import presented
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import show_hint
from gridward.app.ui.workspace import current
from gridward.schema.results.capital import CapitalPlan, PlanComparison

STORED = "Stored plans"
_AMOUNTS = ("spend", "loss", "price")


def pinned_numbers() -> list[str]:
    query = "SELECT result_id::TEXT FROM results WHERE study = ? AND is_pinned ORDER BY result_id"
    return reading.column(query, CapitalPlan.study)


def adopted_run() -> Run | None:
    return adopted(reading.rows(ADOPTED))


def show_adopted(asset_id: str | None = None, *, verdict: str | None = None) -> bool:
    """The workspace's own plan in brief, or what it says of one asset. False if there is none."""
    if not (run := adopted_run()):
        return False
    said = verdict
    if asset_id:
        rows = stored.ranked_rows(run, "candidates", asset_id=asset_id)
        said = " ".join(row["explanation"] for row in rows) or "The plan does not know of it."
    show_run(run, said)
    if run.is_stale and str(run.result_id) in pinned_numbers():  # its choices lead to a later run
        chosen = {"view": STORED, "first": _label(run.result_id, run.choices.get("name", ""))}
        navigation.link("capital_plan", "As it was pinned", chosen)
    return True


def choose_or_compare() -> CapitalPlan | None:
    """The plan that is to be shown, unless two are compared."""
    found = current().capital_plan_list()
    if not found.plans:
        show_hint("No capital plan is stored yet.")
        return None
    show_rows(found, "plans")
    names = {str(plan.result_id): _label(plan.result_id, plan.name) for plan in found.plans}
    look = {"format_func": names.get, "bind": "query-params"}
    left, right, *_ = grid(2)
    first = left.selectbox("Plan", names, key="first", **look)
    second = right.selectbox("Compare with", names, None, key="second", placeholder="None", **look)
    if not second:
        return cast(CapitalPlan, stored.result(int(first)))
    _show(current().capital_plan_compare(first, second))
    return None


def _label(result_id: int, name: str) -> str:
    return f"{result_id} {name}".strip()


def _show(compared: PlanComparison) -> None:
    names = (f"{which}_{amount}" for which in ("first", "second") for amount in _AMOUNTS)
    titles = {name: f"{title(name)} ({compared.plans[0].currency})" for name in names}
    with presented(compared, "capital-plans-compared"):
        show_section(compared, "by_year", "Year by year", titles=titles | {"calendar_year": "Year"})
        show_section(compared, "changes", "Work that differs", titles=titles, linked=True)
