"""AC power flow by Newton's method, for many states of one network at once."""

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.network import BASE_MVA, Network

Complexes = NDArray[np.complex128]

_TOLERANCE_PU = 1e-9
_MOST_ITERATIONS = 20
# After the first rounds a bus stays at its reactive limit, or two could take turns for ever.
_ROUNDS_WITH_RELEASE = 10
_LIMIT_MARGIN_PU = 1e-7
_PLAUSIBLE_PU = 0.3, 3.0
_CLOCK_HOUR_DEG = 30
_TAP_SHIFT_DEG = 5  # what a tap may add to a vector group's shift


@dataclass(frozen=True, kw_only=True, eq=False)
class AcFlow:
    """By [state, bus] or [state, branch]. What has no solution is NaN."""

    voltage_pu: Complexes
    injection_mva: Complexes
    from_mva: Complexes
    """What enters each branch at its `from_bus`."""
    to_mva: Complexes

    @property
    def converged(self) -> Bools:
        return np.asarray(~np.isnan(self.voltage_pu).any(axis=1))

    @property
    def losses_mw(self) -> Floats:
        losses: Floats = (self.from_mva + self.to_mva).real.sum(axis=1)
        return losses


@dataclass(frozen=True, kw_only=True, eq=False)
class Slack:
    """Who makes up the active power that an island lacks. Both are by [state, bus]."""

    reference: Ints
    """The bus from which the island's angles count."""
    share: Floats


def ac_flow(
    network: Network,
    injection_mva: Complexes,
    held_pu: Floats,
    out: Bools | None = None,
    *,
    slack: Slack | None = None,
    limits_mvar: Floats | None = None,
) -> AcFlow:
    """The arrays are by [state, bus], and `out` is by branch or by [state, branch].

    `held_pu` is NaN but at the buses that hold their voltage, by adding reactive power to their
    injection. `limits_mvar` is a row of the least that each bus can add, and a row of the most: at
    either, it lets its voltage go. An island's reference has no limit.

    Without a `slack`, each bus that holds its voltage also balances its island, and an island with
    no solution leaves its whole state without one. Holding all of an island at 0 makes it dead.
    A branch is a pi section behind its tap and phase shift. A shunt is a fixed susceptance.
    """
    states, count = held_pu.shape
    part = np.zeros((states, count), np.int64) if slack is None else slack.reference
    if slack is None:
        is_held = ~np.isnan(held_pu)
        slack = Slack(reference=np.where(is_held, np.arange(count), -1), share=1.0 * is_held)
    closed = np.tile(network.branches.in_service, (states, 1))
    equations = _Equations(network, closed if out is None else closed & ~out)
    newton = _Newton(equations, slack, part)
    if limits_mvar is None:
        newton.solve(np.arange(states), injection_mva / BASE_MVA, held_pu)
    else:
        newton.solve_within(limits_mvar / BASE_MVA, injection_mva / BASE_MVA, held_pu)
    voltage, unsolved = newton.voltage, newton.unsolved
    terms_mva = BASE_MVA * equations.terms(voltage, np.arange(states))
    of_branches = terms_mva[:, : 4 * len(network.branches)]
    ends_mva = of_branches.reshape(states, 2, 2, -1).sum(axis=2).swapaxes(0, 1)
    from_mva, to_mva = np.where(unsolved[:, network.branches.from_bus], np.nan, ends_mva)
    return AcFlow(
        voltage_pu=np.where(unsolved, np.nan, voltage),
        injection_mva=np.where(unsolved, np.nan, equations.by_bus(terms_mva)),
        from_mva=from_mva,
        to_mva=to_mva,
    )


