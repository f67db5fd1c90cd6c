"""The scenarios over which the index is summed: N-k contingencies of the vulnerable branches."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_choice, require_whole
from gridward.engine.errors import InputError
from gridward.engine.grid.reduction import Metric, reduce_scenarios
from gridward.engine.grid.severity.contingencies import Threat
from gridward.engine.limits import MOST_INDEX_SAMPLES, MOST_SCENARIOS
from gridward.engine.streams import drawn_by_weight, generator

Method = Literal["auto", "exact", "sampled", "reduced"]
Used = Literal["exact", "sampled", "reduced", "cut-off"]

_MOST_ENUMERATED = 20
_LEAST_CUT_OFF = 1e-5
_HYPERCUBE_STREAM = 60
_MOST_CACHED_SAMPLES = 1000


@dataclass(frozen=True, kw_only=True)
class ScenarioRules:
    method: Method = "auto"
    """auto is exact up to `exact_up_to` scenarios, and sampled beyond."""
    vulnerable_above: float = 0.01
    exact_up_to: int = 4096
    samples: int = 1000
    reduce_to: int = 100
    reduce_by: Metric = "euclidean"
    cut_off: float | None = None
    """Count only the scenarios that are likelier than this."""
    seed: int = 0

    def __post_init__(self) -> None:
        require_choice("The method", self.method, get_args(Method))
        require_whole("The most scenarios to enumerate", self.exact_up_to, least=1)
        require_whole("The number of samples", self.samples, least=2)
        require_whole("The number of scenarios to reduce to", self.reduce_to, least=1)
        require_choice("The distance between scenarios", self.reduce_by, get_args(Metric))
        if not 0 <= self.vulnerable_above < 1:
            raise InputError(
                f"Branches count as vulnerable above {self.vulnerable_above}. "
                "Give a fraction from 0 to below 1, as in 0.01 for 1%."
            )
        most = MOST_SCENARIOS if self.method == "reduced" else MOST_INDEX_SAMPLES
        if self.samples > most:
            raise InputError(f"{self.samples:,} samples are too many. Give {most:,} or fewer.")
        if self.cut_off is not None and not _LEAST_CUT_OFF <= self.cut_off < 1:
            raise InputError(
                f"The cut-off is {self.cut_off}. Give a fraction from {_LEAST_CUT_OFF:.5f} to "
                "below 1, or leave it out to count every scenario."
            )
        if self.cut_off is not None and self.method != "auto":
            raise InputError(
                f"A cut-off picks the scenarios itself, so the {self.method} method cannot go "
                "with it. Leave out one of the two."
            )


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenarios:
    method: Used
    vulnerable: Ints
    """The branches that may fail, in the network's order."""
    failed: Bools
    """By [scenario, vulnerable branch]. The rows differ, and are in lexicographic order."""
    probability: Floats
    samples: int | None = None
    """How many were drawn, if any."""

    def __len__(self) -> int:
        return len(self.probability)

    @property
    def kept(self) -> float:
        """The probability that the scenarios stand for: 1 unless a cut-off dropped some."""
        return self.chance(np.ones(len(self), dtype=bool))

    def chance(self, happens: Bools) -> float:
        """Of the marked scenarios together. A certainty is exactly 1."""
        return min(1.0, round(float(self.probability[happens].sum()), 12))

    def masks(self, out: Bools, rows: slice | Ints) -> Bools:
        """By [scenario, branch]: the failures of some scenarios, on top of `out`."""
        failed = self.failed[rows]
        masks = np.tile(out, (len(failed), 1))
        masks[:, self.vulnerable] |= failed
        return masks

    def mean(self, values: Floats) -> Floats:
        """Of values by scenario, or by [scenario, anything]."""
        return np.asarray(self.probability @ values)

    def error(self, values: Floats) -> Floats | None:
        """The standard error of that mean; None if it has a bias that no error describes.

        This is the error of independent samples, which a Latin hypercube's can hardly exceed.
        """
        if self.method in ("reduced", "cut-off"):
            return None
        if self.samples is None:
            return np.zeros(values.shape[1:])
        shifted = values - values[0]  # so that equal values give exactly 0
        return np.sqrt(self.mean((shifted - self.mean(shifted)) ** 2) / (self.samples - 1))


