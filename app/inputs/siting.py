"""Where in a storm each tower takes its wind from."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from gridward.app.core.validation import unknown
from gridward.app.inputs.distance import StationPlaces
from gridward.app.inputs.station_choice import Assignment
from gridward.app.inputs.storms import ListedStorm
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.geodesy import distance_m
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.hazard.listed import nearest_listed
from gridward.engine.line import Line
from gridward.engine.wording import listed, named


@dataclass(frozen=True, kw_only=True, eq=False)
class SitedLine:
    line: Line
    """Without site factors, if the wind is given for its towers."""
    places: Places
    is_by_tower: bool = False
    station: Assignment = field(default_factory=Assignment)
    """The one whose wind most of its towers take."""
    farthest_km: float | None = None
    """Of any tower from its station, or from the nearest point."""
    doubts: list[Diagnostic] = field(default_factory=list)


class Siting:
    """Gives places their wind, and notes which stations that took."""

    def __init__(self, storm: Footprint, far_km: float) -> None:
        self._storm, self._far_km = storm, far_km
        self.listed = storm if isinstance(storm, ListedStorm) else None
        self.stations = self.listed.stations if self.listed else {}
        self._station_at = {site: name for name, site in self.stations.items()}
        self._unions: dict[tuple[int, ...], int] = {}
        self.used_stations: set[str] = set()

    @property
    def goes_by_place(self) -> bool:
        """Whether coordinates are enough to find a wind."""
        return self.listed is None or self.listed.located is not None

    def footprint(self) -> Footprint:
        """Once all places have been sited."""
        return self.listed.with_unions(list(self._unions)) if self.listed else self._storm

    def warnings(self, places: Places) -> list[Diagnostic]:
        """The source's own. Distances from stations and points are for the study to judge."""
        located = places[places.is_located]
        return self._storm.warnings(located) if len(located) and not self.listed else []

    def require_stations(self, names: Iterable[str | None]) -> None:
        if strangers := sorted({str(name) for name in names if name} - set(self.stations)):
            raise unknown("wind in this storm for station", strangers[0], sorted(self.stations))

    def at_station(self, station_id: str) -> int:
        self.used_stations.add(station_id)
        return self.stations[station_id]

    def in_all(self, sites: Iterable[int], towers: int) -> Places:
        """For towers of which each meets the winds of all these sites."""
        assert self.listed
        site, *others = union = tuple(sorted(set(sites)))
        if others:
            site = self._unions.setdefault(union, self.listed.sites + len(self._unions))
        return Places.at_sites([site] * towers)

    def by_place(self, places: Places) -> tuple[Places, Floats]:
        """Those that have no site yet take the nearest station, or the wind where they are.

        With each one's distance in km from that station or the nearest point; else NaN.
        """
        km, free = np.full(len(places), np.nan), (places.site < 0) & places.is_located
        if not (self.listed and self.listed.located and free.any()):
            return places, km
        near, metres = self.listed.located.nearest(places[free])
        km[free], site = metres[:, 0] / 1000, places.site.copy()
        if not self.listed.has_points:
            site[free] = near[:, 0]
            self.used_stations.update(self._station_at[each] for each in set(near[:, 0].tolist()))
        return replace(places, site=site), km

    def line(
        self, line: Line, coordinates: Floats, *, own: str | None, given: str | None = None
    ) -> SitedLine | None:
        """In the given station's wind, else its towers', its own station's, or its place's."""
        if given is None and self.listed and line.line_id in self.listed.towers:
            return _by_tower(line, self.listed.towers[line.line_id])
        doubts: list[Diagnostic] = []
        places = Places(*coordinates.T)
        chosen = given or (own if own in self.stations else None)
        if chosen is None and not (self.goes_by_place and places.is_located.any()):
            return None
        if len(known := np.flatnonzero(places.is_located)):
            places = places[known[nearest_listed(known, len(line))]]
        if chosen is None and (unplaced := len(line) - len(known)):
            text = (
                "Towers without coordinates take the wind of the nearest along the line: "
                f"{unplaced:,} of {len(line):,}."
            )
            doubts.append(Diagnostic("towers_without_place", text, severity=unplaced / len(line)))
        if chosen is None and own and self.stations:
            text = "Its own station has no wind in this storm, so the nearest stands in."
            doubts.append(Diagnostic("own_station_silent", text))
        km = np.full(len(line), np.nan)
        if chosen is not None:
            km = self._km_from(chosen, places)
            # A station stands for a line only as far as it reaches.
            is_beyond = (km - km.min() > self._far_km) & (given is None)
            places = replace(places, site=np.where(is_beyond, -1, self.at_station(chosen)))
        places, nearest_km = self.by_place(places)
        km = np.where(np.isnan(nearest_km), km, nearest_km)
        return SitedLine(
            line=line,
            places=places,
            station=self._main_station(places, coordinates, own=own, given=given),
            farthest_km=None if np.isnan(km).all() else float(np.nanmax(km)),
            doubts=doubts,
        )

    def _km_from(self, station_id: str, places: Places) -> Floats:
        assert self.listed
        row = self.listed.station_places.get(station_id, {})
        there = np.array([row.get("latitude"), row.get("longitude")], float)
        return distance_m(places.coordinates, there) / 1000

    def _main_station(
        self, places: Places, coordinates: Floats, *, own: str | None, given: str | None
    ) -> Assignment:
        ((site, _),) = Counter(places.site.tolist()).most_common(1)
        if not self.listed or (name := self._station_at.get(site)) is None:
            return Assignment()
        row = self.listed.station_places.get(name)
        km = StationPlaces([row] if row else []).by_distance(coordinates).get(name)
        return Assignment(name, "given" if given else "own" if name == own else "nearest", km)


def _by_tower(line: Line, sites: dict[str, int]) -> SitedLine:
    known = np.flatnonzero([name in sites for name in line.tower_ids])
    strangers, doubts = sorted(set(sites) - set(line.tower_ids)), []
    if not len(known):
        raise InputError(f"The winds name only {named('tower', strangers)}, which it lacks.")
    if strangers:
        text = f"Winds for unknown towers were left out: {listed(strangers, most=5)}."
        doubts.append(Diagnostic("winds_for_unknown_towers", text, severity=len(strangers)))
    if without := len(line) - len(known):
        text = (
            f"Towers without a wind take that of the nearest along the line: {without:,} of "
            f"{len(line):,}."
        )
        doubts.append(Diagnostic("towers_without_wind", text, severity=without / len(line)))
    site = np.array([sites[line.tower_ids[number]] for number in known])
    places = Places.at_sites(site[nearest_listed(known, len(line))])
    return SitedLine(
        line=line.without_site_factors(), places=places, is_by_tower=True, doubts=doubts
    )
