"""One storm over many lines. Nothing is sampled, and a tower has one strength throughout."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.fleet.collapses import Winds, tower_chances
from gridward.engine.fleet.inputs import Member, in_order, line_offsets, require_some
from gridward.engine.fleet.network import towers_of
from gridward.engine.fleet.results import FleetStorm, MemberStorm
from gridward.engine.fleet.structures import find_structures
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.diagnostics import section_warnings
from gridward.engine.line.fragility import coverage_warnings
from gridward.engine.line.layout import lay_out
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.line.patterns import tabulate
from gridward.engine.line.recursion import expect


@dataclass(frozen=True, kw_only=True, eq=False)
class Readings:
    """The 10-minute winds at 10 m that a line meets, in any order."""

    speed_ms: Floats
    direction_deg: Floats
    ice_mm: Floats
    tower: Ints | None = None
    """Each reading's tower, counted from 0 along the line. Such a wind takes no site factor, and
    a tower without any takes those of the nearest that has some. None if they are a station's."""

    def __post_init__(self) -> None:
        for name in ("speed_ms", "direction_deg", "ice_mm"):
            values = np.asarray(getattr(self, name), float)
            object.__setattr__(self, name, values)
            if values.shape != (len(self.speed_ms),) or not len(values):
                raise InputError(
                    "Give a speed, a direction and ice for each of a storm's readings."
                )
            if not np.isfinite(values).all() or (name != "direction_deg" and values.min() < 0):
                raise InputError(f"A storm's {name} must be known, and speed and ice 0 or more.")


def fleet_storm(
    members: Sequence[Member],
    readings: Mapping[str, Readings],
    fragility: Fragility,
    *,
    model: FailureModel = DEFAULT_MODEL,
) -> FleetStorm:
    """What the readings, given by line id, are likely to bring down."""
    lines = []
    skipped: dict[str, str] = {}
    for member in in_order(members):
        line_id = member.line.line_id
        try:
            if line_id not in readings:
                raise InputError("The storm gives no wind for it.")
            lines.append(_alone(member, readings[line_id], fragility, model))
        except InputError as error:
            skipped[line_id] = error.diagnostic
    require_some(lines, skipped)
    members = [line.member for line in lines]
    by_row = np.concatenate([line.tower_probability for line in lines])
    structures = find_structures(members, by_row, model)
    probability = by_row[structures.leading_row]
    row_rebuilding = structures.shared_out(probability * structures.rebuild_price)
    rebuilding = np.add.reduceat(row_rebuilding, line_offsets(members)[:-1]).tolist()
    return FleetStorm(
        lines=tuple(
            replace(line, rebuild_cost=cost) for line, cost in zip(lines, rebuilding, strict=True)
        ),
        skipped=skipped,
        structures=structures,
        structure_probability=probability,
    )


def _alone(
    member: Member, readings: Readings, fragility: Fragility, model: FailureModel
) -> MemberStorm:
    line = member.line
    if readings.tower is not None:
        line = replace(line, site_factor=np.ones(len(line)))
    layout = lay_out(line, fragility, model)
    grids, towers = towers_of([layout])
    order, first, last = _by_tower(readings, len(line))
    speed_ms = readings.speed_ms[order]
    ice_mm, ice = np.unique(readings.ice_mm[order], return_inverse=True)
    with np.errstate(divide="ignore"):
        winds = Winds(
            np.log(speed_ms),
            readings.direction_deg[order] % 180,
            ice,
            np.zeros(0),
            *map(np.ascontiguousarray, tabulate(grids, ice_mm)),
        )
        direct, unbalanced = np.empty((2, len(line)))
        tower_chances(winds, first, last, towers, 0.0, direct)
        tower_chances(winds, first, last, towers, -math.log(model.unbalanced_strength), unbalanced)
        chance = -np.expm1(np.bincount(layout.tower_unit, np.log1p(-direct), layout.units)) + 0.0
    if not layout.pulls:
        chance = np.append(chance, unbalanced[line.is_anchor])
    expected = expect(layout, chance.reshape(-1, 1), np.ones(1))
    failure, falls = float(expected.per_storm[0, 0]), expected.per_unit[layout.tower_unit]
    starts, stretch = np.unique(first, return_inverse=True)
    return MemberStorm(
        member=member,
        failure_probability=failure,
        tower_probability=falls,
        direct_probability=direct,
        peak_ms=np.maximum.reduceat(speed_ms, starts)[stretch] * line.site_factor,
        outage_cost=member.outage_cost(failures=failure, towers=float(falls.sum())),
        rebuild_cost=0.0,
        warnings=(*coverage_warnings(grids, ice_mm), *section_warnings(layout)),
    )


def _by_tower(readings: Readings, towers: int) -> tuple[Ints, Ints, Ints]:
    """An order of the readings, and where each tower's begin and end in it."""
    count = len(readings.speed_ms)
    tower = np.zeros(count, np.int64) if readings.tower is None else np.asarray(readings.tower)
    if tower.shape != (count,) or tower.min() < 0 or tower.max() >= towers:
        raise InputError(f"Give each reading one of the line's towers, from 0 to {towers - 1}.")
    listed, sizes = np.unique(tower, return_counts=True)
    nearest = np.searchsorted((listed[1:] + listed[:-1]) / 2, np.arange(towers))
    ends = sizes.cumsum()
    return np.argsort(tower, kind="stable"), (ends - sizes)[nearest], ends[nearest]
