"""The reader's questions, each as a field that asks it in plain words."""

import zoneinfo
from collections.abc import Sequence
from functools import cache
from typing import Any

import streamlit as st

from gridward.app.export.names import title
from gridward.app.ui.escaping import escaped
from gridward.app.ui.importing import columns
from gridward.app.ui.importing.answers import Answers, place_of
from gridward.app.ui.importing.preview import Preview
from gridward.app.ui.parts.text import heading, prose
from gridward.etl.kinds.condition import RECORDS
from gridward.etl.reading.delimited import SEPARATORS
from gridward.etl.reading.questions import Question
from gridward.etl.reading.units import IN_DOUBT, unit_of

_ASKING = {
    "day_first": "Does the day or the month come first?",
    "timezone": "Which time zone are the times in?",
    "decimal": "Which sign marks decimals?",
    "encoding": "Which alphabet is the file written in?",
    "separator": "Which sign divides the cells?",
    "sheet": "Which sheet holds the data?",
    "layers": "Which layers hold the data?",
    "crs": "Which coordinate system are the places in?",
    "derive_assets": "Add the assets that the log names and the register lacks?",
}
_CHOICES: dict[str, dict[Any, str]] = {
    "day_first": {True: "Day first: 03/04 is 3 April", False: "Month first: 03/04 is 4 March"},
    "decimal": {".": "Point: 1,234.5", ",": "Comma: 1.234,5"},
    "encoding": {
        "utf-8": "Unicode (utf-8)",
        "cp1252": "Western European (cp1252)",
        "cp1250": "Central European (cp1250)",
        "iso8859-2": "Central European (iso8859-2)",
        "cp1253": "Greek (cp1253)",
        "iso8859-7": "Greek (iso8859-7)",
        "cp1251": "Cyrillic (cp1251)",
        "cp1254": "Turkish (cp1254)",
        "cp1257": "Baltic (cp1257)",
        "cp866": "Cyrillic, DOS (cp866)",
        "cp850": "Western European, DOS (cp850)",
        "cp932": "Japanese (cp932)",
        "gb18030": "Chinese (gb18030)",
        "cp949": "Korean (cp949)",
    },
    "separator": {name: name.capitalize() for name in SEPARATORS.values()},
    "derive_assets": {True: "Yes, add them", False: "No, reject their rows"},
}
_TYPED_TOO = ("timezone", "encoding", "separator", "sheet")
_CRS_EXAMPLE = "Its EPSG code, as in EPSG:32634"


def open_questions(preview: Preview, more: Sequence[Question]) -> list[Question]:
    """One for each answer: a refusal rather than an assumption."""
    found = [*(_sharpened(question, preview) for question in preview.questions), *more]
    by_place: dict[tuple[str, ...], Question] = {}
    for question in sorted(found, key=lambda question: bool(question.assumed)):
        if question.option:
            by_place.setdefault(place_of(question), question)
    return list(by_place.values())


def _sharpened(question: Question, preview: Preview) -> Question:
    """Whoever picks a header from a list has not thereby said that it is in our unit."""
    unit = unit_of(columns.column_named(preview.kind, question.column))
    is_picked = question.column in preview.options.get("columns", {})
    if question.option == "units" and is_picked and unit and unit.quantity in IN_DOUBT:
        header = preview.options["columns"][question.column]
        return Question(option="units", column=question.column, cause=f'"{header}" gives no unit.')
    return question


def show_questions(
    preview: Preview, answers: Answers, still_open: Sequence[Question], *, under: str = "Questions"
) -> None:
    answers.ask(still_open)
    if not answers.asked:
        return
    heading(under)
    with st.container(border=True):
        for question in answers.asked.values():
            is_open = question in still_open
            cause, field = st.columns(2, vertical_alignment="center")
            with cause.container(gap=None):
                st.markdown(f"{_badge(question, is_open)} **{escaped(asking(question, preview))}**")
                if is_open or not question.assumed:  # or it would tell what no longer holds
                    st.caption(prose(question.cause))
            with field:
                _show_field(question, preview, answers)


