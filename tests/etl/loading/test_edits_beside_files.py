"""What stands when a row is edited by hand, and its file comes again."""

import json

import pytest

from gridward.app import InputError
from tests.app.services.maintenance.workspaces import value
from tests.etl.loading.versions import (
    LOG,
    SPANS,
    outage,
    register,
    voltages,
)
from tests.stored import column, counts, rows


def test_an_edit_stands_until_the_replacing_file_changes_that_row(workspace, load):
    load("assets", *register(T1=150, T2=150), replace=True)
    workspace.edit("assets", asset_id="T1", voltage_kv=400, name="Main")

    assert counts(load("assets", *register(T1=150, T2=150, T3=20), replace=True)) == (
        3,
        1,
        2,
        0,
    )
    assert voltages(workspace) == {"T1": 400, "T2": 150, "T3": 20}
    changing = load("assets", *register(T1=220, T2=150, T3=20), replace=True)
    assert "by hand: 1 (T1)" in changing.warnings[0]
    assert rows(workspace, "SELECT voltage_kv, name FROM assets WHERE asset_id = 'T1'") == [
        (220, "Main")
    ]
    workspace.undo(changing.files[0].load_id)
    assert voltages(workspace)["T1"] == 400


def test_so_does_an_edit_of_an_outage(workspace, load):
    load("assets", *register(T1=150))
    log = [LOG, outage(1, "2021-01-05")]
    load("outages", *log, replace=True)
    (record_id,) = column(workspace, "SELECT record_id FROM outage_records")
    workspace.edit("outages", record_id=record_id, start="2021-01-05T01:00")
    load("outages", *log, outage(2, "2021-02-05"), replace=True)

    assert rows(workspace, SPANS) == [("2021-01-05 01:00:00", 1), ("2021-02-05 00:00:00", 2)]


def test_a_deleted_row_stays_away_and_an_added_one_stays(workspace, load):
    load("assets", *register(T1=150, T2=150), replace=True)
    workspace.delete("assets", asset_id="T2")
    workspace.add("assets", asset_id="X", asset_class="bus")
    load("assets", *register(T1=150, T2=150, T3=20), replace=True)

    assert voltages(workspace) == {"T1": 150, "T3": 20, "X": None}


def test_an_edited_row_goes_with_its_file(workspace, load):
    load("assets", *register(T1=150, T2=150), replace=True)
    workspace.edit("assets", asset_id="T2", name="Spare")
    load("assets", *register(T1=150), replace=True)

    assert voltages(workspace) == {"T1": 150}


def test_an_edit_of_a_further_column_stands_too(workspace, load):
    given = ("asset_id,asset_class,cost,owner", "T1,bus,5,us")
    load("assets", *given, replace=True)
    workspace.edit("assets", asset_id="T1", other_columns='{"cost": "9"}')
    load("assets", *given, "T2,bus,1,us", replace=True)

    query = "SELECT other_columns FROM assets WHERE asset_id = 'T1'"
    assert json.loads(value(workspace, query)) == {"cost": "9"}


def test_a_class_in_use_cannot_be_deleted(workspace, load):
    load("assets", *register(T1=150))
    with pytest.raises(InputError, match="in use, by T1"):
        workspace.delete("asset-classes", asset_class="power_transformer", with_dependents=True)

    workspace.delete("asset-classes", asset_class="capacitor")
    assert column(workspace, "SELECT family FROM register") == ["transformer"]
