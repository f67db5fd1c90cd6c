"""A grid in our own columns: one file, or one sheet of a workbook, for each table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.grids.case import ABOUT, Case, Sheet, refuse_faults
from gridward.etl.grids.files import NEEDED, TABLES, table_in
from gridward.etl.kinds import STORED_KINDS
from gridward.etl.reading import workbooks
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, quoted
from gridward.etl.reading.headings import heading, key
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.parsed import ROW_NUMBER, Parsed
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table

_NUMBERED = {"branches": "branch_id", "units": "unit_id"}
_RATING_MVA = Column(name="rating_mva", type="number", synonyms=("s nom", "limit mva"), minimum=0)
_BY_COLUMN = ("columns", "units", "codes", "values")
_OTHERWISE = {"pu": "per unit on 100 MVA", "mvar": "Mvar"}


class Place(NamedTuple):
    file: SourceFile
    sheet: str | None = None


def tables_in(files: Sequence[SourceFile]) -> dict[str, Place]:
    """Empty unless at least one of the tables that every grid needs is there."""
    named = [(file.name, Place(file)) for file in files]
    if len(files) == 1 and files[0].head(8).startswith(workbooks.SIGNATURES):
        sheets = workbooks.sheets(files[0], None, Findings(), is_glance=True)
        named = [(sheet.name, Place(files[0], sheet.name)) for sheet in sheets] + named
    found: dict[str, tuple[str, Place]] = {}
    for name, place in named:
        if not (table := table_in(name)) or (len(named) > len(files) and not place.sheet):
            continue
        if table in found:
            raise InputError(f"Both {found[table][0]} and {name} could be the {table}. Keep one.")
        found[table] = name, place
    return {table: place for table, (_, place) in found.items()} if found.keys() & NEEDED else {}


def read(tables: Mapping[str, Place], files: Sequence[SourceFile], options: ReadOptions) -> Case:
    if lacking := [f"{table}.csv" for table in NEEDED if table not in tables]:
        raise InputError(
            f"{next(iter(tables.values())).file.name} is only part of a grid, which also needs "
            f"{' and '.join(lacking)}. Give the whole folder, or all its files together."
        )
    sheets = {table: _sheet(table, tables[table], options) for table in TABLES if table in tables}
    case = Case(sheets=sheets)
    if about := sheets.pop("grid", None):
        for row in about.rows[1:]:
            about.fault(row, "a folder holds one grid, so this file has one row")
        refuse_faults(about)
        case.about = {name: value for row in about.rows for name, value in row.items() if value}
        case.warnings += about.warnings
    for table, id_column in _NUMBERED.items():
        _number(sheets[table], id_column)
    for branch in sheets["branches"].rows:
        if branch.get("rating_mw") is None:
            branch["rating_mw"] = branch.get(_RATING_MVA.name)
    if not any(branch.get("kind") for branch in sheets["branches"].rows):
        case.simplifications.append("No branch has a kind, so all are taken as overhead lines.")
    used = {place.file for place in tables.values()}
    if others := [file.name for file in files if file not in used]:
        case.warnings.append(f"Not read, as no table of a grid has such a name: {listed(others)}.")
    case.warnings += _unknown_names(options)
    return case


def _columns(table: str) -> list[Column]:
    columns = []
    for column in STORED_KINDS[TABLES[table]].columns:
        if column.name in ("load_mw", _NUMBERED.get(table)):
            column = replace(column, required=column.name == "load_mw", may_be_blank=True)
        if column.name != "grid_id":
            columns.append(column)
    return columns + [_RATING_MVA] * (table == "branches")


def _sheet(table: str, place: Place, options: ReadOptions) -> Sheet:
    columns = _columns(table)
    told = _options_for(table, place, replace(options, sheet=place.sheet or options.sheet))
    parsed, *others = read_table(place.file, columns, told)
    if others:
        raise InputError(
            f"{place.file.name} has {table} on several sheets.", fix="Choose with {sheet}."
        )
    return Sheet.of(_in_our_units(parsed, told))


def _options_for(table: str, place: Place, options: ReadOptions) -> ReadOptions:
    """A name such as `units.kind` is for that table alone, and `kind` for any that has it."""
    names = {column.name for column in _columns(table)}
    own: dict[str, Any] = {
        option: {
            name: value
            for given, value in getattr(options, option).items()
            if (name := given.removeprefix(f"{table}.")) in names
            and not (option == "values" and given in ABOUT)
        }
        for option in _BY_COLUMN
    }
    if options.columns:
        seen = {key(cell) for row in headers(place.file, options) for cell in row}
        shared = {column.name for other in TABLES if other != table for column in _columns(other)}
        for name in shared & options.columns.keys() & names:
            if key(options.columns[name]) not in seen:
                del own["columns"][name]
    return replace(options, **own)


def _unknown_names(options: ReadOptions) -> list[str]:
    known = {
        f"{prefix}{column.name}"
        for table in TABLES
        for column in _columns(table)
        for prefix in ("", f"{table}.")
    }
    given = {name for option in _BY_COLUMN for name in getattr(options, option)}
    unknown = sorted(given - known - set(ABOUT))
    return [f"Not used, as a grid has no such column: {listed(unknown)}."] * bool(unknown)


def _in_our_units(parsed: Parsed, options: ReadOptions) -> Parsed:
    """Ohms read as per unit would give a network that looks right and is not."""
    warnings = parsed.warnings
    for name, header in parsed.headers.items():
        unit, remark = name.rpartition("_")[2], heading(header).remark
        doubts = [d.message for d in parsed.doubts if (d.column, d.assumed) == (name, "1")]
        if unit not in _OTHERWISE or not doubts:
            continue
        if key(remark) in (unit, "perunit"):
            warnings = tuple(text for text in warnings if text not in doubts)
        elif remark and name not in options.units:
            raise InputError(
                f"{parsed.source}, column {quoted(header)}: {name} is in {_OTHERWISE[unit]}.",
                fix=phrase(
                    "Convert the column, or multiply it by one factor with {units=$name=FACTOR}.",
                    name=name,
                ),
            )
    return replace(parsed, warnings=warnings)


def _number(sheet: Sheet, id_column: str) -> None:
    unnamed = [row for row in sheet.rows if not row.get(id_column)]
    is_partly_named = len(unnamed) < len(sheet.rows)
    for number, row in enumerate(unnamed, start=1):
        row[id_column] = f"of row {row[ROW_NUMBER]}" if is_partly_named else str(number)
        if is_partly_named:
            sheet.fault(row, f"{id_column} is empty, though other rows have one")
    if unnamed:
        sheet.notes.append(f"{sheet.source} gives no {id_column}, so its rows count from 1.")
