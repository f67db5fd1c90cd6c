import os
import sys
import time

import pytest

from gridward.app import InputError
from gridward.app.core.settings import STARTER, read_settings
from gridward.etl.refresh.sources import Source, find_files, seconds_until_settled
from tests.app.services.maintenance.workspaces import configure, outcomes, weather_text, write
from tests.stored import rows

DATA = ("in/a.csv", "in/b [1].xlsx", "in/old/c.csv")
NOT_DATA = (
    *("in/~$b.xlsx", "in/.~lock.a.csv#", "in/.a.csv.Xq3", "in/a.csv~", "in/Thumbs.db"),
    *("in/d.csv.crdownload", "in/e.csv", "in/e.csv.part", "in/f.TMP", "in/.git/config.csv"),
    *("store.duckdb", "store.duckdb.wal", "gridward.toml"),
)


@pytest.fixture
def folder(tmp_path):
    for name in (*DATA, *NOT_DATA):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    return tmp_path


def found(folder, *sources):
    files, failures = find_files(folder, sources)
    return [file.name for file in files], [failure.message for failure in failures]


def weather(path, **options):
    return Source(kind="weather", path=path, read_options=options)


@pytest.mark.parametrize(
    ("path", "names"),
    [
        ("in", DATA[:2]),
        ("in/", DATA[:2]),
        ("in/*", DATA[:2]),
        ("**/*", DATA),
        ("in/**/*.csv", (DATA[0], DATA[2])),
        ("in/b [1].xlsx", DATA[1:2]),
    ],
)
def test_a_path_is_a_file_a_folder_or_a_pattern(folder, path, names):
    assert found(folder, weather(path)) == (list(names), [])


def test_a_full_path_is_taken_as_it_is(folder):
    names, _ = found(folder / "in", weather(str(folder / "in/old/*.csv")))
    assert names == [(folder / DATA[2]).as_posix()]


@pytest.mark.parametrize(
    ("path", "cause"),
    [("gone", "There is no"), ("in/*.ods", "No data file"), (".", "No data file")],
)
def test_a_source_without_files_is_a_failure(folder, path, cause):
    names, (message,) = found(folder, weather(path), weather(DATA[0]))
    assert names == [DATA[0]]
    assert message.startswith(cause)


def test_the_first_source_takes_a_file_unless_another_reads_other_data_from_it(folder):
    special = weather(DATA[0], timezone="CET")
    files, failures = find_files(folder, [special, weather("in")])
    assert ([file.source is special for file in files], failures) == ([True, False], [])
    assert "Put this one first" in found(folder, weather("in"), special)[1][0]
    sheets = [weather(DATA[1], sheet=name) for name in "xy"]
    assert found(folder, *sheets) == ([DATA[1]] * 2, [])


def test_a_clock_that_is_ahead_costs_one_settle_time_at_most(folder):
    os.utime(folder / DATA[0], (time.time() + 3600,) * 2)
    files, _ = find_files(folder, [weather(DATA[0])])
    assert seconds_until_settled(files, settle_seconds=2) == 2


def test_a_vanished_source_shows_and_its_data_stay(workspace):
    write(workspace, "in/a.csv", weather_text())
    workspace.refresh()
    (workspace.path / "in").rename(workspace.path / "away")
    assert workspace.refresh().failed
    assert any(text.startswith("Source in (weather)") for text in workspace.status().warnings)
    assert len(rows(workspace, "FROM weather")) == 3


def test_an_unknown_kind_fails_its_source_only(workspace):
    configure(workspace, ("wether", "in"), ("weather", "in"))
    write(workspace, "in/a.csv", weather_text())
    assert outcomes(workspace.refresh()) == [
        ("Source in (wether)", "failed"),
        ("in/a.csv", "loaded"),
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_odd_file_names_are_loaded_or_named(workspace):
    write(workspace, "in/caf\udce9.csv", weather_text("A"))
    write(workspace, "in/O'Hare άνεμος.csv", weather_text("B"))
    expected = [("in/O'Hare άνεμος.csv", "loaded"), (r"in/caf\udce9.csv", "failed")]
    assert outcomes(workspace.refresh()) == expected
    assert outcomes(workspace.refresh()) == expected[1:]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[sources]]\nkind = "weather"', "source 1: path is needed"),
        ('[[sources]]\nkind = "a"\npath = "b"\ntimzone = "UTC"', 'Did you mean "timezone"'),
        ('[sources]\nkind = "weather"', "double brackets"),
        ("[refresh]\nbackups_keep = 3", 'Did you mean "backups_kept"'),
        ("[refresh]\nsettle_seconds = -1", "settle_seconds is -1. Give a number of 0 or more"),
    ],
)
def test_faults_in_the_settings_are_named(tmp_path, text, message):
    (tmp_path / "gridward.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_settings(tmp_path)


def test_the_starters_examples_are_valid(tmp_path):
    examples = [line.removeprefix("# ") for line in STARTER.splitlines() if {"=", "["} & set(line)]
    (tmp_path / "gridward.toml").write_text("\n".join(examples))
    assert read_settings(tmp_path)["sources"][0]["kind"] == "weather"
