"""A schedule in the operator's terms."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.wildfire.check import AcCheck, checked
from gridward.engine.grid.wildfire.fire import Heating
from gridward.engine.grid.wildfire.limits import NOTICEABLE
from gridward.engine.grid.wildfire.response import Response
from gridward.engine.grid.wildfire.search import Found, Status
from gridward.engine.grid.wildfire.weather import Forecast, Scenarios


@dataclass(frozen=True, kw_only=True, eq=False)
class Costs:
    """The day's money, by scenario."""

    shed: Floats
    generation: Floats
    switching: Floats
    purchases: Floats
    """Less sales."""
    revenue: Floats

    @property
    def net(self) -> Floats:
        return self.shed + self.generation + self.switching + self.purchases - self.revenue


@dataclass(frozen=True, kw_only=True, eq=False)
class Outcome:
    """What the units do and what that costs, by [scenario, step] and then by unit or bus."""

    step_hours: float
    probability: Floats
    costs: Costs
    closed: Bools
    demand_mw: Floats
    bought_mw: Floats
    on: Bools
    output_mw: Floats
    """Negative while a store charges."""
    charge: Floats
    """At the step's end; NaN but for stores."""
    shed_mw: Floats

    @property
    def net_cost(self) -> float:
        return float(self.probability @ self.costs.net)

    @property
    def shed_by_scenario_mwh(self) -> Floats:
        shed_mwh: Floats = self.step_hours * self.shed_mw.sum(axis=(1, 2))
        return shed_mwh

    @property
    def shed_mwh(self) -> float:
        return float(self.probability @ self.shed_by_scenario_mwh)

    @property
    def served_share(self) -> Floats:
        shed_mw, demand_mw = self.shed_mw.sum(axis=2), self.demand_mw
        lost = np.divide(shed_mw, demand_mw, out=np.zeros_like(shed_mw), where=demand_mw > 0)
        served: Floats = 1 - lost.clip(0, 1)
        return served

    @property
    def area_percent_hours(self) -> Floats:
        """By scenario, the area between full service and the curve of the load served."""
        area: Floats = 100 * self.step_hours * (1 - self.served_share).sum(axis=1)
        return area

    @property
    def trip_step(self) -> Ints:
        """The first step with the line open, from 0, or else the number of steps."""
        steps: Ints = self.closed.sum(axis=1)
        return steps


@dataclass(frozen=True, kw_only=True, eq=False)
class WildfireSchedule(Outcome):
    """With its bounds, the fire and the line, and the AC check."""

    status: Status
    lower_bound: float
    upper_bound: float
    """On what was minimised. The upper bound is this schedule's own value."""
    gap: float
    commitment: Bools
    """By [step, unit], as decided before the day. `on` has an unaware plan's changes too."""
    distance_m: Floats
    latest_trip_step: Ints
    """By scenario, the first step in which the line overheats even with no current."""
    current_a: Floats
    temperature_c: Floats
    bought_mvar: Floats
    output_mvar: Floats
    voltage_pu: Floats
    """NaN at dead buses."""
    check: AcCheck
    checked_temperature_c: Floats
    """With the current of the AC power flow, wherever that has a solution."""


def _cleaned(decisions: Floats) -> Floats:
    return np.where(np.abs(decisions) < NOTICEABLE / 100, 0.0, decisions)


def outcome_of(
    decisions: Floats, response: Response, forecast: Forecast, scenarios: Scenarios
) -> Outcome:
    system, columns, units = response.system, response.columns, response.system.units
    hours, shape, taken = forecast.step_hours, decisions.shape[:2], _cleaned(decisions)
    on, output_mw, charge = np.zeros((3, *shape, len(units)))
    on[..., system.plants] = taken[..., columns.on].round()
    output_mw[..., system.plants] = taken[..., columns.output]
    output_mw[..., system.renewables] = taken[..., columns.renewable]
    generation = hours * output_mw.sum(axis=1) @ units.cost_per_mwh
    output_mw[..., system.stores] = taken[..., columns.discharging] - taken[..., columns.charging]
    charge[:] = np.nan
    charge[..., system.stores] = taken[..., columns.charge]
    shed_mw = np.zeros((*shape, len(system.network.buses)))
    shed_mw[..., system.loads] = taken[..., columns.shed].clip(0) * system.demand_mw[system.loads]
    demand_mw = scenarios.load_factor * system.demand_mw.sum()
    bought_mw, switched = taken[..., columns.bought].sum(axis=2), np.diff(on, axis=1)
    served_mwh = hours * (demand_mw - shed_mw.sum(axis=2)).sum(axis=1)
    return Outcome(
        step_hours=hours,
        probability=scenarios.probability,
        costs=Costs(
            shed=hours * shed_mw.sum(axis=1) @ system.value_of_lost_load_per_mwh,
            generation=generation,
            switching=(switched > 0).sum(axis=1) @ units.start_cost
            + (switched < 0).sum(axis=1) @ units.stop_cost,
            purchases=hours * bought_mw @ forecast.price_per_mwh,
            revenue=served_mwh * system.terms.retail_price_per_mwh,
        ),
        closed=taken[..., columns.closed] > 0.5,
        demand_mw=demand_mw,
        bought_mw=bought_mw,
        on=on > 0.5,
        output_mw=output_mw,
        charge=charge,
        shed_mw=shed_mw,
    )


def schedule_of(
    found: Found,
    gap: float,
    response: Response,
    day: tuple[Forecast, Scenarios, Heating],
    *,
    first: Found,
) -> WildfireSchedule:
    """`first` is what was planned before the day."""
    forecast, scenarios, heat = day
    system, columns, taken = response.system, response.columns, _cleaned(found.decisions)
    outcome = outcome_of(found.decisions, response, forecast, scenarios)
    output_mvar = np.zeros_like(outcome.output_mw)
    output_mvar[..., system.reactive_units] = (
        taken[..., columns.mvar_given] - taken[..., columns.mvar_taken]
    )
    line_mva = np.linalg.norm(found.decisions @ response.line.T, axis=2)
    current_a = outcome.closed * line_mva * system.amperes_per_mva
    offered_mw = [
        system.renewable_mw(wind_ms=wind_ms, irradiance_w_m2=sun)
        for wind_ms, sun in zip(scenarios.wind_speed_ms, scenarios.irradiance_w_m2, strict=True)
    ]
    voltage_pu, check = checked(response, found.decisions, np.array(offered_mw))
    return WildfireSchedule(
        **vars(outcome),
        status=found.status,
        lower_bound=found.lower_bound,
        upper_bound=found.upper_bound,
        gap=gap,
        commitment=outcome_of(first.decisions, response, forecast, scenarios).on[0],
        distance_m=heat.distance_m,
        latest_trip_step=heat.first_too_hot(),
        current_a=current_a,
        temperature_c=heat.temperature_c(current_a),
        bought_mvar=taken[..., columns.bought_mvar].sum(axis=2),
        output_mvar=output_mvar,
        voltage_pu=voltage_pu,
        check=check,
        checked_temperature_c=heat.temperature_c(
            np.where(check.converged, check.current_a, current_a)
        ),
    )
