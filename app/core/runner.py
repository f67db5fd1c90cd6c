"""Running any study: resolve its parameters, read, compute, and store the result."""

import hashlib
import json
from array import array
from collections.abc import Mapping
from dataclasses import replace
from importlib.metadata import version
from typing import Any

from pydantic import TypeAdapter

from gridward.app.core import basis
from gridward.app.core.cluster import connected
from gridward.app.core.folder import Folder
from gridward.app.core.remarks import asking_first
from gridward.app.core.requests import Request, as_key
from gridward.app.core.result_copies import keep_copy
from gridward.app.core.result_numbers import next_number
from gridward.app.core.results import Inputs, provenance_of, reading_inputs
from gridward.app.core.stored_basis import Basis, is_behind
from gridward.app.core.storm_names import STORM_OPTIONS, stored_id
from gridward.app.core.study import R, Run, Study
from gridward.etl.loading.store_events import record_event
from gridward.schema.connections import make_room
from gridward.schema.results.base import Provenance, Result
from gridward.schema.sql import (
    Connection,
    Row,
    fetch_column,
    fetch_rows,
    fetch_value,
    identifiers,
    insert_row,
    registered,
)
from gridward.schema.store import utc_now


def run_study(workspace: Folder, study: Study[Any, R], given: Mapping[str, Any]) -> R:
    request = Request.of(study, given, workspace._basis())
    if study.result.is_part_of_basis:
        workspace._require_editor()
    params, how, work = request.params, vars(request.params), study.work
    with connected(workspace, how.get("scheduler")) as cluster:
        run = Run(
            workspace=workspace,
            progress=params.progress,
            threads=how.get("threads"),
            cluster=cluster,
            watcher=how.get("watcher"),
        )
        with reading_inputs(workspace, request.basis) as inputs:
            for name in filter(how.get, STORM_OPTIONS):
                inputs.spellings[name] = stored_id(inputs.connection, how[name])
            params = params.model_copy(update=inputs.spellings)
            data = work.read(inputs, params)
        result = work.compute(data, params, run)
        del data  # storing is where memory peaks
    inputs.warnings += [warning for tell in inputs.last_warnings for warning in tell()]
    if spelt := {name: text for name, text in inputs.spellings.items() if name in request.choices}:
        request = replace(request, params=params.model_copy(update=spelt))
    result = asking_first(result.with_warnings(inputs.warnings))
    return result.model_copy(update={"provenance": _stored(result, request, inputs, run)})


def _stored(result: Result, request: Request, inputs: Inputs, run: Run) -> Provenance:
    """Store a result, unless it is stored already, and return its provenance.

    A run that was cancelled is stored too, but is not the latest while a whole one on the same
    data exists.
    """
    workspace = run.workspace
    fingerprints = json.dumps(list(inputs.fingerprints.items()))
    row: Row = {
        "study": result.study,
        "subject": str(getattr(result, result.identity[0])),
        "parameters": as_key(request.parameters),
        "seed": run.seed,
        "program_version": version("gridward"),
        "inputs_fingerprint": hashlib.sha256(fingerprints.encode()).hexdigest()[:32],
        "verdict": result.verdict,
    }
    # As text, the content of a million towers would take gigabytes more on its way to the store.
    content = TypeAdapter(type(result)).dump_json(result, exclude={"provenance"})
    if run.cancelled_after_seconds is not None:
        row["cancelled_after_seconds"] = round(run.cancelled_after_seconds, 3)
    choices = as_key(request.choices)
    with workspace._store.reading() as connection:
        is_unheard = is_behind(connection, request.basis)
        stored = {} if is_unheard else _identical(connection, row, content, choices)
    if not stored or workspace._basis() != request.basis:  # it may be edited during a run
        with workspace._changing(is_result=True) as connection:
            present = workspace._basis()
            if basis.record(connection, present):
                stored = _identical(connection, row, content, choices)
            if not stored:
                row["result_id"] = next_number(workspace._store, connection)
                stored = _inserted(connection, row, content, choices, inputs, present)
                if result.is_part_of_basis and not stored["is_trial"]:
                    details = {result.study: f"Result {stored['result_id']}. {result.verdict}"}
                    record_event(connection, action="basis", details=details)
        keep_copy(workspace._store, stored, content)
    return provenance_of(stored, inputs.sources)


def _identical(connection: Connection, row: Row, content: bytes, choices: str) -> Row:
    same = " AND ".join(f"{name} IS NOT DISTINCT FROM ${name}" for name in row)
    # There is none as a rule, which is far quicker to tell than from the view and the content.
    alike = fetch_column(connection, f"SELECT result_id FROM stored_results WHERE {same}", row)
    latest = "FROM results WHERE list_contains(?, result_id) AND is_latest AND choices = ?"
    for found in fetch_rows(connection, latest, [alike, choices]) if alike else ():
        query = "SELECT sha256(content) FROM stored_results WHERE result_id = ?"
        digest = fetch_value(connection, query, [found["result_id"]])
        if digest == hashlib.sha256(content).hexdigest():
            return found
    return {}


def _insert_result(connection: Connection, row: Row, content: bytes) -> None:
    """Through Arrow, which lends DuckDB the content where a parameter would be copied twice."""
    import pyarrow as pa

    make_room(connection, new_bytes=len(content))
    ends = pa.py_buffer(array("q", [0, len(content)]))
    text = pa.Array.from_buffers(pa.large_string(), 1, [None, ends, pa.py_buffer(content)])
    with registered(connection, "new_content", pa.Table.from_arrays([text], ["content"])):
        connection.execute(
            f"""INSERT INTO stored_results ({identifiers(row)}, content)
            SELECT {", ".join("?" * len(row))}, content FROM new_content""",
            list(row.values()),
        )


def _inserted(
    connection: Connection, row: Row, content: bytes, choices: str, inputs: Inputs, present: Basis
) -> Row:
    result_id = row["result_id"]
    _insert_result(connection, row | {"computed_at": utc_now()}, content)
    insert_row(connection, "result_uses", result_id=result_id, predates_retention=False)
    run = row | {"choices": choices}
    insert_row(connection, "result_choices", **basis.standing(connection, run, present, {}))
    # In one statement, as a fleet of many stations has thousands.
    connection.execute(
        """INSERT INTO result_inputs (result_id, view_name, subject, fingerprint)
        SELECT ?, unnest(?::VARCHAR[]), unnest(?::VARCHAR[]), unnest(?::VARCHAR[])""",
        [
            result_id,
            [view for view, _ in inputs.fingerprints],
            [subject for _, subject in inputs.fingerprints],
            list(inputs.fingerprints.values()),
        ],
    )
    return fetch_rows(connection, "FROM results WHERE result_id = ?", [result_id])[0]
