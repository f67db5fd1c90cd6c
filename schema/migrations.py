"""Format versions, the steps from each to the next, and the views of results, which need none."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from gridward.schema import format_2
from gridward.schema.sql import Connection, Row, fetch_rows, insert_row

FORMAT_VERSION = 2

STEPS: dict[int, Callable[[Connection], None]] = {1: format_2.upgrade}
"""For a version, what changes its tables into the next version's.

New tables, views and comments need no step: they come from the definitions.
"""


def stored_format(connection: Connection) -> Row:
    """The row of `store_format`. Only `format_version` is in every format."""
    return fetch_rows(connection, "FROM store_format")[0]


@cache
def result_views_checksum() -> str:
    """Of the files that define those views, which are far quicker to read than to import."""
    schema = Path(__file__).parent
    views = [schema / "views" / name for name in ("results.py", "questions.py")]
    files = [*sorted(schema.glob("results/**/*.py")), *views]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


def is_behind(stored: Row) -> bool:
    """Whether the format or the views of results need an upgrade. A later program's views stay."""
    if stored["format_version"] < FORMAT_VERSION:
        return True
    if stored.get("result_views_checksum") == result_views_checksum():
        return False
    from packaging.version import Version

    return Version(stored.get("program_version") or "0") <= Version(program_version())


@cache
def program_version() -> str:
    from importlib.metadata import version  # slow to import

    return version("gridward")


def upgrade(connection: Connection, *, from_version: int | None) -> None:
    """Bring a store, or with no version an empty database, to the present definitions."""
    # SQLModel is slow to import.
    from gridward.schema.definitions import RESULT_VIEWS, VIEWS, apply_definitions
    from gridward.schema.tables import TABLES
    from gridward.schema.tables.provenance import StoreFormat

    connection.execute("DROP TABLE IF EXISTS store_format")
    if from_version == FORMAT_VERSION:
        apply_definitions(connection, [StoreFormat], RESULT_VIEWS)
    else:
        for version in range(from_version or FORMAT_VERSION, FORMAT_VERSION):
            if version in STEPS:
                STEPS[version](connection)
        apply_definitions(connection, TABLES, VIEWS)
    insert_row(
        connection,
        "store_format",
        format_version=FORMAT_VERSION,
        result_views_checksum=result_views_checksum(),
        program_version=program_version(),
    )
