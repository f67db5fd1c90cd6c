"""An answer for a person at a terminal: the verdict, then the figures behind it."""

from collections.abc import Callable
from typing import Any

import pyarrow as pa
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gridward.app.export.labels import cell, label, printable
from gridward.app.export.tables import Answer, figures, named_table, says_something
from gridward.app.export.text_formats import flat, rows

_REPORT_ROWS = 40
_QUERY_ROWS = 1000
_UNLIMITED_WIDTH = 10_000


def show(answer: Answer, console: Console) -> None:
    if isinstance(answer, pa.Table):
        _show_table(console, answer, heading=printable, text=_exact, most_rows=_QUERY_ROWS)
        return
    console.print(Text(printable(answer.verdict), style="bold"), soft_wrap=True)
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="dim")
    grid.add_column(overflow="fold")
    for name, value in figures(answer).items():
        if says_something(name, [value]):
            grid.add_row(label(name), Text(cell(name, value)))
    if grid.row_count:
        console.print()
        console.print(grid)
    for name in answer.table_names():
        if name not in answer.long_tables and len(table := named_table(answer, name)):
            names = answer.row_types()[name].headline or answer.row_types()[name].model_fields
            shown = [n for n in names if says_something(n, table[n].to_pylist())]
            console.print(f"\n{label(name)}", style="bold")
            _show_table(console, table.select(shown), heading=label, text=cell)
    for title, sentences in answer.remarks().items():
        if sentences:
            console.print(Text(f"\n{printable(title)}", style="bold"))
        for sentence in sentences:
            console.print(Text(f"- {printable(sentence)}"), soft_wrap=True)


def _exact(_: str, value: Any) -> str:
    return "" if value is None else printable(str(flat(value)))


def _show_table(
    console: Console,
    table: pa.Table,
    *,
    heading: Callable[[str], str],
    text: Callable[[str, Any], str],
    most_rows: int = _REPORT_ROWS,
) -> None:
    names = table.column_names
    cells = [list(map(text, names, row)) for row in rows(table.slice(0, most_rows))]
    drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, field in enumerate(table.schema):
        is_number = pa.types.is_integer(field.type) or pa.types.is_floating(field.type)
        title = heading(field.name)
        lines = [line for row in cells for line in row[index].splitlines()] + title.split()
        # Headings wrap and long prose folds, but a figure is never cut to fit the window.
        width = min(max((Text(line).cell_len for line in lines), default=1), 70)
        drawn.add_column(
            Text(title), justify="right" if is_number else "left", width=width, overflow="fold"
        )
    for row in cells:
        drawn.add_row(*map(Text, row))
    options = console.options.update(width=_UNLIMITED_WIDTH)
    drawn.width = console.measure(drawn, options=options).maximum
    console.print(drawn, crop=False)
    if len(table) > most_rows:
        console.print(f"… and {len(table) - most_rows:,} more rows. --format json or csv has all.")
