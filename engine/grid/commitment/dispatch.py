"""The third level: the cheapest dispatch of a schedule under known failures.

Failures and schedules change only bounds, so each solve starts from the last one's basis.
"""

from dataclasses import dataclass

import highspy
import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.failures import Outages, mask_of
from gridward.engine.grid.network import BASE_MVA
from gridward.engine.linear_program import Program

_BINDING_PRICE = 1e-7
_DEVEX = 1
_MOST_REMEMBERED = 2_000_000

Corridor = tuple[int, int, int]
"""A branch with its two buses; or -1 with two buses at opposite angle limits."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Dispatch:
    """Arrays are by hour, then by unit or bus."""

    cost: float
    output_mw: Floats
    shed_mw: Floats
    spill_mw: Floats


class Span:
    """The linear program of some hours, with every branch in service until told otherwise."""

    def __init__(self, day: Day, hours: int, program: Program | None = None) -> None:
        self.day, self.program = day, program or Program()
        program, plant, lines = self.program, day.plant, day.network.branches
        by_bus, by_branch = (hours, len(day.network.buses)), (hours, len(lines))
        load, angle = day.load_mw[:hours], BASE_MVA * day.rules.angle_limit_rad
        self.rating_mw = np.where(lines.in_service, lines.rating_mw, 0.0)
        self.slack_mw = np.where(lines.in_service, 0.0, np.inf)
        self.output = program.columns((hours, len(plant)))
        self.shed = program.columns(by_bus, 0, np.maximum(load, 0))
        self.spill = program.columns(by_bus)
        self.angle = program.columns(by_bus, -angle, angle)
        self.flow = program.columns(by_branch, -self.rating_mw, self.rating_mw)
        # Frees a failed branch from Kirchhoff's voltage law, with no large constant.
        self.slack = program.columns(by_branch, -self.slack_mw, self.slack_mw)
        self.prices: list[tuple[Ints, Floats | float]] = [
            (self.output, plant.cost_per_mwh),
            (self.shed, day.value_of_lost_load_per_mwh),
            (self.spill, day.spill_cost_per_mwh),
        ]
        for columns, price in self.prices:
            program.charge(columns, price)

        self.balance = program.rows(by_bus, load, load)
        program.put(self.balance[:, plant.bus], self.output)
        program.put(self.balance, self.shed)
        program.put(self.balance, self.spill, -1)
        kirchhoff = program.rows(by_branch, 0, 0)
        program.put(kirchhoff, self.flow)
        program.put(kirchhoff, self.slack)
        for end, sign in ((lines.from_bus, -1), (lines.to_bus, 1)):
            program.put(self.balance[:, end], self.flow, sign)
            program.put(kirchhoff, self.angle[:, end], sign * lines.mw_per_radian / BASE_MVA)
        self.hour_columns = np.hstack(
            [self.output, self.shed, self.spill, self.angle, self.flow, self.slack]
        )
        self.hour_rows = np.hstack([self.balance, kirchhoff])
        self.ramp = program.rows((hours - 1, int(plant.is_slow.sum())))
        program.put(self.ramp, self.output[1:, plant.is_slow])
        program.put(self.ramp, self.output[:-1, plant.is_slow], -1)

    def ramp_limits_mw(self, on: Bools) -> tuple[Floats, Floats]:
        plant = self.day.plant
        runs = on[1:] & on[:-1]
        down, up = (np.where(runs, ramp, np.inf) for ramp in (plant.ramp_down_mw, plant.ramp_up_mw))
        return -down[:, plant.is_slow], up[:, plant.is_slow]


class _Solver(Span):
    def __init__(self, day: Day, hours: int) -> None:
        super().__init__(day, hours)
        self.highs = self.program.solver()
        # The default weights take longer to set up than a warm solve takes.
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._lines = np.concatenate([self.flow, self.slack])

    def _bound(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self.highs.changeColsBounds(columns.size, columns.ravel(), lower.ravel(), upper.ravel())

    def _bound_rows(self, rows: Ints, lower: Floats, upper: Floats) -> None:
        change = self.highs.changeRowsBounds  # type: ignore[attr-defined]
        change(rows.size, rows.ravel(), lower.ravel(), upper.ravel())

    def cost_without(self, doubtful: Bools) -> float:
        """Of a dispatch that holds whether or not these branches fail: a bound on every case."""
        return self._solve(idle=doubtful, free=np.zeros_like(doubtful))

    def _solve(self, *, idle: Bools, free: Bools) -> float:
        """`idle` branches carry nothing, and `free` ones tie no angles."""
        limit = np.concatenate(
            [np.where(idle, 0.0, self.rating_mw), np.where(free, np.inf, self.slack_mw)]
        )
        self._bound(self._lines, -limit, limit)
        for _ in range(2):
            self.highs.run()
            if self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                return float(self.highs.getObjectiveValue())
            self.highs.clearSolver()
        raise ArithmeticError("HiGHS could not solve a dispatch that always has a solution.")


class DaySolver(_Solver):
    def __init__(self, day: Day) -> None:
        super().__init__(day, day.hours)
        self._has_basis = False

    def follow(self, on: Bools) -> None:
        # Narrowed limits would take over the ramps' prices, and hide them from `binding`.
        self._bound(self.output, *self.day.plant.limits_mw(on))
        self._bound_rows(self.ramp, *self.ramp_limits_mw(on))
        if not self._has_basis:
            self._start_from_hours(on)

    def _start_from_hours(self, on: Bools) -> None:
        """On a large grid, joining the hours' own bases is far quicker than a cold start."""
        hourly, basis = HourSolver(self.day), highspy.HighsBasis()
        columns = np.empty(self.hour_columns.size, dtype=object)
        rows = np.full(self.program.all_rows.count, highspy.HighsBasisStatus.kBasic, dtype=object)
        for hour, limits in enumerate(zip(*self.day.plant.limits_mw(on), strict=True)):
            hourly.choose(hour, *limits)
            hourly.cost(0)
            own = hourly.highs.getBasis()
            columns[self.hour_columns[hour]] = own.col_status
            rows[self.hour_rows[hour]] = own.row_status
        basis.col_status, basis.row_status = columns.tolist(), rows.tolist()
        self.highs.setBasis(basis)
        self._has_basis = True

    def dispatch(self, outages: Outages) -> Dispatch:
        out = np.array([mask_of(state, self.flow.shape[1]) for state in outages])
        cost = self._solve(idle=out, free=out)
        values = np.array(self.highs.getSolution().col_value)
        shed, spill = (np.where(mw > 1e-7, mw, 0) for mw in (values[self.shed], values[self.spill]))
        return Dispatch(cost=cost, output_mw=values[self.output], shed_mw=shed, spill_mw=spill)

    def binding(self, outages: Outages) -> tuple[Ints, set[tuple[int, Corridor]]]:
        """The limits that have a price: hours that a ramp ties to the next, and states' corridors.

        The others can be dropped without changing this dispatch's cost.
        """
        self.dispatch(outages)
        solution, lines = self.highs.getSolution(), self.day.network.branches
        price = np.array(solution.col_dual)
        ramps = (np.abs(np.array(solution.row_dual)[self.ramp]) > _BINDING_PRICE).any(axis=1)
        corridors: set[tuple[int, Corridor]] = set()
        for state, flow, angle in zip(outages, price[self.flow], price[self.angle], strict=True):
            is_full = (np.abs(flow) > _BINDING_PRICE) & lines.in_service
            for branch in np.flatnonzero(is_full & ~mask_of(state, len(lines))).tolist():
                ends = int(lines.from_bus[branch]), int(lines.to_bus[branch])
                corridors.add((state, (branch, *ends)))
            high, low = (np.flatnonzero(sign * angle > _BINDING_PRICE).tolist() for sign in (-1, 1))
            corridors |= {(state, (-1, first, second)) for first in high for second in low}
        return np.flatnonzero(ramps), corridors


