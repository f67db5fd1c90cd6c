"""The fleet's simulated years, station by station."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.fleet.inputs import Member, Station, line_offsets
from gridward.engine.fleet.sharing import in_order_of
from gridward.engine.fleet.structures import Structures
from gridward.engine.fleet.years import BLOCK_YEARS, Group, simulate
from gridward.engine.hazard.shared_storms import SharedStorms
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.local_wind import counting_for
from gridward.engine.workers import Workers, slices

_TOWERS_PER_PIECE = 1e7
"""Fallen towers: about a second of work, beside which laying a group out again costs little."""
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


def fleet_catalogue(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    structures: Structures,
    *,
    failures_per_year: Floats,
    towers_lost_per_year: Floats,
    fragility: Fragility,
    model: FailureModel,
    years: int,
    seed: int,
    shared: SharedStorms | None,
    workers: Workers,
) -> Catalogue:
    """The lines' exact rates serve only to cut the work into pieces."""
    if (
        failures_per_year.max() > _MOST_FAILURES_PER_LINE_YEAR
        or towers_lost_per_year.sum() * years > _MOST_TOWERS
    ):
        worst = members[int(failures_per_year.argmax())].line.line_id
        raise InputError(
            f"About {towers_lost_per_year.sum():.3g} towers would fall each year, too many to "
            f"simulate for {years:,} years. Line {worst} fails most often:",
            fix="check its climate and curves with {command:line risk, method=exact}.",
        )
    station_of = np.array([member.station_id for member in members])
    pieces: list[tuple[Group, slice]] = []
    numbers: dict[str, tuple[Ints, Ints]] = {}
    station_ids = sorted({member.station_id for member in members})
    shared = shared if len(station_ids) > 1 else None
    if shared and (lacking := [name for name in station_ids if name not in shared.sites]):
        raise InputError(f'The shared storms lack station "{lacking[0]}". Give its record too.')
    for station_id in station_ids:
        lines = np.flatnonzero(station_of == station_id)
        group, own = _group(members, lines, stations[station_id], structures, shared)
        numbers[station_id] = lines, own
        parts = math.ceil(towers_lost_per_year[lines].sum() * years / _TOWERS_PER_PIECE) or 1
        size = BLOCK_YEARS * math.ceil(years / parts / BLOCK_YEARS)
        pieces += [(group, part) for part in slices(years, size)]

    independent, dependent, together = np.zeros((3, years))
    by_line, by_structure = np.zeros(len(members)), np.zeros(len(structures.leading_row))
    done = workers.map(partial(simulate, fragility=fragility, model=model, seed=seed), pieces)
    for station_id, found in groupby(zip(pieces, done, strict=True), lambda x: x[0][0].station_id):
        lines, own = numbers[station_id]
        loss, shared_loss = np.empty((2, years))
        for (_, part), simulated in found:
            loss[part] = simulated.loss
            shared_loss[part] = simulated.shared_loss
            by_line[lines] += simulated.line_knock_ons
            by_structure[own] += simulated.structure_knock_ons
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


def _group(
    members: Sequence[Member],
    lines: Ints,
    station: Station,
    structures: Structures,
    shared: SharedStorms | None,
) -> tuple[Group, Ints]:
    """Also gives the fleet's number of each of the group's structures."""
    offsets = line_offsets(members)
    rows = np.concatenate([np.arange(offsets[line], offsets[line + 1]) for line in lines])
    own, row_structure = np.unique(structures.of_row[rows], return_inverse=True)
    place = np.full(offsets[-1], -1)
    place[rows] = np.arange(len(rows))
    station_id = members[lines[0]].station_id
    return Group(
        station_id=station_id,
        climate=counting_for(station.climate, (members[line].line.local_wind for line in lines)),
        profiles=shared.at(station_id) if shared else None,
        members=[members[line] for line in lines],
        row_structure=row_structure,
        leading_row=place[structures.leading_row[own]],
        rebuild_price=structures.rebuild_price[own],
    ), own
