"""The views of results follow the program, without a new format."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from gridward.app import StoreError, Workspace
from gridward.schema import definitions, migrations
from gridward.schema.views.base import View
from tests.app.services.maintenance.workspaces import published_rows, superseded, value
from tests.stored import rows

pytestmark = pytest.mark.detaching

NEW_STUDY = View(name="new_results", comment="New.", query="SELECT 7 AS n", columns={"n": "N."})
NEW_FIELD = "SELECT station_id, added FROM hazard_fit_results"


def install(patch, version, *views):
    """Stand in for a program with a further study, and a further field in an old one."""
    (old,) = (view for view in definitions.RESULT_VIEWS if view.name == "hazard_fit_results")
    query, columns = f"SELECT *, 1 AS added FROM ({old.query})", {**old.columns, "added": "New."}
    widened = replace(old, query=query, columns=columns)
    patch.setattr(definitions, "RESULT_VIEWS", (widened, NEW_STUDY, *views))
    patch.setattr(migrations, "result_views_checksum", lambda: "other")
    patch.setattr(migrations, "program_version", lambda: version)


def test_other_definitions_are_built_once_on_opening_and_published(workspace, monkeypatch):
    superseded(workspace, runs=1)
    assert len(workspace.sql("FROM hazard_fit_results")) == 1  # leaves a private copy
    install(monkeypatch, migrations.program_version())

    assert workspace.sql(NEW_FIELD).values.tolist() == [["LAW", 1]]
    revision = workspace._store.revision()
    assert published_rows(workspace, NEW_FIELD) == [("LAW", 1)]
    comment = "SELECT comment FROM duckdb_views() WHERE view_name = 'new_results'"
    assert published_rows(workspace, comment) == [("New.",)]
    assert not workspace.check().failed
    assert workspace._store.revision() == revision
    assert not any(workspace._store.backups_folder.iterdir())


def test_an_earlier_program_leaves_a_later_ones_views_and_goes_on(workspace, monkeypatch):
    with monkeypatch.context() as patch:
        install(patch, "10.0")
        assert value(workspace, "FROM new_results") == 7
    monkeypatch.setattr(migrations, "program_version", lambda: "9.0")

    superseded(workspace, runs=1)
    assert published_rows(workspace, NEW_FIELD) == [("LAW", 1)]
    assert published_rows(workspace, "FROM new_results") == [(7,)]


def test_a_failed_rebuild_changes_nothing(workspace, monkeypatch):
    with monkeypatch.context() as patch:
        install(patch, "10.0", replace(NEW_STUDY, name="broken", query="FROM nowhere"))
        with pytest.raises(StoreError, match="It is unchanged"):
            workspace.status()
    assert ("new_results",) not in rows(workspace, "SHOW TABLES")


def test_a_restored_backup_gets_the_present_views(workspace, monkeypatch):
    workspace.backup()
    install(monkeypatch, "10.0")
    Workspace(workspace.path).restore()
    assert published_rows(workspace, "FROM new_results") == [(7,)]


@pytest.mark.parametrize(
    "file", ["results/line.py", "results/new.py", "views/results.py", "views/questions.py"]
)
def test_the_checksum_follows_each_file_that_defines_them(tmp_path, monkeypatch, file):
    copy = shutil.copytree(Path(migrations.__file__).parent, tmp_path / "schema")
    before = migrations.result_views_checksum()
    monkeypatch.setattr(migrations, "__file__", copy / "migrations.py")
    assert migrations.result_views_checksum.__wrapped__() == before
    with (copy / file).open("a") as source:
        source.write("added = 1\n")
    assert migrations.result_views_checksum.__wrapped__() != before
