"""Which of the file's headers, units and words stand for ours."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import streamlit as st

from gridward.app.export.names import spoken, title
from gridward.app.ui.escaping import escaped
from gridward.app.ui.importing.answers import Answers, bound
from gridward.app.ui.importing.preview import Preview
from gridward.app.ui.parts.codes import grades, inspected_items, pick_list
from gridward.app.ui.parts.known import conditions
from gridward.app.ui.parts.tables import show_table
from gridward.engine.diagnostics import Diagnostic
from gridward.etl.formats.towers.network import LINE_COLUMNS
from gridward.etl.kinds import KINDS
from gridward.etl.kinds.base import OTHER_COLUMNS
from gridward.etl.loading.preparing import folded
from gridward.etl.loading.recognition import columns_of
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.questions import Outline
from gridward.etl.reading.units import unit_of, units_of

_ALWAYS_LISTED = 7
_MOST_WORDS = 24
_WIDTHS = (2, 4, 3)
_UNLABELLED: dict[str, Any] = {"label_visibility": "collapsed"}
_NAME = re.compile(r'"[^"]*"|^\w+(?=: )|(?<!\S)[a-z]+(_[a-z]+)+(?=[:,.]?(\s|$))')
_TITLES = {"start": "Start", "end": "End", "x": "East (x)", "y": "North (y)"}
_TITLES_BY_KIND = {
    "lifetimes": {"time": "Age (years)", "event": "Failed", "entry": "Age at entry (years)"},
    "outages": {"kind": "Forced or planned"},
}


def column_title(kind: str, name: str) -> str:
    return (_TITLES | _TITLES_BY_KIND.get(kind, {})).get(name) or title(name)


def with_titles(kind: str, message: str) -> str:
    """Our columns as the page calls them, but not in quotes or in what is to be typed.

    >>> with_titles("outages", 'end: "length_km" is read as length_km.')
    'End: "length_km" is read as Length (km).'
    """
    names = {column.name for column in columns_of(kind)} | {OTHER_COLUMNS}

    def titled(found: re.Match[str]) -> str:
        return column_title(kind, found[0]) if found[0] in names else found[0]

    return Diagnostic.of(message).edited(lambda text: _NAME.sub(titled, text))


def column_named(kind: str, name: str) -> Column:
    """A format may ask about a column of its own, which is then taken by its name."""
    known = (column for column in columns_of(kind) if column.name == name)
    return next(known, Column(name=name, type="number"))


def header_field(
    label: str,
    column: Column,
    answers: Answers,
    *,
    headers: Mapping[str, str],
    found: Sequence[str],
    where: str,
    **look: Any,
) -> None:
    """Shows the user's choice, or else the headers that were `found`."""
    place = ("columns", column.name)
    chosen = list(found)
    if (answer := answers.given.get(place)) is not None:
        is_in_parts = column.type == "time" and answer not in headers
        chosen = [part for part in (answer.split("+") if is_in_parts else [answer]) if part]
    names = dict(headers) | {part: part for part in chosen if part not in headers}

    def store(parts: list[str] | str | None) -> None:
        answers.give(place, "+".join(parts) if isinstance(parts, list) else parts or "")
        answers.give(("units", column.name), None)  # it was said of another header
        if parts:
            answers.give(("values", column.name), None)

    look |= {"options": list(names), "format_func": lambda name: names.get(name, name)}
    if column.type == "time":
        text = "Choose one, or a date and then a time"
        st.multiselect(
            label,
            placeholder=text,
            select_all=False,
            **bound(answers.scope + where, place, chosen, store),
            **look,
        )
    else:
        shown = bound(answers.scope + where, place, chosen[0] if chosen else None, store)
        st.selectbox(label, index=None, placeholder="Choose a column of the file", **shown, **look)


def unit_field(label: str, column: Column, answers: Answers, *, where: str, **look: Any) -> None:
    place = ("units", column.name)
    if unit := unit_of(column):
        answers.pick(label, place, units_of(unit.quantity), where=where, **look)
    else:
        answers.write_in(label, place, where=where, **look)


def value_field(label: str, column: Column, answers: Answers, *, where: str, **look: Any) -> None:
    place = ("values", column.name)
    if codes := _closed_codes(column):
        answers.pick(label, place, codes, where=where, **look)
    else:
        answers.write_in(label, place, where=where, **look)


def show_columns(preview: Preview, answers: Answers) -> None:
    if preview.outline:
        _show_mapping(preview, preview.outline, answers)
        return
    read = {name: header for table in preview.tables for name, header in table.headers.items()}
    st.caption("The file's format fixes its columns." if preview.files else "None is read yet.")
    if read:
        ours = [column_title(preview.kind, name) for name in read]
        table = pa.table({"ours": ours, "theirs": list(read.values())})
        show_table(table, titles={"ours": "Our column", "theirs": "In the file"})


