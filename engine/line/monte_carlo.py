"""Samples failures alone, each storm as often as it makes the line fail."""

import math
from dataclasses import replace

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.line.draws import Tally, draw, merged, new_key, tally, unpack
from gridward.engine.line.exact import Integral
from gridward.engine.line.options import Sampling
from gridward.engine.line.results import LineRisk, loss_groups
from gridward.engine.streams import generator
from gridward.engine.workers import Workers, slices

_FIRST_ROUND = 20_000
_MOST_GROWTH = 10
"""A small round says little about how many samples a rare group needs."""
_BATCHES_PER_PIECE = 8


def monte_carlo(integral: Integral, line_id: str, sampling: Sampling, workers: Workers) -> LineRisk:
    exact, layout = integral.risk(), integral.exposure.layout
    rate = exact.failures_per_year
    if rate < 1e-200:
        return replace(exact, method="monte-carlo")
    weight = integral.exposure.patterns.weight[:, None]
    share = (weight * integral.failure_chance * integral.storms_per_year).ravel()
    cells = np.flatnonzero(share)
    random = generator(sampling.seed, line_id, 0)

    tallies: list[Tally] = []
    unit_falls = np.zeros(layout.units, np.int64)
    samples, needed, shown = 0, _FIRST_ROUND, 0.0
    while samples < (wanted := min(needed, sampling.max_samples)):
        goal = min(wanted, max(_MOST_GROWTH * samples, _FIRST_ROUND))
        # How many samples are needed is only known after the first round.
        part = 0.95 * (goal - samples) / (wanted - samples) if samples else 0.05
        reach = shown + part * (1 - shown)
        counts = random.multinomial(goal - samples, share[cells] / share.sum())
        stage = workers.during(shown, reach)
        for sizes, falls in _sample(integral, cells, counts, new_key(random), stage):
            tallies.append(sizes)
            unit_falls += falls
        tallies = [merged(tallies)]
        samples, shown = int(tallies[0].count.sum()), reach
        needed = _needed(tallies[0], sampling)

    sizes = tallies[0]
    _, suspension, anchors = unpack(sizes.loss)
    mean, variance = _towers_lost(sizes)
    each = rate / samples
    return LineRisk(
        method="monte-carlo",
        failures_per_year=rate,
        failures_per_year_error=0.0,
        towers_lost_per_year=rate * mean,
        towers_lost_per_year_error=rate * math.sqrt(variance / samples),
        suspension_lost_per_year=each * int(suspension @ sizes.count),
        anchors_lost_per_year=each * int(anchors @ sizes.count),
        tower_per_year=each * unit_falls[layout.tower_unit].astype(float),
        tower_per_year_error=each * _count_error(unit_falls, samples)[layout.tower_unit],
        groups=loss_groups(
            suspension,
            anchors,
            each * sizes.count.astype(float),
            each * _count_error(sizes.count, samples),
        ),
        samples=samples,
        warnings=_warnings(sizes, sampling) if needed > samples else (),
    )


def _sample(
    integral: Integral, cells: Ints, counts: Ints, key: int, workers: Workers
) -> list[tuple[Tally, Ints]]:
    exposure, ends = integral.exposure, counts.cumsum()
    pattern, node = np.divmod(cells, len(integral.nodes.log_peak))
    failure_chance = integral.failure_chance.ravel()[cells]

    def run(piece: slice) -> tuple[Tally, Ints]:
        first, last = np.searchsorted(ends, [piece.start, piece.stop - 1], side="right")
        mine = slice(first, last + 1)
        repeats = np.diff(np.minimum(ends[mine], piece.stop), prepend=piece.start)
        patterns, failure = pattern[mine].repeat(repeats), failure_chance[mine].repeat(repeats)
        log_peak = integral.nodes.log_peak[node[mine]].repeat(repeats)
        loss, falls = np.empty(len(patterns), np.int64), np.zeros(exposure.layout.units, np.int64)
        for batch in slices(len(loss), exposure.batch_size):
            chance = exposure.chances(patterns[batch], log_peak[batch])
            drawn = draw(exposure.layout, chance, failure[batch], key + piece.start + batch.start)
            loss[batch] = drawn.loss
            falls += drawn.unit_falls
        return tally(loss), falls

    return list(workers.map(run, slices(int(ends[-1]), _BATCHES_PER_PIECE * exposure.batch_size)))


def _towers_lost(sizes: Tally) -> tuple[float, float]:
    """The mean and variance in one failure."""
    _, suspension, anchors = unpack(sizes.loss)
    lost, share = suspension + anchors, sizes.count / sizes.count.sum()
    mean = float((lost * share).sum())
    return mean, float(((lost - mean) ** 2 * share).sum())


def _count_error(count: Ints, samples: int) -> Floats:
    """Binomial, but never 0: what was never seen, or always, is still uncertain by one sample."""
    return np.sqrt(np.maximum(count * (1 - count / samples), 1.0))


def _errors(sizes: Tally) -> tuple[float, float]:
    """The relative errors of the towers lost, and of the rarest group."""
    samples, rarest = int(sizes.count.sum()), int(sizes.count.min())
    mean, variance = _towers_lost(sizes)
    return math.sqrt(variance / samples) / mean, math.sqrt(max(1 / rarest - 1 / samples, 0))


def _needed(sizes: Tally, sampling: Sampling) -> int:
    """With a margin, so that a near miss does not lead to many small rounds."""
    total, group = _errors(sizes)
    excess = max(total / sampling.target_error, group / (sampling.group_error or math.inf))
    samples = int(sizes.count.sum())
    return samples if excess <= 1 else math.ceil(1.03 * samples * excess**2)


def _warnings(sizes: Tally, sampling: Sampling) -> tuple[Diagnostic, ...]:
    total, group = _errors(sizes)
    rarest = f" and {group:.1%} on the rarest group" if sampling.group_error else ""
    return (
        Diagnostic(
            "sampling_stopped_short",
            f"Sampling stopped short of its target: {sampling.max_samples:,} samples leave an "
            f"error of {total:.2%} on the towers lost{rarest}. Allow more samples, or a larger "
            "error.",
            severity=total,
            values={"relative_error": total},
        ),
    )
