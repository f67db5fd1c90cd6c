"""A study's inputs, read in one go, and its result, stored with their checksum."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any, TypeVar

from gridward.app.core import basis
from gridward.app.core.folder import Folder
from gridward.app.core.requests import Request, as_key
from gridward.app.core.study import Run
from gridward.engine.errors import InputError
from gridward.schema.results import result_types
from gridward.schema.results.base import Provenance, Result, Source
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows, fetch_value, insert_row
from gridward.schema.store import utc_now

AnyResult = TypeVar("AnyResult", bound=Result)

_FILES_NAMED = 3


@dataclass
class Inputs:
    """The store as one study sees it, and a note of all that the study relied on."""

    connection: Connection
    used: set[tuple[str, str]] = field(default_factory=set)
    fingerprints: dict[tuple[str, str], str | None] = field(default_factory=dict)
    sources: list[Source] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def use(self, view: str, subject: str = "") -> None:
        """Make the result stale when this changes. An empty subject stands for the whole view."""
        self.used.add((view, subject))

    def rows(self, view: str, **subject: str) -> list[Row]:
        """The rows of a view, or of one subject in it, as in `rows("towers", line_id="L1")`."""
        self.use(view, *subject.values())
        where = " AND ".join([f"{column} = ?" for column in subject] or ["true"])
        query = f"FROM {view} WHERE {where} ORDER BY ALL"
        return fetch_rows(self.connection, query, list(subject.values()))

    def row(self, view: str, **subject: str) -> Row:
        """The one row of a subject, or an empty one."""
        return next(iter(self.rows(view, **subject)), {})

    def close(self) -> None:
        present = {
            (row["view_name"], row["subject"]): row
            for row in fetch_rows(
                self.connection,
                "FROM input_fingerprints WHERE list_contains(?, subject)",
                [[subject for _, subject in self.used]],
            )
        }
        found = {key: present.get(key, {}) for key in sorted(self.used)}
        self.fingerprints = {key: row.get("fingerprint") for key, row in found.items()}
        load_ids = [load_id for row in found.values() for load_id in row.get("load_ids", [])]
        loads = fetch_rows(
            self.connection,
            """SELECT load_id, file, sha256, loaded_at, rows_rejected, (
                SELECT count(DISTINCT (file, row_number)) FROM quarantine
                WHERE quarantine.source = loads.source
            ) AS quarantined, source
            FROM loads WHERE list_contains(?, load_id) ORDER BY load_id""",
            [load_ids],
        )
        self.sources = [Source(**load) for load in loads]
        latest = {load["source"]: load for load in loads}.values()
        self.warnings += _rejection_warnings([load for load in latest if load["quarantined"]])


def _rejection_warnings(loads: list[Row]) -> list[str]:
    """One for each of the newest files and one for the rest, or daily logs would add one a day."""
    counts = [(load["file"], load["quarantined"]) for load in loads]
    if len(earlier := counts[:-_FILES_NAMED]) > 1:
        together = (f"{len(earlier):,} earlier files", sum(count for _, count in earlier))
        counts = [*counts[-_FILES_NAMED:], together]
    return [
        f"Rows of {files} that were rejected, and that this study may lack: {count:,}. "
        "`gridward rejected` lists them."
        for files, count in counts
    ]


@contextmanager
def reading_inputs(workspace: Folder) -> Iterator[Inputs]:
    """Holds the store's lock, so compute after the block."""
    with workspace._store.reading() as connection:
        inputs = Inputs(connection)
        yield inputs
        inputs.close()


LEGACY: ContextVar[Any] = ContextVar("legacy")


def keep(
    workspace: Folder,
    result: AnyResult,
    *,
    inputs: Inputs,
    parameters: Any,
    seed: int | None = None,
    cancelled_after_seconds: float | None = None,
) -> AnyResult:
    """TRANSITIONAL. To be deleted."""
    run = Run(workspace=workspace, seed=seed, cancelled_after_seconds=cancelled_after_seconds)
    LEGACY.get().update(inputs=inputs, run=run)
    return result


