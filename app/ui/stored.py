"""Finding a study's result in the store, so that opening a page computes nothing."""

import json
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from itertools import islice
from typing import Any, TypeVar, cast

import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from gridward.app.core.requests import Request, as_key
from gridward.app.core.results import no_such_result, stored_provenance, stored_result
from gridward.app.export.tables import tables
from gridward.app.services.standing import LATEST_RUNS, Run, runs_of
from gridward.app.ui import reading
from gridward.app.ui.workspace import current
from gridward.schema.results import result_types
from gridward.schema.results.base import Provenance, Report, Result
from gridward.schema.sql import Row
from gridward.schema.views.results import whole_structure

AnyReport = TypeVar("AnyReport", bound=Report)

# The tables that have a row for every tower or asset, highest first.
_RANKINGS = {
    "capital_plan": ("work", "candidates"),
    "fleet_risk": ("sections", "towers"),
    "fleet_storm": ("towers",),
    "fleet_hindcast": ("towers",),
    "worst_assets": ("assets",),
    "health": ("assets", "gas_trends"),
}
_QUOTED = (
    "capital_plan",
    "fleet_risk",
    "fleet_storm",
    "health",
    "plan",
    "rates",
    "worst_assets",
)  # other pages quote them
_ROWS_AS_OBJECTS, _ROWS_IN_BRIEF = 100, 5


def runs() -> list[Run]:
    """The latest of each set of choices, newest first."""
    return runs_of(reading.rows(LATEST_RUNS))


def result_id_for(request: Request) -> int | None:
    """The latest run of it by this version of the program."""
    query = """SELECT result_id FROM results
        WHERE is_latest AND study = ? AND choices = ? AND program_version = ?"""
    found = reading.column(query, request.study.name, as_key(request.choices), version("gridward"))
    return next(iter(found), None)


def result(result_id: int) -> Result:
    """Its rankings are cut to what a page shows. `rankings` has them whole."""
    return _result(reading.revision(), result_id)


def abridged(report: AnyReport) -> AnyReport:
    """A fresh result as `result` gives it, so that no visitor holds a large one of their own."""
    return cast(AnyReport, result(kept.result_id)) if (kept := _of_ranked(report)) else report


def whole(report: Report) -> Report | Callable[[], Report]:
    """For a download."""
    kept = _of_ranked(report)
    return partial(stored_result, current(), kept.result_id) if kept else report


def table(report: Report, name: str) -> pa.Table:
    """One of a report's tables, with all its rows."""
    kept = _of_ranked(report)
    if kept and isinstance(report, Result) and name in _RANKINGS[report.study]:
        return rankings(kept.result_id, report.study)[name]
    others: dict[str, Any] = {other: [] for other in report.row_types() if other != name}
    return tables(report.model_copy(update=others))[name]


def rankings(result_id: int, study: str) -> dict[str, pa.Table]:
    return _parsed(_identity(result_id), result_id, study)[1]


def brief(run: Run) -> Row:
    """The result as plain values, with only the first rows of its rankings. Do not change it."""
    return _brief(_identity(run.result_id), run.result_id)


def _of_ranked(report: Report) -> Provenance | None:
    return report.provenance if isinstance(report, Result) and report.study in _RANKINGS else None


def _identity(result_id: int) -> str:
    """A result's content never changes, so what is read of it outlasts edits, but not a restore."""
    return f"{current().path} {_run(result_id)['computed_at']}"


def _run(result_id: int) -> Row:
    runs = reading.table("SELECT result_id, study, computed_at FROM stored_results")
    for run in runs.filter(pc.field("result_id") == result_id).to_pylist():
        return dict(run)
    raise no_such_result(result_id, highest=max(runs["result_id"].to_pylist(), default=0))


@st.cache_resource(max_entries=20, show_spinner=False)  # results are frozen, so safe to share
def _result(revision: str, result_id: int) -> Result:
    study = _run(result_id)["study"]
    if study not in _RANKINGS:
        return stored_result(current(), result_id)
    first_part, _ = _parsed(_identity(result_id), result_id, study)
    return first_part.model_copy(update={"provenance": stored_provenance(current(), result_id)})


@st.cache_resource(max_entries=4, show_spinner=False)
def _parsed(identity: str, result_id: int, study: str) -> tuple[Result, dict[str, pa.Table]]:
    """As objects, 100,000 towers would take ten times the memory that they take as columns."""
    declared = result_types()[study]
    structure = json.dumps(whole_structure(declared))
    query = "SELECT unnest(from_json(content, ?)) FROM stored_results WHERE result_id = ?"
    row = reading.later(query, structure, result_id)()
    ranked = {
        name: pa.Table.from_struct_array(pc.list_flatten(row[name])) for name in _RANKINGS[study]
    }
    (figures,) = row.drop_columns(list(ranked)).to_pylist()
    figures["diagnostics"] = json.loads(figures["diagnostics"] or "[]")
    first = {name: rows.slice(0, _ROWS_AS_OBJECTS).to_pylist() for name, rows in ranked.items()}
    return declared.model_validate(figures | first), ranked


@st.cache_resource(max_entries=40, show_spinner=False)
def _brief(identity: str, result_id: int) -> Row:
    study = _run(result_id)["study"]
    declared = result_types()[study]
    ranked = _RANKINGS.get(study, ())
    names = [name for name in declared.model_fields if name not in ranked]
    if study not in _QUOTED:
        names = ["warnings", "diagnostics"]
    paths = [f"$.{name}" for name in names]
    paths += [f"$.{name}[{place}]" for name in ranked for place in range(_ROWS_IN_BRIEF)]
    query = "SELECT json_extract(content, ?) FROM stored_results WHERE result_id = ?"
    texts = reading.later(query, paths, result_id)().column(0)[0].as_py()
    values = (json.loads(text or "null") for text in texts)
    found = {name: next(values) for name in names}
    return found | {name: list(filter(None, islice(values, _ROWS_IN_BRIEF))) for name in ranked}
