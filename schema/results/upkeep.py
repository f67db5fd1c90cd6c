"""What a refresh, a check, a backup and a restore answer."""

from datetime import datetime
from typing import Literal

from gridward.schema.results.base import Record, Report
from gridward.schema.results.loads import Status

StepName = Literal["settings", "source", "file", "result", "check", "backup", "publish"]


class Step(Record):
    """Something that a refresh did, or could not do."""

    step: StepName
    subject: str
    outcome: Literal["loaded", "waiting", "computed", "impossible", "failed"]
    message: str
    load_id: int | None = None
    result_id: int | None = None

    @property
    def complaint(self) -> str:
        return self.message if self.subject in self.message else f"{self.subject}: {self.message}"


class Refresh(Report):
    main_table = "steps"

    refresh_id: int
    """Its number in the tables `refreshes` and `refresh_steps`."""
    failed: bool
    files_loaded: int
    files_unchanged: int
    files_waiting: int
    """Still being written, and left for the next run."""
    files_failed: int
    results_computed: int
    steps: list[Step]


class PastRefresh(Record):
    refresh_id: int
    started_at: datetime
    status: Literal["running", "succeeded", "failed", "stopped", "killed"]
    verdict: str | None


class WorkspaceStatus(Status):
    refreshes: list[PastRefresh]
    """The latest few, newest first."""


class Finding(Record):
    check: str
    passed: bool
    detail: str
    """What was verified, or what is wrong."""


class Check(Report):
    main_table = "findings"

    failed: bool
    findings: list[Finding]


class Backup(Report):
    path: str
    size_mb: float
    failed: bool
    """True if the copy was made, but fails a check."""


class Restore(Report):
    restored: str
    previous: str | None
    """Where the store that was replaced is kept; None if there was none."""
    settings_restored: bool
