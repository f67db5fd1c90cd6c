"""One run of the app: the frame, then the page that the URL names."""

import streamlit as st

from gridward.app.ui import navigation, workspace
from gridward.app.ui.parts.dialogs import show_dialog
from gridward.app.ui.parts.fields import forget_on_change
from gridward.app.ui.parts.text import errors_shown, escaped, prose, show_notice
from gridward.app.ui.server import forbid_address_lookups

# Drawn here, because the browser would fetch a named icon from the web.
_ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<path d="M4 15 8 1l4 14M3 6h10M5 3.5h6M6 9l6 6M10 9l-6 6" fill="none" stroke="#0072B2"/></svg>"""
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 2.5rem 3rem 4rem; max-width: 1400px; }
[data-testid="stSidebarHeader"]::before {
    content: "Gridward"; font-size: 1.4rem; font-weight: 700;
}
[data-testid="stCaptionContainer"] { opacity: 0.8; }
[data-testid="stNumberInputStepUp"], [data-testid="stNumberInputStepDown"] { display: none; }
.st-key-warnings [data-testid="stAlertContainer"] { padding: 0.35rem 0.8rem; }
.st-key-warnings p { font-size: 0.93rem; }
[data-testid="stPageLink"] p, a.link { color: #0072B2; font-weight: 600; }
a.link { display: flex; gap: 0.5rem; align-items: center; padding: 0.2rem 0.5rem; }
a.link { text-decoration: none; }
a.link span { font: 1.1rem "Material Symbols Rounded"; color: #1F2933; }
</style>"""


def main() -> None:
    forbid_address_lookups()
    st.set_page_config(layout="wide", page_icon=_ICON)
    st.html(_STYLE)
    served = workspace.found()
    page = navigation.chosen_page(has_workspace=served is not None)
    st.set_page_config(page_title=f"{page.title} · Gridward")
    forget_on_change("page", page.title, keep=("answers", "notice"))
    st.title(page.title, anchor=False)
    if served:
        st.sidebar.caption(f"Workspace: {escaped(served.path)}")
        if served.publish_error:
            st.error(prose(served.publish_error))
    show_notice()
    with errors_shown():
        page.run()
    show_dialog()
