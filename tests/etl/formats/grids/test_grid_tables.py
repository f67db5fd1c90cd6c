"""Our own folder of tables, and that of RTS-GMLC."""

import csv
import io
import shutil

import pytest
import xlsxwriter

from gridward.engine.errors import InputError
from gridward.etl.kinds.grids import template_folder
from gridward.etl.loading.files import in_groups
from tests.app.services.data.test_saved_variants import SAVERS, typed
from tests.etl.formats.grids.reading import CASE, changed, read, written

EXAMPLE = {f"{table}.csv": text for table, text in template_folder().items()}
THEIRS = {
    "Nodes.csv": "Bus;Load (kW);Area\nA;0;x\nB;1500,5;x\n",
    "lines.csv": "From,To,X (p.u.),Rating (MVA),Length (miles),Art\nA,B,0.1,3,10,K\nB,A,0.2,,1,F\n",
    "generators.csv": "Bus,P max (MW),Type\nA,5,Hydro\n",
}
GMLC = {
    "bus.csv": "Bus ID,Bus Name,BaseKV,Bus Type,MW Load,MVAR Load,MW Shunt G,Area,lat,lng\n"
    "1,Ash,110,Ref,0,0,0,7,50.1,8.1\n2,Birch,110,PQ,40,5,2,7,50.2,8.3\n",
    "branch.csv": "UID,From Bus,To Bus,R,X,B,Cont Rating,Perm OutRate,Duration,Tr Ratio,"
    "Tran OutRate,Length\nX1,1,2,0.01,0.1,0,90,0.5,12,0,3,10\nX2,1,2,0,0.2,0,70,0.1,500,1.02,0,0\n",
    "gen.csv": "GEN UID,Bus ID,Unit Type,MW Inj,PMax MW,PMin MW,QMax MVAR,QMin MVAR,"
    "Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,Start Heat Cold MBTU,Non Fuel Start Cost $,"
    "Non Fuel Shutdown Cost $,MTTF Hr,MTTR Hr,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,"
    "Output_pct_2,Output_pct_3,Output_pct_4,HR_avg_0,HR_incr_1,HR_incr_2,HR_incr_3,HR_incr_4,VOM,"
    "Storage Roundtrip Efficiency\n"
    "g,1,CT,42,80,20,9,-9,2,3,2,100,50,7,876,30,4,0.25,0.5,1,NA,NA,15000,6000,9000,NA,NA,1,0\n"
    "w,2,WIND,0,30,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,NA,0,0,0,0,NA,0,0\n"
    "s,2,STORAGE,0,5,0,0,0,0,0,5,0,0,0,0,0,0,0,0,0,0,NA,0,0,0,0,NA,0,81\n",
    "dc_branch.csv": "UID,From Bus,To Bus\nD,2,1\n",
}


@pytest.fixture
def folder(tmp_path):
    return written(tmp_path / "north", EXAMPLE)


def cells(text):
    return list(csv.reader(io.StringIO(text)))


def test_a_folder_its_files_a_zip_and_a_workbook_are_the_same_grid(folder, tmp_path):
    grid = read(folder)
    assert (grid.about["grid_id"], grid.about["caveat"]) == ("north", "This grid is synthetic.")
    assert (grid.column("buses", "load_mw"), grid.warnings) == ([0, 60, 90], [])
    with xlsxwriter.Workbook(tmp_path / "north.xlsx") as book:
        for name, text in EXAMPLE.items():
            sheet = book.add_worksheet(name.removesuffix(".csv").title())
            for number, row in enumerate(cells(text)):
                sheet.write_row(number, 0, map(typed, row))
    shutil.make_archive(tmp_path / "north", "zip", tmp_path, "north")
    for paths in (folder.iterdir(), [tmp_path / "north.zip"], [tmp_path / "north.xlsx"]):
        assert read(*paths).tables == grid.tables


@pytest.mark.parametrize("way", ["unicode text", "european excel", "columns reversed", "gzip"])
def test_the_way_of_saving_does_not_matter(folder, way):
    clean = read(folder).tables
    written(folder, {name: SAVERS[way](cells(text)) for name, text in EXAMPLE.items()})
    assert read(folder).tables == clean


