"""The search for the commitment that is best over all scenarios.

Given a commitment, each scenario is a linear program of its own. Those give the schedules and the
upper bound. The joint program gives the commitments and the lower bound. It holds only the limits
that have bound somewhere, and only the binaries that those limits make worth deciding.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import highspy
import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.errors import InputError
from gridward.engine.grid.solving import SolveClock, relative_gap
from gridward.engine.grid.wildfire.day import Day
from gridward.engine.grid.wildfire.dispatch import Dispatcher, both_ways
from gridward.engine.grid.wildfire.limits import NOTICEABLE, broken_rows
from gridward.engine.grid.wildfire.rows import Rows
from gridward.engine.linear_program import Program, solution_of

Status = Literal["optimal", "time-limit", "cancelled", "stalled"]

_NEGLIGIBLE_COST = 1e-3


@dataclass(frozen=True, kw_only=True, eq=False)
class Found:
    decisions: Floats
    """By [scenario, step, column]."""
    lower_bound: float
    upper_bound: float
    status: Status

    @property
    def gap(self) -> float:
        return gap_between(self.lower_bound, self.upper_bound)


def gap_between(lower: float, upper: float) -> float:
    return 0.0 if upper - lower <= _NEGLIGIBLE_COST else relative_gap(lower=lower, upper=upper)


def search(
    days: Sequence[Day], probability: Floats, *, clock: SolveClock, gap: float, stage: str
) -> Found | None:
    """None if no schedule exists. The first schedule is finished whatever the clock says."""
    state = _Search(days, probability)
    if state.lower == np.inf:
        return None
    state.start_warm()
    status: Status = "optimal"
    is_stuck = False
    while gap_between(state.lower, state.upper) > gap:
        clock.report(stage, lower=state.lower, upper=state.upper)
        if (stop := clock.stopped()) or is_stuck:
            status = stop or "stalled"
            break
        is_stuck = not state.improve(clock, gap)
        if state.lower == np.inf:
            return None
    if state.best is None:
        raise InputError(
            "The search ended before it had found any schedule within the limits on voltages, "
            "ratings and charges. Allow it more time, or widen those limits."
        )
    state.keep_line_closed(state.best)
    lower = min(state.lower, state.upper)
    clock.report(stage, lower=lower, upper=state.upper)
    return Found(decisions=state.best, lower_bound=lower, upper_bound=state.upper, status=status)


class _Search:
    def __init__(self, days: Sequence[Day], probability: Floats) -> None:
        self._days, self._probability = days, probability
        self._columns = columns = days[0].response.columns
        self._dispatchers = [Dispatcher(day) for day in days]
        self._cost = probability[:, None, None] * np.array([day.cost for day in days])
        self._broken: list[list[Rows]] = [[] for _ in days]
        steps = len(days[0].cost)
        self._turned: Bools = np.zeros((len(days), steps, len(columns.charging)), dtype=bool)
        # All scenarios share the first one's columns for the commitment.
        places = np.arange(self._cost.size).reshape(self._cost.shape)
        places[:, :, columns.first_stage] = places[0][:, columns.first_stage]
        self._places = np.unique(places, return_inverse=True)[1].reshape(places.shape)
        self._closed_before = [0] * len(days)
        self.best: Floats | None = None
        self.upper = np.inf
        self.lower = float(probability @ [each.bound() for each in self._dispatchers])

    def start_warm(self) -> None:
        """Run every unit that some scenario wishes for. Failing that, run fewer."""
        on, closed = self._columns.on, self._columns.closed
        wishes = [(each.wishes(), each.day.lower) for each in self._dispatchers]
        guides = np.array([least if wish is None else wish for wish, least in wishes])
        wished, none = guides[:, :, on], self._days[0].lower[:, on]
        if self._try(wished.max(axis=0) > NOTICEABLE, guides):
            return
        if self._try(wished.min(axis=0) > 1 - NOTICEABLE, guides) or self._try(none, guides):
            return
        guides[:, :, closed] = 0
        self._try(none, guides)

    def _try(self, on: Floats | Bools, guides: Floats) -> bool:
        found = []
        for dispatcher, guide in zip(self._dispatchers, guides, strict=True):
            found.append(dispatcher.dispatch(on.astype(float), guide))
        if any(decisions is None for decisions in found):
            return False
        decisions = np.array(found)
        if (cost := float(np.vdot(self._cost, decisions))) < self.upper:
            self.best, self.upper = decisions, cost
        return True

    def keep_line_closed(self, best: Floats) -> None:
        """Among equally good days, the line is not opened before it must be."""
        closed = self._columns.closed
        for dispatcher, decisions in zip(self._dispatchers, best, strict=True):
            day, guide = dispatcher.day, decisions.copy()
            guide[:, closed] = day.upper[:, closed]
            if (guide[:, closed] > decisions[:, closed] + 0.5).any():
                later = dispatcher.dispatch(decisions[:, self._columns.on], guide)
                if later is not None and np.vdot(day.cost, later - decisions) <= NOTICEABLE:
                    decisions[:] = later
        self.upper = float(np.vdot(self._cost, best))

    def improve(self, clock: SolveClock, gap: float) -> bool:
        """Solve the joint program once. False if solving it again would change nothing."""
        self._rule_out_early_trips(clock)
        if gap_between(self.lower, self.upper) <= gap or clock.stopped():
            return True
        model, is_whole = self._joint_program()
        status = clock.run(model, gap=0.99 * gap)
        info = model.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible and self.best is None:
            self.lower = np.inf
        elif is_whole and status != highspy.HighsModelStatus.kInfeasible:
            self.lower = max(self.lower, min(info.mip_dual_bound, self.upper))
        elif status == highspy.HighsModelStatus.kOptimal:
            self.lower = max(self.lower, info.objective_function_value)
        if (solution := solution_of(model)) is None:
            return False
        guides = solution[self._places]
        self._try(guides[0][:, self._columns.on].round(), guides)
        has_learnt = False
        for each, (day, guide) in enumerate(zip(self._days, guides, strict=True)):
            broken, turned = broken_rows(day, guide), both_ways(day, guide) & ~self._turned[each]
            self._broken[each].append(broken)
            self._turned[each] |= turned
            has_learnt |= len(broken) > 0 or bool(turned.any())
        return has_learnt

    def _rule_out_early_trips(self, clock: SolveClock) -> None:
        """Find, scenario by scenario, how early a trip would cost more than the best schedule."""
        has_narrowed = self.best is not None
        while has_narrowed and not clock.stopped():
            pairs = zip(self._dispatchers, self._closed_before, strict=True)
            bounds = np.array([each.bound(closed_before=step) for each, step in pairs])
            total = float(self._probability @ bounds)
            self.lower = max(self.lower, min(total, self.upper))
            before = list(self._closed_before)
            for each, bound in enumerate(bounds):
                if total < self.upper and self._probability[each] and not clock.stopped():
                    spare = (self.upper - total + _NEGLIGIBLE_COST) / self._probability[each]
                    self._closed_before[each] = self._earliest_trip(each, bound + spare)
            has_narrowed = before != self._closed_before

    def _earliest_trip(self, each: int, most_cost: float) -> int:
        dispatcher, known = self._dispatchers[each], self._closed_before[each]
        latest = int(dispatcher.day.upper[:, self._columns.closed].sum())
        # Going back from the latest, as the answer is seldom far from it.
        for step in range(latest - 1, known - 1, -1):
            if dispatcher.bound(closed_before=known, open_from=step) > most_cost:
                return step + 1
        return known

    def _joint_program(self) -> tuple[highspy.Highs, bool]:
        columns, places = self._columns, self._places
        limits = [
            Rows.joined([dispatcher.binding, *broken])
            for dispatcher, broken in zip(self._dispatchers, self._broken, strict=True)
        ]
        lower, upper = np.empty((2, places.max() + 1))
        for each, (day, own, rows) in enumerate(zip(self._days, places, limits, strict=True)):
            lower[own], upper[own] = day.lower, day.upper
            # Until some limit holds the flows back, nothing is gained by opening the line.
            first = max(self._closed_before[each], rows.first_step.min(initial=len(own)))
            untroubled = own[:first, columns.closed]
            lower[untroubled] = upper[untroubled]
        switches = (
            places[0][:, columns.on].ravel(),
            places[:, :, columns.closed].ravel(),
            places[:, :, columns.may_charge][self._turned],
        )
        whole = np.concatenate(switches)
        whole = whole[lower[whole] < upper[whole]]
        program = Program()
        program.columns(len(lower), lower, upper)
        program.charge(places, self._cost)
        program.make_whole(whole)
        model = program.solver()
        for day, own, rows in zip(self._days, places, limits, strict=True):
            day.rows.add_to(model, own)
            rows.add_to(model, own)
        if self.best is not None and len(whole):
            start = np.empty(len(lower))
            start[places] = self.best
            model.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        return model, bool(len(whole))
