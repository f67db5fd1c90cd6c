"""SVG elements, scales and axes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gridward.app.export.colours import GREY
from gridward.app.report.wording import escaped

WIDTH = 700
LETTER_WIDTH = 6.6
"""Enough for the mean letter of the usual sans-serif fonts, at the charts' size."""
LEGEND_HEIGHT, AXIS_HEIGHT = 24, 42
_GRID = "#EDF0F3"


def element(name: str, inner: str = "", /, **attributes: object) -> str:
    """`inner` is markup. Attributes are escaped.

    >>> element("circle", cx=1.234, stroke_width=2)
    '<circle cx="1.2" stroke-width="2"/>'
    """
    pairs = ""
    for key, value in attributes.items():
        written = round(value, 1) if isinstance(value, float) else escaped(value)
        pairs += f' {key.replace("_", "-")}="{written}"'
    return f"<{name}{pairs}>{inner}</{name}>" if inner else f"<{name}{pairs}/>"


def text(words: str, x: float, y: float, anchor: str = "start", **attributes: object) -> str:
    return element("text", escaped(words), x=x, y=y, text_anchor=anchor, **attributes)


def rule(x1: float, y1: float, x2: float, y2: float, stroke: str, **attributes: object) -> str:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **attributes)


def points(places: Iterable[tuple[float, float]]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in places)


def picture(title: str, height: float, parts: Iterable[str]) -> str:
    box = f"0 0 {WIDTH} {height:.0f}"
    return element("svg", "".join(parts), viewBox=box, role="img", aria_label=title)


def shortened(name: str, letters: int) -> str:
    """Names tend to differ at their ends, so the middle goes.

    >>> shortened("Kallakurichi - Villupuram 2", 12)
    'Kallak…ram 2'
    """
    if len(name) <= letters:
        return name
    return f"{name[: letters // 2]}…{name[-((letters - 1) // 2) :]}"


def legend(entries: Sequence[tuple[str, str]], x: float) -> list[str]:
    """A row of colours with their names."""
    parts = []
    for name, colour in entries:
        parts += [
            element("rect", x=x, y=4, width=11, height=11, fill=colour),
            text(name, x + 15, 14),
        ]
        x += 30 + LETTER_WIDTH * len(name)
    return parts


@dataclass(frozen=True)
class Scale:
    """From values to places between `start` and `end`."""

    low: float
    high: float
    start: float
    end: float
    ticks: Sequence[float]
    is_logarithmic: bool = False

    def __call__(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.is_logarithmic:
            share = math.log(value / self.low) / math.log(self.high / self.low)
        else:
            share = (value - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)


def tick_step(extent: float) -> float:
    """
    >>> tick_step(100), tick_step(0.7)
    (20.0, 0.2)
    """
    power = 10.0 ** math.floor(math.log10(extent / 6))
    return next(power * factor for factor in (1, 2, 5, 10) if 6 * power * factor >= extent)


def even_scale(values: Sequence[float], start: float, end: float) -> Scale:
    """With a round tick at each end."""
    low, high = min(values), max(values)
    step = tick_step(extent if (extent := high - low) > 1e-300 else 1)
    first = math.floor(low / step)
    last = max(math.ceil(high / step), first + 1)
    ticks = [step * number for number in range(first, last + 1)]
    return Scale(ticks[0], ticks[-1], start, end, ticks)


def fitted_scale(low: float, high: float, start: float, end: float, least_step: float = 0) -> Scale:
    """Over just this range."""
    step = max(tick_step(high - low), least_step)
    numbers = range(math.ceil(low / step), math.floor(high / step) + 1)
    return Scale(low, high, start, end, [step * number for number in numbers])


def logarithmic_scale(values: Sequence[float], start: float, end: float) -> Scale:
    first = math.floor(math.log10(min(values)))
    last = max(math.ceil(math.log10(max(values)) - 1e-9), first + 1)
    ticks = [10.0**power for power in range(first, last + 1, 1 + (last - first) // 9)]
    return Scale(10.0**first, 10.0**last, start, end, ticks, is_logarithmic=True)


def tick_label(value: float, largest: float) -> str:
    """
    >>> tick_label(2.5e6, 3e6), tick_label(2015, 2020), tick_label(0.1 + 0.2, 1), tick_label(0, 1e9)
    ('2.5M', '2015', '0.3', '0')
    """
    for size, suffix, since in ((1e9, "bn", 1e9), (1e6, "M", 1e6), (1e3, "k", 1e4)):
        if largest >= since and abs(value) >= size / 10:
            return f"{value / size:.6g}{suffix}"
    return f"{value:.7g}"


def x_axis(scale: Scale, title: str, top: float, bottom: float) -> list[str]:
    parts = []
    for tick in scale.ticks:
        label = tick_label(tick, tick if scale.is_logarithmic else scale.high)
        place = scale(tick)
        parts += [rule(place, top, place, bottom, _GRID), text(label, place, bottom + 15, "middle")]
    title += ", logarithmic" * scale.is_logarithmic
    return [
        *parts,
        rule(scale.start, bottom, scale.end, bottom, GREY),
        text(title, (scale.start + scale.end) / 2, bottom + 34, "middle"),
    ]


def y_axis(scale: Scale, title: str, left: float, right: float) -> list[str]:
    parts = []
    for tick in scale.ticks:
        label, place = tick_label(tick, scale.high), scale(tick)
        parts += [rule(left, place, right, place, _GRID), text(label, left - 6, place + 4, "end")]
    middle = (scale.start + scale.end) / 2
    return [*parts, text(title, -middle, 12, "middle", transform="rotate(-90)")]
