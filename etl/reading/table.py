"""Reading a table from any usual file: find its header, then convert and check its columns."""

import copy
from collections.abc import Sequence
from dataclasses import replace

from gridward.engine.diagnostics import Diagnostic, Phrase, joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.reading import (
    delimited,
    gusts,
    side_values,
    zones,
)
from gridward.etl.reading.body import body_of
from gridward.etl.reading.columns import Column
from gridward.etl.reading.conversion import Conversion
from gridward.etl.reading.findings import Findings, MissingColumnsError, quoted
from gridward.etl.reading.grid import Grid
from gridward.etl.reading.match import Match
from gridward.etl.reading.matching import Matcher
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import best_division, grids_of, nearest_outline, outline_of
from gridward.etl.reading.parsed import Parsed
from gridward.etl.reading.questions import Question, UnsettledError
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.words import unguarded

__all__ = ["OTHER_PREFIX", "MissingColumnsError", "read_table"]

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
    for alternatives in [[part]] if part else grids_of(file, options, about_file):
        grid, match = best_division(alternatives, matcher)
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
        nearest = nearest_outline(passed_over, about_file)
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


def _check(options: ReadOptions) -> None:
    if options.decimal not in (None, ".", ","):
        raise InputError(
            phrase('{decimal}: give "." or ",", not $given.', given=quoted(options.decimal or ""))
        )
    if options.timezone:
        zones.zone_named(options.timezone)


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
        outline=outline_of(grid, match, findings),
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
