"""Fields made from the groups in `gridward.app.options`. An empty one takes the default."""

import re
from collections.abc import Collection
from typing import Any, Literal, get_args, get_origin

import streamlit as st

from gridward.app.ui.parts import fields
from gridward.app.ui.parts.names import title
from gridward.app.ui.parts.text import escaped
from gridward.app.ui.workspace import current

_DEFAULT = re.compile(r"\(([^()]*)\)\.$")
_FIELDS_IN_A_ROW = 4


def option_field(group: Any, name: str) -> Any:
    """The option's value, or None if it is left to `gridward.toml` or the engine."""
    declared, summary = get_args(group.__annotations__[name])
    setting = current()._options(group, {}).get(name)
    stated = _DEFAULT.search(summary)
    otherwise = f"{setting} (gridward.toml)" if setting is not None else stated[1] if stated else ""
    text, help = title(name), escaped(summary)
    if declared is bool:
        value = fields.switch(text, name, start=bool(setting), help=help)
        return None if value == bool(setting) else value
    shared: dict[str, Any] = {"otherwise": otherwise or " ", "help": help}
    if get_origin(declared) is Literal:
        return fields.optional_choice(text, name, get_args(declared), **shared)
    if declared in (int, float):
        return fields.number(text, name, whole=declared is int, **shared)
    if declared == list[float]:
        return fields.numbers(text, name, **shared) or None
    if declared is str:
        return fields.line_of_text(text, name, **shared)
    return fields.words(text, name, **shared) or None


def option_fields(*groups: Any, but: Collection[str] = ()) -> dict[str, Any]:
    """The options that were given, from a grid of fields for each group."""
    values = {}
    for group in groups:
        st.markdown(f"**{group.__doc__}**")
        hints = group.__annotations__
        names = [name for name in hints if name not in but]
        names.sort(key=lambda name: get_args(hints[name])[0] is bool)
        for name, place in zip(names, grid(len(names)), strict=False):
            with place:
                values[name] = option_field(group, name)
    return {name: value for name, value in values.items() if value is not None}


def more_options(*groups: Any, but: Collection[str] = ()) -> dict[str, Any]:
    """Folded away, but with a note of those in force, which a link may have set."""
    with st.expander("More options"):
        values = option_fields(*groups, but=but)
    if values:
        st.caption(escaped("; ".join(f"{title(name)}: {value}" for name, value in values.items())))
    return values


def grid(count: int, across: int = _FIELDS_IN_A_ROW) -> list[Any]:
    """Places for at least `count` fields, row by row, which is the order that Tab follows."""
    rows = range(0, count, across)
    return [place for _ in rows for place in st.columns(across, vertical_alignment="bottom")]
