"""Publishers' outage files, against figures that were computed from them without Gridward."""

import csv
from collections import Counter
from statistics import mean, median

import pytest
from python_calamine import CalamineWorkbook

from gridward.etl.loading.files import parse_file
from gridward.etl.reading.options import ReadOptions

PACIFIC = "America/Los_Angeles"
BPA_1999 = "bpa_1999_line_interruptions.csv"
MINUTES = "epoch(end_time - start_time) / 60"


def begun_in(year):
    return f"year(start_time AT TIME ZONE 'UTC' AT TIME ZONE '{PACIFIC}') = {year}"


def row(workspace, query):
    (found,) = workspace.sql(query).itertuples(index=False, name=None)
    return found


def tally(workspace, expression, source):
    counts = workspace.sql(f"SELECT {expression}, count(*) FROM {source} GROUP BY 1")
    return dict(counts.itertuples(index=False, name=None))


def counts(report):
    return report.read, report.loaded, report.merged, report.rejected


def about(*figures):
    """Printed to three decimals."""
    return pytest.approx(figures, abs=5e-4)


def batch_of(kind, path, **options):
    (batch,) = parse_file(kind, path, ReadOptions(**options)).batches
    return batch


def hours_of(rows):
    return [(r["end"] - r["start"]).total_seconds() / 3600 for r in rows if r["end"]]


@pytest.fixture(scope="module")
def folder(public_data):
    return public_data / "outages"


@pytest.fixture(scope="module")
def bpa(folder, new_workspace):
    workspace = new_workspace()
    return workspace, workspace.import_files("outages", folder / BPA_1999)


def test_bpa_1999_accounts_for_every_row(bpa):
    workspace, report = bpa
    assert (report.read, report.rejected) == (6742, 1)
    assert report.problems[0].value.startswith("Sacajawea tap")
    # With that tap's, 3,408 outage ids.
    assert row(workspace, "SELECT count(*), count(DISTINCT outage_id) FROM outage_records") == (
        3407,
        3407,
    )
    assert row(workspace, "SELECT count(*) FROM outages") == (report.loaded,)
    assert tally(workspace, "asset_class", "register WHERE derived") == {"line": 477}


def test_bpa_1999_with_every_row_taken_as_a_line(folder):
    whole = {"line_type": dict.fromkeys(("S", "T", "TS", "TT"), "L")}
    rows = batch_of("outages", folder / BPA_1999, codes=whole).parsed.rows.to_pylist()
    assert Counter(r["kind"] for r in rows) == {"planned": 4283, "forced": 2459}
    assert [len({r[name] for r in rows}) for name in ("outage_id", "asset_id")] == [3408, 1111]
    assert [sum(r[name] is None for r in rows) for name in ("end", "length_km")] == [73, 456]
    earlier = [r["kind"] for r in rows if str(r["start"]) < "1999-01-01 08"]
    assert (len(earlier), 2459 - earlier.count("forced")) == (91, 2457)

    published = [r["duration_hours"] for r in rows if r["end"]]
    assert len(published) == 6669
    assert hours_of(rows) == pytest.approx(published, abs=1e-9)
    naive = batch_of("outages", folder / BPA_1999, codes=whole, timezone="UTC").parsed.rows
    errors = [abs(a - b) for a, b in zip(hours_of(naive.to_pylist()), published, strict=True)]
    assert Counter(round(error * 60) for error in errors) == {0: 6669 - 93, 60: 93}


def test_bpa_1999_has_each_type_of_section_and_tap(folder):
    def lines(*types):
        codes = {"line_type": dict.fromkeys(types, "L")}
        return len(batch_of("outages", folder / BPA_1999, codes=codes).parsed.rows)

    assert lines() == 3407
    assert [lines(type_) - 3407 for type_ in ("S", "T", "TS", "TT")] == [2108, 1060, 119, 48]
    assert batch_of("outages", folder / BPA_1999).merged_rows + 1 == 2108 + 1060 + 119 + 48


