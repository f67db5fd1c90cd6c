"""A line reduced to its distinct curves, and to the units that fall as one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import CurveGrid, Fragility
from gridward.engine.line.local_wind import LocalWind
from gridward.engine.line.options import FailureModel, PullRange
from gridward.engine.line.runs import Runs
from gridward.engine.line.towers import ROLES, Line


@dataclass(frozen=True, kw_only=True, eq=False)
class Pulls:
    """What each collapsing tower may take with it: a row for each tower, a column for each draw.

    The last column is the tower alone.
    """

    first: Ints
    last: Ints
    probability: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Layout:
    """With sections, units alternate: anchor, the suspension towers after it, anchor, and so on.
    Under the other rules each tower is a unit.

    A trial is one chance of collapse in a storm. Each unit has one; with sections, one more for
    each anchor follows, for when it is unbalanced.
    """

    grids: tuple[CurveGrid, ...]
    curve_grid: Ints
    curve_bearing_deg: Floats
    curve_log_factor: Floats
    """The logarithm of what multiplies the wind, over what multiplies the median."""
    curve_wind: LocalWind | None = None
    tower_curve: Ints
    tower_unit: Ints
    unit_suspension: Ints
    unit_anchors: Ints
    trial_offsets: Ints
    """Trial `i` is made by the members `trial_offsets[i]:trial_offsets[i + 1]`."""
    member_curve: Ints
    member_towers: Ints
    pulls: Pulls | Runs | None
    """None with sections."""
    anchor_stops: Bools = field(default_factory=lambda: np.zeros(0, bool))
    """With sections, by anchor: it stands when unbalanced, whatever the chance of that trial."""

    @property
    def units(self) -> int:
        return len(self.unit_anchors)

    @property
    def trials(self) -> int:
        return len(self.trial_offsets) - 1


class Towers(NamedTuple):
    """A row for each tower of each line."""

    grid: Ints
    bearing_deg: Floats
    log_factor: Floats


def lay_out(line: Line, fragility: Fragility, model: FailureModel) -> Layout:
    cascade = model.cascade_of(line)
    simplified = cascade == "simplified"
    is_anchor = np.zeros(len(line), bool) if simplified else line.is_anchor
    source = strength_sources(line, model)
    grids, grid = _grids(line, fragility, source, is_anchor)
    towers = np.arange(len(line))
    if cascade == "sections":
        unit, unbalanced, pulls = 2 * is_anchor.cumsum() - 1 - is_anchor, towers[is_anchor], None
    else:
        unit, unbalanced, pulls = towers, towers[:0], _pulls(line, model)
    units = int(unit[-1]) + 1

    tower = np.concatenate([towers, unbalanced])
    trial = np.concatenate([unit, units + np.arange(len(unbalanced))])
    bearing_deg = line.bearing_deg[tower] % 180
    log_factor = np.log(line.site_factor[tower] / line.strength_factor[source[tower]])
    log_factor[len(line) :] -= np.log(model.unbalanced_strength)
    place = [tower] if line.local_wind else []
    example, curve = distinct_rows(grid[tower], bearing_deg, log_factor, *place)
    member, member_towers = np.unique(trial * len(example) + curve, return_counts=True)
    member_trial, member_curve = np.divmod(member, len(example))
    return Layout(
        grids=grids,
        curve_grid=grid[tower[example]],
        curve_bearing_deg=bearing_deg[example],
        curve_log_factor=log_factor[example],
        curve_wind=line.local_wind and line.local_wind[tower[example]],
        tower_curve=curve[: len(line)],
        tower_unit=unit,
        unit_suspension=np.bincount(unit[~is_anchor], minlength=units),
        unit_anchors=np.bincount(unit[is_anchor], minlength=units),
        trial_offsets=np.searchsorted(member_trial, np.arange(trial[-1] + 2)),
        member_curve=member_curve,
        member_towers=member_towers,
        pulls=pulls,
        anchor_stops=line.stops_cascade[unbalanced],
    )


def towers_of(layouts: Sequence[Layout]) -> tuple[list[CurveGrid], Towers]:
    grids = list(dict.fromkeys(grid for layout in layouts for grid in layout.grids))
    numbers = [np.array([grids.index(grid) for grid in layout.grids]) for layout in layouts]
    columns = (
        (number[layout.curve_grid], layout.curve_bearing_deg, layout.curve_log_factor)
        for number, layout in zip(numbers, layouts, strict=True)
    )
    by_line = [
        [column[layout.tower_curve] for column in curves]
        for curves, layout in zip(columns, layouts, strict=True)
    ]
    return grids, Towers(*map(np.concatenate, zip(*by_line, strict=True)))


def distinct_rows(*columns: Floats | Ints) -> tuple[Ints, Ints]:
    """One row of each kind, in sorted order, and the kind of every row."""
    order = np.lexsort(columns[::-1])
    is_new = np.zeros(len(order), bool)
    is_new[0] = True
    for column in columns:
        in_order = column[order]
        is_new[1:] |= in_order[1:] != in_order[:-1]
    kind = np.empty_like(order)
    kind[order] = is_new.cumsum() - 1
    return order[is_new], kind


def _grids(
    line: Line, fragility: Fragility, source: Ints, is_anchor: Bools
) -> tuple[tuple[CurveGrid, ...], Ints]:
    """In the order in which the line meets them, and each tower's."""
    code = {condition: 2 * index for index, condition in enumerate(dict.fromkeys(line.conditions))}
    kind = np.fromiter(map(code.get, line.conditions), np.int64, len(line))[source] + is_anchor
    number, grids = np.zeros(2 * len(code), np.int64), list[CurveGrid]()
    for tower in sorted(np.unique(kind, return_index=True)[1].tolist()):
        number[kind[tower]] = len(grids)
        try:
            grids.append(fragility.grid(line.conditions[source[tower]], ROLES[kind[tower] % 2]))
        except InputError as error:
            raise InputError(
                f"Line {line.line_id}, tower {line.tower_ids[tower]}: " + error.diagnostic
            ) from None
    return tuple(grids), number[kind]


