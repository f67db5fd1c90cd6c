"""A study on a page: run when asked, recalled otherwise, and shown verdict first."""

import inspect
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import pyarrow as pa
import streamlit as st

from gridward.app.core.parameters import essential
from gridward.app.export.names import described
from gridward.app.export.numbers import significant
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.options import settings_for
from gridward.app.ui.parts.tables import download_menu, show_table
from gridward.app.ui.parts.text import (
    errors_shown,
    escaped,
    heading,
    prose,
    redraw_with_notice,
    show_warnings,
)
from gridward.app.ui.workspace import current, may_edit
from gridward.schema.results.base import Provenance, Report, Result

AnyReport = TypeVar("AnyReport", bound=Report)

_MOST_REMEMBERED = 20
_RUNS_OFFERED = 5


def study(
    method: Callable[..., AnyReport], keywords: Mapping[str, Any], *groups: Any, verb: str
) -> AnyReport | None:
    """Draw the button that runs a method of the workspace, and give its result if there is one.

    `groups` declare the method's options, for which `gridward.toml` may hold values.
    """
    name, keywords = method.__name__, with_settings(keywords, groups)
    request = json.dumps([str(current().path), name, keywords], sort_keys=True, default=str)
    with st.container(horizontal=True):
        asked = st.button(verb, type="primary", key=f"run_{name}", icon=":material/play_arrow:")
        where = _cluster_field() if "scheduler" in inspect.signature(method).parameters else {}
    if asked:
        answer = stored.abridged(_run(method, keywords | where))
        _remember(request, answer)
        return answer
    found = _recalled(request)
    if found is None and (result_id := stored.result_id_for(name, keywords)):
        found = stored.result(result_id)
    if found is None:
        offer_earlier_runs(name)
    return cast(AnyReport | None, found)


def _cluster_field() -> dict[str, str]:
    """Kept out of the URL: a cluster runs code, so no link may choose one."""
    with st.popover("Cluster", icon=":material/lan:"):
        address = st.text_input(
            "Dask scheduler",
            key="scheduler",
            placeholder="tcp://HOST:8786",
            help="Spreads the run over this scheduler's workers. The numbers stay the same.",
        ).strip()
    return {"scheduler": address} if address else {}


def with_settings(keywords: Mapping[str, Any], groups: Iterable[Any]) -> dict[str, Any]:
    """The keywords that were given, over what `gridward.toml` says of these groups' options."""
    settings = {key: value for group in groups for key, value in settings_for(group).items()}
    return settings | {key: value for key, value in keywords.items() if value not in (None, [])}


def offer_earlier_runs(name: str) -> None:
    runs = reading.rows(
        f"FROM results WHERE study = ? AND is_latest ORDER BY result_id DESC LIMIT {_RUNS_OFFERED}",
        name,
    )
    st.caption(f"There is no result for these choices yet.{' Earlier runs:' if runs else ''}")
    for run in runs:
        keywords = essential(name, json.loads(run["parameters"]))
        page, _, selection = navigation.place_of(name, keywords)
        navigation.link(page, described(keywords) or "With the defaults", selection, afresh=True)


def nothing_yet(what: str, kind: str) -> None:
    st.info(f"This workspace has no {what} yet.", icon=":material/info:")
    navigation.link("import_files", f"Import {kind}", {"kind": kind})


def _run(method: Callable[..., AnyReport], keywords: dict[str, Any]) -> AnyReport:
    if "progress" not in inspect.signature(method).parameters:
        with st.spinner("Computing"):
            return method(**keywords)
    bar, shown = st.progress(0, "Preparing"), 0

    def progress(share: float) -> None:
        nonlocal shown
        if (done := int(100 * share)) > shown:
            shown = done
            bar.progress(done, f"Computing: {done}%. Change any field to stop.")

    try:
        return method(**keywords, progress=progress)
    finally:
        bar.empty()


def _remember(request: str, answer: Report) -> None:
    """For answers that the store does not keep, or keeps under other keywords."""
    memory = st.session_state.setdefault("answers", {})
    memory[request] = (reading.revision(), answer)
    if len(memory) > _MOST_REMEMBERED:
        del memory[next(iter(memory))]


def _recalled(request: str) -> Report | None:
    revision, answer = st.session_state.get("answers", {}).get(request, (None, None))
    return answer if revision == reading.revision() else None


@contextmanager
def presented(report: Report, stem: str) -> Iterator[None]:
    """The verdict and warnings, then the block's figures, then what they rest on."""
    provenance = report.provenance if isinstance(report, Result) else None
    if provenance and provenance.is_stale:
        st.error(
            "**Stale.** The data have changed since this was computed. Run it again.",
            icon=":material/update:",
        )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.header(prose(with_labels(report.verdict)), anchor=False)
        download_menu(stored.whole(report), stem)
    show_warnings([with_labels(warning) for warning in report.warnings])
    yield
    if isinstance(report, Result) and report.assumptions:
        heading("Assumptions")
        st.markdown("\n".join(f"- {prose(assumption)}" for assumption in report.assumptions))
    if provenance:
        _show_provenance(provenance)


def _show_provenance(provenance: Provenance) -> None:
    summary = (
        f"Provenance: result {provenance.result_id}, computed on "
        f"{provenance.computed_at:%Y-%m-%d at %H:%M} UTC by Gridward {provenance.program_version}"
    )
    with st.expander(escaped(summary)):
        given = {"seed": provenance.seed} | provenance.parameters
        st.text(described(given | {"inputs_fingerprint": provenance.inputs_fingerprint}))
        if provenance.sources:
            show_table(pa.Table.from_pylist([source.model_dump() for source in provenance.sources]))
    _offer_pin(provenance.result_id)


def _offer_pin(result_id: int) -> None:
    pinned = reading.rows("FROM result_uses WHERE pinned_at IS NOT NULL")
    by = next((row["pinned_by"] for row in pinned if row["result_id"] == result_id), None)
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button(
            "Unpin" if by else "Pin this result",
            key=f"pin_{result_id}",
            icon=":material/keep_off:" if by else ":material/keep:",
            disabled=not may_edit(),
        )
        st.caption(
            escaped(f"Pinned by {by}, so it stays after later runs.")
            if by
            else "A pinned result stays in the store after later runs have superseded it."
        )
    if asked:
        change_pin(result_id, is_pinned=bool(by))


def change_pin(result_id: int, *, is_pinned: bool) -> None:
    with errors_shown():
        report = (current().unpin if is_pinned else current().pin)(result_id)
        redraw_with_notice(" ".join([report.verdict, *report.warnings]))


def show_figures(*figures: tuple[str, str | None, str]) -> None:
    """A row of headline figures: name, value and a note below. One with no value is left out."""
    known = [figure for figure in figures if figure[1] is not None]
    for place, (name, value, note) in zip(st.columns(len(known), border=True), known, strict=True):
        with place.container(gap=None):
            st.metric(escaped(name), escaped(value))
            st.caption(escaped(note))


def figure(value: float | None, unit: str = "") -> str | None:
    return None if value is None else f"{significant(value)} {unit}".strip()


def interval(low: float | None, high: float | None, confidence: float) -> str:
    """
    >>> interval(0.0328, 0.17612, 0.95), interval(None, None, 0.95)
    ('95% interval 0.0328 to 0.176', 'No interval')
    """
    if low is None or high is None:
        return "No interval"
    return f"{100 * confidence:g}% interval {significant(low)} to {significant(high)}"
