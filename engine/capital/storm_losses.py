"""One line's storm loss in each year, under some plans of hardening, as its towers corrode.

It is worked out exactly in a few states, from sound to the horizon's, and read off between them.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.strength.corrosion import Event, Steel

_LEAST_SHARE = 1e-30
"""Of the largest figure, so that every figure has a logarithm."""


@dataclass(frozen=True, kw_only=True, eq=False)
class StormLosses:
    """States run from sound to ever weaker. Plan 0 is no work."""

    steel: Steel | None
    """In year 0."""
    years: int
    strength_kept: Floats
    """By state and tower, as is the next."""
    collapses_per_year: Floats
    """That the wind itself causes, of the towers that have this one's strength."""
    state_loss: Floats
    """A year's, by state and plan."""
    is_treated: Bools
    """By plan and tower."""

    @cached_property
    def loss(self) -> Floats:
        """By plan and year, with no work on the corrosion."""
        if not self.steel:
            return np.repeat(self.state_loss[0][:, None], self.years, axis=1)
        at_states = [self._collapses(kept).sum() for kept in self.strength_kept]
        sums = np.concatenate([at_states, self._collapses_after(None, 0).sum(axis=0)])
        states, by_year = np.split(_log(sums), [len(at_states)])
        return _read_off(states[:, None, None], self.state_loss[:, :, None], by_year[None, :])

    def excess(self, work: Event | None = None, year: Ints | int = 0) -> Floats:
        """By tower and year: the loss that its corrosion adds, if it gets this work in this year.

        A line's is divided as its towers' collapses have grown, so the parts add up to it.
        """
        if not self.steel:
            return np.zeros((self.is_treated.shape[1], self.years))
        return self._price * np.maximum(self._collapses_after(work, year) - self._sound, 0)

    def excess_left(self, plan: int) -> Floats:
        """By tower and year: the share of that loss which the plan's hardening leaves."""
        if not (self.steel and plan):
            return np.ones((self.is_treated.shape[1], self.years))
        is_treated, excess = self.is_treated[plan], self._excess_untouched
        left = np.maximum(self.loss[plan] - self.state_loss[0, plan], 0)
        of_others, of_treated = excess[~is_treated].sum(axis=0), excess[is_treated].sum(axis=0)
        shares = _share(left - of_others, of_treated), _share(left, of_others)
        return np.where(is_treated[:, None], *shares)

    @cached_property
    def _excess_untouched(self) -> Floats:
        return self.excess()

    @cached_property
    def _sound(self) -> Floats:
        return self._collapses(self.strength_kept[0])[:, None]

    @cached_property
    def _price(self) -> Floats:
        """By year: the loss for each further collapse a year."""
        more = np.maximum(self._collapses_after(None, 0) - self._sound, 0).sum(axis=0)
        loss = np.maximum(self.loss[0] - self.state_loss[0, 0], 0)
        return np.asarray(np.divide(loss, more, np.zeros(self.years), where=more > 0))

    def _collapses(self, kept: Floats) -> Floats:
        return _read_off(-self.strength_kept, self.collapses_per_year, -kept)

    @cached_property
    def _tables(self) -> tuple[Floats, Floats]:
        """Collapses by tower and whole years: without paint, and from sound steel that is bare."""
        assert self.steel
        zeros = np.zeros(len(self.steel.category))
        unpainted = replace(self.steel, paint_years=zeros)
        bare = replace(self.steel.treated(Event.REPLACE), zinc_years=zeros)
        first, second = (
            np.array([self._collapses(each.after(n).strength_kept) for n in range(self.years + 1)])
            for each in (unpainted, bare)
        )
        return first.T, second.T

    def _collapses_after(self, work: Event | None, year: Ints | int) -> Floats:
        """Work only stops or resets a tower's clock, so two tables serve every year of it."""
        assert self.steel
        steel, (unpainted, bare) = self.steel, self._tables
        now, then = np.arange(self.years), np.reshape(year, (-1, 1))
        paint_years = steel.paint_years[:, None]
        untouched = _at_years(unpainted, now - paint_years)
        if work is None:
            return untouched
        so_far = np.maximum(then - paint_years, 0)
        since = np.maximum(now - then - steel.paint_life_years, 0)
        if work == Event.PAINT:
            after = _at_years(unpainted, so_far + since)
        elif work == Event.REFURBISH:
            after = _at_years(bare, since - np.maximum(steel.zinc_years[:, None] - so_far, 0))
        else:
            after = _at_years(bare, now - then - steel.zinc_life_years[:, None])
        return np.where(now < then, untouched, after)


def _at_years(table: Floats, years: Floats) -> Floats:
    years = np.clip(years, 0, table.shape[1] - 1)
    whole = np.minimum(years.astype(np.int64), table.shape[1] - 2)
    before, after = (np.take_along_axis(table, whole + step, axis=1) for step in (0, 1))
    return np.asarray(before + (years - whole) * (after - before))


def _read_off(states: Floats, figures: Floats, at: Floats) -> Floats:
    """Linear in the figures' logarithm, between states that rise along the first axis."""
    steps, logs = np.diff(states, axis=0), _log(figures)
    passed = np.clip((at - states[:-1]) / np.where(steps > 0, steps, np.inf), 0, 1)
    return np.asarray(np.exp(logs[0] + (passed * np.diff(logs, axis=0)).sum(axis=0)))


def _log(figures: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(figures, _LEAST_SHARE * (figures.max() or 1))))


def _share(part: Floats, whole: Floats) -> Floats:
    return np.clip(np.divide(part, whole, np.ones(len(whole)), where=whole > 0), 0, 1)
