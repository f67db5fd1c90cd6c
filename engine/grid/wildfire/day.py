"""One scenario's day as a linear program. Arrays of decisions are by [step, column]."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from gridward.engine.arrays import Floats, Ints
from gridward.engine.grid.wildfire.fire import Heating
from gridward.engine.grid.wildfire.response import Response
from gridward.engine.grid.wildfire.rows import Rows
from gridward.engine.grid.wildfire.weather import Forecast, Scenarios

Aim = Literal["cost", "shed", "shortfall"]
"""What is minimised: the net cost, the cost of shed load, or what stores lack of their charge."""

HEAT_TOLERANCE_K = 0.01
"""The search may use half of it, and the tidying of voltages the rest."""

_WIDEST_GAP_RAD = np.pi
_SHORTFALL_COST = 1000
# A unit without limits gets this many times the grid's whole load.
_UNLIMITED = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class Day:
    """Voltages, ratings and the conductor's heat are left out. `limits` adds those that bind."""

    response: Response
    cost: Floats
    lower: Floats
    upper: Floats
    rows: Rows
    headroom_k: Floats
    """How far below its limit the conductor ends each step with no current."""
    tolerated_k: Floats
    """The warming by the current that passes: a little more, as tangents only near a curve."""
    kelvin_per_mva2: Floats
    memory: Floats


def days(
    response: Response, forecast: Forecast, scenarios: Scenarios, heat: Heating, aim: Aim
) -> list[Day]:
    system, closed = response.system, response.columns.closed
    boxes = [_bounds(response, scenarios, each, aim) for each in range(len(scenarios))]
    reach = np.abs(boxes).max(axis=(0, 1, 2))
    rows = _rows(response, forecast, reach)
    cost = step_costs(response, forecast, aim)
    for (_, upper), latest_trip in zip(boxes, heat.first_too_hot(), strict=True):
        upper[latest_trip:, closed] = 0
    headroom_k = heat.conductor.max_temperature_c - heat.temperature_c()
    return [
        Day(
            response=response,
            cost=cost,
            lower=lower,
            upper=upper,
            rows=rows,
            headroom_k=headroom_k[each],
            tolerated_k=headroom_k[each] + HEAT_TOLERANCE_K / 2,
            kelvin_per_mva2=heat.kelvin_per_a2[each] * system.amperes_per_mva**2,
            memory=heat.memory[each],
        )
        for each, (lower, upper) in enumerate(boxes)
    ]


def step_costs(response: Response, forecast: Forecast, aim: Aim) -> Floats:
    system, columns, hours = response.system, response.columns, forecast.step_hours
    cost = np.zeros((len(forecast.load_factor), columns.count))
    if aim == "shortfall":
        cost[:, columns.shortfall] = _SHORTFALL_COST
        return cost
    demand_mwh = hours * system.demand_mw[system.loads]
    cost[:, columns.shed] = demand_mwh * system.value_of_lost_load_per_mwh[system.loads]
    if aim == "cost":
        units, retail = system.units, system.terms.retail_price_per_mwh
        cost[:, columns.shed] += demand_mwh * retail
        cost[:, columns.load_factor] = -demand_mwh.sum() * retail
        cost[:, columns.output] = hours * units.cost_per_mwh[system.plants]
        cost[:, columns.renewable] = hours * units.cost_per_mwh[system.renewables]
        cost[:, columns.bought] = hours * forecast.price_per_mwh[:, None]
        cost[:, columns.start] = units.start_cost[system.plants]
        cost[:, columns.stop] = units.stop_cost[system.plants]
    return cost


def _unit_limits(response: Response) -> Floats:
    """The least and most MW, and the least and most Mvar, by unit."""
    units, buses = response.system.units, response.system.network.buses
    limits = np.array([units.min_mw, units.max_mw, units.min_mvar, units.max_mvar])
    plenty = _UNLIMITED * np.hypot(buses.load_mw, buses.load_mvar).sum()
    return np.nan_to_num(limits, posinf=plenty, neginf=-plenty)


def _bounds(response: Response, scenarios: Scenarios, each: int, aim: Aim) -> tuple[Floats, Floats]:
    system, columns, terms = response.system, response.columns, response.system.terms
    load_factor = scenarios.load_factor[each]
    lower, upper = np.zeros((2, len(load_factor), columns.count))

    def bound(places: Ints | int, least: Floats | float, most: Floats | float) -> None:
        lower[:, places], upper[:, places] = least, most

    min_mw, max_mw, min_mvar, max_mvar = _unit_limits(response)
    offered_mw = system.renewable_mw(
        wind_ms=scenarios.wind_speed_ms[each], irradiance_w_m2=scenarios.irradiance_w_m2[each]
    )
    for switches in (columns.first_stage, columns.may_charge, columns.closed):
        bound(switches, 0, 1)
    bound(columns.one, 1, 1)
    bound(columns.load_factor, load_factor, load_factor)
    bound(columns.shed, 0, load_factor[:, None])
    bound(columns.output, np.minimum(0, min_mw[system.plants]), max_mw[system.plants].clip(0))
    bound(columns.renewable, 0, offered_mw)
    bound(columns.charging, 0, max_mw[system.stores])
    bound(columns.discharging, 0, max_mw[system.stores])
    bound(columns.charge, terms.min_charge, terms.max_charge)
    upper[-1, columns.shortfall] = aim == "shortfall"
    bound(columns.mvar_given, 0, max_mvar[system.reactive_units].clip(0))
    bound(columns.mvar_taken, 0, (-min_mvar[system.reactive_units]).clip(0))
    bound(columns.bought, -terms.upstream_mw, terms.upstream_mw)
    bound(columns.bought_mvar, -terms.upstream_mvar, terms.upstream_mvar)
    bound(columns.level, terms.min_voltage_pu, terms.max_voltage_pu)
    supplied = system.network.buses.is_reference[response.anchors]
    bound(columns.level[supplied], terms.supply_voltage_pu, terms.supply_voltage_pu)
    tap = system.network.branches.tap_ratio[system.branch]
    span_pu = terms.max_voltage_pu - terms.min_voltage_pu + abs(1 / tap - 1)
    widest = np.array([span_pu, _WIDEST_GAP_RAD])
    bound(columns.gap, -widest, widest)
    return lower, upper


