"""Fields made from declared options. An empty one takes the basis's value, or the default."""

import re
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from functools import partial
from typing import Any, Literal, get_args, get_origin

import streamlit as st
from pydantic import TypeAdapter, ValidationError

from gridward.app.core.options.reading import Option, mapping_of, number_text, options_of
from gridward.app.export.names import described, shown_as, title
from gridward.app.ui import reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import fields, typed
from gridward.app.ui.workspace import current
from gridward.engine.errors import InputError

_FIELDS_IN_A_ROW = 4
_MOST_AT_ONCE = 12


def field_of(
    option: Option,
    basis: Mapping[str, Any],
    text: str | None = None,
    otherwise: str | None = None,
    start: Any = None,
) -> Any:
    """The option's value, or None if it is left to the basis or the default."""
    name, declared = option.name, option.type
    setting = basis.get(name) if option.follows_basis else None
    otherwise = otherwise or option.otherwise
    if re.fullmatch(r"[\d.]+e-\d+", otherwise or ""):
        otherwise = f"{Decimal(otherwise):f}"
    otherwise = otherwise and shown_as(name)(otherwise)
    if setting is not None:
        otherwise = f"{number_text(setting) if declared in (int, float) else setting} (basis)"
    text, help = text or title(name), escaped(option.help)
    if declared is bool:
        usual = bool(option.default if setting is None else setting)
        value = fields.switch(text, name, start=usual, help=help)
        return None if value == usual else value
    shared: dict[str, Any] = {"otherwise": otherwise or " ", "help": help}
    if name == "grid" and option.follows_basis:
        linked = reading.column("SELECT DISTINCT grid_id FROM grid_links ORDER BY grid_id")
        if not setting:
            shared["otherwise"] = "No" if linked else "No grid is linked to lines"
        among = [""] * bool(setting) + linked
        return fields.optional_choice("Price outages by a grid", name, among, **shared)
    if get_origin(declared) is Literal:
        return fields.optional_choice(text, name, get_args(declared), **shared)
    if declared in (int, float):
        start = start if setting is None or start is None else setting
        return fields.number(text, name, start=start, whole=declared is int, **shared)
    if declared in (list[float], list[int]):
        return (
            fields.numbers(text, name, otherwise=otherwise or "With spaces between", help=help)
            or None
        )
    if get_origin(declared) not in (list, dict):
        return fields.line_of_text(text, name, **shared)
    if option.flag.parse and option.flag.metavar:
        shared["help"] += f" Write {escaped(option.flag.metavar)}."
    with st.container(gap="xxsmall"):
        words = fields.choices(text, name, (), is_open=True, **shared)
        return typed.read_in_place(text, name, partial(_value_of, option, text, words))


def _value_of(option: Option, text: str, words: list[str]) -> Any:
    """NAME=VALUE is spelled as on the command line."""
    if words and option.flag.parse:
        return option.flag.parse(text, words)
    if not words or get_origin(option.type) is not dict:
        return words or None
    try:
        return TypeAdapter(option.type).validate_python(mapping_of(words, option.type))
    except ValidationError as error:
        raise InputError(f"{text}: {error.errors()[0]['msg']}.") from None
    except ValueError as error:
        raise InputError(f"{text}: {error}") from None


def more_options(
    group: Any,
    *,
    but: Collection[str] = (),
    draw: Callable[[Option, dict[str, Any]], Any] | None = None,
) -> dict[str, Any]:
    """Folded away by heading, but with a note of those in force, which a link may have set.

    It ends a form, and so ends the page if a field cannot be read. `draw` gets the values so far.
    """
    panels: dict[str | None, list[Option]] = {}
    for option in options_of(group).values():
        if option.is_kept and option.name not in but:
            panels.setdefault(option.panel, []).append(option)
    values: dict[str, Any] = {}
    basis = current()._basis()
    are_many = len(panels) > 1 and sum(map(len, panels.values())) > _MOST_AT_ONCE
    fold = st.expander("More options") if panels else st.container()
    for heading, options in sorted(panels.items(), key=lambda panel: panel[0] is not None):
        with fold.expander(heading) if heading and are_many else fold.container():
            if heading and not are_many:
                st.markdown(f"**{heading}**")
            options.sort(key=lambda option: option.type is bool)
            for place, option in zip(grid(len(options)), options, strict=False):
                with place:
                    values[option.name] = draw(option, values) if draw else field_of(option, basis)
    if given := {name: value for name, value in values.items() if value not in (None, [])}:
        st.caption(escaped(described(given)))
    typed.require_read()
    return given


def grid(
    count: int, across: int = _FIELDS_IN_A_ROW, *, alignment: Literal["top", "bottom"] = "bottom"
) -> list[Any]:
    """Places for at least `count` fields, row by row, which is the order that Tab follows."""
    rows = range(0, count, across)
    return [place for _ in rows for place in st.columns(across, vertical_alignment=alignment)]
