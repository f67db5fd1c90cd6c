"""Joint draws of several design groups' θ, by Hamiltonian Monte Carlo over all θ and e.

A grid would grow with the power of the number of groups. A storm's count fixes e − θ far more
closely than either, so the chains move in the coordinates of the curvature at the mode.
"""

import math
from collections.abc import Sequence

import numpy as np
import scipy
from scipy.sparse import csr_array

from gridward.engine.arrays import Floats
from gridward.engine.streams import generator
from gridward.engine.strength.evidence import ExpectedRuns, StormEvidence
from gridward.engine.strength.uncertainty import DRAWS

_CHAINS = 200
_WARM_UP_ROUNDS = 20
_ROUNDS_BETWEEN_DRAWS = 2
_PATH_LENGTH = math.pi / 2
"""It takes a standard normal to a value that is independent of where it began."""
_MOST_STEPS = 40
_WANTED_ACCEPTANCE = 0.85


class _Posterior:
    """Its variables are each θ and then each e, in standard deviations of their priors.

    A curve is the expected runs of some towers of one group in one storm. Arrays have a column
    for each chain.
    """

    def __init__(
        self,
        groups: Sequence[str],
        storms: Sequence[StormEvidence],
        prior_sd: float,
        shifts: Floats,
    ) -> None:
        curves: dict[ExpectedRuns, tuple[int, int]] = {}
        whole, counted, runs = list[ExpectedRuns](), [], list[float]()
        for number, storm in enumerate(storms):
            for among in (storm.expected, *(count.expected for count in storm.counts)):
                curves |= {own: (groups.index(group), number) for group, own in among.items()}
            whole += storm.expected.values()
            for count in storm.counts:
                counted += [(len(runs), own) for own in count.expected.values()]
                runs.append(count.runs)
        place = {own: number for number, own in enumerate(curves)}
        self.size = len(groups) + len(storms)
        to_shift = np.zeros((len(curves), self.size))
        for row, (group, storm_number) in zip(to_shift, curves.values(), strict=True):
            row[group] = -prior_sd
            row[len(groups) + storm_number] = storms[storm_number].wind_error
        self._to_shift, self._from_shift = csr_array(to_shift), csr_array(to_shift.T)
        self._is_whole = np.isin(np.arange(len(curves)), [place[own] for own in whole])[:, None]
        self._runs = np.array(runs)[:, None]
        self._count = np.array([count for count, _ in counted], np.int64)
        self._counted_curve = np.array([place[own] for _, own in counted], np.int64)
        self._count_starts = np.searchsorted(self._count, np.arange(len(runs)))
        self._shifts = shifts
        self._table = np.concatenate([own.log_table(shifts) for own in curves])
        self._table_starts = len(shifts) * np.arange(len(curves))[:, None]

    def energy(self, at: Floats) -> tuple[Floats, Floats]:
        """Minus the logarithm of the density, and its gradient."""
        log_runs, slope = self._curves(at)
        expected = np.exp(log_runs) * self._is_whole
        log_counted, observed = self._shared_out(log_runs)
        energy = (at**2).sum(axis=0) / 2 + expected.sum(axis=0)
        energy -= (self._runs * log_counted).sum(axis=0)
        return energy, at + self._from_shift @ ((expected - observed) * slope)

    def information(self, at: Floats) -> Floats:
        """The curvature near a point, as Fisher's scoring takes it."""
        log_runs, slope = self._curves(at[:, None])
        runs = np.maximum(np.exp(log_runs) * self._is_whole, self._shared_out(log_runs)[1])
        rows = self._to_shift.toarray() * slope * np.sqrt(runs)
        found: Floats = np.eye(self.size) + rows.T @ rows
        return found

    def _curves(self, at: Floats) -> tuple[Floats, Floats]:
        """The logarithm of each one's runs, and its slope. Beyond the table it runs straight on."""
        step = self._shifts[1] - self._shifts[0]
        place = (self._to_shift @ at - self._shifts[0]) / step
        cell = place.clip(0, len(self._shifts) - 2).astype(np.int64)
        low = self._table[cell + self._table_starts]
        rise = self._table[cell + self._table_starts + 1] - low
        return low + rise * (place - cell), rise / step

    def _shared_out(self, log_runs: Floats) -> tuple[Floats, Floats]:
        """The logarithm of what each count expects, and each curve's part of the observed runs."""
        own, observed = log_runs[self._counted_curve], np.zeros(log_runs.shape)
        log_counted = np.logaddexp.reduceat(own, self._count_starts) if len(own) else own
        shares = np.exp(own - log_counted[self._count])
        np.add.at(observed, self._counted_curve, self._runs[self._count] * shares)
        return log_counted, observed


def joint_draws(
    groups: Sequence[str], storms: Sequence[StormEvidence], prior_sd: float, shifts: Floats
) -> dict[str, Floats]:
    """`shifts` is an even grid on which the expected runs are tabulated."""
    posterior = _Posterior(groups, storms, prior_sd, shifts)
    mode = _mode(posterior)
    scale = np.linalg.inv(np.linalg.cholesky(posterior.information(mode))).T
    random, step = generator(0, "calibration", 0), 0.4
    chains, kept = np.repeat(mode[:, None], _CHAINS, axis=1), []
    for _ in range(_WARM_UP_ROUNDS):
        chains, acceptance = _moved(posterior, chains, scale, step, random)
        step *= math.exp(acceptance - _WANTED_ACCEPTANCE)
    for _ in range(DRAWS // _CHAINS):
        for _ in range(_ROUNDS_BETWEEN_DRAWS):
            chains, _acceptance = _moved(posterior, chains, scale, step, random)
        kept.append(chains[: len(groups)])
    return dict(zip(groups, prior_sd * np.hstack(kept), strict=True))


def _mode(posterior: _Posterior) -> Floats:
    def at_one_point(at: Floats) -> tuple[float, Floats]:
        energy, gradient = posterior.energy(at[:, None])
        return float(energy[0]), gradient[:, 0]

    found: Floats = scipy.optimize.minimize(
        at_one_point, np.zeros(posterior.size), jac=True, method="BFGS"
    ).x
    return found


def _moved(
    posterior: _Posterior, chains: Floats, scale: Floats, step: float, random: np.random.Generator
) -> tuple[Floats, float]:
    """One leapfrog path for each chain, and the share of them that was accepted."""
    # Steps of many sizes, so that a chain is not held for long where the density falls steeply.
    size = step * random.uniform(0.4, 1.6, _CHAINS)
    momentum = random.standard_normal(chains.shape)
    energy, gradient = posterior.energy(chains)
    before, at = energy + (momentum**2).sum(axis=0) / 2, chains
    with np.errstate(over="ignore", invalid="ignore"):  # a path that runs away is refused
        for _ in range(min(math.ceil(_PATH_LENGTH / step), _MOST_STEPS)):
            momentum = momentum - size / 2 * (scale.T @ gradient)
            at = np.nan_to_num(at + size * (scale @ momentum)).clip(-1e3, 1e3)
            energy, gradient = posterior.energy(at)
            momentum = momentum - size / 2 * (scale.T @ gradient)
        gain = before - energy - (momentum**2).sum(axis=0) / 2
    is_accepted = gain > -random.standard_exponential(_CHAINS)
    return np.where(is_accepted, at, chains), float(is_accepted.mean())