def _show_mapping(preview: Preview, outline: Outline, answers: Answers) -> None:
    kind = preview.kind
    columns = {column.name: column for column in columns_of(kind)}
    columns |= {c.name: c for c in LINE_COLUMNS if c.name in outline.matched and kind == "towers"}
    added = st.session_state.get("more_columns", [])
    in_use = {*outline.matched, *added, *(place[1] for place in answers.given if place[1:])}
    listed = [
        column
        for number, column in enumerate(columns.values())
        if number < _ALWAYS_LISTED or column.required or column.name in in_use
    ]
    headings = ("Our column", "In the file", "Its unit, or else one value for all rows")
    for place, text in zip(st.columns(_WIDTHS), headings, strict=True):
        place.markdown(f"**{text}**")
    for column in listed:
        _show_row(column_title(kind, column.name), column, outline, answers)
    if len(columns) > _ALWAYS_LISTED:
        st.multiselect(
            "More of our columns",
            list(columns)[_ALWAYS_LISTED:],
            format_func=lambda name: column_title(kind, name),
            key=f"{answers.scope}more_columns",
            select_all=False,
            placeholder="Choose any that the file has, or that you want to set",
        )


def _show_row(name: str, column: Column, outline: Outline, answers: Answers) -> None:
    ours, theirs, detail = st.columns(_WIDTHS, vertical_alignment="center")
    ours.markdown(escaped(name) + " :gray[(required)]" * (column.name in outline.lacking))
    found = outline.matched.get(column.name, ())
    look = {"where": "mapping", **_UNLABELLED}
    with theirs:
        header_field(escaped(name), column, answers, headers=outline.headers, found=found, **look)
    with detail:
        if not answers.given.get(("columns", column.name), found):
            text = "One value for all rows"
            value_field(escaped(f"{name}: {text}"), column, answers, placeholder=text, **look)
        elif column.type == "number" and column.name not in ("latitude", "longitude"):
            text = "Unit: as the file says" if unit_of(column) else "Multiply by 1"
            unit_field(escaped(f"{name}: unit"), column, answers, placeholder=text, **look)


def show_words(preview: Preview, answers: Answers) -> None:
    """A field for each of the file's words that is none of our codes."""
    is_empty = True
    for column, codes, words in _unknown_words(preview, answers):
        is_empty, is_closed = False, bool(_closed_codes(column))
        fate = "Rows with these words are rejected" if is_closed else "They are kept as written"
        name = escaped(column_title(preview.kind, column.name))
        more = f" These are the commonest of {len(words):,}." * (len(words) > _MOST_WORDS)
        st.markdown(f"**{name}.** {fate}, unless you say what they mean.{more}")
        with st.container(horizontal=True):
            for word in sorted(words[:_MOST_WORDS]):
                answers.pick(
                    escaped(f"{quoted(word, longest=30)} means"),
                    ("codes", column.name, word),
                    codes,
                    where="words",
                    placeholder="Reject the row" if is_closed else "Keep as written",
                    width=230,
                )
    if is_empty:
        st.caption("No word was found that needs translating into our codes.")


def rejects_words(preview: Preview) -> bool:
    columns = [column for column in columns_of(preview.kind) if _closed_codes(column)]
    return any(_rejected_words(preview, column) for column in columns)


def _closed_codes(column: Column) -> dict[str, str]:
    codes = ("yes", "no") if column.type == "flag" else column.codes
    return {code: code[0].upper() + spoken(code[1:]) for code in codes}


def _open_codes(kind: str, name: str) -> dict[str, str]:
    """The labels of the usual words in a column that takes others too."""
    if (kind, name) == ("towers", "condition"):
        return {condition: condition for condition in conditions()}
    if kind == "inspections" and name in ("item", "grade"):
        return inspected_items() if name == "item" else grades()
    about_assets = {"asset_class": "asset_class"} if kind == "outages" else {}
    code_list = {**about_assets, **KINDS[kind].table.code_lists}.get(name)
    return pick_list(code_list) if code_list else {}


def _cells_of(preview: Preview, name: str) -> list[pa.ChunkedArray]:
    return [table.rows[name] for table in preview.tables if name in table.rows.column_names]


def _unknown_words(
    preview: Preview, answers: Answers
) -> Iterator[tuple[Column, dict[str, str], list[str]]]:
    for column in columns_of(preview.kind):
        name = column.name
        if codes := _closed_codes(column):
            words = _rejected_words(preview, column)
        elif (cells := _cells_of(preview, name)) and (codes := _open_codes(preview.kind, name)):
            known = set(map(folded, [*codes, *codes.values()]))
            words = [word for word in _commonest_first(cells) if folded(word) not in known]
        else:
            continue
        translated = [place[2] for place in answers.given if place[:2] == ("codes", name)]
        if words := list(dict.fromkeys([*translated, *words])):
            yield column, codes, words


def _rejected_words(preview: Preview, column: Column) -> list[str]:
    rows = [t.rejected.filter(pc.field("column_name") == column.name) for t in preview.tables]
    return _commonest_first([each["value"] for each in rows])


def _commonest_first(cells: Sequence[pa.ChunkedArray]) -> list[str]:
    chunks = [chunk.cast(pa.string()) for each in cells for chunk in each.chunks]
    counts = pc.value_counts(pa.chunked_array(chunks, pa.string())).sort("descending", by="counts")
    return [word for word in counts.field("values").to_pylist() if word]
