"""A store with a history, as the first release left it, goes on as one made today would."""

import pytest

from gridward.app import Workspace
from gridward.etl.failures.columns import attribute_named
from gridward.etl.kinds import STORED_KINDS
from gridward.etl.loading.settling import settle
from gridward.schema.sql import fetch_column, identifiers, literal
from gridward.schema.store import Store, utc_now
from tests.app.services.maintenance.workspaces import configure, copied, value, write
from tests.marks import first_quick
from tests.preparing import become
from tests.schema.freeze import FORMATS, ROWS_HEADING
from tests.stored import column, import_rows, rows

REGISTER = "asset_id,asset_class,voltage_kv,cost\nT1,bus,150,5\nT2,bus,400,6\nT3,bus,20,7\n"
VOLTAGES = "SELECT asset_id, voltage_kv FROM assets"


def released_store(folder, sample):
    store, frozen = Store(folder), (FORMATS / "1.sql").read_text("utf-8")
    if sample != "1.sql":
        frozen = frozen.partition(ROWS_HEADING)[0] + (FORMATS / sample).read_text("utf-8")
    with store.open(store.path, read_only=False) as connection:
        connection.execute(f"BEGIN; {frozen} COMMIT")
        connection.execute(
            f"UPDATE loads SET source = replace(source, '/example', {literal(folder)})"
        )
    return store


def shown(connection, views):
    """`views` gives the columns of each, since a later format may have more."""
    queries = {view: f"SELECT {identifiers(views[view])} FROM {view}" for view in views}
    return {view: connection.execute(f"{queries[view]} ORDER BY ALL").fetchall() for view in views}


@pytest.mark.parametrize("sample", first_quick("1-history.sql", "1.sql"))
def test_the_same_rows_stand_and_the_rule_agrees_with_them(tmp_path, sample):
    store = released_store(tmp_path, sample)
    views = [kind.table.view_name() for kind in STORED_KINDS.values()]
    views += ["register", "outages", "tower_details", "quarantine", "input_fingerprints"]
    views += ["winds", "grid_winds"]
    with store.open(store.path, read_only=True) as connection:
        known = fetch_column(connection, "SELECT view_name FROM duckdb_views()")
        views = {v: fetch_column(connection, f"DESCRIBE {v}") for v in views if v in known}
        before = shown(connection, views)
        stale = fetch_column(connection, "SELECT is_stale FROM results ORDER BY result_id")

    with store.writing() as connection:
        after = shown(connection, views)
        for found in (before, after):  # the tables of winds have become one, as tested below
            listed = found["input_fingerprints"]
            listed[:] = [row for row in listed if not row[0].endswith("winds")]
        assert after == before
        assert fetch_column(connection, "SELECT is_stale FROM results ORDER BY result_id") == stale
        for kind in STORED_KINDS.values():
            assert settle(connection, kind, f"FROM {kind.table.table_name()}") == [], kind.name


def test_the_two_tables_of_winds_become_one_and_keep_their_history(tmp_path, publishing):
    store = released_store(tmp_path, "1.sql")
    with store.open(store.path, read_only=False) as connection:
        # A correction of one reading, and a result that looked for its storm in both tables.
        connection.execute("""
            INSERT INTO loads SELECT * REPLACE (100 AS load_id, 1 AS rows_loaded, 5 AS rows_merged)
            FROM loads WHERE kind = 'grid-winds';
            INSERT INTO load_parts VALUES (100, 0, 'grid-winds.csv');
            INSERT INTO load_subjects VALUES (100, 'grid_winds', 'regions');
            UPDATE load_subjects SET subject = 'regions' WHERE view_name = 'grid_winds';
            UPDATE raw_grid_winds SET storm_id = 'regions';
            INSERT INTO raw_grid_winds SELECT * REPLACE (100 AS load_id, 99 AS wind_speed_ms)
            FROM raw_grid_winds WHERE reading_number = 1;
            DELETE FROM result_inputs;
            INSERT INTO result_inputs SELECT 1, view_name, subject, fingerprint
            FROM input_fingerprints WHERE subject = 'regions';
            INSERT INTO result_inputs VALUES (1, 'winds', 'regions', NULL)""")
        first = fetch_column(
            connection, "SELECT wind_speed_ms FROM raw_grid_winds WHERE load_id < 100"
        )
    workspace = Workspace(tmp_path)
    speeds = "SELECT wind_speed_ms FROM grid_winds ORDER BY reading_number"
    assert column(workspace, speeds) == [99, *first[1:]]
    assert rows(workspace, "SELECT kind, count(*) FROM listed_winds GROUP BY 1 ORDER BY 1") == [
        ("grid-winds", 6),
        ("winds", 4),
    ]
    held = {each.kind: each.rows for each in workspace.status().holdings}
    assert (held["grid-winds"], held["winds"]) == (6, 4)
    is_stale = "SELECT is_stale FROM results WHERE result_id = 1"
    assert not value(workspace, is_stale)
    workspace.undo(100)
    assert column(workspace, speeds) == first
    assert value(workspace, is_stale)
    assert not workspace.check().failed


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """In the folder that its loads name, and a copy from which each test starts there."""
    folder = tmp_path_factory.mktemp("released")
    released_store(folder, "1-history.sql")
    workspace = Workspace(folder)
    configure(workspace, ("assets", "register", "replace = true"), backups_kept=0)
    assert value(workspace, "FROM store_format") > 1
    return workspace, copied(workspace, tmp_path_factory.mktemp("upgraded") / "workspace")


