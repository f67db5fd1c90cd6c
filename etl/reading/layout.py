"""The rows that are not data: units under the header, repeated headers, comments and footers."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from gridward.engine.arrays import Bools, Ints
from gridward.engine.wording import listed
from gridward.etl.reading.cells import Cells
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, quoted, rows_named
from gridward.etl.reading.grid import STORED_NUMBER, Grid, Row
from gridward.etl.reading.headings import key
from gridward.etl.reading.match import Match
from gridward.etl.reading.questions import Question
from gridward.etl.reading.units import unit_named

_RULE = re.compile(r"[-=_+|: ]*[-=_]{3}[-=_+|: ]*|```\w*")
_TOTAL = re.compile(
    r"(?i)((grand |sub-?)?totals?|sum|summe|gesamt|razem|suma|σύνολο|average|mean|count)( *:.*)?"
)
_SUBTOTALS = ("subtotal", "sub-total", "grand total", "zwischensumme")
_REMARK = re.compile(
    r"(?i)[#*©]|\(?\d+ (rows?|records?)\b|(sources?|notes?|quelle)\s*:"
    r"|(generated|exported|printed|created|end of|page|totals?|copyright) |end data$"
)


def without_lone_hashes(top: list[Row]) -> list[Row]:
    """Where spaces divide the cells, the sign that starts "# time speed" is not one of them."""
    width = len(top[-1].cells) if top else 0
    return [
        Row(number, cells[1:] if cells[0] == "#" and len(cells) == width + 1 else cells)
        for number, cells in top
    ]


def under_header(grid: Grid, match: Match, columns: Sequence[Column]) -> tuple[Row, Row | None]:
    """The last row of the heading, and the row of units if there is one."""
    last, units = match.header, None
    for row in [row for row in grid.top if row.number > last.number][:3]:
        if units is None and _is_unit_row(row, match, columns):
            units = row
        elif not _RULE.fullmatch("".join(row.filled)):
            break
        last = row
    return last, units


def _is_unit_row(row: Row, match: Match, columns: Sequence[Column]) -> bool:
    is_labelled = key(row.filled[0]) in ("unit", "units", "einheit")
    # A dash is how a row of units says that a count has none.
    says_unit = is_labelled or all(cell.strip() in ("-", "$", "€", "£") for cell in row.filled)
    for column in columns:
        for position in match.positions.get(column.name, ()):
            cell = row.cells[position].strip() if position < len(row.cells) else ""
            is_format = re.search(r"(?i)^[(\[].*[)\]]$|yy|hh:mm|^(utc|gmt|local)\b", cell)
            # A lone M is how many records write "missing".
            if column.type != "text" and ((unit_named(cell) and cell != "M") or is_format):
                says_unit = says_unit or column.type != "flag"
            elif re.search(r"\d", cell):
                return False
    return says_unit


def not_data(
    grid: Grid,
    match: Match,
    units: Row | None,
    *,
    cells: Mapping[int, Cells],
    numbers: Ints,
    uneven: Sequence[int],
    findings: Findings,
) -> Bools:
    """For each row of the body, whether to pass over it. Each such row is noted."""
    repeats = _repeated_headings(grid, match, units, cells, numbers, findings)
    rows = grid.rows_at(sorted(uneven)[:1000])
    comments = [row.number for row in rows if re.match(r"#(\s|#|$)|//", row.cells[0])]
    footer = _footer(grid, match, numbers)
    labels = [
        column.rows_with(column.among(_SUBTOTALS, any_case=True)) for column in cells.values()
    ]
    rows = grid.rows_at(numbers[np.unique(np.concatenate(labels))].tolist())
    subtotals = [r.number for r in rows if r not in footer and r.filled[0].lower() in _SUBTOTALS]
    if subtotals:
        findings.notes.append(f"Subtotals skipped: {rows_named(subtotals)}.")
    if repeats:
        findings.notes.append(f"The header is repeated in {rows_named(repeats)}: skipped.")
    if comments:
        findings.notes.append(f"Comments skipped: {rows_named(comments)}.")
    if footer:
        shown = [f"row {row.number} ({quoted(' '.join(row.filled))})" for row in footer]
        findings.notes.append(f"Footer skipped: {listed(shown)}.")
    skipped = np.zeros(len(numbers), bool)
    skipped[
        np.searchsorted(numbers, [*repeats, *comments, *subtotals, *(row.number for row in footer)])
    ] = True
    return skipped


def _repeated_headings(
    grid: Grid,
    match: Match,
    units: Row | None,
    cells: Mapping[int, Cells],
    numbers: Ints,
    findings: Findings,
) -> list[int]:
    """Files are often pasted together. If the second has other columns, they would be misread."""
    names = match.header.filled
    hits = [column.rows_with(column.among(names, any_case=True)) for column in cells.values()]
    positions = np.unique(np.concatenate(hits))[:20_000]
    following = positions[positions + 1 < len(numbers)] + 1 if units else positions
    rows = grid.rows_at(numbers[np.union1d(positions, following)].tolist())
    known, repeats, follows_header = {key(name) for name in names}, [], False
    for row in rows:
        has_figures = any(re.match(rf"{STORED_NUMBER}?-?\d", cell) for cell in row.filled)
        is_header = _keys(row) == _keys(match.header)
        if is_header or (units and _keys(row) == _keys(units)):
            repeats.append(row.number)
        elif not has_figures and (
            (follows_header and units and any(map(unit_named, row.filled)))
            or len(known & set(_keys(row))) >= max(2, len(known) / 2)
            or (len(known) == len(row.filled) == 2 and key(row.filled[0]) == key(names[0]))
        ):
            cause = (
                f"row {row.number}: a second table begins, with other columns or units "
                f"({quoted(', '.join(row.filled))}). Save each table as a file of its own."
            )
            findings.add(Question(option=None, cause=f"In {cause}", message=cause))
            break
        follows_header = is_header
    return repeats


def _keys(row: Row) -> list[str]:
    return "\n".join(key(cell[:200]) for cell in row.cells).rstrip().split("\n")


def _footer(grid: Grid, match: Match, numbers: Ints) -> list[Row]:
    """The last rows, as far as they are totals or prose."""
    tail = grid.rows_at(numbers[-12:].tolist())
    width = len(match.header.filled)
    footer: list[Row] = []
    while len(tail) > 1:
        row = tail.pop()
        filled = row.filled or [""]
        is_sparse = len(filled) < width and len(filled) <= 2
        stands_apart = any(
            a.number + 1 < b.number for a, b in zip(tail, [*tail[1:], row], strict=True)
        )
        is_prose = len(filled) == 1 < width and filled[0].count(" ") >= 2 and stands_apart
        is_total = _TOTAL.fullmatch(filled[0]) and (
            len(filled) < width or not any(re.search(r"[^\d\s.,-]", cell) for cell in filled[1:])
        )
        is_remark = is_sparse and _REMARK.match(filled[0]) and not re.match(r"#\d", filled[0])
        if not (is_total or is_remark or is_prose or _RULE.fullmatch("".join(filled))):
            break
        footer.insert(0, row)
    return footer
