"""Dividing text into cells, where quotes make that hard."""

import re
from typing import NamedTuple

from gridward.etl.reading import limits
from gridward.etl.reading.lines import Lines

_MOST_LINES = 1000


class Record(NamedTuple):
    cells: list[str] | None
    """None for a line with a quote that is never closed."""
    lines: int


class Splitter:
    """A stray quote spoils its own line only: it never swallows the rows after it."""

    def __init__(self, separator: str) -> None:
        self.separator = separator
        mark = f"\\x{ord(separator):02x}"
        pad = "" if separator == " " else " *"
        self._cell = re.compile(
            rf'(?:{pad}"(?P<doubled>(?:[^"]++|"")*+)"{pad}'
            rf'|{pad}"(?P<escaped>(?:[^"\\\n]++|\\.)*+)"{pad}'
            rf'|(?P<bare>(?:{pad}"[^"{mark}\n]*+"|(?!{pad}"))[^{mark}\n]*+))'
            rf"(?P<end>{mark}|\Z)"
        )
        cell = rf'(?:"(?:[^"\n]|"")*"| *(?:[^ "{mark}\n][^{mark}\n]*)?)'
        self.regular_line = rf"^{cell}(?:{mark}{cell})*\n$"
        """Matches a line that is a whole row by the rules of RFC 4180."""

    def cells(self, text: str) -> list[str] | None:
        """
        >>> Splitter(",").cells('a, "b, ""c"" d",12" pipe')
        ['a', 'b, "c" d', '12" pipe']
        """
        if '"' not in text:
            return text.split(self.separator)
        cells, position = [], 0
        while found := self._cell.match(text, position):
            if found["doubled"] is not None:
                cells.append(found["doubled"].replace('""', '"'))
            elif found["escaped"] is not None:
                cells.append(found["escaped"].replace('\\"', '"'))
            else:
                cells.append(found["bare"])
            if not found["end"]:
                return cells
            position = found.end()
        return None

    def record(self, lines: list[str] | Lines, start: int, *, width: int = 0) -> Record | None:
        """The row that begins at a line, or None if it may go on past the last."""
        if (cells := self.cells(lines[start])) is not None:
            return Record(cells, 1)
        text, end = lines[start], start + 1
        # While a cell is open, a closing quote would complete the row.
        is_open = self.cells(text + '"') is not None
        while is_open and end - start < _MOST_LINES and len(text) <= 2 * limits.CELL_CHARACTERS:
            if end == len(lines):
                return None
            text, end = f"{text}\n{lines[end]}", end + 1
            if '"' not in lines[end - 1].replace('""', ""):
                continue
            if (cells := self.cells(text)) is not None:
                counts = (line.count(self.separator) + 1 for line in text.split("\n"))
                if width > 1 and all(count >= width for count in counts):
                    break  # Each line is a row in itself: two stray quotes happen to pair up.
                return Record(cells, end - start)
            is_open = self.cells(text + '"') is not None
        return Record(None, 1)
