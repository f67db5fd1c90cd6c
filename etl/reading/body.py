"""The rows under a header, gathered into whole columns of text."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from gridward.engine.arrays import Bools, Ints
from gridward.etl.reading import layout
from gridward.etl.reading.cells import Cells
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, rows_named
from gridward.etl.reading.grid import Grid, Row
from gridward.etl.reading.match import Match


@dataclass(frozen=True, kw_only=True)
class Body:
    numbers: Ints
    cells: dict[int, Cells]
    """By position in the header."""
    units: Row | None
    is_data: Bools
    misfits: dict[str, Ints]
    """By reason, the positions of the data rows that do not fit under the header."""


def body_of(
    grid: Grid, match: Match, columns: Sequence[Column], others: Sequence[int], findings: Findings
) -> Body:
    last, units = layout.under_header(grid, match, columns)
    if units:
        findings.notes.append(f"Row {units.number} gives units.")
    wanted = dict.fromkeys(others, False)
    for column in columns:
        for position in match.positions.get(column.name, ()):
            wanted[position] = wanted.get(position, True) and column.type in ("number", "integer")
    width = len(match.header.cells)

    chunks: dict[int, list[pa.Array]] = {position: [] for position in wanted}
    parts: list[Ints | range] = []
    writes_last_blank = False
    misfits: dict[int, str] = {}
    short: dict[int, int] = {}
    for block in grid.blocks(after=last, width=width, wanted=wanted):
        parts.append(_shortened(block.numbers))
        misfits.update(block.misfits)
        short.update(block.short)
        writes_last_blank |= block.writes_last_blank
        for position, texts in block.cells.items() if len(block.numbers) else ():
            chunks[position].append(texts)
    numbers = _joined(parts)
    cells = {position: Cells.of(chunks.pop(position), numbers) for position in wanted}
    is_data = ~layout.not_data(
        grid,
        match,
        units,
        cells=cells,
        numbers=numbers,
        uneven=[*misfits, *short],
        findings=findings,
    )

    # Some programs leave out empty cells at the end. Otherwise a short row has lost a cell, and
    # there is no telling which.
    named = max(p for p, cell in enumerate(match.header.cells) if cell.strip() or p in wanted) + 1
    short = {n: c for n, c in short.items() if c < named and is_data[np.searchsorted(numbers, n)]}
    is_cut_off = list(short) == numbers[-1:].tolist()
    is_habit = not writes_last_blank and not is_cut_off and len(short) >= len(numbers) / 50
    needed = max(
        (p for c in columns if c.required for p in match.positions.get(c.name, ())), default=0
    )
    for number, count in short.items():
        if not is_habit or count <= needed:
            misfits[number] = f"has {count} cell{'s' * (count > 1)} where the header has {named}"
    if padded := sorted(short.keys() - misfits.keys()):
        findings.warnings.append(
            f"There are fewer cells than headers in {rows_named(padded)}. "
            "The last columns are taken as blank."
        )
    by_reason = defaultdict(list)
    for number in sorted(misfits):
        by_reason[misfits[number]].append(number)
    found = {reason: np.searchsorted(numbers, rows) for reason, rows in by_reason.items()}
    return Body(
        numbers=numbers,
        cells=cells,
        units=units,
        is_data=is_data,
        misfits={reason: rows[is_data[rows]] for reason, rows in found.items()},
    )


def _shortened(numbers: Ints) -> Ints | range:
    is_unbroken = len(numbers) and numbers[-1] - numbers[0] == len(numbers) - 1
    return range(numbers[0], numbers[-1] + 1) if is_unbroken else numbers


def _joined(parts: Sequence[Ints | range]) -> Ints:
    numbers, end = np.empty(sum(map(len, parts)), np.int64), 0
    for part in parts:
        start, end = end, end + len(part)
        numbers[start:end] = np.arange(part.start, part.stop) if isinstance(part, range) else part
    return numbers
