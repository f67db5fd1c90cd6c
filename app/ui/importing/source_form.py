"""The dialog in which a source is added, changed and tried."""

from collections.abc import Mapping
from functools import partial
from typing import Any, Literal, get_args, get_origin

import streamlit as st

from gridward.app.core.options.reading import Option, mapping_of, options_of
from gridward.app.core.settings import SourceSettings
from gridward.app.services.sources import open_folders
from gridward.app.ui.escaping import escaped
from gridward.app.ui.importing.kinds import TITLES
from gridward.app.ui.parts.dialogs import closing_buttons, field_key, open_dialog
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.text import errors_shown, prose, show_warnings
from gridward.app.ui.parts.typed import number_field
from gridward.app.ui.workspace import current
from gridward.engine.errors import InputError

Block = Mapping[str, Any]

_IN_VIEW = {
    "name": "Name",
    "max_age_hours": "Quiet after (hours)",
    "replace": "Each file replaces the last",
}
_FOLDED = {
    "timezone": "Time zone",
    "day_first": "Day before month",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "separator": "Separator",
    "sheet": "Sheet",
    "columns": "Columns",
    "units": "Units",
    "codes": "Codes",
    "values": "Fixed values",
    "missing": "Words for no value",
    "layers": "Layers of a map",
    "crs": "Coordinate system",
    "covers": "Periods that a log covers",
    "covers_assets": "Assets that a log covers",
    "strict": "Load nothing if a row is bad",
    "derive_assets": "Add the assets that a log names",
}
_PLACEHOLDERS = {
    "name": "Optional",
    "max_age_hours": "Never",
    "replace": "No",
    "timezone": "UTC, or as in Europe/Athens",
    "columns": "As in start=Date+Time",
    "units": "As in gust_ms=knots",
    "codes": "As in kind:F=forced",
    "values": "As in height_m=30",
    "covers": "As in 2015..2024",
    "covers_assets": "As in voltage_kv>=200",
}


def open_source(number: int | None, block: Block) -> None:
    """With no number it is a new one, which starts from `block`."""
    title = f"Source {number}" if number else "A new source"
    open_dialog(title, partial(_draw, number, block), "large")


def require_unchanged(number: int, block: Block) -> None:
    """A source goes by its place, which another editor may have changed."""
    if current()._settings().get("sources", [])[number - 1 : number] != [block]:
        raise InputError("The sources have been changed meanwhile. Cancel, and open it again.")


def show_trial(number: int | None, changes: Block) -> None:
    with errors_shown():
        with st.spinner("Reading", show_time=True):
            tried = current().try_source(number, **changes)
        (st.warning if tried.rejected else st.success)(prose(tried.verdict))
        for problem in tried.problems[:3]:
            st.caption(escaped(f"{problem.file}: {problem}"))
        show_warnings(tried.warnings)


def _draw(number: int | None, block: Block) -> None:
    kinds, where = list(TITLES), "A relative path starts at the workspace."
    if current()._user:
        where = f"Within one of these folders: {', '.join(open_folders(current()))}."
    left, right = st.columns(2)
    kind = left.selectbox(
        "What its files hold",
        kinds,
        kinds.index(block["kind"]) if block.get("kind") in kinds else None,
        format_func=TITLES.__getitem__,
        key=field_key("kind"),
    )
    path = right.text_input(
        "File, folder or pattern",
        block.get("path", ""),
        placeholder=f"incoming/{kind or 'outages'}/*.csv",
        key=field_key("path"),
    )
    right.caption(escaped(where))
    values = {"kind": kind, "path": path.strip() or None} | _fields(_IN_VIEW, block)
    with st.expander("How to read its files", expanded=bool(block.keys() & _FOLDED.keys())):
        values |= _fields(_FOLDED, block)
    changes = {name: value for name, value in values.items() if value != block.get(name)}

    def checked() -> dict[str, Any]:
        if not (kind and values["path"]):
            raise InputError("Say what its files hold, and where they are.")
        if number:
            require_unchanged(number, block)
        return changes if number else {**block, **changes}

    def save() -> str:
        if number:
            return current().change_source(number, **checked()).verdict
        return current().add_source(**checked()).verdict

    if st.button("Try it", icon=":material/play_arrow:", help="Reads files, and stores nothing."):
        with errors_shown():
            show_trial(number, checked())
    closing_buttons("Save", save)


def _fields(titles: Mapping[str, str], block: Block) -> dict[str, Any]:
    values = {}
    for place, (name, text) in zip(grid(len(titles), 3), titles.items(), strict=False):
        with place:
            values[name] = _field(options_of(SourceSettings)[name], text, block.get(name))
    return values


def _field(option: Option, text: str, value: Any) -> Any:
    """It starts from the stored value, which it gives back exactly unless it is touched."""
    key, holder = field_key(option.name), get_origin(option.type)
    look: dict[str, Any] = {"key": key, "help": escaped(option.help) or None}
    look["placeholder"] = _PLACEHOLDERS.get(option.name, " ")
    if option.type is float:
        return number_field(text, value, **look)
    start = _as_typed(value) if holder in (list, dict) else value
    if start is not None:  # given as the field's own default, it could not be cleared
        st.session_state.setdefault(key, start)
    if option.type is bool:
        return st.selectbox(text, (True, False), None, format_func=option.in_words, **look)
    if holder is Literal:
        return st.selectbox(text, get_args(option.type), None, **look)
    if option.type is str:
        return st.text_input(text, **look) or None
    typed = st.multiselect(text, start, accept_new_options=True, select_all=False, **look)
    if typed == start:
        return value
    try:
        return (mapping_of(typed, option.type) if holder is dict else typed) or None
    except ValueError as error:
        st.error(escaped(str(error).capitalize()))
        return typed  # which the source's own check refuses


def _as_typed(value: Any) -> list[str]:
    """
    >>> _as_typed({"kind": {"U": "forced"}}), _as_typed({"a": "b"}), _as_typed("2015..")
    (['kind:U=forced'], ['a=b'], ['2015..'])
    """
    if not isinstance(value, dict):
        return [value] if isinstance(value, str) else list(value or ())
    return [
        f"{name}{':' if isinstance(item, dict) else '='}{text}"
        for name, item in value.items()
        for text in _as_typed(item)
    ]
