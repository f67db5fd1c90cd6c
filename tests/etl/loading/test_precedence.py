"""Which of several sources stands, whatever the order in which they come."""

import itertools
import json

import pytest

from tests.app.services.maintenance.workspaces import value, write
from tests.etl.loading.versions import (
    WEATHER,
    refreshed,
    register,
    schedule,
    text,
    voltages,
)
from tests.marks import first_quick
from tests.stored import column, rows

CURVES = "condition,role,ice_mm,angle_to_line_deg,median_ms,dispersion"
CORRECTIONS = {
    "assets": (register(T1=40), "T2,bus,20", "SELECT voltage_kv FROM assets WHERE asset_id = 'T1'"),
    "weather": (
        [WEATHER, "S,2020-01-01T00:00Z,40"],
        "S,2020-01-01T01:00Z,5",
        "SELECT wind_speed_ms FROM weather WHERE hour(time) = 0",
    ),
    "fragility": (
        [CURVES, "mine,anchor,0,90,40,0.1"],
        "other,anchor,0,90,30,0.1",
        "SELECT median_ms FROM fragility WHERE condition = 'mine'",
    ),
}


@pytest.mark.parametrize("kind", first_quick(*CORRECTIONS))
def test_a_correction_outlasts_whatever_happens_to_the_file_before(workspace, kind):
    first, further, query = CORRECTIONS[kind]
    schedule(workspace, (kind, "in"))
    path = write(workspace, "in/a1.csv", text(first))
    write(workspace, "in/a2.csv", text(first).replace(",40", ",45"))
    for change in (
        lambda: None,
        lambda: path.write_text(text([*first, further])),
        lambda: path.rename(path.with_name("a0.csv")),
        lambda: path.with_name("a0.csv").rename(path.with_name("a3.csv")),
    ):
        change()
        refreshed(workspace)
        assert column(workspace, query) == [45]


def test_by_hand_too(workspace, load):
    load("assets", *register(T1=150), name="a1.csv")
    assert (
        "overrules a1.csv: 1 (T1)"
        in load("assets", *register(T1=400), name="a2.csv").files[0].notes[-1]
    )
    report = load("assets", *register(T1=150, T2=20), name="a1.csv")

    assert voltages(workspace) == {"T1": 400, "T2": 20}
    assert "stay as a2.csv has them" in report.warnings[0]


def test_readings_say_who_overrules_whom(workspace, load):
    first, further, query = CORRECTIONS["weather"]
    load("weather", *first, name="a1.csv")
    correcting = load("weather", first[0], first[1].replace(",40", ",45"), name="a2.csv")
    report = load("weather", *first, further, name="a1.csv")

    assert "overrules a1.csv" in correcting.files[0].notes[-1]
    assert "stay as a2.csv has them" in report.warnings[0]
    assert column(workspace, query) == [45]


ARRIVING = {
    "fixes.csv": register(T2=3, T4=3),
    "in/a10.csv": register(T1=1, T2=2),
    "in/a9.csv": register(T1=1, T2=1, T3=1),
}


@pytest.mark.parametrize("order", first_quick(*itertools.permutations(ARRIVING)), ids=" ".join)
def test_scheduled_files_give_the_same_in_any_order_of_arrival(workspace, order):
    schedule(workspace, ("assets", "in"), ("assets", "fixes.csv"))
    for name in order:
        write(workspace, name, text(ARRIVING[name]))
        workspace.refresh()
    write(workspace, "in/a9.csv", text(register(T1=9, T2=9, T3=9)))
    refreshed(workspace)

    assert voltages(workspace) == {"T1": 1, "T2": 3, "T3": 9, "T4": 3}


def test_entries_in_another_order_change_what_stands_and_results_go_stale(workspace):
    entries = [("assets", "a.csv"), ("assets", "b.csv")]
    schedule(workspace, *entries)
    write(workspace, "a.csv", text(register(T1=150)))
    write(workspace, "b.csv", text(register(T1=400)))
    refreshed(workspace)
    fingerprint = "SELECT fingerprint FROM input_fingerprints WHERE view_name = 'assets'"
    before = value(workspace, fingerprint)
    schedule(workspace, *entries[::-1])

    assert "other values stand now" in refreshed(workspace)
    assert voltages(workspace) == {"T1": 150}
    assert value(workspace, fingerprint) != before
    assert not refreshed(workspace)


def test_tomorrows_export_does_not_undo_an_edit_or_an_import_by_hand(workspace, load):
    schedule(workspace, ("assets", "in"))
    write(workspace, "in/reg-1.csv", text(register(T1=150, T2=150, T3=150)))
    refreshed(workspace)
    workspace.edit("assets", asset_id="T1", voltage_kv=1)
    load("assets", *register(T2=2, T3=2))
    write(workspace, "in/reg-2.csv", text(register(T1=150, T2=150, T3=400)))
    refreshed(workspace)

    assert voltages(workspace) == {"T1": 1, "T2": 2, "T3": 400}


def test_a_later_entry_with_other_columns_does_not_shield_an_edit(workspace):
    schedule(workspace, ("assets", "reg.csv"), ("assets", "names.csv"))
    write(workspace, "reg.csv", text(register(T1=150)))
    write(workspace, "names.csv", "asset_id,asset_class,name\nT1,power_transformer,Main\n")
    refreshed(workspace)
    workspace.edit("assets", asset_id="T1", voltage_kv=1)
    write(workspace, "reg.csv", text(register(T1=400)))
    refreshed(workspace)

    assert rows(workspace, "SELECT voltage_kv, name FROM assets") == [(400, "Main")]


@pytest.mark.parametrize("name", ["assets.csv", "health.csv"])
def test_further_columns_are_kept_each_on_its_own(workspace, load, name):
    def further():
        return json.loads(value(workspace, "SELECT other_columns FROM assets"))

    load("assets", "asset_id,asset_class,book_value", "T1,bus,900000")
    load("assets", "asset_id,asset_class,health_index,km/h", "T1,bus,7,1", name=name)
    assert further() == {"book_value": "900000", "health_index": "7", "km/h": "1"}

    assert load("assets", "asset_id,asset_class,book_value", "T1,bus,900000").loaded == 0
    load("assets", "asset_id,asset_class,health_index,km/h", "T1,bus,,1", name=name)
    assert further() == {"book_value": "900000", "km/h": "1"}


def test_a_whole_that_is_imported_again_by_hand_takes_its_place(workspace, load):
    first, _, query = CORRECTIONS["fragility"]
    for name, lines in (("a", first), ("b", [CURVES, "mine,anchor,0,0,45,0.1"]), ("a", first)):
        load("fragility", *lines, name=f"{name}.csv")

    assert column(workspace, query) == [40]
