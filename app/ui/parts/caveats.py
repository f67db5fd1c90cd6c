"""The warnings of something that is handed on: a few for its reader, and all for its maker."""

from collections.abc import Sequence

import streamlit as st

from gridward.app.export.caveats import in_brief
from gridward.app.ui.parts.text import prose, show_list
from gridward.engine.diagnostics import Diagnostic


def show_caveats(warnings: Sequence[str], first: Sequence[str] | None = None) -> None:
    """`first` are those with which its file opens, if it has chosen its own."""
    if not warnings:
        return
    if first := in_brief(list(map(Diagnostic.of, warnings)))[0] if first is None else first:
        items = "".join(f"\n- {prose(text)}" for text in first)
        st.warning(f"**Bear in mind**{items}", icon=":material/warning:")
    with st.expander(f"All warnings, and what to do about them: {len(warnings):,}", type="compact"):
        show_list(warnings)
