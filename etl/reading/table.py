"""Reading a table from any usual file: find its header, then convert and check its columns."""

import copy
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from gridward.engine.diagnostics import Diagnostic, Phrase, joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.reading import (
    delimited,
    gusts,
    limits,
    parquet,
    side_values,
    web_pages,
    workbooks,
    zones,
)
from gridward.etl.reading.archives import refuse_unreadable
from gridward.etl.reading.body import body_of
from gridward.etl.reading.columns import Column
from gridward.etl.reading.conversion import Conversion
from gridward.etl.reading.findings import Findings, MissingColumnsError, quoted
from gridward.etl.reading.foreign import foreign_format, is_web_page
from gridward.etl.reading.grid import Grid, Row
from gridward.etl.reading.layout import without_lone_hashes
from gridward.etl.reading.matching import Match, Matcher, merit
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.questions import Outline, Question, UnsettledError
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.words import unguarded

__all__ = ["OTHER_PREFIX", "MissingColumnsError", "all_rows", "headers", "outlines", "read_table"]

OTHER_PREFIX = "other:"


def read_table(
    file: SourceFile,
    columns: Sequence[Column],
    options: ReadOptions,
    *,
    keep_other_columns: bool = False,
    part: Grid | None = None,
) -> list[Parsed]:
    """The checked rows of a text or Parquet file, or of each sheet that has the columns.

    With `keep_other_columns`, the file's further columns come as text, named `other:HEADER`.
    `part` is read in place of the whole file.
    """
    _check(options)
    matcher, about_file = Matcher(columns, options), Findings()
    tables, refusals, questions = [], [], []
    passed_over: list[tuple[Grid, Match | None]] = []
    for alternatives in [[part]] if part else _grids(file, options, about_file):
        grid, match = _best(alternatives, matcher)
        if match is None or match.lacking or not match.positions:
            passed_over.append((grid, match))
            continue
        findings = copy.deepcopy(about_file)
        tables.append(_read(grid, match, columns, options, findings, keep_other_columns))
        refusals += [f"{grid.source}, " + question.message for question in findings.questions]
        questions += findings.questions
    if refusals:
        raise UnsettledError(joined(dict.fromkeys(refusals), "\n"), questions)
    if not tables:
        reasons = [_why_not(grid, match, columns, options) for grid, match in passed_over[:10]]
        nearest = _nearest(passed_over, about_file)
        raise MissingColumnsError(
            joined(reasons, "\n") or f"{file.name} has no visible sheet.",
            nearest.questions if nearest else (),
        )
    notes, warnings = list(tables[0].notes), list(tables[0].warnings)
    for grid, match in passed_over:
        if match and len(match.positions) > 1:
            warnings.append("Not read: " + _why_not(grid, match, columns, options))
        else:
            notes.append(f"Not read, as it lacks the columns: {grid.source}.")
    return [replace(tables[0], notes=tuple(notes), warnings=tuple(warnings)), *tables[1:]]


def headers(file: SourceFile, options: ReadOptions) -> list[list[str]]:
    """The first rows of each sheet, any of which may be the header; none for an unreadable file.

    Cells are trimmed, and line breaks and runs of spaces in them become one space.
    """
    rows = []
    with suppress(InputError):
        for grid, *_ in _grids(file, options, Findings(), is_glance=True):
            rows += [[" ".join(cell.split()) for cell in row.cells] for row in grid.top[:30]]
    return rows


def all_rows(file: SourceFile, options: ReadOptions) -> Iterator[tuple[str, list[Row]]]:
    """Each sheet's name in messages, and its rows that are not blank. For small files."""
    for grid, *_ in _grids(file, options, Findings()):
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
        tables = list(_grids(file, options, findings, is_glance=True))
        for grid in chain.from_iterable(tables):
            grid.top = grid.top[:rows]
        for columns in column_sets:
            matcher = Matcher(columns, options)
            found.append(_nearest([_best(table, matcher) for table in tables], findings))
    return [outline for outline in found if outline]


def _nearest(tables: Sequence[tuple[Grid, Match | None]], findings: Findings) -> Outline | None:
    matches = [(grid, match) for grid, match in tables if match]
    best = max(matches, key=lambda table: merit(table[1]), default=None)
    return best and _outline(*best, findings)


def _outline(grid: Grid, match: Match, findings: Findings) -> Outline:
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


def _check(options: ReadOptions) -> None:
    if options.decimal not in (None, ".", ","):
        raise InputError(
            phrase('{decimal}: give "." or ",", not $given.', given=quoted(options.decimal or ""))
        )
    if options.timezone:
        zones.zone_named(options.timezone)


