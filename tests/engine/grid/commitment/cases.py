"""Days to commit units for, and the answer by trying everything."""

from dataclasses import replace
from itertools import product
from math import inf

import numpy as np

from gridward.engine.grid.commitment import InitialState, OperatingRules, commit_units
from gridward.engine.grid.fragility import BranchFragility, failure_chances
from gridward.engine.grid.network import Network
from tests.benchmarks.plain_commitment import Case, Dispatch
from tests.engine.grid.networks import built_in, built_in_rows

EXPOSED = (21, 22, 23, 24, 25, 26)
OVERHEAD = (2, 3, 4, 5, 6, 8, 9, 11, 12, 13, *range(18, 39))


def solved(case, **options):
    rules = OperatingRules(
        value_of_lost_load_per_mwh=case.voll,
        reserve_share=case.reserve,
        angle_limit_rad=case.angle_limit,
        start_ramp_factor=case.start_ramp_factor,
    )
    fixed = {"threshold_probability": case.threshold, "rules": rules, "initial": case.initial}
    options = {"gap": 0, "trials": 0} | options
    return commit_units(case.network, case.demand_mw, case.probability, **fixed, **options)


def two_buses(threshold=0.05, **local):
    """Cheap plant at bus 1, two 50 MW lines, and a dear unit by the 80 MW load."""
    line = {"from_bus": 1, "to_bus": 2, "reactance_pu": 0.1, "rating_mw": 50}
    dear = {"max_mw": 100, "min_mw": 20, "cost_per_mwh": 50, "start_cost": 100} | local
    network = Network.from_rows(
        buses=[{"bus_id": 1}, {"bus_id": 2, "load_mw": 80}],
        branches=[{"branch_id": name, **line} for name in "ab"],
        units=[
            {"unit_id": "cheap", "bus_id": 1, "max_mw": 200, "cost_per_mwh": 10},
            {"unit_id": "dear", "bus_id": 2, **dear},
        ],
    )
    return Case(
        network=network,
        demand_mw=np.array([80.0, 80.0]),
        probability=np.array([[0.01, 0.01], [0.3, 0.3]]),
        threshold=threshold,
        voll=1000,
        reserve=0,
        initial=InitialState(
            on=np.array([True, False]), hours=np.full(2, inf), output_mw=np.full(2, np.nan)
        ),
    )


def rts(peak_ms, threshold=0.05, *, exposed=EXPOSED, hours=slice(None), load_factor=1.0, earlier=0):
    """The published day, with the stand-in curves and wind shape, which may come `earlier`."""
    network, profile = built_in("rts24"), built_in_rows("rts24", "profiles")[hours]
    is_exposed = network.branches.mask(exposed)
    shape = np.roll([row["wind_fraction"] for row in profile], -earlier)
    wind_ms = np.outer(peak_ms * shape, is_exposed)
    chances = failure_chances(network, wind_ms, BranchFragility()).branch
    return Case(
        network=network,
        demand_mw=load_factor * np.array([row["demand_mw"] for row in profile]),
        probability=np.where(is_exposed, chances, 0.001),
        threshold=threshold,
    )


