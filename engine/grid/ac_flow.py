"""AC power flow by Newton's method, for many states of one network at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import block_array, csc_array, csr_array, diags_array, eye_array, kron
from scipy.sparse.linalg import splu

from gridward.engine.arrays import Bools, Floats
from gridward.engine.grid.flows import closed_branches
from gridward.engine.grid.network import BASE_MVA, Network

Complexes = NDArray[np.complex128]

_TOLERANCE_PU = 1e-9
_MOST_ITERATIONS = 20
_PLAUSIBLE_PU = 0.3, 3.0


@dataclass(frozen=True, kw_only=True, eq=False)
class AcFlow:
    """By [state, bus] or [state, branch]. A state that has no solution is NaN throughout."""

    voltage_pu: Complexes
    injection_mva: Complexes
    from_mva: Complexes
    """What enters each branch at its `from_bus`."""
    to_mva: Complexes

    @property
    def converged(self) -> Bools:
        return ~np.isnan(self.voltage_pu[:, 0])

    @property
    def losses_mw(self) -> Floats:
        losses: Floats = (self.from_mva + self.to_mva).real.sum(axis=1)
        return losses


def ac_flow(
    network: Network, injection_mva: Complexes, held_pu: Floats, out: Bools | None = None
) -> AcFlow:
    """Both arrays are by [state, bus]. `held_pu` is NaN but at the buses that balance an island.

    A branch is a pi section behind its tap and phase shift. Holding all of an island at 0 makes
    it dead.
    """
    branches, count = network.branches, len(network.buses)
    closed = closed_branches(network, out)
    series = closed / (branches.resistance_pu + 1j * branches.reactance_pu)
    own = series + 0.5j * branches.charging_pu * closed
    ratio = branches.tap_ratio * np.exp(1j * np.radians(branches.phase_shift_deg))
    starts = eye_array(count, format="csr")[branches.from_bus]
    ends = eye_array(count, format="csr")[branches.to_bus]
    into_start = diags_array(own / abs(ratio) ** 2) @ starts
    into_start -= diags_array(series / ratio.conj()) @ ends
    into_end = diags_array(own) @ ends - diags_array(series / ratio) @ starts
    admittance = csr_array(starts.T @ into_start + ends.T @ into_end)
    voltage = _solved(admittance, injection_mva / BASE_MVA, held_pu)
    return AcFlow(
        voltage_pu=voltage,
        injection_mva=BASE_MVA * voltage * _currents(admittance, voltage).conj(),
        from_mva=BASE_MVA * voltage[:, branches.from_bus] * _currents(into_start, voltage).conj(),
        to_mva=BASE_MVA * voltage[:, branches.to_bus] * _currents(into_end, voltage).conj(),
    )


def _currents(admittance: Any, voltage: Complexes) -> Complexes:
    currents: Complexes = (admittance @ voltage.T).T
    return currents


def _solved(admittance: csr_array, injection_pu: Complexes, held_pu: Floats) -> Complexes:
    free = np.isnan(held_pu)
    size, angle = np.where(free, 1.0, held_pu), np.zeros(held_pu.shape)
    solved = np.full(held_pu.shape, np.nan, dtype=complex)
    going = np.arange(len(solved))
    for _ in range(_MOST_ITERATIONS):
        voltage = size[going] * np.exp(1j * angle[going])
        excess = (voltage * _currents(admittance, voltage).conj() - injection_pu[going]) * free[
            going
        ]
        done = np.abs(excess).max(axis=1) < _TOLERANCE_PU
        solved[going[done]] = voltage[done]
        plausible = (size[going] > _PLAUSIBLE_PU[0]) & (size[going] < _PLAUSIBLE_PU[1])
        goes_on = ~done & (plausible | ~free[going]).all(axis=1)
        if not len(going := going[goes_on]):
            break
        try:
            turn, stretch = _newton_step(admittance, voltage[goes_on], excess[goes_on], free[going])
        except RuntimeError:
            break
        angle[going] -= turn
        size[going] *= 1 - stretch
    return solved


def _newton_step(
    admittance: csr_array, voltage: Complexes, excess: Complexes, free: Bools
) -> Floats:
    """The states lie along the diagonal of one sparse Jacobian."""
    places, flat = np.flatnonzero(free), voltage.ravel()
    joint = kron(eye_array(len(voltage)), admittance, format="csr")
    power = diags_array(flat * _currents(joint, flat).conj())
    coupling = diags_array(flat) @ (joint @ diags_array(flat)).conj()
    by_angle = csr_array(1j * (power - coupling))[places][:, places]
    by_size = csr_array(power + coupling)[places][:, places]
    jacobian = block_array([[by_angle.real, by_size.real], [by_angle.imag, by_size.imag]])
    wanted = np.concatenate([excess.real[free], excess.imag[free]])
    step = np.zeros((2, *free.shape))
    step[:, free] = splu(csc_array(jacobian)).solve(wanted).reshape(2, -1)
    return step
