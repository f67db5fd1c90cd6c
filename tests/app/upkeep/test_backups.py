import shutil
from pathlib import Path

import duckdb
import pytest

from gridward.app import InputError, StoreError, Workspace
from gridward.schema import migrations
from tests.app.upkeep.workspaces import (
    copied,
    published_rows,
    tamper,
    value,
    weather_text,
    write,
)

STATIONS = "SELECT string_agg(DISTINCT station_id, '' ORDER BY station_id) FROM weather"


@pytest.fixture
def backup(workspace):
    """Holds the station A. The workspace has since gained B."""
    write(workspace, "in/a.csv", weather_text("A"))
    workspace.refresh()
    path = Path(workspace.backup().path)
    write(workspace, "in/b.csv", weather_text("B"))
    workspace.refresh()
    return path


def test_a_restore_reaches_every_copy_and_can_itself_be_taken_back(workspace, backup):
    assert workspace.sql(STATIONS).iloc[0, 0] == "AB"
    saved = backup.read_bytes()
    report = workspace.restore(backup.name)
    assert value(workspace, STATIONS) == workspace.sql(STATIONS).iloc[0, 0] == "A"
    assert published_rows(workspace, STATIONS) == [("A",)]
    assert backup.read_bytes() == saved
    assert workspace.restore().restored == str(backup)
    workspace.restore(report.previous)
    assert value(workspace, STATIONS) == "AB"


@pytest.mark.parametrize("content", [None, b"", b"not a database" * 1000])
def test_a_missing_or_damaged_store_is_restored_and_refreshed(workspace, backup, content):
    path = workspace._store.path
    path.unlink() if content is None else path.write_bytes(content)
    write(workspace, "store.duckdb.wal", "a log of the lost store")
    with pytest.raises(StoreError, match="gridward restore"):
        workspace.status()
    previous = Workspace(workspace.path).restore().previous
    assert (previous and Path(previous).read_bytes()) == content
    assert workspace.refresh().files_loaded == 1
    assert value(workspace, STATIONS) == "AB"


def test_init_does_not_paper_over_a_lost_store(workspace, backup):
    workspace._store.path.unlink()
    with pytest.raises(StoreError, match="it has backups"):
        Workspace.create(workspace.path)


def test_unfit_backups_are_refused_and_change_nothing(workspace, backup, tmp_path):
    (tmp_path / "text").write_text("a,b\n" * 5000)
    (tmp_path / "empty").touch()
    (tmp_path / "cut").write_bytes(backup.read_bytes()[: backup.stat().st_size // 2])
    duckdb.connect(tmp_path / "foreign").close()
    with duckdb.connect(shutil.copy(backup, tmp_path / "newer")) as connection:
        connection.execute("UPDATE store_format SET format_version = 999")
    before = workspace._store.path.read_bytes(), sorted(backup.parent.iterdir())
    for name, words in {
        "text": "not a valid",
        "empty": "cannot be restored",
        "cut": "Nothing changed",
        "foreign": "not a Gridward store",
        "newer": "Upgrade Gridward",
        "absent": f"The latest in .* is {backup.name}",
    }.items():
        with pytest.raises(InputError, match=words):
            workspace.restore(tmp_path / name, force=True)
    assert (workspace._store.path.read_bytes(), sorted(backup.parent.iterdir())) == before


def test_a_backup_that_fails_a_check_says_so_and_needs_force(workspace):
    tamper(workspace, "UPDATE loads SET rows_merged = 99")
    assert workspace.backup().failed
    with pytest.raises(InputError, match=r"do not add up.*--force"):
        workspace.restore()
    assert "do not add up" in workspace.restore(force=True).warnings[0]


def test_an_older_backup_is_upgraded(workspace, backup, monkeypatch):
    present = migrations.FORMAT_VERSION
    renaming = "UPDATE raw_weather SET station_id = lower(station_id)"
    monkeypatch.setattr(migrations, "FORMAT_VERSION", present + 1)
    monkeypatch.setitem(migrations.STEPS, present, lambda c: c.execute(renaming))
    workspace.restore(backup)
    assert published_rows(workspace, STATIONS) == [("a",)]
    assert published_rows(workspace, "FROM store_format") == [(present + 1,)]


def test_settings_come_back_only_where_the_user_has_none(blank_workspace, workspace, tmp_path):
    saved = workspace.backup(tmp_path).path
    settings = (workspace.path / "gridward.toml").read_text()
    elsewhere = copied(blank_workspace, tmp_path / "elsewhere")
    assert elsewhere.restore(saved).settings_restored
    assert (elsewhere.path / "gridward.toml").read_text() == settings

    write(elsewhere, "gridward.toml", "# mine")
    assert "left as it is" in elsewhere.restore(saved).warnings[0]
    assert (elsewhere.path / "gridward.toml").read_text() == "# mine"


def test_a_backup_replaces_no_file(workspace, tmp_path):
    with pytest.raises(InputError, match="replaces nothing"):
        workspace.backup(workspace.path / "store.duckdb")
    with pytest.raises(InputError, match="There is no folder"):
        workspace.backup(tmp_path / "unmounted")
    assert workspace.backup(tmp_path / "mine.duckdb").path == str(tmp_path / "mine.duckdb")
