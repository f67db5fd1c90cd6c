"""The ways to meet a fire, each solved to a schedule."""

from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_between, require_choice
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network
from gridward.engine.grid.solving import SolveClock
from gridward.engine.grid.thermal.conductor import FEEDER_CONDUCTOR, Conductor
from gridward.engine.grid.wildfire.day import HEAT_TOLERANCE_K, Aim, Day, days
from gridward.engine.grid.wildfire.dispatch import with_tidy_voltages
from gridward.engine.grid.wildfire.fire import Fire, Heating, heating
from gridward.engine.grid.wildfire.limits import NOTICEABLE
from gridward.engine.grid.wildfire.response import Response
from gridward.engine.grid.wildfire.schedule import WildfireSchedule, schedule_of
from gridward.engine.grid.wildfire.search import Found, search
from gridward.engine.grid.wildfire.system import System, Terms
from gridward.engine.grid.wildfire.weather import Forecast, Scenarios

Plan = Literal["planned", "unaware", "least-shed", "no-fire"]
PLANS: tuple[Plan, ...] = get_args(Plan)

_CERTAIN = np.ones(1)


def wildfire_dispatch(
    network: Network,
    branch: str,
    forecast: Forecast,
    scenarios: Scenarios | None = None,
    *,
    plan: Plan = "planned",
    fire: Fire | None = None,
    conductor: Conductor = FEEDER_CONDUCTOR,
    terms: Terms | None = None,
    gap: float = 1e-4,
    clock: SolveClock | None = None,
) -> WildfireSchedule:
    """Schedule units, stores and purchases for a day on which a fire approaches a branch.

    `planned` has the least expected net cost, and `least-shed` the least cost of shed load.
    `no-fire` is the best day without the fire. `unaware` follows that until the line overheats,
    and then makes the best of the rest.
    """
    require_choice("The plan", plan, PLANS)
    require_between("The gap", gap, 0, 1)
    scenarios = scenarios or Scenarios.of(forecast)
    index = int(network.branches.indices([branch])[0])
    response = Response(System(network=network, branch=index, terms=terms or Terms()))
    heat = heating(fire or Fire(), conductor, forecast, scenarios)
    planner = _Planner(response, forecast, scenarios, clock or SolveClock(), gap)
    foreseen = heat.without_fire() if plan in ("unaware", "no-fire") else heat
    stage = f"Branch {branch}, {plan}"
    found = planner.best(foreseen, "shed" if plan == "least-shed" else "cost", stage)
    reached_gap = found.gap
    if plan == "unaware":
        found = planner.surprised(found, heat, stage)
        reached_gap = max(reached_gap, found.gap)
    actual = foreseen if plan == "no-fire" else heat
    return schedule_of(found, reached_gap, response, (forecast, scenarios, actual))


class _Planner:
    def __init__(
        self,
        response: Response,
        forecast: Forecast,
        scenarios: Scenarios,
        clock: SolveClock,
        gap: float,
    ) -> None:
        self._response, self._forecast, self._scenarios = response, forecast, scenarios
        self._system, self._columns = response.system, response.columns
        self._clock, self._gap = clock, gap

    def best(self, heat: Heating, aim: Aim, stage: str) -> Found:
        found = self._search(self._days(heat, aim), self._scenarios.probability, stage)
        if found is None:
            raise InputError(self._why_not(heat))
        return found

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
            parts.append(
                self._rest_of(self._after(past, day), self._after(past, rescues[each]), name)
            )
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
        return replace(day, lower=lower, upper=upper, tolerated_k=tolerated_k)

    def _rest_of(self, day: Day, rescue: Day, stage: str) -> Found:
        """A store that the trip has caught too empty ends the day as full as it can."""
        found = self._search([day], _CERTAIN, stage)
        if found is None and (nearest := self._search([rescue], _CERTAIN, stage)):
            shortfall = self._columns.shortfall
            day.upper[-1, shortfall] = nearest.decisions[0, -1, shortfall] + NOTICEABLE / 10
            found = self._search([day], _CERTAIN, stage)
        if found is None:
            raise InputError(self._beyond_limits("Once the line has tripped, no"))
        return found

    def _days(self, heat: Heating, aim: Aim) -> list[Day]:
        return days(self._response, self._forecast, self._scenarios, heat, aim)

    def _search(self, chosen: list[Day], probability: Floats, stage: str) -> Found | None:
        found = search(chosen, probability, clock=self._clock, gap=self._gap, stage=stage)
        if found is None:
            return None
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
