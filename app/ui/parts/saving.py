"""Saving a form of settings, which another editor may have changed since it was drawn."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from gridward.app.ui.parts.text import redraw_with_notice
from gridward.app.ui.parts.typed import require_read
from gridward.app.ui.workspace import may_edit
from gridward.engine.errors import InputError


def save_button(text: str, stored: Mapping[str, Any], save: Callable[[], str]) -> None:
    """`save` makes the change and says what it did.

    A field starts afresh when its stored value changes, and so drops what was typed in it.
    """
    drawn = st.session_state.get(f"drawn for {text}", stored)
    st.session_state[f"drawn for {text}"] = stored
    with st.container(horizontal=True, vertical_alignment="center"):
        is_asked = st.form_submit_button(text, type="primary", disabled=not may_edit())
        if not may_edit():
            st.caption("Only an editor can save.", width="content")
        if st.session_state.pop("is_saved", False):  # the notice is far above
            st.badge("Saved", icon=":material/check:", color="green")
    if not is_asked:
        return
    if drawn != stored:
        raise InputError(
            "Someone has changed these settings meanwhile, so yours were not saved. The fields "
            "that they changed now show their values. Check them, and save again."
        )
    require_read()
    notice = save()
    st.session_state["is_saved"] = True
    redraw_with_notice(notice)
