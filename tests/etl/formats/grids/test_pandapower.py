"""The synthetic networks in files/ were written by pandapower 3.5.6, with its own DC flows."""

import json
import random
import re
from collections import Counter
from pathlib import Path

import pytest

from gridward.engine.errors import InputError
from gridward.etl.formats.grids.pandapower import case_of
from gridward.etl.formats.grids.pandapower.tables import Net
from tests.etl.formats.grids.reading import read, sound_or_refused, written

FILES = Path(__file__).parent / "files"


def tables_of(name):
    content = json.loads((FILES / f"{name}.json").read_text())["_object"]
    frames = {k: json.loads(v["_object"]) for k, v in content.items() if isinstance(v, dict)}
    return {
        table: [dict(zip(frame["columns"], cells, strict=True)) for cells in frame["data"]]
        for table, frame in frames.items()
    }


def as_json(tables, version="3.5.6"):
    content = {"version": version}
    for table, rows in tables.items():
        columns = list(dict.fromkeys(name for row in rows for name in row))
        data = [[row.get(name) for name in columns] for row in rows]
        frame = {"columns": columns, "index": list(range(len(rows))), "data": data}
        content[table] = {"_object": json.dumps(frame)}
    return json.dumps({"_class": "pandapowerNet", "_object": content})


@pytest.fixture
def load(tmp_path):
    def load(tables, version="3.5.6", **options):
        return read(written(tmp_path, {"a.json": as_json(tables, version)}) / "a.json", **options)

    return load


def small(**tables):
    line = {"from_bus": 0, "to_bus": 1, "length_km": 10, "x_ohm_per_km": 0.4, "max_i_ka": 0.5}
    return {
        "bus": [{"vn_kv": 100, "geo": '{"coordinates": [9, 48]}'}, {"vn_kv": 100, "zone": 2.0}],
        "line": [line | {"parallel": 2, "df": 0.8, "type": "cs"}],
        "ext_grid": [{"bus": 0}],
        "load": [{"bus": 1, "p_mw": 40, "scaling": 0.5}],
    } | tables


def test_a_shunt_that_consumes_is_a_reactor_at_its_step_and_its_bus_s_voltage():
    grid, tables = read(FILES / "mesh.json"), tables_of("mesh")
    (bus,) = [row for row in grid["buses"] if row["shunt_mvar"]]
    assert bus["shunt_mvar"] == pytest.approx(-5 * 2 * (bus["voltage_kv"] / 100) ** 2)
    (slack,) = [row for row in grid["buses"] if row["is_reference"]]
    assert slack["voltage_setpoint_pu"] == tables["ext_grid"][0]["vm_pu"]


@pytest.mark.parametrize("name", ["ring", "mesh"])
def test_flows_are_those_that_pandapower_found(name):
    grid, tables, flows = read(FILES / f"{name}.json"), tables_of(name), Counter()
    for branch_id, mw in zip(grid.column("branches", "branch_id"), grid.flows, strict=True):
        flows[re.sub(r"(-\d)-\d$", r"\1", branch_id)] += mw  # parallel circuits together
    for table, column, ending, sign in (
        ("line", "p_from_mw", "", 1),
        ("impedance", "p_from_mw", "", 1),
        ("trafo", "p_hv_mw", "", 1),
        ("trafo3w", "p_hv_mw", "-hv", 1),
        ("trafo3w", "p_mv_mw", "-mv", -1),
        ("trafo3w", "p_lv_mw", "-lv", -1),
    ):
        for index, result in enumerate(tables[f"res_{table}"]):
            found = flows[f"{table}-{index}{ending}"]
            assert found == pytest.approx(sign * result[column], abs=1e-8)


