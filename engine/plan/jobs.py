"""The fleet cut into jobs: sets of physical towers that are treated together or not at all.

A job is an anchor, or the suspension towers of a section. Where lines share only some towers of
a section, these are a job of their own. A piece is what a job has on one line, as far as it
falls as one: under the sections rule a stretch of towers, and under the others a single tower.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cost.treating import with_anti_cascade_towers
from gridward.engine.fleet.inputs import Member
from gridward.engine.line import FailureModel, Fragility, Line
from gridward.engine.line.layout import distinct_rows, strength_sources
from gridward.engine.plan.effects import Effects, anchors_under
from gridward.engine.plan.treatments import PriceList

Place = tuple[int, int]
"""A line, and a tower or a unit on it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Jobs:
    prices: PriceList
    lines: Sequence[Line]
    structures: list[list[list[Place]]]
    """By job and physical tower: the rows that describe it."""
    tower_structure: list[Ints]
    """For each line. Physical towers are numbered job by job."""
    structure_job: Ints
    strengthened: Bools
    """By option and physical tower, as is the next."""
    made_anti_cascade: Bools
    is_anchor: Bools
    """Work on a tower that is an anchor on any line is priced as an anchor's."""
    is_rebuilt_as_anchor: Bools
    towers_changed: Ints
    """By job and option, as are the next two."""
    ticks: Ints
    allowed: Bools
    """False for no work, for work that would change nothing, and for another role's."""
    piece_job: Ints
    """Pieces are in the order of the lines, and then along each."""
    piece_line: Ints
    piece_unit: Ints
    """As in a layout: even for an anchor, odd for the suspension towers after it."""
    line_offsets: Ints
    tower_piece: list[Ints]
    """For each line, counted from its first piece."""
    job_offsets: Ints
    job_pieces: Ints
    """Job `j` has the pieces `job_pieces[job_offsets[j]:job_offsets[j + 1]]`."""

    def __len__(self) -> int:
        return len(self.structures)

    def pieces_of_line(self, line: int) -> slice:
        return slice(self.line_offsets[line], self.line_offsets[line + 1])

    def pieces_of(self, jobs: Ints) -> tuple[Ints, Ints]:
        """All pieces of these jobs, after the index in `jobs` that each belongs to."""
        counts = self.job_offsets[jobs + 1] - self.job_offsets[jobs]
        index = np.repeat(np.arange(len(jobs)), counts)
        within = np.arange(len(index)) - (counts.cumsum() - counts)[index]
        return index, self.job_pieces[self.job_offsets[jobs][index] + within]

    def lines_of(self, jobs: Ints) -> Ints:
        return np.unique(self.piece_line[self.pieces_of(jobs)[1]])

    def groups(self, jobs: Ints) -> list[Ints]:
        """These jobs, parted so that no line has jobs in two groups."""
        if not len(jobs):
            return []
        index, piece = self.pieces_of(jobs)
        size = len(jobs) + len(self.tower_piece)
        links = np.ones(len(index)), (index, len(jobs) + self.piece_line[piece])
        _, label = connected_components(coo_array(links, shape=(size, size)), directed=False)
        return [jobs[members] for members in alike(label[: len(jobs)].astype(np.int64))]

    @cached_property
    def under_strategies(self) -> Ints:
        """By strategy: each job's option if the whole fleet followed it."""
        plans = np.zeros((len(self.prices.strategies), len(self)), np.int64)
        for plan, options in zip(plans, self.prices.strategies.values(), strict=True):
            for option in filter(None, options):
                for part in (*reversed(self.prices.treatments[option - 1].halves or ()), option):
                    plan[self.allowed[:, part]] = part
        return plans

    def treated(self, number: int, plan: Ints) -> Line:
        """A line once the plan, which has an option for each job, is carried out."""
        line, structure = self.lines[number], self.tower_structure[number]
        option = plan[self.structure_job[structure]]
        for each in filter(None, np.unique(option).tolist()):
            if work := self.prices.treatments[each - 1].strengthening:
                line = work.applied(line, self.strengthened[each, structure] & (option == each))
        return with_anti_cascade_towers(line, self.made_anti_cascade[option, structure])

    def carriers(self, tower_per_year: Sequence[Floats]) -> list[list[Place]]:
        """By job and physical tower, the row whose falls are paid for: that with the most."""

        def rate(row: Place) -> float:
            return float(f"{tower_per_year[row[0]][row[1]]:.4e}")

        return [
            [max(rows, key=rate) if len(rows) > 1 else rows[0] for rows in job]
            for job in self.structures
        ]


