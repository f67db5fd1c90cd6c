"""The first steps, where there is no workspace or an empty one."""

import streamlit as st

from gridward.app.demo import run_demo
from gridward.app.ui import navigation
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts.guidance import present_guide, show_questions
from gridward.app.ui.parts.text import heading, redraw_with_notice
from gridward.app.ui.workspace import demo_folder, found, may_edit, own_folder
from gridward.app.workspace import Workspace


def show() -> None:
    st.markdown(
        "Gridward tells you how often lines and substations fail, and what is cheapest to do "
        "about it. There are no data here yet."
    )
    served = found()
    is_viewer = bool(served) and not may_edit()
    own, examples = st.columns(2, border=True)
    with own:
        heading("Start with your own files")
        folder = served.path if served else own_folder()
        st.markdown(
            "A list of towers, their design wind and a wind map are enough for storm risk, and an "
            f"outage log for failure rates. Your files are kept in {escaped(folder)}."
        )
        if st.button("Import a first file", type="primary", icon=":material/upload:"):
            if not served:
                Workspace.create(folder)
            st.switch_page(navigation.page("import_files"))
    with examples:
        heading("Look around first")
        st.markdown(
            f"The demo fills {escaped(demo_folder())} with synthetic examples and studies them. "
            "Keep your own data in another workspace."
        )
        if st.button("Load the demo", icon=":material/science:", disabled=is_viewer):
            with st.spinner("Importing the examples and running their studies", show_time=True):
                run_demo(demo_folder(), served._user if served else None)
            redraw_with_notice("The demo is loaded. Its data are synthetic or stand-ins.")
    if served:
        show_questions(present_guide())
