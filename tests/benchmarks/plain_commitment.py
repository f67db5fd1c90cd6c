"""Trakas's (2018) robust commitment as printed: the speed baseline, and a check on the engine.

It shares no code with the engine. Every unit has its own binaries, every stored sequence a whole
copy of the dispatch, and the subproblem is the dual of the dispatch's matrices.
"""

import time
from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from math import inf, log, pi

import highspy
import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint


@dataclass(frozen=True, kw_only=True)
class Case:
    network: object
    demand_mw: np.ndarray
    probability: np.ndarray
    threshold: float = 0.05
    voll: float = 5000.0
    reserve: float = 0.12
    angle_limit: float = pi
    start_ramp_factor: float = 1.0
    initial: object = None

    @property
    def hours(self):
        return len(self.demand_mw)


class Rows:
    """Inequalities `terms >= right`, over named variables."""

    def __init__(self):
        self.names, self.entries, self.right, self.is_equality = {}, [], [], []

    def add(self, terms, right, equality=False):
        for name, value in terms:
            column = self.names.setdefault(name, len(self.names))
            self.entries.append((value, len(self.right), column))
        self.right.append(right)
        self.is_equality.append(equality)

    def matrix(self, names):
        """The columns of these variables, in this order."""
        for name in names:
            self.names.setdefault(name, len(self.names))
        values, rows, columns = zip(*self.entries, strict=True)
        shape = len(self.right), len(self.names)
        whole = sparse.csc_array((np.array(values, float), (rows, columns)), shape=shape)
        return whole[:, [self.names[name] for name in names]]

    def constraint(self, names):
        upper = np.where(self.is_equality, self.right, inf)
        return LinearConstraint(self.matrix(names), self.right, upper)


def named(kind, hours, count):
    return [(kind, t, k) for t in range(hours) for k in range(count)]


def solve(costs, constraints, lower, upper, whole=(), gap=0.0, end=inf):
    """The values, their cost and a bound on it, by the same HiGHS as the engine, as it comes."""
    solver, count = highspy.Highs(), len(costs)
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", gap)
    solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(time.process_time() >= end))
    solver.addVars(count, np.zeros(count) + lower, np.zeros(count) + upper)
    solver.changeColsCost(count, np.arange(count), costs)
    for each in constraints:
        rows = sparse.csr_array(each.A)
        solver.addRows(
            len(each.lb), each.lb, each.ub, rows.nnz, rows.indptr, rows.indices, rows.data
        )
    binaries = np.flatnonzero(whole)
    solver.changeColsIntegrality(len(binaries), binaries, np.ones(len(binaries), np.uint8))
    solver.run()
    info = solver.getInfo()
    if info.primal_solution_status != int(highspy.kSolutionStatusFeasible):
        return None, inf, -inf
    values = np.array(solver.getSolution().col_value)
    return values, info.objective_function_value, info.mip_dual_bound


class Dispatch:
    """Level 3: min c'o subject to A o >= E - B u - D z, with every o free."""

    def __init__(self, case):
        net, hours, rows, costs = case.network, case.hours, Rows(), {}
        lines = net.branches
        for t in range(hours):
            load = case.demand_mw[t] * net.buses.load_mw / net.buses.load_mw.sum()
            balance = defaultdict(list)
            for g, bus in enumerate(net.units.bus):
                costs["p", t, g] = net.units.cost_per_mwh[g]
                balance[bus].append((("p", t, g), 1))
                _unit_rows(case, rows, t, g)
            for k, (i, j) in enumerate(zip(lines.from_bus, lines.to_bus, strict=True)):
                f, z, b = ("f", t, k), ("z", t, k), 100 / lines.reactance_pu[k]
                costs[f], large = 0, 2 * case.angle_limit * b
                balance[i].append((f, -1))
                balance[j].append((f, 1))
                for sign in (1, -1):
                    rows.add([(f, sign), (z, min(lines.rating_mw[k], large))], 0)
                    law = [(f, sign), (("angle", t, i), -sign * b), (("angle", t, j), sign * b)]
                    rows.add([*law, (z, -large)], -large)
            for i, mw in enumerate(load):
                shed, spill, angle = ("shed", t, i), ("spill", t, i), ("angle", t, i)
                costs |= {shed: case.voll, spill: case.voll, angle: 0}
                rows.add([*balance[i], (shed, 1), (spill, -1)], mw, equality=True)
                for name, sign, right in (
                    (shed, 1, 0),
                    (shed, -1, -mw),
                    (spill, 1, 0),
                    (angle, 1, -case.angle_limit),
                    (angle, -1, -case.angle_limit),
                ):
                    rows.add([(name, sign)], right)
        self.costs, self.right = np.array(list(costs.values()), float), np.array(rows.right, float)
        self.is_equality = np.array(rows.is_equality)
        self.by_dispatch = rows.matrix(list(costs))
        self.by_unit = rows.matrix(named("u", hours, len(net.units)))
        self.by_line = rows.matrix(named("z", hours, len(lines)))

    def constraint(self, matrix, right):
        return LinearConstraint(matrix, right, np.where(self.is_equality, right, inf))

    def cost(self, on, standing):
        right = self.right - self.by_unit @ on.ravel() - self.by_line @ standing.ravel()
        return solve(self.costs, [self.constraint(self.by_dispatch, right)], -inf, inf)[1]


