"""Yearly rates without sampling: the recursion, integrated over storm patterns and peak speeds."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.lanes import LANES
from gridward.engine.line import sweeps
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.quadrature import Nodes, nodes_that_count
from gridward.engine.line.recursion import Expectation, expect
from gridward.engine.line.results import BackTest, LineRisk, Rates
from gridward.engine.weather.climate import Climate
from gridward.engine.workers import Workers, slices

_BATCHES_PER_PIECE = 20
"""Several milliseconds of work: for less, starting threads costs more than it saves."""
_SWEPT_PER_PIECE = 1 << 16
"""As much work in a sweep, in curves times patterns."""
_FEWEST_PATTERNS_PER_PIECE = 128
_FEWEST_SWEPT = 1 << 12
"""Fewer curves times patterns take a millisecond or two in any case."""
_NEGLIGIBLE_SHARE = 1e-6
"""Of any rate: the most that a sweep may leave out with the strongest storms."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Integral:
    exposure: Exposure
    climate: Climate
    nodes: Nodes
    nodes_used: int
    """Storms at the later ones are too rare to count, and are taken to do what the last does."""
    storms_per_year: Floats
    """At each node."""
    failure_chance: Floats
    """By pattern and node."""
    per_storm: Floats
    """By node, averaged over patterns: failures, suspension towers lost and anchors lost."""
    unit_per_year: Floats
    direct_per_year: Floats
    """By tower, before cascades."""

    def risk(self) -> LineRisk:
        failures, suspension, anchors = (self.per_storm * self.storms_per_year).sum(axis=1).tolist()
        tower_per_year = self.unit_per_year[self.exposure.layout.tower_unit]
        return LineRisk(
            method="exact",
            failures_per_year=failures,
            failures_per_year_error=0.0,
            towers_lost_per_year=suspension + anchors,
            towers_lost_per_year_error=0.0,
            suspension_lost_per_year=suspension,
            anchors_lost_per_year=anchors,
            tower_per_year=tower_per_year,
            tower_per_year_error=np.zeros(len(tower_per_year)),
            direct_per_year=self.direct_per_year,
            section_per_year=None if self.exposure.layout.pulls else self.unit_per_year[1::2],
        )

    def under(self, gumbel_samples: Floats) -> Rates:
        """Another Gumbel distribution only changes the weights of the nodes."""
        loc_ms, scale_ms = gumbel_samples.T
        weights = self.nodes.storms_per_year(loc_ms, scale_ms, self.climate.storm_rate)
        rates = np.vecdot(np.ascontiguousarray(self.per_storm)[:, None], weights)
        layout, used = self.exposure.layout, self.nodes_used
        most = np.array([1, layout.unit_suspension.sum(), layout.unit_anchors.sum()])
        left_out = np.outer(most - self.per_storm[:, used - 1], weights[:, used:].sum(axis=1))
        if (left_out > _NEGLIGIBLE_SHARE * rates).any():
            given = self.exposure, self.climate, self.nodes, Workers(1)
            whole = _swept(*given, len(self.nodes.log_peak)) or integrate_plainly(*given)
            return whole.under(gumbel_samples)
        return Rates.from_rows(rates)


def integrate(exposure: Exposure, climate: Climate, nodes: Nodes, workers: Workers) -> Integral:
    """Its rates are those of `integrate_plainly`, to a few parts in a million."""
    if _is_worth_sweeping(exposure):
        needed = nodes_that_count(nodes, climate, exposure, _NEGLIGIBLE_SHARE, None)
        if found := _swept(exposure, climate, nodes, workers, needed):
            return found
        workers = workers.during(1, 1)
    return integrate_plainly(exposure, climate, nodes, workers)


def _is_worth_sweeping(exposure: Exposure) -> bool:
    size = len(exposure.layout.curve_grid) * len(exposure.patterns)
    return size >= _FEWEST_SWEPT and sweeps.can_sweep(exposure)


