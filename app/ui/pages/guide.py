"""What can these data answer, and what should come next?"""

import streamlit as st

from gridward.app.ui import navigation, reading
from gridward.app.ui.importing.kinds import TITLES
from gridward.app.ui.pages import welcome
from gridward.app.ui.parts.findings import Cell, show_ranking
from gridward.app.ui.parts.guidance import present_guide, show_questions, url_of_import
from gridward.app.ui.parts.text import heading, prose, show_verdict, show_warnings
from gridward.etl.kinds import KINDS
from gridward.schema.results.guide import AssumptionRow, Guide

_ANY_DATA = "SELECT 1 FROM loads WHERE status = 'loaded' AND origin <> 'built-in' LIMIT 1"


def show() -> None:
    if not reading.rows(_ANY_DATA):
        welcome.show()
        return
    guide = present_guide()
    show_verdict(guide.verdict)
    show_warnings(guide.warnings)
    if guide.next_step:
        with st.container(border=True):
            _show_next_step(guide)
    _show_assumptions(guide.assumptions)
    show_questions(guide)


def _show_next_step(guide: Guide) -> None:
    heading("Next")
    st.markdown(prose(str(guide.next_step)))
    is_choice = any(row.is_in_basis and row.remedy == guide.next_step for row in guide.assumptions)
    if is_choice or not guide.next_kinds:
        navigation.link("basis", "Set it in the basis")
    for kind in guide.next_kinds:
        with st.container(horizontal=True, vertical_alignment="center"):
            navigation.link("import_files", TITLES[kind].rpartition(" · ")[2], {"kind": kind})
            st.download_button(
                "Example file",
                KINDS[kind].template,
                kind + KINDS[kind].template_suffix,
                key=f"example {kind}",
                type="tertiary",
                icon=":material/download:",
                on_click="ignore",
            )


def _show_assumptions(rows: list[AssumptionRow]) -> None:
    if not rows:
        return
    about = "None has been weighed, so they are in no order of size."
    if any(row.low is not None for row in rows):
        about = (
            "Those with a range are weighed by the fleet's risk, the widest first. The others are "
            "in no range, and may matter more."
        )
    heading("What the figures rest on", about)
    with st.container(key="assumptions"):
        show_ranking(
            ("Assumption", "What it does", "To narrow it"),
            [(row.assumption, row.effect, _remedy(row)) for row in rows],
        )


def _remedy(row: AssumptionRow) -> Cell:
    if row.kind and not row.is_in_basis:
        return row.remedy, url_of_import(row.kind)
    return row.remedy, navigation.url_of("basis" if row.is_in_basis else "outages", {})
