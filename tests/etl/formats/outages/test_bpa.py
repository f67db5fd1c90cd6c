import csv
import io
import re

import pytest

from gridward.engine.errors import InputError
from tests.app.services.data.test_saved_variants import SAVERS
from tests.etl.formats.outages.files import batch_of, counts, reasons, sample, values, warnings
from tests.stored import rows

OLD, NEW = sample("bpa_old.csv"), sample("bpa_new.csv")


def test_whole_lines_are_kept_in_utc_with_both_causes():
    batch = batch_of("outages", OLD)
    assert values(batch, "start", "end", "kind", "cause", "other:Field Cause") == [
        ("2000-06-15 16:00", None, "planned", "Normally Out", None),
        ("2001-01-21 00:30", "2001-01-21 01:00", "forced", "Unknown", "Lightning"),
        ("2001-04-01 09:00", "2001-04-01 11:00", "forced", "Wind", None),
        ("2001-07-04 19:00", "2001-07-04 19:00", "forced", "Lightning", "Lightning"),
    ]
    assert values(batch, "asset_class", "voltage_kv", "length_km", "duration_hours")[0] == (
        "line",
        115,
        pytest.approx(16.09344),
        None,
    )
    assert batch.names_its_assets
    assert not warnings(batch)


def test_sections_merge_unless_their_line_has_no_row():
    batch = batch_of("outages", OLD)
    assert counts(batch) == (4, 2, 1)
    assert "no usable row for its whole line" in reasons(batch)[8]


def test_sections_of_an_unreadable_line_are_set_aside_with_it():
    batch = batch_of("outages", OLD.replace("2,01/20/2001 16:30", "2,soon"))
    assert counts(batch) == (3, 0, 4)


def test_an_unknown_line_type_is_not_taken_for_a_section():
    assert "not one of L, S" in reasons(batch_of("outages", OLD.replace(",S,", ",Q,")))[3]


def test_dates_that_could_go_either_way_are_month_first():
    assert values(batch_of("outages", NEW), "start", "end", "cause") == [
        ("2024-02-03 13:00", "2024-02-03 13:45", "Ice"),
        ("2024-02-05 18:00", None, "Fire"),
    ]


def test_dates_that_a_spreadsheet_turned_round_are_followed():
    turned = re.sub(r"(\d\d)/(\d\d)/", r"\2/\1/", OLD)
    assert batch_of("outages", turned).parsed.rows == batch_of("outages", OLD).parsed.rows


def test_options_overrule_the_publishers_habits():
    batch = batch_of(
        "outages", NEW, timezone="UTC", day_first=True, values={"asset_class": "cable"}
    )
    assert values(batch, "start", "asset_class")[0] == ("2024-03-02 05:00", "cable")
    batch = batch_of("outages", OLD, columns={"cause": "Field Cause"})
    assert values(batch, "cause", "other:Dispatcher Cause")[1] == ("Lightning", "Unknown")


def test_a_wrong_zone_shows_in_the_durations():
    assert "published duration in row 6" in warnings(batch_of("outages", OLD, timezone="UTC"))


def test_it_is_no_inventory():
    with pytest.raises(InputError, match=r"(?i)import it as outages"):
        batch_of("assets", OLD)


def test_the_cause_of_the_years_with_two_responsible_systems():
    batch = batch_of("outages", OLD.replace("Dispatcher Cause", "Cause Dispatch"))
    assert values(batch, "cause")[0] == ("Normally Out",)


@pytest.mark.parametrize("way", ["as it is", "workbook"])
def test_a_years_three_tables_keep_their_assets_apart(workspace, load, tmp_path, way):
    text = sample("bpa_year.csv")
    table = list(csv.reader(io.StringIO(text)))
    file = tmp_path / "year"
    file.write_bytes(text.encode() if way == "as it is" else SAVERS[way](table))
    inventory = (
        "Alder-Birch No 1 115kV line,line",
        "Alder 230/115kV Transformer 1,power_transformer",
    )
    load("assets", "asset_id,asset_class", *inventory)
    report = workspace.import_files("outages", file)
    assert (report.read, report.loaded, report.merged, report.rejected) == (7, 5, 1, 1)
    assert [problem.value for problem in report.problems] == ["soon"]
    assert way == "workbook" or report.problems[0].row_number == 12
    query = "SELECT asset_class, assets, failures, outage_hours FROM class_rates ORDER BY 1"
    assert rows(workspace, query) == [
        ("line", 1, 1, 2),
        ("power_transformer", 1, 1, 3),
    ]
    query = "SELECT point_id[:5], hour(start_time), load_mw, kind FROM interruptions ORDER BY 1, 2"
    assert rows(workspace, query) == [
        ("Alder", 13, 7.5, "forced"),
        ("Birch", 13, None, "forced"),
        ("Birch", 15, 0, "planned"),
    ]


def test_a_list_of_points_of_delivery_alone():
    batch = batch_of("outages", sample("bpa_year.csv").partition("\n\n")[0])
    assert counts(batch) == (3, 0, 0)
    assert batch.kind == "interruptions"
    assert values(batch, "load_mw", "other:Voltage (kV)", "end")[2] == (0, "115.0", None)


@pytest.mark.thorough
def test_what_a_years_file_is_said_to_cover_holds_for_its_interruptions(workspace, tmp_path):
    (file := tmp_path / "year.csv").write_text(sample("bpa_year.csv"))
    workspace.import_files("outages", file, covers=["2024"])
    found = workspace.indices(delivery_points=10)
    assert (found.saifi, found.saidi_minutes, found.ens_mwh) == (0.2, 10.5, 7.5 * 0.75)
    assert found.covered_years == pytest.approx(366 / 365)
