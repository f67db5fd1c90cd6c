"""A set of tracks as a climate, and what each of its storms does to the towers of some lines."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import scipy
from scipy.special import gammaincinv, log_ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import require_between, require_positive
from gridward.engine.errors import InputError
from gridward.engine.geodesy import distance_m, in_space_m
from gridward.engine.hazard.cyclone import DEFAULT_SETTINGS, Targets, steps_of
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.holland import Curves
from gridward.engine.hazard.tracks import CycloneSettings, Track
from gridward.engine.line.fragility import CERTAIN_HAZARD
from gridward.engine.line.layout import Layout, towers_of
from gridward.engine.line.options import FailureModel
from gridward.engine.line.patterns import tabulate
from gridward.engine.line.towers import Line
from gridward.engine.strength.intervals import CYCLONE_STEP
from gridward.engine.workers import Workers

LOWEST_SCORE = -7.0
"""Below it, where the chance is 1e-12, a tower counts as standing. So far storms cost nothing."""
_TWINS_WITHIN_M = 100_000
_FARTHEST_ERROR = 5.0
"""In standard deviations."""
_FINEST_ERROR_STEP = 1 / 64
_CHORD = 0.25
"""The rise in the wind's logarithm over which a score's slope is taken, where it is not fixed."""


@dataclass(frozen=True, kw_only=True, eq=False)
class CycloneClimate:
    """Each storm comes once in `years` on average, as a Poisson process."""

    storm_ids: tuple[str, ...]
    """They key the random streams. The parts of a broken track may have the same."""
    tracks: tuple[Track, ...]
    years: float
    is_synthetic: bool = False
    """Such a set is long enough as it is, and is not shifted."""
    settings: CycloneSettings = DEFAULT_SETTINGS
    wind_factor: float = 1.0
    wind_error: float = 0.0
    """Each return's winds are off by one factor exp(e). This is the standard deviation of e."""
    lines_without_error: frozenset[str] = frozenset()
    middle: tuple[float, float] | None = None
    """Tracks are shifted where they pass it. Without it, where they pass the towers studied."""

    def __post_init__(self) -> None:
        require_positive("The years that the tracks cover", self.years)
        require_positive("The wind multiplier", self.wind_factor)
        require_between("The error of a track's wind", self.wind_error, 0, 0.5)
        if not self.tracks or len(self.tracks) != len(self.storm_ids):
            raise InputError(
                "A climate of cyclones needs tracks that give a wind, each with an id."
            )

    @property
    def shifts_km(self) -> Floats:
        return np.zeros(1) if self.is_synthetic else self.settings.shifts_km

    def over(self, lines: Iterable[Line]) -> Self:
        """Those with no design group take the tracks' winds as given, as they do their curves.

        Give the lines as they stand, so that each meets the same storms before and after any work.
        """
        as_given = frozenset(line.line_id for line in lines if not any(line.design_groups))
        return replace(self, lines_without_error=as_given)

    def error_of(self, line_id: str) -> float:
        return 0.0 if line_id in self.lines_without_error else self.wind_error

    def storms(self) -> list[tuple[str, Track]]:
        """In an order of their own, each under a name of its own."""
        pairs = zip(self.storm_ids, self.tracks, strict=True)
        named = [(f"{name} {each.times[0].astype('datetime64[s]')}", each) for name, each in pairs]
        return sorted(named, key=lambda storm: storm[0])

    def nearest_fix_km(self, lines: Sequence[Places]) -> list[float]:
        """From each line's towers, by the chord."""
        fixes = np.vstack(
            [np.column_stack([each.latitude, each.longitude]) for each in self.tracks]
        )
        tree = scipy.spatial.KDTree(in_space_m(fixes))
        return [float(np.min(tree.query(in_space_m(e.coordinates))[0])) / 1000 for e in lines]

    def twins(self) -> list[tuple[str, str]]:
        """Historical storms that are mostly in one place while both last, and so are one."""
        storms = sorted(zip(self.storm_ids, self.tracks, strict=True), key=lambda e: e[1].times[0])
        found = []
        for number, (name, track) in enumerate([] if self.is_synthetic else storms):
            course = track.latitude, np.unwrap(track.longitude, period=360)
            for other_name, other in storms[number + 1 :]:
                if other.times[0] >= track.times[-1]:
                    break
                seconds = (other.times - track.times[0]) / np.timedelta64(1, "s")
                here = np.column_stack([np.interp(seconds, track.seconds, e) for e in course])
                apart_m = distance_m(here, np.column_stack([other.latitude, other.longitude]))
                apart_m = apart_m[other.times <= track.times[-1]]
                if len(apart_m) > 1 and np.median(apart_m) < _TWINS_WITHIN_M:
                    found.append((name, other_name))
        return found


def wind_errors(error_sd: float, dispersion: float) -> tuple[Floats, Floats]:
    """Values of e and their weights, fine enough for curves of this dispersion.

    Their step divides that of θ, so that e − θ takes few values.

    >>> errors, weights = wind_errors(0.1, 0.1)
    >>> len(errors), round(float(weights @ errors**2), 4)
    (17, 0.01)
    """
    step = CYCLONE_STEP
    while step > max(0.7 * min(error_sd, dispersion), _FINEST_ERROR_STEP):
        step /= 2
    steps = int(_FARTHEST_ERROR * error_sd / step)
    errors = step * np.arange(-steps, steps + 1.0)
    weights = np.exp(-((errors / (error_sd or 1)) ** 2) / 2)
    return errors, weights / weights.sum()