@pytest.fixture
def workspace(upgraded, publishing):
    return become(*upgraded)


def test_it_passes_its_check_at_once(workspace):
    assert not workspace.check().failed


def test_its_sources_go_on_with_their_edits_and_corrections(workspace):
    for text in (f"{REGISTER}T4,bus,20,8\n", REGISTER.replace("T2,bus,400,6\n", "T5,bus,20,9\n")):
        write(workspace, "register/assets.csv", text)
        assert not workspace.refresh().failed

    # T2 is also in another file, T3 was edited, T4 deleted and X added.
    assert dict(rows(workspace, VOLTAGES)) == {"T1": 150, "T2": None, "T3": 30, "T5": 20, "X": None}
    assert value(workspace, "SELECT name FROM assets WHERE asset_id = 'T1'") == "Main"
    assert not workspace.check().failed


def test_dated_files_are_read_again_without_harm_and_then_become_one_source(workspace):
    configure(workspace, ("substations", "sites", "replace = true"), backups_kept=0)

    def feeders_after(*versions):
        for day, lines in versions:
            text = "\n".join(["substation_id,upper_feeders", *lines.split(), ""])
            write(workspace, f"sites/sites-2021-01-0{day}.csv", text)
        assert not workspace.refresh().failed
        return dict(rows(workspace, "SELECT substation_id, upper_feeders FROM substations"))

    as_released = (1, "A,1 B,2"), (2, "A,1 B,5 D,4"), (3, "A,1 B,5 D,4 E,5")
    assert feeders_after(*as_released) == {"A": 1, "B": 40, "E": 5}  # B was edited, D deleted
    assert feeders_after((4, "B,5 D,4 E,6")) == {"B": 40, "E": 6}


def test_its_loads_can_be_undone(workspace):
    def last(file):
        return value(workspace, f"SELECT max(load_id) FROM loads WHERE file = '{file}'")

    workspace.undo(*map(last, ("more.csv", "local.csv", "wind.csv", "checked.csv", "edit T3")))

    assert column(workspace, "SELECT median_ms FROM fragility ORDER BY 1") == [42, 50]
    assert rows(
        workspace, "SELECT station_id, hour(time), wind_speed_ms FROM weather ORDER BY ALL"
    ) == [
        ("P", 0, 6),
        ("P", 1, 55),
        ("S", 0, 50),
        ("S", 1, 4),
        ("S", 2, None),
        ("Z", 12, 5),
    ]
    assert dict(rows(workspace, VOLTAGES))["T3"] == 20


def test_pruning_its_history_changes_no_row(workspace):
    views = ("assets", "weather", "fragility", "outage_records")
    before = [rows(workspace, f"FROM {view} ORDER BY ALL") for view in views]
    workspace.prune(history_before=utc_now().isoformat())

    assert [rows(workspace, f"FROM {view} ORDER BY ALL") for view in views] == before
    assert "T9" not in column(workspace, "SELECT asset_id FROM raw_assets")
    assert not workspace.check().failed


@pytest.mark.thorough
def test_further_columns_that_are_now_our_own_count_and_stay(tmp_path):
    store = released_store(tmp_path, "1-history.sql")
    with store.open(store.path, read_only=False) as connection:
        connection.execute("""UPDATE raw_assets SET other_columns = json_object(
            'Replacement cost', '900', 'failure_cost', '1.200', 'corrosion_category', 'Coastal')""")
    with store.writing() as connection:
        assert settle(connection, STORED_KINDS["assets"], "FROM raw_assets") == []
        assert "other_columns" in attribute_named(connection, "corrosion_category").sql
    workspace = Workspace.create(tmp_path)
    query = """SELECT replacement_cost, failure_cost, corrosion_category,
        other_columns ->> 'Replacement cost' FROM assets WHERE asset_id = 'T1'"""
    assert rows(workspace, query) == [(900, None, None, "900")]
    in_service = column(workspace, "SELECT asset_id FROM register WHERE retired IS NULL")
    assert {row.asset_id for row in workspace.health().assets} == {*in_service}
    plan = workspace.capital_plan(budget=[1000], must=["T1"], without_storms=True)
    assert [(row.asset_id, row.price) for row in plan.work] == [("T1", 900)]
    header = "asset_id,asset_class,Replacement cost,corrosion_category"
    import_rows(workspace, "assets", header, "T1,bus,950,Inland", name="later.csv")
    assert rows(workspace, query) == [(950, None, None, "950")]
