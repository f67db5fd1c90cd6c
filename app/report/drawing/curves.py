"""One figure against another, with its interval as a band or as whiskers."""

from itertools import islice, pairwise
from typing import NamedTuple

from gridward.app.export.colours import INK, SERIES
from gridward.app.report.document import Curves, Series
from gridward.app.report.drawing import canvas
from gridward.app.report.drawing.canvas import Scale, element, points, rule
from gridward.app.report.wording import level

_LEFT, _RIGHT, _PLOT_HEIGHT = 72, canvas.WIDTH - 24, 190
_BAND_OPACITY = "0.18"


class _Point(NamedTuple):
    x: float
    y: float
    low: float | None
    high: float | None


def draw_curves(chart: Curves) -> tuple[str, list[str]]:
    by_series = [_points(series) for series in chart.series]
    xs = [point.x for each in by_series for point in each]
    ys = [y for each in by_series for point in each for y in point[1:] if y is not None]
    if not xs:
        return "", []
    top = canvas.LEGEND_HEIGHT + 6 if len(by_series) > 1 else 10
    bottom = top + _PLOT_HEIGHT
    if chart.is_logarithmic:
        across = canvas.logarithmic_scale(xs, _LEFT, _RIGHT)
    elif all(isinstance(x, int) for x in xs):
        across = canvas.fitted_scale(min(xs) - 0.5, max(xs) + 0.5, _LEFT, _RIGHT, least_step=1)
    else:
        across = canvas.even_scale(xs, _LEFT, _RIGHT)
    up = canvas.even_scale([*ys, *[0] * chart.from_zero], bottom, top)

    drawn = canvas.y_axis(up, chart.y_axis, _LEFT, _RIGHT)
    drawn += canvas.x_axis(across, chart.x_axis, top, bottom)
    notes = []
    for series, found, colour in zip(chart.series, by_series, SERIES, strict=False):
        if series.y.ends:
            drawn += _interval(series, found, across, up, colour)
            shape = "Whiskers are" if series.mark == "dots" else "The band is"
            notes.append(f"{shape} the {level(series.table.confidence)}.")
        drawn += _marks(series, [(across(p.x), up(p.y)) for p in found], across, bottom, colour)
    if len(by_series) > 1:
        drawn += canvas.legend(
            [(each.name, SERIES[n]) for n, each in enumerate(chart.series)], _LEFT
        )
    return canvas.picture(chart.title, bottom + canvas.AXIS_HEIGHT, drawn), notes


def _points(series: Series) -> list[_Point]:
    nothing = [None] * len(series.table)
    rows = zip(series.x.values, series.y.values, *series.y.ends or (nothing, nothing), strict=True)
    found = [
        _Point(*row)
        for row in islice(rows, series.most)
        if row[0] is not None and row[1] is not None
    ]
    return sorted(found, key=lambda point: point.x)


def _interval(
    series: Series, found: list[_Point], across: Scale, up: Scale, colour: str
) -> list[str]:
    spans = [
        (across(point.x), up(point.low), up.end if point.high is None else up(point.high))
        for point in found
        if point.low is not None
    ]
    if series.mark == "dots":
        return [rule(x, low, x, high, INK) for x, low, high in spans]
    outline = [(x, low) for x, low, _ in spans] + [(x, high) for x, _, high in reversed(spans)]
    return [element("polygon", points=points(outline), fill=colour, opacity=_BAND_OPACITY)]


def _marks(
    series: Series, places: list[tuple[float, float]], across: Scale, bottom: float, colour: str
) -> list[str]:
    if series.mark == "dots":
        return [element("circle", cx=x, cy=y, r=3.6, fill=colour) for x, y in places]
    if series.mark == "stems":
        pitch = (across.end - across.start) / (across.high - across.low)
        path = "".join(f"M{x:.1f} {bottom}V{y:.1f}" for x, y in places)
        width = 0.75 * pitch if pitch > 5 else max(pitch + 0.2, 0.7)
        return [element("path", d=path, stroke=colour, stroke_width=width)]
    if series.mark == "steps":
        steps = [step for (_, y), after in pairwise(places) for step in ((after[0], y), after)]
        places = places[:1] + steps
    visible = dict.fromkeys((round(x, 1), round(y, 1)) for x, y in places)
    return [element("polyline", points=points(visible), fill="none", stroke=colour, stroke_width=2)]
