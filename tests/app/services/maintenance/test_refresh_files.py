import os
import subprocess
import sys
import threading
import time

import pytest

from gridward.etl.refresh import loading, sweep
from tests.app.services.maintenance.workspaces import (
    ASSETS,
    configure,
    copies_made,
    outcomes,
    published_rows,
    value,
    weather_text,
    write,
)
from tests.stored import rows

SPEEDS = "SELECT station_id, max(wind_speed_ms), count(*) FROM weather GROUP BY 1 ORDER BY 1"
OUTAGES = "outage_id,asset_id,start,end,kind,cause\n"


def outage(name, asset, cause="weather"):
    return f"{name},{asset},2020-03-01T00:00Z,2020-03-01T05:00Z,forced,{cause}\n"


@pytest.mark.detaching
def test_new_and_changed_files_are_loaded_and_published_once(workspace, monkeypatch):
    write(workspace, "in/a.csv", weather_text("A"))
    write(workspace, "in/b.csv", weather_text("B"))
    copied = copies_made(monkeypatch, workspace)
    assert outcomes(workspace.refresh()) == [("in/a.csv", "loaded"), ("in/b.csv", "loaded")]
    assert copied == ["analytics.duckdb"]

    write(workspace, "in/b.csv", weather_text("B", hours=4, speed=7))
    report = workspace.refresh()
    assert (report.failed, report.files_loaded, report.files_unchanged) == (False, 1, 1)
    assert published_rows(workspace, SPEEDS) == [("A", 5, 3), ("B", 7, 4)]
    assert published_rows(workspace, "SELECT status FROM refreshes") == [("succeeded",)] * 2


def test_unchanged_sources_are_not_opened_and_nothing_heavy_is_imported(workspace):
    write(workspace, "in/a.csv", weather_text())
    write(workspace, "in/bad.csv", "nonsense\n")
    workspace.refresh()
    published = (workspace.path / "analytics.duckdb").stat()
    program = """if True:
        import sys
        from gridward.app.core.folder import Folder
        from gridward.app.services.maintenance.refresh import refresh
        opened = []
        sys.addaudithook(lambda event, args: event == "open" and opened.append(str(args[0])))
        report = refresh(Folder(sys.argv[1]))
        print(report.files_unchanged, report.files_failed, [p for p in opened if ".csv" in p])
        print({"numpy", "pandas", "pyarrow", "sqlalchemy"} & set(sys.modules))"""
    printed = subprocess.check_output([sys.executable, "-c", program, workspace.path], text=True)
    assert printed.splitlines() == ["1 1 []", "set()"]
    assert (workspace.path / "analytics.duckdb").stat().st_ino == published.st_ino
    assert workspace.status().is_published
    assert len(workspace.sql("FROM refreshes")) == 2


def test_a_touched_file_is_not_parsed_and_is_hashed_once(workspace, monkeypatch):
    path = write(workspace, "in/a.csv", weather_text())
    workspace.refresh()
    os.utime(path, (1e9, 1e9))
    monkeypatch.delattr(loading, "parse_file")
    assert workspace.refresh().verdict == "Everything is up to date."
    monkeypatch.delattr(loading, "hashlib")
    assert workspace.refresh().verdict == "Everything is up to date."


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps no time of last change")
def test_a_correction_with_the_same_size_and_time_is_noticed(workspace):
    path = write(workspace, "in/a.csv", weather_text(speed=5))
    workspace.refresh()
    before = path.stat()
    path.write_text(weather_text(speed=6))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    workspace.refresh()
    assert rows(workspace, SPEEDS) == [("S", 6, 3)]


def test_an_undone_load_stays_undone_until_the_file_changes(workspace):
    path = write(workspace, "in/a.csv", weather_text())
    workspace.undo(workspace.refresh().steps[0].load_id)
    path.rename(aside := workspace.path / "aside.csv")
    assert workspace.refresh().failed
    aside.rename(path)
    path.touch()
    assert not workspace.refresh().steps
    assert rows(workspace, SPEEDS) == []
    path.write_text(weather_text(speed=9))
    workspace.refresh()
    assert rows(workspace, SPEEDS) == [("S", 9, 3)]