def _grids(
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


def _best(alternatives: Sequence[Grid], matcher: Matcher) -> tuple[Grid, Match | None]:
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


def _read(
    grid: Grid,
    match: Match,
    columns: Sequence[Column],
    options: ReadOptions,
    findings: Findings,
    keep_other_columns: bool,
) -> Parsed:
    findings.warnings += match.findings.warnings
    findings.questions += match.findings.questions
    findings.doubts += match.findings.doubts
    others = _other_columns(match, [c.name for c in columns if c.was_further])
    _describe(grid, match, columns, options, findings)
    if others and not keep_other_columns:
        unread = [quoted(name.removeprefix(OTHER_PREFIX)) for name in others]
        findings.notes.append(
            Diagnostic("columns_not_read", f"Columns not read: {listed(unread, most=30)}.")
        )
        others = {}
    body = body_of(grid, match, columns, list(others.values()), findings)
    conversion = Conversion(grid, match, body, options, findings)
    rows, rejected, unsound, left_out = conversion.tables(columns, others)
    for name in others:
        rows = rows.set_column(rows.column_names.index(name), name, unguarded(rows[name]))
    parsed = Parsed(
        source=grid.source,
        rows=rows,
        rejected=rejected,
        unsound=(unsound,),
        headers={c.name: match.title(c.name) for c in columns if c.name in match.positions},
        notes=tuple(dict.fromkeys(findings.notes)),
        warnings=tuple(dict.fromkeys(findings.warnings)),
        doubts=tuple(findings.doubts),
        outline=_outline(grid, match, findings),
    )
    return side_values.reporting(parsed, left_out, columns)


def _other_columns(match: Match, also: Sequence[str]) -> dict[str, int]:
    used = {p for name, positions in match.positions.items() if name not in also for p in positions}
    others: dict[str, int] = {}
    for position in range(len(match.header.cells)):
        if position not in used and (header := match.header_at(position)):
            name = OTHER_PREFIX + header
            others[f"{name} #{position + 1}" if name in others else name] = position
    return others


def _describe(
    grid: Grid, match: Match, columns: Sequence[Column], options: ReadOptions, findings: Findings
) -> None:
    if isinstance(grid, delimited.Delimited) and len(match.header.cells) > 1:
        name = delimited.SEPARATORS.get(grid.separator, quoted(grid.separator))
        findings.notes.append(f"Separator: {name}.")
    elif isinstance(grid, delimited.Delimited) and not options.separator:
        below = [row for row in grid.top if row.number > match.header.number]
        is_text = any(c.type == "text" and c.name in match.positions for c in columns)
        if is_text and grid.separator != "," and any("," in row.cells[0] for row in below):
            cause = "The header names one column, so commas in the rows are read as text."
            message = cause + phrase(
                " If they divide cells, name the other columns or pass {separator}."
            )
            findings.add(Question(option="separator", cause=cause, assumed="none", message=message))
    if grid.top[0].number < match.header.number:
        findings.notes.append(f"The header is row {match.header.number}; what is above is skipped.")
    names = [column.name for column in columns]
    for option in ("columns", "units", "codes", "values"):
        for name in getattr(options, option):
            unused = phrase("{$option=$name} is not used: ", option=option, name=name)
            if name not in names:
                findings.warnings.append(unused + f"the columns are {listed(names, most=30)}.")
            elif option == "values" and name in match.positions:
                findings.warnings.append(unused + "the file has that column.")


def _why_not(
    grid: Grid, match: Match | None, columns: Sequence[Column], options: ReadOptions
) -> str:
    if match is None:
        return f"{grid.source} is empty."
    seen = listed([quoted(cell) for cell in match.header.filled], most=40)
    lacking = [
        f"{quoted(options.columns[name])} (for {name})" if options.columns.get(name) else name
        for name in match.lacking
    ]
    what = f"no column {listed(lacking)}" if lacking else "none of the columns"
    cause = f"{grid.source} has {what}. Its headers (row {match.header.number}) are {seen}."
    if options.encoding and "\ufffd" in "".join(match.header.cells):
        fix = "It is not in the encoding that was given, so leave out {encoding}."
        return Diagnostic("columns_lacking", cause, fix=fix)
    ways = [_way_to_give(name, match, columns) for name in match.lacking[:5] or ["NAME"]]
    return Diagnostic("columns_lacking", cause, fix=joined(ways))


def _way_to_give(name: str, match: Match, columns: Sequence[Column]) -> Phrase:
    headers = [match.named(p) for p, cell in enumerate(match.header.cells) if gusts.says_gust(cell)]
    if name == gusts.MEAN and headers and gusts.GUST_FACTOR in columns:
        return gusts.way_to_read(headers[0])
    if name == gusts.MEAN and headers:
        return phrase(
            "Its gusts are no mean wind: add a column of means, as {column:$name}.", name=name
        )
    if any(column.name == name and column.type == "time" for column in columns):
        return phrase(
            "Name the header with {columns=$name=HEADER}, or join several, as in DATE+TIME.",
            name=name,
        )
    return phrase(
        "Name the header with {columns=$name=HEADER}, or give one value with {values=$name=VALUE}.",
        name=name,
    )
