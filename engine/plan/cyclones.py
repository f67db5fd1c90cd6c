"""Cyclones as further terms of each line's integral: a replay of a storm, with an error."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import kernel
from gridward.engine.fleet.cyclone_lines import Cases, cases_of, reach_of
from gridward.engine.fleet.inputs import Member
from gridward.engine.hazard.cyclone_climate import (
    LOWEST_SCORE,
    CycloneClimate,
    CycloneExposure,
    middle_of,
)
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.tracks import Track
from gridward.engine.line import FailureModel
from gridward.engine.line.exposure import any_member, scores_to_chances
from gridward.engine.line.layout import Layout, distinct_rows
from gridward.engine.line.recursion import expect
from gridward.engine.plan.storms import WEIGHT_OF_DOUBT, Importance, Terms, storm_loss
from gridward.engine.plan.variants import LineOptions, Rows
from gridward.engine.workers import Workers, slices

Singles = NDArray[np.float32]
_CHANCES_PER_BATCH = 1 << 17


class _Probes(NamedTuple):
    """The curves on which a line's scores are taken, and how each variant follows from one."""

    layout: Layout
    tower: Ints
    probe: Ints
    """By whether it is unbalanced, by option and by tower, as is the next."""
    log_gain: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Replays:
    """The replays that may fell a tower of one line."""

    options: LineOptions
    probes: _Probes
    storm: Ints
    """Of each replay, among the climate's."""
    scores: Singles
    """By probe and replay. Single precision halves a table that may take hundreds of MB."""
    slopes: Singles
    """The same, or one column for all replays."""
    per_year: float
    """Of each replay."""
    error_sd: float

    def cases(self, nodes: Floats) -> tuple[Cases, Ints, Ints]:
        """With the pairs of a replay and a case in which a tower may fall."""
        options = self.options
        has_group = options.has_group[options.open[options.tower_piece].T]
        dispersion = min(float(grid.dispersion.min()) for grid in options.grids)
        cases = cases_of(has_group, nodes, self.error_sd, dispersion)
        replay, case = np.nonzero(self.top_scores(cases.log_gain.max(axis=0)) > LOWEST_SCORE)
        return cases, replay, case

    def top_scores(self, log_gain: Floats) -> Floats:
        """By replay and gain: a score that no variant exceeds."""
        flattest, steepest = self.slopes.min(initial=np.inf), self.slopes.max(initial=0)
        rise = log_gain * np.where(log_gain > 0, steepest, min(flattest, steepest))
        top: Floats = self.scores.max(axis=0)[:, None] + rise
        return top

    def chances(self, rows: Rows, replay: Ints, log_gain: Floats) -> Floats:
        """By trial and term. `log_gain` has a row for towers with no group, and one for others."""
        return _by_trial(rows, self.row_chances(rows, replay, log_gain))

    def row_chances(self, rows: Rows, replay: Ints, log_gain: Floats) -> Floats:
        cell = rows.is_unbalanced.astype(np.int64), rows.option, rows.tower
        has_group = self.options.has_group[cell[1:]].astype(np.int64)
        by_row = np.empty((len(has_group), len(replay)))
        variant = self.probes.probe[cell], self.probes.log_gain[cell], has_group
        terms = np.ascontiguousarray(replay), np.ascontiguousarray(log_gain)
        _scores(self.scores, self.slopes, *variant, *terms, by_row)
        scores_to_chances(by_row.ravel())
        return by_row


class CycloneLoss(NamedTuple):
    """Of a line as it stands."""

    failures_per_year: float
    tower_per_year: Floats
    direct_per_year: Floats
    importance: Importance


def replay_cyclones(
    options: Sequence[LineOptions],
    places: Sequence[Places],
    climate: CycloneClimate,
    model: FailureModel,
    nodes: Floats,
    workers: Workers,
) -> list[Replays]:
    """`nodes` are the values of θ that will be asked for."""
    probes = [_probes(each) for each in options]
    errors = [climate.error_of(each.line.line_id) for each in options]
    exposure = CycloneExposure(
        [each.layout for each in probes],
        [own[each.tower] for own, each in zip(places, probes, strict=True)],
        model,
        climate,
        middle_of(places),
        reach_of(max(errors), nodes),
    )
    found: list[list[tuple[int, Singles, Singles | None]]] = [[] for _ in options]
    work = partial(_storm, exposure=exposure, shifts_km=climate.shifts_km)
    for number, storm in enumerate(workers.map(work, [track for _, track in climate.storms()])):
        for line, part in storm.items():
            found[line].append((number, *part))
    lines = []
    for line, (start, end) in enumerate(pairwise(exposure.trial_offsets.tolist())):
        parts, found[line] = found[line], []
        varying = [slopes for _, _, slopes in parts if slopes is not None]
        fixed = exposure.slopes[start:end, None].astype(np.float32)
        replays = Replays(
            options=options[line],
            probes=probes[line],
            storm=np.array([n for n, scores, _ in parts for _ in scores.T], np.int64),
            scores=np.ascontiguousarray(np.hstack([fixed[:, :0], *(e for _, e, _ in parts)])),
            slopes=np.ascontiguousarray(np.hstack(varying) if varying else fixed),
            per_year=1 / climate.years / len(climate.shifts_km),
            error_sd=errors[line],
        )
        lines.append(replays)
    return lines