def scenarios_of(contingencies: Threat, down: Bools, rules: ScenarioRules) -> Scenarios:
    """`down` marks the branches that are not working, and so cannot fail."""
    vulnerable = np.flatnonzero(contingencies.is_vulnerable(rules.vulnerable_above) & ~down)
    causes, column = np.unique(
        np.append(vulnerable, contingencies.towers[vulnerable]), return_inverse=True
    )
    chance, weights = contingencies.by_member[:, causes], contingencies.weights
    uncertain = int(((chance > 0).any(axis=0) & (chance < 1).any(axis=0)).sum())
    most = {"auto": rules.exact_up_to, "reduced": max(rules.samples, rules.reduce_to), "sampled": 1}
    method: Used = "exact"
    samples = None
    if rules.cut_off is not None:
        method = "cut-off"
        happens, probability = _likelier_in_ensemble(chance, weights, rules.cut_off)
    elif rules.method == "exact" or 2**uncertain <= most[rules.method]:
        if uncertain > _MOST_ENUMERATED:
            raise InputError(
                f"{uncertain} possible failures make 2^{uncertain} scenarios, and the exact "
                f"method takes at most 2^{_MOST_ENUMERATED}. Choose the sampled method."
            )
        happens, probability = _likelier_in_ensemble(chance, weights, 0)
    else:
        method, samples = "sampled", rules.samples
        names = [contingencies.names[cause] for cause in causes]
        met = np.zeros(1, np.int64)
        if len(weights) > 1:
            met = drawn_by_weight(weights, _stratified_draws(rules.seed, "", samples) / samples)
        happens = latin_hypercube(chance[met].T, names, samples=samples, seed=rules.seed)
        probability = np.full(samples, 1 / samples)
    own, shared = np.split(column, 2)
    failed, probability = _merged(happens[:, own] | happens[:, shared], probability)
    if rules.method == "reduced" and len(failed) > rules.reduce_to:
        kept, probability = reduce_scenarios(
            failed, probability, keep=rules.reduce_to, metric=rules.reduce_by
        )
        method, failed = "reduced", failed[kept]
    return Scenarios(
        method=method,
        vulnerable=vulnerable,
        failed=failed,
        probability=probability,
        samples=samples,
    )


def likelier_than(chance: Floats, *, cut_off: float) -> tuple[Bools, Floats]:
    """Every outcome of independent events that is likelier than the cut-off, with its probability.

    A partial outcome is dropped as soon as even its likeliest ending falls short.

    >>> happens, probability = likelier_than(np.array([0.2, 0.1, 1]), cut_off=0.05)
    >>> happens.astype(int).tolist(), probability.round(2).tolist()
    ([[0, 0, 1], [0, 1, 1], [1, 0, 1]], [0.72, 0.08, 0.18])
    """
    likeliest_ending = np.append(np.maximum(chance, 1 - chance)[::-1].cumprod()[::-1], 1)
    happens, probability = np.zeros((1, len(chance)), dtype=bool), np.ones(1)
    for event, own in enumerate(chance):
        either = np.outer(probability, [1 - own, own])
        # The margin keeps 0.1 * 0.1 from counting as above 0.01.
        row, side = np.nonzero(either * likeliest_ending[event + 1] > cut_off * (1 + 1e-12))
        happens, probability = happens[row], either[row, side]
        happens[:, event] = side
    return happens, probability


def _likelier_in_ensemble(chance: Floats, weights: Floats, cut_off: float) -> tuple[Bools, Floats]:
    """`chance` is by [member, event]. Such an outcome is as likely in some member, at least."""
    happens, probability = likelier_than(chance[0], cut_off=cut_off)
    if len(weights) == 1:
        return happens, probability
    for own in chance[1:]:
        happens = np.vstack([happens, likelier_than(own, cut_off=cut_off)[0]])
        happens, _ = _merged(happens, np.zeros(len(happens)))
    happens = happens if happens.shape[1] else happens[:1]
    probability = weights @ [np.where(happens, own, 1 - own).prod(axis=1) for own in chance]
    return happens[probability > cut_off], probability[probability > cut_off]


def latin_hypercube(chance: Floats, names: Sequence[str], *, samples: int, seed: int) -> Bools:
    """By [sample, event]. Each event has its own stream, so adding one leaves the others alone.

    `chance` is by event, or by [event, sample].
    """
    happens = np.empty((samples, len(chance)), dtype=bool)
    draws = _cached_draws if samples <= _MOST_CACHED_SAMPLES else _stratified_draws
    for event, name in enumerate(names):
        happens[:, event] = draws(seed, name, samples) < chance[event] * samples
    return happens


def _stratified_draws(seed: int, name: str, samples: int) -> Floats:
    """One in each unit interval up to `samples`, in random order."""
    random = generator(seed, name, _HYPERCUBE_STREAM)
    return random.permutation(samples) + random.random(samples)


# Every hour of every simulated storm asks for the same draws. At most 8 MB of them are kept.
_cached_draws = lru_cache(1024)(_stratified_draws)


def _merged(failed: Bools, probability: Floats) -> tuple[Bools, Floats]:
    if not failed.size:
        return failed, probability
    packed = np.ascontiguousarray(np.packbits(failed, axis=1))
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, first, row = np.unique(keys, return_index=True, return_inverse=True)
    return failed[first], np.bincount(row, probability).astype(float)
