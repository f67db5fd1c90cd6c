"""A ranking: a bar or a dot for each row, with its interval."""

from gridward.app.export.colours import BLUE, INK, SERIES
from gridward.app.report.document import Bars
from gridward.app.report.drawing import canvas
from gridward.app.report.drawing.canvas import Scale, element, rule
from gridward.app.report.wording import level, shown

_ROW, _BAR = 21, 13
_LONGEST_NAME = 34
_WIDE_RANGE = 50  # largest over smallest, beyond which an even scale hides the small ones
_MOST_DECADES = 8


def draw_bars(chart: Bars) -> tuple[str, list[str]]:
    count = chart.count
    parts = [part for part in chart.parts if part in chart.table.filled]
    names = [canvas.shortened(shown(name), _LONGEST_NAME) for name in chart.names.values[:count]]
    totals = [sum(part.values[row] or 0 for part in parts) for row in range(count)]
    ends = (chart.total or chart.parts[0]).ends
    lows, highs = (end[:count] for end in ends or ((), ()))
    known = [value for value in (*totals, *lows, *highs) if value]
    left = 16 + canvas.LETTER_WIDTH * max(map(len, names))
    top = canvas.LEGEND_HEIGHT if len(parts) > 1 else 4
    bottom, right = top + _ROW * count + 4, canvas.WIDTH - 24
    scale = canvas.even_scale([0, *known], left, right)
    is_dotted = bool(ends) and len(parts) == 1
    if is_dotted and any(0 < _WIDE_RANGE * total < max(known) for total in totals):
        floor = max(known) / 10**_MOST_DECADES
        scale = canvas.logarithmic_scale([max(value, floor) for value in known], left, right)

    drawn = canvas.x_axis(scale, chart.axis, top, bottom)
    if len(parts) > 1:
        entries = [(part.heading.partition(" (")[0], SERIES[n]) for n, part in enumerate(parts)]
        drawn += canvas.legend(entries, left)
    for row, name in enumerate(names):
        y = top + _ROW * (row + 0.5)
        drawn.append(canvas.text(name, left - 8, y + 4, "end"))
        if not is_dotted:
            drawn += _stack([part.values[row] or 0 for part in parts], scale, y)
        if ends and (low := lows[row]) is not None:
            drawn += _whisker(low, highs[row], scale, y)
        if is_dotted and totals[row] >= scale.low and parts[0].values[row] is not None:
            drawn.append(element("circle", cx=scale(totals[row]), cy=y, r=4.5, fill=BLUE))

    notes = [f"Whiskers are the {level(chart.table.confidence)}."] if ends else []
    if None in lows:
        notes.append("A row without them has no interval.")
    if min(totals) < scale.low:
        notes.append("A row with no dot is zero, or lies below the scale.")
    if count < len(chart.table):
        notes.append(f"These are the first {count} of {len(chart.table):,}.")
    return canvas.picture(chart.title, bottom + canvas.AXIS_HEIGHT, drawn), notes


def _stack(values: list[float], scale: Scale, y: float) -> list[str]:
    bars, reached = [], 0.0
    for value, colour in zip(values, SERIES, strict=False):
        x, reached = scale(reached), reached + value
        width = scale(reached) - x
        bars.append(element("rect", x=x, y=y - _BAR / 2, width=width, height=_BAR, fill=colour))
    return bars


def _whisker(low: float, high: float | None, scale: Scale, y: float) -> list[str]:
    """An end that is unbounded or off the scale has no cap."""
    line = rule(scale(low), y, scale.end if high is None else scale(high), y, INK)
    caps = [scale(end) for end in (low, high) if end is not None and end >= scale.low]
    return [line, *(rule(x, y - 4, x, y + 4, INK) for x in caps)]
