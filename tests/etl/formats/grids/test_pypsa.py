"""The synthetic network in files/pypsa was written by PyPSA 1.2.4, with its own linear flows."""

import csv
import random
import re
import shutil
from pathlib import Path

import pytest

from gridward.engine.errors import InputError
from gridward.etl.formats.grids import pypsa
from gridward.etl.kinds import KINDS
from gridward.etl.loading.files import parse_file
from gridward.etl.loading.sorting import items_in
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile
from tests.etl.formats.grids.raw_cases import TWIN, raw_case
from tests.etl.formats.grids.reading import read, sound_or_refused, written

FOLDER = Path(__file__).parent / "files" / "pypsa"
SMALL = {
    "buses.csv": "name,v_nom,carrier,x,y\nNA,100,AC,9,48\n2,100,AC,0,0\ntank,1,H2,0,0\n",
    "lines.csv": "name,bus0,bus1,x,s_nom,s_max_pu\n1,NA,2,10,200,0.7\n",
    "generators.csv": "name,bus,p_nom\ng,NA,90\n",
    "loads.csv": "name,bus,p_set\nd,2,50\nh,tank,7\n",
}


@pytest.fixture
def load(tmp_path):
    def load(**tables):
        files = SMALL | {f"{name.replace('__', '-')}.csv": text for name, text in tables.items()}
        return read(written(tmp_path / "net", files))

    return load


def rows_of(table):
    return list(csv.DictReader((FOLDER / f"{table}.csv").read_text().splitlines()))


def test_flows_at_the_peak_are_those_that_pypsa_found(tmp_path):
    grid = read(FOLDER)
    demand_mw = grid.column("profiles", "demand_mw")
    peak = demand_mw.index(max(demand_mw))
    expected = rows_of("lines-p0")[peak] | rows_of("transformers-p0")[peak]
    names = grid.column("branches", "branch_id")
    assert grid.flows == pytest.approx([float(expected.get(name, 0)) for name in names], abs=1e-8)
    assert grid.column("profiles", "hour") == [0, 3, 6, 9, 12]
    assert rows_of("snapshots")[peak]["snapshot"] in grid.about["simplifications"]
    assert grid.column("units", "kind") == ["wind", "dispatchable", "storage"]
    zipped = Path(shutil.make_archive(tmp_path / "pypsa", "zip", FOLDER))
    assert read(zipped).tables == read(*FOLDER.iterdir()).tables == grid.tables


def test_a_shunt_s_siemens_become_mvar_and_a_set_point_is_kept(load):
    buses = "name,v_nom,carrier,v_mag_pu_set\nNA,100,AC,1.03\n2,100,AC,\ntank,1,H2,\n"
    grid = load(buses=buses, shunt_impedances="name,bus,b\nc,2,0.002\n")
    assert grid.column("buses", "shunt_mvar") == [None, 20]
    assert grid.column("buses", "voltage_setpoint_pu") == [1.03, None]


def test_among_files_of_other_kinds_the_folder_is_one_grid(tmp_path):
    own = {"meta.json": "{}", "snapshots.csv": ",snapshot\n0,now\n"}
    others = {"weather.csv": KINDS["weather"].template, "a.m": TWIN, "a.raw": raw_case()}
    grid, *rest = items_in([written(tmp_path, SMALL | own | others)])
    assert (grid.kind, {path.name for path in grid.paths}) == ("grid", {*SMALL, *own})
    assert {item.name: item.kinds[0] for item in rest} == {
        "a.m": "grid",
        "a.raw": "none",
        "weather.csv": "weather",
    }
    first, *more = grid.paths
    assert not parse_file("grid", first, ReadOptions(), along_with=more).warnings


def test_what_is_not_the_ac_grid_is_named(load):
    grid = load(links="name,bus0,bus1\nhvdc,NA,2\n", stores="name,bus\ncavern,tank\n")
    assert [(b["bus_id"], b["load_mw"], b["latitude"]) for b in grid["buses"]] == [
        ("NA", 0, 48),
        ("2", 50, None),
    ]
    assert (grid["branches"][0]["reactance_pu"], grid["branches"][0]["rating_mw"]) == (0.1, 140)
    for words in ("carry nothing: hvdc", "cavern", "with 1 load and all else at them: tank"):
        assert words in grid.about["caveat"]
    assert "gives no costs" in grid.notes


