"""The one dialog that may be open, in which every change by hand is made."""

import uuid
from collections.abc import Callable
from typing import Literal

import streamlit as st

from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import typed
from gridward.app.ui.parts.text import errors_shown, redraw_with_notice


def open_dialog(
    title: str, draw: Callable[[], None], width: Literal["small", "large"] = "small"
) -> None:
    """It stays open until it is cancelled or its change is stored."""
    st.session_state["dialog"] = (title, draw, width)
    st.session_state["dialog_opening"] = uuid.uuid4().hex


def field_key(name: str) -> str:
    """New at each opening, or a field that takes its value from the session can come up blank."""
    return f"{name}:{st.session_state['dialog_opening']}"


def show_dialog() -> None:
    if "dialog" not in st.session_state:
        return
    title, draw, width = st.session_state["dialog"]

    @st.dialog(escaped(title), width=width, on_dismiss=_close)
    def dialog() -> None:
        typed.forget_unread()  # those of the page behind it
        with errors_shown():
            draw()

    dialog()


def closing_buttons(verb: str, act: Callable[[], str]) -> None:
    """`act` makes the change and says what it did. If it refuses, the dialog stays as it is."""
    unread = typed.forget_unread()
    with st.container(horizontal=True):
        confirmed = st.button(verb, type="primary", key="confirm")
        if st.button("Cancel", key="cancel"):
            _close()
            st.rerun()
    if confirmed:
        typed.require_read(unread)
        notice = act()
        _close()
        redraw_with_notice(notice)


def confirm(question: str, verb: str, act: Callable[[], str]) -> None:
    def draw() -> None:
        st.markdown(escaped(question))
        closing_buttons(verb, act)

    open_dialog("Are you sure?", draw)


def _close() -> None:
    st.session_state.pop("dialog", None)
