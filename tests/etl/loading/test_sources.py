"""What stands when files are corrected, renamed, cut short and edited by hand."""

import itertools
import json
import shutil
from datetime import UTC, datetime, timedelta

import pytest

from gridward.app import InputError, Workspace
from tests.app.services.maintenance.workspaces import configure, copied, value, write
from tests.stored import column, counts, rows, run

HEADER = "asset_id,asset_class,voltage_kv"
VOLTAGES = "SELECT asset_id, voltage_kv FROM assets"
LOG = "outage_id,asset_id,start,end,kind,cause"
SPANS = "SELECT start_time::VARCHAR, duration_hours FROM outages ORDER BY 1"


def register(**voltages):
    return [HEADER, *(f"{name},power_transformer,{kv}" for name, kv in voltages.items())]


def text(lines):
    return "\n".join(lines) + "\n"


def outage(number, day, *, hours=2, cause="weather", asset="T1", kind="forced"):
    start = datetime.fromisoformat(day)
    end = start + timedelta(hours=hours)
    return f"{number},{asset},{start:%Y-%m-%dT%H:%M}Z,{end:%Y-%m-%dT%H:%M}Z,{kind},{cause}"


def voltages(workspace):
    return dict(rows(workspace, VOLTAGES))


def refreshed(workspace):
    report = workspace.refresh()
    assert not report.failed, report.warnings
    return " ".join(report.warnings)


def schedule(workspace, *sources):
    configure(workspace, *sources, backups_kept=0)


class TestEdits:
    def test_an_edit_stands_until_the_replacing_file_changes_that_row(self, workspace, load):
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

    def test_so_does_an_edit_of_an_outage(self, workspace, load):
        load("assets", *register(T1=150))
        log = [LOG, outage(1, "2021-01-05")]
        load("outages", *log, replace=True)
        (record_id,) = column(workspace, "SELECT record_id FROM outage_records")
        workspace.edit("outages", record_id=record_id, start="2021-01-05T01:00")
        load("outages", *log, outage(2, "2021-02-05"), replace=True)

        assert rows(workspace, SPANS) == [("2021-01-05 01:00:00", 1), ("2021-02-05 00:00:00", 2)]

    def test_a_deleted_row_stays_away_and_an_added_one_stays(self, workspace, load):
        load("assets", *register(T1=150, T2=150), replace=True)
        workspace.delete("assets", asset_id="T2")
        workspace.add("assets", asset_id="X", asset_class="bus")
        load("assets", *register(T1=150, T2=150, T3=20), replace=True)

        assert voltages(workspace) == {"T1": 150, "T3": 20, "X": None}

    def test_an_edited_row_goes_with_its_file(self, workspace, load):
        load("assets", *register(T1=150, T2=150), replace=True)
        workspace.edit("assets", asset_id="T2", name="Spare")
        load("assets", *register(T1=150), replace=True)

        assert voltages(workspace) == {"T1": 150}

    def test_an_edit_of_a_further_column_stands_too(self, workspace, load):
        given = ("asset_id,asset_class,cost,owner", "T1,bus,5,us")
        load("assets", *given, replace=True)
        workspace.edit("assets", asset_id="T1", other_columns='{"cost": "9"}')
        load("assets", *given, "T2,bus,1,us", replace=True)

        query = "SELECT other_columns FROM assets WHERE asset_id = 'T1'"
        assert json.loads(value(workspace, query)) == {"cost": "9"}

    def test_a_class_in_use_cannot_be_deleted(self, workspace, load):
        load("assets", *register(T1=150))
        with pytest.raises(InputError, match="in use, by T1"):
            workspace.delete("asset-classes", asset_class="power_transformer", with_dependents=True)

        workspace.delete("asset-classes", asset_class="capacitor")
        assert column(workspace, "SELECT family FROM register") == ["transformer"]


