"""A long text that is kept in the URL, so that a reload or a bookmark brings it back."""

from typing import Any
from urllib.parse import quote_plus

import streamlit as st

MOST_URL_BYTES = 6000  # proxies refuse an address of over 8,000


def text_area(text: str, name: str, start: str, *, start_of: str = "", **look: Any) -> str:
    """`name` is its name in the URL. It goes back to `start` when `start_of` changes."""
    state, key, marker = st.session_state, key_of(name), f"start_of_{name}"
    if key not in state:
        state[key] = st.query_params.get(name, start)
    elif state.get(marker) != start_of:
        state[key] = start
    state[marker] = start_of
    typed = st.text_area(text, key=key, **look) or ""
    is_too_long = typed != start and len(quote_plus(typed)) > MOST_URL_BYTES
    if typed == start or is_too_long:
        st.query_params.pop(name, None)
    elif st.query_params.get(name) != typed:
        st.query_params[name] = typed
    if is_too_long:
        st.caption("This is too long for the page's address, so a reload loses it. Keep a copy.")
    return typed


def key_of(name: str) -> str:
    return f"draft_{name}"