def test_other_options_read_the_file_again_in_place_of_the_first_reading(workspace):
    write(workspace, "in/a.csv", "time,wind_speed_ms\n2020-01-01 12:00,5\n")
    for zone, hour in (("UTC", 12), ("Europe/Athens", 10), ("UTC", 12)):
        options = f'timezone = "{zone}"', "values = {station_id = 7, height_m = 12.5}"
        configure(workspace, ("weather", "in/a.csv", *options), backups_kept=0)
        workspace.refresh()
        found = rows(workspace, "SELECT station_id, hour(time), height_m FROM weather")
        assert found == [("7", hour, 12.5)]


def test_replace_and_strict_are_options_of_a_source(workspace):
    configure(workspace, ("weather", "in", "replace = true", "strict = true"))
    write(workspace, "in/a.csv", weather_text(hours=5))
    workspace.refresh()
    write(workspace, "in/a.csv", weather_text(hours=2))
    write(workspace, "in/b.csv", weather_text("B") + "B,2021-01-01T00:00Z,-4\n")
    assert outcomes(workspace.refresh()) == [("in/a.csv", "loaded"), ("in/b.csv", "failed")]
    assert rows(workspace, SPEEDS) == [("S", 5, 2)]


@pytest.mark.parametrize("mend", ["correct", "remove"])
def test_a_bad_file_stops_no_other_and_shows_until_it_is_mended(workspace, mend):
    bad = write(workspace, "in/a.csv", "nonsense\n")
    write(workspace, "in/b.csv", weather_text("B"))
    for _ in range(3):
        report = workspace.refresh()
        assert report.failed
        assert ("in/a.csv", "failed") in outcomes(report)
    assert published_rows(workspace, SPEEDS) == [("B", 5, 3)]
    assert any("a.csv has no column" in text for text in workspace.status().warnings)
    failures = "SELECT refresh_id, subject FROM refresh_steps WHERE outcome = 'failed' ORDER BY 1"
    assert rows(workspace, failures) == [(number, "in/a.csv") for number in (1, 2, 3)]

    bad.write_text(weather_text("A")) if mend == "correct" else bad.unlink()
    assert not workspace.refresh().failed
    assert workspace.status().warnings == []
    assert published_rows(workspace, "SELECT last(status) FROM refreshes") == [("succeeded",)]


def test_an_unforeseen_error_is_one_files_failure_and_is_tried_again(workspace, monkeypatch):
    write(workspace, "in/a.csv", weather_text("A"))
    with monkeypatch.context() as patch:
        patch.setattr(loading, "note_read", lambda *_, **__: 1 / 0)
        assert "ZeroDivisionError" in workspace.refresh().steps[0].message
    assert rows(workspace, SPEEDS) == []  # the rows and the note share one transaction
    assert outcomes(workspace.refresh()) == [("in/a.csv", "loaded")]


def test_kinds_load_in_the_order_of_their_references(workspace):
    configure(workspace, ("outages", "outages.csv"), ("assets", "assets.csv"))
    write(workspace, "outages.csv", OUTAGES + outage(1, "A"))
    write(workspace, "assets.csv", ASSETS)
    assert outcomes(workspace.refresh())[:2] == [
        ("assets.csv", "loaded"),
        ("outages.csv", "loaded"),
    ]


def test_a_log_that_came_before_the_register_loads_once_that_is_there(workspace):
    configure(workspace, ("outages", "outages.csv"))
    write(workspace, "outages.csv", OUTAGES + outage(1, "A"))
    assert outcomes(workspace.refresh()) == [("outages.csv", "failed")]
    workspace.add("assets", asset_id="A", asset_class="line")
    assert ("outages.csv", "loaded") in outcomes(workspace.refresh())


def test_a_source_can_derive_its_assets(workspace):
    configure(workspace, ("outages", "outages.csv", "derive_assets = true"))
    write(workspace, "outages.csv", OUTAGES + outage(1, "A"))
    workspace.refresh()
    assert rows(workspace, "SELECT asset_id, derived FROM assets") == [("A", True)]


