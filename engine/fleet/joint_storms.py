"""One numbered list of storms that many lines meet, at their stations and in cyclones."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.cyclone_lines import reach_of
from gridward.engine.fleet.inputs import Member, Station, line_offsets, places_of
from gridward.engine.fleet.sharing import patterns_at_ranks
from gridward.engine.hazard.cyclone_climate import (
    LOWEST_SCORE,
    CycloneClimate,
    CycloneExposure,
    middle_of,
    wind_errors,
)
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.shared_storms import SharedStorms
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.exposure import Exposure, scores_to_chances
from gridward.engine.line.fragility import CERTAIN_HAZARD
from gridward.engine.line.layout import Layout, lay_out
from gridward.engine.line.local_wind import counting_for
from gridward.engine.line.patterns import find_patterns
from gridward.engine.workers import slices

_STATION_STORMS = 8192
_RAREST_PER_YEAR, _COMMONEST_PER_YEAR = 1e-11, 5000.0
_STORMS_PER_BATCH = 1024
_WEATHER, _BETWEEN_STATIONS, _ALONG_LINE = (
    np.outer([(1 + 5**0.5) / 2, 2**0.5, 3**0.5], np.arange(_STATION_STORMS) + 0.5) % 1
)
"""Shares from 0 to 1 for each storm. Any stretch of the list holds each of them evenly."""


class Hazards(NamedTuple):
    storm: Ints
    per_year: Floats
    hazard: Floats
    """By set of towers and storm: −ln of the chance that the wind fells none of them."""


@dataclass(frozen=True, kw_only=True, eq=False)
class JointStorms:
    """Without `shared`, a storm is equally rare at all stations."""

    stations: Mapping[str, Station]
    fragility: Fragility
    model: FailureModel
    shared: SharedStorms | None = None
    cyclones: tuple[CycloneClimate, Mapping[str, Places]] | None = None

    def hazards(
        self, members: Sequence[Member], row_set: Ints, wanted: Ints | None = None
    ) -> Iterator[Hazards]:
        """In the storms wanted, in order, or in all. Those that fell nothing may be left out.

        `row_set` numbers the set of each tower, with the lines end to end; −1 is for none.
        """
        layouts = [lay_out(member.line, self.fragility, self.model) for member in members]
        rows = np.flatnonzero(row_set >= 0)
        shape = row_set.max() + 1, len(row_set)
        to_sets = csr_array((np.ones(len(rows)), (row_set[rows], rows)), shape=shape)
        if any(map(self._has_station, members)):
            storms = np.arange(_STATION_STORMS) if wanted is None else wanted
            yield self._at_stations(members, layouts, to_sets, storms[storms < _STATION_STORMS])
        if self.cyclones:
            yield from self._in_cyclones(members, layouts, to_sets, wanted, *self.cyclones)

    def _has_station(self, member: Member) -> bool:
        return bool(member.station_id or not self.cyclones)

    def _at_stations(
        self, members: Sequence[Member], layouts: Sequence[Layout], to_sets: csr_array, storms: Ints
    ) -> Hazards:
        """Storms are evenly spaced in the logarithm of how often a stronger one comes."""
        step = math.log(_COMMONEST_PER_YEAR / _RAREST_PER_YEAR) / _STATION_STORMS
        stronger_per_year = _COMMONEST_PER_YEAR * np.exp(-step * (storms + 0.5))
        total, offsets = np.zeros((to_sets.shape[0], len(storms))), line_offsets(members)
        for number, (member, layout) in enumerate(zip(members, layouts, strict=True)):
            if not self._has_station(member):
                continue
            station = self.stations[member.station_id]
            climate = counting_for(station.climate, [member.line.local_wind])
            here_per_year = stronger_per_year / self._b(member.station_id, storms)
            met = np.flatnonzero(here_per_year < climate.rate_above(climate.threshold_ms))
            log_peak = np.log(climate.speed_at_rate(here_per_year[met]))
            patterns = find_patterns(climate.storms, layout.grids, self.model.over_storm)
            profiles = layout.curve_wind.profiles if layout.curve_wind else 1
            pattern = patterns_at_ranks(patterns, _WEATHER[storms[met]])
            pattern += len(patterns) * (_ALONG_LINE[storms[met]] * profiles).astype(np.int64)
            own = to_sets[:, offsets[number] : offsets[number + 1]]
            sets, exposure = np.flatnonzero(np.diff(own.indptr)), Exposure(layout, patterns)
            for batch in slices(len(met), _STORMS_PER_BATCH):
                hazard = _hazard(exposure.curve_chances(pattern[batch], log_peak[batch]))
                total[np.ix_(sets, met[batch])] += own[sets] @ hazard[layout.tower_curve]
        return Hazards(storms, step * stronger_per_year, total)

    def _b(self, station_id: str, storms: Ints) -> Floats:
        if not self.shared:
            return np.ones(len(storms))
        profile = (_BETWEEN_STATIONS[storms] * len(self.shared)).astype(np.int64)
        b: Floats = self.shared.at(station_id).b[profile]
        return b

    def _in_cyclones(
        self,
        members: Sequence[Member],
        layouts: Sequence[Layout],
        to_sets: csr_array,
        wanted: Ints | None,
        climate: CycloneClimate,
        places: Mapping[str, Places],
    ) -> Iterator[Hazards]:
        """Each replay with each error of its winds is a storm."""
        exposure = CycloneExposure(
            [replace(layout, curve_wind=None) for layout in layouts],
            places_of(members, places),
            self.model,
            climate,
            middle_of([places[line_id] for line_id in sorted(places)]),
            reach_of(climate.wind_error, np.zeros(1)),
        )
        errs = [climate.error_of(member.line.line_id) > 0 for member in members]
        row_errs, shifts_km = np.repeat(errs, np.diff(line_offsets(members))), climate.shifts_km
        # Work on the towers must not change the numbering, so the step is not that of their curves.
        errors, weights = wind_errors(climate.wind_error, climate.wind_error / 2)
        per_year, by_tower = weights / climate.years / len(shifts_km), to_sets.tocsc()
        for number, (_, track) in enumerate(climate.storms()):
            first = _STATION_STORMS + number * len(shifts_km) * len(errors)
            storms = first + np.arange(len(shifts_km) * len(errors)).reshape(len(shifts_km), -1)
            is_wanted = np.isin(storms, storms if wanted is None else wanted)
            if not len(shifts := np.flatnonzero(is_wanted.any(axis=1))):
                continue
            for replay in exposure.replays(track, shifts_km[shifts]):
                shift = shifts[replay.number]
                rows = np.flatnonzero(np.isfinite(replay.scores[: exposure.towers]))
                case = np.flatnonzero(is_wanted[shift])
                rise = np.outer(replay.slopes[rows] * row_errs[rows], errors[case])
                scores = replay.scores[rows, None] + rise
                is_live = (scores > LOWEST_SCORE).any(axis=0)
                case, chance = case[is_live], np.ascontiguousarray(scores[:, is_live])
                scores_to_chances(chance.ravel())
                yield Hazards(
                    storms[shift, case], per_year[case], by_tower[:, rows] @ _hazard(chance)
                )


def _hazard(chance: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-chance), CERTAIN_HAZARD)
