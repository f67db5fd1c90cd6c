"""Finding a study's result in the store, so that opening a page computes nothing."""

import json
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any, TypeVar, cast

import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from gridward.app.core.requests import Request, as_key
from gridward.app.core.result_copies import RANKINGS, text_of
from gridward.app.core.result_text import ResultText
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

_QUOTED = ("plan", "rates")  # other pages quote them, as they do the rankings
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
    """Its rankings are cut to what a page shows. `ranking` has them whole."""
    return _result(reading.revision(), result_id)


def abridged(report: AnyReport) -> AnyReport:
    """A fresh result as `result` gives it, so that no visitor holds a large one of their own."""
    return cast(AnyReport, result(kept.result_id)) if (kept := _of_ranked(report)) else report


def whole(report: Report) -> Report | Callable[[], Report]:
    """For a download."""
    kept = _of_ranked(report)
    return partial(stored_result, current(), kept.result_id) if kept else report


def table(report: Report, name: str, *columns: str, rows: int | None = None) -> pa.Table:
    """One of a report's tables. Of a large one, ask for only the columns or first rows needed."""
    kept = _of_ranked(report)
    if kept and isinstance(report, Result) and name in RANKINGS[report.study]:
        return ranking(kept.result_id, name, *columns, rows=rows)
    others: dict[str, Any] = {other: [] for other in report.row_types() if other != name}
    found = tables(report.model_copy(update=others))[name]
    return found.select(columns or found.column_names).slice(0, rows)


def table_later(result: Result, name: str) -> Callable[[], pa.Table]:
    """For a download of a ranking, which is read only when asked for."""
    if not (kept := _of_ranked(result)):
        return partial(table, result, name)
    text = partial(text_of, current()._store, _run(kept.result_id))
    return lambda: text().table(name, _types(result.study, name))


def ranking(result_id: int, name: str, *columns: str, rows: int | None = None) -> pa.Table:
    return _ranking(_identity(result_id), result_id, name, columns, rows)


def ranked_rows(run: Run, name: str, **key: str) -> list[Row]:
    """The rows of a ranking that have these values."""
    return _ranked_rows(_identity(run.result_id), run.result_id, name, key)


def brief(run: Run) -> Row:
    """The result as plain values, with only the first rows of its rankings. Do not change it."""
    return _brief(_identity(run.result_id), run.result_id)


def _of_ranked(report: Report) -> Provenance | None:
    return report.provenance if isinstance(report, Result) and report.study in RANKINGS else None


def _identity(result_id: int) -> str:
    """A result's content never changes, so what is read of it outlasts edits, but not its store."""
    return f"{current().path} {_run(result_id)['computed_at']}"


def _run(result_id: int) -> Row:
    runs = reading.table("SELECT result_id, study, computed_at FROM stored_results")
    for run in runs.filter(pc.field("result_id") == result_id).to_pylist():
        return dict(run)
    raise no_such_result(result_id, highest=max(runs["result_id"].to_pylist(), default=0))


@st.cache_resource(max_entries=20, show_spinner=False)  # results are frozen, so safe to share
def _result(revision: str, result_id: int) -> Result:
    study = _run(result_id)["study"]
    if study not in RANKINGS:
        return stored_result(current(), result_id)
    text = _text(_identity(result_id), result_id).abridged(_ROWS_AS_OBJECTS)
    first_part = result_types()[study].model_validate_json(text)
    return first_part.model_copy(update={"provenance": stored_provenance(current(), result_id)})


@st.cache_resource(max_entries=6, show_spinner=False)
def _text(identity: str, result_id: int) -> ResultText:
    return text_of(current()._store, _run(result_id))


def _types(study: str, name: str) -> dict[str, Any]:
    return dict(whole_structure(result_types()[study])[name][0])


@st.cache_resource(max_entries=12, show_spinner=False)
def _ranking(
    identity: str, result_id: int, name: str, columns: tuple[str, ...], rows: int | None
) -> pa.Table:
    """As objects, 100,000 towers would take ten times the memory that they take as columns."""
    types = _types(_run(result_id)["study"], name)
    wanted = {column: types[column] for column in columns or types}
    return _text(identity, result_id).table(name, wanted, rows)


@st.cache_resource(max_entries=200, show_spinner=False)
def _ranked_rows(identity: str, result_id: int, name: str, key: dict[str, str]) -> list[Row]:
    declared = result_types()[_run(result_id)["study"]].row_types()[name]
    texts = _text(identity, result_id).rows_with(name, *next(iter(key.items())))
    rows = (declared.model_validate_json(text).model_dump() for text in texts)
    return [row for row in rows if key.items() <= row.items()]


@st.cache_resource(max_entries=40, show_spinner=False)
def _brief(identity: str, result_id: int) -> Row:
    study = _run(result_id)["study"]
    names = list(result_types()[study].model_fields)
    if study in RANKINGS:
        found = json.loads(_text(identity, result_id).abridged(_ROWS_IN_BRIEF))
        return dict.fromkeys(names) | {name: [] for name in RANKINGS[study]} | dict(found)
    names = names if study in _QUOTED else ["warnings", "diagnostics"]
    query = "SELECT json_extract(content, ?) FROM stored_results WHERE result_id = ?"
    texts = reading.later(query, [f"$.{name}" for name in names], result_id)().column(0)[0].as_py()
    return {name: json.loads(text or "null") for name, text in zip(names, texts, strict=True)}
