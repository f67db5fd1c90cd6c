"""xlsx: a summary sheet, then a sheet for each table."""

from datetime import date, datetime
from pathlib import Path
from typing import Any

import pyarrow as pa
import xlsxwriter

from gridward.app.export.tables import Answer, figures, tables
from gridward.app.export.text_formats import flat, rows
from gridward.engine.errors import InputError
from gridward.schema.results.base import Report, Result

_MOST_ROWS = 1_048_575
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_LARGEST_EXACT_INTEGER = 10**15
_FIRST_YEAR = 1901


def write_workbook(answer: Answer, path: Path) -> None:
    sheets: dict[str, pa.Table] = tables(answer) if isinstance(answer, Report) else {"rows": answer}
    for table in sheets.values():
        _require_room(table)
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        styles = {
            "header": book.add_format({"bold": True}),
            "time": book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        }
        if isinstance(answer, Report):
            sheet = book.add_worksheet("summary")
            sheet.set_column(0, 1, 32)
            for number, row in enumerate(_summary(answer)):
                _write_row(sheet, number, row, styles)
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for column, header in enumerate(table.column_names):
                sheet.set_column(column, column, max(len(header) + 2, 19))
                sheet.write_string(0, column, header, styles["header"])
            for number, row in enumerate(rows(table), start=1):
                _write_row(sheet, number, row, styles)


def _require_room(table: pa.Table) -> None:
    """XlsxWriter leaves out what does not fit, and raises nothing."""
    for what, needed, most in (
        ("rows", table.num_rows, _MOST_ROWS),
        ("columns", table.num_columns, _MOST_COLUMNS),
        ("characters in a heading", max(map(len, table.column_names), default=0), _LONGEST_TEXT),
    ):
        if needed > most:
            raise InputError(
                f"A sheet holds {most:,} {what} at most, and this needs {needed:,}. "
                "Write .csv or .parquet."
            )


def _summary(report: Report) -> list[tuple[Any, ...]]:
    lines: list[tuple[Any, ...]] = [("verdict", report.verdict), *figures(report).items()]
    lines += [("warning", warning) for warning in report.warnings]
    if isinstance(report, Result):
        lines += [("assumption", assumption) for assumption in report.assumptions]
        if report.provenance:
            lines += report.provenance.model_dump(exclude={"sources"}).items()
            lines += [
                ("source", source.file, source.sha256) for source in report.provenance.sources
            ]
    return lines


def _write_row(sheet: Any, number: int, row: tuple[Any, ...], styles: dict[str, Any]) -> None:
    """Writes by type, because the generic `write` would turn text into formulas and links."""
    for column, value in enumerate(row):
        if isinstance(value, date) and value.year >= _FIRST_YEAR:
            moment = value.replace(tzinfo=None) if isinstance(value, datetime) else value
            sheet.write_datetime(number, column, moment, styles["time"])
            continue
        match flat(value):
            case None:
                pass
            case bool(flag):
                sheet.write_boolean(number, column, flag)
            case int(figure) if abs(figure) >= _LARGEST_EXACT_INTEGER:
                sheet.write_string(number, column, str(figure))
            case int(figure) | float(figure):
                sheet.write_number(number, column, figure)
            case text if len(text) > _LONGEST_TEXT:
                raise InputError(
                    f"Row {number} has text longer than a cell's {_LONGEST_TEXT:,} characters. "
                    "Write .csv or .parquet."
                )
            case text:
                sheet.write_string(number, column, text)
