"""Saving a form of settings, which another editor may have changed since it was drawn."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from gridward.app.ui.parts.typed import require_read
from gridward.app.ui.workspace import may_edit
from gridward.engine.errors import InputError


def save_button(text: str, stored: Mapping[str, Any], **look: Any) -> bool:
    """A field starts afresh when its stored value changes, and so drops what was typed in it."""
    drawn = st.session_state.get(f"drawn for {text}", stored)
    st.session_state[f"drawn for {text}"] = stored
    if not st.form_submit_button(text, disabled=not may_edit(), **look):
        return False
    if drawn != stored:
        raise InputError(
            "Someone has changed these settings meanwhile, so yours were not saved. The fields "
            "that they changed now show their values. Check them, and save again."
        )
    require_read()
    return True