class TestReplacing:
    @pytest.mark.parametrize("way", ["moved", "renamed", "dated", "named", "pointed elsewhere"])
    def test_a_dropped_row_goes_wherever_the_file_now_is(self, workspace, tmp_path, way):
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

    def test_an_older_version_that_comes_late_or_is_read_again_changes_nothing(self, workspace):
        schedule(workspace, ("assets", "in", "replace = true"))
        write(workspace, "in/reg-20260102.csv", text(register(T1=400)))
        refreshed(workspace)
        write(workspace, "in/reg-20260101.csv", text(register(T1=150, T2=150)))

        assert "reg-20260102.csv is a later version" in refreshed(workspace)
        schedule(workspace, ("assets", "in", "replace = true", 'missing = ["n/a"]'))
        refreshed(workspace)
        assert voltages(workspace) == {"T1": 400}

    def test_files_of_regions_or_years_are_parts_and_not_versions(self, workspace):
        schedule(workspace, ("assets", "in", "replace = true"))
        write(workspace, "in/region-2025.csv", text(register(T1=150, T2=150)))
        write(workspace, "in/region-2026.csv", text(register(T3=20)))
        write(workspace, "in/health.csv", "asset_id,asset_class,health\nT1,power_transformer,7\n")
        refreshed(workspace)

        assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20}

    def test_a_short_list_that_has_gone_is_no_version_of_the_register(
        self, workspace, load, tmp_path
    ):
        whole = register(T1=150, T2=150, T3=150)
        load("assets", *whole, name="register.csv", replace=True)
        load("assets", *register(T1=400), name="fixes.csv")
        (tmp_path / "fixes.csv").unlink()
        load("assets", *whole, "T4,bus,20", name="register-2026.csv", replace=True)
        (tmp_path / "register-2026.csv").unlink()
        load("assets", *register(T2=20), name="more-fixes.csv", replace=True)

        assert voltages(workspace) == {"T1": 400, "T2": 20, "T3": 150, "T4": 20}

    @pytest.mark.parametrize("names", [("wind/2020", "air/2020"), ("in/S_11", "in/S_12")])
    def test_files_with_other_columns_are_no_versions(self, workspace, names):
        folders = dict.fromkeys(name.partition("/")[0] for name in names)
        schedule(workspace, *(("weather", folder, "replace = true") for folder in folders))
        for name, quantity in zip(names, ("wind_speed_ms", "temperature_c"), strict=True):
            write(workspace, f"{name}.csv", f"station_id,time,{quantity}\nS,2020-01-01T00:00Z,5\n")
        refreshed(workspace)

        assert rows(workspace, "SELECT wind_speed_ms, temperature_c FROM weather") == [(5, 5)]

    def test_nor_are_the_exports_of_two_systems(self, workspace):
        for folder, given in (("erp", {"T1": 150, "T2": 150}), ("gis", {"T1": 150})):
            path = write(workspace, f"{folder}/assets.csv", text(register(**given)))
            workspace.import_files("assets", path, replace=True)

        assert voltages(workspace) == {"T1": 150, "T2": 150}

    def test_nor_are_rolling_exports_of_the_last_days(self, workspace):
        schedule(workspace, ("weather", "in", "replace = true"))
        for day in (1, 2):
            readings = [f"S,2020-01-0{day + n}T00:00Z,5" for n in range(4)]
            write(workspace, f"in/2020010{day}.csv", text([WEATHER, *readings]))

        assert "covers a later period" in refreshed(workspace)
        assert value(workspace, "SELECT count(*) FROM weather") == 5

    def test_a_column_that_goes_is_named(self, workspace, load):
        load("assets", *register(T1=150), replace=True)
        report = load("assets", "asset_id,asset_class", "T1,power_transformer", replace=True)

        assert "were cleared: voltage_kv" in report.warnings[0]
        assert voltages(workspace) == {"T1": None}

    def test_a_result_goes_stale_when_an_undo_lets_a_removal_through(self, workspace, load):
        fingerprint = "SELECT fingerprint FROM input_fingerprints WHERE view_name = 'assets'"
        load("assets", *register(T1=150, T2=150), replace=True)
        before = value(workspace, fingerprint)
        fix = load("assets", *register(T2=400), name="fix.csv")
        load("assets", *register(T1=150), replace=True)
        workspace.undo(fix.files[0].load_id)

        assert voltages(workspace) == {"T1": 150}
        assert value(workspace, fingerprint) != before

    def test_an_old_deletion_does_not_pass_for_another_source(self, workspace, load):
        load("assets", *register(T1=150, T2=150), replace=True)
        workspace.delete("assets", asset_id="T1")
        load("assets", *register(T1=400, T2=150), replace=True)
        load("outages", LOG, outage(1, "2021-01-05"))
        load("assets", *register(T2=150), replace=True)

        assert voltages(workspace) == {"T1": 400, "T2": 150}

    def test_a_row_that_moves_to_another_file_is_never_lost(self, workspace):
        schedule(workspace, ("assets", "in", "replace = true"))
        write(workspace, "in/north.csv", text(register(T1=150, T2=150)))
        refreshed(workspace)
        write(workspace, "in/south.csv", text(register(T2=150, T3=20)))
        refreshed(workspace)
        write(workspace, "in/north.csv", text(register(T1=150)))

        assert "another file or an edit gives them: 1 (T2)" in refreshed(workspace)
        assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20}

    @pytest.mark.parametrize("slip", ["15O", "-150"])
    def test_a_slip_keeps_the_old_row_and_names_it(self, workspace, load, slip):
        load("assets", *register(T1=150, T2=150, T3=20, T4=20), replace=True)
        for last in ({}, {"T5": 20}):
            report = load("assets", *register(T1=150, T2=slip, T3=20, **last), replace=True)
            assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20, **last}
            assert "new version: 1 (T2)" in report.warnings[0]

        load("assets", *register(T1=150, T3=20), replace=True)
        assert voltages(workspace) == {"T1": 150, "T3": 20}

    def test_nothing_goes_while_a_rejected_row_could_be_any(self, workspace, load):
        load("assets", *register(T1=150, T2=150, T3=20), replace=True)
        report = load("assets", *register(T1=150), ",power_transformer,150", replace=True)

        assert "new version: 2 (T2, T3)" in report.warnings[0]
        assert len(voltages(workspace)) == 3

    def test_a_row_that_was_always_rejected_holds_nothing_back(self, workspace, load):
        for given in ({"T1": 150, "T2": 150}, {"T1": 150}):
            load("assets", *register(**given), ",power_transformer,150", replace=True)

        assert voltages(workspace) == {"T1": 150}

    @pytest.mark.parametrize("slip", ["2O21-03-05", "2121-03-05"])
    def test_a_slip_in_an_outages_start_keeps_it(self, workspace, load, slip):
        load("assets", *register(T1=150, T2=150))
        log = [LOG, outage(1, "2021-01-05"), outage(2, "2021-02-05"), outage(3, "2021-03-05")]
        load("outages", *log, outage(4, "2021-04-05", asset="T2"), replace=True)
        load("outages", *log[:3], log[3].replace("2021-03-05", slip, 1), replace=True)

        assert column(workspace, "SELECT outage_id FROM outage_records ORDER BY 1") == list("123")

    def test_an_asset_with_outages_stays_and_blocks_nothing(self, workspace, load):
        load("assets", *register(T1=150, T2=150), replace=True)
        load("outages", LOG, outage(1, "2021-01-05"))
        report = load("assets", *register(T2=150, T3=20), replace=True)

        assert "other rows refer to them: 1 (T1)" in report.warnings[0]
        assert voltages(workspace) == {"T1": 150, "T2": 150, "T3": 20}

    def test_assets_derived_from_a_log_go_with_their_outages(self, workspace, load):
        log = [LOG, outage(1, "2021-01-05"), outage(2, "2021-02-05", asset="T2")]
        for lines in (log, log[:2]):
            load("outages", *lines, replace=True, derive_assets=True)

        assert voltages(workspace) == {"T1": None}

    def test_by_hand_a_name_makes_any_files_versions(self, workspace, tmp_path, capsys):
        for name, given in (("a.csv", {"T1": 150}), ("b.csv", {"T2": 20})):
            (tmp_path / name).write_text(text(register(**given)))
            words = ["import", "assets", tmp_path / name, "--replace", "--source", "register"]
            assert run(capsys, workspace, *words).status == 0

        assert voltages(workspace) == {"T2": 20}


