"""The shed of a congested state, by a small dual simplex that takes up a branch once it overloads.

Few branches bind at once, so the tableau has a handful of rows where `ShedProgram` has hundreds.
Each rule of the split (least in all, cheapest, most even) asks for the lowest level at which some
upper bounds, all proportional to that level, leave a solution. The level starts at 0, and rises
only as far as a row of the tableau proves that it must. Whatever stands in the last such row can
lie nowhere else at that level, and is fixed for the later rules.

If rows, steps or precision run out, nothing is claimed.
"""

from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import inner_kernel, kernel
from gridward.engine.grid.elimination import Factorised

_MOST_ROWS, _MOST_STEPS = 64, 1000
_TOLERANCE_MW, _FLOW_TOLERANCE_MW = 1e-8, 1e-7
_ZERO, _LEAST_PIVOT, _LEAST_PRICE = 1e-11, 1e-7, 1e-7
_LEAST_RISE = 1e-14  # or the level's own rounding could swallow a rise
_LOWER, _UPPER, _WEIGHT, _VALUE, _SIDE, _PRICE, _PROOF, _RATIO = range(8)
_TOTAL_ROW, _COST_ROW = 0, 1


class _Tableau(NamedTuple):
    """The columns are the shed, changes of output, and then each row's own sum."""

    rows: Floats
    """Each, times the values, is 0. It has a 1 in its basic column."""
    basic: Ints
    by_column: Floats
    """A row for each of the quantities above. An upper bound is _UPPER + level * _WEIGHT. _SIDE is
    -1 at the lower bound, 1 at the upper, and 0 in the basis. The prices only prevent cycling."""
    bus: Ints
    candidates: Ints
    by_bus: Floats


class ShedSimplex:
    def __init__(self, bus_count: int, shed_costs: Floats) -> None:
        columns = 3 * bus_count + _MOST_ROWS
        self._costs = shed_costs / shed_costs.max() if np.ptp(shed_costs) else np.zeros(bus_count)
        self._tableau = _Tableau(
            rows=np.zeros((_MOST_ROWS, columns)),
            basic=np.zeros(_MOST_ROWS, np.int64),
            by_column=np.zeros((_RATIO + 1, columns)),
            bus=np.zeros(columns, np.int64),
            candidates=np.zeros(columns, np.int64),
            by_bus=np.zeros((2, bus_count)),
        )

    def shed_mw(self, state: Factorised, demand_mw: Floats) -> Floats | None:
        """By bus, split as `Dispatch.shed_mw` is."""
        shed_mw = np.zeros(len(demand_mw))
        return shed_mw if _split(state, self._tableau, demand_mw, self._costs, shed_mw) else None


@kernel
def _split(
    state: Factorised, tableau: _Tableau, demand_mw: Floats, costs: Floats, shed_mw: Floats
) -> bool:
    of, factors = tableau.by_column, tableau.by_bus[0]
    loads, first_sum = _lay_out(state, tableau, demand_mw)
    rows, bus, rule, level, has_proof = 0, -2, 0, 0.0, False
    for _ in range(_MOST_STEPS):
        # The total, the cost and each island's balance are the first rows. Overloads follow.
        while bus < len(factors) and bus >= 0 and state.island[bus] != bus:
            bus += 1
        if bus < len(factors):
            low = high = 0.0
            for at in range(len(factors)):
                if bus < 0:
                    factors[at] = 1.0 if rows == _TOTAL_ROW else costs[at]
                    high += factors[at] * demand_mw[at]
                else:
                    factors[at] = state.island[at] == bus
                    low = high = high + factors[at] * (demand_mw[at] - state.output_mw[at])
            reach, bus = loads if bus < 0 else first_sum, bus + 1
        else:
            row, excess = _most_violated(tableau, rows, first_sum + rows, level)
            if row >= 0:
                rise = _mend(tableau, rows, first_sum + rows, level, row, excess)
                level, has_proof = level + rise, has_proof or rise > 0
                if not level <= 1 + 1e-9:
                    return False
                continue
            branch, low, high = _worst_overload(state, tableau, demand_mw, first_sum)
            if np.isnan(low):
                return False
            if branch < 0:
                rule += 1
                if not _next_rule(tableau, loads, first_sum, rows, rule, has_proof):
                    for column in range(loads):
                        shed_mw[tableau.bus[column]] = max(of[_VALUE, column], 0.0)
                    return True
                level, has_proof = 0.0, False
                continue
            reach = first_sum
        if rows == _MOST_ROWS:
            return False
        _add_row(tableau, rows, first_sum, reach, low, high)
        rows += 1
    return False