class _Equations:
    """Each branch gives four terms of power: at either end, from either end's voltage.

    Each shunt gives one more.
    """

    def __init__(self, network: Network, closed: Bools) -> None:
        branches, self._count = network.branches, len(network.buses)
        series = 1 / (branches.resistance_pu + 1j * branches.reactance_pu)
        own = series + 0.5j * branches.charging_pu
        ratio = branches.tap_ratio * np.exp(1j * np.radians(branches.phase_shift_deg))
        entries = [own / abs(ratio) ** 2, -series / ratio.conj(), -series / ratio, own]
        shunts = np.flatnonzero(network.buses.shunt_mvar)
        to_earth = np.tile(1j * network.buses.shunt_mvar[shunts] / BASE_MVA, (len(closed), 1))
        self._admittance = np.hstack([np.concatenate(entries) * np.tile(closed, 4), to_earth])
        starts, ends = branches.from_bus, branches.to_bus
        self._at = np.concatenate([starts, starts, ends, ends, shunts])
        self._from = np.concatenate([starts, ends, starts, ends, shunts])
        self.turned = _turned_by_vector_groups(network)
        terms = np.arange(len(self._at))
        self._sums = csr_array((np.ones(len(terms)), (self._at, terms)), (self._count, len(terms)))

    def terms(self, voltage: Complexes, states: Ints) -> Complexes:
        currents = self._admittance[states] * voltage[:, self._from]
        return np.asarray(voltage[:, self._at] * currents.conj())

    def by_bus(self, terms: Complexes) -> Complexes:
        return np.asarray(self._sums @ terms.T).T

    def step(self, terms: Complexes, excess: Complexes, free: Bools, slack: Slack) -> Floats:
        """Newton's, in angle and relative size. The states lie along one Jacobian's diagonal."""
        count, buses = self._count, np.arange(self._count)
        power = self.by_bus(terms)
        at, of = np.append(self._at, buses), np.append(self._from, buses)
        by_angle = 1j * np.hstack([-terms, power]) * (slack.reference != buses)[:, of]
        by_size = np.hstack([terms, power]) * free[:, of]
        blocks = [
            (at, of, by_angle.real),
            (at, count + of, by_size.real),
            (count + at, of, by_angle.imag * free[:, at]),
            (count + at, count + of, by_size.imag * free[:, at]),
            (buses, slack.reference, -slack.share),
            (count + buses, count + buses, 1.0 * ~free),
        ]
        values = np.hstack([block[2] for block in blocks])
        rows, columns = (
            np.hstack([np.broadcast_to(block[side], block[2].shape) for block in blocks])
            for side in (0, 1)
        )
        step = _solutions(rows, columns, values, np.hstack([excess.real, excess.imag]))
        return step.reshape(-1, 2, count).swapaxes(0, 1)


class _Newton:
    """The voltages so far, and where there are none. Buses of one `part` are given up together."""

    def __init__(self, equations: _Equations, slack: Slack, part: Ints) -> None:
        self._equations, self._slack, self._part = equations, slack, part
        self._is_reference = slack.reference == np.arange(part.shape[1])
        first, turned = self._is_reference.argmax(axis=1, keepdims=True), equations.turned
        # A reference's angle is 0, so its place holds what its island lacks.
        self._angle = turned - turned[np.where(slack.reference < 0, first, slack.reference)]
        self._size = np.ones(part.shape)
        self.voltage, self.unsolved = np.zeros(part.shape, complex), np.zeros(part.shape, bool)

    def solve(self, going: Ints, injection_pu: Complexes, held_pu: Floats) -> None:
        """These states, from where they stand."""
        equations, slack, part = self._equations, self._slack, self._part
        angle, size, unsolved = self._angle, self._size, self.unsolved
        buses = np.arange(part.shape[1])
        np.copyto(size, held_pu, where=~np.isnan(held_pu))
        for _ in range(_MOST_ITERATIONS):
            size[unsolved] = angle[unsolved] = 0
            live = ~unsolved[going]
            free = np.isnan(held_pu[going]) & live
            own = Slack(
                reference=np.where(live, slack.reference[going], buses),
                share=np.where(live, slack.share[going], 1.0),
            )
            voltage = size[going] * np.exp(1j * angle[going] * (own.reference != buses))
            self.voltage[going], terms = voltage, equations.terms(voltage, going)
            lacking = own.share * np.take_along_axis(angle[going], own.reference, axis=1)
            excess = (equations.by_bus(terms) - injection_pu[going] - lacking) * live
            excess.imag *= free
            is_off = ~(np.abs(excess) < _TOLERANCE_PU)  # as NaN is
            goes_on = is_off.any(axis=1)
            if not len(going := going[goes_on]):
                return
            own = Slack(reference=own.reference[goes_on], share=own.share[goes_on])
            turn, stretch = equations.step(terms[goes_on], excess[goes_on], free[goes_on], own)
            angle[going] -= turn
            size[going] *= 1 - stretch
            plausible = (size[going] > _PLAUSIBLE_PU[0]) & (size[going] < _PLAUSIBLE_PU[1])
            strays = (free[goes_on] & ~plausible) | ~np.isfinite(angle[going])
            unsolved[going] |= _whole_parts(strays, part[going])
        unsolved[going] |= _whole_parts(is_off[goes_on], part[going])

    def solve_within(self, limits_pu: Floats, injection_pu: Complexes, held_pu: Floats) -> None:
        """A bus past a limit is set to it, and holds its voltage again if that overshoots."""
        (least, most), states = limits_pu, np.arange(len(held_pu))
        is_limited = (held_pu > 0) & ~self._is_reference
        at_limit, going = 1 * (is_limited & (least >= most)), states  # -1 at the least
        for number in itertools.count():
            added_pu = np.select([at_limit > 0, at_limit < 0], [most, least])
            self.solve(going, injection_pu + 1j * added_pu, np.where(at_limit, np.nan, held_pu))
            power_pu = self._equations.by_bus(self._equations.terms(self.voltage, states))
            added_pu = (power_pu - injection_pu).imag
            past = 1 * (added_pu > most + _LIMIT_MARGIN_PU) - (added_pu < least - _LIMIT_MARGIN_PU)
            overshoots = at_limit * (self._size - held_pu) > _LIMIT_MARGIN_PU
            stays = ~overshoots | (least >= most) | (number >= _ROUNDS_WITH_RELEASE)
            wanted = np.where(at_limit, at_limit * stays, past * is_limited)
            changes = (wanted != at_limit) & ~self.unsolved
            if not len(going := np.flatnonzero(changes.any(axis=1))):
                return
            at_limit = np.where(changes, wanted, at_limit)


