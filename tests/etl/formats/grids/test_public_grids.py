"""Published cases against figures worked out independently, with another power flow program."""

import numpy as np
import pytest

from tests.engine.grid.networks import built_in_rows
from tests.etl.formats.grids.reading import read

# Buses, units (on), branches (on), load, capacity, flow on branch 1, largest flow and its buses.
FACTS = {
    "rbts/RBTS.m": (6, 11, 11, 9, 9, 185, 240, 46.895, 46.895, "1-3"),
    "case24_ieee_rts.m": (24, 33, 33, 38, 38, 2850, 3405, 12.322, 382.850, "14-16"),
    "case33bw.m": (33, 1, 1, 37, 32, 3.715, 10, 3.715, 3.715, "1-2"),
    "case118.m": (118, 54, 54, 186, 186, 4242, 9966.2, -11.766, 450.000, "8-9"),
    "pglib_opf_case118_ieee.m": (118, 54, 54, 186, 186, 4242, 6515, -13.615, 640.872, "68-69"),
    "case_ACTIVSg2000.m": (
        *(2000, 544, 432, 3206, 3206),
        *(67109.21, 81201.89, 66.230, 2438.741, "5317-5260"),
    ),
}


@pytest.mark.parametrize("name", FACTS)
def test_a_case_has_its_sizes_and_its_flows(public_data, name):
    grid = read(public_data / "grids" / name)
    network, flows = grid.network, grid.flows
    buses, units, branches = network.buses, network.units, network.branches
    *figures, busiest = FACTS[name]
    assert [
        len(buses),
        len(units),
        units.in_service.sum(),
        len(branches),
        branches.in_service.sum(),
        buses.load_mw.sum(),
        units.max_mw[units.in_service].sum(),
        flows[0],
        np.abs(flows).max(),
    ] == pytest.approx(figures, abs=5e-4)
    branch = grid["branches"][np.abs(flows).round(6).argmax()]
    assert f"{branch['from_bus']}-{branch['to_bus']}" == busiest


def test_the_feeder_s_ohms_become_per_unit_on_100_mva(public_data):
    first = read(public_data / "grids" / "case33bw.m")["branches"][0]
    ohms_per_unit = 12.66**2 / 100
    assert first["resistance_pu"] * ohms_per_unit == pytest.approx(0.0922)
    assert first["reactance_pu"] * ohms_per_unit == pytest.approx(0.0470)


def test_rbts_comes_with_the_rates_and_loads_that_give_its_published_indices(public_data):
    grid = read(public_data / "grids" / "rbts")
    demand_mw = np.array(grid.column("profiles", "demand_mw"))

    def unavailability(row):
        hours_out = row["failures_per_year"] * row["repair_hours"]
        return hours_out / (8760 + hours_out)

    chances = np.zeros(241)  # by MW available
    chances[0] = 1
    for unit in grid["units"]:
        down = unavailability(unit)
        chances = down * chances + (1 - down) * np.roll(chances, round(unit["max_mw"]))
    short_mw = np.maximum(demand_mw[:, None] - np.arange(241), 0)
    assert (grid.about["grid_id"], len(demand_mw), grid.warnings) == ("RBTS", 8736, [])
    assert ((short_mw > 0) @ chances).sum() == pytest.approx(1.09156, abs=5e-6)
    assert (short_mw @ chances).sum() == pytest.approx(9.86135, abs=5e-6)
    assert chances[:185].sum() == pytest.approx(0.00834161, abs=5e-9)
    assert sum(grid.column("branches", "failures_per_year")) == 21
    spur = unavailability(grid["branches"][8])
    assert spur * 8736 == pytest.approx(9.961, abs=5e-4)
    assert spur * demand_mw.sum() * 20 / 185 == pytest.approx(122.40, abs=5e-3)
    assert grid.column("buses", "value_of_lost_load_per_mwh")[:3] == [None, 9632.5, 4376.9]


def test_rts_gmlc_has_its_totals_and_confirms_the_built_in_rates(public_data):
    grid = read(public_data / "grids" / "rts_gmlc")
    buses, branches, units = grid.network.buses, grid.network.branches, grid.network.units
    assert (len(buses), len(branches), len(units)) == (73, 120, 158)
    assert (branches.kind.count("transformer"), np.isfinite(units.repair_hours).sum()) == (16, 94)
    assert [
        buses.load_mw.sum(),
        branches.length_km.sum() / 1.609344,
        branches.failures_per_year.sum(),
        sum(grid.column("branches", "momentary_per_year")),
        branches.failures_per_year @ branches.repair_hours,
        units.max_mw.sum(),
    ] == pytest.approx([8550, 3320, 41.2, 109.9, 710.45, 14549.8])
    assert grid.warnings == ["DC lines are left out, and carry nothing: DC1 (bus 113 to 316)."]

    def rates(rows, area=""):
        return {
            (
                *(area + row[end].zfill(2) for end in ("from_bus", "to_bus")),
                row["failures_per_year"],
                row["repair_hours"],
            )
            for row in rows
        }

    assert rates(built_in_rows("rts24", "branches"), "1") < rates(grid["branches"])