@inner_kernel
def _lay_out(state: Factorised, tableau: _Tableau, demand_mw: Floats) -> tuple[int, int]:
    """The ends of the shed's columns and of the outputs'. Every column starts at 0."""
    of, column, loads = tableau.by_column, 0, 0
    for part in range(3):
        for bus, output in enumerate(state.output_mw):
            low = -output if part == 1 else 0.0
            high = demand_mw[bus] if part == 0 else (state.supply_mw[bus] - output) * (part - 1)
            if high > low:
                tableau.bus[column], side = bus, 1.0 if part == 1 else -1.0
                of[_LOWER, column], of[_UPPER, column], of[_SIDE, column] = low, high, side
                of[_PRICE, column] = -side * (1 + 100 * (part == 0) + 0.618034 * column % 1)
                of[_WEIGHT, column] = 0.0
                column += 1
                loads += part == 0
    return loads, column


@inner_kernel
def _add_row(
    tableau: _Tableau, row: int, first_sum: int, reach: int, low: float, high: float
) -> None:
    """Bound the sum of the first `reach` columns, each times its bus's factor."""
    of, new, own = tableau.by_column, tableau.rows[row], first_sum + row
    for column in range(own):
        new[column] = -tableau.by_bus[0, tableau.bus[column]] if column < reach else 0.0
    for other in range(row):
        tableau.rows[other, own], times = 0.0, new[tableau.basic[other]]
        for column in range(own):
            new[column] -= times * tableau.rows[other, column]
    new[own], tableau.basic[row] = 1.0, own
    of[_LOWER, own], of[_WEIGHT, own] = low, high * (row == _TOTAL_ROW)
    of[_UPPER, own] = high - of[_WEIGHT, own]
    of[_SIDE, own] = of[_PRICE, own] = of[_PROOF, own] = 0.0


@inner_kernel
def _most_violated(tableau: _Tableau, rows: int, columns: int, level: float) -> tuple[int, float]:
    """Works out the values. A row, or -1, and how far its basic column lies above its bounds."""
    of, values = tableau.by_column, tableau.by_column[_VALUE]
    for column in range(columns):
        upper, side = of[_UPPER, column] + level * of[_WEIGHT, column], of[_SIDE, column]
        values[column] = upper * (side > 0) + of[_LOWER, column] * (side < 0)
    worst, worst_excess = -1, _TOLERANCE_MW
    for row in range(rows):
        value, own = 0.0, tableau.basic[row]
        for column in range(columns):
            value -= tableau.rows[row, column] * values[column]
        upper = of[_UPPER, own] + level * of[_WEIGHT, own]
        values[own], excess = value, value - min(max(value, of[_LOWER, own]), upper)
        if abs(excess) > abs(worst_excess):
            worst, worst_excess = row, excess
    return worst, worst_excess


@inner_kernel
def _mend(
    tableau: _Tableau, rows: int, columns: int, level: float, row: int, excess: float
) -> float:
    """Pivot on the row, or return how far the level must rise for that: infinity, to give up."""
    of, entries, leaving = tableau.by_column, tableau.rows[row], tableau.basic[row]
    sign, count, zero = 1.0 if excess > 0 else -1.0, 0, 0.0
    for column in range(columns):
        zero = max(zero, _ZERO * abs(entries[column]))
    lacking, slope, weights = abs(excess), 0.0, 0.0
    for column in range(columns):
        helps, weight = sign * entries[column], of[_WEIGHT, column]
        width = of[_UPPER, column] + level * weight - of[_LOWER, column]
        slope, weights = slope + weight * helps * (helps > zero), weights + weight
        if helps * of[_SIDE, column] < -zero and width + weight > 0:
            lacking -= abs(helps) * width
            tableau.candidates[count], of[_RATIO, count] = column, abs(of[_PRICE, column] / helps)
            count += 1
    if lacking > _TOLERANCE_MW:
        for column in range(columns):
            of[_PROOF, column] = abs(entries[column]) * weights / slope
        return float(lacking / slope) + _LEAST_RISE
    lacking, entering = abs(excess), leaving
    while count and lacking > _TOLERANCE_MW:
        cheapest = 0
        for place in range(count):
            if of[_RATIO, place] < of[_RATIO, cheapest]:
                cheapest = place
        entering, count = tableau.candidates[cheapest], count - 1
        tableau.candidates[cheapest] = tableau.candidates[count]
        of[_RATIO, cheapest] = of[_RATIO, count]
        width = of[_UPPER, entering] + level * of[_WEIGHT, entering] - of[_LOWER, entering]
        lacking -= abs(entries[entering]) * width
        of[_SIDE, entering] *= -1
    pivot, price = entries[entering], of[_PRICE, entering]
    if abs(pivot) < _LEAST_PIVOT:
        return np.inf
    for column in range(columns):
        entries[column] /= pivot
        of[_PRICE, column] -= price * entries[column]
    for other in range(rows):
        times = tableau.rows[other, entering] * (other != row)
        for column in range(columns):
            tableau.rows[other, column] -= times * entries[column]
    of[_SIDE, leaving], of[_SIDE, entering], tableau.basic[row] = sign, 0.0, entering
    return 0.0


