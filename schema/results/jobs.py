"""What is known of the studies that run in the background."""

from datetime import datetime
from typing import Literal

from gridward.schema.results.base import Record, Report

JobStatus = Literal["waiting", "running", "finished", "cancelled", "failed"]


class JobState(Record):
    headline = ("job_id", "study", "status", "seconds", "gap", "message")

    job_id: int
    study: str
    """The `Workspace` method that it runs."""
    status: JobStatus
    """A finished job may have ended at its time limit: its result says so."""
    started_at: datetime
    started_by: str | None = None
    """The user who had signed in, if it was started on a shared web app."""
    seconds: float = 0.0
    """How long it has computed."""
    lower_bound: float | None = None
    """No schedule costs less."""
    upper_bound: float | None = None
    """The cost of the best schedule so far."""
    gap: float | None = None
    """The bounds' distance, as a fraction of the upper one."""
    result_id: int | None = None
    """Its result in the store. A cancelled solve has one too, if it had found a schedule."""
    message: str
    """What it is doing, its result's verdict, or why it failed."""

    @property
    def is_active(self) -> bool:
        return self.status in ("waiting", "running")


class Job(JobState, Report):
    """One job, as it stood when it was started or cancelled."""


class Jobs(Report):
    main_table = "jobs"
    is_list = True

    jobs: list[JobState]
    """Newest first."""
