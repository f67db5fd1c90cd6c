"""Tables of towers in any coordinate system, and WISTL's model tables."""

import pytest

from gridward.engine.errors import InputError
from tests.etl.formats.towers import maps
from tests.etl.formats.towers.maps import BENT, HEADER, along, counts, said, spelt, table
from tests.stored import rows

UTM = "EPSG:32634"
IN_UTM = table("L", BENT, at=maps.projected(UTM))


@pytest.mark.parametrize("names", ["Easting,Northing", "x,y", "lon,lat"])
def test_projected_numbers_need_their_system(workspace, load, names):
    with pytest.raises(InputError, match=r"towers\.csv: x = .* are not degrees.*--crs"):
        load("towers", f"line,tower,{names}", *IN_UTM)
    load("towers", f"line,tower,{names}", *IN_UTM, crs=UTM)
    assert spelt(workspace, "L") == "ASSASA"
    assert rows(workspace, "SELECT length_km FROM line_inventory") == [(pytest.approx(1.7),)]


def test_a_site_grid_with_small_numbers_is_not_taken_for_degrees(load):
    with pytest.raises(InputError, match="not degrees"):
        load("towers", "line,tower,x,y", "L,1,0,0", "L,2,350,0", "L,3,700,0")


def test_a_bad_coordinate_costs_only_its_row(load):
    assert counts(load("towers", HEADER, *table("L", BENT), "L,T7,22,381")) == (7, 6, 0, 1)
    report = load("towers", "line,tower,x,y", *IN_UTM, "L,T7,500000,", crs=UTM, name="utm.csv")
    assert [p.row_number for p in report.problems] == [8]


def test_a_system_without_coordinates_is_refused(load):
    with pytest.raises(InputError, match="--column x=HEADER"):
        load("towers", "line,tower,position", "L,1,1", crs=UTM)


def test_voltage_goes_to_the_line_and_a_blank_clears_nothing(workspace, load):
    load("lines", "line_id,voltage_kv", "B,66")
    load("towers", "line,tower,position,kV", "A,1,1,150", "A,2,2,400", "B,1,1,")
    assert rows(workspace, "SELECT line_id, voltage_kv FROM lines ORDER BY 1") == [
        ("A", 400),
        ("B", 66),
    ]


def test_wistl_cascades_need_a_choice_among_their_tables(workspace, load):
    lines = (
        "function,design_level,no_collapse,probability,start,end",
        "Strainer,weak,2,0.7,-1,1",
        "Strainer,strong,2,0.2,-1,1",
        "Strainer,strong,4,0.1,-2,2",
    )
    for values in ({}, {"design_level": "medium"}):
        with pytest.raises(InputError, match=r"strong, weak.*--set design_level="):
            load("cascades", *lines, values=values)
    report = load("cascades", *lines, values={"design_level": "strong"})
    assert counts(report) == (3, 2, 1, 0)
    assert "another design_level" in said(report)
    query = "SELECT last_offset, probability FROM cascades WHERE role = 'anchor' ORDER BY 1"
    assert rows(workspace, query) == [(1, 0.2), (2, 0.1)]


def test_wistl_fragility_is_scaled_by_a_stated_capacity(workspace, load):
    lines = (
        "function,devangle_lower,devangle_upper,limit_states,function,param1,param2",
        "Suspension,0,360,minor,lognorm,1.0,0.05",
        "Suspension,0,360,collapse,lognorm,1.1,0.05",
        "Strainer,10,360,collapse,lognorm,1.5,0.07",
        "Strainer,0,10,collapse,lognorm,1.25,0.06",
        "Terminal,0,360,collapse,weibull_min,1.3,0.06",
    )
    with pytest.raises(InputError, match=r"ratios.*--set capacity_ms="):
        load("fragility", *lines)
    report = load("fragility", *lines, values={"capacity_ms": "40", "condition": "old"})
    assert counts(report) == (5, 3, 1, 1)
    query = """SELECT condition, role, round(median_ms, 9), dispersion, borrowed FROM fragility
        WHERE condition LIKE 'old%' ORDER BY median_ms"""
    assert rows(workspace, query) == [
        ("old", "suspension", 44, 0.05, True),
        ("old", "anchor", 50, 0.06, True),
        ("old-strainer-10-360", "anchor", 60, 0.07, True),
    ]


def test_a_stated_order_stands_but_is_questioned(workspace, load):
    lines = [f"{row},{n}" for row, n in zip(table("L", BENT), (1, 3, 2, 4, 5, 6), strict=True)]
    assert "doubles back at L/T2, L/T3" in said(load("towers", f"{HEADER},position", *lines))
    assert along(workspace, "L")[:3] == ["T1", "T3", "T2"]