WEATHER = "station_id,time,wind_speed_ms"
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


class TestPrecedence:
    @pytest.mark.parametrize("kind", CORRECTIONS)
    def test_a_correction_outlasts_whatever_happens_to_the_file_before(self, workspace, kind):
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

    def test_by_hand_too(self, workspace, load):
        load("assets", *register(T1=150), name="a1.csv")
        assert (
            "overrules a1.csv: 1 (T1)"
            in load("assets", *register(T1=400), name="a2.csv").files[0].notes[-1]
        )
        report = load("assets", *register(T1=150, T2=20), name="a1.csv")

        assert voltages(workspace) == {"T1": 400, "T2": 20}
        assert "stay as a2.csv has them" in report.warnings[0]

    def test_readings_say_who_overrules_whom(self, workspace, load):
        first, further, query = CORRECTIONS["weather"]
        load("weather", *first, name="a1.csv")
        correcting = load("weather", first[0], first[1].replace(",40", ",45"), name="a2.csv")
        report = load("weather", *first, further, name="a1.csv")

        assert "overrules a1.csv" in correcting.files[0].notes[-1]
        assert "stay as a2.csv has them" in report.warnings[0]
        assert column(workspace, query) == [45]

    def test_scheduled_files_give_the_same_in_any_order_of_arrival(self, workspace, tmp_path):
        files = {
            "in/a9.csv": register(T1=1, T2=1, T3=1),
            "in/a10.csv": register(T1=1, T2=2),
            "fixes.csv": register(T2=3, T4=3),
        }
        for number, order in enumerate(itertools.permutations(files)):
            fresh = copied(workspace, tmp_path / str(number))
            schedule(fresh, ("assets", "in"), ("assets", "fixes.csv"))
            for name in order:
                write(fresh, name, text(files[name]))
                fresh.refresh()
            write(fresh, "in/a9.csv", text(register(T1=9, T2=9, T3=9)))
            refreshed(fresh)
            assert voltages(fresh) == {"T1": 1, "T2": 3, "T3": 9, "T4": 3}

    def test_entries_in_another_order_change_what_stands_and_results_go_stale(self, workspace):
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

    def test_tomorrows_export_does_not_undo_an_edit_or_an_import_by_hand(self, workspace, load):
        schedule(workspace, ("assets", "in"))
        write(workspace, "in/reg-1.csv", text(register(T1=150, T2=150, T3=150)))
        refreshed(workspace)
        workspace.edit("assets", asset_id="T1", voltage_kv=1)
        load("assets", *register(T2=2, T3=2))
        write(workspace, "in/reg-2.csv", text(register(T1=150, T2=150, T3=400)))
        refreshed(workspace)

        assert voltages(workspace) == {"T1": 1, "T2": 2, "T3": 400}

    def test_a_later_entry_with_other_columns_does_not_shield_an_edit(self, workspace):
        schedule(workspace, ("assets", "reg.csv"), ("assets", "names.csv"))
        write(workspace, "reg.csv", text(register(T1=150)))
        write(workspace, "names.csv", "asset_id,asset_class,name\nT1,power_transformer,Main\n")
        refreshed(workspace)
        workspace.edit("assets", asset_id="T1", voltage_kv=1)
        write(workspace, "reg.csv", text(register(T1=400)))
        refreshed(workspace)

        assert rows(workspace, "SELECT voltage_kv, name FROM assets") == [(400, "Main")]

    @pytest.mark.parametrize("name", ["assets.csv", "health.csv"])
    def test_further_columns_are_kept_each_on_its_own(self, workspace, load, name):
        def further():
            return json.loads(value(workspace, "SELECT other_columns FROM assets"))

        load("assets", "asset_id,asset_class,replacement_cost", "T1,bus,900000")
        load("assets", "asset_id,asset_class,health_index,km/h", "T1,bus,7,1", name=name)
        assert further() == {"replacement_cost": "900000", "health_index": "7", "km/h": "1"}

        assert load("assets", "asset_id,asset_class,replacement_cost", "T1,bus,900000").loaded == 0
        load("assets", "asset_id,asset_class,health_index,km/h", "T1,bus,,1", name=name)
        assert further() == {"replacement_cost": "900000", "km/h": "1"}

    def test_a_whole_that_is_imported_again_by_hand_takes_its_place(self, workspace, load):
        first, _, query = CORRECTIONS["fragility"]
        for name, lines in (("a", first), ("b", [CURVES, "mine,anchor,0,0,45,0.1"]), ("a", first)):
            load("fragility", *lines, name=f"{name}.csv")

        assert column(workspace, query) == [40]


