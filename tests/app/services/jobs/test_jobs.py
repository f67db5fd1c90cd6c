"""Studies as background jobs, in real processes. The line is the demo's synthetic one."""

import os
import time
from collections import Counter
from pathlib import Path

import pytest
from filelock import FileLock

from gridward.app import InputError
from gridward.app.core.registry import study_named
from gridward.app.services.jobs.files import JobFiles, jobs_folder
from gridward.app.services.jobs.running import run_job
from gridward.schema import atomic
from tests.app.services.jobs.watching import state_when
from tests.stored import column, run

ENDLESS = {"line": "synthetic-ridge", "method": "catalogue", "simulated_years": 10**10}


def test_a_running_job_holds_no_lock_and_can_be_cancelled(demo_workspace, processes, capsys):
    results = column(demo_workspace, "SELECT count(*) FROM results")
    job = demo_workspace.start_job("line_risk", **ENDLESS)
    state_when(demo_workspace, job, lambda state: state.message.startswith("Computing"))
    assert os.name == "nt" or os.getsid(processes[0].pid) != os.getsid(0)
    demo_workspace.add("lines", line_id="added meanwhile")
    assert (
        run(capsys, demo_workspace, "jobs", "list", "--format", "json").json[0]["status"]
        == "running"
    )

    assert "stopping" in run(capsys, demo_workspace, "jobs", "cancel", job.job_id).out
    ended = run(capsys, demo_workspace, "jobs", "wait", job.job_id)
    assert (ended.status, "Cancelled before" in ended.err) == (1, True)
    assert demo_workspace.cancel_job(job.job_id).status == "cancelled"
    assert column(demo_workspace, "SELECT count(*) FROM results") == results


@pytest.mark.thorough
def test_jobs_wait_for_a_core_and_a_killed_one_shows_as_failed(workspace, processes):
    jobs_folder(workspace).mkdir()
    cores = [FileLock(jobs_folder(workspace) / f"core-{n}.lock") for n in range(os.cpu_count())]
    for core in cores:
        core.acquire()
    killed, refused = (workspace.start_job("line_risk", line="absent") for _ in range(2))
    for job in (killed, refused):
        state_when(workspace, job, lambda state: state.message.startswith("Waiting"))
    processes[0].kill()
    with pytest.raises(InputError, match="ended without a result"):
        workspace.wait_for_job(killed.job_id)

    for core in cores:
        core.release()
    with pytest.raises(InputError, match=r"no result.*absent"):
        workspace.wait_for_job(refused.job_id)
    assert [(job.job_id, job.status) for job in workspace.jobs().jobs] == [
        (2, "failed"),
        (1, "failed"),
    ]


def test_a_job_ends_in_good_order_though_its_state_is_often_in_use(workspace, monkeypatch):
    tries = Counter()

    def as_on_windows(method):
        def seldom_free(path, *arguments):
            if "state.json" in path.name:
                tries[method] += 1
                if tries[method] % 4:
                    raise PermissionError(13, "Access is denied")
            return method(path, *arguments)

        return seldom_free

    monkeypatch.setattr(atomic, "_SECONDS_BETWEEN_TRIES", 0)
    monkeypatch.setattr(Path, "replace", as_on_windows(Path.replace))
    monkeypatch.setattr(Path, "read_bytes", as_on_windows(Path.read_bytes))
    files = JobFiles.new(workspace, "line_risk", '{"line": "absent"}')
    run_job(workspace, 1)
    state = files.state()
    assert (state.status, "absent" in state.message, files.is_active()) == ("failed", True, False)


def test_a_study_that_reports_no_progress_can_be_cancelled_too(workspace, monkeypatch):
    files = JobFiles.new(workspace, "substation_schemes", "{}")

    def endless(*_):
        files.cancellation.touch()
        while True:
            time.sleep(0.01)

    monkeypatch.setattr(study_named("substation_schemes").work, "compute", endless)
    run_job(workspace, 1)

    assert (files.state().status, files.state().result_id) == ("cancelled", None)


def test_a_jobs_time_runs_on_while_it_reports_nothing(workspace):
    files = JobFiles.new(workspace, "grid_commit", "{}")
    files.write(files.state().model_copy(update={"status": "running", "seconds": 2}))
    written = time.time() - 40
    os.utime(files.folder / "state.json", (written, written))
    assert 42 <= workspace.jobs().jobs[0].seconds < 200

    files.write(files.state().model_copy(update={"status": "finished", "seconds": 45}))
    assert (files.state().seconds, files.is_active()) == (45, False)
    assert JobFiles.of_study(workspace, "grid_commit") == [JobFiles.of(workspace, 1)]
    assert JobFiles.of_study(workspace, "grid_wildfire") == []


@pytest.mark.parametrize(
    ("study", "keywords", "cause"),
    [
        ("restore", {}, "not a study"),
        ("line_risk", {"line": "L", "simulated_years": 10**12}, "Give at most"),
        ("line_risk", {}, "line is needed"),
        ("line_risk", {"line": object()}, "line: Input should be a valid string"),
        ("line_risk", {"line": "L", "progress": print}, "takes no progress"),
        ("rates", {"strat": "2020"}, 'Did you mean "start"'),
    ],
)
def test_what_cannot_run_is_refused_at_once(workspace, study, keywords, cause):
    with pytest.raises(InputError, match=cause):
        workspace.start_job(study, **keywords)
    assert workspace.jobs().jobs == []
    with pytest.raises(InputError, match="no job 1"):
        workspace.cancel_job(1)
