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
class WildfireSchedule:
    """Arrays are by [scenario, step], and then by the network's unit or bus."""

    status: Status
    lower_bound: float
    upper_bound: float
    """On what was minimised. The upper bound is this schedule's own value."""
    gap: float
    step_hours: float
    probability: Floats
    costs: Costs
    distance_m: Floats
    latest_trip_step: Ints
    """By scenario, the first step in which the line overheats even with no current."""
    closed: Bools
    current_a: Floats
    temperature_c: Floats
    demand_mw: Floats
    bought_mw: Floats
    bought_mvar: Floats
    on: Bools
    output_mw: Floats
    """Negative while a store charges."""
    output_mvar: Floats
    charge: Floats
    """At the step's end; NaN but for stores."""
    shed_mw: Floats
    voltage_pu: Floats
    """NaN at dead buses."""
    check: AcCheck
    checked_temperature_c: Floats
    """With the current of the AC power flow, wherever that has a solution."""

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


def schedule_of(
    found: Found, gap: float, response: Response, day: tuple[Forecast, Scenarios, Heating]
) -> WildfireSchedule:
    forecast, scenarios, heat = day
    system, columns, units = response.system, response.columns, response.system.units
    hours, shape = forecast.step_hours, found.decisions.shape[:2]

    def taken(places: Ints) -> Floats:
        values = found.decisions[:, :, places]
        return np.where(np.abs(values) < NOTICEABLE / 100, 0.0, values)

    on, output_mw, output_mvar, charge = np.zeros((4, *shape, len(units)))
    on[:, :, system.plants] = taken(columns.on).round()
    output_mw[:, :, system.plants] = taken(columns.output)
    output_mw[:, :, system.renewables] = taken(columns.renewable)
    generation = hours * output_mw.sum(axis=1) @ units.cost_per_mwh
    output_mw[:, :, system.stores] = taken(columns.discharging) - taken(columns.charging)
    output_mvar[:, :, system.reactive_units] = taken(columns.mvar_given) - taken(columns.mvar_taken)
    charge[:] = np.nan
    charge[:, :, system.stores] = taken(columns.charge)
    shed_mw = np.zeros((*shape, len(system.network.buses)))
    shed_mw[:, :, system.loads] = taken(columns.shed).clip(0) * system.demand_mw[system.loads]
    demand_mw = scenarios.load_factor * system.demand_mw.sum()
    bought_mw, switched = taken(columns.bought).sum(axis=2), np.diff(on, axis=1)
    closed = found.decisions[:, :, columns.closed] > 0.5
    line_mva = np.linalg.norm(found.decisions @ response.line.T, axis=2)
    current_a = closed * line_mva * system.amperes_per_mva
    offered_mw = [
        system.renewable_mw(wind_ms=wind_ms, irradiance_w_m2=sun)
        for wind_ms, sun in zip(scenarios.wind_speed_ms, scenarios.irradiance_w_m2, strict=True)
    ]
    voltage_pu, check = checked(response, found.decisions, np.array(offered_mw))
    served_mwh = hours * (demand_mw - shed_mw.sum(axis=2)).sum(axis=1)
    return WildfireSchedule(
        status=found.status,
        lower_bound=found.lower_bound,
        upper_bound=found.upper_bound,
        gap=gap,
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
        distance_m=heat.distance_m,
        latest_trip_step=heat.first_too_hot(),
        closed=closed,
        current_a=current_a,
        temperature_c=heat.temperature_c(current_a),
        demand_mw=demand_mw,
        bought_mw=bought_mw,
        bought_mvar=taken(columns.bought_mvar).sum(axis=2),
        on=on > 0.5,
        output_mw=output_mw,
        output_mvar=output_mvar,
        charge=charge,
        shed_mw=shed_mw,
        voltage_pu=voltage_pu,
        check=check,
        checked_temperature_c=heat.temperature_c(
            np.where(check.converged, check.current_a, current_a)
        ),
    )
