"""The wildfire dispatch as Trakas (2018) writes it, with cos(angle) = 1, in one program.

It is the benchmark's baseline and the tests' oracle. It takes the conductor's heat terms from the
engine, and shares nothing else with it. Numbers in brackets are the equations of chapter 6.
"""

import time
from collections import defaultdict
from dataclasses import dataclass

import highspy
import numpy as np

from gridward.engine.grid.wildfire.fire import heating

INF = highspy.kHighsInf
TANGENTS = 9


@dataclass(frozen=True)
class Answer:
    lower: float
    upper: float
    is_finished: bool

    @property
    def gap(self):
        return (self.upper - self.lower) / abs(self.upper) if np.isfinite(self.upper) else np.inf


class Direct:
    def __init__(self, case, *, only_shed=False, has_fire=True):
        self.case, self.money = case, 0.0 if only_shed else 1.0
        heat = heating(case.fire, case.conductor, case.forecast, case.scenarios)
        self.heat = heat if has_fire else heat.without_fire()
        self.columns, self.rows, self.line_steps = [], [], []
        self.line = case.network.branches.ids.index(case.branch)
        start = case.network.branches.from_bus[self.line]
        self.amperes_per_mva = 1000 / np.sqrt(3) / case.network.buses.voltage_kv[start]
        buses, units = case.network.buses, case.network.units
        peak = case.scenarios.load_factor.max()
        self.most_flow = peak * np.hypot(buses.load_mw, buses.load_mvar).sum() + units.max_mw.sum()
        steps = range(len(case.forecast.load_factor))
        self.on = {
            g: [self.variable(0, 1, whole=True) for _ in steps]
            for g, kind in enumerate(units.kind)
            if kind == "dispatchable"
        }
        for g, on in self.on.items():  # (24), (25)
            for sign, cost in ((1, units.start_cost[g]), (-1, units.stop_cost[g])):
                for t in steps[1:]:
                    paid = self.variable(0, INF, self.money)
                    self.row({paid: 1, on[t]: -sign * cost, on[t - 1]: sign * cost}, 0, INF)
        for w in range(len(case.scenarios)):
            before = {}
            for t in steps:
                self.step(w, t, before)

    def variable(self, lower, upper, cost=0.0, *, whole=False):
        self.columns.append((lower, upper, cost, whole))
        return len(self.columns) - 1

    def row(self, terms, lower, upper):
        self.rows.append((terms, lower, upper))

    def step(self, w, t, before):
        buses, terms = self.case.network.buses, self.case.terms
        weight = self.case.scenarios.probability[w] * self.case.forecast.step_hours
        price, factor = self.case.forecast.price_per_mwh[t], self.case.scenarios.load_factor[w, t]
        active, reactive = defaultdict(dict), defaultdict(dict)
        voltage, angle = [], []
        for i, is_supply in enumerate(buses.is_reference):
            limits = [terms.min_voltage_pu, terms.max_voltage_pu]
            voltage.append(self.variable(*([terms.supply_voltage_pu] * 2 if is_supply else limits)))
            angle.append(self.variable(*((0, 0) if is_supply else (-np.pi / 2, np.pi / 2))))
            if load := buses.load_mw[i] * factor:  # (37), (38), (48), (49)
                shed = self.variable(0, load, weight * terms.value_of_lost_load_per_mwh)
                served = self.variable(0, load, -weight * self.money * terms.retail_price_per_mwh)
                self.row({shed: 1, served: 1}, load, load)
                active[i][served], reactive[i][served] = -1, -buses.load_mvar[i] / buses.load_mw[i]
            if is_supply:  # (45) to (47)
                limit, buying = terms.upstream_mw, self.variable(0, 1, whole=True)
                buy = self.variable(0, INF, weight * self.money * price)
                sell = self.variable(0, INF, -weight * self.money * price)
                self.row({buy: 1, buying: -limit}, -INF, 0)
                self.row({sell: 1, buying: limit}, -INF, limit)
                active[i] |= {buy: 1, sell: -1}
                limit = terms.upstream_mvar
                reactive[i][self.variable(-limit, limit)] = 1
        for g, bus in enumerate(self.case.network.units.bus):
            self.unit(g, w, t, before, active[bus], reactive[bus])
        branches = self.case.network.branches
        for k, (i, j) in enumerate(zip(branches.from_bus, branches.to_bus, strict=True)):
            p = self.variable(-branches.rating_mw[k], branches.rating_mw[k])
            q = self.variable(-INF, INF)
            active[i][p], active[j][p], reactive[i][q], reactive[j][q] = -1, 1, -1, 1
            y = 100 / complex(branches.resistance_pu[k], branches.reactance_pu[k])
            closed = self.threatened(w, t, before, p, q) if k == self.line else None
            for flow, by_v, by_angle in ((p, y.real, -y.imag), (q, -y.imag, -y.real)):  # (29), (30)
                law = {flow: 1, voltage[i]: -by_v, voltage[j]: by_v}
                law |= {angle[i]: -by_angle, angle[j]: by_angle}
                if closed is None:
                    self.row(law, 0, 0)
                else:
                    big = abs(by_v) * (terms.max_voltage_pu - terms.min_voltage_pu)
                    big += abs(by_angle) * np.pi
                    self.row(law | {closed: big}, -INF, big)
                    self.row(law | {closed: -big}, -big, INF)
        for balance in (*active.values(), *reactive.values()):  # (20), (21)
            self.row(balance, 0, 0)

    def unit(self, g, w, t, before, active, reactive):
        case, units, terms = self.case, self.case.network.units, self.case.terms
        hours, most = case.forecast.step_hours, units.max_mw[g]
        cost = case.scenarios.probability[w] * hours * self.money * units.cost_per_mwh[g]
        if units.kind[g] == "dispatchable":  # (22), (23)
            p, q, on = self.variable(0, INF, cost), self.variable(-INF, INF), self.on[g][t]
            for x, low, high in (
                (p, units.min_mw[g], most),
                (q, units.min_mvar[g], units.max_mvar[g]),
            ):
                self.row({x: 1, on: -low}, 0, INF)
                self.row({x: 1, on: -high}, -INF, 0)
            active[p] = reactive[q] = 1
        elif units.kind[g] == "storage":  # (39) to (44)
            is_last = t == len(case.forecast.load_factor) - 1
            least = max(terms.min_charge, terms.final_charge * is_last)
            charge, charging = self.variable(least, terms.max_charge), self.variable(0, 1, whole=1)
            into, out, n = self.variable(0, INF), self.variable(0, INF), units.efficiency[g]
            self.row({into: 1, charging: -most}, -INF, 0)
            self.row({out: 1, charging: n * most}, -INF, n * most)
            per_mw = hours / units.energy_mwh[g]
            change = {charge: 1, into: -n * per_mw, out: per_mw / n}
            initial = 0 if t else units.initial_charge[g]
            self.row(change | ({before[g]: -1} if t else {}), initial, initial)
            before[g] = charge
            active |= {into: -1, out: 1}
            reactive[self.variable(units.min_mvar[g], units.max_mvar[g])] = 1
        elif units.kind[g] == "wind":  # (17)
            speed = case.scenarios.wind_speed_ms[w, t]
            share = min(1, (speed - 4) / 8) if 4 <= speed <= 20 else 0
            active[self.variable(0, most * share, cost)] = 1
        else:  # (18)
            share = min(1, case.scenarios.irradiance_w_m2[w, t] / 1000)
            active[self.variable(0, most * share, cost)] = 1

    def threatened(self, w, t, before, p, q):
        heat, limit = self.heat, self.case.conductor.max_temperature_c
        closed, hot = self.variable(0, 1, whole=True), self.variable(-INF, INF)
        squares = [self.variable(0, INF), self.variable(0, INF)]
        for flow, square in zip((p, q), squares, strict=True):  # (27), (28), (51)
            self.row({flow: 1, closed: -self.most_flow}, -INF, 0)
            self.row({flow: 1, closed: self.most_flow}, 0, INF)
            for point in np.linspace(-self.most_flow, self.most_flow, TANGENTS):
                self.row({square: 1, flow: -2 * point}, -(point**2), INF)
        loss, kept = heat.loss_w_per_m_k[w, t], heat.memory[w, t]
        per_square = (1 - kept) * self.case.conductor.hot_ohm_per_m * self.amperes_per_mva**2 / loss
        idle = heat.air_c[t] + (heat.sun_w_per_m[w, t] + heat.fire_w_per_m[w, t]) / loss
        known = (1 - kept) * idle + (0 if t else kept * heat.air_c[0])
        warming = {hot: 1} | dict.fromkeys(squares, -per_square)
        self.row(warming | ({before["hot"]: -kept} if t else {}), known, known)  # (9)
        big = ((heat.sun_w_per_m + heat.fire_w_per_m) / heat.loss_w_per_m_k)[w].max()
        self.row({hot: 1, closed: big}, -INF, limit + big)  # (26)
        if t:
            self.row({closed: 1, before["closed"]: -1}, -INF, 0)  # (35)
        before |= {"hot": hot, "closed": closed}
        self.line_steps.append((closed, p, q, *squares))
        return closed

    def solve(self, *, gap=1e-4, seconds=np.inf, tolerance_k=0.1):
        """Add tangents until no closed line is too hot with its true current."""
        deadline = time.perf_counter() + seconds
        model = highspy.Highs()
        model.setOptionValue("output_flag", False)
        model.setOptionValue("mip_rel_gap", gap)
        lower, upper, cost, whole = np.array(self.columns, dtype=float).T
        every = np.arange(len(cost), dtype=np.int32)
        model.addVars(len(cost), lower, upper)
        model.changeColsCost(len(cost), every, cost)
        model.changeColsIntegrality(len(cost), every, whole.astype(np.uint8))
        places = np.reshape(self.line_steps, (*self.heat.memory.shape, 5))
        rows, bound = self.rows, -np.inf
        while True:
            _add(model, rows)
            model.setOptionValue("time_limit", max(0.01, deadline - time.perf_counter()))
            model.run()
            info, status = model.getInfo(), model.getModelStatus()
            if status == highspy.HighsModelStatus.kInfeasible:
                return Answer(np.inf, np.inf, True)
            bound = max(bound, info.mip_dual_bound)
            if info.primal_solution_status != int(highspy.kSolutionStatusFeasible):
                return Answer(bound, np.inf, False)
            values = np.array(model.getSolution().col_value)[places]
            current_a = np.hypot(values[..., 1], values[..., 2]) * self.amperes_per_mva
            over_k = self.heat.temperature_c(current_a) - self.case.conductor.max_temperature_c
            too_hot = (over_k > tolerance_k) & (values[..., 0] > 0.5)
            is_cool = not too_hot.any()
            is_optimal = status == highspy.HighsModelStatus.kOptimal
            if is_cool or not is_optimal:
                upper = info.objective_function_value if is_cool else np.inf
                return Answer(bound, upper, is_optimal)
            leads_up = np.maximum.accumulate(too_hot[:, ::-1], axis=1)[:, ::-1]
            rows = [
                ({places[w, t, k + 2]: 1, places[w, t, k]: -2 * point}, -(point**2), INF)
                for w, t in np.argwhere(leads_up)
                for k in (1, 2)
                if (point := values[w, t, k]) ** 2 > values[w, t, k + 2] + 1e-9
            ]


def _add(model, rows):
    terms, lower, upper = zip(*rows, strict=True)
    starts = np.cumsum([0, *map(len, terms)], dtype=np.int32)
    columns = np.array([column for row in terms for column in row], dtype=np.int32)
    values = np.array([value for row in terms for value in row.values()], dtype=float)
    bounds = np.array([lower, upper], dtype=float)
    model.addRows(len(rows), *bounds, len(values), starts[:-1], columns, values)
