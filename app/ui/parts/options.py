"""Fields made from the groups in `gridward.app.core.options`. An empty one takes the default."""

import re
from collections.abc import Collection, Sequence
from typing import Any, Literal, get_args, get_origin

import streamlit as st
from pydantic import TypeAdapter, ValidationError

from gridward.app.core.options.reading import help_of, mapping_of, plain_type, summary_of
from gridward.app.export.names import described, title
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.text import escaped
from gridward.app.ui.workspace import current
from gridward.engine.errors import InputError

_DEFAULT = re.compile(r"\(([^()]*)\)\.$")
_FIELDS_IN_A_ROW = 4


def settings_for(group: Any) -> dict[str, Any]:
    """What `gridward.toml` says of a group's options. It holds no required inputs."""
    return {} if group.__required_keys__ else current()._options(group, {})


def option_field(group: Any, name: str) -> Any:
    """The option's value, or None if it is left to `gridward.toml` or the engine."""
    annotation = group.__annotations__[name]
    declared = plain_type(annotation)
    setting = settings_for(group).get(name)
    stated = _DEFAULT.search(summary_of(annotation))
    otherwise = f"{setting} (gridward.toml)" if setting is not None else stated[1] if stated else ""
    text, help = title(name), escaped(help_of(annotation))
    if declared is bool:
        value = fields.switch(text, name, start=bool(setting), help=help)
        return None if value == bool(setting) else value
    shared: dict[str, Any] = {"otherwise": otherwise or " ", "help": help}
    if get_origin(declared) is Literal:
        return fields.optional_choice(text, name, get_args(declared), **shared)
    if declared in (int, float):
        return fields.number(text, name, whole=declared is int, **shared)
    if declared in (list[float], list[int]):
        return (
            fields.numbers(text, name, otherwise=otherwise or "With spaces between", help=help)
            or None
        )
    if declared is str:
        return fields.line_of_text(text, name, **shared)
    typed = fields.words(text, name, **shared)
    if typed and get_origin(declared) is dict:
        return _mapping(name, declared, typed)
    return typed or None


def _mapping(name: str, declared: Any, pairs: list[str]) -> Any:
    """NAME=VALUE is spelled as on the command line."""
    try:
        return TypeAdapter(declared).validate_python(mapping_of(pairs, declared))
    except ValidationError as error:
        raise InputError(f"{title(name)}: {error.errors()[0]['msg']}.") from None
    except ValueError as error:
        raise InputError(f"{title(name)}: {error}") from None


def option_row(group: Any, names: Sequence[str], places: Sequence[Any]) -> dict[str, Any]:
    """Some of a group's options, in the given places."""
    values = {}
    for name, place in zip(names, places, strict=False):
        with place:
            values[name] = option_field(group, name)
    return values


def option_fields(*groups: Any, but: Collection[str] = ()) -> dict[str, Any]:
    """The options that were given, from a grid of fields for each group."""
    values: dict[str, Any] = {}
    for group in groups:
        st.markdown(f"**{group.__doc__}**")
        hints = group.__annotations__
        names = [name for name in hints if name not in but]
        names.sort(key=lambda name: plain_type(hints[name]) is bool)
        values |= option_row(group, names, grid(len(names)))
    return {name: value for name, value in values.items() if value is not None}


def more_options(*groups: Any, but: Collection[str] = ()) -> dict[str, Any]:
    """Folded away, but with a note of those in force, which a link may have set."""
    with st.expander("More options"):
        values = option_fields(*groups, but=but)
    if values:
        st.caption(escaped(described(values)))
    return values


def grid(
    count: int, across: int = _FIELDS_IN_A_ROW, *, alignment: Literal["top", "bottom"] = "bottom"
) -> list[Any]:
    """Places for at least `count` fields, row by row, which is the order that Tab follows."""
    rows = range(0, count, across)
    return [place for _ in rows for place in st.columns(across, vertical_alignment=alignment)]