def test_bpa_1999_forced_records(bpa):
    workspace, _ = bpa
    forced = f"""(SELECT *, {MINUTES} AS minutes FROM outage_records
        JOIN (SELECT asset_id, voltage_kv, length_km FROM register) USING (asset_id)
        WHERE kind = 'forced' AND {begun_in(1999)})"""
    query = f"SELECT count(*), count(DISTINCT asset_id), avg(minutes) FROM {forced}"
    assert row(workspace, query) == about(909, 303, 170.167)
    query = f"""SELECT count(*), avg(minutes), median(minutes), max(minutes)
        FROM {forced} WHERE minutes > 0"""
    assert row(workspace, query) == about(413, 374.533, 38, 15953)
    assert tally(workspace, "minutes = 0", forced)[True] == 496

    by_voltage = tally(workspace, "voltage_kv", forced)
    assert [by_voltage[kv] for kv in (115, 230, 500, 1000)] == [320, 253, 215, 63]
    causes = tally(workspace, "cause", forced)
    assert [causes[name] for name in ("unknown", "Foreign Trouble", "Lightning")] == [243, 242, 225]
    field_causes = tally(workspace, "coalesce(other_columns ->> 'Field Cause', '')", forced)
    assert (field_causes["Lightning"], field_causes[""]) == (222, 132)

    query = f"""SELECT count(*), count(*) FILTER (minutes > 0), sum(minutes), max(length_km)
        FROM {forced} WHERE asset_id = 'Macks Inn-Madison No 1 115kV line'"""
    assert row(workspace, query) == about(24, 10, 1507, 17.12 * 1.609344)


@pytest.mark.parametrize("zone", [{}, {"timezone": PACIFIC}], ids=["UTC", "Pacific"])
def test_bpa_1999_rates(bpa, zone):
    (lines,) = bpa[0].rates(start="1999-01-01", end="2000-01-01", **zone).groups
    assert (lines.momentary, lines.failures, lines.mean_repair_hours * 60) == about(
        488, 408, 377.637
    )
    assert lines.exposure_years == pytest.approx(477)


def test_bpa_1999_twice_changes_nothing(bpa, folder):
    again = bpa[0].import_files("outages", folder / BPA_1999)
    assert (again.loaded, again.files[0].load_id) == (0, None)


def test_bpa_2023(workspace, folder):
    report = workspace.import_files("outages", folder / "bpa_2023_line_interruptions_first50.csv")
    assert counts(report) == (48, 19, 29, 0)
    assert tally(workspace, "(kind || ' ' || is_open)", "outages") == {
        "forced false": 18,
        "forced true": 1,
    }
    query = f"""SELECT count(*), count(DISTINCT asset_id), count(*) FILTER (is_momentary),
        avg(nullif({MINUTES}, 0)), median(nullif({MINUTES}, 0))
        FROM outages WHERE {begun_in(2023)}"""
    assert row(workspace, query) == about(16, 12, 8, 436.0, 104)
    assert row(workspace, f"SELECT {MINUTES} FROM outages WHERE outage_id = '223558'") == (94,)


def every_aemo_row(folder, day):
    """With the withdrawn ones, which the figures include."""
    path = folder / f"High_Impact_Outages_{day}.csv"
    return batch_of(
        "outages", path, codes={"status": {"Withdrawn": "Kept"}}
    ).parsed.rows.to_pylist()


def aemo_keys(rows):
    return {(r["asset_id"], r["start"], r["end"]) for r in rows}


@pytest.mark.parametrize(
    ("day", "rows", "assets", "keys", "withdrawn", "mean_hours", "median_hours"),
    [
        ("20210830", 92, 36, 88, 11, 40.617, 10.0),
        ("20210906", 90, 35, 84, 3, 44.333, 10.75),
        ("20220228", 123, 41, 123, 1, 51.950, 10.5),
    ],
)
def test_aemo(workspace, folder, day, rows, assets, keys, withdrawn, mean_hours, median_hours):
    listed = every_aemo_row(folder, day)
    assert (len({r["asset_id"] for r in listed}), len(aemo_keys(listed))) == (assets, keys)
    assert (mean(hours_of(listed)), median(hours_of(listed))) == about(mean_hours, median_hours)
    assert not any(r["other:Unplanned?"] for r in listed)

    report = workspace.import_files("outages", folder / f"High_Impact_Outages_{day}.csv")
    assert (report.read, report.rejected) == (rows, 0)
    assert tally(workspace, "kind", "outage_records") == {"planned": rows - withdrawn}


