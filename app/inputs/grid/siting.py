"""Where in a storm each of a grid's branches takes its wind from."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gridward.app.core.options.grid_wind import StormReachOptions
from gridward.app.core.remarks import Remarks, gathered
from gridward.app.inputs.distance import far_station
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.winds import require_regions
from gridward.app.inputs.siting import SitedLine, Siting
from gridward.app.inputs.storms import Site
from gridward.engine.arrays import Bools, Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.hazard.branches import between, stretches
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import Line
from gridward.engine.wording import listed, named


class GridSiting:
    """A bus takes its region's station, else the one for the whole grid, else the storm's wind."""

    def __init__(self, grid: GridData, siting: Siting, options: StormReachOptions) -> None:
        self._grid, self._siting, self._options = grid, siting, options
        by_region, regions = options.region_stations or {}, options.exposed_regions or []
        require_regions(grid, [*by_region, *regions])
        siting.require_stations([options.station, *by_region.values()])
        buses, sites = grid.network.buses, []
        for bus, region in enumerate(buses.region):
            if station := by_region.get(region, options.station):
                sites.append(siting.at_station(station))
            else:
                sites.append(siting.listed.at_bus(grid.network, bus) if siting.listed else -1)
        self._buses = Places(buses.latitude, buses.longitude, np.array(sites))
        self.is_bus_exposed: Bools = np.array([not regions or r in regions for r in buses.region])
        self._farthest_km: list[float] = []
        self._doubts: dict[str, list[Diagnostic]] = {}

    def branch(self, branch: int, own_station: str | None = None) -> Places:
        """Its line's own station, else its own wind, else the places from end to end."""
        siting, branches = self._siting, self._grid.network.branches
        if own_station and own_station in siting.stations and not self._options.station:
            return Places.at_sites([siting.at_station(own_station)])
        own = Site(branch_id=branches.ids[branch])
        if siting.listed and own in siting.listed.parts_of_grid:
            return Places.at_sites([siting.listed.parts_of_grid[own]])
        bus = np.array([branches.from_bus[branch], branches.to_bus[branch]])
        places = self._buses[bus]
        if siting.goes_by_place and places.is_located.all() and places.site.min() < 0:
            start, end = places[:1], places[1:]
            count = stretches(start, end) + 1
            bus = bus[(np.arange(count) >= count / 2).astype(int)]  # the nearer end
            places = replace(between(start, end, count), site=self._buses.site[bus])
        places, km = siting.by_place(places[self.is_bus_exposed[bus]])
        self._farthest_km.append(np.fmax.reduce(km, initial=0))
        return places[(places.site >= 0) | (places.is_located & siting.goes_by_place)]

    def line(
        self, line: Line, coordinates: Floats, own_station: str | None, circuits: Sequence[int]
    ) -> SitedLine | None:
        """As in the fleet's study, or else in the winds along its branches."""
        doubts = self._doubts.setdefault(line.line_id, [])
        try:
            if not self._options.station and (
                found := self._siting.line(line, coordinates, own=own_station)
            ):
                doubts += found.doubts
                self._farthest_km.append(found.farthest_km or 0)
                return found
        except InputError as error:
            doubts.append(error.diagnostic.but(code="winds_for_unknown_towers"))
        doubts += self._silence(own_station)
        along = [places for places in map(self.branch, circuits) if len(places)]
        if not along:
            return None
        if (sites := Places.joined(along).site).min() >= 0:
            return SitedLine(line=line, places=self._siting.in_all(sites.tolist(), len(line)))
        text = "Its towers have no coordinates, and were spread evenly between its buses."
        doubts.append(Diagnostic("towers_without_place", text, severity=1))
        number = np.linspace(0, len(along[0]) - 1, len(line)).round().astype(np.int64)
        return SitedLine(line=line, places=along[0][number])

    def _silence(self, own_station: str | None) -> list[Diagnostic]:
        stations = self._siting.stations
        is_silent = own_station and stations and own_station not in stations
        text = "Its own station has no wind in this storm."
        return [Diagnostic("own_station", text)] if is_silent and not self._options.station else []

    def remarks(self, storm_name: str) -> Remarks:
        said, siting = Remarks(warnings=gathered("Line", self._doubts)), self._siting
        if not siting.listed:
            return said
        if used := siting.used_stations:
            how = ", the nearest where none is named" if any(self._farthest_km) else ""
            said.assume(f"The wind is that of {named('station', sorted(used))}{how}.")
            said.include(siting.listed.remarks_on(used))
        if far := [km for km in self._farthest_km if km > self._options.far_km]:
            source = "point" if siting.listed.has_points else "station"
            text = (
                f"Branches and lines that reach over {self._options.far_km:g} km from the nearest "
                f"{source}, whose wind may not be theirs: {len(far):,}, at up to "
                f"{max(far):,.0f} km."
            )
            said.warnings.append(far_station(text, max(far)))
        buses, branches = self._grid.network.buses, self._grid.network.branches
        known = {"region": buses.region, "bus_id": buses.ids, "branch_id": branches.ids}
        for column, names in known.items():
            given = {getattr(site, column) for site in siting.listed.parts_of_grid}
            if strangers := sorted(given - {None, *names}):
                said.warn(
                    "unknown_places",
                    f"In {storm_name}, the winds of a {column.removesuffix('_id')} that grid "
                    f"{self._grid.grid_id} lacks were left out: {listed(strangers, most=5)}.",
                )
        return said
