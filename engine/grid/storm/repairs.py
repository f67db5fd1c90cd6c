"""From damage to outages: how long each repair takes, and when a crew gets to it."""

import heapq
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.grid.damage import Draws, Streams
from gridward.engine.grid.storm.model import Ensemble, Repairs, Scenario, Storm, StormStudy

_LONGEST_REPAIR_HOURS = 1e12
_BASE_TIME_STEP, _SLOWDOWN_STEP = -1, -2


@dataclass(frozen=True, kw_only=True, eq=False)
class Jobs:
    """What one storm may break: each branch, then each set of towers that branches share."""

    branches: list[list[int]]
    """Those that each job keeps out."""
    hour: Ints
    """By [trial, job]: the storm's hour in which it arises, or the storm's length if never."""
    work_hours: Floats
    """By [trial, job], before the scenario's factor and before rounding."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Outages:
    """One trial's. Those of one branch may overlap."""

    branch: Ints
    down_from: Ints
    up_from: Ints


def draw_jobs(
    storm: Storm | Ensemble, draws: Draws, repairs: Repairs, trials: Sequence[int]
) -> Jobs:
    met, numbers = draws.members(storm.weights, trials), np.array(trials)
    parts = [
        _jobs_in(storm.members[member], draws, repairs, numbers[met == member].tolist())
        for member in np.unique(met).tolist()
    ]
    in_order = np.argsort(np.argsort(met, kind="stable"))
    return Jobs(
        branches=parts[0].branches,
        hour=np.vstack([each.hour for each in parts])[in_order],
        work_hours=np.vstack([each.work_hours for each in parts])[in_order],
    )


def _jobs_in(storm: Storm, draws: Draws, repairs: Repairs, trials: Sequence[int]) -> Jobs:
    damage = draws.damage(storm.chances, trials)
    circuits = defaultdict(list)
    for branch, line in enumerate(storm.chances.shared_towers):
        if line is not None:
            circuits[line].append(branch)
    shared = [branches for branches in circuits.values() if len(branches) > 1]
    towers_hour = damage.towers_hour.copy()
    towers_hour[:, [branch for branches in shared for branch in branches]] = damage.hours
    hour = np.minimum(damage.conductor_hour, towers_hour)

    def slowdown(streams: Streams, at_hour: Ints) -> Floats:
        wind_ms = np.take_along_axis(storm.wind_ms, at_hour.clip(max=damage.hours - 1), axis=0)
        if repairs.wind == "peak":
            wind_ms = storm.wind_ms.max(axis=0)
        return _slowdown(repairs, wind_ms, streams.uniform(trials, _SLOWDOWN_STEP))

    conductor = _base_hours(repairs, repairs.conductor_hours, draws.conductor, trials)
    combined = np.maximum if repairs.both_parts == "longer" else np.add
    firsts, factor = [branches[0] for branches in shared], slowdown(draws.conductor, hour)
    conductor = conductor * (damage.conductor_hour == hour)
    if repairs.tower_hours_are_whole:
        unmeasured = replace(repairs, measured_hours=None)
        rebuilding = _base_hours(unmeasured, repairs.tower_hours, draws.towers, trials)
        own = combined(conductor * factor, rebuilding * (towers_hour == hour))
    else:
        towers = _base_hours(repairs, repairs.tower_hours, draws.towers, trials)
        rebuilding = towers * slowdown(draws.towers, damage.towers_hour)
        own = combined(conductor, towers * (towers_hour == hour)) * factor
    return Jobs(
        branches=[[branch] for branch in range(hour.shape[1])] + shared,
        hour=np.hstack([hour, damage.towers_hour[:, firsts]]),
        work_hours=np.hstack([own, rebuilding[:, firsts]]),
    )


def _base_hours(repairs: Repairs, mean: float, streams: Streams, trials: Sequence[int]) -> Floats:
    draw = streams.uniform(trials, _BASE_TIME_STEP)
    hours = mean if repairs.measured_hours is None else repairs.measured_hours
    multiple = -np.log1p(-draw) if repairs.law == "exponential" else np.ones_like(draw)
    return np.asarray(multiple * np.where(np.isnan(hours), mean, hours))


def _slowdown(repairs: Repairs, wind_ms: Floats, draw: Floats) -> Floats:
    bands = repairs.severe_factors, repairs.moderate_factors
    return np.select(
        [wind_ms > repairs.severe_above_ms, wind_ms >= repairs.moderate_from_ms],
        [low + (high - low) * draw for low, high in bands],
        1.0,
    )


def schedule(study: StormStudy, scenario: Scenario, by_storm: Sequence[Jobs], row: int) -> Outages:
    """Crews take an earlier storm's jobs first, and finish one before the next.

    Their clock counts working hours, and so stands still during a storm.
    """
    worked, windows = study.hours_worked, study.windows
    busy_until: list[int] = []
    repaired_at: dict[tuple[bool, int], int] = {}
    outages: list[tuple[int, int, int]] = []
    for number, (jobs, (start, end)) in enumerate(zip(by_storm, windows, strict=True)):
        arising = np.flatnonzero(jobs.hour[row] < end - start)
        exact = jobs.work_hours[row, arising] * scenario.repair_time_factor
        # 10 h times 1.1 must not come to 12.
        work = np.ceil(exact.clip(1, _LONGEST_REPAIR_HOURS).round(9)).astype(np.int64)
        branches = [jobs.branches[job] for job in arising.tolist()]
        queue = zip(jobs.hour[row, arising].tolist(), branches, work.tolist(), strict=True)
        for hour, kept_out, work_hours in sorted(queue, key=partial(_urgency, study)):
            part = len(kept_out) > 1, kept_out[0]
            if repaired_at.get(part, 0) > start:
                continue
            begun = worked[number]
            if len(busy_until) == scenario.crews:
                begun = max(begun, heapq.heappop(busy_until))
            if study.repairs.interrupted == "restarts":
                for pause in worked[number + 1 :]:
                    begun = pause if begun < pause < begun + work_hours else begun
            heapq.heappush(busy_until, done := begun + work_hours)
            last = bisect_left(worked, done) - 1
            repaired_at[part] = windows[last][1] + done - worked[last]
            outages += [(branch, start + hour + 1, repaired_at[part]) for branch in kept_out]
    branch, down_from, up_from = np.array(outages, np.int64).reshape(-1, 3).T
    return Outages(branch=branch, down_from=down_from, up_from=up_from)


def _urgency(study: StormStudy, job: tuple[int, list[int], int]) -> tuple[float, int, list[int]]:
    """The least goes first."""
    hour, branches, work_hours = job
    if study.repairs.order == "rating":
        return -study.network.branches.rating_mw[branches].sum(), hour, branches
    return work_hours if study.repairs.order == "quickest" else hour, hour, branches
