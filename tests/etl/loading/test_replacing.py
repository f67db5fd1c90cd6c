"""Which files are versions of one another, and what goes when a new one replaces."""

import shutil

import pytest

from gridward.app import Workspace
from tests.app.services.maintenance.workspaces import value, write
from tests.etl.loading.versions import (
    LOG,
    WEATHER,
    outage,
    refreshed,
    register,
    schedule,
    text,
    voltages,
)
from tests.stored import column, rows, run


@pytest.mark.parametrize("way", ["moved", "renamed", "dated", "named", "pointed elsewhere"])
@pytest.mark.thorough
def test_a_dropped_row_goes_wherever_the_file_now_is(workspace, tmp_path, way):
    options = ["replace = true", *['name = "register"'] * (way == "named")]
    schedule(workspace, ("assets", "in/*.csv", *options))
    first = write(workspace, "in/reg-2026-01-01.csv", text(register(T1=150, T2=150, T3=20)))
    refreshed(workspace)
    name = {"moved": first.name, "dated": "reg-2026-01-02.csv"}.get(way, "the-export.csv")
    if way == "moved":
        workspace = Workspace(shutil.move(workspace.path, tmp_path / "elsewhere"))
    elif way == "renamed":
        first.unlink()
    elif way == "pointed elsewhere":
        first.unlink()
        schedule(workspace, ("assets", f"in/{name}", *options))
    write(workspace, f"in/{name}", text(register(T1=150, T3=20)))

    assert "were removed: 1 (T2)" in refreshed(workspace)
    assert voltages(workspace) == {"T1": 150, "T3": 20}
    assert rows(workspace, "SELECT row_name, notice FROM load_notices") == [("T2", "removed")]
    assert value(workspace, "SELECT count(*) FROM sources") == 1


def test_an_older_version_that_comes_late_or_is_read_again_changes_nothing(workspace):
    schedule(workspace, ("assets", "in", "replace = true"))
    write(workspace, "in/reg-20260102.csv", text(register(T1=400)))
    refreshed(workspace)
    write(workspace, "in/reg-20260101.csv", text(register(T1=150, T2=150)))

    assert "reg-20260102.csv is a later version" in refreshed(workspace)
    schedule(workspace, ("assets", "in", "replace = true", 'missing = ["n/a"]'))
    refreshed(workspace)
    assert voltages(workspace) == {"T1": 400}


def test_files_of_regions_or_years_are_parts_and_not_versions(workspace):
    schedule(workspace, ("assets", "in", "replace = true"))
    write(workspace, "in/region-2025.csv", text(register(T1=150, T2=150)))
    write(workspace, "in/region-2026.csv", text(register(T3=20)))
    write(workspace, "in/health.csv", "asset_id,asset_class,health\nT1,power_transformer,7\n")
    refreshed(workspace)

    assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20}


def test_a_short_list_that_has_gone_is_no_version_of_the_register(workspace, load, tmp_path):
    whole = register(T1=150, T2=150, T3=150)
    load("assets", *whole, name="register.csv", replace=True)
    load("assets", *register(T1=400), name="fixes.csv")
    (tmp_path / "fixes.csv").unlink()
    load("assets", *whole, "T4,bus,20", name="register-2026.csv", replace=True)
    (tmp_path / "register-2026.csv").unlink()
    load("assets", *register(T2=20), name="more-fixes.csv", replace=True)

    assert voltages(workspace) == {"T1": 400, "T2": 20, "T3": 150, "T4": 20}


@pytest.mark.parametrize("names", [("wind/2020", "air/2020"), ("in/S_11", "in/S_12")])
def test_files_with_other_columns_are_no_versions(workspace, names):
    folders = dict.fromkeys(name.partition("/")[0] for name in names)
    schedule(workspace, *(("weather", folder, "replace = true") for folder in folders))
    for name, quantity in zip(names, ("wind_speed_ms", "temperature_c"), strict=True):
        write(workspace, f"{name}.csv", f"station_id,time,{quantity}\nS,2020-01-01T00:00Z,5\n")
    refreshed(workspace)

    assert rows(workspace, "SELECT wind_speed_ms, temperature_c FROM weather") == [(5, 5)]


def test_nor_are_the_exports_of_two_systems(workspace):
    for folder, given in (("erp", {"T1": 150, "T2": 150}), ("gis", {"T1": 150})):
        path = write(workspace, f"{folder}/assets.csv", text(register(**given)))
        workspace.import_files("assets", path, replace=True)

    assert voltages(workspace) == {"T1": 150, "T2": 150}


def test_nor_are_rolling_exports_of_the_last_days(workspace):
    schedule(workspace, ("weather", "in", "replace = true"))
    for day in (1, 2):
        readings = [f"S,2020-01-0{day + n}T00:00Z,5" for n in range(4)]
        write(workspace, f"in/2020010{day}.csv", text([WEATHER, *readings]))

    assert "covers a later period" in refreshed(workspace)
    assert value(workspace, "SELECT count(*) FROM weather") == 5


def test_a_column_that_goes_is_named(workspace, load):
    load("assets", *register(T1=150), replace=True)
    report = load("assets", "asset_id,asset_class", "T1,power_transformer", replace=True)

    assert "were cleared: voltage_kv" in report.warnings[0]
    assert voltages(workspace) == {"T1": None}


