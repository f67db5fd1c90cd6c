"""Fields whose values live in the URL, under the names of the use cases' keywords."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import streamlit as st

from gridward.app.ui.parts import addresses, typed

Among = Sequence[str] | Mapping[str, str]
"""Names, or names with the labels that show them. A link may give either."""


def _bound(name: str, help: str | None) -> dict[str, Any]:
    return {"key": name, "help": help, "bind": "query-params"}


def forget_on_change(scope: str, value: str, *, keep: Collection[str]) -> None:
    """Streamlit hands a field's value to the next field of its name, whatever that one means."""
    marker = f"shown_{scope}"
    if st.session_state.get(marker, value) != value:
        for key in list(st.session_state):
            if key not in keep and not str(key).startswith("shown_"):
                del st.session_state[key]
    st.session_state[marker] = value


def clear_on_change(scope: str, value: str, names: Collection[str]) -> None:
    """Within one page, where the browser and the URL would bring back what is only forgotten."""
    marker = f"shown_{scope}"
    if st.session_state.get(marker, value) != value:
        for name in names:
            if isinstance(st.session_state.get(name), str):
                st.session_state[name] = None
    st.session_state[marker] = value


def ahead(name: str) -> Any:
    """The value of a field that is drawn further down."""
    return st.session_state.get(name, st.query_params.get(name))


def _listed(name: str, help: str | None) -> dict[str, Any]:
    forget = {"on_change": addresses.forget_parts, "args": (name,)}
    return _bound(name, help) | {"format_func": addresses.labelled(name)} | forget


def choice(text: str, name: str, among: Sequence[str], *, help: str | None = None) -> str:
    if name not in addresses.SUBJECTS:
        return st.selectbox(text, among, **_listed(name, help)) or among[0]
    addresses.name_first(name, among)
    return optional_choice(text, name, among, otherwise="", help=help) or among[0]


def tabs(text: str, name: str, among: Sequence[str]) -> str:
    chosen = st.segmented_control(
        text,
        among,
        default=among[0],
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **_bound(name, None),
    )
    return chosen or among[0]


def optional_choice(
    text: str, name: str, among: Sequence[str], *, otherwise: str, help: str | None = None
) -> str | None:
    addresses.follow_link(name, among)
    gone = addresses.gone(name, among)
    chosen: str | None = st.selectbox(
        text, [*among, *gone], index=None, placeholder=otherwise, **_listed(name, help)
    )
    addresses.refuse_gone(name, [chosen], gone)
    return chosen


def choices(
    text: str,
    name: str,
    among: Among,
    *,
    otherwise: str,
    is_open: bool = False,
    help: str | None = None,
) -> list[str]:
    """If it `is_open`, any words may be typed, and `among` are only suggested."""
    look = {"placeholder": otherwise, "accept_new_options": is_open, **_listed(name, help)}
    if isinstance(among, Mapping):  # a label begins with its name, so 7 finds 7 first, and not 17
        look |= {"format_func": lambda each: among.get(each, each), "filter_mode": "prefix"}
    gone = [] if is_open else addresses.gone(name, list(among))
    # With "Select all" on offer, Enter would take every match.
    chosen = list(st.multiselect(text, [*among, *gone], select_all=False, wrap=True, **look))
    addresses.refuse_gone(name, chosen, gone)
    return chosen


def number(
    text: str,
    name: str,
    *,
    start: float | None = None,
    otherwise: str = "",
    whole: bool = False,
    help: str | None = None,
) -> Any:
    """None if it is left empty."""
    return typed.number_field(text, start, whole=whole, placeholder=otherwise, **_bound(name, help))


def numbers(text: str, name: str, *, otherwise: str, help: str | None = None) -> list[float]:
    return typed.numbers_field(text, placeholder=otherwise, **_bound(name, help))


def line_of_text(
    text: str, name: str, *, otherwise: str = "", help: str | None = None
) -> str | None:
    return (st.text_input(text, placeholder=otherwise, **_bound(name, help)) or "").strip() or None


def day(text: str, name: str, *, help: str | None = None) -> str | None:
    return typed.day_field(text, is_end=name.endswith("end"), **_bound(name, help))


def switch(text: str, name: str, *, start: bool = False, help: str | None = None) -> bool:
    return st.toggle(text, start, **_bound(name, help))
