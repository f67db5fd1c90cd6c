"""What the fleet loses today, and what any sequence of changes to it saves."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cache import Cache, fingerprint
from gridward.engine.cost.life_cycle import annuity_factor, rebuilding
from gridward.engine.fleet.inputs import Member
from gridward.engine.lanes import Singles
from gridward.engine.line import FailureModel, Line
from gridward.engine.line.towers import ROLES
from gridward.engine.plan import tree
from gridward.engine.plan.chances import Chances
from gridward.engine.plan.dividing import divided
from gridward.engine.plan.jobs import Jobs, Place, alike
from gridward.engine.plan.storms import Terms
from gridward.engine.plan.today import Rules, Today
from gridward.engine.plan.variants import LineOptions, Variants
from gridward.engine.workers import Workers, slices

_CHANCES_PER_BATCH = 1 << 20


class LineScript(NamedTuple):
    """What a script does to the pieces of one line, after a first step that sets them all."""

    line: int
    step: Ints
    """Those of the script that touch the line."""
    offsets: Ints
    piece: Ints
    option: Ints

    @property
    def changes(self) -> tuple[Ints, Ints, Ints]:
        """All of it that does not depend on the other lines."""
        return self.offsets, self.piece, self.option

    def wanted(self, options: LineOptions) -> Bools:
        wanted = np.zeros_like(options.open)
        wanted[self.piece, self.option] = True
        return wanted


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

    def by_line(self, jobs: Jobs, start: Ints | None = None) -> list[LineScript]:
        change, piece = jobs.pieces_of(self.job)
        order = np.lexsort([piece, self.step[change]])
        change, piece = change[order], piece[order]
        scripts = []
        for rows in alike(jobs.piece_line[piece]):
            line = int(jobs.piece_line[piece[rows[0]]])
            span = jobs.pieces_of_line(line)
            count = span.stop - span.start
            first = np.zeros(count, np.int64) if start is None else start[jobs.piece_job[span]]
            step, offsets = np.unique(self.step[change[rows]], return_index=True)
            own = LineScript(
                line,
                step,
                np.concatenate([[0], count + offsets, [count + len(rows)]]),
                np.concatenate([np.arange(count), piece[rows] - span.start]),
                np.concatenate([first, self.option[change[rows]]]),
            )
            scripts.append(own)
        return scripts


class LineCourse(NamedTuple):
    """What a line has saved by each step that touches it."""

    line: int
    step: Ints
    money: Floats
    failures_per_year: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Fleet:
    members: Sequence[Member]
    rules: Rules
    jobs: Jobs
    today: Sequence[Today]
    carriers: list[list[Place]]
    pieces: list[tree.Pieces]
    fall_price: list[Floats]
    """By line, piece and option: over the horizon for one fall a year, as is the outage's."""
    loss: Floats
    """Each line's, over the horizon, if nothing is done."""
    cache: Cache

    @cached_property
    def fingerprints(self) -> list[bytes]:
        """By line: of all that its loss under any plan rests on."""
        joint_mw = [member.joint_load_mw for member in self.members]
        storms = [today.fingerprint for today in self.today]
        lines = zip(storms, self.pieces, joint_mw, self.fall_price, self.loss, strict=True)
        return [*map(fingerprint, lines)]

    def variants(self, line: int, wanted: Bools) -> tuple[Variants, Chances]:
        today = self.today[line]
        variants = today.options.variants(wanted)
        station = today.station.exposure(variants) if today.station else None
        return variants, Chances(variants.rows, station, today.replays)

    def steps(self, script: LineScript, variants: Variants) -> tree.Steps:
        kind, price = self.today[script.line].options.kind, self.fall_price[script.line]
        cells = script.piece, script.option
        own, weak = variants.own[cells], variants.weak[cells]
        return tree.Steps(script.offsets, script.piece, own, weak, kind[cells], price[cells])

    def with_joint_load(self, lines: Ints, load_mw: Floats) -> "Fleet":
        """With these in place of the further load that each failure of those lines sheds."""
        members, pieces, loss = list(self.members), list(self.pieces), self.loss.copy()
        for line, joint_load_mw in zip(lines.tolist(), load_mw.tolist(), strict=True):
            members[line] = replace(members[line], joint_load_mw=joint_load_mw)
            price = _outage_price(members[line])
            loss[line] += (price - pieces[line].outage_price) * self.today[line].failures_per_year
            pieces[line] = pieces[line]._replace(outage_price=price)
        return replace(self, members=members, pieces=pieces, loss=loss)


