"""Cyclones as further terms of each line's integral, one for each replay of a storm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from gridward.engine.arrays import Floats, Ints
from gridward.engine.cost.life_cycle import outage_per_served, rebuilding, served
from gridward.engine.fleet.inputs import Member
from gridward.engine.hazard.cyclone_climate import (
    CycloneClimate,
    CycloneExposure,
    hazards,
    middle_of,
)
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.tracks import Track
from gridward.engine.line import FailureModel
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.layout import Layout
from gridward.engine.line.recursion import Expectation, expect
from gridward.engine.plan.storms import WEIGHT_OF_DOUBT, Importance, Terms
from gridward.engine.plan.variants import Variants
from gridward.engine.workers import Workers

Singles = NDArray[np.float32]


@dataclass(frozen=True, kw_only=True, eq=False)
class Replays:
    """The replays that may fell a tower of one line. A term's pattern is −1 less its number."""

    failures_per_year: float
    tower_per_year: Floats
    importance: Importance
    variants: Variants
    """All that are open to the line."""
    chance: Singles
    """By replay and variant. Single precision halves a table that may take hundreds of MB."""


@dataclass(frozen=True, eq=False)
class Chances:
    """Of some variants of a line, in the terms of its station's storms and of its cyclones."""

    variants: Variants
    station: Exposure | None
    replays: Replays | None

    def chances(self, pattern: Ints, log_peak: Floats) -> Floats:
        if self.station and pattern.min() >= 0:
            return self.station.chances(pattern, log_peak)
        chance, is_own = np.zeros((self.variants.layout.trials, len(pattern))), pattern >= 0
        if self.station and is_own.any():
            chance[:, is_own] = self.station.chances(pattern[is_own], log_peak[is_own])
        if self.replays:
            every, trial = self.replays.variants, np.empty(len(chance), np.int64)
            for wanted, found in ((self.variants.own, every.own), (self.variants.weak, every.weak)):
                trial[wanted[wanted >= 0]] = found[wanted >= 0]
            chance[:, ~is_own] = self.replays.chance[-1 - pattern[~is_own]][:, trial].T
        return chance


def replay_cyclones(
    members: Sequence[Member],
    places: Sequence[Places],
    layouts: Sequence[Layout],
    variants: Sequence[Variants],
    climate: CycloneClimate,
    model: FailureModel,
    workers: Workers,
) -> list[Replays]:
    """`layouts` are the lines as they stand."""
    exposure = CycloneExposure(
        [*layouts, *(each.layout for each in variants)],
        [*places, *(own[each.tower] for own, each in zip(places, variants, strict=True))],
        model,
        climate,
        middle_of(places),
    )
    found: list[list[tuple[Expectation, Singles]]] = [[] for _ in members]
    work = partial(_storm, exposure=exposure, layouts=layouts, shifts_km=climate.shifts_km)
    for storm in workers.map(work, [track for _, track in climate.storms()]):
        for line, part in storm.items():
            found[line].append(part)
    per_year, lines = 1 / climate.years / len(climate.shifts_km), []
    for member, layout, every, parts in zip(members, layouts, variants, found, strict=True):
        lines.append(_of_line(member, layout, every, parts, per_year))
        parts.clear()
    return lines


def _storm(
    track: Track, *, exposure: CycloneExposure, layouts: Sequence[Layout], shifts_km: Floats
) -> dict[int, tuple[Expectation, Singles]]:
    """By line: what the replays that reach it do today, and its variants' chances in them."""
    replays = [exposure.chances(hazards(scores)) for _, scores in exposure.scores(track, shifts_km)]
    if not replays:
        return {}
    chance, ends, lines = np.array(replays), exposure.trial_offsets, len(layouts)
    reaches = np.logical_or.reduceat(chance > 0, ends[lines:-1], axis=1)
    found = {}
    for line in np.flatnonzero(reaches.any(axis=0)).tolist():
        today, treated = (
            chance[reaches[:, line], ends[n] : ends[n + 1]] for n in (line, lines + line)
        )
        expected = expect(layouts[line], np.ascontiguousarray(today.T), np.ones(len(today)))
        found[line] = expected, treated.astype(np.float32)
    return found


def _of_line(
    member: Member,
    layout: Layout,
    variants: Variants,
    parts: Sequence[tuple[Expectation, Singles]],
    per_year: float,
) -> Replays:
    chance = np.vstack([np.zeros((0, variants.layout.trials), np.float32), *(c for _, c in parts)])
    per_storm = np.hstack([np.zeros((3, 0)), *(each.per_storm for each, _ in parts)])
    by_unit = sum((each.per_unit for each, _ in parts), np.zeros(layout.units))
    costs, (failures, suspension, anchors) = member.costs, per_storm
    outages = served(costs) * outage_per_served(costs, failures, suspension + anchors)
    loss = rebuilding(costs, suspension, anchors) + outages
    # A treatment may be weaker than today's tower in some storms, so those must not be left out.
    worst = chance[:, variants.own[variants.own >= 0]].max(axis=1).astype(float)
    share = loss / (loss.sum() or 1) + WEIGHT_OF_DOUBT * worst / (worst.sum() or 1)
    order = np.argsort(share, kind="stable")
    terms = Terms(
        pattern=-1 - order, log_peak=np.zeros(len(order)), per_year=np.full(len(order), per_year)
    )
    return Replays(
        failures_per_year=per_year * float(failures.sum()),
        tower_per_year=per_year * by_unit[layout.tower_unit],
        importance=Importance(terms=terms, share=share[order] / (share.sum() or 1)),
        variants=variants,
        chance=chance,
    )
