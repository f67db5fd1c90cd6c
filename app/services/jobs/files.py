"""A job's folder. It is outside the store, so that news of a job never waits for the lock."""

import json
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from filelock import FileLock, Timeout

from gridward.app.core.folder import Folder
from gridward.engine.errors import InputError
from gridward.schema.atomic import patiently, replace_text
from gridward.schema.results.jobs import JobState
from gridward.schema.store import utc_now

_LONGEST_START_SECONDS = 300
_JOBS_KEPT = 100
_PARAMETERS = "-parameters.json"
HOW_TO_RUN = ("threads", "scheduler")


def jobs_folder(workspace: Folder) -> Path:
    return workspace._store.private_folder / "jobs"


@dataclass(frozen=True)
class JobFiles:
    folder: Path

    @classmethod
    def all(cls, workspace: Folder) -> list[Self]:
        """Newest first."""
        return cls._newest_first(jobs_folder(workspace).glob("*/state.json"))

    @classmethod
    def of(cls, workspace: Folder, job_id: int) -> Self:
        folder = jobs_folder(workspace) / str(job_id)
        if str(job_id).isdecimal() and (folder / "state.json").exists():
            return cls(folder)
        raise InputError(f"There is no job {job_id}. `gridward jobs list` shows those there are.")

    @classmethod
    def of_study(cls, workspace: Folder, study: str) -> list[Self]:
        """Newest first. No job's state is read."""
        return cls._newest_first(jobs_folder(workspace).glob(f"*/{study}{_PARAMETERS}"))

    @classmethod
    def _newest_first(cls, files: Iterable[Path]) -> list[Self]:
        folders = (file.parent for file in files if file.with_name("state.json").exists())
        return [cls(path) for path in sorted(folders, key=lambda path: -int(path.name))]

    @classmethod
    def new(cls, workspace: Folder, study: str, parameters: str) -> Self:
        jobs_folder(workspace).mkdir(exist_ok=True)
        with FileLock(jobs_folder(workspace) / "numbering.lock"):
            earlier = cls.all(workspace)
            job_id = int(earlier[0].folder.name) + 1 if earlier else 1
            files = cls(jobs_folder(workspace) / str(job_id))
            files.folder.mkdir(exist_ok=True)
            (files.folder / f"{study}{_PARAMETERS}").write_text(parameters, "utf-8")
            files.write(
                JobState(
                    job_id=job_id,
                    study=study,
                    status="waiting",
                    started_at=utc_now(),
                    started_by=workspace._user.name if workspace._user else None,
                    message="Starting",
                )
            )
            for old in earlier[_JOBS_KEPT:]:
                if not old.is_active():
                    shutil.rmtree(old.folder, ignore_errors=True)
        return files

    @property
    def log(self) -> Path:
        return self.folder / "log.txt"

    @property
    def alive(self) -> FileLock:
        """The job's process holds it, and the system frees it however that process ends."""
        return FileLock(self.folder / "alive.lock")

    @property
    def claim(self) -> Path:
        """Made once the process holds `alive`, or has ended."""
        return self.folder / "claimed"

    @property
    def cancellation(self) -> Path:
        return self.folder / "cancel"

    @property
    def _ending(self) -> Path:
        return self.folder / "ended"

    def is_active(self) -> bool:
        """Reads the state only of a job that has not ended in good order."""
        return not self._ending.exists() and self.state().is_active

    def parameters(self) -> dict[str, Any]:
        (file,) = self.folder.glob(f"*{_PARAMETERS}")
        return dict(json.loads(file.read_text("utf-8")))

    def choices(self) -> dict[str, Any]:
        """Its parameters, less those that only say how to run."""
        return {k: v for k, v in self.parameters().items() if k not in HOW_TO_RUN}

    def write(self, state: JobState) -> None:
        patiently(lambda: self._write_once(state))

    def write_if_free(self, state: JobState) -> None:
        """For progress, which is not worth holding up the study: more will follow."""
        with suppress(OSError):
            self._write_once(state)

    def _write_once(self, state: JobState) -> None:
        replace_text(self.folder / "state.json", state.model_dump_json(), waits=False)
        if not state.is_active:
            self._ending.touch()

    def state(self) -> JobState:
        state = self._written()
        # Read again: it may have ended in good order meanwhile.
        if state.is_active and self._is_gone() and (state := self._written()).is_active:
            message = f"Its process ended without a result. Start it again, or see {self.log}."
            return state.model_copy(update={"status": "failed", "message": message})
        if state.status == "running":  # its own count stands still between its reports
            since_seconds = time.time() - (self.folder / "state.json").stat().st_mtime
            return state.model_copy(update={"seconds": state.seconds + max(0, since_seconds)})
        return state

    def _written(self) -> JobState:
        return JobState.model_validate_json(patiently((self.folder / "state.json").read_bytes))

    def _is_gone(self) -> bool:
        if not self.claim.exists():
            waited_seconds = time.time() - (self.folder / "state.json").stat().st_mtime
            return waited_seconds > _LONGEST_START_SECONDS
        with suppress(Timeout), self.alive.acquire(timeout=0):
            return True
        return False