def strength_sources(line: Line, model: FailureModel) -> Ints:
    """For each tower, the one whose strength it has."""
    is_simplified = model.cascade_of(line) == "simplified"
    return nearest_suspension(line) if is_simplified else np.arange(len(line))


def nearest_suspension(line: Line) -> Ints:
    """Whose strength each tower has under the simplified rule: its own, if the line has none."""
    towers, suspension = np.arange(len(line)), np.flatnonzero(~line.is_anchor)
    if not len(suspension):
        return towers
    return suspension[np.searchsorted((suspension[1:] + suspension[:-1]) / 2, towers)]


def _pulls(line: Line, model: FailureModel) -> Pulls | Runs:
    cascade = model.cascade_of(line)
    if cascade in ("runs", "none"):
        return Runs.of(line.stops_cascade, model.run_chance if cascade == "runs" else 0.0)
    if cascade == "neighbours" and not model.ranges:
        raise InputError(f"Line {line.line_id}: the neighbours rule needs a table of ranges.")
    return _table(line.is_anchor, model.ranges if cascade == "neighbours" else ())


def _table(is_anchor: Bools, ranges: Sequence[PullRange]) -> Pulls:
    """No range passes an anchor, and so none passes a tower that stops cascades."""
    ranges = sorted(ranges, key=lambda pull: (pull.role, pull.first, pull.last, pull.probability))
    by_role = [[pull for pull in ranges if pull.role == role] for role in ROLES]
    table = np.zeros((len(ROLES), max(map(len, by_role)) + 1, 3))
    for rows, pulls in zip(table, by_role, strict=True):
        for row, pull in zip(rows, pulls, strict=False):
            row[:] = pull.first, pull.last, pull.probability
        rows[-1, 2] = max(0.0, 1 - rows[:, 2].sum())
    behind, ahead, probability = np.moveaxis(table[is_anchor.astype(np.int64)], 2, 0)
    towers = np.arange(len(is_anchor))
    stops = np.concatenate([[-1], towers[is_anchor], [len(towers)]])
    lowest = stops[np.searchsorted(stops, towers) - 1] + 1
    highest = stops[np.searchsorted(stops, towers, side="right")] - 1
    return Pulls(
        first=np.maximum(towers[:, None] + behind, lowest[:, None]).astype(np.int64, order="C"),
        last=np.minimum(towers[:, None] + ahead, highest[:, None]).astype(np.int64, order="C"),
        probability=np.ascontiguousarray(probability),
    )
