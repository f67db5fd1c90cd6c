from datetime import datetime

import pytest

from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from gridward.etl.loading.files import parse_file
from gridward.etl.loading.recognition import recognised
from gridward.etl.reading.options import ReadOptions
from tests.app.services.maintenance.workspaces import configure, write
from tests.etl.reading.test_workbooks import workbook
from tests.stored import column, counts, rows

DAY = datetime(2021, 3, 14)
FOUND = "SELECT asset_id, item, grade, value FROM inspections ORDER BY ALL"
ASSETS = ("asset_id,asset_class", "T1,power_transformer", "K1,breaker_upper")


@pytest.fixture
def read(tmp_path):
    def read(kind, *lines, **options):
        (tmp_path / "file.csv").write_text("\n".join(lines) + "\n", "utf-8")
        (batch,) = parse_file(kind, tmp_path / "file.csv", ReadOptions(**options)).batches
        return batch.parsed

    return read


def test_below_detection_is_zero_and_an_empty_cell_is_unknown(read):
    written = ("ND", "<1", "< 0,5", "n.d.", "<LOD", "", "n/a", "2,5", ">5000")
    tests = (f"T{n};2021-03-14;{cell};>70" for n, cell in enumerate(written))
    parsed = read("oil-tests", "Transformer;Sample date;Acetylene (C2H2);BDV", *tests)
    assert parsed.rows["c2h2_ppm"].to_pylist() == [0, 0, 0, 0, 0, None, None, 2.5, 5000]
    assert set(parsed.rows["breakdown_kv"].to_pylist()) == {70}
    assert not parsed.warnings
    assert any('"<1"' in note and "below detection" in note for note in parsed.notes)


def test_a_laboratory_may_mean_not_done_and_a_low_breakdown_is_not_zero(read):
    lines = "asset_id,date,h2_ppm,breakdown_kv", "T1,2021-03-14,ND,<20", "T2,2021-03-14,4,50"
    parsed = read("oil-tests", *lines, missing=("ND",))
    assert parsed.rows["h2_ppm"].to_pylist() == [None, 4]
    assert parsed.rows["breakdown_kv"].to_pylist() == [None, 50]
    assert parsed.left_out["value"].to_pylist() == ["<20"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("furan_ppb", "1200"),
        ("2-FAL (µg/kg)", "1200"),
        ("Furans", "1200 ppb"),
        ("FFA (ppm)", "1.2"),
    ],
)
def test_furans_come_in_either_unit(read, header, cell):
    lines = f"asset_id,date,{header},Acidity (mg KOH/g)", f"T1,2021-03-14,{cell},0.12"
    (test,) = read("oil-tests", *lines).rows.to_pylist()
    assert (test["furan_ppm"], test["acidity_mg_koh_per_g"]) == (1.2, 0.12)


def test_furans_of_no_unit_are_refused(read):
    with pytest.raises(InputError, match=r"no unit is given.*ppm, ppb"):
        read("oil-tests", "asset_id,date,Furan", "T1,2021-03-14,12")


def test_the_wide_form_is_the_long_one(workspace, load):
    load("assets", *ASSETS)
    wide = (
        "Asset;Substation;Inspection date;Rust;Leg A;Steel loss (mm)",
        *("T1;North;14.03.2021;3;;0,4", "K1;North;14.03.2021;1;some;thin"),
        *("X9;North;14.03.2021;1;1;", "T1;North;soon;1;1;"),
    )
    told = {"grade": {"1": "as_new", "3": "some"}, "item": {"rust": "tank"}}
    report = load("inspections", *wide, codes=told, name="wide.csv")
    expected = [
        *[("K1", "leg_a", "some", None), ("K1", "tank", "as_new", None)],
        *[("T1", "steel_loss_mm", None, 0.4), ("T1", "tank", "some", None)],
    ]
    assert (rows(workspace, FOUND), counts(report)) == (expected, (7, 4, 0, 3))
    assert any('"thin"' in warning for warning in report.warnings)
    assert any('1 ("leg_a")' in warning for warning in report.warnings)

    long = ("T1,2021-03-14,Tank,some,", "T1,2021-03-14,Steel loss (mm),,0.4", "T1,2021-03-14,x,,")
    again = load("inspections", "asset_id,date,item,grade,value", *long)
    assert (rows(workspace, FOUND), counts(again)) == (expected, (3, 0, 2, 1))


