"""The second level, or subproblem: what every search for the worst contingency has in common."""

from dataclasses import dataclass, field
from math import inf

from gridward.engine.arrays import Bools
from gridward.engine.grid.commitment.dispatch import DaySolver, Dispatch, HourSolver
from gridward.engine.grid.commitment.failures import Outages, UncertaintySet


@dataclass(eq=False)
class WorstCase:
    """What is known of one schedule. Its worst dispatch costs from `cost` to `bound`."""

    on: Bools
    switching_cost: float
    bound: float
    cost: float = -inf
    outages: Outages = ()
    costs: dict[Outages, float] = field(default_factory=dict)
    """Of every sequence that was tried."""

    @property
    def total(self) -> float:
        return self.switching_cost + self.cost

    @property
    def total_bound(self) -> float:
        return self.switching_cost + max(self.bound, self.cost)


class Subproblem:
    """Prices sequences for one schedule at a time, and notes the dearest."""

    def __init__(self, solver: DaySolver, plausible: UncertaintySet) -> None:
        self.day, self.solver, self.plausible = solver.day, solver, plausible
        self.hourly = HourSolver(self.day)
        self._seen: dict[bytes, WorstCase] = {}

    def take_up(self, on: Bools) -> WorstCase:
        self.solver.follow(on)
        self.low_mw, self.high_mw = self.day.plant.ranges_mw(on)
        if on.tobytes() not in self._seen:
            self._seen[on.tobytes()] = WorstCase(
                on,
                switching_cost=sum(self.day.plant.switching_costs(on)),
                bound=self.solver.cost_without(self.plausible.may_be_out),
            )
        self.worst = self._seen[on.tobytes()]
        return self.worst

    def price(self, outages: Outages) -> Dispatch:
        dispatch, worst = self.solver.dispatch(outages), self.worst
        worst.costs[outages] = dispatch.cost
        if dispatch.cost > worst.cost + 1e-7:
            worst.cost, worst.outages = dispatch.cost, outages
        return dispatch

    def prove(self, bound: float) -> None:
        self.worst.bound = min(self.worst.bound, bound)

    def hour_cost(self, hour: int, state: int) -> float:
        """With no ramp to the hours around it, so never more than its share of a day's cost."""
        self.hourly.choose(hour, self.low_mw[hour], self.high_mw[hour])
        return self.hourly.cost(state)
