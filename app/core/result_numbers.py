"""A result's number is never given twice, as reports, alerts and scripts go on quoting it."""

from contextlib import suppress
from pathlib import Path

import duckdb

from gridward.schema.atomic import replace_text
from gridward.schema.sql import Connection, fetch_value
from gridward.schema.store import Store

SET_ASIDE = "last_result_set_aside"
"""Among the details of a restore, which later restores carry over."""
_HIGHEST_STORED = "SELECT coalesce(max(result_id), 0) FROM stored_results"


def highest_number(connection: Connection) -> int:
    query = f"""SELECT greatest(({_HIGHEST_STORED}), max((details ->> '{SET_ASIDE}')::BIGINT))
        FROM store_events WHERE action = 'restore'"""
    return int(fetch_value(connection, query))


def next_number(store: Store, connection: Connection) -> int:
    """Call it in the transaction that stores the result."""
    number = highest_number(connection) + 1
    replace_text(_note(store), str(number))
    return number


def highest_before_restore(store: Store) -> int:
    """The store may be of any format. The note speaks for one that is damaged or lost."""
    highest = 0
    with suppress(OSError, ValueError):
        highest = int(_note(store).read_text("utf-8"))
    with suppress(duckdb.Error), store.open(store.path, read_only=True) as connection:
        highest = max(highest, fetch_value(connection, _HIGHEST_STORED))
    return highest


def _note(store: Store) -> Path:
    return store.private_folder / "last-result"