class Replay(NamedTuple):
    """One shift of a storm. With exp(s) times its wind, a row's score is `scores + s × slopes`."""

    number: int
    scores: Floats
    """−∞ for a row that it cannot fell."""
    slopes: Floats


class CycloneExposure:
    """Lines in a climate's storms. It holds no track, so it is cheap to send with each.

    A row is a tower, with the lines end to end. A row for each unbalanced anchor follows them.
    """

    def __init__(
        self,
        layouts: Sequence[Layout],
        places: Sequence[Places],
        model: FailureModel,
        climate: CycloneClimate,
        middle: tuple[float, float],
        reach: float = 0.0,
    ) -> None:
        """`places` are each layout's towers', and `middle` serves if the climate has none.

        It keeps the rows that exp(`reach`) times the wind would lift above the lowest score.
        """
        self._settings, self._middle = climate.settings, climate.middle or middle
        self.trial_offsets: Ints = np.cumsum([0, *(layout.trials for layout in layouts)])
        own, weak = [], []
        for layout, start in zip(layouts, self.trial_offsets.tolist(), strict=False):
            may_be_weak = (layout.unit_anchors[layout.tower_unit] > 0) & (not layout.pulls)
            anchors, number = np.unique(layout.tower_unit[may_be_weak], return_inverse=True)
            own.append(start + layout.tower_unit)
            weak.append(np.full(len(may_be_weak), -1))
            weak[-1][may_be_weak] = start + layout.trials - len(anchors) + number
        weak_trial = np.concatenate(weak)
        self.towers, self.anchor_rows = len(weak_trial), np.flatnonzero(weak_trial >= 0)
        self.row_trial: Ints = np.concatenate([*own, weak_trial[self.anchor_rows]])

        tower = np.append(np.arange(self.towers), self.anchor_rows)
        grids, towers = towers_of(layouts)
        angle_deg, *tables = tabulate(grids, np.zeros(1))
        log_factor = towers.log_factor[tower] + math.log(climate.wind_factor)
        log_factor[self.towers :] -= math.log(model.unbalanced_strength)
        curves = Curves(angle_deg, *(np.ascontiguousarray(table[:, 0]) for table in tables))
        self._targets = Targets.of(
            Places.joined(places)[tower],
            curves,
            grid=towers.grid[tower],
            bearing_deg=towers.bearing_deg[tower],
            log_factor=log_factor,
        )
        self.slopes: Floats = 1 / curves.dispersion.min(axis=1)[towers.grid[tower]]
        """The steepest that each row can have."""
        self._floors = LOWEST_SCORE - reach * self.slopes
        self.has_varying_slopes = reach > 0 and np.ptp(curves.dispersion, axis=1).any()

    def replays(self, track: Track, shifts_km: Floats) -> Iterator[Replay]:
        """Those that may fell a tower, with each row's highest score."""
        targets, floor, alone = self._targets, float(self._floors.min()), Workers(threads=1)
        moved_tracks = track.filled(self._settings).shifts(shifts_km, self._middle)
        for number, moved in enumerate(moved_tracks):
            steps, slopes = steps_of(moved, self._settings), self.slopes
            found = targets.highest_scores(steps, floor, alone)
            if found is None or not (is_live := found > self._floors).any():
                continue
            if self.has_varying_slopes:
                blocks = targets.blocks._replace(log_factor=targets.blocks.log_factor + _CHORD)
                higher = replace(targets, blocks=blocks).highest_scores(steps, floor, alone)
                slopes = slopes if higher is None else (higher - found) / _CHORD
            yield Replay(number, np.where(is_live, found, -np.inf), slopes)

    def scores(self, track: Track, shifts_km: Floats) -> Iterator[tuple[int, Floats]]:
        """The replays at the winds as given."""
        return ((each.number, each.scores) for each in self.replays(track, shifts_km))

    def chances(self, hazard: Floats) -> Floats:
        """Of each trial of the layouts, end to end, from the hazards of the rows."""
        return -np.expm1(-np.bincount(self.row_trial, hazard, self.trial_offsets[-1]))


def hazards(scores: Floats) -> Floats:
    """−ln(1 − p), which adds up over towers."""
    hazard, live = np.zeros(len(scores)), scores > LOWEST_SCORE
    hazard[live] = np.minimum(-log_ndtr(-scores[live]), CERTAIN_HAZARD)
    return hazard


def middle_of(places: Sequence[Places]) -> tuple[float, float]:
    """Their mean on the globe, as a latitude and a longitude."""
    everywhere = Places.joined(places)
    if not everywhere.is_located.all():
        raise InputError("Cyclones need a latitude and a longitude for every tower.")
    x, y, z = in_space_m(everywhere.coordinates).mean(axis=0).tolist()
    return math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))


def archive_interval(by_storm: Floats, confidence: float) -> tuple[float, float]:
    """For a sum over storms, each of which chance put in the archive: Fay and Feuer's interval.

    With equal terms it is the exact interval of a Poisson count.

    >>> [round(end, 2) for end in archive_interval(np.ones(10), 0.95)]
    [4.8, 18.39]
    """
    if not (largest := float(by_storm.max(initial=0))):
        return 0.0, 0.0
    total, squares = (by_storm / largest).sum(), ((by_storm / largest) ** 2).sum()
    low, high = (
        largest * variance / mean * float(gammaincinv(mean**2 / variance, share))
        for mean, variance, share in (
            (total, squares, (1 - confidence) / 2),
            (total + 1, squares + 1, (1 + confidence) / 2),
        )
    )
    return float(low), float(high)
