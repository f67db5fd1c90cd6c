"""A year's report, and what becomes of it once it is pinned."""

import copy
import json

import pytest

from gridward.app.report import composing
from gridward.app.report.composing import compose
from gridward.engine.errors import InputError
from gridward.schema.results.users import User
from tests.app.report.reading import Page, written
from tests.app.ui.conftest import _without_waiting  # noqa: F401
from tests.app.ui.driving import press, visit
from tests.preparing import prepared
from tests.stored import column, rows, run

HEADER = "asset_id,start,end,cause"
LOG = (
    "A,2020-02-01T00:00Z,2020-02-01T02:00Z,weather",
    "A,2020-06-01T00:00Z,2020-06-01T00:03Z,fire",
    "B,2020-09-01T00:00Z,2020-09-01T10:00Z,weather",
)
LATER = "A,2021-03-01T00:00Z,2021-03-01T05:00Z,weather"
SUPPLY = "Supply at delivery points"


@prepared
def pinned(workspace, load):
    load("assets", "asset_id,asset_class,voltage_kv", "A,line,150", "B,line,400")
    load("outages", HEADER, *LOG, covers=["2020"])
    lost = "P,2020-02-01T00:00Z,2020-02-01T01:30Z,200"
    load("interruptions", "point_id,start,end,customers", lost, covers=["2020"])
    compose(workspace, year=2020, customers=1000, pin=True)


def differences(workspace):
    query = """SELECT section, figure, pinned_value, value, because FROM pinned_changes
        WHERE table_title = ''"""
    return {figure: rest for _, figure, *rest in rows(workspace, query)}


@pytest.mark.thorough
def test_only_what_bears_on_a_figure_is_blamed_for_it(pinned, load):
    load("outages", HEADER, LATER, name="2021.csv", covers=["2021"])
    pinned.set_basis(years=30, momentary_seconds=10)
    (record,) = column(pinned, "SELECT record_id FROM outage_records WHERE asset_id = 'B'")
    pinned.edit("outages", record_id=record, end_time="2020-09-01T00:00:05Z")
    pinned.set_basis(momentary_seconds=60)
    pinning = compose(pinned, year=2020).pinning
    (reason,) = pinning.reasons

    assert "an edit" in reason
    assert "for B, 2020-09-01 00:00 UTC, “End (UTC)” went from 2020-09-01" in reason
    assert differences(pinned)["Sustained line outages"] == [3, 2, reason]
    assert column(pinned, "SELECT count(*) FROM pinned_changes") == [pinning.changed_figures]
    assert SUPPLY not in column(pinned, "SELECT section FROM pinned_changes")


def test_the_pinned_files_come_back_as_they_were(pinned, load, tmp_path, capsys):
    load("outages", HEADER, *LOG[:2], replace=True)
    file = tmp_path / "r.html"
    words = ("report", "--year", 2020, "--as-pinned", "-o", file, "--format", "json")
    answer = run(capsys, pinned, *words).json

    assert "3 sustained" in answer["verdict"]
    assert answer["verdict"] in Page(file.read_text("utf-8")).text
    query = "SELECT value FROM pinned_figures WHERE figure = 'Time without supply (SAIDI) (min)'"
    assert column(pinned, query) == [200 * 90 / 1000]


def test_a_viewer_cannot_pin(pinned):
    viewer = copy.copy(pinned)
    viewer._user = User(name="the viewer", role="viewer", signs_in_with="password")
    with pytest.raises(InputError, match="editor"):
        compose(viewer, year=2020, pin=True)


def test_a_year_that_no_log_covers_has_no_figure_and_no_pin(pinned):
    with pytest.raises(InputError, match=r"cannot be pinned.*No log of outages covers 2018"):
        compose(pinned, year=2018, pin=True)


@pytest.mark.thorough
def test_a_file_and_its_undoing_are_named(pinned, load):
    load("outages", HEADER, *LOG[:2], LATER, replace=True, covers=["2020"])
    (reason,) = compose(pinned, year=2020).pinning.reasons
    assert "the file outages.csv" in reason
    assert "changed 1 row of outage records" in reason

    pinned.undo(max(column(pinned, "SELECT load_id FROM loads")))
    assert compose(pinned, year=2020).pinning.changed_figures == 0
    assert not differences(pinned)

    pinned.undo(*column(pinned, "SELECT load_id FROM loads WHERE file = 'interruptions.csv'"))
    (reason,) = compose(pinned, year=2020).pinning.reasons
    assert "the file interruptions.csv, was undone" in reason


