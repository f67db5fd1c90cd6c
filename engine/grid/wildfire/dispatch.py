"""One scenario's dispatch once the switches are set: a linear program that learns its limits."""

from dataclasses import replace

import highspy
import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.errors import InputError
from gridward.engine.grid.wildfire.day import HEAT_TOLERANCE_K, Day
from gridward.engine.grid.wildfire.limits import NOTICEABLE, broken_rows
from gridward.engine.grid.wildfire.rows import Rows
from gridward.engine.linear_program import Program

_MOST_ROUNDS = 300
_VOLTAGE_MARGIN_PU = 0.02
_MVAR_WORTH_PU = 1e-5


def both_ways(day: Day, decisions: Floats) -> Bools:
    """By [step, store], where a store charges and discharges at once."""
    columns = day.response.columns
    least = np.minimum(decisions[:, columns.charging], decisions[:, columns.discharging])
    return least > NOTICEABLE


class Dispatcher:
    """Keeps its basis and the limits that it has met, from one commitment to the next."""

    def __init__(self, day: Day) -> None:
        self.day, self._closed = day, int(day.response.columns.closed)
        program = Program()
        program.charge(program.columns(day.cost.shape, day.lower, day.upper), day.cost)
        self._model = program.solver()
        day.rows.add_to(self._model)
        self._learnt = day.rows.where(np.zeros(len(day.rows), dtype=bool))
        self._has_bound = np.zeros(0, dtype=bool)

    @property
    def binding(self) -> Rows:
        """The limits that have cost something in any dispatch, or may have ruled one out."""
        return self._learnt.where(self._has_bound)

    def bound(self, *, closed_before: int = 0, open_from: int | None = None) -> float:
        """The least cost with fractional switches and the limits met so far; infinite if none."""
        lower, upper = self.day.lower.copy(), self.day.upper.copy()
        lower[:closed_before, self._closed] = 1
        if open_from is not None:
            upper[open_from:, self._closed] = 0
        self._bound_decisions(lower, upper)
        decisions = self._run()
        return np.inf if decisions is None else float(np.vdot(self.day.cost, decisions))

    def wishes(self) -> Floats | None:
        """The best day with the line closed while it may be, and with units partly on."""
        return self._within_limits(*self._with_line(self.day.upper))

    def dispatch(self, on: Floats, guide: Floats) -> Floats | None:
        """The best day for a commitment. The guide opens the line, and turns stores in doubt."""
        columns = self.day.response.columns
        lower, upper = self._with_line(guide)
        lower[:, columns.on] = upper[:, columns.on] = on
        while (decisions := self._within_limits(lower, upper)) is not None:
            steps, stores = np.nonzero(both_ways(self.day, decisions))
            if not len(steps):
                break
            charging, discharging = columns.charging[stores], columns.discharging[stores]
            guided = guide[steps, charging] - guide[steps, discharging]
            own = decisions[steps, charging] - decisions[steps, discharging]
            charges = np.where(np.abs(guided) > NOTICEABLE, guided, own) > 0
            upper[steps, np.where(charges, discharging, charging)] = 0
        return decisions

    def _with_line(self, guide: Floats) -> tuple[Floats, Floats]:
        lower, upper, closed = self.day.lower.copy(), self.day.upper.copy(), self._closed
        state = guide[:, closed].round().clip(lower[:, closed], upper[:, closed])
        lower[:, closed] = upper[:, closed] = state
        return lower, upper

    def _bound_decisions(self, lower: Floats, upper: Floats) -> None:
        every = np.arange(lower.size, dtype=np.int32)
        self._model.changeColsBounds(lower.size, every, lower.ravel(), upper.ravel())

    def _within_limits(self, lower: Floats, upper: Floats) -> Floats | None:
        self._bound_decisions(lower, upper)
        for _ in range(_MOST_ROUNDS):
            if (decisions := self._run()) is None:
                break
            if not len(broken := broken_rows(self.day, decisions)):
                prices = np.array(self._model.getSolution().row_dual[len(self.day.rows) :])
                self._has_bound |= np.abs(prices) > 1e-9
                return decisions
            broken.add_to(self._model)
            self._learnt = Rows.joined([self._learnt, broken])
            self._has_bound = np.append(self._has_bound, np.zeros(len(broken), dtype=bool))
        self._has_bound[:] = True
        return None

    def _run(self) -> Floats | None:
        self._model.run()
        settled = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
        if self._model.getModelStatus() not in settled:
            self._model.clearSolver()
            self._model.run()
        if (status := self._model.getModelStatus()) not in settled:
            raise InputError(
                f"The solver could not dispatch the grid ({status.name.removeprefix('k')}). Look "
                "for impedances, loads or costs that are many orders of magnitude apart."
            )
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        return np.reshape(self._model.getSolution().col_value, self.day.cost.shape)


def with_tidy_voltages(day: Day, decisions: Floats) -> Floats:
    """The same active power, with the least reactive power that keeps clear of voltage limits.

    Reactive power is free, so the cheapest schedule may leave a voltage on its very limit, which
    the losses of the real network would then break.
    """
    columns, terms = day.response.columns, day.response.system.terms
    lower, upper, cost = day.lower.copy(), day.upper.copy(), np.zeros_like(day.cost)
    lower[:, columns.active] = upper[:, columns.active] = decisions[:, columns.active]
    supply_pu = terms.supply_voltage_pu
    room_pu = min(terms.max_voltage_pu - supply_pu, supply_pu - terms.min_voltage_pu)
    upper[:, columns.margin] = min(_VOLTAGE_MARGIN_PU, room_pu or np.inf)
    cost[:, columns.margin] = -1 / _MVAR_WORTH_PU
    cost[:, columns.mvar_given] = cost[:, columns.mvar_taken] = 1
    # The conductor may be within its tolerance of the limit already, and may stay there.
    squares = ((decisions @ day.response.line.T) ** 2).sum(axis=1)
    warming_k, headroom_k = 0.0, day.headroom_k.copy()
    for step, square in enumerate(squares):
        warming_k = warming_k * day.memory[step] + day.kelvin_per_mva2[step] * square
        headroom_k[step] = max(headroom_k[step], warming_k)
    tolerated_k = np.maximum(day.headroom_k + HEAT_TOLERANCE_K, headroom_k + NOTICEABLE)
    tidying = replace(
        day, cost=cost, lower=lower, upper=upper, headroom_k=headroom_k, tolerated_k=tolerated_k
    )
    tidied = Dispatcher(tidying).wishes()
    return decisions if tidied is None else tidied
