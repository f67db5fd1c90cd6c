import gzip
import itertools
import random
import re
import zipfile

import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.etl.formats.grids.psse.network import case_of
from gridward.etl.formats.grids.psse.sections import read_sections
from tests.etl.formats.grids.raw_cases import TWIN, raw_case
from tests.etl.formats.grids.reading import changed, line_of, read, sound_or_refused, written

RAW = raw_case()


@pytest.fixture
def load(tmp_path):
    def load(text, *changes, name="north.raw", **options):
        return read(written(tmp_path, {name: changed(text, *changes)}) / name, **options)

    return load


def by_id(grid, table, name):
    return {row[f"{'unit' if table == 'units' else 'branch'}_id"]: row[name] for row in grid[table]}


def assert_same_grid(grid, twin):
    assert grid.flows == pytest.approx(twin.flows, abs=1e-9)
    for table, names in {
        "buses": ("load_mw", "load_mvar", "voltage_kv", "region", "is_reference"),
        "branches": ("resistance_pu", "reactance_pu", "rating_mw", "in_service", "kind"),
        "units": ("bus_id", "max_mw", "min_mw", "in_service"),
    }.items():
        for name in names:
            assert grid.column(table, name) == pytest.approx(twin.column(table, name)), name


@pytest.mark.parametrize("revision", range(30, 36))
def test_each_revision_gives_the_flows_of_its_matpower_twin(load, revision):
    grid = load(raw_case(revision), units={"length_km": "miles"})
    assert_same_grid(grid, load(TWIN, name="twin.m"))
    assert grid.column("buses", "name")[:2] == ["NORTH, A/1", "O'HARE"]
    assert grid.column("branches", "branch_id")[3:6] == ["4-6-1", "1-3-T1", "2-4-5-T2-w1"]
    assert grid.column("branches", "length_km")[3:5] == [pytest.approx(80.4672), None]
    assert (grid.about["grid_id"], grid.warnings) == ("north", [])


@pytest.mark.parametrize("revision", range(30, 36))
def test_fixed_switched_and_line_shunts_are_kept(load, revision):
    grid = load(raw_case(revision), ("0,0,0.005,0", "0,-0.2,0.005,0"))
    assert grid.column("buses", "shunt_mvar") == [None, 30, -0.2 * 200, 12, None, None, None]
    assert "Switched shunts stay" in grid.about["simplifications"]


def test_a_machine_that_regulates_another_bus_holds_its_own_as_it_was_solved(load):
    solved = ("400,3,1,9,1,1.0,", "400,3,1,9,1,1.04,")
    for regulated, expected in ((0, 1.02), (1, 1.02), (2, 1.04)):
        grid = load(RAW, solved, ("150,0,90,-90,1.0,0,", f"150,0,90,-90,1.02,{regulated},"))
        assert grid.column("buses", "voltage_setpoint_pu")[:3] == [expected, None, 1]


def test_every_code_of_a_transformer_gives_the_same_transformer(load):
    twin = load(TWIN, name="twin.m")
    for cw, cz in itertools.product((1, 2, 3), repeat=2):
        assert_same_grid(load(raw_case(cw=cw, cz=cz)), twin)
    for cm in (1, 2):
        assert "with 0.2 MW of core losses" in load(raw_case(cm=cm)).notes


def test_a_ratio_at_the_second_winding_refers_the_impedance(load):
    branch = load(RAW, ("\n1,0\n", "\n1.25,0\n"))["branches"][4]
    assert (branch["tap_ratio"], branch["reactance_pu"]) == pytest.approx((0.84, 0.04 * 1.25**2))


@pytest.mark.parametrize(("status", "closed"), [(0, "000"), (2, "101"), (3, "110"), (4, "011")])
def test_the_status_of_three_windings_opens_the_one_it_names(load, status, closed):
    grid = load(RAW, ("'STAR',1", f"'STAR',{status}"))
    assert grid.column("branches", "in_service")[5:] == [each == "1" for each in closed]


