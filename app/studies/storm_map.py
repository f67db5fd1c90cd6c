"""A storm's wind over the towers and the land around them, at as many places as a map can show."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from gridward.app.charts.map import View, thinned, unwrapped, view_of
from gridward.app.core.folder import Folder
from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.footprints import read_footprint
from gridward.app.inputs.stations import scenario_warnings
from gridward.app.inputs.storms import ListedStorm
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.hazard.cyclone import Cyclone
from gridward.engine.hazard.footprint import Footprint, Places
from gridward.engine.hazard.spread import Spread, spread_of
from gridward.engine.hazard.tracks import wrapped
from gridward.schema.sql import Row

HEIGHT = 620
_CELLS_ACROSS, _CELLS_UP = 56, 36
_MOST_TOWERS = 2500
_MOST_HOURS = 1000
_FELT_SHARE = 0.3
_LEAST_TOP_MS = 25
"""Or a breeze would be drawn like a hurricane."""


@dataclass(frozen=True, kw_only=True)
class StormMap:
    footprint: Footprint
    hourly: Footprint
    """The same storm. A cyclone is worked out once an hour, which is all that a slider shows."""
    multiplier: float
    view: View
    places: pd.DataFrame
    """The cells of the view, and then some of the towers, which have a `tower_id`."""
    towers: int
    """How many those stand for."""
    has_extent: bool
    """Whether it can be shown whole, as a track or a grid can."""
    tracks: pd.DataFrame
    warnings: list[Diagnostic]

    @cached_property
    def peak(self) -> Spread:
        storm = self.footprint

        def peak_ms(places: Places, member: int) -> Floats:
            if isinstance(storm, Cyclone):
                return storm.peak_ms(places, member)
            if places.site.min() < 0:
                return storm.governing(places, member).peak_ms
            peaks: Floats = np.fmax.reduce(storm.hourly_ms(places, member), axis=1)
            return peaks

        return self._spread(peak_ms, storm)

    @cached_property
    def by_hour(self) -> Spread:
        """By [place, hour]."""
        return self._spread(self.hourly.hourly_ms, self.hourly)

    @property
    def top_ms(self) -> float:
        """The end of the colour scale, which is the same for every hour and member."""
        return float(np.nan_to_num(self.peak.highest_ms).max(initial=_LEAST_TOP_MS))

    @property
    def goes_by_station(self) -> bool:
        storm = self.footprint
        return isinstance(storm, ListedStorm) and bool(storm.located) and not storm.has_points

    @property
    def has_course(self) -> bool:
        return 1 < self.hourly.hours <= _MOST_HOURS

    def felt_hours(self) -> tuple[list[int], int]:
        """Those from the storm's coming into view to its leaving, and the worst for the towers."""
        winds = np.nan_to_num(self.by_hour.mean_ms)
        highest = winds.max(axis=0)
        felt = np.flatnonzero(highest >= _FELT_SHARE * highest.max())
        at_towers = winds[self.places.tower_id.notna()].max(axis=0, initial=0)
        is_reached = at_towers.max() >= _FELT_SHARE * highest.max()
        worst = felt[(at_towers if is_reached else highest)[felt].argmax()]
        return list(range(felt[0], felt[-1] + 1)), int(worst)

    def label(self, hour: int) -> str:
        start = self.footprint.start_time
        return f"{start + timedelta(hours=hour):%Y-%m-%d %H:%M}" if start else f"Hour {hour}"

    def winds(self, hour: int | None) -> pd.DataFrame:
        """The places with their winds: in this hour, or else at their peaks."""
        spread = self.peak if hour is None else Spread(*(each[:, hour] for each in self.by_hour))
        winds = spread._asdict() | {"spread_ms": spread.highest_ms - spread.lowest_ms}
        return self.places.assign(**{name: each.round(1) for name, each in winds.items()})

    def centres(self, hour: int | None) -> pd.DataFrame:
        """Where each member's eye is then."""
        found = [
            [np.interp(hour, own.hour, own[name]) for name in ("latitude", "longitude")]
            for _, own in self.tracks.groupby("member")
            if hour is not None and own.hour.iloc[0] <= hour <= own.hour.iloc[-1]
        ]
        return pd.DataFrame(found, columns=["latitude", "longitude"])

    @cached_property
    def _places(self) -> Places:
        north, east = (self.places[name].to_numpy() for name in ("latitude", "longitude"))
        return Places(north, wrapped(east))

    def _spread(self, winds_at: Callable[[Places, int], Floats], storm: Footprint) -> Spread:
        """A tower for which the storm lists a wind takes that one."""
        listed = storm.towers if isinstance(storm, ListedStorm) else {}
        names = zip(self.places.line_id, self.places.tower_id, strict=True)
        site = np.array([listed.get(line, {}).get(tower, -1) for line, tower in names])
        sited, order, parts = replace(self._places, site=site), [], []
        for part in storm.parts(sited):
            places = sited[part]
            winds = (winds_at(places, member) for member in range(len(storm.members)))
            order.append(part)
            parts.append(spread_of(winds, storm.weights))
        back = np.concatenate(order).argsort()
        return Spread(
            *(np.concatenate(each)[back] * self.multiplier for each in zip(*parts, strict=True))
        )