def priced_fleet(
    members: Sequence[Member], rules: Rules, jobs: Jobs, today: Sequence[Today], cache: Cache
) -> Fleet:
    carriers = jobs.carriers([line.tower_per_year for line in today])
    rebuilt = [np.zeros((2, len(member.line))) for member in members]
    for towers, is_anchor in zip(carriers, jobs.is_rebuilt_as_anchor.tolist(), strict=True):
        for line, tower in towers:
            rebuilt[line][int(is_anchor), tower] = 1
    pieces, fall_price, loss = [], [], []
    for line, member in enumerate(members):
        costs, longer_outage = member.costs, member.outage_cost(failures=0.0, towers=1.0)
        annuity = annuity_factor(years=costs.years, discount_rate=costs.discount_rate)
        suspension, anchors = rebuilt[line]
        by_tower = annuity * (rebuilding(costs, suspension, anchors) + longer_outage)
        as_stop = annuity * (rebuilding(costs, 0 * anchors, suspension + anchors) + longer_outage)
        by_piece = [np.bincount(jobs.tower_piece[line], e)[:, None] for e in (as_stop, by_tower)]
        fall_price.append(np.where(today[line].options.kind == tree.STOP, *by_piece))
        outage, unit = _outage_price(member), jobs.piece_unit[jobs.pieces_of_line(line)]
        pieces.append(_pieces(member.line, unit, rules.model, outage))
        loss.append(outage * today[line].failures_per_year + by_tower @ today[line].tower_per_year)
    return Fleet(
        members=members,
        rules=rules,
        jobs=jobs,
        today=today,
        carriers=carriers,
        pieces=pieces,
        fall_price=fall_price,
        loss=np.array(loss),
        cache=cache,
    )


def _outage_price(member: Member) -> float:
    annuity = annuity_factor(years=member.costs.years, discount_rate=member.costs.discount_rate)
    return float(annuity * member.outage_cost(failures=1.0, towers=0.0))


def _pieces(line: Line, unit: Ints, model: FailureModel, outage_price: float) -> tree.Pieces:
    cascade, is_anchor = model.cascade_of(line), unit % 2 == 0
    _, starts, leaf = np.unique(unit, return_index=True, return_inverse=True)
    ranges = model.ranges if cascade == "neighbours" else ()
    reach = int(max((max(-pull.first, pull.last) for pull in ranges), default=0))
    pulled = np.zeros((len(ROLES), 2 * reach + 1))
    for pull in ranges:
        covered = slice(reach + int(pull.first), reach + int(pull.last) + 1)
        pulled[ROLES.index(pull.role), covered] += pull.probability
    return tree.Pieces(
        leaf=leaf,
        leaf_offsets=np.append(starts, len(unit)),
        anchors=np.flatnonzero(is_anchor),
        anchors_before=is_anchor.cumsum() - is_anchor,
        rule={"sections": tree.SECTIONS, "neighbours": tree.TABLE}.get(cascade, tree.RUNS),
        run_chance=float(model.run_chance) if cascade == "runs" else 0.0,
        pulled=pulled,
        outage_price=outage_price,
    )


@dataclass(frozen=True, eq=False)
class Savings:
    """Runs scripts on the summary of each line's climate, or else on all of it."""

    fleet: Fleet
    exact: bool = False
    workers: Workers = field(default_factory=lambda: Workers(threads=1))
    remembered: Bools | None = None
    """The only options that scripts will use, if their chances are to be kept between calls."""
    cached: bool = False
    """Whether another run is likely to ask the same of most lines."""
    _chances: dict[int, tuple[Variants, Singles]] = field(default_factory=dict)

    def of(self, script: Script, start: Ints | None = None) -> Floats:
        """The loss saved by each step, against the plan that the script starts from."""
        gain = np.zeros(script.steps)
        for course in self.by_line(script, start):
            gain[course.step] += np.diff(course.money, prepend=0)
        return gain.cumsum()

    def by_line(self, script: Script, start: Ints | None = None) -> list[LineCourse]:
        scripts = script.by_line(self.fleet.jobs, start)
        if self.remembered is not None:
            return [self._course(each, self.workers) for each in scripts]
        return divided(self._course, scripts, [len(each.piece) for each in scripts], self.workers)

    def _course(self, script: LineScript, workers: Workers) -> LineCourse:
        if self.cached:
            inputs = "course", self.fleet.fingerprints[script.line], self.exact, script.changes
            totals = self.fleet.cache(inputs, lambda: {"": self._walk(script, workers)})[""]
        else:
            totals = self._walk(script, workers)
        return LineCourse(script.line, script.step, *totals)

    def _walk(self, script: LineScript, workers: Workers) -> Floats:
        fleet, line = self.fleet, script.line
        terms = fleet.today[line].terms() if self.exact else fleet.today[line].summary
        pieces = fleet.pieces[line]
        if self.remembered is not None:
            variants, chance = self._remember(line, self.remembered, terms)
            return tree.walk(pieces, fleet.steps(script, variants), chance, terms.per_year)
        variants, chances = fleet.variants(line, script.wanted(fleet.today[line].options))
        changes = fleet.steps(script, variants)

        def evaluate(batch: slice) -> Floats:
            chance = chances(terms.pattern[batch], terms.log_peak[batch])
            return tree.walk(pieces, changes, chance, terms.per_year[batch])

        size = _CHANCES_PER_BATCH // (variants.layout.trials + len(script.piece))
        batches = slices(len(terms), max(size // tree.STORMS_PER_SUM, 1) * tree.STORMS_PER_SUM)
        return sum(workers.map(evaluate, batches), np.zeros((2, len(script.step))))

    def _remember(self, line: int, options: Bools, terms: Terms) -> tuple[Variants, Singles]:
        if line not in self._chances:
            jobs = self.fleet.jobs
            wanted = options[jobs.piece_job[jobs.pieces_of_line(line)]]
            wanted[:, 0] = True
            variants, chances = self.fleet.variants(line, wanted)
            self._chances[line] = variants, chances(terms.pattern, terms.log_peak)
        return self._chances[line]
