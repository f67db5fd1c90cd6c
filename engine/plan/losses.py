"""What the fleet loses today, and what any sequence of changes to it saves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cost.life_cycle import annuity_factor, outage_per_served, rebuilding, served
from gridward.engine.fleet.inputs import Member
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.exposure import Exposure
from gridward.engine.plan import tree
from gridward.engine.plan.cyclones import Chances
from gridward.engine.plan.jobs import Jobs, Place, alike
from gridward.engine.plan.storms import Terms
from gridward.engine.plan.today import Today
from gridward.engine.plan.variants import Variants, lay_out_variants
from gridward.engine.workers import Workers, slices

_CHANCES_PER_BATCH = 1 << 20
_FEWEST_TERMS_PER_BATCH = 16 * tree.LANES


class Script(NamedTuple):
    """Changes that are made one step after another. A step may have several, or none."""

    steps: int
    step: Ints
    job: Ints
    option: Ints

    @classmethod
    def through(cls, plans: Ints, jobs: Ints) -> "Script":
        """From no work, through plans that have a row each and a column for each of these jobs."""
        step, column = np.nonzero(np.diff(plans, axis=0, prepend=0))
        return cls(len(plans), step, jobs[column], plans[step, column].astype(np.int64))

    @classmethod
    def one_by_one(cls, job: Ints, option: Ints) -> "Script":
        return cls(len(job), np.arange(len(job)), job, option)

    @classmethod
    def each_alone(cls, start: Ints, job: Ints, option: Ints) -> "Script":
        """Each change, with the one before it undone."""
        step = np.arange(len(job)).repeat(2)[1:]
        undone = np.column_stack([option, start[job]]).ravel()[:-1]
        return cls(len(job), step, job.repeat(2)[:-1], undone)


class LineCourse(NamedTuple):
    """What a line has saved by each step that touches it."""

    line: int
    step: Ints
    money: Floats
    failures_per_year: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Fleet:
    members: Sequence[Member]
    fragility: Fragility
    model: FailureModel
    jobs: Jobs
    today: Sequence[Today]
    carriers: list[list[Place]]
    pieces: list[tree.Pieces]
    """With prices over the horizon for one fall a year."""
    loss: Floats
    """Each line's, over the horizon, if nothing is done."""

    def variants(self, line: int, wanted: Bools) -> tuple[Variants, Chances]:
        variants = lay_out_variants(
            self.members[line].line,
            self.jobs.tower_piece[line],
            wanted,
            prices=self.jobs.prices,
            fragility=self.fragility,
            model=self.model,
        )
        today = self.today[line]
        station = None if today.patterns is None else Exposure(variants.layout, today.patterns)
        return variants, Chances(variants, station, today.replays)


def priced_fleet(
    members: Sequence[Member],
    fragility: Fragility,
    model: FailureModel,
    jobs: Jobs,
    today: Sequence[Today],
) -> Fleet:
    carriers = jobs.carriers([line.tower_per_year for line in today])
    rebuilt = [np.zeros((2, len(member.line))) for member in members]
    for towers, is_anchor in zip(carriers, jobs.is_anchor.tolist(), strict=True):
        for line, tower in towers:
            rebuilt[line][int(is_anchor), tower] = 1
    pieces, loss = [], []
    for line, member in enumerate(members):
        costs = member.costs
        annuity = annuity_factor(years=costs.years, discount_rate=costs.discount_rate)
        longer_outage = served(costs) * outage_per_served(costs, 0.0, 1.0)
        by_tower = annuity * (rebuilding(costs, rebuilt[line][0], rebuilt[line][1]) + longer_outage)
        outage = annuity * served(costs) * outage_per_served(costs, 1.0, 0.0)
        is_anchor = jobs.piece_unit[jobs.pieces_of_line(line)] % 2 == 0
        pieces.append(
            tree.Pieces(
                price=np.bincount(jobs.tower_piece[line], by_tower).astype(float),
                anchors=np.flatnonzero(is_anchor),
                anchors_before=is_anchor.cumsum() - is_anchor,
                outage_price=float(outage),
            )
        )
        loss.append(outage * today[line].failures_per_year + by_tower @ today[line].tower_per_year)
    return Fleet(
        members=members,
        fragility=fragility,
        model=model,
        jobs=jobs,
        today=today,
        carriers=carriers,
        pieces=pieces,
        loss=np.array(loss),
    )