class HourSolver(_Solver):
    """One hour alone, with each unit kept within a range. It remembers every cost."""

    def __init__(self, day: Day) -> None:
        super().__init__(day, 1)
        self._known: dict[bytes, dict[int, float]] = {}
        self._count = 0
        self._choice = b""

    def choose(self, hour: int, low_mw: Floats, high_mw: Floats) -> None:
        if self._count > _MOST_REMEMBERED:
            self._known, self._count = {}, 0
        self._choice = np.r_[self.day.demand_mw[hour], low_mw, high_mw].round(9).tobytes()
        self._pending: tuple[Floats, Floats, Floats] | None = (
            self.day.load_mw[hour],
            low_mw,
            high_mw,
        )

    def cost(self, state: int) -> float:
        known = self._known.setdefault(self._choice, {})
        if state not in known:
            known[state] = self._run(state)
            self._count += 1
        return known[state]

    def flows_mw(self, state: int) -> Floats:
        self._run(state)
        return np.asarray(np.take(self.highs.getSolution().col_value, self.flow[0]))

    def _run(self, state: int) -> float:
        self._apply_choice()
        out = mask_of(state, self.flow.shape[1])[None]
        return self._solve(idle=out, free=out)

    def cost_without(self, doubtful: Bools) -> float:
        self._apply_choice()
        return super().cost_without(doubtful)

    def _apply_choice(self) -> None:
        if self._pending:
            load, low, high = self._pending
            self._bound(self.output, low, high)
            self._bound(self.shed, np.zeros_like(load), np.maximum(load, 0))
            self._bound_rows(self.balance, load, load)
            self._pending = None
