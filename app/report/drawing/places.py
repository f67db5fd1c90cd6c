"""A map of points, with no tiles, whose size does not grow with their number."""

import math
from bisect import bisect_right
from typing import NamedTuple

from gridward.app.export.colours import GREY, HEAT, INK
from gridward.app.export.numbers import significant
from gridward.app.report.document import Map
from gridward.app.report.drawing import canvas
from gridward.app.report.drawing.canvas import element

MOST_POINTS = 6000
_LEFT, _RIGHT, _TOP = 72, canvas.WIDTH - 24, canvas.LEGEND_HEIGHT + 6
_LOWEST, _HIGHEST = 160, 400
_LEAST_SPAN_DEG = 0.01
_KM_PER_DEGREE = 111.2
_SHARES_BELOW = (0.4, 0.7, 0.9)
_DECADES = 3
_MOST_NAMES = 6


class _Dot(NamedTuple):
    x: float
    y: float
    value: float
    row: int


def draw_map(chart: Map) -> tuple[str, list[str]]:
    north, east = chart.latitude.values, chart.longitude.values
    rows = [row for row in range(len(chart.table)) if None not in (north[row], east[row])]
    if not rows:
        return "", ["There is no map, because no tower has coordinates."]
    latitudes, longitudes = [north[row] for row in rows], [east[row] for row in rows]
    wrapped = [degrees % 360 for degrees in longitudes]
    if _extent(wrapped) < _extent(longitudes) - 1:  # across the date line
        longitudes = wrapped
    across, up = _scales(latitudes, longitudes)
    dots = [
        _Dot(across(x), up(y), chart.value.values[row], row)
        for x, y, row in zip(longitudes, latitudes, rows, strict=True)
    ]
    kept = _thinned(dots)
    limits = _class_limits([dot.value for dot in dots])
    size = min(max(160 / math.sqrt(len(kept)), 3.0), 8.0)

    drawn = canvas.y_axis(up, "Degrees north", _LEFT, _RIGHT)
    drawn += canvas.x_axis(across, "Degrees east", _TOP, up.start)
    drawn.append(_dots(kept, GREY, size + 0.8))
    for grade, colour in enumerate(HEAT):
        alike = [dot for dot in kept if bisect_right(limits, dot.value) == grade]
        drawn.append(_dots(alike, colour, size))
    ends = list(map(significant, limits))
    classes = [f"under {ends[0]}", *(f"from {end}" for end in ends)]
    drawn.append(canvas.text(f"{chart.value.heading}:", _LEFT, 14))
    drawn += canvas.legend(list(zip(classes, HEAT, strict=True)), _LEFT + 90)
    drawn += [*_scale_bar(up), *_names(chart, dots)]

    notes = []
    if len(kept) < len(dots):
        notes.append(f"Where the {len(dots):,} towers crowd, only the highest is drawn.")
    if len(dots) < len(chart.table):
        notes.append(f"Not drawn, for want of coordinates: {len(chart.table) - len(dots):,}.")
    return canvas.picture(chart.title, up.start + canvas.AXIS_HEIGHT, drawn), notes


def _extent(values: list[float]) -> float:
    return max(values) - min(values)


def _scales(latitudes: list[float], longitudes: list[float]) -> tuple[canvas.Scale, canvas.Scale]:
    """In which a kilometre is as long eastwards as northwards."""
    north, east = ((max(each) + min(each)) / 2 for each in (latitudes, longitudes))
    shrink, width = max(math.cos(math.radians(north)), 0.05), _RIGHT - _LEFT
    tall = 1.15 * max(_extent(latitudes), _LEAST_SPAN_DEG)
    wide = 1.15 * max(_extent(longitudes) * shrink, _LEAST_SPAN_DEG)
    height = min(max(width * tall / wide, _LOWEST), _HIGHEST)
    degrees_a_pixel = max(tall / height, wide / width)
    reach_north, reach_east = degrees_a_pixel * height / 2, degrees_a_pixel * width / 2 / shrink
    return (
        canvas.fitted_scale(east - reach_east, east + reach_east, _LEFT, _RIGHT),
        canvas.fitted_scale(north - reach_north, north + reach_north, _TOP + height, _TOP),
    )


def _thinned(dots: list[_Dot]) -> list[_Dot]:
    """Of those close together, the highest stays."""
    kept, cell = sorted(dots, key=lambda dot: dot.value), 1.0
    while len(kept) > MOST_POINTS:
        highest = {(dot.x // cell, dot.y // cell): dot for dot in kept}
        kept, cell = sorted(highest.values(), key=lambda dot: dot.value), cell * 1.3
    return kept


def _class_limits(values: list[float]) -> list[float]:
    """At quantiles. If too many values are alike, evenly spaced in the logarithm instead."""
    ranked = sorted(values)
    limits = [float(f"{ranked[int(share * len(ranked))]:.2g}") for share in _SHARES_BELOW]
    if ranked[0] < limits[0] < limits[1] < limits[2] <= ranked[-1]:
        return limits
    high = max(values) or 1.0
    low = min(max(min(values), high / 10**_DECADES), high / 2)
    steps = (low * (high / low) ** (step / len(HEAT)) for step in range(1, len(HEAT)))
    return [float(f"{step:.2g}") for step in steps]


def _dots(dots: list[_Dot], colour: str, size: float) -> str:
    path = "".join(f"M{dot.x:.1f} {dot.y:.1f}h0" for dot in dots)
    return path and element(
        "path", d=path, stroke=colour, stroke_width=size, stroke_linecap="round"
    )


def _scale_bar(up: canvas.Scale) -> list[str]:
    km_a_pixel = _KM_PER_DEGREE * (up.high - up.low) / (up.start - up.end)
    km = canvas.tick_step(km_a_pixel * 360)
    start, y = _RIGHT - km / km_a_pixel, up.start + 30
    return [
        canvas.rule(start, y, _RIGHT, y, INK, stroke_width=2),
        canvas.text(f"{km:g} km", start - 6, y + 4, "end"),
    ]


def _names(chart: Map, dots: list[_Dot]) -> list[str]:
    if chart.names is None:
        return []
    by_name: dict[str, list[_Dot]] = {}
    for dot in dots:
        by_name.setdefault(chart.names.values[dot.row], []).append(dot)
    written: list[_Dot] = []
    parts = []
    for name, own in list(by_name.items())[:_MOST_NAMES]:
        dot = sorted(own)[len(own) // 2]  # at an end it could be taken for another line's
        if all(abs(dot.y - other.y) > 14 or abs(dot.x - other.x) > 200 for other in written):
            written.append(dot)
            side, anchor = (9, "start") if dot.x < _RIGHT - 170 else (-9, "end")
            halo = {"stroke": "white", "stroke_width": 3, "paint_order": "stroke"}
            parts.append(
                canvas.text(canvas.shortened(name, 24), dot.x + side, dot.y - 5, anchor, **halo)
            )
    return parts
