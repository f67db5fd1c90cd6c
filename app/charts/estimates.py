"""Charts that suit any figure with an interval."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.style import Chart, frame, tips
from gridward.app.export.names import title
from gridward.schema.results.base import Record, Result, plain_type

Interval = tuple[str, str]
"""The columns of its lower and upper ends."""
Words = Callable[[Iterable[Any]], list[Any]]
"""Gives the labels of codes."""

RATE_ENDS = ("rate_low", "rate_high")
MOST_RANKED = 15
_WIDE_RANGE = 200  # largest over smallest, beyond which an even scale hides the small ones
_NAMES = alt.Axis(labelFlush=False, labelLimit=340)  # level with their rows, and seldom cut


def ends_of(name: str, unit: str = "") -> Interval:
    return f"{name}_low{unit}", f"{name}_high{unit}"


def ranked(
    rows: pd.DataFrame, name: str, value: str, interval: Interval | None, text: str
) -> Chart:
    """A dot for each row in their order, with its interval. Without an interval, a bar."""
    across = alt.Y(f"{name}:N", sort=rows[name].tolist(), title=None, axis=_NAMES)
    figures = rows[[value, *(interval or ())]].astype(float)
    least, most = figures.min().min(), figures.max().max()
    is_wide = bool(interval) and style.NEARLY_ZERO < least < most / _WIDE_RANGE
    along = alt.X(
        f"{value}:Q",
        title=f"{text}, logarithmic" if is_wide else text,
        scale=alt.Scale(type="log") if is_wide else alt.Scale(zero=True),
        axis=alt.Axis(format=style.FIGURES, tickCount=5),
    )
    base = alt.Chart(rows).encode(y=across, x=along, tooltip=tips(*figures, **{name: "Of"}))
    if interval is None:
        return base.mark_bar(color=style.BLUE)
    dots = base.mark_circle(size=90, opacity=1, color=style.BLUE)
    return style.whiskers(rows, across, *interval) + dots


def ranking(
    rows: Sequence[Record],
    name: str,
    value: str,
    interval: Interval | None,
    text: str,
    *,
    keep_order: bool = False,
    words: Words = list,
) -> Chart:
    """The first rows that have the figure, highest first. Its title says what it leaves out."""
    known = [row for row in rows if getattr(row, value) is not None]
    if not known:
        return blank("The record does not give this figure.")
    if not keep_order:
        known.sort(key=lambda row: -getattr(row, value))
    shown = frame(known[:MOST_RANKED])
    shown[name] = words(shown[name])
    notes = [f"The first {MOST_RANKED} of {len(known):,}."] * (len(known) > MOST_RANKED)
    if interval and shown[interval[1]].isna().any():
        notes.append("Where the line is dashed or missing, the record sets no upper limit.")
    height = 70 + 24 * len(shown) + 16 * len(notes)
    return ranked(shown, name, value, interval, text).properties(title=notes, height=height)


def of_main_table(result: Result) -> Chart:
    """For a study with no chart of its own: its first column of figures, by its first of names."""
    rows = getattr(result, result.main_table) if result.main_table else [result]
    fields = type(rows[0]).model_fields if rows else {}
    types = {key: plain_type(field.annotation) for key, field in fields.items()}
    figures = [key for kind in (float, int) for key in types if types[key] is kind]
    value = next(iter(figures), None)
    names = (key for kind in (str, int) for key in types if types[key] is kind)
    name = next((key for key in names if key not in ("verdict", value)), None)
    if name is None or value is None:
        return blank("This result has no figures to draw.")
    ends = ends_of(value)
    return ranking(rows, name, value, ends if set(ends) <= set(types) else None, title(value))


def blank(reason: str) -> Chart:
    """In place of a chart that has nothing to draw."""
    return alt.Chart(pd.DataFrame(), title=reason, height=40).mark_point()


def by_group(rows: pd.DataFrame, size: str | None = None) -> dict[str, pd.DataFrame]:
    """The largest group first, by its rows or by a column's sum."""
    groups = rows.groupby("group_name", sort=False)
    sizes = (groups[size].sum() if size else groups.size()).sort_values(
        ascending=False, kind="stable"
    )
    return {name: groups.get_group(name) for name in sizes.index}


def of_largest_group(
    draw: Callable[[pd.DataFrame], Chart], rows: Sequence[Record], size: str | None = None
) -> Chart:
    if not rows:
        return blank("The record has nothing to draw.")
    (name, own), *others = by_group(frame(rows), size).items()
    among = f", the largest of {len(others) + 1:,} groups" * bool(others)
    return draw(own).properties(title=name + among)


def banded(
    rows: pd.DataFrame, x: alt.X, y: alt.Y, interval: Interval, *, steps: bool = False
) -> Chart:
    """A line with its interval as a band."""
    base = alt.Chart(rows).encode(x=x)
    shape: Any = "step-after" if steps else "linear"
    names = [channel["shorthand"].removesuffix(":Q") for channel in (x, y)]
    line = base.mark_line(interpolate=shape, point=not steps, color=style.BLUE)
    return band(base, *interval, interpolate=shape) + line.encode(
        y=y, tooltip=tips(*names, *interval)
    )


def band(curve: Chart, low: str, high: str, interpolate: str = "linear") -> Chart:
    area = curve.mark_area(opacity=style.BAND_OPACITY, color=style.BLUE, interpolate=interpolate)
    return area.encode(y=f"{low}:Q", y2=f"{high}:Q")
