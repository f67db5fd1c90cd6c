import shutil

import pytest

from gridward.app import StoreError, Workspace
from gridward.schema import array_files, migrations
from gridward.schema.definitions import VIEWS
from gridward.schema.sql import fetch_column, fetch_value
from gridward.schema.store import Store
from gridward.schema.tables import IMPORTED
from tests.app.services.maintenance.workspaces import published_rows, value
from tests.schema.freeze import FORMATS, ROWS_HEADING, definitions, frozen_arrays
from tests.stored import rows

pytestmark = pytest.mark.detaching

PRESENT = migrations.FORMAT_VERSION
STORED_VERSION = "SELECT format_version FROM store_format"


def frozen_store(folder, version):
    store = Store(folder)
    with store.open(store.path, read_only=False) as connection:
        connection.execute(f"BEGIN; {(FORMATS / f'{version}.sql').read_text('utf-8')} COMMIT")
    array_files.copy_all(frozen_arrays(version), store.arrays_folder)
    return store


def row_counts(store, path):
    with store.open(path, read_only=True) as connection:
        names = fetch_column(connection, "SELECT table_name FROM duckdb_tables()")
        return {name: fetch_value(connection, f"SELECT count(*) FROM {name}") for name in names}


def test_the_definitions_are_those_of_the_frozen_format(workspace):
    with workspace._store.reading() as connection:
        present = definitions(connection)
    frozen = (FORMATS / f"{PRESENT}.sql").read_text("utf-8").partition(ROWS_HEADING)[0]
    differing = {line.split()[2] for line in set(present) ^ set(frozen.splitlines()[1:])}
    assert not differing, (
        "Raise FORMAT_VERSION, add a step to STEPS if a table changed, and run "
        "`python -m tests.schema.freeze`."
    )


@pytest.mark.parametrize("version", range(1, PRESENT + 1))
def test_a_store_of_each_format_opens_whole(tmp_path, version):
    store = frozen_store(tmp_path, version)
    before = row_counts(store, store.path)
    assert all(before.values())
    before.pop("basis", None)  # it follows gridward.toml, and there is none
    if version == 1:
        before["raw_listed_winds"] = before.pop("raw_winds") + before.pop("raw_grid_winds")
    workspace = Workspace(tmp_path)
    assert workspace.status().format_version == value(workspace, STORED_VERSION) == PRESENT
    after = row_counts(store, store.path)
    assert {name: after[name] for name in before} == before
    with store.reading() as connection:
        shown = {view.name: connection.execute(f"FROM {view.name}").fetchall() for view in VIEWS}
    assert all(shown[table.view_name()] for table in IMPORTED if table.table_name() in before)
    assert shown["line_event_results"]
    assert not workspace.refresh().failed
    assert not workspace.check().failed


@pytest.mark.parametrize("version", range(2, PRESENT + 1))
def test_the_arrays_of_each_format_give_their_wind(tmp_path, version):
    """The template's grid has a gust of 34.5 m/s there, with u = 22.1 and v = -4.2."""
    frozen_store(tmp_path, version)
    (wind,) = Workspace(tmp_path).storm_wind("wind-grids", at="37,21").members
    assert (wind.peak_as_given_ms, wind.direction_deg) == pytest.approx((34.5, 280.76), abs=0.01)
    assert str(wind.peak_time).startswith("2030-01-15 06:00")


@pytest.fixture(scope="module")
def before_a_change(tmp_path_factory):
    store = frozen_store(tmp_path_factory.mktemp("older"), PRESENT)
    with store.writing() as connection:
        connection.execute("ALTER TABLE raw_lines RENAME name TO label; DROP TABLE source_files")
    return store


@pytest.fixture
def older(before_a_change, tmp_path, monkeypatch):
    """A store from before a made-up change: its lines had `label` where they now have `name`."""
    store = Store(tmp_path)
    shutil.copyfile(before_a_change.path, store.path)
    monkeypatch.setattr(migrations, "FORMAT_VERSION", PRESENT + 1)
    monkeypatch.setitem(migrations.STEPS, PRESENT, rename_label)
    return store


def rename_label(connection):
    connection.execute("ALTER TABLE raw_lines RENAME label TO name")


def test_an_older_store_is_backed_up_and_then_upgraded(older):
    untouched = older.path.read_bytes()
    workspace = Workspace(older.folder)
    assert workspace.sql("SELECT name FROM lines").name.tolist() == ["An edited line"]
    assert rows(workspace, STORED_VERSION) == [(PRESENT + 1,)]
    assert rows(workspace, "FROM source_files") == []  # a new table needs no step
    (backup,) = older.backups_folder.iterdir()
    assert backup.name.endswith(f"-format-{PRESENT}.duckdb")
    assert backup.read_bytes() == untouched
    assert not workspace.refresh().failed
    assert published_rows(workspace, STORED_VERSION) == [(PRESENT + 1,)]


@pytest.mark.thorough
def test_steps_run_in_order_across_several_versions(older, monkeypatch):
    shout = "UPDATE raw_lines SET name = upper(name)"
    monkeypatch.setattr(migrations, "FORMAT_VERSION", PRESENT + 3)
    monkeypatch.setitem(migrations.STEPS, PRESENT + 2, lambda connection: connection.execute(shout))
    assert value(Workspace(older.folder), "SELECT name FROM lines") == "AN EDITED LINE"


def test_a_failed_upgrade_leaves_the_old_store_and_one_backup(older, monkeypatch):
    def failing(connection):
        rename_label(connection)
        connection.execute("DELETE FROM raw_towers; SELECT error('halfway')")

    before = row_counts(older, older.path)
    monkeypatch.setitem(migrations.STEPS, PRESENT, failing)
    for _ in range(2):
        with pytest.raises(StoreError, match=r"halfway\. It is unchanged"):
            Workspace(older.folder).status()
    assert len(list(older.backups_folder.iterdir())) == 1
    assert row_counts(older, older.path) == before
    monkeypatch.setattr(migrations, "FORMAT_VERSION", PRESENT)
    assert value(Workspace(older.folder), "SELECT count(label) FROM raw_lines") == 2


def test_without_its_backup_there_is_no_upgrade(older):
    older.backups_folder.write_text("in the way")
    untouched = older.path.read_bytes()
    with pytest.raises(StoreError):
        Workspace(older.folder).status()
    assert older.path.read_bytes() == untouched


def test_a_newer_store_is_refused_untouched(tmp_path, monkeypatch):
    store = frozen_store(tmp_path, PRESENT)
    untouched = store.path.read_bytes()
    monkeypatch.setattr(migrations, "FORMAT_VERSION", PRESENT - 1)
    for opening in (store.reading, store.writing):
        with pytest.raises(StoreError, match="Upgrade Gridward"), opening():
            pass
    assert store.path.read_bytes() == untouched
