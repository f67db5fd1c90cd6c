"""The least shed by another route: no angles, no warm start, and one island at a time."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse.csgraph import connected_components

from gridward.engine.grid.network import Network


def transfer_factors(network, closed):
    """Flows are `factors @ injection + loop_mw`, for injections that balance in each island."""
    branches = network.branches
    ends = np.eye(len(network.buses))
    incidence = ends[branches.from_bus] - ends[branches.to_bus]
    susceptance = closed * 100 / branches.reactance_pu / branches.tap_ratio
    weighted = susceptance[:, None] * incidence
    factors = weighted @ np.linalg.pinv(incidence.T @ weighted, rcond=1e-11, hermitian=True)
    shift_mw = susceptance * np.radians(branches.phase_shift_deg)
    return factors, factors @ incidence.T @ shift_mw - shift_mw


def labels(network, closed):
    joined = np.zeros((len(network.buses),) * 2)
    joined[network.branches.from_bus[closed], network.branches.to_bus[closed]] = 1
    return connected_components(joined, directed=False)[1]


class Oracle:
    """The variables are each bus's output, then its shed."""

    def __init__(self, network, out, *, load_factor=1.0, units_out=None):
        units, closed = network.units, network.branches.in_service & ~out
        running = units.in_service if units_out is None else units.in_service & ~units_out
        load_mw = network.buses.load_mw * load_factor
        self.demand_mw = np.maximum(load_mw, 0)
        supply_mw = np.maximum(-load_mw, 0)
        np.add.at(supply_mw, units.bus, units.max_mw * running)
        self.bounds = [(0, mw) for mw in (*supply_mw, *self.demand_mw)]
        factors, loop_mw = transfer_factors(network, closed)
        limited = closed & np.isfinite(network.branches.rating_mw)
        rating_mw = network.branches.rating_mw[limited]
        fixed_mw = (loop_mw - factors @ self.demand_mw)[limited]
        both = np.tile(factors[limited], 2)
        self.rows = [*both, *-both]
        self.limits = [*(rating_mw - fixed_mw), *(rating_mw + fixed_mw)]
        island = labels(network, closed)
        members = 1.0 * (island == np.unique(island)[:, None])
        self.balance = {"A_eq": np.tile(members, 2), "b_eq": members @ self.demand_mw}

    def least(self, shed_weights):
        """None if no dispatch is possible."""
        count = len(self.demand_mw)
        cost = np.append(np.zeros(count), np.broadcast_to(shed_weights, count))
        rows = np.reshape(self.rows, (-1, 2 * count))
        found = linprog(cost, rows, self.limits, bounds=self.bounds, **self.balance)
        return found.fun if found.status == 0 else None

    def cap(self, shed_weights, most):
        count = len(self.demand_mw)
        self.rows.append(np.append(np.zeros(count), np.broadcast_to(shed_weights, count)))
        self.limits.append(most)


def awkward_network(random, *, buses=7, branches=11, shift_deg=3.0):
    """Taps, shifts, open and unlimited branches, a series capacitor and negative loads."""
    return Network.from_rows(
        buses=[
            {
                "bus_id": bus,
                "load_mw": random.choice([0, -15, 40, 75, 110]),
                "value_of_lost_load_per_mwh": random.choice([500, 900]),
            }
            for bus in range(buses)
        ],
        branches=[
            {
                "branch_id": branch,
                "from_bus": random.integers(buses),
                "to_bus": random.integers(buses),
                "reactance_pu": random.uniform(0.1, 0.4) if branch else -0.03,
                "rating_mw": random.choice([35, 60, 90, np.inf]),
                "tap_ratio": random.choice([1, 0.95, 1.07]),
                "phase_shift_deg": random.choice([0, 0, shift_deg, -shift_deg]),
                "in_service": random.random() > 0.1,
            }
            for branch in range(branches)
        ],
        units=[
            {
                "unit_id": unit,
                "bus_id": random.integers(buses),
                "max_mw": random.choice([50, 120, 200]),
                "cost_per_mwh": random.choice([10, 30]),
                "in_service": random.random() > 0.1,
            }
            for unit in range(buses // 2 + 1)
        ],
    )
