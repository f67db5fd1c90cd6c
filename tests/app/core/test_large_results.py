"""Results that outgrow DuckDB's working memory, which is scaled down from 1 GB to 50 MB."""

import pytest

from gridward.app import Workspace
from gridward.app.core import runner
from gridward.schema import connections
from gridward.schema.atomic import write_ahead_log
from gridward.schema.compaction import compact
from tests.app.services.maintenance.workspaces import result_ids, superseded, value

pytestmark = pytest.mark.detaching
MB = 10**6


def bulky(workspace, monkeypatch, *, runs, megabytes):
    def padded(connection, row, content):
        insert(connection, row, content + b" " * (megabytes * MB))

    insert = runner._insert_result
    with monkeypatch.context() as patch:
        patch.setattr(runner, "_insert_result", padded)
        superseded(workspace, runs=runs)


def test_results_that_pass_the_working_memory_alone_or_together_are_stored(workspace, monkeypatch):
    monkeypatch.setattr(connections, "_WORKING_BYTES", 50 * MB)
    bulky(workspace, monkeypatch, runs=2, megabytes=30)
    workspace.hazard_fit("LAW", confidence=0.9)
    assert not write_ahead_log(workspace._store.path).exists()  # as after a failed checkpoint
    with workspace._store.reading() as connection:
        stored = connection.sql("SELECT strlen(content) // 1e6 FROM stored_results").fetchall()
    assert [int(each) for (each,) in stored] == [30, 30, 0]


@pytest.mark.thorough
def test_such_a_store_is_checked_compacted_backed_up_and_restored(
    workspace, monkeypatch, publishing
):
    monkeypatch.setattr(connections, "_WORKING_BYTES", 50 * MB)
    bulky(workspace, monkeypatch, runs=4, megabytes=35)
    compact(workspace._store)
    workspace.backup()
    workspace.restore()
    assert not Workspace(workspace.path).check().failed
    assert value(workspace, "SELECT count(*) FROM hazard_fit_results") == 1
    assert workspace.prune().results_removed == 2
    assert result_ids(workspace) == [3, 4]
