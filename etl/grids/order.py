"""The order of a grid's parts, which does not depend on the order of a file's rows."""

import re
from collections.abc import Iterable

from gridward.schema.sql import Row


def in_order(rows: Iterable[Row], id_column: str) -> list[Row]:
    """
    >>> [row["id"] for row in in_order([{"id": n} for n in ("A10", "10", "A2", "9")], "id")]
    ['9', '10', 'A2', 'A10']
    """

    def padded(row: Row) -> tuple[str, str]:
        name = row[id_column]
        return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name

    return sorted(rows, key=padded)
