"""Pruning and compacting a store. The data are synthetic."""

import json

import pytest

from gridward.app import InputError, StoreError
from gridward.schema import compaction
from gridward.schema.results.users import User
from gridward.schema.store import utc_now
from tests.app.services.maintenance.workspaces import (
    copied,
    published_rows,
    result_ids,
    value,
    with_bulky_results,
)
from tests.stored import column, rows, run

pytestmark = pytest.mark.detaching

LAYOUT = (
    "FROM data_dictionary ORDER BY ALL",
    "SELECT view_name, length(sql) FROM duckdb_views() WHERE NOT internal ORDER BY ALL",
    "SELECT tags['storage_version'] FROM duckdb_databases() WHERE database_name = 'store'",
)


@pytest.fixture(scope="module")
def bulky(new_workspace):
    workspace = with_bulky_results(new_workspace())
    workspace.add("stations", station_id="BY-HAND")
    return workspace


@pytest.fixture
def workspace(bulky, tmp_path):
    return copied(bulky, tmp_path / "workspace")


def test_a_prune_gives_the_space_back_and_changes_nothing_else(workspace):
    path = workspace._store.path
    path.chmod(0o640)
    mode = path.stat().st_mode
    same = (*LAYOUT, "FROM stations ORDER BY ALL", "FROM hazard_fit_results", "FROM edits")
    before = [rows(workspace, query) for query in same]
    workspace._user = User.model_construct(name="erin", role="editor")
    report = workspace.prune()

    assert (report.results_removed, report.results_kept, report.warnings) == (2, 2, [])
    assert [result.kept_as for result in report.results] == [None, None, "recent", "latest"]
    assert report.size_after_mb == path.stat().st_size / 1e6 < report.size_before_mb - 5
    assert [rows(workspace, query) for query in same] == before
    assert path.stat().st_mode == mode
    assert published_rows(workspace, "SELECT count(*) FROM results") == [(2,)]
    assert (workspace.path / "analytics.duckdb").stat().st_size == path.stat().st_size
    assert not workspace.check().failed
    assert not list(workspace.path.rglob("*.partial*"))
    ((author, details),) = rows(
        workspace, "SELECT loaded_by, details FROM audit_trail WHERE action = 'prune'"
    )
    assert (author, json.loads(details)["results_removed"]) == ("erin", 2)


def test_a_view_whose_lists_a_copy_reorders_stops_no_prune(workspace):
    with workspace._store.writing() as connection:
        connection.execute("""CREATE VIEW reordered AS
            SELECT * EXCLUDE (a, b, c) REPLACE (-d AS d, 2 * e AS e, f + 1 AS f)
            FROM (VALUES (1, 2, 3, 4, 5, 6)) AS given(a, b, c, d, e, f)""")
    report = workspace.prune()
    assert report.size_after_mb < report.size_before_mb - 5
    assert rows(workspace, "FROM reordered") == [(-4, 10, 7)]


def test_a_dry_run_says_what_would_go_and_leaves_the_store(workspace, capsys):
    revision = workspace._store.revision()
    answer = run(capsys, workspace, "prune", "--dry-run", "--format", "json").json
    assert answer["verdict"].startswith("A prune would remove 2 results and 0 rows")
    assert (answer["results_removed"], answer["size_after_mb"]) == (2, None)
    assert result_ids(workspace) == [1, 2, 3, 4]
    assert column(workspace, "SELECT action FROM audit_trail") == ["add"]
    assert workspace._store.revision() == revision


@pytest.mark.parametrize(
    "loss", ["UPDATE raw_stations SET gumbel_scale_ms = NULL", "COMMENT ON VIEW results IS NULL"]
)
@pytest.mark.thorough
def test_a_copy_that_differs_never_replaces_the_store(workspace, monkeypatch, loss):
    write_copy = compaction._write_copy

    def write_faulty_copy(store, target):
        write_copy(store, target)
        with store.open(target, read_only=False) as connection:
            connection.execute(loss)

    monkeypatch.setattr(compaction, "_write_copy", write_faulty_copy)
    with pytest.raises(StoreError, match=r"The prune was stored, but .* differs from it"):
        workspace.prune()
    assert value(workspace, "SELECT max(gumbel_scale_ms) FROM stations") == 2
    assert published_rows(workspace, "SELECT count(*) FROM results") == [(2,)]
    assert not list(workspace.path.rglob("*.partial*"))


def test_a_viewer_cannot_prune(workspace):
    workspace._user = User.model_construct(name="vera", role="viewer")
    with pytest.raises(InputError, match="Only an editor"):
        workspace.prune()
    assert result_ids(workspace) == [1, 2, 3, 4]


@pytest.mark.thorough
def test_what_an_undo_needs_goes_only_when_asked(workspace):
    *_, last_but_one, last = column(
        workspace, "SELECT load_id FROM loads WHERE file = 'law.csv' ORDER BY 1"
    )
    assert workspace.prune(history_before="2000").final_load_ids == []
    workspace.undo(last)
    assert value(workspace, "SELECT max(gumbel_loc_ms) FROM stations") == 22

    report = workspace.prune(history_before=utc_now())
    removed = {item.what: item.count for item in report.items if item.action == "remove"}
    assert (removed["Rows of undone loads"], removed["Earlier versions of rows"]) == (1, 2)
    assert last_but_one in report.final_load_ids
    assert report.warnings[0].startswith("Loads that can no longer be undone: ")
    with pytest.raises(InputError):
        workspace.undo(last_but_one)
    assert value(workspace, "SELECT max(gumbel_loc_ms) FROM stations") == 22
    assert value(workspace, "SELECT count(*) FROM audit_trail WHERE action = 'add'") == 1
    assert not workspace.check().failed


@pytest.mark.parametrize(("day", "cause"), [("2999", "in the future"), ("03/04/21", "not a date")])
def test_a_doubtful_date_is_refused(workspace, day, cause):
    with pytest.raises(InputError, match=cause):
        workspace.prune(history_before=day)
    assert result_ids(workspace) == [1, 2, 3, 4]
