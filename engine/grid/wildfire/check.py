"""A schedule under the full AC equations, which have the losses that the optimisation lacks."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.ac_flow import ac_flow
from gridward.engine.grid.flows import islands
from gridward.engine.grid.wildfire.limits import NOTICEABLE
from gridward.engine.grid.wildfire.response import Response


@dataclass(frozen=True, kw_only=True, eq=False)
class AcCheck:
    """By [scenario, step], and NaN where the power flow has no solution."""

    voltage_pu: Floats
    """By bus too, and NaN at dead buses."""
    losses_mw: Floats
    uncovered_mw: Floats
    """Losses that an island's running units, curtailed renewables and supply cannot make up."""
    current_a: Floats
    """In the branch that the fire approaches."""
    loading: Floats
    """The highest active flow of any rated branch, as a share of its rating."""

    @property
    def converged(self) -> Bools:
        return ~np.isnan(self.losses_mw)


def checked(response: Response, decisions: Floats, offered_mw: Floats) -> tuple[Floats, AcCheck]:
    """The schedule's own voltages, by [scenario, step, bus], and the check."""
    is_closed = decisions[:, :, response.columns.closed] > 0.5
    buses = len(response.island)
    planned_pu, voltage_pu = np.empty((2, *is_closed.shape, buses))
    figures = np.empty((4, *is_closed.shape))
    for each, day in enumerate(decisions):
        for state in np.unique(is_closed[each]):
            steps = is_closed[each] == state
            out = response.system.opened & ~state
            planned_pu[each, steps], voltage_pu[each, steps], figures[:, each, steps] = _states(
                response, day[steps], offered_mw[each, steps], out
            )
    losses_mw, uncovered_mw, current_a, loading = figures
    return planned_pu, AcCheck(
        voltage_pu=voltage_pu,
        losses_mw=losses_mw,
        uncovered_mw=uncovered_mw,
        current_a=current_a,
        loading=loading,
    )


def _states(
    response: Response, decisions: Floats, offered_mw: Floats, out: Bools
) -> tuple[Floats, Floats, Floats]:
    system, branches = response.system, response.system.network.branches
    island = islands(system.network, out)
    planned_pu, held_pu = _voltages(response, decisions, island)
    injection_mva = decisions @ response.injection_mva.T
    flow = ac_flow(system.network, injection_mva, held_pu, out)
    lacking_mw = (flow.injection_mva - injection_mva).real
    lacking_mw -= _spare_mw(response, decisions, offered_mw)
    uncovered_mw = np.maximum(0, lacking_mw @ np.eye(island.max() + 1)[island]).sum(axis=1)
    voltage_pu = np.where(held_pu == 0, np.nan, np.abs(flow.voltage_pu))
    line, start = system.branch, branches.from_bus[system.branch]
    line_mva = np.abs(flow.from_mva[:, line]) / np.nan_to_num(voltage_pu[:, start], nan=1)
    flow_mw = np.maximum(np.abs(flow.from_mva.real), np.abs(flow.to_mva.real))
    loading = (flow_mw / np.maximum(branches.rating_mw, NOTICEABLE)).max(axis=1)
    figures = [flow.losses_mw, uncovered_mw, line_mva * system.amperes_per_mva, loading]
    return planned_pu, voltage_pu, np.array(figures)


def _voltages(response: Response, decisions: Floats, island: Ints) -> tuple[Floats, Floats]:
    """The planned voltages, and those that the power flow holds.

    An island without a supply is centred between the voltage limits, and its largest running unit
    balances it. One in which nothing happens is dead.
    """
    system, terms = response.system, response.system.terms
    planned_pu = decisions @ response.voltage_pu.T
    held_pu = np.full_like(planned_pu, np.nan)
    strength = np.abs(decisions @ response.injection_mva.T)
    running_mw = decisions[:, response.columns.on].round() * system.units.max_mw[system.plants]
    lead = np.zeros_like(strength)
    np.add.at(lead.T, system.units.bus[system.plants], running_mw.T)
    np.add.at(lead.T, system.units.bus[system.stores], NOTICEABLE)
    producing = decisions[:, response.columns.renewable] > NOTICEABLE
    np.add.at(lead.T, system.units.bus[system.renewables], NOTICEABLE**2 * producing.T)
    # A unit that serves only its own bus injects nothing, yet keeps that bus alive.
    served = decisions[:, [response.columns.load_factor]] - decisions[:, response.columns.shed]
    strength[:, system.loads] += served
    states = np.arange(len(decisions))
    for label in range(island.max() + 1):
        members = np.flatnonzero(island == label)
        if len(supplies := np.intersect1d(members, system.supplies)):
            held_pu[:, supplies[0]] = planned_pu[:, supplies[0]]
            continue
        own = planned_pu[:, members]
        shift = terms.min_voltage_pu + terms.max_voltage_pu - own.min(axis=1) - own.max(axis=1)
        planned_pu[:, members] += shift[:, None] / 2
        leader = members[lead[:, members].argmax(axis=1)]
        held_pu[states, leader] = planned_pu[states, leader]
        dead = np.ix_(strength[:, members].max(axis=1) < 10 * NOTICEABLE, members)
        held_pu[dead], planned_pu[dead] = 0, np.nan
    return planned_pu, held_pu


def _spare_mw(response: Response, decisions: Floats, offered_mw: Floats) -> Floats:
    system, columns, units = response.system, response.columns, response.system.units
    running_mw = np.where(decisions[:, columns.on] > 0.5, units.max_mw[system.plants], 0)
    spare_mw = np.zeros((len(response.island), len(decisions)))
    for buses, unused_mw in (
        (units.bus[system.plants], running_mw - decisions[:, columns.output]),
        (units.bus[system.renewables], offered_mw - decisions[:, columns.renewable]),
        (system.supplies, system.terms.upstream_mw - decisions[:, columns.bought]),
    ):
        np.add.at(spare_mw, buses, unused_mw.T)
    return spare_mw.T
