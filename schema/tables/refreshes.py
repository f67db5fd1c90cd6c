"""What each refresh did, and what it knows of the sources' files."""

from sqlalchemy import BigInteger
from sqlmodel import Field

from gridward.schema.tables.base import Table, UtcTime


class Refresh(Table, table=True):
    """Each run of `gridward refresh`. One with no news reaches analytics.duckdb with the next."""

    __tablename__ = "refreshes"
    key = ("refresh_id",)

    refresh_id: int
    """The run's number."""
    started_at: UtcTime
    """When it began (UTC)."""
    finished_at: UtcTime | None = None
    """When it ended (UTC); null while it runs, and if it was killed."""
    status: str
    """running, succeeded, failed, stopped on request, or killed (noted by the next run)."""
    verdict: str | None = None
    """What it did, in a sentence."""
    checked_fingerprint: str | None = None
    """Checksum over the loads that it left computed and checked; null if it did not."""


class RefreshStep(Table, table=True):
    """What each refresh did or could not do. A failure recurs in every run until it is mended."""

    __tablename__ = "refresh_steps"
    key = ("refresh_id", "step_number")

    refresh_id: int
    """The run; see `refreshes`."""
    step_number: int
    """Counts from 1 within the run."""
    step: str
    """settings, source, file, studies, result, retention, alert, delivery, check, backup, publish
    or parquet."""
    subject: str
    """The source, file, study or check."""
    outcome: str
    """loaded, waiting (being written), computed, sent, impossible (with these data) or failed."""
    message: str
    """The counts, the verdict, or the cause and the way out."""
    load_id: int | None = None
    """The load that a file gave."""
    result_id: int | None = None
    """The new result; or the stale one, if none came of it. The retention may have removed it."""


class SourceFile(Table, table=True):
    """Each file of the sources in `gridward.toml`, as a refresh last read it."""

    __tablename__ = "source_files"
    key = ("kind", "path", "options")

    kind: str
    """What it was loaded as."""
    path: str
    """Relative to the workspace, unless its source gives a full path."""
    options: str
    """Its source's options, as JSON."""
    size_bytes: int = Field(sa_type=BigInteger)
    """The file's size."""
    modified_ns: int = Field(sa_type=BigInteger)
    """Its modification time, counted from 1970."""
    changed_ns: int = Field(sa_type=BigInteger)
    """When its entry in the file system last changed, counted from 1970."""
    sha256: str | None = None
    """Checksum of its bytes; null if it failed."""
    read_at: UtcTime
    """When it was read (UTC)."""
    failure: str | None = None
    """Why it could not be loaded."""
    awaits: str | None = None
    """What must change for its refused rows to get another try: register or anything."""
    awaited_fingerprint: str | None = None
    """Checksum over the loads of that, when the file was read."""


class StandingRun(Table, table=True):
    """Each standing study of each version of a forecast, as a refresh last tried it."""

    __tablename__ = "standing_runs"
    key = ("study", "options", "storm_id", "load_id")

    study: str
    """The study, as in `results`."""
    options: str
    """Those of its block in `gridward.toml`, as JSON."""
    storm_id: str
    """The forecast."""
    load_id: int
    """The load that gave this version of it."""
    ran_at: UtcTime
    """When it ended (UTC)."""
    result_id: int | None = None
    """Its result, which no refresh computes again; null if it failed."""
    file: str | None = None
    """The page that was written; relative to the workspace, unless its folder is a full path."""
    failure: str | None = None
    """Why it failed."""
