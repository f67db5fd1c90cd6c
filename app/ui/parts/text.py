"""Words on the page. Whatever came from a user stays text."""

import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from gridward.app.export.labels import printable
from gridward.app.ui.parts.messages import for_pages
from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Links, emoji, icons and arrows are made after backslashes are read; a word joiner breaks them up.
_READ_LATER = re.compile(
    r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[-<>~])(?=[-=>](?!\w))", re.IGNORECASE
)
_WARNINGS_IN_VIEW = 7
_COMMAND = re.compile(r"(`gridward [\w -]+`)")


def escaped(text: object) -> str:
    r"""Text that Streamlit's Markdown shows as it is, on one line.

    >>> print(escaped("**L1** costs $5"))
    \*\*L1\*\* costs \$5
    """
    return _literal(_one_line(text))


def prose(text: object) -> str:
    """A message in the words of the pages, escaped except that commands are set as code."""
    pieces = _COMMAND.split(for_pages(_one_line(text)))
    return "".join(piece if index % 2 else _literal(piece) for index, piece in enumerate(pieces))


def _one_line(text: object) -> str:
    return printable(" ".join(str(text).split()))


def _literal(text: str) -> str:
    return _PUNCTUATION.sub(r"\\\g<0>", _READ_LATER.sub("\u2060", text))


def heading(title: str, explanation: str = "") -> None:
    """Both are Markdown."""
    with st.container(gap=None):
        st.subheader(title, anchor=False)
        if explanation:
            st.caption(explanation)


def show_warnings(warnings: list[str]) -> None:
    if warnings:
        with st.container(key=f"warnings-{uuid.uuid4().hex}", gap="xxsmall"):
            # The fold takes a line itself, so it never holds a single warning.
            in_view = _WARNINGS_IN_VIEW + (len(warnings) == _WARNINGS_IN_VIEW + 1)
            first, rest = warnings[:in_view], warnings[in_view:]
            places = [st.container(gap="xxsmall")] * len(first)
            if rest:
                places += [st.expander(f"Further warnings: {len(rest):,}")] * len(rest)
            for place, warning in zip(places, warnings, strict=True):
                place.warning(prose(warning), icon=":material/warning:")


@contextmanager
def errors_shown() -> Iterator[None]:
    try:
        yield
    except (InputError, StoreError) as error:
        st.error(prose(error), icon=":material/error:")


def redraw_with_notice(notice: str) -> None:
    """After a change: draw the page afresh, and say what was done."""
    st.session_state["notice"] = notice
    st.rerun()


def show_notice() -> None:
    slot = st.container()  # always there, so that what follows keeps its place and state
    if notice := st.session_state.pop("notice", None):
        slot.success(prose(notice), icon=":material/check:")
