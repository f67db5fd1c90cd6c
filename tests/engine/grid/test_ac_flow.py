import numpy as np
import pytest

from gridward.engine.grid.ac_flow import Slack, ac_flow
from gridward.engine.grid.network import Network
from tests.engine.grid.networks import built_in

FEEDER = built_in("ieee33")
# The standard feeder's loads, scaled with the square of the voltage that the built-in one has.
SCALE = (25.44 / 12.66) ** 2
LOAD_MVA = SCALE * (FEEDER.buses.load_mw + 1j * FEEDER.buses.load_mvar)


def held(states, **by_bus):
    voltage_pu = np.full((states, 33), np.nan)
    for name, value in by_bus.items():
        voltage_pu[:, int(name.removeprefix("bus_")) - 1] = value
    return voltage_pu


def test_the_standard_feeder_and_an_overload_beside_it():
    flow = ac_flow(FEEDER, -np.array([[1], [4], [0]]) * LOAD_MVA, held(3, bus_1=1))
    size = np.abs(flow.voltage_pu)

    assert flow.converged.tolist() == [True, False, True]
    assert size[0].min() == pytest.approx(0.9131, abs=5e-5)
    assert FEEDER.buses.ids[size[0].argmin()] == "18"
    assert flow.losses_mw[0] / SCALE == pytest.approx(0.20268, abs=1e-5)
    assert size[2] == pytest.approx(np.ones(33))


def test_an_island_is_balanced_by_its_own_bus_and_a_dead_one_stays_dark():
    dead = FEEDER.buses.mask([20, 21, 22])
    voltage_pu = np.where(dead, 0, held(1, bus_1=1, bus_30=1.02))
    flow = ac_flow(FEEDER, -(LOAD_MVA * ~dead)[None], voltage_pu, FEEDER.branches.mask([19, 25]))
    island_losses = (flow.from_mva + flow.to_mva)[0, 25:].sum()

    assert flow.injection_mva[0, 25:].sum() == pytest.approx(island_losses)
    assert flow.injection_mva[0, 29].real > LOAD_MVA[25:].real.sum() - LOAD_MVA[29].real
    assert abs(flow.voltage_pu[0, 29]) == pytest.approx(1.02)
    assert not flow.voltage_pu[0, dead].any()
    assert not flow.from_mva[0, [18, 24]].any()


def test_an_unloaded_transformer_and_cable_follow_their_closed_forms():
    branch = {"from_bus": "a", "reactance_pu": 0.1}
    network = Network.from_rows(
        buses=[{"bus_id": name} for name in "abc"],
        branches=[
            branch | {"branch_id": 1, "to_bus": "b", "tap_ratio": 1.05, "phase_shift_deg": 10},
            branch | {"branch_id": 2, "to_bus": "c", "charging_pu": 0.4},
        ],
        units=[],
    )
    flow = ac_flow(network, np.zeros((1, 3), complex), np.array([[1, np.nan, np.nan]]))

    expected = [1, np.exp(-1j * np.radians(10)) / 1.05, 1 / (1 - 0.1 * 0.2)]
    assert flow.voltage_pu[0] == pytest.approx(expected)


def chain(*buses):
    """Lossless, with 0.1 per unit from each bus to the next."""
    return Network.from_rows(
        buses=[{"bus_id": number} | bus for number, bus in enumerate(buses)],
        branches=[
            {"branch_id": n, "from_bus": n - 1, "to_bus": n, "reactance_pu": 0.1}
            for n in range(1, len(buses))
        ],
        units=[],
    )


def test_an_injection_that_is_no_number_has_no_solution():
    injection_mva = np.array([[0, np.nan], [0, -10]], complex)
    flow = ac_flow(chain({}, {}), injection_mva, np.array([[1, np.nan]] * 2))
    assert flow.converged.tolist() == [False, True]


def unloaded(network, held_pu, limits_mvar):
    shape = np.shape(held_pu)
    slack = Slack(reference=np.zeros(shape, int), share=np.eye(shape[1])[[0] * shape[0]])
    limits_mvar = np.array(limits_mvar, float)
    nothing = np.zeros(shape, complex)
    return ac_flow(network, nothing, np.array(held_pu), slack=slack, limits_mvar=limits_mvar)


@pytest.mark.parametrize("mvar", [50, -50])
def test_a_shunt_divides_the_voltage_with_its_line(mvar):
    network = chain({}, {"shunt_mvar": mvar})
    flow = ac_flow(network, np.zeros((1, 2), complex), np.array([[1, np.nan]]))
    voltage_pu = 1 / (1 - 0.1 * mvar / 100)
    assert flow.voltage_pu[0, 1] == pytest.approx(voltage_pu)
    assert flow.to_mva[0, 0] == pytest.approx(1j * mvar * voltage_pu**2)


def test_a_bus_lets_its_voltage_go_at_either_limit_and_the_reference_never():
    # It gives Q = 1000 V (V - 1) Mvar.
    flow = unloaded(chain({}, {}), [[1, 1.1], [1, 1.01], [1, 0.9]], [[0, -47.5], [0, 52.5]])
    assert flow.voltage_pu == pytest.approx(np.array([[1, 1.05], [1, 1.01], [1, 0.95]]))
    assert flow.injection_mva[:, 1].imag == pytest.approx([52.5, 10.1, -47.5])


def test_a_bus_holds_its_voltage_again_once_its_neighbour_stops_pushing():
    flow = unloaded(chain({}, {}, {}), [[1, 1, 1.1]], [[0, -30, 0], [0, 30, 10.1]])
    assert flow.voltage_pu[0] == pytest.approx([1, 1, 1.01])
