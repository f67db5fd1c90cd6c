"""The energy that one failure of a component loses, given that it happens."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.substation.capacity import fair_levels
from gridward.engine.substation.layout import Layout
from gridward.engine.substation.network import Network, members
from gridward.engine.substation.overlap import Outage, during_maintenance, failures, together


class FailureLosses:
    """The events of `evaluate_layout` up to the second order, for one failure at a time.

    Loads are at their mean. Common modes are no failure of one component, and are left out.
    """

    def __init__(self, layout: Layout) -> None:
        self._network = network = Network(layout.components)
        self._demand_mw = {
            load: mw
            for load in members(network.of_kind("load"))
            if (mw := network.parts[load].load_mw)
        }
        self._has_limits = any(part.capacity_mw is not None for part in network.parts)

    def energy_mwh(self, component_id: str, hours: ArrayLike) -> Floats:
        """The mean energy not served, for each length of the component's outage."""
        failed = self._network.index[component_id]
        short_mw = self._short_mw(failed) if self._has_limits else 0.0
        return np.array(
            [
                short_mw * each
                + sum(mw * self._hours_off(n, failed, each) for n, mw in self._demand_mw.items())
                for each in np.asarray(hours, dtype=np.float64).tolist()
            ]
        )

    def _hours_off(self, load: int, failed: int, hours: float) -> float:
        if not hours:
            return 0.0
        network, own = self._network, 1 << failed
        outage = Outage(label="", per_year=1.0, hours=hours)
        is_cut = not network.path(load, own)
        total = min(hours, network.restoration_hours(load, own)) if is_cut else 0.0
        for other in members(network.path(load, own, switched=True)):
            both = own | 1 << other
            if not any(self._is_minimal_cut(load, both, switched=each) for each in (False, True)):
                continue
            part, restored = network.parts[other], network.restoration_hours(load, both)
            ways = [together([outage, each], None) for each in failures(part, temporary=True)]
            ways.append(during_maintenance(outage, part))
            total += sum(chance * min(shared, restored) for chance, shared in ways)
        return total if is_cut else total + sum(self._trips(load, failed, outage))

    def _is_minimal_cut(self, load: int, both: int, *, switched: bool) -> bool:
        path = self._network.path
        return not path(load, both, switched=switched) and all(
            path(load, 1 << one, switched=switched) for one in members(both)
        )

    def _trips(self, load: int, failed: int, outage: Outage) -> Iterator[float]:
        """Hours off while a fault is isolated: its own, or another's while it is out."""
        network, own = self._network, 1 << failed
        figures = network.parts[failed].figures
        rate = figures.failures_per_year
        active = figures.active_per_year / rate if rate else 1.0
        fault = Outage(label="", per_year=active, hours=figures.switching_hours or 0.0)
        zone = network.zone(failed)
        if not (path := network.path(load, zone)):
            yield active * fault.hours
        else:
            for breaker in members(zone & network.breakers & ~own):
                if not network.path(load, network.zone(failed, stuck=1 << breaker)):
                    yield active * network.parts[breaker].figures.stuck_probability * fault.hours
        for other, part in enumerate(network.parts):
            if other == failed or not network.path(load, own | 1 << other):
                continue
            if path >> other & 1 and self._trips_while_out(load, failed, other):
                ways = [together([fault, each], None) for each in failures(part, temporary=True)]
                ways.append(during_maintenance(fault, part))
                yield sum(chance * hours for chance, hours in ways)
            faults = failures(part, temporary=True, active=True)
            if faults and self._trips_while_out(load, other, failed):
                ways = [together([each, outage], None) for each in faults]
                yield sum(chance * hours for chance, hours in ways)

    def _trips_while_out(self, load: int, faulted: int, out: int) -> bool:
        """Whether a fault that would spare the load cuts it off for want of the other."""
        network = self._network
        dead = network.zone(faulted, isolated=1 << out) | 1 << out
        return bool(network.path(load, network.zone(faulted))) and not network.path(load, dead)

    def _short_mw(self, failed: int) -> float:
        """What the loads that stay connected lack for want of capacity, above what they did."""
        network, own = self._network, 1 << failed
        before, after = self._levels(0), self._levels(own)
        return sum(
            mw * max(before[load] - after[load], 0)
            for load, mw in self._demand_mw.items()
            if network.path(load, own, switched=True)
        )

    def _levels(self, out: int) -> dict[int, float]:
        network, demand_mw = self._network, self._demand_mw
        plans = (
            fair_levels(network, demand_mw, blocked=out | left_open, peak=1.0)[0]
            for left_open in dict.fromkeys([network.open, *network.switching_plans()])
        )
        return max(plans, key=lambda levels: sum(levels[n] * mw for n, mw in demand_mw.items()))
