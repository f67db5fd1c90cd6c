"""Finding the tables in a file and their headers, without converting a cell."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from gridward.engine.errors import InputError
from gridward.etl.reading import (
    delimited,
    limits,
    parquet,
    web_pages,
    workbooks,
)
from gridward.etl.reading.archives import refuse_unreadable
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, MissingColumnsError, quoted
from gridward.etl.reading.foreign import foreign_format, is_web_page
from gridward.etl.reading.grid import Grid, Row
from gridward.etl.reading.layout import without_lone_hashes
from gridward.etl.reading.match import Match
from gridward.etl.reading.matching import Matcher, merit
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import Outline
from gridward.etl.reading.source_file import SourceFile


def headers(file: SourceFile, options: ReadOptions) -> list[list[str]]:
    """The first rows of each sheet, any of which may be the header; none for an unreadable file.

    Cells are trimmed, and line breaks and runs of spaces in them become one space.
    """
    rows = []
    with suppress(InputError):
        for grid, *_ in grids_of(file, options, Findings(), is_glance=True):
            rows += [[" ".join(cell.split()) for cell in row.cells] for row in grid.top[:30]]
    return rows


def all_rows(file: SourceFile, options: ReadOptions) -> Iterator[tuple[str, list[Row]]]:
    """Each sheet's name in messages, and its rows that are not blank. For small files."""
    for grid, *_ in grids_of(file, options, Findings()):
        for first in grid.top[:1]:
            blocks = grid.blocks(after=first, width=len(first.cells), wanted={0: False})
            numbers = [number for block in blocks for number in block.numbers.tolist()]
            yield grid.source, [first, *(grid.rows_at(numbers) if numbers else ())]


def outlines(
    file: SourceFile,
    column_sets: Sequence[Sequence[Column]],
    options: ReadOptions,
    *,
    rows: int = limits.HEADER_ROWS,
) -> list[Outline]:
    """How the file's first rows fit each set of columns; none for an empty or unreadable file."""
    findings, found = Findings(), []
    with suppress(InputError):
        tables = list(grids_of(file, options, findings, is_glance=True))
        for grid in chain.from_iterable(tables):
            grid.top = grid.top[:rows]
        for columns in column_sets:
            matcher = Matcher(columns, options)
            found.append(
                nearest_outline([best_division(table, matcher) for table in tables], findings)
            )
    return [outline for outline in found if outline]


def nearest_outline(
    tables: Sequence[tuple[Grid, Match | None]], findings: Findings
) -> Outline | None:
    matches = [(grid, match) for grid, match in tables if match]
    best = max(matches, key=lambda table: merit(table[1]), default=None)
    return best and outline_of(*best, findings)


def outline_of(grid: Grid, match: Match, findings: Findings) -> Outline:
    below = [row.cells for row in grid.top if row.number > match.header.number][:20]
    names, shown = [match.named(place) for place in range(len(match.header.cells))], {}
    for place, name in enumerate(names):
        header = match.header_at(place)
        cells = (row[place] for row in below if place < len(row))
        cell = next((text for text in cells if any(map(str.isalnum, text))), "")
        if header or cell:
            title = header if name == header else f"{header} {name}".strip()
            shown[name] = f"{title} · {quoted(cell, longest=24)}" if cell else title
    return Outline(
        source=grid.source,
        headers=shown,
        matched={ours: tuple(names[p] for p in places) for ours, places in match.positions.items()},
        lacking=tuple(match.lacking),
        sheets=findings.sheets,
    )


def grids_of(
    file: SourceFile, options: ReadOptions, findings: Findings, *, is_glance: bool = False
) -> Iterator[Sequence[Grid]]:
    """For each table in the file, the ways in which it might divide into cells."""
    refuse_unreadable(file)
    if foreign := foreign_format(file):
        raise MissingColumnsError(foreign.refusal(file.name))
    head = file.head(8)
    if head.startswith(workbooks.SIGNATURES):
        for sheet in workbooks.sheets(file, options.sheet, findings, is_glance=is_glance):
            yield [sheet]
    elif head.startswith(parquet.SIGNATURE) and not head[4:5].isalnum():
        yield [parquet.Parquet(file, is_glance=is_glance)]
    elif is_web_page(file):
        yield [web_pages.as_sheet(file, options.encoding, findings, is_glance=is_glance)]
    else:
        yield delimited.divisions(file, options, findings, is_glance=is_glance)


def best_division(alternatives: Sequence[Grid], matcher: Matcher) -> tuple[Grid, Match | None]:
    """The division whose header names most columns, and then has most rows of its own width."""
    found: list[tuple[tuple[bool, int, int, int], Grid, Match]] = []
    for grid in alternatives:
        is_spaced = isinstance(grid, delimited.Delimited) and grid.separator == " "
        if found and max(score for score, *_ in found)[:2] >= (True, 1 if is_spaced else 2):
            break
        if is_spaced:
            grid.top = without_lone_hashes(grid.top)
        widest = max((len(row.cells) for row in grid.top), default=0)
        if widest > limits.COLUMNS and not found and not is_spaced:
            filled = max(len(row.filled) for row in grid.top)
            limits.refuse_above(limits.COLUMNS, filled, source=grid.source, what="columns")
        if match := matcher.best(grid.top):
            fitting = sum(len(row.cells) == len(match.header.cells) for row in grid.top)
            # Words of a title may happen to be headers, and must not hide the true ones.
            is_by_chance = len(match.positions) < 2 or (
                match.lacking and any(other.positions for *_, other in found)
            )
            if not (is_spaced and found and is_by_chance):
                is_whole, named, width = merit(match)
                is_table = min(width, 2) if named else 0  # a lone word is less likely a header
                found.append(((is_whole, named, is_table, fitting * bool(named)), grid, match))
    return max(found, key=lambda entry: entry[0])[1:] if found else (alternatives[0], None)