def _unit_rows(case, rows, t, g):
    units, initial = case.network.units, case.initial
    least, most = units.min_mw[g], units.max_mw[g]
    p, u, last_p, last_u = ("p", t, g), ("u", t, g), ("p", t - 1, g), ("u", t - 1, g)
    rows.add([(p, 1), (u, -least)], 0)
    rows.add([(p, -1), (u, most)], 0)
    known = {}
    if t == 0:
        if initial is None or (initial.on[g] and np.isnan(initial.output_mw[g])):
            return
        known = {last_u: float(initial.on[g]), last_p: np.nan_to_num(initial.output_mw[g])}
    for ramp, (new_p, new_u, old_p, old_u) in (
        (units.ramp_up_mw_per_hour[g], (p, u, last_p, last_u)),
        (units.ramp_down_mw_per_hour[g], (last_p, last_u, p, u)),
    ):
        if ramp < inf:
            jump = min(max(case.start_ramp_factor * ramp, least), most)
            terms = [(new_p, -1), (old_p, 1), (old_u, ramp - jump), (new_u, jump - most)]
            right = -most - sum(known.get(name, 0) * value for name, value in terms)
            rows.add([term for term in terms if term[0] not in known], right)


def first_level(case):
    """Its rows, over the commitments and then the start and stop costs."""
    units, hours, rows, initial = case.network.units, case.hours, Rows(), case.initial
    for t in range(hours):
        capacity = [(("u", t, g), mw) for g, mw in enumerate(units.max_mw)]
        rows.add(capacity, case.demand_mw[t] * (1 + case.reserve))
    for t, g in product(range(0 if initial else 1, hours), range(len(units))):
        rise = [(("u", t, g), 1)] + [(("u", t - 1, g), -1)] * (t > 0)
        was = 0 if t else float(initial.on[g])
        for sign, kind, price, least in (
            (1, "start", units.start_cost[g], units.min_up_hours[g]),
            (-1, "stop", units.stop_cost[g], units.min_down_hours[g]),
        ):
            change = [(name, -sign * value) for name, value in rise]
            priced = [(name, price * value) for name, value in change]
            rows.add([((kind, t, g), 1), *priced], -sign * price * was)
            for k in range(t, min(hours, t + int(least))):
                rows.add([(("u", k, g), sign), *change], -sign * was - (sign < 0))
            if initial and initial.on[g] == (sign > 0) and t + initial.hours[g] < least:
                rows.add([(("u", t, g), sign)], float(sign > 0))
    names = [name for kind in ("u", "start", "stop") for name in named(kind, hours, len(units))]
    return rows.constraint(names)


