"""Waiting for a job to get somewhere."""

import time

from gridward.app.services.jobs.files import JobFiles


def state_when(workspace, job, is_awaited):
    deadline = time.monotonic() + 120
    while not is_awaited(state := JobFiles.of(workspace, job.job_id).state()):
        assert state.is_active, state
        assert time.monotonic() < deadline, state
        time.sleep(0.05)
    return state
