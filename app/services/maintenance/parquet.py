"""Publishing views as Parquet files, for tools that cannot open DuckDB."""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import duckdb

from gridward.app.core.validation import did_you_mean
from gridward.engine.errors import InputError
from gridward.etl.refresh.history import described
from gridward.schema import copies
from gridward.schema.atomic import replace_text, replacing
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Step
from gridward.schema.sql import fetch_column, identifier, literal
from gridward.schema.store import Store

_NAMES = """SELECT table_name FROM information_schema.tables
    WHERE table_catalog = current_database() ORDER BY 1"""


def publish_views(
    store: Store, chosen: Mapping[str, Any], *, source_files: Collection[Path]
) -> Iterator[Step]:
    """A step for each file that failed. The caller holds the store, so that all show one moment."""
    folder = store.folder / Path(chosen.get("folder", "parquet")).expanduser()
    note, written = store.private_folder / "published-views.json", {}
    with suppress(OSError, ValueError):
        written = json.loads(note.read_text("utf-8"))
    # The analysts' copy is not renewed for mere bookkeeping, as the store's revision is.
    is_published = copies.is_published(store)
    state = _stamp(copies.analytics_path(store)) if is_published else store.revision()
    before = dict(written)
    for view in dict.fromkeys(chosen["views"]):
        target = folder / f"{view}.parquet"
        try:
            if written.get(str(target)) != [state, _stamp(target)]:
                _write(store, view, target, source_files)
                written[str(target)] = [state, _stamp(target)]
        except (OSError, InputError, StoreError) as error:
            message = described(error)
            yield Step(step="parquet", subject=target.name, outcome="failed", message=message)
    if written != before:
        replace_text(note, json.dumps(written))


def _write(store: Store, view: str, target: Path, source_files: Collection[Path]) -> None:
    with store.reading() as connection:
        if view not in (names := fetch_column(connection, _NAMES)):
            raise InputError(f'[parquet] views: there is no "{view}".{did_you_mean(view, names)}')
        if target.resolve() in source_files:
            raise InputError(f"A source reads {target}. Give [parquet] a folder of its own.")
        try:
            target.parent.mkdir(exist_ok=True)  # not its parents, which may be a drive that is away
            with replacing(target) as partial:
                connection.execute(
                    f"COPY (FROM {identifier(view)}) TO {literal(partial)} (FORMAT parquet)"
                )
        except (OSError, duckdb.Error) as error:
            cause = getattr(error, "strerror", None) or described(error).rstrip(".")
            raise InputError(f"Cannot write {target}: {cause}.") from error


def _stamp(path: Path) -> str | None:
    if not path.is_file():
        return None
    status = path.stat()
    return f"{status.st_size}-{status.st_mtime_ns}"