def alike(labels: Ints) -> list[Ints]:
    """The indices of each label, in order.

    >>> [each.tolist() for each in alike(np.array([7, 2, 7]))]
    [[1], [0, 2]]
    """
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


def find_jobs(
    members: Sequence[Member], prices: PriceList, fragility: Fragility, model: FailureModel
) -> Jobs:
    lines = [member.line for member in members]
    units = [_units(line.is_anchor).tolist() for line in lines]
    by_places: dict[tuple[Place, ...], list[list[Place]]] = defaultdict(list)
    for rows in _structures(members):
        by_places[tuple(sorted({(line, units[line][tower]) for line, tower in rows}))].append(rows)
    structures = list(by_places.values())
    structure_job = np.repeat(np.arange(len(structures)), [len(job) for job in structures])
    tower_structure = [np.empty(len(line), np.int64) for line in lines]
    for number, rows in enumerate(rows for job in structures for rows in job):
        for line, tower in rows:
            tower_structure[line][tower] = number
    effects = Effects(lines, np.concatenate(tower_structure), fragility, model)

    def count(by_structure: Bools) -> Ints:
        return np.bincount(structure_job[by_structure], minlength=len(structures))

    is_anchor = count(effects.on_any_line(lambda line: line.is_anchor)) > 0
    can_be_treated = count(effects.have_own_strength()) > 0
    options = len(prices.treatments) + 1
    strengthened, stops = np.zeros((2, options, len(structure_job)), bool)
    changed, ticks = np.zeros((2, len(structures), options), np.int64)
    for option, treatment in enumerate(prices.treatments, start=1):
        stronger, stopping = effects.strengthened(treatment), effects.made_anti_cascade(treatment)
        is_open = can_be_treated & (is_anchor == (treatment.role == "anchor"))
        if treatment.strengthening:
            is_open &= (count(stronger) > 0) & (count(effects.lack_curves(treatment)) == 0)
        if treatment.anti_cascade:
            is_open &= (count(stopping) > 0) & (
                count(stopping & effects.cannot_stop(treatment)) == 0
            )
        strengthened[option], stops[option] = (
            np.array([stronger, stopping]) & is_open[structure_job]
        )
        changed[:, option] = count(strengthened[option] | stops[option])
        ticks[:, option] = (
            count(strengthened[option]) * treatment.ticks
            + count(stops[option]) * treatment.anti_cascade_ticks
        )

    may_stop: Bools = np.asarray(stops.any(axis=0))
    cut = [
        _pieces(line, structure_job[structure], may_stop[structure], model)
        for line, structure in zip(lines, tower_structure, strict=True)
    ]
    piece_job = np.concatenate([each.job for each in cut])
    sizes = [len(each.job) for each in cut]
    job_pieces = np.argsort(piece_job, kind="stable")
    return Jobs(
        prices=prices,
        lines=lines,
        structures=structures,
        tower_structure=tower_structure,
        structure_job=structure_job,
        strengthened=strengthened,
        made_anti_cascade=stops,
        is_anchor=is_anchor,
        is_rebuilt_as_anchor=count(effects.on_any_line(partial(anchors_under, model=model))) > 0,
        towers_changed=changed,
        ticks=ticks,
        allowed=changed > 0,
        piece_job=piece_job,
        piece_line=np.repeat(np.arange(len(lines)), sizes),
        piece_unit=np.concatenate([each.unit for each in cut]),
        line_offsets=np.cumsum([0, *sizes]),
        tower_piece=[each.of_tower for each in cut],
        job_offsets=np.searchsorted(piece_job[job_pieces], np.arange(len(structures) + 1)),
        job_pieces=job_pieces,
    )


class _Pieces(NamedTuple):
    job: Ints
    unit: Ints
    of_tower: Ints


def _pieces(line: Line, tower_job: Ints, may_stop: Bools, model: FailureModel) -> _Pieces:
    """A tower that has another's strength goes with that one's job."""
    by_sections = model.cascade_of(line) == "sections"
    stretch = _units(line.is_anchor | may_stop) if by_sections else np.arange(len(line))
    job = tower_job[strength_sources(line, model)]
    example, piece = distinct_rows(stretch, job)
    return _Pieces(job[example], _units(line.is_anchor)[example], piece)


def _units(is_anchor: Bools) -> Ints:
    units: Ints = 2 * is_anchor.cumsum() - 1 - is_anchor
    return units


def _structures(members: Sequence[Member]) -> list[list[Place]]:
    rows: dict[object, list[Place]] = defaultdict(list)
    for line, member in enumerate(members):
        for tower, name in enumerate(member.structure_ids or [None] * len(member.line)):
            rows[name or (line, tower)].append((line, tower))
    return list(rows.values())
