"""The loops that price millions of network states for one hour.

Buses are numbered in the order of their elimination. A link joins a bus to a later one, and
`first` says where each bus's links start. Every array's last axis holds states side by side.
No step of the elimination subtracts, so a pivot is exactly 0 at the last bus of each island.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import inner_kernel, kernel

Reals = NDArray[np.floating[Any]]
Pattern = tuple[Ints, Ints, Ints, Ints]
"""`first`; each link's later bus; the link that each pair of a bus's links fills; and by line,
its two buses, its link and its bit in a state."""

_ZERO, _ONE, _TINY = np.float32(0), np.float32(1), np.float32(1e-20)
_BLUR = np.float32(1e-6)
"""Of an angle in single precision, which can hide the flow on a line of almost no reactance."""
_SLACK_MW, _LEAST_PIVOT, _MOST_PIVOTS = 1e-7, 1e-9, 500


@inner_kernel
def _factor(pattern: Pattern, weight: Reals, share: Reals, inverse: Reals) -> None:
    """`weight` is by link, and is used up. `inverse` is of each pivot, or 0."""
    first, _, fills, _ = pattern
    lanes, pair = weight.shape[1], 0
    for bus in range(len(first) - 1):
        for k in range(lanes):
            inverse[bus, k] = _ZERO
        for link in range(first[bus], first[bus + 1]):
            for k in range(lanes):
                inverse[bus, k] += weight[link, k]
        for k in range(lanes):
            inverse[bus, k] = (_ONE if inverse[bus, k] > 0 else _ZERO) / (inverse[bus, k] + _TINY)
        for link in range(first[bus], first[bus + 1]):
            for k in range(lanes):
                share[link, k] = weight[link, k] * inverse[bus, k]
            for other in range(first[bus], link):
                filled = fills[pair]
                pair += 1
                for k in range(lanes):
                    weight[filled, k] += weight[other, k] * share[link, k]


@inner_kernel
def _gather(pattern: Pattern, share: Reals, values: Reals) -> None:
    """Forward substitution, which leaves each island's total at its last bus."""
    first, later, _, _ = pattern
    for bus in range(len(first) - 1):
        for link in range(first[bus], first[bus + 1]):
            to = later[link]
            for k in range(share.shape[1]):
                values[to, k] += share[link, k] * values[bus, k]


@inner_kernel
def _spread(pattern: Pattern, share: Reals, values: Reals) -> None:
    """Back substitution. A value at an island's last bus alone reaches all its buses."""
    first, later, _, _ = pattern
    for bus in range(len(first) - 2, -1, -1):
        for link in range(first[bus], first[bus + 1]):
            to = later[link]
            for k in range(share.shape[1]):
                values[bus, k] += share[link, k] * values[to, k]


@inner_kernel
def _to_angles(pattern: Pattern, share: Reals, inverse: Reals, injections: Reals) -> None:
    _gather(pattern, share, injections)
    for bus in range(len(inverse)):
        for k in range(share.shape[1]):
            injections[bus, k] *= inverse[bus, k]
    _spread(pattern, share, injections)