def _swept(
    exposure: Exposure, climate: Climate, nodes: Nodes, workers: Workers, needed: int
) -> Integral | None:
    """Over the first `needed` nodes, and as many more as the rates that those give ask for."""
    layout, weight, count = exposure.layout, exposure.patterns.weight, len(nodes.log_peak)
    size = max(_SWEPT_PER_PIECE // len(layout.curve_grid), _FEWEST_PATTERNS_PER_PIECE)
    # Pieces of one size keep the threads busy to the end.
    pieces = slices(len(weight), -(len(weight) // -max(1, len(weight) // size)))
    storms_per_year, done = nodes.storms_in(climate), 0
    failures, totals = [], np.zeros((layout.trials + len(layout.curve_grid), 0))
    while done < needed:
        lanes = np.arange(done, done := needed + -needed % LANES)
        sweep = sweeps.Sweep(exposure, nodes.log_peak.take(lanes, mode="clip"))
        by_piece, sums = [], np.zeros((len(totals), len(lanes)))
        for by_pattern, by_row in workers.map(sweep.over, pieces):
            by_piece.append(by_pattern)
            sums += by_row
        failures.append(np.concatenate(by_piece, dtype=float))
        totals, lane = np.hstack([totals, sums]), np.minimum(np.arange(count), done - 1)
        per_year = np.vecdot(totals, np.bincount(lane, storms_per_year, done))
        if not (rates := sweep.rates(per_year, storms_per_year.sum())):
            return None
        falls, direct = rates
        needed = nodes_that_count(nodes, climate, exposure, _NEGLIGIBLE_SHARE, direct.min())
        workers = workers.during(1, 1)
    failure_chance = np.hstack(failures).take(lane, axis=1)
    towers = np.array([layout.unit_suspension, layout.unit_anchors], float)
    lost = np.einsum("qu,un->qn", towers, totals[: layout.units])
    return Integral(
        exposure=exposure,
        climate=climate,
        nodes=nodes,
        nodes_used=min(done, count),
        storms_per_year=storms_per_year,
        failure_chance=failure_chance,
        per_storm=np.vstack([np.einsum("p,pn->n", weight, failure_chance), lost[:, lane]]),
        unit_per_year=falls,
        direct_per_year=direct,
    )


def integrate_plainly(
    exposure: Exposure, climate: Climate, nodes: Nodes, workers: Workers
) -> Integral:
    """In double precision and at every node, as the methods that sample from it need."""
    weight, count = exposure.patterns.weight, len(nodes.log_peak)
    storms_per_year = nodes.storms_in(climate)
    failure_chance = np.empty((len(weight), count))
    patterns_per_batch = max(1, exposure.batch_size // count)

    def evaluate(piece: slice) -> tuple[Floats, Floats, Floats]:
        found, by_curve = _expect_in_batches(
            exposure,
            np.arange(piece.start, piece.stop).repeat(count),
            np.tile(nodes.log_peak, piece.stop - piece.start),
            np.outer(weight[piece], storms_per_year).ravel(),
            patterns_per_batch * count,
        )
        by_pattern = found.per_storm.reshape(3, -1, count)
        failure_chance[piece] = by_pattern[0]
        return np.einsum("qpn,p->qn", by_pattern, weight[piece]), found.per_unit, by_curve

    per_storm, unit_per_year = np.zeros((3, count)), np.zeros(exposure.layout.units)
    pieces = slices(len(weight), _BATCHES_PER_PIECE * patterns_per_batch)
    curve_per_year = np.zeros(len(exposure.layout.curve_grid))
    for by_node, by_unit, by_curve in workers.map(evaluate, pieces):
        per_storm += by_node
        unit_per_year += by_unit
        curve_per_year += by_curve
    return Integral(
        exposure=exposure,
        climate=climate,
        nodes=nodes,
        nodes_used=count,
        storms_per_year=storms_per_year,
        failure_chance=failure_chance,
        per_storm=per_storm,
        unit_per_year=unit_per_year,
        direct_per_year=curve_per_year[exposure.layout.tower_curve],
    )


def replay(exposure: Exposure, *, record_years: float, record_storms: int) -> BackTest:
    """The recorded storms at their own speeds, those below the threshold too."""
    patterns = exposure.patterns
    per_year = patterns.storm_weight * record_storms / record_years
    log_peak = np.log(patterns.storm_peak_ms)
    # Rows whose length is a power of two would push each other out of the processor's cache.
    size = exposure.batch_size | 8
    per_storm = _replayed_in_lanes(exposure, log_peak, size - size % LANES + LANES)
    if per_storm is None:
        found, _ = _expect_in_batches(exposure, patterns.storm_pattern, log_peak, per_year, size)
        per_storm = found.per_storm
    failures, suspension, anchors = (per_storm * per_year).sum(axis=1).tolist()
    return BackTest(
        record_years=record_years,
        failures_per_year=failures,
        towers_lost_per_year=suspension + anchors,
    )


def _replayed_in_lanes(exposure: Exposure, log_peak: Floats, size: int) -> Floats | None:
    """As `Expectation.per_storm`. None where that is no quicker, or needs more precision."""
    layout, patterns = exposure.layout, exposure.patterns
    if layout.curve_wind or not _is_worth_sweeping(exposure):
        return None
    sweep, parts = sweeps.Sweep(exposure, np.zeros(LANES)), []
    storms = np.minimum(np.arange(len(log_peak) + -len(log_peak) % LANES), len(log_peak) - 1)
    for batch in slices(len(storms), size):
        chance = sweep.trial_chances(patterns.storm_pattern[storms[batch]], log_peak[storms[batch]])
        by_trial = chance.swapaxes(0, 1).astype(float, order="C").reshape(layout.trials, -1)
        parts.append(expect(layout, by_trial, np.zeros(by_trial.shape[1])).per_storm)
    per_storm = np.hstack(parts)[:, : len(log_peak)]
    return per_storm if sweep.holds((per_storm[0] * patterns.storm_weight).sum()) else None


def _expect_in_batches(
    exposure: Exposure, pattern: Ints, log_peak: Floats, weight: Floats, size: int
) -> tuple[Expectation, Floats]:
    """With each curve's chance of collapse, weighted and summed over the storms."""
    per_storm, per_unit = np.empty((3, len(pattern))), np.zeros(exposure.layout.units)
    per_curve = np.zeros(len(exposure.layout.curve_grid))
    for batch in slices(len(pattern), size):
        by_curve = exposure.curve_chances(pattern[batch], log_peak[batch])
        found = expect(exposure.layout, exposure.trial_chances(by_curve), weight[batch])
        per_storm[:, batch] = found.per_storm
        per_unit += found.per_unit
        per_curve += np.vecdot(by_curve, weight[batch])
    return Expectation(per_storm=per_storm, per_unit=per_unit), per_curve