def store_result(result: AnyResult, request: Request, inputs: Inputs, run: Run) -> AnyResult:
    """Store a result, unless it is stored already, and return it with its provenance.

    A run that was cancelled is stored too, but is not the latest while a whole one on the same
    data exists.
    """
    workspace, result = run.workspace, result.with_warnings(inputs.warnings)
    fingerprints = json.dumps(list(inputs.fingerprints.items()))
    row: Row = {
        "study": result.study,
        "subject": str(getattr(result, result.identity[0])),
        "parameters": as_key(request.parameters),
        "seed": run.seed,
        "program_version": version("gridward"),
        "inputs_fingerprint": hashlib.sha256(fingerprints.encode()).hexdigest()[:32],
        "verdict": result.verdict,
        "content": result.model_dump_json(exclude={"provenance"}),
    }
    if run.cancelled_after_seconds is not None:
        row["cancelled_after_seconds"] = round(run.cancelled_after_seconds, 3)
    choices = as_key(request.choices)
    with workspace._store.reading() as connection:
        is_behind = basis.is_behind(connection, workspace._basis())
        stored = {} if is_behind else _identical(connection, row, choices)
    if not stored:
        with workspace._changing(is_result=True) as connection:
            present = workspace._basis()  # which may have been edited during the run
            if basis.record(connection, present):
                stored = _identical(connection, row, choices)
            stored = stored or _inserted(connection, row, choices, inputs, present)
    return result.model_copy(update={"provenance": _as_provenance(stored, inputs.sources)})


def stored_result(workspace: Folder, result_id: int) -> Result:
    with workspace._store.reading() as connection:
        provenance = _provenance(connection, result_id)
        (row,) = fetch_rows(
            connection, "SELECT study, content FROM stored_results WHERE result_id = ?", [result_id]
        )
    declared = result_types()[row["study"]]
    found = declared.model_validate_json(row["content"])
    return found.model_copy(update={"provenance": provenance})


def stored_provenance(workspace: Folder, result_id: int) -> Provenance:
    with workspace._store.reading() as connection:
        return _provenance(connection, result_id)


def require_results(connection: Connection, result_ids: Iterable[int]) -> None:
    present = set(fetch_column(connection, "SELECT result_id FROM stored_results"))
    for result_id in result_ids:
        if result_id not in present:
            raise no_such_result(result_id, highest=max(present, default=0))


def no_such_result(result_id: int, *, highest: int) -> InputError:
    """Results are numbered without gaps, so a lower number than the highest was removed."""
    if result_id not in range(1, highest):
        return InputError(f"The store has no result {result_id}.")
    return InputError(
        f"Result {result_id} was removed after a later run had superseded it. Run the study again "
        "for the present figures. To keep a result for good, pin it."
    )


def _provenance(connection: Connection, result_id: int) -> Provenance:
    require_results(connection, [result_id])
    (row,) = fetch_rows(connection, "FROM results WHERE result_id = ?", [result_id])
    # Today's loads of the result's inputs, which are its own only while it is not stale.
    loads = fetch_rows(
        connection,
        """FROM loads WHERE load_id IN (
            SELECT unnest(load_ids) FROM result_inputs
            JOIN input_fingerprints USING (view_name, subject) WHERE result_id = ?
        ) ORDER BY load_id""",
        [result_id],
    )
    return _as_provenance(row, [] if row["is_stale"] else [Source(**load) for load in loads])


def _as_provenance(row: Row, sources: list[Source]) -> Provenance:
    values = {name: json.loads(row[name]) for name in ("parameters", "choices")}
    return Provenance(**row | values, sources=sources)


def _identical(connection: Connection, row: Row, choices: str) -> Row:
    same = " AND ".join(f"stored_results.{name} IS NOT DISTINCT FROM ${name}" for name in row)
    query = f"""SELECT results.* FROM results JOIN stored_results USING (result_id)
        WHERE is_latest AND choices = $choices AND {same}"""
    return next(iter(fetch_rows(connection, query, row | {"choices": choices})), {})


def _inserted(
    connection: Connection, row: Row, choices: str, inputs: Inputs, present: basis.Basis
) -> Row:
    result_id = fetch_value(
        connection, "SELECT coalesce(max(result_id), 0) + 1 FROM stored_results"
    )
    budget = basis.standing_budget(connection)
    insert_row(connection, "stored_results", result_id=result_id, computed_at=utc_now(), **row)
    insert_row(connection, "result_uses", result_id=result_id, predates_retention=False)
    standing = basis.standing(row | {"result_id": result_id, "choices": choices}, present, budget)
    insert_row(connection, "result_choices", **standing)
    for (view, subject), fingerprint in inputs.fingerprints.items():
        insert_row(
            connection,
            "result_inputs",
            result_id=result_id,
            view_name=view,
            subject=subject,
            fingerprint=fingerprint,
        )
    return fetch_rows(connection, "FROM results WHERE result_id = ?", [result_id])[0]
