"""Loading one source file, in one transaction with the note that it was read."""

import hashlib
from dataclasses import dataclass, field

from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from gridward.etl.loading.files import ParsedFile, parse_file
from gridward.etl.loading.loads import Outcome, store_file
from gridward.etl.reading.options import ReadOptions
from gridward.etl.refresh.history import described
from gridward.etl.refresh.seen import Seen, note_read, note_touched
from gridward.etl.refresh.sources import FoundFile, storable
from gridward.schema.copies import writing_quietly
from gridward.schema.results.loads import FileLoad
from gridward.schema.results.upkeep import Step
from gridward.schema.sql import Connection, fetch_value
from gridward.schema.store import Store

_FLAGS_AS_KEYS = "A source in gridward.toml takes flags as keys; see docs/operations.md."


@dataclass(frozen=True)
class Handled:
    step: Step | None = None
    """None if the file had nothing new."""
    warnings: list[str] = field(default_factory=list)


def load_file(store: Store, file: FoundFile, seen: Seen | None) -> Handled:
    """Whatever goes wrong with the file comes back as a step, so that the next one has its turn."""
    try:
        return _load(store, file, seen)
    except Exception as error:
        if file.has_changed:
            return _waiting(file)
        message = described(error)
        if isinstance(error, InputError) and not isinstance(error.__cause__, OSError):
            message += f" {_FLAGS_AS_KEYS}" * (" --" in message)
            with writing_quietly(store) as connection:  # other failures are tried in every run
                note_read(connection, file, failure=message, awaits="anything")
        return Handled(Step(step="file", subject=file.name, outcome="failed", message=message))


def _load(store: Store, file: FoundFile, seen: Seen | None) -> Handled:
    if file.has_changed:
        return _waiting(file)
    if storable(str(file.path)) != str(file.path):
        raise InputError("Its name is not valid UTF-8. Rename it.")
    is_same = seen is not None and _has_same_bytes(file, seen)
    if is_same and seen and not seen.deserves_retry:
        with writing_quietly(store) as connection:
            note_touched(connection, file)
        return Handled()

    parsed = parse_file(file.source.kind, file.path, ReadOptions(**file.source.read_options))
    if file.has_changed:
        return _waiting(file)
    with store.writing() as connection:
        outcome: Outcome | None
        if is_same:
            outcome = _retry_quarantined(connection, file, parsed)
        else:
            outcome = store_file(connection, parsed, **file.source.store_options)
        may_mend = outcome is None or (outcome.problems and KINDS[parsed.kind].table.references)
        note_read(connection, file, sha256=parsed.sha256, awaits="register" if may_mend else None)
    if outcome is None or outcome.summary.load_id is None:
        return Handled()
    return _loaded(file, outcome)


def _has_same_bytes(file: FoundFile, seen: Seen) -> bool:
    if seen.sha256 is None or seen.stamp.size_bytes != file.stamp.size_bytes:
        return False
    if seen.stamp == file.stamp:
        return True
    if file.source.kind == "grid":  # it may be several files, and is quick to read again
        return False
    with file.path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest() == seen.sha256


def _retry_quarantined(
    connection: Connection, file: FoundFile, parsed: ParsedFile
) -> Outcome | None:
    """Store only rows that were in quarantine; None if there are none that now pass.

    The whole file is merged, since a row's identity depends on its neighbours. But its other rows
    must not come back over what later files have corrected, nor after the user's undo.
    """
    same_bytes = [parsed.kind, parsed.sha256]
    latest = "SELECT arg_max(status, load_id) FROM loads WHERE kind = ? AND sha256 = ?"
    if fetch_value(connection, latest, same_bytes) != "loaded":
        return None
    connection.execute(
        """CREATE TEMP TABLE were_quarantined AS SELECT file, row_number FROM quarantine
        WHERE load_id IN (SELECT load_id FROM loads WHERE kind = ? AND sha256 = ?)""",
        same_bytes,
    )
    outcome = store_file(connection, parsed, **{**file.source.store_options, "replace": False})
    summary, table = outcome.summary, KINDS[parsed.kind].table.table_name()
    connection.execute(
        f"""DELETE FROM {table} WHERE load_id = $load AND NOT EXISTS (
            FROM were_quarantined AS old JOIN load_parts AS part USING (file)
            WHERE part.load_id = $load AND part.part_number = {table}.part_number
                AND old.row_number = {table}.row_number)""",
        {"load": summary.load_id},
    )
    count = f"SELECT count(*) FROM {table} WHERE load_id = ?"
    if not (kept := fetch_value(connection, count, [summary.load_id])):
        connection.rollback()
        connection.begin()
        return None
    summary = _with_loaded(connection, summary, min(kept, summary.loaded))
    return Outcome(summary=summary, problems=outcome.problems, warnings=outcome.warnings)


def _with_loaded(connection: Connection, summary: FileLoad, loaded: int) -> FileLoad:
    merged = summary.read - summary.rejected - loaded
    connection.execute(
        "UPDATE loads SET rows_loaded = ?, rows_merged = ? WHERE load_id = ?",
        [loaded, merged, summary.load_id],
    )
    return summary.model_copy(update={"loaded": loaded, "merged": merged})


def _loaded(file: FoundFile, outcome: Outcome) -> Handled:
    counts = outcome.summary
    message = (
        f"Loaded {counts.loaded:,} of {counts.read:,} rows; "
        f"{counts.merged:,} merged, {counts.rejected:,} rejected."
    )
    warnings = list(outcome.warnings)
    if counts.rejected:
        warnings.append(f"Rows in quarantine: {counts.rejected:,}. `gridward rejected` lists them.")
    return Handled(
        Step(
            step="file",
            subject=file.name,
            outcome="loaded",
            message=message,
            load_id=counts.load_id,
        ),
        [f"{file.name}: {warning}" for warning in warnings],
    )


def _waiting(file: FoundFile) -> Handled:
    message = "It is still being written, and is left for the next refresh."
    return Handled(Step(step="file", subject=file.name, outcome="waiting", message=message))
