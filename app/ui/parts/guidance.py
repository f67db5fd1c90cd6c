"""The guide on a page: the next step, and the questions by how near their answers are."""

from typing import Any

import streamlit as st

from gridward.app.core.registry import study_named
from gridward.app.core.requests import present_state
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.parts.findings import Cell, show_ranking
from gridward.app.ui.parts.text import heading, prose
from gridward.app.ui.workspace import current
from gridward.schema.results.guide import Guide, QuestionRow

_STATES = {"answered": "Answered", "stale": "Stale: run it again", "ready": "Ready to run"}


def present_guide() -> Guide:
    return _guide(reading.revision())


@st.cache_resource(max_entries=4, ttl=3600, show_spinner=False)  # a new year makes results stale
def _guide(revision: str) -> Guide:
    return current().guide()


def show_next_step() -> None:
    """One line, for the first page."""
    if step := present_guide().next_step:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**Next.** {prose(step)}", width="content")
            navigation.link("guide")


def url_of_import(kind: str) -> str:
    return navigation.url_of("import_files", {"kind": kind})


def show_questions(guide: Guide) -> None:
    with st.container(key="questions"):
        _show_by_state(guide)


def _show_by_state(guide: Guide) -> None:
    if now := [row for row in guide.questions if not row.needs]:
        heading("What can be answered now")
        show_ranking(
            ("Question", "State"),
            [((row.question, _url_of(row)), _STATES[row.state]) for row in now],
        )
    for state in ("one step away", "further away"):
        if rows := [row for row in guide.questions if row.state == state]:
            heading(state.capitalize())
            show_ranking(("Question", "It needs"), [(row.question, _needs(row)) for row in rows])


def _url_of(row: QuestionRow) -> str:
    runs = [run for run in stored.runs() if run.result_id == row.result_id] if row.result_id else []
    keywords: dict[str, Any] = (
        runs[0].choices if runs else dict(present_state(study_named(row.study), current()._basis()))
    )
    view, _, selection = navigation.place_of(row.study, keywords)
    return navigation.url_of(view, selection)


def _needs(row: QuestionRow) -> Cell:
    text = str(row.needs)
    url = url_of_import(row.kinds[0]) if row.kinds else navigation.url_of("basis", {})
    return text[0].upper() + text[1:], url
