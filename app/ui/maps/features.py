"""The network as shapes for a browser: stretches of line, and towers in tiles to fetch when near.

Every shape has a `name`, a `figure` and a `note` for its tooltip, and the `id` that a click opens.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc
import shapely
from numpy.typing import NDArray

from gridward.app.charts.map import unwrapped
from gridward.app.charts.scales import UNKNOWN, Scale
from gridward.app.ui.maps import texts, tiles
from gridward.app.ui.maps.network import Network
from gridward.engine.geodesy import KM_PER_DEGREE
from gridward.engine.hazard.tracks import wrapped

MOST_STRETCHES = 6000
_STRAIGHT_DEG = 5e-5
_LEAP_KM, _LEAP_SPANS = 20, 50
_PIN_GAP = 0.05
_TOWER_NOTES = (
    *("", "Anchor", "Suspension"),
    *(f"{role}presumed from the route" for role in ("", "Anchor, ", "Suspension, ")),
)
_MARK = ["level", "value", "figure", "note"]

Ints = NDArray[np.int64]


def no_marks() -> pd.DataFrame:
    return pd.DataFrame(
        {"level": 0, "value": 0.0, "figure": "", "note": ""}, pd.Index([], dtype="string")
    )


@dataclass(frozen=True, kw_only=True)
class Shading:
    """What a map says of the network. Its tables are by id, with these columns:

    `level`, the class on the scale; `value`, by which the worst of several speaks for them; and
    `figure` and `note`, in words. What has no row is drawn as `otherwise`.
    """

    title: str = ""
    scale: Scale | None = None
    otherwise: str = "Not studied"
    lines: pd.DataFrame = field(default_factory=no_marks)
    towers: pd.DataFrame = field(default_factory=no_marks)
    """A stretch of line takes the colour of its worst tower, or of its line if that is worse."""
    substations: pd.DataFrame = field(default_factory=no_marks)
    """With `opens`, the asset that speaks for each."""
    colours_lines: bool = True
    is_local: bool = False
    """Whether the map should open on the towers that are above the first class."""
    pins: Sequence[str] = ()
    """Lines, towers and substations to number, from 1."""


def marked_towers(network: Network, shading: Shading) -> pd.DataFrame:
    """A result lists a shared tower under one line, and the others take its mark from there."""
    towers = network.towers
    marks = shading.towers.loc[~shading.towers.index.duplicated(), _MARK]
    marks = marks.reindex(towers.id).reset_index(drop=True)
    is_marked = marks.level.notna()
    if (is_shared := towers.structure_id.notna()).any() and is_marked.any():
        known = marks[is_shared & is_marked].set_axis(towers.structure_id[is_shared & is_marked])
        known = known.sort_values("value", kind="stable")
        known = known[~known.index.duplicated(keep="last")]
        lacking = is_shared & ~is_marked
        marks.loc[lacking] = known.reindex(towers.structure_id[lacking]).set_axis(
            towers.index[lacking]
        )
    marks = _filled(marks, "")
    if len(shading.towers):
        is_unknown = (marks.level == UNKNOWN) & ~towers.line_id.isin(shading.lines.index)
        marks.loc[is_unknown, "figure"] = shading.otherwise
    return towers.join(marks)


def stretches(network: Network, shading: Shading, towers: pd.DataFrame) -> list[dict[str, Any]]:
    """Runs of spans of one colour, the worst last so that it is drawn on top."""
    if towers.empty:
        return []
    line_ids = pd.Index(towers.line_id.unique())
    is_shaded = bool(shading.scale and shading.colours_lines)
    lines = _filled(shading.lines[_MARK].reindex(line_ids), shading.otherwise * is_shaded)
    by_tower = np.where(is_shaded, towers.level, UNKNOWN)
    piece = pieces(towers)
    first = np.flatnonzero(piece[:-1] == piece[1:])  # a span runs from this tower to the next
    if not len(first):
        return []
    values = np.where(by_tower == UNKNOWN, -np.inf, towers.value)
    speaker = first + (values[first + 1] > values[first])
    run = _runs(piece[first], by_tower[speaker])
    by_value = np.lexsort((values[speaker], run))
    last = np.flatnonzero(np.diff(run, append=run[-1] + 1))
    worst = towers.iloc[speaker[by_value[last]]]
    corners = np.insert(first, last + 1, first[last] + 1)
    paths = _paths(towers, corners, np.insert(run, last + 1, run[last]))
    names, of_lines = line_names(network, line_ids), lines.to_dict("index")
    found = []
    for path, tower in zip(paths, worst.to_dict("records"), strict=True):
        line = mark = of_lines[tower["line_id"]]
        if is_shaded and tower["level"] >= max(line["level"], 0):
            at = f"Here, at tower {tower['tower_id']}: {tower['figure']}"
            mark = tower | {"figure": at}
        own = {"id": tower["line_id"], "name": names[tower["line_id"]], "course": path}
        found.append(own | {name: mark[name] for name in _MARK})
    return sorted(found, key=lambda each: (each["level"], each.pop("value")))


def pieces(towers: pd.DataFrame) -> Ints:
    """Numbers the unbroken runs of towers. A leap that no span could make is left undrawn."""
    line = pd.factorize(towers.line_id)[0]
    north, east = towers.latitude.to_numpy(float), towers.longitude.to_numpy(float)
    across = wrapped(np.diff(east, prepend=east[0])) * np.cos(np.radians(north))
    km = KM_PER_DEGREE * np.hypot(across, np.diff(north, prepend=north[0]))
    is_new = np.diff(line, prepend=-1) != 0
    usual_km = pd.Series(km).mask(is_new).groupby(line).transform("median").to_numpy()
    return np.cumsum(is_new | (km > np.fmax(_LEAP_KM, _LEAP_SPANS * usual_km)))


def _runs(line: Ints, level: Ints) -> Ints:
    """Numbers the spans' stretches. If those are too many, neighbours take the worst of them."""
    new_line = np.diff(line, prepend=-1) != 0
    along = np.arange(len(line)) - np.flatnonzero(new_line)[np.cumsum(new_line) - 1]
    together = 1
    while True:
        begins = along % together == 0
        worst = np.maximum.reduceat(level, np.flatnonzero(begins))[np.cumsum(begins) - 1]
        run: Ints = np.cumsum(new_line | (np.diff(worst, prepend=worst[0]) != 0)) - 1
        if run[-1] < MOST_STRETCHES + new_line.sum():
            return run
        together *= 2


