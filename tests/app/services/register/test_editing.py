import json

import pytest

from gridward.app import InputError
from tests.preparing import prepared
from tests.stored import column, rows, run

ASSETS = ("asset_id,asset_class,substation_id,manufacturer", "T1,power_transformer,S,Old")


@prepared
def register(workspace, load):
    workspace.add("substations", substation_id="S", substation_type="hv_mv")
    load("assets", *ASSETS)
    load("outages", "asset_id,start,end", "T1,2020-05-01T00:00Z,2020-05-02T00:00Z")


def test_an_edit_changes_only_what_it_names_and_is_audited(register, capsys):
    assert (
        run(capsys, register, "register", "edit", "assets", "asset_id=T1", "voltage_kv=150").status
        == 0
    )
    register.edit("assets", asset_id="T1", manufacturer=None)
    trail = rows(
        register,
        "SELECT old_values, new_values FROM audit_trail WHERE action = 'edit' ORDER BY load_id",
    )

    assert rows(register, "SELECT voltage_kv, manufacturer, substation_id FROM assets") == [
        (150, None, "S")
    ]
    assert [tuple(map(json.loads, values)) for values in trail] == [
        ({"voltage_kv": None}, {"voltage_kv": 150}),
        ({"manufacturer": "Old"}, {"manufacturer": None}),
    ]
    assert register.edit("assets", asset_id="T1", voltage_kv=150).load_id is None


def test_an_edit_survives_the_same_file_and_yields_to_a_changed_one_with_a_warning(register, load):
    register.edit("assets", asset_id="T1", manufacturer="Edited")

    load("assets", *ASSETS, "T2,capacitor,S,")
    assert column(register, "SELECT manufacturer FROM assets WHERE asset_id = 'T1'") == ["Edited"]
    report = load("assets", ASSETS[0], "T1,power_transformer,S,New", "T2,capacitor,S,")
    assert column(register, "SELECT manufacturer FROM assets WHERE asset_id = 'T1'") == ["New"]
    assert "by hand" in report.warnings[0]


def test_an_outage_is_added_open_and_closed_later(register):
    (record_id,) = register.add("outages", asset_id="T1", start="2021-01-01T10:00+02:00").key
    register.edit("outages", record_id=record_id, end="2021-01-01T12:00", cause="Fire")

    assert rows(register, "SELECT duration_hours, cause FROM outages ORDER BY 1") == [
        (4, "fire"),
        (24, None),
    ]


def test_retiring_stops_the_exposure(register):
    register.retire("assets", asset_id="T1", on="2021-01-01")

    assert register.rates(start="2020", end="2025").groups[0].exposure_years == pytest.approx(
        366 / 365
    )


def test_deleting_leaves_no_orphans_and_can_be_undone(register):
    with pytest.raises(InputError, match="assets 1, outages 1"):
        register.delete("substations", substation_id="S")
    change = register.delete("substations", substation_id="S", with_dependents=True)

    assert rows(register, "FROM assets") == rows(register, "FROM outages") == []
    register.undo(change.load_id)
    assert len(rows(register, "FROM outages JOIN assets USING (asset_id)")) == 1


@pytest.mark.parametrize(
    ("action", "kind", "values", "cause"),
    [
        ("add", "assets", {"asset_id": "T1", "asset_class": "bus"}, "already"),
        ("add", "assets", {"asset_id": "T2"}, "asset_class"),
        (
            "add",
            "assets",
            {"asset_id": "T2", "asset_class": "bus", "substation_id": "X"},
            "no such substation",
        ),
        (
            "add",
            "assets",
            {"asset_id": "T2", "asset_class": "autotransformer", "substation_id": "S"},
            "does not suit",
        ),
        ("add", "outages", {"asset_id": "nobody", "start": "2020-01-01"}, "unknown asset"),
        ("add", "outages", {"asset_id": "T1", "start": "2020-05-01"}, "already"),
        ("add", "outages", {"asset_id": "T1", "start": "2020-02-30"}, "not a date"),
        (
            "add",
            "energy",
            {"substation_id": "S", "year": 2021, "month": 2, "energy_mwh": 1, "peak_day": 29},
            "no such day",
        ),
        ("add", "weather", {}, "cannot be edited"),
        ("edit", "assets", {"asset_id": "T9", "name": "x"}, "does not have"),
        ("edit", "assets", {"asset_id": "T1", "voltage": 1}, "voltage_kv"),
        ("edit", "assets", {"asset_id": "T1", "voltage_kv": "high"}, "valid number"),
        ("edit", "assets", {"asset_id": "T1", "voltage_kv": -1}, "voltage_kv"),
        ("edit", "assets", {"asset_id": "T1", "voltage_kv": float("nan")}, "voltage_kv"),
        ("retire", "assets", {"asset_id": "T1", "on": "2019-01-01"}, "has an outage"),
    ],
)
def test_invalid_entries_are_refused_and_change_nothing(register, action, kind, values, cause):
    before = rows(register, "FROM loads")

    with pytest.raises(InputError, match=cause):
        getattr(register, action)(kind, **values)
    assert rows(register, "FROM loads") == before