def test_other_names_units_and_codes_are_understood(tmp_path):
    options = {"columns": {"kind": "Art"}, "codes": {"branches.kind": {"K": "cable", "F": "line"}}}
    grid = read(written(tmp_path, THEIRS | {"read me.txt": "x"}), **options)
    assert grid.column("buses", "load_mw") == pytest.approx([0, 1.5005])
    assert grid.column("branches", "branch_id") == ["1", "2"]
    assert grid.column("branches", "rating_mw") == [3, None]
    assert grid.column("branches", "length_km") == pytest.approx([16.09344, 1.609344])
    assert grid.column("branches", "kind") == ["cable", "overhead"]
    assert grid.column("units", "kind") == ["dispatchable"]
    assert grid.warnings == ["Not read, as no table of a grid has such a name: read me.txt."]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("branches.csv", "3,town,port", "3,town,prot", 'row 4: branch 3 names bus "prot"'),
        ("branches.csv", "port,0.1,0.02,50", "port,x,0.02,50", 'row 4: reactance_pu "x": not a n'),
        ("branches.csv", "0.02,50", "0.02,0", "row 4: branch 3 has a rating of 0"),
        ("branches.csv", "\n3,", "\n2,", "row 4: row 3 has the same branch_id"),
        ("branches.csv", "\n3,", "\n,", "row 4: branch_id is empty"),
        ("branches.csv", "reactance_pu", "X (ohm)", r'column "X \(ohm\)": .* per unit on 100 MVA'),
        ("buses.csv", "60,15", "sixty,15", r'row 3: load_mw "sixty": not a number\. A grid'),
        ("buses.csv", "38.25,", ",", "row 4: a bus's place needs both"),
        ("buses.csv", "load_mw", "size", "has no column load_mw"),
        ("units.csv", "turbine,port,dispatchable", "turbine,port,fusion", "row 3: kind"),
        ("profiles.csv", "3,140", "4,140", "row 5: it comes 2 h after the step before"),
        ("profiles.csv", "135", "", "row 3: demand_mw is empty"),
    ],
)
def test_one_bad_row_refuses_the_grid_and_is_named(folder, name, old, new, message):
    written(folder, {name: changed(EXAMPLE[name], (old, new))})
    with pytest.raises(InputError, match=f"^{name},? {message}"):
        read(folder)


def test_likely_slips_are_warned_of(folder):
    branches = "branch_id,from_bus,to_bus,x,rating_mw,failures_per_year\n1,north,town,0.1,9,2\n"
    buses = changed(EXAMPLE["buses.csv"], ("hills", "Hills."))
    grid = read(written(folder, {"branches.csv": branches, "buses.csv": buses}))
    assert grid.warnings == [
        "These buses have a load and no branch: port.",
        'These regions look alike, and each counts apart: "Hills.", "hills".',
        "These branches have a failure rate and no repair time: 1.",
    ]


def test_a_folder_must_hold_one_whole_grid(folder):
    with pytest.raises(InputError, match=r"buses\.csv is only part .* branches\.csv and units"):
        read(folder / "buses.csv")
    with pytest.raises(InputError, match=r'links\.csv, row 2: there is no branch "9"'):
        read(written(folder, {"links.csv": "branch_id,line_id\n9,L\n"}))
    with pytest.raises(InputError, match=r"Both bus\.csv and buses\.csv could be the buses"):
        read(written(folder, {"bus.csv": EXAMPLE["buses.csv"]}))


def test_a_folder_of_cases_holds_a_grid_for_each(folder, tmp_path):
    cases = written(tmp_path / "cases", dict.fromkeys(("a.m", "R_a.m", "b.m", "c.zip", "x"), CASE))
    grouped = [[cases / name] for name in ("a.m", "b.m", "c.zip")]
    assert in_groups("grid", [cases, folder]) == [*grouped, [folder]]


def test_rts_gmlc_s_tables_are_converted(tmp_path):
    grid = read(written(tmp_path, GMLC))
    assert grid.flows == pytest.approx([42 * 0.204 / 0.304, 42 * 0.1 / 0.304])
    assert grid.column("branches", "length_km") == pytest.approx([16.09344, 0])
    assert grid.column("branches", "kind") == ["overhead", "transformer"]
    assert grid.column("units", "kind") == ["dispatchable", "wind", "storage"]
    assert grid.column("units", "failures_per_year") == [10, None, None]
    assert grid.column("units", "efficiency") == [None, None, 0.9]
    turbine = grid["units"][0]
    assert turbine["cost_per_mwh"] == pytest.approx(4 * (20 * 6 + 40 * 9) / 60 + 1)
    assert (turbine["start_cost"], turbine["ramp_up_mw_per_hour"]) == (450, 120)
    assert grid.warnings == ["DC lines are left out, and carry nothing: D (bus 2 to 1)."]
