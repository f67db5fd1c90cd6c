"""Where a table's rows lie: by their own coordinates, or by the lines and assets that they name."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from gridward.schema.sql import Connection, Row

Place = tuple[float, float]
"""Longitude and latitude, as maps have them."""
Locator = Literal["coordinates", "tower", "section", "asset", "line", "substation"]

_COLUMNS: dict[Locator, set[str]] = {
    "coordinates": {"latitude", "longitude"},
    "tower": {"line_id", "tower_id"},
    "section": {"line_id", "from_tower_id", "to_tower_id"},
    "asset": {"asset_id"},
    "line": {"line_id"},
    "substation": {"substation_id"},
}


def locator_of(columns: Collection[str]) -> Locator | None:
    """What places the rows of a table with these columns. The most exact comes first.

    >>> locator_of(["line_id", "tower_id"]), locator_of(["cause"])
    ('tower', None)
    """
    if "tower_ids" in columns:  # a few of a line's towers, which the whole line would misstate
        return None
    return next((name for name, needed in _COLUMNS.items() if needed <= set(columns)), None)


class Site(NamedTuple):
    place: Place | None
    is_presumed: bool


@dataclass(frozen=True, kw_only=True)
class Geography:
    lines: Mapping[str, Mapping[str, Site]] = field(default_factory=dict)
    """The towers in service of each, by id and in their order."""
    substations: Mapping[str, Place] = field(default_factory=dict)
    assets: Mapping[str, Place] = field(default_factory=dict)
    """Towers, and equipment at its substation."""
    caveats: Mapping[str, str] = field(default_factory=dict)
    """By line. They carry the credit that OpenStreetMap's licence asks for."""

    def places(self, locator: Locator, row: Row) -> list[Place]:
        """One for a point, several for a line, and none if it is not known."""
        place: Place | None
        match locator:
            case "coordinates":
                place = _place(row["longitude"], row["latitude"])
                if not place and "asset_id" in row:  # a line among points has its course
                    return self.places("asset", row)
            case "tower":
                place = site.place if (site := self.tower(row)) else None
            case "section":
                return self._course(row["line_id"], (row["from_tower_id"], row["to_tower_id"]))
            case "line":
                return self._course(row["line_id"])
            case "asset" if str(row["asset_id"]) in self.lines:
                return self._course(row["asset_id"])
            case "asset":
                place = self.assets.get(str(row["asset_id"]))
            case "substation":
                place = self.substations.get(str(row["substation_id"]))
        return [place] if place else []

    def tower(self, row: Row) -> Site | None:
        return self.lines.get(str(row["line_id"]), {}).get(str(row["tower_id"]))

    def _course(self, line_id: Any, between: tuple[Any, Any] | None = None) -> list[Place]:
        towers = self.lines.get(str(line_id), {})
        names = list(towers)
        if between:
            if not all(str(end) in towers for end in between):
                return []
            first, last = sorted(names.index(str(end)) for end in between)
            names = names[first : last + 1]
        places = [place for name in names if (place := towers[name].place)]
        return places if len(places) > 1 else []


def read_geography(connection: Connection) -> Geography:
    def rows(query: str) -> list[tuple[Any, ...]]:
        return connection.execute(query).fetchall()

    lines: dict[str, dict[str, Site]] = {}
    assets = {}
    for line_id, tower_id, east, north, is_presumed in rows(
        """SELECT line_id, tower_id, longitude, latitude, is_presumed FROM tower_details
        ORDER BY line_id, number"""
    ):
        place = _place(east, north)
        lines.setdefault(line_id, {})[tower_id] = Site(place, is_presumed)
        if place:
            assets[f"{line_id}/{tower_id}"] = place
    placed = "substations WHERE latitude IS NOT NULL AND longitude IS NOT NULL"
    substations = dict(rows(f"SELECT substation_id, (longitude, latitude) FROM {placed}"))
    assets |= {
        asset_id: substations[substation_id]
        for asset_id, substation_id in rows("SELECT asset_id, substation_id FROM assets")
        if substation_id in substations
    }
    caveats = dict(rows("SELECT line_id, caveat FROM lines WHERE caveat IS NOT NULL"))
    return Geography(lines=lines, substations=substations, assets=assets, caveats=caveats)


def _place(east: Any, north: Any) -> Place | None:
    """A query's columns may hold anything."""
    try:
        place = float(east), float(north)
    except (TypeError, ValueError):
        return None
    return place if abs(place[0]) <= 360 and abs(place[1]) <= 90 else None
