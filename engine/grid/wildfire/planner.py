"""The searches that a plan is made of, and why one may find nothing."""

from dataclasses import replace

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.errors import InputError
from gridward.engine.grid.solving import SolveClock
from gridward.engine.grid.wildfire.day import HEAT_TOLERANCE_K, Aim, Day, days
from gridward.engine.grid.wildfire.dispatch import with_tidy_voltages
from gridward.engine.grid.wildfire.fire import Heating
from gridward.engine.grid.wildfire.limits import NOTICEABLE
from gridward.engine.grid.wildfire.response import Response
from gridward.engine.grid.wildfire.search import Found, search
from gridward.engine.grid.wildfire.weather import Forecast, Scenarios

_CERTAIN = np.ones(1)


class Planner:
    def __init__(
        self,
        response: Response,
        forecast: Forecast,
        scenarios: Scenarios,
        clock: SolveClock,
        gap: float,
        *,
        tidies: bool = True,
    ) -> None:
        """Without `tidies`, reactive power is left as the solver found it."""
        self._response, self._forecast, self._scenarios = response, forecast, scenarios
        self._system, self._columns = response.system, response.columns
        self._clock, self._gap, self._tidies = clock, gap, tidies

    def best(self, heat: Heating, aim: Aim, stage: str) -> Found:
        found = self._search(self._days(heat, aim), self._scenarios.probability, stage)
        if found is None:
            raise InputError(self._why_not(heat))
        return found

    def following(self, on: Bools, heat: Heating, aim: Aim, stage: str) -> Found:
        """One scenario's best day, with a commitment that holds until the fire takes the line.

        On a day that the commitment cannot serve at all, the units are committed afresh.
        """
        (day,), (rescue,) = self._days(heat, aim), self._days(heat, "shortfall")
        held = on[: heat.first_too_hot()[0]]
        found = self._nearest(self._holding(held, day), self._holding(held, rescue), stage)
        if (found := found or self._nearest(day, rescue, stage)) is None:
            raise InputError(self._beyond_limits("On one of the random days, no"))
        return found

    def _holding(self, on: Bools, day: Day) -> Day:
        lower, upper, columns = day.lower.copy(), day.upper.copy(), self._columns.on
        lower[: len(on), columns] = upper[: len(on), columns] = on[:, self._system.plants]
        return replace(day, lower=lower, upper=upper)

    def surprised(self, blind: Found, heat: Heating, stage: str) -> Found:
        """Each scenario keeps to the blind plan until the line trips, and is then on its own."""
        line_mva = np.linalg.norm(blind.decisions @ self._response.line.T, axis=2)
        current_a = line_mva * self._system.amperes_per_mva
        trips = np.minimum(
            heat.first_too_hot(current_a, tolerance_k=HEAT_TOLERANCE_K), heat.first_too_hot()
        )
        rescues, parts = self._days(heat, "shortfall"), []
        for each, day in enumerate(self._days(heat, "cost")):
            past = blind.decisions[each, : trips[each]]
            name = f"{stage}: after the trip in scenario {each + 1}"
            rest = self._nearest(self._after(past, day), self._after(past, rescues[each]), name)
            if rest is None:
                raise InputError(self._beyond_limits("Once the line has tripped, no"))
            parts.append(rest)
        probability = self._scenarios.probability
        unfinished = [part.status for part in (blind, *parts) if part.status != "optimal"]
        return Found(
            decisions=np.concatenate([part.decisions for part in parts]),
            lower_bound=float(probability @ [part.lower_bound for part in parts]),
            upper_bound=float(probability @ [part.upper_bound for part in parts]),
            status=unfinished[0] if unfinished else "optimal",
        )

    def _after(self, past: Floats, day: Day) -> Day:
        lower, upper = day.lower.copy(), day.upper.copy()
        lower[: len(past)] = upper[: len(past)] = past
        upper[len(past) :, self._columns.closed] = 0
        tolerated_k = np.where(np.arange(len(lower)) < len(past), np.inf, day.tolerated_k)
        # The past has happened: its rounding errors must not make the rest of the day infeasible.
        rows = day.rows.where(day.rows.first_step >= len(past))
        return replace(day, lower=lower, upper=upper, rows=rows, tolerated_k=tolerated_k)

    def _nearest(self, day: Day, rescue: Day, stage: str) -> Found | None:
        """A store that the trip has caught too empty ends the day as full as it can."""
        found = self._search([day], _CERTAIN, stage)
        if found is None and (nearest := self._search([rescue], _CERTAIN, stage)):
            shortfall = self._columns.shortfall
            day.upper[-1, shortfall] = nearest.decisions[0, -1, shortfall] + NOTICEABLE / 10
            found = self._search([day], _CERTAIN, stage)
        return found

    def _days(self, heat: Heating, aim: Aim) -> list[Day]:
        return days(self._response, self._forecast, self._scenarios, heat, aim)

    def _search(self, chosen: list[Day], probability: Floats, stage: str) -> Found | None:
        found = search(chosen, probability, clock=self._clock, gap=self._gap, stage=stage)
        if found is None or not self._tidies:
            return found
        tidied = map(with_tidy_voltages, chosen, found.decisions)
        return replace(found, decisions=np.array(list(tidied)))

    def _why_not(self, heat: Heating) -> str:
        system, units, wanted = self._system, self._system.units, self._system.terms.final_charge
        hours = self._forecast.step_hours * len(self._forecast.load_factor)
        gain = hours * units.max_mw * units.efficiency / units.energy_mwh
        for store, initial in zip(system.stores, system.initial_charge, strict=True):
            if initial + gain[store] < wanted:
                return (
                    f"Store {units.ids[store]} cannot end the day {wanted:.0%} full: it starts at "
                    f"{initial:.0%}, and charging at its full {units.max_mw[store]:g} MW for all "
                    f"{hours:g} hours brings it only to {initial + gain[store]:.1%}. Lower the "
                    "final charge."
                )
        probability, stage = self._scenarios.probability, "Looking for the cause"
        nearest = self._search(self._days(heat, "shortfall"), probability, stage)
        if nearest is None or not len(system.stores):
            return self._beyond_limits("No")
        lacking = nearest.decisions[:, -1, self._columns.shortfall]
        each, place = np.unravel_index(lacking.argmax(), lacking.shape)
        trip_hours = heat.first_too_hot()[each] * self._forecast.step_hours
        name = system.network.branches.ids[system.branch]
        cut_off = f", with branch {name} open from hour {trip_hours:g}" * bool(trip_hours < hours)
        return (
            f"Store {units.ids[system.stores[place]]} cannot end the day {wanted:.0%} full"
            f"{f' in scenario {each + 1}' * (len(probability) > 1)}. Too little power can reach "
            f"it{cut_off}: it gets to {wanted - lacking[each, place]:.1%}, even if load is shed "
            "for it. Lower the final charge."
        )

    def _beyond_limits(self, opening: str) -> str:
        terms = self._system.terms
        return (
            f"{opening} schedule keeps every voltage from {terms.min_voltage_pu:g} to "
            f"{terms.max_voltage_pu:g} per unit and every branch within its rating, even with "
            "all load shed. Widen the voltage limits, or check the grid's tap ratios, phase "
            "shifts and the stores' reactive limits."
        )
