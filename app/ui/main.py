"""One run of the app: the frame, then the page that the URL names."""

from pathlib import Path
from typing import Any

import streamlit as st

from gridward.app.core.basis import keep_up
from gridward.app.ui import navigation, visitor, workspace
from gridward.app.ui.contents import PAGE_OF_VIEW, view_title
from gridward.app.ui.escaping import escaped
from gridward.app.ui.pages.sign_in import show_account
from gridward.app.ui.parts import addresses
from gridward.app.ui.parts.dialogs import show_dialog
from gridward.app.ui.parts.downloads import count_charts_afresh
from gridward.app.ui.parts.fields import forget_on_change
from gridward.app.ui.parts.text import errors_shown, prose, show_notice
from gridward.app.ui.server import forbid_address_lookups

# Drawn here, because the browser would fetch a named icon from the web.
_ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<path d="M4 15 8 1l4 14M3 6h10M5 3.5h6M6 9l6 6M10 9l-6 6" fill="none" stroke="#0072B2"/></svg>"""
_STYLE = Path(__file__).with_name("frame.css")
_SCRIPTS = "".join(
    f"<script>{Path(__file__).with_name(name).read_text('utf-8')}</script>"
    for name in ("history.js", "map_buttons.js")
)


def main() -> None:
    forbid_address_lookups()
    st.set_page_config(layout="wide", page_icon=_ICON)
    st.html(_STYLE)
    with st.container(key="script"):
        st.html(_SCRIPTS, unsafe_allow_javascript=True)
    with errors_shown():
        _show_page()
    show_dialog()


@st.cache_data(max_entries=4, show_spinner=False)
def _keep_up(folder: str, revision: str, basis: dict[str, Any]) -> None:
    keep_up(workspace.current())


def _show_page() -> None:
    folder = workspace.served_folder()
    user = visitor.signed_in(folder)
    served = None
    if user is None and visitor.must_sign_in(folder):
        st.session_state.pop("dialog", None)
        page = navigation.only_page("sign_in", "Sign in")
    elif served := workspace.found():
        with errors_shown():
            _keep_up(str(served.path), served._store.revision(), served._basis())
        page = navigation.chosen_page()
    else:
        page = navigation.only_page("welcome", "Welcome to Gridward")
    view = navigation.view_of(page)
    st.set_page_config(page_title=f"{view_title(view) if served else page.title} · Gridward")
    _forget_other_fields(view if served else page.title)
    count_charts_afresh()
    with st.container(horizontal=True, vertical_alignment="center", key="frame"):
        with st.container(gap="xxsmall"):
            st.title(page.title, anchor=False)
            if served:
                st.caption(navigation.question_of(view))
        if served:
            place = None if user else escaped(served.path)
            with st.container(key="place", width="content"):
                st.caption(f"Gridward · {escaped(served.path.name)}", help=place)
        if user:
            show_account(folder, user)
    if served and served.publisher.error:
        st.error(prose(str(served.publisher.error)))
    if served:
        navigation.show_tabs(view)
    show_notice()
    page.run()


def _forget_other_fields(view: str) -> None:
    """All but the subject, on the way from one of a page's tabs to another."""
    page = PAGE_OF_VIEW.get(view)
    before = st.session_state.get("shown_page")
    name = page.subject if page and before != view and before in page.views else None
    subject = st.session_state.get(name) if name else None
    forget_on_change("page", view, keep=("notice", "token", "has_signed_out"))
    if name and subject:
        addresses.choose(name, subject)
