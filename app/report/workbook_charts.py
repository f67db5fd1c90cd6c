"""A workbook's own charts, made from the same declarations as the page's.

They read a sheet of their own, so that sorting or filtering a table leaves them true.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

from xlsxwriter.utility import xl_range_formula

from gridward.app.charts.style import COLOURS, INK, PALE
from gridward.app.export.names import title as title_of
from gridward.app.report.cells import Cells
from gridward.app.report.document import Column, Picture
from gridward.app.report.wording import caption, shown

_SIZE = {"width": 830, "height": 440}
_CHART_ROWS, _CHARTS_A_PAGE = 24, 3
_FONT = {"size": 10, "bold": False}

Spec = dict[str, Any]
"""A part of a chart in Vega-Lite."""
Range = tuple[list[Any], list[Any]]
"""Its address, and its values for viewers that do not read cells."""


def has_axes(picture: Picture) -> bool:
    """A diagram has none, and a spreadsheet cannot draw it."""
    return any(_channel(list(_layers(picture)), name)["title"] for name in "xy")


class ChartSheets:
    def __init__(self, book: Any, cells: Cells, *, charts: Any, data: Any) -> None:
        self._book, self._cells, self._charts, self._data = book, cells, charts, data
        self._count = self._data_row = 0
        charts.hide_gridlines(2)
        charts.set_portrait()
        data.set_column(0, 5, 26)

    def add(self, picture: Picture) -> None:
        layers = list(_layers(picture))
        is_ranking = _channel(layers, "y")["type"] == "nominal"
        key, value = "yx" if is_ranking else "xy"
        ends = _intervals(layers, key, value) if picture.confidence else {}
        is_bars = is_ranking or any(layer["mark"]["type"] == "bar" for layer in layers)
        series = list(_series(layers, key, value))
        axes = _channel(layers, key), _channel(layers, value)
        if is_bars:
            shape = {"type": "bar" if is_ranking else "column"}
            is_stacked = not any(f"{key}Offset" in layer for layer in layers)
            shape |= {"subtype": "stacked"} if is_stacked else {}
            drawn = self._bars(picture.title, series, ends, *axes, shape=shape)
        else:
            drawn = self._curves(picture.title, series, ends, *axes)
        drawn.set_title({"name": _words(caption(picture)), "name_font": {"size": 12}})
        drawn.set_legend({"position": "top"} if len(series) > 1 else {"none": True})
        drawn.set_size(_SIZE)
        top, page = _CHART_ROWS * self._count, _CHART_ROWS * _CHARTS_A_PAGE
        self._charts.insert_chart(top, 0, drawn, {"description": picture.title})
        notes = " ".join([*picture.spec.get("title", ()), picture.note]).strip()
        self._cells.write_text(self._charts, top + _CHART_ROWS - 2, 0, notes, "note")
        self._charts.set_h_pagebreaks(list(range(page, top + 1, page)))
        self._count += 1

    def _bars(
        self, title: str, series: list[Spec], ends: Spec, key: Spec, value: Spec, *, shape: Spec
    ) -> Any:
        names = list(dict.fromkeys(name for each in series for name in each["keys"]))
        by_name = [dict(zip(each["keys"], each["values"], strict=True)) for each in series]
        parts = [
            Column(each["name"], [own.get(name) for name in names])
            for each, own in zip(series, by_name, strict=True)
        ]
        totals = [sum(own.get(name) or 0 for own in by_name) for name in names]
        columns = [Column(key["title"] or "Name", names), *parts, *_distances(names, totals, ends)]
        categories, *ranges = self._written(title, columns)
        drawn = self._book.add_chart(shape)
        is_upright = shape["type"] == "column"
        for part, values, colour in zip(parts, ranges, COLOURS, strict=False):
            whiskers = _whiskers(ranges[len(parts) :]) if part is parts[-1] else None
            drawn.add_series(
                _source(categories, values)
                | {"name": part.heading, f"{'y' if is_upright else 'x'}_error_bars": whiskers}
                | {"fill": {"color": colour}, "gap": 60}
            )
        along = _axis(value, totals, ends) | {"min": 0}
        if is_upright:
            drawn.set_y_axis(along)
        else:
            drawn.set_y_axis({"reverse": True, "interval_unit": 1})
            drawn.set_x_axis(along | {"label_position": "high"})
        return drawn

    def _curves(self, title: str, series: list[Spec], ends: Spec, key: Spec, value: Spec) -> Any:
        drawn = self._book.add_chart({"type": "scatter", "subtype": "straight"})
        for each, colour in zip(series, cycle(COLOURS), strict=False):
            keys, values, paint = each["keys"], each["values"], {"color": colour}
            columns = [
                Column(
                    key["title"] or title_of(key["field"]),
                    keys,
                    "year" if key["type"] == "ordinal" else "plain",
                ),
                Column(value["title"], values),
                *_distances(keys, values, ends if each is series[0] else {}),
            ]
            x, y, *distances = self._written(f"{title}: {each['name']}", columns)
            look: dict[str, Any] = {"line": paint | {"width": 2}}
            if not each["is_joined"]:
                size = 12 if len(keys) == 1 else 6 if len(keys) <= 100 else 3
                marker = {"type": "circle", "size": size, "fill": paint, "border": paint}
                look = {"line": {"none": True}, "marker": marker}
            about = {"name": each["name"], "y_error_bars": _whiskers(distances)}
            drawn.add_series(_source(x, y) | about | look)
        across = {"log_base": 10} if key["scale"].get("type") == "log" else {}
        drawn.set_x_axis(_axis(key, series[0]["keys"], {}) | across)
        up = _axis(value, [number for each in series for number in each["values"]], ends)
        drawn.set_y_axis(up | ({"min": 0} if value["scale"].get("zero", True) else {}))
        return drawn

    def _written(self, title: str, columns: Sequence[Column]) -> list[Range]:
        sheet, first, count = self._data, self._data_row + 2, len(columns[0].values)
        self._cells.write_text(sheet, first - 2, 0, title, "heading")
        self._cells.write_columns(sheet, first - 1, columns, count)
        self._data_row = first + count + 1
        return [
            (
                [sheet.name, first, place, first + count - 1, place],
                [shown(v) if isinstance(v, str | None) else v for v in column.values],
            )
            for place, column in enumerate(columns)
        ]


def _layers(picture: Picture, spec: Spec | None = None, data: str = "") -> Iterator[Spec]:
    """Those that place their marks by two columns, each with its rows."""
    spec = spec or picture.spec
    data = spec["data"]["name"] if "data" in spec else data
    for layer in spec.get("layer", ()):
        yield from _layers(picture, layer, data)
    if all("field" in spec.get("encoding", {}).get(name, ()) for name in "xy"):
        yield spec | spec["encoding"] | {"rows": picture.spec["datasets"][data]}


def _channel(layers: list[Spec], name: str) -> Spec:
    """What the layers together say of x or y."""
    merged: Spec = {"title": "", "scale": {}, "type": None}
    for layer in layers:
        merged |= layer[name] | (layer[name].get("axis") or {})
    return merged | {"title": merged["title"] or ""}


def _series(layers: list[Spec], key: str, value: str) -> Iterator[Spec]:
    """One for each colour of each layer of bars, lines or dots."""
    for layer in layers:
        mark, colour = layer["mark"], layer.get("color", {})
        if mark["type"] not in ("bar", "rect", "line", "circle", "point"):
            continue
        groups = defaultdict(list)
        name = layer.get("description") or _title(_channel(layers, value))
        for row in layer["rows"]:
            groups[row[colour["field"]] if colour.get("type") == "nominal" else name].append(row)
        start, end = layer[key]["field"], (layer.get(f"{key}2") or layer[key])["field"]
        for name, rows in groups.items():
            yield {
                "name": _words(name),
                "keys": [r[start] if start == end else (r[start] + r[end]) / 2 for r in rows],
                "values": [row[layer[value]["field"]] for row in rows],
                # A slope between two steps would promise what is not there.
                "is_joined": mark["type"] == "line" and "step" not in mark.get("interpolate", ""),
            }


def _intervals(layers: list[Spec], key: str, value: str) -> Spec:
    """The ends of the whiskers or the band, by where they stand."""
    return {
        row[layer[key]["field"]]: [row[layer[end]["field"]] for end in (value, f"{value}2")]
        for layer in layers
        if layer["mark"]["type"] in ("rule", "area") and "field" in layer.get(f"{value}2", ())
        for row in layer["rows"]
    }


def _distances(keys: list[Any], values: list[Any], ends: Spec) -> list[Column]:
    """From each value down and up to the ends of its interval, as a spreadsheet wants them."""
    reached = [ends.get(key, (None, None)) for key in keys]
    return [
        Column(
            f"Whisker {way}",
            [
                None if None in (value, pair[side]) else max(sign * (pair[side] - value), 0.0)
                for value, pair in zip(values, reached, strict=True)
            ],
        )
        for side, way, sign in ((0, "down", -1), (1, "up", 1))
        if ends
    ]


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


def _words(text: str) -> str:
    """With a "!", XlsxWriter could take it for a cell's address."""
    return shown(text).replace("!", "")


def _title(channel: Spec) -> str:
    return _words(channel["title"]).removesuffix(", logarithmic")  # bars have an even scale


def _axis(channel: Spec, values: list[Any], ends: Spec) -> dict[str, Any]:
    highest = max(value or 0 for value in [*values, *(high for _, high in ends.values())])
    plain = "#,##0" if highest >= 10_000 else "General"
    axis = {
        "name": _title(channel),
        "name_font": _FONT,
        "num_format": "0.0#%" if channel.get("format", "").endswith(("%", "p")) else plain,
        "num_format_linked": False,
        "label_position": "low",
        "major_gridlines": {"visible": True, "line": {"color": PALE}},
    }
    if ends and highest > 0:  # an axis that chooses its own end may cut the whiskers short
        step = 10 ** math.floor(math.log10(highest)) / 2
        axis["max"] = step * math.ceil(highest / step)
    return axis
