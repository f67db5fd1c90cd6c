"""What a refresh, a check, a backup, a restore and a prune answer."""

from datetime import datetime
from typing import Literal

from gridward.schema.results.base import Record, Report
from gridward.schema.results.loads import Status

StepName = Literal[
    "settings",
    "source",
    "file",
    "studies",
    "result",
    "retention",
    "alert",
    "delivery",
    "check",
    "backup",
    "publish",
    "parquet",
]


class Step(Record):
    """Something that a refresh did, or could not do."""

    step: StepName
    subject: str
    outcome: Literal["loaded", "waiting", "computed", "sent", "impossible", "failed"]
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
    results_removed: int = 0
    """Superseded ones that the retention does not keep."""
    steps: list[Step]


class PastRefresh(Record):
    refresh_id: int
    started_at: datetime
    status: Literal["running", "succeeded", "failed", "stopped", "killed"]
    verdict: str | None


class WorkspaceStatus(Status):
    refreshes: list[PastRefresh]
    """The latest few, newest first."""


class CheckedStatus(WorkspaceStatus):
    failed: bool
    """True if something is wrong. The verdict and the warnings say what."""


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


class ResultFate(Record):
    result_id: int
    study: str
    subject: str
    computed_at: datetime
    predates_retention: bool
    """True if it was stored in format 1, which did not record what reports used."""
    kept_as: Literal["latest", "pinned", "reported", "recent"] | None
    """Why it stays; None if it goes."""


class Pruned(Record):
    what: str
    action: Literal["remove", "keep"]
    count: int


class Prune(Report):
    main_table = "items"
    long_tables = ("results",)

    dry_run: bool
    size_before_mb: float
    size_after_mb: float | None
    """None after a dry run."""
    results_removed: int
    results_kept: int
    rows_removed: int
    """Rows of undone loads, and earlier versions of rows."""
    final_load_ids: list[int]
    """The loads that can no longer be undone."""
    items: list[Pruned]
    """What goes and what stays, counted."""
    results: list[ResultFate]
    """Each result that was in the store."""
