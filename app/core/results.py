"""What a study reads from the store, and the stored results with the loads that they rest on."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from gridward.app.core.folder import Folder
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.schema.results import result_types
from gridward.schema.results.base import Provenance, Result, Source
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows
from gridward.schema.store import utc_now
from gridward.schema.views.special_inputs import THIS_YEAR

_FILES_NAMED = 3


@dataclass
class Inputs:
    """The store as one study sees it, and a note of all that the study relied on."""

    connection: Connection
    basis: Mapping[str, Any] = field(default_factory=dict)
    workspace: Folder | None = None
    """For what is read later, outside the lock."""
    is_closed: bool = False
    used: set[tuple[str, str]] = field(default_factory=set)
    fingerprints: dict[tuple[str, str], str | None] = field(default_factory=dict)
    sources: list[Source] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    spellings: dict[str, str] = field(default_factory=dict)
    """Of a subject that may be typed otherwise, the store's own, by which its result is kept."""
    wind_sources: set[str] = field(default_factory=set)
    """Where the study's winds come from, in words."""
    last_warnings: list[Callable[[], Iterable[str]]] = field(default_factory=list)
    """Those that can only be told once the study has read everything."""
    read_once: dict[str, Any] = field(default_factory=dict)
    """What each of a study's lines would otherwise read again."""
    _open_views: set[str] = field(default_factory=set)
    _present: dict[tuple[str, str], Row] = field(default_factory=dict)
    _loads: list[Row] = field(default_factory=list)
    """These two are as they stood under the lock."""

    def use(self, view: str, subject: str = "") -> None:
        """Make the result stale when this changes. An empty subject stands for the whole view."""
        self.used.add((view, subject))
        if self.is_closed and (view, subject) not in self.fingerprints:
            if view not in self._open_views:
                raise RuntimeError(f"To use {view} after the lock, call `may_use` under it.")
            self._note([(view, subject)])

    def may_use(self, view: str) -> None:
        """For a view that is read whole, but whose subjects are known only after the lock."""
        self._open_views.add(view)

    def use_as(self, name: str, fingerprint: str | None) -> None:
        """For an input that no load gives, and whose fingerprint the view `results` knows."""
        self.fingerprints[name, ""] = fingerprint

    def today(self) -> datetime:
        """For a result that ages with the assets. It goes stale when the year ends."""
        now = utc_now()
        self.use_as(THIS_YEAR, str(now.year))
        return now

    def follow(self, names: Iterable[str]) -> dict[str, Any]:
        """The basis's values of options that the study does not take as its own."""
        values = {name: self.basis.get(name) for name in names}
        self.used |= {("basis", name) for name in values}
        return values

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
        self.is_closed = True
        self._present = present = {
            (row["view_name"], row["subject"]): row
            for row in fetch_rows(
                self.connection,
                """FROM input_fingerprints
                WHERE list_contains(?, subject) OR list_contains(?, view_name)""",
                [[subject for _, subject in self.used], list(self._open_views)],
            )
        }
        for name, value in self.basis.items():  # which the store may not have heard of yet
            present["basis", name] = {"fingerprint": json.dumps(value)}
        wanted = [key for key in present if key in self.used or key[0] in self._open_views]
        self._loads = fetch_rows(
            self.connection,
            """SELECT load_id, file, sha256, loaded_at, rows_rejected, (
                SELECT count(DISTINCT (file, row_number)) FROM quarantine
                WHERE quarantine.source = loads.source
            ) AS quarantined, source
            FROM loads WHERE list_contains(?, load_id) ORDER BY load_id""",
            [list(self._load_ids(wanted))],
        )
        self._note(sorted(self.used))

    def _note(self, keys: list[tuple[str, str]]) -> None:
        self.fingerprints |= {key: self._present.get(key, {}).get("fingerprint") for key in keys}
        new = self._load_ids(keys) - {source.load_id for source in self.sources}
        loads = [load for load in self._loads if load["load_id"] in new]
        self.sources += [Source(**load) for load in loads]
        self.sources.sort(key=lambda source: source.load_id)
        latest = {load["source"]: load for load in loads}.values()
        self.warnings += _rejection_warnings([load for load in latest if load["quarantined"]])

    def _load_ids(self, keys: Iterable[tuple[str, str]]) -> set[int]:
        return {each for key in keys for each in self._present.get(key, {}).get("load_ids", ())}


def _rejection_warnings(loads: list[Row]) -> list[str]:
    """One for each of the newest files and one for the rest, or daily logs would add one a day."""
    counts = [(load["file"], load["quarantined"]) for load in loads]
    if len(earlier := counts[:-_FILES_NAMED]) > 1:
        together = (f"{len(earlier):,} earlier files", sum(count for _, count in earlier))
        counts = [*counts[-_FILES_NAMED:], together]
    return [
        Diagnostic(
            "rows_rejected",
            f"Rows of {files} that were rejected, and that this study may lack: {count:,}.",
            fix="{command:rejected} lists them.",
        )
        for files, count in counts
    ]


@contextmanager
def reading_inputs(workspace: Folder, basis: Mapping[str, Any] | None = None) -> Iterator[Inputs]:
    """Holds the store's lock, so compute after the block."""
    with workspace._store.reading() as connection:
        inputs = Inputs(connection, basis or {}, workspace)
        yield inputs
        inputs.close()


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
    """Results are numbered in turn, so one with a lower number than the highest has gone."""
    if result_id not in range(1, highest):
        return InputError(f"The store has no result {result_id}.")
    return InputError(
        f"Result {result_id} was removed after a later run had superseded it, or set aside by a "
        "restore. Run the study again for the present figures. A pinned result is never removed."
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
    return provenance_of(row, [] if row["is_stale"] else [Source(**load) for load in loads])


def provenance_of(row: Row, sources: list[Source]) -> Provenance:
    values = {name: json.loads(row[name]) for name in ("parameters", "choices")}
    return Provenance(**row | values, sources=sources)
