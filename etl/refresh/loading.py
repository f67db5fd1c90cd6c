"""Loading one source file, in one transaction with the note that it was read."""

import hashlib
from dataclasses import dataclass, field

from gridward.engine.errors import InputError
from gridward.etl.geography.map_parts import files_of_map
from gridward.etl.kinds import KINDS
from gridward.etl.loading.code_pages import last_code_page
from gridward.etl.loading.files import ParsedFile, checksum_of, parse_file
from gridward.etl.loading.loads import Outcome, store_file
from gridward.etl.loading.quarantine import quarantine_warning
from gridward.etl.loading.sources import SupersededError, is_undone_and_renamed
from gridward.etl.places import Origin
from gridward.etl.reading.options import ReadOptions
from gridward.etl.refresh.history import described
from gridward.etl.refresh.seen import Awaited, Seen, note_read, note_touched
from gridward.etl.refresh.sources import FoundFile, storable
from gridward.etl.sites import sites_for
from gridward.schema.copies import writing_quietly
from gridward.schema.results.upkeep import Step
from gridward.schema.sql import Connection, fetch_value
from gridward.schema.store import Store

_FLAGS_AS_KEYS = "A source in gridward.toml takes flags as keys; see docs/running.md."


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

    origin = _origin(store, file)
    kind, options = file.source.kind, ReadOptions(**file.source.read_options)
    sites, code_page = sites_for(kind, store), last_code_page(store, kind, [file.path])
    parsed = parse_file(kind, file.path, options, sites=sites, last_code_page=code_page)
    if file.has_changed:
        return _waiting(file)
    try:
        with store.writing() as connection:
            outcome = None
            if is_same:
                is_undone = _was_undone(connection, parsed)
            else:
                is_undone = seen is None and is_undone_and_renamed(connection, parsed, origin)
            if not is_undone:
                outcome = store_file(connection, parsed, origin=origin, **file.source.store_options)
                parsed.keep_arrays(store.arrays_folder)
            has_references = KINDS[parsed.kind].table.references
            may_mend = outcome is None or (outcome.problems and has_references)
            awaits: Awaited | None = "register" if may_mend else None
            note_read(connection, file, sha256=parsed.sha256, awaits=awaits)
    except SupersededError as later:
        return _passed_over(store, file, parsed, later=str(later))
    if outcome is None or outcome.summary.load_id is None:
        return Handled()
    return _loaded(file, outcome)


def _origin(store: Store, file: FoundFile) -> Origin:
    """Only files that replace are versions of one another, merely by their entry's name."""
    is_one_source = file.source.store_options.get("replace")
    name = file.source.name if is_one_source else None
    return Origin(folder=store.folder, name=name, entry=file.source.entry)


def _passed_over(store: Store, file: FoundFile, parsed: ParsedFile, *, later: str) -> Handled:
    with writing_quietly(store) as connection:
        note_read(connection, file, sha256=parsed.sha256)
    warning = (
        f"{file.name} was not loaded: {later} is a later version of it, going by their names. "
        "If it is not, name the files with the year first."
    )
    return Handled(warnings=[warning])


def _has_same_bytes(file: FoundFile, seen: Seen) -> bool:
    if seen.sha256 is None or seen.stamp.size_bytes != file.stamp.size_bytes:
        return False
    if seen.stamp == file.stamp:
        return True
    if file.source.kind == "grid":  # it may be several files, and is quick to read again
        return False
    if files_of_map(file.path) != [file.path]:
        return checksum_of(file.source.kind, [file.path]) == seen.sha256
    with file.path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest() == seen.sha256


def _was_undone(connection: Connection, parsed: ParsedFile) -> bool:
    """Rows in quarantine get another try, but not after the user has taken their file back."""
    latest = "SELECT arg_max(status, load_id) FROM loads WHERE kind = ? AND sha256 = ?"
    return fetch_value(connection, latest, [parsed.kind, parsed.sha256]) not in (None, "loaded")


def _loaded(file: FoundFile, outcome: Outcome) -> Handled:
    counts = outcome.summary
    message = (
        f"Loaded {counts.loaded:,} of {counts.read:,} rows; "
        f"{counts.merged:,} merged, {counts.rejected:,} rejected."
    )
    warnings = list(outcome.warnings)
    if counts.rejected:
        warnings.append(quarantine_warning(counts.rejected))
    return Handled(
        Step(
            step="file",
            subject=file.name,
            outcome="loaded",
            message=message,
            load_id=counts.load_id,
        ),
        [f"{file.name}: " + warning for warning in warnings],
    )


def _waiting(file: FoundFile) -> Handled:
    message = "It is still being written, and is left for the next refresh."
    return Handled(Step(step="file", subject=file.name, outcome="waiting", message=message))
