"""Which results stay over nights of refreshes, pins and reports. The data are synthetic."""

import pytest

from gridward.app import InputError, Workspace
from gridward.app.core.registry import study_named
from gridward.app.core.results import stored_result
from gridward.app.services.maintenance.retention import apply_retention
from gridward.schema.copies import is_published
from gridward.schema.results.users import User
from tests.app.services.maintenance.workspaces import (
    ASSETS,
    configure,
    published_rows,
    result_ids,
    superseded,
    tamper,
    value,
    write,
)
from tests.preparing import become
from tests.stored import column, run

LOG = "asset_id,start,end,kind\nA,2020-01-{0:02}T01:00Z,2020-01-{0:02}T05:00Z,forced\n"


def as_viewer(workspace):
    viewer = Workspace(workspace.path)
    viewer._user = User.model_construct(name="vera", role="viewer")
    return viewer


@pytest.fixture(scope="module")
def run_four_times(new_workspace):
    workspace = new_workspace()
    configure(workspace, backups_kept=0)
    superseded(workspace, runs=4)
    return workspace


@pytest.mark.thorough
def test_nightly_refreshes_do_not_pile_up_results(workspace):
    sources = ("assets", "register.csv", "replace = true"), ("outages", "logs")
    configure(workspace, *sources, backups_kept=0)
    stored, removed = [], []
    for night in range(1, 5):
        write(workspace, "register.csv", ASSETS + f"B{night},power_transformer,2000-01-01\n")
        write(workspace, f"logs/{night}.csv", LOG.format(night))
        report = workspace.refresh()
        if night == 1:
            workspace.rates(by=["asset_id"])
            workspace.rates(confidence=0.8)
        stored.append(len(result_ids(workspace)))
        removed.append(report.results_removed)
    assert (stored, removed) == ([3, 6, 6, 6], [0, 0, 3, 3])
    assert report.verdict.endswith("Results computed: 3. Superseded results removed: 3.")
    assert published_rows(workspace, "SELECT min(result_id), count(*) FROM results") == [(7, 6)]
    for table in ("result_inputs", "result_uses"):
        assert value(workspace, f"SELECT count(DISTINCT result_id) FROM {table}") == 6


@pytest.mark.parametrize(("kept", "left"), [(0, [4]), (2, [2, 3, 4])])
def test_the_setting_says_how_many_superseded_runs_stay(workspace, run_four_times, kept, left):
    become(workspace, run_four_times)
    configure(workspace, superseded_results_kept=kept, backups_kept=0)
    workspace.refresh()
    assert result_ids(workspace) == left


def test_a_pinned_result_stays_until_it_is_unpinned(workspace, run_four_times, capsys):
    become(workspace, run_four_times)
    assert run(capsys, workspace, "pin", 1).out.startswith("Pinned result 1")
    assert published_rows(workspace, "SELECT result_id FROM results WHERE is_pinned") == [(1,)]
    revision = workspace._store.revision()
    workspace.pin(1)
    workspace.unpin(3)
    assert workspace._store.revision() == revision
    workspace.refresh()
    assert result_ids(workspace) == [1, 3, 4]
    assert run(capsys, workspace, "unpin", 1).status == 0
    workspace.refresh()
    assert result_ids(workspace) == [3, 4]


def test_a_removed_result_is_told_from_one_that_never_was(workspace):
    superseded(workspace, runs=3)
    apply_retention(workspace._store, {})
    with pytest.raises(InputError, match="Result 1 was removed after a later run"):
        stored_result(workspace, 1)
    with pytest.raises(InputError, match="Result 1 was removed"):
        workspace.pin(2, 1)
    for number in (0, 4, 10**30):
        with pytest.raises(InputError, match=f"The store has no result {number}"):
            workspace.pin(number)
    with pytest.raises(InputError, match="Name the results"):
        workspace.pin()
    with pytest.raises(InputError, match="Only an editor"):
        as_viewer(workspace).pin(2)
    assert column(workspace, "SELECT result_id FROM results WHERE is_pinned") == []


def test_no_number_is_used_twice_when_the_newest_run_was_cancelled(workspace, monkeypatch):
    whole = superseded(workspace, runs=1)

    def stopped(data, params, run):
        run.cancelled_after_seconds = 1
        return whole

    with monkeypatch.context() as patch:
        patch.setattr(study_named("hazard_fit").work, "compute", stopped)
        workspace.hazard_fit(**whole.provenance.choices)
    assert column(workspace, "SELECT result_id FROM results WHERE is_latest") == [1]
    none_kept = {"refresh": {"superseded_results_kept": 0}}
    apply_retention(workspace._store, none_kept)
    assert workspace.hazard_fit("LAW", confidence=0.8).provenance.result_id == 3
    apply_retention(workspace._store, none_kept)
    assert result_ids(workspace) == [1, 3]


@pytest.mark.thorough
def test_what_a_report_used_stays_and_is_recorded_once(workspace, load, tmp_path):
    configure(workspace, superseded_results_kept=0, backups_kept=0)
    load("assets", *ASSETS.splitlines())
    load("outages", *LOG.format(1).splitlines())
    workspace.rates(confidence=0.8)
    as_viewer(workspace).report(tmp_path / "report.xlsx")
    used = column(workspace, "SELECT result_id FROM results WHERE reported_at NOTNULL ORDER BY 1")
    assert used == result_ids(workspace)[1:] != []
    assert is_published(workspace._store)

    revision = workspace._store.revision()
    workspace.report(tmp_path / "again.xlsx")
    assert workspace._store.revision() == revision

    load("outages", *LOG.format(2).splitlines())
    workspace.refresh()
    assert column(workspace, "SELECT result_id FROM results WHERE NOT is_latest ORDER BY 1") == used
    assert "a report used it" in workspace.unpin(used[0]).warnings[0]


def test_only_a_prune_removes_results_from_before_the_upgrade(workspace):
    superseded(workspace, runs=5)
    tamper(workspace, "DELETE FROM result_uses WHERE result_id <= 2")
    workspace.pin(2)
    workspace.unpin(2)
    workspace.refresh()
    assert result_ids(workspace) == [1, 2, 4, 5]
    (warning,) = workspace.prune(dry_run=True).warnings
    assert warning.endswith("before its upgrade: 1, 2. Pin those that must stay.")
    workspace.pin(1)
    assert "before its upgrade: 2." in workspace.prune().warnings[0]
    assert result_ids(workspace) == [1, 4, 5]


def test_rejected_rows_of_many_files_make_few_warnings(workspace, load):
    load("assets", *ASSETS.splitlines())
    for day in range(1, 6):
        load("outages", *LOG.format(day).splitlines(), "A,never,,forced", name=f"{day}.csv")
    warnings = [w for w in workspace.rates().warnings if "rejected" in w]
    assert [w.partition(" that")[0] for w in warnings] == [
        *(f"Rows of {day}.csv" for day in (3, 4, 5)),
        "Rows of 2 earlier files",
    ]
    assert "may lack: 2." in warnings[-1]
