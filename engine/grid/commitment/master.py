"""The first level: the schedule that is cheapest against the sequences found so far.

The model is a relaxation, so its bound is a bound on the whole problem. It holds only the flow
limits and ramps that have been seen to bind. Hours that no ramp ties together form stretches, and
sequences that agree over a stretch share one copy of its dispatch.
"""

from collections import Counter
from math import inf

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.commitment.day import Day
from gridward.engine.grid.commitment.dispatch import DaySolver
from gridward.engine.grid.commitment.failures import Outages
from gridward.engine.grid.commitment.plant import shared_out
from gridward.engine.grid.commitment.transfers import Transfers
from gridward.engine.grid.solving import SolveClock
from gridward.engine.linear_program import Program, bound_of, solution_of

Stretch = tuple[int, Outages]
"""Its first hour, and its states."""

# On these models they cost more time than they save.
_IDLE_HEURISTICS = ("rins", "feasibility_jump", "root_reduced_cost")


class Master:
    def __init__(self, day: Day) -> None:
        self.day = day
        self.sequences: list[Outages] = []
        self._groups = day.plant.groups()
        self._ties: set[tuple[int, int, int]] = set()
        self._transfers: dict[int, Transfers] = {}

    def learn(self, outages: Outages, solver: DaySolver) -> bool:
        """Make the model exact for this sequence and the solver's schedule. Was anything new?"""
        tied_hours, corridors = solver.binding(outages)
        ties = {(hour, outages[hour], outages[hour + 1]) for hour in tied_hours.tolist()}
        news = [outages not in self.sequences, not ties <= self._ties]
        if news[0]:
            self.sequences.append(outages)
        self._ties |= ties
        for state in set(outages) - self._transfers.keys():
            self._transfers[state] = Transfers(self.day, state)
        news += [self._transfers[state].watch(corridor) for state, corridor in sorted(corridors)]
        return any(news)

    def propose(self, clock: SolveClock, *, gap: float, start: Bools) -> tuple[Bools, float]:
        """A schedule, which is `start` if there was no time to find one, and a lower bound."""
        model = _Model(self.day, self._groups, self._transfers)
        model.charge_worst_of([self._stretches(outages) for outages in self.sequences])
        solver = model.program.solver()
        for name in _IDLE_HEURISTICS:
            solver.setOptionValue(f"mip_heuristic_run_{name}", False)
        counts = model.counted(start)
        solver.setSolution(counts.size, model.on.ravel().astype(np.int32), counts.ravel())
        clock.run(solver, gap=gap)
        if (values := solution_of(solver)) is None:
            return start, -inf
        on = shared_out(np.rint(values[model.on]).astype(np.int64), self._groups)
        return on, bound_of(solver)

    def _stretches(self, outages: Outages) -> list[Stretch]:
        hours = len(outages)
        firsts = [
            hour
            for hour in range(hours)
            if hour == 0 or (hour - 1, outages[hour - 1], outages[hour]) not in self._ties
        ]
        ends = [*firsts[1:], hours]
        return [(first, outages[first:end]) for first, end in zip(firsts, ends, strict=True)]