class TestOutages:
    @pytest.fixture(autouse=True)
    def assets(self, load):
        load("assets", *register(T1=150))

    @pytest.mark.parametrize("second", [("2021-09-05", 2), ("2021-01-12", 3)])
    def test_an_id_that_restarts_erases_nothing(self, workspace, load, second):
        load("outages", LOG, outage(1, "2021-01-05"), name="export.csv")
        load("outages", LOG, outage(1, second[0], hours=second[1]), name="export.csv")

        assert rows(workspace, SPANS) == [
            ("2021-01-05 00:00:00", 2),
            (f"{second[0]} 00:00:00", second[1]),
        ]

    def test_a_load_that_moves_an_outage_says_which(self, workspace, load):
        load("outages", LOG, outage(1, "2021-01-05"), outage(2, "2021-02-05"))
        report = load("outages", LOG, outage(1, "2021-01-05"), outage(2, "2021-07-05"))

        assert "1 (T1 2021-02-05 00:00:00), the first to T1 2021-07-05" in report.warnings[0]
        assert column(workspace, "SELECT notice FROM load_notices") == ["moved"]
        assert len(rows(workspace, SPANS)) == 2

    def test_the_next_days_log_closes_an_open_outage_with_a_later_start(self, workspace, load):
        load("outages", LOG, "1,T1,2021-01-05T10:00Z,,forced,weather", name="day-1.csv")
        load("outages", LOG, outage(1, "2021-01-05T11:00", hours=3), name="day-2.csv")

        assert rows(workspace, SPANS) == [("2021-01-05 11:00:00", 3)]

    def test_a_moved_outage_does_not_come_back_with_the_older_file(self, workspace, load):
        older = [LOG, outage(1, "2021-01-05", hours=4)]
        load("outages", *older, name="1.csv")
        load("outages", LOG, outage(1, "2021-01-05T01:00"), name="2.csv")
        load("outages", *older, outage(2, "2021-03-01"), name="1.csv")

        assert rows(workspace, SPANS) == [("2021-01-05 01:00:00", 2), ("2021-03-01 00:00:00", 2)]

    def test_only_planned_work_may_lie_after_today(self, workspace, load):
        later = (datetime.now(UTC) + timedelta(days=2)).date().isoformat()
        report = load(
            "outages",
            LOG,
            "1,T1,2009-07-14T08:00Z,2090-07-14T09:00Z,forced,",
            outage(2, "2123-01-01"),
            outage(3, later),
            outage(4, later, kind="planned"),
            outage(5, "2015-01-01"),
        )

        assert counts(report) == (5, 2, 0, 3)
        assert [(p.column_name, "after today" in p.reason) for p in report.problems] == [
            ("end_time", True),
            ("start_time", True),
            ("start_time", True),
        ]

    def test_a_refused_undo_names_all_that_must_go_with_it(self, workspace, load):
        (inventory,) = column(workspace, "SELECT load_id FROM loads WHERE kind = 'assets'")
        log = [LOG, outage(1, "2021-01-05")]
        later = [
            load("outages", *lines).files[0].load_id
            for lines in (log, [*log, outage(2, "2021-02-05")])
        ]
        with pytest.raises(InputError, match="gridward undo") as refusal:
            workspace.undo(inventory)

        advised = str(refusal.value).partition("gridward undo ")[2].partition(")")[0].split()
        assert sorted(map(int, advised)) == [inventory, *later]
        workspace.undo(*map(int, advised))
        assert rows(workspace, "FROM outage_records") == rows(workspace, "FROM assets") == []


