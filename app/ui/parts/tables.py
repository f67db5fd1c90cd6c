"""Tables with headings and figures as people read them."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import accumulate
from math import ceil
from statistics import fmean
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from gridward.app.core.remarks import typed
from gridward.app.export.labels import cell
from gridward.app.export.names import spoken, title
from gridward.app.export.numbers import chance, percent, significant
from gridward.app.ui import navigation, stored
from gridward.app.ui.parts.codes import CODED_COLUMNS, in_words
from gridward.app.ui.parts.messages import for_pages
from gridward.app.ui.parts.text import heading
from gridward.engine.wording import listed
from gridward.schema.results.base import Report

_SHARES = {
    "coverage",
    "chance_best",
    "chance_enough",
    "cheapest_chance_enough",
    "probability",
    "probability_low",
    "probability_high",
    "direct_probability",
    "trip_probability",
    "plain_probability",
    "collapse_probability",
    "previous_trip_probability",
    "previous_collapse_probability",
    "shed_probability",
    "share",
    "predicted_share",
    *(f"observed_share{end}" for end in ("", "_low", "_high")),
    "load_factor",
    "share_of_failures",
    "share_of_hours",
    "share_of_downtime",
    "share_without_outage",
    "before_share_without_outage",
    "covered_share",
    "time_share",
    "failure_share",
    "normally_out_share",
    *(
        f"{when}{part}_unavailability"
        for when in ("", "before_")
        for part in ("forced", "planned", "other")
    ),
    "share_below_static",
    "first_to_fail_probability",
    "change_per_year",
    "change_per_year_low",
    "change_per_year_high",
    "ten_year_survival",
    "confidence",
}
_PARTS = {"low": "from", "high": "to", "error": "standard_error"}
_PART_OF_A_FIGURE = re.compile(r"(?P<figure>.+)_(?P<part>low|high|error)(?P<unit>_ms|_hours|_mwh)?")
_IDS = ("asset_id", "line_id", "tower_id")
_NAMES_OF_COLUMNS = (
    "outage_priced_by",
    "driver",
    "item",
    "grade",
)
_LETTERS_OF_A_LIST, _LETTERS_TO_SPARE = 38, 8
_PIXELS_A_LETTER, _PADDING, _WIDEST_COLUMN = 6.4, 24, 520
_PIXELS_A_LINE, _MOST_LINES, _LEAST_ROW_THAT_WRAPS, _TALL_TABLE = 18, 4, 64, 600
_ROOMY_COLUMN, _WIDTH_OF_A_LINK, _NARROW_TABLE = 150, 58, 900
_LEAST_SPELT = 1e-9  # a failure in a billion hours is still a handbook's rate
MOST_ROWS = 2000
DATES = ("delivered", "commissioned", "retired", "date")


def show_table(
    table: pa.Table,
    *,
    titles: Mapping[str, str] | None = None,
    meanings: Mapping[str, str | None] | None = None,
    messages: Mapping[str, str] | None = None,
    widths: Mapping[str, int] | None = None,
    linked: bool = False,
    **layout: Any,
) -> None:
    """Columns that are empty throughout are left out. Cells are never read as Markdown.

    If `linked`, each row leads to its asset, tower or line. `messages` has the words of the pages
    for our own advice in the column `reason`.
    """
    shown = table.slice(0, MOST_ROWS)
    names = [name for name in table.column_names if not len(table) or _has_values(table[name])]
    frame = shown.select(names).to_pandas(integer_object_nulls=True)
    formats: dict[Any, Any] = {name: partial(as_text, name) for name in names}
    for name in names:
        if pa.types.is_list(table[name].type) or pa.types.is_boolean(table[name].type):
            frame[name] = [
                cell(name, value).replace("\n", ", ") for value in shown[name].to_pylist()
            ]
            if pa.types.is_list(table[name].type):
                short = (_shortened(name, items or []) for items in shown[name].to_pylist())
                formats[name] = dict(zip(frame[name], short, strict=True)).get
        elif name in CODED_COLUMNS:
            frame[name] = in_words(shown[name].to_pylist())
        elif name in _NAMES_OF_COLUMNS:
            frame[name] = frame[name].map(spoken, na_action="ignore")
        elif name == "reason" and messages:
            frame[name] = [messages.get(text, text) for text in frame[name]]
    texts = _titles(names) | dict(titles or {})
    letters = {name: _letters(frame[name], formats[name]) for name in names}
    pixels = {name: _width(name, letters[name]) for name in names} | dict(widths or {})
    headings = {
        name: st.column_config.Column(
            texts[name], help=(meanings or {}).get(name), width=pixels[name]
        )
        for name in names
    }
    if (lines := max((_lines(letters[name], pixels[name]) for name in names), default=1)) > 1:
        layout["row_height"] = row = max(_PIXELS_A_LINE * lines + 10, _LEAST_ROW_THAT_WRAPS)
        layout.setdefault("height", _TALL_TABLE if row * len(frame) > _TALL_TABLE else "content")
    room = sum(pixels[name] or _room(texts[name], letters[name]) for name in names)
    if names and room < _NARROW_TABLE:  # stretched, a figure would stand nearer the next heading
        layout.setdefault("width", room + _PADDING + _WIDTH_OF_A_LINK * linked)
    if linked:
        ids = shown.select([name for name in _IDS if name in shown.column_names]).to_pylist()
        frame.insert(0, "look_up", [navigation.url_of_subject(row) for row in ids])
        headings["look_up"] = st.column_config.LinkColumn(
            "",
            display_text="Open",
            width=_WIDTH_OF_A_LINK,
            pinned=True,
            help="History, rates, risk and plan",
        )
    # Styling changes only what is shown, so columns still sort by value.
    styled = frame.style.format(formats)
    st.dataframe(styled, column_config=headings, hide_index=True, placeholder="", **layout)
    if len(table) > MOST_ROWS:
        st.caption(f"These are the first {MOST_ROWS:,} rows. The download has them all.")


def _titles(names: Sequence[str]) -> dict[str, str]:
    """An interval or a standard error that follows its figure does not name it again.

    >>> list(_titles(["rate_per_year", "rate_low", "rate_high", "age_low_hours"]).values())
    ['Rate a year', 'From', 'To', 'Age (h), from']
    """
    found, figure = {}, ""
    for name in names:
        part = _PART_OF_A_FIGURE.fullmatch(name)
        if part and figure.startswith(part["figure"]):
            found[name] = title(_PARTS[part["part"]] + (part["unit"] or ""))
        else:
            found[name], figure = title(name).replace(" per year", " a year"), name
    return found


def _shortened(name: str, items: list[Any]) -> str:
    """As many as a cell has room for. Opening the cell shows them all."""
    words = [cell(name, item) for item in items]
    fitting = sum(end <= _LETTERS_OF_A_LIST for end in accumulate(len(word) + 2 for word in words))
    return listed(words, most=max(fitting, 1))


def _letters(values: pd.Series, shown_as: Callable[[Any], str]) -> list[int]:
    """Of each cell, if the column holds text."""
    is_text = pd.api.types.infer_dtype(values) == "string"
    return [len(shown_as(value)) for value in values] if is_text else []


def _width(name: str, letters: list[int]) -> int | None:
    """For text that is long, or of uneven lengths. Streamlit would fit the usual cell only."""
    if not letters:
        return None
    needed = round(_PIXELS_A_LETTER * max(letters)) + _PADDING
    if needed > _WIDEST_COLUMN:
        return _WIDEST_COLUMN
    is_even = max(letters) < max(1.5 * fmean(letters), len(name) + _LETTERS_TO_SPARE)
    return None if is_even else needed


def _room(heading: str, letters: list[int]) -> int:
    longest = max([len(heading), *letters])
    return max(round(_PIXELS_A_LETTER * longest) + 2 * _PADDING, _ROOMY_COLUMN)


def _lines(letters: list[int], width: int | None) -> int:
    """All rows have one height, so the longest tenth of a column's cells may have to be opened.

    >>> _lines([20, 200], 520), _lines([20] * 30 + [200], 520), _lines([9000], 520)
    (3, 1, 4)
    """
    if not (letters and width):
        return 1
    usual = sorted(letters)[len(letters) * 9 // 10]
    return min(ceil(round(_PIXELS_A_LETTER * usual) / (width - _PADDING)), _MOST_LINES)


def _has_values(column: pa.ChunkedArray) -> bool:
    values = pc.list_flatten(column) if pa.types.is_list(column.type) else column
    return bool(values.null_count < len(values))


def show_rows(
    report: Report, name: str, columns: Sequence[str] | None = None, **as_for_table: Any
) -> None:
    """One of a report's tables, with each column's meaning on its heading."""
    table = stored.table(report, name, rows=MOST_ROWS + 1)
    declared = report.row_types()[name].model_fields
    reasons = (record.text for record in report.diagnostics if record.kind == "reason")
    show_table(
        table.select([name for name in columns or table.column_names if name in declared]),
        messages={text: for_pages(text) for text in typed(reasons, report.diagnostics)},
        meanings={name: field.description for name, field in declared.items()},
        **as_for_table,
    )


def show_section(
    report: Report, name: str, text: str, explanation: str = "", **as_for_rows: Any
) -> None:
    """A table under its heading, unless it is empty."""
    if getattr(report, name):
        heading(text, explanation)
        show_rows(report, name, **as_for_rows)


def as_text(name: str, value: Any) -> str:
    """
    >>> [as_text("risk", value) for value in (0.0, 0.012345678, 3.14159e-7, 5.69e-11)]
    ['0', '0.01235', '0.000000314', 'under 0.000000001']
    """
    if not isinstance(value, list) and pd.isna(value):
        return ""
    if name in DATES:
        return cell(name, value).removesuffix(" 00:00")
    if name in ("latitude", "longitude") and isinstance(value, float):
        return f"{value:.5f}"  # about a metre
    if name in ("availability", "before_availability"):
        return percent(value, 5)  # all that matters is in the last digits
    if name == "annual_risk":  # as in the verdict above it
        return chance(value)
    if name in _SHARES:
        return percent(value)
    if isinstance(value, float) and not 1e-4 <= abs(value) < 1e15:
        return significant(value, least=_LEAST_SPELT)
    return cell(name, value)
