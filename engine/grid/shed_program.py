"""The linear program behind the load shed. Only bounds and costs change between solves."""

from itertools import pairwise

import highspy
import numpy as np
from numpy.typing import NDArray

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.network import Network
from gridward.engine.linear_program import Option, Program, set_options

_OPTIMAL = highspy.HighsModelStatus.kOptimal
_OPTIONS: dict[str, Option] = {
    "presolve": "off",
    "solver": "simplex",
    "dual_feasibility_tolerance": 1e-9,
}
# Tried in turn, from no basis, when a warm start ends in anything but an optimum.
_RESCUES: tuple[dict[str, Option], ...] = ({}, {"presolve": "on"}, {"solver": "ipm"})
_LEAST_PRICE = 1e-7
_TOLERANCE_MW, _ROUNDING_OF_HELD_MW = 1e-7, 1e-5


class ShedProgram:
    """Columns: supply by source, shed by bus, flow and gap by branch, angle by bus, and a level.

    A branch's flow is its susceptance times the angle across it, plus its gap. The gap is fixed by
    the phase shift while the branch is closed, and free while it is open, so that an outage is a
    change of bounds. Angles are free, so each island balances alone with no slack bus.
    """

    def __init__(self, network: Network, source_bus: Ints, *, with_level: bool = False) -> None:
        branches, buses = network.branches, len(network.buses)
        sizes = np.cumsum([0, len(source_bus), buses, len(branches), len(branches), buses, 1])
        self.supply, self.shed, self.flow, self._gap, angle, self._level = (
            slice(int(start), int(end)) for start, end in pairwise(sizes)
        )
        self._columns = np.arange(sizes[-1], dtype=np.int32)
        self._rating_mw = branches.rating_mw
        self._shift_mw = -branches.mw_per_radian * np.radians(branches.phase_shift_deg)
        self._peak_mw = np.maximum(network.buses.load_mw, 0)
        self._level_rows = buses + len(branches) + np.arange(buses * with_level, dtype=np.int32)
        self._load_factor = 1.0
        self._lower, self._upper = np.zeros(sizes[-1]), np.zeros(sizes[-1])
        self._lower[angle], self._upper[angle] = -np.inf, np.inf
        self._model = self._built(network, source_bus, angle)
        self._cost, self.values = np.zeros(sizes[-1]), np.zeros(sizes[-1])

    def _built(self, network: Network, source_bus: Ints, angle: slice) -> highspy.Highs:
        branches, program = network.branches, Program()
        at = program.columns(len(self._columns), self._lower, self._upper)
        balance = program.rows(len(network.buses), self._peak_mw, self._peak_mw)
        program.put(balance[source_bus], at[self.supply])
        program.put(balance, at[self.shed])
        program.put(balance[branches.from_bus], at[self.flow], -1.0)
        program.put(balance[branches.to_bus], at[self.flow])
        kirchhoff = program.rows(len(branches), 0, 0)
        # Angles are in hundredths of a radian, which keeps the coefficients near 1.
        susceptance = branches.mw_per_radian / 100
        program.put(kirchhoff, at[self.flow])
        program.put(kirchhoff, at[self._gap], -1.0)
        program.put(kirchhoff, at[angle][branches.from_bus], -susceptance)
        program.put(kirchhoff, at[angle][branches.to_bus], susceptance)
        if len(levels := program.rows(len(self._level_rows))):
            program.put(levels, at[self.shed])
            program.put(levels, at[self._level], -self._peak_mw)
        return program.solver(**_OPTIONS)

    def pose(
        self, closed: Bools, supply_mw: Floats, load_factor: float, *, eased: Bools | None = None
    ) -> None:
        """Set the state. `eased` branches may take any phase shift between their own and none."""
        demand_mw = self._peak_mw * load_factor
        if load_factor != self._load_factor:
            buses = self._columns[: len(demand_mw)]
            self._bound_rows(buses, demand_mw, demand_mw)
            self._load_factor = load_factor
        self._lower[: self.shed.stop] = 0
        self._upper[self.supply], self._upper[self.shed] = supply_mw, demand_mw
        self._upper[self.flow] = limit_mw = np.where(closed, self._rating_mw, 0.0)
        self._lower[self.flow] = -limit_mw
        self._lower[self._gap] = np.where(closed, self._shift_mw, -np.inf)
        self._upper[self._gap] = np.where(closed, self._shift_mw, np.inf)
        if eased is not None:
            self._lower[self._gap][eased] = np.minimum(self._shift_mw[eased], 0)
            self._upper[self._gap][eased] = np.maximum(self._shift_mw[eased], 0)

    def aim(self, columns: slice, cost: Floats | float) -> None:
        """Minimise this cost of these columns from now on."""
        self._cost[:] = 0
        self._cost[columns] = cost
        self._model.changeColsCost(len(self._columns), self._columns, self._cost)

    def solve(self) -> bool:
        """Whether there is an optimum."""
        model = self._model
        model.changeColsBounds(len(self._columns), self._columns, self._lower, self._upper)
        model.run()
        for options in _RESCUES:
            if model.getModelStatus() == _OPTIMAL:
                return True
            model.clearSolver()
            set_options(model, **options)
            model.run()
            set_options(model, **_OPTIONS)
        return bool(model.getModelStatus() == _OPTIMAL)

    def _solve_again(self) -> bool:
        """The last optimum is a solution still, so only the rounding of held values can deny it."""
        if self.solve():
            return True
        set_options(self._model, primal_feasibility_tolerance=_ROUNDING_OF_HELD_MW)
        is_solved = self.solve()
        set_options(self._model, primal_feasibility_tolerance=_TOLERANCE_MW)
        return is_solved

    @property
    def objective(self) -> float:
        return float(self._model.getObjectiveValue())

    def keep_optimal(self) -> None:
        """Note the last solve's `values`, and confine later solves to its optima.

        Those are the solutions in which every column that has a price stays where it is.
        """
        solution = self._model.getSolution()
        self.values = np.array(solution.col_value)
        priced = np.abs(solution.col_dual) > _LEAST_PRICE
        self.hold(priced & np.isfinite(self._lower) & np.isfinite(self._upper))

    def hold(self, columns: slice | Bools | Ints) -> None:
        self._lower[columns] = self._upper[columns] = self.values[columns]

    def prefer(self, columns: slice, cost: Floats) -> None:
        """Break ties by this cost. Should rounding defeat the solver, the last optimum stands."""
        self.aim(columns, cost)
        if self._solve_again():
            self.keep_optimal()

    def even_out(self) -> None:
        """Fix the shed so that the largest share of a bus's load is least, then the next, ..."""
        rows, free = self._level_rows, np.full(len(self._level_rows), np.inf)
        self.aim(self._level, self._peak_mw.sum())
        self._upper[self._level] = np.inf
        while (undecided := self._lower[self.shed] < self._upper[self.shed]).any():
            self._bound_rows(rows, -free, np.where(undecided, 0, np.inf))
            holding = undecided
            if self._solve_again():
                solution = self._model.getSolution()
                self.values = np.array(solution.col_value)
                priced = undecided & (np.abs(solution.row_dual[rows[0] :]) > _LEAST_PRICE)
                if self.objective > _LEAST_PRICE and priced.any():
                    holding = priced
            self.hold(self.shed.start + np.flatnonzero(holding))
        self._bound_rows(rows, -free, free)
        self._upper[self._level] = 0

    def _bound_rows(self, rows: NDArray[np.int32], lower: Floats, upper: Floats) -> None:
        self._model.changeRowsBounds(len(rows), rows, lower, upper)  # type: ignore[attr-defined]
