import numpy as np
import pytest

from gridward.engine.errors import InputError
from gridward.engine.grid.flows import dc_flows, islands
from gridward.engine.grid.network import Network
from tests.engine.grid.networks import triangle
from tests.engine.grid.shed_oracle import awkward_network, labels, transfer_factors


def test_the_triangle_by_hand():
    network = triangle()
    assert dc_flows(network, np.array([150.0, -60, -90])) == pytest.approx([70, 80, 10])
    without_a = dc_flows(network, np.array([150.0, -60, -90]), network.branches.mask("a"))
    assert without_a == pytest.approx([0, 150, -60])


def test_the_reference_bus_takes_the_balance():
    network = Network.from_rows(
        buses=[{"bus_id": 1}, {"bus_id": 2, "is_reference": True}],
        branches=[{"branch_id": 1, "from_bus": 1, "to_bus": 2, "reactance_pu": 0.1}],
        units=[],
    )
    assert dc_flows(network, np.array([-30.0, 5])) == pytest.approx([-30])


@pytest.mark.parametrize(("buses", "branches", "lost"), [(7, 11, 3), (160, 230, 60)])
def test_dense_and_sparse_flows_agree_with_transfer_factors(buses, branches, lost):
    random = np.random.default_rng(lost)
    network = awkward_network(random, buses=buses, branches=branches)
    for _ in range(4):
        out = random.permutation(branches) < lost
        closed = network.branches.in_service & ~out
        island = islands(network, out)
        assert island.tolist() == labels(network, closed).tolist()
        injection_mw = random.normal(0, 50, buses)
        injection_mw -= (np.bincount(island, injection_mw) / np.bincount(island))[island]
        factors, loop_mw = transfer_factors(network, closed)
        expected = pytest.approx(factors @ injection_mw + loop_mw, abs=1e-6)
        assert dc_flows(network, injection_mw, out) == expected


def test_places_are_not_taken_for_a_mask():
    with pytest.raises(InputError, match="one true or false for each of the 3"):
        islands(triangle(), np.array([0, 1, 2]))