@kernel
def screen(
    pattern: Pattern,
    limits: tuple[Reals, Reals],
    moves: Reals,
    states: Ints,
    added: Reals,
    work: tuple[Reals, Reals, Reals],
) -> None:
    """What a simple feasible dispatch adds to the cost of every bus standing alone: 0 or less.

    Each bus first serves itself. Its island then raises output before it sheds, or lowers output
    before it spills, all in proportion; and the whole exchange is scaled down to fit the limits.
    `moves` has, by bus, the MW to raise, shed, lower and spill, and then the cost of each.
    `limits` are the lines' MW per radian, and the inverse of the angle across each line that fills
    it, followed by that of the angle limit.
    """
    lines, (susceptance, tightness), (by_link, by_bus, by_lane) = pattern[3], limits, work
    weight, share, inverse, angle = by_link[0], by_link[1], by_bus[4], by_bus[5]
    buses, lanes = inverse.shape
    stands, cost, loading = by_lane[2:], by_lane[0], by_lane[1]
    for start in range(0, len(states), lanes):
        own, result = states[start : start + lanes], added[start : start + lanes]
        for link in range(len(weight)):
            for k in range(lanes):
                weight[link, k] = _ZERO
        for line in range(len(lines)):
            link, bit, size = lines[line, 2], 1 << lines[line, 3], susceptance[line]
            for k in range(len(own)):
                stands[line, k] = _ZERO if own[k] & bit else _ONE
            for k in range(lanes):
                weight[link, k] += size * stands[line, k]
        _factor(pattern, weight, share, inverse)
        for move in range(4):
            total = by_bus[move]
            for bus in range(buses):
                mw = moves[move, bus]
                for k in range(lanes):
                    total[bus, k] = mw
            _gather(pattern, share, total)
        # The shares of the first and second resort: above 0 in an island that is short.
        early, late, lower, spill = by_bus[0], by_bus[1], by_bus[2], by_bus[3]
        for bus in range(buses):
            for k in range(lanes):
                short = late[bus, k] - spill[bus, k]
                room = early[bus, k] if short > 0 else lower[bus, k]
                last = late[bus, k] if short > 0 else spill[bus, k]
                sign = _ZERO if inverse[bus, k] > 0 else (_ONE if short > 0 else -_ONE)
                used = min(abs(short), room)
                angle[bus, k] = sign * used / (room + _TINY)
                weight[bus, k] = sign * (abs(short) - used) / (last + _TINY)
        _spread(pattern, share, angle)
        _spread(pattern, share, weight)
        for k in range(lanes):
            cost[k] = loading[k] = _ZERO
        for bus in range(buses):
            up, shed, down, spilt = moves[0, bus], moves[1, bus], moves[2, bus], moves[3, bus]
            of_up, of_shed = moves[4, bus], moves[5, bus]
            of_down, of_spill = moves[6, bus], moves[7, bus]
            for k in range(lanes):
                raised, lowered = max(angle[bus, k], _ZERO), max(-angle[bus, k], _ZERO)
                served = _ONE - max(weight[bus, k], _ZERO)
                sent = _ONE - max(-weight[bus, k], _ZERO)
                angle[bus, k] = raised * up - lowered * down - served * shed + sent * spilt
                cost[k] += raised * of_up + lowered * of_down - served * of_shed - sent * of_spill
        _to_angles(pattern, share, inverse, angle)
        for line in range(len(lines)):
            one, other, tight = lines[line, 0], lines[line, 1], tightness[line]
            for k in range(lanes):
                across = abs(angle[one, k] - angle[other, k]) + _BLUR * abs(angle[one, k])
                loading[k] = np.fmax(loading[k], across * stands[line, k] * tight)
        tight = tightness[len(lines)]
        for bus in range(buses):
            for k in range(lanes):
                loading[k] = np.fmax(loading[k], abs(angle[bus, k]) * tight)
        for k in range(len(own)):
            result[k] = min(cost[k] / max(loading[k], _ONE), _ZERO)


@kernel
def solve(
    pattern: Pattern,
    limits: tuple[Floats, Floats],
    offers: tuple[Ints, Floats, Floats, Floats],
    states: Ints,
    costs: Floats,
    work: tuple[Floats, Floats, Floats, Floats, Ints],
) -> None:
    """Each state's least cost by the dual simplex method, adding a limit only once it is broken.

    `offers` are each offer's bus, signed MW and price for a MW injected, then each bus's injection
    with none taken up. A state that is not solved keeps the cost that it had.
    """
    lines, (susceptance, tightness), (at, size, price, idle) = pattern[3], limits, offers
    by_link, by_bus, table, by_variable, indices = work
    weight, share, inverse, angle, factor = by_link[0], by_link[1], by_bus[0], by_bus[1], by_bus[2]
    low, high, value, reduced = by_variable[0], by_variable[1], by_variable[2], by_variable[3]
    island, basic, free = indices[0], indices[1], indices[2]
    buses, count = len(idle), len(at)
    for place in range(len(states)):
        state = states[place]
        for link in range(len(weight)):
            weight[link, 0] = 0.0
        for line in range(len(lines)):
            if not state >> lines[line, 3] & 1:
                weight[lines[line, 2], 0] += susceptance[line]
        _factor(pattern, weight, share, inverse)
        for j in range(count):
            low[j], high[j] = min(size[j], 0.0), max(size[j], 0.0)
            value[j], reduced[j], free[j] = low[j] if price[j] >= 0 else high[j], price[j], j
        rows = 0
        for bus in range(buses - 1, -1, -1):
            if inverse[bus, 0] == 0:
                island[bus], basic[rows] = rows, count + rows
                low[count + rows] = high[count + rows] = value[count + rows] = 0.0
                for j in range(count):
                    table[rows, j] = 0.0
                rows += 1
            for link in range(pattern[0][bus], pattern[0][bus + 1]):
                if share[link, 0] > 0:
                    island[bus] = island[pattern[1][link]]
            value[count + island[bus]] += idle[bus]
        for j in range(count):
            table[island[at[j]], j] = 1.0
            value[count + island[at[j]]] += value[j]

        while _pivot_to_feasible(table[:rows], by_variable, basic, free):
            cost = 0.0
            for bus in range(buses):
                angle[bus, 0], factor[bus, 0] = idle[bus], 0.0
            for j in range(count):
                angle[at[j], 0] += value[j]
                cost += price[j] * value[j]
            _to_angles(pattern, share, inverse, angle)
            one, other, loading = _fullest(lines, tightness, state, angle, island)
            if loading <= 1 + 1e-8:
                costs[place] = cost
                break
            if rows == len(table):
                break
            # By symmetry, the angles of this transfer are each bus's effect on the angle across it.
            factor[one, 0], factor[other, 0] = 1.0, -1.0
            _to_angles(pattern, share, inverse, factor)
            scale, new = 1 / (factor[one, 0] - factor[other, 0]), count + rows
            value[new] = scale * (angle[one, 0] - angle[other, 0])
            high[new] = abs(value[new]) / loading
            low[new], basic[rows] = -high[new], new
            for j in range(count):
                table[rows, j] = scale * factor[at[free[j]], 0] if free[j] < count else 0.0
            for row in range(rows):
                if basic[row] < count:
                    effect = scale * factor[at[basic[row]], 0]
                    for j in range(count):
                        table[rows, j] += effect * table[row, j]
            rows += 1