def test_a_result_goes_stale_when_an_undo_lets_a_removal_through(workspace, load):
    fingerprint = "SELECT fingerprint FROM input_fingerprints WHERE view_name = 'assets'"
    load("assets", *register(T1=150, T2=150), replace=True)
    before = value(workspace, fingerprint)
    fix = load("assets", *register(T2=400), name="fix.csv")
    load("assets", *register(T1=150), replace=True)
    workspace.undo(fix.files[0].load_id)

    assert voltages(workspace) == {"T1": 150}
    assert value(workspace, fingerprint) != before


def test_an_old_deletion_does_not_pass_for_another_source(workspace, load):
    load("assets", *register(T1=150, T2=150), replace=True)
    workspace.delete("assets", asset_id="T1")
    load("assets", *register(T1=400, T2=150), replace=True)
    load("outages", LOG, outage(1, "2021-01-05"))
    load("assets", *register(T2=150), replace=True)

    assert voltages(workspace) == {"T1": 400, "T2": 150}


def test_a_row_that_moves_to_another_file_is_never_lost(workspace):
    schedule(workspace, ("assets", "in", "replace = true"))
    write(workspace, "in/north.csv", text(register(T1=150, T2=150)))
    refreshed(workspace)
    write(workspace, "in/south.csv", text(register(T2=150, T3=20)))
    refreshed(workspace)
    write(workspace, "in/north.csv", text(register(T1=150)))

    assert "another file or an edit gives them: 1 (T2)" in refreshed(workspace)
    assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20}


@pytest.mark.parametrize("slip", ["15O", "-150"])
def test_a_slip_keeps_the_old_row_and_names_it(workspace, load, slip):
    load("assets", *register(T1=150, T2=150, T3=20, T4=20), replace=True)
    for last in ({}, {"T5": 20}):
        report = load("assets", *register(T1=150, T2=slip, T3=20, **last), replace=True)
        assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20, **last}
        assert any("stored voltage_kv: 1 (T2)" in warning for warning in report.warnings)

    load("assets", *register(T1=150, T3=20), replace=True)
    assert voltages(workspace) == {"T1": 150, "T3": 20}


def test_nothing_goes_while_a_rejected_row_could_be_any(workspace, load):
    load("assets", *register(T1=150, T2=150, T3=20), replace=True)
    report = load("assets", *register(T1=150), ",power_transformer,150", replace=True)

    assert "new version: 2 (T2, T3)" in report.warnings[0]
    assert len(voltages(workspace)) == 3


def test_a_row_that_was_always_rejected_holds_nothing_back(workspace, load):
    for given in ({"T1": 150, "T2": 150}, {"T1": 150}):
        load("assets", *register(**given), ",power_transformer,150", replace=True)

    assert voltages(workspace) == {"T1": 150}


@pytest.mark.parametrize("slip", ["2O21-03-05", "2121-03-05"])
def test_a_slip_in_an_outages_start_keeps_it(workspace, load, slip):
    load("assets", *register(T1=150, T2=150))
    log = [LOG, outage(1, "2021-01-05"), outage(2, "2021-02-05"), outage(3, "2021-03-05")]
    load("outages", *log, outage(4, "2021-04-05", asset="T2"), replace=True)
    load("outages", *log[:3], log[3].replace("2021-03-05", slip, 1), replace=True)

    assert column(workspace, "SELECT outage_id FROM outage_records ORDER BY 1") == list("123")


def test_an_asset_with_outages_stays_and_blocks_nothing(workspace, load):
    load("assets", *register(T1=150, T2=150), replace=True)
    load("outages", LOG, outage(1, "2021-01-05"))
    report = load("assets", *register(T2=150, T3=20), replace=True)

    assert "other rows refer to them: 1 (T1)" in report.warnings[0]
    assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20}


def test_assets_derived_from_a_log_go_with_their_outages(workspace, load):
    log = [LOG, outage(1, "2021-01-05"), outage(2, "2021-02-05", asset="T2")]
    for lines in (log, log[:2]):
        load("outages", *lines, replace=True, derive_assets=True)

    assert voltages(workspace) == {"T1": None}


def test_by_hand_a_name_makes_any_files_versions(workspace, tmp_path, capsys):
    for name, given in (("a.csv", {"T1": 150}), ("b.csv", {"T2": 20})):
        (tmp_path / name).write_text(text(register(**given)))
        words = ["import", "assets", tmp_path / name, "--replace", "--source", "register"]
        assert run(capsys, workspace, *words).status == 0

    assert voltages(workspace) == {"T2": 20}


@pytest.mark.parametrize("options", [["replace = true"], []])
@pytest.mark.thorough
def test_nightly_exports_store_only_what_changed(workspace, options):
    schedule(workspace, ("assets", "in", *options))
    given = {f"T{n}": 150 for n in range(50)}
    for night in range(4):
        given[f"T{night}"] = 400
        write(workspace, f"in/register-2026010{night}.csv", text(register(**given)))
        refreshed(workspace)

    assert voltages(workspace) == given
    assert value(workspace, "SELECT count(*) FROM raw_assets") == 50 + 3
    assert value(workspace, "SELECT count(*) FROM load_dependencies") == 3