def random_case(seed, *, hours=3, buses=3, units=2, lines=3, twins=0):
    """Tight ramps, ratings and angles, so that each kind of limit binds in some cases."""
    random = np.random.default_rng(seed)

    def unit():
        most = random.integers(50, 120)
        return {
            "bus_id": random.integers(buses),
            "max_mw": most,
            "min_mw": random.choice([0, 0.2, 0.4]) * most,
            "cost_per_mwh": random.integers(5, 60),
            "start_cost": random.choice([0, 150, 600]),
            "stop_cost": random.choice([0, 0, 80]),
            "ramp_up_mw_per_hour": random.choice([15, 40, inf]),
            "ramp_down_mw_per_hour": random.choice([15, 40, inf]),
            "min_up_hours": random.integers(1, 5),
            "min_down_hours": random.integers(1, 4),
        }

    plant = [unit() for _ in range(units)]
    if twins:
        plant[0] |= {"ramp_up_mw_per_hour": inf, "ramp_down_mw_per_hour": inf, "max_mw": 50}
        plant[0] |= {"min_mw": 30}
        plant += [plant[0]] * twins
    ends = [(k, (k + 1) % buses) for k in range(buses)][:lines]
    ends += [random.choice(buses, 2, replace=False) for _ in range(lines - len(ends))]
    network = Network.from_rows(
        buses=[{"bus_id": k, "load_mw": random.integers(k == 0, 4)} for k in range(buses)],
        branches=[
            {"branch_id": k, "from_bus": a, "to_bus": b}
            | {"reactance_pu": random.uniform(0.05, 0.4), "rating_mw": random.choice([15, 40, inf])}
            for k, (a, b) in enumerate(ends)
        ],
        units=[{"unit_id": k} | row for k, row in enumerate(plant)],
    )
    sizes = network.units
    case = Case(
        network=network,
        demand_mw=random.uniform(0.1, 0.6, hours) * sizes.max_mw.sum(),
        probability=random.choice([0, 0.02, 0.15, 0.3, 0.6], (hours, lines)),
        threshold=random.choice([0.05, 0.1, 0.25]),
        voll=random.choice([150.0, 1000.0]),
        reserve=random.choice([0, 0.1]),
        angle_limit=random.choice([0.02, np.pi, np.pi]),
        start_ramp_factor=random.choice([1, 1, 2]),
    )
    if seed % 2:
        on = random.random(len(plant)) < 0.6
        output = np.where(on, random.uniform(sizes.min_mw, sizes.max_mw), np.nan)
        output[random.random(len(plant)) < 0.3] = np.nan
        in_state = np.where(
            on, random.integers(1, 4, len(plant)), random.choice([2, 9], len(plant))
        )
        case = replace(case, initial=InitialState(on=on, hours=in_state * 1.0, output_mw=output))
    return case


def every_sequence(case):
    """Masks of the lines that stand, by hour."""
    hours, lines = case.probability.shape
    for failure in map(np.array, product(range(hours + 1), repeat=lines)):
        joint = [case.probability[hour, failure == hour].prod() for hour in range(hours)]
        if min(joint) >= case.threshold - 1e-12:
            yield (failure > np.arange(hours)[:, None]).astype(float)


def switching_cost(case, on):
    """Infinite if the schedule breaks the reserve or a minimum time."""
    units, initial, cost = case.network.units, case.initial, 0.0
    if (on @ units.max_mw < case.demand_mw * (1 + case.reserve) - 1e-9).any():
        return inf
    for g, own in enumerate(on.T):
        state, lasted = (initial.on[g], initial.hours[g]) if initial else (own[0], inf)
        for now in own:
            if now != state:
                if lasted < (units.min_up_hours if state else units.min_down_hours)[g]:
                    return inf
                cost += (units.start_cost if now else units.stop_cost)[g]
                state, lasted = now, 0
            lasted += 1
    return cost


def worst_total(case, on):
    dispatch = Dispatch(case)
    dearest = max(dispatch.cost(on * 1.0, standing) for standing in every_sequence(case))
    return switching_cost(case, on) + dearest


def least_by_enumeration(case):
    """Over every schedule and sequence. A schedule is dropped once it is beaten."""
    dispatch, sequences, least = Dispatch(case), list(every_sequence(case)), inf
    for bits in product((1.0, 0.0), repeat=case.hours * len(case.network.units)):
        on = np.reshape(bits, (case.hours, -1))
        total = fixed = switching_cost(case, on)
        for place, standing in enumerate(sequences):
            if total >= least:
                break
            if (cost := fixed + dispatch.cost(on, standing)) > total:
                total, dearest = cost, place
        else:
            sequences.insert(0, sequences.pop(dearest))
        least = min(least, total)
    return least