class _Model:
    """Units are counted by group, and output is what a group gives above its minimum."""

    def __init__(self, day: Day, groups: list[Ints], transfers: dict[int, Transfers]) -> None:
        self.day, self.groups, self.transfers, self.program = day, groups, transfers, Program()
        self.plant = day.plant.some(np.array([units[0] for units in groups], dtype=np.int64))
        program, plant, shape = self.program, self.plant, (day.hours, len(groups))
        size = np.array([len(units) for units in groups])
        least, most = plant.least_on(day.hours) * size, plant.most_on(day.hours) * size
        is_free = (np.arange(day.hours)[:, None] == 0) & np.isnan(plant.was_on)
        self.on = program.columns(shape, least, most, whole=True)
        self.starts = program.columns(shape, 0, size * ~is_free)
        self.stops = program.columns(shape, 0, size * ~is_free)
        program.charge(self.on, plant.cost_per_mwh * plant.min_mw)
        program.charge(self.starts, plant.start_cost)
        program.charge(self.stops, plant.stop_cost)
        program.put(program.rows((day.hours, 1), day.needed_mw[:, None]), self.on, plant.max_mw)

        before = np.zeros(shape)
        before[0] = np.nan_to_num(plant.was_on) * size
        change = program.rows(
            shape, np.where(is_free, -inf, before), np.where(is_free, inf, before)
        )
        program.put(change, self.on)
        program.put(change[1:], self.on[:-1], -1)
        program.put(change, self.starts, -1)
        program.put(change, self.stops)
        # The convex hull of the minimum up and down times (Rajan and Takriti, 2005).
        for switches, least_hours, sign, limit in (
            (self.starts, plant.min_up_hours, -1, 0),
            (self.stops, plant.min_down_hours, 1, size),
        ):
            window = program.rows(shape, upper=limit)
            program.put(window, self.on, sign)
            for lag in range(min(least_hours.max(initial=0), day.hours)):
                program.put(window[lag:], switches[: day.hours - lag], lag < least_hours)

    def counted(self, on: Bools) -> Floats:
        return np.column_stack([on[:, units].sum(axis=1, dtype=float) for units in self.groups])

    def charge_worst_of(self, sequences: list[list[Stretch]]) -> None:
        program = self.program
        worst = program.columns(1, -inf)
        program.charge(worst, 1.0)
        above = program.rows(len(sequences), lower=0)
        program.put(above, worst)
        for stretch, uses in Counter(each for own in sequences for each in own).items():
            columns, prices = self._dispatch(*stretch)
            if uses == len(sequences):
                program.charge(columns, prices)
                continue
            cost, total = program.columns(1, -inf), program.rows(1, 0, 0)
            program.put(total, columns, prices)
            program.put(total, cost, -1)
            program.put(above[[stretch in own for own in sequences]], cost, -1)

    def _dispatch(self, first: int, states: Outages) -> tuple[Ints, Floats]:
        """Add a stretch, and give the columns that cost something, with their prices."""
        program, day, plant = self.program, self.day, self.plant
        hours = np.arange(first, first + len(states))
        output = program.columns((len(hours), len(plant)))
        self._limit_output(hours, output)
        self._limit_ramps(hours, output)
        columns, prices = [output.ravel()], [np.tile(plant.cost_per_mwh, len(hours))]
        for hour, state, extra in zip(hours, states, output, strict=True):
            load, (ptdf, limit) = day.load_mw[hour], self.transfers[state].rows()
            loaded = np.flatnonzero(load > 0)
            shed, spill = program.columns(len(loaded), 0, load[loaded]), program.columns(len(load))
            taken = ptdf @ load
            rows = program.rows(len(limit), taken - limit, taken + limit)[:, None]
            program.put(rows, extra, ptdf[:, plant.bus])
            program.put(rows, self.on[hour], ptdf[:, plant.bus] * plant.min_mw)
            program.put(rows, shed, ptdf[:, loaded])
            program.put(rows, spill, -ptdf)
            columns += [shed, spill]
            prices += [
                day.value_of_lost_load_per_mwh[loaded],
                np.full(len(load), day.spill_cost_per_mwh),
            ]
        return np.concatenate(columns), np.concatenate(prices)

    def _limit_output(self, hours: Ints, output: Ints) -> None:
        """Within its range, and lower near a start or a stop (Gentile and others, 2017)."""
        program, plant, last = self.program, self.plant, self.day.hours - 1
        brief = np.flatnonzero((plant.min_up_hours == 1) & ~plant.is_nimble)
        rows, again = (program.rows((len(hours), n), upper=0) for n in (len(plant), len(brief)))
        for own, units in ((rows, slice(None)), (again, brief)):
            program.put(own, output[:, units])
            program.put(own, self.on[hours][:, units], (plant.min_mw - plant.max_mw)[units])
        # No run is shorter than its minimum, so at most one of a row's starts and stops happens.
        for lag in range(min(plant.min_up_hours.max(initial=1), last + 1)):
            cut = np.maximum(plant.max_mw - plant.start_mw - lag * plant.ramp_up_mw, 0)
            cut *= lag < np.maximum(plant.min_up_hours - 1, 1)
            if not cut.any():
                break
            program.put(rows[hours >= lag], self.starts[hours[hours >= lag] - lag], cut)
        cut, stops = plant.max_mw - plant.stop_mw, self.stops[hours[hours < last] + 1]
        program.put(rows[hours < last], stops, cut * (plant.min_up_hours > 1))
        program.put(again[hours < last], stops[:, brief], cut[brief])

    def _limit_ramps(self, hours: Ints, output: Ints) -> None:
        program, slow = self.program, np.flatnonzero(self.plant.is_slow)
        plant, later = self.plant.some(slow), np.ix_(hours[1:], slow)
        for sign, ramp, switches, jump in (
            (1, plant.ramp_up_mw, self.starts, plant.start_mw),
            (-1, plant.ramp_down_mw, self.stops, plant.stop_mw),
        ):
            rows = program.rows((len(hours) - 1, len(slow)), upper=0)
            program.put(rows, output[1:, slow], sign)
            program.put(rows, output[:-1, slow], -sign)
            program.put(rows, self.on[later], -ramp)
            program.put(rows, self.starts[later], ramp)
            program.put(rows, switches[later], plant.min_mw - jump)
            if hours[0] == 0:
                known = ~np.isnan(plant.was_mw)
                rows = program.rows(int(known.sum()), upper=0)
                reach = ramp + sign * (plant.was_mw - plant.min_mw)
                program.put(rows, output[0, slow[known]], sign)
                program.put(rows, self.on[0, slow[known]], -reach[known])
