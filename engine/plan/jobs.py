"""The fleet cut into jobs: sets of physical towers that are treated together or not at all.

A job is an anchor, or the suspension towers of a section. Where lines share only some towers of
a section, these are a job of their own. A piece is a job's place on one line.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.fleet.inputs import Member
from gridward.engine.line import Fragility, Line
from gridward.engine.line.towers import ROLES
from gridward.engine.plan.treatments import PriceList

Place = tuple[int, int]
"""A line, and a tower or a unit on it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Jobs:
    prices: PriceList
    structures: list[list[list[Place]]]
    """By job and physical tower: the rows that describe it."""
    is_anchor: Bools
    """A tower that is an anchor on any line is priced as one."""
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

    def under(self, strategy: str) -> Ints:
        """Each job's option if the whole fleet followed the strategy."""
        option = np.array(self.prices.strategies[strategy])[self.is_anchor.astype(np.int64)]
        chosen: Ints = option * self.allowed[np.arange(len(self)), option]
        return chosen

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


def find_jobs(members: Sequence[Member], prices: PriceList, fragility: Fragility) -> Jobs:
    lines = [member.line for member in members]
    units = [(2 * line.is_anchor.cumsum() - 1 - line.is_anchor).tolist() for line in lines]
    by_places: dict[tuple[Place, ...], list[list[Place]]] = defaultdict(list)
    for rows in _structures(members):
        by_places[tuple(sorted({(line, units[line][tower]) for line, tower in rows}))].append(rows)
    structures = list(by_places.values())
    pieces = sorted((*place, job) for job, places in enumerate(by_places) for place in places)
    piece_line, piece_unit, piece_job = np.array(pieces).T
    line_offsets = np.searchsorted(piece_line, np.arange(len(lines) + 1))

    number = {piece: index for index, piece in enumerate(pieces)}
    tower_piece = [np.empty(len(line), np.int64) for line in lines]
    for job, towers in enumerate(structures):
        for line, tower in (row for rows in towers for row in rows):
            tower_piece[line][tower] = number[line, units[line][tower], job] - line_offsets[line]

    roles = [{ROLES[unit % 2 == 0] for _, unit in places} for places in by_places]
    is_anchor = np.array(["anchor" in job for job in roles])
    changed = np.zeros((len(structures), len(prices.treatments) + 1), np.int64)
    for option, treatment in enumerate(prices.treatments, start=1):
        has_curves = {role for role in ROLES if treatment.condition in fragility.conditions(role)}
        for job in np.flatnonzero(is_anchor == (treatment.role == "anchor")).tolist():
            if roles[job] <= has_curves:
                changed[job, option] = len(to_change(structures[job], lines, treatment.condition))
    job_pieces = np.argsort(piece_job, kind="stable")
    return Jobs(
        prices=prices,
        structures=structures,
        is_anchor=is_anchor,
        towers_changed=changed,
        ticks=changed * np.array([0, *(treatment.ticks for treatment in prices.treatments)]),
        allowed=changed > 0,
        piece_job=piece_job,
        piece_line=piece_line,
        piece_unit=piece_unit,
        line_offsets=line_offsets,
        tower_piece=tower_piece,
        job_offsets=np.searchsorted(piece_job[job_pieces], np.arange(len(structures) + 1)),
        job_pieces=job_pieces,
    )


def to_change(towers: list[list[Place]], lines: Sequence[Line], condition: str) -> list[int]:
    """Which of these physical towers are not yet in that condition on all their lines."""
    return [
        index
        for index, rows in enumerate(towers)
        if any(lines[line].conditions[tower] != condition for line, tower in rows)
    ]


def _structures(members: Sequence[Member]) -> list[list[Place]]:
    rows: dict[object, list[Place]] = defaultdict(list)
    for line, member in enumerate(members):
        for tower, name in enumerate(member.structure_ids or [None] * len(member.line)):
            rows[name or (line, tower)].append((line, tower))
    return list(rows.values())