def test_capacity_is_what_was_built_and_is_available(load):
    grid = load(
        generators="name,bus,p_nom,p_nom_extendable,p_nom_opt,carrier\n"
        "new,NA,0,True,80,gas\nsun,2,40,False,40,solar\nvoll,2,1e9,False,1e9,load\n",
        generators__p_max_pu=",sun\n0,0.9\n1,0.25\n",
        loads__p_set=",d\n0,30\n1,60\n",
    )
    assert [(u["unit_id"], u["max_mw"]) for u in grid["units"]] == [("new", 80), ("sun", 10)]
    assert "stand for shed load are left out: voll" in grid.notes
    assert "gives no profile" in grid.notes


def test_a_line_and_a_transformer_may_share_a_name(load):
    grid = load(transformers="name,bus0,bus1,x,s_nom\n1,NA,2,0.1,50\n")
    assert grid.column("branches", "branch_id") == ["line-1", "transformer-1"]
    assert grid.column("branches", "reactance_pu") == [0.1, 0.2]


def test_a_type_needs_its_figures(load):
    typed = "name,bus0,bus1,type,length\n1,NA,2,mine,20\n"
    with pytest.raises(InputError, match=r'row 2: .*type "mine".*calculate_dependent_values'):
        load(lines=typed)
    branch = load(lines=typed, line_types="name,x_per_length,mounting\nmine,0.2,cs\n")["branches"][
        0
    ]
    assert (branch["reactance_pu"], branch["kind"], branch["length_km"]) == (0.04, "cable", 20)


def test_the_header_of_investment_periods_alone_is_one_grid(load):
    assert load(investment_periods="period,objective,years\n").flows == pytest.approx([50])


def test_columns_may_be_moved_and_their_headers_respelt(load):
    lines = "S Max Pu,Bus0,Bus1,X,S_NOM,Name\n0.7,NA,2,10,200,1\n  \n"
    assert load(lines=lines)["branches"] == load()["branches"]


def test_sizes_that_are_yet_to_be_optimised_are_named(load):
    grid = load(generators="name,bus,p_nom,p_nom_extendable\ng,NA,90,False\nnew,NA,0,True\n")
    assert any("starting size, which may be 0: new." in each for each in grid.warnings)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"investment_periods": "period\n2030\n"}, "several grids"),
        ({"buses": "Buses,\nname,v_nom\nNA,100\n2,100\n"}, "buses.csv has a blank header"),
        ({"loads": "name,bus,p_set\nd,9,50\n"}, 'loads.csv, row 2: bus "9" is not among'),
        ({"loads": "name,bus,p_set\nd,2,50,5\n"}, "row 2: it has 4 cells"),
        ({"loads": "name;bus;p_set\nd;2;50,5\n"}, "CSV, with commas"),
    ],
)
def test_refusals_name_their_cause(load, tables, message):
    with pytest.raises(InputError, match=message):
        load(**tables)


def test_a_damaged_folder_is_refused_or_sound(tmp_path):
    rng, outcomes = random.Random(1), set()
    texts = {path.name: path.read_text() for path in sorted(FOLDER.iterdir())}
    damage = (*'",\n0-\0é', "", "inf", "-inf", "nan", "1e14", "1e-320", "-1", "True", "b1")
    files = [SourceFile(name, tmp_path / name) for name in texts]
    for _ in range(100):
        name = rng.choice(list(texts))
        pieces = re.findall(r"[\w.]+|\s+|.", texts[name])
        pieces[rng.randrange(len(pieces))] = rng.choice(damage)
        written(tmp_path, texts | {name: "".join(pieces)})
        outcomes.add(sound_or_refused(lambda: pypsa.read(files, ReadOptions())))
    assert outcomes == {True, False}