def loss_today(member: Member, layout: Layout, replays: Replays) -> CycloneLoss:
    cases, replay, case = replays.cases(np.zeros(1))
    per_year, towers = replays.per_year * cases.weights[0, case], len(member.line)
    anchors = np.flatnonzero(member.line.is_anchor)[: layout.trials - layout.units]
    tower = np.append(np.arange(towers), anchors)
    trial = np.append(layout.tower_unit, np.arange(layout.units, layout.trials))
    rows = Rows(0 * tower, tower, np.arange(len(tower)) >= towers, trial)
    per_storm, by_unit, direct = np.zeros((3, len(case))), np.zeros(layout.units), np.zeros(towers)
    for batch in slices(len(case), max(_CHANCES_PER_BATCH // len(tower), 64)):
        by_row = replays.row_chances(rows, replay[batch], cases.log_gain[:, case[batch]])
        found = expect(layout, _by_trial(rows, by_row), per_year[batch])
        per_storm[:, batch] = found.per_storm
        by_unit += found.per_unit
        direct += np.vecdot(by_row[:towers], per_year[batch])
    error, loss = cases.log_gain[0], per_year * storm_loss(member, per_storm)
    # A treatment may be weaker than today's tower in some storms, so those must not be left out.
    worst = per_year * ndtr(replays.top_scores(error)[replay, case])
    share = loss / (loss.sum() or 1) + WEIGHT_OF_DOUBT * worst / (worst.sum() or 1)
    order = np.argsort(share, kind="stable")
    terms = Terms(pattern=-1 - replay[order], log_peak=error[case[order]], per_year=per_year[order])
    return CycloneLoss(
        failures_per_year=float(per_year @ per_storm[0]),
        tower_per_year=by_unit[layout.tower_unit],
        direct_per_year=direct,
        importance=Importance(terms=terms, share=share[order] / (share.sum() or 1)),
    )


def _by_trial(rows: Rows, by_row: Floats) -> Floats:
    offsets, terms = np.append(0, np.bincount(rows.trial).cumsum()), by_row.shape[1]
    members = offsets, np.argsort(rows.trial, kind="stable"), np.ones(len(by_row), np.int64)
    chance = np.empty((len(offsets) - 1, terms))
    any_member(*members, by_row, np.empty(terms), chance)
    return chance


def _probes(options: LineOptions) -> _Probes:
    """Where a curve has one dispersion, a factor only shifts its score: the weakest serves all."""
    rows = options.variants(options.open).rows
    grid, log_factor = options.grid[rows.option, rows.tower], options.log_factors(rows)
    varies = np.array([np.ptp(each.dispersion) > 0 for each in options.grids])[grid]
    example, probe = distinct_rows(rows.tower, grid, np.where(varies, log_factor, 0))
    weakest = np.full(len(example), -np.inf)
    np.maximum.at(weakest, probe, log_factor)
    cell = rows.is_unbalanced.astype(np.int64), rows.option, rows.tower
    of_cell, log_gain = (
        np.zeros((2, *options.grid.shape), np.int64),
        np.zeros((2, *options.grid.shape)),
    )
    of_cell[cell], log_gain[cell] = probe, log_factor - weakest[probe]
    tower, each, ones = (
        rows.tower[example],
        np.arange(len(example)),
        np.ones(len(example), np.int64),
    )
    layout = Layout(
        grids=options.grids,
        curve_grid=grid[example],
        curve_bearing_deg=options.line.bearing_deg[tower] % 180,
        curve_log_factor=weakest,
        tower_curve=each,
        tower_unit=each,
        unit_suspension=ones,
        unit_anchors=0 * ones,
        trial_offsets=np.arange(len(example) + 1),
        member_curve=each,
        member_towers=ones,
        pulls=None,
    )
    return _Probes(layout, tower, of_cell, log_gain)


def _storm(
    track: Track, *, exposure: CycloneExposure, shifts_km: Floats
) -> dict[int, tuple[Singles, Singles | None]]:
    """By line: its scores in the replays that reach it, and their slopes unless those are fixed."""
    if not (replays := list(exposure.replays(track, shifts_km))):
        return {}
    scores, ends = np.array([each.scores for each in replays], np.float32), exposure.trial_offsets
    is_fixed = not exposure.has_varying_slopes
    slopes = None if is_fixed else np.array([each.slopes for each in replays], np.float32)
    reaches = np.logical_or.reduceat(np.isfinite(scores), ends[:-1], axis=1)
    found = {}
    for line in np.flatnonzero(reaches.any(axis=0)).tolist():
        own = reaches[:, line], slice(ends[line], ends[line + 1])
        found[line] = scores[own].T, None if slopes is None else slopes[own].T
    return found


@kernel
def _scores(
    scores: Singles,
    slopes: Singles,
    probe: Ints,
    own_gain: Floats,
    has_group: Ints,
    replay: Ints,
    log_gain: Floats,
    found: Floats,
) -> None:
    last = slopes.shape[1] - 1
    for row in range(len(probe)):
        given, slope, gain = scores[probe[row]], slopes[probe[row]], log_gain[has_group[row]]
        for term in range(len(replay)):
            score = given[replay[term]] + slope[min(replay[term], last)] * (
                own_gain[row] + gain[term]
            )
            found[row, term] = score if score > LOWEST_SCORE else -np.inf
