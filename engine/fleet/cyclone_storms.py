"""One storm of a cyclone climate over the fleet: what is expected, and its simulated returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.fleet.collapses import Charges, Counts, scored_losses
from gridward.engine.fleet.counts import UNIT_WIND, unmarked
from gridward.engine.fleet.inputs import Member, line_offsets, places_of
from gridward.engine.fleet.network import network_of
from gridward.engine.fleet.structures import find_structures
from gridward.engine.hazard.cyclone_climate import (
    CycloneClimate,
    CycloneExposure,
    hazards,
    middle_of,
)
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.tracks import Track
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.layout import Towers, lay_out
from gridward.engine.line.recursion import chances_of_falling
from gridward.engine.streams import generator

_MOST_FALLS = 1e11


class Strikes(NamedTuple):
    """The simulated storms that fell a tower."""

    year: Ints
    loss: Floats
    suspension_lost: Ints
    anchors_lost: Ints


@dataclass(frozen=True, kw_only=True, eq=False)
class StormLosses:
    """Expected of one passage, over its shifts, unless it says otherwise."""

    by_line: Floats
    """Three rows: the chance of failure, the suspension towers lost and the anchors lost."""
    unshifted_by_line: Floats
    by_unit: Floats
    by_structure: Floats
    """The chance of falling on the line on which that is likeliest."""
    unshifted_by_structure: Floats
    strikes: list[Strikes]
    """In all simulated years, as are the next."""
    knock_ons: Counts


class ExposedFleet:
    """Call it with a storm. It changes nothing, so threads and a cluster's workers can share it."""

    def __init__(
        self,
        members: Sequence[Member],
        places: Mapping[str, Places],
        climate: CycloneClimate,
        fragility: Fragility,
        model: FailureModel,
        *,
        years: int,
        seed: int,
    ) -> None:
        """It simulates so many years, which may be none."""
        own = places_of(members, places)
        # A line's local wind is that of its stations, and says nothing of a cyclone.
        lines = (replace(member.line, local_wind=None) for member in members)
        self.layouts = [lay_out(line, fragility, model) for line in lines]
        self._exposure = CycloneExposure(self.layouts, own, model, climate, middle_of(own))
        self.structures = find_structures(members, np.zeros(line_offsets(members)[-1]), model)
        self.unit_offsets: Ints = np.cumsum([0, *(layout.units for layout in self.layouts)])
        self._unit_towers = np.hstack([(e.unit_suspension, e.unit_anchors) for e in self.layouts])
        network = network_of(self.layouts, self.structures.of_row, model)
        self._network = network._replace(log_unbalanced=0.0)
        self._charges = Charges(
            failure=np.array([each.outage_cost(failures=1.0, towers=0.0) for each in members]),
            tower=np.array([each.outage_cost(failures=0.0, towers=1.0) for each in members]),
            rebuild=self.structures.rebuild_price,
            leading_unit=network.row_unit[self.structures.leading_row],
        )
        self._shifts_km, self._years, self._seed = climate.shifts_km, years, seed
        self._returns = years / climate.years / len(self._shifts_km)

    def __call__(self, storm: tuple[str, Track]) -> StormLosses | None:
        """None if it fells nothing."""
        name, track = storm
        exposure, shifts = self._exposure, len(self._shifts_km)
        replayed_km = np.append(self._shifts_km, 0.0) if shifts > 1 else self._shifts_km
        scores = dict(exposure.scores(track, replayed_km))
        if not scores:
            return None
        hazard = {number: hazards(each) for number, each in scores.items()}
        chance = np.column_stack([exposure.chances(each) for each in hazard.values()])
        numbers = np.array(list(scores))
        weight, is_unshifted = (numbers < shifts) / shifts, numbers == len(replayed_km) - 1
        by_line, by_unit = self._expected(chance, np.array([weight, is_unshifted]))
        leading, unshifted_leading = map(self._leading_units, by_unit)

        if by_line[0, 1:].sum() * self._returns * shifts > _MOST_FALLS:
            raise InputError(
                f"Cyclone {name} would fell too many towers to simulate for {self._years:,} years.",
                fix="Lower {simulated_years}.",
            )
        knock_ons = Counts(np.zeros(len(self.layouts), np.int64), np.zeros(len(leading), np.int64))
        charges = self._charges._replace(leading_unit=leading)
        strikes = [
            self._simulated(name, number, scores[number], hazard[number], charges, knock_ons)
            for number in scores
            if number < shifts and self._years
        ]
        return StormLosses(
            by_line=by_line[0],
            unshifted_by_line=by_line[1],
            by_unit=by_unit[0],
            by_structure=by_unit[0, leading],
            unshifted_by_structure=by_unit[1, unshifted_leading],
            strikes=[each for each in strikes if each],
            knock_ons=knock_ons,
        )

    def _expected(self, chance: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """By line and by unit, for each row of weights of the replays."""
        trials, units = self._exposure.trial_offsets, self.unit_offsets
        own, falls = np.zeros((2, units[-1], chance.shape[1]))
        for line in np.flatnonzero(np.logical_or.reduceat(chance.any(axis=1), trials[:-1])):
            layout, rows = self.layouts[line], slice(units[line], units[line + 1])
            falls[rows] = chances_of_falling(layout, chance[trials[line] : trials[line + 1]])
            own[rows] = chance[trials[line] : trials[line] + layout.units]
        with np.errstate(divide="ignore"):
            fails = -np.expm1(np.add.reduceat(np.log1p(-own), units[:-1])) + 0.0
        by_unit = np.vecdot(falls, weights[:, None])
        lost = np.add.reduceat(by_unit[:, None] * self._unit_towers, units[:-1], axis=2)
        return np.hstack([np.vecdot(fails, weights[:, None])[:, None], lost]), by_unit

    def _leading_units(self, by_unit: Floats) -> Ints:
        network = self._network
        if len(network.row_unit) == len(self._charges.leading_unit):
            return self._charges.leading_unit
        likeliest_first = np.lexsort([-by_unit[network.row_unit], network.row_structure])
        return network.row_unit[likeliest_first[network.structure_offsets[:-1]]]

    def _simulated(
        self,
        name: str,
        shift: int,
        scores: Floats,
        hazard: Floats,
        charges: Charges,
        counts: Counts,
    ) -> Strikes | None:
        """Only the returns in which some tower falls are drawn."""
        network, rows = self._network, self._exposure.towers
        by_structure = hazard[network.structure_rows]
        if len(charges.rebuild) < rows:
            by_structure = np.maximum.reduceat(by_structure, network.structure_offsets[:-1])
        ends = np.append(0, by_structure.cumsum())
        random, any_falls = generator(self._seed, f"cyclone {name}", shift), -np.expm1(-ends[-1])
        if not (count := random.poisson(self._returns * any_falls)):
            return None
        unbalanced = np.full(rows, -np.inf)
        unbalanced[self._exposure.anchor_rows] = scores[rows:]
        towers = Towers(np.zeros(rows, np.int64), np.zeros(rows), unbalanced)
        first_leap = -np.log1p(-any_falls * random.random(count))
        loss, lost = np.empty(count), np.zeros((2, count), np.int64)
        state = random, unmarked(rows + len(network.unit_line)), counts, loss, lost
        scored_losses(UNIT_WIND, towers, network, charges, hazard, ends, first_leap, *state)
        return Strikes(random.integers(self._years, size=count), loss, *lost)