def storm_map(
    workspace: Folder, storm: str, options: FootprintOptions, *, whole_storm: bool = False
) -> StormMap | None:
    """Of the towers' surroundings, or else of a whole track or grid. None if there is neither."""
    with reading_inputs(workspace) as inputs:
        footprint, remarks = read_footprint(inputs, storm, options)
        hourly = footprint
        if isinstance(footprint, Cyclone):
            coarse = options.model_copy(update={"cyclone_step_minutes": 60})
            hourly = read_footprint(inputs, storm, coarse)[0]
        towers = inputs.connection.execute(
            """SELECT line_id, tower_id, latitude, longitude FROM towers
            SEMI JOIN tower_findings USING (line_id, tower_id)
            WHERE latitude + longitude IS NOT NULL ORDER BY line_id, tower_id"""
        ).df()
        grid = inputs.row("wind_grids", storm_id=storm)
    tracks = _tracks(footprint)
    extent = tracks if len(tracks) or not grid else _corners(grid)
    framed = extent if len(extent) and (whole_storm or towers.empty) else towers
    if framed.empty:
        return None
    view = view_of(unwrapped(framed), HEIGHT)
    middle = (view.west + view.east) / 2
    towers["longitude"] = middle + wrapped(towers.longitude.to_numpy(float) - middle)
    # Neighbours have much the same wind, so any one of them can stand for the rest.
    shown = thinned(towers, "latitude", _MOST_TOWERS) if len(towers) else towers
    return StormMap(
        footprint=footprint,
        hourly=hourly,
        multiplier=options.wind_multiplier,
        view=view,
        places=pd.concat([_cells(view), *[shown] * bool(len(shown))], ignore_index=True).reindex(
            columns=["latitude", "longitude", "line_id", "tower_id"]
        ),
        towers=len(towers),
        has_extent=not extent.empty,
        tracks=_beside(tracks, view),
        warnings=[*scenario_warnings(options.wind_multiplier), *remarks.warnings],
    )


def backdrop(footprint: Footprint, view: View, multiplier: float) -> StormMap:
    """Of this view, without towers."""
    return StormMap(
        footprint=footprint,
        hourly=footprint,
        multiplier=multiplier,
        view=view,
        places=_cells(view).assign(line_id=None, tower_id=None),
        towers=0,
        has_extent=False,
        tracks=_beside(_tracks(footprint), view),
        warnings=[],
    )


def _cells(view: View) -> pd.DataFrame:
    def middles(low: float, high: float, count: int) -> Floats:
        return low + (np.arange(count) + 0.5) * (high - low) / count

    north, east = np.meshgrid(
        middles(view.south, view.north, _CELLS_UP), middles(view.west, view.east, _CELLS_ACROSS)
    )
    return pd.DataFrame({"latitude": north.ravel(), "longitude": east.ravel()})[
        abs(north.ravel()) < 90
    ]


def _corners(grid: Row) -> pd.DataFrame:
    """With the middle, which tells a wide grid from a narrow one across the date line."""
    west, east = grid["west_deg"], grid["east_deg"]
    across = np.linspace(west, east + 360 * (east < west), 3)
    north = [grid["south_deg"], grid["south_deg"], grid["north_deg"]]
    return pd.DataFrame({"latitude": north, "longitude": wrapped(across)})


def _beside(tracks: pd.DataFrame, view: View) -> pd.DataFrame:
    """With longitudes on the view's side of the date line."""
    middle = (view.west + view.east) / 2
    for _, own in tracks.groupby("member"):
        tracks.loc[own.index, "longitude"] += 360 * round((middle - own.longitude.mean()) / 360)
    return tracks


def _tracks(footprint: Footprint) -> pd.DataFrame:
    if not isinstance(footprint, Cyclone):
        return pd.DataFrame(columns=["member", "hour", "latitude", "longitude"])
    start = np.datetime64(footprint.start_time)
    each = (
        pd.DataFrame(
            {
                "member": member,
                "hour": (track.times - start) / np.timedelta64(1, "h"),
                "latitude": track.latitude,
                "longitude": track.longitude,
            }
        )
        for member, track in footprint.tracks.items()
    )
    return pd.concat(each, ignore_index=True)
