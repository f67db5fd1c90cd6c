"""One storm of a cyclone climate over the fleet: what is expected, and its simulated returns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.fleet.collapses import scored_losses
from gridward.engine.fleet.counts import UNIT_WIND, unmarked
from gridward.engine.fleet.cyclone_lines import ExposedLine, reach_of
from gridward.engine.fleet.flat import Charges, Counts
from gridward.engine.fleet.gauges import Gauged, Gauges
from gridward.engine.fleet.inputs import Member, line_offsets, places_of
from gridward.engine.fleet.network import network_of
from gridward.engine.fleet.structures import find_structures
from gridward.engine.hazard.cyclone_climate import (
    CycloneClimate,
    CycloneExposure,
    Replay,
    hazards,
    middle_of,
    wind_errors,
)
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.tracks import Track
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.layout import Towers, lay_out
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
    """Expected of one passage over its shifts and errors, at the median strength, unless said."""

    by_line_and_node: Floats
    """By line; by chance of failure, suspension towers lost and anchors lost; and by node of θ."""
    unshifted_by_line: Floats
    """By line, and the same three."""
    direct: dict[int, Floats]
    """Of the lines that it reaches: `Losses.direct`."""
    by_unit: Floats
    by_structure: Floats
    """The chance of falling on the line on which that is likeliest."""
    unshifted_by_structure: Floats
    gauged: Gauged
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
        nodes: Floats,
    ) -> None:
        """It simulates so many years, which may be none. `nodes` are the values of θ."""
        own = places_of(members, places)
        # A line's local wind is that of its stations, and says nothing of a cyclone.
        lines = (replace(member.line, local_wind=None) for member in members)
        self.layouts = [lay_out(line, fragility, model) for line in lines]
        errs = np.array([climate.error_of(each.line.line_id) > 0 for each in members])
        reach = reach_of(climate.wind_error * errs.any(), nodes)
        exposure = CycloneExposure(self.layouts, own, model, climate, middle_of(own), reach)
        self._exposure, self._nodes, offsets = exposure, nodes, line_offsets(members)
        row_tower = np.append(np.arange(exposure.towers), exposure.anchor_rows)
        row_line = np.searchsorted(offsets, row_tower, side="right") - 1
        by_line = np.split(np.argsort(row_line, kind="stable"), np.bincount(row_line).cumsum())
        self._lines = [
            ExposedLine(
                member.line,
                self.layouts[number],
                rows=rows,
                row_tower=row_tower[rows] - offsets[number],
                row_trial=exposure.row_trial[rows] - exposure.trial_offsets[number],
                nodes=nodes,
                error_sd=climate.error_of(member.line.line_id),
                dispersion=1 / float(exposure.slopes[rows].max()),
            )
            for number, (member, rows) in enumerate(zip(members, by_line, strict=False))
        ]
        self._row_line, self._row_errs = row_line, errs[row_line]
        self._errors = wind_errors(climate.wind_error * errs.any(), 1 / exposure.slopes.max())
        self.structures = find_structures(members, np.zeros(line_offsets(members)[-1]), model)
        self.unit_offsets: Ints = np.cumsum([0, *(layout.units for layout in self.layouts)])
        network = network_of(self.layouts, self.structures.of_row, model)
        self._network = network._replace(log_unbalanced=0.0)
        self._charges = Charges(
            failure=np.array([each.outage_cost(failures=1.0, towers=0.0) for each in members]),
            tower=np.array([each.outage_cost(failures=0.0, towers=1.0) for each in members]),
            rebuild=self.structures.rebuild_price,
            leading_unit=network.row_unit[self.structures.leading_row],
        )
        self._gauges = Gauges(members, fragility, model)
        self._shifts_km, self._years, self._seed = climate.shifts_km, years, seed
        self._returns = years / climate.years / len(self._shifts_km)

    def __call__(self, storm: tuple[str, Track]) -> StormLosses | None:
        """None if it fells nothing."""
        name, track = storm
        exposure, shifts = self._exposure, len(self._shifts_km)
        replayed_km = np.append(self._shifts_km, 0.0) if shifts > 1 else self._shifts_km
        replays = list(exposure.replays(track, replayed_km))
        if not replays:
            return None
        numbers = np.array([each.number for each in replays])
        weights = np.array([(numbers < shifts) / shifts, numbers == len(replayed_km) - 1])
        scores = np.column_stack([each.scores for each in replays])
        slopes = np.column_stack([each.slopes for each in replays])
        lines, units = len(self._lines), self.unit_offsets
        by_node, unshifted = np.zeros((lines, 3, len(self._nodes))), np.zeros((lines, 3))
        by_unit, direct = np.zeros((2, units[-1])), {}
        for line in np.unique(self._row_line[np.isfinite(scores).any(axis=1)]).tolist():
            found = self._lines[line].losses(scores, slopes, weights)
            by_node[line], unshifted[line] = found.by_node, found.unshifted
            by_unit[:, units[line] : units[line + 1]], direct[line] = found.by_unit, found.direct
        leading, unshifted_leading = map(self._leading_units, by_unit)

        if by_node[:, 1:, len(self._nodes) // 2].sum() * self._returns * shifts > _MOST_FALLS:
            raise InputError(
                f"Cyclone {name} would fell too many towers to simulate for {self._years:,} years.",
                fix="Lower {simulated_years}.",
            )
        knock_ons = Counts(np.zeros(lines, np.int64), np.zeros(len(leading), np.int64))
        charges = self._charges._replace(leading_unit=leading)
        simulated = [each for each in replays if each.number < shifts and self._years]
        return StormLosses(
            by_line_and_node=by_node,
            unshifted_by_line=unshifted,
            direct=direct,
            by_unit=by_unit[0],
            by_structure=by_unit[0, leading],
            unshifted_by_structure=by_unit[1, unshifted_leading],
            gauged=self._gauges.read(scores, weights[0]),
            strikes=[
                s for each in simulated for s in self._strikes(name, each, charges, knock_ons)
            ],
            knock_ons=knock_ons,
        )

    def _leading_units(self, by_unit: Floats) -> Ints:
        network = self._network
        if len(network.row_unit) == len(self._charges.leading_unit):
            return self._charges.leading_unit
        likeliest_first = np.lexsort([-by_unit[network.row_unit], network.row_structure])
        return network.row_unit[likeliest_first[network.structure_offsets[:-1]]]

    def _strikes(
        self, name: str, replay: Replay, charges: Charges, counts: Counts
    ) -> Iterator[Strikes]:
        """Only the returns in which some tower falls are drawn.

        From the highest error down, each one's chance of that bounds those that follow.
        """
        network, rows = self._network, self._exposure.towers
        random, bound = generator(self._seed, f"cyclone {name}", replay.number), 1.0
        for error, weight in reversed(list(zip(*self._errors, strict=True))):
            if not (candidates := random.poisson(self._returns * weight * bound)):
                continue
            scores = replay.scores + error * replay.slopes * self._row_errs
            hazard = hazards(scores)
            by_structure = hazard[network.structure_rows]
            if len(charges.rebuild) < rows:
                by_structure = np.maximum.reduceat(by_structure, network.structure_offsets[:-1])
            ends = np.append(0, by_structure.cumsum())
            any_falls = min(-np.expm1(-ends[-1]), bound)
            count, bound = random.binomial(candidates, any_falls / bound), any_falls
            if not count:
                continue
            unbalanced = np.full(rows, -np.inf)
            unbalanced[self._exposure.anchor_rows] = scores[rows:]
            towers = Towers(np.zeros(rows, np.int64), np.zeros(rows), unbalanced)
            first_leap = -np.log1p(-any_falls * random.random(count))
            loss, lost = np.empty(count), np.zeros((2, count), np.int64)
            state = random, unmarked(rows + len(network.unit_line)), counts, loss, lost
            scored_losses(UNIT_WIND, towers, network, charges, hazard, ends, first_leap, *state)
            yield Strikes(random.integers(self._years, size=count), loss, *lost)
