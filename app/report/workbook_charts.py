"""A workbook's own charts, which read the cells of its tables."""

from typing import Any

from gridward.app.report.colours import INK, PALE, SERIES
from gridward.app.report.document import Bars, Column, Curves, Map, Series, Table
from gridward.app.report.wording import level, shown

FIRST_ROW = 3
"""Of a table's values, from 0: below its title, its note and its headings."""
CHART_ROWS = 23
_SIZE = {"width": 860, "height": 440}
_MOST_POINTS = 5000
_FONT = {"size": 10, "bold": False}


def spread(table: Table) -> list[Column]:
    """A sheet's columns, where the ends of an interval have one each."""
    columns = []
    for column in table.filled:
        columns.append(column)
        for word, values in zip(("from", "to"), column.ends or (), strict=False):
            heading = f"{column.heading}, {level(table.confidence)} {word}"
            columns.append(Column(heading, values, column.form))
    return columns


def add_chart(book: Any, sheet: Any, row: int, chart: Bars | Curves | Map) -> bool:
    """False if there is nothing to draw."""
    if isinstance(chart, Map):
        chart = _as_curves(chart)
    drawn = _bars(book, chart) if isinstance(chart, Bars) else _curves(book, chart)
    if drawn is None:
        return False
    drawn.set_size(_SIZE)
    sheet.insert_chart(row, 0, drawn, {"description": chart.title})
    return True


def _as_curves(chart: Map) -> Curves:
    cut = f": the first {_MOST_POINTS:,} of the ranking" * (len(chart.table) > _MOST_POINTS)
    return Curves(
        title=f"Where the towers stand{cut}",
        x_axis="Degrees east",
        y_axis="Degrees north",
        series=[Series("Towers", chart.table, chart.longitude, chart.latitude, "dots")],
        from_zero=False,
    )


def _bars(book: Any, chart: Bars) -> Any:
    table, count = chart.table, chart.count
    if not (parts := [part for part in chart.parts if part in table.filled]):
        return None
    total = chart.total or parts[0]
    drawn = book.add_chart({"type": "bar", "subtype": "stacked"})
    for part, colour in zip(parts, SERIES, strict=False):
        drawn.add_series(
            _source(table, chart.names, part, count)
            | {"name": part.heading.partition(" (")[0], "fill": {"color": colour}, "gap": 60}
            | ({"x_error_bars": _whiskers(total, count)} if part is parts[-1] else {})
        )
    drawn.set_y_axis({"reverse": True, "interval_unit": 1})
    drawn.set_x_axis(_axis(chart.axis, parts[0]) | {"label_position": "high", "min": 0})
    title = chart.title + f", with the {level(table.confidence)}" * bool(total.ends)
    return _finished(drawn, title, has_legend=len(parts) > 1)


def _curves(book: Any, chart: Curves) -> Any:
    known = [each for each in chart.series if {each.x, each.y} <= set(each.table.filled)]
    if not known:
        return None
    drawn = book.add_chart({"type": "scatter", "subtype": "straight"})
    title = chart.title
    for series, colour in zip(known, SERIES, strict=False):
        count, paint = min(len(series.table), _MOST_POINTS), {"color": colour}
        look: dict[str, Any] = {"line": paint | {"width": 2}}
        if series.mark != "line":  # a straight line between steps would promise what is not there
            marker = {"type": "circle", "size": 3 if count > 100 else 6}
            look = {"line": {"none": True}, "marker": marker | {"fill": paint, "border": paint}}
        drawn.add_series(
            _source(series.table, series.x, series.y, count)
            | {"name": series.name, "y_error_bars": _whiskers(series.y, count)}
            | look
        )
        title += f", with the {level(series.table.confidence)}" * bool(series.y.ends)
    across = _axis(chart.x_axis, known[0].x) | ({"log_base": 10} if chart.is_logarithmic else {})
    drawn.set_x_axis(across | {"label_position": "low"})
    up = _axis(chart.y_axis, known[0].y) | ({"min": 0} if chart.from_zero else {})
    drawn.set_y_axis(up | {"label_position": "low"})
    return _finished(drawn, title, has_legend=len(known) > 1)


def _source(table: Table, x: Column, y: Column, count: int) -> dict[str, Any]:
    """The cells, and their values for viewers that do not read cells."""
    columns, source = spread(table), dict[str, Any]()
    for role, column in (("categories", x), ("values", y)):
        place = columns.index(column)
        source[role] = [table.title, FIRST_ROW, place, FIRST_ROW + count - 1, place]
        values = column.values[:count]
        source[f"{role}_data"] = [shown(v) if isinstance(v, str | None) else v for v in values]
    return source


def _whiskers(column: Column, count: int) -> dict[str, Any] | None:
    if column.ends is None:
        return None
    below, above = (
        [
            0 if value is None or end is None else max(sign * (end - value), 0)
            for value, end in zip(column.values[:count], ends, strict=False)
        ]
        for sign, ends in zip((-1, 1), column.ends, strict=True)
    )
    return {"type": "custom", "minus_values": below, "plus_values": above, "line": {"color": INK}}


def _axis(title: str, column: Column) -> dict[str, Any]:
    return {
        "name": shown(title).replace("!", ""),  # or a currency could make it a cell's address
        "name_font": _FONT,
        "num_format": "#,##0" if column.form == "money" else "General",
        "num_format_linked": False,
        "major_gridlines": {"visible": True, "line": {"color": PALE}},
    }


def _finished(drawn: Any, title: str, *, has_legend: bool) -> Any:
    drawn.set_title({"name": title, "name_font": {"size": 12}})
    drawn.set_legend({"position": "top"} if has_legend else {"none": True})
    return drawn
