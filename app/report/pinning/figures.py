"""A report's figures as rows, and those of them that differ from a pin's."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import pyarrow as pa

from gridward.app.report.document import Section, Table
from gridward.app.report.wording import shown
from gridward.schema.sql import Connection, Row, fetch_rows, registered

NAMES = ("section", "table_title", "row_name", "figure")

_SCHEMA = pa.schema(
    dict.fromkeys(NAMES, pa.string()) | {"value": pa.float64(), "text": pa.string()}
)
_ROUNDING = 1e-9  # a sum differs by about this much less with the order of its terms
_ENDS = (", from", ", to")


def figures_of(sections: Iterable[Section]) -> pa.Table:
    """With the columns of `pinned_figures`, in the report's order."""
    parts = [_SCHEMA.empty_table()]
    for section in sections:
        for figure in section.figures:
            name = f"{figure.name} ({figure.unit})" if figure.unit else figure.name
            for end, value in zip(("", *_ENDS), (figure.value, *figure.ends), strict=True):
                parts.append(_rows((section.title, "", name + end), [""], [value]))
        for table in (part for part in section.content if isinstance(part, Table)):
            names = list(_row_names(table))
            for column in table.columns[table.naming :]:
                for end, values in zip(
                    ("", *_ENDS), (column.values, *(column.ends or ())), strict=False
                ):
                    parts.append(
                        _rows((section.title, table.title, column.heading + end), names, values)
                    )
    return pa.concat_tables(parts)


def _row_names(table: Table) -> Iterator[str]:
    seen: Counter[str] = Counter()
    for row in range(len(table)):
        name = ", ".join(
            shown(each.values[row], each.form) for each in table.columns[: table.naming]
        )
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"


def _rows(place: tuple[str, str, str], names: list[str], values: Iterable[Any]) -> pa.Table:
    filled = [pair for pair in zip(names, values, strict=True) if pair[1] is not None]
    section, table, figure = ([each] * len(filled) for each in place)
    numbers = [float(v) if _is_number(v) else None for _, v in filled]
    texts = [None if _is_number(v) else shown(v) for _, v in filled]
    return pa.table(
        [section, table, [n for n, _ in filled], figure, numbers, texts], schema=_SCHEMA
    )


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def changed(connection: Connection, pin_id: int, figures: pa.Table) -> list[Row]:
    """Those that came, went or differ: first the ones that stand by themselves."""
    placed = figures.append_column("place", pa.array(range(len(figures)), pa.int64()))
    with registered(connection, "present", placed):
        return fetch_rows(
            connection,
            f"""SELECT {", ".join(NAMES)}, pinned.value AS pinned_value, present.value,
                pinned.text AS pinned_text, present.text
            FROM (FROM pinned_figures WHERE pin_id = ?) AS pinned
            FULL JOIN present USING ({", ".join(NAMES)})
            WHERE pinned.text IS DISTINCT FROM present.text
                OR (pinned.value IS NULL) <> (present.value IS NULL)
                OR abs(pinned.value - present.value) > {_ROUNDING} * abs(pinned.value)
            ORDER BY table_title <> '', place, {", ".join(NAMES)}""",
            [pin_id],
        )