@inner_kernel
def _fullest(
    lines: Ints, tightness: Floats, state: int, angle: Floats, island: Ints
) -> tuple[int, int, float]:
    """The two buses whose angles are furthest apart for their limit, and that ratio."""
    one, other, loading, widest = 0, 0, 0.0, 0.0
    for line in range(len(lines)):
        own = abs(angle[lines[line, 0], 0] - angle[lines[line, 1], 0]) * tightness[line]
        if own > loading and not state >> lines[line, 3] & 1:
            one, other, loading = lines[line, 0], lines[line, 1], own
    for bus in range(len(angle)):
        widest = max(widest, abs(angle[bus, 0]))
    if widest * tightness[len(lines)] > 1:
        for bus in range(len(angle)):
            for far in range(bus):
                own = abs(angle[bus, 0] - angle[far, 0]) * tightness[len(lines)] / 2
                if own > loading and island[bus] == island[far]:
                    one, other, loading = bus, far, own
    return one, other, loading


@inner_kernel
def _pivot_to_feasible(table: Floats, by_variable: Floats, basic: Ints, free: Ints) -> bool:
    """`table` says how each row's basic variable moves with each column's free one."""
    low, high, value, reduced = by_variable[0], by_variable[1], by_variable[2], by_variable[3]
    rows, count = table.shape
    for _ in range(_MOST_PIVOTS):
        row, target, need = -1, 0.0, _SLACK_MW
        for i in range(rows):
            within = min(max(value[basic[i]], low[basic[i]]), high[basic[i]])
            if abs(within - value[basic[i]]) > abs(need):
                row, target, need = i, within, within - value[basic[i]]
        if row < 0:
            return True
        column, least = -1, np.inf
        for j in range(count):
            slope, own = table[row, j], free[j]
            if abs(slope) > _LEAST_PIVOT and abs(reduced[j]) < least * abs(slope):
                room = high[own] - value[own] if slope * need > 0 else value[own] - low[own]
                if room > 0:
                    column, least = j, abs(reduced[j] / slope)
        if column < 0:
            return False
        slope = table[row, column]
        for i in range(rows):
            value[basic[i]] += table[i, column] * need / slope
        value[free[column]] += need / slope
        value[basic[row]] = target
        basic[row], free[column] = free[column], basic[row]
        table[row, column] = -1.0
        for j in range(count):
            table[row, j] /= -slope
        for i in range(rows):
            if i != row:
                _substitute(table[i], column, table[row])
        _substitute(reduced, column, table[row])
    return False


@inner_kernel
def _substitute(row: Floats, column: int, by: Floats) -> None:
    effect = row[column]
    if effect != 0:
        row[column] = 0.0
        for j in range(len(by)):
            row[j] += effect * by[j]