def test_each_sheet_of_a_wide_workbook_has_its_own_items(tmp_path):
    sheets = {
        "Towers": [["Asset", "Date", "Legs", "Zinc (µm)"], ["L/1", "2021-03-14", "some", 40]],
        "Breakers": [["Asset", "Date", "Leaks"], ["K1", "2021-03-14", "minor"]],
    }
    (tmp_path / "visits.xlsx").write_bytes(workbook(sheets))
    batches = parse_file("inspections", tmp_path / "visits.xlsx", ReadOptions()).batches
    found = [row for batch in batches for row in batch.parsed.rows.to_pylist()]
    assert [(row["item"], row["grade"] or row["value"]) for row in found] == [
        *[("legs", "some"), ("zinc_um", 40), ("leaks", "minor")]
    ]


def test_a_long_file_without_its_items_is_not_taken_for_a_wide_one(read):
    with pytest.raises(InputError, match="no column item"):
        read("inspections", "asset_id,date,Bauteil,grade", "T1,2021-03-14,tank,some")


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        *((KINDS[kind].template, (kind,)) for kind in ("inspections", "oil-tests", "works")),
        ("Asset,Inspection date,Tank,Coolers\nT1,2021-03-14,some,minor\n", ("inspections",)),
        ("Asset,Class,Actual cost,Part\nT1,bus,5,A7\n", ("assets",)),
        ("Asset,Date,Owner\nT1,2021-03-14,Grid\n", ()),
    ],
)
def test_the_kind_is_told_by_the_headers(tmp_path, text, kinds):
    (tmp_path / "file.csv").write_text(text, "utf-8")
    assert recognised([tmp_path / "file.csv"]).kinds == kinds


def test_records_hold_on_to_their_assets(workspace, load):
    inventory = load("assets", *ASSETS).files[0].load_id
    works = "Equipment,Completed,Work type,Component", "T1,2021-03-14,Replaced,OLTC"
    report = load("works", *works, "K1,2021-03-14,Overhaul,", "K1,2199-01-01,replace,")
    assert rows(workspace, "SELECT asset_id, date, action, part FROM works ORDER BY 1") == [
        *[("K1", DAY, "refurbish", "whole"), ("T1", DAY, "replace", "tap_changer")]
    ]
    assert "after today" in report.problems[0].reason
    with pytest.raises(InputError, match="rows of works"):
        workspace.undo(inventory)
    load("assets", *ASSETS[:2], replace=True)
    assert column(workspace, "SELECT asset_id FROM assets ORDER BY 1") == ["K1", "T1"]
    with pytest.raises(InputError, match="works 1"):
        workspace.delete("assets", asset_id="K1")
    deletion = workspace.delete("assets", asset_id="K1", with_dependents=True)
    assert column(workspace, "SELECT asset_id FROM works") == ["T1"]
    workspace.undo(deletion.load_id)
    assert len(column(workspace, "SELECT asset_id FROM works")) == 2


def test_edits_find_their_row_and_are_audited(workspace, load):
    load("assets", *ASSETS)
    key = {"asset_id": "T1", "date": "2021-03-14"}
    workspace.add("oil-tests", **key, h2_ppm=30)
    change = workspace.edit("oil-tests", **key, h2_ppm=45)
    assert change.verdict == "Edited T1 2021-03-14 main_unit in oil-tests."
    assert rows(workspace, "SELECT old_values, new_values FROM edits WHERE action = 'edit'") == [
        ('{"h2_ppm": 30.0}', '{"h2_ppm": 45.0}')
    ]
    workspace.add("inspections", **key, item="Cable boxes", grade="some")
    workspace.delete("inspections", **key, item="cable-boxes")
    assert not rows(workspace, FOUND)
    with pytest.raises(InputError, match="unknown asset"):
        workspace.add("works", asset_id="T2", date=DAY, action="paint")


@pytest.mark.thorough
def test_a_shared_tower_keeps_its_records_when_another_line_comes(workspace, load):
    header = "line_id,tower_id,position,structure_id"
    load("towers", header, "B,b1,1,S", "B,b2,2,", name="b.csv")
    load("inspections", "asset_id,date,item,grade", "b1,2021-03-14,legs,some", strict=True)
    load("towers", header, "A,a1,1,S", "A,a2,2,", name="a.csv")
    load("works", "asset_id,date,action", "A/a1,2021-03-14,paint", strict=True)
    joined = """SELECT asset_id FROM register
        JOIN inspections USING (asset_id) JOIN works USING (asset_id)"""
    assert column(workspace, joined) == ["B/b1"]