@pytest.mark.thorough
def test_rows_of_an_unknown_asset_get_another_try_and_corrections_stand(workspace):
    configure(workspace, ("outages", "log"), ("assets", "assets.csv"))
    write(workspace, "assets.csv", ASSETS)
    write(workspace, "log/1.csv", OUTAGES + outage(1, "A") + outage(1, "B") + outage(2, "C"))
    write(workspace, "log/2.csv", OUTAGES + outage(1, "A", "lightning"))
    workspace.refresh()
    records = "SELECT asset_id, cause FROM outage_records ORDER BY 1"
    assert rows(workspace, records) == [("A", "lightning")]

    workspace.add("assets", asset_id="unrelated", asset_class="line")
    assert workspace.refresh().files_loaded == 0
    write(workspace, "assets.csv", ASSETS + "B,line,2000-01-01\n")
    retry = workspace.refresh().steps[1]
    assert retry.message == "Loaded 1 of 3 rows; 1 merged, 1 rejected."
    assert rows(workspace, records) == [("A", "lightning"), ("B", "weather")]
    assert rows(workspace, "SELECT value FROM quarantine") == [("C",)]
    assert not workspace.check().failed

    workspace.undo(retry.load_id)
    workspace.add("assets", asset_id="C", asset_class="line")
    workspace.refresh()
    assert rows(workspace, records) == [("A", "lightning")]


def test_a_file_that_was_just_finished_is_waited_for(workspace):
    configure(workspace, ("weather", "in"), settle_seconds=0.5)
    written_at = write(workspace, "in/a.csv", weather_text()).stat().st_mtime
    assert workspace.refresh().files_loaded == 1
    assert value(workspace, "SELECT epoch(max(loaded_at)) FROM loads") >= written_at + 0.5


@pytest.mark.parametrize(("module", "during"), [(sweep, "pause"), (loading, "parse_file")])
def test_a_file_still_being_written_is_left_for_next_time(workspace, monkeypatch, module, during):
    whole = weather_text(hours=4, speed=15)
    path = write(workspace, "in/a.csv", whole[:-2])  # its last speed would read as 1
    original = getattr(module, during)

    def finishing_meanwhile(*arguments, **keywords):
        result = original(*arguments, **keywords)
        path.write_text(whole)
        return result

    with monkeypatch.context() as patch:
        patch.setattr(module, during, finishing_meanwhile)
        report = workspace.refresh()
    assert (report.failed, outcomes(report)) == (False, [("in/a.csv", "waiting")])
    assert rows(workspace, SPEEDS) == []
    assert any("still being written" in text for text in workspace.status().warnings)
    workspace.refresh()
    assert rows(workspace, SPEEDS) == [("S", 15, 4)]


def test_a_real_slow_writer_is_not_read_halfway(workspace):
    configure(workspace, ("weather", "in"), settle_seconds=1)
    path, done = write(workspace, "in/a.csv", weather_text()), threading.Event()

    def keep_writing():
        with path.open("a") as file:
            while not done.is_set():
                print(file=file, flush=True)
                time.sleep(0.02)

    writer = threading.Thread(target=keep_writing)
    writer.start()
    try:
        assert workspace.refresh().files_waiting == 1
    finally:
        done.set()
        writer.join()


def test_a_load_that_stands_again_after_undo_does_not_double_readings(workspace):
    first = write(workspace, "a.csv", weather_text(hours=4))
    workspace.import_files("weather", first)
    first.write_text(weather_text(hours=2, speed=6))
    shorter = workspace.import_files("weather", first, replace=True).files[0].load_id
    workspace.import_files(
        "weather", write(workspace, "b.csv", weather_text(first_hour=2, speed=7))
    )
    workspace.undo(shorter)
    speeds = rows(workspace, "SELECT wind_speed_ms FROM weather ORDER BY time")
    assert speeds == [(5,), (5,), (7,), (7,), (7,)]