def _paths(towers: pd.DataFrame, corners: Ints, run: Ints) -> Any:
    places = unwrapped(towers[["longitude", "latitude"]]).to_numpy(float)[corners]
    shapes = shapely.linestrings(places, indices=run)
    return shapely.simplify(shapes, _STRAIGHT_DEG, preserve_topology=False)


def line_names(network: Network, line_ids: pd.Index) -> dict[str, str]:
    known = network.lines.reindex(line_ids)
    return {
        line_id: " · ".join(
            [f"Line {line_id}"]
            + [name] * (pd.notna(name) and name != line_id)
            + ([f"{kv:g} kV"] if pd.notna(kv) else [])
        )
        for line_id, name, kv in zip(line_ids, known.name, known.voltage_kv, strict=True)
    }


def tower_tiles(towers: pd.DataFrame, from_zoom: float) -> tiles.Tiles:
    towers = towers.sort_values("level", kind="stable")
    found = tiles.of_points(_tower_points(towers), towers, from_zoom) if len(towers) else []
    return tiles.Tiles(found, from_zoom)


def _tower_points(towers: pd.DataFrame) -> texts.Texts:
    line, tower = texts.quoted(towers.line_id), texts.quoted(towers.tower_id)
    role = towers.role.isin(["anchor"]) + 2 * towers.role.isin(["suspension"])
    own = texts.quoted(_TOWER_NOTES).take((role + 3 * towers.is_presumed).to_numpy(int))
    note = pc.if_else(towers.note.ne("").to_numpy(bool), texts.quoted(towers.note), own)
    return texts.joined(
        '{"geometry":{"type":"Point","coordinates":',
        texts.places(towers[["longitude", "latitude"]].to_numpy(float), decimals=5),
        *('},"id":"', line, "/", tower),
        *('","level":', texts.numbers(towers.level.to_numpy())),
        *(',"figure":"', texts.quoted(towers.figure)),
        *('","name":"Tower ', tower, " of line ", line),
        *('","note":"', note, '"}'),
    )


def substations(network: Network, shading: Shading) -> pd.DataFrame:
    """One that no asset speaks for opens its row of the register."""
    rows = network.substations
    marks = shading.substations.reindex(rows.substation_id).reset_index(drop=True)
    label = rows.name.fillna(rows.substation_id)
    otherwise = shading.otherwise * bool(len(shading.substations))
    rows = rows.join(_filled(marks[_MARK], otherwise)).assign(
        id=marks.get("opens"), label=label, name="Substation " + label.astype("string")
    )
    return rows.drop(columns="caveat").sort_values(["level", "value"], kind="stable")


def pins(network: Network, shading: Shading) -> pd.DataFrame:
    """A line's number stands near its middle, as far as that is clear of the numbers before it.

    Numbers of one place share a pin.
    """
    towers, stations = network.towers, network.substations
    gap = _PIN_GAP * np.ptp(towers.latitude) if len(towers) else 0
    found: list[dict[str, Any]] = []
    for number, name in enumerate(shading.pins, 1):
        own = towers[(towers.line_id == name) | (towers.id == name)]
        own = own if len(own) else stations[stations.substation_id == name]
        if own.empty:
            continue
        places = own[["longitude", "latitude"]].to_numpy(float)
        room = np.full(len(own), gap, float)
        for pin in found:
            room = np.minimum(room, np.hypot(*(places - [pin["longitude"], pin["latitude"]]).T))
        east, north = places[np.lexsort((abs(np.arange(len(own)) - len(own) // 2), -room))[0]]
        found.append({"longitude": east, "latitude": north, "label": str(number)})
    rows = pd.DataFrame(found, columns=["longitude", "latitude", "label"])
    return (
        rows.groupby(["longitude", "latitude"], sort=False).label.agg(", ".join).reset_index()[::-1]
    )


def _filled(marks: pd.DataFrame, otherwise: str) -> pd.DataFrame:
    typed = marks.astype({"figure": "string", "note": "string"})
    filled = typed.fillna({"level": UNKNOWN, "value": 0.0, "figure": otherwise, "note": ""})
    return filled.astype({"level": int, "value": float})