@pytest.mark.parametrize(
    ("revision", "lines", "factor"),
    [
        (33, ["7,-10,2.0,0,1.0,10,1.5,0,0"], 1.2),
        (30, ["7,0.9,0.8,1.1,1.2"], 1.1),
        (35, ["7," + ",".join(f"{t},1,0" for t in range(-50, 1, 10)), "8,2,0,0,0,0"], 1.5),
    ],
)
def test_a_correction_table_scales_the_impedance_at_the_angle_or_ratio(
    load, revision, lines, factor
):
    grid = load(raw_case(revision, table=7, more={"IMPEDANCE CORRECTION": lines}))
    assert by_id(grid, "branches", "reactance_pu")["1-3-T1"] == pytest.approx(0.04 * factor)


def test_what_is_left_out_or_lacking_is_named(load):
    more = {
        "LOAD": ["5,'2',1,1,1,10,0,0,0,0,0,1,1,0,4,0,1", "5,'3',1,1,1,0,0,0,0,0,0,1,1,0,9,0,0"],
        "GENERATOR": ["4,'1',5", "3,'W',5" + ",0" * 12 + ",1,100,8,0" + ",0" * 9 + ",2", "3,'X'"],
        "SYSTEM SWITCHING DEVICE": ["3,4,'@1',0.0001" + ",0" * 12 + ",0"],
        "BRANCH": ["3,4,'1',0,0.3"],
        "TWO-TERMINAL DC": ["'LINK',1,5,100", "1,2", "4,2", "'IDLE',0", "1", "4"],
        "VSC DC": ["'VSC',1", "2,1", "3,2"],
        "MULTI-TERMINAL DC": ["'MT',2,1,1,1", "1,4", "3,4", "1,1", "1,2"],
        "FACTS": ["'UPFC',3,4,1", "'STATCOM',2,0,1"],
        "GNE": ["'G','model',1,2,0,2,0", "0,1,2", "0,5"],
        "INDUCTION MACHINE": ["5,'M',1,1,2,1,1,1,1,1,3,20,2,2.5"],
        "SUBSTATION": ["1,'EAST',48.5,9.25,0.1", "1,'N',3,1", "0", "1,2,'1','B',2,0", "0", "0"],
    }
    grid = load(raw_case(35, more=more))
    for words in (
        "DC lines are left out, and carry nothing: LINK (buses 1, 4), VSC (buses 2, 3), MT (buses",
        "series are left out, and carry nothing: UPFC (buses 3, 4).",
        "open in EAST",
        "(GNE)",
        "capacity of unit 3-X is 9,999 MW",
    ):
        assert words in grid.about["caveat"]
    for words in ("STATCOM", "gives no costs", "no lengths, failure rates or repair times"):
        assert words in grid.notes
    assert grid["buses"][4]["load_mw"] == 15 + 10 - 4 + 2.5
    assert (grid["buses"][2]["latitude"], grid["buses"][2]["longitude"]) == (48.5, 9.25)
    assert by_id(grid, "units", "kind")["3-W"] == "wind"
    assert not by_id(grid, "units", "in_service")["4-1"]
    assert by_id(grid, "branches", "kind")["3-4-@1"] == "cable"
    assert not by_id(grid, "branches", "in_service")["3-4-@1"]
    assert by_id(grid, "branches", "reactance_pu")["3-4-1+1"] == 0.15
    assert any("lengths of 4 lines are not read" in warning for warning in grid.warnings)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0, 200.0, 33, 0, 1, 50.0", "0, 200.0", "does not state its revision"),
        ("0, 200.0", "0, 0", "SBASE is 0"),
        ("'MILL'", "'MILL", "quote is never closed"),
        ("6,'1 ',1", "8,'1 ',1", "bus 8 is not among"),
        ("6,'1 ',1", "'SPARE 100','1 ',1", "with bus numbers"),
        ("3,'2 ',30", "3,'2 ',3O", 'PG is "3O"'),
        ("'T1',1", "'T1',4", "CW is 4"),
        ("0.06,0.08,50", "0.06", "X1-2 is missing"),
        ("33,0,0,0\n1,0", "33,5,0,0\n1,0", "no impedance correction table 5"),
    ],
)
def test_a_fault_is_refused_with_its_line(load, old, new, cause):
    with pytest.raises(InputError, match=f"^north.raw, line {line_of(RAW, old)}: .*{cause}"):
        load(RAW, (old, new))


