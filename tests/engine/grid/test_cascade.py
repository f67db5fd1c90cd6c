from dataclasses import replace

import numpy as np
import pytest

from gridward.engine.grid.islanding.cascade import CascadeRules, Cascades, operating_point
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver
from tests.engine.grid.networks import built_in, triangle


def rounds(network, output_mw, out, **rules):
    """The rounds of one cascade, and its shed by bus."""
    cascades = Cascades(network, CascadeRules(**rules))
    start = operating_point(network, output_mw=np.array(output_mw, float))
    states = network.branches.mask(out)[None]
    return list(cascades.rounds(start, states)), cascades.shed_mw(start, states)[0].tolist()


def small(loads, units, branches):
    return Network.from_rows(
        buses=[{"bus_id": bus, "load_mw": mw} for bus, mw in enumerate(loads)],
        units=[{"unit_id": bus, "bus_id": bus, "max_mw": mw} for bus, mw in units.items()],
        branches=[
            {"branch_id": name, "from_bus": a, "to_bus": b, "reactance_pu": x, "rating_mw": mw}
            for name, (a, b, x, mw) in branches.items()
        ],
    )


def test_the_hand_case_loses_everything_where_an_operator_would_shed_a_third():
    network = triangle()
    (first, second), shed = rounds(network, [150], ["a"])
    assert first.flows.active_mw[0] == pytest.approx([0, 150, -60])
    assert first.trips[0].tolist() == [False, True, False]  # c is at its limit, not above
    assert not second.trips.any()
    assert (sum(shed), ShedSolver(network).shed_mw(network.branches.mask("a"))) == (150, 50)


def test_a_higher_short_term_limit_stops_it():
    assert rounds(triangle(), [150], ["a"], short_term_factor=1.5)[1] == [0, 0, 0]


CHAIN = small(
    [100, 0, 50],
    {0: 100, 1: 90, 2: 500},
    {"near": (0, 1, 0.1, None), "far": (1, 2, 0.1, None)},
)


def test_a_deficit_is_shared_by_headroom():
    (only,), shed = rounds(CHAIN, [40, 0, 110], ["far"])
    assert only.output_mw[0] == pytest.approx([40 + 60 * 0.4, 90 * 0.4, 50])
    assert shed == [0, 0, 0]


def test_a_deficit_can_be_shed_at_once():
    assert rounds(CHAIN, [40, 0, 110], ["far"], deficit="shed")[1] == [60, 0, 0]


def test_a_surplus_is_removed_by_output():
    (only,), _ = rounds(CHAIN, [90, 60, 0], ["far"])
    assert only.output_mw[0] == pytest.approx([60, 40, 50])


def test_loads_shrink_by_one_factor_and_are_not_picked_up_again():
    network = small(
        [100, 300, 0], {0: 200, 2: 500}, {"weak": (0, 1, 0.1, 10), "feed": (1, 2, 0.1, None)}
    )
    (first, second), shed = rounds(network, [100, 300], ["feed"])
    assert first.served_mw[0].tolist() == [50, 150, 0]
    assert second.output_mw[0].tolist() == [50, 0, 0]
    assert shed == [50, 300, 0]


def test_a_negative_load_is_generation_that_can_be_turned_down():
    network = small([-80, 100, 0], {2: 50}, {"a": (0, 1, 0.1, None), "b": (1, 2, 0.1, None)})
    assert rounds(network, [20], ["b"])[1] == [0, 20, 0]
    assert rounds(network, [20], ["a"])[1] == [0, 50, 0]


def test_passing_the_round_limit_loses_the_whole_demand():
    network = small([10, 100], {0: 200}, {"weak": (0, 1, 0.1, 10)})
    assert rounds(network, [110], [], max_rounds=2)[1] == [0, 100]
    assert rounds(network, [110], [], max_rounds=1)[1] == [10, 100]


def test_a_state_with_no_power_flow_loses_the_whole_demand_and_spoils_no_other():
    branches = {"a": (0, 1, 0.5, None), "b": (0, 1, -0.5, None), "c": (0, 1, 0.25, None)}
    network = small([10, 100], {0: 200}, branches)
    start = operating_point(network, output_mw=np.array([110.0]))
    states = np.array([network.branches.mask(out) for out in ("", "c", "b")])
    shed = Cascades(network, CascadeRules()).shed_mw(start, states)
    assert shed.sum(axis=1).tolist() == [0, 110, 0]


def plain_cascade(network, output_mw, out):
    """The rules unit by unit and island by island, with none of the engine's power flow."""
    branches, units, out = network.branches, network.units, out.copy()
    load, output = network.buses.load_mw.copy(), output_mw.copy()
    incidence = np.eye(len(load))[branches.from_bus] - np.eye(len(load))[branches.to_bus]
    while True:
        flow_per_angle = incidence * (~out / branches.reactance_pu)[:, None]
        matrix = incidence.T @ flow_per_angle
        reach = np.linalg.matrix_power((matrix != 0) | np.eye(len(load), dtype=bool), 32)
        for buses in np.unique(reach, axis=0):
            own = buses[units.bus]
            deficit, headroom = load[buses].sum() - output[own].sum(), (units.max_mw - output)[own]
            if deficit > headroom.sum():
                output[own] = units.max_mw[own]
                load[buses] *= output[own].sum() / load[buses].sum()
            elif deficit:
                shares = headroom if deficit > 0 else output[own]
                output[own] += deficit * shares / shares.sum()
        injection = np.bincount(units.bus, output, len(load)) - load
        flow = flow_per_angle @ np.linalg.lstsq(matrix, injection, rcond=1e-10)[0]
        if not (trips := np.abs(flow) > 1.2 * branches.rating_mw + 1e-6).any():
            return network.buses.load_mw - load, out
        out |= trips


@pytest.mark.parametrize("grid", ["rts24", "gb29"])
def test_cascades_match_a_plain_one_and_never_beat_the_optimal_shed(grid):
    network = built_in(grid)
    branches = network.branches
    output_mw = ShedSolver(network).dispatch(cheapest=True).output_mw
    states = np.random.default_rng(7).random((60, len(branches))) < np.linspace(0, 0.5, 60)[:, None]
    start = operating_point(network, output_mw=output_mw)
    shed = Cascades(network, CascadeRules()).shed_mw(start, np.tile(states, (6, 1)))
    eased = replace(network, branches=replace(branches, rating_mw=1.2 * branches.rating_mw))
    optimal, cascaded = ShedSolver(eased), 0
    for number, out in enumerate(states):
        expected, final = plain_cascade(network, output_mw, out)
        assert np.abs(shed[number::60] - expected).max() < 1e-4
        assert shed[number].sum() >= optimal.shed_mw(final) - 1e-4
        cascaded += (final != out).any()
    assert cascaded > 10
