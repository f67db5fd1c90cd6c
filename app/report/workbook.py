"""A report as a workbook: a summary, the charts, every table whole, and what it all rests on."""

import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from gridward.app.export.references import in_titles
from gridward.app.report import wording
from gridward.app.report.cells import Cells
from gridward.app.report.document import Column, Document, Figure, Picture, Remark, Table
from gridward.app.report.workbook_charts import ChartSheets, has_axes

_HEADER_ROW = 2
_MOST_ROWS = 1_048_575 - _HEADER_ROW
_WIDTHS = (38, 15, 16, 15, 15, 52)
_LINE_POINTS, _TALLEST_ROW_POINTS = 15, 409
_ROWS_MEASURED = 200


def workbook_of(document: Document) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        book.set_properties({"title": wording.shown(document.title), "created": document.made_at})
        cells = Cells(book)

        def sheet(name: str) -> Any:
            added = book.add_worksheet(name)
            added.set_paper(9)  # A4
            added.set_landscape()
            added.fit_to_pages(1, 0)
            added.set_footer(f"&L{document.caution}&R&A, page &P of &N")
            return added

        _summary(_Prose(sheet("Summary"), cells), document)
        parts = [part for section in document.sections for part in section.content]
        charts = [part for part in parts if isinstance(part, Picture) and has_axes(part)]
        drawn = sheet("Charts") if charts else None
        for table in (part for part in parts if isinstance(part, Table) and len(part)):
            _table(sheet(table.title), cells, table)
        _basis(_Prose(sheet("Assumptions and methods"), cells), document)
        for table in document.provenance:
            _table(sheet(table.title), cells, table)
        if charts:
            sheets = ChartSheets(book, cells, charts=drawn, data=sheet("Chart data"))
            for chart in charts:
                sheets.add(chart)
    return content.getvalue()


class _Prose:
    """A sheet that is written from the top down, in paragraphs and figures."""

    def __init__(self, sheet: Any, cells: Cells) -> None:
        self._sheet, self._cells, self._row = sheet, cells, 0
        sheet.hide_gridlines(2)
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)

    def paragraph(self, text: str, look: str = "prose") -> None:
        # A merged cell does not grow to fit its text.
        lines = math.ceil(1.05 * len(text) / sum(_WIDTHS)) + 0.5 * (look == "title")
        self._sheet.set_row(self._row, min(_LINE_POINTS * lines + 3, _TALLEST_ROW_POINTS))
        self._sheet.merge_range(
            self._row, 0, self._row, len(_WIDTHS) - 1, "", self._cells.look(look)
        )
        self._cells.write_text(self._sheet, self._row, 0, text, look)
        self._row += 1

    def heading(self, text: str) -> None:
        self._row += 1
        self.paragraph(text, "heading")

    def remarks(self, remarks: Sequence[Remark]) -> None:
        for remark in remarks:
            label = remark.label and f"{remark.label.upper()}: "
            where = f" ({wording.numbered(remark.sections)})" if remark.sections else ""
            self.paragraph(
                f"{label}{in_titles(remark.text)}{where}", "caution" if label else "prose"
            )

    def figures(self, figures: Sequence[Figure]) -> None:
        if not (known := [figure for figure in figures if figure.value is not None]):
            return
        for column, text in enumerate(("Figure", "Value", "Unit", "From", "To", "Note")):
            look = "number header" if text in ("Value", "From", "To") else "header"
            self._cells.write_text(self._sheet, self._row, column, text, look)
        self._row += 1
        for figure in known:
            has_interval = figure.ends != (None, None)
            notes = [wording.level(figure.confidence) * has_interval, figure.note]
            note = ". ".join(filter(None, notes))
            if (lines := math.ceil(1.05 * len(note) / _WIDTHS[-1])) > 1:
                self._sheet.set_row(self._row, _LINE_POINTS * lines)
            values = (figure.name, figure.value, figure.unit, *figure.ends)
            for column, value in enumerate(values):
                self._cells.write(self._sheet, self._row, column, value, figure.form)
            self._cells.write_text(self._sheet, self._row, len(values), note, "wrapped")
            self._row += 1


def _summary(sheet: _Prose, document: Document) -> None:
    sheet.paragraph(document.title, "title")
    sheet.paragraph(document.byline)
    if pinning := document.pinning:
        sheet.paragraph(pinning.note, "caution" if pinning.changed_figures else "verdict")
    sheet.heading("Findings")
    for sentence in document.verdict:
        sheet.paragraph(sentence, "verdict")
    if document.key_figures:
        sheet.heading("Key figures")
        sheet.figures(document.key_figures)
    if document.caution or document.caveats:
        sheet.heading("Bear in mind")
    if document.caution:
        sheet.paragraph(document.caution, "caution")
    sheet.remarks(document.caveats)
    if document.warnings:
        sheet.paragraph("The sheet Assumptions and methods has every warning.", "note")
    for number, section in enumerate(document.sections, start=1):
        sheet.heading(f"{number}. {section.title}")
        sheet.paragraph(in_titles(section.finding))
        for text in (part for part in section.content if isinstance(part, str)):
            sheet.paragraph(text)
        sheet.figures(section.figures)
        tables = [part.title for part in section.content if isinstance(part, Table) and len(part)]
        if tables:
            sheet.paragraph(f"Sheets: {'; '.join(tables)}.", "note")
    sheet.heading("Freshness")
    sheet.paragraph(document.freshness)


def _basis(sheet: _Prose, document: Document) -> None:
    sheet.paragraph("Assumptions and methods", "title")
    for heading, remarks in (
        ("Warnings", document.warnings),
        ("Assumptions", document.assumptions),
        ("What it lacks, and why", document.gaps),
    ):
        if remarks:
            sheet.heading(heading)
            sheet.remarks(remarks)
    sheet.heading("Methods")
    for number, section in enumerate(document.sections, start=1):
        if section.method:
            sheet.paragraph(f"{number}. {section.title}. {section.method}")


def _table(sheet: Any, cells: Cells, table: Table) -> None:
    columns, count = _spread(table), min(len(table), _MOST_ROWS)
    cut = f" A sheet has room for only {count:,} of the {len(table):,} rows." * (count < len(table))
    cells.write_text(sheet, 0, 0, table.title, "heading")
    cells.write_text(sheet, 1, 0, table.note + cut, "note")
    sheet.set_row(_HEADER_ROW, 3 * _LINE_POINTS)
    for place, column in enumerate(columns):
        sheet.set_column(place, place, _width(column))
    cells.write_columns(sheet, _HEADER_ROW, columns, count)
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.repeat_rows(_HEADER_ROW)
    sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + count, len(columns) - 1)


def _spread(table: Table) -> list[Column]:
    """A sheet's columns, where the ends of an interval have one each."""
    columns = []
    for column in table.filled:
        columns.append(column)
        for word, values in zip(("from", "to"), column.ends or (), strict=False):
            heading = f"{column.heading}, {wording.level(table.confidence)} {word}"
            columns.append(Column(heading, values, column.form))
    return columns


def _width(column: Column) -> float:
    texts = (wording.shown(value, column.form) for value in column.values[:_ROWS_MEASURED])
    return min(max(*map(len, texts), len(column.heading) / 2.2, 11) + 4, 72)
