"""JSON and CSV."""

import csv
import json
import math
from collections.abc import Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, TextIO

import pyarrow as pa

from gridward.app.export.tables import Answer, main_table
from gridward.etl.reading.formula_guard import guarded


def write_json(answer: Answer, stream: TextIO) -> None:
    content: Any
    if isinstance(answer, pa.Table):
        names = distinct_names(answer)
        content = [dict(zip(names, map(plain, row), strict=True)) for row in rows(answer)]
    elif answer.is_list:
        content = answer.model_dump(mode="json")[str(answer.main_table)]
    else:
        content = answer.model_dump(mode="json")
    json.dump(content, stream, indent=2, ensure_ascii=False)
    stream.write("\n")


def write_csv(answer: Answer, stream: TextIO) -> None:
    table = main_table(answer)
    writer = csv.writer(_LineFeeds(stream), lineterminator="\r\n")
    writer.writerow(map(_inert, table.column_names))
    writer.writerows([_inert(flat(value)) for value in row] for row in rows(table))


def rows(table: pa.Table) -> Iterator[tuple[Any, ...]]:
    for batch in table.to_batches(max_chunksize=10_000):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def distinct_names(table: pa.Table) -> list[str]:
    """A query may give two columns one name, of which JSON would keep only one."""
    names: list[str] = []
    for name in table.column_names:
        while name in names:
            name += "_"
        names.append(name)
    return names


def plain(value: Any) -> Any:
    """A database value as JSON can hold it."""
    match value:
        case None | bool() | int() | str():
            return value
        case float():
            return value if math.isfinite(value) else None
        case Decimal():
            return int(value) if value.as_tuple().exponent == 0 else float(value)
        case date() | time():
            return value.isoformat()
        case pa.MonthDayNano(months=months, days=days, nanoseconds=nanoseconds):
            length = timedelta(days=days, microseconds=nanoseconds // 1000)
            return f"{months} months, {length}" if months else str(length)
        case dict():
            return {str(key): plain(item) for key, item in value.items()}
        case list() | tuple():
            return [plain(item) for item in value]
    return str(value)


def flat(value: Any) -> Any:
    """A database value as one cell can hold it."""
    value = plain(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _inert(value: Any) -> Any:
    return guarded(value) if isinstance(value, str) else value


class _LineFeeds:
    """`csv` quotes a carriage return only if its own lines end in one.

    Left bare, it would start a new row, whose first cell could be a formula.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, line: str) -> None:
        self._stream.write(line.removesuffix("\r\n") + "\n")