def test_the_nearer_level_gives_the_site(workspace, load):
    load("substations", "substation_id,Altitude (m),Corrosion category", "S,120,C4")
    header = "asset_id,asset_class,substation_id,corrosion_category,Altitude,Replacement cost (k€)"
    load("assets", header, "T1,bus,S,2,high,900", "T2,bus,S,,low,on request")
    load("lines", "line_id,corrosion_category,coast_distance_km", "L,C5-M,3")
    load("towers", "line_id,tower_id,position,corrosion_category", "L,1,1,3", "L,2,2,")
    query = """SELECT asset_id, corrosion_category, altitude_m, coast_distance_km, replacement_cost,
        other_columns ->> 'Altitude' FROM register ORDER BY 1"""
    assert rows(workspace, query) == [
        *[("L", 5, None, 3, None, None), ("L/1", 3, None, 3, None, None)],
        ("L/2", 5, None, 3, None, None),
        ("T1", 2, 120, None, 900_000, "high"),
        ("T2", 4, 120, None, None, "low"),
    ]


def test_a_file_that_the_release_loaded_still_loads_and_groups_by_its_own_words(workspace, load):
    header = "asset_id,asset_class,Replacement cost,failure_cost,life_shape" + ",Taps per day" * 2
    cells = ('A,bus,"1,200",high,2,1,2', "B,bus,€1.2M,40,3,1,2", "C,bus,tbd,,,1,2")
    report = load("assets", header, *cells, strict=True)
    assert counts(report) == (3, 3, 0, 0)
    assert any("replacement_cost is not read" in text for text in report.warnings)
    query = """SELECT replacement_cost, failure_cost, life_shape, taps_per_day,
        other_columns ->> 'failure_cost', other_columns ->> 'life_shape' FROM assets ORDER BY ALL"""
    assert rows(workspace, query) == [
        *[(None, 40, 3, None, "40", None), (None, None, 2, None, "high", None)],
        (None,) * 6,
    ]
    load("outages", "asset_id,start,end,kind", "C,2020-03-01T00:00Z,2020-03-02T00:00Z,forced")
    window = {"start": "2020", "end": "2021"}
    groups = workspace.rates(by=["Replacement cost"], **window).groups
    assert {row.group_name: row.failures for row in groups} == {"1,200": 0, "€1.2M": 0, "tbd": 1}
    (chosen,) = workspace.rates(where=["Replacement cost=tbd"], **window).groups
    assert (chosen.assets, chosen.failures) == (1, 1)

    load("assets", header, *cells, decimal=".")
    assert column(workspace, "SELECT replacement_cost FROM assets WHERE asset_id = 'A'") == [1200]
    assert load("substations", "substation_id,Altitude (m)", 'S,"1,200"').loaded == 1


@pytest.mark.thorough
def test_the_public_oil_tests_load_with_ids_and_dates_by_option(workspace, public_data):
    folder = public_data / "condition"
    for name, prefix, count in (
        ("transformer_oil_tests.csv", "oil", 470),
        ("dga_faults_589.xlsx", "fault", 589),
    ):
        told = {"asset_id": prefix + "-{row}", "date": "2020-01-01"}
        report = workspace.import_files(
            "oil-tests", folder / name, values=told, derive_assets=True, strict=True
        )
        assert counts(report) == (count, count, 0, 0)
    assert rows(
        workspace,
        """SELECT max(h2_ppm), count(c2h2_ppm), count(o2_ppm), count(breakdown_kv),
            count(moisture_ppm) FROM oil_tests WHERE asset_id LIKE 'oil%'""",
    ) == [(23_349, 470, 470, 470, 470)]
    labels = """SELECT count(*) FROM oil_tests WHERE asset_id LIKE 'fault%'
        GROUP BY other_columns ORDER BY 1"""
    assert column(workspace, labels) == [60, 74, 91, 104, 111, 149]


@pytest.mark.thorough
def test_a_refresh_takes_up_records_once_their_asset_comes(workspace):
    configure(workspace, ("works", "w.csv"), ("assets", "a.csv"))
    write(workspace, "w.csv", "asset_id,date,action\nT1,2021-03-14,paint\nK1,2021-03-14,repair\n")
    for count in (1, 2):
        write(workspace, "a.csv", "\n".join(ASSETS[: count + 1]))
        workspace.refresh()
        assert len(rows(workspace, "FROM works")) == count
