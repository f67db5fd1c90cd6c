"""Published grids under AC flow, beside pandapower 3.5.6 and a case's own saved solution."""

import re

import numpy as np
import pytest

from gridward.engine.grid.islanding.cascade import CascadeRules, Cascades, operating_point
from gridward.engine.grid.shed import ShedSolver
from tests.engine.grid.networks import built_in
from tests.engine.grid.stored_flow import limits_mvar, stored_flow
from tests.etl.formats.grids.reading import read

# With limits or not; the lowest bus, its voltage and angle; the first and last flow.
PANDAPOWER = {
    "case24_ieee_rts.m": (True, "24", 0.977862, 5.299185, 11.9399 - 26.9206j, -156.4638 + 20.1234j),
    "rts_gmlc": (True, "308", 0.950610, -29.947237, 7.8366 - 26.1854j, -115.6184 + 9.5449j),
    "case_ACTIVSg2000.m": (
        *(False, "7291", 0.972332, -41.052195),
        *(67.6676 + 9.5416j, -116.3879 - 1.7446j),
    ),
}


@pytest.mark.parametrize("name", PANDAPOWER)
def test_voltages_and_flows_are_pandapower_s_and_a_cascade_can_start(public_data, name):
    network = read(public_data / "grids" / name).network
    limits, bus, size_pu, angle_deg, *flows_mva = PANDAPOWER[name]
    flow = stored_flow(network, limits=limits)
    lowest = abs(flow.voltage_pu[0]).argmin()
    assert network.buses.ids[lowest] == bus
    expected_pu = size_pu * np.exp(1j * np.radians(angle_deg))
    assert flow.voltage_pu[0, lowest] == pytest.approx(expected_pu, abs=1e-6)
    assert flow.from_mva[0, [0, -1]] == pytest.approx(flows_mva, abs=1e-4)

    output_mw = network.units.output_mw
    if len(network.buses) < 100:
        output_mw = ShedSolver(network).dispatch(cheapest=True).output_mw
    before = Cascades(network, CascadeRules(power_flow="ac")).first_round(
        operating_point(network, output_mw=output_mw), ~network.branches.in_service
    )
    assert not before.flows.unsolved.any()
    assert not before.trips.any()


def test_reactive_limits_give_the_voltages_that_are_saved_in_the_texas_case(public_data):
    file = public_data / "grids" / "case_ACTIVSg2000.m"
    rows = re.search(r"mpc.bus = \[\n(.*?)\];", file.read_text(), re.DOTALL)[1].splitlines()
    network = read(file).network
    flow, (least, most) = stored_flow(network, limits=True), limits_mvar(network)
    size_pu = abs(flow.voltage_pu[0])
    assert size_pu == pytest.approx([float(row.split()[7]) for row in rows], abs=1e-4)
    given_mvar = flow.injection_mva[0].imag + network.buses.load_mvar
    assert given_mvar == pytest.approx(given_mvar.clip(least, most), abs=1e-4)


def test_the_built_in_test_system_has_the_case_s_reactive_plant_but_its_condenser(public_data):
    case, ours = read(public_data / "grids" / "case24_ieee_rts.m").network, built_in("rts24")
    others = ~ours.buses.mask([14])
    assert ours.buses.shunt_mvar.tolist() == case.buses.shunt_mvar.tolist()
    assert limits_mvar(ours)[:, others].tolist() == limits_mvar(case)[:, others].tolist()
    setpoints = [network.buses.voltage_setpoint_pu[others] for network in (ours, case)]
    np.testing.assert_array_equal(*setpoints)