def _turned_by_vector_groups(network: Network) -> Floats:
    """Each bus's angle at no load. From a flat start, Newton's method fails behind a Dy5."""
    branches, angle = network.branches, np.zeros(len(network.buses))
    hours = np.round(branches.phase_shift_deg / _CLOCK_HOUR_DEG)
    is_group = abs(branches.phase_shift_deg - _CLOCK_HOUR_DEG * hours) < _TAP_SHIFT_DEG
    turns = np.radians(_CLOCK_HOUR_DEG * hours * is_group)
    if not turns.any():
        return angle
    neighbours: list[list[tuple[int, float]]] = [[] for _ in angle]
    for at in np.flatnonzero(branches.in_service):
        neighbours[branches.from_bus[at]].append((branches.to_bus[at], -turns[at]))
        neighbours[branches.to_bus[at]].append((branches.from_bus[at], turns[at]))
    reached = np.zeros(len(angle), bool)
    for root in range(len(angle)):
        waiting = [] if reached[root] else [root]
        reached[root] = True
        while waiting:
            bus = waiting.pop()
            for other, turn in neighbours[bus]:
                if not reached[other]:
                    angle[other], reached[other] = angle[bus] + turn, True
                    waiting.append(other)
    return angle


def _whole_parts(marked: Bools, part: Ints) -> Bools:
    """By [state, bus]: the buses that share a part with a marked one."""
    label = part + part.shape[1] * np.arange(len(part))[:, None]
    return np.isin(label, label[marked])


def _solutions(rows: Ints, columns: Ints, values: Floats, wanted: Floats) -> Floats:
    """Of one sparse system a state. A singular one gives NaN, and spoils no other."""
    present, offset = values != 0, wanted.shape[1] * np.arange(len(wanted))[:, None]
    places = (rows + offset)[present], (columns + offset)[present]
    try:
        factors = splu(csc_array((values[present], places), (wanted.size, wanted.size)))
    except RuntimeError:
        if len(wanted) == 1:
            return np.full(wanted.shape, np.nan)
        halves = (np.array_split(each, 2) for each in (rows, columns, values, wanted))
        return np.concatenate([_solutions(*half) for half in zip(*halves, strict=True)])
    return np.asarray(factors.solve(wanted.ravel())).reshape(wanted.shape)
