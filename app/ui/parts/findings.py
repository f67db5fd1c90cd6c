"""Stored results in brief: the verdict, what limits it, and the first rows of a ranking."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from gridward.app.core.registry import study_named
from gridward.app.core.remarks import IMPLAUSIBLE, LABELS, typed
from gridward.app.core.requests import present_state
from gridward.app.export.labels import printable
from gridward.app.export.names import described
from gridward.app.export.numbers import significant
from gridward.app.services.standing import Run
from gridward.app.ui import navigation, stored
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.text import prose
from gridward.app.ui.workspace import current
from gridward.schema.results.diagnostics import DiagnosticRecord

Cell = str | tuple[str, str | None]
"""Text, or text and the URL that it leads to."""

_LONGEST_CHOICES = 160


def show_run(run: Run, verdict: str | None = None) -> None:
    """`verdict` takes the place of the run's own, to say what it found about one subject."""
    with st.container(gap="xxsmall"):
        show_labels(run)
        st.markdown(prose(with_labels(verdict or run.verdict)))
        unsaid = [
            item for item in run.choices.items() if item[1] not in (run.subject, [run.subject])
        ]
        choices = described(dict(sorted(unsaid, key=lambda item: item[0] != "start")))
        if len(choices) > _LONGEST_CHOICES:
            choices = f"{choices[:_LONGEST_CHOICES]}…"
        notes = [f"{run.computed_at:%Y-%m-%d %H:%M} UTC", choices]
        warnings = stored.brief(run)["warnings"]
        notes.append(f"Warnings: {len(warnings):,}" if warnings else "")
        st.caption(escaped(" · ".join(filter(None, notes))))


def show_labels(run: Run) -> None:
    """A link to the result, and a badge for each thing that limits it."""
    remarks = stored.brief(run)
    records = [DiagnosticRecord(**each) for each in remarks["diagnostics"] or ()]
    warnings = typed(remarks["warnings"], records)
    labels = {each.label for each in warnings} | {each.label for each in records}
    page, title, selection = navigation.place_of(run.study, run.choices)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        subject = run.subject.removeprefix("asset_id=")
        navigation.link(page, f"{title} · {with_labels(subject)}", selection)
        if run.is_stale:
            st.badge("Stale", color="red", icon=":material/update:")
        if any(each.code == IMPLAUSIBLE for each in records):
            st.badge("Implausible", color="red", icon=":material/error:")
        if run.is_trial:
            st.badge("Trial", color="violet")
        if run.is_partial:
            st.badge("Some lines only", color="violet")
        for label in sorted(filter(None, labels)):
            st.badge(LABELS[label], color="orange")


def offer_study(study: str, text: str, **keywords: Any) -> None:
    """A link to the page that runs a study of the present state."""
    keywords |= present_state(study_named(study), current()._basis())
    page, _, selection = navigation.place_of(study, keywords)
    navigation.link(page, text, selection)


def with_interval(
    value: float | None, low: float | None, high: float | None, confidence: float | None = None
) -> str:
    """
    >>> with_interval(0.0733, 0.0328, 0.17612), with_interval(2.0, None, None)
    ('0.0733 (0.0328 to 0.176)', '2')
    """
    if value is None:
        return ""
    if low is None or high is None:
        return significant(value)
    level = "" if confidence is None else f"{100 * confidence:g}% interval "
    return f"{significant(value)} ({level}{significant(low)} to {significant(high)})"


def subject_cell(row: Mapping[str, Any]) -> Cell:
    return navigation.subject_of(row) or "", navigation.url_of_subject(row)


def show_ranking(headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    """A few rows whose cells may be links, which Streamlit's own tables open in another tab."""
    if rows:
        head = "".join(f"<th>{html.escape(text)}</th>" for text in headings)
        body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in rows)
        st.html(f'<table class="ranking"><tr>{head}</tr>{body}</table>')


def _cell(cell: Cell) -> str:
    text, url = (cell, None) if isinstance(cell, str) else cell
    shown = html.escape(printable(text))
    return f'<td><a href="{html.escape(url)}">{shown}</a></td>' if url else f"<td>{shown}</td>"
