"""A portfolio as rows of limits, and any part of it as a program for HiGHS."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.capital.portfolio import NOTHING, Portfolio, work_of
from gridward.engine.linear_program import Program

SLACK = 1e-9
"""Of a limit, by which a sum may pass it: 0.1 + 0.2 is within 0.3."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Part:
    """Some options as a program, with the indices of what it holds."""

    program: Program
    options: Ints
    taken: Ints
    """The options' columns."""
    visits: Ints
    made: Ints
    """The visits' columns."""
    limits: Ints
    limit_rows: Ints
    links: Ints
    """Candidate × years + year, for each row that ties work to its visit."""
    link_rows: Ints


class Model:
    """Limits come in the order: budgets, each limit on jobs by year, exclusions.

    A visit is a site in a year; the last one is free, and stands for none. Costs are counted from
    doing nothing. They and the limits are scaled to numbers near 1, as HiGHS's tolerances assume.
    """

    def __init__(self, portfolio: Portfolio) -> None:
        options, years = portfolio.options, portfolio.years
        self.portfolio, self.years, self.candidates = portfolio, years, options.candidates
        self.candidate, self.year = (
            options.candidate.astype(np.int64),
            options.year.astype(np.int64),
        )
        self.must, self.allowed = portfolio.must(), portfolio.allowed()
        self.idle: Floats = np.where(self.must, np.inf, 0.0)
        """What doing nothing costs each candidate."""
        saving = options.saving
        self.useful: Bools = self.allowed & ((saving > 0) | self.must[self.candidate])
        self.cost_unit = _typical(np.abs(saving[self.useful]))
        self.spend_unit = _typical(options.spend[self.useful])
        self.cost: Floats = -saving / self.cost_unit
        self.shared = years * (1 + len(portfolio.job_limits))
        """The number of limits that the whole fleet shares."""
        self.uses, self.room = self._limits()

        set_ups = portfolio.set_ups
        site_cost = set_ups.cost if set_ups else np.empty(0)
        site = set_ups.site if set_ups else np.full(self.candidates, -1)
        self.group: Ints = np.where(site < 0, len(site_cost) + np.arange(self.candidates), site)
        """A candidate's site, or a number of its own."""
        site = np.minimum(self.group, len(site_cost))[self.candidate]
        spend = np.append(np.repeat(site_cost, years), 0.0)
        self.visit: Ints = np.where(
            np.append(site_cost, 0)[site] > 0, site * years + self.year, len(spend) - 1
        )
        self.visit_year: Ints = np.arange(len(spend)) % years
        self.visit_spend: Floats = spend / self.spend_unit
        discount = (1.0 + portfolio.discount_rate) ** -self.visit_year
        self.visit_cost: Floats = spend * discount / self.cost_unit

    def _limits(self) -> tuple[csc_array, Floats]:
        portfolio, years, count = self.portfolio, self.years, len(self.candidate)
        entries = [(self.year, np.arange(count), portfolio.options.spend / self.spend_unit)]
        room = [portfolio.budgets / self.spend_unit]
        for number, limit in enumerate(portfolio.job_limits, 1):
            jobs = np.broadcast_to(limit.jobs, limit.options.shape)
            entries.append((number * years + self.year[limit.options], limit.options, jobs))
            room.append(np.minimum(np.broadcast_to(limit.most, years), jobs.sum() + 1))
        # One row holds a candidate's own options, and all of one other's that exclude it.
        pairs = np.unique(
            portfolio.exclusions.candidate.astype(np.int64) * count + portfolio.exclusions.option
        )
        excluded, option = np.divmod(pairs, max(count, 1))
        keys, row = np.unique(
            excluded * self.candidates + self.candidate[option], return_inverse=True
        )
        members = csc_array(
            (np.ones(count), (self.candidate, np.arange(count))), shape=(self.candidates, count)
        )
        own = members.tocsr()[keys // max(self.candidates, 1)].tocoo()
        entries.append((self.shared + row, option, np.ones(len(row))))
        entries.append((self.shared + own.row, own.col, own.data))
        rows, columns, values = map(np.concatenate, zip(*entries, strict=True))
        uses = csc_array((values, (rows, columns)), shape=(self.shared + len(keys), count))
        return uses, np.concatenate([*room, np.ones(len(keys))])

    def visits_of(self, work: Ints) -> Ints:
        return np.flatnonzero(np.bincount(self.visit[work], minlength=len(self.visit_cost))[:-1])

    def used_by(self, work: Ints) -> Floats:
        """Of each limit, by these options and their visits."""
        used, visits = np.asarray(self.uses[:, work].sum(axis=1), dtype=float), self.visits_of(work)
        used[: self.years] += np.bincount(
            self.visit_year[visits], self.visit_spend[visits], self.years
        )
        return used

    def cost_of(self, choice: Ints) -> float:
        """Infinite if work that must be done is missing."""
        if (choice[self.must] == NOTHING).any():
            return np.inf
        work = work_of(choice)
        return float(self.cost[work].sum() + self.visit_cost[self.visits_of(work)].sum())

    def least(self, values: Floats, among: Ints, idle: Floats | float = np.inf) -> Floats:
        """For each candidate, the least of `idle` and the values of these options, one each."""
        least = np.full(self.candidates, idle)
        np.minimum.at(least, self.candidate[among], values)
        return least

    def part(self, options: Ints, must: Bools, settled: Ints | None = None) -> Part:
        """The choice among these options, beside work that is settled. Nothing is charged yet."""
        settled = options[:0] if settled is None else settled
        program = Program()
        taken = program.columns(len(options), 0, 1)
        candidates, candidate = np.unique(self.candidate[options], return_inverse=True)
        program.put(program.rows(len(candidates), must[candidates], 1)[candidate], taken)

        uses = self.uses[:, options].tocoo()
        room = np.maximum(self.room - self.used_by(settled), 0)
        binds = np.bincount(uses.row, minlength=len(room)) > room
        binds[: self.shared] = True
        limits, kept = np.flatnonzero(binds), binds[uses.row]
        limit_rows = program.rows(len(limits), upper=room[limits])
        row_of = limit_rows[np.cumsum(binds) - 1]
        program.put(row_of[uses.row[kept]], taken[uses.col[kept]], uses.data[kept])

        unpaid = self.visit_spend > 0
        unpaid[self.visit[settled]] = False
        tied = np.flatnonzero(unpaid[self.visit[options]])
        visits, visit = np.unique(self.visit[options[tied]], return_inverse=True)
        made = program.columns(len(visits), 0, 1)
        program.put(limit_rows[self.visit_year[visits]], made, self.visit_spend[visits])
        links, first, link = np.unique(
            self.link_of(options[tied]), return_index=True, return_inverse=True
        )
        link_rows = program.rows(len(links), upper=0)
        program.put(link_rows[link], taken[tied])
        program.put(link_rows, made[visit[first]], -1)
        return Part(
            program=program,
            options=options,
            taken=taken,
            visits=visits,
            made=made,
            limits=limits,
            limit_rows=limit_rows,
            links=links,
            link_rows=link_rows,
        )

    def link_of(self, options: Ints) -> Ints:
        return self.candidate[options] * self.years + self.year[options]


def _typical(amounts: Floats) -> float:
    """A power of two, so that dividing by it rounds nothing."""
    positive = amounts[amounts > 0]
    return float(2 ** np.round(np.log2(np.median(positive)))) if len(positive) else 1.0