def test_other_revisions_and_forms_are_refused_by_name(load):
    for revision in (29, 36):
        with pytest.raises(InputError, match=f"RAW of revision {revision}. Save it as"):
            load(RAW, (", 33,", f", {revision},"))
    with pytest.raises(InputError, match="changes to another PSS/E case"):
        load(RAW, ("0, 200", "1, 200"))
    for name, text in {"north.sav": "\0" * 99, "north.rawx": '{"network": {"caseid": {}}}'}.items():
        with pytest.raises(InputError, match=r"PSS/E.*as a RAW file"):
            load(text, name=name)


def test_a_file_that_is_cut_short_never_loads_unremarked():
    lines = RAW.splitlines()
    for count in range(1, lines.index("0 / END OF FACTS DATA") + 1):
        try:
            said = case_of(read_sections("x", "\n".join(lines[:count])), {}).warnings[-1]
        except InputError as error:
            said = str(error)
        assert re.search("ends (before|within|in the middle)", said), count


def test_a_case_is_known_by_its_content_however_it_was_saved(load, tmp_path):
    clean = load(RAW).tables
    for name, content in {
        "north.txt": RAW.replace("\n", "\r\n").encode("utf-16"),
        "north.RAW.gz": gzip.compress(RAW.encode("utf-8-sig")),
        "north.raw": RAW.replace("\n0 /", ",,,\n\n 0 /").replace("'T1'", '"T1"'),
    }.items():
        assert read(written(tmp_path, {name: content}) / name).tables == clean


def test_any_spelling_of_a_record_gives_its_fields():
    rng = random.Random(1)
    for _ in range(200):
        name = "".join(rng.choices("AB 1,/-@", k=rng.randint(0, 8)))
        cells = ["7", rng.choice(["'{}'", '"{}"']).format(name), "1.5E+2", "2", "4"]
        line = "".join(cell + rng.choice([",", " ", "\t", " , "]) for cell in cells)
        text = changed(RAW, ("0 / END OF BUS", line + rng.choice(["", "/ it's 5"]) + "\n0 /"))
        bus = read_sections("x", text).records("bus")[-1]
        assert list(bus.fields.values()) == ["7", name.strip(), "1.5E+2", "2", "4"], line


def test_a_damaged_case_is_refused_or_gives_a_sound_network():
    rng = random.Random(2)
    damage = (*"',/\n0Q-\"\0é", "1e999", "1e-320", "nan", "1e14", "-1", "2", "3", "0.5", "\n0\n")
    outcomes = []
    for _ in range(200):
        codes = {code: rng.randint(1, 3) for code in ("cw", "cz")}
        pieces = re.findall(r"[\w.]+|\s+|.", raw_case(rng.randint(30, 35), **codes))
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(pieces))
            pieces[at : at + rng.choice([0, 1, 1, 9])] = [rng.choice(damage)]
        text = "".join(pieces)
        outcomes.append(sound_or_refused(lambda text=text: case_of(read_sections("x", text), {})))
    assert 0 < np.mean(outcomes) < 1


def test_a_raw_case_zipped_with_a_matpower_one_is_named_as_unread(tmp_path):
    with zipfile.ZipFile(tmp_path / "north.zip", "w") as archive:
        archive.writestr("north.raw", RAW)
        archive.writestr("north.m", TWIN)
    grid = read(tmp_path / "north.zip")
    assert any("Not read" in each and "north.raw" in each for each in grid.warnings)