@pytest.mark.thorough
def test_the_basis_an_option_and_the_version_are_named(pinned, monkeypatch):
    pinned.set_basis(momentary_seconds=300, years=30)
    basis = "In the basis, “Momentary below (s)” went from the default to 300."
    option = "In the report's options, “Customers” went from 1000 to 500."
    assert compose(pinned, year=2020, customers=500).pinning.reasons == [basis, option]
    assert differences(pinned)["Sustained line outages"] == [3, 2, basis]
    assert differences(pinned)["Time without supply (SAIDI) (min)"][:2] == [18, 36]

    monkeypatch.setattr(composing, "version", lambda _: "9.0")
    assert compose(pinned, year=2020).pinning.reasons[0].endswith("to 9.0.")


@pytest.mark.thorough
def test_a_change_of_coverage_is_named(pinned):
    pinned.set_coverage("outages.csv", covers=["2020-01..2020-06"])
    document = compose(pinned, year=2020)
    (reason,) = document.pinning.reasons

    assert "changed what a log covers: for outages.csv" in reason
    assert any("of 2020" in each.text for each in document.caveats)


@pytest.mark.thorough
def test_an_earlier_log_is_blamed_only_where_the_years_before_count(pinned, load):
    load("outages", HEADER, LATER.replace("2021", "2019"), name="2019.csv", covers=["2019"])
    file, statement = compose(pinned, year=2020).pinning.reasons

    assert "the file 2019.csv" in file
    assert "what a log covers: for 2019.csv" in statement
    assert "Causes of failure" not in column(pinned, "SELECT section FROM pinned_changes")


@pytest.mark.thorough
def test_pinning_again_restates_the_year_and_keeps_the_first(pinned, load, tmp_path):
    compose(pinned, year=2020, pin=True)
    assert column(pinned, "SELECT count(*) FROM pinned_reports") == [1]

    load("outages", HEADER, *LOG[:2], replace=True, covers=["2020"])
    answer, page, _ = written(pinned, tmp_path, year=2020, pin=True)
    assert "It restates an earlier report." in page.text
    assert "Figures that differ" in page.text
    options = column(pinned, "SELECT options FROM pinned_reports")
    assert [*map(json.loads, options)] == [{"year": 2020, "customers": 1000}] * 2

    pinned.prune()
    assert not pinned.check().warnings
    again = pinned.report(tmp_path / "again.xlsx", year=2020, as_pinned=True)
    assert (tmp_path / "again.xlsx").read_bytes() == (tmp_path / "report.xlsx").read_bytes()
    assert again.pinned_at == answer.pinned_at
    assert compose(pinned, year=2020).pinning.changed_figures == 0


@pytest.mark.thorough
def test_a_lines_year_has_its_own_pin_and_says_that_it_is_short(workspace, load):
    load("assets", "asset_id,asset_class", "A,line", "B,line")
    load("outages", HEADER, *LOG)
    document = compose(workspace, year=2020, line="A", pin=True)

    days = 214  # from 1 February to the end of 1 September
    assert document.sections[0].figures[0].value == pytest.approx(2 / (days / 365))
    assert "covers only 58% of 2020" in document.caveats[0].text
    assert compose(workspace, year=2020).pinning is None


@pytest.mark.thorough
def test_a_year_has_its_rates_by_weather(pinned, load, tmp_path):
    hours = (f"2020-02-{1 + n // 24:02}T{n % 24:02}:00Z,{25 if n < 6 else 3}" for n in range(240))
    load("weather", "station_id,time,wind_speed_ms", *(f"S,{hour}" for hour in hours))
    load("lines", "line_id,station_id", "A,S")
    _, page, book = written(pinned, tmp_path, year=2020)
    table = book.table("Rates by weather")

    assert dict(zip(table["Weather"], table["Failures"], strict=True))["Major"] == 1
    assert "The shares of time and of failures" in page.text
    assert len(book.elements("xl/charts/chart", "plotArea")) == page.source.count("<svg")


@pytest.mark.thorough
def test_the_page_pins_a_year_and_offers_it_again(pinned, load, monkeypatch):
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(pinned.path))
    load("outages", HEADER, *LOG[:2], replace=True, covers=["2020"])
    app = visit("reports", year="2020")
    assert len(app.get("download_button")) == 2

    press(app, "Make the report")
    assert any("differ from the report that was pinned" in each.value for each in app.warning)
    press(app, "Make and pin it")
    assert column(pinned, "SELECT count(*) FROM pinned_reports") == [2]
