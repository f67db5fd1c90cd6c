"""The process of one job: `python -m gridward.app.services.jobs.running WORKSPACE JOB`."""

import _thread
import math
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from filelock import FileLock, Timeout

from gridward.app.core.folder import Folder
from gridward.app.core.registry import study_named
from gridward.app.core.runner import run_study
from gridward.app.core.study import Study
from gridward.app.services.jobs.files import JobFiles, jobs_folder
from gridward.engine.diagnostics import neutral
from gridward.engine.errors import InputError
from gridward.engine.grid.solving import SolveProgress
from gridward.schema.errors import StoreError
from gridward.schema.results.base import Result
from gridward.schema.results.jobs import JobState

_SECONDS_BETWEEN_NEWS = 0.5


class _Run:
    def __init__(self, workspace: Folder, files: JobFiles) -> None:
        self.workspace = workspace
        self.files = files
        self.state = files.state()
        self.started: float | None = None
        self.last_news = -math.inf
        self.was_cancelled = False

    def run(self) -> None:
        try:
            with self._a_core():
                self.started = time.monotonic()
                self._note(status="running", message="Preparing")
                result = self._study()
        except KeyboardInterrupt:
            self._note(status="cancelled", message="Cancelled before it had an answer.")
        except (InputError, StoreError) as error:
            self._note(
                status="cancelled" if self.was_cancelled else "failed",
                message=neutral(error.args[0]),
            )
        except Exception as error:
            traceback.print_exc()
            self._note(status="failed", message=f"{error!r}. {self.files.log} has the details.")
        else:
            self._note(
                status="cancelled" if self.was_cancelled else "finished",
                message=result.verdict,
                result_id=result.provenance and result.provenance.result_id,
            )

    @contextmanager
    def _a_core(self) -> Iterator[None]:
        """Jobs that shared a core would each get less out of their time limit."""
        folder = jobs_folder(self.workspace)
        cores = [FileLock(folder / f"core-{core}.lock") for core in range(os.cpu_count() or 1)]
        while not self._is_cancelled():
            for core in cores:
                with suppress(Timeout):
                    core.acquire(timeout=0)
                if core.is_locked:
                    try:
                        yield
                    finally:
                        core.release()
                    return
            self._tell(message="Waiting for another job to end")
            time.sleep(_SECONDS_BETWEEN_NEWS)
        raise KeyboardInterrupt

    def _study(self) -> Result:
        study: Study[Any, Result] = study_named(self.state.study)
        given = self.files.parameters()
        if study.is_long_solve:
            return run_study(self.workspace, study, given | {"watcher": self._watch})
        with self._interrupted_on_cancellation():
            return run_study(self.workspace, study, given | {"progress": self._advance})

    @contextmanager
    def _interrupted_on_cancellation(self) -> Iterator[None]:
        """A study that reports no progress could not be stopped otherwise."""
        ended = threading.Event()

        def watch() -> None:
            while not ended.wait(_SECONDS_BETWEEN_NEWS):
                if self._is_cancelled():
                    _thread.interrupt_main()
                    return

        signal.signal(signal.SIGINT, signal.default_int_handler)  # a parent may have ignored it
        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            ended.set()
            watcher.join()

    def _watch(self, progress: SolveProgress) -> bool:
        self._tell(
            message=progress.stage,
            lower_bound=progress.lower_bound,
            upper_bound=progress.upper_bound,
            gap=progress.gap,
        )
        return self._is_cancelled()

    def _advance(self, share: float) -> None:
        self._tell(message=f"Computing: {share:.0%}")

    def _is_cancelled(self) -> bool:
        self.was_cancelled = self.files.cancellation.exists()
        return self.was_cancelled

    def _tell(self, **news: Any) -> None:
        self.state = self.state.model_copy(update=news)
        if time.monotonic() - self.last_news >= _SECONDS_BETWEEN_NEWS:
            self.files.write_if_free(self._timed_state())

    def _note(self, **news: Any) -> None:
        self.state = self.state.model_copy(update=news)
        self.files.write(self._timed_state())

    def _timed_state(self) -> JobState:
        self.last_news = time.monotonic()
        seconds = 0.0 if self.started is None else self.last_news - self.started
        return self.state.model_copy(update={"seconds": seconds})


def run_job(workspace: Folder, job_id: int) -> None:
    files = JobFiles.of(workspace, job_id)
    with files.alive:
        files.claim.touch()
        _Run(workspace, files).run()


if __name__ == "__main__":
    run_job(Folder(sys.argv[1]), int(sys.argv[2]))