@dataclass(frozen=True, eq=False)
class Savings:
    """Runs scripts on the summary of each line's climate, or else on all of it."""

    fleet: Fleet
    exact: bool = False
    workers: Workers = field(default_factory=lambda: Workers(threads=1))
    remembered: Bools | None = None
    """The only options that scripts will use, if their chances are to be kept between calls."""
    _chances: dict[int, tuple[Variants, Floats]] = field(default_factory=dict)

    def of(self, script: Script, start: Ints | None = None) -> Floats:
        """The loss saved by each step, against the plan that the script starts from."""
        gain = np.zeros(script.steps)
        for course in self.by_line(script, start):
            gain[course.step] += np.diff(course.money, prepend=0)
        return gain.cumsum()

    def by_line(self, script: Script, start: Ints | None = None) -> list[LineCourse]:
        jobs = self.fleet.jobs
        change, piece = jobs.pieces_of(script.job)
        order = np.lexsort([piece, script.step[change]])
        change, piece = change[order], piece[order]
        courses, done = [], 0
        for rows in alike(jobs.piece_line[piece]):
            line = int(jobs.piece_line[piece[rows[0]]])
            span = jobs.pieces_of_line(line)
            count = span.stop - span.start
            first = np.zeros(count, np.int64) if start is None else start[jobs.piece_job[span]]
            step, offsets = np.unique(script.step[change[rows]], return_index=True)
            totals = self._walk(
                line,
                np.concatenate([[0], count + offsets, [count + len(rows)]]),
                np.concatenate([np.arange(count), piece[rows] - span.start]),
                np.concatenate([first, script.option[change[rows]]]),
                self.workers.during(done / len(piece), (done + len(rows)) / len(piece)),
            )
            courses.append(LineCourse(line, step, *(totals[:, :1] - totals[:, 1:])))
            done += len(rows)
        return courses

    def _walk(
        self, line: int, offsets: Ints, piece: Ints, option: Ints, workers: Workers
    ) -> Floats:
        fleet = self.fleet
        terms = fleet.today[line].terms if self.exact else fleet.today[line].summary
        pieces = fleet.pieces[line]

        def steps(variants: Variants) -> tree.Steps:
            own, weak = variants.own[piece, option], variants.weak[piece, option]
            return tree.Steps(offsets, piece, own, weak)

        if self.remembered is not None:
            variants, chance = self._remember(line, self.remembered, terms)
            return tree.walk(pieces, steps(variants), chance, terms.per_year)
        wanted = np.zeros((len(pieces.price), fleet.jobs.allowed.shape[1]), bool)
        wanted[piece, option] = True
        variants, exposure = fleet.variants(line, wanted)
        changes = steps(variants)

        def evaluate(batch: slice) -> Floats:
            chance = exposure.chances(terms.pattern[batch], terms.log_peak[batch])
            return tree.walk(pieces, changes, chance, terms.per_year[batch])

        size = _CHANCES_PER_BATCH // (variants.layout.trials + len(piece)) // tree.LANES
        batches = slices(len(terms), max(size * tree.LANES, _FEWEST_TERMS_PER_BATCH))
        return sum(workers.map(evaluate, batches), np.zeros((2, len(offsets) - 1)))

    def _remember(self, line: int, options: Bools, terms: Terms) -> tuple[Variants, Floats]:
        if line not in self._chances:
            jobs = self.fleet.jobs
            wanted = options[jobs.piece_job[jobs.pieces_of_line(line)]]
            wanted[:, 0] = True
            variants, exposure = self.fleet.variants(line, wanted)
            self._chances[line] = variants, exposure.chances(terms.pattern, terms.log_peak)
        return self._chances[line]