class TestAnswers:
    LOCAL = ("asset_id,start,end,kind", "T1,2021-07-01 10:00,2021-07-01 16:00,forced")

    @pytest.fixture(autouse=True)
    def loaded_in_berlin(self, load):
        load("assets", *register(T1=150))
        load("outages", *self.LOCAL, timezone="Europe/Berlin")

    def test_a_mended_file_is_read_as_before(self, workspace, load):
        report = load("outages", *self.LOCAL, "T1,2021-08-01 10:00,2021-08-01 11:00,forced")

        assert rows(workspace, SPANS) == [("2021-07-01 08:00:00", 6), ("2021-08-01 08:00:00", 1)]
        assert "timezone Europe/Berlin" in report.files[0].notes[0]

    def test_and_so_is_its_next_version_under_a_date(self, workspace, load):
        longer = (*self.LOCAL, "T1,2021-08-01 10:00,2021-08-01 11:00,forced")
        load("outages", *longer, name="outages-2021-08.csv", replace=True)

        assert rows(workspace, SPANS) == [("2021-07-01 08:00:00", 6), ("2021-08-01 08:00:00", 1)]

    def test_a_new_header_that_states_its_unit_beats_the_remembered_one(self, workspace, load):
        speeds = []
        for header, units in (
            ("wind", {"wind_speed_ms": "km/h"}),
            ("speed", {}),
            ("wind (m/s)", {}),
        ):
            load("weather", f"station_id,time,{header}", "S,2020-01-01T00:00Z,36", units=units)
            speeds += column(workspace, "SELECT wind_speed_ms FROM weather")

        assert speeds == pytest.approx([10, 10, 36])

    def test_and_so_is_the_same_file_under_another_name(self, workspace, load):
        assert load("outages", *self.LOCAL, name="copy.csv").files[0].load_id is None

    @pytest.mark.parametrize("anew", [{"timezone": "UTC"}, {"forget_answers": True}])
    def test_other_answers_replace_every_row_of_the_first_reading(self, workspace, load, anew):
        longer = (*self.LOCAL, "T1,2021-08-01 10:00,2021-08-01 11:00,forced")
        load("outages", *longer)
        load("outages", *longer, **anew)

        assert rows(workspace, SPANS) == [("2021-07-01 10:00:00", 6), ("2021-08-01 10:00:00", 1)]

    def test_a_header_that_has_changed_does_not_cost_the_time_zone(self, workspace, load):
        load("outages", "Ding,start,end,kind", self.LOCAL[1], columns={"asset_id": "Ding"})
        load("outages", *self.LOCAL)

        assert rows(workspace, SPANS) == [("2021-07-01 08:00:00", 6)]


@pytest.mark.parametrize("options", [["replace = true"], []])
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
