"""A grid's AC flow at the dispatch of its file, with one slack bus, as other programs solve it."""

import numpy as np

from gridward.engine.grid.ac_flow import Slack, ac_flow


def by_bus(network, by_unit):
    units = network.units
    return np.bincount(units.bus, np.nan_to_num(by_unit) * units.in_service, len(network.buses))


def limits_mvar(network):
    return np.array([by_bus(network, getattr(network.units, n)) for n in ("min_mvar", "max_mvar")])


def stored_flow(network, *, limits):
    buses = network.buses
    injection_mva = by_bus(network, network.units.output_mw) - buses.load_mw - 1j * buses.load_mvar
    reference = np.full((1, len(buses)), buses.is_reference.argmax())
    return ac_flow(
        network,
        injection_mva[None],
        buses.voltage_setpoint_pu[None],
        slack=Slack(reference=reference, share=1.0 * buses.is_reference[None]),
        limits_mvar=limits_mvar(network) if limits else None,
    )