@inner_kernel
def _next_rule(
    tableau: _Tableau, loads: int, first_sum: int, rows: int, rule: int, has_proof: bool
) -> bool:
    """Fix what the last rule decided, and tie the next one's bounds to the level, if any is."""
    of, is_open = tableau.by_column, False
    for column in range(first_sum + rows):
        if of[_PROOF, column] > _LEAST_PRICE if has_proof else of[_WEIGHT, column] > 0:
            of[_LOWER, column] = of[_UPPER, column] = of[_VALUE, column]
            of[_WEIGHT, column] = 0.0
        is_next = column == first_sum + _COST_ROW if rule == 1 else rule == 2 and column < loads
        if is_next and of[_UPPER, column] > of[_LOWER, column]:
            of[_WEIGHT, column], of[_UPPER, column] = of[_UPPER, column], 0.0
        is_open |= column < loads and of[_UPPER, column] + of[_WEIGHT, column] > of[_LOWER, column]
    return is_open and of[_VALUE, first_sum + _TOTAL_ROW] > _TOLERANCE_MW


@inner_kernel
def _worst_overload(
    state: Factorised, tableau: _Tableau, demand_mw: Floats, first_sum: int
) -> tuple[int, float, float]:
    """A branch, or -1, and the bounds on its change of flow. Its PTDFs become the factors.

    The bounds are NaN if a bus is out of balance, which only rounding can bring about.
    """
    angle, left, values = tableau.by_bus[0], tableau.by_bus[1], tableau.by_column[_VALUE]
    for bus in range(len(angle)):
        angle[bus] = left[bus] = state.output_mw[bus] - demand_mw[bus]
    for column in range(first_sum):
        angle[tableau.bus[column]] += values[column]
        left[tableau.bus[column]] += values[column]
    for branch, shift in enumerate(state.shift_radians):
        angle[state.from_bus[branch]] += state.susceptance[branch] * shift
        angle[state.to_bus[branch]] -= state.susceptance[branch] * shift
    _to_angles(state, angle)
    worst, most_mw, worst_mw = -1, _FLOW_TOLERANCE_MW, 0.0
    for branch, shift in enumerate(state.shift_radians):
        a, b = state.from_bus[branch], state.to_bus[branch]
        flow_mw = state.susceptance[branch] * (angle[a] - angle[b] - shift)
        left[a] -= flow_mw
        left[b] += flow_mw
        over_mw = abs(flow_mw) - state.rating_mw[branch]
        if over_mw > most_mw:
            worst, most_mw, worst_mw = branch, over_mw, flow_mw
    for bus in range(len(angle)):
        angle[bus] = 0.0
        if not abs(left[bus]) <= _FLOW_TOLERANCE_MW:
            return -1, np.nan, np.nan
    if worst < 0:
        return -1, 0.0, 0.0
    angle[state.from_bus[worst]] += state.susceptance[worst]
    angle[state.to_bus[worst]] -= state.susceptance[worst]
    _to_angles(state, angle)
    for column in range(first_sum):
        worst_mw -= angle[tableau.bus[column]] * values[column]
    return worst, -state.rating_mw[worst] - worst_mw, state.rating_mw[worst] - worst_mw


@inner_kernel
def _to_angles(state: Factorised, values: Floats) -> None:
    """As the screen's `_solve`, which a kernel of this file may not call."""
    order, first_entry, neighbour = state.order, state.first_entry, state.neighbour
    for place, bus in enumerate(order):
        for entry in range(first_entry[place], first_entry[place + 1]):
            values[neighbour[entry]] -= state.entries[entry] * values[bus]
    for place in range(len(order) - 1, -1, -1):
        values[order[place]] /= state.pivots[order[place]]
        for entry in range(first_entry[place], first_entry[place + 1]):
            values[order[place]] -= state.entries[entry] * values[neighbour[entry]]
