import json
import os
import shutil
from datetime import datetime
from pathlib import Path

import duckdb
import pytest

from gridward.app import InputError, StoreError, Workspace
from gridward.app.services.maintenance import restoring
from gridward.schema import migrations, store
from gridward.schema.results.users import User
from tests.app.services.maintenance.processes import child, needs_fork
from tests.app.services.maintenance.workspaces import (
    configure,
    copied,
    published_rows,
    superseded,
    tamper,
    value,
    weather_text,
    write,
)
from tests.preparing import become
from tests.stored import column, rows, run

pytestmark = pytest.mark.detaching

STATIONS = "SELECT string_agg(DISTINCT station_id, '' ORDER BY station_id) FROM weather"


@pytest.fixture(scope="module")
def backed_up(new_workspace):
    workspace = new_workspace()
    configure(workspace, ("weather", "in"), backups_kept=0)
    write(workspace, "in/a.csv", weather_text("A"))
    workspace.refresh()
    workspace.backup()
    write(workspace, "in/b.csv", weather_text("B"))
    workspace.refresh()
    return workspace


@pytest.fixture
def backup(workspace, backed_up):
    """Holds the station A. The workspace has since gained B."""
    become(workspace, backed_up)
    (path,) = workspace.path.glob("backups/*.duckdb")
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
    assert published_rows(workspace, "SELECT format_version FROM store_format") == [(present + 1,)]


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


TRAIL = "SELECT action, row_key ->> 'asset_id', status FROM audit_trail ORDER BY loaded_at"
RESTORES = "SELECT details FROM audit_trail WHERE action = 'restore' ORDER BY loaded_at"


@pytest.mark.thorough
def test_a_restore_is_audited_and_keeps_the_entries_that_it_sets_aside(workspace, capsys):
    first = workspace.add("assets", asset_id="T1", asset_class="line")
    backup = Path(workspace.backup().path)
    workspace.undo(first.load_id)
    second = workspace.add("assets", asset_id="T2", asset_class="line")
    write(workspace, "in/a.csv", weather_text())
    workspace.refresh()
    workspace._user = User(name="maria", role="editor", signs_in_with="password")
    report = workspace.restore()
    assert report.verdict.endswith("Set aside with it: changes by hand 2, imports 1.")
    workspace.add("assets", asset_id="T3", asset_class="line")
    assert published_rows(workspace, TRAIL) == [
        ("add", "T1", "loaded"),
        ("undo", "T1", "set aside"),
        ("add", "T2", "set aside"),
        ("restore", None, "done"),
        ("add", "T3", "loaded"),
    ]
    _, restore, aside, *_ = run(capsys, workspace, "register", "history", "--format", "json").json
    kept = Path(report.previous).name
    assert restore["loaded_by"] == "maria"
    assert json.loads(restore["details"]) == {
        "backup": backup.name,
        "replaced_store": kept,
        "changes_set_aside": 2,
        "imports_set_aside": 1,
        "latest_files_set_aside": ["a.csv"],
    }
    assert aside["load_id"] is None  # its number now belongs to another load
    assert json.loads(aside["details"]) == {"kept_in": kept, "as_load": second.load_id}
    assert json.loads(aside["new_values"])["asset_class"] == "line"


@pytest.mark.thorough
def test_restores_back_and_forth_show_each_entry_once(workspace):
    workspace.backup()
    workspace.add("assets", asset_id="T1", asset_class="line")
    replaced = workspace.restore().previous
    assert "Set aside" not in workspace.restore().verdict
    restore = ("restore", None, "done")
    assert rows(workspace, TRAIL) == [("add", "T1", "set aside"), *[restore] * 2]
    workspace.restore(replaced)
    assert rows(workspace, TRAIL) == [("add", "T1", "loaded"), *[restore] * 3]
    assert not workspace.check().failed


@pytest.mark.parametrize("fate", ["damaged", pytest.param("moved", marks=pytest.mark.thorough)])
def test_no_result_takes_the_number_of_one_that_a_restore_set_aside(workspace, fate):
    workspace.backup()
    assert superseded(workspace, runs=1).provenance.result_id == 1
    if fate == "damaged":
        workspace._store.path.write_text("damaged")
        workspace.restore()
    else:
        for _ in range(2):  # the second restore knows the number only from the first one's entry
            shutil.rmtree(workspace._store.private_folder)
            Workspace(workspace.path).restore()
    shutil.rmtree(workspace._store.private_folder)
    assert superseded(Workspace(workspace.path), runs=1).provenance.result_id == 2
    with pytest.raises(InputError, match="set aside by a restore"):
        workspace.pin(1)


def test_a_restore_says_when_the_later_entries_cannot_be_read(workspace):
    workspace.backup()
    workspace._store.path.write_text("damaged")
    assert "audit trail lacks its later entries" in workspace.restore().warnings[0]
    (details,) = column(workspace, RESTORES)
    assert json.loads(details)["later_changes"] == "unknown"


def at(monkeypatch, *time):
    monkeypatch.setattr(store, "utc_now", lambda: datetime(*time))


def test_the_latest_backup_is_the_last_made_whatever_the_clock_said(workspace, monkeypatch):
    def latest():
        return str(restoring._find_backup(workspace._store, None))

    for year in (2030, 2099, 2031, 2001):
        at(monkeypatch, year, 1, 1)
        made = workspace.backup().path
        for now in (2031, 2100):
            at(monkeypatch, now, 6, 1)
            assert latest() == made


@pytest.mark.parametrize("name", ["store-20990101T000000000Z.duckdb", "store-old.duckdb"])
def test_a_stray_backup_with_no_past_date_is_not_taken_for_the_latest(workspace, name):
    made = Path(workspace.backup().path)
    shutil.copy(made, made.with_name(name))
    shutil.rmtree(workspace.path / ".gridward")
    assert workspace.restore().restored == str(made)


@pytest.mark.thorough
def test_a_daily_backup_with_a_future_date_takes_its_turn_to_go(workspace, monkeypatch):
    configure(workspace, ("weather", "in"), backups_kept=2)
    for speed, day in enumerate([(2099, 1, 1), (2030, 1, 1), (2030, 1, 2)]):
        at(monkeypatch, *day)
        write(workspace, "in/a.csv", weather_text(speed=speed))
        workspace.refresh()
    kept = sorted(path.name[:14] for path in workspace.path.glob("backups/*.duckdb"))
    assert kept == ["store-20300101", "store-20300102"]


@pytest.mark.thorough
def test_a_deleted_folder_of_backups_is_made_again_with_a_backup(workspace):
    configure(workspace, ("weather", "in"))
    write(workspace, "in/a.csv", weather_text())
    workspace.refresh()
    shutil.rmtree(workspace.path / "backups")
    for _ in range(2):
        assert not workspace.refresh().failed
        assert len(list(workspace.path.glob("backups/*-daily.duckdb"))) == 1


def dying_in_restore(_, folder, renamed):
    replace = Path.replace
    Path.replace = lambda path, to: os._exit(9) if path.name == renamed else replace(path, to)
    Workspace(folder).restore()


@needs_fork
@pytest.mark.parametrize("renamed", ["restoring.duckdb", ".store.duckdb.partial"])
@pytest.mark.thorough
def test_what_a_killed_restore_leaves_is_cleared_away(workspace, backup, renamed):
    with child(dying_in_restore, workspace.path, renamed) as (process, _):
        process.join(300)
    assert list(workspace.path.rglob(renamed))
    workspace.refresh()
    assert not list(workspace.path.rglob(renamed))
    assert published_rows(workspace, STATIONS) == [("AB",)]