def _badge(question: Question, is_open: bool) -> str:
    if not is_open:
        return ":green-badge[Answered]"
    return ":orange-badge[Assumed]" if question.assumed else ":red-badge[Needed]"


def asking(question: Question, preview: Preview) -> str:
    name = columns.column_title(preview.kind, question.column) if question.column else ""
    quantity = name.partition(" (")[0]
    match question.option:
        case "columns":
            return f"Which column holds “{quantity}”?"
        case "units" if unit_of(columns.column_named(preview.kind, question.column)):
            return f"Which unit is “{quantity}” in?"
        case "units":
            return f"By what factor is “{name}” to be multiplied?"
        case "values" if question.column.endswith("_id"):
            return f"What is the {name.lower()} called?"
        case "values":
            return f"What is “{name}” for this file?"
    return _ASKING[str(question.option)]


def _show_field(question: Question, preview: Preview, answers: Answers) -> None:
    label, column = escaped(asking(question, preview)), question.column
    ours = columns.column_named(preview.kind, column)
    look: dict[str, Any] = {"where": "question", "label_visibility": "collapsed"}
    assumed = {"placeholder": f"Assumed: {question.assumed}" if question.assumed else "Your answer"}
    if question.option == "columns":
        known = preview.outline.headers if preview.outline else {}
        headers = {name: known.get(name, name) for name in question.choices or known}
        matched = preview.outline.matched if preview.outline and question.assumed else {}
        found = matched.get(column, ())
        columns.header_field(label, ours, answers, headers=headers, found=found, **look)
        is_lacking = not (question.assumed or question.message)
        if is_lacking and not answers.given.get(("columns", column)):
            text = "Or one value for all rows"
            columns.value_field(f"{label} {text}", ours, answers, placeholder=text, **look)
    elif question.option == "units" and not question.choices:
        columns.unit_field(label, ours, answers, **look, **assumed)
    elif question.option == "layers":
        answers.pick_several(label, place_of(question), question.choices, **look)
    elif question.choices:
        answers.pick(label, place_of(question), question.choices, **look, **assumed)
    elif question.option == "values":
        columns.value_field(label, ours, answers, **look, **assumed)
    else:
        _option_field(label, str(question.option), preview, answers, **look, **assumed)


def show_settings(preview: Preview, answers: Answers) -> None:
    """The same fields, for what the reader did not ask."""
    names = ["timezone", "day_first", "decimal", "encoding", "separator"]
    names += ["sheet"] * bool(not preview.outline or preview.outline.sheets)
    names += {"towers": ["crs"], "outages": ["derive_assets"]}.get(preview.kind, [])
    names += ["derive_assets"] * any(preview.kind == kind.name for kind in RECORDS)
    labels = {"day_first": "Dates", "derive_assets": "Add the assets that the log names"}
    look: dict[str, Any] = {"where": "setting", "width": 300}
    with st.container(horizontal=True):
        for name in names:
            label = labels.get(name) or title(name)
            _option_field(label, name, preview, answers, placeholder="Tell from the file", **look)


def _option_field(label: str, name: str, preview: Preview, answers: Answers, **look: Any) -> None:
    if name == "crs":
        answers.write_in(label, (name,), **look | {"placeholder": _CRS_EXAMPLE})
        return
    sheets = preview.outline.sheets if preview.outline else ()
    among = _CHOICES.get(name) or (_zones() if name == "timezone" else sheets)
    answers.pick(label, (name,), among, accept_new_options=name in _TYPED_TOO, **look)


@cache
def _zones() -> list[str]:
    """Without the Etc/GMT+1 family, whose signs run backwards."""
    places = [n for n in zoneinfo.available_timezones() if "/" in n and not n.startswith("Etc/")]
    return ["UTC", *sorted(places), *(f"UTC{hours:+}" for hours in range(-12, 15) if hours)]