def test_circuits_ratings_and_what_the_file_lacks(load):
    grid = load(small(dcline=[{"in_service": True}, {"in_service": False}]))
    assert grid.column("branches", "branch_id") == ["line-0-1", "line-0-2"]
    expected = {"reactance_pu": 0.04, "rating_mw": 3**0.5 * 40, "length_km": 10, "kind": "cable"}
    assert {name: grid["branches"][1][name] for name in expected} == pytest.approx(expected)
    assert grid.column("buses", "region") == [None, "2"]
    assert grid.column("units", "max_mw") == [200]
    assert "no limit to unit ext_grid-0" in grid.about["caveat"]
    assert grid.about["caveat"].endswith("carry nothing: dcline 0.")
    assert "gives no costs" in grid.notes


def test_coordinates_are_read_only_with_their_system(load):
    unplaced = load(small())
    assert unplaced.column("buses", "latitude") == [None, None]
    assert "may be those of a diagram" in unplaced.notes
    assert load(small(), crs="EPSG:4326").column("buses", "latitude") == [48, None]
    older = small(bus=[{"vn_kv": 100}] * 2, bus_geodata=[{"x": 500000, "y": 0}])
    assert load(older, crs="EPSG:32632")["buses"][0]["longitude"] == pytest.approx(9)


def test_capacities_and_costs(load):
    grid = load(
        small(
            gen=[{"bus": 1, "p_mw": 5, "min_p_mw": 10, "max_p_mw": 30}] * 2,
            sgen=[{"bus": 1, "p_mw": 8, "scaling": 0.5, "max_p_mw": 9, "type": "PV"}],
            poly_cost=[{"et": "gen", "element": 0, "cp1_eur_per_mw": 20, "cp2_eur_per_mw2": 0.1}],
            pwl_cost=[{"et": "gen", "element": 1, "points": [[0, 15, 10], [15, 99, 30]]}],
        )
    )
    assert grid.column("units", "max_mw")[1:] == [30, 30, 4]
    assert grid.column("units", "cost_per_mwh") == [None, 24, 25, None]
    assert grid["units"][3]["kind"] == "solar"
    assert "no cost for units ext_grid-0, sgen-0" in grid.notes


def test_half_a_character_in_a_name_is_replaced(load):
    assert load(small(bus=[{"vn_kv": 100, "name": "a\ud800"}] * 2))["buses"][0]["name"] == "a?"


def test_a_phase_shifter_of_version_2(load):
    trafo = {"hv_bus": 0, "lv_bus": 1, "sn_mva": 100, "vn_hv_kv": 100, "vn_lv_kv": 100}
    trafo |= {"vk_percent": 10, "tap_side": "lv", "tap_pos": 3, "tap_neutral": 0}
    trafo |= {"tap_step_degree": 2, "tap_phase_shifter": True}
    grid = load(small(trafo=[trafo]), "2.14.0")
    assert grid["branches"][2]["phase_shift_deg"] == pytest.approx(-6)


def test_refusals_name_their_cause(load, tmp_path):
    with pytest.raises(InputError, match="pandapower 1, which counts in kW"):
        load(small(), "1.6.1")
    with pytest.raises(InputError, match=r"^a\.json, load 0: bus is 7, which is not among"):
        load(small(load=[{"bus": 7, "p_mw": 1}]))
    with pytest.raises(InputError, match="cut short"):
        read(written(tmp_path, {"b.json": as_json(small())[:-9]}) / "b.json")


def test_a_damaged_network_is_refused_or_sound():
    rng, outcomes = random.Random(1), set()
    damage = (None, 0, -1, 1, 3, 0.5, 1e14, -1e14, 1e300, 1e-300, "", "hv", "Ideal", [], {}, True)
    for _ in range(150):
        tables = tables_of(rng.choice(["ring", "mesh"]))
        for _ in range(3):
            row = rng.choice(tables[rng.choice([t for t in tables if not t.startswith("res")])])
            row[rng.choice(list(row))] = rng.choice(damage)
        net = Net("x", as_json(tables))
        outcomes.add(sound_or_refused(lambda net=net: case_of(net, crs=None)))
    assert outcomes == {True, False}
