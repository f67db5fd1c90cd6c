"""The lines of one station as the flat arrays that the compiled loops take."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import log_ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.collapses import RUNS, SECTIONS, TABLE
from gridward.engine.fleet.flat import Bounds, Network, Winds
from gridward.engine.line import FailureModel
from gridward.engine.line.fragility import CERTAIN_HAZARD
from gridward.engine.line.layout import Layout, Pulls, Towers, distinct_rows
from gridward.engine.line.local_wind import LEAST_SHARE, LocalWind
from gridward.engine.line.runs import Runs
from gridward.engine.weather.climate import Climate

_LOG_STEP = 0.02
"""Between nodes, and between classes of site factor. It sets the speed, and biases nothing."""
_RAREST_PER_YEAR = 1e-7


def local_wind_of(layouts: Sequence[Layout]) -> LocalWind | None:
    """By row. None if all have the station's climate.

    Each line's profiles are repeated to one number, so that a storm has one of every line's.
    """
    if not any(layout.curve_wind for layout in layouts):
        return None
    same = LocalWind(offset_ms=np.zeros((1, 1)), gain=np.ones(1))
    parts = [
        each.curve_wind[each.tower_curve] if each.curve_wind else same[0 * each.tower_curve]
        for each in layouts
    ]
    count = math.lcm(*(part.profiles for part in parts))
    return LocalWind(
        offset_ms=np.hstack([part.offset_ms.repeat(count // part.profiles, 0) for part in parts]),
        gain=np.concatenate([part.gain for part in parts]),
    )


def by_profile(network: Network, local: LocalWind | None) -> list[Network]:
    """The network in each of the local wind's profiles."""
    if not local:
        return [network]
    columns = (np.broadcast_arrays(each, local.gain, LEAST_SHARE) for each in local.offset_ms)
    return [network._replace(local_wind=np.column_stack(each)) for each in columns]


def network_of(
    layouts: Sequence[Layout],
    row_structure: Ints,
    model: FailureModel,
) -> Network:
    units = [layout.units for layout in layouts]
    starts = np.cumsum([0, *units])
    row_unit = np.concatenate([each.tower_unit + starts[i] for i, each in enumerate(layouts)])
    rules, pulled = zip(*map(_rule_of, layouts), strict=True)
    pulls = _tables_of(layouts, starts)
    return Network(
        row_unit=row_unit,
        row_structure=row_structure,
        unit_offsets=np.searchsorted(row_unit, np.arange(starts[-1] + 1)),
        unit_line=np.repeat(np.arange(len(layouts)), units),
        unit_is_anchor=np.concatenate([layout.unit_anchors for layout in layouts]),
        structure_offsets=np.append(0, np.bincount(row_structure).cumsum()),
        structure_rows=np.argsort(row_structure, kind="stable"),
        unit_rule=np.repeat(rules, units),
        unit_pulled=np.concatenate(pulled),
        pull_first=pulls.first,
        pull_last=pulls.last,
        pull_probability=pulls.probability,
        log_unbalanced=math.log(model.unbalanced_strength),
        local_wind=np.zeros((0, 3)),
    )


def _rule_of(layout: Layout) -> tuple[int, Floats]:
    """With `Network.unit_pulled`."""
    if isinstance(runs := layout.pulls, Runs):
        return RUNS, np.maximum(runs.from_behind, runs.from_ahead)
    pulled = np.ones(layout.units)
    pulled[2 * np.flatnonzero(layout.anchor_stops)] = 0.0
    return TABLE if layout.pulls else SECTIONS, pulled


def _tables_of(layouts: Sequence[Layout], starts: Ints) -> Pulls:
    """A row for each unit of all lines, which is blank under the other rules."""
    tables = {n: each.pulls for n, each in enumerate(layouts) if isinstance(each.pulls, Pulls)}
    shape = starts[-1], max((table.first.shape[1] for table in tables.values()), default=0)
    first, last, probability = np.zeros(shape, np.int64), np.zeros(shape, np.int64), np.zeros(shape)
    for line, table in tables.items():
        own = np.s_[starts[line] : starts[line + 1], : table.first.shape[1]]
        first[own], last[own] = table.first + starts[line], table.last + starts[line]
        probability[own] = table.probability
    return Pulls(first=first, last=last, probability=probability)


