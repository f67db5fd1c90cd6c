"""The fleet's simulated years, station by station."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.fleet.inputs import Member, Station, line_offsets
from gridward.engine.fleet.sharing import in_order_of
from gridward.engine.fleet.structures import Structures
from gridward.engine.fleet.years import Group, simulate
from gridward.engine.hazard.shared_storms import SharedStorms
from gridward.engine.hazard.site_storms import SiteProfiles
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.local_wind import counting_for
from gridward.engine.workers import Workers, slices

_TOWERS_PER_PIECE = 1e7
"""Fallen towers: about a second of work, beside which laying a group out again costs little."""
_TOWERS_PER_GROUPED_PIECE = 2e9
"""The same where like storms share a simulation, as fewer would in a smaller piece."""
_YEARS_PER_PIECE = 100_000
_FEW_TOWERS = 3e5
"""With fewer fallen towers than this, ranking the storms would take longer than it saves."""
_MOST_TOWERS = 1e12
_MOST_FAILURES_PER_LINE_YEAR = 5000


@dataclass(frozen=True, kw_only=True, eq=False)
class Catalogue:
    independent: Floats
    """Each year's loss, with each station's storms drawn apart from the others'."""
    dependent: Floats
    """With every station's years put in order of loss before they are added."""
    shared: Floats | None
    """With them put in the order that shared storms give. None if those are unknown."""
    line_knock_on_per_year: Floats
    structure_knock_on_per_year: Floats


class _Task(NamedTuple):
    """Some years of some lines on one station, and what is taken from them."""

    group: Group
    years: slice
    lines: Ints
    structures: Ints
    """The fleet's numbers of the group's, as are the lines."""
    gives_losses: bool


def fleet_catalogue(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    structures: Structures,
    *,
    failures_per_year: Floats,
    row_per_year: Floats,
    fragility: Fragility,
    model: FailureModel,
    years: int,
    seed: int,
    shared: SharedStorms | None,
    workers: Workers,
) -> Catalogue:
    """The lines' exact rates only guide the work."""
    if (
        failures_per_year.max() > _MOST_FAILURES_PER_LINE_YEAR
        or row_per_year.sum() * years > _MOST_TOWERS
    ):
        worst = members[int(failures_per_year.argmax())].line.line_id
        raise InputError(
            f"About {row_per_year.sum():.3g} towers would fall each year, too many to "
            f"simulate for {years:,} years. Line {worst} fails most often:",
            fix="check its climate and curves with {command:line risk, method=exact}.",
        )
    station_of = np.array([member.station_id for member in members])
    station_ids = sorted({member.station_id for member in members})
    shared = shared if len(station_ids) > 1 else None
    if shared and (lacking := [name for name in station_ids if name not in shared.sites]):
        raise InputError(f'The shared storms lack station "{lacking[0]}". Give its record too.')
    group_of = partial(_group, members, line_offsets(members), stations, structures, row_per_year)
    tasks: list[_Task] = []
    for station_id in station_ids:
        profiles = shared.at(station_id) if shared else None
        tasks += _tasks(group_of, np.flatnonzero(station_of == station_id), profiles, years)

    independent, dependent, together = np.zeros((3, years))
    by_line, by_structure = np.zeros(len(members)), np.zeros(len(structures.leading_row))
    work = partial(simulate, fragility=fragility, model=model, seed=seed)
    done = zip(tasks, workers.map(work, [(task.group, task.years) for task in tasks]), strict=True)
    for station_id, found in groupby(done, lambda pair: pair[0].group.station_id):
        loss, shared_loss = np.empty((2, years))
        for task, simulated in found:
            if task.gives_losses:
                loss[task.years], shared_loss[task.years] = simulated.loss, simulated.shared_loss
            by_line[task.lines] += simulated.line_knock_ons
            by_structure[task.structures] += simulated.structure_knock_ons
        independent += loss
        dependent += np.sort(loss)
        together += in_order_of(shared_loss, loss, seed, station_id) if shared else loss
    return Catalogue(
        independent=independent,
        dependent=dependent,
        shared=together if shared or len(station_ids) == 1 else None,
        line_knock_on_per_year=by_line / years,
        structure_knock_on_per_year=by_structure / years,
    )


def _tasks(
    group_of: Callable[[Ints], tuple[Group, Ints]],
    lines: Ints,
    profiles: SiteProfiles | None,
    years: int,
) -> list[_Task]:
    """Knock-ons need every storm simulated, but only on the lines that share a tower."""
    group, structures = group_of(lines)
    starts = line_offsets(group.members)[:-1]
    is_shared = np.bincount(group.row_structure)[group.row_structure] > 1
    shares = np.logical_or.reduceat(is_shared, starts)
    falls = np.add.reduceat(group.row_per_year, starts) * min(years, _YEARS_PER_PIECE)
    groups_storms = bool(falls.sum() > max(_FEW_TOWERS, 2 * falls[shares].sum()))
    group = replace(group, profiles=profiles, groups_storms=groups_storms)
    tasks = [_Task(group, part, lines, structures, True) for part in _cut(group, years)]
    if groups_storms and shares.any():
        group, structures = group_of(lines := lines[shares])
        tasks += [_Task(group, part, lines, structures, False) for part in _cut(group, years)]
    return tasks


def _cut(group: Group, years: int) -> list[slice]:
    towers = _TOWERS_PER_GROUPED_PIECE if group.groups_storms else _TOWERS_PER_PIECE
    parts = math.ceil(max(years * group.row_per_year.sum() / towers, years / _YEARS_PER_PIECE))
    return slices(years, math.ceil(years / parts))


def _group(
    members: Sequence[Member],
    offsets: Ints,
    stations: Mapping[str, Station],
    structures: Structures,
    row_per_year: Floats,
    lines: Ints,
) -> tuple[Group, Ints]:
    """Also gives the fleet's number of each of the group's structures."""
    rows = np.concatenate([np.arange(offsets[line], offsets[line + 1]) for line in lines])
    own, row_structure = np.unique(structures.of_row[rows], return_inverse=True)
    leading = structures.leading_row[own]
    place = np.searchsorted(rows[:-1], leading)
    station_id = members[lines[0]].station_id
    winds = (members[line].line.local_wind for line in lines)
    return Group(
        station_id=station_id,
        climate=counting_for(stations[station_id].climate, winds),
        members=[members[line] for line in lines],
        row_structure=row_structure,
        leading_row=np.where(rows[place] == leading, place, -1),
        row_per_year=row_per_year[rows],
        rebuild_price=structures.rebuild_price[own],
    ), own