def master(case, dispatch, sequences, gap, end):
    """The schedule, its start and stop costs, and a lower bound."""
    first, size = first_level(case), dispatch.by_unit.shape[1]
    copies, width = len(sequences), len(dispatch.costs)
    total = 3 * size + 1 + copies * width

    def placed(*blocks):
        spread = (b @ sparse.eye_array(b.shape[1], total, k=column) for b, column in blocks)
        return sum(spread)

    constraints = [LinearConstraint(placed((first.A, 0)), first.lb, first.ub)]
    for number, standing in enumerate(sequences):
        own = 3 * size + 1 + number * width
        matrix = placed((dispatch.by_unit, 0), (dispatch.by_dispatch, own))
        right = dispatch.right - dispatch.by_line @ standing.ravel()
        worst = (sparse.csr_array([[1.0]]), 3 * size), (sparse.csr_array([-dispatch.costs]), own)
        constraints += [dispatch.constraint(matrix, right), LinearConstraint(placed(*worst), 0)]
    place = np.arange(total)
    costs, is_binary = ((size <= place) & (place <= 3 * size)).astype(float), place < size
    lower, upper = np.where(place < 3 * size, 0, -inf), np.where(is_binary, 1, inf)
    values, _, bound = solve(costs, constraints, lower, upper, is_binary, gap, end)
    if values is None:
        return None, inf, -inf
    on = values[:size].round().reshape(case.hours, -1)
    return on, values[size : 3 * size].sum(), bound


def subproblem(case, dispatch, on, large, gap, end):
    """The worst sequence, the dual's value there, and its bound. `large` caps the multipliers."""
    hours, lines, rows = case.hours, len(case.network.branches), Rows()
    can_fail = case.probability >= case.threshold - 1e-12
    for t in range(hours):
        terms, constant = [], 0.0
        for k in range(lines):
            fall = [(("z", t, k), -1)] + [(("z", t - 1, k), 1)] * (t > 0)
            rows.add(fall, -(t == 0), equality=not can_fail[t, k])
            weight = log(case.probability[t, k]) if can_fail[t, k] else 0
            terms += [(name, weight * value) for name, value in fall]
            constant += weight * (t == 0)
        rows.add(terms, log(case.threshold) - constant - 1e-9)
    states, duals = named("z", hours, lines), [("dual", r) for r in range(len(dispatch.right))]
    products, is_fragile = dispatch.by_line.tocoo(), np.logical_or.accumulate(can_fail).ravel()
    gain = dict(zip(duals, dispatch.right - dispatch.by_unit @ on.ravel(), strict=True))
    for value, row, column in zip(products.data, products.row, products.col, strict=True):
        both, dual, z = ("product", row), duals[row], states[column]
        if not is_fragile[column]:
            gain[dual] -= value
            continue
        gain[both] = -value
        rows.add([(z, large), (both, -1)], 0)
        rows.add([(dual, 1), (both, -1)], 0)
        rows.add([(both, 1), (dual, -1), (z, -large)], -large)
    names = [*gain, *states]
    priced = dispatch.by_dispatch.T @ sparse.eye_array(len(duals), len(names))
    is_state = np.arange(len(names)) >= len(gain)
    lower = np.r_[np.where(dispatch.is_equality, -inf, 0), np.zeros(len(names) - len(duals))]
    values, value, bound = solve(
        -np.r_[list(gain.values()), np.zeros(len(states))],
        [rows.constraint(names), LinearConstraint(priced, dispatch.costs, dispatch.costs)],
        lower,
        np.where(is_state, 1, inf),
        is_state,
        gap,
        end,
    )
    if values is None:
        return None, -inf, inf
    return values[is_state].round().reshape(hours, lines), -value, -bound


@dataclass
class Outcome:
    lower: float = -inf
    upper: float = inf
    rounds: int = 0
    finished: bool = False


def commit(case, *, gap=1e-4, seconds=inf):
    """Column-and-constraint generation, for at most so many seconds of CPU."""
    end = time.process_time() + seconds
    dispatch, outcome, large = Dispatch(case), Outcome(), 10 * case.voll
    sequences = [np.ones(case.probability.shape)]
    while time.process_time() < end:
        on, switching, lower = master(case, dispatch, sequences, gap, end)
        outcome.lower, outcome.rounds = max(outcome.lower, lower), outcome.rounds + 1
        while on is not None and time.process_time() < end:
            standing, value, bound = subproblem(case, dispatch, on, large, gap, end)
            if time.process_time() >= end:
                outcome.upper = min(outcome.upper, switching + bound)
                break
            cost = dispatch.cost(on, standing)
            if cost > value + max(gap, 1e-6) * abs(cost) + 1e-6:
                large *= 10
                continue
            outcome.upper = min(outcome.upper, switching + cost)
            is_stored = any((standing == each).all() for each in sequences)
            if is_stored or outcome.upper - outcome.lower <= gap * outcome.upper:
                outcome.finished = True
                return outcome
            sequences.append(standing)
            break
    return outcome
