"""From a stored grid and the options to the day that the wildfire dispatch plans for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from gridward.app.inputs.grid.conductors import conductor_of, fields_given
from gridward.app.inputs.grid.networks import GridData
from gridward.app.inputs.grid.supply import ids_at, split_ids
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.checks import (
    require_between,
    require_choice,
    require_not_negative,
    require_positive,
    require_whole,
)
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Network, Units
from gridward.engine.grid.thermal import Conductor
from gridward.engine.grid.wildfire import (
    Fire,
    Forecast,
    Scatter,
    Scenarios,
    Terms,
    draw_scenarios,
    reduced_scenarios,
)
from gridward.engine.grid.wildfire.fire import heating
from gridward.engine.grid.wildfire.plans import PLANS, Plan
from gridward.engine.grid.wildfire.system import System
from gridward.engine.grid.wildfire.trials import require_trials

STAND_IN_WEATHER = {
    "wind_speed_ms": (10.0, "a wind of 10 m/s"),
    "wind_angle_deg": (0.0, "a wind that drives the fire straight at the line"),
    "irradiance_w_m2": (0.0, "no sun"),
    "temperature_c": (30.0, "air at 30 °C"),
    "price_per_mwh": (60.0, "a price of 60 per MWh"),
}
# Scattered winds slow the fire by about 30%. Lighter fuel brings it on the same evening.
_FUEL_IN_SCATTERED_WIND_KG_M3 = 28.0
_MOST_STEPS = 2000
_MOST_BUS_STEPS = 3_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class FireDay:
    grid_id: str
    network: Network
    stores_left_out: list[str]
    branches: list[str]
    plans: list[Plan]
    hours: Floats
    """When each step starts, and when the last one ends."""
    forecast: Forecast
    stand_ins: list[str]
    """In words, the parts of the forecast that neither the profile nor the options give."""
    scatter: Scatter
    drawn_trips: Ints | None
    """For each random day, the step in which the fire alone overheats the line."""
    scenarios: Scenarios
    trials: int
    """The fresh random days that are wanted. A forecast that is taken as certain has none."""
    fire: Fire
    conductor: Conductor
    terms: Terms

    def system(self, branch: str) -> System:
        index = int(self.network.branches.indices([branch])[0])
        return System(network=self.network, branch=index, terms=self.terms)


def fire_day(data: GridData, chosen: Mapping[str, Any]) -> FireDay:
    network = _network(data.network, chosen)
    plans = split_ids(chosen.get("plan", ())) or ["planned", "unaware"]
    for plan in plans:
        require_choice("The plan", plan, PLANS)
    hours, forecast, stand_ins = _forecast(data, chosen)
    count, scatter = chosen.get("scenarios", 10), Scatter(**fields_given(Scatter, chosen))
    require_whole("The number of scenarios", count, least=1)
    require_trials(trials := chosen.get("trials", 200))
    if count == 1 and chosen.get("trials"):
        raise InputError(
            "One scenario takes the forecast as certain, so there are no random days to try. "
            "Plan for two scenarios or more, or leave the trials out."
        )
    if count * len(hours) * len(network.buses) > _MOST_BUS_STEPS:
        raise InputError(
            f"{count:,} scenarios of {len(hours) - 1:,} steps on {len(network.buses):,} buses are "
            "too large a problem. Plan for fewer scenarios, or take longer steps."
        )
    fuel = {"fuel_density_kg_m3": _FUEL_IN_SCATTERED_WIND_KG_M3} if count > 1 else {}
    fire = Fire(**fuel | fields_given(Fire, chosen))
    conductor = conductor_of(chosen, otherwise="feeder")
    scenarios, drawn_trips = Scenarios.of(forecast), None
    if count > 1:
        samples, seed = chosen.get("samples", 1000), chosen.get("seed", 0)
        drawn = draw_scenarios(forecast, scatter, samples=samples, seed=seed)
        drawn_trips = heating(fire, conductor, forecast, drawn).first_too_hot()
        by_fire = chosen.get("reduce_by", "fire") == "fire"
        scenarios = reduced_scenarios(drawn, keep=count, trip_step=drawn_trips if by_fire else None)
    day = FireDay(
        grid_id=data.grid_id,
        network=network,
        stores_left_out=ids_at(network.units, _unsized_stores(data.network.units)),
        branches=split_ids(chosen.get("branch", ())) or [_first_branch(network)],
        plans=cast(list[Plan], plans),
        hours=hours,
        forecast=forecast,
        stand_ins=stand_ins,
        scatter=scatter,
        drawn_trips=drawn_trips,
        scenarios=scenarios,
        trials=trials if count > 1 else 0,
        fire=fire,
        conductor=conductor,
        terms=Terms(**fields_given(Terms, chosen)),
    )
    for branch in day.branches:  # a faulty one is refused before the others are solved
        day.system(branch)
    return day


def _unsized_stores(units: Units) -> Bools:
    """Many case files give a store's power, but not what it holds. Such a store is left out."""
    is_store = units.in_service & (np.array(units.kind) == "storage")
    return np.asarray(is_store & np.isnan(units.energy_mwh))


