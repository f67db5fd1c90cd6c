"""What is known of each source file, so that an unchanged one is not even opened."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from gridward.etl.refresh.bookkeeping import constant, data_fingerprint, insert_rows
from gridward.etl.refresh.sources import FoundFile, Stamp
from gridward.schema.sql import Connection, fetch_rows
from gridward.schema.store import utc_now

Awaited = Literal["register", "anything"]

_VIEWS: dict[Awaited, tuple[str, ...]] = {
    "register": ("assets", "lines", "towers", "substations"),
    "anything": (),
}


@dataclass(frozen=True, kw_only=True)
class Seen:
    stamp: Stamp
    sha256: str | None
    failure: str | None
    deserves_retry: bool
    """Rows of it, or all of it, were refused, and the data that they depend on have changed."""


def seen_files(connection: Connection) -> dict[tuple[str, str, str], Seen]:
    """By `FoundFile.key`."""
    present = {name: data_fingerprint(connection, views) for name, views in _VIEWS.items()}
    return {
        (row["kind"], row["path"], row["options"]): Seen(
            stamp=Stamp(*(row[name] for name in Stamp._fields)),
            sha256=row["sha256"],
            failure=row["failure"],
            deserves_retry=row["awaited_fingerprint"] != present.get(row["awaits"]),
        )
        for row in fetch_rows(connection, "FROM source_files")
    }


def is_due(file: FoundFile, seen: Seen | None) -> bool:
    return seen is None or seen.stamp != file.stamp or seen.deserves_retry


def note_read(
    connection: Connection,
    file: FoundFile,
    *,
    sha256: str | None = None,
    failure: str | None = None,
    awaits: Awaited | None = None,
) -> None:
    connection.execute(f"DELETE FROM source_files WHERE (kind, path, options) = {_key(file)}")
    row = dict(zip(("kind", "path", "options"), file.key, strict=True)) | file.stamp._asdict()
    outcome = {
        "sha256": sha256,
        "read_at": utc_now(),
        "failure": failure,
        "awaits": awaits,
        "awaited_fingerprint": awaits and data_fingerprint(connection, _VIEWS[awaits]),
    }
    insert_rows(connection, "source_files", [row | outcome])


def note_touched(connection: Connection, file: FoundFile) -> None:
    stamp = ", ".join(f"{name} = {value}" for name, value in file.stamp._asdict().items())
    connection.execute(
        f"UPDATE source_files SET {stamp} WHERE (kind, path, options) = {_key(file)}"
    )


def forget_other_options(connection: Connection, files: Sequence[FoundFile]) -> None:
    """So that going back to earlier options reads a file again.

    A file that is absent is not forgotten: it may be on a drive that will be back tomorrow.
    """
    if files:
        connection.execute(f"""
            WITH found(kind, path, options) AS (VALUES {", ".join(map(_key, files))})
            DELETE FROM source_files WHERE (kind, path) IN (SELECT (kind, path) FROM found)
                AND (kind, path, options) NOT IN (SELECT (kind, path, options) FROM found)""")


def _key(file: FoundFile) -> str:
    return f"({', '.join(map(constant, file.key))})"
