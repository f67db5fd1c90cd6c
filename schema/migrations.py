"""Format versions, and the steps from each to the next."""

from collections.abc import Callable

from gridward.schema import format_2
from gridward.schema.sql import Connection, fetch_value

FORMAT_VERSION = 2

STEPS: dict[int, Callable[[Connection], None]] = {1: format_2.upgrade}
"""For a version, what changes its tables into the next version's.

New tables, views and comments need no step: they come from the definitions.
"""


def stored_version(connection: Connection) -> int:
    return int(fetch_value(connection, "SELECT format_version FROM store_format"))


def upgrade(connection: Connection, *, from_version: int | None) -> None:
    """Bring a store, or with no version an empty database, to the present format."""
    from gridward.schema.definitions import apply_definitions  # SQLModel is slow to import

    for version in range(from_version or FORMAT_VERSION, FORMAT_VERSION):
        if version in STEPS:
            STEPS[version](connection)
    apply_definitions(connection)
    connection.execute("DELETE FROM store_format")
    connection.execute("INSERT INTO store_format VALUES (?)", [FORMAT_VERSION])
