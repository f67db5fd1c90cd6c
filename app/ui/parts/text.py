"""Words on the page. Whatever came from a user stays text."""

import re
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from gridward.app.core.remarks import leading
from gridward.app.ui.escaping import literal, one_line
from gridward.app.ui.parts.messages import for_pages
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError
from gridward.schema.results.base import Report

_ICONS = {Level.DECISIVE: "report", Level.CAUTION: "warning", Level.NOTE: "info"}
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z0-9])")
_COMMAND = re.compile(r"(`gridward [\w -]+`)")


def prose(text: str) -> str:
    """A message in the words of the pages, escaped except that commands are set as code."""
    pieces = _COMMAND.split(one_line(for_pages(text)))
    return "".join(piece if index % 2 else literal(piece) for index, piece in enumerate(pieces))


def heading(title: str, explanation: str = "") -> None:
    """Both are Markdown."""
    with st.container(gap=None):
        st.subheader(title, anchor=False)
        if explanation:
            st.caption(explanation)


def show_verdict(verdict: str) -> None:
    """Its first sentence is the headline, and the rest stands under that."""
    lead, *rest = _SENTENCE_END.split(prose(verdict), maxsplit=1)
    st.header(" ".join([lead, *(f":small[{more}]" for more in rest)]), anchor=False)


def show_hint(text: str) -> None:
    st.info(text, icon=":material/info:")


def show_list(messages: Iterable[str]) -> None:
    st.markdown("\n".join(f"- {prose(message)}" for message in messages))


def show_warnings(warnings: Sequence[str]) -> None:
    """Those that change the answer first, and most of the others folded away."""
    if warnings:
        with st.container(key=f"warnings-{uuid.uuid4().hex}", gap="xxsmall"):
            first, rest = leading(warnings)
            made_up = [each for each in first if each.label == "synthetic"]
            for warning in first:
                if warning not in made_up:
                    _show_warning(warning)
            if made_up:
                st.warning(" ".join(map(prose, made_up)), icon=":material/science:")
            if rest:
                with st.expander(f"Further warnings: {len(rest):,}", type="compact"):
                    for warning in rest:
                        _show_warning(warning)


def _show_warning(warning: Diagnostic) -> None:
    st.warning(prose(warning), icon=f":material/{_ICONS[warning.level]}:")


@contextmanager
def errors_shown() -> Iterator[None]:
    try:
        yield
    except (InputError, StoreError) as error:
        st.error(prose(error.args[0]), icon=":material/error:")


def in_full(report: Report) -> str:
    """For a notice, which has no other place for warnings."""
    return " ".join([report.verdict, *report.warnings])


def redraw_with_notice(notice: str) -> None:
    """After a change: draw the page afresh, and say what was done."""
    st.session_state["notice"] = notice
    st.rerun()


def show_notice() -> None:
    slot = st.container()  # always there, so that what follows keeps its place and state
    if notice := st.session_state.pop("notice", None):
        slot.success(prose(notice), icon=":material/check:")
