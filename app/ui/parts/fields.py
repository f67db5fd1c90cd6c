"""Fields whose values live in the URL, under the names of the use cases' keywords."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from gridward.engine.errors import InputError


def _bound(name: str, help: str | None) -> dict[str, Any]:
    return {"key": name, "help": help, "bind": "query-params"}


def choice(text: str, name: str, among: Sequence[str], *, help: str | None = None) -> str:
    return st.selectbox(text, among, **_bound(name, help)) or among[0]


def optional_choice(
    text: str, name: str, among: Sequence[str], *, otherwise: str, help: str | None = None
) -> str | None:
    chosen: str | None = st.selectbox(
        text, among, index=None, placeholder=otherwise, **_bound(name, help)
    )
    return chosen


def choices(
    text: str, name: str, among: Sequence[str], *, otherwise: str, help: str | None = None
) -> list[str]:
    return list(st.multiselect(text, among, placeholder=otherwise, **_bound(name, help)))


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
    kind: Any = int if whole else float
    return st.number_input(
        text,
        value=None if start is None else kind(start),
        step=kind(1),
        format="%d" if whole else "%g",
        placeholder=otherwise,
        **_bound(name, help),
    )


def numbers(text: str, name: str, *, otherwise: str, help: str | None = None) -> list[float]:
    typed = words(text, name, otherwise=otherwise, help=help)
    try:
        return [float(item) for item in typed]
    except ValueError:
        raise InputError(f"{text}: enter one number at a time, not {', '.join(typed)}.") from None


def words(text: str, name: str, *, otherwise: str, help: str | None = None) -> list[str]:
    return st.multiselect(
        text, [], accept_new_options=True, placeholder=otherwise, **_bound(name, help)
    )


def line_of_text(
    text: str, name: str, *, otherwise: str = "", help: str | None = None
) -> str | None:
    return (st.text_input(text, placeholder=otherwise, **_bound(name, help)) or "").strip() or None


def switch(text: str, name: str, *, start: bool = False, help: str | None = None) -> bool:
    return st.toggle(text, start, **_bound(name, help))
