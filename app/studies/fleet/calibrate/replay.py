"""Past storms over the towers that stood at the time, each storm once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np
import scipy

from gridward.app.core.remarks import Remarks
from gridward.app.inputs.calibration import group_of_condition
from gridward.app.inputs.damage import Damage
from gridward.app.inputs.fleet import PlacedLine
from gridward.app.inputs.past_fleet import PastFleet
from gridward.app.inputs.siting import Siting
from gridward.app.inputs.storm_history import PastStorm
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.geodesy import in_space_m
from gridward.engine.hazard.cyclone import Cyclone
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.hazard.tracks import CycloneSettings, Track
from gridward.engine.line import FailureModel, Line
from gridward.engine.line.layout import Layout, lay_out, strength_sources
from gridward.engine.strength.evidence import Losses, StruckTowers
from gridward.engine.strength.margins import Margins
from gridward.engine.wording import listed

ONE_STORM = timedelta(hours=36)
"""Peaks that two sources give within this are those of one storm."""
_ONE_COPY = timedelta(hours=6)
"""One source can tell apart storms that follow each other closely."""
_OUT_OF_REACH_M = 1_000_000


class Sited(NamedTuple):
    """The lines to which a storm gives a wind."""

    lines: list[PlacedLine]
    places: list[Places]
    footprint: Footprint
    farthest_km: dict[str, float | None]


@dataclass(frozen=True, kw_only=True, eq=False)
class Replayed:
    storm: PastStorm
    towers: StruckTowers
    losses: Losses
    absent_towers: int
    """Those that fell, but did not stand then by the register, or have no wind."""
    peak_time: datetime | None
    farthest_km: dict[str, float | None]


def groups_by_tower(line: Line, model: FailureModel) -> list[str]:
    return [
        line.design_groups[tower] or group_of_condition(line.conditions[tower])
        for tower in strength_sources(line, model).tolist()
    ]


def sited(lines: Iterable[PlacedLine], storm: Footprint, far_km: float) -> Sited:
    siting, found = Siting(storm, far_km), {}
    for each in lines:
        try:
            own = siting.line(each.line, each.coordinates, own=each.recorded.get("station_id"))
        except InputError:  # a list of winds by tower that names none of this line's
            continue
        if own:
            found[replace(each, line=own.line, station=own.station)] = own
    return Sited(
        lines=list(found),
        places=[own.places for own in found.values()],
        footprint=siting.footprint(),
        farthest_km={each.line_id: own.farthest_km for each, own in found.items()},
    )


def peak_time(storm: Footprint, place: Places) -> datetime | None:
    """At one place, in the first member."""
    if storm.start_time is None or np.isnan(speed_ms := storm.series(place, 0).speed_ms[0]).all():
        return storm.start_time
    return storm.start_time + timedelta(minutes=round(60 * storm.hour[np.nanargmax(speed_ms)]))


class Replay:
    """It keeps what storms over the same towers share, so give them in order of time."""

    def __init__(self, fleet: PastFleet, settings: CycloneSettings, far_km: float) -> None:
        self._fleet, self._settings, self._far_km = fleet, settings, far_km
        self._layouts: dict[Line, Layout] = {}
        self._last: tuple[list[PlacedLine], Sited, Margins, StruckTowers] | None = None
        places = np.column_stack([fleet.towers[c].to_numpy() for c in ("latitude", "longitude")])
        cells = np.unique(places[~np.isnan(places).any(axis=1)].round(1), axis=0)
        self._around_towers = scipy.spatial.KDTree(in_space_m(cells)) if len(cells) else None

    def __call__(self, storm: PastStorm) -> Replayed | None:
        """None if it gives no wind to any tower."""
        footprint, damage = storm.footprint, storm.damage or Damage()
        track = next(iter(footprint.tracks.values())) if isinstance(footprint, Cyclone) else None
        if track and not self._comes_near(track):
            return None
        lines = self._fleet.at(footprint.start_time, damage.fallen)
        if track and self._last and self._last[0] == lines:
            _, where, margins, towers = self._last
        else:
            if not (where := sited(lines, footprint, self._far_km)).lines:
                return None
            self._layouts = {each.line: self._layout(each.line) for each in where.lines}
            layouts = list(self._layouts.values())
            margins, towers = Margins(layouts, Places.joined(where.places)), self._rows(where.lines)
            self._last = (lines, where, margins, towers) if track else self._last
        if track:
            margin, dispersion = margins.in_track(track, self._settings)
        else:
            margin, dispersion = margins.in_footprint(footprint := where.footprint)
        hardest = int(margin.argmax())
        losses, absent = damage.among(where.lines)
        return Replayed(
            storm=storm,
            towers=replace(towers, margin=margin, dispersion=dispersion),
            losses=losses,
            absent_towers=absent,
            peak_time=peak_time(footprint, margins.places[hardest : hardest + 1]),
            farthest_km=where.farthest_km,
        )

    def _comes_near(self, track: Track) -> bool:
        fixes = in_space_m(np.column_stack([track.latitude, track.longitude]))
        tree = self._around_towers
        return tree is not None and float(np.min(tree.query(fixes)[0])) < _OUT_OF_REACH_M

    def _layout(self, line: Line) -> Layout:
        data = self._fleet.data
        return self._layouts.get(line) or lay_out(line, data.fragility, data.model)

    def _rows(self, lines: Sequence[PlacedLine]) -> StruckTowers:
        """As yet without a wind."""
        sizes, model = [len(each.line) for each in lines], self._fleet.data.model
        groups: dict[str, int] = {}
        names = (name for each in lines for name in groups_by_tower(each.line, model))
        group = np.array([groups.setdefault(name, len(groups)) for name in names])
        first_rows: dict[str | int, int] = {}
        ids = enumerate(name for each in lines for name in each.structure_ids)
        return StruckTowers(
            margin=np.full(len(group), -np.inf),
            dispersion=np.ones(len(group)),
            groups=list(groups),
            group=group,
            line=np.repeat(np.arange(len(lines)), sizes),
            structure=np.array([first_rows.setdefault(name or row, row) for row, name in ids]),
            counts_pulled=np.repeat([model.cascade_of(e.line) == "none" for e in lines], sizes),
        )


def each_once(storms: Iterable[Replayed], said: Remarks) -> list[Replayed]:
    """Of those that are one storm, the first stays."""
    kept: list[Replayed] = []
    twins: dict[bool, list[str]] = {True: [], False: []}
    for each in storms:
        if first := next((other for other in kept if _is_same(other, each)), None):
            pair = f"{each.storm.storm_id} with {first.storm.storm_id}"
            twins[each.storm.damage is not None].append(pair)
        else:
            kept.append(each)
    if pairs := twins[False]:
        said.assume(
            "A storm that is known under two names counts once, by the second of each pair: "
            f"{listed(pairs, most=5)}."
        )
    if pairs := twins[True]:
        said.warn(
            "damage_recorded_twice",
            "Storms with a record of damage peak at one time, and so are taken for one. Only the "
            f"second's record counts: {listed(pairs, most=5)}.",
            fix="Keep each storm's damage under one name.",
            level=Level.DECISIVE,
        )
    return kept


def _is_same(first: Replayed, second: Replayed) -> bool:
    if first.peak_time is None or second.peak_time is None:
        return False
    one, other = first.storm, second.storm
    is_alike = one.source == other.source and (one.damage is None) == (other.damage is None)
    return abs(first.peak_time - second.peak_time) <= (_ONE_COPY if is_alike else ONE_STORM)
