"""A workbook's own charts.

They read a sheet of their own, so that sorting or filtering a table leaves them true.
"""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range_formula

from gridward.app.export.colours import INK, PALE, SERIES
from gridward.app.report.cells import Cells
from gridward.app.report.document import Bars, Column, Curves, Map, Series
from gridward.app.report.drawing.canvas import even_scale
from gridward.app.report.wording import level, shown

_SIZE = {"width": 830, "height": 440}
_CHART_ROWS, _CHARTS_A_PAGE = 23, 3
_MOST_POINTS = 5000
_FONT = {"size": 10, "bold": False}

Range = tuple[list[Any], list[Any]]
"""Its address, and its values for viewers that do not read cells."""


class ChartSheets:
    def __init__(self, book: Any, cells: Cells, *, charts: Any, data: Any) -> None:
        self._book, self._cells, self._charts, self._data = book, cells, charts, data
        self._count = self._data_row = 0
        charts.hide_gridlines(2)
        charts.set_portrait()
        data.set_column(0, 5, 26)

    def add(self, chart: Bars | Curves | Map) -> None:
        """One with no values is left out."""
        if isinstance(chart, Map):
            chart = _as_curves(chart)
        if drawn := self._bars(chart) if isinstance(chart, Bars) else self._curves(chart):
            drawn.set_size(_SIZE)
            top = _CHART_ROWS * self._count
            self._charts.insert_chart(top, 0, drawn, {"description": chart.title})
            self._count += 1
            page = _CHART_ROWS * _CHARTS_A_PAGE
            self._charts.set_h_pagebreaks(list(range(page, top + 1, page)))

    def _bars(self, chart: Bars) -> Any:
        if not (parts := [part for part in chart.parts if part in chart.table.filled]):
            return None
        total, count = chart.total or parts[0], chart.count
        columns = [chart.names, *parts, *_distances(total, count)]
        names, *ranges = self._written(chart.title, columns, count)
        drawn = self._book.add_chart({"type": "bar", "subtype": "stacked"})
        for part, values, colour in zip(parts, ranges, SERIES, strict=False):
            whiskers = _whiskers(ranges[len(parts) :]) if part is parts[-1] else None
            drawn.add_series(
                _source(names, values)
                | {"name": part.heading.partition(" (")[0], "x_error_bars": whiskers}
                | {"fill": {"color": colour}, "gap": 60}
            )
        drawn.set_y_axis({"reverse": True, "interval_unit": 1})
        drawn.set_x_axis(
            _axis(chart.axis, parts[0]) | {"label_position": "high", "min": 0} | _top(total, count)
        )
        title = chart.title + f", with the {level(chart.table.confidence)}" * bool(total.ends)
        return _finished(drawn, title, has_legend=len(parts) > 1)

    def _curves(self, chart: Curves) -> Any:
        known = [each for each in chart.series if {each.x, each.y} <= set(each.table.filled)]
        if not known:
            return None
        drawn = self._book.add_chart({"type": "scatter", "subtype": "straight"})
        title = chart.title
        for series, colour in zip(known, SERIES, strict=False):
            count, paint = min(len(series.table), series.most or _MOST_POINTS), {"color": colour}
            columns = [series.x, series.y, *_distances(series.y, count)]
            x, y, *ends = self._written(f"{chart.title}: {series.name}", columns, count)
            look: dict[str, Any] = {"line": paint | {"width": 2}}
            if series.mark != "line":  # a slope between two steps would promise what is not there
                marker = {"type": "circle", "size": 12 if count == 1 else 6 if count <= 100 else 3}
                look = {"line": {"none": True}, "marker": marker | {"fill": paint, "border": paint}}
            about = {"name": series.name, "y_error_bars": _whiskers(ends)}
            drawn.add_series(_source(x, y) | about | look)
            title += f", with the {level(series.table.confidence)}" * bool(ends)
        across = {"log_base": 10} if chart.is_logarithmic else {}
        drawn.set_x_axis(_axis(chart.x_axis, known[0].x) | across)
        up = _top(known[0].y, _MOST_POINTS, *(each.y for each in known))
        drawn.set_y_axis(
            _axis(chart.y_axis, known[0].y) | up | ({"min": 0} if chart.from_zero else {})
        )
        return _finished(drawn, title, has_legend=len(known) > 1)

    def _written(self, title: str, columns: Sequence[Column], count: int) -> list[Range]:
        sheet, first = self._data, self._data_row + 2
        self._cells.write_text(sheet, first - 2, 0, title, "heading")
        self._cells.write_columns(sheet, first - 1, columns, count)
        self._data_row = first + count + 1
        return [
            (
                [sheet.name, first, place, first + count - 1, place],
                [shown(v) if isinstance(v, str | None) else v for v in column.values[:count]],
            )
            for place, column in enumerate(columns)
        ]


def _as_curves(chart: Map) -> Curves:
    cut = f": the first {_MOST_POINTS:,} of the ranking" * (len(chart.table) > _MOST_POINTS)
    return Curves(
        title=f"Where the towers stand{cut}",
        x_axis="Degrees east",
        y_axis="Degrees north",
        series=[Series("Towers", chart.table, chart.longitude, chart.latitude, "dots")],
        from_zero=False,
    )


def _distances(column: Column, count: int) -> list[Column]:
    """From each value down and up to the ends of its interval, as a spreadsheet wants them."""
    return [
        Column(
            f"Whisker {way}",
            [
                None if value is None or end is None else max(sign * (end - value), 0.0)
                for value, end in zip(column.values[:count], ends, strict=False)
            ],
            column.form,
        )
        for way, sign, ends in zip(("down", "up"), (-1, 1), column.ends or (), strict=False)
    ]


def _top(column: Column, count: int, *others: Column) -> dict[str, float]:
    """An axis that chooses its own end may cut the whiskers short."""
    if column.ends is None:
        return {}
    shown_values = (column.ends[1], column.values, *(other.values for other in others))
    highest = max(value or 0 for values in shown_values for value in values[:count])
    return {"max": even_scale([0, highest], 0, 1).high}


def _source(x: Range, y: Range) -> dict[str, Any]:
    return {"categories": x[0], "categories_data": x[1], "values": y[0], "values_data": y[1]}


def _whiskers(ends: Sequence[Range]) -> dict[str, Any] | None:
    if not ends:
        return None
    whiskers: dict[str, Any] = {"type": "custom", "line": {"color": INK}}
    for side, (address, values) in zip(("minus", "plus"), ends, strict=True):
        # A list would be taken for the values themselves, which LibreOffice does not draw.
        formula = "=" + xl_range_formula(*address)
        whiskers |= {f"{side}_values": formula, f"{side}_data": values}
    return whiskers


def _axis(title: str, column: Column) -> dict[str, Any]:
    return {
        "name": shown(title).replace("!", ""),  # or a currency could make it a cell's address
        "name_font": _FONT,
        "num_format": "#,##0" if column.form == "money" else "General",
        "num_format_linked": False,
        "label_position": "low",
        "major_gridlines": {"visible": True, "line": {"color": PALE}},
    }


def _finished(drawn: Any, title: str, *, has_legend: bool) -> Any:
    drawn.set_title({"name": title, "name_font": {"size": 12}})
    drawn.set_legend({"position": "top"} if has_legend else {"none": True})
    return drawn
