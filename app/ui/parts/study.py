"""A study on a page: run when asked, recalled otherwise, and shown verdict first."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, cast

import pyarrow as pa
import streamlit as st

from gridward.app.core.remarks import (
    WITHOUT_DESIGN_WIND,
    assumptions_of,
    lacks_design_wind,
    warnings_of,
)
from gridward.app.core.requests import Request
from gridward.app.core.runner import run_study
from gridward.app.core.study import OnCluster, R, Study
from gridward.app.export.names import described
from gridward.app.export.numbers import significant
from gridward.app.services.jobs.files import JobFiles
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts.caveats import show_caveats
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.design_wind import RUN_AGAIN, ask_for_design_wind
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.jobs import follow
from gridward.app.ui.parts.tables import show_table
from gridward.app.ui.parts.text import (
    errors_shown,
    heading,
    in_full,
    prose,
    redraw_with_notice,
    show_hint,
    show_list,
    show_verdict,
    show_warnings,
)
from gridward.app.ui.parts.trials import label_trial
from gridward.app.ui.parts.typed import require_read
from gridward.app.ui.workspace import current, may_edit
from gridward.engine.errors import InputError
from gridward.schema.results.base import Provenance, Record, Report, Result

Figure = tuple[str, str | None, str]
"""Name, value and a note below. One with no value is left out."""

_RUNS_OFFERED = 5
_WINDOW = {"start": 1, "end": 2}  # named last, and in this order


def show_study(
    declared: Study[Any, R],
    keywords: Mapping[str, Any],
    *parts: Callable[[R], None],
    verb: str = "Compute",
) -> None:
    """The button that runs a study, and its result if there is one. `parts` draw the figures."""
    require_read()
    result = _result(declared, keywords, verb=verb)
    if result is None:
        return
    verdict = result.verdict
    if not _has_its_strength(result):
        if not ask_for_design_wind(result):
            return
        verdict = "On borrowed curves: " + verdict.split(WITHOUT_DESIGN_WIND, 1)[-1]
    with presented(result, declared.name.replace("_", "-"), verdict):
        for show in parts:
            show(result)


def _has_its_strength(result: Result) -> bool:
    """A stale result may have been given a design wind since, and says that it is stale."""
    return not lacks_design_wind(result) or bool(result.provenance and result.provenance.is_stale)


def _result(declared: Study[Any, R], keywords: Mapping[str, Any], *, verb: str) -> R | None:
    name, workspace = declared.name, current()
    try:
        request = Request.of(declared, keywords, workspace._basis())
    except InputError:  # a form may be unfinished, which is no fault until it is sent
        if _button(name, verb):
            raise
        _offer_earlier_runs(name)
        return None
    jobs = JobFiles.of_study(workspace, name)
    own = next((files for files in jobs if files.choices() == request.choices), None)
    job = own.state() if own else None
    is_active = bool(job and job.is_active)
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = _button(name, verb, disabled=is_active)
        asked |= st.session_state.pop(RUN_AGAIN, None) == name and not is_active
        how = _cluster_field() if issubclass(declared.params, OnCluster) else {}
        as_job = declared.is_long_solve or st.toggle(
            "In the background", key=f"job_{name}", help="It then goes on if you close the page."
        )
    if asked and as_job:
        workspace.start_job(name, **request.choices, **how)
        st.rerun()
    if asked:
        with progress_bar("Computing") as progress:
            given = request.choices | how | {"progress": progress}
            return stored.abridged(run_study(workspace, declared, given))
    if others := sum(files is not own and files.is_active() for files in jobs):
        navigation.link("jobs", f"Under way with other choices: {others}")
    if job and is_active:
        follow(job.job_id)
        return None
    result_id = stored.result_id_for(request)
    if job and job.result_id is None and (declared.is_long_solve or not result_id):
        show = st.error if job.status == "failed" else st.info
        show(prose(f"Job {job.job_id}: {job.message}"))
    if not result_id:
        _offer_earlier_runs(name)
        return None
    if job and job.status == "cancelled" and (job.result_id or 0) > result_id:
        st.caption(f"Job {job.job_id} was stopped. This is the earlier run, which was whole.")
    return cast(R, stored.result(result_id))


def _button(name: str, verb: str, *, disabled: bool = False) -> bool:
    return st.button(
        verb, type="primary", key=f"run_{name}", icon=":material/play_arrow:", disabled=disabled
    )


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


def _offer_earlier_runs(name: str) -> None:
    runs = [run for run in stored.runs() if run.study == name][:_RUNS_OFFERED]
    st.caption(f"There is no result for these choices yet.{' Earlier runs:' if runs else ''}")
    for run in runs:
        page, _, selection = navigation.place_of(name, run.choices)
        choices = dict(sorted(run.choices.items(), key=lambda item: _WINDOW.get(item[0], 0)))
        navigation.link(page, described(choices) or "With the defaults", selection, afresh=True)


def nothing_yet(what: str, kind: str) -> None:
    show_hint(f"This workspace has no {what} yet.")
    navigation.link("import_files", f"Import {kind}", {"kind": kind})


def require(found: object, what: str, kind: str) -> None:
    """Ends the page, with the way on, if the workspace has nothing for it."""
    if not found:
        nothing_yet(what, kind)
        st.stop()


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[float], None]]:
    bar, shown = st.progress(0, doing), 0

    def progress(share: float) -> None:
        nonlocal shown
        if (done := int(100 * share)) > shown:
            shown = done
            bar.progress(done, f"{doing}: {done}%. Change any field to stop.")

    try:
        yield progress
    finally:
        bar.empty()


@contextmanager
def presented(report: Report, stem: str, verdict: str | None = None) -> Iterator[None]:
    """The verdict and warnings, then the block's figures, then what they rest on."""
    provenance = report.provenance if isinstance(report, Result) else None
    if provenance and provenance.is_stale:
        st.error(
            "**Stale.** The data or the basis have changed since this was computed. Run it again.",
            icon=":material/update:",
        )
    if isinstance(report, Result) and provenance and provenance.is_trial:
        label_trial(report.study, provenance)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        show_verdict(with_labels(verdict or report.verdict))
        download_menu(stored.whole(report), stem, like=report)
    warnings = [with_labels(warning) for warning in warnings_of(report)]
    (show_caveats if report.is_handed_on else show_warnings)(warnings)
    yield
    if isinstance(report, Result) and report.assumptions:
        heading("Assumptions")
        show_list(map(with_labels, assumptions_of(report)))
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
        redraw_with_notice(in_full((current().unpin if is_pinned else current().pin)(result_id)))


def show_figures(*figures: Figure) -> None:
    known = [figure for figure in figures if figure[1] is not None]
    for place, (name, value, note) in zip(st.columns(len(known), border=True), known, strict=True):
        with place.container(gap=None):
            st.metric(escaped(name), escaped(value))
            st.caption(escaped(note))


def figure(value: float | None, unit: str = "") -> str | None:
    return None if value is None else f"{significant(value)} {unit}".strip()


def estimate(text: str, row: Record, name: str, confidence: float) -> Figure:
    """A figure whose interval is in the fields `…_low` and `…_high`."""
    value, low, high = (getattr(row, name + end) for end in ("", "_low", "_high"))
    error = getattr(row, f"{name}_error", 0)
    sampling = f"; sampling error {significant(error, 2)}" if error else ""
    return text, figure(value), interval(low, high, confidence) + sampling


def interval(low: float | None, high: float | None, confidence: float) -> str:
    """
    >>> interval(0.0328, 0.17612, 0.95), interval(None, None, 0.95)
    ('95% interval 0.0328 to 0.176', 'No interval')
    """
    if low is None or high is None:
        return "No interval"
    return f"{100 * confidence:g}% interval {significant(low)} to {significant(high)}"
