"""A long study on a page. It runs as a job, so it goes on when the page is closed."""

from collections.abc import Callable, Mapping
from typing import Any, cast

import streamlit as st

from gridward.app.core.parameters import essential
from gridward.app.core.solves import news
from gridward.app.services.jobs.files import JobFiles
from gridward.app.ui import navigation, stored
from gridward.app.ui.parts.study import AnyReport, offer_earlier_runs, with_settings
from gridward.app.ui.parts.text import errors_shown, escaped, prose
from gridward.app.ui.workspace import current

_REDRAW_SECONDS = 1.0


def background_study(
    method: Callable[..., AnyReport], keywords: Mapping[str, Any], *groups: Any, verb: str
) -> AnyReport | None:
    """As `study`, but the button starts a job, whose progress shows until it has ended."""
    name, keywords = method.__name__, with_settings(keywords, groups)
    wanted = essential(name, keywords)
    runs = JobFiles.of_study(current(), name)
    same = (files for files in runs if essential(name, files.parameters()) == wanted)
    own = next(same, None)
    job = own.state() if own else None
    is_active = bool(job and job.is_active)
    if st.button(
        verb, type="primary", key=f"run_{name}", icon=":material/play_arrow:", disabled=is_active
    ):
        current().start_job(name, **keywords)
        st.rerun()
    if others := sum(files is not own and files.is_active() for files in runs):
        navigation.link("jobs", f"Under way with other choices: {others}")
    if job and is_active:
        follow(job.job_id)
        return None
    if job and job.result_id is None:
        show = st.error if job.status == "failed" else st.info
        show(prose(f"Job {job.job_id}: {job.message}"))
    if result_id := stored.result_id_for(name, keywords):
        if job and job.status == "cancelled" and (job.result_id or 0) > result_id:
            st.caption(f"Job {job.job_id} was stopped. This is the earlier run, which was whole.")
        return cast(AnyReport, stored.result(result_id))
    offer_earlier_runs(name)
    return None


@st.fragment(run_every=_REDRAW_SECONDS)
def follow(job_id: int) -> None:
    """A job's progress and its Stop button. The whole page is drawn again when it ends."""
    files = JobFiles.of(current(), job_id)
    if not (state := files.state()).is_active:
        st.rerun()
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(escaped(news(state.message, seconds=state.seconds, gap=state.gap)))
            st.caption(f"Job {job_id} goes on if you close this page.")
        is_stopping = files.cancellation.exists()
        if st.button(
            "Stopping" if is_stopping else "Stop, and keep the best so far",
            key=f"cancel_{job_id}",
            icon=":material/stop:",
            disabled=is_stopping,
        ):
            with errors_shown():
                current().cancel_job(job_id)
