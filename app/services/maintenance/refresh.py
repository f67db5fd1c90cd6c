"""The unattended job: load what is new, compute what is stale, alert, back up and publish."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from gridward.app.core import settings
from gridward.app.core.folder import Folder
from gridward.app.core.options.files import FileOptions
from gridward.app.core.options.reading import options_of
from gridward.app.core.standing_studies import standing_studies
from gridward.app.services.alerts import fallback
from gridward.app.services.alerts.destinations import Destination
from gridward.app.services.alerts.watch import Watch
from gridward.app.services.maintenance import backups
from gridward.app.services.maintenance.check import findings_in
from gridward.app.services.maintenance.lateness import note_next_run
from gridward.app.services.maintenance.parquet import publish_views
from gridward.app.services.maintenance.retention import apply_retention
from gridward.app.services.maintenance.stale import compute_stale
from gridward.engine.errors import InputError
from gridward.etl.refresh import history
from gridward.etl.refresh.bookkeeping import data_fingerprint
from gridward.etl.refresh.schedule import next_due, pause
from gridward.etl.refresh.seen import forget_other_options
from gridward.etl.refresh.sources import FoundFile, Source, find_files
from gridward.etl.refresh.sweep import load_due_files
from gridward.schema import copies
from gridward.schema.errors import StoreError
from gridward.schema.results.upkeep import Refresh, Step, StepName

_LOOK_SECONDS = 10.0
_NO_IMPORT_OPTIONS = ("kind", "path", "name", "max_age_hours")
_WELL_DONE = ("loaded", "computed", "sent")


def refresh(workspace: Folder) -> Refresh:
    """Load the new and changed files of the sources in `gridward.toml`, and compute stale results.

    A file or study that fails does not stop the rest, and raises nothing: see `failed` and `steps`.
    """
    return refresh_unless_stopped(workspace, lambda: False)


def refresh_unless_stopped(workspace: Folder, should_stop: Callable[[], bool]) -> Refresh:
    """Asks between files and between studies whether to go on."""
    workspace._require_editor()
    try:
        with workspace._store.refreshing():
            report = _Run(workspace, should_stop).report()
    except Exception as error:
        fallback.tell_of_breakdown(workspace, error)
        raise
    fallback.forget_breakdown(workspace)
    return report


def due_times(
    workspace: Folder, schedule: str | None, should_stop: Callable[[], bool]
) -> Iterator[datetime | None]:
    """Yields None when a run is due, starting at once, and before each wait the time of its end.

    It follows a change of the schedule in the file, and rests while that has none.
    """

    def stated() -> tuple[str | None, str]:
        stored = workspace._settings().get("refresh", {})
        cron = stored.get("schedule") if schedule is None else schedule
        if cron is not None:
            next_due(cron, after=datetime.now(UTC), timezone=stored.get("timezone", "UTC"))
        return cron, stored.get("timezone", "UTC")

    timing = stated()  # refuses a bad schedule before the first run
    if timing[0] is None:
        raise InputError(
            f'{settings.FILE_NAME} has no schedule. Add schedule = "30 2 * * *" under [refresh],',
            fix="or pass {every=CRON}.",
        )
    is_due = True
    while not should_stop():
        if is_due:
            yield None
        if should_stop():
            return
        cron, zone = timing
        end = math.inf
        if cron is not None:
            due = next_due(cron, after=datetime.now(UTC), timezone=zone)
            note_next_run(workspace._store, due)
            yield due
            end = due.timestamp()
        while timing == (cron, zone) and time.time() < end and not should_stop():
            pause(min(end - time.time(), _LOOK_SECONDS), should_stop)
            with suppress(InputError):  # the next run tells of a broken file
                timing = stated()
        is_due = time.time() >= end


@dataclass
class _Run:
    workspace: Folder
    should_stop: Callable[[], bool]
    refresh_id: int = 0
    files: list[FoundFile] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unchanged: int = 0
    results_removed: int = 0
    is_stopped: bool = False
    checked_fingerprint: str | None = None

    def report(self) -> Refresh:
        store = self.workspace._store
        store.remove_leftovers()
        with copies.writing_quietly(store) as connection:
            before = history.past_runs(connection, most=1, is_refreshing=False)
            steps_before = history.last_steps(connection)
            self.checked_fingerprint = history.last_checked_fingerprint(connection)
            self.refresh_id = history.begin_run(connection)
        is_after_a_break = any(run.status in ("killed", "stopped") for run in before)
        if is_after_a_break:
            self.warnings.append(f"The last refresh was {before[0].status}. This one took over.")

        stored = None
        try:
            read = self.workspace._settings()
            stored, studies = read, standing_studies(read)
        except InputError as error:
            self._fail("settings", settings.FILE_NAME, str(error))
        watch = self._watch(stored)
        if any(run.status == "killed" for run in before):
            watch.tell_of_kill()
        if stored is not None:
            self._load(stored, watch.destinations)
            self.steps += compute_stale(
                self.workspace, studies, self.checked_fingerprint, self._stops
            )
            with self._recording_failure("retention", "Superseded results"):
                self.results_removed = apply_retention(store, stored)
        if not self._stops():
            watch.look()
        with store.locked():  # so that what is published is what was checked
            is_sound = not self._stops() and self._passes_checks()
            if stored is None:
                self.checked_fingerprint = None  # nothing was computed from these data yet
            is_repeat = self.steps == _standing_complaints(steps_before)
            self._record(is_news=not before or is_after_a_break or not is_repeat)
            if is_sound:  # after the run's record is complete, so that the copies hold it
                self._back_up(stored or {})
            is_published = is_sound and self._publish(stored or {})
        if not self._stops() and watch.look_again():
            self._record(is_news=True)
            if is_published:
                self._publish(stored or {})
        return self._summary()

    def _watch(self, stored: Mapping[str, Any] | None) -> Watch:
        return Watch(
            workspace=self.workspace,
            settings=stored,
            destinations=fallback.last_good_destinations(self.workspace, stored),
            steps=self.steps,
            warnings=self.warnings,
            should_stop=self._stops,
        )

    def _load(self, stored: Mapping[str, Any], destinations: Iterable[Destination]) -> None:
        sources = sources_of(stored.get("sources", ()))
        if not sources:
            self.warnings.append(f"{settings.FILE_NAME} names no source, so nothing is loaded.")
        self.files, failures = find_files(self.workspace.path, sources)
        self.steps += failures
        for to in destinations:
            if secret := to.url_file and to.url_file.resolve():  # it is no data, wherever it lies
                self.files = [file for file in self.files if file.path.resolve() != secret]
        swept = load_due_files(
            self.workspace._store,
            self.files,
            settle_seconds=stored.get("refresh", {}).get("settle_seconds", settings.SETTLE_SECONDS),
            should_stop=self._stops,
        )
        self.steps += swept.steps
        self.warnings += swept.warnings
        self.unchanged = swept.unchanged

    def _passes_checks(self) -> bool:
        """Data are checked only if they have changed since they last passed."""
        with self.workspace._store.reading() as connection:
            fingerprint = data_fingerprint(connection)
            if fingerprint == self.checked_fingerprint:
                return True
            faults = [finding for finding in findings_in(connection) if not finding.passed]
        for fault in faults:
            message = f"{fault.detail} Nothing is published until the check passes."
            self._fail("check", f"Check of {fault.check}", message)
        self.checked_fingerprint = None if faults else fingerprint
        return not faults

    def _back_up(self, stored: Mapping[str, Any]) -> None:
        days_kept = stored.get("refresh", {}).get("backups_kept", settings.BACKUPS_KEPT)
        if days_kept and (fingerprint := self.checked_fingerprint):
            with self._recording_failure("backup", "Backup"):
                backups.keep_daily(self.workspace, fingerprint=fingerprint, days_kept=days_kept)

    def _publish(self, stored: Mapping[str, Any]) -> bool:
        """Whether nothing failed."""
        store, steps_before = self.workspace._store, len(self.steps)
        with self._recording_failure("publish", "analytics.duckdb"):
            copies.publish(store)
        if chosen := stored.get("parquet"):
            read = {file.path.resolve() for file in self.files}
            with self._recording_failure("parquet", "Parquet files"), store.locked():
                if failures := list(publish_views(store, chosen, source_files=read)):
                    self.steps += failures
                    self._record(is_news=False)
        return len(self.steps) == steps_before

    def _record(self, *, is_news: bool) -> None:
        store, summary = self.workspace._store, self._summary()
        with store.writing() if is_news else copies.writing_quietly(store) as connection:
            forget_other_options(connection, self.files)
            history.end_run(
                connection,
                self.refresh_id,
                self.steps,
                status="stopped"
                if self.is_stopped
                else "failed"
                if summary.failed
                else "succeeded",
                verdict=summary.verdict,
                checked_fingerprint=self.checked_fingerprint,
            )

    def _summary(self) -> Refresh:
        files = Counter(step.outcome for step in self.steps if step.step == "file")
        outcomes = Counter(step.outcome for step in self.steps)
        failures = outcomes["failed"] + outcomes["impossible"]
        counts = {
            "Files loaded": files["loaded"],
            "Files still being written": files["waiting"],
            "Results computed": outcomes["computed"],
            "Superseded results removed": self.results_removed,
            "Destinations alerted": len({s.subject for s in self.steps if s.outcome == "sent"}),
            "Failures": failures,
        }
        sentences = ["Stopped on request."] * self.is_stopped
        sentences += [f"{name}: {count:,}." for name, count in counts.items() if count]
        complaints = [s.complaint for s in self.steps if s.outcome not in _WELL_DONE]
        return Refresh(
            verdict=" ".join(sentences) or "Everything is up to date.",
            warnings=[*complaints, *self.warnings],
            refresh_id=self.refresh_id,
            failed=self.is_stopped or failures > 0,
            files_loaded=files["loaded"],
            files_unchanged=self.unchanged,
            files_waiting=files["waiting"],
            files_failed=files["failed"],
            results_computed=outcomes["computed"],
            results_removed=self.results_removed,
            steps=self.steps,
        )

    def _stops(self) -> bool:
        self.is_stopped = self.is_stopped or self.should_stop()
        return self.is_stopped

    def _fail(self, step: StepName, subject: str, message: str) -> None:
        self.steps.append(Step(step=step, subject=subject, outcome="failed", message=message))

    @contextmanager
    def _recording_failure(self, step: StepName, subject: str) -> Iterator[None]:
        try:
            yield
        except (OSError, StoreError) as error:
            self._fail(step, subject, history.described(error))
            self._record(is_news=True)


def _standing_complaints(steps: Iterable[Step]) -> list[Step]:
    """A run that only repeats these is not worth a new copy. Parquet files come after the copy."""
    return [s for s in steps if s.outcome in ("failed", "waiting") and s.step != "parquet"]


def sources_of(blocks: Iterable[Mapping[str, Any]]) -> list[Source]:
    return [_source(*each) for each in enumerate(blocks, start=1)]


def _source(number: int, block: Mapping[str, Any]) -> Source:
    read_options = {k: v for k, v in block.items() if k in options_of(FileOptions)}
    return Source(
        kind=block["kind"],
        path=block["path"],
        name=block.get("name"),
        number=number,
        read_options=read_options,
        store_options={
            k: v for k, v in block.items() if k not in (*read_options, *_NO_IMPORT_OPTIONS)
        },
    )
