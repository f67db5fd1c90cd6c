"""Simulates storms year by year.

Most storms break nothing, so they are thinned before they are drawn: a storm stays with the
chance that the line fails at the next node above its peak. That leaves the distribution of the
losses exactly as it is.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.line import draws
from gridward.engine.line.draws import Tally, draw, merged, new_key, tally, unpack
from gridward.engine.line.exact import Integral
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.options import Sampling
from gridward.engine.line.results import LineRisk, Rates, YearLosses, loss_groups
from gridward.engine.line.thinning import DrawnStorms, StormSource
from gridward.engine.streams import generator
from gridward.engine.workers import Workers, slices

_STORMS_PER_BLOCK = 1 << 16
_MOST_BLOCK_STATES = 1 << 22
_MOST_STORMS = 1e10
_HORIZON_BATCHES = 100
_FEW_FAILURES = 100


@dataclass(frozen=True, kw_only=True, eq=False)
class _Block:
    """What some years lost. Periods are independent: failures, or with renewal horizons."""

    failures: Tally
    years: Tally
    sums: Floats
    """Over periods: the failures, the towers lost, then the falls of each unit."""
    squares: Floats
    by_year: Floats
    """With renewal: failures, suspension towers and anchors, by batch and year of the horizon."""


def catalogue(integral: Integral, line_id: str, sampling: Sampling, workers: Workers) -> LineRisk:
    exposure, source = integral.exposure, _source(integral, None)

    def run(years: slice) -> _Block:
        random = generator(sampling.seed, line_id, years.start)
        storms, key = source.storms(random, years.stop - years.start), new_key(random)
        loss, falls = np.empty(len(storms.pattern), np.int64), np.zeros(exposure.layout.units)
        for batch in slices(len(loss), exposure.batch_size):
            chance = exposure.chances(storms.pattern[batch], storms.log_peak[batch])
            drawn = draw(exposure.layout, chance, storms.ceiling[batch], key + batch.start)
            loss[batch] = drawn.loss
            falls += drawn.unit_falls
        failures = tally(loss[loss > 0])
        _, suspension, anchors = unpack(failures.loss)
        lost, count = (suspension + anchors).astype(float), failures.count
        return _Block(
            failures=failures,
            years=tally(_yearly(storms, loss)[1]),
            sums=np.append([count.sum(), (lost * count).sum()], falls),
            squares=np.append([count.sum(), (lost**2 * count).sum()], falls),
            by_year=np.zeros(0),
        )

    size = _block_size(source, exposure, sampling.years, 1)
    total = _run(workers.map(run, slices(sampling.years, size)))
    return _risk(total, np.sqrt(np.maximum(total.squares, 1)), exposure, sampling.years)


def catalogue_with_renewal(
    integral: Integral,
    renewed: Integral,
    horizon_years: int,
    line_id: str,
    sampling: Sampling,
    workers: Workers,
) -> LineRisk:
    """Many horizons, each of which starts with the line as it is."""
    exposure, source = integral.exposure, _source(integral, renewed)
    horizons = max(2, math.ceil(sampling.years / horizon_years))
    batches = min(_HORIZON_BATCHES, horizons)

    def run(block: slice) -> _Block:
        random, count = generator(sampling.seed, line_id, block.start), block.stop - block.start
        storms = source.storms(random, count * horizon_years)
        horizon = storms.time_years.astype(np.int64) // horizon_years
        loss, falls = _renew(exposure, renewed.exposure, storms, horizon, count, new_key(random))
        year, year_loss = _yearly(storms, loss)
        failures, suspension, anchors = unpack(year_loss)
        its_horizon, its_year = np.divmod(year, horizon_years)
        slot = (block.start + its_horizon) % batches * horizon_years + its_year
        totals = [
            np.bincount(its_horizon, each, count) for each in (failures, suspension + anchors)
        ]
        by_horizon = np.vstack([*totals, falls], dtype=float)
        parts = failures, suspension, anchors
        return _Block(
            failures=tally(loss[loss > 0]),
            years=tally(year_loss),
            sums=by_horizon.sum(axis=1),
            squares=(by_horizon**2).sum(axis=1),
            by_year=np.array([np.bincount(slot, p, batches * horizon_years) for p in parts], float),
        )

    size = _block_size(source, exposure, horizons, horizon_years)
    size = min(size, max(1, _MOST_BLOCK_STATES // exposure.layout.units))
    total = _run(workers.map(run, slices(horizons, size)))
    spread = (total.squares - total.sums**2 / horizons) * horizons / (horizons - 1)
    by_year = total.by_year.reshape(3, batches, horizon_years)
    batch_horizons = np.bincount(np.arange(horizons) % batches)
    return replace(
        _risk(total, np.sqrt(np.maximum(spread, 1)), exposure, horizons * horizon_years),
        by_year=Rates.from_rows(by_year.sum(axis=1) / horizons),
        by_batch_and_year=Rates.from_rows(by_year / batch_horizons[:, None]),
    )


def _source(integral: Integral, renewed: Integral | None) -> StormSource:
    failure = integral.failure_chance
    if renewed:  # Any mix of old and new towers is safer than both lines together.
        failure = failure + (1 - failure) * renewed.failure_chance
    weight = integral.exposure.patterns.weight
    return StormSource(integral.climate, weight, integral.nodes.log_peak, failure)


def _renew(
    old: Exposure, new: Exposure, storms: DrawnStorms, horizon: Ints, horizons: int, key: int
) -> tuple[Ints, Ints]:
    """Each storm's loss, and the falls by unit and horizon.

    The first storms of all horizons are drawn together, then the second ones, and so on.
    """
    layout = old.layout
    by_time = np.argsort(storms.time_years, kind="stable")
    turn = np.empty_like(by_time)
    turn[by_time] = np.arange(len(turn)) - np.searchsorted(horizon[by_time], horizon[by_time])
    by_turn = np.argsort(turn, kind="stable")
    trial_unit = np.append(np.arange(layout.units), 2 * np.arange(layout.trials - layout.units))
    loss, falls = np.empty(len(turn), np.int64), np.zeros((horizons, layout.units), np.int64)
    for wave in np.split(by_turn, np.bincount(turn).cumsum()[:-1]):
        for batch in slices(len(wave), old.batch_size):
            chosen = wave[batch]
            wind = storms.pattern[chosen], storms.log_peak[chosen]
            chance = old.chances(*wind)
            rebuilt = (falls[horizon[chosen]] > 0).T[trial_unit]
            np.copyto(chance, new.chances(*wind), where=rebuilt)
            drawn = draw(layout, chance, storms.ceiling[chosen], key)
            key += len(chosen)
            loss[chosen] = drawn.loss
            falls[horizon[chosen]] += drawn.fallen.T
    return loss, falls.T


def _yearly(storms: DrawnStorms, loss: Ints) -> tuple[Ints, Ints]:
    """The years with a failure, and their packed losses."""
    failed = np.flatnonzero(loss)
    year = storms.time_years[failed].astype(np.int64)
    order = np.argsort(year)
    year = year[order]
    starts = np.flatnonzero(np.diff(year, prepend=-1))
    return year[starts], np.add.reduceat(loss[failed[order]], starts)


def _block_size(source: StormSource, exposure: Exposure, periods: int, period_years: int) -> int:
    most = source.per_year + 10 * math.sqrt(source.per_year) + 10
    if (
        most >= 1 << draws.FAILURE_BITS
        or most * len(exposure.layout.tower_unit) >= 1 << draws.ANCHOR_BITS
        or source.per_year * periods * period_years > _MOST_STORMS
    ):
        raise InputError(
            f"About {source.per_year:.3g} storms a year would bring towers down, too many for a "
            f"catalogue of {periods * period_years:,} years. Check the climate and the curves, "
            "simulate fewer years, or use the exact method."
        )
    per_period = max(source.per_year * period_years, 1e-9)
    return max(1, int(_STORMS_PER_BLOCK / per_period))


def _run(blocks: Iterable[_Block]) -> _Block:
    """Adds blocks up as they come, so that memory does not grow with the years."""
    waiting: list[_Block] = []
    for block in blocks:
        waiting.append(block)
        if len(waiting) == 32:
            waiting = [_sum(waiting)]
    return _sum(waiting)


def _sum(blocks: list[_Block]) -> _Block:
    return _Block(
        failures=merged([block.failures for block in blocks]),
        years=merged([block.years for block in blocks]),
        sums=np.sum([block.sums for block in blocks], axis=0),
        squares=np.sum([block.squares for block in blocks], axis=0),
        by_year=np.sum([block.by_year for block in blocks], axis=0),
    )


def _risk(total: _Block, errors: Floats, exposure: Exposure, years: int) -> LineRisk:
    count, tower_row = total.failures.count, 2 + exposure.layout.tower_unit
    _, suspension, anchors = unpack(total.failures.loss)
    samples, quiet_years = int(count.sum()), years - int(total.years.count.sum())
    first_row = 0 if quiet_years else 1
    in_year = unpack(np.append(0, total.years.loss)[first_row:])
    few = Diagnostic(
        "short_catalogue",
        f"The catalogue is too short for this line: its {years:,} years hold {samples} failures. "
        "Simulate more years, or use the monte-carlo method.",
        severity=-samples,
        values={"failures": samples},
    )
    return LineRisk(
        method="catalogue",
        failures_per_year=samples / years,
        failures_per_year_error=float(errors[0]) / years,
        towers_lost_per_year=float(total.sums[1]) / years,
        towers_lost_per_year_error=float(errors[1]) / years,
        suspension_lost_per_year=int(suspension @ count) / years,
        anchors_lost_per_year=int(anchors @ count) / years,
        tower_per_year=total.sums[tower_row] / years,
        tower_per_year_error=errors[tower_row] / years,
        groups=loss_groups(suspension, anchors, count / years, np.sqrt(count) / years),
        samples=samples,
        year_losses=YearLosses(
            failures=in_year[0],
            suspension_lost=in_year[1],
            anchors_lost=in_year[2],
            years=np.append(quiet_years, total.years.count)[first_row:],
        ),
        warnings=(few,) if samples < _FEW_FAILURES else (),
    )