def log_nodes(climate: Climate) -> Floats:
    reach = math.log(float(climate.speed_at_rate(_RAREST_PER_YEAR)) / climate.threshold_ms)
    steps = np.arange(max(math.ceil(reach / _LOG_STEP), 0) + 2)
    return math.log(climate.threshold_ms) + _LOG_STEP * steps


def classified(
    winds: Winds,
    offsets: Ints,
    towers: Towers,
    local: LocalWind | None,
    row_structure: Ints,
    log_peak: Floats,
) -> tuple[Ints, Bounds]:
    """The structures in order of class, and the bounds on their hazard at the nodes.

    A class is the set of curve grids that a structure's rows use, and their highest site factor.
    A local wind counts as a site factor that changes from node to node.
    """
    structures = int(row_structure.max()) + 1
    uses = np.zeros((structures, len(winds.median_ms)), bool)
    uses[row_structure, towers.grid] = True
    example, table = distinct_rows(*uses.T)
    log_gain = local.highest_log_peak(log_peak) - log_peak if local else 0
    log_factor = towers.log_factor[:, None] + log_gain
    steps = np.ceil(log_factor / _LOG_STEP).astype(np.int64)
    shift = np.zeros((structures, steps.shape[1]), np.int64)
    np.maximum.at(shift, row_structure, steps - steps.min())
    shifts = int(shift.max()) + 1
    kind = table * shifts + shift[:, steps.shape[1] // 2]
    kinds, number, sizes = np.unique(kind, return_inverse=True, return_counts=True)
    class_shift = np.zeros((len(kinds), steps.shape[1]), np.int64)
    np.maximum.at(class_shift, number, shift)

    log_wind = log_peak[0] + _LOG_STEP * (steps.min() + np.arange(len(log_peak) + shifts))
    by_grid = np.array([_bound(winds, offsets, grid, log_wind) for grid in range(uses.shape[1])])
    return np.argsort(kind, kind="stable"), Bounds(
        class_offsets=np.append(0, sizes.cumsum()),
        class_table=kinds // shifts,
        class_shift=class_shift + np.zeros(len(log_peak), np.int64),
        hazard=np.stack([by_grid[grids].max(axis=0) for grids in uses[example]], axis=1),
        last_node=len(log_peak) - 1,
    )


def total_hazard(bounds: Bounds) -> Floats:
    """The bounds of all structures together, by pattern and node."""
    nodes = bounds.last_node + 1
    total = np.zeros((len(bounds.hazard), nodes))
    classes = np.diff(bounds.class_offsets), bounds.class_table, bounds.class_shift
    for size, table, shift in zip(*classes, strict=True):
        total += size * bounds.hazard[:, table, shift + np.arange(nodes)]
    return total


def _bound(winds: Winds, offsets: Ints, grid: int, log_wind: Floats) -> Floats:
    """By pattern and wind: a hazard that no bearing exceeds."""
    weakest = np.log(winds.median_ms[grid].min(axis=1))[winds.ice, None]
    spread = winds.dispersion[grid]
    margin = winds.log_speed[:, None] + log_wind - weakest
    narrowest, widest = spread.min(axis=1)[winds.ice, None], spread.max(axis=1)[winds.ice, None]
    score = np.maximum(margin / narrowest, margin / widest)
    if len(winds.trials):
        hazard = np.add.reduceat(-log_ndtr(-score) * winds.trials[:, None], offsets[:-1])
    else:
        hazard = -log_ndtr(-np.maximum.reduceat(score, offsets[:-1]))
    capped: Floats = np.minimum(hazard, CERTAIN_HAZARD)
    return capped
