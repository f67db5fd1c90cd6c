"""Starting, watching and cancelling jobs."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Thread
from typing import Any

from gridward.app.core.basis import keep_up
from gridward.app.core.cluster import require_trusted
from gridward.app.core.folder import Folder
from gridward.app.core.registry import study_named
from gridward.app.core.requests import Request
from gridward.app.core.results import reading_inputs, stored_result
from gridward.app.core.study import HOOKS
from gridward.app.services.jobs.files import HOW_TO_RUN, JobFiles
from gridward.engine.errors import InputError
from gridward.schema.errors import StoreError
from gridward.schema.results.base import Result
from gridward.schema.results.jobs import Job, Jobs, JobState

_POLL_SECONDS = 0.2
# -P keeps the current folder's files from standing in for modules.
_COMMAND = (sys.executable, "-P", "-m", "gridward.app.services.jobs.running")


def start_job(workspace: Folder, study: str, /, **keywords: Any) -> Job:
    """Run any study, such as "grid_commit", in a process that outlives this one."""
    request = Request.of(study_named(study), keywords, workspace._basis())
    if request.study.result.is_part_of_basis:
        workspace._require_editor()
    how = {name: keywords[name] for name in HOW_TO_RUN if keywords.get(name) is not None}
    if hooks := [name for name in HOOKS if keywords.get(name)]:
        raise InputError(f"A job takes no {hooks[0]}. Follow it with wait_for_job.")
    require_trusted(workspace, how.get("scheduler"))  # the job's process knows no visitor
    if request.study.is_long_solve:  # its reading is quick, and finds what is missing at once
        with reading_inputs(workspace, request.basis) as inputs:
            request.study.work.read(inputs, request.params)
    try:
        files = JobFiles.new(workspace, study, json.dumps(request.choices | how, default=int))
        with files.log.open("wb") as log:
            process = subprocess.Popen(
                [*_COMMAND, str(workspace.path), files.folder.name],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
            )
    except OSError as error:
        raise StoreError(f"Cannot start a job in {workspace.path}: {error.strerror}.") from error

    def note_its_end() -> None:
        process.wait()
        with suppress(OSError):
            files.claim.touch()

    Thread(target=note_its_end, daemon=True).start()
    number = files.folder.name
    return _job(
        files,
        f"Job {number} has started. `gridward jobs wait {number}` follows it to its result, "
        f"and `gridward jobs cancel {number}` stops it.",
    )


def jobs(workspace: Folder) -> Jobs:
    """The jobs that are running, and the latest hundred that have ended."""
    states = [files.state() for files in JobFiles.all(workspace)]
    active = sum(state.is_active for state in states)
    verdict = f"Jobs under way: {active}. Ended: {len(states) - active}."
    return Jobs(verdict=verdict if states else "No job has been started.", jobs=states)


def cancel_job(workspace: Folder, job_id: int) -> Job:
    """Ask a job to stop. A solve keeps the best schedule that it has found, with its gap."""
    files = JobFiles.of(workspace, job_id)
    if not (state := files.state()).is_active:
        return _job(files, f"Job {job_id} has already ended: {state.status}.")
    if workspace._user and workspace._user.name != state.started_by:
        workspace._require_editor()
    files.cancellation.touch()
    return _job(files, f"Job {job_id} is stopping. `gridward jobs wait {job_id}` gives its result.")


def wait_for_job(
    workspace: Folder, job_id: int, *, on_news: Callable[[JobState], None] | None = None
) -> Result:
    """A job's result, once it has ended. Raises `InputError` with the cause if there is none."""
    files = JobFiles.of(workspace, job_id)
    while (state := files.state()).is_active:
        if on_news:
            on_news(state)
        time.sleep(_POLL_SECONDS)
    if state.result_id is None:
        raise InputError(f"Job {job_id} has no result. {state.message}")
    keep_up(workspace)
    result = stored_result(workspace, state.result_id)
    if (result.study, result.verdict) != (state.study, state.message):
        raise InputError(f"The result of job {state.job_id} went when a backup was restored.")
    return result


def _job(files: JobFiles, verdict: str) -> Job:
    return Job(**dict(files.state()), verdict=verdict)