class _StepRows:
    """Rows that hold in every step, and may look at the step before."""

    def __init__(self, *, steps: int, width: int) -> None:
        self._steps, self._columns = steps, np.arange(width)
        self._now: list[Floats] = []
        self._before: list[Floats] = []
        self._bounds: list[Floats] = []

    def pick(self, places: Ints | int, times: Floats | float = 1.0) -> Floats:
        """One row for each of these columns."""
        rows: Floats = (self._columns == np.reshape(places, (-1, 1))) * np.reshape(times, (-1, 1))
        return rows

    def add(
        self,
        now: Floats,
        before: Floats | None = None,
        *,
        lower: Floats | float = -np.inf,
        upper: Floats | float = np.inf,
    ) -> None:
        self._now.append(now)
        self._before.append(np.zeros_like(now) if before is None else before)
        shape = (self._steps, len(now))
        self._bounds.append(np.array([np.broadcast_to(side, shape) for side in (lower, upper)]))

    def finished(self) -> Rows:
        now, before = csr_array(np.vstack(self._now)), csr_array(np.vstack(self._before))
        own_step = kron(eye_array(self._steps), now, format="csr")
        matrix = own_step + kron(eye_array(self._steps, k=-1), before, format="csr")
        lower, upper = np.concatenate(self._bounds, axis=2).reshape(2, -1)
        steps = np.repeat(np.arange(self._steps), now.shape[0])
        rows = Rows(matrix=csr_array(matrix), lower=lower, upper=upper, first_step=steps)
        return rows.where(np.isfinite(lower) | np.isfinite(upper))


def _rows(response: Response, forecast: Forecast, reach: Floats) -> Rows:
    """`reach` is the largest size that each decision can have."""
    system, columns = response.system, response.columns
    step = np.arange(len(forecast.load_factor))[:, None]
    rows = _StepRows(steps=len(step), width=columns.count)
    pick, plants, stores = rows.pick, system.plants, system.stores
    min_mw, max_mw, min_mvar, max_mvar = _unit_limits(response)
    after_first = np.where(step == 0, -np.inf, 0)
    rows.add(response.imbalance_mva.real, lower=0, upper=0)
    rows.add(response.imbalance_mva.imag, lower=0, upper=0)

    mvar = pick(columns.mvar_given) - pick(columns.mvar_taken)
    output, plant_mvar = pick(columns.output), mvar[: len(plants)]
    rows.add(output - pick(columns.on, min_mw[plants]), lower=0)
    rows.add(output - pick(columns.on, max_mw[plants]), upper=0)
    rows.add(plant_mvar - pick(columns.on, min_mvar[plants]), lower=0)
    rows.add(plant_mvar - pick(columns.on, max_mvar[plants]), upper=0)
    rows.add(pick(columns.start) - pick(columns.on), pick(columns.on), lower=after_first)
    rows.add(pick(columns.stop) + pick(columns.on), -pick(columns.on), lower=after_first)

    efficiency, most_mw = system.units.efficiency[stores], max_mw[stores]
    per_mw = forecast.step_hours / system.units.energy_mwh[stores]
    gained = pick(columns.charging, per_mw * efficiency)
    gained -= pick(columns.discharging, per_mw / efficiency)
    initial = np.where(step == 0, system.initial_charge, 0)
    rows.add(pick(columns.charge) - gained, -pick(columns.charge), lower=initial, upper=initial)
    final = np.where(step == step[-1], system.terms.final_charge, -np.inf)
    rows.add(pick(columns.charge) + pick(columns.shortfall), lower=final)
    rows.add(pick(columns.charging) - pick(columns.may_charge, most_mw), upper=0)
    most_out_mw = efficiency * most_mw
    rows.add(pick(columns.discharging) + pick(columns.may_charge, most_out_mw), upper=most_out_mw)
    rows.add(mvar[len(plants) :], lower=min_mvar[stores], upper=max_mvar[stores])

    closed, widest = pick(columns.closed), reach[columns.gap]
    without_gap = np.where(np.isin(np.arange(columns.count), columns.gap), 0, reach)
    most_flow = np.abs(response.line) @ without_gap
    rows.add(-closed, closed, lower=after_first)
    for sign in (1, -1):
        rows.add(sign * response.line - most_flow[:, None] * closed, upper=0)
        rows.add(pick(columns.gap, sign) + widest[:, None] * closed, upper=widest)
    return rows.finished()
