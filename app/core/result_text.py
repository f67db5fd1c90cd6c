"""A stored result's JSON, of which only the wanted rows are parsed.

A ranking of 100,000 rows is tens of megabytes, and finding a place in it is far quicker than
parsing it. The text is pydantic's, with no spaces, and a row holds no table. No user's text can
pass for one of the marks sought here: each has a quote before a letter, which within a text is
escaped, and which opens a text only after a true comma, colon or bracket.
"""

import json
import re
from collections.abc import Collection, Iterator, Mapping
from mmap import mmap
from typing import TYPE_CHECKING, Any

import duckdb
from pydantic_core import to_json

if TYPE_CHECKING:
    import pyarrow as pa

_END_OF_TABLE = re.compile(rb'\}\](?:,"[a-z]|\}$)')
_BYTES_AT_ONCE = 2**22


class ResultText:
    def __init__(self, text: bytes | mmap, rankings: Collection[str]) -> None:
        self._text = text
        self._spans: dict[str, tuple[int, int]] = {}
        """From the first brace of each ranking's rows to after the last."""
        if text[-1:] != b"}":
            raise ValueError("The result's JSON is cut short.")
        at = 0
        while at := text.find(b"[", at) + 1:
            for name in rankings:
                opening = b',"%s":[{' % name.encode()
                if text[max(at + 1 - len(opening), 0) : at + 1] == opening:
                    self._spans[name] = at, (at := self._end_of_table(at))

    def abridged(self, rows: int) -> bytes:
        """With only the first rows of each ranking."""
        parts, at = [], 0
        for name, (_, end) in self._spans.items():
            parts.append(self._text[at : self._end_of_first(name, rows)])
            at = end
        return b"".join([*parts, self._text[at:]])

    def rows_with(self, name: str, column: str, value: str) -> Iterator[bytes]:
        at, end = self._spans.get(name, (0, 0))
        start, sought = at, to_json({column: value})[1:-1]
        while (found := self._text.find(sought, at, end)) >= 0:
            before = self._text.rfind(self._between(name), start, found + len(sought))
            at = self._end_of_row(name, found)
            yield self._text[before + 2 if before >= 0 else start : at]

    def table(self, name: str, types: Mapping[str, Any], rows: int | None = None) -> "pa.Table":
        """`types` has the wanted columns, as DuckDB's from_json takes them."""
        import pyarrow as pa  # every study would wait for it

        at, end = self._spans.get(name, (0, 0))
        end = self._end_of_first(name, rows) if rows is not None and end else end
        query = "SELECT unnest(from_json(part, ?), max_depth := 2) FROM parts"
        tables: list[pa.Table] = []
        with duckdb.connect(config={"threads": 1}) as connection:
            connection.execute("SET enable_progress_bar = false")
            while at < end or not tables:
                until = end and min(self._end_of_row(name, at + _BYTES_AT_ONCE), end)
                part = pa.array([b"[%s]" % self._text[at:until]]).view(pa.string())
                connection.register("parts", pa.table({"part": part}))
                tables.append(connection.execute(query, [json.dumps([types])]).to_arrow_table())
                at = until + 1
        return pa.concat_tables(tables).combine_chunks()

    def _end_of_table(self, at: int) -> int:
        while (at := self._text.find(b"]", at + 1)) >= 0:
            if _END_OF_TABLE.match(self._text, at - 1):
                return at
        raise ValueError("The result's JSON is cut short.")

    def _between(self, name: str) -> bytes:
        """What parts two rows, with their first key."""
        start = self._spans[name][0]
        return b"}," + self._text[start : self._text.find(b":", start) + 1]

    def _end_of_row(self, name: str, within: int) -> int:
        end = self._spans[name][1]
        return self._text.find(self._between(name), within, end) + 1 or end

    def _end_of_first(self, name: str, rows: int) -> int:
        at = self._spans[name][0]
        for _ in range(rows):
            at = self._end_of_row(name, at)
        return at