def _network(network: Network, chosen: Mapping[str, Any]) -> Network:
    buses, units = network.buses, network.units
    if supplies := split_ids(chosen.get("supply_bus", ())):
        buses = replace(buses, is_reference=buses.mask([] if supplies == ["none"] else supplies))
    if (voltage_kv := chosen.get("voltage_kv")) is not None:
        require_positive("The line's voltage", voltage_kv)
        buses = replace(buses, voltage_kv=np.full(len(buses), voltage_kv))
    start_cost, stop_cost = chosen.get("start_cost", 0.0), chosen.get("stop_cost", 0.0)
    units = replace(
        units,
        in_service=units.in_service & ~_unsized_stores(units),
        start_cost=np.where(units.start_cost, units.start_cost, start_cost),
        stop_cost=np.where(units.stop_cost, units.stop_cost, stop_cost),
    )
    return replace(network, buses=buses, units=units)


def _first_branch(network: Network) -> str:
    branches, supplied = network.branches, network.buses.is_reference
    at_supply = supplied[branches.from_bus] | supplied[branches.to_bus]
    exposed = at_supply & branches.in_service & (np.array(branches.kind) == "overhead")
    if not exposed.any():
        raise InputError(
            "No overhead line starts at a supply bus, so choose the branch that the fire nears."
        )
    return branches.ids[int(exposed.argmax())]


def _forecast(data: GridData, chosen: Mapping[str, Any]) -> tuple[Floats, Forecast, list[str]]:
    """Each step takes the profile's values at its start; a longer step takes their mean."""
    profile, first = data.profile, chosen.get("profile_start_hour", 0.0)
    require_not_negative("The hour at which the plan starts", first)
    own_step, end = 0.5, np.inf
    if len(profile) > 1:
        own_step = profile[-1]["hour"] / (len(profile) - 1)
        end = own_step * len(profile)
    horizon = chosen.get("horizon_hours", min(24.0, end - first))
    if first >= end or first + horizon > end + 1e-6:
        raise InputError(
            f"The profile of grid {data.grid_id} ends at hour {end:g}, before the plan would. "
            "Start earlier, or plan fewer hours."
        )
    step_minutes = chosen.get("step_minutes", 60 * own_step)
    require_positive("The number of hours to plan", horizon)
    require_positive("The length of a step", step_minutes)
    steps = 60 * horizon / step_minutes
    if abs(steps - round(steps)) > 0.01:
        raise InputError(f"{horizon:g} hours are no whole number of {step_minutes:g}-minute steps.")
    require_between("The number of steps", round(steps), 1, _MOST_STEPS)
    hours = first + np.linspace(0, horizon, round(steps) + 1)
    rows = np.minimum(hours[:-1] / own_step + 1e-3, len(profile) - 1).astype(int)

    def column(name: str) -> Floats | None:
        if not profile or profile[0][name] is None:
            return None
        values = np.array([row[name] for row in profile])
        is_longer = len(profile) > 1 and step_minutes > 60.01 * own_step
        if not is_longer or name == "wind_angle_deg":  # angles have no plain mean
            return np.asarray(values[rows])
        edges, so_far = own_step * np.arange(len(values) + 1), np.append(0, values.cumsum())
        return np.asarray(np.diff(np.interp(hours, edges, own_step * so_far)) / np.diff(hours))

    series: dict[str, Any] = {}
    stand_ins = []
    for name, (otherwise, words) in STAND_IN_WEATHER.items():
        series[name] = chosen.get(name, column(name))
        if series[name] is None:
            series[name] = otherwise
            stand_ins.append(words)
    load_factor = np.full(len(rows), chosen.get("load_factor", 1), dtype=float)
    if (stated_mw := data.network.buses.load_mw.sum()) <= 0:
        raise InputError(f"Grid {data.grid_id} has no load to serve. Give its buses a load_mw.")
    if (demand_mw := column("demand_mw")) is not None:
        load_factor *= demand_mw / stated_mw
    forecast = Forecast(step_hours=horizon / len(rows), load_factor=load_factor, **series)
    return hours.round(6), forecast, stand_ins
