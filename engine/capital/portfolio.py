"""What a capital plan chooses from, and the limits that it keeps. Years count from 0."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import require_at_most, require_not_negative
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_CAPITAL_OPTIONS

NOTHING = -1
"""In place of an option: the candidate has no work in the plan."""


def work_of(choice: Ints) -> Ints:
    """The chosen options, from each candidate's option or `NOTHING`."""
    return np.extract(choice != NOTHING, choice)


def _none() -> Ints:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True, kw_only=True, eq=False)
class Options:
    """The work that could be done, a row an option, and what doing none costs, a row a candidate.

    Costs are expected, discounted to year 0, and run to the horizon. Spend and loss are not
    discounted, and a loss has a column for each year of the plan.
    """

    candidate: Ints
    year: Ints
    action: Ints
    """The maker's own number for the work: an action, or a point of a frontier."""
    spend: Floats
    """Charged to the year's budget."""
    cost: Floats
    """All that the candidate costs if this is chosen, the work included."""
    loss: Floats
    idle_cost: Floats
    idle_loss: Floats

    @property
    def candidates(self) -> int:
        return len(self.idle_cost)

    @property
    def saving(self) -> Floats:
        return self.idle_cost[self.candidate] - self.cost

    @classmethod
    def joined(cls, parts: Sequence["Options"]) -> "Options":
        """Each part's options and candidates follow those of the parts before it."""
        columns = {f.name: [getattr(part, f.name) for part in parts] for f in fields(cls)}
        firsts = np.cumsum([0, *(part.candidates for part in parts[:-1])])
        columns["candidate"] = [p.candidate + first for p, first in zip(parts, firsts, strict=True)]
        return cls(**{name: np.concatenate(values) for name, values in columns.items()})


@dataclass(frozen=True, kw_only=True, eq=False)
class JobLimit:
    """The most jobs that a crew can do, or a class can have, in a year."""

    name: str
    options: Ints
    """Those that count."""
    most: Floats | float
    """For each year, or for all. Infinite where there is no limit."""
    jobs: Floats | float = 1.0
    """What each of those options counts as."""


@dataclass(frozen=True, kw_only=True, eq=False)
class SetUps:
    """What a site costs, once, in each year that has work there. It comes out of the budget."""

    site: Ints
    """Of each candidate. Negative for none."""
    cost: Floats
    """Of each site."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Exclusions:
    """Pairs: choosing the option rules out all work on the candidate, which is not its own."""

    option: Ints = field(default_factory=_none)
    candidate: Ints = field(default_factory=_none)


@dataclass(frozen=True, kw_only=True, eq=False)
class Portfolio:
    """At most one option is chosen for each candidate.

    For work that must happen in certain years, require its candidate and bar its other options.
    """

    options: Options
    budgets: Floats
    discount_rate: float
    """For the set-up costs. The options come discounted."""
    required: Ints = field(default_factory=_none)
    """Candidates that must have work."""
    barred: Ints = field(default_factory=_none)
    """Options that must not be chosen."""
    pinned: Ints = field(default_factory=_none)
    """Options that must be chosen."""
    job_limits: Sequence[JobLimit] = ()
    set_ups: SetUps | None = None
    exclusions: Exclusions = field(default_factory=Exclusions)
    names: Sequence[str] = ()
    """Of the candidates, for messages."""

    def __post_init__(self) -> None:
        options = self.options
        require_at_most("The number of options", len(options.cost), MOST_CAPITAL_OPTIONS)
        require_not_negative("discount_rate", self.discount_rate)
        if not self.years:
            raise InputError("The plan has no years. Give a budget for each.")
        for year, budget in enumerate(self.budgets):
            require_not_negative(f"The budget of year {year}", budget)
        if ((options.year < 0) | (options.year >= self.years)).any():
            raise InputError("Some work lies in a year with no budget. Give one for each year.")
        if not (np.isfinite(options.cost).all() and np.isfinite(options.idle_cost).all()):
            raise InputError("Some expected costs are not numbers. Give finite prices and rates.")
        amounts = [options.spend, *(limit.jobs for limit in self.job_limits)]
        for amount in [*amounts, self.set_ups.cost if self.set_ups else 0.0]:
            if not np.all(np.isfinite(amount) & (np.asarray(amount) >= 0)):
                raise InputError("A price or a count of jobs is unusable. Give 0 or more.")
        for limit in self.job_limits:
            if np.size(limit.most) not in (1, self.years) or not np.min(limit.most) >= 0:
                raise InputError(
                    f"The limit on jobs of {limit.name} is unusable. "
                    "Give one number of 0 or more, or one for each year."
                )
        if (options.candidate[self.exclusions.option] == self.exclusions.candidate).any():
            raise InputError("An option excludes its own candidate. Leave that pair out.")

    @property
    def years(self) -> int:
        return len(self.budgets)

    def must(self) -> Bools:
        """For each candidate, whether it has to have work."""
        must = np.zeros(self.options.candidates, dtype=bool)
        must[self.required] = must[self.options.candidate[self.pinned]] = True
        return must

    def allowed(self) -> Bools:
        """For each option, whether the bars and pins leave it open. Two pins leave neither."""
        candidate = self.options.candidate
        pinned = np.zeros(len(candidate), dtype=bool)
        pinned[self.pinned] = True
        pins = np.bincount(candidate[pinned], minlength=self.options.candidates)
        allowed: Bools = pins[candidate] == pinned
        allowed[self.barred] = False
        return allowed

    def names_of(self, candidates: Ints) -> list[str]:
        return [str(self.names[each] if len(self.names) else each) for each in candidates]