@pytest.mark.parametrize(("day", "fillers"), [("20210830", 25), ("20210906", 32)])
def test_aemo_rows_that_are_not_read_are_blank(folder, day, fillers):
    with (folder / f"High_Impact_Outages_{day}.csv").open(encoding="cp1252", newline="") as file:
        _, *rows = csv.reader(file)
    assert sum(not "".join(cells).strip() for cells in rows) == fillers
    assert len(every_aemo_row(folder, day)) == len(rows) - fillers


def test_aemo_workbook_rows_that_are_not_read_are_blank(folder):
    with (folder / "High_Impact_Outages_20220228.csv").open("rb") as file:
        _, *rows = (
            CalamineWorkbook.from_filelike(file)
            .get_sheet_by_index(0, load_merged_cells=False)
            .to_python()
        )
    assert sum(not "".join(map(str, cells)).strip() for cells in rows) == 25
    assert len(every_aemo_row(folder, "20220228")) == len(rows) - 25


def test_aemo_lists_repeat_each_other(folder):
    first, second = (aemo_keys(every_aemo_row(folder, day)) for day in ("20210830", "20210906"))
    # As written it is 68 and 104: the second list has "?" for the dash of Keilor – Sydenham.
    assert (len(first & second), len(first | second)) == (68 + 1, 104 - 1)


def test_oe417(workspace, folder):
    path = folder / "oe417_2021_Annual_Summary.xls"
    rows = batch_of("disturbances", path).parsed.rows.to_pylist()
    hours, customers = hours_of(rows), [r["customers"] for r in rows]
    assert (len(rows) - len(hours), mean(hours), median(hours)) == about(52, 23.192, 4.033)
    assert sum(r["cause"] == "Severe Weather" for r in rows) == 138
    assert (sum(filter(None, customers)), customers.count(None)) == (20_875_119, 79)

    assert counts(workspace.import_files("disturbances", path)) == (387, 383, 4, 0)
    query = "SELECT (SELECT count(*) FROM disturbances), (SELECT count(*) FROM register)"
    assert row(workspace, query) == (383, 0)


def test_purdue(workspace, folder):
    report = workspace.import_files("disturbances", folder / "purdue_outage.xlsx")
    assert counts(report) == (1534, 1534, 0, 0)
    query = """SELECT count(*) - count(start_time), count(*) - count(end_time),
        count(*) FILTER (duration_hours = 0) FROM disturbances"""
    assert row(workspace, query) == (9, 58, 78)
    query = """SELECT count(*), count(duration_hours), avg(duration_hours) * 60,
        median(duration_hours) * 60 FROM disturbances"""
    assert row(workspace, query) == about(1534, 1476, 2625.398, 701)
    assert row(workspace, f"{query} WHERE cause = 'severe weather'") == about(
        763, 744, 3883.985, 2460
    )
    assert tally(workspace, "cause", "disturbances")["equipment failure"] == 60


def test_entsoe(workspace, folder):
    report = workspace.import_files("outages", folder / "OUTAGES_A78_202011180000-202011190000.zip")
    assert counts(report) == (1, 1, 0, 0)
    query = """SELECT asset_id, other_columns ->> 'Asset name', kind, start_time::VARCHAR,
        end_time::VARCHAR, duration_hours FROM outages"""
    assert row(workspace, query) == (
        "22T20161020----I",
        "AVLGM380 101 HORTA",
        "planned",
        "2020-10-15 05:30:00",
        "2020-12-16 14:30:00",
        1497,
    )
