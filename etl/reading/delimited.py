"""Text with separators. Arrow divides the regular lines, and Python only the odd ones."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from gridward.engine.arrays import Bools, Ints
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.etl.reading import encoding, limits
from gridward.etl.reading.cells import BLANKS, as_bools, compacted
from gridward.etl.reading.findings import Findings, quoted
from gridward.etl.reading.grid import Block, Row, in_parallel
from gridward.etl.reading.lines import Lines, line_count
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.quoting import Record, Splitter
from gridward.etl.reading.source_file import SourceFile

SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}


def divisions(
    file: SourceFile, options: ReadOptions, findings: Findings, *, is_glance: bool
) -> list["Delimited"]:
    """The file under each separator that it might have, the most even first."""
    name = encoding.encoding_of(file, options.encoding, findings, is_glance=is_glance)
    start = b""
    for block in encoding.utf8_blocks(file, name, size_bytes=1 << 16):
        start += block
        if start.count(b"\n") > limits.HEADER_ROWS or len(start) > 1 << 20:
            break
    lines = start.decode().split("\n")[: 2 * limits.HEADER_ROWS]
    declared = re.fullmatch(r'(?i)"?sep=([\t -/:-@|~^])"?[,;\t]*', lines[0])
    if declared:
        lines[0] = ""
    if options.separator:
        marks = [_stated(options.separator)]
    elif declared and declared[1] != '"':
        marks = [declared[1]]
    else:
        marks = [mark for mark in SEPARATORS if mark == ";" or mark.encode() in start]
    grids = [Delimited(file, name, mark, lines) for mark in marks]
    return sorted(grids, key=lambda grid: 1 if grid.separator == " " else -grid.evenness)


def _stated(separator: str) -> str:
    names = {name: mark for mark, name in SEPARATORS.items()} | {"\\t": "\t", "pipe": "|"}
    mark = names.get(separator.lower(), separator)
    if len(mark) != 1 or not mark.isascii() or mark.isalnum() or mark in '"\r\n\x00':
        raise InputError(
            phrase(
                '{separator}: give one sign, "tab" or "space", not $given.', given=quoted(separator)
            )
        )
    return mark


@dataclass(frozen=True)
class _Piece:
    """Whole rows. The odd ones are taken out, and leave empty lines."""

    first: int
    regular: bytes
    odd: dict[int, list[str] | None]


class Delimited:
    def __init__(self, file: SourceFile, encoding: str, separator: str, lines: list[str]) -> None:
        self.source = file.name
        self.separator = separator
        self.point_is_decimal = separator == ","
        self._file = file
        self._encoding = encoding
        self._splitter = Splitter(separator)
        self._spans: dict[int, int] = {}
        self._long_texts: dict[int, str] = {}
        self._last: tuple[int, bytes] | None = None
        self.top: list[Row] = []
        index = 0
        while index < len(lines) and len(self.top) < limits.HEADER_ROWS:
            line = lines[index]
            record = self._splitter.record(lines, index) or Record(None, 1)
            row = Row(index + 1, self._tidied(record.cells or [line]))
            if any(cell.strip() for cell in row.cells):
                self.top.append(row)
                self._spans[row.number] = record.lines
            index += record.lines

    @cached_property
    def evenness(self) -> int:
        widths = Counter(len(row.cells) for row in self.top if len(row.cells) > 1)
        return max(widths.values(), default=0)

    def blocks(self, *, after: Row, width: int, wanted: Mapping[int, bool]) -> Iterator[Block]:
        # Where every line ends in a separator, the header's often does not.
        widths = Counter(len(row.cells) for row in self.top if row.number > after.number)
        usual = max(width, min(max(widths, key=widths.__getitem__, default=0), limits.COLUMNS))
        divide = partial(self._block, width=width, usual=usual, wanted=list(wanted))
        return in_parallel(divide, self._pieces(after.number + self._spans[after.number], width))

    def texts_at(self, numbers: Ints) -> pa.Array:
        in_last = self._last and len(numbers) and numbers[0] >= self._last[0]
        parts, done = [], 0
        for first, data in [self._last] if self._last and in_last else self._numbered():
            if done == len(numbers):
                break
            end = int(np.searchsorted(numbers, first + line_count(data)))
            if end > done:
                parts.append(pc.utf8_rtrim(Lines(data).at(numbers[done:end] - first), "\n"))
            done = end
        if done < len(numbers):
            raise InputError(f"{self.source} changed while it was being read. Try again.")
        texts = pa.chunked_array(parts, pa.string())
        if self._long_texts:
            places = pc.index_in(numbers, pa.array(self._long_texts.keys(), pa.int64()))
            texts = pc.coalesce(pa.array(self._long_texts.values()).take(places), texts)
        return texts

    def rows_at(self, numbers: Sequence[int]) -> list[Row]:
        texts = self.texts_at(np.array(numbers, np.int64)).to_pylist()
        return [
            Row(number, self._tidied(self._splitter.cells(text) or [text]))
            for number, text in zip(numbers, texts, strict=True)
        ]

    def _tidied(self, cells: list[str]) -> list[str]:
        return [cell for cell in cells if cell] if self.separator == " " else cells

    def _numbered(self) -> Iterator[tuple[int, bytes]]:
        first = 1
        for data in encoding.utf8_blocks(
            self._file, self._encoding, size_bytes=encoding.BLOCK_BYTES
        ):
            yield first, data
            first += line_count(data)

    def _pieces(self, start: int, width: int) -> Iterator[_Piece]:
        """A row that is still open at the end of a block is carried into the next."""
        carried = b""
        for first, data in self._numbered():
            self._last = (first, data)
            if first < start:
                *skipped, data = data.split(b"\n", start - first)
                first += len(skipped)
            if data:
                first -= carried.count(b"\n")
                piece, carried = self._piece(first, carried + data, width, is_last=False)
                yield piece
        if carried and self._last:
            first = self._last[0] + line_count(self._last[1]) - carried.count(b"\n")
            yield self._piece(first, carried, width, is_last=True)[0]

    def _piece(self, first: int, data: bytes, width: int, *, is_last: bool) -> tuple[_Piece, bytes]:
        if self.separator != " " and b'"' not in data and b"\x00" not in data:
            return _Piece(first, data, {}), b""
        lines = Lines(data)
        odd: dict[int, list[str] | None] = {}
        parts, done, end = [], 0, len(lines)
        for index in self._odd_lines(lines):
            if index < done:
                continue
            record = self._splitter.record(lines, index, width=width)
            if record is None and not is_last:
                end = index
                break
            cells, count = record or Record(None, 1)
            odd[first + index] = cells and self._tidied(cells)
            if count > 1:
                self._long_texts[first + index] = lines.between(index, index + count)[:-1].decode()
            parts += [lines.between(done, index), b"\n" * count]
            done = index + count
        regular = b"".join([*parts, lines.between(done, end)])
        return _Piece(first, regular, odd), lines.between(end, len(lines))

    def _odd_lines(self, lines: Lines) -> list[int]:
        if self.separator == " ":
            return list(range(len(lines)))
        with_quotes = lines.containing(b'"')
        regular = pc.match_substring_regex(lines.at(with_quotes), self._splitter.regular_line)
        odd = np.union1d(with_quotes[~as_bools(regular)], lines.containing(b"\x00"))
        return [int(index) for index in odd]

    def _block(self, piece: _Piece, *, width: int, usual: int, wanted: list[int]) -> Block:
        numbers, columns, uneven = self._divided(piece, usual)
        odd = piece.odd | uneven
        if usual > width:
            overflows = ~_all_blank(columns[width:])
            for index in np.flatnonzero(overflows):
                odd[int(numbers[index])] = [column[index].as_py() for column in columns]
            kept = ~overflows & ~_all_blank(columns[:width])
        else:
            kept = ~_all_blank(columns)
        cells = {position: columns[position] for position in {*wanted, width - 1}}
        if not kept.all():
            numbers, cells = numbers[kept], {p: cells[p].filter(kept) for p in cells}
        writes_last_blank = pc.min(pc.binary_length(cells[width - 1])).as_py() == 0

        rows, misfits, short = self._fitted(odd, width, usual)
        if rows:
            numbers = np.concatenate([numbers, list(rows)])
            order = np.argsort(numbers, kind="stable")
            numbers = numbers[order]
            for position in wanted:
                added = pa.array([row[position] for row in rows.values()], pa.string())
                cells[position] = pa.concat_arrays([cells[position], added]).take(order)
        return Block(
            numbers=numbers,
            cells={position: compacted(cells[position]) for position in wanted},
            misfits=misfits,
            short=short,
            writes_last_blank=writes_last_blank,
        )

    def _fitted(
        self, odd: Mapping[int, list[str] | None], width: int, usual: int
    ) -> tuple[dict[int, list[str]], dict[int, str], dict[int, int]]:
        rows, misfits, short = {}, {}, {}
        for number, cells in odd.items():
            if cells is None:
                misfits[number] = "a quote is opened and not closed"
            elif not "".join(cells).strip(BLANKS):
                continue
            elif self._is_misfit(cells, width, usual):
                misfits[number] = f"has {len(cells)} cells where the header has {width}"
            elif len(cells) < width:
                short[number] = len(cells)
            fitting = cells if cells and number not in misfits else []
            rows[number] = fitting + [""] * (width - len(fitting))
        return rows, misfits, short

    def _is_misfit(self, cells: list[str], width: int, usual: int) -> bool:
        if self.separator == "," and len(cells) > usual:
            # Even an empty extra cell may have been pushed out by a decimal comma.
            whole = [cell.strip(" -").isdigit() for cell in cells]
            if any(map(all, pairwise(whole))):
                return True
        return bool("".join(cells[width:]).strip()) or (
            self.separator == " " and len(cells) < width
        )

    def _divided(
        self, piece: _Piece, width: int
    ) -> tuple[Ints, list[pa.Array], dict[int, list[str] | None]]:
        """The lines of the given width as columns, and the others as rows."""
        names = [str(position) for position in range(width)]
        uneven: dict[int, list[str] | None] = {}

        def set_aside(row: csv.InvalidRow) -> str:
            uneven[piece.first + row.number - 1] = self._splitter.cells(row.text)
            return "skip"

        table = csv.read_csv(
            pa.BufferReader(piece.regular or b"\n"),
            csv.ReadOptions(
                column_names=names, use_threads=False, block_size=len(piece.regular) + 2
            ),
            csv.ParseOptions(
                delimiter=self.separator, ignore_empty_lines=False, invalid_row_handler=set_aside
            ),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
        numbers = np.arange(piece.first, piece.first + len(table) + len(uneven))
        if uneven:
            numbers = np.delete(numbers, np.array(list(uneven)) - piece.first)
        columns = [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table.columns]
        return numbers, columns, uneven


def _all_blank(columns: Sequence[pa.Array]) -> Bools:
    blank = np.ones(len(columns[0]), bool)
    for column in columns:
        if not blank.any():
            break
        blank &= pc.binary_length(pc.utf8_trim_whitespace(column)).to_numpy() == 0
    return blank
